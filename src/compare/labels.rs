//! What tells the rows of a comparison apart, in words.

use errfloor_analysis::Unit;
use errfloor_validation::{Setting, SettingForm};

use super::comparison::Row;
use crate::figure::{family_title, title};
use crate::target::TargetRate;

/// One respect in which rows may differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Facet {
    Code,
    /// The code without its length.
    Family,
    Decoder,
    /// With its flag.
    Setting(&'static str),
    Interleave,
    Target,
}

/// `BER 1e-15` or `FER 1e-15`.
pub fn target_words(target: TargetRate) -> String {
    format!("{}{target}", if target.unit == Unit::Bits { "BER " } else { "" })
}

/// The value that was given for a setting, if it applies to the row.
pub fn given<'a>(row: &'a Row, flag: &str) -> Option<&'a str> {
    row.case.given.iter().find(|(setting, _)| setting.flag() == flag).map(|(_, value)| &**value)
}

pub struct Labels<'a> {
    rows: &'a [Row],
}

impl<'a> Labels<'a> {
    pub fn new(rows: &'a [Row]) -> Self {
        Self { rows }
    }

    /// The settings that apply to some row.
    pub fn settings(&self) -> impl Iterator<Item = Setting> {
        Setting::all().filter(|setting| self.rows.iter().any(|row| given(row, setting.flag()).is_some()))
    }

    /// All that a row is a row of.
    pub fn facets(&self) -> Vec<Facet> {
        let settings = self.settings().map(|setting| Facet::Setting(setting.flag()));
        [Facet::Code, Facet::Decoder]
            .into_iter()
            .chain(settings)
            .chain([Facet::Interleave, Facet::Target])
            .collect()
    }

    /// Whether two rows that have the facet differ in it.
    pub fn varies(&self, facet: Facet) -> bool {
        let mut values = self.rows.iter().filter_map(|row| self.words(row, facet));
        let first = values.next();
        match facet {
            // Each code has a depth of its own, which then says nothing more than the code.
            Facet::Interleave => self
                .rows
                .iter()
                .any(|row| row.case.options.interleave != self.rows[0].case.options.interleave),
            _ => values.any(|value| Some(value) != first),
        }
    }

    pub fn of_rows(&self) -> Vec<String> {
        self.by(&self.facets())
    }

    /// For each row, those of these facets that vary. If none does, the label is the decoder.
    pub fn by(&self, facets: &[Facet]) -> Vec<String> {
        let varied: Vec<Facet> = facets.iter().copied().filter(|&facet| self.varies(facet)).collect();
        let label = |row: &Row| {
            let words: Vec<String> = varied.iter().filter_map(|&facet| self.words(row, facet)).collect();
            if words.is_empty() { row.decoding.name() } else { words.join(", ") }
        };
        self.rows.iter().map(label).collect()
    }

    /// Those of these facets that are alike in all rows that have them.
    pub fn common(&self, facets: &[Facet]) -> Vec<String> {
        let is_common = |facet: &&Facet| !self.varies(**facet) && **facet != Facet::Interleave;
        facets
            .iter()
            .filter(is_common)
            .filter_map(|&facet| self.rows.iter().find_map(|row| self.words(row, facet)))
            .collect()
    }

    /// A title speaks for every curve, so it leaves out a facet that some row lacks.
    pub fn title(&self, facets: &[Facet]) -> String {
        let is_shared = |facet: &Facet| self.rows.iter().all(|row| self.words(row, *facet).is_some());
        self.common(&facets.iter().copied().filter(is_shared).collect::<Vec<_>>()).join(", ")
    }

    fn words(&self, row: &Row, facet: Facet) -> Option<String> {
        Some(match facet {
            Facet::Code => title(row.code.name()),
            Facet::Family => family_title(&row.code),
            // A single word has one usual decoder, which goes without saying.
            Facet::Decoder
                if row.code.single().is_some()
                    && !self.rows.iter().any(|other| is_genie(other) && other.code.single().is_some()) =>
            {
                return None;
            }
            Facet::Decoder => self.decoder_words(row),
            Facet::Setting(flag) => setting_words(flag, given(row, flag)?),
            Facet::Interleave => format!("interleave {}", row.transport.interleave),
            Facet::Target => target_words(row.case.target),
        })
    }

    /// Its name, or all its settings if the caller has listed that decoder twice.
    fn decoder_words(&self, row: &Row) -> String {
        let is_namesake = |other: &Row| {
            let [values, other_values] =
                [row, other].map(|row| row.case.given.iter().map(|(_, value)| value));
            other.code.name() == row.code.name()
                && values.eq(other_values)
                && other.decoding != row.decoding
                && other.decoding.name() == row.decoding.name()
        };
        if self.rows.iter().any(is_namesake) { row.decoding.to_string() } else { row.decoding.name() }
    }
}

fn is_genie(row: &Row) -> bool {
    row.decoding.decoder.properties().is_genie
}

/// Such as `window 4`, or `4 iterations`.
pub fn setting_words(flag: &str, value: &str) -> String {
    let is_switch =
        Setting::all().any(|setting| setting.flag() == flag && setting.form() == SettingForm::Switch);
    let name = flag.replace('-', " ");
    match (flag, value) {
        ("iterations", "1") => "1 iteration".to_owned(),
        ("iterations", "inf") => "unlimited iterations".to_owned(),
        ("iterations", count) => format!("{count} iterations"),
        ("post", "none") => "no post-processing".to_owned(),
        ("post", post) => format!("then {post}"),
        (_, "true") if is_switch => name,
        _ => format!("{name} {value}"),
    }
}
