//! The table of a comparison, and its notes.

use errfloor_analysis::Unit;
use errfloor_codes::Iterations;
use errfloor_validation::{Post, Setting, SettingForm};
use serde_json::{Value, json};

use super::comparison::{Comparison, Row};
use super::labels::{Facet, Labels, given, setting_words, target_words};
use crate::cost;
use crate::digits::rounded;
use crate::figure::title;
use crate::predict::{Answer, Summary};
use crate::report::{Cell, Report, Table, printable};
use crate::target::Target;

/// Every row has these three, whether they were given or not.
const USUAL_SETTINGS: [&str; 3] = ["iterations", "window", "post"];

printable!(Comparison);

impl Row {
    fn summary(&self) -> Option<&Summary> {
        self.outcome.as_ref().map(|outcome| &outcome.summary)
    }

    /// With what its run has fitted.
    fn decoder_words(&self) -> String {
        let of_run = self.summary().and_then(|summary| summary.decoder.as_ref());
        of_run.map_or(self.decoding.to_string(), |(words, _)| words.clone())
    }

    /// The real answer, or else the calculated one.
    fn answer(&self) -> Option<&Answer> {
        self.summary().and_then(|summary| summary.real.as_ref().or(summary.calculated.as_ref()))
    }

    /// What its figures are, where that is not a converged simulation.
    fn remark(&self, is_formulas: bool) -> String {
        let Some(summary) = self.summary() else {
            return if self.refusal.is_some() { "no answer" } else { "not run" }.to_owned();
        };
        let state = match (&summary.real, &summary.calculated) {
            (None, None) => "no answer",
            (None, Some(_)) if is_formulas => "",
            (None, Some(_)) => "calculated",
            _ if summary.converged => "",
            _ if summary.cut_short => "cut short",
            _ => "not converged",
        };
        [&*summary.basis, state].into_iter().filter(|words| !words.is_empty()).collect::<Vec<_>>().join(", ")
    }
}

/// A column: its key, its heading or `""`, and its cell in each row.
type Column<'a> = (String, String, Box<dyn Fn(&Row) -> Cell + 'a>);

fn column<'a, T: Into<Cell>>(
    key: &str,
    heading: impl Into<Option<&'a str>>,
    cell: impl Fn(&Row) -> T + 'a,
) -> Column<'a> {
    (key.to_owned(), heading.into().unwrap_or_default().to_owned(), Box::new(move |row| cell(row).into()))
}

impl Comparison {
    /// The result as text, CSV or JSON.
    pub fn report(&self) -> Report {
        let mut report = Report::default();
        self.facts(&mut report);
        let table = self.table();
        let mut rows = table.to_json();
        for (index, row) in self.rows.iter().enumerate() {
            let summary = row.summary().cloned().unwrap_or_default();
            rows[index]["real"] = summary.real.map(|answer| answer.json).into();
            rows[index]["calculated"] = summary.calculated.map(|answer| answer.json).into();
            rows[index]["decoding"] = summary.decoder.map_or(json!(row.decoding), |(_, fitted)| fitted);
            rows[index]["resumed"] = row.resumed.into();
            rows[index]["notes"] = row.refusal.iter().cloned().chain(summary.notes).collect::<Value>();
        }
        report.field("rows", rows);
        report.field("formulas", self.options.formulas);
        report.field("seed", self.options.effort.seed);
        report.field("interrupted", self.interrupted);
        report.field("complete", self.is_complete());
        let caveat = match (self.interrupted, self.is_complete()) {
            (true, _) => Some("Interrupted: the table so far"),
            (false, false) => Some("Cut short: the table so far"),
            (false, true) => None,
        };
        let row_notes = self.row_notes();
        let mut numbers = Table::new(&[("row", "Row")]);
        (1..=self.rows.len()).for_each(|number| numbers.push([number.into()]));
        let is_numbered = row_notes.iter().any(|(_, rows)| rows.len() < self.rows.len());
        let marked = |table: Table| caveat.into_iter().fold(table, Table::titled);
        report.show(marked(if is_numbered { numbers.beside(&table) } else { table.clone() }));
        report.publish(marked(table.clone()), None);
        report.csv(table);
        self.notes(&mut report);
        for (note, rows) in row_notes {
            report.note(if rows.len() == self.rows.len() {
                note
            } else {
                format!("{}: {note}", row_numbers(&rows))
            });
        }
        let comparison = self.clone();
        report.attach_figure(move || comparison.curves());
        report
    }

