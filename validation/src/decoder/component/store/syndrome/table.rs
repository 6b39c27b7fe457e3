//! Up to two errors by look-up.
//!
//! A table of all syndromes outgrows the cache from about length 100 on. But shifting a word cyclically only
//! scales its locators, so a table for S₁ = 1 serves every S₁: the locators are `S₁·y` and `S₁·(y + 1)`, where `y`
//! depends on S₃/S₁³ alone. Zeros and failures have stretches of their own in the tables, and need no branch.

use std::hint::select_unpredictable;

use errfloor_codes::{Component, Symbol};

use super::few::Few;
use crate::decoder::component::codec::Bch;

/// A table of 2^22 pairs takes 16 MB, and holds `t = 2` up to length 1025.
const MAX_BITS: usize = 22;
/// The largest field of the scaled tables. Their sizes are fixed, so that no index needs a check.
const FIELD: usize = 1 << 11;

/// In an entry, no flip. As the first of the pair it marks the zero syndrome.
const NO_FLIP: u16 = u16::MAX;
/// As the first of the pair, a syndrome that cannot be decoded.
const FAILURE: u16 = u16::MAX - 1;

pub(crate) struct Table {
    /// The bits of a syndrome.
    pub bits: u32,
    entries: Entries,
}

enum Entries {
    /// The flips of every syndrome.
    Whole(Vec<[u16; 2]>),
    /// For `t = 2` and at most one further parity check.
    Scaled(Box<Scaled>),
}

struct Scaled {
    nu: u32,
    /// By S₁: its logarithm, and its share of the index into `roots`.
    by_s1: [[u16; 2]; FIELD],
    /// By S₃ and the parity: the other share.
    by_s3: [u16; 2 * FIELD],
    /// What to add to the logarithm of S₁ for each of two indices into `places`.
    roots: [[u16; 2]; 16 * FIELD],
    places: [u16; 8 * FIELD],
}

impl Table {
    /// The table of a component whose errors have these syndromes, if it can have one.
    pub fn new(component: &Component, codec: &Bch, checks: &[u64]) -> Option<Self> {
        let t = component.t();
        let nu = component.field().nu() as usize;
        let bits = t * nu + codec.parities();
        let entries = match t {
            2 if codec.parities() <= 1 && 1 << nu <= FIELD => Entries::Scaled(Scaled::new(component, codec)),
            1 | 2 if bits <= MAX_BITS => Entries::Whole(whole(checks, t, bits)),
            _ => return None,
        };
        Some(Self { bits: bits as u32, entries })
    }

    /// The entry for the syndrome in the low bits of a state. With at most `t` errors, these are they.
    #[inline(always)]
    pub fn errors(&self, state: u64) -> [usize; 2] {
        let syndrome = state as usize & ((1 << self.bits) - 1);
        match &self.entries {
            Entries::Whole(entries) => entries[syndrome].map(usize::from),
            Entries::Scaled(scaled) => scaled.errors(syndrome),
        }
    }

    /// Whether a part of an entry is a flip.
    #[inline(always)]
    pub fn is_flip(at: usize) -> bool {
        at < FAILURE.into()
    }

    /// The flips for a syndrome.
    #[inline(always)]
    pub(super) fn solve(&self, syndrome: u64) -> Few {
        let [first, second] = self.errors(syndrome);
        let count = usize::from(Self::is_flip(first)) + usize::from(Self::is_flip(second));
        Few::new((first | second << 16) as u64, count, first != FAILURE.into())
    }
}

fn whole(checks: &[u64], t: usize, bits: usize) -> Vec<[u16; 2]> {
    let mut table = vec![[FAILURE, NO_FLIP]; 1 << bits];
    table[0] = [NO_FLIP; 2];
    for (first, &check) in checks.iter().enumerate() {
        table[check as usize] = [first as u16, NO_FLIP];
        for (second, &other) in checks[..if t == 2 { first } else { 0 }].iter().enumerate() {
            table[(check ^ other) as usize] = [first as u16, second as u16];
        }
    }
    table
}

impl Scaled {
    fn new(component: &Component, codec: &Bch) -> Box<Self> {
        let field = component.field();
        let order = component.field().order();
        // Stretches of `places`, after two periods of the bits; and of `roots`, after two periods of S₃/S₁³.
        let [none, extension, failure] = [2, 3, 4].map(|stretch| (stretch * order) as u16);
        let zero_s3 = 2 * order;
        let zero_s1 = 3 * order;
        let odd = 6 * order;
        let mut table = Box::new(Self {
            nu: field.nu(),
            by_s1: [[0, zero_s1 as u16]; FIELD],
            by_s3: [0; 2 * FIELD],
            roots: [[failure, none]; 16 * FIELD],
            places: [FAILURE; 8 * FIELD],
        });
        for log in 0..order {
            table.by_s1[usize::from(field.exp(log))] = [log as u16, (3 * (order - log) % order) as u16];
            let at = component.cyclic_length().checked_sub(log + 1).map_or(FAILURE, |at| at as u16);
            let extension_bit =
                if component.extension() > 0 { component.cyclic_length() as u16 } else { FAILURE };
            for (stretch, place) in [at, at, NO_FLIP, extension_bit].into_iter().enumerate() {
                table.places[stretch * order + log] = place;
            }
        }
        let log = |x: usize| field.log(x as Symbol);
        let share = |s3: usize| if s3 == 0 { zero_s3 } else { log(s3) };
        for (s3, parity) in (0..=order).flat_map(|s3| [(s3, 0), (s3, 1)]) {
            table.by_s3[s3 | parity << field.nu()] = (share(s3) + parity * odd) as u16;
        }
        let cube = |x: usize| usize::from(field.exp(3 * log(x)));
        for y in 2..=order {
            let s3 = cube(y) ^ cube(y ^ 1);
            let roots = [log(y) as u16, log(y ^ 1) as u16];
            let indices =
                if s3 == 0 { (zero_s3..zero_s1).step_by(1) } else { (log(s3)..zero_s3).step_by(order) };
            indices.for_each(|index| table.roots[index] = roots);
        }
        for single in [0, order] {
            table.roots[single] = [0, if codec.parities() == 0 { none } else { extension }];
            table.roots[single + odd] = [0, none];
        }
        table.roots[zero_s1 + zero_s3] = [none, none];
        table.roots[zero_s1 + zero_s3 + odd] = [extension, none];
        table
    }

    #[inline(always)]
    fn errors(&self, syndrome: usize) -> [usize; 2] {
        let [log, share] = self.by_s1[syndrome & ((1 << self.nu) - 1) & (FIELD - 1)].map(usize::from);
        let roots =
            self.roots[(share + usize::from(self.by_s3[(syndrome >> self.nu) % (2 * FIELD)])) % (16 * FIELD)];
        let [first, second] =
            roots.map(|root| usize::from(self.places[(log + usize::from(root)) % (8 * FIELD)]));
        let fails = (first == FAILURE.into()) | (second == FAILURE.into());
        [
            select_unpredictable(fails, FAILURE.into(), first),
            select_unpredictable(fails, NO_FLIP.into(), second),
        ]
    }
}
