//! The fast path for Reed-Solomon codes: the zero word is sent, and only words that changed are decoded.
//!
//! The number of errors settles nearly every decoding. Only a word that might miscorrect meets any algebra.

mod closed_form;

use errfloor_codes::{Code, Symbol};

use self::closed_form::ClosedForm;
use super::Flips;
use super::interface::{Store, decode_word};
use crate::decoder::component::codec::{Codec, ReedSolomon};
use crate::decoder::interface::Work;
use crate::frame::Entry;
use crate::frame::ring::{Flip, Ring, Site};
use crate::machine::bit_matrix::BitMatrix;

/// A word's state is its number of errors, and on top this mark of a change.
const CHANGED: u16 = 1 << 15;

pub(crate) struct SymbolStore {
    ring: Ring,
    codecs: Vec<ReedSolomon>,
    closed_forms: Vec<Option<ClosedForm>>,
    states: Vec<u16>,
    /// The length of the longest word, which is the room for each in `values`.
    width: usize,
    values: Vec<Symbol>,
    wrong: BitMatrix,
    genie: bool,
    work: Work,
}

impl SymbolStore {
    pub fn new(code: &Code, ring: Ring, genie: bool) -> Self {
        let components = || code.layout().positions().iter().map(|position| &position.component);
        let width = components().map(|component| component.n()).max().unwrap_or(0);
        Self {
            codecs: components().map(ReedSolomon::new).collect(),
            closed_forms: components().map(ClosedForm::new).collect(),
            states: vec![0; ring.words()],
            values: vec![0; ring.words() * width],
            wrong: BitMatrix::new(ring.words(), width),
            width,
            ring,
            genie,
            work: Work::default(),
        }
    }

    #[inline(always)]
    fn entries(&self, word: usize) -> impl Iterator<Item = Entry> {
        self.wrong.ones(word).map(move |at| (at, self.values[word * self.width + at]))
    }

    /// Appends the flips that remove every error of a word.
    #[inline(always)]
    fn correct(&self, site: Site, index: usize, out: &mut Flips) {
        for (at, value) in self.entries(site.base + index) {
            out.push_if(true, Flip { value, ..Flip::bit(index, at) });
        }
    }

    /// Decodes a word with more than `t` errors, which can only fail or go wrong.
    #[inline(never)]
    fn miscorrect(&mut self, site: Site, index: usize, radius: usize, out: &mut Flips) -> bool {
        let Some(closed_form) = &self.closed_forms[site.position] else {
            return decode_word(self, site, index, &[], radius, out);
        };
        self.work.decodings += 1;
        let Some(corrections) = closed_form.solve(self.entries(site.base + index)) else { return false };
        let flips = corrections.map(|(at, value)| Flip { value, ..Flip::bit(index, at) });
        let flips = &flips[..flips.iter().filter(|flip| flip.value != 0).count()];
        if flips.len() > radius || flips.iter().any(|&flip| self.ring.is_diagonal(site, flip)) {
            return false;
        }
        self.work.miscorrections += u64::from(!flips.is_empty());
        flips.iter().for_each(|&flip| out.push_if(true, flip));
        true
    }
}

impl Store for SymbolStore {
    #[inline(always)]
    fn ring(&self) -> &Ring {
        &self.ring
    }

    fn work(&mut self) -> &mut Work {
        &mut self.work
    }

    fn is_genie(&self) -> bool {
        self.genie
    }

    fn codec(&self, position: usize) -> &dyn Codec {
        &self.codecs[position]
    }

    #[inline]
    fn flip_all(&mut self, site: Site, flips: impl Iterator<Item = Flip>) {
        for flip in flips {
            let own = (site.base + usize::from(flip.index), usize::from(flip.at));
            let before = self.values[own.0 * self.width + own.1];
            let after = before ^ flip.value;
            let change = u16::from(after != 0).wrapping_sub(u16::from(before != 0));
            for (word, at) in [own, self.ring.cross(site, flip)] {
                self.values[word * self.width + at] = after;
                self.wrong.toggle_if(change != 0, word, at);
                self.states[word] = self.states[word].wrapping_add(change) | CHANGED;
            }
        }
    }

    fn word(&self, site: Site, index: usize) -> Vec<Entry> {
        self.entries(site.base + index).collect()
    }

    #[inline(always)]
    fn weight(&self, word: usize) -> usize {
        usize::from(self.states[word] & !CHANGED)
    }

    fn errors(&self, site: Site, out: &mut Vec<Flip>) {
        let states = &self.states[site.base..][..self.ring.places[site.position].words];
        for (index, _) in states.iter().enumerate().filter(|&(_, state)| state & !CHANGED != 0) {
            out.extend(
                self.entries(site.base + index).map(|(at, value)| Flip { value, ..Flip::bit(index, at) }),
            );
        }
    }

    fn fill(&mut self, site: Site, index: usize, erasures: &[usize], out: &mut Flips) -> bool {
        let errors = self.wrong.ones(site.base + index).filter(|at| !erasures.contains(at)).count();
        if 2 * errors + erasures.len() >= self.ring.places[site.position].d {
            return decode_word(self, site, index, erasures, usize::MAX, out);
        }
        self.work.decodings += u64::from(self.weight(site.base + index) > 0);
        self.correct(site, index, out);
        true
    }

    #[inline(always)]
    fn solve(&mut self, site: Site, index: usize, radius: usize, out: &mut Flips) -> bool {
        let place = &self.ring.places[site.position];
        let weight = self.weight(site.base + index);
        let radius = radius.min(place.t);
        // Every other codeword is at least d − weight away.
        if weight + radius >= place.d && !self.genie {
            return self.miscorrect(site, index, radius, out);
        }
        self.work.decodings += u64::from(weight > 0);
        if weight <= radius {
            self.correct(site, index, out);
        }
        weight <= radius
    }

    fn sweep(&mut self, site: Site, radius: usize, scratch: &mut Flips) -> bool {
        let place = &self.ring.places[site.position];
        // A word stays marked if a larger radius might do more.
        let words = place.words;
        let keep = if radius < place.t { !0 } else { !CHANGED };
        let mut changed = false;
        for index in 0..words {
            if self.states[site.base + index] > CHANGED {
                scratch.clear();
                self.solve(site, index, radius, scratch);
                self.flip_all(site, scratch.iter().copied());
                self.states[site.base + index] &= keep;
                changed |= !scratch.is_empty();
            }
        }
        changed
    }
}
