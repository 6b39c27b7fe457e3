//! Chase-Pyndiah decoding: Pyndiah, "Near-Optimum Decoding of Product Codes: Block Turbo Codes".
//!
//! A word flips its weakest bits in every way, and decodes each such test word to its bounded distance. The best of
//! these candidates is its decision, and the others tell how sure it is of each bit.
//!
//! - `defaults`: the settings that go with a rule and a code;
//! - `strategy`, `schedule`: which words are decoded when, and what becomes of their decisions;
//! - `lanes`, `plain`: the step, fast and as it is defined, behind the interface in `engine`;
//! - `rule`, `level`: the variants of the step, and its arithmetic.

mod defaults;
mod engine;
mod lanes;
mod level;
mod plain;
mod rule;
mod schedule;
mod strategy;

use errfloor_codes::{Iterations, Post};

pub(crate) use self::defaults::{PYNDIAH_ALPHA, PYNDIAH_BETA};
pub(crate) use self::level::Quantiser;
use self::strategy::Chase;
use super::LIMITED;
use crate::decoder::algorithm::{Algorithm, BINARY, FULL_RADIUS, Fitted, Properties};
use crate::decoder::iterative::{self, Storage};
use crate::decoder::settings::{ChaseRule, Condition, Decoding};

/// An element of the field shares 16 bits with the two further parity checks.
const SMALL_COMPONENTS: Condition = Condition {
    holds: |_, code| {
        let mut components = code.components().into_iter();
        components.all(|component| {
            component.n() <= lanes::MAX_LENGTH && component.field().nu() <= 14 && component.t() <= 16
        })
    },
    text: "takes components up to 4094 bits, GF(2^14) and t = 16; use a shorter or weaker one",
};

const WHOLE_ARRAY: Condition = Condition {
    holds: |decoding, code| {
        !(code.layout().is_chain() && decoding.chase_rule.is_some_and(ChaseRule::normalises))
    },
    text: "with --chase-rule pyndiah or kit divides by a mean over the whole array, and a chain has none; \
           use fixed or aff3ct",
};

const POST_IN_BLOCKS: Condition = Condition {
    holds: |decoding, code| decoding.post == Post::None || !code.layout().is_chain(),
    text: "takes --post only in a block code; in a chain, use --plain-iterations",
};

const SCHEDULED: Condition = Condition {
    holds: |decoding, _| !decoding.lacks_chase_schedule(),
    text: "needs a schedule; give --alpha and --beta, or let `errfloor simulate` fit them",
};

pub(in crate::decoder) const CHASE: Algorithm = Algorithm {
    properties: Properties {
        needs_llrs: true,
        reads_every_llr: true,
        counts_work: false,
        fitted: Some(Fitted::Schedule),
        ..Properties::HARD
    },
    requires: &[BINARY, SMALL_COMPONENTS, FULL_RADIUS, LIMITED, WHOLE_ARRAY, POST_IN_BLOCKS, SCHEDULED],
    defaults: defaults::fill_in,
    build: |code, decoding, implementation| {
        // The strategy runs all sweeps of a chain. Of a block code it leaves the plain iterations to the schedule.
        let plain = if code.layout().is_chain() { 0 } else { decoding.plain_iterations.unwrap_or(0) };
        let rest = Decoding { iterations: Iterations::Limited(plain), ..decoding.clone() };
        let storage = Storage { may_pack: false, ..Storage::USUAL };
        iterative::build(code, &rest, implementation, storage, |ring| {
            Chase::new(code, ring, decoding, implementation)
        })
    },
};
