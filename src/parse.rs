//! Options from text, as the command line spells them.
//!
//! ```
//! use errfloor::parse;
//!
//! assert_eq!(parse::probabilities("3e-3:5e-3:1e-3")?, [3e-3, 4e-3, 5e-3]);
//! assert_eq!(parse::time("1.5m")?.as_secs(), 90);
//! assert_eq!(parse::overhead("25%")?, 0.8);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use std::path::Path;
use std::time::Duration;

use errfloor_analysis::floor::Solved;
use errfloor_codes::{Code, Iterations};
use errfloor_curves::number::{parse_rate, significant};
use errfloor_curves::text;
use errfloor_plots::{FONT_SIZES, Limits};

use crate::error::{Error, Result, refuse};
use crate::ranges;

/// Hard-decision codes seldom have this much overhead, so a bare number from here to 1 may be in percent.
const UNUSUAL_OVERHEAD: f64 = 0.5;
const MAX_LAYOUT_BYTES: u64 = 1 << 20;

/// A code name, a preset, or the path of a TOML layout.
pub fn code(argument: &str) -> Result<Code> {
    let named = argument.parse::<Code>();
    let path = Path::new(argument);
    let is_toml = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml"));
    if named.is_ok() || !(is_toml || path.exists()) {
        return Ok(named?);
    }
    Ok(Code::from_toml(&text::read(path, MAX_LAYOUT_BYTES)?)?)
}

/// A value, a list, or `start:stop:step`, all inside (0, 0.5). Repeats are left out.
pub fn probabilities(text: &str) -> Result<Vec<f64>> {
    let values = values(text)?;
    ranges::probabilities(&values)?;
    Ok(values)
}

/// The same for Eb/N0 in dB.
pub fn decibels(text: &str) -> Result<Vec<f64>> {
    let values = values(text)?;
    ranges::decibels(&values)?;
    Ok(values)
}

/// One rate inside (0, 0.5).
pub fn target_ber(text: &str) -> Result<f64> {
    ranges::target_ber(number(text)?)
}

/// A list of them.
pub fn target_bers(text: &str) -> Result<Vec<f64>> {
    text.split(',').map(target_ber).collect()
}

/// A positive whole number, which may be written like `1e6` or `1_000_000`.
pub fn count(text: &str) -> Result<u64> {
    let most = *ranges::COUNTS.end() as f64;
    match number(&text.replace('_', "")) {
        Ok(count) if (1.0..=most).contains(&count) && count.fract() == 0.0 => Ok(count as u64),
        _ => refuse!("give a whole number from 1 to {most:e}, such as 1000 or 1e6"),
    }
}

/// `500ms`, `30s`, `1.5m`, `3d` or `1h 30m`. A bare number is seconds.
pub fn time(text: &str) -> Result<Duration> {
    // humantime knows the units, but not a number with an exponent.
    let (amount, unit) = text.split_at(text.trim_end_matches(char::is_alphabetic).len());
    let unit = humantime::parse_duration(&format!("1{}", if unit.is_empty() { "s" } else { unit }));
    let time = match (number(amount), unit) {
        (Ok(amount), Ok(unit)) => Duration::try_from_secs_f64(amount * unit.as_secs_f64()).ok(),
        _ => humantime::parse_duration(text).ok(),
    };
    ranges::time(time.unwrap_or_default())
}

/// The bits that a line sends in a second: `1.6T`, `425Gb/s`, `100 Mbit/s` or `1e9`.
pub fn line_rate(text: &str) -> Result<f64> {
    // A capital B is a byte, and a small m a thousandth, so neither is guessed at.
    let rate =
        ["bit/s", "b/s", "bps"].iter().find_map(|unit| text.trim().strip_suffix(unit)).unwrap_or(text.trim());
    let (amount, prefix) = rate.split_at(rate.trim_end_matches(char::is_alphabetic).len());
    let factor = match prefix {
        "" => 1.0,
        "k" | "K" => 1e3,
        "M" => 1e6,
        "G" | "g" => 1e9,
        "T" | "t" => 1e12,
        _ => f64::NAN,
    };
    ranges::line_rate(number(amount).unwrap_or(f64::NAN) * factor)
}

