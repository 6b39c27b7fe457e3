//! The answer to a design: a search by formula or by simulation, and the measurement of its best codes.

use super::candidate::Candidate;
use super::measured::MeasuredCandidate;
use super::options::DesignOptions;
use super::rejected::{self, Rejected};
use super::space::designs;
use super::{by_calculation, by_formula, by_simulation};
use crate::error::{Error, Result};

const MEASURED_CODES: usize = 3;

/// The best codes for a rate and a target: the result of `errfloor design`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Design {
    /// The codes, best first by real gain, or with `formulas` by calculated gain. There is at least one. If the search was
    /// cut short, those that it has not confirmed come last.
    pub candidates: Vec<Candidate>,
    /// The first of them with the work of a prediction, if `measure` asked for that.
    pub measured: Vec<MeasuredCandidate>,
    /// How many components reach the rate within the size.
    pub searched: usize,
    /// How many of the best were passed over for their floor.
    pub floor_too_high: usize,
    /// Those, by their gain at the lower `p` where they do reach the target.
    pub rejected: Vec<Rejected>,
    /// On how many a real decoder ran.
    pub simulated: usize,
    /// Whether every design that could enter the list was judged. The work or the time may end before that.
    pub complete: bool,
    /// Whether the time or an interruption ended the search. Only then does the list depend on the machine.
    pub cut_short: bool,
    pub(super) refusals: Vec<String>,
    pub(super) options: DesignOptions,
}

impl Design {
    /// Searches the BCH components of every family.
    pub fn new(options: &DesignOptions) -> Result<Self> {
        options.check()?;
        let designs = designs(options)?;
        let rate = options.rate;
        let size = options.size_words();
        let size_flags = options.size_flags();
        if designs.is_empty() {
            return Err(Error::NoDesign(format!(
                "no code of rate {rate:.4} fits in {size}; raise {size_flags}, lower the rate or allow more families"
            )));
        }
        let search = match options.formulas {
            true if options.ranks_by_limit() => by_formula::search,
            true => by_calculation::search,
            false => by_simulation::search,
        };
        let found = search(&designs, options)?;
        let rejected = rejected::ranked(found.rejected);
        if found.candidates.is_empty() {
            options.monitor.proceed()?;
            return Err(Error::NoDesign(match found.refusals.first() {
                _ if found.is_unfinished => {
                    "the search ended before it found a code whose floor is low enough; raise --time"
                        .to_owned()
                }
                Some(refusal) => format!("no code could be ranked; {refusal}"),
                None => format!(
                    "all {} codes of rate {rate:.4} within {size} have their floor above {}; \
                     raise {size_flags}, --max-t or the target, or allow more under --post{}",
                    designs.len(),
                    options.target_words(),
                    rejected::best_in_words(&rejected, options.top)
                ),
            }));
        }
        let measured = found.candidates.iter().take(if options.measure { MEASURED_CODES } else { 0 });
        Ok(Self {
            measured: measured.map(|candidate| MeasuredCandidate::new(candidate, options)).collect(),
            candidates: found.candidates,
            searched: designs.len(),
            floor_too_high: rejected.len(),
            rejected,
            simulated: found.simulated,
            complete: !found.is_unfinished,
            cut_short: found.is_cut_short,
            refusals: found.refusals,
            options: options.clone(),
        })
    }
}
