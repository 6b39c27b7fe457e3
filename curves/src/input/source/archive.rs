//! Unpacks compressed data, and stops at the limit whatever size the file claims.

use std::fmt::Display;
use std::io::{Cursor, Read};

use crate::error::{Error, Result, refuse};
use crate::input::limits::MAX_UNPACKED_BYTES;

/// The bytes that one file may still unpack to.
pub struct Allowance(u64);

pub fn damaged(cause: impl Display) -> Error {
    Error::Invalid(format!("the file is damaged or cut short ({cause}); save it again"))
}

impl Allowance {
    pub fn new() -> Self {
        Self(MAX_UNPACKED_BYTES)
    }

    pub fn unpack(&mut self, packed: impl Read) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        let size = packed.take(self.0 + 1).read_to_end(&mut bytes).map_err(damaged)?;
        self.spend(size as u64).map(|()| bytes)
    }

    fn spend(&mut self, size: u64) -> Result<()> {
        let Some(left) = self.0.checked_sub(size) else {
            refuse!(
                "it unpacks to more than the limit of {} MiB; save only the results",
                MAX_UNPACKED_BYTES >> 20
            )
        };
        self.0 = left;
        Ok(())
    }
}

/// The names and the bytes of the entries of a ZIP archive that are wanted. The others count towards the limit.
pub fn unpack(bytes: &[u8], is_wanted: impl Fn(&str) -> bool) -> Result<Vec<(String, Vec<u8>)>> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    // An honest archive is refused without any work.
    let claimed = archive.decompressed_size().map_or(0, |size| u64::try_from(size).unwrap_or(u64::MAX));
    Allowance::new().spend(claimed)?;
    let mut allowance = Allowance::new();
    let mut entries = Vec::new();
    for index in 0..archive.len() {
        let entry = archive.by_index(index).map_err(damaged)?;
        let name = String::from_utf8_lossy(entry.name_raw()).into_owned();
        let data = allowance.unpack(entry)?;
        entries.extend(is_wanted(&name).then_some((name, data)));
    }
    Ok(entries)
}
