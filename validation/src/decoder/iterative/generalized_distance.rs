//! Generalized distance decoding, for `gmd` and `gd`: Sections II-C and III of Blomqvist, "On Hard-Decision Decoding of Product
//! Codes", which improve on Reddy and Robinson's.
//!
//! The side that is decoded first is called the columns here, as in the paper. A column that took `w` flips
//! gets the reliability `d − 2w`, and one that failed gets 0. These are the paper's α times `d`, so that
//! Forney's criterion is a comparison of integers.
//!
//! Only viable trials run, and in `gmd` a row starts from the trial that decoded the last. So `gmd` decodes rows at most
//! `n + ⌊(min(d, d′) + 1)/2⌋ − 1` times, and `gd` decodes whatever it does.

use crate::decoder::component::store::{Flips, Store};
use crate::frame::ring::{Flip, Site};

/// What the decoding of the columns tells the rows.
#[derive(Default)]
pub(in crate::decoder) struct Columns {
    reliabilities: Vec<usize>,
    /// The columns that are not fully reliable, the least reliable first.
    doubtful: Vec<usize>,
    /// How many of those each viable trial erases, fewest first.
    trials: Vec<usize>,
    /// A row's candidate meets Forney's criterion if its cost is below this.
    budget: usize,
    /// The flips made so far, on the columns and on the rows.
    made: [Vec<Flip>; 2],
}

impl Columns {
    fn decode<S: Store>(&mut self, store: &mut S, [columns, rows]: [Site; 2], scratch: &mut Flips) {
        let places = &store.ring().places;
        let count = places[columns.position].words;
        let d = places[columns.position].d;
        let row_d = places[rows.position].d;
        self.made.iter_mut().for_each(Vec::clear);
        self.reliabilities.clear();
        scratch.clear();
        for index in 0..count {
            let before = scratch.len();
            let solved = store.solve(columns, index, usize::MAX, scratch);
            self.reliabilities.push(if solved { d - 2 * (scratch.len() - before) } else { 0 });
        }
        store.flip_all(columns, scratch.iter().copied());
        self.made[0].extend_from_slice(scratch);

        let reliabilities = &self.reliabilities;
        self.budget =
            (d * row_d).saturating_sub(reliabilities.iter().map(|reliability| d - reliability).sum());
        self.doubtful.clear();
        self.doubtful.extend((0..count).filter(|&index| reliabilities[index] < d));
        self.doubtful.sort_unstable_by_key(|&index| reliabilities[index]);
        self.find_trials(row_d);
    }

    /// A trial erases every failed column and whole classes of the others. By the paper's Theorem 3, one
    /// that leaves an even distance is not needed if the next erases just one column more.
    fn find_trials(&mut self, row_d: usize) {
        let reliability = |rank: usize| self.doubtful.get(rank).map(|&index| self.reliabilities[index]);
        let ends_a_class = |erased: usize| match erased {
            0 => reliability(0) != Some(0),
            _ => reliability(erased - 1) != reliability(erased),
        };
        let is_needless = |erased: usize| (row_d - erased).is_multiple_of(2) && ends_a_class(erased + 1);
        self.trials.clear();
        self.trials.extend((0..row_d).filter(|&erased| ends_a_class(erased) && !is_needless(erased)));
    }

    /// Runs one trial on a row. Gives the cost of the candidate, whose flips are left in `flips`.
    fn try_row<S: Store>(
        &self,
        store: &mut S,
        rows: Site,
        index: usize,
        trial: usize,
        flips: &mut Flips,
    ) -> Option<usize> {
        flips.clear();
        let decoded = store.fill(rows, index, &self.doubtful[..self.trials[trial]], flips);
        decoded.then(|| flips.iter().map(|flip| 2 * self.reliabilities[usize::from(flip.at)]).sum())
    }

    /// Generalized minimum distance decoding. A failure leaves the store as it was.
    pub fn gmd<S: Store>(&mut self, store: &mut S, sites: [Site; 2], scratch: &mut Flips) -> bool {
        self.decode(store, sites, scratch);
        let rows = sites[1];
        let mut trial = 0;
        let decoded = self.budget > 0
            && (0..store.ring().places[rows.position].words).all(|index| {
                if !store.is_flagged(rows, index) {
                    return true;
                }
                // Within the guarantee one trial suits every row, so a trial that has failed is never tried again.
                while trial < self.trials.len() {
                    if self.try_row(store, rows, index, trial, scratch).is_some_and(|cost| cost < self.budget)
                    {
                        store.flip_all(rows, scratch.iter().copied());
                        self.made[1].extend_from_slice(scratch);
                        return true;
                    }
                    trial += 1;
                }
                false
            });
        if !decoded {
            sites
                .into_iter()
                .zip(&self.made)
                .for_each(|(site, flips)| store.flip_all(site, flips.iter().copied()));
        }
        decoded
    }

    /// Generalized distance decoding: each row takes its cheapest candidate, or of equals the first.
    pub fn gd<S: Store>(&mut self, store: &mut S, sites: [Site; 2], scratch: &mut Flips) {
        self.decode(store, sites, scratch);
        let rows = sites[1];
        for index in 0..store.ring().places[rows.position].words {
            if !store.is_flagged(rows, index) {
                continue;
            }
            let mut least = usize::MAX;
            let first = self.made[1].len();
            for trial in 0..self.trials.len() {
                if let Some(cost) =
                    self.try_row(store, rows, index, trial, scratch).filter(|&cost| cost < least)
                {
                    least = cost;
                    self.made[1].truncate(first);
                    self.made[1].extend_from_slice(scratch);
                }
                // No other codeword can do better than one that meets Forney's criterion.
                if least < self.budget {
                    break;
                }
            }
        }
        store.flip_all(rows, self.made[1].iter().copied());
    }
}
