//! A series once its look and its geometry are settled.

mod key;

use std::ops::RangeInclusive;

use self::key::Key;
use crate::axis::Scale;
use crate::chart::{Chart, Series, Trace};
use crate::clip::Rect;
use crate::marks::Marks;
use crate::palette;
use crate::sample::Sample;
use crate::style::{EXTRAPOLATED_DASH, Marker, Shape, Style, UNCONVERGED_DASH};
use crate::text::Text;

/// Marks of one look, with their entry in the legend if they have one.
#[derive(Debug)]
pub(crate) struct Drawn {
    /// The lines of its legend entry.
    pub(crate) label: Vec<Text>,
    pub(crate) sample: Sample,
    pub(crate) style: Style,
    pub(crate) marks: Marks,
    /// What the legend must explain of it.
    pub(crate) keys: Vec<Key>,
}

impl Drawn {
    /// All that can be seen of a chart. The keys follow the last series that is not a line for reference.
    pub(crate) fn all(chart: &Chart, view: &Rect, wrap: impl Fn(&str) -> Vec<Text>) -> Vec<Self> {
        let styled = chart.series.iter().zip(palette::assign(&chart.series));
        let mut parts: Vec<Vec<Self>> =
            styled.map(|(series, style)| Self::parts(series, style, chart.x_scale, view, &wrap)).collect();
        for (index, series) in chart.series.iter().enumerate() {
            let marker = parts[index].first().and_then(|drawn| drawn.sample.marker);
            let owner = series.evidence_for.and_then(|owner| parts.get_mut(owner)?.first_mut());
            if let Some(owner) = owner {
                owner.sample.marker = owner.sample.marker.or(marker);
            }
        }
        let last_curve = chart.series.iter().rposition(|series| !series.trace.is_reference());
        let references = parts.split_off(last_curve.map_or(0, |last| last + 1));
        let mut all: Vec<Self> = parts.into_iter().flatten().collect();
        if all.iter().any(|drawn| !drawn.label.is_empty()) {
            all.extend(key::entries(&all));
        }
        all.extend(references.into_iter().flatten());
        all
    }

    fn new(style: Style, marks: Marks, keys: Vec<Key>) -> Self {
        Self { label: Vec::new(), sample: Sample::of(&marks, style), style, marks, keys }
    }

    /// The parts of a series that can be seen, of which the first has its label.
    fn parts(
        series: &Series,
        mut style: Style,
        x_scale: Scale,
        view: &Rect,
        wrap: impl Fn(&str) -> Vec<Text>,
    ) -> Vec<Self> {
        let mut marks = Marks::of(&series.trace, x_scale, view);
        if !marks.markers.is_empty() {
            style.marker.get_or_insert(Marker { shape: Shape::Diamond, filled: true });
        }
        marks.bracket(series.unconverged.iter().map(|&x| x_scale.position(x)));
        let mut keys = Vec::from_iter((!marks.brackets.is_empty()).then_some(Key::Unconverged));
        if series.evidence_for.is_some() {
            marks.lines.clear();
            let kind =
                if matches!(series.trace, Trace::Estimated(_)) { Key::RareEvent } else { Key::Simulated };
            keys.extend((!marks.markers.is_empty()).then_some(kind));
            return Vec::from_iter(marks.touch(view).then(|| Self::new(style, marks, keys)));
        }

        let mut split_off = |stretches: &[RangeInclusive<f64>], dash, key| {
            let spans =
                stretches.iter().map(|span| [*span.start(), *span.end()].map(|x| x_scale.position(x)));
            Self::new(Style { dash, marker: None, ..style }, marks.split_off_lines(spans, view), vec![key])
        };
        let mut doubtful = Vec::new();
        if !series.trace.is_measurement() {
            doubtful.push(split_off(&series.unconverged_stretches(), UNCONVERGED_DASH, Key::Unconverged));
        }
        if let Trace::Joined { extrapolated, .. } = &series.trace {
            doubtful.push(split_off(extrapolated, EXTRAPOLATED_DASH, Key::Extrapolated));
        }
        doubtful.retain(|part| part.marks.touch(view));

        let mut main = Self::new(style, marks, keys);
        main.label = wrap(&series.label);
        // A line that is doubtful wherever it is seen says so in its own entry.
        if let Some(part) =
            doubtful.first_mut().filter(|_| main.marks.lines.is_empty() && !main.label.is_empty())
        {
            main.label = wrap(&format!("{}, {}", series.label, part.keys.remove(0).words().to_lowercase()));
            main.sample.line = part.sample.line;
        }
        if doubtful.is_empty() && !main.marks.touch(view) {
            return Vec::new();
        }
        [main].into_iter().chain(doubtful).collect()
    }
}
