//! Where iBDD or the genie reaches the target by formula, at the code's own length.

use errfloor_analysis::floor::Post;
use errfloor_analysis::{Calculation, Cause, Error, Ibdd, LogReal, Reach, gain};
use errfloor_codes::Code;
use errfloor_validation::{Decoding, Order};
use serde_json::{Map, Value};

use super::real::{GenieProofs, Limit, Real};
use crate::coded_channel::CodedChannel;
use crate::fit::{Part, Proofs, SMALLEST_P, first_from};
use crate::report::{Cell, Report};
use crate::target::{Target, TargetRate};

/// The error that the formulas are built to keep, in dB: in the waterfall of a block code, and elsewhere.
const BLOCK_ERROR_DB: f64 = 0.05;
const OTHER_ERROR_DB: f64 = 0.1;

/// Where the real decoder reaches the target by formula: the waterfall and the floor of the models `real` together. It is
/// an approximation, and rests on no simulation.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Calculated {
    /// The `p` and the coding gain.
    pub target: Target,
    /// What sets that `p`.
    pub limited_by: Option<Limit>,
    /// The floor at that `p`, unless it is far too low to matter.
    pub floor_ber: Option<LogReal>,
    /// The same as a frame error rate.
    pub floor_fer: Option<LogReal>,
    /// What sets that `p`, with the two parts of the waterfall told apart.
    pub part: Option<Part>,
    error_db: f64,
    /// Why it may be further off than that.
    doubts: Vec<&'static str>,
}

/// The decoder and the post-processing of some settings, if the formulas can describe them all.
pub fn described(decoding: &Decoding) -> Option<(Ibdd, Post)> {
    let mut known = Decoding::default();
    known.decoder = decoding.decoder;
    known.post = decoding.post;
    known.iterations = decoding.iterations;
    known.window = decoding.window;
    known.step = decoding.step;
    known.order = decoding.order;
    known.first = decoding.first;
    let properties = decoding.decoder.properties();
    let mut decoder = Ibdd::default();
    decoder.is_genie = properties.is_genie;
    decoder.iterations = decoding.iterations;
    decoder.first = decoding.first.unwrap_or_default();
    decoder.window = decoding.window;
    decoder.step = decoding.step;
    decoder.is_oldest_first = decoding.order == Some(Order::Oldest);
    let post = decoding.post.try_into().ok().filter(|_| properties.is_ibdd && known == *decoding)?;
    Some((decoder, post))
}

/// The whole curve of a code, solved down to `target`, and where it crosses that.
pub fn calculate(
    coded: &CodedChannel,
    decoder: &Ibdd,
    post: Post,
    target: TargetRate,
) -> Result<(Calculation, Calculated), Error> {
    let floor = Calculation::floor_of(&coded.code, decoder, coded.channel, post)?;
    let calculation =
        Calculation::of_waterfall(&coded.code, decoder, coded.channel, target.unit, target.rate)?
            .with_floor(floor);
    let calculated = Calculated::new(coded, &calculation, post, target)?;
    Ok((calculation, calculated))
}

impl Calculated {
    pub(crate) fn new(
        coded: &CodedChannel,
        calculation: &Calculation,
        post: Post,
        target: TargetRate,
    ) -> Result<Self, Error> {
        let p = calculation.p_at(target.rate)?;
        let rates = p.map(|p| calculation.at(p));
        let is_floor = rates.is_some_and(|rates| rates.is_floor(target.unit));
        let is_leftovers = !is_floor && rates.is_some_and(|rates| rates.cause == Cause::Leftovers);
        let doubts = [
            (
                !is_floor && rates.is_some_and(|rates| rates.reach != Reach::Solved),
                "The calculated waterfall did not settle as far down as the target, and is extrapolated to it.",
            ),
            (
                is_floor && rates.is_some_and(|rates| rates.is_floor_assumed),
                "The calculated floor is mostly from patterns that are only taken to outlast post-processing, so the gain is cautious.",
            ),
            (
                is_leftovers,
                "With two iterations or a short window, the calculated gain can be up to 0.4 dB too high.",
            ),
            (
                is_leftovers && post != Post::None,
                "The calculated waterfall leaves out post-processing, which clears many leftovers, so the gain is cautious.",
            ),
        ];
        let is_block_waterfall = !is_floor && !is_leftovers && !coded.code.layout().is_chain();
        let part = p.map(|_| match (is_floor, is_leftovers) {
            (true, _) => Part::Floor,
            (false, true) => Part::Leftovers,
            (false, false) => Part::Collapse,
        });
        Ok(Self {
            target: Target::of(target, coded.bpsk_rate(), p),
            limited_by: part.map(Limit::of),
            floor_ber: rates.map(|rates| rates.floor_ber).filter(|floor| !floor.is_zero()),
            floor_fer: rates.map(|rates| rates.floor_fer).filter(|floor| !floor.is_zero()),
            part,
            error_db: if is_block_waterfall { BLOCK_ERROR_DB } else { OTHER_ERROR_DB },
            doubts: doubts.into_iter().filter_map(|(holds, doubt)| holds.then_some(doubt)).collect(),
        })
    }

