//! The floor: plant stall patterns, let miscorrections take the place of their errors, and cool them.

use super::cooling::{Cooling, Stage, Target};
use super::lab::{Lab, Sample};
use super::strata::Strata;
use super::{Stopped, ladder};

/// For one unit of effort: the visits to a level of the ladder, the chains that are cooled, and the moves
/// of them all at each stage.
const VISITS: f64 = 400.0;
const CHAINS: f64 = 64.0;
const MOVES: f64 = 1000.0;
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
    let (mut population, mut unseen) = strata.sample(lab, effort, room)?;
    let mut variance = 0.03 / effort;
    if lab.setup.is_genie() {
        // Without miscorrections there are no gaps, and no rare noise that a pattern needs in order to fail.
        unseen = 0.0;
    } else {
        let whole = population.mass();
        population = ladder::descend(lab, population, VISITS * effort, room)?;
        // A few fertile entries found whole levels, so the variance grows faster than the number of levels.
        variance += 0.025 * (population.mass() / whole).max(1.0).ln().powi(2) / effort;
    }
    let mut cooling = Cooling { population, variance };
    let steps = (MOVES * effort / chains as f64) as usize + 1;
    while cooling.population.mass() > 0.0 && targets.iter().any(|target| target.p <= lab.noise.p) {
        let step = |lab: &mut Lab, sample: &mut Sample| lab.move_stall(sample, BACKGROUND_SHARE);
        cooling.stage(lab, Stage { chains, steps, step }, targets)?;
    }
    for Target { tally, .. } in targets {
        (tally.planted_bits, tally.unseen) = (tally.bits, unseen);
    }
    Ok(cooling.variance)
}
