use super::*;
use crate::{Decoder, Goal, Post, Simulation};

/// The standard error that a 95% interval implies, as a share of the value.
fn error(estimate: &crate::Estimate) -> f64 {
    (estimate.high / estimate.low).ln() / 4.0
}

fn compare(name: &str, decoding: Decoding, channel: Channel, p: f64) {
    let code: Code = name.parse().unwrap();
    let rare = RareSimulation::new(&code, &decoding, channel, &[p], 1).unwrap();
    let rare = &rare.run(RareGoal::default().precision(0.6)).unwrap()[0];
    let plain =
        Simulation::new(&code, &decoding, channel, p, 1).unwrap().run(Goal::default().errors(100)).unwrap();
    assert!(rare.methods.planting && !rare.methods.plain, "{name}: {rare:?}");
    for (rare, plain) in [(rare.ber, plain.ber(&code)), (rare.fer, plain.fer(&code))] {
        let (gap, noise) =
            ((rare.value.unwrap() / plain.value.unwrap()).ln(), error(&rare).hypot(error(&plain)));
        assert!(gap.abs() < 3.5 * noise && noise < 0.3, "{name}: {rare:?} against {plain:?}");
    }
}

#[test]
fn block_codes_agree_with_plain_simulation() {
    let with = |decoder, post| Decoding { decoder, post, ..Decoding::default() };
    compare("product:ebch-32-21", with(Decoder::Ibdd, Post::None), Channel::Bsc, 0.04);
    compare("product:ebch-32-21", with(Decoder::Anchor, Post::Flip), Channel::Bsc, 0.061);
    compare("half-product:bch-31-21", with(Decoder::Ibdd, Post::None), Channel::Bsc, 0.02);
    compare("product:rs-15-13-q16", with(Decoder::Ibdd, Post::None), Channel::Qsc, 0.006);
}

#[test]
fn a_chain_agrees_with_plain_simulation() {
    compare("staircase:ebch-32-21", Decoding { window: Some(5), ..Decoding::default() }, Channel::Bsc, 0.04);
}

#[test]
fn threads_and_the_order_of_repeats_change_nothing() {
    let code = "product:ebch-16-11".parse().unwrap();
    let simulation =
        || RareSimulation::new(&code, &Decoding::default(), Channel::Bsc, &[0.003, 0.1], 7).unwrap();
    let backwards = simulation();
    assert_eq!(backwards.repeat(0, &|| true).unwrap(), None);
    let mut repeats: Vec<_> =
        (0..5).rev().map(|number| backwards.repeat(number, &|| false).unwrap().unwrap()).collect();
    repeats.reverse();
    let whole = simulation().threads(3).unwrap().run(RareGoal::default().repeats(5)).unwrap();
    assert_eq!(backwards.estimates(&repeats).collect::<Vec<_>>(), whole);
    assert!(whole[0].methods.planting && whole[1].methods.plain);
    assert_eq!(whole[0].doubts, [Doubt::FewRepeats]);
}

/// The estimate from twelve equal repeats.
fn pooled(tally: tally::Tally) -> RareEstimate {
    let repeat = Repeat { size: 1.0, frames: 0, points: vec![tally] };
    RareEstimate::pool(&"product:ebch-16-11".parse().unwrap(), &vec![repeat; 12], 0)
}

#[test]
fn what_was_not_seen_widens_the_interval() {
    let seen =
        || tally::Tally { bits: 1e-9, symbols: 1e-9, frames: 1e-10, bursts: 1e-10, ..Default::default() };
    assert!(pooled(seen()).doubts.is_empty());
    // Planting found nothing, and three failures in twelve repeats would double the rate.
    let unseen = pooled(tally::Tally { unseen: 4e-9, ..seen() });
    assert!(matches!(unseen.doubts[..], [Doubt::Unseen { .. }]) && (unseen.precision() - 1.0).abs() < 1e-6);
    assert_eq!(pooled(tally::Tally { endless: 1e-10, ..seen() }).doubts, [Doubt::EndlessBursts]);
    assert_eq!(pooled(tally::Tally { gain: 1e3, planted_bits: 1e-9, ..seen() }).doubts, [Doubt::FewRepeats]);
    let methods = Methods { plain: true, ..Methods::default() };
    assert!(
        pooled(tally::Tally { methods, bits: 20.0, symbols: 20.0, frames: 1.0, ..seen() }).fer.low < 0.999
    );
}
