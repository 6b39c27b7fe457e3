//! A curve through noisy points that is straight unless they say otherwise, with its uncertainty.
//!
//! It is Wahba's reading of the cubic smoothing spline: the slope wanders as a Wiener process. So the curve goes on
//! straight beyond the points, and its variance there grows as the cube of the distance.

use crate::interval::{DEVIATIONS, Interval};

/// A standard deviation that says nothing, for values of the order of 1 to 100.
pub const VAGUE: f64 = 1e3;
/// It keeps the covariance positive definite beside [`VAGUE`].
const LEAST_NOISE: f64 = 2e-3;

/// A run passes through its points in turn, so each inherits the noise of the one before. This much of the smaller variance
/// is taken as shared; the rest is that of counting the errors at each.
const SHARED_NOISE: f64 = 0.8;
/// The multiples of a usual curvature that points may choose, each with its prior probability.
const CURVATURES: [(f64, f64); 5] = [(1.0, 0.7), (2.0, 0.16), (4.0, 0.08), (8.0, 0.04), (16.0, 0.02)];

/// A measured `y` at `x`, with its standard deviations below and above.
#[derive(Clone, Copy, Debug)]
pub struct Observation {
    pub x: f64,
    pub y: f64,
    pub below: f64,
    pub above: f64,
    /// The run that it shares with other points, if it does.
    pub run: Option<usize>,
}

/// What is believed before the points are seen.
#[derive(Clone, Copy, Debug)]
pub struct Prior {
    /// The slope at the first point, and its standard deviation.
    pub slope: f64,
    pub slope_deviation: f64,
    /// The standard deviation of the change of the slope over one unit of `x`.
    pub curvature: f64,
}

/// The Cholesky factor of a covariance, by rows.
#[derive(Clone, Debug)]
struct Cholesky(Vec<Vec<f64>>);

#[derive(Clone, Debug)]
pub struct Spline {
    prior: Prior,
    /// The first point, from which the others are measured.
    origin: Observation,
    xs: Vec<f64>,
    /// With the mean noise of each point, which gives the value.
    middle: Cholesky,
    /// With the noise below and above, which give the limits.
    below: Cholesky,
    above: Cholesky,
    /// The departures from the prior line, whitened by `middle`.
    whitened: Vec<f64>,
}

impl Observation {
    pub fn new(x: f64, Interval { value, low, high }: Interval) -> Self {
        Self { x, y: value, below: (value - low) / DEVIATIONS, above: (high - value) / DEVIATIONS, run: None }
    }

    /// A value with one standard deviation for both sides.
    pub fn normal(x: f64, y: f64, deviation: f64) -> Self {
        Self { x, y, below: deviation, above: deviation, run: None }
    }

    pub fn of_run(self, run: Option<usize>) -> Self {
        Self { run, ..self }
    }
}

impl Prior {
    fn covariance(&self, one: f64, other: f64) -> f64 {
        let near = one.abs().min(other.abs());
        let far = one.abs().max(other.abs());
        let wander = if one * other > 0.0 { near * near * (3.0 * far - near) / 6.0 } else { 0.0 };
        VAGUE.powi(2) + self.slope_deviation.powi(2) * one * other + self.curvature.powi(2) * wander
    }

    fn covariances(&self, x: f64, others: &[f64]) -> Vec<f64> {
        others.iter().map(|&other| self.covariance(x, other)).collect()
    }
}

fn dot(one: &[f64], other: &[f64]) -> f64 {
    one.iter().zip(other).map(|(one, other)| one * other).sum()
}

/// The shares of some weights, from their logarithms.
pub fn probabilities(ln_weights: impl IntoIterator<Item = f64>) -> Vec<f64> {
    let ln_weights = Vec::from_iter(ln_weights);
    let most = ln_weights.iter().copied().fold(f64::NEG_INFINITY, f64::max);
    let weights = ln_weights.iter().map(|ln_weight| (ln_weight - most).exp());
    let sum: f64 = weights.clone().sum();
    weights.map(|weight| weight / sum).collect()
}

impl Cholesky {
    fn new(xs: &[f64], points: &[Observation], noise: fn(&Observation) -> f64, prior: &Prior) -> Self {
        let variance = |point: &Observation| noise(point).clamp(LEAST_NOISE, VAGUE).powi(2);
        let shared = |one: &Observation, other: &Observation| match one.run.is_some() && one.run == other.run
        {
            true => SHARED_NOISE * variance(one).min(variance(other)),
            false => 0.0,
        };
        let mut factor = Self(Vec::new());
        for (index, (&x, point)) in xs.iter().zip(points).enumerate() {
            let earlier = prior.covariances(x, &xs[..index]).into_iter().zip(points);
            let mut row =
                factor.whiten(earlier.map(|(covariance, other)| covariance + shared(point, other)).collect());
            let left = (prior.covariance(x, x) + shared(point, point) - dot(&row, &row)).max(0.0);
            row.push((left + variance(point) - shared(point, point)).sqrt());
            factor.0.push(row);
        }
        factor
    }

