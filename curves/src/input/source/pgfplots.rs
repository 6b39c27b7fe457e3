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

const EXPORT: &str = "give the points as they are drawn, as coordinates or in a CSV file";

/// The plots of one axis so far.
#[derive(Default)]
struct Axis {
    keys: Keys,
    /// Each plot that is read, with its line, and its place in the legend if it has one.
    plots: Vec<(Sheet, usize, Option<usize>)>,
    listed: usize,
    entries: Vec<String>,
}

pub fn sheets(text: &str, hints: &Hints, remarks: &mut Remarks) -> Result<Vec<Sheet>> {
    if text.starts_with("% Written by errfloor.") {
        refuse!(
            "this is a figure of errfloor, which holds only what is drawn; give its data as .csv or .json"
        );
    }
    let text = uncommented(text);
    let mut source = Source::new(&text);
    // The keys outside any axis, and those of a group of axes.
    let mut global = Keys::default();
    let mut group = Keys::default();
    let mut axes = vec![Axis::default()];
    let mut is_in_axis = false;
    let mut tables = HashMap::new();
    let mut plots = 0;
    while let Some((command, axis)) = source.command().zip(axes.last_mut()) {
        match command {
            "begin" | "end" => match (command, source.braces().unwrap_or_default()) {
                ("begin", "comment") => drop(source.until(r"\end{comment}")),
                ("begin", name) if name.ends_with("axis") || name == "groupplot" => {
                    group =
                        global.clone().with("every axis", "").with(source.brackets().unwrap_or_default(), "");
                    axes.push(Axis { keys: group.clone(), ..Axis::default() });
                    is_in_axis = true;
                }
                ("end", "document") => break,
                ("end", name) => is_in_axis &= !(name.ends_with("axis") || name == "groupplot"),
                _ => {}
            },
            "nextgroupplot" => axes.push(Axis {
                keys: group.clone().with(source.brackets().unwrap_or_default(), ""),
                ..Axis::default()
            }),
            "pgfplotsset" | "tikzset" | "pgfplotstableset" => {
                let list = source.braces().unwrap_or_default();
                let keys = if is_in_axis { &mut axis.keys } else { &mut global };
                *keys = match command {
                    "tikzset" => std::mem::take(keys).with_styles(list),
                    _ => {
                        std::mem::take(keys).with(list, if command == "pgfplotsset" { "" } else { "table/" })
                    }
                };
            }
            "pgfplotstableread" => {
                let table = (source.brackets().unwrap_or_default(), source.braces().unwrap_or_default());
                tables.extend(source.command().map(|name| (name, table)));
            }
            "addlegendimage" => axis.listed += 1,
            "addlegendentry" | "addlegendentryexpanded" => {
                source.brackets();
                axis.entries.push(plain(source.braces().unwrap_or_default()));
            }
            "legend" => axis.entries = entries(source.braces().unwrap_or_default()),
            "addplot" => {
                plots += 1;
                check_curves(plots / 2, "plots")?;
                axis.add_plot(&mut source, &tables, remarks)?;
            }
            "endinput" => break,
            _ if source.hides_a_plot(command) => {
                refuse!(
                    "line {}: \\{command} decides which plots are drawn, and is not followed; {EXPORT}",
                    source.line()
                )
            }
            _ => {}
        }
    }
    let mut sheets = Vec::new();
    for Axis { keys, plots: own, entries: given, .. } in axes {
        // As in pgfplots, the entries go to the plots in their order, wherever they stand.
        let legend =
            if given.is_empty() { entries(keys.get("legend entries").unwrap_or_default()) } else { given };
        for (mut sheet, line, entry) in own {
            sheet.label =
                entry.and_then(|entry| legend.get(entry).cloned()).filter(|entry| !entry.is_empty());
            let labels = ["xlabel", "ylabel"].map(|key| plain(keys.get(key).unwrap_or_default()));
            name_columns(&mut sheet, labels, &format!("the plot on line {line}"), hints)?;
            sheet.label = sheet.label.or((plots > 1).then(|| format!("plot {}", sheets.len() + 1)));
            sheets.push(sheet);
        }
    }
    remarks.cause.take_if(|_| !sheets.is_empty());
    Ok(sheets)
}

fn entries(list: &str) -> Vec<String> {
    split_list(list).into_iter().map(plain).collect()
}

impl Axis {
    fn add_plot(
        &mut self,
        source: &mut Source,
        tables: &HashMap<&str, (&str, &str)>,
        remarks: &mut Remarks,
    ) -> Result<()> {
        let line = source.line();
        source.word("+");
        let mut keys =
            self.keys.clone().with("every axis plot", "").with(source.brackets().unwrap_or_default(), "");
        if source.word("plot") {
            keys = keys.with(source.brackets().unwrap_or_default(), "");
        }
        let points = if source.word("coordinates") {
            source
                .braces()
                .ok_or("is not closed; correct it".to_owned())
                .and_then(|list| coordinates(list, &keys, remarks))
        } else if source.word("table") {
            let options = source.brackets().unwrap_or_default();
            source.word("from");
            let body = source.braces().or_else(|| source.command()).unwrap_or_default();
            let (earlier, body) =
                tables.get(body.trim().trim_start_matches('\\')).copied().unwrap_or(("", body));
            keys = keys.with(earlier, "table/").with(options, "table/");
            table(body, &keys, remarks)
        } else {
            Err("has neither coordinates nor a table; give its points".to_owned())
        };
        let entry = keys
            .last(&["forget plot", "table/forget plot"])
            .is_none_or(|(_, value)| value == "false")
            .then_some(self.listed);
        self.listed += usize::from(entry.is_some());
        match (points, keys.unknown()) {
            (Err(cause), _) => remarks.left_out(format!("the plot on line {line} {cause}")),
            (_, Some(key)) => refuse!(
                "the plot on line {line} has the option {key:?}, which may change its points; {EXPORT}"
            ),
            (Ok((names, rows)), None) => {
                self.plots.push((Sheet::of_points(names, rows, &format!("line {line}, ")), line, entry))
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
    let has_bars = bars("y dir").map_or(bars("x dir").is_none(), |sides| sides == "both");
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
        source.brackets();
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
    let header =
        if has_header { rows.remove(0) } else { (0..width).map(|index| index.to_string()).collect() };
    if let Some(row) = rows.iter().position(|row| row.len() != width && marks.len() > 1) {
        return Err(format!("has {width} columns, but not in point {}; fill the gaps with nan", row + 1));
    }
    let place = |axis: &str, default: &'static str| {
        let [name, index, expression] = ["", " index", " expr"].map(|kind| format!("table/{axis}{kind}"));
        let (key, value) = keys.last(&[&name, &index, &expression]).unwrap_or((&index, default));
        let value = value.strip_prefix(r"\thisrow").map_or(value, unbraced);
        let found = if key == index {
            value.parse().ok().filter(|&at| at < width)
        } else {
            header.iter().position(|own| own == value)
        };
        found.ok_or(if key == expression {
            format!("computes its points; {EXPORT}")
        } else {
            format!("has no column {value}; correct it")
        })
    };
    let places = [place("x", "0")?, place("y", "1")?];
    let title =
        |index: usize| if has_header { header[index].clone() } else { format!("column {}", index + 1) };
    remarks.unused(&(0..width).filter(|index| !places.contains(index)).map(title).collect::<Vec<_>>());
    let pick = |row: &Vec<String>| places.map(|place| row.get(place).cloned().unwrap_or_default()).to_vec();
    Ok((
        if has_header { pick(&header) } else { vec!["x".into(), "y".into()] },
        rows.iter().map(pick).collect(),
    ))
}
