//! Channels, decoders, and the estimators that measure them. The modules follow the data:
//!
//! ```text
//! channel ──errors, LLRs──▶ decoder ──errors left──▶ estimate
//!    └────────── trial ────────┘
//! ```
//!
//! Each of `estimate`, `trial`, `inner`, `encoder`, `decoder`, `channel`, `frame` and `machine` imports only those after it.
//!
//! This crate is a part of `errfloor`. Only what `errfloor` re-exports is a supported interface.

mod channel;
mod decoder;
mod encoder;
mod error;
mod estimate;
mod frame;
mod inner;
mod machine;
mod trial;

pub use channel::{AnyChannel, Channel, Transport, streams};
pub use decoder::settings::{
    ChaseRule, Decoder, Decoding, FlagRule, FlipRule, InnerDecoder, Order, Post, Setting, SettingForm,
    ShortenedFlips, WeightUnit, read_weights,
};
pub use decoder::{Oversize, Properties, Work, own};
pub use encoder::Encoder;
pub use error::Error;
pub use estimate::inject::Injection;
pub use estimate::interval::Estimate;
pub use estimate::plain::{Checkpoint, Clusters, Counts, Goal, Onsets, STREAMS, Simulation};
pub use estimate::rare::{RARE_VERSION, RareSimulation, Unfinished};
pub use estimate::repeats::{Doubt, Methods, RareEstimate, RareGoal, Repeat, ShapeShare, size_of_repeat};
pub use frame::{Shape, SymbolError};
pub use inner::InnerOutcomes;
pub use machine::shard::Shard;
pub use machine::threads::{Event, Job, Next, Threads};
pub use trial::{BlackBox, FailingFrame, Reception, SoftFormat};
