//! Decoders as lists of flags, and the rows of other programs' Chase decoders.

use errfloor::{Channel, Code, Decoder, Decoding, Setting};
use serde::Deserialize;

use crate::Result;

const ROWS: &str = include_str!("../../data/soft-curves.csv");

/// The frame errors that another program has counted at one point.
#[derive(Deserialize)]
pub struct Row {
    pub source: String,
    pub code: String,
    pub settings: String,
    pub ebn0_db: f64,
    pub frames: u64,
    pub frame_errors: u64,
}

impl Row {
    pub fn all() -> Result<Vec<Self>> {
        Ok(csv::Reader::from_reader(ROWS.as_bytes()).deserialize().collect::<csv::Result<_>>()?)
    }

    pub fn fer(&self) -> f64 {
        self.frame_errors as f64 / self.frames as f64
    }
}

/// The `p` of BPSK at an Eb/N0.
pub fn p_at(code: &Code, ebn0_db: f64) -> Result<f64> {
    Ok(Channel::Bpsk.p_at(ebn0_db, code.rate()).ok_or("BPSK has an Eb/N0")?)
}

/// From `flag=value flag=value`, with `/` in lists. The decoder is `chase` unless one is named.
pub fn decoding(settings: &str) -> Result<Decoding> {
    let mut decoding = Decoding::default().with_usual_iterations();
    decoding.decoder = Decoder::Chase;
    for (flag, value) in settings.split(' ').filter_map(|setting| setting.split_once('=')) {
        match Setting::all().find(|setting| setting.flag() == flag) {
            Some(setting) => setting.set(&mut decoding, &value.replace('/', ","))?,
            None if flag == "decoder" => decoding.decoder = value.parse()?,
            None => return Err(format!("{flag} is no setting").into()),
        }
    }
    Ok(decoding)
}
