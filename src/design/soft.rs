//! What a design needs for a decoder that reads reliabilities: a bound on its gain, and its settings for each code.

use errfloor_analysis::floor::{Floor, FloorOptions, Model};
use errfloor_analysis::gain;
use errfloor_codes::Code;
use errfloor_validation::{Channel, Decoding, Error as SimulationError};

use super::options::DesignOptions;
use crate::error::Result;
use crate::fit::{LOWEST_P, Profile, first_from};
use crate::run::Budget;

/// The factor by which a search with such a decoder gets more work. Its frames cost tens of times those of a hard one.
pub const WORK_FACTOR: f64 = 5.0;
/// A design whose first steps would take more than this share of the work is left out, unless that has an open end.
const MOST_SHARE: f64 = 0.125;

/// The most that a code can gain, if `hard_gain_db` is that with hard decisions: more by what soft decisions add to the
/// capacity, and no more than its lightest codewords allow.
pub fn most_gain_db(code: &Code, hard_gain_db: f64, options: &DesignOptions) -> f64 {
    let rate = code.rate();
    let capacity_p = gain::capacity_p(rate);
    let by_capacity_db = hard_gain_db + gain::gap_to_soft_capacity_db(rate, capacity_p);
    // Stronger words have no codeword that matters, and theirs can take seconds to count.
    let has_light_words = code.components().iter().all(|component| component.t() == 1);
    let mut formula = FloorOptions::default();
    formula.model = Model::Ml;
    let floor = has_light_words.then(|| Floor::new(code, &formula).ok()).flatten();
    let target = options.target(code);
    let highest_p = floor.and_then(|floor| {
        let meets = |p: f64| target.unit.choose(floor.at(p).ber, floor.at(p).fer).value() <= target.rate;
        first_from(0.49, LOWEST_P, meets)
    });
    highest_p
        .map_or(by_capacity_db, |p| by_capacity_db.min(gain::net_coding_gain_db(rate, p, target.uncoded_ber)))
}

/// The work of so many frames of fitting, unless they and the first points are more than one design may have.
pub fn work_of_fitting(code: &Code, frames: u64, like: &Decoding, budget: &Budget) -> Result<f64> {
    let profile = Profile::new(code, like, Channel::Bpsk);
    let p = gain::capacity_p(code.rate());
    let work = profile.plain_work(p, frames, 0);
    let first_work = work + profile.least_work(p);
    if first_work > MOST_SHARE * budget.work() && !budget.is_open_ended() {
        return Err(SimulationError::TooLarge(format!(
            "fitting its decoder and its first points would take about {first_work:.0} s of one core; --time allows that"
        ))
        .into());
    }
    Ok(work)
}

/// The decoder with what it needs fitted for this code.
pub fn fitted(code: &Code, decoding: &Decoding, options: &DesignOptions) -> Result<Decoding> {
    Ok(decoding.fitted(code, Channel::Bpsk, options.effort.threads, |_| {})?)
}
