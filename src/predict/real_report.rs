//! What a real decoder adds to the report of a prediction.

use errfloor_analysis::Unit;
use errfloor_codes::Code;

use super::calculated::part_words;
use super::real::{BoundCurves, Real};
use crate::digits::rounded;
use crate::fit::{Fit, Part, Proofs};
use crate::interval::rate;
use crate::report::{Cell, Report, Rows, Table};

const SCREEN_LINES: usize = 30;
/// The rows that a screen has room for.
const SCREEN_ROWS: usize = 8;

/// Fits the text to a screen. Rows that the user has asked for all stay, and lengthen it if they are many.
pub fn fit_screen(report: &mut Report, own_rows: Option<usize>) {
    match own_rows {
        None => report.fit(SCREEN_LINES, Rows::Sample),
        Some(rows) => report.fit(SCREEN_LINES + rows.saturating_sub(SCREEN_ROWS), Rows::AskedFor),
    }
}

/// The decoder, where it reaches the target, and its gain.
pub fn answer(real: &Real, code: &Code, report: &mut Report) {
    let target = real.target;
    report.fact("Real decoder", real.decoding.to_string());
    let ebn0 =
        target.ebn0_db.map_or(String::new(), |ebn0_db| format!(", Eb/N0 = {} dB", target.known_db(ebn0_db)));
    let doubt = if real.converged { "" } else { "; not converged" };
    report.fact(
        &format!("Reaches {}", target.rate()),
        match target.known_p() {
            (Some(p), Some(range)) => format!("at p = {p} ({range}){ebn0}{doubt}"),
            (Some(p), None) => format!("at p = {p}{ebn0}"),
            (_, Some(range)) => format!("somewhere from p = {range}{doubt}"),
            (_, None) => "not known".to_owned(),
        },
    );
    if let Some(gain) = target.gain(code).or_else(|| Some(format!("{} dB net", target.gain_interval()?))) {
        report.fact("Coding gain", gain);
    }
}

/// The answer with what limits it, which leads the screen.
pub fn facts(curves: &BoundCurves, real: &Real, code: &Code, seed: u64, report: &mut Report) {
    let target = real.target;
    let unit = target.rate().unit;
    report.end_facts();
    answer(real, code, report);
    if let (Some(part), Some(p), Some(lowest)) = (real.part, target.p, curves.fit.lowest_measured(unit)) {
        let is_extrapolated = curves.fit.curve().is_some_and(|curve| curve.is_extrapolated(p));
        let basis = match part {
            _ if curves.is_exact(unit) => "by an exact formula".to_owned(),
            Part::Floor if is_extrapolated => "which was sampled at another p".to_owned(),
            Part::Floor => "which was sampled there".to_owned(),
            _ if is_extrapolated => format!("measured down to {lowest:.0e} and extrapolated below"),
            _ => format!("measured down to {lowest:.0e}"),
        };
        report.fact("Limited by", format!("{}, {basis}", part_words(part, code)));
    }
    let floor = unit.choose(real.floor_ber, real.floor_fer);
    if floor.value.and(floor.low).and(floor.high).is_some() {
        let [value, low, high] = Cell::known(floor).map(|cell| cell.to_text());
        let properties = real.decoding.decoder.properties();
        let kind = match (properties.needs_llrs, properties.is_genie) {
            (true, _) => "from planted blocks",
            (false, true) => "without miscorrections",
            (false, false) => "with miscorrections",
        };
        report.fact("Floor there", format!("{value} ({low} to {high}), {kind}"));
    }
    report.field("real", real.to_json());
    report.field("seed", seed);
    report.field("decoding", serde_json::json!(real.decoding));
}

/// What the curve rests on at `p`.
pub fn remark(curves: &BoundCurves, p: f64) -> &'static str {
    if curves.is_exact(curves.fit.target().unit) {
        "exact"
    } else if curves.fit.curve().is_some_and(|curve| curve.is_extrapolated(p)) {
        "extrapolated"
    } else {
        ""
    }
}

/// How often a chain fails if it is restarted whenever it is stuck, which is what the plain points count.
fn onsets(fit: &Fit) -> Table {
    let mut table =
        Table::new(&[("p", ""), ("onset_rate", ""), ("onset_rate_low", ""), ("onset_rate_high", "")]);
    let mut points = fit.evidence().plain.clone();
    points.sort_by(|first, second| first.p.total_cmp(&second.p));
    for point in points.iter().filter(|point| point.onset_rate().is_some()) {
        let [value, low, high] = Cell::limited(rate(point.onset_rate()));
        table.push([point.p.into(), value, low, high]);
    }
    table
}

