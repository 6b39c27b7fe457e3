//! Four errors in closed form, for words side by side. A locator of zero stands for no error.
//!
//! Peterson's equations give the polynomial `x⁴ + S₁·x³ + σ₂·x² + σ₃·x + σ₄`. It is `(x² + u·x + v)·(x² + u′·x + v′)`, where
//! `w = u·u′` is a root of `w³ + P·w + Q`, with `P = σ₂² + S₁·σ₃` and `Q = S₁·σ₂·σ₃ + σ₃² + S₁²·σ₄`.

use errfloor_codes::{Field, Symbol};

use super::algebra::{Logarithms, logs_of_roots, table};
use crate::machine::simd::{Simd, Vector};

/// The rows that take each step together, so that calling it costs little.
const TOGETHER: usize = 8;

type Rows<S> = [<S as Simd>::Vector; TOGETHER];

/// Among the logarithms, the order stands for that of zero.
pub(super) struct Quartic {
    order: i16,
    logs: Vec<i16>,
    logs_of_square_roots: Vec<i16>,
    powers: Vec<i16>,
    /// By the logarithm of `y² + y` or of `z³ + z`: that of a root, if all are there.
    quadratic_roots: Vec<i16>,
    cubic_roots: Vec<i16>,
}

/// The field's operations on some rows. Each is a call, which keeps the code short.
#[derive(Clone, Copy)]
struct Steps<'a, S> {
    simd: S,
    tables: &'a Quartic,
}

impl<S: Simd> Steps<'_, S> {
    #[inline(never)]
    fn look_up(self, table: &[i16], indices: &Rows<S>) -> Rows<S> {
        let mut entries = *indices;
        self.simd.look_up(table, &mut entries);
        entries
    }

    fn log(self, elements: &Rows<S>) -> Rows<S> {
        self.look_up(&self.tables.logs, elements)
    }

    fn exp(self, logs: &Rows<S>) -> Rows<S> {
        self.look_up(&self.tables.powers, logs)
    }

    #[inline(always)]
    fn each(self, value: impl Fn(usize) -> S::Vector) -> Rows<S> {
        self.simd.run(
            #[inline(always)]
            || {
                let mut rows = [self.simd.splat(0); TOGETHER];
                for (rank, row) in rows.iter_mut().enumerate() {
                    *row = value(rank);
                }
                rows
            },
        )
    }

    #[inline(never)]
    fn plus(self, one: &Rows<S>, other: &Rows<S>) -> Rows<S> {
        self.each(
            #[inline(always)]
            |row| one[row] ^ other[row],
        )
    }

    /// The logarithm of a product or a quotient, from theirs. It is that of zero if either is, or is negative.
    #[inline(never)]
    fn combined<const DIVIDES: bool>(self, one: &Rows<S>, other: &Rows<S>) -> Rows<S> {
        self.each(
            #[inline(always)]
            |row| {
                let order = self.simd.splat(self.tables.order);
                let [one, other] = [one[row].min_unsigned(order), other[row].min_unsigned(order)];
                let logarithms = Logarithms { order };
                let result = if DIVIDES { logarithms.over(one, other) } else { logarithms.times(one, other) };
                result.max(order & one.max(other).equals(order))
            },
        )
    }

    fn times(self, one: &Rows<S>, other: &Rows<S>) -> Rows<S> {
        self.combined::<false>(one, other)
    }

    fn over(self, one: &Rows<S>, other: &Rows<S>) -> Rows<S> {
        self.combined::<true>(one, other)
    }

    /// An element plus the product of two others, from their logarithms.
    #[inline(never)]
    fn plus_product(self, element: &Rows<S>, one: &Rows<S>, other: &Rows<S>) -> Rows<S> {
        self.plus(element, &self.exp(&self.times(one, other)))
    }

    /// `yes` where an element is zero, and `no` elsewhere.
    #[inline(never)]
    fn if_zero(self, elements: &Rows<S>, yes: &Rows<S>, no: &Rows<S>) -> Rows<S> {
        self.each(
            #[inline(always)]
            |row| elements[row].equals(self.simd.splat(0)).choose(yes[row], no[row]),
        )
    }

    /// A root of `x² + u·x + v` from the logarithms of `u` and `v`, and numbers that are negative where there is none.
    #[inline(never)]
    fn quadratic(self, log_u: &Rows<S>, log_v: &Rows<S>) -> (Rows<S>, Rows<S>) {
        let log_y = self.look_up(&self.tables.quadratic_roots, &self.over(&self.over(log_v, log_u), log_u));
        (self.exp(&self.times(log_u, &log_y)), log_y)
    }

    /// The four locators, the masks of the failures, and those of the words that are left unsolved.
    #[inline(never)]
    fn locators(self, [s1, s3, s5, s7]: &[Rows<S>; 4]) -> ([Rows<S>; 4], Rows<S>, Rows<S>) {
        let zero = self.each(
            #[inline(always)]
            |_| self.simd.splat(0),
        );
        let log_s1 = self.log(s1);
        let log_s3 = self.log(s3);
        let log_square = self.times(&log_s1, &log_s1);
        let log_fourth = self.times(&log_square, &log_square);
        let d3 = self.plus_product(s3, &log_s1, &log_square);
        let log_d3 = self.log(&d3);
        let log_d5 = self.log(&self.plus_product(s5, &log_s1, &log_fourth));
        let log_d7 = self.log(&self.plus_product(s7, &self.times(&log_s1, &log_square), &log_fourth));
        let determinant = self.plus_product(&self.exp(&self.times(&log_s3, &log_d3)), &log_s1, &log_d5);
        let numerator = self.plus_product(&self.exp(&self.times(&log_s3, &log_d5)), &log_s1, &log_d7);
        let log_sigma2 = self.over(&self.log(&numerator), &self.log(&determinant));
        let sigma3 = self.plus_product(&d3, &log_s1, &log_sigma2);
        let log_sigma3 = self.log(&sigma3);
        let s1_sigma4 = self.plus_product(&self.plus_product(s5, &log_square, &log_s3), &log_d3, &log_sigma2);

        // Putting w = z·√P leaves z³ + z = Q/√P³. Of the terms of Q, the first two are σ₃·D₃.
        let p = self.plus_product(&self.exp(&self.times(&log_sigma2, &log_sigma2)), &log_s1, &log_sigma3);
        let q =
            self.plus_product(&self.exp(&self.times(&log_sigma3, &log_d3)), &log_s1, &self.log(&s1_sigma4));
        let log_scale = self.look_up(&self.tables.logs_of_square_roots, &p);
        let log_side = self.over(&self.over(&self.log(&q), &log_scale), &self.times(&log_scale, &log_scale));
        let log_z = self.look_up(&self.tables.cubic_roots, &log_side);
        let log_w = self.times(&log_scale, &log_z);

        // u + u′ = S₁, v + v′ = σ₂ + w, and σ₃ = u·v′ + u′·v. A determinant of zero means at most two errors, and u′ = 0.
        let (u, has_u) = self.quadratic(&log_s1, &log_w);
        let u = self.if_zero(&determinant, s1, &u);
        let other_u = self.plus(&u, s1);
        let log_u = self.log(&u);
        let v_sum = self.plus_product(&self.exp(&log_sigma2), &log_scale, &log_z);
        let s1_v = self.plus_product(&sigma3, &log_u, &self.log(&v_sum));
        let log_v = self.over(&self.log(&self.if_zero(&determinant, &d3, &s1_v)), &log_s1);
        let (first, has_first) = self.quadratic(&log_u, &log_v);
        let (third, has_third) =
            self.quadratic(&self.log(&other_u), &self.log(&self.plus(&v_sum, &self.exp(&log_v))));

        let fails = self.each(
            #[inline(always)]
            |row| {
                let of_more = (log_z[row] | has_u[row] | has_third[row]).is_negative();
                let is_few = determinant[row].equals(zero[row]);
                has_first[row].is_negative() | is_few.choose(numerator[row].exceeds(zero[row]), of_more)
            },
        );
        let unsolved = self.each(
            #[inline(always)]
            |row| {
                let lacks_s1 = s1[row].equals(zero[row]) & (s3[row] | s5[row] | s7[row]).exceeds(zero[row]);
                lacks_s1 | p[row].equals(zero[row]) & determinant[row].exceeds(zero[row])
            },
        );
        ([self.plus(&first, &u), first, self.plus(&third, &other_u), third], fails, unsolved)
    }
}

