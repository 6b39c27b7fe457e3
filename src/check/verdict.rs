//! The verdict on one point, with its reason in words.

use errfloor_analysis::LogReal;
use errfloor_curves::{Method, Rate};

use super::cause::Cause;
use super::claim::Claim;
use super::noise::{Contrast, Direction, Measurement};
use super::reference::{Failures, Reference};
use crate::figure::Ordinate;

/// A point is confirmed only within this factor, and only if its noise and ours are within it too.
const CLOSE: f64 = 3.0;
/// A point that departs with a chance below this is not confirmed, even if it is not refuted.
const SUSPICIOUS_TAIL: f64 = 0.002;
/// A miscorrection may undo a stall pattern by luck, so a real decoder may get this far below the genie's bound.
const LUCK: f64 = 1.5;

/// What a check makes of one point.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr)]
#[strum(serialize_all = "lowercase")]
#[non_exhaustive]
pub enum Verdict {
    /// It lies within the noise of both sides, and within a factor of 3.
    Consistent,
    /// A proof or our own run refutes it.
    Inconsistent(Direction),
    /// One side has too few errors to tell.
    Undecided,
}

#[derive(Clone, Debug)]
pub struct Finding {
    pub verdict: Verdict,
    pub cause: Option<Cause>,
    pub reason: String,
}

impl Verdict {
    /// The spelling in CSV and JSON.
    pub fn name(self) -> &'static str {
        self.into()
    }
}

impl Finding {
    /// Names the first of these causes as the likely one, and the next of another kind as an alternative.
    pub(super) fn explain(&mut self, causes: &[Cause]) {
        self.cause = causes.first().copied();
        let Some(likely) = self.cause else {
            self.reason += " None of the usual causes fits; compare the code, the decoder and its settings.";
            return;
        };
        self.reason += &format!(" Likely cause: {}.", likely.words());
        let is_news = |cause: &&Cause| cause.name() != likely.name() && !cause.is_symptom();
        if let Some(other) = causes.iter().find(is_news) {
            self.reason += &format!(" Also possible: {}.", other.words());
        }
    }
}

fn short(rate: LogReal) -> String {
    format!("{rate:.2}")
}

fn name(quantity: Ordinate) -> &'static str {
    if quantity == Ordinate::Ber { "BER" } else { "FER" }
}

/// `BER 1.00e-9 is 12 times below 1.20e-8`, or the like for a side that saw no error.
fn relation(claim: &Claim, quantity: Ordinate, contrast: &Contrast) -> String {
    let name = name(quantity);
    let frames = claim.clean_frames().unwrap_or(0.0);
    match (contrast.theirs.rate(), contrast.ours.rate()) {
        (Some(theirs), Some(ours)) => {
            let (factor, side) =
                if theirs > ours { (theirs / ours, "above") } else { (ours / theirs, "below") };
            let factor = match factor.value() {
                ..1.995 => format!("{:.0}%", 100.0 * ((theirs / ours).value() - 1.0).abs()),
                few @ ..9.95 => format!("{few:.1} times"),
                many @ ..9999.5 => format!("{many:.0} times"),
                _ => format!("{factor:.1} times"),
            };
            format!("{name} {} is {factor} {side} {}", short(theirs), short(ours))
        }
        (None, Some(ours)) => {
            format!(
                "No error in {frames:.2e} frames, where {} would fail at FER {}",
                short(ours * LogReal::new(frames)),
                short(ours)
            )
        }
        (Some(theirs), None) => format!("{name} is {}, and there was no error", short(theirs)),
        (None, None) => format!("No error in {frames:.2e} frames, and none"),
    }
}

