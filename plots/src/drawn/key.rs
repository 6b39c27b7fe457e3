//! The entries of the legend that explain a kind of mark, each once for all series.

use super::Drawn;
use crate::marks::Marks;
use crate::sample::Sample;
use crate::style::{Marker, Shape, Style};
use crate::text::Text;

/// A kind of mark that no series names.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Key {
    Simulated,
    RareEvent,
    Extrapolated,
    Unconverged,
}

impl Key {
    const ALL: [Self; 4] = [Self::Simulated, Self::RareEvent, Self::Extrapolated, Self::Unconverged];

    pub(crate) fn words(self) -> &'static str {
        match self {
            Self::Simulated => "Simulated",
            Self::RareEvent => "Rare-event",
            Self::Extrapolated => "Extrapolated",
            Self::Unconverged => "Not converged",
        }
    }

    /// Its entry looks like its marks if those are of one colour, and is black otherwise.
    fn entry(self, series: &[Drawn]) -> Option<Drawn> {
        let users: Vec<&Drawn> = series.iter().filter(|drawn| drawn.keys.contains(&self)).collect();
        let first = users.first()?.style;
        let is_alike = users.iter().all(|drawn| drawn.style.colour == first.colour);
        let colour = if is_alike { first.colour } else { 0x000000 };
        let (lines, points): (Vec<&Drawn>, Vec<&Drawn>) =
            users.into_iter().partition(|drawn| drawn.marks.markers.is_empty());
        let marker = points.first().and_then(|drawn| drawn.style.marker);
        let sample = Sample {
            line: lines
                .iter()
                .find(|drawn| !drawn.marks.lines.is_empty())
                .map(|drawn| Style { colour, ..drawn.style }),
            marker: marker
                .map(|marker| if is_alike { marker } else { Marker { shape: Shape::Circle, ..marker } }),
            brackets: self == Self::Unconverged && marker.is_some(),
            ..Sample::default()
        };
        let label = vec![Text::from(self.words())];
        Some(Drawn {
            label,
            sample,
            style: Style { colour, ..first },
            marks: Marks::default(),
            keys: Vec::new(),
        })
    }
}

/// An entry for each kind of mark that is drawn.
pub(crate) fn entries(series: &[Drawn]) -> Vec<Drawn> {
    Key::ALL.into_iter().filter_map(|key| key.entry(series)).collect()
}
