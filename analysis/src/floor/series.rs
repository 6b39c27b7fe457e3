//! A floor as a sum over shapes and weights: exact integers, and their logarithms for evaluation.

use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

use num_bigint::BigUint;

use crate::LogReal;

/// The unresolved patterns of one weight on one choice of words.
#[derive(Clone, Debug)]
pub(super) struct Entry {
    pub weight: usize,
    pub patterns: BigUint,
    /// The errors left in all of them.
    pub errors: BigUint,
    /// Whether they are only taken to be unresolved.
    pub assumed: bool,
    /// The share that a real decoder was found to resolve, which the two counts still include.
    pub solved: Option<f64>,
}

impl Entry {
    pub fn new(weight: usize, patterns: BigUint, errors: BigUint) -> Self {
        Self { weight, patterns, errors, assumed: false, solved: None }
    }

    /// Patterns that keep all their errors.
    pub fn whole((weight, patterns): (usize, BigUint)) -> Self {
        let errors = &patterns * weight;
        Self::new(weight, patterns, errors)
    }
}

/// The patterns of a frame whose words are shared out among the positions in one way.
#[derive(Clone, Debug)]
pub(super) struct PatternSet {
    pub rows: usize,
    pub cols: usize,
    /// The cells between its words. Those outside a pattern must be correct; 0 drops that condition.
    pub cells: usize,
    /// The frames that one pattern spoils, on average.
    pub frames: f64,
    /// The choices of words.
    pub places: BigUint,
    pub entries: Arc<[Entry]>,
    /// Its words of each of the code's components, in their order. Only an enumeration tells them.
    pub component_words: Vec<usize>,
}

/// One entry of one set.
#[derive(Clone, Copy, Debug)]
pub(super) struct Part {
    /// The index of its set, and that of its entry there.
    pub origin: (usize, usize),
    pub rows: usize,
    pub cols: usize,
    pub weight: usize,
    pub cells: usize,
    pub assumed: bool,
    /// The patterns in one frame.
    pub patterns: LogReal,
    /// Wrong symbols for each symbol sent, if every pattern occurred once.
    pub symbols: LogReal,
    /// The same for frames.
    pub frames: LogReal,
}

impl Part {
    /// Whether heavier patterns of its shape exist, and are not counted.
    pub fn is_cut_off(&self, ceilings: &[usize]) -> bool {
        self.weight == ceilings[self.size()] && self.weight < self.cells
    }

    pub fn size(&self) -> usize {
        self.rows.max(self.cols)
    }
}

/// The probability that a symbol is wrong, and that it is right.
#[derive(Clone, Copy, Debug)]
pub(super) struct Chance {
    pub wrong: LogReal,
    pub right: LogReal,
}

impl Chance {
    pub fn new(wrong: f64) -> Self {
        // Long symbols on a bad channel round to 1.
        let wrong = wrong.min(1.0 - f64::EPSILON);
        Self { wrong: LogReal::new(wrong), right: LogReal::from_ln((-wrong).ln_1p()) }
    }

    /// The probability of one pattern of a part.
    pub fn of(self, part: &Part) -> LogReal {
        self.wrong.powi(part.weight) * self.right.powi(part.cells.saturating_sub(part.weight))
    }
}

/// What the parts of one shape and weight have in common.
#[derive(Clone, Debug, Default)]
pub(super) struct TermCount {
    pub multiplicity: BigUint,
    pub assumed: bool,
    pub solved: Option<f64>,
}

#[derive(Debug)]
pub(super) struct Series {
    pub pattern_sets: Vec<PatternSet>,
    pub parts: Vec<Part>,
    term_counts: OnceLock<BTreeMap<(usize, usize, usize), TermCount>>,
}

impl Series {
    pub fn new(pattern_sets: Vec<PatternSet>, frame_symbols: u64) -> Self {
        let mut parts = Vec::new();
        for (set, &PatternSet { rows, cols, cells, frames, ref places, ref entries, .. }) in
            pattern_sets.iter().enumerate()
        {
            parts.extend(entries.iter().enumerate().map(|(index, entry)| {
                let places = LogReal::from(places) * LogReal::new(1.0 - entry.solved.unwrap_or(0.0));
                let symbols = places * LogReal::from(&entry.errors) / LogReal::new(frame_symbols as f64);
                let patterns = places * LogReal::from(&entry.patterns);
                let frames = patterns * LogReal::new(frames);
                Part {
                    origin: (set, index),
                    rows,
                    cols,
                    weight: entry.weight,
                    cells,
                    assumed: entry.assumed,
                    patterns,
                    symbols,
                    frames,
                }
            }));
        }
        Self { pattern_sets, parts, term_counts: OnceLock::new() }
    }

    /// By rows, columns and weight.
    pub fn term_counts(&self) -> &BTreeMap<(usize, usize, usize), TermCount> {
        self.term_counts.get_or_init(|| {
            let mut term_counts = BTreeMap::<_, TermCount>::new();
            for pattern_set in &self.pattern_sets {
                for entry in pattern_set.entries.iter() {
                    let term_count =
                        term_counts.entry((pattern_set.rows, pattern_set.cols, entry.weight)).or_default();
                    term_count.multiplicity += &pattern_set.places * &entry.patterns;
                    term_count.assumed |= entry.assumed;
                    term_count.solved = entry.solved;
                }
            }
            term_counts
        })
    }

    /// The symbol error rate, and the share of it that each part has.
    pub fn symbol_rate(&self, chance: Chance) -> (LogReal, Vec<f64>) {
        shares(self.parts.iter().map(|part| part.symbols * chance.of(part)))
    }

    pub fn frame_rate(&self, chance: Chance) -> LogReal {
        shares(self.parts.iter().map(|part| part.frames * chance.of(part))).0
    }
}

/// A sum and the share of each term, with one exponential for each.
fn shares(terms: impl Iterator<Item = LogReal> + Clone) -> (LogReal, Vec<f64>) {
    let largest = terms.clone().fold(LogReal::ZERO, LogReal::max);
    if largest.is_zero() {
        return (largest, terms.map(|_| 0.0).collect());
    }
    let mut shares: Vec<f64> = terms.map(|term| (term / largest).value()).collect();
    let sum: f64 = shares.iter().sum();
    shares.iter_mut().for_each(|share| *share /= sum);
    (largest * LogReal::new(sum), shares)
}

/// Only the lightest patterns, with no condition on their other cells.
pub(super) fn lightest(pattern_sets: &[PatternSet]) -> Vec<PatternSet> {
    let least = pattern_sets.iter().filter_map(|pattern_set| Some(pattern_set.entries.first()?.weight)).min();
    let holds_them =
        |pattern_set: &&PatternSet| pattern_set.entries.first().map(|entry| entry.weight) == least;
    let cut = |pattern_set: &PatternSet| PatternSet {
        cells: 0,
        entries: pattern_set.entries[..1].into(),
        ..pattern_set.clone()
    };
    pattern_sets.iter().filter(holds_them).map(cut).collect()
}
