//! What bounded-distance decoding does to one word, from the weight distribution of its code.

mod outcomes;
#[cfg(test)]
mod tests;
mod weights;

pub(super) use outcomes::Miscorrection;
pub(crate) use outcomes::Word;
pub(crate) use weights::LeastWeight;
