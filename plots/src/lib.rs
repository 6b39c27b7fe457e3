//! Error-rate figures as SVG, PDF, PNG and pgfplots.
//!
//! A [`Chart`] holds curves on a logarithmic rate axis, and a [`MatrixGrid`] holds small 0/1 matrices. Rates are
//! passed as their base-10 logarithms, so the axis reaches far below the range of a double.
//!
//! ```
//! use errfloor_plots::{Chart, Format, Point, Series, Trace};
//!
//! let mut chart = Chart::new("p", "Bit error rate");
//! let floor = vec![Point::at(0.001, -400.0), Point::at(0.01, -12.5)];
//! chart.series.push(Series::new("Error floor", Trace::Line(floor)));
//! assert!(chart.render(Format::Pdf)?.starts_with(b"%PDF"));
//! # Ok::<(), errfloor_plots::PlotError>(())
//! ```
//!
//! This crate is a part of `errfloor`. Only what `errfloor` re-exports is a supported interface.

mod axis;
mod chart;
mod clip;
mod drawn;
mod error;
mod font;
mod format;
mod layout;
mod legend;
mod marks;
mod matrices;
mod palette;
mod range;
mod render;
mod sample;
mod style;
mod svg;
#[cfg(test)]
mod tests;
mod tex;
mod text;
mod thin;

pub use axis::Scale;
pub use chart::{Chart, Limits, MAX_SERIES, Point, Series, Trace, stretches_around};
pub use error::PlotError;
pub use format::Format;
pub use matrices::{MAX_MATRICES, Matrix, MatrixGrid};
pub use palette::NAMED_COLOURS;
pub use style::{DEFAULT_FONT_SIZE, FONT_SIZES};
pub use tex::{latex_definitions, latex_text};
pub use text::Text;
