//! From syndromes to error places: the Berlekamp-Massey algorithm and Chien's search.

use std::iter::successors;

use errfloor_codes::{Field, Symbol};

/// Up to this length, a search for two roots is as quick as their formula.
const SHORT_WORD: usize = 64;

/// The connection polynomial of the shortest register that generates `syndromes`, lowest degree first.
/// Its length is the register's plus one, so a last coefficient of zero shows that it has too few roots.
pub(super) fn error_locator(field: &Field, syndromes: &[Symbol]) -> Vec<Symbol> {
    let mut locator = vec![0; syndromes.len() + 1];
    locator[0] = 1;
    let mut previous = locator.clone();
    let mut saved = locator.clone();
    let mut length = 0;
    let mut previous_length = 0;
    let mut previous_discrepancy = 1;
    let mut gap = 0;
    for step in 0..syndromes.len() {
        gap += 1;
        let discrepancy =
            (0..=length).fold(0, |sum, tap| sum ^ field.mul(locator[tap], syndromes[step - tap]));
        if discrepancy == 0 {
            continue;
        }
        saved.copy_from_slice(&locator);
        let scale = field.div(discrepancy, previous_discrepancy);
        for (coefficient, &earlier) in locator[gap..].iter_mut().zip(&previous[..=previous_length]) {
            *coefficient ^= field.mul(scale, earlier);
        }
        if 2 * length <= step {
            std::mem::swap(&mut previous, &mut saved);
            previous_length = length;
            length = step + 1 - length;
            previous_discrepancy = discrepancy;
            gap = 0;
        }
    }
    locator.truncate(length + 1);
    locator
}

/// The degrees `e < length` for which α^−e is a root, provided that these are all the locator's roots.
pub(super) fn error_degrees(field: &Field, locator: &[Symbol], length: usize) -> Option<Vec<usize>> {
    let count = locator.len() - 1;
    if locator[count] == 0 || (count > 1 && !splits(field, locator)) {
        return None;
    }
    // The reversed locator has the roots α^e.
    let solved = match *locator {
        [_, root] => vec![root],
        [_, sum, product] if length > SHORT_WORD => quadratic_roots(field, sum, product),
        _ => return search(field, locator, length),
    };
    let mut degrees: Vec<usize> = solved.into_iter().map(|root| field.log(root)).collect();
    degrees.sort_unstable();
    degrees.iter().all(|&degree| degree < length).then_some(degrees)
}

/// The two roots of `x² + sum·x + product`, which must lie in the field.
///
/// They are `sum·y` where `y² + y = c = product/sum²`. For any δ of trace 1, one `y` is the sum of
/// `c^(2^i) · δ^(2^j)` over `j < i < ν`.
fn quadratic_roots(field: &Field, sum: Symbol, product: Symbol) -> Vec<Symbol> {
    let conjugates = |x: Symbol| successors(Some(x), |&x| Some(field.mul(x, x))).take(field.nu() as usize);
    let has_trace = |&x: &Symbol| conjugates(x).fold(0, |trace, x| trace ^ x) == 1;
    let delta = (0..field.nu()).map(|bit| 1 << bit).find(has_trace).expect("a basis has a trace");
    let c = field.div(product, field.mul(sum, sum));
    let pairs = conjugates(c).zip(conjugates(delta));
    let (y, _) = pairs.fold((0, 0), |(y, earlier), (c, delta)| (y ^ field.mul(c, earlier), earlier ^ delta));
    vec![field.mul(sum, y), field.mul(sum, y ^ 1)]
}

/// Chien's search.
fn search(field: &Field, locator: &[Symbol], length: usize) -> Option<Vec<usize>> {
    let count = locator.len() - 1;
    // Each term is kept as its logarithm and its step.
    let terms = locator.iter().rev().enumerate().filter(|&(_, &coefficient)| coefficient != 0);
    let mut terms: Vec<(usize, usize)> =
        terms.map(|(power, &coefficient)| (field.log(coefficient), power)).collect();
    let is_root = |_: &usize| {
        let mut sum = 0;
        for (logarithm, step) in &mut terms {
            sum ^= field.exp(*logarithm);
            *logarithm += *step;
            *logarithm -= if *logarithm >= field.order() { field.order() } else { 0 };
        }
        sum == 0
    };
    let degrees: Vec<usize> = (0..length).filter(is_root).take(count).collect();
    (degrees.len() == count).then_some(degrees)
}

/// Whether a locator has distinct roots, all in the field: `x^(2^ν) = x` modulo the reversed locator.
/// Most failures end here, for ν squarings instead of a search over the whole word.
fn splits(field: &Field, locator: &[Symbol]) -> bool {
    let degree = locator.len() - 1;
    let mut power = vec![0; 2 * degree];
    power[1] = 1;
    for _ in 0..field.nu() {
        for index in (0..degree).rev() {
            power[2 * index] = field.mul(power[index], power[index]);
            power[2 * index + 1] = 0;
        }
        for top in (degree..2 * degree - 1).rev() {
            let leading = std::mem::take(&mut power[top]);
            for (below, &coefficient) in locator.iter().enumerate().skip(1) {
                power[top - below] ^= field.mul(leading, coefficient);
            }
        }
    }
    power.iter().enumerate().all(|(index, &coefficient)| coefficient == Symbol::from(index == 1))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::machine::random::Rng;

    #[test]
    fn two_roots_are_found_in_every_field() {
        let mut rng = Rng::new(&[2]);
        for nu in 7..=16 {
            let field = Field::new(nu, None).unwrap();
            for _ in 0..200 {
                let first = rng.below(field.order() - 1);
                let second = first + 1 + rng.below(field.order() - 1 - first);
                let [x, y] = [first, second].map(|degree| field.exp(degree));
                let locator = [1, x ^ y, field.mul(x, y)];
                assert_eq!(error_degrees(&field, &locator, field.order()), Some(vec![first, second]));
                assert_eq!(error_degrees(&field, &locator, second), None);
            }
        }
    }
}
