//! A failing frame as a JSON file: saving it, and decoding it again.

use std::cell::RefCell;
use std::path::Path;
use std::time::Duration;

use errfloor_codes::Code;
use errfloor_curves::results::Measured;
use errfloor_validation::{Decoding, RareSimulation, Shape, SymbolError, Work};
use serde_json::json;

use super::saved::{SPREAD, Saved};
use crate::error::Result;
use crate::progress::Monitor;
use crate::report::{Cell, Report, Table, printable};
use crate::run::{Budget, PlainRun, Scenario};

/// Saves the first failure of the first point that has one. It gives a note on what became of it.
pub fn save_first(path: &Path, runs: &[PlainRun], all: &[Measured], budget: &Budget) -> Result<String> {
    let first = runs.iter().zip(all).find_map(|(run, measured)| {
        measured.points.iter().find_map(|point| Some((run, point.p, point.counts.first_failure()?)))
    });
    let Some((run, p, frame)) = first else {
        return Ok(format!("No frame failed, so {} was not written.", path.display()));
    };
    let failure = run.simulation(p, budget)?.capture(frame)?;
    Saved::new(&run.scenario, p, failure, Vec::new()).write(path)?;
    Ok(format!("Frame {frame} at p = {p} is saved in {}.", path.display()))
}

/// Saves independent failures at the lowest `p` of a rare-event run, as many as it finds within the budget. It gives
/// a note on what became of them.
pub fn save_spread(
    path: &Path,
    scenario: &Scenario,
    simulation: &RareSimulation,
    budget: &Budget,
) -> Result<String> {
    let meter = RefCell::new(budget.monitor().meter("failures to save", "frames"));
    let (p, mut more) = simulation.failures(SPREAD, &|| {
        meter.borrow_mut().count(0, None);
        budget.is_over()
    })?;
    let count = more.len();
    let cut_short = match count < SPREAD && budget.time_left() == Some(Duration::ZERO) {
        true => format!(" The search for {SPREAD} ran out of time; raise --time."),
        false => String::new(),
    };
    if count == 0 {
        return Ok(format!("No failure was found, so {} was not written.{cut_short}", path.display()));
    }
    let failure = more.remove(0);
    Saved::new(scenario, p, failure, more).write(path)?;
    Ok(format!(
        "{count} failing frames of {} at p = {p} are saved in {}. They were drawn to be typical and varied, so \
         their shares are no estimate.{cut_short}",
        scenario.decoding().decoder,
        path.display()
    ))
}

/// How to decode a saved frame.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReplayOptions {
    /// The code that the frame must be of.
    pub code: Option<Code>,
    /// Another decoder than the frame's own.
    pub decoding: Option<Decoding>,
    /// Whether to encode random data and decode whole words.
    pub encode: bool,
    /// Hears of progress and warnings, and may cancel.
    pub monitor: Monitor,
}

/// A saved frame, decoded again: the result of `errfloor simulate --replay`.
#[derive(Debug)]
#[non_exhaustive]
pub struct Replayed {
    /// The extent of the errors that are left in the first frame.
    pub left: Shape,
    /// What the decoder did with it.
    pub work: Work,
    /// Whether every frame kept the errors that it kept when it was saved.
    pub is_as_saved: bool,
    /// The errors left in each frame, their extent, and the work.
    outcomes: Vec<(Vec<SymbolError>, Shape, Work)>,
    code: Code,
    decoding: Decoding,
    saved: Saved,
}
printable!(Replayed);

impl Replayed {
    /// Decodes a frame that [`SimulateOptions::save_failure`](super::SimulateOptions::save_failure) saved.
    pub fn new(path: impl AsRef<Path>, options: &ReplayOptions) -> Result<Self> {
        let path = path.as_ref();
        let monitor = &options.monitor;
        let saved = Saved::read(path)?;
        let scenario =
            saved.scenario(path, options.code.as_ref(), options.decoding.as_ref(), None, monitor)?;
        let code = scenario.code.clone();
        let decoding = scenario.decoding().clone();
        let run = PlainRun { encodes: options.encode, ..PlainRun::new(scenario) };
        let simulation = run.simulation(saved.p, &Budget::new(None, monitor)?)?;
        let replay = |failure| {
            let (residual, work) = simulation.replay(failure)?;
            let left = simulation.shape(&residual);
            Ok((residual, left, work))
        };
        let outcomes = saved.failures().map(replay).collect::<Result<Vec<_>>>()?;
        let is_as_saved =
            saved.failures().zip(&outcomes).all(|(failure, outcome)| failure.residual == outcome.0);
        let (_, left, work) = outcomes[0];
        Ok(Self { left, work, is_as_saved, outcomes, code, decoding, saved })
    }

    /// Whether the frame's own decoder gave another outcome than the saved one.
    pub fn disagrees(&self) -> bool {
        !self.is_as_saved && self.decoding == self.saved.setup.decoding
    }

    /// The result as text, CSV or JSON.
    pub fn report(&self) -> Report {
        let Self { outcomes, code, decoding, saved, .. } = self;
        let mut report = Report::about(code);
        report.fact("Decoder", decoding.to_string());
        let (name, which) = match outcomes.len() {
            1 => ("Frame", saved.failure.frame),
            count => ("Frames", count as u64),
        };
        report.fact(name, format!("{which} {}, seed {}", saved.origin(), saved.seed));
        let mut table = Table::new(&[
            ("channel_errors", "Channel errors"),
            ("weight", "Errors left"),
            ("rows", "Rows"),
            ("cols", "Columns"),
            ("miscorrections", "Miscorrections"),
            ("as_saved", "As saved"),
        ]);
        for (failure, (residual, left, work)) in saved.failures().zip(outcomes) {
            table.push([
                failure.received[failure.failing].len().into(),
                left.weight.into(),
                left.rows.into(),
                left.cols.into(),
                if decoding.decoder.properties().counts_work {
                    work.miscorrections.into()
                } else {
                    Cell::Missing
                },
                (*residual == failure.residual).into(),
            ]);
        }
        report.table("replay", table);
        report.field("residual", json!(outcomes[0].0));
        report
    }
}