    /// Whether every row was run, and none was left unconverged by the time or an interruption.
    fn is_complete(&self) -> bool {
        let is_done =
            |row: &Row| row.summary().is_some_and(|summary| summary.converged || !summary.cut_short);
        self.rows.iter().all(|row| row.refusal.is_some() || is_done(row))
    }

    /// The values that the rows have, each once.
    fn distinct<T: PartialEq>(&self, value: impl Fn(&Row) -> Option<T>) -> Vec<T> {
        let mut values = Vec::new();
        for value in self.rows.iter().filter_map(value) {
            if !values.contains(&value) {
                values.push(value);
            }
        }
        values
    }

    /// The heading, if two rows differ in a value that both have.
    fn if_varied<T: PartialEq>(
        &self,
        heading: &'static str,
        value: impl Fn(&Row) -> Option<T>,
    ) -> Option<&'static str> {
        (self.distinct(value).len() > 1).then_some(heading)
    }

    /// What all rows have in common.
    fn facts(&self, report: &mut Report) {
        let first = &self.rows[0];
        let labels = Labels::new(&self.rows);
        if !labels.varies(Facet::Code) {
            report.fact("Code", format!("{}, {:.2}% overhead", first.code, 100.0 * overhead(first)));
        }
        let descriptions = self.distinct(|row| Some(row.decoder_words()));
        let names = self.distinct(|row| Some(row.decoding.name()));
        if descriptions.len() == names.len() {
            descriptions.into_iter().for_each(|description| report.fact("Decoder", description));
        } else {
            let name = only(names).into_iter();
            let iterations = only(self.distinct(iteration_setting))
                .map(|count| setting_words("iterations", &count.to_string()));
            let window =
                only(self.distinct(|row| row.decoding.window)).map(|window| format!("window {window}"));
            let others = labels.settings().filter(|setting| !USUAL_SETTINGS.contains(&setting.flag()));
            let others =
                labels.common(&others.map(|setting| Facet::Setting(setting.flag())).collect::<Vec<_>>());
            let common: Vec<String> = name.chain(iterations).chain(window).chain(others).collect();
            if !common.is_empty() {
                report.fact("Decoding", common.join(", "));
            }
        }
        let transport = only(self.distinct(|row| Some(row.transport))).map(|transport| transport.to_string());
        if let Some(channel) =
            transport.or(only(self.distinct(|row| Some(row.transport.channel.to_string()))))
        {
            report.fact("Channel", channel);
        }
        if !labels.varies(Facet::Target) {
            report.fact("Target", target_words(first.case.target));
        }
        if let Some(rate) = self.options.line_rate {
            report.fact("Line rate", cost::line_rate_words(rate));
        }
    }

    fn table(&self) -> Table {
        let columns: Vec<Column> = self.question_columns().into_iter().chain(self.answer_columns()).collect();
        let headings: Vec<(&str, &str)> =
            columns.iter().map(|(key, heading, _)| (&**key, &**heading)).collect();
        let mut table = Table::new(&headings);
        self.rows
            .iter()
            .for_each(|row| table.push(columns.iter().map(|(.., cell)| cell(row)).collect::<Vec<_>>()));
        table.with_spare("ebn0_db")
    }

    /// The text shows only those in which the rows differ.
    fn question_columns(&self) -> Vec<Column<'_>> {
        let labels = Labels::new(&self.rows);
        let of_code = |heading: &'static str| labels.varies(Facet::Code).then_some(heading);
        let of_target = |heading: &'static str| labels.varies(Facet::Target).then_some(heading);
        let target = |unit: Unit| {
            move |row: &Row| {
                let rate = Some(row.case.target).filter(|target| target.unit == unit)?.rate;
                Some(Cell::Number(rate).written(format!("{rate:e}")))
            }
        };
        let has_post = self.rows.iter().any(|row| row.decoding.post != Post::None);
        let is_alone = self.rows.len() == 1;
        let mut columns = vec![
            column("code", of_code("Code").or(is_alone.then_some("Code")), |row| {
                Cell::from(row.code.name()).written(title(row.code.name()))
            }),
            column("decoder", self.if_varied("Decoder", |row| Some(row.decoding.name())), |row| {
                row.decoding.name()
            }),
            column("iterations", self.if_varied("Iterations", iteration_setting), iterations),
            column("window", self.if_varied("Window", |row| row.decoding.window), |row| row.decoding.window),
            column("post", has_post.then_some("Post"), |row| row.decoding.post.to_string()),
            column("channel", self.if_varied("Channel", |row| Some(row.transport.channel)), |row| {
                row.transport.channel.to_string()
            }),
            column("interleave", self.if_varied("Interleave", |row| Some(row.transport.interleave)), |row| {
                u64::from(row.transport.interleave)
            }),
        ];
        for setting in labels.settings().filter(|setting| !USUAL_SETTINGS.contains(&setting.flag())) {
            let heading = setting.flag()[..1].to_uppercase() + &setting.flag()[1..].replace('-', " ");
            let heading = if labels.varies(Facet::Setting(setting.flag())) { heading } else { String::new() };
            columns.push((setting.keyword(), heading, Box::new(move |row| setting_cell(setting, row))));
        }
        columns.extend([
            column("target_ber", of_target("Target BER"), target(Unit::Bits)),
            column("target_fer", of_target("Target FER"), target(Unit::Frames)),
            column("rate", None, |row| row.code.rate()),
            column("overhead", of_code("Overhead"), |row| Cell::Share(overhead(row))),
            column("frame_bits", None, |row| row.code.frame_bits()),
        ]);
        let costs = cost::COLUMNS.into_iter().enumerate();
        columns.extend(
            costs.map(|(index, (key, heading))| {
                column(key, heading, move |row| row.cost.cells()[index].clone())
            }),
        );
        columns
    }

    fn answer_columns(&self) -> Vec<Column<'_>> {
        let is_formulas = self.options.formulas;
        let answer = |row: &Row| row.answer().map(|answer| answer.target);
        let figure = |key: &str, value: fn(Target) -> Option<f64>| {
            column(key, None, move |row| answer(row).and_then(value))
        };
        let remarks = self.rows.iter().any(|row| !row.remark(is_formulas).is_empty()).then_some("Remark");
        let has_interval =
            self.rows.iter().filter_map(|row| row.real?.ncg_db_interval).any(|(low, high)| low < high);
        let has_both = self.rows.iter().any(|row| {
            row.real.is_some() && row.calculated.is_some_and(|calculated| Some(calculated) != row.real)
        });
        vec![
            column("p", "p", p_cell),
            figure("p_low", |target| Some(target.p_interval?.0)),
            figure("p_high", |target| Some(target.p_interval?.1)),
            column("ebn0_db", "Eb/N0 (dB)", move |row| Some(Cell::Fixed(answer(row)?.ebn0_db?, 2))),
            column("ncg_db", "Gain (dB)", move |row| {
                answer(row).map(|target| target.gain_cells()[0].clone())
            }),
            column("ncg_db_low", has_interval.then_some("95% interval"), move |row| {
                let target = answer(row)?;
                let (low, high) = target.ncg_db_interval?;
                Some(
                    Cell::Number(low)
                        .written(target.gain_interval().filter(|_| low < high).unwrap_or("-".to_owned())),
                )
            }),
            figure("ncg_db_high", |target| Some(target.ncg_db_interval?.1)),
            figure("gap_db", |target| target.gap_to_capacity_db),
            column("calculated_ncg_db", has_both.then_some("Calculated"), |row| {
                Some(Cell::Fixed(row.calculated?.ncg_db?, 2))
            }),
            column("frame_loss", "Frame loss", |row| {
                let loss = row.answer()?.json["frame_loss"].as_f64()?;
                Some(Cell::Number(loss).written(format!("{loss:.1e}")))
            }),
            column("limited_by", "Limited by", |row| row.answer()?.limited_by.clone()),
            column("converged", None, |row| row.real.map(|_| row.converged)),
            column("remark", remarks, move |row| row.remark(is_formulas)),
        ]
    }

    fn notes(&self, report: &mut Report) {
        let resume = match self.options.out {
            Some(_) => "The same command goes on from the rows that are done.",
            None => "With --out, the rows that are done would be kept for the next run.",
        };
        if self.interrupted {
            report.note(format!("The run was interrupted. {resume}"));
        } else if !self.is_complete() {
            report.note(
                "The time was up before every row was done; raise --time, which is for all rows together.",
            );
        }
        if self.rows.iter().any(|row| row.calculated.is_some() && row.calculated != row.real) {
            let subject = if self.options.formulas {
                "The gains are calculated for the real decoder: approximations"
            } else {
                "A calculated gain is an approximation"
            };
            report.note(format!("{subject}, to about 0.1 dB unless a note says otherwise."));
        }
        if self.rows[0].case.target.unit == Unit::Frames
            && self.distinct(|row| Some(row.code.frame_bits())).len() > 1
        {
            report.note(
                "The frames differ in size, so one FER asks more of the larger, and each gain is over its own frame sent without a \
                 code. --target-ber treats all alike.",
            );
        }
        self.left_out.iter().for_each(|note| report.note(note));
    }

    /// Each once, with the rows that it concerns.
    fn row_notes(&self) -> Vec<(String, Vec<usize>)> {
        let mut notes: Vec<(String, Vec<usize>)> = Vec::new();
        for (index, row) in self.rows.iter().enumerate() {
            let warnings = row.summary().into_iter().flat_map(|summary| summary.warnings.iter().cloned());
            let refusal = row.refusal.iter().map(|refusal| format!("No answer: {refusal}."));
            for note in refusal.chain(warnings).chain(row.cost.warnings(&row.code).map(str::to_owned)) {
                match notes.iter_mut().find(|(known, _)| *known == note) {
                    Some((_, rows)) if rows.last() == Some(&index) => {}
                    Some((_, rows)) => rows.push(index),
                    None => notes.push((note, vec![index])),
                }
            }
        }
        notes
    }
}

