//! The plots of a pgfplots figure, as it draws them.

use std::collections::HashMap;

use super::drawn::name_columns;
use super::latex::{Source, plain, split_at_marks, split_list, unbraced, uncommented};
use super::pgfkeys::Keys;
use crate::error::{Result, refuse};
use crate::input::cell::{is_missing, is_number, rough};
use crate::input::limits::check_curves;
use crate::input::options::Hints;
use crate::input::remarks::Remarks;
use crate::input::sheet::Sheet;
use crate::input::words::among;

const EXPORT: &str = "give the points as they are drawn, as coordinates or in a CSV file";
const TABLE_EDITORS: &str = "createcol modifyeachcolumnelement transpose vertcat new";

/// A figure with an inset or a second scale has up to four axes, each with two ends.
const ENDS_OF_AXES: usize = 8;

/// A plot that is read.
struct Plot {
    sheet: Sheet,
    line: usize,
    /// Its place in the legend.
    entry: Option<usize>,
}

/// What the source has said so far.
#[derive(Default)]
struct Figure<'a> {
    /// The keys in force, those outside the axis, and those of its group of axes.
    keys: Keys,
    outer: Keys,
    group: Keys,
    /// The options and the text of each table that has a name.
    tables: HashMap<&'a str, (&'a str, &'a str)>,
    /// Of the open axis: its plots, how many take a place in the legend, and the entries.
    plots: Vec<Plot>,
    listed: usize,
    entries: Vec<String>,
    sheets: Vec<Sheet>,
    /// How many plots there were, and how often an axis has begun or ended.
    count: usize,
    ends: usize,
}

pub fn sheets(text: &str, hints: &Hints, remarks: &mut Remarks) -> Result<Vec<Sheet>> {
    let text = uncommented(text);
    let text = text.split(r"\end{document}").next().and_then(|text| text.split(r"\endinput").next());
    let mut source = Source::new(text.unwrap_or_default());
    let mut figure = Figure::default();
    while let Some(command) = source.command() {
        figure.follow(command, &mut source, hints, remarks)?;
    }
    figure.end_axis(hints)?;
    for (number, sheet) in (1..).zip(&mut figure.sheets).filter(|_| figure.count > 1) {
        sheet.label.get_or_insert(format!("plot {number}"));
    }
    remarks.cause.take_if(|_| !figure.sheets.is_empty());
    Ok(figure.sheets)
}

impl<'a> Figure<'a> {
    fn follow(
        &mut self,
        command: &str,
        source: &mut Source<'a>,
        hints: &Hints,
        told: &mut Remarks,
    ) -> Result<()> {
        let is_axis = |name: &str| name.ends_with("axis") || name == "groupplot";
        let edits_a_table =
            command.strip_prefix("pgfplotstable").is_some_and(|end| among(TABLE_EDITORS, end));
        match command {
            "begin" | "end" => match (command, source.argument()) {
                ("begin", "comment") => drop(source.until(r"\end{comment}")),
                ("begin", name) if is_axis(name) => {
                    self.end_axis(hints)?;
                    self.outer = self.keys.clone();
                    self.keys.add("every axis", "");
                    self.keys.add(source.options(), "");
                    self.group = self.keys.clone();
                }
                ("end", name) if is_axis(name) => {
                    self.end_axis(hints)?;
                    self.keys = self.outer.clone();
                }
                _ => {}
            },
            "nextgroupplot" => {
                self.end_axis(hints)?;
                self.keys = self.group.clone();
                self.keys.add(source.options(), "");
            }
            "pgfplotsset" => self.keys.add(source.argument(), ""),
            "pgfplotstableset" => self.keys.add(source.argument(), "table/"),
            "tikzset" => self.keys.add_styles(source.argument()),
            "tikzstyle" => {
                let name = source.argument();
                source.word("=");
                self.keys.add_styles(&format!("{name}/.style={{{}}}", source.options()));
            }
            "pgfplotstableread" => {
                let table = (source.options(), source.argument());
                self.tables.extend(source.command().map(|name| (name, table)));
            }
            "addlegendimage" => self.listed += 1,
            "addlegendentry" | "addlegendentryexpanded" => {
                source.options();
                self.entries.push(plain(source.argument()));
            }
            "legend" => self.entries = split_list(source.argument()).into_iter().map(plain).collect(),
            "addplot" => self.add_plot(source, told)?,
            _ if edits_a_table || source.hides_a_plot(command) => {
                let what = if edits_a_table { "changes a table" } else { "decides which plots are drawn" };
                refuse!("line {}: \\{command} {what}, and is not followed; {EXPORT}", source.line())
            }
            _ => {}
        }
        Ok(())
    }

