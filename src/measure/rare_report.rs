//! The tables and notes of rare-event estimates, for `simulate --rare` and `merge`.

use errfloor_analysis::LogReal;
use errfloor_analysis::floor::Floor;
use errfloor_analysis::root::{Bisection, Stop};
use errfloor_curves::number::significant;
use errfloor_curves::results::Estimated;
use errfloor_curves::{Method, channel};
use errfloor_validation::{Doubt, Methods, RareEstimate, ShapeShare};
use serde_json::json;

use super::listing::{Listed, POINT, RATES, Row, SHAPES_IN_TEXT, rate, snr, table};
use crate::link_notes;
use crate::report::{Cell, Report};

const VERDICT: &[(&str, &str)] = &[("ser", "SER"), ("converged", "Converged")];
const DETAILS: &[(&str, &str)] = &[
    ("p", "p"),
    ("floor_ratio", "Over floor"),
    ("xi", "xi"),
    ("sampled_by", "Sampled by"),
    ("planted_classes", "Planted"),
    ("main_shapes", "Share of BER (rows x columns)"),
];
const FLOOR: &[(&str, &str)] = &[
    ("p", "p"),
    ("planted_rate", "Floor alone, BER"),
    ("planted_rate_low", "from"),
    ("planted_rate_high", "to"),
];

/// Adds some rare-event runs to the text, and gives their points.
pub(super) fn describe(report: &mut Report, all: &[Estimated]) -> Vec<Listed> {
    let mut rows = Vec::new();
    for run in all {
        report.fact("Decoder", run.setup.decoding.to_string());
        report.fact("Channel", run.setup.transport().to_string());
        let Some((_, first)) = run.points.first() else { continue };
        report.fact(
            "Method",
            format!("rare-event estimate from {} repeats, {} frames decoded", first.repeats, run.frames),
        );
        let floor = run.genie_floor();
        let own: Vec<Row> =
            run.points.iter().map(|(p, estimate)| row(run, floor.as_ref(), *p, estimate)).collect();
        report.show(table(&[POINT, RATES, VERDICT].concat(), &own));
        if first.repeats > 0 {
            report.show(table(DETAILS, &own));
        }
        let is_hidden =
            |(_, estimate): &(f64, RareEstimate)| (f64::MIN_POSITIVE..0.9).contains(&estimate.planted_share);
        if run.points.iter().any(is_hidden) {
            report.show(table(FLOOR, &own));
        }
        caveats(report, run);
        link_notes::add(report, &run.code, run.setup.transport());
        if run.points.iter().any(|(p, estimate)| run.is_below_the_genie(floor.as_ref(), *p, estimate)) {
            report.note(
                "Not converged: an estimate lies far below the floor of a decoder that never miscorrects, so some \
                 kind of stall pattern was not planted. Take `errfloor floor` as the least that the rate can be.",
            );
        }
        let is_odd = !run.is_soft() && run.code.components().iter().any(|component| component.d() % 2 == 1);
        let is_near =
            |(_, estimate): &(f64, RareEstimate)| estimate.methods.annealing && estimate.planted_share > 0.5;
        if is_odd && !run.code.layout().sites().has_sides() && run.points.iter().any(is_near) {
            report.note(
                "Where a floor of this kind of code meets its waterfall, short runs have come out about a quarter \
                 low, which their intervals often miss. Simulate plainly there if you can.",
            );
        }
        let shares = run.points.iter().map(|(_, estimate)| ("shape_shares", json!(estimate.shapes)));
        rows.extend(own.into_iter().zip(shares));
    }
    if all.iter().flat_map(|run| &run.points).any(|(_, estimate)| estimate.repeats > 0) {
        report.note(
            "Rare-event estimates of this decoder, with approximate 95% intervals from independent repeats. Not \
             sampled: any kind of failure that neither rests on a planted class of supports nor grows out of the \
             failures that are common at a higher p.",
        );
    }
    let has_formula =
        |run: &&Estimated| run.setup.transport().memoryless(&run.code).is_some() && !run.is_soft();
    if all.iter().filter(has_formula).flat_map(|run| &run.points).any(|(_, estimate)| estimate.repeats > 0) {
        report.note(
            "\"Over floor\" divides by the exact floor without miscorrections, and that floor at p + xi gives the \
             same BER. Both are left out where the floor's sum does not converge.",
        );
    }
    rows
}

