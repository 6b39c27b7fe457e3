//! The waterfall beside exact rates, its own finite differences, density evolution and the simulator.

use errfloor_codes::{Code, Iterations};
use errfloor_validation::{Channel, Decoder, Decoding, Goal, Simulation};
use proptest::prelude::*;
use statrs::distribution::{Binomial, DiscreteCDF};

use super::process::Path;
use super::{Cause, Equation, Reach, RealWaterfall};
use crate::gain::{ebn0_db_at_p, p_at_ebn0};
use crate::real::Ibdd;
use crate::{Evolution, Waterfall};

fn decoder(is_genie: bool, iterations: u32, window: Option<usize>) -> Ibdd {
    Ibdd { is_genie, iterations: Iterations::Limited(iterations), window, ..Ibdd::default() }
}

#[test]
fn one_iteration_of_a_genie_on_a_product_code_is_exact() {
    for name in
        ["product:bch-127-120", "product:bch-1023-993", "product:ebch-8-4", "product:bch-100-72+ebch-40-27"]
    {
        let code: Code = name.parse().unwrap();
        let waterfall = RealWaterfall::new(&code, &decoder(true, 1, None), 1e-15).unwrap();
        // A bit stays wrong if its word has t other errors.
        let after = |p: f64, side: usize| {
            let word = &code.layout().positions()[side].component;
            p * Binomial::new(p, word.n() as u64 - 1).unwrap().sf(word.t() as u64 - 1)
        };
        for errors_in_a_word in [0.01, 0.1, 0.7, 2.0] {
            let p = errors_in_a_word / code.components()[0].n() as f64;
            let ratio = waterfall.at(p).ser.value() / after(after(p, 0), 1);
            assert!((ratio - 1.0).abs() < 1e-6, "{name} at p = {p}: {ratio}");
        }
    }
}

#[test]
#[ignore = "takes seconds; .ci/run runs it"]
fn slowly_a_long_code_has_its_waterfall_where_density_evolution_does() {
    for name in
        ["product:bch-60000-59952", "staircase:bch-60000-59952", "zipper(w=5000,delay=0):bch-60000-59952"]
    {
        let code: Code = name.parse().unwrap();
        let limit = Waterfall::new(&code, &Evolution::default()).unwrap().p_at(1e-7).unwrap().unwrap();
        let top = RealWaterfall::new(&code, &decoder(true, 10, None), 1.0).unwrap().top();
        // A chain has run for only a few frames when it is watched, so a wave that is a little too slow is still in the window.
        let allowed = if code.layout().is_chain() { -0.005..0.02 } else { -0.002..0.002 };
        assert!(allowed.contains(&(top / limit - 1.0)), "{name}: {top} against {limit}");
    }
}

/// The way back gives the derivative by the channel, and by a tilt along its own values.
#[test]
fn the_values_are_the_derivatives_of_the_errors_and_of_the_cost() {
    for (name, p, window) in [
        ("product:bch-63-51", 0.04, None),
        ("half-product:ebch-64-45", 0.08, None),
        ("braided:bch-60-48", 0.05, Some(3)),
    ] {
        let equation = Equation::new(&name.parse().unwrap(), &decoder(false, 3, window)).unwrap();
        let mut path = Path::new(&equation.process);
        let errors_at = |path: &mut Path, odds: f64| {
            path.forward(odds, equation.frame).unwrap();
            path.counts[equation.frame].ln()
        };
        let step = 1e-2_f64;
        let by_channel =
            (errors_at(&mut path, p * step.exp()) - errors_at(&mut path, p / step.exp())) / (2.0 * step);
        errors_at(&mut path, p);
        let gradient = path.backward(equation.frame);
        assert!((gradient.by_odds.errors / by_channel - 1.0).abs() < 0.01, "{name}");
        assert!(gradient.moments.cost.abs() < 1e-3, "{name}");

        let variance = gradient.moments.errors_squared;
        let price = 0.1 / variance.sqrt();
        path.retilt(0.0, price, 1.0);
        let tilt = path.tilt().to_vec();
        let [(above, cost_above), (below, cost_below)] = [1.0, -1.0].map(|sign| {
            path.blend(&tilt, sign, 1.0);
            (errors_at(&mut path, p), path.backward(equation.frame).moments.cost)
        });
        assert!(((above - below) / (2.0 * price * variance) - 1.0).abs() < 0.01, "{name}");
        // A tenth of a deviation costs 0.005 nats.
        let cost = cost_above.midpoint(cost_below) - gradient.moments.cost;
        assert!((cost / 0.005 - 1.0).abs() < 0.01, "{name}: {cost}");
    }
}

