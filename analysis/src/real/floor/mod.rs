//! The lightest stall patterns at a working `p`: how much likelier miscorrections and other errors make them.

mod block;
mod kinds;
mod stalls;
mod word;

pub(crate) use kinds::Stall;
pub(crate) use stalls::{Growth, Stalls};
