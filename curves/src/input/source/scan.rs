//! Finds the tables in a text: their headers, their rows, and what is only a title or a comment.

use super::header::{self, Header};
use super::sinter;
use super::split::{DELIMITERS, Delimiter, Line};
use crate::error::{Result, refuse};
use crate::input::cell::{is_missing, is_number};
use crate::input::limits::{MAX_COLUMNS, check_curves};
use crate::input::options::Hints;
use crate::input::remarks::Remarks;
use crate::input::sheet::{Gap, Row, Sheet};

/// The most titles and comments in a row.
const MAX_TITLE_LINES: usize = 1000;
/// The most characters in a comment that serves as the label of a curve.
const LONGEST_HEADING: usize = 40;

struct Scan<'a> {
    delimiter: Delimiter,
    hints: &'a Hints,
    sheets: Vec<Sheet>,
    /// The lines since the last row of numbers.
    above: Vec<&'a Line>,
    header_is_comment: bool,
    /// What stands between the last point and the next.
    gap: Gap,
    heading: Option<String>,
    remarks: &'a mut Remarks,
}

fn numbers(cells: &[String]) -> usize {
    cells.iter().filter(|cell| is_number(cell)).count()
}

/// The tables of a file. Every line after the first header that is not a comment becomes a row.
pub fn find(
    lines: &[Line],
    delimiter: Delimiter,
    hints: &Hints,
    remarks: &mut Remarks,
) -> Result<Vec<Sheet>> {
    if let Some(sheet) = transposed(lines, delimiter, hints) {
        return Ok(vec![sheet]);
    }
    let mut scan = Scan {
        delimiter,
        hints,
        sheets: vec![],
        above: vec![],
        header_is_comment: false,
        gap: Gap::None,
        heading: None,
        remarks,
    };
    for line in lines {
        let cells = delimiter.split(&line.text);
        if line.comment_mark.is_none() && cells.len() > MAX_COLUMNS {
            refuse!("line {} has more than {MAX_COLUMNS} cells; keep fewer columns", line.number);
        }
        if line.comment_mark.is_some() || numbers(&cells) < 2 || !scan.settle_header(line, &cells) {
            scan.above.push(line);
        } else {
            scan.take_rows(Some(line));
        }
        if scan.above.len() > MAX_TITLE_LINES {
            refuse!(
                "line {} ends more than {MAX_TITLE_LINES} lines that are not points; check the file",
                line.number
            );
        }
        check_curves(scan.sheets.len(), "tables")?;
    }
    if scan.sheets.is_empty() {
        refuse!(
            "no line holds a channel quality and an error rate; give a table with columns such as p and BER"
        );
    }
    scan.take_rows(None);
    scan.remarks.cause = None;
    let mut all = Vec::new();
    for mut sheet in scan.sheets {
        let is_pcdecode = sheet.names.iter().any(|name| name == "viable strategies");
        // pcdecode simulates the q-ary symmetric channel only.
        sheet.rows.iter_mut().filter(|_| is_pcdecode).for_each(|row| row.channel = "qsc".to_owned());
        all.extend(side_by_side(sinter::pool(sheet)?, hints));
    }
    Ok(all)
}