    /// Solves the lower triangular system.
    fn whiten(&self, mut values: Vec<f64>) -> Vec<f64> {
        for (index, row) in self.0.iter().enumerate() {
            values[index] = (values[index] - dot(&row[..index], &values)) / row[index];
        }
        values
    }
}

impl Spline {
    /// `None` without points.
    pub fn new(points: &[Observation], prior: Prior) -> Option<Self> {
        let origin = *points.first()?;
        let xs: Vec<f64> = points.iter().map(|point| point.x - origin.x).collect();
        let factor = |noise: fn(&Observation) -> f64| Cholesky::new(&xs, points, noise, &prior);
        let middle = factor(|point| f64::midpoint(point.below, point.above));
        let below = factor(|point| point.below);
        let above = factor(|point| point.above);
        let departures = points.iter().zip(&xs).map(|(point, x)| point.y - origin.y - prior.slope * x);
        let whitened = middle.whiten(departures.collect());
        Some(Self { prior, origin, xs, middle, below, above, whitened })
    }

    /// The same with the multiple of the prior's curvature that the points choose by their likelihood, and that multiple.
    pub fn with_own_curvature(points: &[Observation], usual: Prior) -> Option<(Self, f64)> {
        let fit = |multiple: f64| Self::new(points, Prior { curvature: multiple * usual.curvature, ..usual });
        let ln_weights = CURVATURES
            .map(|(multiple, prior)| prior.ln() + fit(multiple).map_or(0.0, |fit| fit.ln_likelihood()));
        let shares = CURVATURES.iter().zip(probabilities(ln_weights));
        let multiple = shares.map(|((multiple, _), share)| share * multiple.ln()).sum::<f64>().exp();
        Some((fit(multiple)?, multiple))
    }

    /// The logarithm of the likelihood of the points under the prior, up to a constant.
    pub fn ln_likelihood(&self) -> f64 {
        let ln_determinant: f64 = self.middle.0.iter().enumerate().map(|(index, row)| row[index].ln()).sum();
        -ln_determinant - dot(&self.whitened, &self.whitened) / 2.0
    }

    /// The curve at `x`.
    pub fn at(&self, x: f64) -> Interval {
        let x = x - self.origin.x;
        let covariances = self.prior.covariances(x, &self.xs);
        let departure = dot(&self.middle.whiten(covariances.clone()), &self.whitened);
        let value = self.origin.y + self.prior.slope * x + departure;
        let reach = |factor: &Cholesky| {
            let known = factor.whiten(covariances.clone());
            DEVIATIONS * (self.prior.covariance(x, x) - dot(&known, &known)).max(0.0).sqrt()
        };
        Interval { value, low: value - reach(&self.below), high: value + reach(&self.above) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn points(values: &[(f64, f64)], noise: f64) -> Vec<Observation> {
        values.iter().map(|&(x, y)| Observation::normal(x, y, noise)).collect()
    }

    fn any_slope(curvature: f64) -> Prior {
        Prior { slope: 0.0, slope_deviation: VAGUE, curvature }
    }

    #[test]
    fn without_curvature_it_is_the_least_squares_line() {
        let points = points(&[(0.0, 1.0), (1.0, 2.0), (2.0, 6.0)], 0.5);
        let at = Spline::new(&points, any_slope(0.0)).unwrap().at(5.0);
        // The mean is 3 at x = 1, and the slope 2.5.
        let deviation = 0.5 * (1.0 / 3.0 + 16.0 / 2.0_f64).sqrt();
        assert!((at.value - 13.0).abs() < 1e-4 && (at.high - at.value - DEVIATIONS * deviation).abs() < 1e-4);
    }

    #[test]
    fn through_exact_points_it_is_the_natural_cubic_spline() {
        let points = points(&[(0.0, 0.0), (1.0, 1.0), (2.0, 0.0)], 0.0);
        let spline = Spline::new(&points, any_slope(10.0)).unwrap();
        // On the first stretch that is (3x − x³) / 2, and beyond the last it goes on with the slope −3/2.
        assert!((spline.at(0.5).value - 0.6875).abs() < 1e-3 && (spline.at(4.0).value + 3.0).abs() < 1e-3);
    }

    #[test]
    fn the_points_of_one_run_do_not_average_their_shared_noise() {
        let reach = |run: Option<usize>| {
            let points = points(&[(0.0, 0.0); 4], 1.0).into_iter().map(|point| point.of_run(run));
            Spline::new(&points.collect::<Vec<_>>(), any_slope(0.0)).unwrap().at(0.0).high / DEVIATIONS
        };
        assert!((reach(None) - 0.5).abs() < 1e-3);
        assert!((reach(Some(0)).powi(2) - (SHARED_NOISE + (1.0 - SHARED_NOISE) / 4.0)).abs() < 1e-3);
    }

    #[test]
    fn a_wandering_slope_gives_a_variance_of_a_third_of_the_distance_cubed() {
        let prior = Prior { slope: 2.0, slope_deviation: 0.0, curvature: 0.5 };
        let at = Spline::new(&points(&[(1.0, 0.0)], 0.0), prior).unwrap().at(-2.0);
        assert!((at.value + 6.0).abs() < 1e-6 && (at.value - at.low - DEVIATIONS * 0.5 * 3.0).abs() < 1e-4);
    }
}
