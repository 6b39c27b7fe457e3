//! Runs the cases in turn, and keeps each as it is done.

use std::time::{Duration, Instant};

use errfloor_codes::Code;
use errfloor_curves::results::Store;
use errfloor_validation::{Decoding, Error as SimulationError, Transport};

use super::case::{Case, Cases};
use super::labels::Labels;
use super::options::CompareOptions;
use super::outcome::{Allowance, Outcome, Shared};
use crate::cost::Cost;
use crate::error::{Error, Result, refuse};
use crate::progress::Event;
use crate::target::Target;

/// A case whose time is gone gets this much, and so its calculation and a mark.
const LEAST_TIME: Duration = Duration::from_millis(1);

/// The answer of `predict` for one code, decoder, channel and target.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Row {
    /// The code.
    pub code: Code,
    /// The decoder, with its settings filled in but for those that a run fits.
    pub decoding: Decoding,
    /// The channel and the interleaver.
    pub transport: Transport,
    /// The bits in the decoder's window, and their latency.
    pub cost: Cost,
    /// Where the real decoder reaches the target, with 95% intervals, if it was simulated or its rates are exact.
    pub real: Option<Target>,
    /// The same by formula, if there is one.
    pub calculated: Option<Target>,
    /// Whether the real answer is as precise as was asked for.
    pub converged: bool,
    /// Why `predict` refused it.
    pub refusal: Option<String>,
    /// Whether it was read from the result file.
    pub resumed: bool,
    pub(super) case: Case,
    /// `None` if it was refused, or not run.
    pub(super) outcome: Option<Outcome>,
}

/// Predictions side by side: the result of `errfloor compare`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Comparison {
    /// By code, then by decoder, settings and target. Every row is there, also one without an answer.
    pub rows: Vec<Row>,
    /// Whether the monitor cancelled it.
    pub interrupted: bool,
    pub(super) left_out: Vec<String>,
    pub(super) options: CompareOptions,
}

impl Row {
    fn unanswered(case: Case) -> Self {
        Self {
            code: case.code.clone(),
            decoding: case.decoding.clone(),
            transport: case.transport,
            cost: case.cost,
            real: None,
            calculated: None,
            converged: false,
            refusal: None,
            resumed: false,
            case,
            outcome: None,
        }
    }

    fn take(&mut self, outcome: Outcome) {
        let summary = &outcome.summary;
        self.real = summary.real.as_ref().map(|answer| answer.target);
        self.calculated = summary.calculated.as_ref().map(|answer| answer.target);
        self.converged = summary.converged;
        self.outcome = Some(outcome);
    }
}

impl Comparison {
    /// Predicts every combination. Those that differ only in their target share their simulations.
    pub fn new(codes: &[Code], options: &CompareOptions) -> Result<Self> {
        let Cases { all, left_out } = Cases::new(codes, options)?;
        let rows = all.into_iter().map(Row::unanswered).collect();
        let mut comparison = Self { rows, interrupted: false, left_out, options: options.clone() };
        comparison.check_against()?;
        let mut store = Store::open(options.out.as_deref())?;
        options.monitor.warn(store.contents().warnings());
        options.monitor.run(|| comparison.run(&mut store))?;
        comparison.interrupted = options.monitor.is_cancelled();
        if let Some(first) = comparison
            .rows
            .iter()
            .map(|row| row.refusal.as_ref())
            .reduce(|first, other| other.and(first))
            .flatten()
        {
            refuse!("{first}");
        }
        Ok(comparison)
    }

    fn run(&mut self, store: &mut Store) -> Result<()> {
        let CompareOptions { effort, monitor, formulas, .. } = self.options.clone();
        let deadline = effort.time.map(|time| Instant::now() + time);
        let even_share = effort.time.map(|time| time / self.rows.len() as u32);
        for row in &mut self.rows {
            if let Some(outcome) = Outcome::stored(&row.case, even_share, store) {
                row.take(outcome);
                row.resumed = true;
            }
        }
        let labels = Labels::new(&self.rows).of_rows();
        let order = self.order();
        let mut shared = Shared::new();
        for (turn, &index) in order.iter().enumerate() {
            let time_left = deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()));
            monitor.send(Event::Step(&format!("{} of {}: {}", turn + 1, order.len(), labels[index])));
            if monitor.is_cancelled() || (formulas && turn > 0 && time_left == Some(Duration::ZERO)) {
                break;
            }
            if turn > 0 && !self.rows[index].case.shares_runs_with(&self.rows[order[turn - 1]].case) {
                shared = Shared::new();
            }
            let allowance = even_share.zip(time_left).map(|(even_share, left)| Allowance {
                even_share,
                now: (left / (order.len() - turn) as u32).max(LEAST_TIME),
            });
            let row = &mut self.rows[index];
            match Outcome::predict(&row.case, allowance, &mut shared) {
                Ok(outcome) => {
                    if !monitor.is_cancelled() {
                        outcome.save(&row.case, store)?;
                    }
                    row.take(outcome);
                }
                Err(Error::Cancelled(_)) => break,
                Err(error) if is_refusal(&error) => row.refusal = Some(error.to_string()),
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }

    /// The rows that are still to be run. Of those that share their runs the lowest target comes first, since its runs cover
    /// the most of the curve.
    fn order(&self) -> Vec<usize> {
        let rows = &self.rows;
        let mut order: Vec<usize> = (0..rows.len()).filter(|&index| rows[index].outcome.is_none()).collect();
        for sharing in order.chunk_by_mut(|&one, &other| rows[one].case.shares_runs_with(&rows[other].case)) {
            sharing
                .sort_by(|&one, &other| rows[one].case.target.rate.total_cmp(&rows[other].case.target.rate));
        }
        order
    }
}

/// Whether it concerns only one row, and so must not cost the user the others.
fn is_refusal(error: &Error) -> bool {
    use SimulationError::{NotApplicable, TooLarge};
    matches!(
        error,
        Error::Invalid(_) | Error::Analysis(_) | Error::Simulation(NotApplicable(_) | TooLarge(_))
    )
}
