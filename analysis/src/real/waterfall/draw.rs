//! One random step of many words or cells, under a tilt: where they go, and what that costs and is worth.
//!
//! Each source state has some trials, such as the errors of a word, and an option for each number `k` of them that
//! succeed. A tilt multiplies the chance of an option by the exponential of a number that belongs to its destination.
//! Where the neighbours have fixed how many trials succeed in all, a further factor `exp(shift · k)` meets that total.

/// A total below this is taken as none, which keeps every product of chances within the range of a double.
const NONE: f64 = 1e-80;
/// So is a state that holds less than this share of the trials of the others, in a step that can only take errors away.
const TRACE: f64 = 1e-9;
/// A share this close to one is taken as all, since its complement is then near the tolerance.
const ALL: f64 = 1.0 - 1e-4;
/// The relative error at which a total is met. It acts as a like error in `p`.
const TOLERANCE: f64 = 2e-5;
/// Newton's method takes two or three steps. This many are only reached by a tilt that no optimum has.
const MAX_STEPS: usize = 60;
/// The most options of one source.
pub(super) const MAX_OPTIONS: usize = 128;

/// The options of every source state.
#[derive(Clone, Debug, Default)]
pub(super) struct Kernel {
    /// For each source: its trials, and where its options end.
    sources: Vec<(f64, usize)>,
    destinations: Vec<u32>,
    weights: Vec<f64>,
    pub outputs: usize,
    /// Whether the trials are errors, each of which may go.
    pub is_thinning: bool,
}

/// How likely the trials of a step are to succeed.
#[derive(Clone, Copy, Debug)]
pub(super) enum Odds {
    /// They are independent, with these odds.
    Given(f64),
    /// So many succeed in all.
    Total(f64),
}

/// What a step was found to need, which its way back reuses and its next run starts from.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Solved {
    /// The odds of a trial without a tilt: zero if none succeeds, and infinite if all do.
    odds: f64,
    shift: f64,
    /// The count up to which a source is left out.
    trace: f64,
}

/// The derivatives of two things by some count: of the logarithm of the errors that are left, and of minus the cost.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Value {
    pub errors: f64,
    pub saving: f64,
}

/// The cost of the steps so far, and the covariances of the two values over their noise.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Moments {
    /// The relative entropy of the tilted steps, in nats.
    pub cost: f64,
    pub errors_squared: f64,
    pub product: f64,
    pub saving_squared: f64,
}

impl Kernel {
    /// Adds a source, whose option `k` is the `k`-th destination with its weight.
    pub fn push(&mut self, trials: usize, options: impl IntoIterator<Item = (usize, f64)>) {
        for (destination, weight) in options {
            self.destinations.push(destination as u32);
            self.weights.push(weight);
            self.outputs = self.outputs.max(destination + 1);
        }
        self.sources.push((trials as f64, self.weights.len()));
    }

    pub fn inputs(&self) -> usize {
        self.sources.len()
    }

