//! Two and three errors in closed form, for words side by side. Each step is a pass over all test words, so that no look-up
//! waits for another. A locator of zero stands for no error.
//!
//! Two locators are `S₁·y` for the roots of `y² + y = 1 + S₃/S₁³`. With `D = S₃ + S₁³` and `E = S₅ + S₁⁵`, three are
//! `S₁ + z·√(E/D)` for the roots of `z³ + z = √(D⁵/E³)`.

use errfloor_codes::{Field, Symbol};

use crate::machine::simd::{SHORTEST_TABLE, Simd, Vector};

/// Among the logarithms of roots: there are none.
const NO_ROOT: i16 = -1;

/// A table of a function of the elements of a field, or of their logarithms.
pub(super) fn table(field: &Field, entry: impl FnMut(usize) -> i16) -> Vec<i16> {
    let mut table: Vec<_> = (0..=field.order()).map(entry).collect();
    table.resize(table.len().max(SHORTEST_TABLE), 0);
    table
}

/// By the logarithm of a value of a function, or the order for zero: the logarithms of the last two elements but zero that
/// give it, or else [`NO_ROOT`].
pub(super) fn logs_of_roots(field: &Field, function: impl Fn(Symbol) -> Symbol) -> [Vec<i16>; 2] {
    let mut earlier = table(field, |_| NO_ROOT);
    let mut last = earlier.clone();
    for log in 0..field.order() {
        let value = function(field.exp(log));
        let index = if value == 0 { field.order() } else { field.log(value) };
        earlier[index] = std::mem::replace(&mut last[index], log as i16);
    }
    [earlier, last]
}

/// Arithmetic on logarithms, which lie below the order.
#[derive(Clone, Copy)]
pub(super) struct Logarithms<V> {
    pub order: V,
}

impl<V: Vector> Logarithms<V> {
    #[inline(always)]
    pub fn times(self, one: V, other: V) -> V {
        (one + other).min_unsigned(one + other - self.order)
    }

    #[inline(always)]
    pub fn over(self, one: V, other: V) -> V {
        (one - other).min_unsigned(one - other + self.order)
    }

    #[inline(always)]
    fn cubed(self, log: V) -> V {
        self.times(self.times(log, log), log)
    }
}

pub(super) struct Algebra<V> {
    order: i16,
    /// The logarithms, or for `t = 3` those of the square roots. That of zero is 0.
    logs: Vec<i16>,
    powers: Vec<i16>,
    /// For `t = 3`, the cubes and the fifth powers.
    odd_powers: [Vec<i16>; 2],
    /// The [roots](logs_of_roots) by the right-hand side, or for `t = 2` by `S₃/S₁³`.
    roots: [Vec<i16>; 2],
    /// Room for some values of each test word.
    scratch: Vec<V>,
}

impl<V: Vector> Algebra<V> {
    /// For `t` of 2 or 3, and so many rows of test words.
    pub fn new(zero: V, field: &Field, t: usize, rows: usize) -> Self {
        let order = field.order();
        let log = |x: Symbol| if x == 0 { order } else { field.log(x) };
        let power =
            |x: usize, exponent: usize| if x == 0 { 0 } else { field.exp(exponent * log(x as Symbol)) };
        // A square root is the power 2^(ν−1).
        let exponent = if t == 2 { 1 } else { order.div_ceil(2) };
        Self {
            order: order as i16,
            logs: table(field, |x| (log(power(x, exponent)) % order) as i16),
            powers: table(field, |log| field.exp(log) as i16),
            odd_powers: [3, 5].map(|exponent| table(field, |x| power(x, exponent) as i16)),
            roots: logs_of_roots(field, |x| power(x.into(), t) ^ x ^ Symbol::from(t == 2)),
            scratch: vec![zero; 3 * rows],
        }
    }

