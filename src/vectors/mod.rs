//! Test vectors: random encoded frames, what arrives, and what the decoder makes of it.
//!
//! ```
//! use errfloor::vectors::{VectorOptions, Vectors};
//!
//! let mut options = VectorOptions::default();
//! options.p = vec![0.02];
//! options.frames = Some(3);
//! let vectors = Vectors::new(&"product:ebch-32-21".parse()?, &options)?;
//! assert_eq!(vectors.sent.len(), 3 * 32 * 32);
//! assert!(vectors.received != vectors.sent && vectors.decoded == vectors.sent);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod files;
mod frames;
mod options;
mod report;
mod source;

pub use errfloor_validation::SoftFormat;

pub use self::frames::Vectors;
pub use self::options::VectorOptions;
