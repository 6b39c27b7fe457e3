//! The loop: plan, run, add the evidence.

use super::answer::Real;
use super::bound::BoundCurves;
use super::guide::{FormulaGuide, Hints};
use super::proofs::GenieProofs;
use super::simulator::{Ran, Simulator};
use crate::coded_channel::CodedChannel;
use crate::error::Result;
use crate::fit::{Aim, Fit, Planner, Profile, Stage};
use crate::predict::calculated::Calculated;
use crate::run::{Budget, Scenario};
use crate::target::TargetRate;

/// The simulations of one code and decoder for one target. Others ask it for stages, and read its fit.
#[derive(Debug)]
pub struct Campaign {
    planner: Planner,
    guide: FormulaGuide,
    simulator: Simulator,
    fit: Fit,
    /// Whether the time or the monitor has kept it from something that was planned.
    is_cut_short: bool,
    /// Whether it took over the evidence for another target.
    is_continued: bool,
}

impl Campaign {
    /// For a bit error rate, with no calculation.
    pub fn new(scenario: Scenario, target_ber: f64, hints: Hints) -> Self {
        Self::guided(scenario, TargetRate::of_bits(target_ber), hints, None)
    }

    /// The `calculated` answer, if there is one, says where to simulate.
    pub fn guided(
        scenario: Scenario,
        target: TargetRate,
        hints: Hints,
        calculated: Option<&Calculated>,
    ) -> Self {
        let mut guide = FormulaGuide::new(hints, &scenario, target);
        guide.calculated = calculated.cloned();
        let mut profile = Profile::new(&scenario.code, scenario.decoding(), scenario.channel());
        profile.inner_work = scenario.transport().inner_work(&scenario.code, scenario.decoding());
        Self {
            planner: Planner::new(&profile),
            guide,
            simulator: Simulator::new(scenario, profile),
            fit: Fit::new(profile, target),
            is_cut_short: false,
            is_continued: false,
        }
    }

    /// The same, with the evidence of a campaign for another target, if that has found the waterfall.
    pub(super) fn after(self, earlier: Self) -> Self {
        let Self { simulator, fit, is_cut_short, .. } = earlier;
        let fit = fit.for_target(self.fit.target());
        if fit.curve().is_none() {
            return self;
        }
        Self { simulator, fit, is_cut_short, is_continued: true, ..self }
    }

    pub fn is_continued(&self) -> bool {
        self.is_continued
    }

    /// Runs a stage to its end, or to that of the budget's time.
    pub fn run(&mut self, stage: Stage, budget: &Budget) -> Result<()> {
        let budget = &budget.with_share_of_time(stage.share_of_time());
        self.planner.begin(stage);
        while let Some(experiment) = self.planner.next(&self.fit, &self.guide) {
            if budget.is_over() {
                self.is_cut_short = true;
                break;
            }
            let Ran { outcome, is_complete } = self.simulator.run(experiment, budget)?;
            self.fit.add(outcome);
            if !is_complete {
                self.is_cut_short = true;
                break;
            }
        }
        Ok(())
    }

    /// Runs every stage, for a precision that is half the width of the interval.
    pub fn complete(&mut self, precision_db: f64, budget: &Budget) -> Result<()> {
        if self.is_continued && self.fit.is_measured_around_target(precision_db) {
            return Ok(());
        }
        let is_done = |stage: &Stage| match stage {
            Stage::Locate | Stage::FirstPoints | Stage::FirstDescent => self.is_continued,
            Stage::FindFloor => self.is_continued && self.fit.evidence().has_floor(self.fit.profile()),
            _ => false,
        };
        let stages: Vec<Stage> =
            Stage::all(aim(precision_db, budget)).filter(|stage| !is_done(stage)).collect();
        stages.into_iter().try_for_each(|stage| self.run(stage, budget))
    }

    /// Runs only the last of them, which may be done again with more work.
    pub fn refine(&mut self, precision_db: f64, budget: &Budget) -> Result<()> {
        self.run(Stage::Refine(aim(precision_db, budget)), budget)
    }

    /// The work that its code gets by default.
    pub fn default_work(&self) -> f64 {
        self.fit.profile().default_work()
    }

    pub fn fit(&self) -> &Fit {
        &self.fit
    }

    pub fn into_fit(self) -> Fit {
        self.fit
    }

    /// Whether the formulas rule out that the floor reaches the target at `p`.
    pub fn is_safe_from_floor(&self, p: f64) -> bool {
        self.guide.safe_from_floor(p) == Some(p)
    }

    /// The answer so far, which has converged if it is within `precision_db`, and the curves that it is read from.
    pub fn answer(&self, precision_db: f64) -> (Real, BoundCurves) {
        let scenario = self.simulator.scenario();
        let coded = CodedChannel::new(&scenario.code, scenario.channel().into());
        let proofs = match scenario.is_memoryless() {
            true => GenieProofs::new(&coded, scenario.decoding()),
            false => GenieProofs::none(coded),
        };
        let curves = BoundCurves::new(self.fit.clone(), proofs);
        (Real::new(&curves, scenario, &self.guide, precision_db, self.is_cut_short), curves)
    }
}

fn aim(precision_db: f64, budget: &Budget) -> Aim {
    Aim { precision_db, work: budget.work(), is_open_ended: budget.is_open_ended() }
}
