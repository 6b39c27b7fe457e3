//! The tables that the commands print, and the curves that each holds.

use crate::curve::Method;
use crate::input::sheet::Sheet;
use crate::input::words::compact;
use crate::marking::Purpose;

pub const COUNTS: [&str; 3] = ["frames", "frame_errors", "bit_errors"];

#[derive(Clone, Copy, PartialEq)]
pub enum Layout {
    /// `simulate`, `merge`, `floor`, `de` and the data of a figure: one result in a row, with its `method`.
    Rates,
    Prediction,
    Check,
}

/// The columns of one curve: `ber`, `fer` and their limits, each after a prefix.
#[derive(PartialEq)]
pub struct Series {
    pub prefix: &'static str,
    /// `None` if each row names its own.
    pub method: Option<Method>,
    /// What its label begins with, in place of the name of the method.
    pub title: Option<&'static str>,
    /// What its label goes on with.
    pub part: Option<&'static str>,
    /// `None` if each row may name its own.
    pub purpose: Option<Purpose>,
}

const PLAIN: Series = Series { prefix: "", method: None, title: None, part: None, purpose: None };
const CONTEXT: Series = Series { purpose: Some(Purpose::Context), ..PLAIN };
const PREDICTION: [Series; 5] = [
    Series { prefix: "waterfall_", method: Some(Method::DensityEvolution), ..CONTEXT },
    Series { prefix: "floor_", method: Some(Method::Floor), ..CONTEXT },
    Series {
        prefix: "measured_",
        method: Some(Method::Simulation),
        part: Some("plain or rare-event"),
        ..PLAIN
    },
    Series { prefix: "real_", method: Some(Method::Scaling), title: Some("Real decoder"), ..PLAIN },
    Series {
        prefix: "calculated_",
        method: Some(Method::DensityEvolution),
        title: Some("Calculated"),
        ..CONTEXT
    },
];
const CHECK: [Series; 2] = [PLAIN, Series { prefix: "our_", part: Some("our"), ..PLAIN }];

impl Layout {
    /// Each is known by any of several sets of names, so that columns may have been dropped. Where `frame_errors` has
    /// become `Frame Errors`, the table is a user's, since reading it as a report would lose that column.
    pub fn of(sheet: &Sheet) -> Option<Self> {
        let column = |name: &str| sheet.names.iter().position(|own| own == name);
        let has = |sets: &[&str]| sets.iter().any(|set| set.split(' ').all(|name| column(name).is_some()));
        let is_respelled = |field: &&str| {
            column(field).is_none() && sheet.names.iter().any(|name| compact(name) == compact(field))
        };
        if !has(&["p", "ebn0_db"]) || COUNTS.iter().any(is_respelled) {
            return None;
        }
        if has(&["our_method", "our_ber verdict"]) {
            return Some(Self::Check);
        }
        if has(&["floor_remark", "real_remark", "code waterfall_ber floor_ber"]) {
            return Some(Self::Prediction);
        }
        let method: Method = sheet.rows.first()?.cell(column("method")?).parse().ok()?;
        let is_known =
            has(&["word_decodings", "planted_rate", "code channel ser", "label code", "label code_rate"])
                || (method == Method::Floor && has(&["converged", "status", "assumed_share"]));
        (is_known && has(&["ber", "fer"])).then_some(Self::Rates)
    }

    pub fn series(self) -> &'static [Series] {
        match self {
            Self::Rates => &[PLAIN],
            Self::Prediction => &PREDICTION,
            Self::Check => &CHECK,
        }
    }
}
