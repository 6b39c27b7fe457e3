//! `simulate` on Reed-Solomon codes.

use serde_json::Value;

use crate::support::{json, refuses};

const PAPER: &str = "simulate blomqvist-64-24 --channel qsc --first columns --iterations inf";

fn point(line: &str) -> Value {
    json(line)["points"][0].clone()
}

fn count(point: &Value, key: &str) -> f64 {
    point[key].as_f64().unwrap()
}

#[test]
fn frame_symbol_and_bit_errors_are_counted() {
    let point = point(&format!("{PAPER} --decoder genie --p 0.2 --frames 20000"));
    let symbols = count(&point, "symbol_errors");
    let bits = count(&point, "bit_errors");
    assert!((count(&point, "ser") * 20_000.0 * 64.0 / symbols - 1.0).abs() < 1e-9);
    assert!((count(&point, "ber") * 20_000.0 * 256.0 / bits - 1.0).abs() < 1e-9);
    // A genie leaves channel errors, and the 15 wrong values of a symbol have 32 wrong bits, with a variance below 1.
    assert!((bits / symbols - 32.0 / 15.0).abs() < 4.0 / symbols.sqrt());
    assert!(symbols >= 6.0 * count(&point, "frame_errors"));
}

#[test]
fn gamma_is_the_share_of_frames_that_stall_whatever_follows() {
    let run = |post: &str| point(&format!("{PAPER} --p 0.15 --frames 20000 --post {post}"));
    let stalled = count(&run("none"), "frame_errors");
    for post in ["kreshchuk", "erase", "emmadi", "gd"] {
        let point = run(post);
        // The few frames that end on a wrong codeword fail without post-processing.
        assert!((0.98..=1.0).contains(&(count(&point, "gamma") * 20_000.0 / stalled)), "{post}");
        assert!(count(&point, "frame_errors") < 0.6 * stalled, "{post}");
    }
}

#[test]
fn settings_that_do_not_fit_are_refused() {
    for (rest, words) in [
        ("blomqvist-64-24 --decoder anchor", "needs binary components"),
        ("blomqvist-64-24 --post flip", "parity symbols"),
        ("blomqvist-64-24 --decoder gd --post erase", "gmd-first"),
        ("blomqvist-64-24 --decoder gmd --reduced-iterations 1", "always corrects t"),
        ("half-product:rs-15-11-q16 --decoder gmd", "product codes only"),
        ("half-product:rs-15-11-q16 --post gd", "product codes only"),
        ("staircase:rs-14-10-q16 --post emmadi", "block codes only"),
    ] {
        refuses(&format!("simulate {rest} --p 0.01"), words);
    }
}
