//! Test vectors as the files that Verilog's `$readmemh` loads.

use std::fs;
use std::path::{Path, PathBuf};

use super::frames::Vectors;
use crate::error::{Error, Result, refuse};
use crate::whole_file;

const NAMES: [&str; 5] = ["sent.hex", "received.hex", "decoded.hex", "tail.hex", "soft.hex"];
const DIGITS: &[u8; 16] = b"0123456789abcdef";
const DIGIT_BITS: usize = 4;

/// Refuses, before any work, a folder that holds vectors or could not take them. It leaves the disk as it was.
pub fn check(folder: &Path) -> Result<()> {
    if let Some(taken) =
        NAMES.map(|name| folder.join(name)).iter().find(|path| path.symlink_metadata().is_ok())
    {
        refuse!(
            "{} exists, and is left as it is; give --out another folder, or remove the old vectors",
            taken.display()
        );
    }
    let nearest = folder.ancestors().find(|path| path.symlink_metadata().is_ok()).unwrap_or(Path::new("."));
    if !nearest.is_dir() {
        refuse!("{} is not a folder; give --out another", nearest.display());
    }
    whole_file::check(&nearest.join(".errfloor-vectors"))
}

/// Writes all the files or none, and gives their paths.
pub fn write(vectors: &Vectors, folder: &Path) -> Result<Vec<PathBuf>> {
    fs::create_dir_all(folder).map_err(|cause| Error::Unwritable {
        path: folder.to_owned(),
        cause,
        fix: "choose a folder that can be made",
    })?;
    let frame_bits = vectors.scenario.code.frame_bits() as usize;
    let hard = [&vectors.sent, &vectors.received, &vectors.decoded, &vectors.tail];
    let texts = hard.into_iter().map(|bits| frame_lines(bits, frame_bits));
    let texts =
        texts.chain(vectors.soft_format.map(|format| value_lines(&vectors.soft, format.bits as usize)));
    let mut written = Vec::new();
    for (name, text) in NAMES.into_iter().zip(texts).filter(|(_, text)| !text.is_empty()) {
        let path = folder.join(name);
        if let Err(error) = whole_file::create(&path, &text) {
            // A file that cannot be removed either is named by the next run.
            written.iter().for_each(|path| drop(fs::remove_file(path)));
            return Err(error);
        }
        written.push(path);
    }
    Ok(written)
}

/// One number for each frame, whose highest bit is the first. Zeros fill up its first digit.
fn frame_lines(bits: &[u8], frame_bits: usize) -> Vec<u8> {
    let digit = |bits: &[u8]| DIGITS[bits.iter().fold(0, |digit, &bit| digit << 1 | usize::from(bit))];
    bits.chunks(frame_bits)
        .flat_map(|frame| frame.rchunks(DIGIT_BITS).rev().map(digit).chain(*b"\n"))
        .collect()
}

/// One number of so many bits for each value, in two's complement.
fn value_lines(values: &[i16], bits: usize) -> Vec<u8> {
    let line = |&value: &i16| {
        let number = usize::from(value as u16) % (1 << bits);
        let places = (0..bits.div_ceil(DIGIT_BITS)).rev();
        places.map(move |place| DIGITS[(number >> (DIGIT_BITS * place)) % DIGITS.len()]).chain(*b"\n")
    };
    values.iter().flat_map(line).collect()
}
