//! What the formulas say of where to simulate.

use std::sync::OnceLock;

use errfloor_analysis::floor::{Floor, FloorOptions, Model};
use errfloor_validation::Post;

use crate::fit::{Guide, LOWEST_P, first_from};
use crate::predict::calculated::Calculated;
use crate::predict::real::Limit;
use crate::run::Scenario;
use crate::target::TargetRate;

/// How far the floor may lie above its leading term at a working `p`, where it has not been sampled.
const ABOVE_LEADING_TERM: f64 = 100.0;

/// What the caller of a campaign expects.
#[derive(Clone, Copy, Debug)]
pub struct Hints {
    /// A `p` near the waterfall.
    pub waterfall_p: f64,
    /// The floor is first looked for no higher than this.
    pub highest_floor_p: f64,
}

/// Those hints, the calculation, and where there is none the leading term of plain iBDD's floor as `p` falls.
#[derive(Debug)]
pub struct FormulaGuide {
    hints: Hints,
    scenario: Scenario,
    target: TargetRate,
    /// The answer of the calculation, if it describes the decoder.
    pub calculated: Option<Calculated>,
    /// Counting it may take seconds, and many campaigns never ask for it.
    leading_term: OnceLock<Option<Floor>>,
}

impl FormulaGuide {
    pub fn new(hints: Hints, scenario: &Scenario, target: TargetRate) -> Self {
        Self { hints, scenario: scenario.clone(), target, calculated: None, leading_term: OnceLock::new() }
    }

    /// The highest `p`, up to `start`, at which the formulas rule out that the floor reaches the target.
    pub fn safe_from_floor(&self, start: f64) -> Option<f64> {
        // A user's decoder may be weaker than iBDD.
        if self.scenario.decoding().decoder.properties().is_opaque {
            return None;
        }
        self.below_target(start, ABOVE_LEADING_TERM)
    }

    /// The highest `p`, up to `start`, at which `factor` times the leading term meets the target.
    fn below_target(&self, start: f64, factor: f64) -> Option<f64> {
        if !self.scenario.is_memoryless() || self.scenario.decoding().decoder.properties().needs_llrs {
            return None;
        }
        let count = || {
            let mut options = FloorOptions::default();
            options.model = Model::Ibdd;
            options.channel = self.scenario.channel().into();
            Floor::new(&self.scenario.code, &options).ok()
        };
        let floor = self.leading_term.get_or_init(count).as_ref()?;
        let meets = |p: f64| {
            let point = floor.at(p);
            self.target.unit.choose(point.ber, point.fer).value() * factor <= self.target.rate
        };
        if meets(start) { Some(start) } else { first_from(start, LOWEST_P, meets) }
    }
}

impl Guide for FormulaGuide {
    fn waterfall_p(&self) -> f64 {
        self.hints.waterfall_p
    }

    fn highest_floor_p(&self) -> f64 {
        // The hint is of a limit for long codes, with hard decisions.
        let is_soft = self.scenario.decoding().decoder.properties().needs_llrs;
        if self.calculated.is_some() || is_soft { f64::INFINITY } else { self.hints.highest_floor_p }
    }

    fn target_p(&self) -> Option<f64> {
        self.calculated.as_ref()?.target.p
    }

    fn floor_p(&self, p: f64) -> f64 {
        if let Some(calculated) = &self.calculated {
            let is_floor = calculated.limited_by == Some(Limit::Floor);
            return calculated.target.p.filter(|_| is_floor).map_or(p, |floor_p| floor_p.min(p));
        }
        let decoding = self.scenario.decoding();
        let decoder = decoding.decoder.properties();
        let is_described = decoder.is_ibdd && !decoder.is_genie && decoding.post == Post::None;
        is_described.then(|| self.below_target(p, 1.0)).flatten().unwrap_or(p)
    }
}
