//! The model `real` beside the exact leading term and the simulator.

use errfloor_codes::{Code, Side};
use errfloor_validation::{Channel, Decoding, Goal, RareGoal, RareSimulation, Simulation};

use crate::floor::{Floor, FloorOptions, Model, Post};
use crate::gain::{ebn0_db_at_p, p_at_ebn0};

/// The error that the formula is built to keep.
const ERROR_DB: f64 = 0.1;

fn floor(code: &Code, model: Model, post: Post, first: Option<Side>) -> Floor {
    Floor::new(code, &FloorOptions { model, post, first, ..FloorOptions::default() }).unwrap()
}

/// In a product code the two share nothing: one follows a block pass by pass, and the other counts codewords by a search.
#[test]
fn it_tends_to_the_leading_term() {
    let unequal = "product:bch-31-21+bch-63-45";
    for (name, first) in [
        ("product:bch-63-57", None),
        ("product:bch-50-38", None),
        ("product:bch-127-106", None),
        ("product:bch-63-39", None),
        ("product:ebch-128-113", None),
        ("product:ebch-32-21+bch-31-26", None),
        (unequal, None),
        (unequal, Some(Side::Column)),
        ("half-product:bch-31-21", None),
        ("staircase:bch-62-50", None),
        ("braided:ebch-60-47", None),
        ("product:rs-15-11-q16", None),
    ] {
        let code: Code = name.parse().unwrap();
        let [real, leading] = [Model::Real, Model::Ibdd].map(|model| floor(&code, model, Post::None, first));
        for p in [1e-7, 1e-20] {
            let (real, leading) = (real.at(p), leading.at(p));
            assert!(real.converged, "{name}");
            for ratio in [real.ber / leading.ber, real.fer / leading.fer] {
                assert!(ratio.ln().abs() < 0.005, "{name} at p = {p}: {ratio}");
            }
        }
    }
}

fn assert_within_the_error(name: &str, floor: &Floor, p: f64, low: f64, high: f64) {
    let [better, worse] =
        [ERROR_DB, -ERROR_DB].map(|shift| floor.at(p_at_ebn0(1.0, ebn0_db_at_p(1.0, p) + shift)).ber.value());
    assert!(better <= high && low <= worse, "{name}: {low:e} to {high:e} against {better:e} to {worse:e}");
}

#[test]
fn it_is_the_floor_that_plain_simulation_finds() {
    for (name, p, frames) in [
        ("product:ebch-32-26", 0.005, 400_000),
        ("product:bch-31-26", 0.004, 300_000),
        ("half-product:bch-60-54", 0.001, 400_000),
    ] {
        let code: Code = name.parse().unwrap();
        let simulation = Simulation::new(&code, &Decoding::default(), Channel::Bsc, p, 1).unwrap();
        let counts = simulation.run(Goal::default().frames(frames)).unwrap();
        assert!(counts.frame_errors() >= 40, "{name} has {} failures", counts.frame_errors());
        let ber = counts.ber(&code);
        assert_within_the_error(name, &floor(&code, Model::Real, Post::None, None), p, ber.low, ber.high);
    }
}

/// The leading term is five times too low for the first, and the genie's floor after erasing is far too low for the second.
#[test]
fn it_is_the_floor_that_rare_events_find() {
    for (name, post, p) in
        [("product:ebch-64-51", Post::None, 0.01), ("product:ebch-32-26", Post::Erase, 0.001)]
    {
        let code: Code = name.parse().unwrap();
        let mut decoding = Decoding::default();
        decoding.post = post.into();
        let simulation = RareSimulation::new(&code, &decoding, Channel::Bsc, &[p], 1).unwrap();
        let ber = simulation.run(RareGoal::default().repeats(8)).unwrap()[0].ber;
        assert_within_the_error(name, &floor(&code, Model::Real, post, None), p, ber.low, ber.high);
    }
}

#[test]
fn its_terms_add_up_and_name_the_blocks_on_codewords() {
    let floor = floor(&"product:bch-127-106".parse().unwrap(), Model::Real, Post::None, None);
    let terms = floor.terms(0.012);
    assert_eq!((terms[0].rows, terms[0].cols, terms[0].weight), (7, 7, 16));
    let sum: crate::LogReal = terms.iter().map(|term| term.ber).sum();
    assert!((sum / floor.at(0.012).ber).ln().abs() < 1e-9);
}

/// The lightest patterns of these are no blocks in which every word has `t + 1` errors.
#[test]
fn a_layout_without_a_leading_term_still_has_a_floor_above_the_genies() {
    for name in ["zipper(w=30,delay=0):bch-120-106", "zipper(w=120,delay=0):bch-480-462"] {
        let code: Code = name.parse().unwrap();
        let refusal =
            Floor::new(&code, &FloorOptions { model: Model::Ibdd, ..FloorOptions::default() }).unwrap_err();
        assert!(refusal.to_string().contains("--model real"), "{refusal}");
        let [real, genie] =
            [Model::Real, Model::Minimal].map(|model| floor(&code, model, Post::None, None).at(0.003).ber);
        assert!(real > genie, "{name}");
    }
}