/// Gives JSON every measurement of the whole rate, and shows the rare-event estimates at `shown`.
pub fn measured_points(curves: &BoundCurves, shown: Option<Vec<f64>>, report: &mut Report) {
    let fit = &curves.fit;
    let evidence = fit.evidence();
    let steady = evidence.steady.iter().filter_map(|point| Some((point.p, point.rates?.ber)));
    let highest_p = fit.curve().map_or(0.0, |curve| curve.scaling.highest_p);
    let has_restarts = evidence.plain.iter().any(|point| point.has_restarts());
    let plain = evidence.plain.iter().filter(|point| point.p <= highest_p && !has_restarts);
    let plain = plain.filter_map(|point| Some((point.p, point.total(fit.profile(), Unit::Bits)?)));
    let mut rows: Vec<_> = steady.chain(plain).map(|(p, ber)| (p, Some(ber), true, "simulation")).collect();
    let annealed = evidence.annealed_points().map(|(_, point)| point);
    rows.extend(
        annealed.map(|point| (point.p, point.rates.map(|rates| rates.ber), point.is_converged, "rare-event")),
    );
    if fit.profile().is_chain {
        report.field("onsets", onsets(fit).to_json());
    }
    rows.sort_by(|first, second| first.0.total_cmp(&second.0));

    let mut all = Table::new(&[
        ("p", "p"),
        ("ber", "BER"),
        ("ber_low", "From"),
        ("ber_high", "To"),
        ("converged", "Converged"),
        ("method", ""),
    ]);
    let mut table = all.clone().titled("Rare-event estimates, with 95% intervals");
    let mut is_shown = false;
    for (p, ber, converged, method) in rows {
        let [ber, low, high] =
            Cell::known(rate(ber.map(|ber| curves.proofs.bounds(p, Unit::Bits).confine(ber))));
        let row = [p.into(), ber, low, high, converged.into(), method.into()];
        if shown.as_ref().is_some_and(|shown| shown.contains(&p)) {
            table.push(row.clone());
            is_shown = true;
        }
        all.push(row);
    }
    report.field("measured_points", all.to_json());
    if is_shown {
        report.show(table);
    }
}

pub fn notes(curves: &BoundCurves, real: &Real, report: &mut Report) {
    let fit = &curves.fit;
    real.doubts.iter().for_each(|doubt| report.note(doubt));
    let (Some(curve), Some(p)) = (fit.curve(), real.target.p) else { return };
    if real.cut_short && real.converged {
        report.note("The run was cut short, so the same seed may give another answer.");
    }
    let is_waterfall = real.part != Some(Part::Floor);
    let departure = match (is_waterfall && curve.scaling.is_curved(), curve.is_extrapolated(p)) {
        (true, true) => " This waterfall bends away from it, so the interval is wider and less sure.",
        (true, false) => " This waterfall bends away from it, so the curve follows rare-event points.",
        (false, _) => "",
    };
    let law = if curve.has_leftovers() { "power law" } else { "scaling law" };
    report.note(format!(
        "The real decoder is simulated. Its 95% intervals include the error of the {law}.{departure}"
    ));
    if fit.profile().keeps_its_slope && p < curve.lowest_p() && curve.hidden_p.is_none() {
        let lowest_p = rounded(curve.lowest_p(), 3);
        report.note(format!(
            "They take the waterfall not to flatten below p = {lowest_p}, other than by the sampled floor."
        ));
    }
    if let Some((Some(p), Some(range))) = real.simulated.map(|alone| alone.known_p()) {
        let proofs = if curves.proofs.is_exact() {
            "Its bit error rate has an exact formula, which is given"
        } else {
            "Its rates are kept within the proved bounds"
        };
        report.background(format!("{proofs}. The simulation alone reaches the target at p = {p} ({range})."));
    }
    let evidence = fit.evidence();
    if real.floor_ber.value.is_some()
        && !evidence.rare.is_empty()
        && !evidence.rare.iter().any(|sample| sample.has_full_pilot(fit.profile()))
    {
        report.note("The floor has only a short run, which may overlook a kind of stall pattern. So its interval reaches further up.");
    }
    if evidence.plain.iter().any(|point| point.has_restarts()) {
        let unfollowed = if curve.scaling.sizes.is_unfollowed {
            " No burst was followed that far, so the interval allows for a hundred times the errors seen."
        } else {
            ""
        };
        report.note(format!(
            "This chain can stay stuck once it has failed. Its rates are those of `errfloor simulate`, which starts afresh only \
             with each batch; an endless stream may do worse.{unfollowed}"
        ));
    }
    if let Some(scaling) = fit.curve_of(Unit::Bits).map(|curve| &curve.scaling)
        && fit.profile().is_chain
        && real.part == Some(Part::Collapse)
        && curve.is_extrapolated(p)
    {
        let bits = scaling.size(p).value;
        report.background(format!(
            "A burst at the target is taken as {} wrong bits in {} frames, from those that were seen.",
            rounded(bits.round(), 2),
            rounded((bits / scaling.size_per_frame(p)).round(), 2)
        ));
    }
}
