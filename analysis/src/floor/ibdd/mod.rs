//! The leading term of the error rates of iBDD as `p` falls, miscorrections included.
//!
//! The manual's page `floors.md` has the derivation. A failure of the least weight ends on a minimal stall
//! pattern, and each word of that pattern first sees exactly `t + 1` errors: one from each neighbour that was decoded
//! before it, and the rest from the channel. If it miscorrects, the channel could have put those anywhere in the later part
//! of the codeword. So the patterns are those of the genie, each weighted by a factor for each word.

mod half_product;
mod leading;
mod schedule;
mod sum;
mod term;
#[cfg(test)]
mod tests;
mod word;

pub(super) use leading::leading_term;
pub(super) use sum::Haste;
pub(super) use term::Leading;
pub use term::LeadingTerm;
