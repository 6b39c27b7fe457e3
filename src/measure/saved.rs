//! The JSON file of failing frames or planted patterns.

use std::path::Path;

use errfloor_codes::Code;
use errfloor_curves::results::Setup;
use errfloor_curves::text;
use errfloor_validation::{Decoding, FailingFrame};
use serde::{Deserialize, Serialize};
use serde_json::json;

use super::settings::resolve_decoding;
use crate::error::{Error, Result, refuse};
use crate::progress::Monitor;
use crate::run::Scenario;
use crate::whole_file;

const VERSION: u32 = 1;
const MAX_BYTES: u64 = 64 << 20;
/// The failures that a rare-event run or an injection saves.
pub(super) const SPREAD: usize = 16;

#[derive(Debug, Deserialize, Serialize)]
pub(crate) struct Saved {
    errfloor_failure: u32,
    pub setup: Setup,
    pub seed: u64,
    pub p: f64,
    /// Whether `inject` made it, so that `p` means nothing.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_planted: bool,
    pub failure: FailingFrame,
    /// The further frames of a rare-event run or an injection.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    more: Vec<FailingFrame>,
}

impl Saved {
    pub(super) fn new(scenario: &Scenario, p: f64, failure: FailingFrame, more: Vec<FailingFrame>) -> Self {
        let setup = scenario.setup.clone();
        Self { errfloor_failure: VERSION, setup, seed: scenario.seed, p, is_planted: false, failure, more }
    }

    pub fn read(path: &Path) -> Result<Self> {
        let saved: Self = serde_json::from_str(&text::read(path, MAX_BYTES)?).map_err(|error| {
            Error::Invalid(format!(
                "{} is not a saved frame ({error}); make one with --save-failure",
                path.display()
            ))
        })?;
        if saved.errfloor_failure != VERSION {
            return Err(errfloor_curves::Error::Newer(path.to_owned()).into());
        }
        Ok(saved)
    }

    /// What it was saved with, or the same with another decoder. It was read from `path`, and must be of `code` if that is given.
    pub fn scenario(
        &self,
        path: &Path,
        code: Option<&Code>,
        other: Option<&Decoding>,
        threads: Option<usize>,
        monitor: &Monitor,
    ) -> Result<Scenario> {
        let own = self.setup.code()?;
        if code.is_some_and(|given| *given != own) {
            refuse!("{} holds a frame of {own}; leave the code out", path.display());
        }
        let transport = self.setup.transport();
        let decoding = match other {
            Some(other) => resolve_decoding(other.clone(), &own, transport, threads, monitor)?,
            None => self.setup.decoding.clone(),
        };
        Scenario::new(&own, &decoding, transport, self.seed)
    }

    /// Where its errors came from, in words.
    pub fn origin(&self) -> String {
        if self.is_planted { "planted".to_owned() } else { format!("at p = {}", self.p) }
    }

    pub fn failures(&self) -> impl Iterator<Item = &FailingFrame> {
        std::iter::once(&self.failure).chain(&self.more)
    }

    pub(super) fn write(&self, path: &Path) -> Result<()> {
        let text = json!(self).to_string() + "\n";
        if text.len() as u64 > MAX_BYTES {
            refuse!(
                "cannot save {}: it would pass the limit of {} MiB; use a lower p or a shorter window",
                path.display(),
                MAX_BYTES >> 20
            );
        }
        whole_file::create(path, text.as_bytes())
    }
}

/// Refuses, before the run, a path that the frame could not be saved to.
pub(super) fn check_destination(flag: &str, path: &Path, out: Option<&Path>) -> Result<()> {
    if path.symlink_metadata().is_ok() || Some(path) == out {
        refuse!("{} is taken, and is left as it is; give {flag} a new name", path.display());
    }
    if path.parent().is_some_and(|folder| !folder.as_os_str().is_empty() && !folder.is_dir()) {
        refuse!("the folder of {} does not exist; create it", path.display());
    }
    whole_file::check(path)
}
