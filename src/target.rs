//! The one place where a target error rate, and the `p` that reaches it, become a coding gain.

use std::fmt;

use errfloor_analysis::{Unit, gain};
use errfloor_codes::Code;
use errfloor_validation::Decoding;
use serde_json::{Map, Value};

use crate::digits::{known_digits, rounded};
use crate::interval::Interval;
use crate::report::Cell;

/// The bit error rate that optical standards ask for.
pub const DEFAULT_TARGET_BER: f64 = 1e-15;

const DB_DECIMALS: i32 = 2;

/// An error rate to reach.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TargetRate {
    pub unit: Unit,
    pub rate: f64,
    /// The bit error rate at which the data reach it without a code. A coding gain is counted from there.
    pub uncoded_ber: f64,
}

impl TargetRate {
    pub fn of_bits(ber: f64) -> Self {
        Self { unit: Unit::Bits, rate: ber, uncoded_ber: ber }
    }

    /// The frame error rate if there is one, and else the bit error rate.
    pub fn new(ber: f64, fer: Option<f64>, code: &Code) -> Self {
        let Some(fer) = fer else { return Self::of_bits(ber) };
        let data_bits = code.data_bits() as f64;
        Self { unit: Unit::Frames, rate: fer, uncoded_ber: -((-fer).ln_1p() / data_bits).exp_m1() }
    }

    fn fer(self) -> Option<f64> {
        self.unit.choose(None, Some(self.rate))
    }
}

/// `1e-15`, or `FER 1e-15`.
impl fmt::Display for TargetRate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{:e}", self.unit.choose("", "FER "), self.rate)
    }
}

/// Where a curve crosses an error rate. The figures in dB are for BPSK, and are `None`
/// where `p` is not the error probability of a bit. Those of a [`LinkPrediction`](crate::predict::LinkPrediction) are for its own modulation.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Target {
    /// The bit error rate. With a frame error rate as the target, it is the one at which the data of a frame reach that
    /// without a code, from which the coding gain is counted.
    pub ber: f64,
    /// The frame error rate, if that is the target.
    pub fer: Option<f64>,
    /// The channel's error probability there, if the curve crosses it.
    pub p: Option<f64>,
    /// The Eb/N0 at that `p`.
    pub ebn0_db: Option<f64>,
    /// The net coding gain.
    pub ncg_db: Option<f64>,
    /// The distance from the capacity of the hard-decision channel.
    pub gap_to_capacity_db: Option<f64>,
    /// For a decoder that reads reliabilities, the distance from the capacity of the soft-decision channel.
    pub gap_to_soft_capacity_db: Option<f64>,
    /// The 95% interval of `p`, if the curve was measured.
    pub p_interval: Option<(f64, f64)>,
    /// The same for the net coding gain.
    pub ncg_db_interval: Option<(f64, f64)>,
}

impl Target {
    /// What it is worth for a code of this rate to reach `ber` at `p`.
    pub(crate) fn new(ber: f64, code_rate: Option<f64>, p: Option<f64>) -> Self {
        let at = |figure: &dyn Fn(f64, f64) -> f64| code_rate.zip(p).map(|(rate, p)| figure(rate, p));
        Self {
            ber,
            fer: None,
            p,
            ebn0_db: at(&gain::ebn0_db_at_p),
            ncg_db: at(&|rate, p| gain::net_coding_gain_db(rate, p, ber)),
            gap_to_capacity_db: at(&gain::gap_to_capacity_db),
            gap_to_soft_capacity_db: None,
            p_interval: None,
            ncg_db_interval: None,
        }
    }

    /// The same for either kind of rate.
    pub(crate) fn of(rate: TargetRate, code_rate: Option<f64>, p: Option<f64>) -> Self {
        Self { fer: rate.fer(), ..Self::new(rate.uncoded_ber, code_rate, p) }
    }

    /// What is to be reached.
    pub(crate) fn rate(&self) -> TargetRate {
        let of_bits = TargetRate::of_bits(self.ber);
        self.fer.map_or(of_bits, |rate| TargetRate { unit: Unit::Frames, rate, ..of_bits })
    }

    /// The same for a measured `p`.
    pub(crate) fn measured(rate: TargetRate, code_rate: Option<f64>, p: Option<Interval>) -> Self {
        let ber = rate.uncoded_ber;
        let gain = code_rate.zip(p).map(|(rate, p)| p.map(|p| gain::net_coding_gain_db(rate, p, ber)));
        let [p_interval, ncg_db_interval] = [p, gain].map(|known| known.map(|known| (known.low, known.high)));
        Self { p_interval, ncg_db_interval, ..Self::of(rate, code_rate, p.map(|p| p.value)) }
    }

    /// The same for this decoder, which may have the soft channel's capacity to go by.
    pub(crate) fn under(self, decoding: &Decoding, code: &Code) -> Self {
        let p = self.p.filter(|_| decoding.decoder.properties().needs_llrs);
        Self { gap_to_soft_capacity_db: p.map(|p| gain::gap_to_soft_capacity_db(code.rate(), p)), ..self }
    }

