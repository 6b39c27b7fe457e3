//! The fast soft decoders, which are sent the zero word, against the plain ones, which are sent random codewords.

use errfloor_codes::Code;

use super::TestBench;
use crate::channel::Channel;
use crate::decoder::settings::{Decoder, Decoding, Setting};
use crate::frame::SymbolError;
use crate::machine::Implementation;
use crate::machine::isa::Isa;
use crate::machine::random::Rng;

const SCHEDULE: &str = "alpha=0.3,0.5,0.8 beta=0.4,0.7,1";
const MIXED: &str = "position = [{ name = 'a', component = 'ebch-32-21', words = 12 }, \
    { name = 'b', component = 'ebch-32-26', words = 20, side = 'column' }]\n\
    link = [{ from = 'a', to = 'a' }, { from = 'a', to = 'b' }, { from = 'b', to = 'b' }]";

fn bench(code: &str, decoder: Decoder, p: f64, settings: &str) -> TestBench {
    let code = if code.contains('{') { Code::from_toml(code).unwrap() } else { code.parse().unwrap() };
    let mut decoding = Decoding { decoder, ..Decoding::default() }.with_usual_iterations();
    for (flag, value) in settings.split_whitespace().filter_map(|setting| setting.split_once('=')) {
        Setting::all().find(|setting| setting.flag() == flag).unwrap().set(&mut decoding, value).unwrap();
    }
    TestBench::new(&code, &decoding, Channel::Bpsk, p).unwrap()
}

/// What a decoder leaves of the fast channel's frames, after some others and a restart.
fn left(bench: &TestBench, decoder: Implementation, earlier: usize, frames: usize) -> Vec<Vec<SymbolError>> {
    let pace = bench.pace(1);
    let channel = bench.channel(pace.llr_frames());
    let mut trial = TestBench { implementation: decoder, ..bench.clone() }.trial_on(channel, pace).unwrap();
    let mut run = |seed: u64, count: usize| {
        let mut rng = Rng::new(&[seed]);
        trial.restart(&mut rng);
        let delay = trial.delay() as usize;
        (0..delay + count).map(|_| trial.step(&mut rng).to_vec()).skip(delay).collect()
    };
    if earlier > 0 {
        run(0, earlier);
    }
    run(1, frames)
}

/// A bench on which a quarter of so many frames fail, or a little more.
fn in_waterfall(code: &str, decoder: Decoder, settings: &str, frames: usize) -> TestBench {
    let mut benches = (0..36).map(|step| bench(code, decoder, 0.004 * 1.13_f64.powi(step), settings));
    let failures = |bench: &TestBench| {
        left(bench, Implementation::fast(), 0, frames).iter().filter(|errors| !errors.is_empty()).count()
    };
    benches.find(|bench| 4 * failures(bench) > frames).unwrap()
}

/// Holds every instruction set to the plain decoder.
fn compare(code: &str, decoder: Decoder, settings: &str, frames: usize) {
    let bench = in_waterfall(code, decoder, settings, frames);
    let plain = left(&bench, Implementation::Plain, 0, frames);
    for (earlier, isa) in Isa::available().enumerate() {
        assert!(
            left(&bench, Implementation::Fast(isa), 3 * earlier, frames) == plain,
            "{code}, {settings}, {isa:?}"
        );
    }
}

#[test]
fn chase_is_the_same_for_every_rule_and_component() {
    for code in [
        "product:ebch-32-26+bch-21-11",
        "product:e2bch-25-13+bch-19-13-sub1",
        "product:ebch-24-8+bch-35-11",
        "half-product:ebch-32-21",
    ] {
        for settings in [
            &format!("{SCHEDULE} chase-bits=6 chase-weight=2 iterations=3 plain-iterations=1"),
            &format!("{SCHEDULE} chase-bits=4 llr-bits=3 iterations=2"),
            "chase-rule=pyndiah chase-bits=3 iterations=3 first=columns",
            "chase-rule=kit chase-bits=4 alpha=0.3,0.5",
            "chase-rule=kit chase-bits=6 chase-weight=1 alpha=0.3,0.5 llr-bits=3",
            "chase-rule=aff3ct chase-bits=4 alpha=0.3",
            "chase-rule=aff3ct chase-bits=4 chase-coefficients=0,0.25,0,0,3 beta=2 iterations=2",
        ] {
            compare(code, Decoder::Chase, settings, 10);
        }
    }
}

