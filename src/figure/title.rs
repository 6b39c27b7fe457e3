//! The title of a figure of one code.

use errfloor_codes::{Code, Family, Preset};

/// The presets that readers know by the name of a standard, which their resolved names do not tell.
const STANDARDS: [&str; 5] = ["g709.2", "kp4", "kr4", "kp4-hamming", "cfec"];

/// What a figure calls the code with this resolved name.
pub fn title(code: &str) -> String {
    let standard =
        Preset::all().iter().find(|preset| preset.code == code && STANDARDS.contains(&&*preset.name));
    standard.map_or(code, |preset| &preset.name).to_owned()
}

/// What it calls the codes that differ from this one only in length, such as `staircase, t = 3`. A code that has a name of its
/// own keeps that.
pub fn family_title(code: &Code) -> String {
    let name = title(code.name());
    let is_unique = name != code.name()
        || code.inner().is_some()
        || matches!(code.family(), Family::Custom | Family::Ofec);
    match code.components()[..] {
        [component] if !is_unique => format!("{}, t = {}", code.family(), component.t()),
        _ => name,
    }
}
