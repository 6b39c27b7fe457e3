//! `simulate`, `inject` and `vectors`.

use std::path::PathBuf;

use errfloor::measure::{InjectOptions, Injected, ReplayOptions, Replayed, SimulateOptions, Simulated};
use errfloor::parse;
use errfloor::progress::Monitor;
use errfloor::vectors::{VectorOptions, Vectors};
use pyo3::prelude::*;

use super::shared::{Work, decoders, decoding, given_decoding};
use crate::answer::{Outcome, Pictures};
use crate::keywords::Keywords;

pub fn simulate(keywords: &mut Keywords, monitor: Monitor) -> PyResult<Work> {
    let code = keywords.code()?;
    let code = keywords.behind_inner(code);
    let pictures = Pictures::take(keywords);
    let mut options = SimulateOptions::default();
    keywords.set_by("p", &mut options.p, parse::probabilities);
    keywords.set_by("ebn0", &mut options.ebn0_db, parse::decibels);
    (options.decoding, options.decoders) = decoders(keywords);
    keywords.set_by("snr", &mut options.snr_db, parse::decibels);
    options.any_channel = keywords.get("channel");
    options.interleave = keywords.get("interleave");
    options.monitor = monitor;
    options.frames = keywords.read("frames", parse::count);
    options.errors = keywords.read("errors", parse::count);
    options.time = keywords.read("time", parse::time);
    options.rare = keywords.switch("rare");
    options.encode = keywords.switch("encode");
    options.floor_only = keywords.switch("floor_only");
    options.precision = keywords.read("precision", parse::precision);
    options.repeats = keywords.read("repeats", parse::count);
    keywords.set("seed", &mut options.seed);
    keywords.set("shard", &mut options.shard);
    options.threads = keywords.get("threads");
    options.out = keywords.get("out");
    options.save_failure = keywords.get("save_failure");
    if options.shard.is_auto() && !pictures.destinations.is_empty() {
        keywords.refuse("--shard auto takes no --plot; merge the shards' files, and plot the result");
    }
    Ok(Box::new(move || {
        let mut simulated = Simulated::new(&code, &options)?;
        let late_error = simulated.save_error.take();
        let mut outcome = Outcome::drawn(simulated.report(), move || Ok(simulated.figure()));
        outcome.late_error = late_error;
        Ok(pictures.add_to(outcome))
    }))
}

pub fn replay(keywords: &mut Keywords, monitor: Monitor) -> Work {
    let path = keywords.get::<PathBuf>("replay").unwrap_or_default();
    let mut options = ReplayOptions::default();
    options.code = keywords.read("code", parse::code);
    options.monitor = monitor;
    options.encode = keywords.switch("encode");
    options.decoding = given_decoding(keywords);
    keywords.refuse_rest("--replay");
    Box::new(move || Ok(Replayed::new(&path, &options)?.report().into()))
}

pub fn inject(keywords: &mut Keywords, monitor: Monitor) -> PyResult<Work> {
    let code = keywords.code()?;
    let mut options = InjectOptions::default();
    options.rows = keywords.get("rows");
    options.cols = keywords.get("cols");
    options.weight = keywords.get("weight");
    options.threads = keywords.get("threads");
    keywords.set_by("trials", &mut options.trials, parse::count);
    keywords.set("seed", &mut options.seed);
    keywords.set("channel", &mut options.channel);
    options.save_patterns = keywords.get("save_patterns");
    options.save_failure = keywords.get("save_failure");
    options.decoding = decoding(keywords);
    options.monitor = monitor;
    Ok(Box::new(move || Ok(Injected::new(&code, &options)?.report().into())))
}

pub fn vectors(keywords: &mut Keywords, monitor: Monitor) -> Work {
    let code = keywords.read("code", parse::code);
    let replay = keywords.get::<PathBuf>("replay");
    let mut options = VectorOptions::default();
    options.frames = keywords.read("frames", parse::count);
    keywords.set_by("p", &mut options.p, parse::probabilities);
    keywords.set_by("ebn0", &mut options.ebn0_db, parse::decibels);
    keywords.set_by("snr", &mut options.snr_db, parse::decibels);
    options.channel = keywords.get("channel");
    options.interleave = keywords.get("interleave");
    options.decoding = given_decoding(keywords);
    options.failure = keywords.read("failure", parse::count);
    keywords.set("seed", &mut options.seed);
    options.threads = keywords.get("threads");
    options.out = keywords.get("out");
    options.monitor = monitor;
    Box::new(move || Ok(Vectors::of_either(code.as_ref(), replay.as_deref(), &options)?.report().into()))
}