/// A finding, if capacity or a bound on the floor refutes the point.
pub fn by_proof(
    claim: &Claim,
    capacity_ber: Option<LogReal>,
    bounds: &[Rate; 2],
    is_genie: bool,
    like: &Failures,
    tail: f64,
) -> Option<Finding> {
    let refute = |quantity, limit: Option<LogReal>, direction, luck: f64, cause, source: &str| {
        let mut contrast = claim.beside(quantity, Measurement::exact(limit?), like)?;
        contrast.slack += luck.ln();
        let reason = format!("{}, {source}.", relation(claim, quantity, &contrast));
        contrast.lies(direction, tail).then_some(Finding {
            verdict: Verdict::Inconsistent(direction),
            cause,
            reason,
        })
    };
    let quantities = || [Ordinate::Ber, Ordinate::Fer].into_iter().zip(bounds);
    let shannon = "the least that capacity allows any code of this rate";
    let luck = if is_genie { 1.0 } else { LUCK };
    let lower = "the proved lower bound on a floor without miscorrections";
    let upper = "the proved upper bound";
    let capacity = |(quantity, _)| {
        refute(quantity, capacity_ber, Direction::Below, 1.0, Some(Cause::BeyondCapacity), shannon)
    };
    quantities().find_map(capacity).or_else(|| {
        quantities().find_map(|(quantity, bound)| {
            refute(quantity, bound.low, Direction::Below, luck, Some(Cause::BelowBound), lower)
                .or_else(|| refute(quantity, bound.high, Direction::Above, 1.0, None, upper))
        })
    })
}

/// Whether both sides saw errors, and their rates are near each other.
pub fn is_close(contrast: &Contrast) -> bool {
    contrast.ln_ratio().is_some_and(|ratio| ratio.abs() <= CLOSE.ln())
        && contrast.departure(SUSPICIOUS_TAIL).is_none()
}

/// The finding from our own value.
pub fn by_reference(claim: &Claim, reference: &Reference, tail: f64) -> Finding {
    let contrasts = claim.contrasts(reference);
    let source = match (reference.method, reference.measurement(Ordinate::Fer)) {
        (Method::Floor, _) => "between the proved bounds".to_owned(),
        (Method::Scaling, _) => "on the curve that `errfloor predict` extrapolates".to_owned(),
        (Method::RareEvent, _) => "in our rare-event run".to_owned(),
        (_, Measurement::Counted { failures, .. }) => format!("in our run with {failures} failures"),
        _ => format!(
            "in our run, which puts the FER below {}",
            short(reference.rates[1].high.unwrap_or(LogReal::ONE))
        ),
    };
    let finding = |verdict, cause, (quantity, contrast): &(Ordinate, Contrast), remark: &str| Finding {
        verdict,
        cause,
        reason: format!("{} {source}{remark}.", relation(claim, *quantity, contrast)),
    };
    let Some(first) = contrasts.first() else {
        let reason =
            "A rate of zero says nothing without the number of frames or bits; add that column.".to_owned();
        return Finding { verdict: Verdict::Undecided, cause: Some(Cause::TooFewErrors), reason };
    };
    if reference.is_unsteady {
        let remark =
            ", but here the chain stays stuck for so long that the rate depends on the length of the stream";
        return finding(Verdict::Undecided, None, first, remark);
    }
    if let Some((direction, pair)) = contrasts.iter().find_map(|pair| Some((pair.1.departure(tail)?, pair))) {
        return finding(Verdict::Inconsistent(direction), None, pair, "");
    }
    let far = contrasts.iter().find(|(_, contrast)| !is_close(contrast));
    // Their noise is only assumed where they give no counts, so it is enough that their value is near the truth.
    let is_near =
        |c: &Contrast| c.ln_ratio().is_some_and(|ratio| ratio.abs() + c.ours.noise(c.spread) <= CLOSE.ln());
    let is_sharp =
        contrasts.iter().any(|(_, c)| c.noise() <= CLOSE.ln() || (claim.is_uncounted() && is_near(c)));
    if far.is_none() && is_sharp {
        return finding(Verdict::Consistent, None, first, ", which is within the noise");
    }
    let pair @ (_, Contrast { theirs, ours, spread, .. }) = far.unwrap_or(first);
    let (cause, remark) = match claim.failures(&reference.failures) {
        _ if pair.1.noise() <= CLOSE.ln() => {
            (None, "; that is suspicious, but chance is not ruled out".to_owned())
        }
        _ if theirs.rate().is_none() => (Some(Cause::TooFewErrors), "; too few errors to tell".to_owned()),
        _ if ours.noise(*spread) > theirs.noise(*spread) => {
            (None, "; our side is too vague, so raise --time".to_owned())
        }
        _ if claim.is_uncounted() => (
            None,
            "; the assumed errors are too few to tell, so give counts or raise --assume-errors".to_owned(),
        ),
        failures => (
            Some(Cause::TooFewErrors),
            format!("; too few errors to tell, from about {:.0} of their failures", failures.max(1.0)),
        ),
    };
    finding(Verdict::Undecided, cause, pair, &remark)
}
