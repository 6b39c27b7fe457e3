//! Cuts lines and areas to a rectangle, one side after another (Sutherland and Hodgman).
//!
//! Cutting here, and not in the viewer, keeps huge coordinates away from TeX. It also tells the legend what it would hide.

/// A position on the two axes.
pub(crate) type Spot = [f64; 2];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Rect {
    pub(crate) left: f64,
    pub(crate) right: f64,
    pub(crate) bottom: f64,
    pub(crate) top: f64,
}

/// The spots whose coordinate `axis`, less `at`, has the sign of `inward`.
#[derive(Clone, Copy)]
struct Edge {
    axis: usize,
    at: f64,
    inward: f64,
}

impl Edge {
    fn holds(self, spot: Spot) -> bool {
        (spot[self.axis] - self.at) * self.inward >= 0.0
    }

    fn crossing(self, from: Spot, to: Spot) -> Spot {
        // Measuring from the inner end keeps its digits when the outer end is very far away.
        let (inner, outer) = if self.holds(from) { (from, to) } else { (to, from) };
        let share = (self.at - inner[self.axis]) / (outer[self.axis] - inner[self.axis]);
        let mut spot = [0, 1].map(|axis| inner[axis] + share * (outer[axis] - inner[axis]));
        spot[self.axis] = self.at;
        spot
    }

    fn cut_line(self, line: &[Spot]) -> Vec<Vec<Spot>> {
        let mut pieces = vec![Vec::new()];
        for (index, &spot) in line.iter().enumerate() {
            let previous = line[index.saturating_sub(1)];
            let last = pieces.len() - 1;
            if self.holds(previous) != self.holds(spot) {
                pieces[last].push(self.crossing(previous, spot));
            }
            if self.holds(spot) {
                pieces[last].push(spot);
            } else if !pieces[last].is_empty() {
                pieces.push(Vec::new());
            }
        }
        pieces.retain(|piece| piece.len() > 1);
        pieces
    }

    fn cut_area(self, outline: &[Spot]) -> Vec<Spot> {
        let mut kept = Vec::new();
        for (&from, &to) in outline.iter().zip(outline.iter().cycle().skip(1)) {
            if self.holds(from) {
                kept.push(from);
            }
            if self.holds(from) != self.holds(to) {
                kept.push(self.crossing(from, to));
            }
        }
        kept
    }
}

impl Rect {
    fn sides(&self) -> [Edge; 4] {
        [(0, self.left, 1.0), (0, self.right, -1.0), (1, self.bottom, 1.0), (1, self.top, -1.0)]
            .map(|(axis, at, inward)| Edge { axis, at, inward })
    }

    pub(crate) fn holds(&self, spot: Spot) -> bool {
        self.sides().iter().all(|side| side.holds(spot))
    }

    /// The pieces of a line that lie inside.
    pub(crate) fn cut_line(&self, line: &[Spot]) -> Vec<Vec<Spot>> {
        let cut = |pieces: Vec<Vec<Spot>>, side: Edge| pieces.iter().flat_map(|p| side.cut_line(p)).collect();
        self.sides().into_iter().fold(vec![line.to_vec()], cut)
    }

    /// The outline of the part of an area that lies inside; empty if there is none.
    pub(crate) fn cut_area(&self, outline: &[Spot]) -> Vec<Spot> {
        self.sides().into_iter().fold(outline.to_vec(), |outline, side| side.cut_area(&outline))
    }
}
