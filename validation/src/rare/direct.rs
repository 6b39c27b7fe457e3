//! Plain simulation, for the points of a range at which it is the quickest.

use super::Stopped;
use super::lab::{Lab, MAX_BURST};
use super::tally::{Damage, Tally};

/// The fewest frames in a repeat of unit size.
pub(super) const FEWEST_FRAMES: f64 = 100.0;

pub(super) fn run(lab: &mut Lab, p: f64, frames: usize) -> Result<Tally, Stopped> {
    let (setup, mut tally, mut damage) = (lab.setup, Tally::default(), Damage::default());
    lab.noise = lab.noise.at(p);
    lab.probe.decoder.reset();
    // A chain starts from an error-free past, which flatters it until the first bursts have come.
    let warm_up = if setup.delay > 0 { 4 * setup.delay + (frames / 2).min(MAX_BURST) } else { 0 };
    for _ in 0..warm_up {
        lab.stream()?;
    }
    for frame in 0..frames {
        lab.stream()?.iter().for_each(|&error| damage.add(frame, error));
        if damage.last().is_some_and(|last| frame >= last + setup.lead) || frame + 1 == frames {
            tally.add(1.0 / frames as f64, &std::mem::take(&mut damage), &setup.patch);
        }
    }
    Ok(Tally { busy: 0.0, ..tally })
}
