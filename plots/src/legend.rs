//! Places the legend where it hides nothing: inside the axes if there is room, and otherwise under them, in two
//! columns if those fit.

use crate::clip::Rect;
use crate::drawn::Drawn;
use crate::style::{ARROW_LENGTH, COLUMN_WIDTH, LEADING};

/// The length of the sample line before each label.
pub(crate) const SAMPLE_WIDTH: f64 = 17.0;
pub(crate) const PADDING: f64 = 3.0;
/// What an entry needs besides its text.
pub(crate) const ENTRY_MARGIN: f64 = SAMPLE_WIDTH + 3.0 * PADDING;
/// The distance from the frame.
const INSET: f64 = 4.0;
/// The distance from any data, which also covers the other font of the LaTeX output.
const CLEARANCE: f64 = 4.0;
/// Under the axes, it may reach almost from edge to edge of the figure.
pub(crate) const WIDEST: f64 = COLUMN_WIDTH - 2.0;
/// How many steps apart the places tried lie, along each side.
const STEPS: usize = 8;

#[derive(Debug)]
pub(crate) struct Legend {
    pub(crate) width: f64,
    pub(crate) height: f64,
    /// The lower left corner, in points from that of the axes; `None` puts the legend under them.
    pub(crate) inside: Option<[f64; 2]>,
    /// The entry with which a second column begins, and the width of the first.
    pub(crate) second_column: Option<(usize, f64)>,
}

/// The width and the height of some entries in one column.
fn column(entries: &[&Drawn], font: f64) -> [f64; 2] {
    let lines = || entries.iter().flat_map(|drawn| &drawn.label);
    let width = ENTRY_MARGIN + lines().map(|line| line.width(font)).fold(0.0, f64::max);
    [width, lines().count() as f64 * LEADING * font + 2.0 * PADDING]
}

impl Legend {
    /// The legend for axes of `size` points that show `view`, unless no series has a label.
    pub(crate) fn place(series: &[Drawn], view: &Rect, size: [f64; 2], font: f64) -> Option<Self> {
        let entries: Vec<&Drawn> = series.iter().filter(|drawn| !drawn.label.is_empty()).collect();
        entries.first()?;
        let [width, height] = column(&entries, font);
        let room = [size[0] - width - 2.0 * INSET, size[1] - height - 2.0 * INSET];

        let x = |points: f64| view.left + (view.right - view.left) * points / size[0];
        let y = |points: f64| view.bottom + (view.top - view.bottom) * points / size[1];
        let is_free = |&[left, bottom]: &[f64; 2]| {
            let area = Rect {
                left: x(left - CLEARANCE + 0.1),
                right: x(left + width + CLEARANCE - 0.1),
                bottom: y(bottom - CLEARANCE + 0.1),
                top: y(bottom + height + CLEARANCE - 0.1),
            };
            let above = Rect { top: y(bottom + height + CLEARANCE + ARROW_LENGTH), ..area };
            let hides = |drawn: &Drawn| {
                drawn.marks.touch(&area) || drawn.marks.arrows.iter().any(|&top| above.holds(top))
            };
            !series.iter().any(hides)
        };

        let mut places: Vec<[usize; 2]> =
            (0..=STEPS).flat_map(|i| (0..=STEPS).map(move |j| [i, j])).collect();
        // Corners first, then along the sides, then the middle.
        places.sort_by_key(|place| {
            let [i, j] = place.map(|step| step.min(STEPS - step));
            (i.min(j), i.max(j))
        });
        let corner =
            |place: [usize; 2]| [0, 1].map(|axis| INSET + room[axis] * place[axis] as f64 / STEPS as f64);
        let fits = room.iter().all(|&side| side >= 0.0);
        let inside = fits.then(|| places.into_iter().map(corner).find(is_free)).flatten();
        let single = Self { width, height, inside, second_column: None };
        Some(Self::in_two_columns(&entries, font).filter(|_| inside.is_none()).unwrap_or(single))
    }

    /// The most even split that fits the width of the figure.
    fn in_two_columns(entries: &[&Drawn], font: f64) -> Option<Self> {
        (entries.len().div_ceil(2)..entries.len()).find_map(|split| {
            let [first, second] = [&entries[..split], &entries[split..]].map(|part| column(part, font));
            let width = first[0] + second[0];
            let second_column = Some((split, first[0]));
            let legend = Self { width, height: first[1].max(second[1]), inside: None, second_column };
            (width <= WIDEST).then_some(legend)
        })
    }
}
