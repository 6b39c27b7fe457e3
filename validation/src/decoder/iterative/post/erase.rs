//! Algebraic erasure decoding: Section V of Häger and Pfister, "Approaching Miscorrection-free
//! Performance of Product and Generalized Product Codes".

use super::flagged::Flagged;
use crate::decoder::component::store::{Flips, Store};
use crate::decoder::iterative::strategy::Strategy;
use crate::machine::random::hash;

/// Section V-B: anchors that made `t` flips, all in flagged words, have probably miscorrected. They join
/// the flagged words while the erasures stay decodable.
pub(super) fn add_suspects<S: Store>(
    store: &S,
    strategy: &dyn Strategy<S>,
    flagged: &mut Flagged,
    is_chain: bool,
) {
    if !flagged.is_narrow(store.ring(), is_chain) {
        return;
    }
    let mut suspects = Vec::new();
    for (rank, (site, words)) in flagged.sites.iter().enumerate() {
        for index in (0..store.ring().places[site.position].words).filter(|index| !words.contains(index)) {
            let crossed = strategy.crossed_at_full_radius(store, *site, index);
            if crossed.is_some_and(|crossed| crossed.into_iter().all(|word| flagged.contains(word))) {
                suspects.push((rank, index));
            }
        }
    }
    // The paper picks at random. A hash does the same, and keeps the outcome a function of the errors.
    let salt = hash(flagged.sites.iter().flat_map(|(_, words)| words).map(|&index| index as u64));
    suspects.sort_by_key(|&(rank, index)| hash([salt, rank as u64, index as u64]));
    for (rank, index) in suspects {
        flagged.sites[rank].1.push(index);
        if !flagged.is_narrow(store.ring(), is_chain) {
            flagged.sites[rank].1.pop();
        }
    }
}

/// Erases where the flagged words cross. A word that decodes fills its erasures for the others too.
pub(super) fn decode<S: Store>(store: &mut S, mut flagged: Flagged, scratch: &mut Flips) {
    let mut progress = true;
    while std::mem::take(&mut progress) {
        for rank in 0..flagged.sites.len() {
            let (site, words) = flagged.sites[rank].clone();
            for index in words {
                let erasures = flagged.crossings(store.ring(), site, index);
                scratch.clear();
                if erasures.len() < store.ring().places[site.position].d
                    && store.fill(site, index, &erasures, scratch)
                {
                    store.flip_all(site, scratch.iter().copied());
                    flagged.sites[rank].1.retain(|&other| other != index);
                    progress = true;
                }
            }
        }
    }
}
