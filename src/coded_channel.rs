//! A code on a hard-decision channel: from `p` to symbol errors, Eb/N0 and the waterfall.

use errfloor_analysis::{Calculation, LogReal, SymbolChannel, Waterfall, gain};
use errfloor_codes::Code;
use errfloor_curves::{Curve, Method, Point, Rate};
use errfloor_validation::Channel;

use crate::digits::rounded;
use crate::error::Result;
use crate::target::Target;

#[derive(Clone, Debug)]
pub struct CodedChannel {
    pub code: Code,
    pub channel: SymbolChannel,
}

impl CodedChannel {
    pub fn new(code: &Code, channel: SymbolChannel) -> Self {
        Self { code: code.clone(), channel }
    }

    /// The code on the binary symmetric channel.
    pub fn binary(code: &Code) -> Self {
        Self::new(code, SymbolChannel::Binary)
    }

    /// The code rate, where `p` is that of a bit and so has an Eb/N0.
    pub fn bpsk_rate(&self) -> Option<f64> {
        (self.channel == SymbolChannel::Binary || self.code.symbol_bits() == 1).then(|| self.code.rate())
    }

    pub fn channel_name(&self) -> String {
        Channel::from(self.channel).to_string()
    }

    pub fn ebn0_db(&self, p: f64) -> Option<f64> {
        self.bpsk_rate().map(|rate| gain::ebn0_db_at_p(rate, p))
    }

    /// The `p` at which symbols are received wrong with probability `symbol_p`.
    pub fn p_at(&self, symbol_p: f64) -> f64 {
        self.channel.p_at(self.code.symbol_bits(), symbol_p)
    }

    /// The symbol and bit error rates under density evolution.
    pub fn waterfall_rates(&self, waterfall: &Waterfall, p: f64) -> Result<(LogReal, LogReal)> {
        let bits = self.code.symbol_bits();
        let ser = waterfall.error_rate(self.channel.symbol_p(bits, p))?;
        Ok((ser, ser * LogReal::new(self.channel.wrong_share(bits, p))))
    }

    /// The largest `p` at which density evolution gives at most `ber`, if that is below 0.5.
    pub fn waterfall_p(&self, waterfall: &Waterfall, ber: f64) -> Result<Option<f64>> {
        self.waterfall_p_within(1e-6, waterfall, ber)
    }

    /// The same to a relative `tolerance`. In a chain the last digits take the most time.
    pub fn waterfall_p_within(&self, tolerance: f64, waterfall: &Waterfall, ber: f64) -> Result<Option<f64>> {
        let share = |symbol_p| self.channel.wrong_share(self.code.symbol_bits(), self.p_at(symbol_p));
        let meets = |symbol_p, ser| ser * LogReal::new(share(symbol_p)) <= LogReal::new(ber);
        Ok(waterfall.largest_p(tolerance, meets)?.map(|symbol_p| self.p_at(symbol_p)).filter(|&p| p < 0.5))
    }

    /// Density evolution from `low` to `high`, with more points where it is steep.
    pub fn waterfall_curve(&self, waterfall: &Waterfall, label: &str, low: f64, high: f64) -> Result<Curve> {
        const COARSE: usize = 16;
        const HALVINGS: usize = 9;
        /// Rates below this lie outside any figure.
        const LOG10_DEEP: f64 = -60.0;
        let point = |p: f64| self.waterfall_rates(waterfall, p).map(|(_, ber)| (p, ber));
        let steps = if low < high { COARSE } else { 0 };
        let grid = (0..=steps).map(|index| low + (high - low) * index as f64 / COARSE as f64);
        let mut points = grid.map(point).collect::<Result<Vec<_>>>()?;
        for _ in 0..HALVINGS {
            for index in (1..points.len()).rev() {
                let [below, above] = [index - 1, index].map(|at| points[at].1.log10().max(LOG10_DEEP));
                if (above - below).abs() > 0.05 * above.abs() {
                    points.insert(index, point(f64::midpoint(points[index - 1].0, points[index].0))?);
                }
            }
        }
        let mut curve =
            self.curve(label, Method::DensityEvolution, points.into_iter().map(|(p, ber)| (p, ber.into())));
        curve.decoder = Some(waterfall.settings().to_string());
        Ok(curve)
    }

    /// The calculated rates from `low` to `high`, with as many points again in the waterfall.
    pub fn calculated_curve(&self, calculation: &Calculation, label: &str, low: f64, high: f64) -> Curve {
        const POINTS: u32 = 32;
        let grid = |low: f64| {
            (0..=POINTS).map(move |index| low * (high / low).powf(f64::from(index) / f64::from(POINTS)))
        };
        let foot = (0.7 * calculation.top()).clamp(low, high);
        let mut values: Vec<_> = grid(low).filter(|&p| p < foot).chain(grid(foot)).collect();
        values.dedup();
        let point = |p: f64| {
            let rates = calculation.at(p);
            Point { p: Some(p), ber: rates.ber.into(), fer: rates.fer.into(), ..Point::default() }
        };
        Curve {
            points: values.into_iter().map(point).collect(),
            ..self.curve(label, Method::DensityEvolution, [])
        }
    }

    /// A curve of bit error rates.
    pub fn curve(&self, label: &str, method: Method, points: impl IntoIterator<Item = (f64, Rate)>) -> Curve {
        Curve {
            label: label.to_owned(),
            code: Some(self.code.name().to_owned()),
            code_rate: self.bpsk_rate(),
            method,
            decoder: None,
            points: points
                .into_iter()
                .map(|(p, ber)| Point { p: Some(p), ber, ..Point::default() })
                .collect(),
        }
    }

    /// What it is worth to reach `ber` at `p`.
    pub fn target(&self, ber: f64, p: Option<f64>) -> Target {
        Target::new(ber, self.bpsk_rate(), p)
    }

    /// The `p` from which density evolution fails.
    pub fn threshold_p(&self, waterfall: &Waterfall) -> f64 {
        self.p_at(waterfall.threshold().min(1.0))
    }

    /// The threshold as `p` and as errors in a word.
    pub fn threshold_words(&self, waterfall: &Waterfall, digits: usize) -> String {
        let p = self.threshold_p(waterfall);
        let c = rounded(waterfall.threshold_c(), digits);
        let unit = if self.code.symbol_bits() > 1 { "wrong symbols" } else { "errors" };
        let chain = if self.code.layout().is_chain() { " and no window" } else { "" };
        format!("p = {} (c = {c} {unit} a word), with unlimited iterations{chain}", rounded(p, digits.min(6)))
    }
}
