//! Curves as a figure (SVG, PDF, PNG, pgfplots), or as the data behind one (CSV, JSON).
//!
//! ```
//! use errfloor::figure::{Axes, Destination};
//! use errfloor::floor::{FloorCurve, FloorCurveOptions};
//!
//! let mut options = FloorCurveOptions::default();
//! options.p = vec![0.004, 0.006, 0.008];
//! let figure = FloorCurve::new(&"product:ebch-32-21".parse()?, &options)?.figure();
//! # let folder = tempfile::tempdir()?;
//! # let path = folder.path().join("floor.tex");
//! figure.save(&Destination::new(&path)?, &Axes::default())?;
//! assert!(std::fs::read_to_string(path)?.contains("floor (exact)"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod axes;
mod chart;
mod colours;
mod contents;
mod data;
mod destination;
mod drawing;
mod edits;
mod gains;
mod plot;
mod save;
mod title;

pub use self::axes::{Abscissa, Axes, Ordinate, XScale};
pub use self::contents::FileContents;
pub use self::destination::Destination;
pub use self::drawing::Figure;
pub use self::edits::{Recolouring, Renaming};
pub use self::gains::Against;
pub(crate) use self::gains::Gain;
pub use self::plot::{Plot, PlotOptions};
pub(crate) use self::title::{family_title, title};
