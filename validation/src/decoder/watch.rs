//! Records the wrong codewords on which sweeps leave some chosen words.

use super::Strategy;
use crate::codec::Entry;
use crate::frame::Watched;
use crate::ring::Site;
use crate::store::Store;

#[derive(Default)]
pub(super) struct Watcher {
    pub words: Vec<Watched>,
    /// For each word, its wrong symbols before the sweep, where they cross words that come later in it.
    ahead: Vec<Vec<Entry>>,
}

fn is_in(word: &Watched, site: Site, age: usize) -> bool {
    (-word.period, word.position) == (age as isize, site.position)
}

/// Whether a symbol of a word is shared with a later word of the same site.
fn is_ahead<S: Store>(store: &S, word: &Watched, at: usize) -> bool {
    let place = &store.ring().places[word.position];
    place.diagonal.is_some_and(|start| (start + word.index..start + place.words).contains(&at))
}

impl Watcher {
    /// Call this before the sweep of a site that is `age` periods old.
    pub fn before<S: Store>(&mut self, store: &S, site: Site, age: usize) {
        if store.ring().places[site.position].diagonal.is_some() {
            self.ahead.resize(self.words.len(), Vec::new());
            for (word, ahead) in
                self.words.iter().zip(&mut self.ahead).filter(|pair| is_in(pair.0, site, age))
            {
                *ahead = store.word(site, word.index);
                ahead.retain(|&(at, _)| is_ahead(store, word, at));
            }
        }
    }

    /// Call this after a sweep that changed something.
    pub fn after<S: Store>(&mut self, store: &S, strategy: &dyn Strategy<S>, site: Site, age: usize) {
        let crosses_itself = store.ring().places[site.position].diagonal.is_some();
        for (number, word) in self.words.iter_mut().enumerate().filter(|pair| is_in(pair.1, site, age)) {
            let is_known = |symbols: &Vec<Entry>| word.codewords.contains(symbols);
            let is_codeword =
                |symbols: &Vec<Entry>| is_known(symbols) || store.codec(site.position).is_codeword(symbols);
            let mut found = strategy.belief(store, site, word.index).filter(is_codeword);
            if found.is_none() && crosses_itself {
                found = at_its_turn(store, site, word, &self.ahead[number]);
            }
            let found = found.filter(|symbols| !is_known(symbols));
            word.codewords.extend(found);
        }
    }
}

/// The codeword that a word held until later words of its site changed it. With what those held before the
/// sweep, it lacks only some of its own flips, which decoding makes again.
fn at_its_turn<S: Store>(store: &S, site: Site, word: &Watched, ahead: &[Entry]) -> Option<Vec<Entry>> {
    let (place, mut symbols) = (&store.ring().places[site.position], store.word(site, word.index));
    symbols.retain(|&(at, _)| !is_ahead(store, word, at));
    symbols.extend(ahead);
    if symbols.len() + place.t < place.d {
        return None;
    }
    symbols.sort_unstable();
    for (at, flip) in store.codec(site.position).decode(&symbols, &[])? {
        match symbols.binary_search_by_key(&at, |symbol| symbol.0) {
            Ok(found) => symbols[found].1 ^= flip,
            Err(gap) => symbols.insert(gap, (at, flip)),
        }
    }
    symbols.retain(|&(_, value)| value != 0);
    Some(symbols)
}
