//! The tables and warnings of `errfloor floor`.

use errfloor_analysis::LogReal;
use errfloor_analysis::floor::{FloorPoint, Model, Term};
use errfloor_codes::Code;
use errfloor_curves::Method;

use super::curve::{FloorCurve, FloorCurvePoint, MAX_TERMS};
use crate::report::{Cell, Report, Table, printable};

/// The terms that the text lists unless told otherwise, and the most points for which it lists them all.
const SHOWN_TERMS: usize = 10;
const SHOWN_POINTS: usize = 3;

printable!(FloorCurve);

impl FloorCurve {
    /// The result as text, CSV or JSON.
    pub fn report(&self) -> Report {
        let (formula, mut report) = (&self.options.floor, Report::about(&self.coded.code));
        report.fact("Model", format!("{}, post-processing {}", formula.model, formula.post));
        report.field("model", formula.model.to_string());
        report.field("post", formula.post.to_string());
        report.field("channel", self.coded.channel_name());
        report.field("xi", formula.xi);
        report.field("max_size", self.floor.max_size());
        if let Some(term) = self.floor.leading_term() {
            let (weight, patterns) = (term.weight, term.patterns.to_string());
            let count = if term.patterns_are_exact {
                patterns.clone()
            } else {
                format!("about {:.2}", LogReal::from(&term.patterns))
            };
            report.fact("Failures", format!("{count} patterns of weight {weight} in a frame"));
            report.field(
                "leading_term",
                serde_json::json!({
                    "weight": weight,
                    "patterns": patterns,
                    "patterns_are_exact": term.patterns_are_exact,
                    "rates_are_exact": term.rates_are_exact,
                }),
            );
        }
        let mut table = rates(&self.coded.code, &self.coded.channel_name(), &self.points);
        if formula.model == Model::Ml || !self.options.ebn0_db.is_empty() {
            let mut decibels = Table::new(&[("ebn0_db", "Eb/N0 (dB)")]);
            for point in &self.points {
                decibels.push([self
                    .coded
                    .ebn0_db(point.rates.p)
                    .map(|ebn0_db| Cell::Fixed(ebn0_db, 3))
                    .into()]);
            }
            table = table.beside(&decibels).shown_from(1, 1);
        }
        report.csv(table.clone());
        report.show(table.clone());
        self.show_terms(&mut report);
        self.notes(&mut report);
        let lists: Vec<_> = self.points.iter().map(|point| point.terms.clone()).collect();
        let are_exact = self.floor.has_exact_multiplicities();
        report.late_field("points", move || {
            let mut json = table.to_json();
            for (point, list) in json.as_array_mut().into_iter().flatten().zip(&lists) {
                point["terms"] = term_table(are_exact, None, list.iter().map(|term| (0.0, term))).to_json();
            }
            json
        });
        report
    }

    fn show_terms(&self, report: &mut Report) {
        let points = &self.points;
        let wanted = self.options.terms;
        let are_exact = self.floor.has_exact_multiplicities();
        let highest = points.iter().map(|point| point.rates.p).fold(0.0, f64::max);
        for FloorCurvePoint { rates: FloorPoint { p, .. }, terms, all_terms, .. } in points {
            if wanted.is_some() || points.len() <= SHOWN_POINTS || *p == highest {
                let shown = &terms[..terms.len().min(wanted.unwrap_or(SHOWN_TERMS))];
                let title =
                    format!("Terms at p = {} ({} of {all_terms})", Cell::Number(*p).to_text(), shown.len());
                report.show(term_table(are_exact, None, shown.iter().map(|term| (*p, term))).titled(title));
            }
        }
        let first = |count: usize| {
            let terms = points
                .iter()
                .flat_map(move |point| point.terms.iter().take(count).map(|term| (point.rates.p, term)));
            term_table(are_exact, Some("p"), terms)
        };
        let listed = first(wanted.unwrap_or(SHOWN_TERMS));
        if wanted.is_some() {
            report.csv(listed.clone());
        }
        report.publish(listed.clone().with_heading("p", "p"), Some(listed));
    }

    fn notes(&self, report: &mut Report) {
        let points = || self.points.iter();
        self.floor.assumptions().into_iter().for_each(|note| report.note(note));
        if points().any(|point| point.bounds.ber_low.or(point.bounds.ber_high).is_some()) {
            report.note("Low and high are proved bounds for a decoder that never miscorrects, with unlimited iterations.");
        }
        warn(report, points().map(|point| (point.rates.p, point.status.warning(self.threshold_p))));
        warn(report, points().map(|point| (point.rates.p, point.bounds.caveat.map(str::to_owned))));
        let (wanted, room) = (self.options.terms.unwrap_or(usize::MAX), MAX_TERMS / self.options.p.len());
        if self.points.first().is_some_and(|point| point.all_terms.min(wanted) > room) {
            report.note(format!(
                "At most {MAX_TERMS} terms are listed in all, so each point has its {room} largest."
            ));
        }
        if self.options.by_component {
            report.note("The column of a component counts the words of a pattern that belong to it.");
        }
        self.share_note.iter().for_each(|note| report.note(note));
    }
}

