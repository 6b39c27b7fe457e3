//! The leading term beside the real decoder, run on every pattern of the least weight.

use errfloor_codes::{Code, Side, SymbolChannel};
use errfloor_validation::{BlackBox, Decoding, SymbolError};

use super::word::{Group, PARTS, Word};
use crate::codewords::Lightest;
use crate::count::{Budget, each_subset};
use crate::floor::{Floor, FloorOptions, LeadingTerm, Model};

/// Failing patterns in one frame, the errors that they leave, and the frames that they spoil.
type Failures = [f64; 3];

fn by_formula(code: &Code, first: Option<Side>) -> (LeadingTerm, Failures) {
    let options =
        FloorOptions { model: Model::Ibdd, first, channel: SymbolChannel::QAry, ..Default::default() };
    let floor = Floor::new(code, &options).unwrap();
    let (term, point) = (floor.leading_term().unwrap().clone(), floor.at(1e-9));
    let coefficient = |rate: crate::LogReal| (rate.ln() - term.weight as f64 * 1e-9_f64.ln()).exp();
    let errors = coefficient(point.ser) * code.layout().frame_symbols() as f64;
    let failures = [term.patterns.to_string().parse().unwrap(), errors, coefficient(point.fer)];
    (term, failures)
}

struct Trial {
    decoder: BlackBox,
    frames: Vec<Vec<SymbolError>>,
    cells: usize,
    failures: Failures,
}

impl Trial {
    fn new(code: &Code, first: Option<Side>, frames: usize) -> Self {
        let mut decoding = Decoding::default();
        decoding.first = first;
        let (decoder, cells) =
            (BlackBox::new(code, &decoding).unwrap(), code.layout().frame_symbols() as usize);
        Self { decoder, frames: vec![Vec::new(); frames], cells, failures: [0.0; 3] }
    }

    /// Cells are numbered on through the frames.
    fn run(&mut self, errors: impl Iterator<Item = (usize, u16)>) {
        self.frames.iter_mut().for_each(Vec::clear);
        for (cell, value) in errors {
            self.frames[cell / self.cells].push(SymbolError { cell: (cell % self.cells) as u32, value });
        }
        let (left, spoilt) = self
            .decoder
            .decode(&self.frames)
            .fold((0, 0), |(all, spoilt), left| (all + left, spoilt + left.min(1)));
        for (total, more) in self.failures.iter_mut().zip([left.min(1), left, spoilt]) {
            *total += more as f64;
        }
    }
}

/// Every pattern of `weight` bits that lies in `span` frames and touches the first, at each phase of the window's step.
fn by_every_pattern(code: &Code, first: Option<Side>, weight: usize, span: usize) -> Failures {
    let (margin, step) = (2 * code.layout().memory(), code.layout().window(None, None).unwrap().step);
    let mut trial = Trial::new(code, first, span + 2 * margin + step - 1);
    for start in (margin..margin + step).map(|frame| frame * trial.cells).collect::<Vec<_>>() {
        each_subset(span * trial.cells, weight, |cells| {
            if cells[0] < trial.cells {
                trial.run(cells.iter().map(|cell| (start + cell, 1)));
            }
            Some(())
        });
    }
    trial.failures.map(|total| total / step as f64)
}

/// Every way for `t + 1` rows of a product code to hold `t + 1` errors each, with any values. Other rows are cleared at
/// once, and fewer leave no column with too many.
fn by_every_choice_of_rows(code: &Code) -> Failures {
    let [rows, cols] = [0, 1].map(|index| &code.layout().positions()[index].component);
    let (values, need) = (usize::pow(2, code.symbol_bits()) - 1, rows.t() + 1);
    let mut choices: Vec<Vec<(usize, u16)>> = Vec::new();
    each_subset(rows.n(), need, |places| {
        let value = |choice: usize, at: usize| (choice / values.pow(at as u32) % values + 1) as u16;
        let errors =
            |choice| places.iter().enumerate().map(|(at, &place)| (place, value(choice, at))).collect();
        choices.extend((0..values.pow(need as u32)).map(errors));
        Some(())
    });
    let mut trial = Trial::new(code, None, 1);
    each_subset(cols.n(), cols.t() + 1, |chosen| {
        for choice in 0..choices.len().pow(chosen.len() as u32) {
            trial.run(chosen.iter().enumerate().flat_map(|(rank, row)| {
                let errors = &choices[choice / choices.len().pow(rank as u32) % choices.len()];
                errors.iter().map(move |&(place, value)| (row * rows.n() + place, value))
            }));
        }
        Some(())
    });
    trial.failures.map(|total| total / (values as f64).powi((need * (cols.t() + 1)) as i32))
}

fn assert_exact(name: &str, (term, formula): (LeadingTerm, Failures), found: Failures) {
    let agrees = |which: usize| (formula[which] / found[which] - 1.0).abs() < 1e-11;
    assert!(
        term.rates_are_exact && formula[0] == found[0] && agrees(1) && agrees(2),
        "{name}: {formula:?} {found:?}"
    );
}

fn assert_exact_on_every_pattern(name: &str, first: Option<Side>, span: usize) {
    let code = name.parse().unwrap();
    let formula = by_formula(&code, first);
    assert_eq!(by_every_pattern(&code, first, formula.0.weight - 1, span), [0.0; 3], "{name}");
    assert_exact(name, formula.clone(), by_every_pattern(&code, first, formula.0.weight, span));
}

