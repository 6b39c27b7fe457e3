//! The gains of a design's candidates, over what they cost.

use errfloor_codes::Iterations;

use super::candidate::Candidate;
use super::ranking::Design;
use crate::figure::{Against, Figure, Gain, family_title};

impl Design {
    /// The gain by which each candidate is ranked, with one line for each family and `t`.
    pub fn figure(&self, against: Against) -> Figure {
        let options = &self.options;
        let gain = |Candidate { code, post, cost, real, calculated, target, .. }: &Candidate| {
            let real = real.as_ref().filter(|real| real.target.ncg_db.is_some());
            let by_formula = if options.ranks_by_limit() {
                Some(*target)
            } else {
                calculated.as_ref().map(|answer| answer.target)
            };
            // A soft decoder's usual iterations depend on the code.
            let resolved = options.decoding(code, *post).resolve_unfitted(code).ok();
            let window = resolved.as_ref().and_then(|decoding| decoding.window);
            let iterations = match resolved.map_or(options.iterations, |decoding| decoding.iterations) {
                Iterations::Limited(count) => Some(count),
                Iterations::Unlimited => None,
            };
            let gain = Gain {
                code: code.name().to_owned(),
                place: against.place(code, iterations, window, cost.window_bits),
                target: real.map(|real| real.target).or(by_formula),
                is_simulated: real.is_some(),
                is_doubtful: real.is_some_and(|real| real.cut_short && !real.converged),
            };
            (family_title(code), gain)
        };
        let unit = if options.target_fer.is_some() { "" } else { "BER " };
        let method = if options.ranks_by_limit() {
            "limit for long codes".to_owned()
        } else {
            options.decoder.to_string()
        };
        let title = format!("Rate {:.3}, {unit}{}, {method}", options.rate, options.target_words());
        Figure::of_gains(title, against, self.candidates.iter().map(gain))
    }
}
