//! A report as CSV, as it was printed or as a spreadsheet saves it again.

use super::layout::Layout;
use crate::error::{Result, refuse};
use crate::input::limits::check_size;
use crate::input::options::Hints;
use crate::input::sheet::{Row, Sheet};

/// One table for each header, since reports may have been joined.
pub fn tables(text: &str, hints: &Hints) -> Result<Option<Vec<Sheet>>> {
    let header = text.split(['\n', '\r']).next().unwrap_or_default();
    let Some(delimiter) = header.bytes().find(|byte| b",;\t".contains(byte)) else { return Ok(None) };
    if !is_header(header.split(char::from(delimiter)).map(|name| name.trim_matches('"'))) {
        return Ok(None);
    }
    let text = text.replace("\r\n", "\n").replace('\r', "\n").replace('\u{feff}', "");
    let mut builder = csv::ReaderBuilder::new();
    builder.delimiter(delimiter).has_headers(false).flexible(true).trim(csv::Trim::All);
    let mut sheets: Vec<Sheet> = Vec::new();
    let mut rows = 0;
    for record in builder.from_reader(text.as_bytes()).records() {
        let Ok(record) = record else { return Ok(None) };
        let Some(position) = record.position() else { return Ok(None) };
        // A record's position lies before the empty lines above it.
        let above = text.bytes().skip(position.byte() as usize).take_while(|&byte| byte == b'\n').count();
        let line = position.line() as usize + above;
        let is_comment = record.iter().skip(1).all(str::is_empty) && record[0].starts_with('#');
        if hints.skips(line) || is_comment || record.iter().all(str::is_empty) {
            continue;
        }
        let cells: Vec<String> = record.iter().map(str::to_owned).collect();
        if is_header(record.iter()) && !record.iter().any(|cell| cell.parse::<f64>().is_ok()) {
            sheets.push(Sheet { names: cells, ..Sheet::default() });
            continue;
        }
        let Some(sheet) = sheets.last_mut() else { return Ok(None) };
        sheet.rows.push(Row { place: format!("line {line}"), line: Some(line), cells, ..Row::default() });
        if sheet.rows.len() == 1 && Layout::of(sheet).is_none() {
            return Ok(None);
        }
        let (found, width) = (record.len(), sheet.names.len());
        if found != width {
            refuse!(
                "line {line} has {found} cells where the report has {width}; print the report again, or leave the line \
                 out with --skip-lines {}{line}",
                hints.scope
            );
        }
        rows += 1;
        check_size(rows, width)?;
    }
    sheets.retain(|sheet| !sheet.rows.is_empty());
    Ok(Some(sheets).filter(|sheets| !sheets.is_empty()))
}

fn is_header<'a>(mut cells: impl Iterator<Item = &'a str>) -> bool {
    cells.any(|cell| matches!(cell, "p" | "ebn0_db"))
}
