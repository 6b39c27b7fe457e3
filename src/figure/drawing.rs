//! The curves of one figure.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::sync::LazyLock;

use errfloor_curves::{Caveat, Curve, Marking, Method, Purpose};
use errfloor_plots::stretches_around;

use super::axes::Abscissa;
use super::gains::{Against, Gain};

/// What is to be drawn. [`Axes`](super::Axes) decide how.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Figure {
    /// The text above the figure.
    pub title: String,
    /// The curves, in the order of the legend.
    pub curves: Vec<Curve>,
    /// A bit error rate to mark with a line.
    pub target_ber: Option<f64>,
    /// The same for the frame error rate, which is then the vertical axis unless the [`Axes`](super::Axes) name another.
    pub target_fer: Option<f64>,
    /// One number for each curve, if curves with the same number are to share a colour.
    pub colours: Vec<usize>,
    /// The curves, by their index, that are drawn as one heavy line in a band, each with the stretches of `p` over
    /// which it is extrapolated and therefore dashed.
    pub joined: BTreeMap<usize, Vec<RangeInclusive<f64>>>,
    /// The purposes and caveats of the curves that have any, by their index.
    pub markings: BTreeMap<usize, Marking>,
    /// Whether imported curves are bare markers, to be seen on top of our own curves.
    pub overlay: bool,
    /// The horizontal axis, unless the [`Axes`](super::Axes) name one.
    pub x_axis: Option<Abscissa>,
    /// If it shows coding gains, what they are drawn over. Its curves are then only labels.
    pub(crate) against: Option<Against>,
    /// Those gains, by the index of their curve.
    pub(crate) gains: BTreeMap<usize, Vec<Gain>>,
}

impl Figure {
    /// A figure of these curves.
    pub fn new(title: impl Into<String>, curves: Vec<Curve>) -> Self {
        Self { title: title.into(), curves, ..Self::default() }
    }

    /// Adds a curve with its caveats. A fitted one is drawn as a heavy line, which is dashed next to its extrapolated points.
    pub fn push(&mut self, curve: Curve, marking: Marking) {
        let index = self.curves.len();
        if curve.method == Method::Scaling {
            let ps = || curve.points.iter().enumerate().filter_map(|(at, point)| Some((at, point.p?)));
            let is_extrapolated = |&(at, _): &(usize, f64)| marking.caveat(at) == Some(Caveat::Extrapolated);
            let extrapolated: Vec<f64> = ps().filter(is_extrapolated).map(|(_, p)| p).collect();
            self.joined.insert(index, stretches_around(ps().map(|(_, p)| p), &extrapolated));
        }
        self.curves.push(curve);
        self.markings.insert(index, marking);
    }

    /// The marking of the curve with this index.
    pub fn marking(&self, index: usize) -> &Marking {
        static PLAIN: LazyLock<Marking> = LazyLock::new(Marking::default);
        self.markings.get(&index).unwrap_or(&PLAIN)
    }

    /// The index of the fitted curve for which the one with this index is evidence.
    pub(super) fn owner(&self, index: usize) -> Option<usize> {
        let marking = Some(self.marking(index)).filter(|marking| marking.purpose == Purpose::Evidence)?;
        self.curves.iter().position(|fitted| marking.is_evidence_for(&self.curves[index], fitted))
    }

    /// The figure of the curves with these indices.
    pub(super) fn only(&self, kept: &[usize]) -> Self {
        fn renumbered<T: Clone>(all: &BTreeMap<usize, T>, kept: &[usize]) -> BTreeMap<usize, T> {
            kept.iter().enumerate().filter_map(|(new, old)| Some((new, all.get(old)?.clone()))).collect()
        }
        Self {
            title: self.title.clone(),
            curves: kept.iter().map(|&index| self.curves[index].clone()).collect(),
            colours: kept.iter().filter_map(|&index| self.colours.get(index).copied()).collect(),
            joined: renumbered(&self.joined, kept),
            markings: renumbered(&self.markings, kept),
            gains: renumbered(&self.gains, kept),
            ..*self
        }
    }
}
