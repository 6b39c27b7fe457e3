//! The floor of iBDD at a working `p`: the counted patterns, times what miscorrections and other errors make of them.

use std::collections::BTreeMap;

use errfloor_codes::{Code, Side};
use num_bigint::BigUint;
use num_traits::FromPrimitive;

use super::counted::{Counted, heavier_patterns};
use super::enumeration::{Depth, Enumeration};
use super::ibdd::{Haste, leading_term};
use super::options::Post;
use super::point::{FloorPoint, Term};
use super::progress::Reporter;
use super::series::{Chance, Part, Series, lightest};
use crate::real::{COLLAPSE_STALLS, Growth, Stall, Stalls};
use crate::{Error, LogReal};

/// A floor is not trusted where heavier patterns carry more than this share of it, or where it spoils this share of the frames.
const MOST_HEAVIER: f64 = 0.5;
const MOST_FRAMES: f64 = 0.1;

/// Other errors are taken to raise the leading term by no more than this factor for each error. It is 1.1 to 1.3 where known.
const MOST_GROWTH: f64 = 1.5;

/// The failures of one shape and weight at one `p`.
#[derive(Clone, Copy, Debug)]
struct RealPart {
    shape: (usize, usize),
    weight: usize,
    /// The patterns or blocks in a frame.
    count: LogReal,
    /// What they add to the symbol and the frame error rate.
    ser: LogReal,
    fer: LogReal,
    /// Whether they are only taken to outlast post-processing.
    is_assumed: bool,
    /// Whether they are among the heavier patterns, which have only a factor for each error.
    is_heavier: bool,
}

#[derive(Debug)]
pub(super) struct Real {
    stalls: Stalls,
    /// The leading term, outside a product code.
    leading: Option<Series>,
    /// Whether that is only the genie's, since the layout has none with miscorrections.
    is_leading_genies: bool,
    /// The genie's patterns before post-processing, where they can hide from it although the genie's would not.
    unprocessed: Option<Series>,
    /// The share of the wrong symbols that a decoder made.
    decoder_share: f64,
    pub notes: Vec<String>,
}

/// The patterns from this weight on are a collapse, which the waterfall counts.
fn collapse_weight(code: &Code) -> usize {
    let weakest = code.components().iter().map(|component| component.t()).min().unwrap_or(1);
    COLLAPSE_STALLS * (weakest + 1).pow(2)
}

impl Real {
    pub fn new(counted: &Counted, reporter: &Reporter) -> Result<Self, Error> {
        let Counted { code, options, .. } = counted;
        let has_post = options.post != Post::None;
        if has_post && code.symbol_bits() > 1 {
            return Err(Error::NotApplicable(format!(
                "what post-processing leaves of the miscorrections of {code} depends on the values of its errors, which no \
                 formula here follows; leave out --post, or measure with `errfloor simulate --rare`"
            )));
        }
        let stalls = Stalls::new(code, options.first.unwrap_or_default(), has_post)?;
        let mut real = Self {
            notes: stalls.notes().to_vec(),
            stalls,
            leading: None,
            is_leading_genies: false,
            unprocessed: None,
            decoder_share: 0.0,
        };
        if !real.stalls.is_product() {
            let patterns = match leading_term(code, options, Haste::Estimate, reporter) {
                Ok(leading) => {
                    real.decoder_share = leading.decoder_share;
                    leading.pattern_sets
                }
                Err(Error::NotApplicable(_)) => {
                    real.is_leading_genies = true;
                    real.notes.push(
                        "This layout has no leading term, so its lightest patterns are the genie's, with the factor for each \
                         error. Miscorrections may make lighter ones."
                            .into(),
                    );
                    lightest(
                        &Enumeration::of(code, Post::None, Depth::Lightest, reporter)?.pattern_sets(code),
                    )
                }
                Err(error) => return Err(error),
            };
            real.leading = Some(Series::new(patterns, code.layout().frame_symbols()));
        }
        if has_post && !code.layout().sites().has_sides() && !miscorrects_at_once(code) {
            real.unprocessed = Some(Series::new(
                heavier_patterns(code, Post::None, reporter)?,
                code.layout().frame_symbols(),
            ));
        }
        Ok(real)
    }

