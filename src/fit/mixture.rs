//! Rival laws for the same points, each with its spline, weighted by how well they fit.

use super::spline::{Spline, probabilities};
use crate::interval::{DEVIATIONS, Interval};

/// The value of a law lies beyond a 95% interval only if it has less than this probability.
const RULED_OUT: f64 = 0.05;

/// Each law with its spline and its probability.
#[derive(Clone, Debug)]
pub struct Mixture<Law>(Vec<(Law, Spline, f64)>);

impl<Law> Mixture<Law> {
    /// From laws with their prior probabilities, if each can be fitted.
    pub fn new(
        laws: impl IntoIterator<Item = (Law, f64)>,
        fit: impl Fn(&Law) -> Option<Spline>,
    ) -> Option<Self> {
        let fitted = |(law, prior): (Law, f64)| fit(&law).map(|spline| (law, spline, prior));
        let mut parts: Vec<_> = laws.into_iter().map(fitted).collect::<Option<_>>()?;
        let posterior =
            probabilities(parts.iter().map(|(_, spline, prior)| prior.ln() + spline.ln_likelihood()));
        parts.iter_mut().zip(posterior).for_each(|(part, probability)| part.2 = probability);
        Some(Self(parts))
    }

    /// What each law says, with its probability.
    fn parts(&self, read: impl Fn(&Law, &Spline) -> Interval) -> Vec<(Interval, f64)> {
        self.0.iter().map(|(law, spline, share)| (read(law, spline), *share)).collect()
    }

    /// The mean and the spread of what the laws say. It reaches no further than one of them does.
    pub fn read(&self, read: impl Fn(&Law, &Spline) -> Interval) -> Interval {
        mixed(&self.parts(read))
    }

    /// The same out to the value of each law that is not ruled out. A row of laws may be too skewed for its spread to get there.
    pub fn span(&self, read: impl Fn(&Law, &Spline) -> Interval) -> Interval {
        let parts = self.parts(read);
        let likely = parts.iter().filter(|(_, share)| *share > RULED_OUT);
        likely.fold(mixed(&parts), |all, (part, _)| Interval {
            low: all.low.min(part.value),
            high: all.high.max(part.value),
            ..all
        })
    }
}

fn mixed(parts: &[(Interval, f64)]) -> Interval {
    let value: f64 = parts.iter().map(|&(part, share)| share * part.value).sum();
    let reach = |limit: fn(Interval) -> f64| {
        let square =
            |part: Interval| (limit(part) - part.value).powi(2) + (DEVIATIONS * (part.value - value)).powi(2);
        parts.iter().map(|&(part, share)| share * square(part)).sum::<f64>().sqrt()
    };
    let lowest = parts.iter().map(|(part, _)| part.low).fold(value, f64::min);
    let highest = parts.iter().map(|(part, _)| part.high).fold(value, f64::max);
    Interval {
        value,
        low: (value - reach(|part| part.low)).max(lowest),
        high: (value + reach(|part| part.high)).min(highest),
    }
}
