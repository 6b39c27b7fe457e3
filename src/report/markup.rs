//! A table for a paper: LaTeX that needs no package, and Markdown.

use errfloor_plots::{latex_definitions, latex_text};

use super::table::{ShownColumn, Table};

pub const LATEX_START: &str = "% A table written by errfloor.";
pub const MARKDOWN_START: &str = "<!-- A table written by errfloor. -->";

/// A `tabular` to `\input`. What it is a table of, and the notes, are comments from which to write the caption.
pub fn latex(table: &Table, about: &[String], notes: &[&str]) -> String {
    let columns: Vec<ShownColumn> = table.shown().collect();
    let cell = |column: &ShownColumn, row: usize| match (&*column.texts[row], row) {
        (symbol @ ("p" | "t"), 0) => format!("${symbol}$"),
        ("-", 1..) => "--".to_owned(),
        (text, 1..) if !column.is_words => latex_numbers(text),
        // The braces keep a leading `[` or `*` from being read as an argument of the `\\` before it.
        (text, _) if text.starts_with(['[', '*']) => format!("{{{}}}", latex_text(text)),
        (text, _) => latex_text(text),
    };
    let line = |row: usize| {
        let cells: Vec<String> = columns.iter().map(|column| cell(column, row)).collect();
        format!("  {} \\\\\n", cells.join(" & "))
    };
    let sides: String = columns.iter().map(|column| if column.is_words { 'l' } else { 'r' }).collect();
    let rows: String = (1..=table.len()).map(line).collect();
    let body = format!(
        "\\begin{{tabular}}{{{sides}}}\n  \\hline\n{}  \\hline\n{rows}  \\hline\n\\end{{tabular}}\n",
        line(0)
    );
    let remarks = about.iter().map(String::as_str).chain(notes.iter().copied());
    let comments: String = remarks.map(|remark| format!("% {}\n", one_line(remark))).collect();
    format!("{LATEX_START} \\input it; it needs no package.\n{comments}{}{body}", latex_definitions(&body))
}

/// Sets each number of a cell as mathematics, such as `1.2e-15` or both of `7.97 to 8.01`.
fn latex_numbers(text: &str) -> String {
    let word = |word: &str| {
        let is_number =
            word.trim_start_matches(['<', '>']).parse::<f64>().is_ok() && word.contains(char::is_numeric);
        match word.split_once('e') {
            _ if !is_number => latex_text(word),
            Some(("1", exponent)) => format!("$10^{{{exponent}}}$"),
            Some((mantissa, exponent)) => format!("${mantissa}\\cdot10^{{{exponent}}}$"),
            None => format!("${word}$"),
        }
    };
    text.split(' ').map(word).collect::<Vec<_>>().join(" ")
}

/// A table between what it is a table of and its notes.
pub fn markdown(table: &Table, about: &[String], notes: &[&str]) -> String {
    let columns: Vec<ShownColumn> = table.shown().collect();
    let line = |cell: &dyn Fn(&ShownColumn) -> String| {
        format!("| {} |\n", columns.iter().map(cell).collect::<Vec<_>>().join(" | "))
    };
    let row = |row: usize| line(&|column| markdown_text(&column.texts[row]));
    let rule = line(&|column| if column.is_words { ":---" } else { "---:" }.to_owned());
    let rows: String = (1..=table.len()).map(row).collect();
    let about: Vec<String> = about.iter().map(|fact| markdown_text(fact)).collect();
    let notes: String = notes.iter().map(|note| format!("- {}\n", markdown_text(note))).collect();
    let text = format!("{MARKDOWN_START}\n\n{}.\n\n{}{rule}{rows}\n{notes}", about.join(". "), row(0));
    text.trim_end().to_owned() + "\n"
}

fn markdown_text(text: &str) -> String {
    let escaped = |c: char| (r"\|*_`[]<>&~$#".contains(c).then_some('\\')).into_iter().chain([c]);
    one_line(text).chars().flat_map(escaped).collect()
}

fn one_line(text: &str) -> String {
    text.replace(|c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}'), " ")
}

#[cfg(test)]
mod tests {
    use errfloor_analysis::LogReal;

    use super::*;
    use crate::report::Cell;

    #[test]
    fn numbers_are_set_as_numbers_and_a_name_stays_text() {
        let mut table = Table::new(&[("name", "Code"), ("p", "p"), ("range", "Range"), ("share", "Share")]);
        let range = Cell::Missing.written("-0.1 to 8.01".to_owned());
        table.push(["[a_b] & 5%|\n\\end".into(), LogReal::new(1.25e-15).into(), range, Cell::Share(0.5)]);
        table.push(["1e5".into(), Cell::Missing, Cell::Missing, Cell::Missing]);
        let about = ["Code a\n\\bye".to_owned()];
        let latex = latex(&table, &about, &[]);
        assert!(latex.contains("% Code a \\bye\n") && latex.contains("{lrrr}"), "{latex}");
        let row =
            r"{[a\_b] \& 5\%$|$ $\backslash$end} & $1.250\cdot10^{-15}$ & $-0.1$ to $8.01$ & 50.00\% \\";
        assert!(latex.contains(row) && latex.contains(r"1e5 & -- & -- & -- \\"), "{latex}");
        let markdown = markdown(&table, &about, &["<b>"]);
        assert!(
            markdown.contains(r"| \[a\_b\] \& 5%\| \\end | 1.250e-15 |") && markdown.ends_with("- \\<b\\>\n")
        );
    }
}
