//! Spot-checks a user's decoder before a run, and takes its fingerprint.

use errfloor_codes::Symbol;

use super::driver::{Driver, fault, inconstant};
use super::window::Window;
use crate::decoder::interface::FrameDecoder;
use crate::error::Error;
use crate::frame::SymbolError;
use crate::machine::random::{Rng, hash};

/// The fewest calls in one pass over the trial frames.
const CALLS: usize = 32;
/// The errors in a word of the last trial frame, in units of `t`. Those before it have evenly fewer. The waterfall,
/// where the least change to a decoder changes its result, lies between 1 and 2.
const MOST_ERRORS: f64 = 3.0;

/// Checks the contract, and gives a hash of what the decoder leaves of some fixed frames.
pub(super) fn check(name: &str, window: &Window, driver: &mut Driver) -> Result<u64, Error> {
    driver.reset();
    (0..window.step()).for_each(|_| driver.receive(&[]));
    driver.call();
    if driver.holds_errors() {
        return Err(fault(
            name,
            "left errors in a frame that had none; the zero word is sent, so it is given the errors, and must give \
             back those that are left",
        ));
    }
    let frames = trial_frames(window);
    let mut pass = |frames: &mut dyn Iterator<Item = &Vec<SymbolError>>| -> Vec<u64> {
        driver.reset();
        let digest = |errors: &[SymbolError]| {
            hash(errors.iter().map(|error| u64::from(error.cell) << 16 | u64::from(error.value)))
        };
        let mut digests = Vec::new();
        for (count, errors) in (1_usize..).zip(frames) {
            driver.receive(errors);
            if count.is_multiple_of(window.step()) {
                driver.call();
            }
            digests.push(digest(driver.read(window.span().delay)));
        }
        digests
    };
    let first = pass(&mut frames.iter());
    let second = match window.code().layout().is_chain() {
        true => pass(&mut frames.iter()),
        false => pass(&mut frames.iter().rev()).into_iter().rev().collect(),
    };
    if first == second { Ok(hash(first)) } else { Err(inconstant(name)) }
}

/// Frames with more and more errors, and clean ones that push them out of the window.
fn trial_frames(window: &Window) -> Vec<Vec<SymbolError>> {
    let code = window.code();
    let span = window.span();
    let shares = code.components().into_iter().map(|component| component.t() as f64 / component.n() as f64);
    let highest_p = (MOST_ERRORS * shares.fold(0.0, f64::max)).min(0.5);
    let count = (CALLS * span.step).max(span.held);
    let values = (1 << code.symbol_bits()) - 1;
    let mut rng = Rng::new(&[u64::from_be_bytes(*b"contract")]);
    let noisy = (1..=count).map(|frame| {
        let p = highest_p * frame as f64 / count as f64;
        let draw =
            |cell| (rng.uniform() < p).then(|| SymbolError { cell, value: 1 + rng.below(values) as Symbol });
        (0..code.layout().frame_symbols() as u32).filter_map(draw).collect()
    });
    noisy.chain(std::iter::repeat_n(Vec::new(), span.delay)).collect()
}