/// The half-width of an interval as a share of its estimate: `0.1` or `10%`.
pub fn precision(text: &str) -> Result<f64> {
    ranges::precision(share(text).unwrap_or(f64::NAN))
}

/// The half-width of the interval of a coding gain: `0.02dB` or `0.02`.
pub fn decibel_precision(text: &str) -> Result<f64> {
    let lower = text.trim().to_ascii_lowercase();
    ranges::precision_db(number(lower.strip_suffix("db").unwrap_or(&lower).trim_end()).unwrap_or(f64::NAN))
}

/// The rate of a design: `0.9` or `239/255`.
pub fn rate(text: &str) -> Result<f64> {
    let (data, sent) = text.split_once('/').unwrap_or((text, "1"));
    ranges::rate(number(data).unwrap_or(f64::NAN) / number(sent).unwrap_or(f64::NAN))
}

/// The rate that an overhead leaves. A bare number is in percent from 1 on, and a fraction below that.
pub fn overhead(text: &str) -> Result<f64> {
    let is_bare_percent = |value: f64| value >= 1.0 && !text.contains('%');
    let overhead = share(text).map(|value| if is_bare_percent(value) { value / 100.0 } else { value });
    match overhead.map(|overhead| 1.0 / (1.0 + overhead)) {
        Some(rate) if ranges::RATES.contains(&rate) => Ok(rate),
        _ => refuse!(
            "give an overhead such as 20%, which leaves a rate from {} to {}",
            ranges::RATES.start(),
            ranges::RATES.end()
        ),
    }
}

/// Warnings on a valid text that is probably not what its writer meant. `option` is the name of the flag or the
/// argument: `code`, `p`, `ebn0` or `overhead`.
pub fn doubts(option: &str, text: &str) -> Vec<String> {
    let lone_point = |item: &str| {
        let [start, stop, step] = item.split(':').map(number).collect::<Result<Vec<_>>>().ok()?[..] else {
            return None;
        };
        let order = matlab_order(start, stop, step)
            .filter(|_| range(start, stop, step).is_ok_and(|points| points.count() == 1))?;
        Some(format!(
            "{item} is start:stop:step, and gives one point; for steps of {stop} up to {step}, write {order}"
        ))
    };
    match (option, number(text)) {
        // A pipe could not be read a second time.
        ("code", _) if Path::new(text).is_file() && text.parse::<Code>().is_err() => {
            Code::doubts_about_layout(&text::read(Path::new(text), MAX_LAYOUT_BYTES).unwrap_or_default())
        }
        ("code", _) => Code::doubts_about_name(text),
        ("p" | "ebn0", _) => text.split(',').filter_map(lone_point).collect(),
        ("overhead", Ok(share)) if (UNUSUAL_OVERHEAD..1.0).contains(&share) => vec![format!(
            "--overhead {share} is read as {}%; if you meant less, write {share}%, or for a code rate --rate {share}",
            significant(100.0 * share, 9)
        )],
        _ => Vec::new(),
    }
}

/// The share of one shape that post-processing resolves: `3x4x12=51%`.
pub fn solved(text: &str) -> Result<Solved> {
    let parsed = text.split_once('=').and_then(|(shape, resolved)| {
        let sizes: Option<Vec<usize>> =
            shape.split(['x', 'X', '×']).map(|size| size.trim().parse().ok()).collect();
        let [rows, cols, weight] = sizes?[..] else { return None };
        Some(Solved { rows, cols, weight, share: share(resolved)? })
    });
    parsed.ok_or_else(|| Error::Invalid("write ROWSxCOLSxWEIGHT=SHARE, such as 3x4x12=51%".to_owned()))
}

