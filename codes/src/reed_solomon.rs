//! Reed-Solomon components, with roots α, α², …
//!
//! The parity symbol is the word's value at α⁰, a further root in a row, so it adds one to the distance.

use crate::component::MAX_T;
use crate::{Component, Construction, Error, Field};

pub(crate) fn build(n: usize, k: usize, parity_symbol: bool, field: Field) -> Result<Component, Error> {
    let extension = usize::from(parity_symbol);
    let longest = field.order() + extension;
    if n > longest {
        return Err(Error::Component(format!(
            "a Reed-Solomon code over GF({}) has at most {longest} symbols, not {n}; raise q or shorten the code",
            field.order() + 1
        )));
    }
    let t = n.saturating_sub(k) / 2;
    if k == 0 || !(1..=MAX_T).contains(&t) {
        let lowest = n.saturating_sub(2 * MAX_T + 1).max(1);
        let highest = n.saturating_sub(2);
        let fix =
            if highest == 0 { "raise n".to_owned() } else { format!("use k from {lowest} to {highest}") };
        return Err(Error::Component(format!(
            "a Reed-Solomon code with n = {n} and k = {k} does not carry data and correct 1 to {MAX_T} errors; {fix}"
        )));
    }
    Ok(Component {
        n,
        k,
        t,
        d: n - k + 1,
        generator: field.polynomial_with_roots(1..=n - k - extension),
        construction: Construction::ReedSolomon { parity_symbol },
        field,
        locators: None,
    })
}
