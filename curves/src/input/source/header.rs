//! Finds the names of the columns among the titles and comments above a table.

use super::split::{DELIMITERS, Delimiter, Line};
use crate::input::cell::is_number;
use crate::input::meaning::meaning;
use crate::input::options::Hints;
use crate::input::role::Role;
use crate::input::unit::{is_unit, unit_of};
use crate::input::words::among;

/// The most words in a name that is set off by single spaces only.
const LONGEST_NAME: usize = 5;
/// How far above a table its header may stand.
const FARTHEST_LINES: usize = 20;

/// The names of the columns.
#[derive(Clone, Debug)]
pub struct Header {
    pub names: Vec<String>,
    /// Its place among the lines that were searched.
    pub at: usize,
    /// Whether it names both a channel quality and a result.
    pub is_complete: bool,
}

/// The nearest of the lines `above` that best names the cells of `row`. A comment needs at least one known name.
pub fn find(above: &[&Line], row: &[String], delimiter: Delimiter, hints: &Hints) -> Option<Header> {
    if let Some(header) = legend(above, row.len()) {
        return Some(header);
    }
    let candidates = above.iter().enumerate().rev().take(FARTHEST_LINES).filter_map(|(at, line)| {
        let readings =
            readings(line, row, delimiter).into_iter().map(|names| (hints.essentials(&names), names));
        let (known, names) = readings.min_by_key(|&(known, _)| 2 - known)?;
        let is_plain = line.comment_mark.is_none();
        let usable = known > 0
            || (is_plain && names.len() == row.len() && !names.iter().any(|n| is_number(n) || n == "="));
        // A line of the table itself outranks any comment.
        usable
            .then_some(((!(is_plain && known > 0), 2 - known), Header { names, at, is_complete: known == 2 }))
    });
    let (_, mut header) = candidates.min_by_key(|&(rank, _)| rank)?;
    let cells = |at: usize| cells_of(above.get(at)?, header.names.len(), delimiter);
    let mut rows = vec![header.names.clone()];
    let over: Vec<_> = (0..header.at).rev().take(2).map_while(cells).collect();
    let under: Vec<_> = (header.at + 1..).take(2).map_while(cells).collect();
    for row in under {
        let Some(row) = subheader(row, &rows, hints) else { break };
        rows.push(row);
        header.at += 1;
    }
    for row in over {
        if !heads(&row, &rows, header.is_complete, hints) {
            break;
        }
        rows.insert(0, row);
    }
    header.names = stacked(&rows);
    header.is_complete = hints.essentials(&header.names) == 2;
    Some(header)
}

/// The cells of a line that may be another row of the header.
fn cells_of(line: &Line, width: usize, delimiter: Delimiter) -> Option<Vec<String>> {
    let mut cells = delimiter.split(&line.text);
    // Between spaces, the blank over the channel quality leaves no trace.
    let is_indented = line.text.starts_with(' ') && !matches!(delimiter, Delimiter::Mark(_));
    if is_indented && width > 2 && cells.len() + 1 == width {
        cells.insert(0, String::new());
    }
    if line.comment_mark == Some("%") && cells.first().is_some_and(String::is_empty) {
        cells[0] = "%".to_owned();
    }
    Some(cells).filter(|cells| cells.len() == width)
}

/// The cells under the names are their units, or tell apart the columns of a name that spans several.
fn subheader(mut row: Vec<String>, rows: &[Vec<String>], hints: &Hints) -> Option<Vec<String>> {
    let is_spanning =
        !is_distinct(&stacked(rows), hints) || rows.len() == 1 && rows[0][1..].contains(&String::new());
    let names_the_index = rows[0][0].is_empty() && hints.names(&row[0], Role::is_quality);
    let is_named = is_spanning && row[1..].iter().any(|cell| !cell.is_empty()) || names_the_index;
    row.iter_mut().filter(|cell| !is_named && !is_unit(cell)).for_each(String::clear);
    let has_units = row.iter().any(|cell| is_unit(cell));
    (has_units || is_named && !row.iter().any(|cell| is_number(cell))).then_some(row)
}

/// Whether the cells over the names tell them apart, or change their meaning, as `pre-FEC` does over `BER`.
fn heads(row: &[String], rows: &[Vec<String>], is_complete: bool, hints: &Hints) -> bool {
    let names = stacked(rows);
    let sense = |name: &str| (hints.role_by_name(name), unit_of(name));
    let changes = |(name, both): (&String, String)| {
        hints.names(&both, |role| role.is_quality() || !name.is_empty() || !is_complete)
            && sense(name) != sense(&both)
    };
    row[1..].iter().any(|cell| !cell.is_empty())
        && abscissae(&names, hints).len() < 2
        && (!is_distinct(&names, hints)
            || names.iter().zip(stacked(&[&[row.to_vec()], rows].concat())).any(changes))
}

