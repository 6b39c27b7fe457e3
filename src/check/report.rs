//! What `check` prints.

use errfloor_curves::Rate;
use errfloor_validation::Decoding;
use serde_json::json;

use super::cause::Cause;
use super::claim::Claim;
use super::judge::{FALSE_ALARM, Judgement};
use super::outcome::Check;
use super::runs::OwnRuns;
use crate::report::{Cell, Report, Table, printable};

printable!(Check);

impl Check {
    /// The result as text, CSV or JSON.
    pub fn report(&self) -> Report {
        let Self { runs, decoding, claims, judgement, .. } = self;
        let Judgement { findings, .. } = judgement;
        let verdicts = ["consistent", "inconsistent", "undecided"];
        let counts =
            verdicts.map(|name| findings.iter().filter(|finding| finding.verdict.name() == name).count());
        let mut report = Report::about(&runs.code);
        report.fact("Decoder", decoding.to_string());
        report.fact("Channel", runs.channel.to_string());
        report.fact(
            "Points",
            format!("{} consistent, {} inconsistent, {} undecided", counts[0], counts[1], counts[2]),
        );
        report.field("decoding", json!(decoding));
        report.field("channel", runs.channel.to_string());
        report.field("seed", runs.seed);
        report.field(
            "summary",
            json!({"consistent": counts[0], "inconsistent": counts[1], "undecided": counts[2]}),
        );
        report.table("points", table(runs, decoding, claims, judgement));
        for (claim, finding) in claims.iter().zip(findings) {
            let place = match (claim.point.p, claim.point.ebn0_db) {
                (None, Some(ebn0_db)) => format!("{ebn0_db} dB"),
                _ => format!("p = {}", Cell::Number(claim.p).to_text()),
            };
            report.fact(&place, &finding.reason);
        }

        if let Some(claim) = claims.iter().find(|claim| claim.is_uncounted()) {
            report.field("assumed_errors", claim.assumed_errors);
            report.note(format!(
                "A point without counts is taken to rest on {} frame errors; --assume-errors changes that.",
                claim.assumed_errors
            ));
        }
        report.note(format!(
        "The tests allow for the noise of both sides, and are set so that a correct file has a point called \
         inconsistent less than once in {:.0}. Consistent means within that noise and within a factor of 3.",
        1.0 / FALSE_ALARM
    ));
        self.notes.iter().for_each(|note| report.note(note));
        report
    }
}

fn table(
    runs: &OwnRuns,
    decoding: &Decoding,
    claims: &[Claim],
    Judgement { findings, references, .. }: &Judgement,
) -> Table {
    let has_ber = claims.iter().any(|claim| claim.point.ber != Rate::default());
    let has_fer = claims.iter().any(|claim| claim.point.fer != Rate::default());
    let mut table = Table::new(&[
        ("p", "p"),
        ("ebn0_db", "Eb/N0"),
        ("ber", "BER"),
        ("our_ber", if has_ber { "Our BER" } else { "" }),
        ("our_ber_low", ""),
        ("our_ber_high", ""),
        ("fer", "FER"),
        ("our_fer", if has_fer { "Our FER" } else { "" }),
        ("our_fer_low", ""),
        ("our_fer_high", ""),
        ("proved_ber_low", ""),
        ("proved_ber_high", ""),
        ("our_method", "From"),
        ("verdict", "Verdict"),
        ("cause", "Cause"),
        ("reason", ""),
    ]);
    let limits = |rate: Rate| [rate.low.map(Cell::Low).into(), rate.high.map(Cell::High).into()];
    for ((claim, finding), reference) in claims.iter().zip(findings).zip(references) {
        let mut row: Vec<Cell> = vec![claim.p.into(), claim.point.ebn0_db.into()];
        for (theirs, ours) in [claim.point.ber, claim.point.fer].into_iter().zip(reference.rates) {
            row.extend([theirs.value.into(), ours.value.into()]);
            row.extend(limits(ours));
        }
        row.extend(limits(runs.proofs.bounds(decoding, claim.p)[0]));
        row.extend([
            reference.method.name().into(),
            finding.verdict.name().into(),
            finding.cause.map(Cause::name).into(),
            finding.reason.as_str().into(),
        ]);
        table.push(row);
    }
    table
}
