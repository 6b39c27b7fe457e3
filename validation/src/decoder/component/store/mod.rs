//! Where the words of a window are kept and decoded. The decoders are written once, against [`Store`].

mod flips;
mod interface;
mod plain;
mod proposals;
mod symbol;
mod syndrome;

pub(crate) use flips::Flips;
pub(crate) use interface::{Packed, Store};
pub(crate) use plain::PlainStore;
pub(crate) use proposals::Proposals;
pub(crate) use symbol::SymbolStore;
pub(crate) use syndrome::{Solver, SyndromeStore, Table};