/// The formula's failures over the decoder's.
fn ratios(code: &Code, found: impl Fn(usize) -> Failures) -> (LeadingTerm, Failures) {
    let (term, formula) = by_formula(code, None);
    let found = found(term.weight);
    (term, [0, 1, 2].map(|which| formula[which] / found[which]))
}

#[test]
fn block_codes_are_exact_on_every_pattern() {
    for name in
        ["product:bch-6-3", "product:ebch-6-2+bch-5-2", "half-product:bch-12-8", "half-product:ebch-8-4"]
    {
        assert_exact_on_every_pattern(name, None, 1);
    }
    for first in [Side::Row, Side::Column] {
        assert_exact_on_every_pattern("product:bch-7-4+bch-5-2", Some(first), 1);
    }
}

#[test]
fn stronger_and_unequal_products_are_exact() {
    for name in ["product:bch-11-3+bch-4-1", "product:bch-4-1+bch-11-1"] {
        let code = name.parse().unwrap();
        assert_exact(name, by_formula(&code, None), by_every_choice_of_rows(&code));
    }
}

#[test]
fn the_failing_patterns_of_a_staircase_are_exact() {
    let code = "staircase:bch-10-6".parse().unwrap();
    let (term, ratios) = ratios(&code, |weight| by_every_pattern(&code, None, weight, 2));
    assert!(term.patterns_are_exact && !term.rates_are_exact && ratios[0] == 1.0, "{ratios:?}");
}

#[test]
fn a_zipper_code_with_an_even_distance_is_exact() {
    assert_exact_on_every_pattern("zipper(w=2,delay=0):bch-12-7-sub1", None, 3);
}

/// `C(n, t+1) · (free + A·s^(t+1))` patterns, with the published `A` of 186 and 856035.
#[test]
fn a_long_product_has_the_closed_form() {
    for (name, n, need, lightest) in [("bch-31-21", 31, 3, 186_u128), ("bch-255-231", 255, 4, 856_035)] {
        let choose = |n: u128| (0..need).fold(1, |product, i| product * (n - i) / (i + 1));
        let (all, within, d) = (choose(n), choose(2 * need - 1), 2 * need - 1);
        let (free, alike) = (all - within * lightest, lightest * within.pow(need as u32));
        let (term, failures) = by_formula(&format!("product:{name}").parse().unwrap(), None);
        assert_eq!(term.patterns, (all * (free + alike)).into());
        let errors = (free * need + alike * d) * (free * need + within * lightest * d);
        assert!((failures[1] / errors as f64 - 1.0).abs() < 1e-11, "{name}");
    }
}

#[test]
#[ignore = "takes a minute; .ci/run runs it"]
fn slowly_longer_codes_beside_every_pattern() {
    for (name, span) in
        [("half-product:bch-10-2", 1), ("product:bch-5-2+bch-9-1", 1), ("staircase:ebch-12-7", 2)]
    {
        assert_exact_on_every_pattern(name, None, span);
    }
    for name in ["product:bch-9-1", "product:bch-11-1+bch-4-1"] {
        let code = name.parse().unwrap();
        assert_exact(name, by_formula(&code, None), by_every_choice_of_rows(&code));
    }
}

/// The manual gives these ratios, and calls the estimates good to a factor of two.
#[test]
#[ignore = "takes a minute; .ci/run runs it"]
fn slowly_estimates_beside_every_pattern() {
    let check = |code: &Code, (_, ratios): (LeadingTerm, Failures)| {
        println!("{code}: {ratios:.3?}");
        ratios.iter().all(|ratio| (0.5..2.0).contains(ratio))
    };
    let chains = [
        ("staircase:bch-12-8", 2),
        ("half-braided:bch-18-13", 3),
        ("zipper(w=1,delay=0):bch-14-10", 13),
        ("zipper(w=3,delay=0):bch-18-13", 5),
    ];
    let verdicts = chains.map(|(name, span)| {
        let code = name.parse().unwrap();
        check(&code, ratios(&code, |weight| by_every_pattern(&code, None, weight, span)))
    });
    let code = "product:rs-5-3-q8".parse().unwrap();
    assert!(check(&code, ratios(&code, |_| by_every_choice_of_rows(&code))) && verdicts == [true; 4]);
}

#[test]
fn the_estimate_of_a_half_product_is_near_its_exact_sum() {
    let code: Code = "half-product:bch-63-51".parse().unwrap();
    let component = code.components()[0];
    let word = Word { component, lightest: Lightest::count(component, None, &mut { Budget::UNLIMITED }) };
    let group = Group {
        position: 0,
        words: 4,
        later_symbols: 0,
        earlier_symbols: 0,
        later_errors: 0,
        is_whole_side: false,
        decided: [PARTS, 0],
        has_clean_frame: false,
    };
    let (sums, choices) = (word.in_turn(&group, 63, false) + word.in_turn(&group, 63, true), 595_665.0);
    let (term, [patterns, errors, _]) = by_formula(&code, None);
    let ratios = [sums.patterns * choices / patterns, (6.0 * sums.patterns + sums.added) * choices / errors];
    println!("{code}: {ratios:.3?}");
    assert!(term.rates_are_exact && ratios.iter().all(|ratio| (0.9..1.1).contains(ratio)), "{ratios:?}");
}
