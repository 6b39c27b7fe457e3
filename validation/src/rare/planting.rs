//! The floor: plant stall patterns, let miscorrections take the place of their errors, and cool them.

use super::cooling::{Cooling, Stage, Target};
use super::lab::{Lab, Sample};
use super::strata::Strata;
use super::{Stopped, ladder};

/// For one unit of effort: the visits to a level of the ladder, the chains that are cooled, and the moves
/// of them all at each stage.
const VISITS: f64 = 400.0;
const CHAINS: f64 = 64.0;
const MOVES: f64 = 1500.0;
/// The failures that stand for one level.
const ROOM: f64 = 256.0;
const BACKGROUND_SHARE: f64 = 0.35;

/// Serves targets at or below the `p` of the strata. Gives a rough relative variance of the result.
pub(super) fn run(
    lab: &mut Lab,
    strata: &Strata,
    effort: f64,
    targets: &mut [Target],
) -> Result<f64, Stopped> {
    let noise = lab.noise.at(strata.p);
    let (room, chains) = (noise.room_for(ROOM), noise.room_for(ROOM.min(CHAINS * effort)));
    let mut population = strata.sample(lab, effort, room)?;
    let (whole, mut variance, mut gain) = (population.mass(), 0.03 / effort, 1.0_f64);
    if !lab.setup.is_genie() {
        population = ladder::descend(lab, population, VISITS * effort, room)?;
        gain = (population.mass() / whole).max(1.0);
        // A few fertile entries found whole levels, so the variance grows faster than the number of levels.
        variance += 0.025 * gain.ln().powi(2) / effort;
    }
    let mut cooling = Cooling { population, variance };
    let steps = (MOVES * effort / chains as f64) as usize + 1;
    while cooling.population.mass() > 0.0 && targets.iter().any(|target| target.p <= lab.noise.p) {
        let step = |lab: &mut Lab, sample: &mut Sample| lab.move_stall(sample, BACKGROUND_SHARE);
        cooling.stage(lab, Stage { chains, steps, step }, targets)?;
    }
    for Target { p, tally, .. } in targets {
        (tally.planted_bits, tally.gain) = (tally.bits, gain);
        if lab.setup.noise_can_defeat() {
            tally.unseen = gain * strata.unseen_at(*p, effort, tally.bits / tally.bursts);
        }
    }
    Ok(cooling.variance)
}