/// Whether no name with a role stands twice.
fn is_distinct(names: &[String], hints: &Hints) -> bool {
    (0..names.len()).all(|at| hints.role_by_name(&names[at]).is_none() || !names[..at].contains(&names[at]))
}

/// The names that several rows give together. A name spans the blanks to its right, if a lower row names those.
fn stacked(rows: &[Vec<String>]) -> Vec<String> {
    let mut names = rows[rows.len() - 1].clone();
    for row in rows.iter().rev().skip(1) {
        let mut spanning = "";
        for (name, cell) in names.iter_mut().zip(row) {
            spanning = if cell.is_empty() && !name.is_empty() && !is_unit(name) { spanning } else { cell };
            // A channel quality is that of all the curves, whatever stands over it.
            let is_enough = name == spanning
                || (meaning(name).is_some_and(|own| own.role.is_quality()) && !is_unit(spanning));
            *name = if is_enough { name.clone() } else { format!("{spanning} {name}").trim().to_owned() };
        }
    }
    names
}

/// The columns that bear the name of the first column of channel qualities.
pub fn abscissae(names: &[String], hints: &Hints) -> Vec<usize> {
    let first =
        names.iter().find(|name| name.eq_ignore_ascii_case("x") || hints.names(name, Role::is_quality));
    (0..names.len())
        .filter(|&index| first.is_some_and(|first| names[index].eq_ignore_ascii_case(first)))
        .collect()
}

/// Comments that name one column each, as pcdecode writes them: `# (1) channel error probability`.
fn legend(above: &[&Line], width: usize) -> Option<Header> {
    let start = above.len().checked_sub(width)?;
    let name = |(index, line): (usize, &&Line)| {
        Some(line.text.trim().strip_prefix(&format!("({})", index + 1))?.trim().to_owned())
    };
    let names = above[start..].iter().enumerate().map(name).collect::<Option<_>>()?;
    Some(Header { names, at: above.len() - 1, is_complete: true })
}

/// The ways to cut a line into names for the cells of `row`, the most literal first.
fn readings(line: &Line, row: &[String], delimiter: Delimiter) -> Vec<Vec<String>> {
    let own = delimiter.split(&line.text);
    if matches!(delimiter, Delimiter::Mark(_)) && own.len() > 1 {
        // Under a mark, a short or long row is the row's fault, and is reported there.
        let fits = line.comment_mark.is_none() || own.len() == row.len();
        return if fits { vec![own] } else { Vec::new() };
    }
    let words = Delimiter::Spaces.split(&line.text);
    if words.iter().any(|word| among("vs vs. versus against over", word)) {
        return Vec::new();
    }
    let mut readings: Vec<Vec<String>> = DELIMITERS.iter().map(|other| other.split(&line.text)).collect();
    readings.insert(DELIMITERS.len() - 1, phrases(&words));
    // pandas and R indent the header, and leave the index without a name.
    let is_indexed =
        line.comment_mark.is_none() && line.text.starts_with(' ') && row[0].parse::<u32>().is_ok();
    let indexed = readings.iter().filter(|_| is_indexed).map(|names| [&[String::new()], &names[..]].concat());
    let mut all: Vec<_> = readings.iter().cloned().chain(indexed).collect();
    // A stray word must not stand in for the index: `Eb/N0 (dB)  BER` has two names, not three.
    all.retain(|names| names.len() == row.len() && !names.iter().any(|name| is_fragment(name)));
    all.sort_by_key(|names| names.iter().filter(|name| !name.is_empty() && meaning(name).is_none()).count());
    all
}

fn is_fragment(name: &str) -> bool {
    is_unit(name) || name.starts_with(['(', '['])
}

/// Joins words into the longest names that are known.
fn phrases(words: &[String]) -> Vec<String> {
    let mut names = Vec::new();
    let mut rest = words;
    while !rest.is_empty() {
        let is_known =
            |length: &usize| meaning(&rest[..*length].join(" ")).is_some_and(|m| m.qualifier.is_empty());
        let mut length = (2..=rest.len().min(LONGEST_NAME)).rev().find(is_known).unwrap_or(1);
        length += rest[length..].iter().take_while(|word| is_fragment(word)).count();
        names.push(rest[..length].join(" "));
        rest = &rest[length..];
    }
    names
}
