//! A decoder's settings in words.

use std::fmt;

use super::settings::{Decoding, Setting, iterations_in_words};

/// Describes the decoder in words, leaving out settings at their defaults.
impl fmt::Display for Decoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name())?;
        if self.decoder.properties().fixed_iterations.is_none() {
            write!(f, ", {}", iterations_in_words(self.iterations))?;
        }
        let mut phrases: Vec<_> = Setting::all().filter_map(|setting| setting.phrase(self)).collect();
        phrases.sort_by_key(|&(clause, _)| clause);
        phrases.iter().try_for_each(|(_, phrase)| write!(f, ", {phrase}"))
    }
}
