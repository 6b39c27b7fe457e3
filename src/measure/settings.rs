//! What every kind of run settles before it starts: its decoders and result file.

use std::path::Path;

use errfloor_codes::Code;
use errfloor_curves::results::Store;
use errfloor_validation::{Decoding, Transport};

use crate::error::Result;
use crate::progress::Monitor;
use crate::run::fit_decoding;

/// Resolves a decoder for a run on this channel, and fits the settings that it lacks.
pub fn resolve_decoding(
    decoding: Decoding,
    code: &Code,
    transport: impl Into<Transport>,
    threads: Option<usize>,
    monitor: &Monitor,
) -> Result<Decoding> {
    let resolved = fit_decoding(&decoding, code, transport.into(), threads, monitor)?;
    monitor.warn(resolved.warning(code).as_slice());
    Ok(resolved)
}

/// Refuses a new result file that could not be made, before any work and without making it.
pub fn check_store(path: Option<&Path>) -> Result<()> {
    path.filter(|path| !path.exists()).map_or(Ok(()), crate::whole_file::check)
}

/// Opens the result file of a run, if it has one.
pub fn open_store(path: Option<&Path>, monitor: &Monitor) -> Result<Store> {
    let store = Store::open(path)?;
    monitor.warn(store.contents().warnings());
    Ok(store)
}
