//! One of the best codes, given the work that `predict` gives a code.

use errfloor_codes::{Code, SymbolChannel};
use errfloor_validation::Decoding;

use super::candidate::Candidate;
use super::options::DesignOptions;
use crate::error::Result;
use crate::predict::{Campaign, Hints, Real};
use crate::run::Scenario;
use crate::target::Target;

/// Where a real decoder reaches the target with one code.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct MeasuredCandidate {
    /// The code.
    pub code: Code,
    /// The decoder.
    pub decoding: Decoding,
    /// Where it reaches the target.
    pub target: Target,
    /// Whether that is as precise as was asked for.
    pub converged: bool,
    /// Why the target has no `p`, if it has none.
    pub miss: Option<String>,
}

impl MeasuredCandidate {
    pub(super) fn new(
        Candidate { code, post, target, calculated, real, .. }: &Candidate,
        options: &DesignOptions,
    ) -> Self {
        // The search has fitted a soft decoder already.
        let fitted = real.as_ref().filter(|_| options.is_soft()).map(|real| real.decoding.clone());
        let decoding = fitted.unwrap_or_else(|| options.decoding(code, *post));
        let effort = &options.effort;
        let measure = || -> Result<Real> {
            let scenario = Scenario::independent(code, &decoding, SymbolChannel::Binary, effort.seed)?;
            let p = target.p.unwrap_or(0.1);
            let mut campaign = Campaign::guided(
                scenario,
                options.target(code),
                Hints { waterfall_p: p, highest_floor_p: p },
                calculated.as_ref(),
            );
            let budget = effort.measuring_budget(campaign.default_work(), &options.monitor)?;
            campaign.complete(options.precision_db(), &budget)?;
            Ok(campaign.answer(options.precision_db()).0)
        };
        // One code that cannot be simulated must not cost the user the ranking, or the other measurements.
        let (target, converged, miss) = match options.monitor.run(measure) {
            Ok(real) => {
                let miss = real.target.p.is_none().then(|| format!("{code}: {}", real.doubts.join(" ")));
                (real.target, real.converged, miss)
            }
            Err(error) => {
                let miss = Some(format!("{code} was not measured: {error}."));
                (Target::of(options.target(code), None, None), false, miss)
            }
        };
        Self {
            code: code.clone(),
            decoding: decoding.resolve(code).unwrap_or(decoding),
            target,
            converged,
            miss,
        }
    }
}
