//! Hands the simulations for one target on to the prediction for the next.

use std::sync::{Arc, Mutex, PoisonError};

use super::campaign::Campaign;

/// The campaign of the last prediction. All predictions that share a relay must have one code, decoder, channel and seed. The
/// default keeps nothing.
#[derive(Clone, Debug, Default)]
pub struct Relay(Option<Arc<Mutex<Option<Campaign>>>>);

impl Relay {
    pub fn new() -> Self {
        Self(Some(Arc::default()))
    }

    /// A campaign that has not begun, with the evidence of the last one.
    pub fn resume(&self, fresh: Campaign) -> Campaign {
        match self.exchange(None) {
            Some(earlier) => fresh.after(earlier),
            None => fresh,
        }
    }

    pub fn keep(&self, campaign: Campaign) {
        self.exchange(Some(campaign));
    }

    fn exchange(&self, campaign: Option<Campaign>) -> Option<Campaign> {
        std::mem::replace(&mut self.0.as_ref()?.lock().unwrap_or_else(PoisonError::into_inner), campaign)
    }
}
