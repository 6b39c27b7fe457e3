//! The title of a figure of one code.

use errfloor_codes::Preset;

/// The presets that readers know by the name of a standard, which their resolved names do not tell.
const STANDARDS: [&str; 5] = ["g709.2", "kp4", "kr4", "kp4-hamming", "cfec"];

/// What a figure calls the code with this resolved name.
pub fn title(code: &str) -> String {
    let standard =
        Preset::all().iter().find(|preset| preset.code == code && STANDARDS.contains(&&*preset.name));
    standard.map_or(code, |preset| &preset.name).to_owned()
}
