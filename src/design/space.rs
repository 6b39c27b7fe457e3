//! The designs that reach a rate within a size.
//!
//! A design is a family, a field, a `t` and an extension. Its shortest component that reaches the rate has the most
//! gain, and the threshold of that bounds the gain from above.

use errfloor_analysis::gain;
use errfloor_codes::{BchSpec, Code, Family};
use rayon::prelude::*;

use super::options::DesignOptions;
use crate::error::Result;

/// To lower its floor, a code may be lengthened until it uses only this share of the overhead allowed.
const LEAST_OVERHEAD: f64 = 0.95;
/// The tiles in a row of a zipper code. One is the staircase code, and more take longer to evolve for little gain.
const ZIPPER_TILES: usize = 4;

/// The lengths of one component that fit, shortest first.
#[derive(Debug)]
pub struct Lengths {
    family: Family,
    spec: BchSpec,
    pub lengths: Vec<usize>,
    pub shortest: Code,
    /// No length gains more than this by formula.
    pub most_gain_db: f64,
}

/// The designs, by falling [`Lengths::most_gain_db`].
pub fn designs(options: &DesignOptions) -> Result<Vec<Lengths>> {
    let specs = (3..=16).flat_map(|nu| {
        (1..=options.max_t).flat_map(move |t| {
            (0..=2).map(move |extension| BchSpec { nu, t, extension, ..BchSpec::default() })
        })
    });
    let is_wanted = |family: &Family| options.families.is_empty() || options.families.contains(family);
    let families: Vec<_> = Family::NAMED.into_iter().chain([Family::Zipper]).filter(is_wanted).collect();
    let kinds: Vec<_> = specs.flat_map(|spec| families.iter().map(move |&family| (family, spec))).collect();
    let designs = kinds.par_iter().filter_map(|&(family, spec)| Lengths::new(family, spec, options));
    let mut designs = designs.map(|design| design.with_bound(options)).collect::<Result<Vec<_>>>()?;
    designs.sort_by(|first, second| second.most_gain_db.total_cmp(&first.most_gain_db));
    Ok(designs)
}

/// The bits that `max_bits` limits. A zipper code's frame is one row of tiles, so it counts as the staircase block
/// that its memory makes.
fn size_bits(code: &Code) -> u64 {
    code.frame_bits() * if code.family() == Family::Zipper { code.layout().memory() as u64 } else { 1 }
}

impl Lengths {
    fn new(family: Family, spec: BchSpec, options: &DesignOptions) -> Option<Self> {
        let longest = (1 << spec.nu) - 1 + spec.extension;
        // The checks of a word take about twice their share of its length from the rate.
        let about = 2.0 * (spec.nu as usize * spec.t + spec.extension) as f64 / (1.0 - options.rate);
        if about > 2.0 * longest as f64
            || (about < longest as f64 / 2.0 && options.min_data_bits.is_none())
            || about.powi(2) > 32.0 * options.max_bits as f64
        {
            return None;
        }
        let step = family.length_multiple() * if family == Family::Zipper { ZIPPER_TILES } else { 1 };
        // A component of half the length or less fits a smaller field, where it needs fewer checks.
        let mut lengths: Vec<usize> = (longest / 2 + 2..=longest).filter(|n| n % step == 0).collect();
        let code = |n: usize| build(family, spec, n);
        // A window that does not fit the code is refused later, with its reason.
        let has_long_window = |code: &Code| {
            options
                .max_window_bits
                .is_some_and(|most| options.cost(code).is_ok_and(|cost| cost.window_bits > most))
        };
        let fits = |code: &Code| size_bits(code) <= options.max_bits && !has_long_window(code);
        let too_short =
            lengths.partition_point(|&n| code(n).is_none_or(|code| code.rate() < options.rate - 1e-12));
        lengths.drain(..too_short);
        let too_small =
            lengths.partition_point(|&n| code(n).is_some_and(|code| !options.holds_the_data(&code)));
        lengths.drain(..too_small);
        let shortest = code(*lengths.first()?).filter(fits)?;
        let highest_rate = 1.0 / (1.0 + LEAST_OVERHEAD * (1.0 / options.rate - 1.0));
        let allowed = lengths
            .partition_point(|&n| code(n).is_some_and(|code| fits(&code) && code.rate() <= highest_rate));
        // Where even the shortest has far too high a rate, a smaller field has the better code.
        if allowed == 0 && too_short + too_small == 0 {
            return None;
        }
        lengths.truncate(allowed.max(1));
        Some(Self { family, spec, lengths, shortest, most_gain_db: f64::INFINITY })
    }

    fn with_bound(mut self, options: &DesignOptions) -> Result<Self> {
        options.monitor.proceed()?;
        let threshold = options.highest_threshold(&self.shortest)?.min(0.49);
        // Just above the threshold the rate is a good part of `p`, less so for `t = 1`. A high target allows that.
        if options.evolution_ber(&self.shortest) < if self.spec.t > 1 { 1e-2 } else { 1e-6 } * threshold {
            self.most_gain_db = gain::net_coding_gain_db(
                self.shortest.rate(),
                threshold,
                options.target(&self.shortest).uncoded_ber,
            );
        }
        Ok(self)
    }

    /// The code with the longest component.
    pub fn longest(&self) -> Option<Code> {
        self.code(*self.lengths.last()?)
    }

    /// The code whose component has length `n`.
    pub fn code(&self, n: usize) -> Option<Code> {
        build(self.family, self.spec, n)
    }
}

/// A generator that corrects more than `t` belongs to that higher `t`.
fn build(family: Family, spec: BchSpec, n: usize) -> Option<Code> {
    let shorten = (1 << spec.nu) - 1 + spec.extension - n;
    let component = BchSpec { shorten, ..spec }.build().ok().filter(|component| component.t() == spec.t)?;
    match family {
        Family::Zipper => Code::zipper(component, n / 2 / ZIPPER_TILES, 0).ok(),
        _ => Code::new(family, component).ok(),
    }
}

#[cfg(test)]
mod tests {
    use errfloor_analysis::floor::Post;
    use errfloor_validation::Decoder;

    use super::*;
    use crate::design::by_calculation;

    #[test]
    fn the_bound_of_a_design_holds_for_a_genie() {
        let options = DesignOptions {
            rate: 0.97,
            target_ber: 1e-6,
            max_bits: 10_000_000,
            max_t: 2,
            families: vec![Family::Product],
            iterations: errfloor_codes::Iterations::Limited(50),
            decoder: Decoder::Genie,
            ..DesignOptions::default()
        };
        let designs = designs(&options).unwrap();
        assert!(designs.iter().any(|design| design.most_gain_db.is_finite()));
        for design in designs {
            let gain_db =
                by_calculation::of_code(&design.shortest, Post::None, &options).unwrap().target.ncg_db;
            assert!(gain_db.unwrap() < design.most_gain_db, "{gain_db:?}, {}", design.most_gain_db);
        }
    }
}