    /// As in pgfplots, the entries go to the plots in their order, wherever they stand.
    fn end_axis(&mut self, hints: &Hints) -> Result<()> {
        let mut entries = std::mem::take(&mut self.entries);
        if entries.is_empty() {
            entries.extend(split_list(self.keys.get("legend entries").unwrap_or("")).into_iter().map(plain));
        }
        for Plot { mut sheet, line, entry } in std::mem::take(&mut self.plots) {
            sheet.label = entry.and_then(|at| entries.get(at).cloned()).filter(|entry| !entry.is_empty());
            let labels = ["xlabel", "ylabel"].map(|key| plain(self.keys.get(key).unwrap_or_default()));
            name_columns(&mut sheet, labels, &format!("the plot on line {line}"), hints)?;
            self.sheets.push(sheet);
        }
        self.listed = 0;
        self.ends += 1;
        check_curves(self.ends / ENDS_OF_AXES, "figures")
    }

    fn add_plot(&mut self, source: &mut Source, remarks: &mut Remarks) -> Result<()> {
        self.count += 1;
        // Many a figure has a guide line for each curve.
        check_curves(self.count / 2, "plots")?;
        let line = source.line();
        let mut keys = self.keys.clone();
        source.word("+");
        keys.add("every axis plot", "");
        keys.add(source.options(), "");
        if source.word("plot") {
            keys.add(source.options(), "");
        }
        let points = if source.word("coordinates") {
            source
                .braces()
                .map_or(Err("is not closed; correct it".into()), |all| coordinates(all, &keys, remarks))
        } else if source.word("table") {
            let options = source.options();
            source.word("from");
            let body = source.braces().or_else(|| source.command()).unwrap_or_default();
            let (earlier, body) =
                *self.tables.get(body.trim().trim_start_matches('\\')).unwrap_or(&("", body));
            keys.add(&format!("{earlier},{options}"), "table/");
            table(body, &keys, remarks)
        } else {
            Err("has neither coordinates nor a table; give its points".to_owned())
        };
        let is_listed = keys.last(&["forget plot", "table/forget plot"]).is_none_or(|key| key.1 == "false");
        let entry = is_listed.then_some(self.listed);
        self.listed += usize::from(is_listed);
        let place = format!("the plot on line {line}");
        match (points, keys.unknown()) {
            (Err(cause), _) => remarks.left_out(format!("{place} {cause}")),
            (_, Some(key)) => {
                refuse!("{place} has the option {key:?}, which may change its points; {EXPORT}")
            }
            (Ok((names, mut rows)), None) => {
                let (low, high) = keys.get("restrict x to domain").unwrap_or("").split_once(':').unzip();
                let domain =
                    low.and_then(rough).unwrap_or(f64::MIN)..=high.and_then(rough).unwrap_or(f64::MAX);
                rows.retain(|row| rough(&row[0]).is_none_or(|x| domain.contains(&x)));
                self.plots.push(Plot {
                    sheet: Sheet::of_points(names, rows, &format!("line {line}, ")),
                    line,
                    entry,
                });
            }
        }
        Ok(())
    }
}

/// The names of two columns and their rows, or why a plot has none that can be read.
type Points = std::result::Result<(Vec<String>, Vec<Vec<String>>), String>;

