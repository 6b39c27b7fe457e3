//! One row of a report, whose cells are read by their names and types.

use std::collections::HashMap;

use errfloor_analysis::LogReal;

use crate::curve::{Method, Point, Rate};
use crate::error::{Error, Result, refuse};
use crate::input::cell::{Decimal, Number, is_missing, unguarded};
use crate::input::limits::{DECIBELS, LARGEST_COUNT};
use crate::input::options::{Hints, names_column};
use crate::input::sheet::{Row, Sheet};
use crate::marking::{Caveat, Heading, Purpose};
use crate::number::parse_rate;

/// No `p` that can be printed lies this far from 0 dB, so a value that does has lost its decimal mark.
const FARTHEST_DB: f64 = 400.0;

/// The columns of a report, without those that the user ignores.
pub struct Header<'a> {
    pub sheet: &'a Sheet,
    pub columns: HashMap<&'a str, usize>,
    mark: Decimal,
    scope: &'a str,
}

impl<'a> Header<'a> {
    pub fn new(sheet: &'a Sheet, hints: &'a Hints) -> Result<Self> {
        let mut columns = HashMap::new();
        for (index, name) in sheet.names.iter().enumerate() {
            let is_ignored = hints.columns.iter().any(|(_, column)| names_column(column, name, Some(index)));
            if !is_ignored && !name.is_empty() && columns.insert(name.as_str(), index).is_some() {
                refuse!("two columns are named {name}; give each report its own file, or its own rows");
            }
        }
        let fractions = ["p", "ebn0_db", "ber", "fer"].iter().filter_map(|name| columns.get(name));
        let has_comma = fractions
            .flat_map(|&at| sheet.rows.iter().map(move |row| row.cell(at)))
            .any(|cell| cell.contains(','));
        let given = hints.decimal.filter(|_| !sheet.has_decimal_point);
        let mark = given.unwrap_or(if has_comma { Decimal::Comma } else { Decimal::Point });
        Ok(Self { sheet, columns, mark, scope: &hints.scope })
    }
}

#[derive(Clone, Copy)]
pub struct Record<'a> {
    pub header: &'a Header<'a>,
    pub row: &'a Row,
}

