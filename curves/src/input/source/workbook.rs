//! Excel workbooks. Each worksheet is searched for tables as a text would be, with its rows as the lines.

use std::collections::{BTreeMap, BTreeSet};
use std::io::Cursor;

use calamine::{DataRef, Dimensions, Reader, SheetType, Xlsx};

use super::archive::damaged;
use super::preamble::Statements;
use super::scan;
use super::split::{self, Delimiter};
use crate::error::{Result, refuse};
use crate::input::limits::{MAX_BYTES, MAX_LINES, MAX_VALUES, check_curves, check_size};
use crate::input::options::Hints;
use crate::input::remarks::Remarks;
use crate::input::sheet::Sheet;
use crate::number::significant;

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;
/// The text at each row and column.
type Cells = BTreeMap<(u32, u32), String>;

/// `settings` is the text of `workbook.xml`.
pub fn sheets(bytes: &[u8], settings: &str, hints: &Hints, remarks: &mut Remarks) -> Result<Vec<Sheet>> {
    let mut workbook = Workbook::new(Cursor::new(bytes)).map_err(damaged)?;
    let worksheets = workbook.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    let names: Vec<String> = worksheets.map(|sheet| sheet.name.clone()).collect();
    check_curves(names.len(), "worksheets")?;
    let mut texts = Vec::new();
    for name in names {
        let mut cells = cells(&mut workbook, &name)?;
        check_formulas(&mut workbook, &name, &cells, settings.contains("fullCalcOnLoad=\"1\""), hints)?;
        // A cell that is merged downwards stands in each of its rows.
        for Dimensions { start, end } in
            workbook.merge_cells_by_sheet_name(&name).map_err(damaged)?.into_iter().take(MAX_LINES)
        {
            let Some(text) = cells.get(&start).cloned() else { continue };
            let is_used = |cells: &Cells, row: u32| cells.range((row, 0)..=(row, u32::MAX)).next().is_some();
            let rows: Vec<u32> = (start.0..=end.0).take_while(|&row| is_used(&cells, row)).collect();
            cells.extend(
                rows.into_iter()
                    .take(MAX_VALUES.saturating_sub(cells.len()))
                    .map(|row| ((row, start.1), text.clone())),
            );
        }
        texts.extend(Some(text(&cells, hints)?).filter(|text| !text.is_empty()).map(|text| (name, text)));
    }
    let mut all = Vec::new();
    for (name, text) in &texts {
        let lines = split::lines(text);
        let mut own = Remarks::default();
        match scan::find(&lines, Delimiter::Mark('\t'), hints, &mut own) {
            Ok(sheets) => {
                let several = sheets.len() > 1;
                for (number, sheet) in (1..).zip(Statements::of(&lines)?.apply(sheets, &mut own)) {
                    let part = sheet.label.clone().or(several.then(|| format!("table {number}")));
                    let label = part.map_or(name.clone(), |part| format!("{name}, {part}"));
                    all.push(Sheet { label: (texts.len() > 1).then_some(label).or(sheet.label), ..sheet });
                }
                remarks.absorb(own, &if texts.len() > 1 { format!("{name}: ") } else { String::new() });
            }
            Err(error) => remarks.left_out(format!("the worksheet {name}: {error}")),
        }
    }
    remarks.cause.take_if(|_| !all.is_empty());
    Ok(all)
}

fn cells(workbook: &mut Workbook, name: &str) -> Result<Cells> {
    let mut reader = workbook.worksheet_cells_reader(name).map_err(damaged)?;
    let mut cells = Cells::new();
    let mut size = 0;
    while let Some((cell, style)) = reader.next_cell_with_style_id().map_err(damaged)? {
        let format = reader.styles().get(style).and_then(|style| style.number_format.as_ref());
        let text = spelled(cell.get_value(), format.map_or("", |format| &format.format_code));
        size += text.len();
        if size as u64 > MAX_BYTES {
            refuse!("the worksheet {name} holds more than {} MiB; keep only the results", MAX_BYTES >> 20);
        }
        cells.extend((!text.is_empty()).then(|| (cell.get_position(), text)));
    }
    Ok(cells)
}

