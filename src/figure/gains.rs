//! Coding gains over a cost or a setting, in place of error rates.

use errfloor_codes::Code;
use errfloor_curves::{Curve, Method};
use errfloor_plots::{self as plots, Chart, Limits, Scale, Series, Trace};

use super::axes::{Axes, XScale};
use super::drawing::Figure;
use super::edits::Edited;
use crate::error::{Result, refuse};
use crate::report::{Cell, Table};
use crate::target::Target;

/// How their data files begin.
pub(super) const CSV_START: &str = "label,code,against,value,ncg_db,";
pub(super) const JSON_START: &str = "{\n  \"schema\": 1,\n  \"gains\":";
/// Sizes that span more than this factor get a logarithmic axis, unless the user says otherwise.
const WIDEST_LINEAR_SPAN: f64 = 10.0;

/// What a coding gain is drawn over.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display, strum::EnumString, strum::VariantNames)]
#[strum(serialize_all = "kebab-case", ascii_case_insensitive)]
#[non_exhaustive]
pub enum Against {
    /// The overhead, in percent.
    Overhead,
    /// The iterations.
    Iterations,
    /// The window of a chain, in its own unit.
    Window,
    /// The sent bits in the window.
    WindowBits,
    /// The bits in a frame.
    FrameBits,
}

/// One point of such a figure.
#[derive(Clone, Debug)]
pub struct Gain {
    pub code: String,
    pub place: Option<f64>,
    pub target: Option<Target>,
    /// If not, it is by formula.
    pub is_simulated: bool,
    /// Whether its simulation has not converged.
    pub is_doubtful: bool,
}

impl Against {
    /// Where a code with this decoder lies on the axis, if anywhere.
    pub(crate) fn place(
        self,
        code: &Code,
        iterations: Option<u32>,
        window: Option<usize>,
        window_bits: u64,
    ) -> Option<f64> {
        match self {
            Self::Overhead => Some(100.0 * (1.0 / code.rate() - 1.0)),
            Self::Iterations => iterations.map(f64::from),
            Self::Window => window.map(|window| window as f64),
            Self::WindowBits => Some(window_bits as f64),
            Self::FrameBits => Some(code.frame_bits() as f64),
        }
    }

    fn axis_label(self) -> &'static str {
        match self {
            Self::Overhead => "Overhead (%)",
            Self::Iterations => "Iterations",
            Self::Window => "Window",
            Self::WindowBits => "Bits in the window",
            Self::FrameBits => "Bits in a frame",
        }
    }
}

impl Gain {
    fn point(&self) -> Option<plots::Point> {
        let target = self.target?;
        let (low, high) = target.ncg_db_interval.unzip();
        Some(plots::Point {
            x: self.place?,
            log10_rate: Some(target.ncg_db?),
            log10_low: low,
            log10_high: high,
        })
    }
}

impl Figure {
    /// Gains with the same label make one line. Those by formula never share one with simulated ones.
    pub(crate) fn of_gains(
        title: String,
        against: Against,
        gains: impl Iterator<Item = (String, Gain)>,
    ) -> Self {
        let gains: Vec<(String, Gain)> = gains.collect();
        let is_mixed = gains.iter().any(|(_, gain)| gain.is_simulated);
        let title =
            if is_mixed { title } else { format!("{title}, calculated").trim_start_matches(", ").to_owned() };
        let mut figure = Self { against: Some(against), ..Self::new(title, Vec::new()) };
        for (index, (label, gain)) in gains.iter().enumerate() {
            let is_stand_in = is_mixed && !gain.is_simulated && gain.point().is_some();
            let shown = if is_stand_in { format!("{label}, calculated") } else { label.clone() };
            let line =
                figure.curves.iter().position(|curve| curve.label == shown).unwrap_or(figure.curves.len());
            if line == figure.curves.len() {
                let twin = figure
                    .curves
                    .iter()
                    .position(|curve| [label, &format!("{label}, calculated")].contains(&&curve.label));
                let next = figure.colours.iter().max().map_or(0, |last| last + 1);
                figure.colours.push(twin.map_or(next, |twin| figure.colours[twin]));
                let method = Method::Simulation;
                figure.curves.push(Curve {
                    label: shown,
                    code: None,
                    code_rate: None,
                    method,
                    decoder: None,
                    points: Vec::new(),
                });
            }
            figure.gains.entry(line).or_default().push(gains[index].1.clone());
        }
        figure
    }

