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

/// Arithmetic on logarithms, which lie below the order.
#[derive(Clone, Copy)]
struct Logarithms<V> {
    order: V,
}

impl<V: Vector> Logarithms<V> {
    #[inline(always)]
    fn times(self, one: V, other: V) -> V {
        (one + other).min_unsigned(one + other - self.order)
    }

    #[inline(always)]
    fn over(self, one: V, other: V) -> V {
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
    /// By the logarithm of the right-hand side, or for `t = 2` of `S₃/S₁³`: the logarithms of two roots, if all are there.
    /// For `t = 2` the first is not zero, and the last entry is that of `S₃ = 0`.
    roots: [Vec<i16>; 2],
    /// The bit of each locator.
    bits: Vec<i16>,
    failure: i16,
    /// Room for some values of each test word.
    scratch: Vec<V>,
}

impl<V: Vector> Algebra<V> {
    /// For `t` of 2 or 3, and so many rows of test words.
    pub fn new(zero: V, field: &Field, t: usize, rows: usize, bits: Vec<i16>, failure: i16) -> Self {
        let order = field.order();
        let log = |x: Symbol| if x == 0 { order } else { field.log(x) };
        let power =
            |x: usize, exponent: usize| if x == 0 { 0 } else { field.exp(exponent * log(x as Symbol)) };
        let mut roots = [table(field, |_| NO_ROOT), table(field, |_| NO_ROOT)];
        let mut last_root = roots[0].clone();
        for x in 1..=order {
            let side = power(x, t) ^ x as Symbol ^ Symbol::from(t == 2);
            let root = log(x as Symbol) as i16;
            let earlier = std::mem::replace(&mut last_root[log(side)], root);
            roots[0][log(side)] = if t == 2 { root } else { earlier };
            roots[1][log(side)] = root;
        }
        // A square root is the power 2^(ν−1).
        let exponent = if t == 2 { 1 } else { order.div_ceil(2) };
        Self {
            order: order as i16,
            logs: table(field, |x| (log(power(x, exponent)) % order) as i16),
            powers: table(field, |log| field.exp(log) as i16),
            odd_powers: [3, 5].map(|exponent| table(field, |x| power(x, exponent) as i16)),
            roots,
            bits,
            failure,
            scratch: vec![zero; 3 * rows],
        }
    }

    /// Turns the two parts of `values` from syndromes into flips.
    #[inline(always)]
    pub fn locate_two<S: Simd<Vector = V>>(&mut self, simd: S, values: &mut [V]) {
        let zero = simd.splat(0);
        let logarithms = Logarithms { order: simd.splat(self.order) };
        let rows = values.len() / 2;
        let (logs, locators) = self.scratch.split_at_mut(2 * rows);
        logs.copy_from_slice(values);
        simd.look_up(&self.logs, logs);
        let [s1, s3] = parts(values, rows);
        let [log_s1, roots] = parts(logs, rows);
        for row in 0..rows {
            let ratio = logarithms.over(roots[row], logarithms.cubed(log_s1[row]));
            roots[row] = s3[row].equals(zero).choose(logarithms.order, ratio);
        }
        simd.look_up(&self.roots[0], roots);
        let locators = &mut locators[..rows];
        for row in 0..rows {
            locators[row] = logarithms.times(log_s1[row], roots[row].max(zero));
        }
        simd.look_up(&self.powers, locators);
        let fails = roots;
        for row in 0..rows {
            let is_zero = s1[row].equals(zero);
            fails[row] = is_zero.choose(s3[row].exceeds(zero), fails[row].is_negative());
            let first = locators[row].without(is_zero);
            s3[row] = s1[row] ^ first;
            s1[row] = first;
        }
        simd.look_up(&self.bits, values);
        mark(simd.splat(self.failure), fails, values);
    }

    /// The same with three parts. Gives for each row the mask of the few that it leaves unsolved: those with `E = 0 ≠ D`.
    #[inline(always)]
    pub fn locate_three<S: Simd<Vector = V>>(&mut self, simd: S, values: &mut [V]) -> &[V] {
        let zero = simd.splat(0);
        let logarithms = Logarithms { order: simd.splat(self.order) };
        let rows = values.len() / 3;
        let [s1, d, e] = parts(values, rows);
        let [first, second, scales] = parts(&mut self.scratch, rows);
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
            let scale = std::mem::replace(&mut scales[row], first[row].is_negative());
            first[row] = logarithms.times(scale, first[row].max(zero));
            second[row] = logarithms.times(scale, second[row].max(zero));
        }
        simd.look_up(&self.powers, first);
        simd.look_up(&self.powers, second);
        let fails = scales;
        for row in 0..rows {
            // With at most one error, D = E = 0.
            let is_single = d[row].equals(zero);
            let is_unsolved = e[row].equals(zero).without(is_single);
            fails[row] = is_single.choose(e[row].exceeds(zero), fails[row]);
            d[row] = (s1[row] ^ first[row]).without(is_single);
            e[row] = (s1[row] ^ second[row]).without(is_single);
            s1[row] = s1[row] ^ d[row] ^ e[row];
            first[row] = is_unsolved;
        }
        simd.look_up(&self.bits, values);
        mark(simd.splat(self.failure), fails, values);
        first
    }
}

/// The first parts of `rows` each.
#[inline(always)]
fn parts<V, const N: usize>(values: &mut [V], rows: usize) -> [&mut [V]; N] {
    let mut rest = values;
    std::array::from_fn(|_| rest.split_off_mut(..rows).expect("there is room for each part"))
}

/// Makes the first flip a failure where a mask holds.
#[inline(always)]
fn mark<V: Vector>(failure: V, masks: &[V], flips: &mut [V]) {
    for (flip, mask) in flips.iter_mut().zip(masks) {
        *flip = mask.choose(failure, *flip);
    }
}