/// Adds each distinct warning once, with the values of `p` that it concerns unless that is all of them.
fn warn(report: &mut Report, warnings: impl Iterator<Item = (f64, Option<String>)>) {
    let (mut found, mut points): (Vec<(String, Vec<f64>)>, _) = (Vec::new(), 0);
    for (p, warning) in warnings.inspect(|_| points += 1).filter_map(|(p, warning)| Some((p, warning?))) {
        match found.iter_mut().find(|(known, _)| *known == warning) {
            Some((_, ps)) => ps.push(p),
            None => found.push((warning, vec![p])),
        }
    }
    for (warning, ps) in found {
        let [low, high] =
            [f64::min, f64::max].map(|pick| Cell::from(ps.iter().copied().reduce(pick)).to_text());
        report.note(match ps.len() {
            all if all == points => warning,
            1 => format!("At p = {low}: {warning}"),
            _ => format!("From p = {low} to {high}: {warning}"),
        });
    }
}

fn rates(code: &Code, channel: &str, points: &[FloorCurvePoint]) -> Table {
    let mut table = Table::new(&[
        ("p", "p"),
        ("ber", "BER"),
        ("ber_low", "BER low"),
        ("ber_high", "BER high"),
        ("ser", if code.symbol_bits() > 1 { "SER" } else { "" }),
        ("fer", "FER"),
        ("fer_low", "FER low"),
        ("fer_high", "FER high"),
        ("status", "Status"),
        ("converged", ""),
        ("assumed_share", ""),
        ("code", ""),
        ("method", ""),
        ("channel", ""),
    ]);
    for FloorCurvePoint { rates: point, bounds, status, .. } in points {
        table.push([
            point.p.into(),
            point.ber.into(),
            bounds.ber_low.map(Cell::Low).into(),
            bounds.ber_high.map(Cell::High).into(),
            point.ser.into(),
            point.fer.into(),
            bounds.fer_low.map(Cell::Low).into(),
            bounds.fer_high.map(Cell::High).into(),
            status.name().into(),
            status.is_trusted().into(),
            Cell::Share(point.assumed_share),
            code.name().into(),
            Method::Floor.name().into(),
            channel.into(),
        ]);
    }
    table
}

/// Terms with their `p`, which gets a column if it has a key. Multiplicities that `are_exact` have every digit.
fn term_table<'a>(
    are_exact: bool,
    p_key: Option<&str>,
    terms: impl Iterator<Item = (f64, &'a Term)> + Clone,
) -> Table {
    let any_assumed = terms.clone().any(|(_, term)| term.assumed);
    let columns = [
        (p_key.unwrap_or(""), ""),
        ("rows", "Rows"),
        ("cols", "Cols"),
        ("weight", "Weight"),
        ("multiplicity", "Multiplicity"),
        ("solved_share", "Solved"),
        ("ber", "BER"),
        ("share", "Share"),
        ("assumed", if any_assumed { "Assumed" } else { "" }),
    ];
    let first = usize::from(p_key.is_none());
    let mut table = Table::new(&columns[first..]);
    let components = terms.clone().next().map_or(&[][..], |(_, term)| &term.words);
    let keys: Vec<String> = components.iter().map(|(name, _)| format!("words_{name}")).collect();
    let headings: Vec<(&str, &str)> =
        keys.iter().zip(components).map(|(key, (name, _))| (&**key, &**name)).collect();
    let mut words = Table::new(&headings);
    for (p, term) in terms {
        words.push(term.words.iter().map(|&(_, count)| count.into()).collect::<Vec<_>>());
        let cells = [
            p.into(),
            term.rows.into(),
            term.cols.into(),
            term.weight.into(),
            match are_exact {
                false => Cell::BigCount(LogReal::from(&term.multiplicity).to_string()),
                true => Cell::BigCount(term.multiplicity.to_string()),
            },
            term.solved.map(Cell::Share).into(),
            term.ber.into(),
            Cell::Share(term.share),
            term.assumed.into(),
        ];
        table.push(&cells[first..]);
    }
    table.beside(&words).shown_from(4 - first, components.len())
}
