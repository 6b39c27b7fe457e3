//! The plain iterations within post-processing, and the sites that they cover.

use errfloor_codes::SentWith;

use crate::decoder::component::store::{Flips, Store};
use crate::frame::ring::{Ring, Site};

/// The sites that stand for one position of a staircase code: as many as a word reaches across.
pub(super) fn sites_in_a_block(ring: &Ring) -> usize {
    if ring.sent_with == SentWith::Earlier { ring.memory * ring.places.len() } else { 1 }
}

/// Where iterations after post-processing give up: only a cycle of miscorrections lasts this long.
pub(super) const MAX_ITERATIONS: u32 = 64;

pub(super) fn iterate<S: Store>(
    store: &mut S,
    sites: &[Site],
    radius: usize,
    iterations: u32,
    scratch: &mut Flips,
) {
    for _ in 0..if store.is_genie() { iterations } else { iterations.min(MAX_ITERATIONS) } {
        if !sites.iter().fold(false, |changed, &site| store.sweep(site, radius, scratch) | changed) {
            return;
        }
    }
}
