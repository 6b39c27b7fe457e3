//! A user's own decoder.

#[allow(dead_code)]
#[path = "../../examples/own_decoder.rs"]
mod example;

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use errfloor::curves::{ReadOptions, read};
use errfloor::measure::{InjectOptions, Injected, SimulateOptions, Simulated};
use errfloor::own::{ComponentDecoder, Decode, Failure, Symbol};
use errfloor::{Channel, Code, Decoding, Goal, Simulation};

use self::example::Ibdd;

struct Function<F>(F);

impl<F: FnMut(&mut [Symbol]) -> Result<(), Failure> + Send> Decode for Function<F> {
    fn decode(&mut self, errors: &mut [Symbol]) -> Result<(), Failure> {
        self.0(errors)
    }
}

fn own(
    name: &str,
    decode: impl FnMut(&mut [Symbol]) -> Result<(), Failure> + Clone + Send + Sync + 'static,
) -> Decoding {
    Decoding::own(name, move |_| Ok(Function(decode.clone())))
}

/// Clears the first symbols of a frame.
fn clearing(name: &str, count: usize) -> Decoding {
    own(name, move |errors| {
        errors[..count].fill(0);
        Ok(())
    })
}

fn small() -> Code {
    "product:bch-15-7".parse().unwrap()
}

fn options(decoding: Decoding) -> SimulateOptions {
    let mut options = SimulateOptions::default();
    (options.p, options.frames, options.decoding, options.threads) =
        (vec![0.01], Some(5000), decoding, Some(2));
    options
}

#[test]
fn ibdd_written_by_a_user_gives_the_built_in_counts() {
    for (name, p, window, step) in [
        ("product:bch-15-7", 0.17, None, None),
        ("product:bch-15-11+ebch-16-7", 0.13, None, None),
        ("product:rs-7-5-q8", 0.1, None, None),
        ("half-product:ebch-16-7", 0.27, None, None),
        ("staircase:bch-14-10", 0.08, Some(4), None),
        ("staircase:bch-14-10", 0.08, Some(5), Some(2)),
        ("braided:bch-15-11", 0.08, Some(3), None),
        ("half-braided:bch-15-11", 0.08, Some(3), None),
        ("zipper(w=1,delay=2):bch-14-10", 0.08, Some(24), Some(3)),
    ] {
        let code: Code = name.parse().unwrap();
        let [built_in, written] =
            [Decoding::default(), Decoding::own("mine", Ibdd::new)].map(|mut decoding| {
                (decoding.window, decoding.step) = (window, step);
                let simulation = Simulation::new(&code, &decoding, Channel::Bsc, p, 1).unwrap();
                let counts = simulation.run(Goal::default().frames(200)).unwrap();
                (counts.frame_errors(), counts.bit_errors(), counts.shapes().collect::<Vec<_>>())
            });
        assert!((1..200).contains(&built_in.0), "{name}: {built_in:?}");
        assert_eq!(written, built_in, "{name}");
    }
}

/// The fingerprint is a part of the task, so with another one a result file of 0.1.1 would not resume.
#[test]
fn it_keeps_the_fingerprint_that_the_release_gave_it() {
    for (name, window, step, fingerprint) in [
        ("product:bch-15-7", None, None, "8fada42fff1232f4"),
        ("half-product:ebch-16-7", None, None, "37b26e174ebd6282"),
        ("staircase:bch-14-10", Some(5), Some(2), "727a2ff6cdb5e691"),
        ("zipper(w=1,delay=2):bch-14-10", Some(24), Some(3), "d178ac020ab5b335"),
    ] {
        let mut decoding = Decoding::own("mine", Ibdd::new);
        decoding.window = window;
        decoding.step = step;
        let resolved = decoding.resolve(&name.parse().unwrap()).unwrap();
        assert_eq!(serde_json::json!(resolved)["own"]["fingerprint"], fingerprint, "{name}");
    }
}

