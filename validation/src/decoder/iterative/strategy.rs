//! What sets one iterative decoder apart from another.

use crate::decoder::component::store::{Flips, Store};
use crate::frame::ring::{Block, Site};
use crate::frame::{Llrs, SymbolError};

/// One iteration's settings.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pass {
    /// The most errors that a word corrects, if that is below its `t`.
    pub radius: usize,
}

/// The window, once the frames of a step have come.
pub(crate) struct Arrival<'a, 'b> {
    /// The number of the newest frame.
    pub newest: usize,
    /// The sites that lie wholly in the window, in the order of decoding.
    pub sites: &'a [Site],
    /// The channel errors that the store was not given.
    pub withheld: &'a [SymbolError],
    pub llrs: Option<&'b mut dyn Llrs>,
}

/// How the words of a site are decoded, and what is remembered between visits.
pub(crate) trait Strategy<S: Store>: Send {
    /// Whether it only ever sweeps the store and keeps nothing of its own, so that many sites can be taken at a time.
    fn is_stateless(&self) -> bool {
        false
    }

    /// Whether `open` puts a decision on every symbol into the store before anything reads it there. The store then need not get the channel's errors.
    fn decides_all(&self) -> bool {
        false
    }

    /// Whether `open` always finishes a frame, and asks for no list of the sites.
    fn has_own_schedule(&self) -> bool {
        false
    }

    /// Works on a new frame before the iterations, and tells whether that finishes it.
    fn open(&mut self, _: &mut S, _: Arrival, _: &mut Flips) -> bool {
        false
    }

    /// Decodes the words of a site, and tells whether a further iteration could do anything.
    fn sweep(&mut self, store: &mut S, site: Site, pass: Pass, scratch: &mut Flips) -> bool;

    /// Forgets all about a site: its words are new, or something else has changed them.
    fn forget(&mut self, _store: &S, _site: Site) {}

    /// A chain starts afresh, after frames without errors.
    fn reset(&mut self) {}

    /// Some symbols of a site have left the window, and must not be flipped again.
    fn retire(&mut self, _store: &S, _site: Site) {}

    /// Puts the final decisions on a block, whose rows are at `site`, into the store. A second call undoes that.
    fn decide(&mut self, _store: &mut S, _site: Site, _block: &Block) {}

    /// A hash of what is remembered about a site, to detect cycles.
    fn fingerprint(&self, _store: &S, _site: Site) -> u64 {
        0
    }

    /// The words that a word changed, if it looks decoded but made `t` flips.
    fn crossed_at_full_radius(&self, _store: &S, _site: Site, _index: usize) -> Option<Vec<usize>> {
        None
    }
}
