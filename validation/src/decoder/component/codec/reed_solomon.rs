//! Reed-Solomon words with errors and erasures, shortened or with a parity symbol.
//!
//! Each place has a locator `X`, and the `d − 1` syndromes are the sums of `Y·X^j` for `j` from 0. Without a
//! parity symbol `Y` is the value times `X`. With one, `Y` is the value and the parity symbol has the
//! locator 0. Bounded-distance decoding of that code is Algorithm 2 of Condo et al., "Stall Pattern
//! Avoidance in Polynomial Product Codes". Erasures are taken out by Forney's modified syndromes.

use errfloor_codes::{Component, Field, Symbol};

use super::interface::{Codec, encode_cyclic};
use super::locator;
use crate::frame::Entry;

#[derive(Clone)]
pub(crate) struct ReedSolomon {
    component: Component,
    cyclic_length: usize,
    has_parity_symbol: bool,
}

impl ReedSolomon {
    pub fn new(component: &Component) -> Self {
        let cyclic_length = component.cyclic_length();
        let has_parity_symbol = component.extension() == 1;
        Self { component: component.clone(), cyclic_length, has_parity_symbol }
    }

    #[inline]
    pub fn field(&self) -> &Field {
        self.component.field()
    }

    fn locator(&self, at: usize) -> Symbol {
        self.cyclic_length.checked_sub(at + 1).map_or(0, |degree| self.field().exp(degree))
    }

    /// Adds one non-zero symbol to the syndromes.
    #[inline]
    pub fn accumulate(&self, (at, value): Entry, syndromes: &mut [Symbol]) {
        let field = self.field();
        let Some(degree) = self.cyclic_length.checked_sub(at + 1) else {
            syndromes[0] ^= value;
            return;
        };
        let mut exponent = field.log(value) + if self.has_parity_symbol { 0 } else { degree };
        for syndrome in syndromes {
            *syndrome ^= field.exp(exponent);
            exponent = exponent.min(exponent.wrapping_sub(field.order())) + degree;
        }
    }

    /// The symbol that adds `Y·X^j` to the syndromes, if the word has a place with that locator.
    #[inline]
    pub fn entry(&self, x: Symbol, y: Symbol) -> Option<Entry> {
        if x == 0 {
            return self.has_parity_symbol.then_some((self.cyclic_length, y));
        }
        let at = self.cyclic_length.checked_sub(self.field().log(x) + 1)?;
        Some((at, if self.has_parity_symbol { y } else { self.field().div(y, x) }))
    }

    fn syndromes(&self, word: &[Entry]) -> Vec<Symbol> {
        let mut syndromes = vec![0; self.component.d() - 1];
        word.iter().for_each(|&entry| self.accumulate(entry, &mut syndromes));
        syndromes
    }

    /// The locators of the errors outside the erasures, if there are few enough.
    fn locate(&self, syndromes: &[Symbol], erased: &[Symbol]) -> Option<Vec<Symbol>> {
        let field = self.field();
        let mut rest = syndromes.to_vec();
        for &x in erased {
            for power in 1..rest.len() {
                rest[power - 1] = rest[power] ^ field.mul(x, rest[power - 1]);
            }
            rest.pop();
        }
        let mut polynomial = locator::error_locator(field, &rest);
        if 2 * (polynomial.len() - 1) > rest.len() {
            return None;
        }
        let at_parity_symbol = polynomial.pop_if(|last| self.has_parity_symbol && *last == 0);
        let degrees = locator::error_degrees(field, &polynomial, self.cyclic_length)?;
        let found: Vec<_> =
            degrees.into_iter().map(|degree| field.exp(degree)).chain(at_parity_symbol).collect();
        found.iter().all(|x| !erased.contains(x)).then_some(found)
    }

    /// The `Y` at each of some distinct locators, which together explain the syndromes.
    ///
    /// The polynomial that vanishes at all the other locators, applied to the syndromes, leaves only this one.
    fn values(&self, syndromes: &[Symbol], locators: &[Symbol]) -> Vec<Symbol> {
        let field = self.field();
        let mut product = vec![0; locators.len() + 1];
        product[0] = 1;
        for (degree, &x) in locators.iter().enumerate() {
            for below in (0..=degree).rev() {
                product[below + 1] ^= field.mul(x, product[below]);
            }
        }
        let value = |&x: &Symbol| {
            let mut quotient = 0;
            let mut applied = 0;
            let mut at_x = 0;
            for (&coefficient, &syndrome) in product.iter().zip(syndromes[..locators.len()].iter().rev()) {
                quotient = field.mul(quotient, x) ^ coefficient;
                applied ^= field.mul(quotient, syndrome);
                at_x = field.mul(at_x, x) ^ quotient;
            }
            field.div(applied, at_x)
        };
        locators.iter().map(value).collect()
    }
}

impl Codec for ReedSolomon {
    fn symbol_bits(&self) -> u32 {
        self.field().nu()
    }

    fn encode(&self, word: &mut [Symbol]) {
        encode_cyclic(&self.component, word);
        let (cyclic, extension) = word.split_at_mut(self.cyclic_length);
        extension.fill(cyclic.iter().fold(0, |sum, symbol| sum ^ symbol));
    }

    fn is_codeword(&self, word: &[Entry]) -> bool {
        self.syndromes(word).iter().all(|&syndrome| syndrome == 0)
    }

