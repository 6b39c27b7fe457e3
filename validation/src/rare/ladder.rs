//! From whole stall patterns to those with gaps that miscorrections fill, one channel error at a time.
//!
//! A [shift](super::shift) of an error of the stall, or its removal, sometimes leaves a failure with more gaps.
//! Such an *entry* has a known weight relative to its parent. Entries alone would miss the failures that have no
//! parent, so each then walks among its kind until it has one again. By Kac's formula for return times, the
//! states on these walks have exactly the right weights.

use std::collections::BTreeMap;

use super::Stopped;
use super::lab::{Lab, Sample};
use super::population::{Population, round_at_random};
use super::shift::Shift;
use crate::patch::Edge;

/// Where a walk that has found no parent is cut off. Most end at their first step.
const LONGEST_WALK: usize = 1000;
/// How many moves redraw the background, which has little say in what the stall's words do.
const BACKGROUND_SHARE: f64 = 0.1;
/// The visits of one chain, among whole patterns and among those with gaps, and the moves before each.
const WHOLE_VISITS: f64 = 2.0;
const GAPPED_VISITS: f64 = 16.0;
const MOVES: usize = 4;
/// For each shift that a visit sees: the shifts that it tries, and the removals beyond the first.
const SHIFTS: f64 = 0.15;
const REMOVALS: f64 = 0.3;
/// The visits to a level go as the square of its share of the sum so far, down to this share.
const LEAST_SHARE: f64 = 0.3;
/// Counting the parents of an entry costs about as much as this many visits.
const ENTRY_COST: f64 = 12.0;

/// A failure with more gaps than its parent, and the shift that leads back, if it came by one.
#[derive(Clone)]
struct Entry {
    sample: Sample,
    way_back: Option<Shift>,
}

/// The entries that wait, by their number of gaps. Their weights do not yet allow for their other parents.
struct Levels {
    entries: BTreeMap<usize, Population<Entry>>,
    room: usize,
}

/// Adds the failures with gaps to those without. A level that holds most of the sum gets about `visits`.
pub(super) fn descend(
    lab: &mut Lab,
    whole: Population<Sample>,
    visits: f64,
    room: usize,
) -> Result<Population<Sample>, Stopped> {
    let (mut all, mut level, mut length) = (Population::new(room), whole, WHOLE_VISITS);
    let mut levels = Levels { entries: BTreeMap::new(), room: 2 * room };
    loop {
        if level.mass() > 0.0 {
            let share = level.mass() / (all.mass() + level.mass());
            levels.explore(lab, &level, visits * share * share.max(LEAST_SHARE), length)?;
        }
        all.absorb(level, &mut lab.rng);
        let Some((_, entries)) = levels.entries.pop_first() else { return Ok(all) };
        (level, length) = (Population::new(room), GAPPED_VISITS);
        let share = entries.mass() / (all.mass() + entries.mass());
        let count = ((visits * share / ENTRY_COST) as usize + 2).min(levels.room);
        for (weight, entry) in entries.resample(count, &mut lab.rng) {
            enter(lab, entry, weight, &mut level)?;
        }
    }
}

impl Levels {
    /// Looks for the children of a level in chains of about `length` visits. Less than one visit is a chance of one.
    fn explore(
        &mut self,
        lab: &mut Lab,
        level: &Population<Sample>,
        visits: f64,
        length: f64,
    ) -> Result<(), Stopped> {
        let chance = visits.min(1.0);
        if round_at_random(chance, &mut lab.rng) == 0 {
            return Ok(());
        }
        let chains = ((visits / length) as usize).clamp(1, self.room / 2);
        let length = (visits as usize / chains).max(1);
        for (weight, mut sample) in level.resample(chains, &mut lab.rng) {
            let weight = weight / (length as f64 * chance);
            for _ in 0..length {
                (0..MOVES).try_for_each(|_| lab.move_stall(&mut sample, BACKGROUND_SHARE))?;
                let shifts = self.try_shifts(lab, &sample, weight)?;
                self.try_removals(lab, &sample, weight, 1.0 + REMOVALS * shifts)?;
            }
        }
        Ok(())
    }

