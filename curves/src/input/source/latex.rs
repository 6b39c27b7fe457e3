//! As much of LaTeX's syntax as reading a figure or a table takes.

use crate::input::cell::starts_like_number;
use crate::input::limits::MAX_DEPTH;
use crate::input::words::{among, look_up};

/// Commands whose meaning is kept in plain text.
const SYMBOLS: [(&str, &str); 11] = [
    ("×", "times"),
    ("·", "cdot"),
    ("±", "pm"),
    ("≤", "le leq"),
    ("ε", "epsilon varepsilon"),
    ("log", "log"),
    ("ln", "ln"),
    ("ℓ", "ell"),
    ("ν", "nu"),
    ("δ", "delta"),
    ("∞", "infty"),
];
/// Commands that only choose a look.
const LOOKS: &str = "num si text textbf textit emph underline mathrm mathbf bm boldsymbol bf bfseries \
    hline toprule midrule bottomrule";
/// Commands of tables, with the number of their arguments that are no part of a cell.
const FRAMES: [(usize, &str); 2] =
    [(1, "cline cmidrule cellcolor rowcolor textcolor"), (2, "multicolumn multirow")];

/// A place in a source that has no comments.
pub struct Source<'a> {
    rest: &'a str,
    /// What was left when the lines were last counted, and the line there.
    counted: &'a str,
    line: usize,
    /// The bytes that may still be looked at ahead of their turn, which bounds the cost of deep nesting.
    allowance: usize,
}

fn is_condition(command: &str) -> bool {
    command.starts_with("if") && !among("ifthenelse iff", command)
}

/// The source without comments, and without what `\iffalse` switches off.
pub fn uncommented(text: &str) -> String {
    let code = |line: &str| {
        let is_comment = |&(at, _): &(usize, _)| !line[..at].ends_with('\\') || line[..at].ends_with(r"\\");
        line.match_indices('%').find(is_comment).map_or(line, |(at, _)| &line[..at]).to_owned() + "\n"
    };
    let text: String = text.lines().map(code).collect();
    // For each open condition, whether it is known to hold.
    let mut open: Vec<Option<bool>> = Vec::new();
    let mut kept = String::new();
    for (index, part) in text.split('\\').enumerate() {
        let name = &part[..part.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(part.len())];
        if is_condition(name) && index > 0 {
            open.push(among("iffalse iftrue", name).then_some(name == "iftrue"));
        }
        let is_ours = match name {
            "fi" => open.pop().flatten().is_some(),
            "else" => open.last_mut().and_then(Option::as_mut).map(|holds| *holds = !*holds).is_some(),
            _ => name == "iftrue",
        };
        match open.contains(&Some(false)) {
            true => kept.extend(part.matches('\n')),
            false if is_ours => kept += &part[name.len()..],
            false => kept += &format!("{}{part}", if index > 0 { "\\" } else { "" }),
        }
    }
    kept
}

impl<'a> Source<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { rest: text, counted: text, line: 1, allowance: MAX_DEPTH * text.len() }
    }

    pub fn line(&mut self) -> usize {
        self.line += self.counted[..self.counted.len() - self.rest.len()].matches('\n').count();
        self.counted = self.rest;
        self.line
    }

    pub fn is_spent(&self) -> bool {
        self.rest.trim_start().is_empty()
    }

    /// Goes on to just after this text, and gives what stands before it.
    pub fn until(&mut self, end: &str) -> Option<&'a str> {
        let before;
        (before, self.rest) = self.rest.split_once(end)?;
        Some(before)
    }

    /// Goes on to just after the next command, and gives its name.
    pub fn command(&mut self) -> Option<&'a str> {
        self.until("\\")?;
        let name;
        (name, self.rest) =
            self.rest.split_at(self.rest.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(self.rest.len()));
        Some(name)
    }

    /// Whether the command just read is a condition or a macro around a plot, and not around a whole figure.
    pub fn hides_a_plot(&mut self, command: &str) -> bool {
        let is_plot = |text: &str| text.find(r"\addplot").is_some_and(|at| !text[..at].contains(r"\begin{"));
        let mut ahead = Self::new(self.rest);
        if among("def newcommand renewcommand", command) && ahead.braces().is_none() {
            ahead.command();
        }
        let hides = match is_condition(command) {
            true => ahead.until(r"\fi").ok_or_else(|| ahead.rest = "").is_ok_and(is_plot),
            false if command.is_empty() => false,
            false => std::iter::from_fn(|| ahead.brackets().or_else(|| ahead.braces())).take(3).any(is_plot),
        };
        self.allowance = self.allowance.saturating_sub(self.rest.len() - ahead.rest.len());
        hides || self.allowance == 0
    }

    /// Takes this word if it comes next.
    pub fn word(&mut self, word: &str) -> bool {
        self.rest.trim_start().strip_prefix(word).map(|rest| self.rest = rest).is_some()
    }

    pub fn braces(&mut self) -> Option<&'a str> {
        self.group("{", '}')
    }

    /// What stands in the braces that come next, if any.
    pub fn argument(&mut self) -> &'a str {
        self.braces().unwrap_or_default()
    }

    pub fn options(&mut self) -> &'a str {
        self.brackets().unwrap_or_default()
    }

    fn brackets(&mut self) -> Option<&'a str> {
        self.group("[", ']')
    }

    /// The inside of the group that comes next. One that is never closed takes the rest with it.
    pub fn group(&mut self, open: &str, close: char) -> Option<&'a str> {
        let inside = self.word(open).then(|| std::mem::take(&mut self.rest))?;
        let end = outside_braces(inside, |c| c == close).next()?;
        self.rest = &inside[end + 1..];
        Some(&inside[..end])
    }
}

