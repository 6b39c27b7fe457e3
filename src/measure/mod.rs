//! Measurements of real decoders: runs that resume, shard and report their progress.
//!
//! ```
//! use errfloor::measure::{SimulateOptions, Simulated};
//!
//! let mut options = SimulateOptions::default();
//! options.p = vec![0.08];
//! options.frames = Some(1000);
//! let simulated = Simulated::new(&"product:ebch-32-21".parse()?, &options)?;
//! let point = &simulated.curves()[0].points[0];
//! assert!(point.frames == Some(1000) && point.ber.low < point.ber.value);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod inject;
mod launcher;
mod listing;
mod merge;
mod options;
mod plain_report;
mod rare_report;
mod replay;
mod runs;
mod saved;
mod settings;
mod shard;
mod simulate;

pub use self::inject::{InjectOptions, Injected};
pub use self::merge::{MergeOptions, Merged};
pub use self::options::SimulateOptions;
pub use self::replay::{ReplayOptions, Replayed};
pub use self::runs::Runs;
pub(crate) use self::saved::Saved;
pub(crate) use self::settings::{open_store, resolve_decoding};
pub use self::shard::ShardChoice;
pub use self::simulate::Simulated;
pub use crate::run::DEFAULT_SEED;
