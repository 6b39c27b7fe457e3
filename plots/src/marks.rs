//! The visible geometry of one series, which every format draws alike.

use std::collections::HashSet;

use crate::axis::Scale;
use crate::chart::{Point, Trace};
use crate::clip::{Rect, Spot};
use crate::range::FARTHEST;

/// What is drawn for one series, in positions on the axes.
#[derive(Debug, Default)]
pub(crate) struct Marks {
    pub(crate) lines: Vec<Vec<Spot>>,
    /// The outlines of shaded bands.
    pub(crate) bands: Vec<Vec<Spot>>,
    /// The bounds themselves, which show even where one of the two is missing.
    pub(crate) edges: Vec<Vec<Spot>>,
    pub(crate) markers: Vec<Spot>,
    /// Interval bars from their lower to their upper end.
    pub(crate) bars: Vec<[Spot; 2]>,
    /// The ends of those bars that the frame has not cut.
    pub(crate) caps: Vec<Spot>,
    /// Upper limits, each the top of an arrow.
    pub(crate) arrows: Vec<Spot>,
    /// The markers that have not converged.
    pub(crate) brackets: Vec<Spot>,
}

impl Marks {
    pub(crate) fn of(trace: &Trace, x_scale: Scale, view: &Rect) -> Self {
        let rule = |from, to| Self { lines: view.cut_line(&[from, to]), ..Self::default() };
        match trace {
            Trace::Line(points) | Trace::Waterfall(points) | Trace::Reference(points) => {
                Self::formula(&placed(points, x_scale), view)
            }
            Trace::Joined { points, .. } => {
                Self { edges: Vec::new(), ..Self::formula(&placed(points, x_scale), view) }
            }
            Trace::Measured(points) | Trace::Estimated(points) => {
                Self::measurements(&placed(points, x_scale), view)
            }
            Trace::Markers(points) => {
                Self { lines: Vec::new(), ..Self::measurements(&placed(points, x_scale), view) }
            }
            &Trace::Vertical(x) => rule([x_scale.position(x), view.bottom], [x_scale.position(x), view.top]),
            &Trace::Horizontal(exponent) => rule([view.left, exponent], [view.right, exponent]),
        }
    }

    fn formula(points: &[Point], view: &Rect) -> Self {
        let lines = |value: fn(&Point) -> Option<f64>| -> Vec<Vec<Spot>> {
            let runs = points.split(|point| value(point).is_none());
            runs.flat_map(|run| view.cut_line(&spots(run, value))).collect()
        };
        let bands =
            points.split(|point| point.log10_low.is_none() || point.log10_high.is_none()).map(|run| {
                let mut outline = spots(run, |point| point.log10_low);
                outline.extend(spots(run, |point| point.log10_high).iter().rev());
                view.cut_area(&outline)
            });
        // A value with no neighbour makes no line, and must still be seen.
        let lone = points.split(|point| point.log10_rate.is_none()).filter(|run| run.len() == 1);
        Self {
            lines: lines(|point| point.log10_rate),
            bands: bands.filter(|outline| outline.len() > 2).collect(),
            edges: [lines(|point| point.log10_low), lines(|point| point.log10_high)].concat(),
            markers: lone
                .flat_map(|run| spots(run, |p| p.log10_rate))
                .filter(|&spot| view.holds(spot))
                .collect(),
            ..Self::default()
        }
    }

    fn measurements(points: &[Point], view: &Rect) -> Self {
        let seen = |point: &Point| point.log10_rate.filter(|&rate| rate > -FARTHEST);
        let inside =
            |spots: Vec<Spot>| spots.into_iter().filter(|&spot| view.holds(spot)).collect::<Vec<_>>();
        let mut marks = Self {
            lines: view.cut_line(&spots(points, seen)),
            markers: inside(spots(points, seen)),
            arrows: inside(spots(points, |point| point.log10_high.filter(|_| seen(point).is_none()))),
            ..Self::default()
        };
        for point in points {
            let Some(rate) = seen(point) else { continue };
            let ends = [point.log10_low, point.log10_high].map(|end| [point.x, end.unwrap_or(rate)]);
            if ends[0] != ends[1] {
                marks.bars.extend(view.cut_line(&ends).iter().map(|bar| [bar[0], bar[bar.len() - 1]]));
                marks.caps.extend(inside(ends.to_vec()));
            }
        }
        marks
    }

