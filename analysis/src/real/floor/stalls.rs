//! The lightest failures of one code at any `p`.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use errfloor_codes::{Code, Side};

use super::kinds::{Kinds, Stall};
use super::word::{Decoder, Support};
use crate::count::choose;
use crate::real::settings::Ibdd;
use crate::real::waterfall::{Equation, Meeting};
use crate::{Error, LogReal};

/// The strongest component whose blocks are followed. The states of a block grow as `t⁶`.
pub(crate) const MAX_T: usize = 8;
/// The blocks are solved at so many values of `p` in each factor of two, and interpolated to about 1% between them.
const STEPS_IN_OCTAVE: f64 = 4.0;
/// With this many errors in a word on average, the other errors change no rate by more than 0.1%.
const FEW_ERRORS: f64 = 1e-4;

/// What miscorrections and other errors make of the lightest patterns at one `p`.
#[derive(Clone, Debug)]
pub(crate) struct Growth {
    /// The kinds of failures. In a product code they are all there are; elsewhere only the hidden ones that are not among
    /// the lightest.
    pub stalls: Vec<Stall>,
    /// The logarithm of the factor for each error of a pattern whose words find their own wrong codewords.
    pub per_error: f64,
    /// The logarithm of the factor for each channel error by which the lightest failures exceed their limit for low `p`.
    pub over_limit: f64,
    /// The share of the lightest failures' errors that lie in hidden ones, where words share codewords.
    pub hidden_share: f64,
}

/// The lightest failures of iBDD on one code, under the default schedule.
#[derive(Debug)]
pub(crate) struct Stalls {
    equation: Equation,
    decoders: Vec<Decoder>,
    /// For each group: the words that read the same places in the same way, and how many such sets a frame has.
    alike: Vec<(usize, f64)>,
    /// Whether the words of a side of a light pattern see the same errors in the same places, and so decode alike.
    are_alike: bool,
    is_product: bool,
    counts_hidden: bool,
    /// By the number of the step in `p`.
    solved: Mutex<HashMap<i32, Option<Arc<Growth>>>>,
}

impl Stalls {
    /// The hidden failures of an even distance are slow to count outside a product code, and matter only after post-processing.
    pub fn new(code: &Code, first: Side, counts_hidden: bool) -> Result<Self, Error> {
        if let Some(strong) = code.components().iter().find(|component| component.t() > MAX_T) {
            return Err(Error::TooLarge(format!(
                "{strong} corrects {} errors, and the floor of the model real takes up to {MAX_T}; use --model ibdd",
                strong.t()
            )));
        }
        let layout = code.layout();
        let equation = Equation::new(code, &Ibdd { first, ..Ibdd::default() })?;
        let groups = &equation.groups;
        let alike = groups.groups.iter().map(|group| {
            let words = if layout.is_chain() {
                layout.positions()[group.position].words
            } else {
                group.whole.round() as usize
            };
            (words, group.words / groups.pool / words as f64)
        });
        let is_binary = code.symbol_bits() == 1;
        Ok(Self {
            decoders: equation.words.iter().map(Decoder::new).collect(),
            alike: alike.collect(),
            are_alike: is_binary && layout.sites().has_sides() && !groups.is_pooled,
            is_product: is_binary && equation.words.len() == 2 && !equation.is_chain(),
            counts_hidden: counts_hidden && is_binary,
            equation,
            solved: Mutex::default(),
        })
    }

    /// Whether [`Growth::stalls`] holds every one of the lightest failures.
    pub fn is_product(&self) -> bool {
        self.is_product
    }

    /// The chance that a word with one error too many for its decoder to be sure of failing reaches a wrong codeword.
    pub fn miscorrection_chance(&self) -> f64 {
        let chance = |decoder: &Decoder| 1.0 - decoder.word.failure(decoder.word.d - decoder.word.t);
        self.decoders.iter().map(chance).fold(0.0, f64::max)
    }

    /// A quick and generous guess at the symbol error rate of a product code's blocks: as if every word of one side could
    /// take its errors anywhere in a codeword.
    pub fn ceiling(&self, p: f64) -> LogReal {
        let of_side = |decoder: &Decoder| {
            choose(decoder.word.n, decoder.word.t + 1) / LogReal::new(decoder.word.n as f64)
        };
        let weight = self.decoders.iter().map(|decoder| decoder.word.t + 1).product();
        let t = self.decoders.iter().map(|decoder| decoder.word.t).max().unwrap_or(1);
        let blocks = self
            .decoders
            .iter()
            .map(of_side)
            .fold(LogReal::new(weight as f64), |product, side| product * side);
        blocks * LogReal::new(p).powi(weight) * choose(2 * t + 1, t).powi(t + 1)
    }

