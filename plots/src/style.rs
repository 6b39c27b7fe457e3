//! Sizes, and how a series can look.

use std::ops::RangeInclusive;

/// 3.5 inches, one column of an IEEE journal. All lengths are in points.
pub(crate) const COLUMN_WIDTH: f64 = 252.0;
/// The size of a figure's text, in points, unless another is chosen. IEEE asks for about 9 to 10.
pub const DEFAULT_FONT_SIZE: f64 = 9.0;
/// The sizes of text that a figure of one column can take.
pub const FONT_SIZES: RangeInclusive<f64> = 5.0..=14.0;
/// The distance between lines of text, relative to its size.
pub(crate) const LEADING: f64 = 1.25;
pub(crate) const MARKER_RADIUS: f64 = 1.9;
/// The length of the arrow under an upper limit.
pub(crate) const ARROW_LENGTH: f64 = 8.0;
/// Half the width of the cap on a bar or an arrow.
pub(crate) const CAP: f64 = 1.6;
pub(crate) const THIN: f64 = 0.45;
/// The width of the line of a bound. Thinner lines may be lost in print.
pub(crate) const EDGE: f64 = 0.35;
pub(crate) const BAND_OPACITY: f64 = 0.22;
pub(crate) const EXTRAPOLATED_DASH: &[f64] = &[2.6, 1.8];
pub(crate) const UNCONVERGED_DASH: &[f64] = &[0.8, 1.6];
/// The right one of the two brackets around a marker that has not converged, from the middle of the marker.
pub(crate) const BRACKET: [[f64; 2]; 4] = [[2.5, -2.9], [3.8, -2.9], [3.8, 2.9], [2.5, 2.9]];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Shape {
    Circle,
    Square,
    Triangle,
    Diamond,
    Pentagon,
    /// This many strokes from the middle, turned by half a step from the top or not. They hide nothing under them.
    Spokes(u8, bool),
}

/// How far the spokes of a marker reach.
pub(crate) const SPOKE_LENGTH: f64 = 3.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Marker {
    pub(crate) shape: Shape,
    pub(crate) filled: bool,
}

/// How one series looks.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Style {
    pub(crate) colour: u32,
    pub(crate) width: f64,
    /// Lengths that are drawn and skipped in turn.
    pub(crate) dash: &'static [f64],
    pub(crate) marker: Option<Marker>,
}

impl Style {
    pub(crate) fn solid(colour: u32, width: f64) -> Self {
        Self { colour, width, dash: &[], marker: None }
    }
}
