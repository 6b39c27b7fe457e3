//! Joins the formulas and a measurement in one answer.

use errfloor_analysis::floor::{Model, Post};
use errfloor_analysis::{Calculation, Evolution, LogReal, Schedule, Unit, Waterfall, Window};
use errfloor_codes::Code;
use errfloor_curves::Rate;
use errfloor_validation::Order;

use super::calculated::{Calculated, calculate, described};
use super::formulas::{Crossing, Formulas, best_floor, has_diverged};
use super::options::PredictOptions;
use super::real::{BoundCurves, GenieProofs, Real};
use super::simulation::{self, Simulations, simulate};
use crate::coded_channel::CodedChannel;
use crate::cost::Cost;
use crate::digits::round_values;
use crate::error::{Result, refuse};
use crate::fit::Proofs;
use crate::interval::rate;
use crate::run::fit_decoding;
use crate::target::Target;

/// What a decoder that has no formula is told.
const UNDESCRIBED: &str = "the formulas know only --decoder ibdd or genie, --post flip or erase, --iterations, --window, --step, \
                           --order and --first";

/// The predicted error rates at one `p`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct PredictedPoint {
    /// The channel's error probability.
    pub p: f64,
    /// By density evolution, a limit for long codes.
    pub waterfall_ber: LogReal,
    /// The floor without miscorrections, with its proved bounds. It has no value where its sum diverges.
    pub floor_ber: Rate,
    /// Whether that sum has converged.
    pub floor_converged: bool,
    /// The real decoder's curve with its 95% interval, whether measured or extrapolated.
    pub real_ber: Rate,
    /// The same for frames.
    pub real_fer: Rate,
    /// The real decoder with its 95% interval, where `measure` has run at this very `p`.
    pub measured_ber: Rate,
    /// The real decoder by formula, if there is one for it.
    pub calculated_ber: Option<LogReal>,
    /// The same for frames.
    pub calculated_fer: Option<LogReal>,
}

/// The coding gain and the curve of a code, under a real decoder and by formula: the result of `errfloor predict`.
///
/// Every formula is for hard decisions. With a soft decoder only the simulated fields describe it: the others are then those
/// of the default hard decoder's waterfall, and its report and figure leave them out.
#[derive(Debug)]
#[non_exhaustive]
pub struct Prediction {
    /// The real decoder's answer, unless only the formulas were asked for or the code is too large to simulate.
    pub real: Option<Real>,
    /// The same by formula, if there is one for this code and decoder.
    pub calculated: Option<Calculated>,
    /// Where the code reaches the target by formula, or with `measure` under the real decoder.
    pub target: Target,
    /// Where the sum of waterfall and floor reaches it.
    pub formula_target: Target,
    /// Where the waterfall alone reaches it.
    pub waterfall_target: Target,
    /// Whether the floor lies above the target there.
    pub floor_limited: bool,
    /// The `p` from which density evolution fails, with unlimited iterations.
    pub threshold_p: f64,
    /// The same as the mean number of errors in a word.
    pub threshold_c: f64,
    /// The rates at each `p`.
    pub points: Vec<PredictedPoint>,
    /// The bits in the decoder's window, and their latency.
    pub cost: Cost,
    pub(super) formulas: Formulas,
    pub(super) crossing: Crossing,
    /// The real decoder's curve by formula with the decoder's name, or why there is none.
    pub(super) calculation: std::result::Result<(Calculation, String), String>,
    /// The model of the floor, or why there is none. A soft decoder has neither.
    pub(super) model: Option<std::result::Result<Model, errfloor_analysis::Error>>,
    pub(super) post: Post,
    pub(super) simulations: Simulations,
    pub(super) seed: u64,
    pub(super) is_measured: bool,
    /// Whether the user chose the values of `p`.
    pub(super) has_own_points: bool,
    pub(super) is_in_decibels: bool,
    /// Whether the decoder reads reliabilities, so that no formula describes it.
    pub(super) is_soft: bool,
}

