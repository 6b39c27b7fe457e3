//! The tables and the notes of a design that is ranked by a real decoder's gain, simulated or calculated.

use serde_json::Value;

use super::candidate::Candidate;
use super::ranking::Design;
use crate::cost;
use crate::digits::rounded;
use crate::predict::Real;
use crate::report::{Cell, Report, Table};

fn ranked(design: &Design) -> impl Iterator<Item = (&Candidate, &Real)> {
    design.candidates.iter().filter_map(|candidate| Some((candidate, candidate.real.as_ref()?)))
}

fn gain(gain_db: Option<f64>) -> Cell {
    gain_db.map(|gain_db| Cell::Fixed(gain_db, 2)).into()
}

pub fn names(candidates: &[Candidate]) -> Table {
    let mut table = Table::new(&[("name", "Code"), ("t", "t"), ("post", "Post"), ("frame_bits", "Bits")]);
    for Candidate { code, post, .. } in candidates {
        table.push([
            code.name().into(),
            code.components()[0].t().into(),
            post.to_string().into(),
            code.frame_bits().into(),
        ]);
    }
    table.beside(&costs(candidates))
}

pub fn costs(candidates: &[Candidate]) -> Table {
    let mut table = Table::new(&cost::COLUMNS);
    candidates.iter().for_each(|candidate| table.push(candidate.cost.cells()));
    table
}

pub fn limits(candidates: &[Candidate]) -> Table {
    let mut table = Table::new(&[("ncg_db", "Limit (dB)")]);
    candidates.iter().for_each(|candidate| table.push([gain(candidate.target.ncg_db)]));
    table
}

/// Beside other figures, the text shows only its gain.
pub fn calculated_table(candidates: &[Candidate], is_beside: bool) -> Table {
    let headings = if is_beside { ["", "Calculated (dB)", ""] } else { ["p", "Gain (dB)", "Floor"] };
    let mut table = Table::new(&[
        ("calculated_p", headings[0]),
        ("calculated_ncg_db", headings[1]),
        ("calculated_floor_ber", headings[2]),
    ]);
    for answer in candidates.iter().map(|candidate| candidate.calculated.as_ref()) {
        table.push([
            answer.and_then(|answer| answer.target.p).map(|p| Cell::Number(p).written(rounded(p, 3))).into(),
            gain(answer.and_then(|answer| answer.target.ncg_db)),
            Cell::from(answer.and_then(|answer| answer.floor_ber)).with_decimals(0),
        ]);
    }
    table
}

/// Shows the list, and makes it the table for a paper, under a title that says if it is not the final one.
pub fn show_list(list: Table, design: &Design, report: &mut Report) {
    let marked = match (design.cut_short, design.complete) {
        (true, _) => list.titled("Cut short: the list so far"),
        (false, false) => list.titled("Incomplete: the list so far"),
        (false, true) => list,
    };
    report.publish(marked.clone(), None);
    report.show(marked);
}

/// Shows the simulated figures, and puts them beside those of the formulas in CSV and in the JSON `objects`.
pub fn tables(design: &Design, formulas: Table, calculated: Table, mut objects: Value, report: &mut Report) {
    let columns = [
        ("real_p", "p"),
        ("real_ncg_db", "Gain (dB)"),
        ("real_ncg_db_low", "From"),
        ("real_ncg_db_high", "To"),
        ("tied", "Tied"),
        ("real_floor_ber", "Floor"),
    ];
    let mut figures = Table::new(&columns);
    let heading =
        if design.candidates.iter().all(|candidate| candidate.confirmed) { "" } else { "Confirmed" };
    let mut marks = Table::new(&[("confirmed", heading), ("cut_short", "")]);
    for (index, (candidate, real)) in ranked(design).enumerate() {
        let tied = &candidate.tied;
        let [gain, low, high] = real.target.gain_cells();
        let [floor, ..] = Cell::known(real.floor_ber);
        figures.push([real.target.p_cell(), gain, low, high, (*tied).into(), floor]);
        objects[index]["real"] = Value::Object(real.to_json());
        objects[index]["tied"] = (*tied).into();
        objects[index]["confirmed"] = candidate.confirmed.into();
        marks.push([candidate.confirmed.into(), design.cut_short.into()]);
    }
    let shown = names(&design.candidates).beside(&marks).beside(&figures).beside(&calculated);
    let shown = if design.options.is_soft() { shown } else { shown.beside(&limits(&design.candidates)) };
    show_list(shown, design, report);
    report
        .csv(formulas.beside(&figures).beside(&calculated).beside(&marks).beside(&costs(&design.candidates)));
    report.field("candidates", objects);
    report.field("complete", design.complete);
    report.field("seed", design.options.effort.seed);
}

pub fn notes(design: &Design, report: &mut Report) {
    if design.complete && design.cut_short {
        report.note("The run was cut short before the intervals of the best were narrow; a longer --time narrows them.");
    }
    let confirmed = design.candidates.iter().filter(|candidate| candidate.confirmed).count();
    if confirmed < design.candidates.len() {
        report.note(
            "A code that is not confirmed is listed and ordered by the formulas alone, since its simulation did not end. \
             Its real floor may be too high.",
        );
    }
    report.note(match design.candidates.iter().filter(|candidate| candidate.tied).count() {
        0 => "Any gain with a 95% interval is that of a real decoder, as far as it was simulated.".to_owned(),
        _ if confirmed == 1 => "The gain is that of a real decoder, with a 95% interval.".to_owned(),
        1 if confirmed < design.candidates.len() => {
            "The first code gains more than any other that is confirmed, beyond the 95% intervals.".to_owned()
        }
        1 => "The first code gains more than any other, beyond the 95% intervals.".to_owned(),
        tied => {
            format!("{tied} codes are tied for the first place: their 95% intervals do not tell them apart.")
        }
    });
    report.note(match design.options.is_soft() {
        false => {
            "The waterfall is simulated and extended by a scaling law, and the floor is sampled with miscorrections, as in \
             `errfloor predict`. Only the tied codes are given the work for a narrow interval. The limit is that of density \
             evolution for long codes."
        }
        true => {
            "The waterfall is simulated and extended, and the floor is sampled, as in `errfloor predict`. A floor may set the \
             gain. Only the tied codes are given the work for a narrow interval. JSON has the settings of each decoder."
        }
    });
    if design.options.is_calculated() {
        report.note("The calculated gain, an approximation, chose the codes that were simulated. Another within its error of the last may be as good.");
    }
    for (candidate, real) in ranked(design) {
        if let Some(difference_db) =
            candidate.calculated.as_ref().and_then(|calculated| calculated.disagreement_db(real))
        {
            report.note(format!(
                "The calculation and the simulation of {} disagree by {:.2} dB.",
                candidate.code,
                difference_db.abs()
            ));
        }
    }
    if ranked(design).any(|(candidate, real)| candidate.confirmed && real.floor_ber.value.is_none()) {
        report.note(
            "A floor that is not given has no sample. Plain simulation has then reached the target, or the calculated floor \
             or its leading term lies over a hundred times below it.",
        );
    }
}
