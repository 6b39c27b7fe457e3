//! Syndromes of words side by side, and the bits that bounded-distance decoding of their cyclic parts flips.

mod algebra;
mod quartic;

use std::sync::Arc;

use errfloor_codes::{BchSpec, Component, Symbol};

use self::algebra::Algebra;
use self::quartic::Quartic;
use crate::decoder::component::store::{Flips, Solver};
use crate::machine::isa::Isa;
use crate::machine::lanes::ones;
use crate::machine::simd::{Simd, Vector, WIDTH, lanes_of_mut};

/// The further parity checks lie from this bit up: in a located bit, above its place, and in a syndrome, above S₁.
const PARITY_SHIFT: u32 = 14;
pub(super) const PARITY_CHECKS: [i16; 2] = [1 << PARITY_SHIFT, 2 << PARITY_SHIFT];
pub(super) const BELOW_PARITY: i16 = (1 << PARITY_SHIFT) - 1;
/// Up to this size, 1 MB, one look-up in a table of all syndromes beats several in small ones, if each takes a lane at a time.
const MOST_TABLE_BITS: usize = 18;

/// How syndromes turn into flips.
enum Method<V> {
    /// For `t = 1`, where S₁ is the locator.
    Direct,
    /// For `t = 2`: by the flips of every syndrome.
    Table(Vec<[i16; 2]>),
    Algebra(Box<Algebra<V>>),
    Quartic(Box<Quartic>),
    /// Word by word.
    Solver,
}

pub(super) struct Locator<V> {
    pub t: usize,
    /// For each two of S₁, S₃, …, what each bit adds to them, in both orders.
    checks: Vec<Vec<[[i16; 2]; 2]>>,
    /// What stands for no flip, and for a failure: the rows after the last bit.
    pub no_flip: i16,
    pub failure: i16,
    nu: u32,
    /// The solver of the whole cyclic code, and the bit for each of its places and for each locator.
    solver: Arc<Solver>,
    bits: Vec<i16>,
    by_locator: Vec<i16>,
    method: Method<V>,
    /// Room for two rows of zipped numbers for each test pattern, or for each tried bit.
    zipped: Vec<[V; 2]>,
    /// For each test pattern, the masks of the words that fail and of those that are left to the solver.
    fails: Vec<V>,
    unsolved: Vec<V>,
    /// Room for the syndromes of one of those.
    odd: Vec<Symbol>,
    flips: Flips,
    isa: Isa,
}

impl<V: Vector> Locator<V> {
    /// For so many rows of test patterns.
    pub fn new<S: Simd<Vector = V>>(simd: S, component: &Component, rows: usize, isa: Isa) -> Self {
        let zero = simd.splat(0);
        let field = component.field();
        let t = component.t();
        let nu = field.nu();
        let cyclic = BchSpec { nu, t, polynomial: Some(field.polynomial()), ..BchSpec::default() };
        let cyclic = cyclic.build().expect("a component has the code that it was made from");
        let parity = |at: usize| (component.parity_mask(at) as i16) << PARITY_SHIFT;
        let check = |rank: usize, at: usize| {
            let power = component.degree(at).map_or(0, |degree| field.exp((2 * rank + 1) * degree) as i16);
            if rank == 0 {
                power | parity(at)
            } else if rank < t {
                power
            } else {
                0
            }
        };
        let checks = |pair: usize, at: usize| {
            [[0, 1], [1, 0]].map(|order| order.map(|rank| check(2 * pair + rank, at)))
        };
        let no_flip = component.n() as i16;
        let failure = no_flip + 1;
        let bit_of_degree = |degree: Option<usize>| {
            let at = degree.and_then(|degree| component.bit_of_degree(degree));
            at.map_or(failure, |at| at as i16 | parity(at))
        };
        let bit_of = |x: usize| if x == 0 { no_flip } else { bit_of_degree(Some(field.log(x as Symbol))) };
        let mut locator = Self {
            t,
            checks: (0..t.div_ceil(2))
                .map(|pair| (0..component.n()).map(|at| checks(pair, at)).collect())
                .collect(),
            no_flip,
            failure,
            nu,
            bits: (0..cyclic.n()).map(|place| bit_of_degree(cyclic.degree(place))).collect(),
            solver: Solver::shared(&cyclic),
            by_locator: algebra::table(field, bit_of),
            method: Method::Solver,
            zipped: vec![[zero; 2]; rows.max(WIDTH)],
            fails: vec![zero; rows],
            unsolved: vec![simd.splat(-1); rows],
            odd: vec![0; t],
            flips: Flips::of_one_word(t),
            isa,
        };
        locator.method = match t {
            1 => Method::Direct,
            2 if 2 * nu as usize <= MOST_TABLE_BITS && field.order() >= S::LONGEST_TABLE => {
                let entry = |syndrome: usize| {
                    locator.odd.copy_from_slice(
                        &[syndrome & field.order(), syndrome >> nu].map(|part| part as Symbol),
                    );
                    let mut entry = [no_flip; 2];
                    locator.solve(|rank, bit| entry[rank] = bit);
                    entry
                };
                Method::Table((0..1 << (2 * nu)).map(entry).collect())
            }
            2 | 3 => Method::Algebra(Box::new(Algebra::new(zero, field, t, rows))),
            4 => Method::Quartic(Box::new(Quartic::new(field))),
            _ => Method::Solver,
        };
        locator
    }

