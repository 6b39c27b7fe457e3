//! What was found, built once and printed as a table, CSV or JSON.

use errfloor_codes::Code;
use serde::ser::{Serialize, SerializeMap, Serializer};
use serde_json::{Map, Value, json};

use super::html;
use super::screen::{self, Block, Rows, Shown};
use super::table::Table;

const SCHEMA: u32 = 1;

/// The forms in which a report is printed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, strum::EnumString)]
#[strum(serialize_all = "lowercase", ascii_case_insensitive)]
#[non_exhaustive]
pub enum Format {
    /// Aligned text, for reading.
    #[default]
    Table,
    /// The main table, in full precision.
    Csv,
    /// One object with everything.
    Json,
}

type Maker = Box<dyn Fn() -> Value + Send + Sync>;

struct LongList {
    length: usize,
    item: Box<dyn Fn(usize) -> Value + Send + Sync>,
}

impl Serialize for LongList {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq((0..self.length).map(&self.item))
    }
}

/// A report as one JSON object.
struct Json<'a>(&'a Report);

impl Serialize for Json<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Report { long_list, fields, late_field, .. } = self.0;
        let mut object = serializer.serialize_map(None)?;
        object.serialize_entry("schema", &SCHEMA)?;
        long_list.iter().try_for_each(|(key, list)| object.serialize_entry(key, list))?;
        fields.iter().try_for_each(|(key, value)| object.serialize_entry(key, value))?;
        late_field.iter().try_for_each(|(key, value)| object.serialize_entry(key, &value()))?;
        object.serialize_entry("notes", &self.0.notes().collect::<Vec<_>>())?;
        object.end()
    }
}

/// Spells out the control characters that would steer a terminal, as JSON does. Line ends and tabs stay.
pub fn harmless(text: String) -> String {
    let steers = |c: char| c.is_control() && !matches!(c, '\n' | '\t');
    if !text.contains(steers) {
        return text;
    }
    text.chars().fold(String::new(), |mut shown, c| {
        if steers(c) {
            shown += &format!("\\u{:04x}", u32::from(c));
        } else {
            shown.push(c);
        }
        shown
    })
}