    pub fn at(&self, counted: &Counted, p: f64) -> FloorPoint {
        let wrong_share = counted.wrong_share_with(p, self.decoder_share);
        sum(self.parts(counted, p).as_deref(), counted, p, wrong_share)
    }

    /// Whether the floor lies below a symbol error rate even by a generous guess. Only strong codes need
    /// that, since theirs is slow to follow and seldom matters.
    pub fn is_far_below(&self, counted: &Counted, p: f64, ser: LogReal) -> bool {
        let chance = counted.chance(p);
        let grown =
            |part: &Part| part.symbols * chance.of(part) * LogReal::new(MOST_GROWTH).powi(part.weight);
        let ceiling = match &self.leading {
            Some(leading) => leading.parts.iter().map(grown).sum(),
            None => self.stalls.ceiling(chance.wrong.value()),
        };
        counted.series.parts.is_empty() && !self.is_leading_genies && ceiling < ser
    }

    pub fn terms(&self, counted: &Counted, p: f64) -> Vec<Term> {
        let mut merged = BTreeMap::<_, RealPart>::new();
        for part in self.parts(counted, p).unwrap_or_default() {
            let add = |sum: &mut RealPart| {
                *sum = RealPart {
                    count: sum.count + part.count,
                    ser: sum.ser + part.ser,
                    is_assumed: sum.is_assumed || part.is_assumed,
                    ..part
                };
            };
            merged.entry((part.shape, part.weight)).and_modify(add).or_insert(part);
        }
        let total: LogReal = merged.values().map(|part| part.ser).sum();
        let term = |part: RealPart| Term {
            words: Vec::new(),
            rows: part.shape.0,
            cols: part.shape.1,
            weight: part.weight,
            multiplicity: BigUint::from_f64(part.count.value().round().min(f64::MAX)).unwrap_or_default(),
            ber: part.ser * counted.wrong_share_with(p, self.decoder_share),
            share: (part.ser / total).value(),
            assumed: part.is_assumed,
            solved: None,
        };
        let mut terms: Vec<_> = merged.into_values().map(term).collect();
        terms.sort_by(|first, second| second.share.total_cmp(&first.share));
        terms
    }

    /// `None` far above the threshold.
    fn parts(&self, counted: &Counted, p: f64) -> Option<Vec<RealPart>> {
        let p = Some(counted.chance(p).wrong.value())
            .filter(|&symbol_p| counted.is_in_range(p) && symbol_p > 0.0)?;
        let growth = self.stalls.at(p)?;
        let mut parts = self.lightest(counted, p, &growth);
        let has_post = counted.options.post != Post::None;
        let least = counted.series.parts.iter().map(|part| part.weight).min().filter(|_| !has_post);
        let light = |part: &&Part| part.weight < collapse_weight(&counted.code);
        let grown = |part: &Part, share: f64| {
            let factor = LogReal::from_ln(growth.per_error * part.weight as f64) * LogReal::new(share);
            RealPart { is_heavier: true, ..of_series(part, Chance::new(p), factor) }
        };
        let heavier = counted.series.parts.iter().filter(light).filter(|part| Some(part.weight) != least);
        parts.extend(heavier.map(|part| grown(part, 1.0)));
        // A word with one error to spare may miscorrect. It stays unflagged if all its flips fall on words that were decoded
        // before it, which among words in turn has the chance 1 / (t + 1).
        let need = counted.code.components().iter().map(|component| component.t() + 1).min().unwrap_or(1);
        let hides = self.stalls.miscorrection_chance() / need as f64;
        for part in self.unprocessed.iter().flat_map(|series| &series.parts).filter(light) {
            let spare = (2 * part.weight).saturating_sub(part.rows * need).min(part.rows);
            parts.push(RealPart { is_heavier: false, ..grown(part, 1.0 - (1.0 - hides).powi(spare as i32)) });
        }
        parts.retain(|part| !part.ser.is_zero());
        Some(parts)
    }