    /// The sources that hold anything: each with its index, its count and its options.
    fn occupied<'a>(
        &'a self,
        counts: &'a [f64],
        trace: f64,
    ) -> impl Iterator<Item = (usize, f64, &'a [u32], &'a [f64])> {
        let mut start = 0;
        self.sources.iter().zip(counts).enumerate().filter_map(move |(source, (&(_, end), &count))| {
            let options = std::mem::replace(&mut start, end)..end;
            (count > trace)
                .then(|| (source, count, &self.destinations[options.clone()], &self.weights[options]))
        })
    }

    /// Moves `counts` to `output`, and tells whether a total could be met. `factors` are the exponentials of the tilt.
    pub fn forward(
        &self,
        counts: &[f64],
        odds: Odds,
        factors: &[f64],
        solved: &mut Solved,
        output: &mut [f64],
    ) -> bool {
        output.fill(0.0);
        let trials: f64 = self.sources.iter().zip(counts).map(|((trials, _), count)| trials * count).sum();
        solved.trace = if self.is_thinning { TRACE * trials.min(1.0) } else { 0.0 };
        solved.odds = match odds {
            Odds::Given(odds) => odds,
            Odds::Total(total) if total < NONE => 0.0,
            Odds::Total(total) if total > ALL * trials => f64::INFINITY,
            Odds::Total(total) => total / (trials - total),
        };
        if solved.odds == 0.0 || solved.odds.is_infinite() {
            for (_, count, destinations, _) in self.occupied(counts, solved.trace) {
                output[certain(destinations, solved.odds)] += count;
            }
            return true;
        }
        let Odds::Total(total) = odds else {
            self.spread(counts, solved, factors, output);
            return true;
        };
        let mut bracket = f64::NEG_INFINITY..f64::INFINITY;
        for _ in 0..MAX_STEPS {
            let (mean, variance) = self.spread(counts, solved, factors, output);
            let miss = (total / mean).ln();
            if miss.abs() < TOLERANCE {
                return true;
            }
            *if miss > 0.0 { &mut bracket.start } else { &mut bracket.end } = solved.shift;
            solved.shift += (miss * mean / variance.max(NONE)).clamp(-3.0, 3.0);
            if !(bracket.start < solved.shift && solved.shift < bracket.end) {
                solved.shift = bracket.start.midpoint(bracket.end);
            }
            output.fill(0.0);
        }
        solved.shift = 0.0;
        false
    }

    /// Adds the flows to `output`, and gives the mean and the variance of the successes.
    fn spread(&self, counts: &[f64], solved: &Solved, factors: &[f64], output: &mut [f64]) -> (f64, f64) {
        let odds = solved.odds * solved.shift.exp();
        let mut chances = [0.0; MAX_OPTIONS];
        let mut mean = 0.0;
        let mut variance = 0.0;
        for (_, count, destinations, weights) in self.occupied(counts, solved.trace) {
            if let [only] = destinations {
                output[*only as usize] += count;
                continue;
            }
            let [sum, first, second] = tilted(destinations, weights, odds, factors, &mut chances);
            let scale = count / sum;
            for (&destination, chance) in destinations.iter().zip(&chances) {
                output[destination as usize] += scale * chance;
            }
            mean += scale * first;
            variance += scale * (second - first * first / sum);
        }
        (mean, variance)
    }

    /// Carries values back from the destinations to the sources, and gives the value of the total, if there is one.
    pub fn backward(&self, step: Backward, values: &mut [Value], moments: &mut Moments) -> Value {
        let Backward { counts, tilt, later, solved, has_total, factors } = step;
        if solved.odds == 0.0 || solved.odds.is_infinite() {
            for (source, _, destinations, _) in self.occupied(counts, solved.trace) {
                values[source].add(later[certain(destinations, solved.odds)], 1.0);
            }
            return Value::default();
        }
        let odds = solved.odds * solved.shift.exp();
        let mut chances = [0.0; MAX_OPTIONS];
        let mut successes = Vec::with_capacity(counts.len());
        // The variance of the successes, and their covariance with each value.
        let mut variance = 0.0;
        let mut covariance = Value::default();
        for (source, count, destinations, weights) in self.occupied(counts, solved.trace) {
            if let [only] = destinations {
                values[source].add(later[*only as usize], 1.0);
                continue;
            }
            let [sum, first, _] = tilted(destinations, weights, odds, factors, &mut chances);
            let untilted = weights.iter().rev().fold(0.0, |sum, weight| sum * solved.odds + weight);
            let normaliser = (sum / untilted).ln();
            let cost_of = |k: usize| tilt[destinations[k] as usize] + solved.shift * k as f64 - normaliser;
            let value_of = |k: usize| {
                let Value { errors, saving } = later[destinations[k] as usize];
                Value { errors, saving: saving - cost_of(k) }
            };
            let mut mean = Value::default();
            for (k, chance) in chances[..destinations.len()].iter_mut().enumerate() {
                *chance /= sum;
                mean.add(value_of(k), *chance);
                moments.cost += count * *chance * cost_of(k);
            }
            for (k, chance) in chances[..destinations.len()].iter().enumerate() {
                let mut deviation = value_of(k);
                deviation.add(mean, -1.0);
                let excess = k as f64 - first / sum;
                moments.add(deviation, count * chance);
                covariance.add(deviation, count * chance * excess);
                variance += count * chance * excess * excess;
            }
            values[source].add(mean, 1.0);
            successes.push((source, first / sum));
        }
        if !has_total || variance < NONE {
            return Value::default();
        }
        // The total is not noise, so the part of each value that goes with it is passed to those who fixed it.
        let of_total = Value { errors: covariance.errors / variance, saving: covariance.saving / variance };
        moments.add(of_total, -variance);
        for (source, mean) in successes {
            values[source].add(of_total, -mean);
        }
        of_total
    }

    /// Replaces the values of the sources by the multiple of their trials that has the same sum over `counts`.
    pub fn level_out(&self, counts: &[f64], values: &mut [Value]) {
        let trials = || self.sources.iter().map(|source| source.0);
        let all: f64 = trials().zip(counts).map(|(trials, count)| trials * count).sum();
        let idle =
            trials().position(|trials| trials == 0.0).map_or(Value::default(), |source| values[source]);
        let mut mean = Value::default();
        for (value, &count) in values.iter().zip(counts).filter(|_| all > NONE) {
            mean.add(*value, count / all);
            mean.add(idle, -count / all);
        }
        for (value, trials) in values.iter_mut().zip(trials()) {
            *value = idle;
            value.add(mean, trials);
        }
    }
}

/// A step as it was run, and the values of its destinations.
pub(super) struct Backward<'a> {
    pub counts: &'a [f64],
    pub tilt: &'a [f64],
    pub later: &'a [Value],
    pub solved: Solved,
    pub has_total: bool,
    pub factors: &'a [f64],
}

impl Value {
    pub fn add(&mut self, other: Self, times: f64) {
        self.errors += times * other.errors;
        self.saving += times * other.saving;
    }
}

impl Moments {
    /// What a whole step to the best tilt would gain, to second order, if the errors' logarithm has this price.
    pub fn saving(&self, price: f64) -> f64 {
        (price * price * self.errors_squared + 2.0 * price * self.product + self.saving_squared) / 2.0
    }

    fn add(&mut self, deviation: Value, times: f64) {
        self.errors_squared += times * deviation.errors * deviation.errors;
        self.product += times * deviation.errors * deviation.saving;
        self.saving_squared += times * deviation.saving * deviation.saving;
    }
}

/// The destination where no trial succeeds, or all do.
fn certain(destinations: &[u32], odds: f64) -> usize {
    destinations[if odds == 0.0 { 0 } else { destinations.len() - 1 }] as usize
}

/// Puts the chances of the options, but for a common factor, into `chances`. Gives their sums times 1, `k` and `k²`.
#[inline]
fn tilted(
    destinations: &[u32],
    weights: &[f64],
    odds: f64,
    factors: &[f64],
    chances: &mut [f64],
) -> [f64; 3] {
    let mut sums = [0.0; 3];
    let mut power = 1.0;
    let mut k = 0.0;
    for ((&destination, weight), chance) in destinations.iter().zip(weights).zip(chances) {
        *chance = weight * factors[destination as usize] * power;
        sums[0] += *chance;
        sums[1] += *chance * k;
        sums[2] += *chance * k * k;
        power *= odds;
        k += 1.0;
    }
    sums
}
