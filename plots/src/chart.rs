//! What a chart shows, before any decision on ranges, looks or the place of the legend.

use std::collections::HashSet;
use std::ops::RangeInclusive;

use crate::axis::Scale;
use crate::style::DEFAULT_FONT_SIZE;
use crate::text::Text;

/// The most series in one chart.
pub const MAX_SERIES: usize = 40;

/// One abscissa with a rate, an interval, or both. A rate of zero is `f64::NEG_INFINITY`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Point {
    /// The position on the horizontal axis.
    pub x: f64,
    /// The base-10 logarithm of the rate.
    pub log10_rate: Option<f64>,
    /// The base-10 logarithm of the lower end of the interval.
    pub log10_low: Option<f64>,
    /// The base-10 logarithm of the upper end of the interval.
    pub log10_high: Option<f64>,
}

impl Point {
    /// A rate with no interval.
    pub fn at(x: f64, log10_rate: f64) -> Self {
        Self { x, log10_rate: Some(log10_rate), log10_low: None, log10_high: None }
    }
}

/// The data of a series, and how to draw it. Points may come in any order.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Trace {
    /// A formula: a line, with its intervals as a shaded band.
    Line(Vec<Point>),
    /// A formula that plunges: a line that may leave through the bottom of the chart.
    Waterfall(Vec<Point>),
    /// One curve that is partly extrapolated: a heavy line, with its intervals as a shaded band. The line is solid
    /// but for the extrapolated stretches, which are dashed.
    Joined {
        /// The whole curve.
        points: Vec<Point>,
        /// Stretches of the horizontal axis. They need not end at points.
        extrapolated: Vec<RangeInclusive<f64>>,
    },
    /// Measurements: joined markers with interval bars. A point with only an upper end is drawn as an arrow.
    Measured(Vec<Point>),
    /// Indirect measurements: the same, but with hollow markers.
    Estimated(Vec<Point>),
    /// Measurements to be seen on top of others: crosses and stars that are not joined.
    Markers(Vec<Point>),
    /// A grey line for comparison. It may raise the top of the chart, but widens it in no other way.
    Reference(Vec<Point>),
    /// A grey line at one abscissa.
    Vertical(f64),
    /// A grey line at the rate with this base-10 logarithm.
    Horizontal(f64),
}

impl Trace {
    pub(crate) fn is_measurement(&self) -> bool {
        matches!(self, Self::Measured(_) | Self::Estimated(_) | Self::Markers(_))
    }

    pub(crate) fn is_reference(&self) -> bool {
        matches!(self, Self::Reference(_) | Self::Vertical(_) | Self::Horizontal(_))
    }

    pub(crate) fn points(&self) -> &[Point] {
        match self {
            Self::Line(points)
            | Self::Waterfall(points)
            | Self::Joined { points, .. }
            | Self::Measured(points)
            | Self::Estimated(points)
            | Self::Markers(points)
            | Self::Reference(points) => points,
            Self::Vertical(_) | Self::Horizontal(_) => &[],
        }
    }

    pub(crate) fn points_mut(&mut self) -> Option<&mut Vec<Point>> {
        match self {
            Self::Line(points)
            | Self::Waterfall(points)
            | Self::Joined { points, .. }
            | Self::Measured(points)
            | Self::Estimated(points)
            | Self::Markers(points)
            | Self::Reference(points) => Some(points),
            Self::Vertical(_) | Self::Horizontal(_) => None,
        }
    }
}

/// One entry of the legend and its data.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Series {
    /// Plain text. A series with an empty label is left out of the legend.
    pub label: String,
    /// The data.
    pub trace: Trace,
    /// Series with the same number share a colour. By default each takes the next colour.
    pub colour: Option<usize>,
    /// A colour of the caller's own, as `0xRRGGBB`, in place of the numbered one.
    pub rgb: Option<u32>,
    /// The abscissae of the points that have not converged. Such a marker stands in brackets, and a line is dotted from
    /// such a point to its neighbours.
    pub unconverged: Vec<f64>,
    /// The index of the series that these measurements lie behind. They take its colour and its entry in the legend, and
    /// no line joins them.
    pub evidence_for: Option<usize>,
}

impl Series {
    /// A series in the next free colour.
    pub fn new(label: impl Into<String>, trace: Trace) -> Self {
        Self {
            label: label.into(),
            trace,
            colour: None,
            rgb: None,
            unconverged: Vec::new(),
            evidence_for: None,
        }
    }

    /// The stretches of the horizontal axis over which a line through its points has not converged.
    pub fn unconverged_stretches(&self) -> Vec<RangeInclusive<f64>> {
        stretches_around(self.trace.points().iter().map(|point| point.x), &self.unconverged)
    }
}

/// The stretches that reach from each of the `marked` abscissae to its neighbours among `all`. Those that touch are one.
pub fn stretches_around(all: impl IntoIterator<Item = f64>, marked: &[f64]) -> Vec<RangeInclusive<f64>> {
    let marked: HashSet<u64> = marked.iter().map(|x| x.to_bits()).collect();
    let mut all: Vec<f64> = all.into_iter().collect();
    all.sort_by(f64::total_cmp);
    let mut stretches: Vec<RangeInclusive<f64>> = Vec::new();
    for pair in all.windows(2).filter(|pair| pair.iter().any(|x| marked.contains(&x.to_bits()))) {
        let touching = stretches.pop_if(|last| *last.end() == pair[0]);
        stretches.push(touching.map_or(pair[0], |last| *last.start())..=pair[1]);
    }
    stretches
}

/// The ends of an axis. An end that is `None` is fitted to the data.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Limits {
    /// The lower end.
    pub low: Option<f64>,
    /// The upper end.
    pub high: Option<f64>,
}

/// Error-rate curves on a logarithmic axis, sized for one journal column.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Chart {
    /// Plain text above the axes, or empty.
    pub title: String,
    /// The label of the horizontal axis.
    pub x_label: Text,
    /// The label of the rate axis.
    pub y_label: Text,
    /// The scale of the horizontal axis.
    pub x_scale: Scale,
    /// Whether it counts something, so that no tick lies between two whole numbers.
    #[doc(hidden)]
    pub x_is_count: bool,
    /// The scale of the vertical axis. On a linear one, as for gains, all that is called a logarithm here is the value itself.
    pub y_scale: Scale,
    /// The ends of the horizontal axis.
    pub x_limits: Limits,
    /// The ends of the rate axis, as base-10 logarithms.
    pub log10_limits: Limits,
    /// The data, in the order of the legend.
    pub series: Vec<Series>,
    /// The size of all text, in points, from 5 to 14. The default is 9.
    pub font_size: f64,
}

impl Chart {
    /// An empty chart with a linear horizontal axis.
    pub fn new(x_label: impl Into<Text>, y_label: impl Into<Text>) -> Self {
        Self {
            title: String::new(),
            x_label: x_label.into(),
            y_label: y_label.into(),
            x_scale: Scale::Linear,
            x_is_count: false,
            y_scale: Scale::Log,
            x_limits: Limits::default(),
            log10_limits: Limits::default(),
            series: Vec::new(),
            font_size: DEFAULT_FONT_SIZE,
        }
    }
}