/// The `ξ` for which the floor at `p + ξ` is `ber`.
fn xi(floor: &Floor, p: f64, ber: LogReal) -> Option<f64> {
    let mut high = p;
    while floor.at(high).ber < ber {
        high = Some(high * 1.2).filter(|&high| high < 0.5)?;
    }
    let high =
        Bisection::linear(Stop::Halvings(40)).narrow(p / 100.0, high, |at| floor.at(at).ber < ber).fails;
    floor.at(high).converged.then_some(high - p)
}

/// A figure that is no more precise than its estimate, to three digits.
fn rough(value: f64) -> Cell {
    Cell::Number(significant(value, 3))
}

fn row(
    run @ Estimated { setup, code, .. }: &Estimated,
    floor: Option<&Floor>,
    p: f64,
    estimate: &RareEstimate,
) -> Row {
    let ebn0_db = channel::ebn0_db_at(setup.channel, code, p);
    let mut row: Row =
        vec![("p", p.into()), ("ebn0_db", ebn0_db.map_or(Cell::Missing, |ebn0_db| Cell::Fixed(ebn0_db, 3)))];
    row.extend(snr(setup.channel, p));
    row.extend(rate(["ber", "ber_low", "ber_high"], Some(estimate.ber)));
    row.extend(rate(["fer", "fer_low", "fer_high"], Some(estimate.fer)));
    row.extend(rate(["ser", "ser_low", "ser_high"], (code.symbol_bits() > 1).then_some(estimate.ser)));
    let planted = estimate.planted_ber.value.map(|_| estimate.planted_ber);
    row.extend(rate(["planted_rate", "planted_rate_low", "planted_rate_high"], planted));
    let known =
        floor.filter(|floor| p < 0.5 && floor.at(p).converged).zip(estimate.ber.value.map(LogReal::new));
    let Methods { plain, annealing, planting, .. } = estimate.methods;
    let methods = [(plain, "plain"), (annealing, "annealing"), (planting, "planting")];
    let methods: Vec<_> = methods.into_iter().filter_map(|(is_used, name)| is_used.then_some(name)).collect();
    row.extend([
        ("converged", run.is_converged(floor, p, estimate).into()),
        ("repeats", estimate.repeats.into()),
        ("floor_ratio", known.map(|(floor, ber)| rough((ber / floor.at(p).ber).value())).into()),
        ("xi", known.and_then(|(floor, ber)| xi(floor, p, ber)).map(rough).into()),
        ("sampled_by", methods.join(" and ").into()),
        ("planted_share", (estimate.repeats > 0).then_some(Cell::Share(estimate.planted_share)).into()),
        ("main_shapes", estimate.ber.value.map(|_| main_shapes(estimate)).into()),
        ("channel", setup.transport().to_string().into()),
        ("code", code.name().into()),
        ("method", Method::RareEvent.name().into()),
        ("decoder", setup.decoding.to_string().into()),
        (
            "planted_classes",
            (!estimate.planted_classes.is_empty()).then(|| estimate.planted_classes.join(" ")).into(),
        ),
        ("floor_only", (estimate.repeats > 0).then_some(estimate.methods.floor_only).into()),
    ]);
    row
}

fn main_shapes(estimate: &RareEstimate) -> String {
    let main = estimate.shapes.iter().take(SHAPES_IN_TEXT).filter(|shape| shape.share >= 0.02);
    let mut parts: Vec<_> =
        main.clone().map(|shape| (format!("{}x{}", shape.rows, shape.cols), shape.share)).collect();
    let small: f64 = estimate.shapes.iter().map(|shape| shape.share).sum();
    parts.push(("other".to_owned(), small - main.map(|shape| shape.share).sum::<f64>()));
    parts.push((format!("over {0}x{0}", ShapeShare::MAX_SIDE), 1.0 - small));
    let shown = parts.into_iter().filter(|(_, share)| *share >= 0.005);
    shown.map(|(name, share)| format!("{name}: {:.0}%", 100.0 * share)).collect::<Vec<_>>().join(", ")
}