/// One whole number for rows and columns alike, or one for each: `2` or `2,3`.
pub fn pair(text: &str) -> Result<(usize, usize)> {
    let (row, col) = text.split_once(',').unwrap_or((text, text));
    match row.trim().parse().ok().zip(col.trim().parse().ok()) {
        Some(pair) => Ok(pair),
        None => refuse!("give one whole number, or two for rows and columns, such as 2 or 2,3"),
    }
}

/// How many terms of a floor to list: a count, or `all`.
pub fn terms(text: &str) -> Result<usize> {
    match count(text) {
        Ok(count) => Ok(count as usize),
        Err(_) if text.eq_ignore_ascii_case("all") => Ok(usize::MAX),
        Err(_) => refuse!("give a positive whole number, or all"),
    }
}

/// The iterations after post-processing in a pattern search: a count from 0, or `inf`.
pub fn post_iterations(text: &str) -> Result<u32> {
    match text.parse() {
        Ok(Iterations::Limited(count)) => Ok(count),
        Ok(Iterations::Unlimited) => Ok(u32::MAX),
        Err(_) if text == "0" => Ok(0),
        Err(_) => refuse!("give a whole number from 0 to {}, or inf", Iterations::MAX),
    }
}

/// The weights of `ibdd-sr`: a list, or none for `search`.
pub fn sr_weights(text: &str) -> Result<Vec<f64>> {
    errfloor_validation::read_weights(text).map_err(crate::Error::Invalid)
}

/// The depth of a reproduction.
pub fn depth(text: &str) -> Result<f64> {
    ranges::depth(number(text).unwrap_or(f64::NAN))
}

/// The ends of the horizontal axis of a figure: `LOW:HIGH`, of which either may be left out.
pub fn x_limits(text: &str) -> Result<Limits> {
    limits(text, |end| end.parse().ok(), "numbers, as in 0.005:0.02")
}

/// The same for the vertical axis. It gives the base-10 logarithms of the rates.
pub fn y_limits(text: &str) -> Result<Limits> {
    limits(text, |end| Some(parse_rate(end)?.log10()), "rates above zero, as in 1e-20:1e-2")
}

/// The size of a figure's text: `10` or `10pt`.
pub fn font_size(text: &str) -> Result<f64> {
    match number(text.to_lowercase().trim_end_matches("pt")) {
        Ok(size) if FONT_SIZES.contains(&size) => Ok(size),
        _ => refuse!("give a size from {} to {} points", FONT_SIZES.start(), FONT_SIZES.end()),
    }
}

fn limits(text: &str, parse: fn(&str) -> Option<f64>, example: &str) -> Result<Limits> {
    let end = |end: &str| match end.trim() {
        "" => Some(None),
        end => parse(end).filter(|value| value.is_finite()).map(Some),
    };
    match text.split_once([':', ',']).and_then(|(low, high)| end(low).zip(end(high))) {
        Some((Some(low), Some(high))) if low >= high => {
            refuse!("the range is empty; put the lower end first")
        }
        Some((low, high)) => Ok(Limits { low, high }),
        None => refuse!("write LOW:HIGH with {example}"),
    }
}

fn share(text: &str) -> Option<f64> {
    let (amount, whole) = text.trim().strip_suffix('%').map_or((text, 1.0), |percent| (percent, 100.0));
    Some(amount.trim().parse::<f64>().ok()? / whole)
}

fn number(text: &str) -> Result<f64> {
    match text.trim().parse::<f64>() {
        Ok(value) if value.is_finite() => Ok(value),
        _ => refuse!("{text:?} is not a finite number; write it like 4e-3 or 0.004"),
    }
}

fn values(text: &str) -> Result<Vec<f64>> {
    let mut values = Vec::new();
    for item in text.split(',') {
        match item.split(':').map(number).collect::<Result<Vec<_>>>()?[..] {
            [value] => values.push(value),
            [start, stop, step] => values.extend(range(start, stop, step)?),
            _ => refuse!("{item:?} is not a range; write start:stop:step, as in 3e-3:5e-3:5e-4"),
        }
        ranges::points(values.len())?;
    }
    let mut seen = std::collections::HashSet::new();
    values.retain(|value| seen.insert(value.to_bits()));
    Ok(values)
}

