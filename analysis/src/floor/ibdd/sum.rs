//! Adds up the leading term over the minimal patterns of a layout.

use std::collections::{BTreeMap, HashMap};

use errfloor_codes::{Code, Component, Side};
use num_bigint::BigUint;
use num_traits::Zero;

use super::schedule::Schedule;
use super::word::{Factor, Group, Sums, Word};
use crate::LogReal;
use crate::codewords::{Lightest, is_quick};
use crate::count::Budget;
use crate::floor::placement::Placement;
use crate::floor::series::{Entry, PatternSet};
use crate::floor::topology::Topology;

/// The binary places that a term keeps until it is rounded to whole patterns.
const PLACES: usize = 32;

/// By the rows and columns that they leave: patterns, errors, frames, and errors that a decoder made, in fixed point.
type Totals = BTreeMap<(usize, usize), [BigUint; 4]>;

pub(super) fn pattern_set((rows, cols): (usize, usize), frames: f64, entry: Entry) -> PatternSet {
    PatternSet {
        rows,
        cols,
        cells: 0,
        frames,
        places: 1_u8.into(),
        entries: [entry].into(),
        component_words: Vec::new(),
    }
}

/// What to do where the lightest codewords take more than a moment to count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::floor) enum Haste {
    Search,
    Estimate,
}

pub(super) struct Sum<'a> {
    code: &'a Code,
    pub topology: Topology,
    schedule: Schedule,
    /// For each position, its component if `t + 1` errors can miscorrect in it.
    pub words: Vec<Option<Word<'a>>>,
    factors: HashMap<Group, Factor>,
}

impl<'a> Sum<'a> {
    pub fn new(code: &'a Code, first: Side, haste: Haste, budget: &mut Budget) -> Option<Self> {
        let layout = code.layout();
        let mut sum = Self {
            code,
            topology: Topology::new(code),
            schedule: Schedule::new(code.layout(), first),
            words: Vec::new(),
            factors: HashMap::new(),
        };
        let mut known: Vec<(&Component, Lightest)> = Vec::new();
        for position in layout.positions() {
            let component = &position.component;
            let is_odd = component.d() == 2 * component.t() + 1;
            if is_odd && code.symbol_bits() == 1 && known.iter().all(|(other, _)| *other != component) {
                let lightest = if haste == Haste::Estimate && !is_quick(component) {
                    Lightest::count_quickly(component, budget)
                } else if layout.is_staircase() && sum.schedule.step == 1 {
                    Lightest::count(component, Some(position.words), budget)
                } else if layout.is_complete() {
                    Lightest::count(component, None, budget)
                } else {
                    Lightest::count_quickly(component, budget)
                };
                known.push((component, lightest?));
            }
            let lightest =
                known.iter().find(|(other, _)| *other == component).map(|(_, lightest)| lightest.clone());
            let has_none = lightest.as_ref().is_some_and(|lightest| lightest.total(component).0.is_zero());
            sum.words.push((is_odd && !has_none).then_some(Word { component, lightest }));
        }
        Some(sum)
    }

    fn factor(&mut self, group: Group) -> Factor {
        let (word, topology) = (&self.words[group.position], &self.topology);
        let is_half_product = self.code.layout().is_half_product();
        let factor = || match word {
            None => Factor { failed: Sums::one(), miscorrected: Sums::default(), denominator: 1_u8.into() },
            Some(word) if topology.crosses_itself(group.position) => {
                let in_turn = |wraps| word.in_turn(&group, topology.place(group.position).words, wraps);
                Factor::estimated(
                    in_turn(false) + if is_half_product { in_turn(true) } else { Sums::default() },
                )
            }
            Some(word @ Word { lightest: Some(lightest), .. }) => word.alike(&group, lightest),
            Some(word) => Factor::estimated(word.apart(&group)),
        };
        self.factors.entry(group).or_insert_with(factor).clone()
    }

    /// The terms by the shape that they leave, and the share of their errors that a decoder made.
    pub fn over(&mut self, placements: &[Placement], weight: usize) -> (Vec<PatternSet>, f64) {
        let mut totals = Totals::new();
        for placement in placements {
            for (member, share) in self.schedule.members(&self.topology, placement, placements.len()) {
                self.add(&member, share, weight, &mut totals);
            }
        }
        let ratio = |part: &BigUint, whole: &BigUint| (LogReal::from(part) / LogReal::from(whole)).value();
        let total = |which: usize| totals.values().map(|sums| &sums[which]).sum::<BigUint>();
        let rounded = |sum: &BigUint| (sum + (1_u64 << (PLACES - 1))) >> PLACES;
        let pattern_sets = (totals.iter().filter(|(_, sums)| !rounded(&sums[0]).is_zero())).map(
            |(&shape, [patterns, errors, frames, _])| {
                pattern_set(
                    shape,
                    ratio(frames, patterns),
                    Entry::new(weight, rounded(patterns), rounded(errors)),
                )
            },
        );
        (pattern_sets.collect(), ratio(&total(3), &total(1)))
    }

    fn add(&mut self, placement: &Placement, share: f64, weight: usize, totals: &mut Totals) {
        // For each side, its cases: the words that it stalls beyond the pattern's, and its sums.
        let mut sides = [0, 1].map(|_| vec![(0, Sums::<BigUint>::one())]);
        let mut denominator = BigUint::from(1_u8);
        for &(site, words) in &placement.sites {
            let group = self.schedule.group(&self.topology, placement, (site, words));
            let factor = self.factor(group);
            let cases = match group.is_whole_side && self.topology.has_sides() {
                true => vec![(0, factor.failed), (self.topology.place(site).need - 1, factor.miscorrected)],
                false => vec![(0, factor.failed + factor.miscorrected)],
            };
            let side = &mut sides[self.topology.side(site)];
            let with = |(more, sums): &(usize, Sums<BigUint>)| {
                cases
                    .iter()
                    .map(|(further, case)| (more + further, sums.clone() * case.clone()))
                    .collect::<Vec<_>>()
            };
            *side = side.iter().flat_map(with).collect();
            denominator *= factor.denominator;
        }
        let ((rows, cols), choices) =
            (placement.shape(&self.topology), placement.choices(self.code, &mut HashMap::new()));
        for ((more_cols, by_rows), (more_rows, by_cols)) in
            sides[0].iter().flat_map(|by_rows| sides[1].iter().map(move |by_cols| (by_rows, by_cols)))
        {
            let both = by_rows.clone() * by_cols.clone();
            // The words that the flips of one side stall get the flips of the other side too. All sums are times `weight`.
            let added = both.added * weight + &by_rows.added * &by_cols.added;
            let sums = [
                &both.patterns * weight,
                &both.patterns * weight * weight + &added,
                (&both.patterns * placement.frames(&self.topology) + both.frames) * weight,
                added + both.replaced * weight,
            ];
            let total = totals.entry((rows + more_rows, cols + more_cols)).or_default();
            for (total, sum) in total.iter_mut().zip(sums) {
                *total += sum * &choices * (share * (PLACES as f64).exp2()) as u64 / (&denominator * weight);
            }
        }
    }
}
