//! The settings of a floor.

use errfloor_codes::{Code, Side, SymbolChannel, spellings};
use strum::{Display, EnumString, VariantNames};

use crate::Error;

/// The largest `max_size`.
pub(super) const MAX_SIZE: usize = 64;

/// A formula for the error floor. Except in [`Model::Ibdd`] and [`Model::Real`], miscorrections enter only through `xi` and `solved`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[derive(Display, EnumString, VariantNames)]
#[strum(serialize_all = "kebab-case", ascii_case_insensitive)]
#[strum(parse_err_ty = Error, parse_err_fn = Model::unknown)]
#[non_exhaustive]
pub enum Model {
    /// Every shape with its exact multiplicity, and proved bounds.
    #[default]
    Exact,
    /// The lightest patterns alone.
    Minimal,
    /// The overcount of Smith et al. for staircase codes: Holzbaur's equation (4).
    Smith,
    /// Holzbaur's equation (11) for staircase codes.
    Holzbaur,
    /// Condo's equations (2) to (6) for product codes, as printed.
    Condo,
    /// The leading term of iterative bounded-distance decoding, with miscorrections: a limit for low `p`.
    Ibdd,
    /// The floor of that decoder at a working `p`, where other errors spoil and cause miscorrections: an approximation.
    Real,
    /// The leading term of the union bound for maximum-likelihood decoding on a Gaussian channel. Every real decoder lies
    /// above it.
    Ml,
}
spellings!(Model, Error, "has no floor formula");

impl Model {
    pub(super) fn has_fixed_size(self) -> bool {
        matches!(self, Self::Minimal | Self::Condo | Self::Ibdd | Self::Real | Self::Ml)
    }
}

/// The methods of post-processing that have a floor formula, as the simulator's decoders do them by default.
///
/// It converts to and from the decoders' own type.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[derive(Display, EnumString, VariantNames)]
#[strum(serialize_all = "kebab-case", ascii_case_insensitive)]
#[strum(parse_err_ty = Error, parse_err_fn = Post::unknown)]
#[non_exhaustive]
pub enum Post {
    /// None.
    #[default]
    None,
    /// Flipping and one iteration in a block code; two rounds of Holzbaur's procedure in a chain.
    Flip,
    /// Erasure decoding of the cells where flagged words cross.
    Erase,
}
spellings!(Post, Error, "has no floor formula");

/// The share of the patterns of one shape and weight that a real decoder resolves.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Solved {
    /// The rows, which may lie in two blocks.
    pub rows: usize,
    /// The columns.
    pub cols: usize,
    /// The errors.
    pub weight: usize,
    /// From 0 to 1.
    pub share: f64,
}

/// The settings of a floor. The default is the exact model with no post-processing.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct FloorOptions {
    /// The formula.
    pub model: Model,
    /// The post-processing.
    pub post: Post,
    /// What [`Model::Smith`] and [`Model::Holzbaur`] add to `p` to stand for miscorrections.
    pub xi: f64,
    /// The most rows and columns of a shape, up to 64. The default is what a fixed, small amount of work reaches.
    pub max_size: Option<usize>,
    /// What `p` means for a symbol code.
    pub channel: SymbolChannel,
    /// For [`Model::Smith`] and [`Model::Holzbaur`] with post-processing. Other patterns count as unresolved.
    pub solved: Vec<Solved>,
    /// For [`Model::Ibdd`] and [`Model::Real`], the side of a block code that is decoded first. The default is the rows.
    pub first: Option<Side>,
}

impl FloorOptions {
    pub(super) fn check(&self, code: &Code) -> Result<(), Error> {
        let is_staircase_paper = matches!(self.model, Model::Smith | Model::Holzbaur);
        let key = |solved: &Solved| (solved.rows, solved.cols, solved.weight);
        let keys: std::collections::HashSet<_> = self.solved.iter().map(key).collect();
        let fault = if !(0.0..0.5).contains(&self.xi) {
            "--xi is out of range; give a value from 0 to below 0.5, such as 1.6e-3"
        } else if self.xi > 0.0 && !is_staircase_paper {
            "--xi belongs to the models smith and holzbaur; choose one of them, or leave it out"
        } else if self.max_size.is_some() && self.model.has_fixed_size() {
            "the models minimal, condo, ibdd, real and ml have a fixed size; leave out --max-size"
        } else if self.model == Model::Ibdd && self.post != Post::None {
            "the model ibdd covers no post-processing; leave out --post, or use --model real"
        } else if self.model == Model::Ml && self.post != Post::None {
            "the model ml is of the best decoder, which needs no post-processing; leave out --post"
        } else if self.first.is_some()
            && (!matches!(self.model, Model::Ibdd | Model::Real) || code.layout().is_chain())
        {
            "--first belongs to the models ibdd and real on a block code; leave it out"
        } else if !self.solved.is_empty() && (!is_staircase_paper || self.post == Post::None) {
            "resolved shares belong to the models smith and holzbaur with --post; add those, or leave the shares out"
        } else if self.solved.iter().any(|solved| !(0.0..=1.0).contains(&solved.share)) {
            "a resolved share is out of range; give values from 0 to 1, or from 0% to 100%"
        } else if keys.len() < self.solved.len() {
            "a shape and weight has two resolved shares; give it one"
        } else if let Some(size) = self.max_size.filter(|&size| size > MAX_SIZE) {
            return Err(Error::TooLarge(format!(
                "--max-size {size} is past the limit; use at most {MAX_SIZE}"
            )));
        } else {
            return Ok(());
        };
        Err(Error::Invalid(fault.into()))
    }
}
