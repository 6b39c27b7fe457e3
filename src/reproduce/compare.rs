//! The rules by which one of our values agrees with a published one.

use errfloor_analysis::LogReal;
use errfloor_curves::{Curve, Point, Rate};

use crate::digits::rounded;
use crate::interval::Interval;

/// A published rate has no interval. It is given this factor either way, the noise of some 50 errors.
const PUBLISHED_NOISE: f64 = 1.35;
/// An interval whose ends are further apart than this factor confirms nothing.
const WIDEST_INTERVAL: f64 = 5.0;

/// How our value stands to the published one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr)]
#[strum(serialize_all = "lowercase")]
#[non_exhaustive]
pub enum Verdict {
    /// They agree by the rule that the reason names.
    Agrees,
    /// They do not.
    Differs,
    /// The run was too short to tell.
    Undecided,
}

impl Verdict {
    pub(super) fn word(self) -> &'static str {
        self.into()
    }
}

/// One of our values beside a published one.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Comparison {
    /// What is compared.
    pub quantity: String,
    /// The value as published.
    pub published: String,
    /// Our value, with its 95% interval if it is measured.
    pub ours: String,
    /// Whether they agree.
    pub verdict: Verdict,
    /// The rule, and what is known of a difference.
    pub reason: String,
}

impl Comparison {
    fn new(
        quantity: &str,
        published: impl ToString,
        ours: impl ToString,
        agrees: Option<bool>,
        rule: &str,
    ) -> Self {
        let verdict = agrees
            .map_or(Verdict::Undecided, |agrees| if agrees { Verdict::Agrees } else { Verdict::Differs });
        let reason = if agrees.is_some() { rule } else { "Too few errors at this depth." };
        let published = published.to_string();
        let ours = ours.to_string();
        Self { quantity: quantity.to_owned(), published, ours, verdict, reason: reason.to_owned() }
    }

    /// Adds what is known of the cause, if the two differ.
    pub(super) fn because(mut self, cause: &str) -> Self {
        if self.verdict == Verdict::Differs {
            self.reason = format!("{} {cause}", self.reason);
        }
        self
    }

    pub(super) fn exact(quantity: &str, published: &str, ours: impl ToString) -> Self {
        Self::new(quantity, published, ours.to_string(), Some(published == ours.to_string()), "Exact.")
    }

    /// A formula against a value printed as `1.2e-10`, which may have been rounded or cut.
    pub(super) fn printed(quantity: &str, published: &str, ours: LogReal) -> Self {
        let decimals = published.find('e').map_or(0, |length| length.saturating_sub(2));
        let agrees =
            [f64::round, f64::floor].into_iter().any(|round| ours.scientific(decimals, round) == published);
        Self::new(
            quantity,
            published,
            format!("{ours:.2}"),
            Some(agrees),
            "To the printed digits, rounded or cut.",
        )
    }

    pub(super) fn at_least(quantity: &str, published: f64, ours: f64) -> Self {
        Self::new(
            quantity,
            format!("over {published}"),
            rounded(ours, 3),
            Some(ours > published),
            "By formula.",
        )
    }

    /// A value that the paper gives to `tolerance`.
    pub(super) fn near(quantity: &str, published: f64, tolerance: f64, ours: Option<Interval>) -> Self {
        let agrees = ours.and_then(|ours| {
            match ours.low <= published + tolerance && published - tolerance <= ours.high {
                true => (ours.high - ours.low <= 4.0 * tolerance).then_some(true),
                false => Some(false),
            }
        });
        let decimals = (1.0 - tolerance.log10().floor()).max(0.0) as usize;
        let words = ours.map_or("not reached".to_owned(), |Interval { value, low, high }| match low < high {
            true => format!("{value:.decimals$} [{low:.decimals$}, {high:.decimals$}]"),
            false => format!("{value:.decimals$}"),
        });
        Self::new(quantity, published, words, agrees, &format!("The published value is given ±{tolerance}."))
    }

