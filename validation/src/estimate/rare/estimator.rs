//! The estimator that suits a channel and a decoder.

use serde::{Deserialize, Serialize};

use super::annealing::Annealing;
use super::request::Request;
use super::setup::Setup;
use super::{bursts, hard, soft};
use crate::channel::Transport;
use crate::error::Error;
use crate::estimate::repeats::{SavedRuns, Stopped, Tally};
use crate::trial::FailingFrame;

pub(super) enum Estimator {
    Hard(hard::Estimator),
    Bursts(bursts::Estimator),
    Soft(soft::Estimator),
}

/// The pilot run and the unfinished repeats of a rare-event simulation, as far as they have come.
#[derive(Clone, Debug, Default, Deserialize, Serialize)]
pub struct Unfinished(Saved);

/// The runs of the hard estimator, or those of the soft one. That for bursts keeps none.
#[derive(Clone, Debug, Deserialize, Serialize)]
#[serde(untagged)]
enum Saved {
    Hard(SavedRuns<Annealing>),
    Soft { soft: SavedRuns<soft::Run> },
}

impl Default for Saved {
    fn default() -> Self {
        Self::Hard(Vec::new())
    }
}

impl Estimator {
    pub fn new(setup: &Setup, transport: Transport, ps: &[f64]) -> Result<Self, Error> {
        let Setup { code, decoding, .. } = setup;
        if decoding.decoder.properties().needs_llrs {
            transport.check_fit(code, decoding)?;
            return soft::Estimator::new(setup).map(Self::Soft);
        }
        let bursts = transport
            .channel
            .markov()
            .and_then(|channel| bursts::Estimator::new(code, channel, transport.interleave, ps));
        Ok(bursts.map_or_else(|| Self::Hard(hard::Estimator::default()), Self::Bursts))
    }

    /// The same with nothing done yet.
    pub fn afresh(self) -> Self {
        match self {
            Self::Hard(_) => Self::Hard(hard::Estimator::default()),
            Self::Bursts(bursts) => Self::Bursts(bursts.afresh()),
            Self::Soft(soft) => Self::Soft(soft.afresh()),
        }
    }

    /// The same with the plan of another, whose `p` is `ratio` times lower. In bursts no plan carries over.
    pub fn piloted_by(self, other: &Self, ratio: f64) -> Self {
        match (self, other) {
            (Self::Hard(_), Self::Hard(other)) => Self::Hard(other.moved(ratio)),
            (Self::Soft(own), Self::Soft(other)) => Self::Soft(own.piloted_by(other)),
            (own, _) => own,
        }
    }

    /// An estimate at each point, and the frames that it decoded.
    pub fn repeat(
        &self,
        request: &Request,
        key: &[u64],
        size: f64,
        stop: &dyn Fn() -> bool,
    ) -> Result<(Vec<Tally>, u64), Stopped> {
        match self {
            Self::Hard(hard) => hard.repeat(request, key, size, stop),
            Self::Bursts(bursts) => bursts.repeat(request, key, size, stop),
            Self::Soft(soft) => soft.repeat(request, key, size, stop),
        }
    }

    /// Adds up to `count` independent failures at the lowest point, without what is left of them.
    pub fn failures(
        &self,
        request: &Request,
        key: &[u64],
        count: usize,
        stop: &dyn Fn() -> bool,
        found: &mut Vec<FailingFrame>,
    ) -> Result<(), Stopped> {
        match self {
            Self::Hard(hard) => hard.failures(request, key, count, stop, found),
            Self::Bursts(bursts) => bursts.failures(request, key, count, stop, found),
            Self::Soft(soft) => soft.failures(request, key, count, stop, found),
        }
    }

    /// What the runs with this key have cost.
    pub fn work(&self, key: &[u64]) -> f64 {
        match self {
            Self::Hard(hard) => hard.journal.work(key),
            Self::Bursts(bursts) => bursts.work(key),
            Self::Soft(soft) => soft.journal.work(key),
        }
    }

    pub fn forget(&self, key: &[u64]) {
        match self {
            Self::Hard(hard) => hard.journal.forget(key),
            Self::Bursts(_) => {}
            Self::Soft(soft) => soft.journal.forget(key),
        }
    }

    pub fn unfinished(&self) -> Unfinished {
        Unfinished(match self {
            Self::Hard(hard) => Saved::Hard(hard.journal.entries()),
            Self::Bursts(_) => Saved::default(),
            Self::Soft(soft) => Saved::Soft { soft: soft.journal.entries() },
        })
    }

    /// The runs of another kind of estimator are of no use, and are dropped.
    pub fn resume(&self, unfinished: Unfinished) {
        match (self, unfinished.0) {
            (Self::Hard(hard), Saved::Hard(runs)) => hard.journal.resume(runs),
            (Self::Soft(soft), Saved::Soft { soft: runs }) => soft.journal.resume(runs),
            _ => {}
        }
    }
}