impl<'a> Record<'a> {
    /// `None` if the cell is empty or its column is gone.
    pub fn text(self, name: &str) -> Option<&'a str> {
        Some(unguarded(self.row.cell(*self.header.columns.get(name)?))).filter(|cell| !cell.is_empty())
    }

    pub fn method(self) -> Result<Method> {
        let parse = |name: &str| name.parse().map_err(|_| self.is_not("method", "a method of errfloor"));
        self.text("method").map_or(Ok(Method::Imported), parse)
    }

    /// Whether it is from `de --model real`, whose table has two columns that the limit for long codes lacks.
    pub fn is_real_waterfall(self) -> bool {
        self.text("method") == Some(Method::DensityEvolution.name())
            && self.text("label").is_none()
            && ["fer", "remark"].iter().any(|name| self.header.columns.contains_key(name))
    }

    pub fn purpose(self) -> Result<Purpose> {
        let parse =
            |name: &str| name.parse().map_err(|_| self.is_not("purpose", "result, context or evidence"));
        self.text("purpose").map_or(Ok(Purpose::Result), parse)
    }

    /// What it says of the figure that it is from.
    pub fn heading(self) -> Result<Heading> {
        let target = |name| self.real(name, "an error rate", |rate| 0.0 < rate && rate <= 1.0);
        Ok(Heading {
            title: self.text("title").map(str::to_owned),
            target_ber: target("target_ber")?,
            target_fer: target("target_fer")?,
            x_axis: self.text("x_axis").map(str::to_owned),
        })
    }

    /// What must be said of its point on a curve of this method.
    pub fn caveat(self, method: Method) -> Result<Option<Caveat>> {
        if let Some(name) = self.text("caveat") {
            return name
                .parse()
                .map(Some)
                .map_err(|_| self.is_not("caveat", "extrapolated or not converged"));
        }
        Ok(match method {
            Method::Floor | Method::RareEvent => Caveat::unless_converged(self.is_rough()? != Some(true)),
            Method::Scaling => self.text("real_remark").and_then(|remark| remark.parse().ok()),
            _ => None,
        })
    }

    /// Whether a sum or an estimate has not converged, if the row tells.
    pub fn is_rough(self) -> Result<Option<bool>> {
        if self.header.columns.contains_key("floor_remark") {
            return Ok(Some(matches!(self.text("floor_remark"), Some("rough" | "above threshold"))));
        }
        match (self.text("converged").map(str::to_lowercase).as_deref(), self.text("status")) {
            (Some("true" | "1"), _) => Ok(Some(false)),
            (Some("false" | "0"), _) => Ok(Some(true)),
            // A spreadsheet writes the truth values of its own language.
            (_, Some(status @ ("converged" | "not converged"))) => Ok(Some(status != "converged")),
            (Some(_), _) => Err(self.is_not("converged", "true or false")),
            (None, _) => Ok(None),
        }
    }

    pub fn code_rate(self) -> Result<Option<f64>> {
        self.real("code_rate", "the rate of a code", |rate| (1e-6..=1.0).contains(&rate))
    }

    /// The point with the rates of this prefix, if the row has any. The counts belong to those without one.
    pub fn point(self, prefix: &str) -> Result<Option<Point>> {
        let count = |name: &str| if prefix.is_empty() { self.count(name) } else { Ok(None) };
        let (frames, frame_errors, bit_errors) =
            (count("frames")?, count("frame_errors")?, count("bit_errors")?);
        let (ber, mut fer) = (self.rate(&format!("{prefix}ber"))?, self.rate(&format!("{prefix}fer"))?);
        for (name, rate) in [("ber", ber), ("fer", fer)] {
            if rate.value == Some(LogReal::ZERO) && bit_errors.max(frame_errors) > Some(0) {
                return Err(self.is_not(name, "above 0, although errors were counted"));
            }
        }
        if let Some((errors, frames)) = frame_errors.zip(frames) {
            if errors > frames {
                return Err(self.is_not("frame_errors", "within the number of frames"));
            }
            if fer == Rate::default() && frames > 0 {
                fer = LogReal::new(errors as f64 / frames as f64).into();
            }
        }
        if ber == Rate::default() && fer == Rate::default() {
            return Ok(None);
        }
        let p = self.real("p", "a probability above 0 and up to 0.5", |p| (1e-300..=0.5).contains(&p))?;
        let is_sound = |db: f64| if p.is_some() { db.abs() < FARTHEST_DB } else { DECIBELS.contains(&db) };
        let ebn0_db = self.real("ebn0_db", "an Eb/N0 in dB", is_sound)?;
        if p.or(ebn0_db).is_none() {
            return Err(self.fault(" has an error rate, but no p or Eb/N0"));
        }
        Ok(Some(Point { p, ebn0_db, ber, fer, frames, frame_errors, bit_errors }))
    }

    fn rate(self, name: &str) -> Result<Rate> {
        let parse = |text: &str| parse_rate(text).filter(|&rate| rate <= LogReal::ONE);
        let read = |end: &str| self.number(&format!("{name}{end}"), false, "a rate from 0 to 1", parse);
        Ok(Rate { value: read("")?, low: read("_low")?, high: read("_high")? })
    }

    fn count(self, name: &str) -> Result<Option<u64>> {
        let is_whole = |count: &f64| (0.0..LARGEST_COUNT).contains(count) && count.fract() == 0.0;
        self.number(name, true, "a whole count", |text| Some(text.parse().ok().filter(is_whole)? as u64))
    }

    fn real(self, name: &str, expected: &str, is_sound: impl Fn(f64) -> bool) -> Result<Option<f64>> {
        self.number(name, false, expected, |text| text.parse().ok().filter(|&value| is_sound(value)))
    }

    fn number<T>(
        self,
        name: &str,
        is_count: bool,
        expected: &str,
        parse: impl Fn(&str) -> Option<T>,
    ) -> Result<Option<T>> {
        let Some(cell) = self.text(name).filter(|cell| !is_missing(cell)) else { return Ok(None) };
        let number = Number::parse(cell).filter(|number| !number.is_limit && number.margin.is_none());
        let text =
            number.and_then(|number| number.scaled(Some(self.header.mark), number.unit.decades(is_count)?));
        text.and_then(|text| parse(&text)).map(Some).ok_or_else(|| self.is_not(name, expected))
    }

    fn is_not(self, name: &str, expected: &str) -> Error {
        let cell: String = self.text(name).unwrap_or_default().chars().take(40).collect();
        let title = self.header.sheet.title(self.header.columns[name]);
        self.fault(&format!(", {title}: {cell:?} is not {expected}"))
    }

    fn fault(self, what: &str) -> Error {
        let skip = self.row.line.map(|_| {
            format!(", or if this is no point, leave it out with --skip-lines {}LINE", self.header.scope)
        });
        Error::Invalid(format!(
            "{}{what}; give the report as errfloor printed it{}",
            self.row.place,
            skip.unwrap_or_default()
        ))
    }
}
