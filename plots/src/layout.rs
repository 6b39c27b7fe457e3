//! Every decision about a chart that does not depend on the file format.

use crate::axis::{Axis, Scale};
use crate::chart::Chart;
use crate::clip::Rect;
use crate::drawn::Drawn;
use crate::error::PlotError;
use crate::legend::{ENTRY_MARGIN, Legend};
use crate::style::COLUMN_WIDTH;
use crate::text::{Text, wrap};

const AXES_HEIGHT: f64 = 168.0;
/// The least room to the right of the axes. The last tick label may need more.
const RIGHT_MARGIN: f64 = 4.0;
/// Room to the left of the tick labels for the label of the axis, in font sizes.
const LABEL_MARGIN: f64 = 1.75;
/// The least distance between the labels of the rate axis, in font sizes.
const RATE_TICK_DISTANCE: f64 = 1.5;
const MOST_RATE_TICKS: usize = 11;
const MOST_X_TICKS: usize = 8;

#[derive(Debug)]
pub(crate) struct Layout<'a> {
    pub(crate) chart: &'a Chart,
    pub(crate) title: Vec<Text>,
    pub(crate) x: Axis,
    pub(crate) y: Axis,
    /// The distance of the axes from the left edge of the figure.
    pub(crate) left: f64,
    /// The width and height of the axes.
    pub(crate) size: [f64; 2],
    pub(crate) series: Vec<Drawn>,
    pub(crate) legend: Option<Legend>,
}

impl<'a> Layout<'a> {
    /// The layout of a chart whose axes show `view`.
    pub(crate) fn within(chart: &'a Chart, view: &Rect) -> Result<Self, PlotError> {
        let font = chart.font_size;
        let rate_ticks = MOST_RATE_TICKS.min((AXES_HEIGHT / (RATE_TICK_DISTANCE * font)) as usize);
        let y = Axis::new(chart.y_scale, view.bottom, view.top, rate_ticks);
        let left = LABEL_MARGIN * font + y.label_width(font);
        let x_axis = |most| {
            let x = match chart.x_scale {
                Scale::Linear if chart.x_is_count => Axis::counting(view.left, view.right, most),
                scale => Axis::new(scale, view.left, view.right, most),
            };
            (length(&x, COLUMN_WIDTH - left, font), x)
        };
        let (width, x) = (3..=MOST_X_TICKS)
            .rev()
            .map(x_axis)
            .find(|(width, x)| labels_fit(x, *width, font))
            .unwrap_or_else(|| x_axis(2));
        let size = [width, AXES_HEIGHT];

        let entry = |label: &str| wrap(label, font, width - ENTRY_MARGIN);
        let series = Drawn::all(chart, view, entry);
        if series.is_empty() {
            return Err(PlotError::EmptyRange("rate or horizontal"));
        }
        let legend = Legend::place(&series, view, size, font);
        Ok(Self { chart, title: wrap(&chart.title, font, width), x, y, left, size, series, legend })
    }
}

/// The length of a horizontal axis whose last label still ends within `room`.
fn length(axis: &Axis, room: f64, font: f64) -> f64 {
    let allowed =
        |(at, label): &(f64, Text)| (room - 1.0 - label.width(font) / 2.0) / axis.share(*at).max(0.5);
    axis.ticks.last().map_or(room, allowed).min(room - RIGHT_MARGIN)
}

fn labels_fit(axis: &Axis, length: f64, font: f64) -> bool {
    let needed = axis.label_width(font) + 0.7 * font;
    axis.ticks.windows(2).all(|pair| (axis.share(pair[1].0) - axis.share(pair[0].0)) * length >= needed)
}
