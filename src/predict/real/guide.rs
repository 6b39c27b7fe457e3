//! What the formulas say of where to simulate.

use std::sync::OnceLock;

use errfloor_analysis::floor::{Floor, FloorOptions, Model};
use errfloor_validation::Post;

use crate::fit::{Guide, LOWEST_P, first_from};
use crate::run::Scenario;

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

/// Those hints, and the leading term of plain iBDD's floor as `p` falls.
#[derive(Debug)]
pub struct FormulaGuide {
    hints: Hints,
    scenario: Scenario,
    target_ber: f64,
    /// Counting it may take seconds, and many campaigns never ask for it.
    leading_term: OnceLock<Option<Floor>>,
}

impl FormulaGuide {
    pub fn new(hints: Hints, scenario: &Scenario, target_ber: f64) -> Self {
        Self { hints, scenario: scenario.clone(), target_ber, leading_term: OnceLock::new() }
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
        let count = || {
            let mut options = FloorOptions::default();
            options.model = Model::Ibdd;
            options.channel = self.scenario.channel().into();
            Floor::new(&self.scenario.code, &options).ok()
        };
        let floor = self.leading_term.get_or_init(count).as_ref()?;
        let meets = |p: f64| floor.at(p).ber.value() * factor <= self.target_ber;
        if meets(start) { Some(start) } else { first_from(start, LOWEST_P, meets) }
    }
}

impl Guide for FormulaGuide {
    fn waterfall_p(&self) -> f64 {
        self.hints.waterfall_p
    }

    fn highest_floor_p(&self) -> f64 {
        self.hints.highest_floor_p
    }

    fn floor_p(&self, p: f64) -> f64 {
        let decoding = self.scenario.decoding();
        let decoder = decoding.decoder.properties();
        let is_described = decoder.is_ibdd && !decoder.is_genie && decoding.post == Post::None;
        is_described.then(|| self.below_target(p, 1.0)).flatten().unwrap_or(p)
    }
}