/// Says once for each reason which points have not converged, and what was left out at which.
fn caveats(report: &mut Report, run: &Estimated) {
    if run.points.iter().all(|(_, estimate)| estimate.repeats == 0) {
        report.note("No repeat was finished, so there is no estimate; raise --time.");
        return;
    }
    let mut caveats: Vec<(String, Vec<String>)> = Vec::new();
    for (p, estimate) in &run.points {
        for caveat in estimate
            .doubts
            .iter()
            .map(|doubt| explain(*doubt))
            .chain(left_out(estimate.methods, run))
            .chain(unplanted(estimate))
        {
            let p = Cell::from(*p).to_text();
            match caveats.iter_mut().find(|(known, _)| *known == caveat) {
                Some((_, ps)) => ps.push(p),
                None => caveats.push((caveat, vec![p])),
            }
        }
    }
    caveats.iter().for_each(|(caveat, ps)| report.note(format!("At p = {}: {caveat}", ps.join(", "))));
}

fn explain(doubt: Doubt) -> String {
    let widened = "so the interval is widened and still only a guide; raise --time.";
    match doubt {
        Doubt::FewRepeats => format!("not converged. There are too few repeats, {widened}"),
        Doubt::Unseen { factor, .. } => format!(
            "not converged. Some likely stall patterns were resolved every time. Failures among them too rare for \
             this sample could multiply the rate by {}, which the upper limit allows for; raise --time.",
            rough(factor).to_text()
        ),
        Doubt::EndlessBursts => {
            "not converged. Some bursts did not end, so the true rate may be far higher; simulate plainly."
                .to_owned()
        }
        Doubt::ScatteredErrors => "not converged. Too few of the stall patterns that miscorrections build from scattered \
             errors are found on this channel, so the rate may be far higher, which the upper limit roughly allows for."
            .to_owned(),
        Doubt::Frozen { factor, .. } => format!(
            "not converged. The annealed failures became too fragile to move, so the waterfall may be far higher: the \
             upper limit allows for {} times the rate. Raise --time, or use --floor-only or `errfloor predict`.",
            significant(factor, 1)
        ),
        Doubt::NothingFound => {
            "no failure was found, or the rate is below 1e-290. There is no estimate.".to_owned()
        }
        _ => format!("not converged. The repeats differ too much, {widened}"),
    }
}

fn unplanted(estimate: &RareEstimate) -> Option<String> {
    (!estimate.unplanted_classes.is_empty()).then(|| {
        format!(
            "blocks of the shapes {} were not planted, since none was found or none made the decoder fail.",
            estimate.unplanted_classes.join(", ")
        )
    })
}

fn left_out(methods: Methods, run: &Estimated) -> Option<String> {
    let has_bursts = run.setup.channel.markov().is_some();
    let words = methods.planted_words;
    match (methods.annealing, methods.planting) {
        _ if methods.floor_only => {
            Some("only the floor was asked for. The waterfall is left out, and may be far higher.".to_owned())
        }
        (false, true) if run.is_soft() && !methods.plain => Some(
            "only failures on planted blocks were sampled. In the pilot run, annealing found no others, or found them \
             bound for under 1% of those, which the upper limit allows for."
                .to_owned(),
        ),
        (true, false) if run.is_soft() => None,
        (false, true) if has_bursts && !methods.plain => Some(
            "only failures that hold a small stall pattern were sampled. In the pilot run, others had fallen below a few \
             percent, there or already at a higher p."
                .to_owned(),
        ),
        (false, true) if !methods.plain => Some(format!(
            "only failures on stall patterns of up to {words} words were sampled. In the pilot run, annealing found \
             no others, or found them 10,000 times rarer, there or already at a higher p."
        )),
        (true, false) => Some(
            "nothing was planted, since small stall patterns are far too rare there to add 1%.".to_owned(),
        ),
        _ => None,
    }
}
