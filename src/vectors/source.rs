//! Where the errors of test vectors come from: a channel, or a saved file.

use std::path::Path;

use errfloor_codes::Code;
use errfloor_validation::{Decoding, FailingFrame, Reception, Simulation, SymbolError, Transport};

use super::options::VectorOptions;
use crate::digits::rounded;
use crate::error::{Result, refuse};
use crate::measure::{Saved, resolve_decoding};
use crate::qualities::Qualities;
use crate::ranges;
use crate::run::{Budget, Scenario};

const DEFAULT_FRAMES: u64 = 16;
const MAX_FRAMES: u64 = 100_000;
/// The bits of all frames, and the same where each has a soft value.
const MAX_BITS: u64 = 1 << 26;
const MAX_SOFT_BITS: u64 = 1 << 24;

/// A decoder, and the errors that it is to meet.
pub(super) struct Source {
    pub scenario: Scenario,
    pub simulation: Simulation,
    pub reception: Reception,
    /// Planted patterns have none.
    pub p: Option<f64>,
    /// Where the errors are from.
    pub words: String,
    /// Frames by their index, each with the errors that this decoder left in it when it was saved.
    pub saved_outcomes: Vec<(usize, Vec<SymbolError>)>,
}

fn check_code(code: &Code) -> Result<()> {
    if code.inner().is_some() {
        refuse!("vectors has no encoder for an inner code or its interleaver; name {} alone", code.outer());
    }
    if code.symbol_bits() > 1 {
        refuse!(
            "vectors is for binary codes, and {code} has symbols of {} bits; name one with BCH components",
            code.symbol_bits()
        );
    }
    Ok(())
}

fn check_size(code: &Code, decoding: &Decoding, frames: u64) -> Result<usize> {
    ranges::count("--frames", frames, 1..=MAX_FRAMES)?;
    let is_soft = decoding.needs_llrs(code);
    let (limit, kind) = if is_soft { (MAX_SOFT_BITS, " with a soft decoder") } else { (MAX_BITS, "") };
    let most = limit / code.frame_bits();
    if most == 0 {
        refuse!(
            "vectors holds {limit} bits{kind}, and a frame of {code} has {}; use a shorter code",
            code.frame_bits()
        );
    }
    if frames > most {
        refuse!("vectors holds {limit} bits{kind}, which is {most} frames of {code}; lower --frames");
    }
    Ok(frames as usize)
}

/// Refuses a window whose last frames would take more bits than all the others may.
pub(super) fn check_tail(code: &Code, frames: usize) -> Result<()> {
    if frames as u64 * code.frame_bits() > MAX_BITS {
        refuse!("the {frames} frames that flush this window hold more than {MAX_BITS} bits; lower --window");
    }
    Ok(())
}

impl Source {
    pub fn channel(code: &Code, options: &VectorOptions) -> Result<Self> {
        check_code(code)?;
        if options.failure.is_some() {
            refuse!("--failure chooses among those of a file; give --replay, or leave it out");
        }
        let decoding = options.decoding.clone().unwrap_or_default();
        let transport =
            Transport::chosen(code, options.channel, options.interleave, decoding.needs_llrs(code))?;
        let qualities = Qualities { p: &options.p, ebn0_db: &options.ebn0_db, snr_db: &options.snr_db };
        let p = match qualities.resolve(code, transport)?[..] {
            [p] => p,
            [] => refuse!("the errors are missing; give --p, such as --p 0.01, or --replay FILE"),
            _ => refuse!("vectors takes one quality of the channel; run it once for each"),
        };
        let frames = options.frames.or(decoding.length).unwrap_or(DEFAULT_FRAMES);
        if let Some(length) = decoding.length.filter(|&length| length != frames) {
            refuse!("a chain of --length {length} has that many frames; leave out --frames");
        }
        let frames = check_size(code, &decoding, frames)?;
        let decoding = resolve_decoding(decoding, code, transport, options.threads, &options.monitor)?;
        let scenario = Scenario::new(code, &decoding, transport, options.seed)?;
        let simulation = scenario.plain(p, &Budget::new(Some(1), &options.monitor)?)?;
        let reception = simulation.receive(frames);
        let words = format!("{transport} at p = {}", rounded(p, 6));
        Ok(Self { scenario, simulation, reception, p: Some(p), words, saved_outcomes: Vec::new() })
    }

    pub fn file(path: &Path, code: Option<&Code>, options: &VectorOptions) -> Result<Self> {
        let has_quality =
            [&options.p, &options.ebn0_db, &options.snr_db].iter().any(|values| !values.is_empty());
        if has_quality || options.channel.is_some() || options.interleave.is_some() {
            refuse!("--replay takes the errors from its file; leave out the channel and its quality");
        }
        let saved = Saved::read(path)?;
        let scenario =
            saved.scenario(path, code, options.decoding.as_ref(), options.threads, &options.monitor)?;
        let code = &scenario.code;
        check_code(code)?;
        let failures: Vec<&FailingFrame> = saved.failures().collect();
        let count = failures.len();
        ranges::count("--failure", options.failure, 1..=count as u64)?;
        let number = options.failure.or(code.layout().is_chain().then_some(1));
        let chosen = number.map_or(&failures[..], |number| &failures[number as usize - 1..][..1]);

        let held: usize = chosen.iter().map(|failure| failure.received.len()).sum();
        let frames = check_size(code, scenario.decoding(), options.frames.unwrap_or(held as u64))?;
        if code.layout().is_chain() && frames < held {
            refuse!("this failure spans {held} frames; raise --frames, or leave it out");
        }
        let simulation = scenario.plain(saved.p, &Budget::new(Some(1), &options.monitor)?)?;
        // That refuses what does not fit the code or the decoder.
        chosen.iter().try_for_each(|failure| simulation.replay(failure).map(drop))?;
        let (reception, mut saved_outcomes) = in_turn(chosen, frames, &scenario);
        if *scenario.decoding() != saved.setup.decoding {
            saved_outcomes.clear();
        }
        let which = match number {
            Some(number) if count > 1 => format!("number {number} of the {count} in "),
            _ => String::new(),
        };
        let words = format!("{which}{}, {}", path.display(), saved.origin());
        let p = (!saved.is_planted).then_some(saved.p);
        Ok(Self { scenario, simulation, reception, p, words, saved_outcomes })
    }
}

/// So many frames, and the saved outcomes among them. A block code's failures come round again, and a chain goes on without errors.
fn in_turn(
    failures: &[&FailingFrame],
    frames: usize,
    scenario: &Scenario,
) -> (Reception, Vec<(usize, Vec<SymbolError>)>) {
    let mut reception = Reception::default();
    let mut outcomes = Vec::new();
    let is_soft = scenario.decoding().needs_llrs(&scenario.code);
    let turns = if scenario.code.layout().is_chain() { 1 } else { frames };
    for failure in failures.iter().cycle().take(turns) {
        outcomes.push((reception.errors.len() + failure.failing, failure.residual.clone()));
        reception.errors.extend_from_slice(&failure.received);
        reception.llrs.extend_from_slice(if is_soft { &failure.llrs } else { &[] });
    }
    reception.resize(frames);
    outcomes.retain(|(frame, _)| *frame < frames);
    outcomes.iter_mut().for_each(|(_, errors)| errors.sort_unstable());
    (reception, outcomes)
}