    fn decode(&self, word: &[Entry], erasures: &[usize]) -> Option<Vec<Entry>> {
        if erasures.len() >= self.component.d() {
            return None;
        }
        let syndromes = self.syndromes(word);
        let mut locators: Vec<Symbol> = erasures.iter().map(|&at| self.locator(at)).collect();
        locators.extend(self.locate(&syndromes, &locators)?);
        let found = locators.iter().zip(self.values(&syndromes, &locators));
        found.filter(|&(_, y)| y != 0).map(|(&x, y)| self.entry(x, y)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::super::entries;
    use super::*;
    use crate::machine::random::Rng;

    fn codec(name: &str) -> (Component, ReedSolomon) {
        let component: Component = name.parse().unwrap();
        (component.clone(), ReedSolomon::new(&component))
    }

    fn decoded(codec: &ReedSolomon, word: &[Symbol], erasures: &[usize]) -> Option<Vec<Symbol>> {
        let mut word = word.to_vec();
        codec.decode(&entries(&word), erasures)?.iter().for_each(|&(at, value)| word[at] ^= value);
        Some(word)
    }

    fn random_word(component: &Component, rng: &mut Rng) -> Vec<Symbol> {
        (0..component.n()).map(|_| rng.below(1 << component.symbol_bits()) as Symbol).collect()
    }

    #[test]
    fn random_words_decode_as_a_search_over_all_codewords_does() {
        let mut rng = Rng::new(&[20]);
        for name in [
            "rs-3-1-q4",
            "ers-4-1-q4",
            "ers-4-2-q4",
            "rs-7-3-q8",
            "rs-5-2-q8",
            "ers-8-3-q8",
            "ers-6-2-q8",
            "rs-7-1-q8",
        ] {
            let (component, codec) = codec(name);
            let n = component.n();
            let bits = component.symbol_bits() as usize;
            let encode = |data: usize| {
                let mut word: Vec<_> =
                    (0..n).map(|at| ((data >> (bits * at)) % (1 << bits)) as Symbol).collect();
                codec.encode(&mut word);
                word
            };
            let codewords: Vec<_> = (0..1 << (bits * component.k())).map(encode).collect();
            assert_eq!(
                codewords[1..].iter().map(|word| entries(word).len()).min(),
                Some(component.d()),
                "{name}"
            );
            let mut places: Vec<usize> = (0..n).collect();
            for trial in 0..6000 {
                let mut word = random_word(&component, &mut rng);
                word.iter_mut().for_each(|symbol| *symbol *= Symbol::from(rng.below(3) > 0));
                let erased = rng.choose(&mut places, trial % (component.d() + 1));
                let errors = |other: &[Symbol]| {
                    (0..n).filter(|at| other[*at] != word[*at] && !erased.contains(at)).count()
                };
                let nearest = codewords.iter().find(|other| 2 * errors(other) + erased.len() < component.d());
                assert_eq!(decoded(&codec, &word, erased).as_ref(), nearest, "{name} {word:?} {erased:?}");
                assert_eq!(codec.is_codeword(&entries(&word)), codewords.contains(&word));
            }
        }
    }

    /// RS(7,5) has 245 words of weight 3, and each lies next to three double errors.
    #[test]
    fn the_count_of_miscorrections_follows_the_weight_distribution() {
        let (_, codec) = codec("rs-7-5-q8");
        let singles = || (0..7).flat_map(|at| (1..8).map(move |value| (at, value)));
        let doubles = singles()
            .flat_map(|low| singles().filter(move |high| high.0 > low.0).map(move |high| [low, high]));
        assert_eq!(doubles.filter(|word| codec.decode(word, &[]).is_some()).count(), 735);
    }

    #[test]
    fn every_field_corrects_up_to_the_bound() {
        let mut rng = Rng::new(&[21]);
        let shortened = (4..=16).map(|nu| format!("rs-15-11-q{}", 1 << nu));
        let others = ["rs-255-223-q256", "ers-32-27-q32", "ers-3000-2980-q65536", "rs-40-30-q256-poly0x171"];
        for name in shortened.chain(others.map(String::from)) {
            let (component, codec) = codec(&name);
            let mut places: Vec<usize> = (0..component.n()).collect();
            for errors in (0..=component.t()).cycle().take(40) {
                let mut sent = random_word(&component, &mut rng);
                codec.encode(&mut sent);
                let hit = rng.choose(&mut places, component.d() - 1 - errors);
                let mut word = sent.clone();
                let noise = random_word(&component, &mut rng);
                hit.iter().for_each(|&at| word[at] = noise[at]);
                assert_eq!(decoded(&codec, &word, &hit[errors..]), Some(sent), "{name}");
            }
            assert_eq!(codec.decode(&[], &places[..component.d()]), None, "{name}");
        }
    }

    #[test]
    fn the_parity_symbol_is_used_as_in_condos_algorithm_2() {
        let (component, extended) = codec("ers-16-11-q16");
        let (_, inner) = codec("rs-15-11-q16");
        let mut rng = Rng::new(&[22]);
        let mut successes = 0;
        for _ in 0..20_000 {
            let word = random_word(&component, &mut rng);
            let expected = decoded(&inner, &word[..15], &[]).and_then(|mut fixed| {
                let errors = fixed.iter().zip(&word).filter(|(fixed, received)| fixed != received).count();
                fixed.push(fixed.iter().fold(0, |sum, symbol| sum ^ symbol));
                (errors < component.t() || fixed[15] == word[15]).then_some(fixed)
            });
            successes += usize::from(expected.is_some());
            assert_eq!(decoded(&extended, &word, &[]), expected);
        }
        assert!(successes > 300, "{successes} is no test");
    }
}
