//! The settings whose value is one of a few names.

use errfloor_codes::spellings;
use serde::{Deserialize, Serialize};
use strum::{Display, EnumString, VariantNames};

use crate::error::Error;

/// How component decodings are combined.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, Serialize)]
#[derive(Display, EnumString, VariantNames)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case", ascii_case_insensitive)]
#[strum(parse_err_ty = Error, parse_err_fn = Decoder::unknown)]
#[non_exhaustive]
pub enum Decoder {
    /// Iterative bounded-distance decoding.
    #[default]
    Ibdd,
    /// The same, with a genie that prevents every miscorrection.
    Genie,
    /// Häger and Pfister's anchor decoding.
    Anchor,
    /// Jian, Pfister and Narayanan's extrinsic message passing.
    Extrinsic,
    /// Sheikh et al.'s iBDD with scaled reliability, which needs a Gaussian channel.
    IbddSr,
    /// Reddy and Robinson's generalized minimum distance decoder, as improved by Blomqvist.
    Gmd,
    /// Blomqvist's generalized distance decoder.
    Gd,
    /// `gmd`, and where that fails, iBDD and any post-processing on the received word.
    GmdFirst,
    /// A user's own, from [`Decoding::own`](crate::Decoding::own). No flag can name it.
    Own,
}
spellings!(Decoder, Error, "is unknown", except["own"]);

impl Decoder {
    pub(in crate::decoder) fn is_built_in(self) -> bool {
        self != Self::Own
    }
}

/// The unit of the weights of `ibdd-sr`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, Serialize)]
#[derive(Display, EnumString, VariantNames)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case", ascii_case_insensitive)]
#[strum(parse_err_ty = Error, parse_err_fn = WeightUnit::unknown)]
#[non_exhaustive]
pub enum WeightUnit {
    /// The natural log-likelihood ratio.
    #[default]
    Llr,
    /// The received amplitude, where neighbouring signal points are 2 apart: σ²/2 times the ratio.
    Amplitude,
}
spellings!(WeightUnit, Error);

/// The direction in which an iteration runs through the window of a chain.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, Serialize)]
#[derive(Display, EnumString, VariantNames)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case", ascii_case_insensitive)]
#[strum(parse_err_ty = Error, parse_err_fn = Order::unknown)]
#[non_exhaustive]
pub enum Order {
    /// Newest position first, as Häger and Pfister do.
    #[default]
    Newest,
    /// Oldest position first, as Holzbaur et al. do.
    Oldest,
}
spellings!(Order, Error);
