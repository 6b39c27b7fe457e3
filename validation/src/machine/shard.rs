//! One of several equal shares of a numbered set of jobs.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::error::Error;

const MAX_SHARDS: u64 = 1_000_000;

/// Shard `I/N` takes the jobs whose number leaves the remainder `I` when divided by `N`.
///
/// `N/N` is `0/N`, so shards may be counted from 0 or from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize, Serialize)]
#[serde(try_from = "String", into = "String")]
pub struct Shard {
    count: u64,
    index: u64,
}

impl Shard {
    /// Every job.
    pub const WHOLE: Self = Self { count: 1, index: 0 };

    /// Shard `index` of `count`.
    pub fn new(index: u64, count: u64) -> Result<Self, Error> {
        if !(1..=MAX_SHARDS).contains(&count) || index > count {
            return Err(Error::Invalid(format!(
                "there is no shard {index}/{count}; give I/N with N from 1 to {MAX_SHARDS} and I from 0 to N"
            )));
        }
        Ok(Self { count, index: index % count })
    }

    /// Its place, from 0.
    pub fn index(self) -> u64 {
        self.index
    }

    /// How many shards there are.
    pub fn count(self) -> u64 {
        self.count
    }

    /// All the shards of the same split.
    pub fn siblings(self) -> impl Iterator<Item = Self> {
        (0..self.count).map(move |index| Self { index, ..self })
    }

    /// The number of the shard's `rank`-th job.
    pub fn job(self, rank: u64) -> u64 {
        self.index.saturating_add(rank.saturating_mul(self.count))
    }

    /// How many of the jobs `0..jobs` it takes.
    pub fn share(self, jobs: u64) -> u64 {
        jobs.saturating_sub(self.index).div_ceil(self.count)
    }
}

impl Default for Shard {
    fn default() -> Self {
        Self::WHOLE
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}

impl FromStr for Shard {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match text.split_once('/').map(|(index, count)| (index.parse(), count.parse())) {
            Some((Ok(index), Ok(count))) => Self::new(index, count),
            _ => Err(Error::Invalid(format!("{text:?} is not a shard; write I/N, such as 3/8"))),
        }
    }
}

impl TryFrom<String> for Shard {
    type Error = Error;

    fn try_from(text: String) -> Result<Self, Error> {
        text.parse()
    }
}

impl From<Shard> for String {
    fn from(shard: Shard) -> Self {
        shard.to_string()
    }
}