impl Prediction {
    /// Predicts the curve of a code.
    pub fn new(code: &Code, options: &PredictOptions) -> Result<Self> {
        let transport = options.transport(code)?;
        match transport.memoryless_iterative(code) {
            None => {
                refuse!("{code} on {transport} has no formulas for independent errors; use `LinkPrediction`")
            }
            Some(channel) if channel.is_qam() => {
                refuse!("predict takes no {channel} without an inner code; use bsc, or pam4")
            }
            Some(_) => {}
        }
        let is_in_decibels = options.is_in_decibels();
        let mut options = options.resolved(code)?;
        options.effort.check()?;
        options.decoding.check_endless("predict")?;
        if options.formulas && options.measure {
            refuse!("--formulas runs no decoder, and --measure does; give one of the two");
        }
        let target = options.target(code)?;
        let is_measured = options.measure;
        let coded = CodedChannel::new(code, options.channel);
        let decoder = described(&options.decoding);
        if options.formulas && decoder.is_none() {
            refuse!("{UNDESCRIBED}; leave out --formulas to run the decoder that you chose");
        }
        let is_soft = options.decoding.decoder.properties().needs_llrs;
        if is_soft {
            let PredictOptions { decoding, effort, monitor, .. } = &options;
            transport.check_fit(code, decoding)?;
            options.decoding = fit_decoding(decoding, code, transport, effort.threads, monitor)?;
        }
        let options = &options;
        let PredictOptions { decoding, monitor, .. } = options;
        // A real decoder takes any post-processing, and a note says where the formulas' floor is that without it.
        let post = decoding.post.try_into().unwrap_or(Post::None);
        let waterfall = Waterfall::new(code, &evolution(options))?;
        let (floor, model) = match (!is_soft).then(|| best_floor(&coded, post)) {
            None => (None, None),
            Some(Ok((floor, model))) => (Some(floor), Some(Ok(model))),
            Some(Err(error)) if post == Post::None || !options.formulas => (None, Some(Err(error))),
            Some(Err(error)) => return Err(error.into()),
        };
        let formulas = Formulas { coded, waterfall, floor };
        let cost = options.cost(code)?;
        let crossing = formulas.crossing(target)?;
        monitor.proceed()?;
        let proofs = GenieProofs::new(&formulas.coded, decoding);
        let mut calculated = None;
        let calculation = decoder.ok_or_else(|| UNDESCRIBED.to_owned()).and_then(|(decoder, post)| {
            let (curve, mut answer) =
                calculate(&formulas.coded, &decoder, post, target).map_err(|error| error.to_string())?;
            answer.confine(&formulas.coded, &proofs);
            calculated = Some(answer);
            Ok((curve, decoder.to_string()))
        });
        let curve = calculation.as_ref().ok().map(|(curve, _)| curve);
        monitor.proceed()?;
        let (simulations, real) = if options.formulas {
            (Simulations::NotAskedFor, None)
        } else {
            simulate(&formulas, &crossing, calculated.as_ref(), options)?
        };
        if let (Simulations::TooLarge(why), true) = (&simulations, is_soft) {
            refuse!("{code} is too large to simulate, and no formula describes a soft decoder: {why}");
        }
        let curves = simulations.curves();
        let values = match curves.and_then(|curves| simulation::chosen_values(&curves.fit)) {
            _ if !options.p.is_empty() => options.p.clone(),
            Some(values) => values,
            None => chosen_values(&formulas, &crossing, curve.zip(calculated.as_ref())),
        };
        // An interrupted simulation still gives what it has.
        let proceed = || if curves.is_some() { Ok(()) } else { monitor.proceed() };
        let point =
            |&p: &f64| proceed().and_then(|()| point(&formulas, curve, &proofs, curves, is_measured, p));
        let measured = || real.as_ref().map_or(Target::of(target, None, None), |real| real.target);
        Ok(Self {
            target: if is_measured { measured() } else { crossing.whole },
            formula_target: crossing.whole,
            waterfall_target: crossing.waterfall,
            floor_limited: crossing.is_floor_limited(),
            threshold_p: formulas.coded.threshold_p(&formulas.waterfall),
            threshold_c: formulas.waterfall.threshold_c(),
            points: values.iter().map(point).collect::<Result<_>>()?,
            cost,
            formulas,
            crossing,
            calculation,
            calculated,
            model,
            post,
            real,
            simulations,
            seed: options.effort.seed,
            is_measured,
            has_own_points: !options.p.is_empty(),
            is_in_decibels,
            is_soft,
        })
    }

    /// The values of `p` of the points.
    pub(super) fn values(&self) -> Vec<f64> {
        self.points.iter().map(|point| point.p).collect()
    }
}