    /// Turns the two parts of `values` from syndromes into locators, and gives for each row the mask of the failures.
    #[inline(always)]
    pub fn locate_two<S: Simd<Vector = V>>(&mut self, simd: S, values: &mut [V], fails: &mut [V]) {
        let zero = simd.splat(0);
        let logarithms = Logarithms { order: simd.splat(self.order) };
        let rows = values.len() / 2;
        let (logs, locators) = self.scratch.split_at_mut(2 * rows);
        logs.copy_from_slice(values);
        simd.look_up(&self.logs, logs);
        let (s1, s3) = values[..2 * rows].split_at_mut(rows);
        let (log_s1, roots) = logs.split_at_mut(rows);
        for row in 0..rows {
            let ratio = logarithms.over(roots[row], logarithms.cubed(log_s1[row]));
            roots[row] = s3[row].equals(zero).choose(logarithms.order, ratio);
        }
        simd.look_up(&self.roots[1], roots);
        let locators = &mut locators[..rows];
        for row in 0..rows {
            locators[row] = logarithms.times(log_s1[row], roots[row].max(zero));
        }
        simd.look_up(&self.powers, locators);
        let fails = &mut fails[..rows];
        for row in 0..rows {
            let is_zero = s1[row].equals(zero);
            fails[row] = is_zero.choose(s3[row].exceeds(zero), roots[row].is_negative());
            let first = locators[row].without(is_zero);
            s3[row] = s1[row] ^ first;
            s1[row] = first;
        }
    }

    /// The same with three parts. It also gives the masks of the few that it leaves unsolved: those with `E = 0 ≠ D`.
    #[inline(always)]
    pub fn locate_three<S: Simd<Vector = V>>(
        &mut self,
        simd: S,
        values: &mut [V],
        fails: &mut [V],
        unsolved: &mut [V],
    ) {
        let zero = simd.splat(0);
        let logarithms = Logarithms { order: simd.splat(self.order) };
        let rows = values.len() / 3;
        let [s1, d, e] = thirds(values, rows);
        let [first, second, scales] = thirds(&mut self.scratch, rows);
        let [fails, unsolved] = [&mut fails[..rows], &mut unsolved[..rows]];
        for (rank, (syndromes, logs)) in
            [(&mut *d, &mut *first), (&mut *e, &mut *second)].into_iter().enumerate()
        {
            logs.copy_from_slice(s1);
            simd.look_up(&self.odd_powers[rank], logs);
            for row in 0..rows {
                syndromes[row] = syndromes[row] ^ logs[row];
                logs[row] = syndromes[row];
            }
            simd.look_up(&self.logs, logs);
        }
        for row in 0..rows {
            scales[row] = logarithms.over(second[row], first[row]);
            first[row] =
                logarithms.over(logarithms.times(first[row], first[row]), logarithms.cubed(scales[row]));
            second[row] = first[row];
        }
        simd.look_up(&self.roots[0], first);
        simd.look_up(&self.roots[1], second);
        for row in 0..rows {
            fails[row] = first[row].is_negative();
            first[row] = logarithms.times(scales[row], first[row].max(zero));
            second[row] = logarithms.times(scales[row], second[row].max(zero));
        }
        simd.look_up(&self.powers, first);
        simd.look_up(&self.powers, second);
        for row in 0..rows {
            // With at most one error, D = E = 0.
            let is_single = d[row].equals(zero);
            unsolved[row] = e[row].equals(zero).without(is_single);
            fails[row] = is_single.choose(e[row].exceeds(zero), fails[row]);
            d[row] = (s1[row] ^ first[row]).without(is_single);
            e[row] = (s1[row] ^ second[row]).without(is_single);
            s1[row] = s1[row] ^ d[row] ^ e[row];
        }
    }
}

/// The first three parts of `rows` each.
#[inline(always)]
fn thirds<V>(values: &mut [V], rows: usize) -> [&mut [V]; 3] {
    let (first, rest) = values.split_at_mut(rows);
    let (second, rest) = rest.split_at_mut(rows);
    [first, second, &mut rest[..rows]]
}
