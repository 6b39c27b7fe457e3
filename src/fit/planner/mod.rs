//! Evidence in, the next experiment out.
//!
//! The planner keeps an agenda of [tasks](task). It takes the first, and by the evidence of the moment puts in its
//! place the tasks that carry it out, until an experiment comes first. A task that must see an outcome before it can
//! go on follows that experiment on the agenda. So each rule is a function from a fit to a list.

mod annealing;
mod descent;
mod floor;
mod refine;
mod samples;
mod task;

pub use self::task::{Aim, Guide, Stage};
use self::task::{Ledger, Task};
use super::at_target::Fit;
use super::experiment::Experiment;
use super::profile::Profile;

#[derive(Clone, Debug)]
pub struct Planner {
    /// The next task is the last.
    agenda: Vec<Task>,
    ledger: Ledger,
}

impl Planner {
    pub fn new(profile: &Profile) -> Self {
        Self { agenda: Vec::new(), ledger: Ledger { limit: profile.default_work(), descents: 0.0 } }
    }

    /// Takes up a stage, and drops what is left of the one before.
    pub fn begin(&mut self, stage: Stage) {
        self.agenda = vec![Task::Begin(stage)];
    }

    /// The next experiment, until the stage is done. `fit` must hold the outcomes of all earlier ones.
    pub fn next(&mut self, fit: &Fit, guide: &dyn Guide) -> Option<Experiment> {
        let ledger = &mut self.ledger;
        loop {
            let tasks = match self.agenda.pop()? {
                Task::Run(experiment) => return Some(experiment),
                Task::Begin(Stage::Locate) => descent::locate(fit, guide),
                Task::Begin(Stage::FirstPoints) => descent::first_points(None, fit, ledger),
                Task::Begin(Stage::FirstDescent) => descent::descend(f64::INFINITY, fit, ledger),
                Task::Begin(Stage::Climb { p }) => descent::climb(p, 1.0, fit),
                Task::Begin(Stage::FindFloor) => floor::find(fit, guide, ledger),
                Task::Begin(Stage::JudgeFloor { p }) => floor::judge(p, fit, ledger),
                Task::Begin(Stage::FloorPoint { p }) => floor::add_point(p, fit, ledger),
                Task::Begin(Stage::Refine(aim)) => refine::begin(aim, ledger),
                Task::Begin(Stage::Measure { ps, only_within_reach }) => {
                    annealing::measure(ps, only_within_reach, fit, ledger)
                }
                Task::FirstPoints(last) => descent::first_points(Some(last), fit, ledger),
                Task::Deepen(descent) => descent::deepen(descent, fit),
                Task::Climb { p, step } => descent::climb(p, step, fit),
                Task::Settle(settling) => samples::settle(settling, fit, ledger),
                Task::Separate { index, p } => floor::separate(index, p, fit),
                Task::Sharpen { index } => annealing::sharpen(index, fit),
                Task::Refine { aim, round } => refine::round(aim, round, fit, guide, ledger),
            };
            self.agenda.extend(tasks.unwrap_or_default().into_iter().rev());
        }
    }
}
