//! What stands before a label in the legend.

use crate::marks::Marks;
use crate::style::{EDGE, Marker, Style};

/// The parts of a sample, from the bottom up.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Sample {
    pub(crate) band: bool,
    pub(crate) line: Option<Style>,
    pub(crate) marker: Option<Marker>,
    pub(crate) brackets: bool,
    /// An upper limit, where the series has nothing else.
    pub(crate) arrow: bool,
}

impl Sample {
    /// It shows no more than the series does.
    pub(crate) fn of(marks: &Marks, style: Style) -> Self {
        let band = !marks.bands.is_empty();
        let bound = (!band && !marks.edges.is_empty()).then(|| Style::solid(style.colour, EDGE));
        let arrow = marks.markers.is_empty() && !marks.arrows.is_empty();
        Self {
            band,
            line: if marks.lines.is_empty() { bound } else { Some(style) },
            marker: style.marker.filter(|_| !arrow),
            brackets: false,
            arrow,
        }
    }
}
