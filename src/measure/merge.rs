//! Pools the result files of shards, seeds and points.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::time::Instant;

use errfloor_codes::Code;
use errfloor_curves::results::{Contents, Setup, Store};
use errfloor_validation::Shard;
use serde_json::Value;

use super::runs::Runs;
use super::settings::check_store;
use crate::error::{Result, refuse};
use crate::figure::Figure;
use crate::progress::Monitor;
use crate::report::{Report, printable};

const RANGES_IN_TEXT: usize = 20;

/// Where pooled results go.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct MergeOptions {
    /// A result file to append them to. What it already holds is pooled too.
    pub out: Option<PathBuf>,
    /// Hears of progress and warnings, and may cancel.
    pub monitor: Monitor,
}

/// The pooled results of some files, with no batch counted twice: the result of `errfloor merge`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Merged {
    /// The counts and estimates.
    pub runs: Runs,
    /// The seeds that were pooled.
    pub seeds: BTreeSet<u64>,
    /// The code, if all runs have the same.
    code: Option<Code>,
    tasks: usize,
    /// The missing, the unfinished and the left-out shards, each with the number of tasks that have any.
    incomplete: [(BTreeSet<Shard>, usize); 3],
}
printable!(Merged);

impl Merged {
    /// Pools result files that may differ in shard, seed and `p`.
    pub fn new(files: &[impl AsRef<Path>], options: &MergeOptions) -> Result<Self> {
        let out = options.out.as_deref();
        check_store(out)?;
        let paths = files.iter().map(AsRef::as_ref).chain(out.filter(|out| out.exists()));
        let pooled = pool(&paths.collect::<Vec<_>>(), &options.monitor)?;
        if pooled.setups().is_empty() && pooled.has_answers() {
            refuse!(
                "the files hold only the rows of comparisons; join them with `cat`, and print them with `errfloor compare --out`"
            );
        }
        if pooled.setups().is_empty() {
            refuse!("the files hold no results yet; run simulate with --out first");
        }
        let mut store = Store::open(out)?;
        store.absorb(pooled)?;
        let contents = store.contents();

        let codes =
            contents.setups().into_iter().map(|setup| Ok(setup.code()?)).collect::<Result<Vec<_>>>()?;
        let mut merged = Self {
            runs: Runs { plain: contents.measured()?, rare: contents.estimated()? },
            seeds: BTreeSet::new(),
            code: codes.iter().all(|code| *code == codes[0]).then(|| codes[0].clone()),
            tasks: 0,
            incomplete: Default::default(),
        };
        for (task, lacks) in contents.incomplete() {
            merged.seeds.insert(task.seed);
            merged.tasks += 1;
            for ((all, tasks), shards) in
                merged.incomplete.iter_mut().zip([lacks.missing, lacks.unfinished, lacks.left_out])
            {
                *tasks += usize::from(!shards.is_empty());
                all.extend(shards);
            }
        }
        Ok(merged)
    }

    /// Whether no shard is missing or unfinished.
    pub fn is_complete(&self) -> bool {
        self.incomplete[..2].iter().all(|(shards, _)| shards.is_empty())
    }

    /// A figure of the curves.
    pub fn figure(&self) -> Figure {
        self.runs.figure(self.code.as_ref().map_or("", Code::name), self.runs.curves())
    }

    /// The result as text, CSV or JSON.
    pub fn report(&self) -> Report {
        let mut report = self.code.as_ref().map(Report::about).unwrap_or_default();
        report.fact("Seed", ranges(self.seeds.iter().copied()));
        report.field("seeds", self.seeds.iter().copied().collect::<Value>());
        self.runs.describe(&mut report);
        list_incomplete(&mut report, self);
        report
    }
}

/// Reads the files. One of them must hold every setup: a shard that was killed early may hold fewer.
fn pool(paths: &[&Path], monitor: &Monitor) -> Result<Contents> {
    let mut pooled = Contents::default();
    let mut fullest: (&Path, Vec<Setup>) = (Path::new(""), Vec::new());
    let mut origins: Vec<(&Path, Setup)> = Vec::new();
    let start = Instant::now();
    let mut meter = monitor.meter("merge", "files");
    for (done, &path) in paths.iter().enumerate() {
        let pace = (done > 0).then(|| start.elapsed().as_secs_f64() / done as f64);
        meter.count(done as u64, pace.map(|seconds| seconds * (paths.len() - done) as f64));
        monitor.proceed()?;
        let contents = Contents::read(path)?;
        monitor.warn(contents.warnings());
        let setups: Vec<Setup> = contents.setups().into_iter().cloned().collect();
        for setup in &setups {
            if origins.iter().all(|(_, known)| known != setup) {
                origins.push((path, setup.clone()));
            }
        }
        if setups.len() > fullest.1.len() {
            fullest = (path, setups);
        }
        pooled.absorb(contents);
    }
    if let Some((path, stray)) = origins.iter().find(|(_, setup)| !fullest.1.contains(setup)) {
        let nearest = fullest.1.iter().map(|setup| setup.differences(stray)).min_by_key(Vec::len);
        refuse!(
            "{} and {} hold different tasks: the {}. Merge them apart; plot can show both",
            fullest.0.display(),
            path.display(),
            nearest.unwrap_or_default().join(", and the ")
        );
    }
    Ok(pooled)
}

fn list_incomplete(report: &mut Report, merged: &Merged) {
    let kinds = [
        ("missing_shards", "Missing", "Run them and merge again."),
        (
            "unfinished_shards",
            "Unfinished",
            "What they have done is counted, and their own command resumes them.",
        ),
        ("left_out_shards", "Left out", "They split the same batches in another way, and hold fewer frames."),
    ];
    for ((key, adjective, advice), (shards, tasks)) in kinds.into_iter().zip(&merged.incomplete) {
        report.field(key, shards.iter().map(Shard::to_string).collect::<Value>());
        let counts: BTreeSet<u64> = shards.iter().map(|shard| shard.count()).collect();
        let split = |count| {
            let indices = shards.iter().filter(|shard| shard.count() == count).map(|shard| shard.index());
            format!("{} of {count}", ranges(indices))
        };
        if *tasks > 0 {
            let list = counts.into_iter().map(split).collect::<Vec<_>>().join("; ");
            let all = merged.tasks;
            report.note(format!(
                "{adjective} shards, counted from 0: {list} (in {tasks} of {all} tasks). {advice}"
            ));
        }
    }
}

/// Rising numbers as `0-3, 7`.
fn ranges(numbers: impl Iterator<Item = u64>) -> String {
    let numbers: Vec<_> = numbers.collect();
    let run = |run: &[u64]| match run {
        [first, .., last] => format!("{first}-{last}"),
        _ => run[0].to_string(),
    };
    let mut runs: Vec<_> = numbers.chunk_by(|one, next| next - one == 1).map(run).collect();
    if runs.len() > RANGES_IN_TEXT {
        runs.splice(RANGES_IN_TEXT.., ["...".to_owned()]);
    }
    runs.join(", ")
}
