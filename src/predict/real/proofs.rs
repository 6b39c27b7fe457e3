//! What is proved of a genie. Nothing is of a decoder that miscorrects.

use errfloor_analysis::floor::{Floor, FloorOptions, Post};
use errfloor_analysis::{LogReal, Unit};
use errfloor_codes::{Iterations, Side};
use errfloor_validation::Decoding;

use crate::coded_channel::CodedChannel;
use crate::fit::{Bounds, Proofs};
use crate::predict::calculated::described;
use crate::predict::formulas::received_ber;

/// The share by which rounding may have moved an exact rate.
const ROUNDING: f64 = 1e-9;

/// The proofs that hold for one decoder.
#[derive(Debug)]
pub struct GenieProofs {
    coded: CodedChannel,
    /// Whether it is a genie without post-processing, which never adds an error.
    only_corrects: bool,
    /// A genie leaves all its stall patterns.
    floor: Option<Floor>,
    /// Whether it leaves nothing else.
    is_unlimited: bool,
    /// In a product code, the length and the `t` of the words of each half of the first iteration.
    passes: Option<[(usize, usize); 2]>,
    is_single_iteration: bool,
}

/// `Pr(Bin(trials, chance) ≥ least)`. Its terms are added one by one, so that it keeps its digits however small it is.
fn at_least(least: usize, trials: usize, chance: f64) -> f64 {
    if chance >= 1.0 {
        return 1.0;
    }
    let ln_odds = (chance / (1.0 - chance)).ln();
    let mut ln_term = trials as f64 * (-chance).ln_1p();
    let mut sum = 0.0;
    for count in 0..=trials {
        sum += if count >= least { ln_term.exp() } else { 0.0 };
        let is_past = count >= least && count as f64 > trials as f64 * chance;
        if is_past && ln_term.exp() <= f64::EPSILON * sum {
            break;
        }
        ln_term += ln_odds + ((trials - count) as f64 / (count + 1) as f64).ln();
    }
    sum.min(1.0)
}

impl GenieProofs {
    /// For errors that are not independent, of which nothing is proved.
    pub fn none(coded: CodedChannel) -> Self {
        Self {
            coded,
            only_corrects: false,
            floor: None,
            is_unlimited: false,
            passes: None,
            is_single_iteration: false,
        }
    }

    pub fn new(coded: &CodedChannel, decoding: &Decoding) -> Self {
        let genie = described(decoding).filter(|(decoder, _)| decoder.is_genie);
        let post = genie.as_ref().map(|&(_, post)| post);
        let layout = coded.code.layout().merged();
        let only_corrects = post == Some(Post::None);
        let is_unlimited = decoding.iterations == Iterations::Unlimited && !layout.is_chain();
        let is_usual_order = decoding.first != Some(Side::Column);
        let floor = post.filter(|_| only_corrects || (is_unlimited && is_usual_order)).and_then(|post| {
            let mut options = FloorOptions::default();
            options.channel = coded.channel;
            options.post = post;
            Floor::new(&coded.code, &options).ok()
        });
        let passes = layout.product_positions().filter(|_| only_corrects).map(|[rows, columns]| {
            let order = if is_usual_order { [rows, columns] } else { [columns, rows] };
            order.map(|position| &layout.positions()[position].component).map(|word| (word.n(), word.t()))
        });
        let is_single_iteration = decoding.iterations == Iterations::Limited(1);
        Self { coded: coded.clone(), only_corrects, floor, is_unlimited, passes, is_single_iteration }
    }

    /// Whether a formula gives the bit error rate exactly.
    pub fn is_exact(&self) -> bool {
        self.is_single_iteration && self.passes.is_some()
    }

    /// Whether anything is proved.
    pub fn exist(&self) -> bool {
        self.only_corrects || self.floor.is_some()
    }

    /// The bit error rate after one iteration. An error stays if its word has `t` more, and the rows are independent.
    fn after_one_iteration(&self, p: f64) -> Option<f64> {
        let bits = self.coded.code.symbol_bits();
        let after = |wrong: f64, (n, t): (usize, usize)| wrong * at_least(t, n - 1, wrong);
        let ser = self.passes?.into_iter().fold(self.coded.channel.symbol_p(bits, p), after);
        Some(ser * self.coded.channel.wrong_share(bits, p))
    }
}

impl Proofs for GenieProofs {
    fn bounds(&self, p: f64, unit: Unit) -> Bounds {
        let mut bounds = Bounds::NONE;
        if self.only_corrects && unit == Unit::Bits {
            let most = self.after_one_iteration(p).unwrap_or(received_ber(&self.coded, p));
            bounds.high = most * (1.0 + ROUNDING);
            if self.is_exact() {
                return Bounds { low: most * (1.0 - ROUNDING), exact: Some(most), ..bounds };
            }
        }
        let Some(proved) = self.floor.as_ref().map(|floor| floor.bounds(p)) else { return bounds };
        let high = unit.choose(proved.ber_high, proved.fer_high).filter(|_| self.is_unlimited);
        bounds.high = bounds.high.min(high.map_or(1.0, LogReal::value));
        bounds.low = unit.choose(proved.ber_low, proved.fer_low).map_or(0.0, LogReal::value).min(bounds.high);
        bounds
    }
}

#[cfg(test)]
mod tests {
    use statrs::distribution::{Binomial, DiscreteCDF};

    use super::*;

    #[test]
    fn the_binomial_tail_agrees_with_the_beta_function_and_with_its_leading_term() {
        for (least, trials, chance) in [(1, 126, 1e-3), (3, 1022, 3e-4), (4, 7, 0.45), (2, 65_534, 0.3)] {
            let expected = Binomial::new(chance, trials as u64).unwrap().sf(least as u64 - 1);
            assert!((at_least(least, trials, chance) / expected - 1.0).abs() < 1e-9, "{least} of {trials}");
        }
        assert!((at_least(2, 100, 1e-40) / (4950.0 * 1e-80) - 1.0).abs() < 1e-9);
    }
}