#[test]
fn it_resolves_the_same_planted_patterns() {
    let [built_in, written] = [Decoding::default(), Decoding::own("mine", Ibdd::new)].map(|decoding| {
        let mut options = InjectOptions::default();
        (options.rows, options.cols, options.trials, options.decoding) = (Some(6), Some(6), 600, decoding);
        Injected::new(&small(), &options).unwrap().solved
    });
    assert!((1..300).contains(&built_in));
    assert_eq!(written, built_in);
}

#[test]
fn a_failure_ends_the_run_and_reaches_the_caller() {
    for rare in [false, true] {
        let calls = Arc::new(AtomicU64::new(0));
        let mut options = options(own("tired", move |errors| {
            if errors.iter().sum::<Symbol>() < 9 {
                errors.fill(0);
            }
            if calls.fetch_add(1, Ordering::Relaxed) == 1000 { Err("no more".into()) } else { Ok(()) }
        }));
        (options.rare, options.frames) = (rare, (!rare).then_some(1 << 40));
        let error = Simulated::new(&small(), &options).unwrap_err();
        assert_eq!(error.to_string(), "decoder \"tired\" failed: no more");
    }
}

#[test]
fn a_broken_contract_is_named() {
    let setting = |value: Symbol, from_call: u64, period: u64| {
        let mut calls = 0;
        own("broken", move |errors| {
            calls += 1;
            errors[1] = if calls >= from_call && calls % period == 0 { value } else { 0 };
            Ok(())
        })
    };
    let mut with_iterations = clearing("fine", 1);
    with_iterations.iterations = "3".parse().unwrap();
    for (decoding, fault) in [
        (setting(1, 0, 1), "left errors in a frame that had none"),
        (setting(2, 2, 1), "left a symbol above 1"),
        (setting(1, 2, 2), "two results for the same errors"),
        // This one passes the check before the run.
        (setting(1, 100, 2), "two results for the same errors"),
        (clearing("", 1), "no name for a decoder"),
        (with_iterations, "--iterations applies only to the built-in decoders"),
    ] {
        let message = Simulated::new(&small(), &options(decoding)).unwrap_err().to_string();
        assert!(message.contains(fault), "{message}");
    }
}

#[test]
fn results_resume_under_their_name_and_are_never_pooled_with_another_decoders() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("own.jsonl");
    let changed_under_one_name = clearing("ibdd", 200);
    let runs = [clearing("ibdd", 100), clearing("ibdd", 100), clearing("other", 100), changed_under_one_name];
    for decoding in runs.into_iter().chain([Decoding::default()]) {
        let mut options = options(decoding);
        options.out = Some(file.clone());
        Simulated::new(&small(), &options).unwrap();
    }
    let curves = read(&[file], &ReadOptions::default()).unwrap().curves;
    let decoders: Vec<_> = curves.iter().filter_map(|found| found.curve.decoder.as_deref()).collect();
    assert_eq!(decoders, ["ibdd (own)", "other (own)", "ibdd (own)", "ibdd, 10 iterations"]);
    assert!(curves.iter().all(|found| found.curve.points[0].frames == Some(5000)));
}

#[test]
fn the_component_decoder_takes_erasures_and_refuses_what_is_no_word() {
    let decoder = ComponentDecoder::new(&"bch-15-7".parse().unwrap());
    let mut word = [0; 15];
    word[..3].fill(1);
    assert_eq!(decoder.decode(&mut word, &[0, 1]), Ok(Some(3)));
    assert_eq!(word, [0; 15]);
    assert_eq!(decoder.decode(&mut word, &[0, 1, 2, 3, 4]), Ok(None));
    assert!(decoder.decode(&mut word, &[1, 1]).is_err() && decoder.decode(&mut word, &[15]).is_err());
    assert!(decoder.decode(&mut word[1..], &[]).is_err() && decoder.decode(&mut [2; 15], &[]).is_err());
}
