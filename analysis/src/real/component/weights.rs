//! The weight distribution of a component: exact where the code or its dual can be listed, or where it is MDS.

use std::collections::HashMap;
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use errfloor_codes::{Component, Construction};
use num_bigint::{BigInt, BigUint};
use num_traits::{One, Zero};

use crate::LogReal;
use crate::count::{binomial, choose};

/// The most machine words that a listing may touch: some hundredths of a second.
const MAX_WORK: f64 = 4e7;

/// A word of bits, 64 to an element.
type Bits = Vec<u64>;

/// The number of codewords of each weight, up to some largest.
#[derive(Clone, Debug)]
pub(super) struct Weights {
    pub counts: Vec<LogReal>,
    /// Otherwise they are those of a random code with the same length, dimension, distance and parity.
    pub are_exact: bool,
}

impl Weights {
    pub fn new(component: &Component, largest: usize) -> Self {
        let largest = largest.min(component.n());
        match exact(component, largest, MAX_WORK) {
            Some(counts) => Self { counts: counts.iter().map(LogReal::from).collect(), are_exact: true },
            None => Self { counts: estimated(component, largest), are_exact: false },
        }
    }
}

/// The lightest codewords of a component.
pub(crate) struct LeastWeight {
    pub weight: usize,
    pub count: LogReal,
    /// Without it, the two are those of a random code with the same length, dimension, distance and parity.
    pub exact_count: Option<BigUint>,
}

impl LeastWeight {
    /// They are a result themselves, so their listing may take a few seconds.
    pub fn of(component: &Component) -> Self {
        const PATIENCE: f64 = 100.0;
        let listed = |largest| {
            let counts = exact(component, largest, PATIENCE * MAX_WORK)?;
            counts.into_iter().enumerate().skip(1).find(|(_, count)| !count.is_zero())
        };
        // Shortening may raise the distance.
        match listed(component.d().min(component.n())).or_else(|| listed(component.n())) {
            Some((weight, count)) => Self { weight, count: (&count).into(), exact_count: Some(count) },
            None => Self {
                weight: component.d(),
                count: estimated(component, component.d())[component.d()],
                exact_count: None,
            },
        }
    }
}

fn exact(component: &Component, largest: usize, most_work: f64) -> Option<Vec<BigUint>> {
    if component.symbol_bits() > 1 {
        return Some((0..=largest).map(|weight| of_mds_code(component, weight)).collect());
    }
    let work = |dimension: usize| (dimension as f64).exp2() * component.n().div_ceil(64) as f64;
    let checks = component.n() - component.k();
    let nu = component.field().nu() as usize;
    let listed = if is_shift_invariant(component) { checks - nu + 1 } else { checks };
    if component.k() < listed && component.is_cyclic() {
        let is_quick = work(component.k()) <= most_work;
        let counts = is_quick.then(|| tally(&generators(component), &zero(component), component.n()))?;
        return Some(counts[..=largest].iter().map(|&count| count.into()).collect());
    }
    (work(listed) <= most_work).then(|| from_dual(&known_dual(component), largest))
}

fn estimated(component: &Component, largest: usize) -> Vec<LogReal> {
    let is_even = component.parity_mask(0) != 0;
    let checks = component.n() - component.k() - usize::from(is_even);
    let share = LogReal::new(0.5).powi(checks);
    let count = |weight: usize| match weight {
        0 => LogReal::ONE,
        _ if weight < component.d() || (is_even && weight % 2 == 1) => LogReal::ZERO,
        _ => choose(component.n(), weight) * share,
    };
    (0..=largest).map(count).collect()
}

/// MacWilliams and Sloane, "The Theory of Error-Correcting Codes", chapter 11, theorem 6.
fn of_mds_code(component: &Component, weight: usize) -> BigUint {
    let d = component.n() - component.k() + 1;
    if weight < d {
        return u8::from(weight == 0).into();
    }
    let q = BigInt::one() << component.symbol_bits();
    let term = |j: usize| {
        let size: BigInt = BigInt::from(binomial(weight, j)) * (q.pow((weight - d + 1 - j) as u32) - 1);
        if j.is_multiple_of(2) { size } else { -size }
    };
    binomial(component.n(), weight) * (0..=weight - d).map(term).sum::<BigInt>().magnitude()
}

/// Whether a cyclic shift, which leaves an extension bit in its place, turns codewords into codewords.
fn is_shift_invariant(component: &Component) -> bool {
    let Construction::Bch { extension, subcode } = component.construction() else { return false };
    component.is_cyclic() && component.shortening() == 0 && extension + subcode <= 1
}

fn zero(component: &Component) -> Bits {
    vec![0; component.n().div_ceil(64)]
}

fn pack(component: &Component, is_set: impl Fn(usize) -> bool) -> Bits {
    let mut bits = zero(component);
    for at in (0..component.n()).filter(|&at| is_set(at)) {
        bits[at / 64] |= 1 << (at % 64);
    }
    bits
}