/// Cuts a sheet before each repeat of its first column of channel qualities, as WebPlotDigitizer exports its data sets
/// and as people fill worksheets. Each part is named by the cell above it.
fn side_by_side(sheet: Sheet, hints: &Hints) -> Vec<Sheet> {
    let cuts: Vec<usize> = [0]
        .into_iter()
        .chain(header::abscissae(&sheet.names, hints).into_iter().skip(1))
        .chain([sheet.width()])
        .collect();
    // A number beyond the first part shows that the user counts the columns of the whole.
    let counts_across =
        hints.columns.iter().any(|(_, column)| column.parse().is_ok_and(|number: usize| number > cuts[1]));
    let is_ragged = sheet.is_aligned && sheet.rows.iter().any(|row| row.cells.len() != sheet.width());
    if cuts.len() == 2 || cuts.windows(2).any(|part| part[1] - part[0] < 2) || counts_across || is_ragged {
        return vec![sheet];
    }
    let is_headed = sheet.headings.iter().filter(|cell| !cell.is_empty()).count() > 1;
    let part = |(number, ends): (usize, &[usize])| {
        let cut = |cells: &[String]| {
            (ends[0]..ends[1]).map(|at| cells.get(at).cloned().unwrap_or_default()).collect::<Vec<_>>()
        };
        let heading = cut(&sheet.headings).into_iter().find(|cell| is_headed && !cell.is_empty());
        let rows = sheet.rows.iter().map(|row| Row { cells: cut(&row.cells), ..row.clone() });
        let rows = rows.filter(|row| !row.cells.iter().all(|cell| is_missing(cell))).collect();
        let label = heading.or(Some(format!("table {number}")));
        Sheet { names: cut(&sheet.names), rows, label, is_aligned: sheet.is_aligned, ..Sheet::default() }
    };
    (1..).zip(cuts.windows(2)).map(part).collect()
}

impl<'a> Scan<'a> {
    /// Starts a table if one begins at `line`, and says whether the line belongs to a table.
    fn settle_header(&mut self, line: &Line, cells: &[String]) -> bool {
        let found = header::find(&self.above, cells, self.delimiter, self.hints);
        if let Some(current) = self.sheets.last() {
            let is_new = |h: &Header| {
                h.is_complete && (self.header_is_comment || self.above[h.at].comment_mark.is_none())
            };
            if let Some(header) = found.filter(is_new) {
                let is_same = header.names == current.names;
                let below = self.above.split_off(header.at);
                if below[0].empty_before >= 2 {
                    self.gap = Gap::Wide;
                }
                self.take_rows(None);
                self.begin(header.names, is_same, &below[1..]);
            }
            return true;
        }
        let is_given = |index: usize| self.hints.role("", Some(index)).is_some();
        let given = (0..cells.len()).filter(|&index| is_given(index) && is_number(&cells[index])).count();
        let is_bare = given >= 2 || cells.iter().all(|cell| is_number(cell) || is_missing(cell));
        let is_title = |header: &Header| !header.is_complete && !is_bare && self.is_aligned();
        let mut misfit = None;
        let (names, start) = match found.filter(|header| !is_title(header)) {
            Some(header) => {
                self.header_is_comment = self.above[header.at].comment_mark.is_some();
                (header.names, header.at + 1)
            }
            None if is_bare => {
                misfit = self.misfit(line, cells.len());
                (Vec::new(), self.above.len())
            }
            None => {
                self.remarks.cause = self.remarks.cause.take().or(self
                    .misfit(line, cells.len())
                    .map(|misfit| misfit + "; part the cells by commas or tabs"));
                return false;
            }
        };
        let below = self.above.split_off(start);
        let title = self.above.iter().rev().nth(usize::from(!names.is_empty())).copied();
        self.heading = title.and_then(heading);
        self.pass_over_titles(names.is_empty());
        self.begin(names, false, &below);
        if let Some((sheet, title)) = self.sheets.last_mut().zip(title) {
            sheet.headings = self.delimiter.split(&title.text);
            sheet.misfit = misfit;
        }
        true
    }

    fn is_aligned(&self) -> bool {
        !matches!(self.delimiter, Delimiter::Mark(_))
    }

