//! A floor at given values of `p`, with its bounds and its terms.

use std::ops::ControlFlow;

use errfloor_analysis::floor::{Floor, FloorBounds, FloorOptions, FloorPoint, Model, Post, Term};
use errfloor_analysis::{Evolution, Waterfall};
use errfloor_codes::Code;
use errfloor_curves::{Caveat, Curve, Marking, Method, Point, Purpose, Rate};
use errfloor_validation::Channel;
use rayon::prelude::*;

use super::solved::Shares;
use super::status::Status;
use crate::coded_channel::CodedChannel;
use crate::error::{Result, refuse};
use crate::figure::{Figure, title};
use crate::progress::Monitor;
use crate::qualities::Qualities;

/// The most terms of all points together.
pub(super) const MAX_TERMS: usize = 200_000;
/// What to compute of a floor.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct FloorCurveOptions {
    /// The values of `p`. At least one is needed.
    pub p: Vec<f64>,
    /// The values of Eb/N0 with BPSK, in place of those.
    pub ebn0_db: Vec<f64>,
    /// The formula.
    pub floor: FloorOptions,
    /// The most terms to list at each `p`. The default is all, of which the text shows 10.
    pub terms: Option<usize>,
    /// Splits each term by how many of its words are of each component. It is for the models `exact` and `minimal`.
    pub by_component: bool,
    /// Patterns to plant for each resolved share that the models `smith` and `holzbaur` need after post-processing.
    /// The default is 2000, unless shares are given.
    pub trials: Option<u64>,
    /// The seed of those measurements. The default is 1.
    pub seed: Option<u64>,
    /// Hears of progress and warnings, and may cancel.
    pub monitor: Monitor,
}

/// All that is known of a floor at one `p`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FloorCurvePoint {
    /// The error rates.
    pub rates: FloorPoint,
    /// Their proved bounds.
    pub bounds: FloorBounds,
    /// How far they can be trusted.
    pub status: Status,
    /// The terms of the sum, largest first.
    pub terms: Vec<Term>,
    /// The number of terms, listed or not.
    pub(super) all_terms: usize,
}

/// A floor with its terms and proved bounds: the result of `errfloor floor`.
#[derive(Debug)]
#[non_exhaustive]
pub struct FloorCurve {
    /// The floor at each `p`.
    pub points: Vec<FloorCurvePoint>,
    pub(super) coded: CodedChannel,
    pub(super) options: FloorCurveOptions,
    pub(super) floor: Floor,
    pub(super) threshold_p: f64,
    /// How the resolved shares were measured, if they were.
    pub(super) share_note: Option<String>,
}

impl FloorCurve {
    /// Sums the floor at each `p`.
    pub fn new(code: &Code, options: &FloorCurveOptions) -> Result<Self> {
        code.check_iterative_alone("a formula for the floor").map_err(crate::error::Error::Invalid)?;
        let transport = Channel::from(options.floor.channel).into();
        let p =
            Qualities { p: &options.p, ebn0_db: &options.ebn0_db, snr_db: &[] }.resolve(code, transport)?;
        let options = &FloorCurveOptions { p, ..options.clone() };
        let (mut formula, ps) = (options.floor.clone(), &options.p);
        if ps.is_empty() {
            refuse!("the channel's quality is missing; give --p or --ebn0, such as --p 0.01");
        }
        if let Some(p) = ps.iter().find(|&p| p + formula.xi >= 0.5).filter(|_| formula.xi < 0.5) {
            refuse!("p + xi is {} at p = {p}, past 0.5; lower --p or --xi", p + formula.xi);
        }
        if options.by_component && !matches!(formula.model, Model::Exact | Model::Minimal) {
            refuse!("--by-component needs exact counts; use --model exact or minimal, or leave it out");
        }
        let shares = Shares { trials: options.trials, seed: options.seed, monitor: &options.monitor };
        let share_note = shares.resolve(code, &mut formula, ps)?;
        let (floor, coded) =
            (count(code, &formula, &options.monitor)?, CodedChannel::new(code, formula.channel));
        // The best decoder of soft decisions does not break down where hard ones do.
        let threshold_p = match formula.model {
            Model::Ml => 0.5,
            _ => coded.threshold_p(&Waterfall::new(code, &Evolution::default())?),
        };
        let listed = options.terms.unwrap_or(usize::MAX).min(MAX_TERMS / ps.len());
        let point = |&p: &f64| {
            options.monitor.proceed()?;
            let (rates, bounds) = (floor.at(p), floor.bounds(p));
            let split = options.by_component.then(|| floor.terms_by_component(p)).flatten();
            let mut terms = split.unwrap_or_else(|| floor.terms(p));
            let (status, all_terms) = (Status::of(formula.model, &rates, &bounds, threshold_p), terms.len());
            terms.truncate(listed);
            terms.shrink_to_fit();
            Ok(FloorCurvePoint { rates, bounds, status, terms, all_terms })
        };
        let points = ps.par_iter().map(point).collect::<Result<_>>()?;
        Ok(Self { points, coded, options: options.clone(), floor, threshold_p, share_note })
    }

    /// The floor with its bounds as far as it can be trusted, and from there on as a rough line.
    pub fn figure(&self) -> Figure {
        let mut points: Vec<_> = self.points.iter().collect();
        points.sort_by(|first, second| first.rates.p.total_cmp(&second.rates.p));
        let sound = points.iter().take_while(|point| point.status.is_trusted()).count();
        let label = match (self.options.floor.model, self.options.floor.post) {
            (model, Post::None) => format!("floor ({model})"),
            (model, post) => format!("floor ({model}) after {post}"),
        };
        let unbounded = FloorBounds::default();
        let drawn = points.iter().enumerate().map(|(index, point)| {
            drawn(&point.rates, if index < sound { &point.bounds } else { &unbounded })
        });
        let mut figure = Figure::new(title(self.coded.code.name()), Vec::new());
        figure.push(
            Curve { points: drawn.collect(), ..self.coded.curve(&label, Method::Floor, []) },
            Marking::new(
                Purpose::Result,
                (0..points.len()).map(|index| Caveat::unless_converged(index < sound)),
            ),
        );
        figure
    }
}

/// Counts the patterns of a floor, and tells `monitor` how that is going.
fn count(code: &Code, options: &FloorOptions, monitor: &Monitor) -> Result<Floor> {
    let mut meter = monitor.meter("Counting stall patterns", "steps");
    let floor = Floor::with_progress(code, options, &mut |progress| {
        meter.count(progress.steps, None);
        if meter.is_cancelled() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    monitor.proceed()?;
    Ok(floor?)
}

fn drawn(point: &FloorPoint, bounds: &FloorBounds) -> Point {
    Point {
        p: Some(point.p),
        ber: Rate { value: Some(point.ber), low: bounds.ber_low, high: bounds.ber_high },
        fer: Rate { value: Some(point.fer), low: bounds.fer_low, high: bounds.fer_high },
        ..Point::default()
    }
}
