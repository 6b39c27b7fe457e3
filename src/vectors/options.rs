//! Which test vectors to make.

use std::path::PathBuf;

use errfloor_validation::{AnyChannel, Decoding};

use crate::progress::Monitor;
use crate::run::DEFAULT_SEED;

/// Which test vectors to make.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct VectorOptions {
    /// How many frames. The default is 16, or the length of a terminated chain, or what the replayed file holds.
    pub frames: Option<u64>,
    /// The channel's error probability. One value must be here or in one of the next two, unless a file is replayed.
    pub p: Vec<f64>,
    /// Its Eb/N0 in dB.
    pub ebn0_db: Vec<f64>,
    /// The signal-to-noise ratio of PAM4 in dB.
    pub snr_db: Vec<f64>,
    /// The default is the binary symmetric channel, or BPSK for a soft decoder.
    pub channel: Option<AnyChannel>,
    /// The codewords, frames or streams that take turns on the channel.
    pub interleave: Option<u32>,
    /// The default is iBDD, or the decoder of the replayed file.
    pub decoding: Option<Decoding>,
    /// The one failure of the replayed file to take, from 1. The default is all of a block code, and the first of a chain.
    pub failure: Option<u64>,
    /// The seed of the data and the noise.
    pub seed: u64,
    /// The threads that fit the settings of a soft decoder. The default is one for each core.
    pub threads: Option<usize>,
    /// A folder for the files. It is made if need be, and must not hold any of them.
    pub out: Option<PathBuf>,
    /// Hears of progress and warnings, and may cancel.
    pub monitor: Monitor,
}

impl Default for VectorOptions {
    fn default() -> Self {
        Self {
            frames: None,
            p: Vec::new(),
            ebn0_db: Vec::new(),
            snr_db: Vec::new(),
            channel: None,
            interleave: None,
            decoding: None,
            failure: None,
            seed: DEFAULT_SEED,
            threads: None,
            out: None,
            monitor: Monitor::default(),
        }
    }
}
