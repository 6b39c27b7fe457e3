//! The readers. A file is known by what it holds and not by its name, and each reader ends in sheets.

mod archive;
mod arrays;
mod display;
mod drawn;
mod expression;
mod flow;
mod header;
mod json;
mod latex;
mod lines;
mod log;
mod matlab;
mod numpy;
mod pairs;
mod pgfkeys;
mod pgfplots;
mod preamble;
mod scan;
mod script;
mod shapes;
mod sinter;
mod split;
mod tree;
mod workbook;

use super::options::Hints;
use super::remarks::Remarks;
use super::sheet::Sheet;
use crate::error::{Error, Result, refuse};
use crate::text;
use split::Delimiter;

/// Makes sheets of a file and hands them to `interpret`. Where a text can be cut in several ways, the first way
/// that `interpret` accepts is taken.
pub fn read<T>(
    bytes: &[u8],
    hints: &Hints,
    interpret: impl Fn(Vec<Sheet>, &mut Remarks) -> Result<T>,
) -> Result<(T, Remarks)> {
    let attempt = |mut remarks: Remarks, reader: &dyn Fn(&mut Remarks) -> Result<Vec<Sheet>>| match reader(
        &mut remarks,
    )
    .and_then(|sheets| interpret(sheets, &mut remarks))
    {
        Ok(found) => Ok((found, remarks)),
        Err(error) => Err(remarks.cause.map_or(error, Error::Invalid)),
    };
    let mut remarks = Remarks::default();
    match bytes {
        [b'P', b'K', 3, 4, ..] => return attempt(remarks, &|remarks| zipped(bytes, hints, remarks)),
        _ if bytes.starts_with(numpy::MAGIC) => {
            return attempt(remarks, &|told| numpy::npy(bytes, hints, told));
        }
        _ if matlab::is_mat(bytes) => return attempt(remarks, &|told| matlab::sheets(bytes, hints, told)),
        _ if matlab::is_version_4(bytes) => {
            refuse!("this is a MAT-file of version 4; write it with save(..., '-v7')")
        }
        [0xd0, 0xcf, 0x11, 0xe0, ..] => {
            refuse!("this is an old or locked workbook; save it as .xlsx without a password")
        }
        [0x1f, 0x8b, ..] => refuse!("this is compressed with gzip; unpack it first"),
        _ => {}
    }
    let text = text::decode(bytes);
    if json::is_json(&text, hints) {
        return attempt(remarks, &|remarks| json::sheets(&text, hints, remarks));
    }
    let text = lines::settle(&text, hints, &mut remarks)?;
    if text.contains(r"\addplot") {
        return attempt(remarks, &|remarks| pgfplots::sheets(&text, hints, remarks));
    }
    let text = if text.contains(r"\begin{tabular") {
        latex::tabular(&text)
    } else {
        display::as_assignments(&text, &mut remarks)?
    };
    let script = script::Script::parse(&text, hints);
    let as_script = || attempt(remarks.clone(), &|remarks| script.sheets(hints, remarks));
    if script.has_curve(hints) {
        return as_script();
    }
    lines::check_lengths(&text)?;
    let lines = split::lines(&text);
    let stated = preamble::Statements::of(&lines)?;
    let as_table = |delimiter: Delimiter| {
        attempt(remarks.clone(), &|told| {
            scan::find(&lines, delimiter, hints, told).map(|all| stated.apply(all, told))
        })
    };
    let log = log::Log::parse(&lines, hints);
    let as_log = || attempt(remarks.clone(), &|remarks| Ok(stated.apply(vec![log.sheet(remarks)?], remarks)));
    if log.outweighs_any_table() {
        return as_log();
    }
    let delimiters = Delimiter::detect(&lines);
    let next = |result: Result<_>, &next| result.or_else(|first| as_table(next).map_err(|_| first));
    // With unknown names, these say what to pass.
    match delimiters[1..].iter().fold(as_table(delimiters[0]), next) {
        Err(_) if script.has_vectors() => as_script(),
        Err(_) if log.is_plausible() => as_log(),
        Err(_) if script.has_unread() => as_script(),
        table => table,
    }
}

/// The values of a text that is JSON.
pub fn json_values(text: &str, hints: &Hints) -> Option<Vec<serde_json::Value>> {
    json::is_json(text, hints).then(|| json::values(text).ok())?
}

fn zipped(bytes: &[u8], hints: &Hints, remarks: &mut Remarks) -> Result<Vec<Sheet>> {
    let is_workbook = |name: &str| name.to_lowercase().ends_with("workbook.xml");
    let entries = archive::unpack(bytes, |name| name.ends_with(".npy") || is_workbook(name))?;
    match entries.iter().find(|(name, _)| is_workbook(name)) {
        Some((_, settings)) => workbook::sheets(bytes, &String::from_utf8_lossy(settings), hints, remarks),
        None if !entries.is_empty() => numpy::npz(&entries, hints, remarks),
        None => {
            refuse!("this archive is neither .xlsx nor .npz; unpack it, or save the table as .xlsx or CSV")
        }
    }
}