fn point(
    formulas: &Formulas,
    calculation: Option<&Calculation>,
    proofs: &GenieProofs,
    curves: Option<&BoundCurves>,
    is_measured: bool,
    p: f64,
) -> Result<PredictedPoint> {
    let mut floor_ber = Rate::default();
    let mut floor_converged = false;
    if let Some(floor) = &formulas.floor {
        let point = floor.at(p);
        let bounds = floor.bounds(p);
        let value = (!has_diverged(&point)).then_some(point.ber);
        floor_ber = Rate { value, low: bounds.ber_low, high: bounds.ber_high };
        floor_converged = point.converged;
    }
    let (_, waterfall_ber) = formulas.coded.waterfall_rates(&formulas.waterfall, p)?;
    let [real_ber, real_fer] =
        [Unit::Bits, Unit::Frames].map(|unit| rate(curves.and_then(|curves| curves.rate(p, unit))));
    let annealed = curves.filter(|_| is_measured).map(|curves| curves.fit.evidence().annealed_points());
    let measured = annealed.and_then(|points| points.filter(|(_, point)| point.p == p).last()?.1.rates);
    let measured_ber = rate(measured.map(|rates| proofs.bounds(p, Unit::Bits).confine(rates.ber)));
    let calculated = calculation.map(|calculation| calculation.at(p));
    let [calculated_ber, calculated_fer] = [Unit::Bits, Unit::Frames].map(|unit| {
        let rate = calculated?.rate(unit);
        // A rate below the range of a double stays as it is.
        let confined = proofs.bounds(p, unit).clamp(rate.value());
        Some(if confined == rate.value() { rate } else { LogReal::new(confined) })
    });
    Ok(PredictedPoint {
        p,
        waterfall_ber,
        floor_ber,
        floor_converged,
        real_ber,
        real_fer,
        measured_ber,
        calculated_ber,
        calculated_fer,
    })
}

fn evolution(PredictOptions { decoding, miscorrection, .. }: &PredictOptions) -> Evolution {
    let mut settings = Evolution::default();
    if decoding.decoder.properties().needs_llrs {
        return settings;
    }
    settings.iterations = decoding.iterations;
    settings.window = decoding.window.map(Window::Frames);
    settings.step = decoding.step;
    settings.first = decoding.first;
    settings.schedule =
        decoding.order.map(|order| if order == Order::Oldest { Schedule::Oldest } else { Schedule::Newest });
    settings.miscorrection = *miscorrection;
    settings
}

/// Round values of `p`: a few from the target along the floor, and a few more down the waterfall. That is the calculated
/// curve's if there is one.
fn chosen_values(
    formulas: &Formulas,
    crossing: &Crossing,
    calculated: Option<(&Calculation, &Calculated)>,
) -> Vec<f64> {
    let (top, edge, at_target) = match calculated {
        Some((curve, answer)) => {
            (curve.top(), curve.waterfall_p_at(answer.target.rate().rate), answer.target.p)
        }
        None => (formulas.coded.threshold_p(&formulas.waterfall), crossing.waterfall.p, crossing.whole.p),
    };
    let threshold = top.min(0.45);
    let edge = edge.unwrap_or(threshold).min(threshold);
    let at_target = at_target.unwrap_or(edge);
    let foot = edge.clamp(0.5 * threshold, 0.97 * threshold);
    let waterfall = round_values(foot, 1.01 * threshold, 4);
    // A floor that is far too low to matter is slow to calculate, so the values then start at the target.
    let has_floor = calculated.is_none_or(|(_, answer)| answer.floor_ber.is_some());
    let mut values =
        round_values(if has_floor { at_target.min(0.6 * edge) } else { at_target.min(foot) }, foot, 6);
    // Even steps may leave the target far below the first of them.
    if let Some(&first) = values.first().filter(|&&first| at_target < first) {
        let steps = (first / at_target).log(3.0).ceil().min(3.0) as i32;
        let between =
            (0..steps).map(|step| at_target * (first / at_target).powf(f64::from(step) / f64::from(steps)));
        values.splice(0..0, between.map(|p| round_values(p, 2.0 * p, 3)[0]).filter(|&p| p < first));
        values.dedup();
    }
    values.retain(|&p| waterfall.first().is_none_or(|&first| p < first));
    values.extend(waterfall);
    values
}