    /// Puts the markers at these positions in brackets.
    pub(crate) fn bracket(&mut self, positions: impl Iterator<Item = f64>) {
        let positions: HashSet<u64> = positions.map(f64::to_bits).collect();
        self.brackets =
            self.markers.iter().copied().filter(|[x, _]| positions.contains(&x.to_bits())).collect();
    }

    /// Takes out the parts of the lines that lie over these stretches of the horizontal axis.
    pub(crate) fn split_off_lines(&mut self, stretches: impl Iterator<Item = [f64; 2]>, view: &Rect) -> Self {
        let mut taken = Self::default();
        for [left, right] in stretches {
            // On a logarithmic axis, a stretch that starts below zero has no position there.
            let left = left.max(view.left);
            let right = right.min(view.right);
            if left >= right {
                continue;
            }
            let over = |left: f64, right: f64| -> Vec<Vec<Spot>> {
                let pieces = self.lines.iter().flat_map(|line| Rect { left, right, ..*view }.cut_line(line));
                pieces.filter(|piece| piece.iter().any(|spot| *spot != piece[0])).collect()
            };
            taken.lines.extend(over(left, right));
            self.lines = [over(view.left, left), over(right, view.right)].concat();
        }
        taken
    }

    /// Whether anything is drawn inside `area`.
    pub(crate) fn touch(&self, area: &Rect) -> bool {
        let lines = self.lines.iter().chain(&self.edges).map(Vec::as_slice);
        lines.chain(self.bars.iter().map(|bar| bar.as_slice())).any(|line| !area.cut_line(line).is_empty())
            || self.bands.iter().any(|band| area.holds_any_of(band))
            || self.markers.iter().chain(&self.arrows).any(|&spot| area.holds(spot))
    }
}

impl Rect {
    /// Whether the area inside `outline` overlaps this rectangle. Cutting a concave area can leave a sliver of no size.
    fn holds_any_of(&self, outline: &[Spot]) -> bool {
        let unit = |[x, y]: Spot| {
            [(x - self.left) / (self.right - self.left), (y - self.bottom) / (self.top - self.bottom)]
        };
        let part: Vec<Spot> = self.cut_area(outline).into_iter().map(unit).collect();
        let edges = part.iter().zip(part.iter().cycle().skip(1));
        edges.map(|(from, to)| from[0] * to[1] - from[1] * to[0]).sum::<f64>().abs() > 1e-9
    }
}

/// The points in order, with `x` as a position, without NaN, and with zero as a very distant exponent.
fn placed(points: &[Point], x_scale: Scale) -> Vec<Point> {
    let tame =
        |value: Option<f64>| value.filter(|v| !v.is_nan()).map(|v| v.clamp(-2.0 * FARTHEST, 2.0 * FARTHEST));
    let place = |point: &Point| Point {
        x: x_scale.position(point.x),
        log10_rate: tame(point.log10_rate),
        log10_low: tame(point.log10_low),
        log10_high: tame(point.log10_high),
    };
    let mut points: Vec<Point> = points.iter().map(place).filter(|point| point.x.abs() <= FARTHEST).collect();
    points.sort_by(|a, b| a.x.total_cmp(&b.x));
    points
}

fn spots(points: &[Point], value: impl Fn(&Point) -> Option<f64>) -> Vec<Spot> {
    points.iter().filter_map(|point| Some([point.x, value(point)?])).collect()
}
