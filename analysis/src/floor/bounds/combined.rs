//! Puts the parts of the proofs together.

use std::sync::OnceLock;

use super::tables::{BoundTables, SPLITS};
use super::{alone, large, medium, overlap};
use crate::LogReal;
use crate::floor::counted::Counted;
use crate::floor::options::{Model, Post};

/// A part of the upper bound that is below this share of the counted sum is not refined.
const NEGLIGIBLE: f64 = 1e-9;
/// An upper bound is withheld if it is more than this many times the counted sum.
const LOOSEST: f64 = 10.0;

/// Limits that provably hold the miscorrection-free error rates with unlimited iterations.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct FloorBounds {
    /// The bit error rate is at least this.
    pub ber_low: Option<LogReal>,
    /// The bit error rate is at most this, waterfall included.
    pub ber_high: Option<LogReal>,
    /// The frame error rate is at least this.
    pub fer_low: Option<LogReal>,
    /// The frame error rate is at most this.
    pub fer_high: Option<LogReal>,
    /// Why a bound is missing, as a sentence.
    pub caveat: Option<&'static str>,
}

impl Counted {
    /// The proved bounds at `p`, rounded outward.
    pub(in crate::floor) fn bounds(&self, tables: &OnceLock<BoundTables>, p: f64) -> FloorBounds {
        let none = |caveat| FloorBounds { caveat: Some(caveat), ..FloorBounds::default() };
        if self.options.model == Model::Ibdd {
            return none("No bound is proved with miscorrections.");
        }
        if self.options.model != Model::Exact {
            return none("This model is an approximation; only the model exact has proved bounds.");
        }
        if p == 0.0 || !self.is_in_range(p) {
            return none("Bounds are proved only for p above 0 and up to 0.5.");
        }
        let (tables, chance) = (tables.get_or_init(|| BoundTables::new(self)), self.chance(p));
        if self.options.post != Post::None && !tables.is_complete {
            return none(
                "No bound is proved after post-processing, except for product and half-product codes that mix no components on a side.",
            );
        }
        let counted = [self.series.symbol_rate(chance).0, self.series.frame_rate(chance)];
        let (large, negligible) =
            (large::rest(tables, chance, SPLITS), counted[0] * LogReal::new(NEGLIGIBLE));
        // More words need bounding one shape at a time only while that can improve the result.
        let worthwhile = |split: usize| large[split] < counted[0] * LogReal::new(LOOSEST);
        let enough = (0..SPLITS.len())
            .find(|&split| large[split] < negligible)
            .or((0..SPLITS.len()).rfind(|&split| worthwhile(split)));
        let rest = enough.map_or(LogReal::ONE, |enough| {
            let medium = medium::rest(self, tables, chance, SPLITS[enough], negligible);
            (0..=enough).map(|split| medium[split] + large[split]).fold(LogReal::ONE, LogReal::min)
        });
        // Neither part is computed to more than a few digits.
        let rest = rest * LogReal::new(1.001);
        // In a block code, the errors of a pattern spoil one frame between them.
        let (topology, need) = (&tables.topology, tables.topology.needs().0);
        let together = if topology.memory == 0 { topology.weight(need, need) } else { 1 };
        let symbols = LogReal::new(self.code.layout().frame_symbols() as f64 / together as f64);
        let high = [counted[0] + rest, (counted[1] + rest * symbols).min(LogReal::ONE)];
        let is_useful = high[0] <= counted[0] * LogReal::new(LOOSEST) && high[0] < chance.wrong;

        let by_overlap =
            (self.options.post == Post::None).then(|| overlap::lower(self, tables, chance)).flatten();
        let by_isolation = tables.is_complete.then(|| alone::lower(self, tables, chance));
        let low = |rate: usize| {
            let best = by_overlap
                .iter()
                .chain(&by_isolation)
                .map(|rates| rates[rate])
                .fold(LogReal::ZERO, LogReal::max);
            (!best.is_zero()).then(|| outward(best, -1.0))
        };
        let high = |rate: usize| is_useful.then(|| outward(high[rate], 1.0).min(LogReal::ONE));
        let caveat = match (low(0), high(0)) {
            (Some(_), Some(_)) => None,
            (Some(_), None) => {
                Some("The upper bound is too loose to use: shapes too large to count may add to the floor.")
            }
            (None, Some(_)) if by_overlap.is_some() || tables.is_complete => {
                Some("The lower bound is too loose to use.")
            }
            (None, Some(_)) => Some(
                "No lower bound is proved for this layout: its lightest patterns are not all full blocks of one shape.",
            ),
            (None, None) => {
                Some("The bounds are too loose to use: shapes too large to count may add to the floor.")
            }
        };
        let bits = |rate: LogReal| rate * self.wrong_share(p);
        FloorBounds {
            ber_low: low(0).map(bits),
            ber_high: high(0).map(bits),
            fer_low: low(1),
            fer_high: high(1),
            caveat,
        }
    }
}

/// Moves a bound up or down by a hundred times more than rounding can have moved it.
fn outward(rate: LogReal, direction: f64) -> LogReal {
    LogReal::from_ln(rate.ln() + direction * (1e-8 + 1e-12 * rate.ln().abs()))
}
