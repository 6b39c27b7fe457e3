//! `errfloor vectors`: encoded frames for a test bench.

use std::path::PathBuf;

use errfloor::measure::DEFAULT_SEED;
use errfloor::progress::Monitor;
use errfloor::vectors::{VectorOptions, Vectors};
use errfloor::{AnyChannel, Code, parse};

use crate::flags::{ChannelParser, DecibelFlags, DecoderFlags, Values};
use crate::output::{Output, Result};

/// Write encoded frames, what arrives and what the decoder gives, for a Verilog test bench
///
/// sent.hex, received.hex and decoded.hex hold one frame a line, in the order of sending and with the first bit highest.
/// A chain adds tail.hex, which flushes its window, and a soft decoder soft.hex.
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  errfloor vectors product:ebch-128-113 --p 0.015 --frames 100 --out bench"
)]
pub struct Args {
    /// A binary code: a name, a preset or a TOML layout
    #[arg(value_parser = parse::code, required_unless_present = "replay")]
    code: Option<Code>,
    /// The folder for the files, of which it must hold none yet
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Frames to write [default: 16, or what the replayed file holds]
    #[arg(long, value_name = "N", value_parser = parse::count)]
    frames: Option<u64>,
    /// The channel's error probability
    #[arg(long, value_parser = parse::probabilities, allow_hyphen_values = true)]
    p: Option<Values>,
    #[command(flatten)]
    decibels: DecibelFlags,
    /// The channel, or one with bursts, as in simulate [default: bsc; bpsk with a soft decoder]
    #[arg(long, value_parser = ChannelParser)]
    channel: Option<AnyChannel>,
    /// Codewords, frames or streams that share the channel, one symbol each in turn [default: 1]
    #[arg(long, value_name = "X")]
    interleave: Option<u32>,
    /// Take the errors from a file that simulate or inject has saved, and its decoder unless decoder flags are given
    #[arg(long, value_name = "FILE")]
    replay: Option<PathBuf>,
    /// Take only this failure of the file, from 1 [default: all of a block code, the first of a chain]
    #[arg(long, value_name = "K", value_parser = parse::count)]
    failure: Option<u64>,
    /// The seed of the data and the noise
    #[arg(long, value_name = "N", default_value_t = DEFAULT_SEED)]
    seed: u64,
    /// Threads for fitting a soft decoder; the vectors do not depend on them [default: one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<usize>,
    #[command(flatten)]
    decoder: DecoderFlags,
}

impl Args {
    pub fn run(&self, monitor: &Monitor) -> Result<Output> {
        let mut options = VectorOptions::default();
        options.frames = self.frames;
        options.p = self.p.clone().unwrap_or_default();
        options.ebn0_db = self.decibels.ebn0.clone().unwrap_or_default();
        options.snr_db = self.decibels.snr.clone().unwrap_or_default();
        options.channel = self.channel;
        options.interleave = self.interleave;
        options.decoding = self.decoder.is_given().then(|| self.decoder.decoding()).transpose()?;
        options.failure = self.failure;
        options.seed = self.seed;
        options.threads = self.threads;
        options.out = Some(self.out.clone());
        options.monitor = monitor.clone();
        let vectors = Vectors::of_either(self.code.as_ref(), self.replay.as_deref(), &options)?;
        Ok(Output { disagrees: vectors.disagrees(), ..vectors.report().into() })
    }
}