/// A program that writes formulas leaves their values empty, or leaves them all zero and asks for a calculation.
fn check_formulas(
    workbook: &mut Workbook,
    name: &str,
    cells: &Cells,
    is_pending: bool,
    hints: &Hints,
) -> Result<()> {
    let mut reader = workbook.worksheet_cells_reader(name).map_err(damaged)?;
    let mut columns = BTreeSet::new();
    while let Some(cell) = reader.next_cell_with_formula_metadata().map_err(damaged)? {
        match cell.value {
            _ if cell.formula.is_none() => {}
            DataRef::Empty => drop(columns.insert(cell.pos.1)),
            DataRef::Float(0.0) | DataRef::Int(0) if is_pending => drop(columns.insert(cell.pos.1)),
            _ => return Ok(()),
        }
    }
    match cells
        .iter()
        .find(|((_, column), text)| columns.contains(column) && hints.role_by_name(text).is_some())
    {
        Some((_, title)) => {
            refuse!("the formulas under {title} were never calculated; open the workbook, and save it again")
        }
        None => Ok(()),
    }
}

/// A worksheet with tabs between its cells, from the first column that is used.
fn text(cells: &Cells, hints: &Hints) -> Result<String> {
    let columns = || cells.keys().map(|&(_, column)| column as usize);
    let first = columns().min().unwrap_or(0);
    let width = columns().max().unwrap_or(0) - first + 1;
    let rows = cells.keys().last().map_or(0, |&(row, _)| row as usize + 1);
    check_size(rows, 1).and(check_size(1, width))?;
    let mut lines = vec![Vec::new(); rows];
    for (&(row, column), text) in cells.iter().filter(|((row, _), _)| !hints.skips(*row as usize + 1)) {
        lines[row as usize].resize(width, "");
        lines[row as usize][column as usize - first] = text.as_str();
    }
    // An empty row of a worksheet is a gap, but two of them are not gnuplot's end of a curve.
    Ok(lines.iter().map(|cells| cells.join("\t") + if cells.is_empty() { "\t\n" } else { "\n" }).collect())
}

/// A number in full, with the unit that its format shows. The grammar of numbers then judges that unit.
fn formatted(number: f64, format: &str) -> String {
    let format = format.split(';').next().unwrap_or_default();
    let code: String = format.split('"').step_by(2).collect::<String>().replace("\\%", "");
    let suffix = &format[format.rfind(['0', '#', '?']).map_or(format.len(), |at| at + 1)..];
    let unit = suffix.replace("_)", "").replace("_-", "").replace(['"', '\\', '_'], "");
    if code.contains("0,") && unit.starts_with(',')
        || format.split('"').skip(1).step_by(2).any(|text| text.contains(char::is_numeric))
    {
        return format!("{number} shown as {}", format.replace('"', ""));
    }
    let text = match if code.contains('%') { significant(100.0 * number, 15) } else { number } {
        whole if whole.fract() == 0.0 => format!("{whole}"),
        number => format!("{number:?}"),
    };
    // A fourth decimal shows that the point of 4.125 does not group thousands.
    let is_doubtful =
        text.split_once('.').is_some_and(|(_, decimals)| decimals.len() == 3 && !decimals.contains('e'));
    format!("{text}{}{}", if is_doubtful { "0" } else { "" }, unit.trim())
}

fn spelled(value: &DataRef, format: &str) -> String {
    let quoted = |text: &str| match text.replace(|c: char| c.is_control(), " ").trim() {
        text if text.contains('"') => format!("\"{}\"", text.replace('"', "\"\"")),
        text => text.to_owned(),
    };
    match value {
        DataRef::Empty => String::new(),
        DataRef::Int(number) => formatted(*number as f64, format),
        DataRef::Float(number) => formatted(*number, format),
        DataRef::String(text) => quoted(text),
        DataRef::SharedString(text) => quoted(text),
        DataRef::Bool(flag) => flag.to_string(),
        DataRef::Error(error) => error.to_string(),
        DataRef::DateTime(_) | DataRef::DateTimeIso(_) | DataRef::DurationIso(_) => "a date".to_owned(),
    }
}
