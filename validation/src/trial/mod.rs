//! A channel joined to a decoder.
//!
//! A [`TestBench`] describes the two, and each thread runs a [`Trial`] of it. A [`Probe`] and a [`BlackBox`] run a decoder on
//! errors that the caller has chosen, and a [`SoftProbe`] on amplitudes.

mod black_box;
mod failure;
#[cfg(test)]
pub(crate) mod made_up;
mod probe;
mod reception;
mod running;
mod soft_probe;
#[cfg(test)]
mod soft_tests;
mod test_bench;
#[cfg(test)]
mod tests;
mod window;

pub use self::black_box::BlackBox;
pub use self::failure::FailingFrame;
pub(crate) use self::probe::Probe;
pub use self::reception::{Reception, SoftFormat};
pub(crate) use self::running::{Dependence, Trial};
pub(crate) use self::soft_probe::SoftProbe;
pub(crate) use self::test_bench::TestBench;