    /// Moves it to the nearest `p` that the proofs allow.
    pub(super) fn confine(&mut self, coded: &CodedChannel, proofs: &GenieProofs) {
        let Some(p) = self.target.p else { return };
        let target = self.target.rate();
        let is_too_high = |p: f64| proofs.bounds(p, target.unit).low > target.rate;
        let is_too_low = |p: f64| proofs.bounds(p, target.unit).high < target.rate;
        let moved = match (is_too_high(p), is_too_low(p)) {
            (true, _) => first_from(p, SMALLEST_P, |p| !is_too_high(p)),
            (_, true) => first_from(p, 0.5, |p| !is_too_low(p)),
            _ => return,
        };
        self.target = Target::of(target, coded.bpsk_rate(), moved);
    }

    /// By how many dB it lies above the simulated answer, or below, if that is more than the errors of both allow.
    pub(crate) fn disagreement_db(&self, real: &Real) -> Option<f64> {
        let p = self.target.p?;
        let (low, high) = real.target.p_interval?;
        let above = |other: f64| gain::ebn0_db_at_p(1.0, other) - gain::ebn0_db_at_p(1.0, p);
        let nearest = p.clamp(low, high);
        (above(nearest).abs() > self.error_db).then(|| above(real.target.p.unwrap_or(nearest)))
    }

    /// `an approximation, to about 0.05 dB`.
    pub(crate) fn accuracy(&self) -> String {
        match self.doubts[..] {
            [] => format!("an approximation, to about {} dB", self.error_db),
            _ => "a rough approximation".to_owned(),
        }
    }

    /// The object `calculated`.
    pub(crate) fn to_json(&self, real: Option<&Real>) -> Map<String, Value> {
        let mut json = self.target.to_json();
        json.insert("limited_by".into(), self.limited_by.map(|limit| limit.to_string()).into());
        json.insert("part".into(), self.part.map(|part| part.to_string()).into());
        Cell::from(self.floor_ber).insert_into(&mut json, "floor_ber");
        Cell::from(self.floor_fer).insert_into(&mut json, "floor_fer");
        let is_compared = |real: &&Real| real.target.p_interval.is_some() && self.target.p.is_some();
        json.insert(
            "agrees".into(),
            real.filter(is_compared).map(|real| self.disagreement_db(real).is_none()).into(),
        );
        json
    }

    pub(super) fn notes(&self, real: Option<&Real>, report: &mut Report) {
        if let Some(difference_db) = real.and_then(|real| self.disagreement_db(real)) {
            report.note(format!(
                "The calculation and the simulation disagree: the calculated gain is {:.2} dB {}, which is more than its {} dB \
                 and the simulation's interval allow. Check with `errfloor simulate --rare` at both values of p.",
                difference_db.abs(),
                if difference_db > 0.0 { "higher" } else { "lower" },
                self.error_db,
            ));
        }
        report.unshown_note(format!(
            "The calculated figures are an approximation for the real decoder at this length, from formulas alone. They are \
             built to be within {} dB here.",
            self.error_db
        ));
        let add = if real.is_some() { Report::background } else { Report::note };
        self.doubts.iter().for_each(|&doubt| add(report, doubt));
    }
}

/// A part of the rate, in words.
pub(super) fn part_words(part: Part, code: &Code) -> &'static str {
    match part {
        Part::Collapse => "the waterfall",
        Part::Leftovers if code.layout().is_chain() => {
            "the leftovers of too few iterations or too short a window"
        }
        Part::Leftovers => "the leftovers of too few iterations",
        Part::Floor => "the floor",
    }
}
