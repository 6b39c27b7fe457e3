//! Cuts a text into lines and cells, and finds out what separates the cells.

use std::cmp::Reverse;

use crate::input::cell::{PLUS_MINUS, is_number};

/// How many lines with digits decide on the delimiter.
const SAMPLE_LINES: usize = 200;
/// The most lines that a quoted cell may span.
const LONGEST_CELL_LINES: usize = 8;

/// Cells that begin like a comment.
const SPREADSHEET_ERRORS: [&str; 6] = ["#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?"];

/// A line that is neither blank nor a ruler.
#[derive(Debug)]
pub struct Line {
    /// Counted from 1.
    pub number: usize,
    /// Without the mark of a comment.
    pub text: String,
    pub comment_mark: Option<&'static str>,
    /// Whether a blank line, a ruler or a skipped line stands before it.
    pub after_blank: bool,
    /// The lines before it that hold nothing at all.
    pub empty_before: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Delimiter {
    Mark(char),
    /// Any run of white space.
    Spaces,
    /// A tab, or two spaces or more.
    WideSpaces,
}

pub const DELIMITERS: [Delimiter; 6] = [
    Delimiter::Mark('\t'),
    Delimiter::Mark(';'),
    Delimiter::Mark('|'),
    Delimiter::Mark(','),
    Delimiter::WideSpaces,
    Delimiter::Spaces,
];

pub fn lines(text: &str) -> Vec<Line> {
    let raw: Vec<&str> = text.lines().collect();
    let mut lines = Vec::new();
    let mut next = 0;
    // Where the last line that was kept ends.
    let mut end = 0;
    let mut empty_before = 0;
    while next < raw.len() {
        let number = next + 1;
        let span = quoted_span(&raw[next..]);
        // Files that were joined keep their byte-order marks, and DOS ends a file with Ctrl-Z.
        let text = uncoloured(&raw[next..next + span].join(" "))
            .replace(['\u{feff}', '\u{200b}', '\u{1a}', '\u{c}'], "");
        next += span;
        let comment_mark = ["#", "%", "//", "!"].into_iter().find(|mark| text.trim_start().starts_with(mark));
        let comment_mark =
            comment_mark.filter(|_| !SPREADSHEET_ERRORS.iter().any(|error| text.starts_with(error)));
        let text = match comment_mark {
            Some(mark) => text.trim_start()[mark.len()..].to_owned(),
            None => bare(&joined_margins(text)),
        };
        if !text.contains(|c: char| c.is_alphanumeric() || c == '%') {
            empty_before += usize::from(raw[number - 1].trim_matches(' ').is_empty());
        } else {
            let after_blank = end + 1 < number;
            lines.push(Line {
                number,
                text,
                comment_mark,
                after_blank,
                empty_before: std::mem::take(&mut empty_before),
            });
            end = next;
        }
    }
    lines
}

/// Takes out the colour codes of output that was meant for a terminal.
fn uncoloured(line: &str) -> String {
    let mut parts = line.split("\u{1b}[");
    let start = parts.next().unwrap_or_default();
    let rest = parts.map(|part| part.trim_start_matches(|c: char| c.is_ascii_digit() || c == ';'));
    rest.fold(start.to_owned(), |text, part| text + part.strip_prefix(['m', 'K']).unwrap_or(part))
}

/// Closes up `4.6e-5 ± 8e-6`, so that spaces do not cut it in three.
fn joined_margins(line: String) -> String {
    let Some(sign) = PLUS_MINUS.iter().find(|sign| line.contains(**sign)) else { return line };
    let mut parts = line.split(sign);
    let start = parts.next().unwrap_or_default().to_owned();
    parts.fold(start, |text, part| {
        let before = text.trim_end_matches(' ');
        let after = part.trim_start_matches(' ');
        match before.ends_with(|c: char| c.is_ascii_digit())
            && after.starts_with(|c: char| c.is_ascii_digit())
        {
            true => format!("{before}±{after}"),
            false => format!("{text}{sign}{part}"),
        }
    })
}

/// How many lines the first record takes: more than one if a quoted cell holds a line end.
fn quoted_span(lines: &[&str]) -> usize {
    let is_odd = |line: &&str| line.matches('"').count() % 2 == 1;
    let opens =
        |line: &str| line.starts_with('"') || [",\"", ";\"", "\t\""].iter().any(|start| line.contains(start));
    if !is_odd(&lines[0]) || !opens(lines[0]) {
        return 1;
    }
    // An opening quote on the later line means that each line has a stray one, and they must not be merged.
    let closes =
        |line: &str| line.split_once('"').is_some_and(|(before, _)| !before.ends_with([',', ';', '\t']));
    let end = lines.iter().take(LONGEST_CELL_LINES).skip(1).position(is_odd);
    end.filter(|&end| closes(lines[end + 1])).map_or(1, |end| end + 2)
}

fn is_numeric_char(c: char) -> bool {
    c.is_ascii_digit() || c.is_whitespace() || ".,;|eE+-".contains(c)
}

/// A row of numbers without its closing comment, and without the brackets of a printed array.
fn bare(line: &str) -> String {
    let end = line.find(|c| !is_numeric_char(c) && !"[]".contains(c)).unwrap_or(line.len());
    let (numbers, rest) = line.split_at(end);
    let is_remark =
        |mark: &str| rest.strip_prefix(mark).is_some_and(|r| r.trim_start().starts_with(char::is_alphabetic));
    let ends_here = rest.is_empty()
        || (numbers.ends_with(' ')
            && (rest.starts_with("# ") || ["#", "%", "//"].into_iter().any(is_remark)));
    match ends_here {
        true if numbers.contains(['[', ']']) => {
            numbers.replace(['[', ']'], " ").trim().trim_end_matches([',', ';']).to_owned()
        }
        true => numbers.to_owned(),
        false => line.to_owned(),
    }
}

impl Delimiter {
    /// The cells of a line, trimmed and without their quotes.
    pub fn split(self, line: &str) -> Vec<String> {
        let mut cells = vec![String::new()];
        let mut chars = line.chars().peekable();
        let mut quoted = false;
        let mut started = false;
        while let Some(c) = chars.next() {
            let last = cells.len() - 1;
            let separates = match self {
                Self::Mark(mark) => c == mark,
                Self::Spaces => started && c.is_whitespace(),
                Self::WideSpaces => {
                    started && (c == '\t' || (c == ' ' && chars.peek().is_some_and(|c| c.is_whitespace())))
                }
            };
            if c == '"' && quoted && chars.next_if_eq(&'"').is_some() {
                cells[last].push('"');
            } else if c == '"' && (quoted || (!started && chars.clone().any(|c| c == '"'))) {
                quoted = !quoted;
                started = true;
            } else if separates && !quoted {
                cells.push(String::new());
                started = false;
            } else {
                started |= !c.is_whitespace();
                cells[last].push(c);
            }
        }
        if !started && !matches!(self, Self::Mark(_)) {
            cells.pop();
        }
        cells.iter().map(|cell| cell.trim().to_owned()).collect()
    }

