//! The share of planted stall patterns that a real decoder resolves.

use std::path::{Path, PathBuf};

use errfloor_analysis::SymbolChannel;
use errfloor_codes::Code;
use errfloor_validation::{Channel, Decoding, Estimate, Injection, Shape};
use serde_json::json;

use super::saved::{SPREAD, Saved, check_destination};
use super::settings::resolve_decoding;
use crate::error::{Error, Result, refuse};
use crate::progress::Monitor;
use crate::ranges;
use crate::report::{Cell, Report, Table, printable};
use crate::run::{Budget, DEFAULT_SEED, Resolved, Scenario, inject};

/// The most patterns in a file.
const MOST_PATTERNS: usize = 1000;
/// A saved file needs a `p`, on which no decoder of planted patterns depends.
const NOMINAL_P: f64 = 1e-12;

/// Which stall patterns to plant. Each is drawn uniformly from those of its shape, and placed with no other errors.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct InjectOptions {
    /// The rows of the pattern. They must be given.
    pub rows: Option<usize>,
    /// Its columns. The default is as many as rows.
    pub cols: Option<usize>,
    /// Its errors. The default is the fewest that the shape can have.
    pub weight: Option<usize>,
    /// The patterns to try. The default is 10,000.
    pub trials: u64,
    /// The decoder.
    pub decoding: Decoding,
    /// Whether a wrong symbol has one wrong bit, or any value.
    pub channel: SymbolChannel,
    /// The seed of the random streams.
    pub seed: u64,
    /// The default is one thread for each core.
    pub threads: Option<usize>,
    /// A new file for the first 1000 patterns, which a replay and test vectors can take.
    pub save_patterns: Option<PathBuf>,
    /// The same for the first 16 that the decoder does not resolve.
    pub save_failure: Option<PathBuf>,
    /// Hears of progress and warnings, and may cancel.
    pub monitor: Monitor,
}

impl Default for InjectOptions {
    fn default() -> Self {
        Self {
            rows: None,
            cols: None,
            weight: None,
            trials: 10_000,
            decoding: Decoding::default(),
            channel: SymbolChannel::default(),
            seed: DEFAULT_SEED,
            threads: None,
            save_patterns: None,
            save_failure: None,
            monitor: Monitor::default(),
        }
    }
}

/// How many planted patterns were resolved: the result of `errfloor inject`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Injected {
    /// The shape of the patterns.
    pub shape: Shape,
    /// The patterns that were tried.
    pub trials: u64,
    /// Those that left no error.
    pub solved: u64,
    /// Whether the run was cancelled before all trials were made.
    pub interrupted: bool,
    code: Code,
    decoding: Decoding,
    channel: Channel,
    seed: u64,
    /// What became of the files of patterns.
    save_notes: Vec<String>,
}
printable!(Injected);

impl Injected {
    /// Plants the patterns, and decodes each.
    pub fn new(code: &Code, options: &InjectOptions) -> Result<Self> {
        code.check_iterative_alone("planting a pattern").map_err(Error::Invalid)?;
        let Some(rows) = options.rows else { refuse!("the shape is missing; give --rows, such as --rows 4") };
        ranges::count("--trials", options.trials, ranges::COUNTS)?;
        let cols = options.cols.unwrap_or(rows);
        let channel = Channel::from(options.channel);
        let seed = options.seed;
        let weight = options.weight.unwrap_or_else(|| Injection::least_weight(code, rows, cols));
        let shape = Shape { rows, cols, weight };
        let (all, failures) = (options.save_patterns.as_deref(), options.save_failure.as_deref());
        all.map_or(Ok(()), |path| check_destination("--save-patterns", path, failures))?;
        failures.map_or(Ok(()), |path| check_destination("--save-failure", path, None))?;
        let decoding =
            resolve_decoding(options.decoding.clone(), code, Channel::Bsc, None, &options.monitor)?;
        let injection = Injection::new(code, &decoding, channel, shape, seed)?;
        let budget = Budget::new(options.threads, &options.monitor)?;
        let Resolved { trials, solved } = inject(injection, options.trials, &budget)?;
        if trials == 0 {
            return Err(Error::Cancelled("interrupted before the first trial".to_owned()));
        }
        let mut injected = Self {
            shape,
            trials,
            solved,
            interrupted: trials < options.trials,
            code: code.clone(),
            decoding,
            channel,
            seed,
            save_notes: Vec::new(),
        };
        for (path, only_failures) in [(all, false), (failures, true)] {
            let note = path.map(|path| injected.save(path, only_failures, &budget)).transpose()?;
            injected.save_notes.extend(note);
        }
        Ok(injected)
    }

