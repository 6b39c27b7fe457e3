//! Line ends, and what a terminal would have shown of a log.

use crate::error::{Result, refuse};
use crate::input::limits::{MAX_LINE_BYTES, MAX_LINES};
use crate::input::options::Hints;
use crate::input::remarks::Remarks;

/// The text with `\n` for every line end, and without the lines that the user skips. Where lines end in `\n`, a carriage return within one overwrites it.
pub fn settle(text: &str, hints: &Hints, remarks: &mut Remarks) -> Result<String> {
    if text.trim_end_matches('\0').contains('\0') {
        refuse!("this is neither text nor .xlsx, .mat, .npy or .npz; save it as CSV");
    }
    let raw: Vec<&str> = text.split('\n').map(|line| line.trim_end_matches('\r')).collect();
    let mut rewritten = raw.iter().filter(|line| line.trim_start_matches('\r').contains('\r'));
    let is_progress =
        raw.iter().filter(|line| !line.is_empty()).count() > 1 && rewritten.any(|line| is_rewritten(line));
    let text = match is_progress {
        true => raw.iter().map(|line| shown(line)).collect::<Vec<_>>().join("\n"),
        false => raw.join("\n").replace('\r', "\n"),
    };
    if is_progress {
        remarks
            .note("of a line with progress in it, only what follows the last carriage return is read".into());
    }
    if text.lines().nth(MAX_LINES).is_some() {
        refuse!("there are more than {MAX_LINES} lines; split the file");
    }
    // A skipped line is a gap, but not one of the two blank lines that end a curve.
    Ok((1..)
        .zip(text.lines())
        .flat_map(|(number, line)| [if hints.skips(number) { "\t" } else { line }, "\n"])
        .collect())
}

pub fn check_lengths(text: &str) -> Result<()> {
    match text.lines().position(|line| line.len() > MAX_LINE_BYTES) {
        Some(at) => refuse!("line {} is longer than {MAX_LINE_BYTES} bytes; keep fewer columns", at + 1),
        None => Ok(()),
    }
}

fn shown(line: &str) -> &str {
    line.rsplit('\r').find(|part| !part.trim().is_empty()).unwrap_or_default()
}

/// Progress repeats a number of its line, or has another shape. Rows with mixed line ends do neither.
fn is_rewritten(line: &str) -> bool {
    fn numbers(part: &str) -> Vec<&str> {
        let tokens = part.split(|c: char| c.is_whitespace() || ";|=:,".contains(c));
        tokens.filter(|token| token.starts_with(|c: char| c.is_ascii_digit())).collect()
    }
    let last = numbers(shown(line));
    let mut earlier = line.rsplit('\r').filter(|part| !part.trim().is_empty()).skip(1).map(numbers);
    earlier.any(|part| {
        !part.is_empty()
            && (part.len() != last.len() || part.iter().zip(&last).any(|(a, b)| a == b && *a != "0"))
    })
}
