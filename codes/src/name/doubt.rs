//! Names that are valid, but that papers and standards use for another code.

use super::fields::Fields;
use super::resolve;
use crate::Component;

/// What a component's name was read as, and the likelier reading, if there is one.
pub(super) fn other_reading(name: &str) -> Option<String> {
    let fields = Fields::parse(name).ok().filter(Fields::leaves_construction_open)?;
    let read = resolve::component(&fields).ok()?;
    let differs = |other: &Component| other.field().nu() != read.field().nu();
    let nu = read.field().nu();
    let keep = format!("write {read}-nu{nu} to keep this one without the warning");
    if let Some(cyclic) = not_primitive(read.n(), read.k()) {
        return Some(format!(
            "{read} is read as a shortened code over GF(2^{nu}) with t = {} and d = {}, but the books give these \
             lengths to {cyclic}, which errfloor does not build; {keep}",
            read.t(),
            read.d()
        ));
    }
    if let Some(extended) = resolve::component(&Fields { extension: Some(1), ..fields }).ok().filter(differs)
    {
        return Some(format!(
            "{read} is read as a shortened code over GF(2^{nu}) with d = {}, but usually means the extended code \
             {extended} with d = {}; {keep}",
            read.d(),
            extended.d()
        ));
    }
    let standard = resolve::dvb_s2(&fields).filter(differs)?;
    Some(format!(
        "{read} is read as a code over GF(2^{nu}) with t = {}, but DVB-S2's code of these lengths is {standard} with \
         t = {}; {keep}",
        read.t(),
        standard.t()
    ))
}

/// The BCH code of these lengths that is not primitive, or its extension by a parity bit, in words.
///
/// Its roots are consecutive powers of an element of odd order `length`, each with its conjugates.
fn not_primitive(n: usize, k: usize) -> Option<String> {
    let length = (n - 1) | 1;
    if (length + 1).is_power_of_two() {
        return None;
    }
    let mut is_root = vec![false; length];
    let mut roots = 0;
    let mut degree = None;
    for first in 1..length {
        let mut power = first;
        while !std::mem::replace(&mut is_root[power], true) {
            roots += 1;
            power = 2 * power % length;
        }
        let degree = *degree.get_or_insert(roots);
        // With the root 1 besides, only the words of even weight are left.
        if roots + k == length || (roots + k + 1 == length && n == length) {
            return Some(match (n, k) {
                (23, 12) => "the Golay code, with t = 3 and d = 7".to_owned(),
                (24, 12) => "the extended Golay code, with t = 3 and d = 8".to_owned(),
                _ => format!("a BCH code of length {length} over GF(2^{degree}) that is not primitive"),
            });
        }
    }
    None
}
