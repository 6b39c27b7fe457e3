//! Numbers with few digits.

use errfloor_curves::number::significant;

/// A number to so many significant digits.
pub fn rounded(value: f64, digits: usize) -> String {
    shortest(significant(value, digits))
}

/// The power of ten of the last digit that a 95% interval leaves known: the first of a standard deviation, which is a quarter of
/// its width. An interval without width has none.
pub fn last_known_place(low: f64, high: f64) -> Option<i32> {
    (low < high).then(|| ((high - low) / 4.0).log10().floor().min(f64::from(f64::MAX_10_EXP)) as i32)
}

/// A value and its limits, to the digits that those leave known and to at most `most_decimals`. The limits are rounded outwards.
pub fn known_digits(value: f64, (low, high): (f64, f64), most_decimals: i32) -> [String; 3] {
    let place = last_known_place(low, high).unwrap_or(i32::MIN).max(-most_decimals).min(0);
    let write = |number: f64, round: fn(f64) -> f64| {
        // A positive number keeps its first digit, however wide the interval is.
        let is_small = 0.0 < number && number < 0.5 && most_decimals > 2;
        let place = if is_small { place.min(number.log10().floor() as i32) } else { place };
        let number = round(significant(number / 10_f64.powi(place), 12)) * 10_f64.powi(place);
        match is_small && number < 1e-4 {
            true => format!(
                "{number:.*e}",
                (significant(number, 12).log10().floor() as i32 - place).max(0) as usize
            ),
            false => format!("{:.*}", -place as usize, number + 0.0),
        }
    };
    [write(value, f64::round), write(low, f64::floor), write(high, f64::ceil)]
}

/// The shortest text that reads back as `value`, with an exponent only far from 1.
pub fn shortest(value: f64) -> String {
    if value == 0.0 || (1e-4..1e15).contains(&value.abs()) { value.to_string() } else { format!("{value:e}") }
}

/// About `count` round values that span `low` to `high`, all inside (0, 0.5).
pub fn round_values(low: f64, high: f64, count: usize) -> Vec<f64> {
    let rough = (high - low) / count as f64;
    let unit = 10_f64.powf(rough.log10().floor());
    let step = unit * [1.0, 2.0, 2.5, 5.0].into_iter().find(|size| size * unit >= rough).unwrap_or(10.0);
    let multiples = (low / step).floor().max(1.0) as u64..=(high / step).ceil() as u64;
    multiples.map(|multiple| significant(multiple as f64 * step, 10)).filter(|&p| p < 0.5).collect()
}

/// The lowest and the highest of some values of `p`.
pub fn extent(values: impl IntoIterator<Item = f64>) -> (f64, f64) {
    values.into_iter().fold((0.5, 0.0), |(low, high), p| (low.min(p), high.max(p)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_interval_sets_the_digits_and_is_rounded_outwards() {
        assert_eq!(known_digits(0.002601, (0.002551, 0.002642), 6), ["0.00260", "0.00255", "0.00265"]);
        assert_eq!(known_digits(4.731e-6, (4.52e-6, 4.97e-6), 9), ["4.7e-6", "4.5e-6", "5.0e-6"]);
        assert_eq!(known_digits(0.0105, (2.3e-5, 0.0107), 5), ["0.011", "2e-5", "0.011"]);
        assert_eq!(known_digits(7.134, (6.79, 7.35), 2), ["7.1", "6.7", "7.4"]);
        assert_eq!(known_digits(9.412, (9.411, 9.413), 2), ["9.41", "9.41", "9.42"]);
        assert_eq!(known_digits(0.004, (-0.03, 0.04), 2), ["0.00", "-0.03", "0.04"]);
    }
}