/// `(4.3,1e-3) +- (0,2e-4) [note]`. Uneven error bars are not read.
fn coordinates(list: &str, keys: &Keys, remarks: &mut Remarks) -> Points {
    let bars = |key: &str| keys.last(&[key, &format!("error bars/{key}")]).map(|(_, value)| value);
    let is_fixed = bars("y fixed").or(bars("y fixed relative")).is_some();
    let has_bars = !is_fixed && bars("y dir").map_or(bars("x dir").is_none(), |sides| sides == "both");
    let mut rows: Vec<Vec<String>> = Vec::new();
    let mut source = Source::new(list);
    while !source.is_spent() {
        let sign = ["+-", "+=", "-="].into_iter().find(|sign| source.word(sign));
        let [x, y] = source.group("(", ')').map(split_list).unwrap_or_default()[..] else {
            return Err(format!("has something else than (x,y) after {} points; {EXPORT}", rows.len()));
        };
        match (sign, rows.last_mut(), rough(y).filter(|&bar| bar > 0.0 && has_bars)) {
            (None, ..) => rows.push([x, y].map(|value| unbraced(value).to_owned()).to_vec()),
            (Some("+-"), Some(row), Some(bar)) if bars("y explicit relative").is_some() => {
                row[1] += &format!("±{}%", 100.0 * bar)
            }
            (Some("+-"), Some(row), Some(bar)) => {
                row[1] = format!("{:e}±{bar:e}", rough(&row[1]).unwrap_or(f64::NAN))
            }
            _ => remarks.note("not used: error bars that are uneven, empty or horizontal".to_owned()),
        }
        source.options();
        source.word(",");
    }
    Ok((vec!["x".into(), "y".into()], rows))
}

fn table(body: &str, keys: &Keys, remarks: &mut Remarks) -> Points {
    if !body.contains('\n') && !body.contains(r"\\") {
        return Err(format!("takes its points from {}; give that file", body.trim()));
    }
    let marks = match keys.get("table/col sep").unwrap_or("space") {
        "space" => " \t",
        "comma" => ",",
        "semicolon" => ";",
        "ampersand" | "&" => "&",
        "colon" => ":",
        "tab" => "\t",
        other => return Err(format!("has col sep={other}; use comma")),
    };
    let cells = |line: &str| -> Vec<String> {
        let cells =
            split_at_marks(line, marks).into_iter().filter(|cell| marks.len() == 1 || !cell.is_empty());
        cells.map(|cell| unbraced(cell).to_owned()).collect()
    };
    let lines = body.split(r"\\").flat_map(str::lines).filter(|line| line.trim().starts_with(|c| c != '#'));
    let mut rows: Vec<Vec<String>> = lines.map(|line| cells(line.trim_matches(' '))).collect();
    let width = rows.first().map_or(0, Vec::len);
    let is_header = |row: &Vec<String>| !row.iter().all(|cell| is_number(cell) || is_missing(cell));
    let has_header =
        rows.first().is_some_and(|row| is_header(row) || keys.get("table/header") == Some("has colnames"));
    let header = if has_header { rows.remove(0) } else { Vec::new() };
    if let Some(row) = rows.iter().position(|row| row.len() != width && marks.len() > 1) {
        return Err(format!("has {width} columns, but not in point {}; fill the gaps with nan", row + 1));
    }
    let place = |axis: &str, default: &'static str| {
        let [name, index, expression] = ["", " index", " expr"].map(|kind| format!("table/{axis}{kind}"));
        let (key, value) = keys.last(&[&name, &index, &expression]).unwrap_or((&index, default));
        let column = value.strip_prefix(r"\thisrow").map(unbraced);
        if key == expression && column.is_none_or(|name| name.contains('}')) {
            return Err(format!("computes its points; {EXPORT}"));
        }
        let by_name = header.iter().position(|own| own == column.unwrap_or(value));
        let found = if key == index || !has_header { value.parse().ok() } else { by_name };
        found.filter(|&at| at < width).ok_or(format!("has no column {value}; name it, or give its index"))
    };
    let places = [place("x", "0")?, place("y", "1")?];
    let title = |at: usize| header.get(at).cloned().unwrap_or(format!("column {}", at + 1));
    remarks.unused(&(0..width).filter(|at| !places.contains(at)).map(title).collect::<Vec<_>>());
    let pick = |row: &Vec<String>| places.map(|place| row.get(place).cloned().unwrap_or_default()).to_vec();
    let names = if has_header { pick(&header) } else { vec!["x".into(), "y".into()] };
    Ok((names, rows.iter().map(pick).collect()))
}
