//! A floor as its users see it: rates and terms at any `p`.

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::sync::OnceLock;

use errfloor_codes::Code;

use super::bounds::{BoundTables, FloorBounds};
use super::convergence::{self, Overlap};
use super::counted::Counted;
use super::ibdd::LeadingTerm;
use super::ml::UnionTerm;
use super::options::{FloorOptions, Model, Post};
use super::point::{FloorPoint, Term};
use super::progress::{FloorProgress, Reporter};
use super::real::{self, Real};
use super::topology::Topology;
use crate::evolution::{Evolution, Waterfall};
use crate::{Error, LogReal};

/// The floor of one code under one model: counted once, then cheap to evaluate at any `p` in (0, 0.5).
#[derive(Debug)]
pub struct Floor {
    pub(super) counted: Counted,
    /// Under the model `real`.
    real: Option<Real>,
    /// Under the model `ml`.
    ml: Option<UnionTerm>,
    overlap: Overlap,
    tables: OnceLock<BoundTables>,
    threshold: OnceLock<Option<f64>>,
}

impl Floor {
    /// Counts the patterns. Codes that differ only in length share that work within a process.
    pub fn new(code: &Code, options: &FloorOptions) -> Result<Self, Error> {
        Self::with_progress(code, options, &mut |_| ControlFlow::Continue(()))
    }

    /// The same, calling `callback` on this thread many times a second while the work lasts. If that breaks, the
    /// result is [`Error::Cancelled`].
    pub fn with_progress(
        code: &Code,
        options: &FloorOptions,
        callback: &mut dyn FnMut(FloorProgress) -> ControlFlow<()>,
    ) -> Result<Self, Error> {
        let reporter = Reporter::new(callback);
        code.check_iterative_alone("a formula for the floor").map_err(Error::NotApplicable)?;
        options.check(code)?;
        // A chain's decoder post-processes by its window, so there the shifts matter.
        let code = &if options.post == Post::None { code.with_least_shifts() } else { code.clone() }.merged();
        let counted = Counted::new(code, options, &reporter)?;
        Ok(Self {
            real: (options.model == Model::Real).then(|| Real::new(&counted, &reporter)).transpose()?,
            ml: (options.model == Model::Ml).then(|| UnionTerm::new(code)).transpose()?,
            counted,
            overlap: Overlap::new(code, &Topology::new(code)),
            tables: OnceLock::new(),
            threshold: OnceLock::new(),
        })
    }

    /// The most rows and columns of the shapes in the sum.
    pub fn max_size(&self) -> usize {
        self.ml.as_ref().map_or(self.counted.max_size(), UnionTerm::max_size)
    }

    /// Whether the multiplicities of the terms are known to every digit.
    #[doc(hidden)]
    pub fn has_exact_multiplicities(&self) -> bool {
        self.real.is_none() && self.ml.as_ref().is_none_or(UnionTerm::is_exact)
    }

    /// The assumptions behind every figure of this floor, as sentences to print beside it.
    pub fn assumptions(&self) -> Vec<String> {
        let mut notes = super::notes::assumptions(&self.counted);
        notes.extend(self.real.iter().flat_map(|real| real.notes.iter().cloned()));
        notes.extend(self.ml.iter().flat_map(UnionTerm::assumptions));
        notes
    }

    /// The proved bounds at `p`, rounded outward. Only the model `exact` has any.
    pub fn bounds(&self, p: f64) -> FloorBounds {
        self.counted.bounds(&self.tables, p)
    }

    /// Under the model `ibdd`, the failures that it counts, and how far they are exact.
    pub fn leading_term(&self) -> Option<&LeadingTerm> {
        self.counted.leading.as_ref().map(|leading| &leading.term)
    }

    /// The `p` from which decoding breaks down even if no word miscorrects, so that no floor describes it. `None` if
    /// density evolution does not settle on one.
    pub fn threshold(&self) -> Option<f64> {
        let Counted { code, options, .. } = &self.counted;
        *self.threshold.get_or_init(|| {
            let symbol_p = Waterfall::new(code, &Evolution::default()).ok()?.threshold();
            Some(options.channel.p_at(code.symbol_bits(), symbol_p.min(1.0)))
        })
    }

    /// Whether `p` is at least that.
    #[doc(hidden)]
    pub fn is_above_threshold(&self, p: f64) -> bool {
        let Counted { code, options, .. } = &self.counted;
        // No threshold lies below a mean of `t` errors in every word, by Markov's inequality.
        let symbol_p = options.channel.symbol_p(code.symbol_bits(), p);
        let is_low = code.components().iter().all(|word| symbol_p * (word.n() as f64) < word.t() as f64);
        !is_low && self.threshold().is_none_or(|threshold| p >= threshold)
    }

