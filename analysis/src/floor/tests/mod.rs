mod enumeration;
#[cfg(feature = "mpfr")]
mod mpfr;
mod published;
mod real;
mod zipper;

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use errfloor_codes::Code;
use num_bigint::BigUint;

use super::series::Chance;
use super::*;
use crate::{Error, LogReal, SymbolChannel};

fn floor(code: &str, model: Model, post: Post, max_size: Option<usize>) -> Floor {
    Floor::new(&code.parse().unwrap(), &FloorOptions { model, post, max_size, ..FloorOptions::default() })
        .unwrap()
}

fn exact(code: &str, max_size: Option<usize>) -> Floor {
    floor(code, Model::Exact, Post::None, max_size)
}

fn term(floor: &Floor, p: f64, key: (usize, usize, usize)) -> Term {
    floor.terms(p).into_iter().find(|term| (term.rows, term.cols, term.weight) == key).unwrap()
}

fn ratio(a: LogReal, b: LogReal) -> f64 {
    (a / b).value()
}

/// The reference sums, with exact counts up to 9×9, also require the words outside a pattern to decode.
#[test]
fn the_exact_terms_match_an_independent_sum() {
    let floor = exact("product:ebch-128-113", Some(9));
    for (p, sum) in [(0.005, "1.255e-13"), (0.0131, "7.878e-10"), (0.016, "5.20e-9"), (0.019, "3.0e-8")] {
        let outside =
            |words: usize, cells: usize| bounds::at_most(cells, 2, Chance::new(p)).powi(128 - words);
        let alone = |term: Term| term.ber * outside(term.rows, term.cols) * outside(term.cols, term.rows);
        let total: LogReal = floor.terms(p).into_iter().map(alone).sum();
        assert_eq!(format!("{total:.*}", sum.find('e').unwrap() - 2), sum);
    }
}

#[test]
fn bounds_are_tight_where_the_floor_is_clear_of_the_waterfall() {
    for (code, p, within) in [
        ("product:ebch-128-113", 0.0131, 1.1),
        ("product:ebch-128-113", 0.002_618, 1.01),
        ("product:ebch-128-120", 0.1 / 128.0, 1.01),
        ("product:ebch-128-113", 1e-300, 1.000_001),
        ("half-product:ebch-128-113", 0.002_618, 1.01),
        ("staircase:ebch-510-491", 0.000_703, 1.01),
        ("braided:ebch-510-491", 0.000_703, 1.01),
        ("half-braided:ebch-510-491", 0.000_703, 1.01),
    ] {
        let floor = exact(code, None);
        let (point, bounds) = (floor.at(p), floor.bounds(p));
        for (low, rate, high) in
            [(bounds.ber_low, point.ber, bounds.ber_high), (bounds.fer_low, point.fer, bounds.fer_high)]
        {
            let (low, high) = (low.unwrap(), high.unwrap());
            assert!(
                low < rate && rate < high && ratio(high, low) < within,
                "{code} {p}: {low} {rate} {high}"
            );
        }
        assert!(point.converged, "{code}");
    }
}

#[test]
fn near_the_waterfall_there_is_no_false_comfort() {
    let floor = exact("product:ebch-128-113", None);
    for p in [0.022, 0.03, 0.1, 0.499] {
        let bounds = floor.bounds(p);
        assert!(!floor.at(p).converged && bounds.ber_high.is_none() && bounds.fer_high.is_none(), "{p}");
        assert!(bounds.caveat.unwrap().contains("too loose") && bounds.ber_low.unwrap().value() < p);
    }
    assert!(!exact("product:ebch-128-113", Some(3)).at(0.0131).converged);
}

#[test]
fn the_bound_on_uncounted_shapes_covers_what_counting_them_adds() {
    for (family, small, large) in [("staircase", 3, 6), ("braided", 3, 5), ("half-braided", 5, 9)] {
        let code = format!("{family}:ebch-510-491");
        let (few, many) = (exact(&code, Some(small)), exact(&code, Some(large)));
        for p in [1e-4, 1e-3, 2e-3] {
            let (added, bounds) = (ratio(many.at(p).ber, few.at(p).ber), few.bounds(p));
            assert!(1.0 < added && added < ratio(bounds.ber_high.unwrap(), few.at(p).ber), "{code} {p}");
        }
    }
}

#[test]
fn a_rate_far_below_the_range_of_a_double_keeps_its_digits() {
    // 9 C(128,3)² / 128² = 64016001 exactly.
    assert_eq!(format!("{:.9}", exact("product:ebch-128-113", Some(5)).at(1e-50).ber), "6.401600100e-443");
}

#[test]
fn a_wrong_symbol_has_the_bits_that_the_channel_gave_it() {
    let (code, p) = ("product:ers-32-27-q32".parse().unwrap(), 1e-3_f64);
    let at = |channel, p| {
        Floor::new(&code, &FloorOptions { channel, model: Model::Minimal, ..Default::default() })
            .unwrap()
            .at(p)
    };
    let symbol_p = 1.0 - (1.0 - p).powi(5);
    let (binary, q_ary) = (at(SymbolChannel::Binary, p), at(SymbolChannel::QAry, symbol_p));
    assert!((ratio(binary.ser, q_ary.ser) - 1.0).abs() < 1e-10);
    assert!((ratio(binary.ber, binary.ser) - p / symbol_p).abs() < 1e-12);
    assert!((ratio(q_ary.ber, q_ary.ser) - 16.0 / 31.0).abs() < 1e-12);
}

#[test]
fn no_floor_has_converged_above_the_threshold() {
    let floor = exact("product:bch-255-231", None);
    assert!((floor.threshold().unwrap() * 255.0 - 5.149_403).abs() < 1e-6);
    assert!(floor.at(0.018).converged && !floor.at(0.021).converged);
}

/// The callback is heard after a fixed number of steps, so it shows how much work was done.
#[test]
fn a_hopeless_count_is_refused_before_it_starts() {
    for (code, post) in [("product:rs-255-223-q256", Post::Erase), ("product:bch-255-191", Post::Flip)] {
        let options = FloorOptions { post, ..Default::default() };
        let refusal = Floor::with_progress(&code.parse().unwrap(), &options, &mut |_| ControlFlow::Break(()));
        assert!(matches!(refusal, Err(Error::TooLarge(_))), "{code}");
    }
}

#[test]
fn a_cancelled_count_leaves_nothing_behind() {
    let (code, options) = ("product:ebch-512-466".parse().unwrap(), FloorOptions::default());
    let mut heard = Vec::new();
    let cancelled = Floor::with_progress(&code, &options, &mut |progress| {
        heard.push(progress);
        if heard.len() == 2 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    assert!(
        matches!(cancelled, Err(Error::Cancelled)) && heard.len() == 2 && heard[0].steps < heard[1].steps
    );
    assert!(Floor::new(&code, &options).unwrap().max_size() >= heard[1].size);
}