    /// A measured rate against a published one that comes with no interval.
    pub(super) fn rate(quantity: &str, published: f64, ours: Rate) -> Self {
        let range = (published / PUBLISHED_NOISE, published * PUBLISHED_NOISE);
        let rule = format!("The published rate is given a factor of {PUBLISHED_NOISE} either way.");
        Self::rates(quantity, &format!("{published:e}"), range, ours, &rule)
    }

    /// A measured rate against a published one that lies between `low` and `high`.
    pub(super) fn rates(
        quantity: &str,
        published: &str,
        (low, high): (f64, f64),
        ours: Rate,
        rule: &str,
    ) -> Self {
        let (our_low, our_high) = limits(ours);
        let is_sharp = our_high <= WIDEST_INTERVAL * our_low || our_high <= high;
        let agrees = if our_low <= high && low <= our_high { is_sharp.then_some(true) } else { Some(false) };
        Self::new(quantity, published, words(ours), agrees, rule)
    }

    /// The claim that `better` has the lower frame error rate, at the lowest `p` where it failed often enough.
    pub(super) fn lower(better: &Curve, worse: &Curve) -> Self {
        let is_sound = |point: &&Point| point.frame_errors >= Some(20);
        let beside = |point: &Point| {
            Some((point.p?, point.fer, worse.points.iter().find(|other| other.p == point.p)?.fer))
        };
        let pair = better
            .points
            .iter()
            .filter(is_sound)
            .filter_map(beside)
            .min_by(|one, other| one.0.total_cmp(&other.0));
        let quantity = format!("{} against {}", better.label, worse.label);
        let rule = "By the two intervals.";
        let Some((p, first, second)) = pair else {
            return Self::new(&quantity, "lower", "not reached", None, rule);
        };
        let one = limits(first);
        let other = limits(second);
        let agrees = (one.1 < other.0 || other.1 < one.0).then_some(one.1 < other.0);
        let [first, second] =
            [first, second].map(|rate| format!("{:.1}", rate.value.unwrap_or(LogReal::ZERO)));
        let mut comparison = Self::new(
            &format!("{quantity}, p = {p}"),
            "lower",
            format!("{first} against {second}"),
            agrees,
            rule,
        );
        if agrees.is_none() {
            comparison.reason = "The intervals overlap at this depth.".to_owned();
        }
        comparison
    }
}

fn limits(rate: Rate) -> (f64, f64) {
    (
        rate.low.or(rate.value).map_or(0.0, LogReal::value),
        rate.high.or(rate.value).map_or(1.0, LogReal::value),
    )
}

fn words(rate: Rate) -> String {
    match (rate.value.filter(|value| !value.is_zero()), rate.low, rate.high) {
        (Some(value), Some(low), Some(high)) => {
            format!("{value:.2} [{}, {}]", low.scientific(1, f64::floor), high.scientific(1, f64::ceil))
        }
        (Some(value), ..) => format!("{value:.2}"),
        (None, _, Some(high)) => format!("below {}", high.scientific(1, f64::ceil)),
        (None, _, None) => "not reached".to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use super::Verdict::{Agrees, Differs, Undecided};
    use super::*;

    #[test]
    fn each_rule_can_agree_differ_or_abstain() {
        let printed = |ours| Comparison::printed("", "1.2e-10", LogReal::new(ours)).verdict;
        assert_eq!([1.14e-10, 1.16e-10, 1.29e-10, 1.31e-10].map(printed), [Differs, Agrees, Agrees, Differs]);
        let near =
            |(low, high)| Comparison::near("", 0.2, 0.03, Some(Interval { value: low, low, high })).verdict;
        assert_eq!([(0.14, 0.16), (0.16, 0.18), (0.0, 0.4)].map(near), [Differs, Agrees, Undecided]);
        let rate = |(low, high)| {
            let [low, high] = [low, high].map(|end| Some(LogReal::new(end)));
            Comparison::rate("", 1e-6, Rate { value: low, low, high }).verdict
        };
        assert_eq!([(2e-6, 3e-6), (1.2e-6, 2e-6), (1e-7, 1e-5)].map(rate), [Differs, Agrees, Undecided]);
        assert_eq!(Comparison::rate("", 1e-6, Rate::default()).verdict, Undecided);
    }
}