    fn begin(&mut self, names: Vec<String>, continues: bool, below: &[&'a Line]) {
        if !continues {
            self.sheets.push(Sheet { names, is_aligned: self.is_aligned(), ..Sheet::default() });
        }
        self.above = below.to_vec();
    }

    /// A line that names columns but does not fit them must not be taken for a title.
    fn misfit(&self, row: &Line, width: usize) -> Option<String> {
        let has_names =
            |line: &&&Line| DELIMITERS.iter().any(|d| self.hints.essentials(d.split(&line.text)) > 0);
        self.above.iter().rev().find(has_names).map(|line| {
            format!(
                "line {} seems to name the columns, but does not match the {width} values of line {}",
                line.number, row.number
            )
        })
    }

    fn pass_over_titles(&mut self, is_headerless: bool) {
        for line in self.above.drain(..).filter(|line| line.comment_mark.is_none()) {
            let cells = self.delimiter.split(&line.text);
            if numbers(&cells) > 0 && (is_headerless || is_number(&cells[0])) {
                self.remarks.warn(format!("line {} has a number, but is taken for a title", line.number));
            }
        }
    }

    /// Adds the waiting lines, and then `last`, to the current table.
    fn take_rows(&mut self, last: Option<&'a Line>) {
        let Some(sheet) = self.sheets.last_mut() else { return };
        let mut previous = sheet.rows.last().and_then(|row| row.line);
        for line in self.above.drain(..).chain(last) {
            let mut cells = self.delimiter.split(&line.text);
            if line.empty_before >= 2 {
                self.gap = Gap::Wide;
            }
            if let Some(mark) = line.comment_mark {
                if numbers(&cells) < 2
                    || cells.len() != sheet.names.len().max(sheet.rows.first().map_or(0, |r| r.cells.len()))
                {
                    self.heading = heading(line);
                    continue;
                }
                // A label such as `#2` is no comment.
                if sheet.is_aligned || sheet.names.first().is_none_or(|name| name != "label") {
                    self.remarks.warn(format!("line {} looks like a point, but is a comment", line.number));
                    continue;
                }
                cells[0].insert_str(0, mark);
            }
            let is_point = numbers(&cells) >= 2;
            let is_adjacent = !line.after_blank && previous == Some(line.number - 1);
            self.gap = self.gap.max(if is_adjacent { Gap::None } else { Gap::Break });
            previous = Some(line.number);
            if !is_point && cells.iter().filter(|cell| !cell.is_empty()).count() == 1 {
                self.heading = heading(line);
                self.gap = self.gap.max(Gap::Break);
            }
            let (gap, heading) = match is_point {
                true => (std::mem::take(&mut self.gap), self.heading.take()),
                false => (self.gap.min(Gap::Break), None),
            };
            let place = format!("line {}", line.number);
            sheet.rows.push(Row { place, line: previous, cells, gap, heading, channel: String::new() });
        }
    }
}

/// A table whose rows each begin with their name, as one writes vectors under each other.
fn transposed(lines: &[Line], delimiter: Delimiter, hints: &Hints) -> Option<Sheet> {
    let vector = |line: &Line| {
        let mut cells = delimiter.split(&line.text);
        let name = if cells.len() > 1 { cells.remove(0) } else { return None };
        (!is_number(&name) && cells.iter().all(|cell| is_number(cell) || is_missing(cell)))
            .then_some((name, cells))
    };
    let vectors = lines.iter().filter(|line| line.comment_mark.is_none()).map(vector);
    let (names, vectors): (Vec<String>, Vec<Vec<String>>) =
        vectors.collect::<Option<Vec<_>>>()?.into_iter().unzip();
    if hints.essentials(&names) < 2 || vectors.iter().any(|vector| vector.len() != vectors[0].len()) {
        return None;
    }
    let row = |index: usize| Row {
        place: format!("column {}", index + 2),
        cells: vectors.iter().map(|vector| vector[index].clone()).collect(),
        ..Row::default()
    };
    Some(Sheet { rows: (0..vectors[0].len()).map(row).collect(), names, ..Sheet::default() })
}

/// The words of a comment or a subtitle, if they are short enough to name a curve.
fn heading(line: &Line) -> Option<String> {
    let text = line.text.trim_matches(|c: char| c.is_whitespace() || "#%*-=,;:\"".contains(c));
    (text.chars().count() <= LONGEST_HEADING && !text.is_empty()).then(|| text.to_owned())
}