impl Quartic {
    pub fn new(field: &Field) -> Self {
        let order = field.order();
        // A square root is the power 2^(ν−1).
        let log_of_power = |x: usize, exponent: usize| {
            if x == 0 { order } else { exponent * field.log(x as Symbol) % order }
        };
        let [_, quadratic_roots] = logs_of_roots(field, |y| field.mul(y, y) ^ y);
        let [cubic_roots, _] = logs_of_roots(field, |z| field.mul(field.mul(z, z), z) ^ z);
        Self {
            order: order as i16,
            logs: table(field, |x| log_of_power(x, 1) as i16),
            logs_of_square_roots: table(field, |x| log_of_power(x, order.div_ceil(2)) as i16),
            powers: table(field, |log| if log == order { 0 } else { field.exp(log) as i16 }),
            quadratic_roots,
            cubic_roots,
        }
    }

    /// Turns the four parts of `values` from syndromes into locators. Gives for each row the mask of the failures, and that
    /// of the few words that it leaves unsolved: those with `S₁ = 0` or `P = 0`.
    #[inline(never)]
    pub fn locate<S: Simd>(
        &self,
        simd: S,
        values: &mut [S::Vector],
        fails: &mut [S::Vector],
        unsolved: &mut [S::Vector],
    ) {
        let rows = values.len() / 4;
        let mut syndromes = [[values[0]; TOGETHER]; 4];
        for first in (0..rows).step_by(TOGETHER) {
            let count = TOGETHER.min(rows - first);
            for (syndromes, part) in syndromes.iter_mut().zip(values.chunks_exact(rows)) {
                syndromes[..count].copy_from_slice(&part[first..][..count]);
            }
            let found = Steps { simd, tables: self }.locators(&syndromes);
            for (locators, part) in found.0.iter().zip(values.chunks_exact_mut(rows)) {
                part[first..][..count].copy_from_slice(&locators[..count]);
            }
            fails[first..][..count].copy_from_slice(&found.1[..count]);
            unsolved[first..][..count].copy_from_slice(&found.2[..count]);
        }
    }
}