    /// What was estimated for this code, as sentences.
    pub fn notes(&self) -> &[String] {
        &self.equation.notes
    }

    /// `None` far above the threshold.
    pub fn at(&self, p: f64) -> Option<Growth> {
        let place = (p.log2() * STEPS_IN_OCTAVE).max(f64::from(self.lowest_step()));
        let step = place.floor() as i32;
        let share = place - f64::from(step);
        let below = self.step(step)?;
        let above = if share > 0.0 { self.step(step + 1)? } else { below.clone() };
        let between = |low: f64, high: f64| if low == high { low } else { low + share * (high - low) };
        let stall = |(low, high): (&Stall, &Stall)| {
            let power = low.weight as f64 * (p.ln() - place / STEPS_IN_OCTAVE * std::f64::consts::LN_2);
            let is_known = !low.chance.is_zero() && !high.chance.is_zero();
            let chance = if is_known {
                LogReal::from_ln(between(low.chance.ln(), high.chance.ln()) + power)
            } else {
                LogReal::ZERO
            };
            Stall { chance, ..*low }
        };
        let limit = if self.is_product { 0.0 } else { self.step(self.lowest_step())?.over_limit };
        Some(Growth {
            stalls: below.stalls.iter().zip(&above.stalls).map(stall).collect(),
            per_error: between(below.per_error, above.per_error),
            over_limit: between(below.over_limit, above.over_limit) - limit,
            hidden_share: between(below.hidden_share, above.hidden_share),
        })
    }

    /// Below this step every rate follows its power of `p`.
    fn lowest_step(&self) -> i32 {
        let longest = self.decoders.iter().map(|decoder| decoder.word.n).max().unwrap_or(1);
        let heaviest = self.decoders.iter().map(|decoder| (decoder.word.t + 2).pow(2)).max().unwrap_or(1);
        // The chances of a strong code's block must also stay within the range of a double.
        let least = (FEW_ERRORS / longest as f64).max((-1200.0 / heaviest as f64).exp());
        (least.log2() * STEPS_IN_OCTAVE).floor() as i32
    }

    fn step(&self, step: i32) -> Option<Arc<Growth>> {
        let solved = || self.solved.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = solved().get(&step) {
            return known.clone();
        }
        let growth = self.solve((f64::from(step) / STEPS_IN_OCTAVE).exp2()).map(Arc::new);
        solved().insert(step, growth.clone());
        growth
    }

    /// Its `over_limit` still lacks the limit.
    fn solve(&self, p: f64) -> Option<Growth> {
        let meetings = self.equation.meetings(p)?;
        let mut growth = Growth { stalls: Vec::new(), per_error: 0.0, over_limit: 0.0, hidden_share: 0.0 };
        for meeting in &meetings {
            let kinds = Kinds {
                decoders: [meeting.group, meeting.other].map(|group| &self.decoders[group]),
                meeting,
                p,
            };
            let row_sets = self.row_sets(meeting);
            let apart = kinds.of_rows(Support::Any, row_sets);
            let shares_codewords = self.are_alike && kinds.decoders.iter().any(|decoder| decoder.is_odd());
            let mut lightest = apart.chance;
            if self.is_product || shares_codewords {
                // Most failures on a shared codeword have all their cells in one block, as those of a product code do.
                let stalls = kinds.of_product();
                lightest = stalls.iter().map(Stall::errors).sum();
                let hidden: LogReal = stalls.iter().filter(|stall| stall.is_hidden).map(Stall::errors).sum();
                growth.hidden_share += (hidden / lightest).value() / meetings.len() as f64;
                growth.stalls.extend(stalls.into_iter().filter(|_| self.is_product));
            } else {
                if self.are_alike {
                    lightest = kinds.of_rows(Support::Failing, row_sets).chance;
                }
                let rows = kinds.decoders[0];
                if self.counts_hidden
                    && !rows.is_odd()
                    && rows.supports().any(|support| support == Support::Codeword)
                {
                    growth.stalls.push(kinds.of_rows(Support::Codeword, row_sets));
                }
            }
            let for_each_error =
                |chance: LogReal| (chance.ln() / apart.weight as f64 - p.ln()) / meetings.len() as f64;
            growth.per_error += for_each_error(apart.chance);
            growth.over_limit += for_each_error(lightest);
        }
        (growth.per_error.is_finite() && growth.over_limit.is_finite()).then_some(growth)
    }

    /// The sets of `t + 1` rows in a frame that decode alike.
    fn row_sets(&self, meeting: &Meeting) -> LogReal {
        let (words, sets) = self.alike[meeting.group];
        choose(words, self.decoders[meeting.other].word.t + 1) * LogReal::new(sets)
    }
}
