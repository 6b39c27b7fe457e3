//! Rewrites the ways in which papers write a code into our own spelling.

use super::fields::Fields;
use crate::Family;

const TIMES: [&str; 5] = ["x", "×", "*", "⊗", r"\times"];
const SQUARED: [&str; 3] = ["^2", "²", "^{2}"];
const PRODUCT: [&str; 3] = ["tpc", "pc", "turboproduct"];

/// The letters and digits of a name, by which `ITU-T G.709.2` finds the preset `g709.2`.
pub(super) fn letters(name: &str) -> String {
    name.trim_start_matches("itu-t").chars().filter(char::is_ascii_alphanumeric).collect()
}

/// A normalised name as `FAMILY:COMPONENTS`, if it can be read so.
pub(super) fn with_family(name: &str) -> Option<String> {
    let (family, components) = match name.split_once(':') {
        Some((family, components)) => {
            (if PRODUCT.contains(&family) { "product" } else { family }, components)
        }
        None => return product(name).map(|pair| format!("product:{pair}")).or_else(|| family_first(name)),
    };
    Some(format!(
        "{family}:{}",
        product(components).filter(|_| family == "product").as_deref().unwrap_or(components)
    ))
}

/// `A x B` as `A+B`, and `A^2` as `A`.
fn product(text: &str) -> Option<String> {
    if let Some(component) = SQUARED.iter().find_map(|sign| text.strip_suffix(sign)) {
        return [component, unbracketed(component)]
            .into_iter()
            .find(|name| is_component(name))
            .map(str::to_owned);
    }
    let mut signs = TIMES.iter().flat_map(|sign| text.match_indices(sign));
    signs.find_map(|(at, sign)| {
        let row = &text[..at];
        let column = &text[at + sign.len()..];
        (is_component(row) && is_component(column)).then(|| format!("{row}+{column}"))
    })
}

/// `staircase eBCH(510,491)` or `staircase(eBCH(510,491))`.
fn family_first(name: &str) -> Option<String> {
    let families = Family::NAMED.iter().map(Family::to_string).chain(PRODUCT.map(str::to_owned));
    families.into_iter().find_map(|family| {
        let rest = name.strip_prefix(&family)?.trim_start_matches("code").trim_start_matches('-');
        let rest = [rest, unbracketed(rest)]
            .into_iter()
            .find(|rest| is_component(rest) || product(rest).is_some())?;
        with_family(&format!("{family}:{rest}"))
    })
}

fn unbracketed(text: &str) -> &str {
    text.strip_prefix('(').and_then(|inside| inside.strip_suffix(')')).unwrap_or(text)
}

fn is_component(name: &str) -> bool {
    Fields::parse(name).is_ok()
}
