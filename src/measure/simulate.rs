//! Plain and rare-event simulation of several decoders and points.

use std::path::PathBuf;

use errfloor_codes::Code;
use errfloor_curves::results::{Store, Task};
use errfloor_curves::{Curve, channel};
use errfloor_validation::{Decoder, Shard, Transport};

use super::options::SimulateOptions;
use super::replay;
use super::runs::Runs;
use super::saved::check_destination;
use super::settings::{check_store, open_store, resolve_decoding};
use crate::error::{Error, Result};
use crate::figure::Figure;
use crate::report::{Report, printable};
use crate::run::{PlainRun, RareRun, Scenario};

/// Measured error rates: the result of `errfloor simulate`.
#[derive(Debug)]
#[non_exhaustive]
pub struct Simulated {
    /// The counts or estimates, including those resumed from the result file.
    pub runs: Runs,
    /// Whether the run was cancelled before its goal.
    pub interrupted: bool,
    /// Why the failing frame could not be saved. That does not cost the results.
    pub save_error: Option<Error>,
    /// What became of the failing frame otherwise.
    save_note: Option<String>,
    code: Code,
    transport: Transport,
    options: SimulateOptions,
}
printable!(Simulated);

impl Simulated {
    /// Runs every decoder at every point. Everything is checked before a file is touched.
    pub fn new(code: &Code, options: &SimulateOptions) -> Result<Self> {
        let decoders =
            if options.decoders.is_empty() { &[options.decoding.decoder] } else { &options.decoders[..] };
        let transport = options.transport(code, decoders)?;
        let ps = options.probabilities(code, transport)?;
        options.check()?;
        let options =
            SimulateOptions { shard: options.shard.settled(options.out.as_deref())?, ..options.clone() };
        let files = Files::check(&options)?;
        let scenarios = scenarios(code, transport, decoders, &options)?;
        let (runs, saved) = match options.rare {
            true => estimate(scenarios, &ps, &files, &options)?,
            false => measure(scenarios, &ps, &files, &options)?,
        };
        let (save_note, save_error) =
            saved.transpose().map_or_else(|error| (None, Some(error)), |note| (note, None));
        let interrupted = options.monitor.is_cancelled();
        Ok(Self { runs, interrupted, save_error, save_note, code: code.clone(), transport, options })
    }

    /// One curve for each decoder, against Eb/N0 if the points were given so.
    pub fn curves(&self) -> Vec<Curve> {
        let mut curves = self.runs.curves();
        for point in
            curves.iter_mut().flat_map(|curve| &mut curve.points).filter(|_| self.options.p.is_empty())
        {
            point.ebn0_db = point.p.and_then(|p| channel::ebn0_db_at(self.transport.channel, &self.code, p));
        }
        curves
    }

    /// A figure of the curves.
    pub fn figure(&self) -> Figure {
        self.runs.figure(self.code.name(), self.curves())
    }

    /// The result as text, CSV or JSON.
    pub fn report(&self) -> Report {
        let mut report = Report::about(&self.code);
        let seed = self.options.seed;
        let shard = self.options.shard.shard;
        report.fact("Seed", seed.to_string());
        report.field("seed", seed);
        if shard != Shard::WHOLE {
            report.fact("Shard", format!("{shard}; merge pools it with the others"));
            report.field("shard", shard.to_string());
        }
        self.runs.describe(&mut report);
        if self.transport != self.transport.canonical(&self.code) {
            report.note("Interleaving changes nothing here, as errors are independent.");
        }
        self.save_note.iter().for_each(|note| report.note(note));
        report.field("interrupted", self.interrupted);
        if self.interrupted {
            report.note(match self.options.out {
                Some(_) => "Interrupted. The same command goes on from here.",
                None => "Interrupted. With --out FILE, a run can be resumed.",
            });
        }
        report
    }
}