    /// Saves the first patterns, or the first that left errors, and gives a note on what became of them.
    fn save(&self, path: &Path, only_failures: bool, budget: &Budget) -> Result<String> {
        let Self { code, decoding, channel, shape, seed, trials, solved, .. } = self;
        let unsolved = usize::try_from(trials - solved).unwrap_or(usize::MAX);
        let (most, which) = if only_failures {
            (SPREAD.min(unsolved), "unresolved patterns")
        } else {
            (MOST_PATTERNS, "patterns")
        };
        let injection = Injection::new(code, decoding, *channel, *shape, *seed)?;
        let mut patterns = injection.patterns(*trials, most, only_failures, &|| budget.is_over())?;
        let scenario = Scenario::new(code, decoding, *channel, *seed)?;
        let simulation = scenario.plain(NOMINAL_P, budget)?;
        for pattern in &mut patterns {
            (pattern.residual, _) = simulation.replay(pattern)?;
        }
        let count = patterns.len();
        if count == 0 {
            return Ok(format!("There are no {which} to save, so {} was not written.", path.display()));
        }
        let mut saved = Saved::new(&scenario, NOMINAL_P, patterns.remove(0), patterns);
        saved.is_planted = true;
        saved.write(path)?;
        Ok(format!("The first {count} of the {which} are saved in {}.", path.display()))
    }

    /// The result as text, CSV or JSON.
    pub fn report(&self) -> Report {
        let Self {
            shape: shape @ Shape { rows, cols, .. },
            trials,
            solved,
            channel,
            ref code,
            ref decoding,
            ..
        } = *self;
        let Estimate { low, high, .. } = Estimate::exact(solved, trials);
        let mut report = Report::about(code);
        report.fact("Decoder", decoding.to_string());
        report.fact("Seed", self.seed.to_string());
        report.field("decoding", json!(decoding));
        report.field("seed", self.seed);
        report.field("channel", channel.to_string());
        report.field("interrupted", self.interrupted);
        let row: [(_, _, Cell); 8] = [
            ("rows", "Rows", rows.into()),
            ("cols", "Columns", cols.into()),
            ("weight", "Weight", shape.weight.into()),
            ("trials", "Trials", trials.into()),
            ("solved", "Solved", solved.into()),
            ("solved_share", "Share", Cell::Share(solved as f64 / trials as f64)),
            ("solved_share_low", "From", Cell::Share(low)),
            ("solved_share_high", "To", Cell::Share(high)),
        ];
        let mut table = Table::new(&row.each_ref().map(|(key, heading, _)| (*key, *heading)));
        table.push(row.each_ref().map(|(_, _, cell)| cell.clone()));
        row.iter().for_each(|(key, _, _)| report.field(key, table.to_json()[0][key].clone()));
        report.csv(table.clone());
        report.show(table);
        report.note(
            "Measured, with an exact 95% interval. Each pattern is alone: other errors in its words would make \
             miscorrections likelier, which simulate --rare allows for.",
        );
        if code.symbol_bits() > 1 && channel == Channel::Bsc {
            report.note("Each wrong symbol has one wrong bit. With --channel qsc it has any value.");
        }
        self.save_notes.iter().for_each(|note| report.note(note));
        report
    }
}