    /// The error rates at `p`. Unless `p + xi` lies from 0 to 0.5 they mean nothing, and have not `converged`.
    pub fn at(&self, p: f64) -> FloorPoint {
        if let Some(ml) = &self.ml {
            return ml.at(p);
        }
        if let Some(real) = &self.real {
            let point = real.at(&self.counted, p);
            return FloorPoint { converged: point.converged && !self.is_above_threshold(p), ..point };
        }
        let counted = &self.counted;
        let (chance, parts) = (counted.chance(p), &counted.series.parts);
        let ((ser, shares), fer) = (counted.series.symbol_rate(chance), counted.series.frame_rate(chance));
        let is_fixed = counted.options.model.has_fixed_size();
        let converged = (is_fixed
            || convergence::tail_is_small(parts, &shares, &counted.ceilings, counted.is_whole_code))
            && counted.is_in_range(p)
            && self.overlap.is_small(parts, &shares, chance, fer)
            && !self.is_above_threshold(p);
        let assumed_share = parts
            .iter()
            .zip(&shares)
            .filter(|(part, _)| part.assumed)
            .fold(0.0, |sum, (_, share)| sum + share);
        // A sum that diverges is cut off at the rates of a decoder that does nothing.
        let (ser, fer) = (ser.min(chance.wrong), fer.min(LogReal::ONE));
        FloorPoint {
            p,
            ber: ser * counted.wrong_share(p),
            ser,
            fer,
            converged,
            assumed_share: f64::min(assumed_share, 1.0),
        }
    }

    /// The rates of the patterns that are too small to be a collapse, without any test of the sum.
    pub(crate) fn below_collapse(&self, p: f64) -> FloorPoint {
        match &self.real {
            Some(real) => real.at(&self.counted, p),
            None => real::of_genie(&self.counted, p),
        }
    }

    /// Whether a quick guess shows that it lies far below a symbol error rate.
    pub(crate) fn is_far_below(&self, p: f64, ser: LogReal) -> bool {
        self.real.as_ref().is_some_and(|real| real.is_far_below(&self.counted, p, ser))
    }

    /// The terms at `p`, largest first.
    pub fn terms(&self, p: f64) -> Vec<Term> {
        if let Some(ml) = &self.ml {
            return vec![ml.term(p)];
        }
        if let Some(real) = &self.real {
            return real.terms(&self.counted, p);
        }
        let counted = &self.counted;
        let (chance, wrong_share) = (counted.chance(p), counted.wrong_share(p));
        let mut rates = BTreeMap::new();
        for part in &counted.series.parts {
            let rate = rates.entry((part.rows, part.cols, part.weight)).or_insert(LogReal::ZERO);
            *rate = *rate + part.symbols * chance.of(part) * wrong_share;
        }
        let total: LogReal = rates.values().copied().sum();
        let mut terms: Vec<_> = (counted.series.term_counts().iter().zip(rates.into_values()))
            .map(|((&(rows, cols, weight), term_count), ber)| Term {
                rows,
                cols,
                weight,
                multiplicity: term_count.multiplicity.clone(),
                ber,
                share: if ber.is_zero() { 0.0 } else { (ber / total).value() },
                assumed: term_count.assumed,
                solved: term_count.solved,
                words: Vec::new(),
            })
            .collect();
        terms.sort_by(|a, b| b.ber.ln().total_cmp(&a.ber.ln()));
        terms
    }

    /// The same, with a term of its own for each way to share the words out among the components. `None` unless the model is
    /// `exact` or `minimal`.
    pub fn terms_by_component(&self, p: f64) -> Option<Vec<Term>> {
        let counted = &self.counted;
        matches!(counted.options.model, Model::Exact | Model::Minimal).then_some(())?;
        let names: Vec<String> = counted.code.components().iter().map(ToString::to_string).collect();
        let chance = counted.chance(p);
        let (_, shares) = counted.series.symbol_rate(chance);
        let mut terms = BTreeMap::new();
        for (part, share) in counted.series.parts.iter().zip(shares) {
            let set = &counted.series.pattern_sets[part.origin.0];
            let term =
                terms.entry((part.rows, part.cols, part.weight, &set.component_words)).or_insert_with(|| {
                    Term {
                        rows: part.rows,
                        cols: part.cols,
                        weight: part.weight,
                        multiplicity: 0_u8.into(),
                        ber: LogReal::ZERO,
                        share: 0.0,
                        assumed: false,
                        solved: None,
                        words: names.iter().cloned().zip(set.component_words.iter().copied()).collect(),
                    }
                });
            term.multiplicity += &set.places * &set.entries[part.origin.1].patterns;
            term.ber = term.ber + part.symbols * chance.of(part) * counted.wrong_share(p);
            term.share += share;
            term.assumed |= part.assumed;
        }
        let mut terms: Vec<Term> = terms.into_values().collect();
        terms.sort_by(|a, b| b.ber.ln().total_cmp(&a.ber.ln()));
        Some(terms)
    }
}