    /// Tries some shifts out of the stall, and gives the number of them all.
    fn try_shifts(&mut self, lab: &mut Lab, parent: &Sample, weight: f64) -> Result<f64, Stopped> {
        let mut shifts = lab.shifts(parent)?;
        shifts.retain(|shift| parent.stall.spans(&shift.from));
        let all = shifts.len() as f64;
        let tries = (all * SHIFTS).ceil();
        for &shift in lab.rng.choose(&mut shifts, tries as usize) {
            if let Some(sample) = lab.shifted(parent, shift)?
                && is_child(&sample, parent, shift.from)
            {
                let entry = Entry { sample, way_back: Some(shift.reversed()) };
                self.push(lab, weight * lab.odds_of(shift) * all / tries, entry);
            }
        }
        Ok(all)
    }

    /// Tries to do without some errors of the stall. This counts only for children that no shift leads to.
    fn try_removals(
        &mut self,
        lab: &mut Lab,
        parent: &Sample,
        weight: f64,
        tries: f64,
    ) -> Result<(), Stopped> {
        let mut inside: Vec<usize> =
            (0..parent.errors.len()).filter(|&index| parent.stall.spans(&parent.errors[index])).collect();
        let (p, tries) = (lab.noise.channel.symbol_error(), inside.len().min(tries.ceil() as usize));
        let weight = weight * (1.0 - p) / p * inside.len() as f64 / tries as f64;
        for &index in lab.rng.choose(&mut inside, tries) {
            let mut errors = parent.errors.clone();
            let error = errors.swap_remove(index);
            if let Some(sample) = lab.stall(&errors)?.map(|stall| Sample { errors, stall })
                && is_child(&sample, parent, error)
                && count_parents(lab, &sample, None, 1)? == 0
            {
                // The way back fills one of the gaps at random.
                let ways = sample.stall.gaps.len() as f64;
                self.push(lab, weight / ways, Entry { sample, way_back: None });
            }
        }
        Ok(())
    }

    fn push(&mut self, lab: &mut Lab, weight: f64, entry: Entry) {
        let level = self.entries.entry(entry.sample.stall.gaps.len());
        level.or_insert_with(|| Population::new(self.room)).push(weight, entry, &mut lab.rng);
    }
}

/// Adds an entry to its level, and the states of its walk up to the next that has a parent.
fn enter(lab: &mut Lab, entry: Entry, weight: f64, level: &mut Population<Sample>) -> Result<(), Stopped> {
    let Entry { mut sample, way_back } = entry;
    let parents = if way_back.is_some() { count_parents(lab, &sample, way_back, usize::MAX)? } else { 1 };
    for _ in 0..LONGEST_WALK {
        level.push(weight / parents as f64, sample.clone(), &mut lab.rng);
        lab.move_stall(&mut sample, 3.0 * BACKGROUND_SHARE)?;
        if finds_parent(lab, &sample)? {
            break;
        }
    }
    Ok(())
}

/// Whether one failure has more gaps than another, and one of them in place of that one's `error`.
fn is_child(child: &Sample, parent: &Sample, error: Edge) -> bool {
    child.stall.gaps.len() > parent.stall.gaps.len()
        && child.stall.has_gap(error)
        && parent.stall.spans(&error)
}

/// The number of shifts that lead to a parent, up to `most`. One of them may be `known`.
fn count_parents(
    lab: &mut Lab,
    sample: &Sample,
    known: Option<Shift>,
    most: usize,
) -> Result<usize, Stopped> {
    let (mut count, mut shifts) = (0, lab.shifts(sample)?);
    shifts.retain(|shift| sample.stall.has_gap(shift.to));
    let all = shifts.len();
    for &shift in lab.rng.choose(&mut shifts, all) {
        let is_parent = |parent: Sample| is_child(sample, &parent, shift.to);
        count += usize::from(Some(shift) == known || lab.shifted(sample, shift)?.is_some_and(is_parent));
        if count == most {
            break;
        }
    }
    Ok(count)
}

/// Whether a shift gives a parent, or else an error added in a random gap does.
fn finds_parent(lab: &mut Lab, sample: &Sample) -> Result<bool, Stopped> {
    if count_parents(lab, sample, None, 1)? > 0 {
        return Ok(true);
    }
    let gap = sample.stall.gaps[lab.rng.below(sample.stall.gaps.len())];
    let mut errors = sample.errors.clone();
    errors.push(Edge { value: lab.noise.channel.error_value(&mut lab.rng), ..gap });
    Ok(lab.stall(&errors)?.is_some_and(|stall| is_child(sample, &Sample { errors, stall }, gap)))
}