    /// Every gain of every line.
    pub(super) fn gain_table(&self, against: Against) -> Table {
        let keys =
            CSV_START.split_terminator(',').chain(["ncg_db_low", "ncg_db_high", "simulated", "converged"]);
        let mut table = Table::new(&keys.map(|key| (key, key)).collect::<Vec<_>>());
        for (&line, gains) in &self.gains {
            for gain in gains {
                let (low, high) = gain.target.and_then(|target| target.ncg_db_interval).unzip();
                let words = [&self.curves[line].label, &gain.code, &against.to_string()]
                    .map(|words| Cell::from(&**words));
                let numbers =
                    [gain.place, gain.target.and_then(|target| target.ncg_db), low, high].map(Cell::from);
                let flags = [gain.is_simulated.into(), gain.is_simulated.then_some(!gain.is_doubtful).into()];
                table.push([&words[..], &numbers, &flags].concat());
            }
        }
        table
    }
}

/// The chart, and a note if it leaves out any gain.
pub(super) fn chart(figure: &Figure, against: Against, axes: &Axes) -> Result<(Chart, Vec<String>)> {
    if axes.x_axis.is_some() || axes.y_axis.is_some() || axes.uncoded || axes.capacity {
        refuse!(
            "--x-axis, --y-axis, --uncoded and --capacity are for error rates; leave them out of a figure of gains"
        );
    }
    let Edited { figure, colours } = &figure.edited(axes)?;
    let x_label = axes.x_label.as_deref().unwrap_or(against.axis_label());
    let mut chart = Chart::new(x_label, axes.y_label.as_deref().unwrap_or("Net coding gain (dB)"));
    chart.title = axes.title.as_ref().unwrap_or(&figure.title).clone();
    chart.font_size = axes.font_size.unwrap_or(chart.font_size);
    chart.x_limits = axes.x_limits.unwrap_or_default();
    chart.x_is_count = against != Against::Overhead;
    chart.y_scale = Scale::Linear;
    let Limits { low, high } = axes.y_limits.unwrap_or_default();
    let [low, high] = [low, high].map(|log10| log10.map(|log10| 10_f64.powf(log10)));
    chart.log10_limits = Limits { low, high };
    for (&line, gains) in &figure.gains {
        let points: Vec<plots::Point> = gains.iter().filter_map(Gain::point).collect();
        if points.is_empty() {
            continue;
        }
        let trace =
            if gains.iter().any(|gain| gain.is_simulated) { Trace::Measured } else { Trace::Estimated };
        let mut series = Series::new(&figure.curves[line].label, trace(points));
        series.colour = figure.colours.get(line).copied();
        series.rgb = colours[line];
        series.unconverged =
            gains.iter().filter(|gain| gain.is_doubtful).filter_map(|gain| gain.place).collect();
        chart.series.push(series);
    }
    if chart.series.is_empty() {
        refuse!("there is no coding gain to draw; it needs an answer on a channel of bits");
    }
    let all = || figure.gains.values().flatten();
    let places = || all().filter_map(Gain::point).map(|point| point.x);
    let is_wide = places().fold(0.0, f64::max) > WIDEST_LINEAR_SPAN * places().fold(f64::INFINITY, f64::min);
    let is_size = matches!(against, Against::WindowBits | Against::FrameBits);
    let is_log =
        axes.x_scale.map_or(is_size && is_wide && chart.x_limits.low.is_none_or(|low| low > 0.0), |scale| {
            scale == XScale::Log
        });
    chart.x_scale = if is_log { Scale::Log } else { Scale::Linear };
    let missing = all().filter(|gain| gain.point().is_none()).count();
    let note = format!(
        "The figure leaves out {missing} of the rows, which have no gain or no count for --against {against}."
    );
    Ok((chart, Vec::from_iter((missing > 0).then_some(note))))
}