    /// The delimiters to try in turn: the one that finds the most rows of numbers, and its near relatives.
    pub fn detect(lines: &[Line]) -> Vec<Self> {
        let has_digits =
            |line: &&Line| line.comment_mark.is_none() && line.text.contains(|c: char| c.is_ascii_digit());
        // A title may hold numbers too, so a line counts twice if it is mostly numbers. A cell of numbers and other
        // delimiters shows that the line was cut in the wrong places.
        let score = |delimiter: Self| {
            let of_line = |line: &Line| {
                let cells = delimiter.split(&line.text).into_iter().filter(|cell| !cell.is_empty());
                let (numbers, others): (Vec<_>, Vec<_>) = cells.partition(|cell| is_number(cell));
                let is_several = |cell: &String| {
                    cell.contains([',', ';', '|', ' ', '\t']) && cell.chars().all(is_numeric_char)
                };
                let is_glued =
                    others.iter().any(is_several) || numbers.iter().any(|cell| cell.ends_with(','));
                let worth = if numbers.len() < 2 { 0 } else { 1 + i32::from(numbers.len() > others.len()) };
                if is_glued { worth.min(1) - 2 } else { worth }
            };
            Reverse(lines.iter().rev().filter(has_digits).take(SAMPLE_LINES).map(of_line).sum::<i32>())
        };
        match DELIMITERS.into_iter().min_by_key(|&delimiter| score(delimiter)) {
            Some(tab @ Self::Mark('\t')) => vec![tab, Self::Spaces, Self::WideSpaces],
            Some(mark @ Self::Mark(_)) => vec![mark],
            _ => vec![Self::Spaces, Self::WideSpaces],
        }
    }
}
