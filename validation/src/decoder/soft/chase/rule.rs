//! What sets the four rules apart. All else is one step.
//!
//! A word has the input `r` and the decision `D`, whose bits are `s = ±1`. The gap `g` of a bit is how much worse the
//! best candidate is that differs from `D` there. The word gives each bit the extrinsic value `w`, and the other word
//! through that bit then reads `y + α·w`.

use super::level::{Factor, Level, MOST_EXTRINSIC, UNIT, extrinsic_size};
use crate::decoder::settings::{ChaseRule, Decoding};

/// How candidates are found.
#[derive(Clone, Copy)]
pub(super) struct Search {
    /// How many of the weakest bits are tried, and the most that are flipped at once.
    pub bits: usize,
    pub weight: u32,
    /// Whether extension bits are like any other: they may be tried, and count towards `t`. If not, they are computed
    /// from the rest.
    pub counts_extension: bool,
}

/// AFF3CT's `w = b·s·g − a·r`, and without a competitor `w = s·max(0, P₁ + … + Pₑ − c·M(D) + d·|r|) − a·r`.
#[derive(Clone, Copy)]
pub(super) struct Coefficients {
    pub a: Factor,
    pub b: Factor,
    c: f64,
    pub d: Factor,
    pub e: usize,
    /// A fixed value in place of the `max`.
    beta: Option<Level>,
}

impl Coefficients {
    /// The part of that `max` which all bits of a word share, from `P₁ + … + Pₑ` and the metric of any decision.
    pub fn shared_term(&self, weakest: i32, metric: Option<Level>) -> Level {
        let penalty = metric.map_or(f64::MAX, f64::from) * self.c;
        self.beta.unwrap_or((f64::from(weakest) - penalty) as Level)
    }
}

/// The sizes of the extrinsic values of a half-iteration, in the words that have a candidate.
#[derive(Clone, Copy, Default)]
pub(super) struct Sizes {
    /// The sum and the number of those that have a competitor, and the number of the others.
    pub sum: u64,
    pub contested: u64,
    pub uncontested: u64,
}

/// What turns `w` into `α·w`.
#[derive(Clone, Copy)]
pub(super) struct Gain {
    pub contested: Factor,
    /// The size of `α·w` where there is no competitor.
    pub uncontested: Level,
}

/// A rule with the settings of one half-iteration.
#[derive(Clone, Copy)]
pub(super) struct Rule {
    name: ChaseRule,
    alpha: f64,
    beta: f64,
    /// Without them, `w = s·g − r`, or `β·s` without a competitor, or 0 without a candidate.
    pub coefficients: Option<Coefficients>,
    /// Its [gain](Self::gain), unless it normalises.
    pub unscaled_gain: Gain,
}

impl Gain {
    fn new(factor: f64, uncontested: f64) -> Self {
        Self { contested: Factor::new(factor, MOST_EXTRINSIC), uncontested: extrinsic_size(uncontested) }
    }
}

impl Search {
    /// From resolved settings.
    pub fn of(decoding: &Decoding) -> Self {
        let bits = decoding.chase_bits.unwrap_or(0);
        let counts_extension = decoding.chase_rule == Some(ChaseRule::Kit);
        Self { bits: bits as usize, weight: decoding.chase_weight.unwrap_or(bits), counts_extension }
    }

    /// The test patterns in rising order. Bit `i` of one flips the bit that has `i` weaker ones.
    pub fn patterns(self) -> impl Iterator<Item = u16> {
        (0..1_u16 << self.bits).filter(move |pattern| pattern.count_ones() <= self.weight)
    }
}

impl Rule {
    /// The rule of half-iteration `half`, counted from 0, on a channel with this LLR for one unit of amplitude.
    pub fn new(decoding: &Decoding, half: usize, llr_per_amplitude: f64) -> Self {
        let at_half = |list: &Option<Vec<f64>>| {
            list.as_deref().and_then(|list| list.get(half).or(list.last())).copied()
        };
        let beta = at_half(&decoding.beta);
        let coefficients = decoding.chase_coefficients.map(|[a, b, c, d, e]| Coefficients {
            a: Factor::new(a, Level::MAX),
            b: Factor::new(b, Level::MAX),
            c,
            d: Factor::new(if beta.is_some() { 0.0 } else { d }, Level::MAX),
            e: if e == 0.0 { usize::MAX } else { e as usize },
            // AFF3CT works on LLRs, and this is the one place where their scale does not cancel.
            beta: beta.map(|beta| (UNIT * beta / llr_per_amplitude).round() as Level),
        });
        let alpha = at_half(&decoding.alpha).unwrap_or(0.0);
        let beta = beta.unwrap_or(0.0);
        Self {
            name: decoding.chase_rule.unwrap_or_default(),
            alpha,
            beta,
            coefficients,
            unscaled_gain: Gain::new(alpha, alpha * (UNIT * beta)),
        }
    }

    /// Whether [`gain`](Self::gain) reads its sizes.
    pub fn normalises(&self) -> bool {
        self.name.normalises()
    }

    /// Whether the decisions are the signs of `y + α·w`, and decoding ends once those are a codeword. If not, they are
    /// the `D` of the last half-iteration.
    pub fn decides_by_signs(&self) -> bool {
        self.name == ChaseRule::Kit
    }

    pub fn gain(&self, sizes: Sizes) -> Gain {
        let beta = UNIT * self.beta;
        let per_mean = |sum: f64, count: u64| if sum > 0.0 { UNIT * count as f64 / sum } else { 1.0 };
        let (of_contested, of_uncontested) = match self.name {
            ChaseRule::Fixed | ChaseRule::Aff3ct => return self.unscaled_gain,
            ChaseRule::Pyndiah => (per_mean(sizes.sum as f64, sizes.contested), 1.0),
            ChaseRule::Kit => {
                let sum = sizes.sum as f64 + beta * sizes.uncontested as f64;
                let factor = per_mean(sum, sizes.contested + sizes.uncontested);
                (factor, factor)
            }
        };
        Gain::new(self.alpha * of_contested, self.alpha * of_uncontested * beta)
    }
}