    /// Syndromes `2·pair` and `2·pair + 1` of the signs of `n` bits.
    #[inline(always)]
    pub fn syndromes<S: Simd<Vector = V>>(
        &self,
        simd: S,
        pair: usize,
        n: usize,
        mut bit: impl FnMut(usize) -> V,
    ) -> [V; 2] {
        let checks = &self.checks[pair][..n];
        let mut sums = [simd.splat(0); 2];
        for (at, &[one, other]) in (0..n).zip(checks) {
            let is_one = bit(at).is_negative();
            // Neighbouring lanes take the two checks in turn, and then the other way round.
            sums[0] = sums[0] ^ is_one & simd.splat_pair(one);
            sums[1] = sums[1] ^ is_one & simd.splat_pair(other);
        }
        let is_even = simd.splat_pair([-1, 0]);
        [is_even.choose(sums[0], sums[1]), is_even.choose(sums[1], sums[0])]
    }

    /// The mask of the words in which the signs of `n` bits are a codeword.
    #[inline(always)]
    pub fn is_codeword<S: Simd<Vector = V>>(&self, simd: S, n: usize, bit: impl Fn(usize) -> V + Copy) -> V {
        let mut failing = simd.splat(0);
        for pair in 0..self.checks.len() {
            let [one, other] = self.syndromes(simd, pair, n, bit);
            failing = failing | one | other;
        }
        failing.equals(simd.splat(0))
    }

    /// What one bit adds to those two syndromes.
    #[inline(always)]
    pub fn checks_of(&self, pair: usize, at: usize) -> [i16; 2] {
        self.checks[pair][at][0]
    }

    /// What the bits at some places add to each of those two syndromes.
    #[inline(always)]
    pub fn checks_at<S: Simd<Vector = V>>(
        &mut self,
        simd: S,
        pair: usize,
        places: &[V],
        added: &mut [Vec<V>; 2],
    ) {
        let zipped = &mut self.zipped[..places.len()];
        for (indices, places) in zipped.iter_mut().zip(places) {
            *indices = places.zip(simd.splat(0));
        }
        look_up(&self.checks[pair], lanes_of_mut(zipped.as_flattened_mut()), |checks| checks[0]);
        for (rank, &entries) in zipped.iter().enumerate() {
            [added[0][rank], added[1][rank]] = Vector::unzip(entries);
        }
    }

    /// Shows `found` the rank and the bit of each flip for the syndromes in `odd`, or else a failure as the first.
    #[inline(always)]
    fn solve(&mut self, mut found: impl FnMut(usize, i16)) {
        self.flips.clear();
        if !self.solver.locate(self.isa, &self.odd, &mut self.flips) {
            return found(0, self.failure);
        }
        self.flips.iter().enumerate().for_each(|(rank, flip)| found(rank, self.bits[usize::from(flip.at)]));
    }

    /// Turns `t` equal parts of syndromes into as many of flips. Only the words in the mask `live` need them.
    #[inline(always)]
    pub fn locate<S: Simd<Vector = V>>(&mut self, simd: S, syndromes: &[V], live: V, flips: &mut [V]) {
        let below_parity = simd.splat(BELOW_PARITY);
        let flips = &mut flips[..syndromes.len()];
        let rows = syndromes.len() / self.t;
        if let Method::Table(table) = &self.method {
            let per_s3 = simd.splat(1 << self.nu);
            let zipped = &mut self.zipped[..rows];
            for ((indices, &s1), &s3) in zipped.iter_mut().zip(syndromes).zip(&syndromes[rows..]) {
                *indices = (s1 & below_parity | s3.mul_low(per_s3)).zip(s3.mul_high_unsigned(per_s3));
            }
            look_up(table, lanes_of_mut(zipped.as_flattened_mut()), |&entry| entry);
            let (first, second) = flips.split_at_mut(rows);
            for ((first, second), &entries) in first.iter_mut().zip(second).zip(&*zipped) {
                [*first, *second] = Vector::unzip(entries);
            }
            return;
        }
        for (flip, &syndrome) in flips.iter_mut().zip(syndromes) {
            *flip = syndrome & below_parity;
        }
        match &mut self.method {
            Method::Algebra(algebra) if self.t == 2 => algebra.locate_two(simd, flips, &mut self.fails),
            Method::Algebra(algebra) => {
                algebra.locate_three(simd, flips, &mut self.fails, &mut self.unsolved)
            }
            Method::Quartic(quartic) => quartic.locate(simd, flips, &mut self.fails, &mut self.unsolved),
            _ => {}
        }
        simd.look_up(&self.by_locator, flips);
        if self.t == 1 {
            return;
        }
        for (flip, fails) in flips.iter_mut().zip(&self.fails) {
            *flip = fails.choose(simd.splat(self.failure), *flip);
        }
        if self.t == 2 {
            return;
        }
        for row in 0..rows {
            for lane in ones((self.unsolved[row] & live).signs().into()) {
                self.locate_one(row, lane, syndromes, flips);
            }
        }
    }

    #[inline(never)]
    fn locate_one(&mut self, row: usize, lane: usize, syndromes: &[V], flips: &mut [V]) {
        let rows = self.unsolved.len();
        for (rank, odd) in self.odd.iter_mut().enumerate() {
            *odd = (syndromes[rank * rows + row].lanes()[lane] & BELOW_PARITY) as Symbol;
            flips[rank * rows + row].lanes_mut()[lane] = self.no_flip;
        }
        self.solve(|rank, bit| flips[rank * rows + row].lanes_mut()[lane] = bit);
    }
}

/// Turns each index of 32 bits, as [`Vector::zip`] makes them, into its entry of a table.
#[inline(never)]
fn look_up<T>(table: &[T], zipped: &mut [i16], entry: impl Fn(&T) -> [i16; 2]) {
    for row in zipped.as_chunks_mut::<WIDTH>().0 {
        for pair in row.as_chunks_mut::<2>().0 {
            *pair = entry(&table[(u32::from(pair[0] as u16) | u32::from(pair[1] as u16) << 16) as usize]);
        }
    }
}