/// One scenario for each distinct decoder.
fn scenarios(
    code: &Code,
    transport: Transport,
    decoders: &[Decoder],
    options: &SimulateOptions,
) -> Result<Vec<Scenario>> {
    let mut decodings = Vec::new();
    for &decoder in decoders {
        let settings = options.decoding.for_one_of(decoder, decoders);
        let decoding = resolve_decoding(settings, code, transport, options.threads, &options.monitor)?;
        if !decodings.contains(&decoding) {
            decodings.push(decoding);
        }
    }
    decodings.iter().map(|decoding| Scenario::new(code, decoding, transport, options.seed)).collect()
}

/// The files of this shard.
struct Files {
    results: Option<PathBuf>,
    failure: Option<PathBuf>,
}

impl Files {
    /// Refuses those that could not be written, and touches none.
    fn check(options: &SimulateOptions) -> Result<Self> {
        let results = options.out.as_ref().map(|path| options.shard.file(path));
        let failure = options.save_failure.as_ref().map(|path| options.shard.file(path));
        if let Some(path) = &failure {
            check_destination("--save-failure", path, results.as_deref())?;
        }
        check_store(results.as_deref())?;
        Ok(Self { results, failure })
    }

    /// Opens the result file with all tasks declared, so that a shard killed early still says what the run is.
    fn open(&self, tasks: impl Iterator<Item = Task>, options: &SimulateOptions) -> Result<Store> {
        options.shard.remember(options.out.as_deref())?;
        let mut store = open_store(self.results.as_deref(), &options.monitor)?;
        for task in tasks {
            store.declare(&task)?;
        }
        store.sync()?;
        Ok(store)
    }
}

/// The runs, and a note on the failing frame if one was to be saved.
type RunsAndNote = (Runs, Option<Result<String>>);

fn measure(
    scenarios: Vec<Scenario>,
    ps: &[f64],
    files: &Files,
    options: &SimulateOptions,
) -> Result<RunsAndNote> {
    let budget = &options.budget(ps.len())?;
    let runs: Vec<PlainRun> = scenarios.into_iter().map(|scenario| options.plain_run(scenario)).collect();
    let store = &mut files.open(runs.iter().flat_map(|run| ps.iter().map(|&p| run.task(p))), options)?;
    let plain: Vec<_> = options
        .monitor
        .run(|| runs.iter().map(|run| run.measure(ps, store, budget)).collect::<Result<_>>())?;
    let saved = files.failure.as_ref().map(|path| replay::save_first(path, &runs, &plain, budget));
    Ok((Runs { plain, rare: Vec::new() }, saved))
}

fn estimate(
    scenarios: Vec<Scenario>,
    ps: &[f64],
    files: &Files,
    options: &SimulateOptions,
) -> Result<RunsAndNote> {
    let budget = &options.budget(ps.len())?;
    let runs: Vec<RareRun> = scenarios.into_iter().map(|scenario| options.rare_run(scenario, ps)).collect();
    runs.iter().try_for_each(|run| run.simulation(budget).map(drop))?;
    let store = &mut files.open(runs.iter().map(RareRun::task), options)?;
    runs.iter().try_for_each(|run| store.save_status(&run.task(), run.shard, false))?;
    let mut saved = None;
    let estimate = |run: &RareRun| {
        let simulation = run.simulation(budget)?;
        let estimated = run.estimate_with(&simulation, store, budget)?;
        store.save_status(&run.task(), run.shard, !options.monitor.is_cancelled())?;
        if let Some(path) = files.failure.as_ref().filter(|_| saved.is_none()) {
            let search = options.time.map_or_else(|| budget.clone(), |time| budget.within(time));
            saved = Some(replay::save_spread(path, &run.scenario, &simulation, &search));
        }
        Ok(estimated)
    };
    let rare = options.monitor.run(|| runs.iter().map(estimate).collect::<Result<_>>())?;
    Ok((Runs { plain: Vec::new(), rare }, saved))
}
