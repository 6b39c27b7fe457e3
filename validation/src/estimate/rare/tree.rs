//! The words that a leftover probably rests on.
//!
//! What too few iterations leave hangs on a small tree of failing words. A refresh that spares those can redraw most other
//! cells at once. The tree depends only on its root and on the cells that it spares, so the way back spares the same.

use crate::frame::patch::{Edge, Patch};

/// The words around an error that was left, by their distance from it.
#[derive(Default)]
pub(super) struct Tree {
    /// For each word of the patch, 0 if it is not in the tree, and 1 for the two of the root.
    levels: Vec<u8>,
    /// The channel errors of each word.
    errors: Vec<u32>,
}

impl Tree {
    /// Starts from the words of `root`, and `depth` times adds all that share a channel error with the last. Beyond the
    /// root it goes on only from words with more than `t` of them.
    pub fn grow(&mut self, patch: &Patch, root: Edge, errors: &[Edge], depth: u8) {
        self.levels.clear();
        self.levels.resize(patch.word_count(), 0);
        self.errors.clear();
        self.errors.resize(patch.word_count(), 0);
        for word in errors.iter().flat_map(|error| error.words) {
            self.errors[word as usize] += 1;
        }
        for word in root.words {
            self.levels[word as usize] = 1;
        }
        for level in 1..=depth {
            for error in errors {
                let levels = error.words.map(|word| self.levels[word as usize]);
                let [inner, outer] = match levels {
                    [first, 0] if first == level => error.words,
                    [0, second] if second == level => [error.words[1], error.words[0]],
                    _ => continue,
                };
                if level == 1 || self.errors[inner as usize] as usize > patch.t(patch.site_of(inner)) {
                    self.levels[outer as usize] = level + 1;
                }
            }
        }
    }

    /// Whether a cell lies in one of its words.
    pub fn holds(&self, cell: &Edge) -> bool {
        self.levels[cell.words[0] as usize] | self.levels[cell.words[1] as usize] > 0
    }
}

#[cfg(test)]
mod tests {
    use errfloor_codes::Code;

    use super::*;
    use crate::frame::SymbolError;
    use crate::machine::random::Rng;

    #[test]
    fn no_change_outside_a_tree_changes_it() {
        let rng = &mut Rng::new(&[1]);
        for name in ["product:bch-31-21", "staircase:bch-30-20", "half-product:bch-31-21"] {
            let code: Code = name.parse().unwrap();
            let patch = &Patch::new(code.layout(), if code.layout().is_chain() { 4 } else { 1 });
            let mut cells = Vec::new();
            let all: Vec<_> = (0..patch.cells()).map(|cell| SymbolError { cell, value: 1 }).collect();
            (0..patch.frames).for_each(|frame| patch.extend(frame, &all, &mut cells));
            let mut sizes = [0; 3];
            for depth in (1..=3).flat_map(|depth| [depth; 50]) {
                let root = cells[rng.below(cells.len())];
                let mut draw =
                    || -> Vec<Edge> { cells.iter().copied().filter(|_| rng.uniform() < 0.06).collect() };
                let (mut errors, others) = (draw(), draw());
                let (mut tree, mut again) = (Tree::default(), Tree::default());
                tree.grow(patch, root, &errors, depth);
                errors.retain(|error| tree.holds(error));
                errors.extend(others.into_iter().filter(|error| !tree.holds(error)));
                again.grow(patch, root, &errors, depth);
                assert_eq!(tree.levels, again.levels, "{name}");
                sizes[usize::from(depth) - 1] += tree.levels.iter().filter(|&&level| level > 0).count();
            }
            assert!(100 < sizes[0] && sizes[0] < sizes[1] && sizes[1] < sizes[2], "{name}: {sizes:?}");
        }
    }
}
