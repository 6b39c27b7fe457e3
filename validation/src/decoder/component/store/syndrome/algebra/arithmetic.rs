//! GF(2^ν) by logarithms, with no test for zero and no bounds check.
//!
//! Zero gets a logarithm so large that any sum with it falls where the table of powers holds zeros. Each table has
//! room for the largest field, so that the compiler can see that an index fits. Only the part in use takes memory.

use errfloor_codes::{Field, Symbol};

/// The elements of the largest field.
pub(super) const ELEMENTS: usize = 1 << Symbol::BITS;

/// A logarithm below the order, or that of zero.
pub(super) type Log = u32;

/// A table that starts with these entries.
pub(super) fn table<T: Clone + Default, const N: usize>(entries: impl IntoIterator<Item = T>) -> Box<[T; N]> {
    let mut table = vec![T::default(); N];
    table.iter_mut().zip(entries).for_each(|(slot, entry)| *slot = entry);
    table.try_into().unwrap_or_else(|_| unreachable!("the length is N"))
}

pub(super) struct Arithmetic {
    pub nu: u32,
    pub order: Log,
    logs: Box<[Log; ELEMENTS]>,
    logs_of_squares: Box<[Log; ELEMENTS]>,
    /// Two periods, and then zeros.
    powers: Box<[Symbol; 4 * ELEMENTS]>,
}

impl Arithmetic {
    pub fn new(field: &Field) -> Self {
        let order = field.order();
        let log = |x: Symbol| (if x == 0 { 2 * order } else { field.log(x) }) as Log;
        let elements = || 0..=order as Symbol;
        Self {
            nu: field.nu(),
            order: order as Log,
            logs: table(elements().map(log)),
            logs_of_squares: table(elements().map(|x| log(field.mul(x, x)))),
            powers: table((0..2 * order).map(|exponent| field.exp(exponent))),
        }
    }

    #[inline(always)]
    pub fn log(&self, x: Symbol) -> Log {
        self.logs[usize::from(x)]
    }

    #[inline(always)]
    pub fn log_of_square(&self, x: Symbol) -> Log {
        self.logs_of_squares[usize::from(x)]
    }

    /// α to the power of a logarithm, or of the sum of two.
    #[inline(always)]
    pub fn exp(&self, log: Log) -> Symbol {
        self.powers[log as usize % (4 * ELEMENTS)]
    }

    /// A number below twice the order, modulo the order.
    #[inline(always)]
    pub fn reduce(&self, log: Log) -> Log {
        log.min(log.wrapping_sub(self.order))
    }

    /// The logarithm of the quotient of two non-zero elements, from theirs.
    #[inline(always)]
    pub fn ratio(&self, above: Log, below: Log) -> Log {
        self.reduce((above + self.order).wrapping_sub(below))
    }

    /// The logarithm of the square root of a non-zero element, from its own. The order is odd.
    #[inline(always)]
    pub fn halve(&self, log: Log) -> Log {
        log.wrapping_add((log & 1) * self.order) / 2
    }

    #[inline(always)]
    pub fn mul(&self, x: Symbol, y: Symbol) -> Symbol {
        self.exp(self.log(x) + self.log(y))
    }

    #[inline(always)]
    pub fn square(&self, x: Symbol) -> Symbol {
        self.exp(self.log_of_square(x))
    }

    /// The quotient of `x` by a non-zero `y`.
    #[inline(always)]
    pub fn div(&self, x: Symbol, y: Symbol) -> Symbol {
        self.exp(self.log(x) + self.order - self.log(y))
    }
}
