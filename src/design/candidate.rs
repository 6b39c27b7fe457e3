//! One code of a design, with what the formulas say of it.

use errfloor_analysis::LogReal;
use errfloor_analysis::floor::{Floor, FloorPoint, Model, Post};
use errfloor_codes::Code;

use super::options::DesignOptions;
use super::rejected::Rejected;
use crate::coded_channel::CodedChannel;
use crate::cost::Cost;
use crate::error::Result;
use crate::predict::{Calculated, Formulas, Real, best_floor_within};
use crate::target::Target;

/// Of `p`. It is a thousandth of a decibel at most.
const TOLERANCE: f64 = 2e-4;
/// A code that loses more than this against no code at all is not listed.
pub const LEAST_GAIN_DB: f64 = -10.0;

/// A code whose floor meets the target.
///
/// The formulas are for hard decisions, so with a soft decoder only `real` describes it, and its floor may set its gain.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Candidate {
    /// The code.
    pub code: Code,
    /// The least post-processing that it needs.
    pub post: Post,
    /// The bits in the decoder's window, and their latency.
    pub cost: Cost,
    /// The real decoder's answer, unless only the formulas were asked for.
    pub real: Option<Real>,
    /// The same by formula, if there is one for this code and decoder.
    pub calculated: Option<Calculated>,
    /// Whether its real gain cannot be told from that of the first candidate, which is tied with itself.
    pub tied: bool,
    /// Whether the simulation has accepted it. If not, only the formulas put it in the list.
    pub confirmed: bool,
    /// Where the sum of the formulas' waterfall and floor reaches the target: a limit for long codes.
    pub target: Target,
    /// The floor without miscorrections, where the formulas' waterfall reaches the target.
    pub floor_ber: LogReal,
    /// Whether the sum of that floor has converged.
    pub floor_converged: bool,
    /// Its formula.
    pub floor_model: Model,
}

/// A floor's formula, and the post-processing that it is for.
#[derive(Debug)]
pub struct LowFloor {
    pub post: Post,
    floor: Floor,
    model: Model,
}

/// Where the formulas' waterfall reaches the target.
pub fn edge(code: &Code, options: &DesignOptions) -> Result<Option<f64>> {
    CodedChannel::binary(code).waterfall_p_within(
        TOLERANCE,
        &options.waterfall(code)?,
        options.evolution_ber(code),
    )
}

impl LowFloor {
    /// The floor without miscorrections, if some formula gives it.
    pub fn of(code: &Code, post: Post) -> Option<Self> {
        // From t = 4 on counting is slow, and the floor is so low that the larger shapes decide nothing.
        let t = code.components()[0].t();
        let max_size = (t >= 4 && post == Post::None).then_some(t + 3);
        let (floor, model) = best_floor_within(max_size, &CodedChannel::binary(code), post).ok()?;
        Some(Self { post, floor, model })
    }

    /// The same under the name of another post-processing.
    pub fn standing_for(self, post: Post) -> Self {
        Self { post, ..self }
    }

    /// The first of some kinds of post-processing whose floor meets the target at `p`.
    pub fn find(code: &Code, posts: &[Post], p: f64, options: &DesignOptions) -> Option<Self> {
        let target = options.target(code);
        posts.iter().filter_map(|&post| Self::of(code, post)).find(|low| {
            let point = low.floor.at(p);
            target.unit.choose(point.ber, point.fer) <= LogReal::new(target.rate)
        })
    }

    pub fn into_candidate(self, code: &Code, edge: f64, options: &DesignOptions) -> Result<Candidate> {
        let Self { post, floor, model: floor_model } = self;
        let FloorPoint { ber: floor_ber, converged: floor_converged, .. } = floor.at(edge);
        let formulas = Formulas {
            coded: CodedChannel::binary(code),
            waterfall: options.waterfall(code)?,
            floor: Some(floor),
        };
        let target = formulas.crossing_below(options.target(code), Some(edge))?.whole;
        Ok(Candidate {
            code: code.clone(),
            post,
            cost: options.cost(code)?,
            real: None,
            calculated: None,
            tied: false,
            confirmed: false,
            target,
            floor_ber,
            floor_converged,
            floor_model,
        })
    }
}

/// What a search has found.
#[derive(Default)]
pub struct Found {
    /// Best first.
    pub candidates: Vec<Candidate>,
    /// The designs that were passed over for their floor, in any order.
    pub rejected: Vec<Rejected>,
    /// Those on which a real decoder ran.
    pub simulated: usize,
    /// Whether the search ended while a design that it had not judged could still have entered the list.
    pub is_unfinished: bool,
    /// Whether the time or an interruption ended it.
    pub is_cut_short: bool,
    /// Why some designs could not be calculated or simulated.
    pub refusals: Vec<String>,
}
