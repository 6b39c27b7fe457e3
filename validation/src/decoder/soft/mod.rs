//! The decoders that read the channel's log-likelihood ratios.

mod scaled_reliability;

pub(super) use self::scaled_reliability::IBDD_SR;