/// The places of the characters that no braces enclose.
fn outside_braces(text: &str, is_wanted: impl Fn(char) -> bool) -> impl Iterator<Item = usize> {
    let mut depth = 0_usize;
    text.char_indices().filter_map(move |(at, c)| {
        let is_outside = depth == 0;
        depth = (depth + usize::from(c == '{')).saturating_sub(usize::from(c == '}'));
        (is_wanted(c) && is_outside).then_some(at)
    })
}

pub fn split_at_marks<'a>(list: &'a str, marks: &str) -> Vec<&'a str> {
    let mut start = 0;
    let item = |end: usize| &list[std::mem::replace(&mut start, end + 1)..end];
    outside_braces(list, |c| marks.contains(c)).chain([list.len()]).map(item).collect()
}

/// The items of a list, which ends each in `\\` or else parts them by commas.
pub fn split_list(list: &str) -> Vec<&str> {
    list.trim_end()
        .strip_suffix(r"\\")
        .map_or_else(|| split_at_marks(list, ","), |list| list.split(r"\\").collect())
}

pub fn unbraced(value: &str) -> &str {
    let mut source = Source::new(value);
    source.braces().filter(|_| source.is_spent()).unwrap_or(value).trim()
}

/// The words of a label: `$E_\mathrm{b}/N_0$ (dB)` becomes `E_b/N_0 (dB)`.
pub fn plain(label: &str) -> String {
    let mut source = Source::new(label);
    let mut text = String::new();
    while let Some(before) = source.rest.find('\\').map(|at| &source.rest[..at]) {
        text += before;
        let command = source.command().unwrap_or_default();
        (command == "cmidrule").then(|| source.group("(", ')'));
        (0..look_up(&FRAMES, command).unwrap_or(0)).for_each(|_| _ = source.braces());
        let is_space = command.is_empty() && [",", ";", "!"].iter().any(|space| source.word(space));
        text += look_up(&SYMBOLS, command).unwrap_or(if is_space { " " } else { "" });
    }
    let text = (text + source.rest).replace(['$', '{', '}'], "").replace('~', " ").replace("log_10", "log10");
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// The tables of a source with tabs between their cells, each row on the line where it ends, and captions as comments.
pub fn tabular(text: &str) -> String {
    let text = uncommented(text);
    let mut source = Source::new(&text);
    // A line that holds no row must not count as gnuplot's end of a curve.
    let mut lines = vec!["\t".to_owned(); text.lines().count() + 1];
    while let Some(command) = source.command() {
        let argument = if among("caption begin", command) { source.argument() } else { "" };
        if command == "caption" {
            lines[source.line() - 1] = format!("# {}", plain(argument));
        } else if argument.starts_with("tabular") {
            source.options();
            (0..if argument == "tabular" { 1 } else { 2 }).for_each(|_| _ = source.braces());
            let mut at = source.line() - 1;
            for row in source.until(r"\end{tabular").unwrap_or_default().split(r"\\") {
                at += row.matches('\n').count();
                let row =
                    row.strip_prefix('[').and_then(|row| row.split_once(']')).map_or(row, |space| space.1);
                let cells: Vec<_> =
                    split_at_marks(&row.replace(r"\&", "+"), "&").into_iter().map(cell).collect();
                let earlier =
                    if lines[at] == "\t" { String::new() } else { std::mem::take(&mut lines[at]) + "\n" };
                lines[at] = earlier + &cells.join("\t");
            }
        }
    }
    lines.join("\n")
}

/// A number with a macro in it stays as it is, and so is refused.
fn cell(cell: &str) -> String {
    let has_meaning = |name: &str| look_up(&SYMBOLS, name).is_some() || look_up(&FRAMES, name).is_some();
    let is_known = |name: &str| name.is_empty() || among(LOOKS, name) || has_meaning(name);
    let mut source = Source::new(cell);
    let has_macro = !std::iter::from_fn(|| source.command()).all(is_known);
    let text = plain(cell);
    let is_kept = has_macro && (starts_like_number(&text) || text.is_empty());
    let width = cell
        .split_once(r"\multicolumn")
        .and_then(|(_, rest)| Source::new(rest).argument().parse::<u8>().ok());
    let text = if is_kept { cell.split_whitespace().collect() } else { text };
    text + &"\t".repeat(width.unwrap_or(1).saturating_sub(1).into())
}
