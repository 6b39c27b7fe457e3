//! What the axes of a figure show.

use errfloor_curves::{Point, Rate};
use errfloor_plots::Limits;

use super::edits::{Recolouring, Renaming};

/// The quantity on the horizontal axis.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::EnumString, strum::VariantNames)]
#[strum(serialize_all = "lowercase", ascii_case_insensitive)]
#[non_exhaustive]
pub enum Abscissa {
    /// The channel's error probability.
    P,
    /// Eb/N0 in dB.
    Ebn0,
}

/// The quantity on the vertical axis.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::EnumString, strum::VariantNames)]
#[strum(serialize_all = "lowercase", ascii_case_insensitive)]
#[non_exhaustive]
pub enum Ordinate {
    /// The bit error rate.
    Ber,
    /// The frame error rate.
    Fer,
}

impl Abscissa {
    pub(super) fn name(self) -> &'static str {
        <Self as strum::VariantNames>::VARIANTS[self as usize]
    }
}

impl Ordinate {
    pub(crate) fn of(self, point: &Point) -> Rate {
        match self {
            Self::Ber => point.ber,
            Self::Fer => point.fer,
        }
    }

    pub(crate) fn words(self) -> &'static str {
        match self {
            Self::Ber => "bit error rate",
            Self::Fer => "frame error rate",
        }
    }
}

/// How a figure looks. What is left at its default is chosen to suit the curves.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Axes {
    /// The horizontal axis.
    pub x_axis: Option<Abscissa>,
    /// The vertical axis.
    pub y_axis: Option<Ordinate>,
    /// The ends of the horizontal axis.
    pub x_limits: Option<Limits>,
    /// The ends of the vertical axis, as base-10 logarithms.
    pub y_limits: Option<Limits>,
    /// The scale of `p`.
    pub x_scale: Option<XScale>,
    /// The text above the figure.
    pub title: Option<String>,
    /// The text of the horizontal axis.
    pub x_label: Option<String>,
    /// The text of the vertical axis.
    pub y_label: Option<String>,
    /// The size of all text, in points. The default is 9, which suits an IEEE column.
    pub font_size: Option<f64>,
    /// Whether to draw the bit error rate without a code.
    pub uncoded: bool,
    /// Whether to mark the capacity of the hard-decision channel at each code's rate.
    pub capacity: bool,
    /// Curves to leave out, each by its number from 1 or by words of its label.
    pub drop: Vec<String>,
    /// New labels.
    pub rename: Vec<Renaming>,
    /// Colours of one's own.
    pub colour: Vec<Recolouring>,
}

/// The scale of an axis of `p`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::EnumString, strum::VariantNames)]
#[strum(serialize_all = "lowercase", ascii_case_insensitive)]
#[non_exhaustive]
pub enum XScale {
    /// Equal steps.
    Linear,
    /// Equal factors.
    Log,
}
