//! What a command found, built once and printed as a table, CSV or JSON.

mod cell;
mod table;

pub use cell::Cell;
pub use table::Table;

use errfloor_codes::Code;
use serde_json::{Map, Value, json};

const SCHEMA: u32 = 1;
const TEXT_WIDTH: usize = 100;

/// The forms in which a report is printed.
#[derive(Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// Aligned text, for reading
    #[default]
    Table,
    /// The main table, in full precision
    Csv,
    /// One object with everything
    Json,
}

type Maker = Box<dyn Fn() -> Value>;

enum Block {
    Facts(Vec<(String, String)>),
    Table(Table),
    Text(String),
    Note(String),
}

/// The result of one command. Blocks print in the order in which they are added.
#[derive(Default)]
pub struct Report {
    blocks: Vec<Block>,
    fields: Map<String, Value>,
    /// A field that is too large to make unless JSON is printed.
    late_field: Option<(&'static str, Maker)>,
    csv: Option<Table>,
    /// Whether a check found a disagreement, which is exit status 1.
    pub disagrees: bool,
    /// What went wrong after the work was done. The report is printed first, so that the work is not lost.
    pub late_failure: Option<String>,
}

impl Report {
    /// A report that opens with the resolved code, in text and in JSON.
    pub fn about(code: &Code) -> Self {
        let mut report = Self::default();
        let at_least = if code.rate_is_exact() { "" } else { "at least " };
        let overhead = 100.0 * (1.0 / code.rate() - 1.0);
        report.fact("Code", code.name());
        report.fact(
            "Rate",
            format!(
                "{at_least}{:.4} ({overhead:.2}% overhead), {} bits a frame",
                code.rate(),
                code.frame_bits()
            ),
        );
        for component in code.components() {
            let (n, k, t, d) = (component.n(), component.k(), component.t(), component.d());
            report.fact("Component", format!("n = {n}, k = {k}, t = {t}, d = {d}"));
        }
        report.field("code", code_json(code));
        report
    }

    /// Adds a labelled line to the text. Facts that follow each other are aligned.
    pub fn fact(&mut self, label: &str, value: impl Into<String>) {
        let line = (label.to_owned(), value.into());
        match self.blocks.last_mut() {
            Some(Block::Facts(lines)) => lines.push(line),
            _ => self.blocks.push(Block::Facts(vec![line])),
        }
    }

    /// Adds a table to the text alone.
    pub fn show(&mut self, table: Table) {
        self.blocks.push(Block::Table(table));
    }

    /// Adds a table to the text, and to JSON as an array under `key`. The first such table is the CSV.
    pub fn table(&mut self, key: &str, table: Table) {
        self.field(key, table.to_json());
        self.csv.get_or_insert_with(|| table.clone());
        self.show(table);
    }

    /// Makes `table` the CSV, whatever the text shows.
    pub fn csv(&mut self, table: Table) {
        self.csv = Some(table);
    }

    /// Adds lines to the text exactly as given.
    pub fn text(&mut self, lines: impl Into<String>) {
        self.blocks.push(Block::Text(lines.into()));
    }

    /// Adds an assumption or a warning: wrapped in the text, and under `notes` in JSON.
    pub fn note(&mut self, note: impl Into<String>) {
        self.blocks.push(Block::Note(note.into()));
    }

    /// Sets a field of the JSON object.
    pub fn field(&mut self, key: &str, value: impl Into<Value>) {
        self.fields.insert(key.to_owned(), value.into());
    }

    /// Sets a field that is made only if JSON is printed.
    pub fn late_field(&mut self, key: &'static str, value: impl Fn() -> Value + 'static) {
        self.late_field = Some((key, Box::new(value)));
    }

    /// The notes, in order.
    pub fn notes(&self) -> impl Iterator<Item = &str> {
        self.blocks.iter().filter_map(|block| match block {
            Block::Note(note) => Some(note.as_str()),
            _ => None,
        })
    }

    /// The whole output.
    pub fn render(&self, format: Format) -> String {
        match format {
            Format::Table => self.to_text(),
            Format::Csv => self.csv.as_ref().map(Table::to_csv).unwrap_or_default(),
            Format::Json => {
                let mut object = Map::from_iter([("schema".to_owned(), SCHEMA.into())]);
                object.extend(self.fields.clone());
                object.extend(self.late_field.iter().map(|(key, value)| (key.to_string(), value())));
                object.insert("notes".to_owned(), self.notes().collect());
                format!("{:#}\n", Value::Object(object))
            }
        }
    }

    fn to_text(&self) -> String {
        let mut text = String::new();
        for (index, block) in self.blocks.iter().enumerate() {
            if index > 0 && !matches!((&self.blocks[index - 1], block), (Block::Note(_), Block::Note(_))) {
                text.push('\n');
            }
            match block {
                Block::Facts(lines) => {
                    let width = lines.iter().map(|(label, _)| label.chars().count()).max().unwrap_or(0);
                    text.extend(lines.iter().map(|(label, value)| wrap(&format!("{label:width$}  "), value)));
                }
                Block::Table(table) => text += &table.to_text(),
                Block::Text(lines) => text += &format!("{}\n", lines.trim_end()),
                Block::Note(note) => text += &wrap("* ", note),
            }
        }
        text
    }
}

/// The `code` object that every command with a code carries.
fn code_json(code: &Code) -> Value {
    let components: Vec<Value> = code
        .components()
        .iter()
        .map(|c| json!({"name": c.to_string(), "n": c.n(), "k": c.k(), "t": c.t(), "d": c.d()}))
        .collect();
    json!({
        "name": code.name(),
        "family": code.family().to_string(),
        "rate": code.rate(),
        "rate_is_exact": code.rate_is_exact(),
        "frame_bits": code.frame_bits(),
        "symbol_bits": code.symbol_bits(),
        "components": components,
    })
}

/// Fills `words` into lines that hang under the end of `lead`.
fn wrap(lead: &str, words: &str) -> String {
    let indent = lead.chars().count();
    let (mut text, mut column) = (lead.to_owned(), indent);
    for word in words.split(' ') {
        let length = word.chars().count();
        if column > indent && column + 1 + length > TEXT_WIDTH {
            text += &format!("\n{:indent$}", "");
            column = indent;
        } else if column > indent {
            text.push(' ');
            column += 1;
        }
        text += word;
        column += length;
    }
    text + "\n"
}