#[test]
fn chase_is_the_same_in_chains() {
    for (code, frames) in [
        ("staircase:ebch-36-29", 24),
        ("braided:ebch-45-32", 24),
        ("half-braided:bch-45-33", 24),
        ("zipper(w=1,delay=0):bch-30-20", 200),
        ("zipper(w=3,delay=0):e2bch-36-22", 60),
        ("half-braided:bch-15-11", 40),
        ("zipper(w=9,delay=1):bch-36-24", 60),
    ] {
        let per_frame = code.parse::<Code>().unwrap().layout().units_per_frame();
        let short = format!("window={} step={}", 5 * per_frame, 2 * per_frame);
        for settings in [
            format!("{SCHEDULE} chase-bits=4 iterations=3 plain-iterations=1"),
            format!("{SCHEDULE} chase-bits=3 iterations=5 length={}", frames - 3),
            format!(
                "chase-rule=aff3ct chase-bits=3 alpha=0.3 {}",
                if code.starts_with("zip") { "" } else { &short }
            ),
        ] {
            compare(code, Decoder::Chase, &settings, frames);
        }
    }
}

#[test]
fn chase_is_the_same_on_ofec() {
    compare("ofec", Decoder::Chase, &format!("{SCHEDULE} chase-bits=3 iterations=3 plain-iterations=1"), 12);
}

#[test]
#[ignore = "slow; `.ci/run` runs it"]
fn slowly_chase_is_the_same_in_long_codes() {
    compare("ofec", Decoder::Chase, "", 30);
    compare("product:ebch-256-239", Decoder::Chase, "chase-rule=kit", 6);
    compare("product:bch-600-580+ebch-70-62", Decoder::Chase, SCHEDULE, 6);
    compare("product:bch-100-65+bch-80-38", Decoder::Chase, SCHEDULE, 10);
    compare("g709.2-exact", Decoder::Chase, &format!("{SCHEDULE} iterations=2 length=3"), 3);
}

/// The plain store has no encoder for this code, so both decoders get the zero word.
#[test]
fn chase_decodes_a_mixture_better_than_ibdd() {
    let errors = |decoder: Decoder, settings: &str| -> usize {
        left(&bench(MIXED, decoder, 0.06, settings), Implementation::fast(), 0, 200)
            .iter()
            .map(Vec::len)
            .sum()
    };
    assert!(10 * errors(Decoder::Chase, SCHEDULE) < errors(Decoder::Ibdd, ""));
}

/// Sweeps that lie a memory apart are whole passes over the chain, so nothing else about the window matters.
#[test]
fn a_longer_window_or_step_changes_nothing_but_a_shorter_one_does() {
    for (code, frames) in [("staircase:ebch-36-29", 30), ("zipper(w=9,delay=1):bch-36-24", 60)] {
        let usual = format!("{SCHEDULE} plain-iterations=1");
        let noisy = in_waterfall(code, Decoder::Chase, &usual, frames);
        let with = |settings: String| {
            let bench = bench(code, Decoder::Chase, 0.1, &format!("{usual} {settings}"));
            let bench = TestBench { new_channel: noisy.new_channel.clone(), ..bench };
            (bench.span.delay + 1, left(&bench, Implementation::fast(), 0, frames))
        };
        let per_frame = code.parse::<Code>().unwrap().layout().units_per_frame();
        let (window, usual) = with(String::new());
        assert!(with(format!("window={}", (2 * window + 1) * per_frame)).1 == usual, "{code}");
        assert!(with(format!("step={}", 3 * per_frame)).1 == usual, "{code}");
        assert!(with(format!("window={}", (window - 2) * per_frame)).1 != usual, "{code}");
    }
}

#[test]
fn eaed_is_the_same() {
    for (code, frames) in [
        ("product:ebch-32-21+bch-31-21", 100),
        ("half-product:ebch-32-21", 100),
        ("staircase:bch-40-28", 60),
        ("zipper(w=5,delay=1):bch-30-20", 200),
    ] {
        for settings in [
            "erase-below=0.1 iterations=4",
            "erase-below=0.15 anchor-above=0.6 iterations=3 plain-iterations=1",
        ] {
            compare(code, Decoder::Eaed, settings, frames);
        }
    }
}

#[test]
fn eaed_without_erasures_or_anchors_is_ibdd() {
    for (code, p) in [("product:ebch-32-21", 0.09), ("staircase:bch-40-28", 0.065)] {
        let eaed = bench(code, Decoder::Eaed, p, "erase-below=0");
        let ibdd = TestBench { new_decoder: bench(code, Decoder::Ibdd, p, "").new_decoder, ..eaed.clone() };
        let expected = left(&ibdd, Implementation::fast(), 0, 100);
        assert!(expected.iter().any(|errors| !errors.is_empty()));
        assert!(left(&eaed, Implementation::fast(), 0, 100) == expected, "{code}");
    }
}
