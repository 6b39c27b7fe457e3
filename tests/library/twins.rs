//! A named code and the TOML layout that equals it give the same answers.

use errfloor::evolution::{Miscorrection, WaterfallCurve, WaterfallCurveOptions};
use errfloor::floor::{FloorCurve, FloorCurveOptions};
use errfloor::measure::{InjectOptions, Injected, SimulateOptions, Simulated};
use errfloor::{Code, Component, Decoder, Decoding, Error, Iterations, Post};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use serde_json::Value;

/// Each family's name, the blocks that a word spans, its positions, and its links with their shifts.
type Definition =
    (&'static str, usize, &'static [&'static str], &'static [(&'static str, &'static str, usize)]);
const FAMILIES: [Definition; 5] = [
    ("product", 1, &["a", "b"], &[("a", "b", 0)]),
    ("half-product", 1, &["a"], &[("a", "a", 0)]),
    ("staircase", 2, &["a"], &[("a", "a", 1)]),
    ("braided", 3, &["a", "b"], &[("a", "b", 0), ("b", "a", 1), ("a", "b", 1)]),
    ("half-braided", 3, &["a"], &[("a", "a", 0), ("a", "a", 1)]),
];
/// Their lengths suit every family.
const COMPONENTS: [&str; 5] = ["bch-30-25", "ebch-30-24", "bch-48-36", "ebch-60-47", "rs-30-26-q32"];

fn twin((_, blocks, positions, links): Definition, component: &str, names_sides: bool) -> Code {
    let words = component.parse::<Component>().unwrap().n() / blocks;
    let mut toml = "name = 'twin'\n".to_owned();
    for (name, side) in positions.iter().zip(["row", "column"]) {
        toml += &format!("[[position]]\nname = '{name}'\ncomponent = '{component}'\nwords = {words}\n");
        if names_sides {
            toml += &format!("side = '{side}'\n");
        }
    }
    for (from, to, shift) in links {
        toml += &format!("[[link]]\nfrom = '{from}'\nto = '{to}'\nshift = {shift}\n");
    }
    Code::from_toml(&toml).unwrap()
}

/// The JSON without the code's name and the timing, or else the refusal without that name.
fn answer(code: &Code, result: Result<impl serde::Serialize, Error>) -> Result<Value, String> {
    let unnamed = |text: String| text.replace(code.name(), "");
    let json = serde_json::to_string(&result.map_err(|error| unnamed(error.to_string()))?).unwrap();
    let mut json: Value = serde_json::from_str(&unnamed(json)).unwrap();
    json["code"]["family"] = Value::Null;
    json["throughput"] = Value::Null;
    Ok(json)
}

/// Holds `call` equal on each family and its twin, for random components and settings, and not always refused.
fn holds<S: Strategy<Value: Clone>>(settings: S, call: impl Fn(&Code, S::Value) -> Result<Value, String>) {
    let cases = (select(&COMPONENTS[..]), any::<bool>(), settings);
    for (seed, family) in (1..).zip(FAMILIES) {
        let config = Config {
            cases: 5,
            max_shrink_iters: 8,
            rng_seed: RngSeed::Fixed(seed),
            failure_persistence: None,
            ..Config::default()
        };
        let is_answered = std::cell::Cell::new(false);
        let outcome = TestRunner::new(config).run(&cases, |(component, names_sides, settings)| {
            let named: Code = format!("{}:{component}", family.0).parse().unwrap();
            let expected = call(&named, settings.clone());
            is_answered.set(is_answered.get() || expected.is_ok());
            prop_assert_eq!(call(&twin(family, component, names_sides), settings), expected);
            Ok(())
        });
        outcome.unwrap_or_else(|failure| panic!("{}: {failure}", family.0));
        assert!(is_answered.get(), "{} was refused every time", family.0);
    }
}

fn decodings() -> impl Strategy<Value = Decoding> {
    let decoders =
        [Decoder::Ibdd, Decoder::Ibdd, Decoder::Genie, Decoder::Anchor, Decoder::Extrinsic, Decoder::Gmd];
    (select(decoders.to_vec()), select(&[Post::None, Post::None, Post::Flip, Post::Erase][..])).prop_map(
        |(decoder, post)| {
            let mut decoding = Decoding::default();
            decoding.decoder = decoder;
            decoding.post = post;
            decoding
        },
    )
}

#[test]
fn in_density_evolution() {
    let models = [Miscorrection::None, Miscorrection::Published, Miscorrection::Derived];
    holds((select(models.to_vec()), 1..3_u32), |code, (model, iterations)| {
        let mut options = WaterfallCurveOptions::default();
        options.p = vec![0.02, 0.1];
        options.target_ber = 1e-6;
        options.evolution.miscorrection = model;
        options.evolution.iterations = Iterations::Limited(iterations);
        answer(code, WaterfallCurve::new(code, &options))
    });
}

#[test]
fn in_the_floor_and_its_bounds() {
    use errfloor::floor::Post::{Erase, Flip, None};
    holds((select(&[None, None, Flip, Erase][..]), 1e-4..1e-2), |code, (post, p)| {
        let mut options = FloorCurveOptions::default();
        options.p = vec![p];
        options.floor.post = post;
        options.floor.max_size = Some(5);
        answer(code, FloorCurve::new(code, &options))
    });
}

#[test]
fn in_simulation() {
    holds((decodings(), any::<u64>()), |code, (decoding, seed)| {
        let mut options = SimulateOptions::default();
        // Near the threshold, where some frames fail and others do not.
        let component = code.components()[0];
        let bits = f64::from(code.symbol_bits());
        options.p = vec![1.4 * component.t() as f64 / component.n() as f64 / bits];
        options.decoding = decoding;
        options.seed = seed;
        options.frames = Some(100);
        options.threads = Some(1);
        answer(code, Simulated::new(code, &options))
    });
}

#[test]
fn in_injection() {
    holds((decodings(), any::<u64>()), |code, (decoding, seed)| {
        let mut options = InjectOptions::default();
        options.rows = Some(code.components()[0].t() + 2);
        options.trials = 50;
        options.threads = Some(1);
        options.decoding = decoding;
        options.seed = seed;
        answer(code, Injected::new(code, &options))
    });
}
