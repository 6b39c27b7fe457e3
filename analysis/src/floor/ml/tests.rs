use errfloor_codes::Code;

use super::*;
use crate::floor::{Floor, FloorOptions, Model};
use crate::gain::p_at_ebn0;

fn term(name: &str) -> UnionTerm {
    UnionTerm::new(&name.parse().unwrap()).unwrap()
}

/// The places of the codewords of this weight in the extended Hamming code, whose checks are the bits of a place.
fn hamming_words(n: usize) -> Vec<u64> {
    let triples = (0..n).flat_map(|a| (0..a).flat_map(move |b| (0..b).map(move |c| [a, b, c, a ^ b ^ c])));
    triples.filter(|[.., c, d]| d < c).map(|ones| ones.iter().map(|at| 1 << at).sum()).collect()
}

/// Chiaraluce and Garello give n(n − 1)(n − 2)/24 for a component. The rates are from a separate calculation.
#[test]
fn a_product_code_has_the_square_of_its_components_lightest_words() {
    for (name, each, ebn0_db, fer) in [
        ("product:ebch-16-11", 140_u64, 4.0, 7.0e-6),
        ("product:ebch-32-26", 1240, 3.5, 4.7e-6),
        ("product:ebch-256-247", 690_880, 4.5, 1.2e-8),
        ("product:ebch-128-113", 341_376, 3.2, 1.5e-16),
        ("product:ebch-256-239", 5_757_696, 3.9, 3.8e-22),
    ] {
        let code: Code = name.parse().unwrap();
        let floor = Floor::new(&code, &FloorOptions { model: Model::Ml, ..FloorOptions::default() }).unwrap();
        let p = p_at_ebn0(code.rate(), ebn0_db);
        assert_eq!(floor.terms(p)[0].multiplicity, (each * each).into());
        assert_eq!(format!("{:.1}", floor.at(p).fer), format!("{fer:.1e}"), "{name}");
    }
    assert_eq!(hamming_words(32).len(), 1240);
}

#[test]
fn the_general_count_is_exact_on_a_product_code() {
    for name in ["product:ebch-32-26", "product:bch-60-48+ebch-16-11"] {
        let blocks = blocks::lightest(&name.parse().unwrap()).unwrap();
        let exact = term(name);
        assert_eq!(blocks.weight, exact.weight);
        assert!((blocks.count.ln() - exact.count.ln()).abs() < 1e-9, "{name}");
    }
}

#[test]
fn a_half_product_code_has_about_the_words_that_a_listing_finds() {
    let words = hamming_words(32);
    let pairs = words.iter().flat_map(|a| words.iter().filter(move |&b| (a & b).count_ones() == 2));
    let listed = pairs.count() as f64 / 6.0;
    let term = term("half-product:ebch-32-26");
    assert_eq!(term.weight, 12);
    // A codeword through two given places is more likely to avoid the other two of `a` than a random set is.
    assert!((0.9..1.0).contains(&(term.count.value() / listed)), "{} for {listed}", term.count);
}

/// One side lies in one position, and the other in the two beside it.
#[test]
fn a_staircase_code_has_the_blocks_of_the_closed_form_however_it_is_tiled() {
    let [whole, half] = [64, 32].map(|words| crate::count::choose(words, 4).value());
    let density = 10_416.0 / whole;
    let expected = (whole * half - half * half) * density * density;
    for name in ["staircase:ebch-64-57", "zipper(w=32,delay=0):ebch-64-57"] {
        assert!((term(name).count.value() / expected - 1.0).abs() < 1e-9, "{name}");
    }
}

/// In the diagonal zipper code, a word crosses the 8 on each side of it.
#[test]
fn a_zipper_code_has_the_blocks_that_a_listing_finds() {
    let subsets = || (0..1_u32 << 17).filter(|words| words.count_ones() == 4);
    let members = |words: u32| (0..17).filter(move |word| words >> word & 1 == 1);
    let crossing = |words: u32| {
        (-8..25)
            .filter(|&other: &i32| members(words).all(|word| (1..=8).contains(&(word - other).abs())))
            .count()
    };
    let first_sides = subsets().filter(|words| words & 1 == 1).map(crossing).filter(|&count| count >= 4);
    let listed: f64 = first_sides.map(|count| crate::count::choose(count, 4).value()).sum();
    let expected = listed / 2.0 * (140.0_f64 / 1820.0).powi(2);
    assert!((term("zipper(w=1,delay=0):ebch-16-11").count.value() / expected - 1.0).abs() < 1e-9);
}

#[test]
fn the_tail_goes_on_smoothly_below_the_range_of_a_double() {
    assert!((ln_tail(30.0) - ln_tail(30.0 - 1e-12)).abs() < 1e-7);
    let deep = term("product:ebch-256-239").at(1e-20);
    assert!(deep.converged && (-680.0..-650.0).contains(&deep.fer.log10()), "{}", deep.fer);
}