/// The range in our order, if it makes several points in MATLAB's order, `start:step:stop`.
fn matlab_order(start: f64, step: f64, stop: f64) -> Option<String> {
    (1.0 - 1e-9..1e6).contains(&((stop - start) / step)).then(|| format!("{start}:{stop}:{step}"))
}

fn range(start: f64, stop: f64, step: f64) -> Result<impl Iterator<Item = f64>> {
    // The allowance keeps an end that division leaves a hair short, as in 0:0.3:0.1.
    let steps = ((stop - start) / step + 1e-9).floor();
    if step == 0.0 || steps < 0.0 {
        match matlab_order(start, stop, step) {
            Some(order) => refuse!("the range is empty; it is start:stop:step, so write {order}"),
            None => {
                refuse!("the range is empty; write start:stop:step with a step that leads from start to stop")
            }
        }
    }
    ranges::points((steps + 1.0) as usize)?;
    // Twelve digits give the very double that the same value has when typed, so result files match the two.
    let tidy = move |value: f64| match value.abs() < step.abs() * 1e-9 && value != start {
        true => 0.0,
        false => significant(value, 12),
    };
    Ok((0..=steps as usize).map(move |index| tidy(start + index as f64 * step)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_range_includes_its_end_and_equals_the_typed_list() {
        assert_eq!(decibels("-0.3:0.3:0.1").unwrap(), [-0.3, -0.2, -0.1, 0.0, 0.1, 0.2, 0.3]);
        assert_eq!(probabilities("5e-3:3e-3:-1e-3,4e-3").unwrap(), [5e-3, 4e-3, 3e-3]);
    }

    #[test]
    fn bad_values_are_refused() {
        for text in
            ["", "0", "0.5", "nan", "-1e-3", "0.2:0.1:0.01", "0.1:0.1:0", "0.1:0.2", "0.1:0.2:1e-9", "0.1,"]
        {
            assert!(probabilities(text).is_err(), "{text}");
        }
        assert!(["0", "1.5", "1e16", "x"].iter().all(|text| count(text).is_err()));
        assert!(["0s", "-1m", "1y", "infs"].iter().all(|text| time(text).is_err()));
    }

    #[test]
    fn a_line_rate_takes_its_prefixes_and_no_bytes() {
        let rates = ["1.6T", "425Gb/s", "100 Mbit/s", "800Gbps", "1e9"].map(|text| line_rate(text).unwrap());
        assert_eq!(rates, [1.6e12, 425e9, 1e8, 8e11, 1e9]);
        assert!(
            ["400", "0", "-1T", "1.6TB/s", "5m", "T", "nan", "é"].iter().all(|text| line_rate(text).is_err())
        );
    }

    #[test]
    fn likely_slips_are_named() {
        assert!(doubts("ebn0", "7,0:0.25:6")[0].ends_with("write 0:6:0.25"));
        assert!(decibels("3:0.25:6").unwrap_err().to_string().ends_with("write 3:6:0.25"));
        assert!(doubts("overhead", "0.8")[0].contains("80%; if you meant less, write 0.8%"));
        for (option, text) in
            [("p", "0.01:0.02:0.005"), ("ebn0", "4:4:1"), ("overhead", "0.2"), ("overhead", "0.8%")]
        {
            assert_eq!(doubts(option, text), [""; 0]);
        }
    }

    #[test]
    fn counts_and_times_take_their_usual_spellings() {
        assert_eq!(["1e6", "2_500"].map(|text| count(text).unwrap()), [1_000_000, 2500]);
        assert_eq!(
            ["500ms", "30s", "10m", "2h", "7", "1.5min", "1e3s", "1h 30m"]
                .map(|text| time(text).unwrap().as_secs_f64()),
            [0.5, 30.0, 600.0, 7200.0, 7.0, 90.0, 1000.0, 5400.0]
        );
    }
}
