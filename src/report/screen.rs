//! The text of a report, and how it is made to fit a screen.

use textwrap::{WordSeparator, WordSplitter, WrapAlgorithm};

use super::table::Table;

const WIDTH: usize = 100;
/// A sample of a curve keeps so many rows while notes can give way, and so many in any case.
const AMPLE_ROWS: usize = 5;
const FEWEST_ROWS: usize = 3;

/// When the text shows a note. JSON has them all.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shown {
    Always,
    IfRoom,
    /// It is about figures that only JSON has.
    Never,
}

/// What the rows of the first table are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rows {
    /// Some points of a curve, of which fewer will do.
    Sample,
    AskedFor,
}

#[derive(Clone)]
pub enum Block {
    Facts(Vec<(String, String)>),
    Table(Table),
    Text(String),
    Note(String, Shown),
}

impl Block {
    pub fn is_shown(&self) -> bool {
        match self {
            Self::Facts(lines) => !lines.is_empty(),
            Self::Note(_, shown) => *shown != Shown::Never,
            Self::Table(_) | Self::Text(_) => true,
        }
    }

    fn to_text(&self) -> String {
        match self {
            Self::Facts(lines) => {
                let width = lines.iter().map(|(label, _)| label.chars().count()).max().unwrap_or(0);
                lines.iter().map(|(label, value)| wrap(&format!("{label:width$}  "), value)).collect()
            }
            Self::Table(table) => table.to_text(),
            Self::Text(lines) => format!("{}\n", lines.trim_end()),
            Self::Note(note, _) => wrap("* ", note),
        }
    }
}

pub fn text(blocks: &[Block]) -> String {
    let mut text = String::new();
    let mut follows_note = false;
    for block in blocks.iter().filter(|block| block.is_shown()) {
        let is_note = matches!(block, Block::Note(..));
        if !(text.is_empty() || is_note && follows_note) {
            text.push('\n');
        }
        text += &block.to_text();
        follows_note = is_note;
    }
    text
}

/// The text in at most `height` lines, as far as fewer rows and fewer of the notes that may give way achieve that.
pub fn fitted(mut blocks: Vec<Block>, height: usize, rows: Rows) -> String {
    let excess = |blocks: &[Block]| text(blocks).lines().count().saturating_sub(height);
    let sample = blocks.iter().enumerate().find_map(|(place, block)| match block {
        Block::Table(table) if rows == Rows::Sample => Some((place, table.clone())),
        _ => None,
    });
    if let Some((place, whole)) = &sample {
        blocks[*place] = Block::Table(whole.thinned(AMPLE_ROWS));
    }
    let mut hidden = 0;
    while excess(&blocks) > 0 {
        let Some(last) = blocks.iter().rposition(|block| matches!(block, Block::Note(_, Shown::IfRoom)))
        else {
            break;
        };
        blocks[last] = Block::Facts(Vec::new());
        hidden += 1;
        if hidden == 1 {
            blocks.push(Block::Note("--format json has further notes.".to_owned(), Shown::Always));
        }
    }
    let Some((place, whole)) = sample else { return text(&blocks) };
    for rows in (FEWEST_ROWS..=whole.len().max(FEWEST_ROWS)).rev() {
        blocks[place] = Block::Table(whole.thinned(rows));
        if excess(&blocks) == 0 {
            break;
        }
    }
    text(&blocks)
}

/// Fills `words` into lines that hang under the end of `lead`.
fn wrap(lead: &str, words: &str) -> String {
    let hanging = " ".repeat(lead.chars().count());
    let options = textwrap::Options::new(WIDTH).initial_indent(lead).subsequent_indent(&hanging);
    // A name or a path must stay whole, so that it can be copied.
    let options = options.break_words(false).word_splitter(WordSplitter::NoHyphenation);
    textwrap::fill(
        words,
        options.word_separator(WordSeparator::AsciiSpace).wrap_algorithm(WrapAlgorithm::FirstFit),
    ) + "\n"
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rows_and_background_give_way_and_warnings_never_do() {
        let mut table = Table::new(&[("row", "Row")]);
        (0..9_usize).for_each(|row| table.push([row.into()]));
        let note = |text: &str, shown| Block::Note(text.to_owned(), shown);
        let long = "background ".repeat(25);
        let blocks = vec![
            Block::Table(table),
            note("warning", Shown::Always),
            note(&long, Shown::IfRoom),
            note("detail", Shown::Never),
        ];
        let screen = |height| fitted(blocks.clone(), height, Rows::Sample);
        assert_eq!(fitted(blocks.clone(), 1, Rows::AskedFor).lines().count(), 13);
        assert_eq!(screen(15), text(&blocks));
        assert!(screen(11).starts_with("Row\n  0\n  2\n  4\n  6\n  8\n\n* warning\n* background"));
        assert_eq!(screen(10).lines().count(), 10);
        assert_eq!(screen(1), "Row\n  0\n  4\n  8\n\n* warning\n* --format json has further notes.\n");
    }
}
