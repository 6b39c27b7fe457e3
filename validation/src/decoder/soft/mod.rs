//! The decoders that read the channel's log-likelihood ratios.

mod chase;
mod errors_and_erasures;
mod scaled_reliability;

use errfloor_codes::Iterations;

pub(super) use self::chase::CHASE;
pub(crate) use self::chase::{PYNDIAH_ALPHA, PYNDIAH_BETA, Quantiser};
pub(super) use self::errors_and_erasures::EAED;
pub(super) use self::scaled_reliability::IBDD_SR;
use super::settings::Condition;

const LIMITED: Condition = Condition {
    holds: |decoding, _| decoding.iterations != Iterations::Unlimited,
    text: "need not settle; give --iterations a number",
};
