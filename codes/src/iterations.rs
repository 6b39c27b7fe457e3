//! The iteration count, which formulas and decoders must read alike.

use std::fmt;
use std::str::FromStr;

use crate::Error;

/// How long decoding goes on. One iteration is all rows, then all columns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Iterations {
    /// At most this many.
    Limited(u32),
    /// Until nothing changes.
    Unlimited,
}

impl Iterations {
    /// The largest finite count.
    pub const MAX: u32 = 100_000;
}

impl Default for Iterations {
    fn default() -> Self {
        Self::Limited(10)
    }
}

impl fmt::Display for Iterations {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Limited(count) => count.fmt(f),
            Self::Unlimited => f.pad("inf"),
        }
    }
}

impl FromStr for Iterations {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match text.parse() {
            Ok(count @ 1..=Self::MAX) => Ok(Self::Limited(count)),
            _ if text.eq_ignore_ascii_case("inf") => Ok(Self::Unlimited),
            _ => Err(Error::Iterations(format!("give a whole number from 1 to {}, or inf", Self::MAX))),
        }
    }
}

impl serde::Serialize for Iterations {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Limited(count) => serializer.serialize_u32(*count),
            Self::Unlimited => serializer.serialize_str("inf"),
        }
    }
}

impl<'de> serde::Deserialize<'de> for Iterations {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        #[derive(serde::Deserialize)]
        #[serde(untagged)]
        enum Written {
            Count(u32),
            Word(String),
        }
        match Written::deserialize(deserializer)? {
            Written::Count(count) => count.to_string().parse(),
            Written::Word(word) => word.parse(),
        }
        .map_err(serde::de::Error::custom)
    }
}
