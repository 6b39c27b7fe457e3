//! A waterfall at given values of `p`, with its threshold and its coding gain.

use std::sync::Arc;

use errfloor_analysis::{Calculation, Ibdd, LogReal, Miscorrection, Reach, Unit, Waterfall};
use errfloor_codes::Code;

use super::options::WaterfallCurveOptions;
use crate::coded_channel::CodedChannel;
use crate::digits::{extent, round_values};
use crate::error::Result;
use crate::figure::{Figure, title};
use crate::progress::Monitor;
use crate::ranges;
use crate::target::Target;

/// The error rates of a waterfall at one `p`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct WaterfallPoint {
    /// The channel's error probability.
    pub p: f64,
    /// The bit error rate.
    pub ber: LogReal,
    /// The symbol error rate.
    pub ser: LogReal,
    /// The frame error rate, which only the model `real` has.
    pub fer: Option<LogReal>,
    /// Whether that model was solved only at higher `p`.
    pub(super) is_extended: bool,
}

/// A waterfall with its threshold and coding gain: the result of `errfloor de`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct WaterfallCurve {
    /// The `p` from which density evolution fails, with unlimited iterations.
    pub threshold_p: f64,
    /// The same as the mean number of errors in a word.
    pub threshold_c: f64,
    /// Where it reaches the target.
    pub target: Target,
    /// The rates at each `p`.
    pub points: Vec<WaterfallPoint>,
    pub(super) coded: CodedChannel,
    pub(super) waterfall: Waterfall,
    /// Under the model `real`.
    pub(super) real: Option<(Ibdd, Arc<Calculation>)>,
}

impl WaterfallCurve {
    /// Solves the waterfall.
    pub fn new(code: &Code, options: &WaterfallCurveOptions) -> Result<Self> {
        Self::monitored(code, options, &Monitor::default())
    }

    /// The same under a monitor, which hears of progress and may cancel.
    pub fn monitored(code: &Code, options: &WaterfallCurveOptions, monitor: &Monitor) -> Result<Self> {
        Self::solve(code, options, monitor).or_else(|error| monitor.proceed().and(Err(error)))
    }

    fn solve(code: &Code, options: &WaterfallCurveOptions, monitor: &Monitor) -> Result<Self> {
        let mut meter = monitor.meter("density evolution", "points");
        meter.count(0, None);
        ranges::probabilities(&options.p)?;
        let target_ber = ranges::target_ber(options.target_ber)?;
        let coded = CodedChannel::new(code, options.channel);
        let decoder = options.real_decoder(code)?;
        let waterfall = Waterfall::new(code, &options.evolution)?.cancelled_by(monitor.flag());
        let threshold_p = coded.threshold_p(&waterfall);
        let threshold_c = waterfall.threshold_c();
        let calculate = |decoder: Ibdd| -> Result<_> {
            let calculation =
                Calculation::of_waterfall(code, &decoder, options.channel, Unit::Bits, target_ber)?;
            Ok((decoder, Arc::new(calculation)))
        };
        let real = decoder.map(calculate).transpose()?;
        let (at_target, top) = match &real {
            Some((_, calculation)) => (calculation.p_at(target_ber)?, calculation.start()),
            None => (coded.waterfall_p(&waterfall, target_ber)?, threshold_p.min(0.4)),
        };
        let target = coded.target(target_ber, at_target);
        let values = match options.p.is_empty() {
            true => round_values(0.97 * target.p.unwrap_or(top).min(top), 1.05 * top, 12),
            false => options.p.clone(),
        };
        let point = |p: f64| match &real {
            Some((_, calculation)) => {
                let rates = calculation.at(p);
                Ok(WaterfallPoint {
                    p,
                    ber: rates.ber,
                    ser: rates.ser,
                    fer: Some(rates.fer),
                    is_extended: rates.reach != Reach::Solved,
                })
            }
            None => coded.waterfall_rates(&waterfall, p).map(|(ser, ber)| WaterfallPoint {
                p,
                ber,
                ser,
                fer: None,
                is_extended: false,
            }),
        };
        let mut points = Vec::new();
        for p in values {
            meter.count(points.len() as u64, None);
            monitor.proceed()?;
            points.push(point(p)?);
        }
        Ok(Self { threshold_p, threshold_c, target, points, coded, waterfall, real })
    }

    /// The waterfall over the span of the points, with more of them where it is steep.
    pub fn figure(&self) -> Result<Figure> {
        let (low, high) = extent(self.points.iter().map(|point| point.p));
        let label = match self.waterfall.settings().miscorrection {
            Miscorrection::None => "Density evolution",
            _ => "Density evolution, miscorrections",
        };
        let curve = match &self.real {
            Some((decoder, calculation)) => self.coded.calculated_curve(
                calculation,
                &format!("Calculated waterfall ({decoder})"),
                low,
                high,
            ),
            None => self.coded.waterfall_curve(&self.waterfall, label, low, high)?,
        };
        Ok(Figure {
            target_ber: Some(self.target.ber),
            ..Figure::new(title(self.coded.code.name()), vec![curve])
        })
    }
}
