//! The weights and the chances of short codes, beside their enumeration.

use std::collections::BTreeMap;

use errfloor_codes::{Component, Symbol};

use super::outcomes::Word;
use super::weights::Weights;
use crate::count::choose;

/// Every codeword, as the multiples of the generator polynomial with their extension.
fn codewords(component: &Component) -> Vec<Vec<Symbol>> {
    let q = 1_usize << component.symbol_bits();
    let length = component.cyclic_length();
    let encode = |message: usize| {
        let mut word = vec![0; component.n()];
        for degree in 0..component.k() {
            let symbol = (message / q.pow(degree as u32) % q) as Symbol;
            for (power, &coefficient) in component.generator().iter().enumerate() {
                word[length - 1 - degree - power] ^= component.field().mul(symbol, coefficient);
            }
        }
        for at in 0..length * usize::from(component.extension() > 0) {
            word[length + (length - 1 - at) % component.extension()] ^= word[at];
        }
        word
    };
    (0..q.pow(component.k() as u32)).map(encode).collect()
}

fn weight(word: &[Symbol]) -> usize {
    word.iter().filter(|&&symbol| symbol != 0).count()
}

#[test]
fn the_weights_are_those_of_the_listed_code() {
    let names = [
        "bch-15-11",
        "ebch-16-11",
        "bch-15-6-sub1",
        "e2bch-17-11",
        "bch-26-16",
        "ebch-24-13",
        "bch-31-16",
        "ebch-32-11",
        "e2bch-30-13",
    ];
    for name in names.into_iter().chain(["rs-7-3-q8", "rs-6-3-q16", "ers-8-4-q8"]) {
        let component: Component = name.parse().unwrap();
        let mut listed = vec![0.0; component.n() + 1];
        codewords(&component).iter().for_each(|word| listed[weight(word)] += 1.0);
        let weights = Weights::new(&component, component.n());
        let counts: Vec<_> = weights.counts.iter().map(|count| count.value().round()).collect();
        assert_eq!((counts, weights.are_exact), (listed, true), "{name}");
    }
}

/// MacWilliams and Sloane give the lightest codewords of these in closed form.
#[test]
fn long_codes_have_the_known_lightest_codewords() {
    for (name, lightest) in [
        ("bch-1023-1003", 1023.0 * 1020.0 * 1020.0 / 120.0),
        ("bch-255-231", 255.0 * (255.0_f64.powi(3) + 5.0 * 255.0 * 255.0 + 51.0 * 255.0 - 225.0) / 5040.0),
        ("ebch-128-113", 341_376.0),
    ] {
        let component: Component = name.parse().unwrap();
        let weights = Weights::new(&component, component.d());
        assert!(weights.are_exact, "{name}");
        assert_eq!(weights.counts[component.d()].value().round(), lightest, "{name}");
    }
}

#[test]
fn a_code_out_of_reach_is_marked_and_gets_a_random_code_of_its_parity() {
    let component: Component = "ebch-200-167".parse().unwrap();
    let weights = Weights::new(&component, 11);
    assert!(!weights.are_exact);
    let [below, lightest, odd] = [8, 10, 11].map(|weight| weights.counts[weight].value());
    assert_eq!([below, odd], [0.0; 2]);
    assert!((lightest / (choose(200, 10).value() / 32_f64.exp2()) - 1.0).abs() < 1e-9);
}

/// Adds each pattern within `left` changes of `pattern`, from place `from` on, by its errors and by what decoding does.
fn tally_sphere(
    codeword: &[Symbol],
    pattern: &mut [Symbol],
    from: usize,
    left: usize,
    q: Symbol,
    tally: &mut BTreeMap<[usize; 3], f64>,
) {
    let count = |is_counted: fn(Symbol, Symbol) -> bool| {
        pattern.iter().zip(codeword).filter(|(had, has)| is_counted(**had, **has)).count()
    };
    let key =
        [weight(pattern), count(|had, has| had != 0 && has == 0), count(|had, has| had == 0 && has != 0)];
    *tally.entry(key).or_default() += 1.0;
    for at in (from..pattern.len()).filter(|_| left > 0) {
        for change in 1..q {
            pattern[at] ^= change;
            tally_sphere(codeword, pattern, at + 1, left - 1, q, tally);
            pattern[at] ^= change;
        }
    }
}

#[test]
fn the_chances_of_a_word_are_those_of_every_pattern() {
    for name in ["bch-15-11", "bch-15-7", "ebch-16-7", "bch-20-5", "e2bch-17-7", "rs-7-3-q8", "rs-6-3-q8"] {
        let component: Component = name.parse().unwrap();
        let n = component.n();
        let word = Word::new(&component, n, n);
        let mut tally = BTreeMap::new();
        for codeword in codewords(&component).iter().filter(|codeword| weight(codeword) > 0) {
            tally_sphere(
                codeword,
                &mut codeword.clone(),
                0,
                component.t(),
                1 << component.symbol_bits(),
                &mut tally,
            );
        }
        for errors in 0..=n {
            let patterns = choose(n, errors).value() * word.values.powi(errors as i32);
            let mut miscorrected = 0.0;
            for way in word.miscorrections(errors) {
                let listed = tally.remove(&[errors, way.removed, way.made]).unwrap_or(0.0);
                assert!(
                    (way.chance * patterns - listed).abs() < 1e-6 * listed,
                    "{name}: {errors} errors, {way:?}"
                );
                miscorrected += listed;
            }
            let failing = if errors > component.t() { 1.0 - miscorrected / patterns } else { 0.0 };
            assert!((word.failure(errors) - failing).abs() < 1e-9, "{name}: {errors} errors");
        }
        assert_eq!(tally, BTreeMap::new(), "{name} has further ways to miscorrect");
    }
}
