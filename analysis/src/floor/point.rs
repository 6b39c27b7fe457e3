//! The rates of a floor at one `p`, and their terms.

use num_bigint::BigUint;

use crate::LogReal;

/// The floor at one `p`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct FloorPoint {
    /// The channel error probability.
    pub p: f64,
    /// The bit error rate.
    pub ber: LogReal,
    /// The symbol error rate, which for a binary code is the bit error rate.
    pub ser: LogReal,
    /// The frame error rate.
    pub fer: LogReal,
    /// False if the terms do not fall fast enough with size, or overlap too much, for their sum to be trusted.
    /// The models with a fixed size are judged by overlap alone. Always false from the [threshold](super::Floor::threshold) on.
    pub converged: bool,
    /// The share of the rate from patterns that are only taken to be unresolved.
    pub assumed_share: f64,
}

/// The patterns of one shape and weight.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Term {
    /// The rows. In a staircase code they are the words on the side of the oldest. Under the model `ibdd` they include
    /// those that miscorrections stall.
    pub rows: usize,
    /// The columns. A symmetric pattern has as many rows and columns as it has words.
    pub cols: usize,
    /// The wrong symbols, before any post-processing.
    pub weight: usize,
    /// The unresolved patterns in one frame, before any `solved` share is taken off. Under the model `real` it is rounded, and
    /// counts blocks for the lightest failures.
    pub multiplicity: BigUint,
    /// What they add to the bit error rate.
    pub ber: LogReal,
    /// That as a share of the whole.
    pub share: f64,
    /// Whether some of them are only taken to be unresolved, so that the term is an upper estimate.
    pub assumed: bool,
    /// The share that a real decoder resolves, where one was given.
    pub solved: Option<f64>,
    /// In [`terms_by_component`](super::Floor::terms_by_component), the name of each component and how many of the words are of it.
    pub words: Vec<(String, usize)>,
}
