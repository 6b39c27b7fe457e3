//! Where a real decoder reaches the target, and how sure that is.

use errfloor_analysis::Unit;
use errfloor_curves::Rate;
use errfloor_validation::Decoding;
use serde_json::{Map, Value};

use super::bound::BoundCurves;
use super::guide::FormulaGuide;
use crate::coded_channel::CodedChannel;
use crate::digits::rounded;
use crate::fit::{Fit, LOWEST_P, Part};
use crate::interval::{Interval, rate};
use crate::report::Cell;
use crate::run::Scenario;
use crate::target::{Target, TargetRate, width_db};

/// The part of the curve that is the larger at the target.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display)]
#[strum(serialize_all = "lowercase")]
#[non_exhaustive]
pub enum Limit {
    /// Frames with more errors than the iterations can clear: collapses and leftovers.
    Waterfall,
    /// Small stall patterns.
    Floor,
}

/// Where a real decoder reaches the target. It rests on simulation, within what is proved of a genie, and every interval is for
/// 95%.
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
    /// The same, with the two parts of the waterfall told apart.
    pub part: Option<Part>,
    /// The floor at that `p`, with miscorrections, if it was sampled.
    pub floor_ber: Rate,
    /// The same as a frame error rate.
    pub floor_fer: Rate,
    /// For a genie, the answer of the simulation alone, before the proofs have narrowed it.
    pub simulated: Option<Target>,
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
    pub(crate) fn of(part: Part) -> Self {
        match part {
            Part::Collapse | Part::Leftovers => Self::Waterfall,
            Part::Floor => Self::Floor,
        }
    }
}

impl Real {
    /// An answer for a curve that has no parts.
    pub(crate) fn whole(scenario: &Scenario, target: TargetRate, p: Option<Interval>) -> Self {
        let coded = CodedChannel::new(&scenario.code, scenario.channel().into());
        Self {
            decoding: scenario.decoding().clone(),
            target: Target::measured(target, coded.bpsk_rate(), p),
            limited_by: None,
            part: None,
            floor_ber: Rate::default(),
            floor_fer: Rate::default(),
            simulated: None,
            lowest_measured_ber: None,
            converged: p.is_some(),
            cut_short: false,
            doubts: Vec::new(),
        }
    }

    pub(super) fn new(
        curves: &BoundCurves,
        scenario: &Scenario,
        guide: &FormulaGuide,
        precision_db: f64,
        cut_short: bool,
    ) -> Self {
        let fit = &curves.fit;
        let target = fit.target();
        let coded = CodedChannel::new(&scenario.code, scenario.channel().into());
        let curve = fit.curve();
        let p = curves.crossing();
        let reached_db = p.map_or(f64::INFINITY, |p| width_db(p) / 2.0);
        let part = curve.zip(p).map(|(curve, p)| curve.largest_part(p.value));
        let floor = |unit| rate(p.and_then(|p| curves.floor(p.value, unit)));
        let whole = Self::whole(scenario, target, p);
        let mut real = Self {
            target: whole.target.under(scenario.decoding(), &scenario.code),
            limited_by: part.map(Limit::of),
            part,
            floor_ber: floor(Unit::Bits),
            floor_fer: floor(Unit::Frames),
            simulated: curves
                .proofs
                .exist()
                .then(|| Target::measured(target, coded.bpsk_rate(), fit.crossing())),
            lowest_measured_ber: fit.lowest_measured(Unit::Bits),
            converged: reached_db <= precision_db,
            cut_short,
            ..whole
        };
        let Some(p) = p else {
            real.doubts.push(match curve {
                _ if real.cut_short => "The time was up before the waterfall had been measured; raise --time.".to_owned(),
                None => "The decoder showed no waterfall at any p below 0.49, so there is no curve to fit; try `errfloor simulate --rare`.".to_owned(),
                Some(curve) if fit.is_below_target(curve.highest_p()) => format!("The real decoder stays below {target} up to p = {}.", rounded(curve.highest_p(), 2)),
                Some(_) => format!("The waterfall was not measured far enough down to tell where it reaches {target}; --time allows more."),
            });
            return real;
        };
        if let Some(alone) = real
            .simulated
            .and_then(|simulated| simulated.p_interval)
            .filter(|alone| alone.0 > p.high || alone.1 < p.low)
        {
            real.doubts.push(format!(
                "The simulation alone gives p from {} to {}, which the proofs rule out. One interval in twenty misses.",
                rounded(alone.0, 4),
                rounded(alone.1, 4)
            ));
        }
        if !fit.evidence().has_floor(fit.profile())
            && !fit.is_reached_plainly()
            && !curves.is_exact(target.unit)
        {
            real.allow_for_unsampled_floor(fit, guide, &coded, p);
        }
        // A mere range has said why it is one.
        if !real.converged && real.target.p.is_some() {
            real.doubts.insert(0, imprecision(reached_db, precision_db, cut_short));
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
        self.floor_fer = Rate::default();
        let consequence = match guide.safe_from_floor(p.value) {
            Some(safe) if safe == p.value => "By formula it lies far below the target.",
            safe => {
                let widened = Interval { low: safe.unwrap_or(LOWEST_P).min(p.low), ..p };
                self.target =
                    Target::measured(fit.target(), coded.bpsk_rate(), Some(widened)).interval_only();
                self.limited_by = None;
                self.part = None;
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
        json.insert("part".into(), self.part.map(|part| part.to_string()).into());
        for (name, floor) in [("floor_ber", self.floor_ber), ("floor_fer", self.floor_fer)] {
            for (end, cell) in ["", "_low", "_high"].into_iter().zip(Cell::limited(floor)) {
                cell.insert_into(&mut json, &format!("{name}{end}"));
            }
        }
        json.insert("simulated".into(), self.simulated.map(Target::to_json_with_intervals).into());
        json.insert("lowest_measured_ber".into(), self.lowest_measured_ber.into());
        json.insert("converged".into(), self.converged.into());
        json.insert("cut_short".into(), self.cut_short.into());
        json
    }
}

/// What was reached is rounded up, so that it never reads as the aim.
fn imprecision(reached_db: f64, precision_db: f64, cut_short: bool) -> String {
    let (cause, fix) = match cut_short {
        true => ("The run was cut short", "raise --time"),
        false => ("The work is used up", "--time or --precision allow more"),
    };
    let reached = rounded((1e3 * reached_db).ceil() / 1e3, 2);
    format!("{cause} at ±{reached} dB, short of ±{precision_db} dB; {fix}.")
}