/// The simulated interval at `p` must reach between the calculated rates at the error that the formula is built to keep.
#[test]
fn the_rates_are_those_of_the_simulator() {
    for (name, is_genie, iterations, window, p, frames, error_db) in [
        ("product:bch-127-106", false, 10, None, 0.029, 12_000, 0.05),
        ("product:ebch-100-71", true, 10, None, 0.06, 4000, 0.05),
        ("product:ebch-128-106+bch-63-45", false, 3, None, 0.038, 6000, 0.05),
        ("half-product:bch-127-99", false, 4, None, 0.042, 6000, 0.05),
        ("product:rs-31-25-q32", false, 10, None, 0.026, 3000, 0.05),
        ("staircase:ebch-200-175", false, 2, Some(4), 0.021, 4000, 0.1),
        ("zipper(w=10,delay=0):ebch-120-98", false, 2, Some(120), 0.036, 20_000, 0.1),
    ] {
        let code: Code = name.parse().unwrap();
        let mut decoding = Decoding::default();
        decoding.decoder = if is_genie { Decoder::Genie } else { Decoder::Ibdd };
        decoding.iterations = Iterations::Limited(iterations);
        decoding.window = window;
        let counts = Simulation::new(&code, &decoding, Channel::Bsc, p, 1)
            .unwrap()
            .run(Goal::default().frames(frames))
            .unwrap();
        assert!(counts.frame_errors() >= 30, "{name} has {} failures", counts.frame_errors());
        let waterfall = RealWaterfall::new(&code, &decoder(is_genie, iterations, window), 1e-7).unwrap();
        let at = |shift_db: f64| {
            let p = p_at_ebn0(1.0, ebn0_db_at_p(1.0, p) + shift_db);
            waterfall.at(crate::SymbolChannel::Binary.symbol_p(code.symbol_bits(), p))
        };
        let (better, worse) = (at(error_db), at(-error_db));
        let rates = [(counts.ser(&code), better.ser, worse.ser), (counts.fer(&code), better.fer, worse.fer)];
        // The manual says that the frame error rate is too high where the window moves by several frames.
        let has_close_fer = code.layout().window(window, None).unwrap().step == 1;
        for &(simulated, low, high) in &rates[..1 + usize::from(has_close_fer)] {
            assert!(
                low.value() <= simulated.high && simulated.low <= high.value(),
                "{name}: {simulated:?} against {low} to {high}"
            );
        }
    }
}

#[test]
fn few_iterations_end_in_leftovers_and_many_in_a_collapse() {
    let code: Code = "product:ebch-256-231".parse().unwrap();
    for (iterations, p, cause) in [(2, 0.008, Cause::Leftovers), (10, 0.015, Cause::Collapse)] {
        let rates = RealWaterfall::new(&code, &decoder(false, iterations, None), 1e-15).unwrap().at(p);
        assert_eq!((rates.cause, rates.reach), (cause, Reach::Solved));
    }
}

