//! A rising curve through a few points.

/// Cubic pieces that never overshoot (Fritsch and Butland).
#[derive(Clone, Debug, Default)]
pub(super) struct Interpolation {
    /// In rising order.
    points: Vec<(f64, f64)>,
}

impl Interpolation {
    pub fn insert(&mut self, x: f64, y: f64) {
        self.points.insert(self.points.partition_point(|point| point.0 < x), (x, y));
    }

    pub fn is_empty(&self) -> bool {
        self.points.is_empty()
    }

    /// The first point, and the slope from there to the next.
    pub fn start(&self) -> Option<(f64, f64, f64)> {
        let &(x, y) = self.points.first().filter(|_| self.points.len() > 1)?;
        Some((x, y, self.chord(0)))
    }

    /// `None` outside the points.
    pub fn at(&self, x: f64) -> Option<f64> {
        self.points.last().zip(self.start()).filter(|(last, start)| (start.0..=last.0).contains(&x))?;
        let piece = self.points.partition_point(|point| point.0 < x).max(1) - 1;
        let ((from, low), (to, high)) = (self.points[piece], self.points[piece + 1]);
        let share = (x - from) / (to - from);
        let bend = |point: usize| (self.slope(point) - self.chord(piece)) * (to - from);
        Some(
            low + share * (high - low)
                + share * (1.0 - share) * ((1.0 - share) * bend(piece) - share * bend(piece + 1)),
        )
    }

    fn chord(&self, piece: usize) -> f64 {
        let ((from, low), (to, high)) = (self.points[piece], self.points[piece + 1]);
        (high - low) / (to - from)
    }

    /// At an end, that of the parabola which meets the slope of the next point.
    fn slope(&self, point: usize) -> f64 {
        let last = self.points.len() - 1;
        match point {
            _ if last == 1 => self.chord(0),
            0 => (2.0 * self.chord(0) - self.slope(1)).max(0.0),
            _ if point == last => (2.0 * self.chord(last - 1) - self.slope(last - 1)).max(0.0),
            _ => {
                let [before, after] = [point - 1, point].map(|piece| self.chord(piece));
                if before * after > 0.0 { (before.midpoint(after)).min(2.0 * before.min(after)) } else { 0.0 }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_parabola_at_even_steps_is_met() {
        let parabola = |x: f64| 100.0 - (x - 9.0).powi(2);
        let mut curve = Interpolation::default();
        [3.0, 1.0, 4.0, 2.0].into_iter().for_each(|x| curve.insert(x, parabola(x)));
        for x in [1.0, 1.3, 2.5, 3.9] {
            assert!((curve.at(x).unwrap() - parabola(x)).abs() < 1e-12, "{x}");
        }
        assert_eq!([0.9, 4.1].map(|x| curve.at(x)), [None; 2]);
    }
}
