//! The roots of polynomials of degree 2 to 4, if they are distinct and all lie in the field.
//!
//! A change of variable leaves a quadratic or a cubic with one coefficient, which a table solves. A quartic
//! becomes an affine polynomial, whose roots differ by those of a cubic.

use errfloor_codes::{Field, Symbol};

use super::arithmetic::{Arithmetic, ELEMENTS, Log, table};

pub(super) struct ClosedForms {
    pub field: Arithmetic,
    /// By `y² + y`: the odd one of the two `y`, or 0 if there is none.
    quadratic: Box<[Symbol; ELEMENTS]>,
    /// By the logarithm of `z³ + z`: the logarithms of two roots if there are three, else zeros.
    cubic: Box<[[u16; 2]; ELEMENTS]>,
}

impl ClosedForms {
    pub fn new(field: &Field) -> Self {
        let field = Arithmetic::new(field);
        let mut quadratic = table([]);
        let mut cubic = table([]);
        let mut last_root = vec![0; field.order as usize];
        for z in 1..=field.order as Symbol {
            quadratic[usize::from(field.square(z) ^ z)] = z | 1;
            if z > 1 {
                let value = field.log(field.mul(field.square(z), z) ^ z) as usize;
                let earlier = std::mem::replace(&mut last_root[value], field.log(z) as u16);
                if earlier != 0 {
                    cubic[value] = [earlier, last_root[value]];
                }
            }
        }
        Self { field, quadratic, cubic }
    }

    /// The logarithms of two roots of `z³ + z = α^log`, or zeros unless there are three.
    #[inline(always)]
    pub fn cubic_roots(&self, log: Log) -> [Log; 2] {
        self.cubic[log as usize % ELEMENTS].map(Log::from)
    }

    /// Of `x² + a·x + b`.
    #[inline(always)]
    pub fn quadratic(&self, a: Symbol, b: Symbol) -> Option<[Symbol; 2]> {
        if a == 0 {
            return None;
        }
        let field = &self.field;
        let y = self.quadratic[usize::from(field.exp(field.log(b) + field.order - field.log_of_square(a)))];
        let root = field.mul(a, y);
        (y != 0).then_some([root, root ^ a])
    }

    /// Of `y³ + q`, where `q` is not zero.
    #[cold]
    pub fn cube_roots(&self, q: Symbol) -> Option<[Symbol; 3]> {
        let log = self.field.log(q);
        let order = self.field.order;
        let root = |which: Log| self.field.exp((log + which * order) / 3);
        (order.is_multiple_of(3) && log.is_multiple_of(3)).then(|| [0, 1, 2].map(root))
    }

    /// Of `y³ + p·y + q`. Putting `y = z·√p` leaves `z³ + z = q / √p³`.
    #[inline(always)]
    pub fn depressed_cubic(&self, p: Symbol, q: Symbol) -> Option<[Symbol; 3]> {
        let field = &self.field;
        if q == 0 {
            return None;
        } else if p == 0 {
            return self.cube_roots(q);
        }
        let scale = field.halve(field.log(p));
        let value = field.ratio(field.ratio(field.log(q), field.log(p)), scale);
        let [first, second] = self.cubic_roots(value);
        if first == 0 {
            return None;
        }
        let first = field.exp(scale + first);
        let second = field.exp(scale + second);
        Some([first, second, first ^ second])
    }

    /// Of `x³ + a·x² + b·x + c`.
    #[inline(always)]
    pub fn cubic(&self, [a, b, c]: [Symbol; 3]) -> Option<[Symbol; 3]> {
        let roots = self.depressed_cubic(self.field.square(a) ^ b, self.field.mul(a, b) ^ c)?;
        Some(roots.map(|y| y ^ a))
    }

    /// Of `z⁴ + p·z² + q·z + r`. If `k`, `l` and `m` are the roots of `z³ + p·z + q`, it is `u² + l·m·u + r` with
    /// `u = z² + k·z`.
    #[inline(always)]
    fn affine_quartic(&self, p: Symbol, q: Symbol, r: Symbol) -> Option<[Symbol; 4]> {
        let [k, l, m] = self.depressed_cubic(p, q)?;
        let [u, _] = self.quadratic(self.field.mul(l, m), r)?;
        let [z, _] = self.quadratic(k, u)?;
        Some([z, z ^ k, z ^ l, z ^ m])
    }

    /// Of `f = x⁴ + a·x³ + b·x² + c·x + d`. With `e² = c/a`, putting `x = e + 1/z` makes it affine.
    #[inline(always)]
    pub fn quartic(&self, [a, b, c, d]: [Symbol; 4]) -> Option<[Symbol; 4]> {
        let field = &self.field;
        if a == 0 {
            return self.affine_quartic(b, c, d);
        }
        let square = field.div(c, a);
        let e = if c == 0 { 0 } else { field.exp(field.halve(field.ratio(field.log(c), field.log(a)))) };
        let f_of_e = field.mul(square, square ^ b) ^ d;
        if f_of_e == 0 {
            return None;
        }
        let [p, q, r] = [field.mul(a, e) ^ b, a, 1].map(|coefficient| field.div(coefficient, f_of_e));
        Some(self.affine_quartic(p, q, r)?.map(|z| e ^ field.div(1, z)))
    }
}
