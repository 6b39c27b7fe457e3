//! One line of a result file: a JSON object that ends with a checksum of itself.

use errfloor_validation::{Checkpoint, Shard};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::Task;

/// The first line of a file. Its number is the version of the format.
pub const HEADER: &str = "{\"errfloor_results\":1}";
pub const MAX_LINE_BYTES: u64 = 16 << 20;
const HEADER_START: &[u8] = b"{\"errfloor_results\":";
const CHECK_START: &[u8] = b",\"check\":\"";
const CHECK_DIGITS: usize = 16;
const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// A record. `task` is the checksum of the line that declared the task.
#[derive(Debug, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
#[allow(clippy::large_enum_variant, reason = "a record lives only while its line is read or written")]
pub enum Record {
    Task(Task),
    Checkpoint {
        task: String,
        shard: Shard,
        state: Box<Checkpoint>,
    },
    Repeat {
        task: String,
        shard: Shard,
        index: u64,
        seconds: f64,
        record: Value,
    },
    /// That a rare-event shard has begun, or has reached its goal with so many repeats.
    Status {
        task: String,
        shard: Shard,
        finished_at: Option<u64>,
    },
    /// A finished row of a comparison. It replaces any earlier answer to its question.
    Answer {
        question: Value,
        answer: Value,
    },
}

/// What a line turns out to be.
#[allow(clippy::large_enum_variant, reason = "only one exists at a time")]
pub enum Line {
    /// A blank line, or the header of this format.
    Nothing,
    /// A record with its checksum.
    Record(Record, String),
    /// Torn or altered.
    Damaged,
    /// Intact, but not understood.
    Newer,
}

/// Whether these are the first bytes of a result file.
pub fn is_header(bytes: &[u8]) -> bool {
    trim(bytes).starts_with(HEADER_START)
}

/// The start of a checkpoint's line, up to its state: it names the task and the shard.
pub fn checkpoint_key(line: &[u8]) -> Option<&[u8]> {
    const START: &[u8] = b"{\"checkpoint\":{";
    let length = line.strip_prefix(START)?.iter().position(|&byte| byte == b'{')?;
    Some(&line[..START.len() + length])
}

fn trim(line: &[u8]) -> &[u8] {
    line.strip_prefix(BYTE_ORDER_MARK).unwrap_or(line).trim_ascii()
}

/// 64-bit FNV-1a.
fn checksum(bytes: &[u8]) -> String {
    let step = |hash: u64, &byte: &u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    format!("{:016x}", bytes.iter().fold(0xcbf2_9ce4_8422_2325, step))
}

impl Record {
    /// The line, with its line end, and its checksum.
    pub fn encode(&self) -> (Vec<u8>, String) {
        let mut line = serde_json::to_vec(self).expect("a record has only strings for keys");
        line.pop();
        let check = checksum(&line);
        line.extend([CHECK_START, check.as_bytes(), b"\"}\n"].concat());
        (line, check)
    }
}

impl Line {
    pub fn decode(line: &[u8]) -> Self {
        let line = trim(line);
        if line.is_empty() || line == HEADER.as_bytes() {
            return Self::Nothing;
        }
        if is_header(line) && serde_json::from_slice::<Value>(line).is_ok() {
            return Self::Newer;
        }
        let (body, end) = line.split_at(line.len().saturating_sub(CHECK_START.len() + CHECK_DIGITS + 2));
        let check = checksum(body);
        if end != [CHECK_START, check.as_bytes(), b"\"}"].concat() {
            return Self::Damaged;
        }
        let json = [body, b"}"].concat();
        match serde_json::from_slice(&json) {
            // A setting that this release drops would let two different tasks pass for one.
            Ok(task @ Record::Task(_))
                if serde_json::from_slice(&json).ok() != Some(serde_json::json!(task)) =>
            {
                Self::Newer
            }
            Ok(record) => Self::Record(record, check),
            Err(_) => Self::Newer,
        }
    }
}
