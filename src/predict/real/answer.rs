//! Where a real decoder reaches the target, and how sure that is.

use errfloor_curves::Rate;
use errfloor_validation::Decoding;
use serde_json::{Map, Value};

use super::guide::FormulaGuide;
use crate::coded_channel::CodedChannel;
use crate::digits::rounded;
use crate::fit::{Fit, LOWEST_P, Part};
use crate::interval::{Interval, rate};
use crate::report::Cell;
use crate::run::Scenario;
use crate::target::Target;

/// The part of the curve that is the larger at the target.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display)]
#[strum(serialize_all = "lowercase")]
#[non_exhaustive]
pub enum Limit {
    /// Frames with more errors than the iterations can clear.
    Waterfall,
    /// Small stall patterns.
    Floor,
}

/// Where a real decoder reaches the target. It rests on simulation alone, and every interval is for 95%.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Real {
    /// The decoder, with every setting filled in.
    pub decoding: Decoding,
    /// The `p` and the coding gain, with intervals that include the error of the scaling law. They have no value if
    /// the simulation ended too early to give one.
    pub target: Target,
    /// What sets that `p`.
    pub limited_by: Option<Limit>,
    /// The floor at that `p`, with miscorrections, if it was sampled.
    pub floor_ber: Rate,
    /// The lowest rate at which the waterfall was measured. Below it, the waterfall is extrapolated.
    pub lowest_measured_ber: Option<f64>,
    /// Whether the interval is as narrow as was asked for, and the floor was sampled if it could matter.
    pub converged: bool,
    /// Whether the time or an interruption ended the work. Only then does the answer depend on the machine.
    pub cut_short: bool,
    /// What the answer lacks, each with its fix.
    pub(crate) doubts: Vec<String>,
}

impl Limit {
    fn of(part: Part) -> Self {
        match part {
            Part::Waterfall => Self::Waterfall,
            Part::Floor => Self::Floor,
        }
    }
}

impl Real {
    pub(super) fn new(
        fit: &Fit,
        scenario: &Scenario,
        guide: &FormulaGuide,
        precision_db: f64,
        cut_short: bool,
    ) -> Self {
        let ber = fit.target_ber();
        let coded = CodedChannel::new(&scenario.code, scenario.channel().into());
        let curve = fit.curve();
        let p = fit.crossing();
        let mut real = Self {
            decoding: scenario.decoding().clone(),
            target: Target::measured(ber, coded.bpsk_rate(), p),
            limited_by: p.and(fit.limiting_part()).map(Limit::of),
            floor_ber: rate(curve.zip(p).and_then(|(curve, p)| curve.floor(p.value))),
            lowest_measured_ber: fit.lowest_measured_ber(),
            converged: fit.precision_db() <= precision_db,
            cut_short,
            doubts: Vec::new(),
        };
        let Some(p) = p else {
            real.doubts.push(match curve {
                _ if real.cut_short => "The time was up before the waterfall had been measured; raise --time.".to_owned(),
                None => "The decoder showed no waterfall at any p below 0.49, so there is no curve to fit; try `errfloor simulate --rare`.".to_owned(),
                Some(_) => format!("The real decoder does not cross {ber:e} at any p from {LOWEST_P:e} to 0.49."),
            });
            return real;
        };
        if !real.converged {
            let (cause, fix) = match real.cut_short {
                true => ("The run was cut short", "raise --time"),
                false => ("The work is used up", "--time or --precision allow more"),
            };
            let reached = rounded(fit.precision_db(), 2);
            real.doubts.push(format!("{cause} at ±{reached} dB, short of ±{precision_db} dB; {fix}."));
        }
        if !fit.evidence().has_floor(fit.profile()) && !fit.is_reached_plainly() {
            real.allow_for_unsampled_floor(fit, guide, &coded, p);
        }
        real
    }

    /// Without a sample of the floor, the formulas may widen the interval, but they never give its value.
    fn allow_for_unsampled_floor(
        &mut self,
        fit: &Fit,
        guide: &FormulaGuide,
        coded: &CodedChannel,
        p: Interval,
    ) {
        let cause = match &fit.evidence().refusal {
            Some(refusal) => format!("The floor could not be sampled: {refusal}."),
            None if self.cut_short => {
                "The run ended before the floor had been sampled; raise --time.".to_owned()
            }
            None if fit.evidence().rare.is_empty() => "The floor was not sampled.".to_owned(),
            None => "Sampling the floor found no failure.".to_owned(),
        };
        self.floor_ber = Rate::default();
        let consequence = match guide.safe_from_floor(p.value) {
            Some(safe) if safe == p.value => "By formula it lies far below the target.",
            safe => {
                let widened = Interval { low: safe.unwrap_or(LOWEST_P).min(p.low), ..p };
                self.target =
                    Target::measured(fit.target_ber(), coded.bpsk_rate(), Some(widened)).interval_only();
                self.limited_by = None;
                self.converged = false;
                "It may reach the target, so there is only a range: from where the formulas rule that out, to the waterfall."
            }
        };
        self.doubts.push(format!("{cause} {consequence}"));
    }

    /// The object `real`.
    pub(crate) fn to_json(&self) -> Map<String, Value> {
        let mut json = Map::from_iter([("decoder".to_owned(), self.decoding.to_string().into())]);
        json.extend(self.target.to_json_with_intervals());
        json.insert("limited_by".into(), self.limited_by.map(|limit| limit.to_string()).into());
        for (key, cell) in
            ["floor_ber", "floor_ber_low", "floor_ber_high"].into_iter().zip(Cell::limited(self.floor_ber))
        {
            cell.insert_into(&mut json, key);
        }
        json.insert("lowest_measured_ber".into(), self.lowest_measured_ber.into());
        json.insert("converged".into(), self.converged.into());
        json.insert("cut_short".into(), self.cut_short.into());
        json
    }
}