/// Every failure of this small frame needs nine wrong symbols, and the leftovers of five iterations are hard to follow.
#[test]
fn a_waterfall_does_not_level_off_where_its_search_turns_rough() {
    for (name, iterations, high, low, power) in
        [("product:rs-31-27-q32", 10, 0.02, 0.002, 9.0), ("product:bch-200-168", 5, 0.026, 0.024, 100.0)]
    {
        let waterfall =
            RealWaterfall::new(&name.parse().unwrap(), &decoder(false, iterations, None), 1e-15).unwrap();
        let slope = (waterfall.at(high).ser / waterfall.at(low).ser).ln() / f64::ln(high / low);
        assert!(slope > power, "{name}: {slope}");
    }
}

#[test]
fn a_layout_has_one_waterfall_however_its_words_are_grouped() {
    let position = |name: &str, words: usize| {
        format!("{{ name = \"{name}\", component = \"ebch-64-45\", words = {words} }}")
    };
    let link = |from: &str, to: &str| format!("{{ from = \"{from}\", to = \"{to}\" }}");
    for (twin, positions, links) in [
        (
            "product",
            vec![position("a", 20), position("b", 44), position("c", 64)],
            vec![link("a", "c"), link("b", "c")],
        ),
        (
            "half-product",
            vec![position("a", 32), position("b", 32)],
            vec![link("a", "a"), link("a", "b"), link("b", "b")],
        ),
    ] {
        let split =
            Code::from_toml(&format!("position = [{}]\nlink = [{}]", positions.join(","), links.join(",")))
                .unwrap();
        let [split, whole] = [split, format!("{twin}:ebch-64-45").parse().unwrap()]
            .map(|code| RealWaterfall::new(&code, &Ibdd::default(), 1e-9).unwrap().at(0.055).ser);
        assert!((split / whole).ln().abs() < 1e-6, "{twin}: {split} against {whole}");
    }
}

#[test]
fn words_that_cross_nothing_at_the_start_of_a_chain_change_no_rate() {
    // Each pair of groups is a product code, whose columns come one period after its rows.
    let group = |name: &str| format!("{{name='{name}',component='ebch-64-45',words=64}}");
    let text = format!("position = [{},{}]\nlink = [{{from='a',to='b',shift=1}}]", group("a"), group("b"));
    let [chain, block] = [Code::from_toml(&text).unwrap(), "product:ebch-64-45".parse().unwrap()]
        .map(|code| RealWaterfall::new(&code, &Ibdd::default(), 1e-9).unwrap().at(0.09).ser);
    assert!((chain / block).ln().abs() < 0.05, "{chain} against {block}");
}

#[test]
fn the_waterfall_of_very_short_words_is_not_extended() {
    let code = "product:bch-15-11".parse().unwrap();
    let waterfall = RealWaterfall::new(&code, &Ibdd::default(), 1e-15).unwrap();
    assert_eq!(waterfall.at(0.9 * waterfall.top()).reach, Reach::Solved);
    assert_eq!(waterfall.at(3e-6).reach, Reach::Unsettled);
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(22), ..ProptestConfig::with_cases(40) })]

    #[test]
    fn the_rates_rise_with_p_and_are_rates(
        family in prop::sample::select(vec!["product", "half-product", "staircase", "half-braided"]),
        t in 1_usize..4,
        extension in 0_usize..2,
        sixths in 12_usize..21,
        iterations in 1_u32..6,
        is_genie: bool,
    ) {
        let component = format!("bch(nu=7,t={t},ext={extension},shorten={})", 127 + extension - 6 * sixths);
        let code: Code = format!("{family}:{component}").parse().unwrap();
        let window = code.layout().is_chain().then_some(3);
        let waterfall = RealWaterfall::new(&code, &decoder(is_genie, iterations, window), 1e-12).unwrap();
        let mut last = waterfall.at(0.2 * waterfall.top());
        for step in 1..=12 {
            let p = (0.2 + 0.1 * f64::from(step)) * waterfall.top();
            let rates = waterfall.at(p);
            prop_assert!(last.ser <= rates.ser && rates.ser <= rates.fer && rates.fer.value() <= 1.0, "{code} at {p}: {last:?}, {rates:?}");
            last = rates;
        }
    }
}
