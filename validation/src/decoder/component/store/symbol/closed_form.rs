//! Peterson's closed forms for Reed-Solomon words with `t` of 1 or 2.

use errfloor_codes::{Component, Symbol};

use crate::decoder::component::codec::ReedSolomon;
use crate::frame::Entry;

/// The syndromes of a code with `t = 2` and a parity symbol.
const MAX_SYNDROMES: usize = 5;

/// Up to two corrections. An unused one has the value 0.
type Corrections = [Entry; 2];

pub(super) struct ClosedForm {
    codec: ReedSolomon,
    syndromes: usize,
    /// For each `c`, a solution of `z² + z = c`, if there is one.
    quadratic_roots: Vec<Option<Symbol>>,
}

impl ClosedForm {
    /// The solver of a component that is weak enough to have one.
    pub fn new(component: &Component) -> Option<Self> {
        let field = component.field();
        let syndromes = component.d() - 1;
        (syndromes <= MAX_SYNDROMES).then(|| {
            let mut quadratic_roots = vec![None; field.order() + 1];
            for z in 0..=field.order() as Symbol {
                quadratic_roots[usize::from(field.mul(z, z) ^ z)] = Some(z);
            }
            Self { codec: ReedSolomon::new(component), syndromes, quadratic_roots }
        })
    }

    /// What to add to a word to reach a codeword within distance `t`.
    #[inline]
    pub fn solve(&self, word: impl Iterator<Item = Entry>) -> Option<Corrections> {
        let field = self.codec.field();
        let mut all = [0; MAX_SYNDROMES];
        word.for_each(|entry| self.codec.accumulate(entry, &mut all[..self.syndromes]));
        let determinant = field.mul(all[1], all[1]) ^ field.mul(all[0], all[2]);
        if self.syndromes >= 4 && determinant != 0 {
            self.two_errors(all, determinant)
        } else {
            self.one_error(&all[..self.syndromes])
        }
    }

    #[inline]
    fn one_error(&self, syndromes: &[Symbol]) -> Option<Corrections> {
        let field = self.codec.field();
        if syndromes[0] == 0 {
            return syndromes.iter().all(|&syndrome| syndrome == 0).then_some([(0, 0); 2]);
        }
        let x = field.div(syndromes[1], syndromes[0]);
        let error = self.codec.entry(x, syndromes[0])?;
        syndromes[1..].windows(2).all(|pair| pair[1] == field.mul(x, pair[0])).then_some([error, (0, 0)])
    }

    #[inline]
    fn two_errors(
        &self,
        [s0, s1, s2, s3, s4]: [Symbol; MAX_SYNDROMES],
        determinant: Symbol,
    ) -> Option<Corrections> {
        let field = self.codec.field();
        // The sum and the product of the two locators.
        let sum = field.div(field.mul(s0, s3) ^ field.mul(s1, s2), determinant);
        let product = field.div(field.mul(s1, s3) ^ field.mul(s2, s2), determinant);
        if sum == 0 || (self.syndromes == MAX_SYNDROMES && s4 != field.mul(sum, s3) ^ field.mul(product, s2))
        {
            return None;
        }
        let x = field.mul(sum, self.quadratic_roots[usize::from(field.div(product, field.mul(sum, sum)))]?);
        let y = field.div(s1 ^ field.mul(x ^ sum, s0), sum);
        Some([self.codec.entry(x, y)?, self.codec.entry(x ^ sum, y ^ s0)?])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::decoder::component::codec::Codec;
    use crate::machine::random::Rng;

    #[test]
    fn the_closed_forms_agree_with_berlekamp_massey() {
        let mut rng = Rng::new(&[23]);
        for name in [
            "ers-4-2-q4",
            "rs-7-5-q8",
            "rs-6-3-q8",
            "ers-8-5-q8",
            "rs-7-3-q8",
            "ers-7-3-q8",
            "ers-8-3-q8",
            "rs-12-7-q16",
        ] {
            let component: Component = name.parse().unwrap();
            let solver = ClosedForm::new(&component).unwrap();
            let mut places: Vec<usize> = (0..component.n()).collect();
            for trial in 0..20_000 {
                let wrong = rng.choose(&mut places, trial % (component.n() + 1));
                let word: Vec<Entry> = wrong
                    .iter()
                    .map(|&at| (at, 1 + rng.below(component.field().order()) as Symbol))
                    .collect();
                let sorted = |mut entries: Vec<Entry>| {
                    entries.retain(|&(_, value)| value != 0);
                    entries.sort_unstable();
                    entries
                };
                let found = solver.solve(word.iter().copied()).map(|entries| sorted(entries.to_vec()));
                assert_eq!(found, solver.codec.decode(&word, &[]).map(sorted), "{name} {word:?}");
            }
        }
    }
}