/// A result, laid out for printing.
#[derive(Default)]
pub struct Report {
    blocks: Vec<Block>,
    fields: Map<String, Value>,
    /// A field that is too large to make unless JSON is printed.
    late_field: Option<(&'static str, Maker)>,
    /// The first field, where even JSON holds only one of its items at a time.
    long_list: Option<(&'static str, LongList)>,
    csv: Option<Table>,
    /// The table for a paper, and its CSV if that is not the one above.
    published: Option<(Table, Option<Table>)>,
    /// What must be said of the code, after all other notes.
    remark: Option<&'static str>,
    /// The lines that the text is to fit.
    height: Option<(usize, Rows)>,
}

impl Report {
    /// A report that is only this text, which JSON holds under `text`.
    pub fn verbatim(text: &str) -> Self {
        let mut report = Self::default();
        report.field("text", text);
        report.text(text);
        report
    }

    /// A report that opens with the resolved code, in text and in JSON.
    pub(crate) fn about(code: &Code) -> Self {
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
            let n = component.n();
            let k = component.k();
            let t = component.t();
            let d = component.d();
            report.fact("Component", format!("n = {n}, k = {k}, t = {t}, d = {d}"));
        }
        if let Some(inner) = code.inner() {
            report.fact(
                "Inner code",
                format!("{inner}, {} bits of data in {}", inner.data_bits(), inner.bits()),
            );
        }
        report.field("code", code_json(code));
        report.remark = code.remark();
        report
    }

    /// Adds a labelled line to the text. Facts that follow each other are aligned.
    pub(crate) fn fact(&mut self, label: &str, value: impl Into<String>) {
        let line = (label.to_owned(), value.into());
        match self.blocks.last_mut() {
            Some(Block::Facts(lines)) => lines.push(line),
            _ => self.blocks.push(Block::Facts(vec![line])),
        }
    }

    /// Ends a group of facts, so that the next begins after an empty line.
    pub(crate) fn end_facts(&mut self) {
        self.blocks.push(Block::Facts(Vec::new()));
    }

    /// Adds a table to the text alone.
    pub(crate) fn show(&mut self, table: Table) {
        self.blocks.push(Block::Table(table));
    }

    /// Adds a table to the text, and to JSON as an array under `key`. The first such table is the CSV.
    pub(crate) fn table(&mut self, key: &str, table: Table) {
        self.field(key, table.to_json());
        self.csv.get_or_insert_with(|| table.clone());
        self.show(table);
    }

    /// Makes `table` the CSV, whatever the text shows.
    pub(crate) fn csv(&mut self, table: Table) {
        self.csv = Some(table);
    }

    /// Makes `shown` the table that a [`TableFile`](super::TableFile) gets. As CSV it gets `whole`, or else the report's own.
    pub(crate) fn publish(&mut self, shown: Table, whole: Option<Table>) {
        self.published = Some((shown, whole));
    }

    pub(super) fn published(&self) -> Option<(&Table, Option<&Table>)> {
        self.published.as_ref().map(|(shown, whole)| (shown, whole.as_ref()))
    }

    /// The labelled lines of the text, and the title of the table for a paper.
    pub(super) fn facts(&self) -> Vec<String> {
        let lines = self
            .blocks
            .iter()
            .flat_map(|block| if let Block::Facts(lines) = block { &lines[..] } else { &[] });
        let title = self.published().and_then(|(shown, _)| shown.title());
        lines.map(|(label, value)| format!("{label}: {value}")).chain(title.map(str::to_owned)).collect()
    }

    /// A field of the JSON object, or `null`.
    pub(crate) fn value(&self, key: &str) -> Value {
        self.fields.get(key).cloned().unwrap_or_default()
    }

    /// Adds lines to the text exactly as given.
    pub(crate) fn text(&mut self, lines: impl Into<String>) {
        self.blocks.push(Block::Text(lines.into()));
    }

    /// Adds an assumption or a warning: wrapped in the text, and under `notes` in JSON.
    pub fn note(&mut self, note: impl Into<String>) {
        self.add_note(note.into(), Shown::Always);
    }

    /// Adds a note that gives way where the text is to fit a screen.
    pub(crate) fn background(&mut self, note: impl Into<String>) {
        self.add_note(note.into(), Shown::IfRoom);
    }

    /// Adds a note on figures that the text leaves out, and so leaves it out too.
    pub(crate) fn unshown_note(&mut self, note: impl Into<String>) {
        self.add_note(note.into(), Shown::Never);
    }

    fn add_note(&mut self, note: String, shown: Shown) {
        if self.notes().all(|known| known != note) {
            self.blocks.push(Block::Note(note, shown));
        }
    }

    /// Keeps the text to `height` lines, with fewer rows of a sample and fewer notes of background.
    pub(crate) fn fit(&mut self, height: usize, rows: Rows) {
        self.height = Some((height, rows));
    }

    /// Sets a field of the JSON object.
    pub(crate) fn field(&mut self, key: &str, value: impl Into<Value>) {
        self.fields.insert(key.to_owned(), value.into());
    }

    /// Sets the first field to a list whose items are made one by one, while JSON is printed.
    pub(crate) fn long_list(
        &mut self,
        key: &'static str,
        length: usize,
        item: impl Fn(usize) -> Value + Send + Sync + 'static,
    ) {
        self.long_list = Some((key, LongList { length, item: Box::new(item) }));
    }

    /// Sets a field that is made only if JSON is printed.
    pub(crate) fn late_field(
        &mut self,
        key: &'static str,
        value: impl Fn() -> Value + Send + Sync + 'static,
    ) {
        self.late_field = Some((key, Box::new(value)));
    }

    /// The notes, in order.
    pub fn notes(&self) -> impl Iterator<Item = &str> {
        self.notes_that(|_| true)
    }

    /// Those that the text has, if it has room.
    pub(crate) fn shown_notes(&self) -> impl Iterator<Item = &str> {
        self.notes_that(|shown| shown != Shown::Never)
    }

    /// Those that it always has.
    pub(crate) fn warnings(&self) -> impl Iterator<Item = &str> {
        self.notes_that(|shown| shown == Shown::Always)
    }

    fn notes_that(&self, is_wanted: fn(Shown) -> bool) -> impl Iterator<Item = &str> {
        let notes = self.blocks.iter().filter_map(move |block| match block {
            Block::Note(note, shown) if is_wanted(*shown) => Some(note.as_str()),
            _ => None,
        });
        notes.chain(self.remark)
    }

    /// The whole output.
    pub fn render(&self, format: Format) -> String {
        harmless(match format {
            Format::Table => self.to_text(),
            Format::Csv => self.csv.as_ref().map(Table::to_csv).unwrap_or_default(),
            Format::Json => serde_json::to_string_pretty(&Json(self)).expect("every key is text") + "\n",
        })
    }

    /// The text as a piece of HTML, with real tables, for a notebook.
    pub fn to_html(&self) -> String {
        let fact = |(label, value): &(String, String)| {
            html::cell(label, true, true) + &html::cell(value, false, true)
        };
        let block = |block: &Block| match block {
            Block::Facts(lines) => html::table(None, lines.iter().map(fact)),
            Block::Table(table) => table.to_html(),
            Block::Text(lines) => html::element("pre", lines),
            Block::Note(note, _) => html::element("p", note),
        };
        self.blocks.iter().filter(|block| block.is_shown()).map(block).collect::<Vec<_>>().join("\n")
    }

    pub(crate) fn to_json(&self) -> Value {
        serde_json::to_value(Json(self)).expect("every key is text")
    }

    fn to_text(&self) -> String {
        let remark = self.remark.map(|remark| Block::Note(remark.to_owned(), Shown::Always));
        let blocks: Vec<Block> = self.blocks.iter().cloned().chain(remark).collect();
        match self.height {
            Some((height, rows)) => screen::fitted(blocks, height, rows),
            None => screen::text(&blocks),
        }
    }
}

/// The `code` object that every command with a code carries.
fn code_json(code: &Code) -> Value {
    let components: Vec<Value> = code
        .components()
        .iter()
        .map(|c| json!({"name": c.to_string(), "n": c.n(), "k": c.k(), "t": c.t(), "d": c.d()}))
        .collect();
    let mut json = json!({
        "name": code.name(),
        "family": code.family().to_string(),
        "rate": code.rate(),
        "rate_is_exact": code.rate_is_exact(),
        "frame_bits": code.frame_bits(),
        "symbol_bits": code.symbol_bits(),
        "components": components,
    });
    if let Some(inner) = code.inner() {
        json["inner"] =
            json!({"name": inner.to_string(), "bits": inner.bits(), "data_bits": inner.data_bits()});
    }
    json
}

/// Makes a result display as the text of its `report`, and serialise to the JSON.
macro_rules! printable {
    ($result:ty) => {
        impl std::fmt::Display for $result {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.write_str(&self.report().render($crate::report::Format::Table))
            }
        }

        impl serde::Serialize for $result {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
                serde::Serialize::serialize(&self.report().to_json(), serializer)
            }
        }
    };
}
pub(crate) use printable;
