//! Any result as aligned text, CSV or JSON, exactly as the command prints it.
//!
//! Every result has a `report`. It also displays as the text, and serialises to the JSON.
//!
//! ```
//! use errfloor::code::Parameters;
//! use errfloor::report::Format;
//!
//! let parameters = Parameters::new(&"product:ebch-32-21".parse()?);
//! assert!(parameters.report().render(Format::Csv).starts_with("name,n,k,t,d"));
//! assert_eq!(serde_json::to_value(&parameters)?["code"]["frame_bits"], 1024);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod cell;
mod document;
pub(crate) mod grid;
mod html;
mod markup;
mod screen;
mod table;
mod table_file;

pub(crate) use self::cell::Cell;
pub(crate) use self::screen::Rows;
pub(crate) use self::table::Table;

pub(crate) use self::document::printable;
pub use self::document::{Format, Report, harmless};
pub use self::table_file::TableFile;
