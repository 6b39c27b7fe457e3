//! The patterns of a code under one model, before any `p` is known.

use std::sync::Arc;

use errfloor_codes::{Code, SymbolChannel};

use super::enumeration::{Depth, Enumeration};
use super::ibdd::{Haste, Leading, leading_term};
use super::options::{FloorOptions, Model, Post};
use super::papers;
use super::progress::Reporter;
use super::series::{self, Chance, PatternSet, Series};
use super::topology::Topology;
use crate::{Error, LogReal};

/// The strongest component whose heavier patterns the model `real` counts. Beyond it they are never the floor.
const MAX_COUNTED_T: usize = 3;

#[derive(Debug)]
pub(super) struct Counted {
    pub code: Code,
    pub options: FloorOptions,
    pub series: Series,
    /// For each size from 0 that was counted, the highest weight.
    pub ceilings: Vec<usize>,
    pub is_whole_code: bool,
    /// Under [`Model::Ibdd`].
    pub leading: Option<Leading>,
}

impl Counted {
    pub fn new(code: &Code, options: &FloorOptions, reporter: &Reporter) -> Result<Self, Error> {
        let mut ceilings = None;
        let mut leading = None;
        let pattern_sets = match options.model {
            Model::Smith | Model::Holzbaur => papers::staircase(code, options, reporter)?,
            Model::Condo => papers::condo(code, options.post)?,
            Model::Ibdd => {
                let term = leading_term(code, options, Haste::Search, reporter)?;
                std::mem::take(&mut leading.insert(term).pattern_sets)
            }
            Model::Real => heavier_patterns(code, options.post, reporter)?,
            // Codewords are no stall patterns.
            Model::Ml => Vec::new(),
            Model::Minimal => series::lightest(
                &enumeration(code, options.post, Depth::Lightest, reporter)?.pattern_sets(code),
            ),
            Model::Exact => {
                let enumeration = enumeration(
                    code,
                    options.post,
                    options.max_size.map_or(Depth::Cheap, Depth::Size),
                    reporter,
                )?;
                ceilings = Some(enumeration.ceilings.clone());
                enumeration.pattern_sets(code)
            }
        };
        let series = Series::new(pattern_sets, code.layout().frame_symbols());
        let largest = series.parts.iter().map(series::Part::size).max().unwrap_or(0);
        let ceilings = ceilings.unwrap_or_else(|| vec![usize::MAX; largest + 1]);
        let is_whole_code = ceilings.len() > Topology::new(code).full_size();
        if series.parts.is_empty() && !matches!(options.model, Model::Real | Model::Ml) {
            let size = options.max_size.unwrap_or(ceilings.len() - 1);
            let can_grow = !options.model.has_fixed_size() && !is_whole_code;
            let fix = if can_grow { "raise --max-size" } else { "simulate it instead" };
            return Err(Error::NotApplicable(format!(
                "no stall pattern of {code} up to {size}×{size} is left unresolved, so there is nothing to sum; {fix}"
            )));
        }
        Ok(Self { code: code.clone(), options: options.clone(), series, ceilings, is_whole_code, leading })
    }

    pub fn max_size(&self) -> usize {
        self.ceilings.len() - 1
    }

    pub fn is_in_range(&self, p: f64) -> bool {
        p >= 0.0 && p + self.options.xi <= 0.5
    }

    pub fn chance(&self, p: f64) -> Chance {
        Chance::new(self.options.channel.symbol_p(self.code.symbol_bits(), p + self.options.xi))
    }

    /// The bit error rate over the symbol error rate.
    pub fn wrong_share(&self, p: f64) -> LogReal {
        self.wrong_share_with(p, self.leading.as_ref().map_or(0.0, |leading| leading.decoder_share))
    }

    /// The same, if a decoder made this share of the wrong symbols.
    pub fn wrong_share_with(&self, p: f64, by_decoder: f64) -> LogReal {
        let (bits, channel) = (self.code.symbol_bits(), self.options.channel);
        LogReal::new(match (self.options.model, channel) {
            (Model::Condo, SymbolChannel::Binary) => (f64::from(bits - 1) * p + 1.0) / f64::from(bits * bits),
            (Model::Condo, _) => channel.wrong_share(bits, p) / f64::from(bits),
            _ => {
                let received = channel.wrong_share(bits, p + self.options.xi);
                received + by_decoder * (SymbolChannel::QAry.wrong_share(bits, p) - received)
            }
        })
    }
}

/// The genie's patterns that the model `real` starts from. Without post-processing they only add to its lightest failures.
pub(super) fn heavier_patterns(
    code: &Code,
    post: Post,
    reporter: &Reporter,
) -> Result<Vec<PatternSet>, Error> {
    if post == Post::None && code.components().iter().any(|component| component.t() > MAX_COUNTED_T) {
        return Ok(Vec::new());
    }
    match enumeration(code, post, Depth::Cheap, reporter) {
        Err(Error::TooLarge(_)) if post == Post::None => Ok(Vec::new()),
        counted => Ok(counted?.pattern_sets(code)),
    }
}

fn enumeration(
    code: &Code,
    post: Post,
    depth: Depth,
    reporter: &Reporter,
) -> Result<Arc<Enumeration>, Error> {
    let layout = code.layout();
    let misfit = match post {
        Post::Flip if code.symbol_bits() > 1 => {
            "what flipping does to a symbol code depends on the values of its errors, which no count covers; use --post erase, or --model condo"
        }
        Post::Flip if layout.memory() > 1 => {
            "flipping has a floor formula only in chains that link neighbouring periods; use --post erase, or `errfloor simulate`"
        }
        _ => return Enumeration::of(code, post, depth, reporter),
    };
    Err(Error::NotApplicable(misfit.into()))
}
