//! Three errors in closed form.
//!
//! With D = S₃ + S₁³ and E = S₅ + S₁⁵, the error locators are `S₁ + y` for the roots `y` of
//! `y³ + (E/D)·y + D`. There are three if `z³ + z = √(D⁵/E³)` has three.
//! With two errors, one locator comes out as zero. With fewer, D = E = 0.

use std::hint::select_unpredictable;

use errfloor_codes::Symbol;

use super::arithmetic::{ELEMENTS, table};
use super::closed_form::ClosedForms;

pub(in super::super) struct Cubic {
    /// By S₁: its cube and its fifth power.
    powers: Box<[[Symbol; 2]; ELEMENTS]>,
    /// By D and by E: their shares in the logarithm of √(D⁵/E³).
    by_d: Box<[u16; ELEMENTS]>,
    by_e: Box<[u16; ELEMENTS]>,
    /// By the sum of the shares.
    has_three_roots: Box<[bool; 2 * ELEMENTS]>,
}

impl Cubic {
    pub(super) fn new(forms: &ClosedForms) -> Self {
        let field = &forms.field;
        let order = forms.field.order;
        let elements = || 0..=order as Symbol;
        let log_of_root = |x: Symbol, exponent: u32| field.halve(exponent * field.log(x) % order);
        let powers =
            |x: Symbol| [field.square(x), field.square(field.square(x))].map(|even| field.mul(even, x));
        Self {
            powers: table(elements().map(powers)),
            by_d: table(elements().map(|d| log_of_root(d, 5) as u16)),
            by_e: table(elements().map(|e| (order - log_of_root(e, 3)) as u16)),
            has_three_roots: table((0..2 * order).map(|log| forms.cubic_roots(log % order)[0] != 0)),
        }
    }

    #[inline(always)]
    fn d_and_e(&self, [s1, s3, s5]: [Symbol; 3]) -> [Symbol; 2] {
        let [cube, fifth] = self.powers[usize::from(s1)];
        [s3 ^ cube, s5 ^ fifth]
    }

    /// False for five in six of all syndromes, and never for one that can be decoded. It has no branch.
    #[inline(always)]
    pub fn may_decode(&self, syndromes: [Symbol; 3]) -> bool {
        let [d, e] = self.d_and_e(syndromes).map(usize::from);
        (e == 0) | self.has_three_roots[usize::from(self.by_d[d]) + usize::from(self.by_e[e])]
    }

    /// The three locators, of which those that are zero are no errors, and whether there are such.
    #[inline(always)]
    pub(super) fn locators(&self, forms: &ClosedForms, syndromes: [Symbol; 3]) -> ([Symbol; 3], bool) {
        let [d, e] = self.d_and_e(syndromes);
        let s1 = syndromes[0];
        let field = &forms.field;
        let (first, second, exist) = if e < Symbol::from(d != 0) {
            forms.cube_roots(d).map_or((0, 0, false), |[first, second, _]| (first, second, true))
        } else {
            let shares = u32::from(self.by_d[usize::from(d)]) + u32::from(self.by_e[usize::from(e)]);
            let [first, second] = forms.cubic_roots(field.reduce(shares));
            let scale = field.halve(field.ratio(field.log(e), field.log(d)));
            let root = |z: u32| select_unpredictable(d == 0, s1, field.exp(scale + z));
            (root(first), root(second), select_unpredictable(d == 0, e == 0, first != 0))
        };
        ([s1 ^ first, s1 ^ second, s1 ^ first ^ second], exist)
    }
}
