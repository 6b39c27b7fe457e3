//! The unit or the scale in the name of a column.

use super::cell::{Number, PERCENT, UNITS, Unit, starts_like_number};
use super::words::{look_up, mentions, words};

/// What stands between a name and its factor, the longest first.
const TIMES: [&str; 14] = [
    "in units of",
    "units of",
    r"\times",
    r"\cdot",
    "times",
    " per",
    " in",
    "(in",
    "x",
    "×",
    "*",
    "·",
    "⋅",
    "/",
];
/// Longer names are sentences, and are not searched for a factor.
const LONGEST_SCALED_NAME: usize = 80;

/// The unit in the name of a column. A name that gives two has none that is known.
pub fn unit_of(name: &str) -> Unit {
    let name = &joined_units(name);
    // After a number, as in `95% CI` or `7% overhead`, the sign is no unit.
    let follows_number = |before: &str| {
        let word = before.trim_end().rsplit([' ', '_', '(', '[']).next().unwrap_or_default();
        word.starts_with(|c: char| c.is_ascii_digit()) || word.ends_with("95")
    };
    let mut units: Vec<Unit> = words(name).iter().filter_map(|word| look_up(&UNITS, word)).collect();
    units.extend(name.match_indices('%').any(|(at, _)| !follows_number(&name[..at])).then_some(PERCENT));
    units.extend(name.contains('‰').then_some(Unit::Decades(-3)));
    units.extend(split_factor(name).map(|(_, unit)| unit));
    units.extend(mentions(name, "log").then_some(Unit::Unknown));
    units.dedup();
    let is_negated =
        name.trim_start_matches(['$', '\'', '(']).starts_with(['-', '−']) || mentions(name, "neg");
    match units[..] {
        [] => Unit::None,
        [Unit::Log(_)] if starts_like_number(name) => Unit::Unknown,
        [Unit::Log(decades)] if is_negated != name.contains("1/") => Unit::Log(-decades),
        [unit] | [unit, Unit::Linear] | [Unit::Linear, unit @ Unit::Factor(_)] => unit,
        _ => Unit::Unknown,
    }
}

/// Writes the units that have several words as one.
pub fn joined_units(name: &str) -> String {
    name.replace("parts per ", "partsper").replace("per cent", "percent").replace("per mille", "permille")
}

/// Whether a cell holds a unit and nothing else.
pub fn is_unit(cell: &str) -> bool {
    match split_factor(cell) {
        Some((rest, _)) => words(&rest).is_empty() && Number::parse(cell).is_none(),
        None => {
            unit_of(cell) != Unit::None
                && words(&joined_units(cell)).iter().all(|word| look_up(&UNITS, word).is_some())
        }
    }
}

/// Takes the scale out of `BER (×10⁻⁶)`, `1e6*BER`, `p [1e-3]` or `frames/1000`, and gives the rest of the name too.
pub fn split_factor(name: &str) -> Option<(String, Unit)> {
    if name.len() > LONGEST_SCALED_NAME || !name.contains(|c: char| c.is_ascii_digit()) {
        return None;
    }
    let mut starts = name.match_indices(|c: char| c.is_ascii_digit() || matches!(c, 'e' | 'E'));
    starts.find_map(|(at, _)| {
        let before = &name[..at];
        let (value, has_exponent, after) = factor(name, at)?;
        let lead = before.trim_end_matches([' ', '$']);
        let trail = after.trim_start_matches([' ', '$']);
        let sign_before = TIMES.iter().find_map(|sign| {
            let (rest, end) = lead.split_at_checked(lead.len().checked_sub(sign.len())?)?;
            // The x of "max" is no sign.
            (end.eq_ignore_ascii_case(sign) && !lead.to_lowercase().ends_with("max")).then_some([rest, after])
        });
        let sign_after =
            TIMES.iter().find_map(|sign| trail.strip_prefix(sign)).filter(|_| words(before).is_empty());
        // Without a sign, `BER (1000)` and `BER 1e6` may as well count iterations or frames.
        let is_bracketed = lead.ends_with(['(', '[', '（']) && trail.starts_with([')', ']', '）']);
        let is_trailing =
            words(before).len() == 1 && trail.is_empty() && value < 1.0 && !lead.ends_with(['=', ':', '@']);
        let bare = (has_exponent && (is_bracketed || is_trailing)).then_some([before, after]);
        let rest = sign_before.or(sign_after.map(|rest| [before, rest])).or(bare)?.join(" ");
        let decades = value.log10().abs();
        match (decades - decades.round()).abs() < 1e-9 && (0.5..30.0).contains(&decades) {
            true => Some((rest, Unit::Factor(decades.round() as i8))),
            false => has_exponent.then_some((rest, Unit::Unknown)),
        }
    })
}

/// The longest number that begins at this place: its value, whether it has an exponent, and what follows it.
fn factor(name: &str, at: usize) -> Option<(f64, bool, &str)> {
    let (before, rest) = name.split_at(at);
    if before.ends_with(|c: char| (c.is_alphanumeric() && !"xXst".contains(c)) || ".^-{".contains(c)) {
        return None;
    }
    let ends =
        rest.char_indices().filter(|&(_, c)| c.is_numeric() || c == '}').map(|(at, c)| at + c.len_utf8());
    ends.rev().find_map(|end| {
        // `E-6` lacks its one, and `1E 6` is what is left of `1e-6` without punctuation.
        let one = if rest.starts_with(['e', 'E']) { "1" } else { "" };
        let text = format!("{one}{}", rest[..end].to_lowercase().replace("e ", "e-").replace("e_", "e-"));
        let has_exponent = text.contains(|c: char| !c.is_ascii_digit() && !".,".contains(c));
        let value = Number::parse(&text).filter(|number| number.unit == Unit::None)?.rough()?;
        Some((value, has_exponent, &rest[end..]))
    })
}