/// A basis of the code: the shifts of its generator polynomial, each with its extension.
fn generators(component: &Component) -> Vec<Bits> {
    let shifted = |shift: usize| {
        let is_one = |at: usize| {
            let power = component.degree(at).and_then(|degree| degree.checked_sub(shift));
            power.and_then(|power| component.generator().get(power)) == Some(&1)
        };
        let ones = (0..component.cyclic_length()).filter(|&at| is_one(at));
        let parities = ones.fold(0, |parities, at| parities ^ component.parity_mask(at));
        let is_extension = |at: usize| at >= component.cyclic_length();
        pack(component, |at| is_one(at) || (is_extension(at) && parities & component.parity_mask(at) != 0))
    };
    (0..component.k()).map(shifted).collect()
}

/// A basis of the dual code. Its first ν words are the checks of the root α.
fn checks(component: &Component) -> Vec<Bits> {
    let field = component.field();
    let of_root = |power: usize, bit: u32| {
        let locator = |degree: usize| field.exp(power * degree % field.order());
        pack(component, |at| component.degree(at).is_some_and(|degree| locator(degree) >> bit & 1 == 1))
    };
    let roots = (1..2 * component.t()).step_by(2);
    let of_roots = roots.flat_map(|power| (0..field.nu()).map(move |bit| of_root(power, bit)));
    let parities = [1, 2].map(|mask| pack(component, |at| component.parity_mask(at) & mask != 0));
    independent(of_roots.chain(parities))
}

/// Those of the words that are no sum of earlier ones.
fn independent(words: impl Iterator<Item = Bits>) -> Vec<Bits> {
    let mut kept = Vec::new();
    let mut reduced: Vec<(usize, Bits)> = Vec::new();
    for word in words {
        let mut rest = word.clone();
        for (pivot, other) in &reduced {
            if rest[pivot / 64] >> (pivot % 64) & 1 == 1 {
                add(&mut rest, other);
            }
        }
        if let Some(at) = rest.iter().position(|&bits| bits != 0) {
            reduced.push((64 * at + rest[at].trailing_zeros() as usize, rest));
            kept.push(word);
        }
    }
    kept
}

fn add(sum: &mut [u64], word: &[u64]) {
    sum.iter_mut().zip(word).for_each(|(bits, other)| *bits ^= other);
}

/// The weights of `offset` plus each sum of the basis, which Gray's order reaches by one addition each.
fn tally(basis: &[Bits], offset: &Bits, n: usize) -> Vec<u64> {
    let mut word = offset.clone();
    let mut counts = vec![0; n + 1];
    for index in 0..1_u64 << basis.len() {
        if index > 0 {
            add(&mut word, &basis[index.trailing_zeros() as usize]);
        }
        counts[word.iter().map(|bits| bits.count_ones() as usize).sum::<usize>()] += 1;
    }
    counts
}

/// The same as [`of_dual`], which the waterfall and each floor of a code would otherwise list again.
fn known_dual(component: &Component) -> Arc<[u64]> {
    static KNOWN: LazyLock<Mutex<HashMap<String, Arc<[u64]>>>> = LazyLock::new(Mutex::default);
    let known = || KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
    let name = component.to_string();
    if let Some(dual) = known().get(&name) {
        return dual.clone();
    }
    let dual: Arc<[u64]> = of_dual(component).into();
    known().insert(name, dual.clone());
    dual
}

/// The weight distribution of the dual code. The shifts of a word run through all the sums of the checks of α but
/// zero, so one of those stands for them all.
fn of_dual(component: &Component) -> Vec<u64> {
    let (basis, n) = (checks(component), component.n());
    if !is_shift_invariant(component) {
        return tally(&basis, &zero(component), n);
    }
    let (of_alpha, others) = basis.split_at(component.field().nu() as usize);
    let shifts = component.field().order() as u64;
    let with_alpha = tally(others, &of_alpha[0], n);
    let without = tally(others, &zero(component), n);
    without.iter().zip(with_alpha).map(|(without, with)| without + shifts * with).collect()
}

/// The MacWilliams identity, with the recurrence of the Krawtchouk polynomials.
fn from_dual(dual: &[u64], largest: usize) -> Vec<BigUint> {
    let n = dual.len() as i64 - 1;
    let mut sums = vec![BigInt::zero(); largest + 1];
    for (dual_weight, &count) in (0..).zip(dual).filter(|(_, count)| **count > 0) {
        let mut before = BigInt::zero();
        let mut value = BigInt::one();
        for (weight, sum) in (0..).zip(&mut sums) {
            *sum += &value * count;
            let next = (&value * (n - 2 * dual_weight) - &before * (n - weight + 1)) / (weight + 1);
            before = std::mem::replace(&mut value, next);
        }
    }
    let size: u64 = dual.iter().sum();
    sums.iter().map(|sum| sum.magnitude() / size).collect()
}
