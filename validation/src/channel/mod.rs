//! Channels: they say which symbols of a frame arrive wrong, and how sure the receiver is of each bit.
//!
//! Every channel is a [`Source`]. A new one numbers its symbols as they are sent and is wrapped in [`AsSent`]. An
//! interleaver or an inner code is a source that holds another. The memoryless channels draw in the order of the
//! layout, since the counts of their seeds are released.

mod as_sent;
mod gaussian;
mod kind;
mod recorded;
mod source;
mod symmetric;

pub(crate) use self::as_sent::AsSent;
pub use self::kind::Channel;
pub(crate) use self::recorded::Recorded;
#[cfg(test)]
pub(crate) use self::source::Memory;
pub(crate) use self::source::Source;
pub(crate) use self::symmetric::Symmetric;
