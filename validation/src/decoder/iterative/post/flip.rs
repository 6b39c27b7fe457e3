//! Bit flipping: Condo et al., "Stall Pattern Avoidance in Polynomial Product Codes", and for chains
//! Holzbaur et al., "Improved Decoding and Error Floor Analysis of Staircase Codes".
//!
//! Holzbaur et al. give the parts of their procedure but not their order. Here it runs up to twice:
//!
//! 1. Iterate with `t − 1`.
//! 2. Leave out the first position with more than `2d` flagged words, and all newer ones.
//! 3. If the rows or the columns cross fewer than `d` flagged words, flip the whole intersection. Otherwise flip one
//!    column of it.
//! 4. Iterate with `t − 1`, and then with `t`.

use super::flagged::Flagged;
use super::iteration::{iterate, sites_in_a_block};
use crate::decoder::component::store::{Flips, Store};
use crate::frame::ring::{Flip, Site};

/// How often a chain tries. A second try meets what the first left, or takes another column.
const ROUNDS: usize = 2;

/// Flips every bit that two flagged words share.
pub(super) fn intersection<S: Store>(store: &mut S, flagged: &Flagged) {
    for (site, words) in &flagged.sites {
        for &index in words {
            let mut shared = flagged.crossings(store.ring(), *site, index);
            shared.retain(|&at| site.base + index < store.ring().crossing_word(*site, index, at));
            store.flip_all(*site, shared.into_iter().map(|at| Flip::bit(index, at)));
        }
    }
}

/// Holzbaur's procedure on the oldest sites of a chain.
///
/// Passes that correct one error fewer undo miscorrections without making them again, since a miscorrection
/// nearly always takes `t` flips. They run before the flagging, and again before the full iterations.
pub(super) fn in_chain<S: Store>(store: &mut S, sites: &[Site], iterations: u32, scratch: &mut Flips) {
    let reduced = store.ring().places.iter().map(|place| place.t - 1).min().unwrap_or(0);
    for round in 0..ROUNDS {
        iterate(store, sites, reduced, iterations, scratch);
        let mut flagged = Flagged::find(store, sites);
        // A block with very many flagged words is still being decoded, and flipping there would only add errors.
        let is_settled = |rank: &usize| {
            let ahead = flagged.sites[*rank..].iter().take(sites_in_a_block(store.ring()));
            let d = store.ring().places[flagged.sites[*rank].0.position].d;
            ahead.map(|(_, words)| words.len()).sum::<usize>() <= 2 * d
        };
        flagged.sites.truncate((0..flagged.sites.len()).take_while(is_settled).count());
        if flagged.is_empty() {
            return;
        }
        if flagged.is_narrow(store.ring(), true) {
            intersection(store, &flagged);
        } else {
            single_column(store, &flagged, round);
        }
        iterate(store, sites, reduced, iterations, scratch);
        iterate(store, sites, usize::MAX, iterations, scratch);
    }
}

/// Flips one column alone, since the complement of a wide pattern may stall as well.
fn single_column<S: Store>(store: &mut S, flagged: &Flagged, round: usize) {
    let (oldest, later) = flagged.sites.split_at(flagged.oldest_rows(store.ring()));
    let columns = later.iter().chain(oldest);
    if let Some((site, index)) =
        columns.flat_map(|(site, words)| words.iter().map(|&index| (*site, index))).nth(round)
    {
        let shared = flagged.crossings(store.ring(), site, index);
        store.flip_all(site, shared.into_iter().map(|at| Flip::bit(index, at)));
    }
}
