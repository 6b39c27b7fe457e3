//! The words that post-processing takes to be wrong, and where they cross.

use errfloor_codes::SentWith;

use crate::decoder::component::store::{Flips, Store};
use crate::frame::ring::{Flip, Ring, Site};

/// For each site under treatment, the indices of some of its words.
#[derive(Clone)]
pub(super) struct Flagged {
    pub sites: Vec<(Site, Vec<usize>)>,
}

impl Flagged {
    /// The words that fail their checks.
    pub fn find<S: Store>(store: &S, sites: &[Site]) -> Self {
        let failing = |site: Site| {
            (0..store.ring().places[site.position].words).filter(move |&index| store.is_flagged(site, index))
        };
        Self { sites: sites.iter().map(|&site| (site, failing(site).collect())).collect() }
    }

    /// Runs an iteration, and flags the words that fail in it. With `flag_changes`, those that change are flagged too.
    pub fn by_iteration<S: Store>(
        store: &mut S,
        sites: &[Site],
        flag_changes: bool,
        scratch: &mut Flips,
    ) -> Self {
        let decode_site = |&site: &Site| {
            let words = 0..store.ring().places[site.position].words;
            let flagged = words.filter(|&index| {
                scratch.clear();
                let solved = store.solve(site, index, usize::MAX, scratch);
                store.flip_all(site, scratch.iter().copied());
                !solved || (flag_changes && !scratch.is_empty())
            });
            (site, flagged.collect())
        };
        Self { sites: sites.iter().map(decode_site).collect() }
    }

    pub fn is_empty(&self) -> bool {
        self.sites.iter().all(|(_, words)| words.is_empty())
    }

    pub fn contains(&self, word: usize) -> bool {
        self.sites.iter().any(|(site, words)| words.contains(&word.wrapping_sub(site.base)))
    }

    /// The symbols that a word shares with flagged words.
    pub fn crossings(&self, ring: &Ring, site: Site, index: usize) -> Vec<usize> {
        let mut shared = Vec::new();
        for (other, words) in self.sites.iter().filter(|(_, words)| !words.is_empty()) {
            if let Some(stretch) = ring.stretch(site, *other) {
                shared.extend(words.iter().map(|&word| stretch.neighbour.bit(index, word)));
            }
        }
        shared.retain(|&at| !ring.is_diagonal(site, Flip::bit(index, at)));
        shared
    }

    /// The side of the `rank`-th site: 0 for rows and 1 for columns. A symmetric code has only one.
    pub fn side(&self, ring: &Ring, rank: usize, is_chain: bool) -> usize {
        let site = self.sites[rank].0;
        match (is_symmetric(ring), ring.sent_with, is_chain) {
            (true, ..) => 0,
            (false, SentWith::Earlier, _) => ring.side(site).map_or(0, |side| side as usize),
            (false, SentWith::Later, true) => {
                ring.side_after(self.sites[0].0.position + rank).map_or(rank % 2, |side| side as usize)
            }
            (false, SentWith::Later, false) => ring.places[site.position].side as usize,
        }
    }

    /// The sites that make the oldest position of a chain: one, or several if its words are written as groups.
    pub fn oldest_rows(&self, ring: &Ring) -> usize {
        if is_symmetric(ring) || ring.sent_with == SentWith::Earlier {
            return 1;
        }
        (0..self.sites.len())
            .take_while(|&rank| self.side(ring, rank, true) == self.side(ring, 0, true))
            .count()
    }

    /// The flagged words that a row crosses at most, and a column.
    pub fn widths(&self, ring: &Ring, is_chain: bool) -> [usize; 2] {
        let mut counts = [0; 2];
        for (rank, (_, words)) in self.sites.iter().enumerate() {
            counts[self.side(ring, rank, is_chain)] += words.len();
        }
        if is_symmetric(ring) { [counts[0].saturating_sub(1); 2] } else { [counts[1], counts[0]] }
    }

    /// Whether the rows, or the columns, each cross fewer than `d` flagged words. Without miscorrections,
    /// erasing or flipping the intersection is then sure to work.
    pub fn is_narrow(&self, ring: &Ring, is_chain: bool) -> bool {
        let widths = self.widths(ring, is_chain);
        (0..if is_symmetric(ring) { 1 } else { 2 }).any(|side| {
            let ranks = (0..self.sites.len()).filter(|&rank| self.side(ring, rank, is_chain) == side);
            ranks.map(|rank| ring.places[self.sites[rank].0.position].d).all(|d| widths[side] < d)
        })
    }
}

/// Whether every word counts as both a row and a column. A chain that is sent link by link and has no triangle is
/// taken to alternate between the two, if its words do not split into them.
fn is_symmetric(ring: &Ring) -> bool {
    ring.is_symmetric() || (ring.sent_with == SentWith::Earlier && ring.side(ring.site(0, 0)).is_none())
}