    /// The same intervals, with no value inside them.
    pub(crate) fn interval_only(self) -> Self {
        Self {
            p: None,
            ebn0_db: None,
            ncg_db: None,
            gap_to_capacity_db: None,
            gap_to_soft_capacity_db: None,
            ..self
        }
    }

    /// `p = 0.0131 (Eb/N0 = 5.02 dB)`.
    pub(crate) fn place(&self) -> String {
        match (self.p, self.ebn0_db) {
            (None, _) => "not crossed at any p below 0.5".to_owned(),
            (Some(p), None) => format!("p = {}", rounded(p, 4)),
            (Some(p), Some(ebn0_db)) => format!("p = {} (Eb/N0 = {ebn0_db:.2} dB)", rounded(p, 4)),
        }
    }

    /// The `p` and its interval, to the digits that are known. Either may be missing.
    pub(crate) fn known_p(&self) -> (Option<String>, Option<String>) {
        let Some((low, high)) = self.p_interval else { return (self.p.map(|p| rounded(p, 4)), None) };
        // Four significant digits at the most.
        let most_decimals = 3 - high.log10().floor() as i32;
        let [p, low, high] = known_digits(self.p.unwrap_or(high), (low, high), most_decimals);
        (self.p.map(|_| p), Some(format!("{low} to {high}")))
    }

    /// A figure in dB that is as sure as the gain, to the digits that are known.
    pub(crate) fn known_db(&self, figure_db: f64) -> String {
        let [known, ..] = known_digits(figure_db, self.ncg_db_interval.unwrap_or_default(), DB_DECIMALS);
        known
    }

    /// `9.41 dB net, 0.56 dB from hard-decision capacity`, with the interval if there is one. Both are bounds if the rate is.
    pub(crate) fn gain(&self, code: &Code) -> Option<String> {
        let ncg_db = self.known_db(self.ncg_db?);
        let interval = self.gain_interval().map_or(String::new(), |interval| format!(" ({interval})"));
        let (at_least, at_most) = if code.rate_is_exact() { ("", "") } else { ("at least ", "at most ") };
        let decisions = if self.gap_to_soft_capacity_db.is_some() { "soft" } else { "hard" };
        let gap = self.gap_to_soft_capacity_db.or(self.gap_to_capacity_db).map_or(String::new(), |gap_db| {
            let side = if gap_db < 0.0 { "beyond" } else { "from" };
            format!(", {at_most}{} dB {side} {decisions}-decision capacity", self.known_db(gap_db.abs()))
        });
        Some(format!("{at_least}{ncg_db} dB net{interval}{gap}"))
    }

    /// `9.39 to 9.43`, rounded outwards.
    pub(crate) fn gain_interval(&self) -> Option<String> {
        let [_, low, high] = known_digits(0.0, self.ncg_db_interval?, DB_DECIMALS);
        Some(format!("{low} to {high}"))
    }

    /// The `p` in a table, to the digits that are known.
    pub(crate) fn p_cell(&self) -> Cell {
        self.p.zip(self.known_p().0).map(|(p, known)| Cell::Number(p).written(known)).into()
    }

    /// The same for the gain, its lower limit and its upper limit.
    pub(crate) fn gain_cells(&self) -> [Cell; 3] {
        let (low, high) = self.ncg_db_interval.unzip();
        let known =
            known_digits(self.ncg_db.unwrap_or(0.0), self.ncg_db_interval.unwrap_or_default(), DB_DECIMALS);
        let figures = [self.ncg_db, low, high];
        std::array::from_fn(|at| {
            figures[at].map(|figure| Cell::Number(figure).written(known[at].clone())).into()
        })
    }

    /// A warning for a figure that no code can reach.
    pub(crate) fn capacity_note(&self) -> Option<&'static str> {
        self.gap_to_capacity_db.is_some_and(|gap_db| gap_db < 0.0).then_some(
            "That p lies beyond capacity, so no real decoder reaches the target there: the model credits the \
             code with a genie's knowledge, or the target is too high for capacity to bind.",
        )
    }

    pub(crate) fn to_json(self) -> Map<String, Value> {
        let fields = [
            ("ber", self.fer.is_none().then_some(self.ber)),
            ("fer", self.fer),
            ("p", self.p),
            ("ebn0_db", self.ebn0_db),
            ("ncg_db", self.ncg_db),
            ("gap_db", self.gap_to_capacity_db),
        ];
        fields.into_iter().map(|(key, value)| (key.to_owned(), value.into())).collect()
    }

    pub(crate) fn to_json_with_intervals(self) -> Map<String, Value> {
        let mut json = self.to_json();
        json.insert("soft_gap_db".into(), self.gap_to_soft_capacity_db.into());
        for (key, interval) in [("p", self.p_interval), ("ncg_db", self.ncg_db_interval)] {
            json.insert(format!("{key}_low"), interval.map(|(low, _)| low).into());
            json.insert(format!("{key}_high"), interval.map(|(_, high)| high).into());
        }
        json
    }
}

/// The width of an interval of `p` as a coding gain, which is the same for every code rate.
pub(crate) fn width_db(p: Interval) -> f64 {
    gain::ebn0_db_at_p(1.0, p.low) - gain::ebn0_db_at_p(1.0, p.high)
}