fn only<T>(mut values: Vec<T>) -> Option<T> {
    values.pop().filter(|_| values.is_empty())
}

fn overhead(row: &Row) -> f64 {
    1.0 / row.code.rate() - 1.0
}

/// Those of a decoder that has the setting.
pub(super) fn iteration_setting(row: &Row) -> Option<Iterations> {
    let has_them = Setting::all()
        .any(|setting| setting.flag() == "iterations" && setting.applies(&row.decoding, &row.code));
    has_them.then_some(row.decoding.iterations)
}

fn iterations(row: &Row) -> Option<Cell> {
    Some(match iteration_setting(row)? {
        Iterations::Limited(count) => u64::from(count).into(),
        Iterations::Unlimited => Cell::BigCount("inf".to_owned()),
    })
}

fn setting_cell(setting: Setting, row: &Row) -> Cell {
    let Some(value) = given(row, setting.flag()) else { return Cell::Missing };
    let typed = match setting.form() {
        SettingForm::Switch => value.parse().ok().map(Cell::Flag),
        SettingForm::Count(_) => value.parse().ok().map(Cell::Count),
        SettingForm::Number(_) => value.parse().ok().map(Cell::Number),
        _ => None,
    };
    typed.unwrap_or(value.into())
}

/// A calculated `p` is known to fewer digits than an exact one.
fn p_cell(row: &Row) -> Option<Cell> {
    let target = row.answer()?.target;
    let p = target.p?;
    Some(if row.real.is_some() { target.p_cell() } else { Cell::Number(p).written(rounded(p, 3)) })
}

/// `Row 2`, or `Rows 1 to 4, 7`, from rising indices.
fn row_numbers(indices: &[usize]) -> String {
    let stretch = |stretch: &[usize]| match stretch {
        [first, _, .., last] => format!("{} to {}", first + 1, last + 1),
        few => few.iter().map(|index| (index + 1).to_string()).collect::<Vec<_>>().join(", "),
    };
    let stretches: Vec<String> = indices.chunk_by(|one, next| one + 1 == *next).map(stretch).collect();
    format!("{} {}", if indices.len() == 1 { "Row" } else { "Rows" }, stretches.join(", "))
}