    fn lightest(&self, counted: &Counted, p: f64, growth: &Growth) -> Vec<RealPart> {
        let Counted { code, options, .. } = counted;
        let has_post = options.post != Post::None;
        let symbols = LogReal::new(code.layout().frame_symbols() as f64);
        let of_stall = |stall: &Stall| RealPart {
            shape: if options.first == Some(Side::Column) {
                (stall.shape.1, stall.shape.0)
            } else {
                stall.shape
            },
            weight: stall.weight,
            count: stall.blocks,
            ser: stall.errors() / symbols,
            // The codeword of a chain's rows lies in both of their frames.
            fer: stall.rate() * LogReal::new(if code.layout().is_chain() { 2.0 } else { 1.0 }),
            is_assumed: false,
            is_heavier: false,
        };
        let mut parts: Vec<_> =
            growth.stalls.iter().filter(|stall| stall.is_hidden || !has_post).map(of_stall).collect();
        // Where words do not share codewords, nothing tells which of their miscorrections post-processing undoes.
        let is_assumed = has_post && miscorrects_at_once(code) && growth.hidden_share == 0.0;
        let share = if has_post && !is_assumed { growth.hidden_share } else { 1.0 };
        let of_leading = |part: &Part| {
            let per_error = if self.is_leading_genies { growth.per_error } else { growth.over_limit };
            let factor = LogReal::from_ln(per_error * part.weight as f64) * LogReal::new(share);
            RealPart { is_assumed, ..of_series(part, Chance::new(p), factor) }
        };
        parts.extend(self.leading.iter().flat_map(|series| &series.parts).map(of_leading));
        parts
    }
}

/// The genie's floor from the same patterns.
pub(super) fn of_genie(counted: &Counted, p: f64) -> FloorPoint {
    let light = counted.series.parts.iter().filter(|part| part.weight < collapse_weight(&counted.code));
    let parts: Vec<_> = light.map(|part| of_series(part, counted.chance(p), LogReal::ONE)).collect();
    sum(Some(&parts), counted, p, counted.wrong_share(p))
}

/// A sum that has no parts, or that diverges, is cut off at the rates of a decoder that does nothing.
fn sum(parts: Option<&[RealPart]>, counted: &Counted, p: f64, wrong_share: LogReal) -> FloorPoint {
    let received = counted.chance(p).wrong;
    let Some(parts) = parts else {
        let fer = if received.is_zero() { LogReal::ZERO } else { LogReal::ONE };
        return FloorPoint {
            p,
            ber: received * wrong_share,
            ser: received,
            fer,
            converged: false,
            assumed_share: 0.0,
        };
    };
    let ser: LogReal = parts.iter().map(|part| part.ser).sum();
    let fer: LogReal = parts.iter().map(|part| part.fer).sum();
    let share = |is_counted: fn(&RealPart) -> bool| {
        let counted: LogReal = parts.iter().filter(|part| is_counted(part)).map(|part| part.ser).sum();
        if counted.is_zero() { 0.0 } else { (counted / ser).value().min(1.0) }
    };
    // After post-processing the genie's patterns are a floor of their own.
    let is_light = counted.options.post != Post::None || share(|part| part.is_heavier) <= MOST_HEAVIER;
    FloorPoint {
        p,
        ber: ser.min(received) * wrong_share,
        ser: ser.min(received),
        fer: fer.min(LogReal::ONE),
        converged: is_light && fer.value() <= MOST_FRAMES,
        assumed_share: share(|part| part.is_assumed),
    }
}

/// Whether some word can miscorrect with `t + 1` errors.
fn miscorrects_at_once(code: &Code) -> bool {
    code.components().iter().any(|component| component.d() == 2 * component.t() + 1)
}

fn of_series(part: &Part, chance: Chance, factor: LogReal) -> RealPart {
    RealPart {
        shape: (part.rows, part.cols),
        weight: part.weight,
        count: part.patterns,
        ser: part.symbols * chance.of(part) * factor,
        fer: part.frames * chance.of(part) * factor,
        is_assumed: part.assumed,
        is_heavier: false,
    }
}
