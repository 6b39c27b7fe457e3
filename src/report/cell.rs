//! One value of a table, and how each format writes it.

use errfloor_analysis::LogReal;
use errfloor_curves::Rate;
use serde_json::{Map, Value};

use crate::digits::{last_known_place, rounded, shortest};

/// Decimals of a rate in the text table.
const RATE_DECIMALS: usize = 3;
/// Near the end of the range of a double.
const LEAST_RATE: f64 = 1e-300;

/// A value that knows what kind it is.
#[derive(Clone, Debug)]
pub enum Cell {
    /// No value: a dash, an empty field or `null`.
    Missing,
    /// Words. CSV guards them against being read as a formula.
    Text(String),
    /// A count.
    Count(u64),
    /// A big integer in decimal: a string in JSON.
    BigCount(String),
    /// A number that the text shows with this many decimals.
    Fixed(f64, usize),
    /// A number that the text shows with up to six significant digits, such as `p`.
    Number(f64),
    /// A share from 0 to 1, which the text shows in percent.
    Share(f64),
    /// An error rate. JSON carries `log10_KEY` beside it.
    Rate(LogReal),
    /// A rate that is a lower limit, so the text rounds it down.
    Low(LogReal),
    /// A rate that is an upper limit, so the text rounds it up.
    High(LogReal),
    /// Yes or no.
    Flag(bool),
    /// A value that the text shows in these characters, such as its known digits alone.
    Written(Box<Cell>, String),
}

impl Cell {
    /// A rate, its lower limit and its upper limit.
    pub fn limited(rate: Rate) -> [Self; 3] {
        [rate.value.into(), rate.low.map(Self::Low).into(), rate.high.map(Self::High).into()]
    }

    /// The same, which the text shows to the digits that the limits leave known.
    pub fn known(rate: Rate) -> [Self; 3] {
        let decimals = known_decimals(rate);
        Self::limited(rate).map(|cell| cell.with_decimals(decimals))
    }

    /// A rate that the text shows with so many decimals. One that is too small for a double is not shown as zero.
    pub fn with_decimals(self, decimals: usize) -> Self {
        let text = match self {
            Self::Rate(rate) | Self::High(rate) if rate.value() < LEAST_RATE => format!("<{LEAST_RATE:e}"),
            Self::Rate(rate) => rate.scientific(decimals, f64::round),
            Self::Low(rate) => rate.scientific(decimals, f64::floor),
            Self::High(rate) => rate.scientific(decimals, f64::ceil),
            _ => return self,
        };
        self.written(text)
    }

    /// The same value, which the text shows as `text`.
    pub fn written(self, text: String) -> Self {
        Self::Written(Box::new(self), text)
    }

    pub(super) fn is_words(&self) -> bool {
        match self {
            Self::Written(cell, _) => cell.is_words(),
            cell => matches!(cell, Self::Text(_)),
        }
    }

    /// The value for a reader.
    pub fn to_text(&self) -> String {
        match self {
            Self::Missing => "-".to_owned(),
            Self::Text(text) | Self::BigCount(text) | Self::Written(_, text) => text.clone(),
            Self::Count(count) => count.to_string(),
            Self::Fixed(value, decimals) => format!("{value:.decimals$}"),
            Self::Number(value) => rounded(*value, 6),
            Self::Share(share) if (f64::MIN_POSITIVE..5e-5).contains(share) => "<0.01%".to_owned(),
            Self::Share(share) if (0.99995..1.0).contains(share) => ">99.99%".to_owned(),
            Self::Share(share) => format!("{:.2}%", 100.0 * share),
            Self::Rate(rate) => rate.scientific(RATE_DECIMALS, f64::round),
            Self::Low(rate) => rate.scientific(RATE_DECIMALS, f64::floor),
            Self::High(rate) => rate.scientific(RATE_DECIMALS, f64::ceil),
            Self::Flag(flag) => if *flag { "yes" } else { "no" }.to_owned(),
        }
    }

    pub(super) fn to_csv(&self) -> String {
        match self {
            Self::Missing => String::new(),
            // A leading apostrophe is how spreadsheets mark text that looks like a formula.
            Self::Text(text) if text.trim_start().starts_with(['=', '+', '-', '@']) => format!("'{text}"),
            Self::Fixed(value, _) | Self::Number(value) | Self::Share(value) => shortest(*value),
            Self::Rate(rate) => rate.scientific(10, f64::round),
            Self::Low(rate) => rate.scientific(10, f64::floor),
            Self::High(rate) => rate.scientific(10, f64::ceil),
            Self::Flag(flag) => flag.to_string(),
            Self::Written(cell, _) => cell.to_csv(),
            Self::Text(_) | Self::BigCount(_) | Self::Count(_) => self.to_text(),
        }
    }

    /// Puts the value into a JSON object under `key`.
    pub fn insert_into(&self, object: &mut Map<String, Value>, key: &str) {
        let value = match self {
            Self::Missing => Value::Null,
            Self::Text(text) | Self::BigCount(text) => text.as_str().into(),
            Self::Count(count) => (*count).into(),
            Self::Fixed(value, _) | Self::Number(value) | Self::Share(value) => (*value).into(),
            Self::Rate(rate) | Self::Low(rate) | Self::High(rate) => rate.value().into(),
            Self::Flag(flag) => (*flag).into(),
            Self::Written(cell, _) => return cell.insert_into(object, key),
        };
        object.insert(key.to_owned(), value);
        if let Self::Rate(rate) | Self::Low(rate) | Self::High(rate) = self {
            object.insert(format!("log10_{key}"), rate.log10().into());
        }
    }
}

/// The decimals of a rate in scientific notation that its limits leave known.
fn known_decimals(rate: Rate) -> usize {
    let (Some(value), Some(low), Some(high)) = (rate.value, rate.low, rate.high) else { return 1 };
    let mantissa = |rate: LogReal| 10_f64.powf(rate.log10() - value.log10().floor());
    let place = last_known_place(mantissa(low), mantissa(high));
    place.map_or(RATE_DECIMALS, |place| (-place).clamp(0, RATE_DECIMALS as i32) as usize)
}

impl From<&str> for Cell {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

impl From<String> for Cell {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl From<u64> for Cell {
    fn from(count: u64) -> Self {
        Self::Count(count)
    }
}

impl From<usize> for Cell {
    fn from(count: usize) -> Self {
        Self::Count(count as u64)
    }
}

impl From<f64> for Cell {
    fn from(value: f64) -> Self {
        Self::Number(value)
    }
}

impl From<LogReal> for Cell {
    fn from(rate: LogReal) -> Self {
        Self::Rate(rate)
    }
}

impl From<bool> for Cell {
    fn from(flag: bool) -> Self {
        Self::Flag(flag)
    }
}

impl<T: Into<Cell>> From<Option<T>> for Cell {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Missing, Into::into)
    }
}
