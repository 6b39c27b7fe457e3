//! The codewords of weight `2t + 1` of a binary BCH component, which are all that `t + 1` errors can miscorrect to.

mod lightest;
mod search;
#[cfg(test)]
mod tests;

pub(crate) use lightest::Lightest;
pub(crate) use search::{is_quick, is_searchable, list};
