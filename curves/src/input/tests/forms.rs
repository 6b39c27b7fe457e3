//! Forms that users bring, each with the numbers or the refusal that must come of it.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{hints_of, parse, says};
use crate::input::file_curve::FileCurve;
use crate::input::options::Hints;
use crate::number::significant;

const FORMS: &str = include_str!("../../../fixtures/forms.txt");
const ONE: &str = "0.01>1e-6 0.02>1e-3";
const TWO: &str = "old: 0.01>1e-6 0.02>1e-3 | new: 0.01>2e-8 0.02>4e-5";

/// Each form's head and its text.
pub fn forms() -> impl Iterator<Item = (&'static str, &'static str)> {
    FORMS.split("\n=== ").skip(1).map(|form| form.split_once('\n').unwrap())
}

/// `label: x>BER/FER#frames ... | label: ...`
pub fn full_summary(curves: &[FileCurve], with_frames: bool) -> String {
    let curve = |read: &FileCurve| {
        let points = read.curve.points.iter().map(|point| {
            let [ber, fer] = [(point.ber, ""), (point.fer, "/")].map(|(rate, mark)| {
                rate.value.map_or(String::new(), |rate| format!("{mark}{:e}", significant(rate.value(), 9)))
            });
            let frames =
                point.frames.filter(|_| with_frames).map_or(String::new(), |count| format!("#{count}"));
            format!("{}>{ber}{fer}{frames}", point.p.or(point.ebn0_db).unwrap())
        });
        let label = (!read.parts.is_empty()).then(|| read.parts.join(", ") + ":");
        label.into_iter().chain(points).collect::<Vec<_>>().join(" ")
    };
    curves.iter().map(curve).collect::<Vec<_>>().join(" | ")
}

#[test]
fn every_form_gives_its_numbers_or_its_refusal() {
    let wrong = |(head, text): (&str, &str)| {
        let (head, flags) = head.split_once(" @ ").unwrap_or((head, ""));
        let (expected, warning) =
            head.split_once(" ? ").map_or((head, None), |(head, words)| (head, Some(words)));
        let expected = expected.replace("ONE", ONE).replace("TWO", TWO);
        let (found, is_right) = match parse(text, &hints_of(flags).pop().unwrap_or_default()) {
            Err(error) => {
                let message = format!("{error}$");
                let is_right = expected.strip_prefix("! ").is_some_and(|words| message.contains(words));
                (message, is_right)
            }
            Ok((curves, remarks)) => {
                let found = full_summary(&curves, expected.contains('#'));
                let is_warned =
                    warning.map_or(remarks.warnings.is_empty(), |words| says(&remarks.warnings, words));
                (format!("{found} {:?}", remarks.warnings), found == expected && is_warned)
            }
        };
        (!is_right).then(|| format!("{text}\n  must give {head}\n  but gives {found}"))
    };
    let wrong: Vec<String> = forms().filter_map(wrong).collect();
    assert!(forms().count() > 100 && wrong.is_empty(), "{}", wrong.join("\n\n"));
}

/// A rate of `digits` times ten to the `exponent`, in one spelling. The first six are ordinary in any text.
fn spelled_rate(digits: u32, exponent: i32, style: usize) -> String {
    let shifted = |by: i32| format!("{digits}e{}", exponent + by).parse::<f64>().unwrap();
    match style {
        0 => format!("{:e}", shifted(0)),
        1 => format!("{}", shifted(0)),
        2 => format!("{digits}E{exponent:+03}"),
        3 => format!("{digits} x 10^{exponent}"),
        4 => format!("{} ppm", shifted(6)),
        5 => format!("{} %", shifted(2)),
        6 => format!("{digits} \\cdot 10^{{{exponent}}}"),
        7 => format!("{digits}*10**({exponent})"),
        8 => format!("{} per mille", shifted(3)),
        9 => format!("{} (x1e-6)", shifted(6)),
        10 => format!("{digits} / 1{}", "0".repeat(-exponent as usize)),
        11 => format!("{digits} in 1e{}", -exponent),
        12 => format!("{} millionths", shifted(6)),
        13 => format!("{digits} 10^{exponent}"),
        14 => format!("{digits} e{exponent}"),
        _ => format!("{digits}\u{a0}×\u{a0}10^({exponent})"),
    }
}

/// So many thousand frames. The first four spellings are ordinary in any text.
fn spelled_count(thousands: u32, style: usize) -> String {
    let ends =
        ["000", " 000", "k", "e3", "'000", "_000", " thousand", " x 10^3", "\u{202f}000", " * 1000", " kilo"];
    format!("{thousands}{}", ends[style])
}

/// One curve in one layout. The first seven take any ordinary spelling.
fn written(rows: &[[String; 3]], layout: usize) -> String {
    let lines = |line: &dyn Fn(&[String; 3]) -> String| rows.iter().map(line).collect::<Vec<_>>().join("\n");
    let list = |at: usize| rows.iter().map(|row| row[at].as_str()).collect::<Vec<_>>().join(", ");
    let [p, ber, frames] = [0, 1, 2].map(list);
    match layout {
        0 => format!("p,BER,frames\n{}", lines(&|row| row.join(","))),
        1 => format!(
            "| p | BER | frames |\n|--|--|--|\n{}",
            lines(&|[p, b, n]| format!("| {p} | **{b}** | {n} |"))
        ),
        2 => lines(&|[p, ber, n]| format!("p = {p}, frames = {n}, BER = {ber}")),
        3 => lines(&|[p, ber, n]| format!("BER={ber} frames={n} p={p}")),
        4 => lines(&|[p, ber, n]| format!("- ber: {ber}\n  frames: {n}\n  p: {p}")),
        5 => lines(&|[p, ber, n]| format!("frames: {n}\nBER: {ber}\ntarget BER: 1e-15\np: {p}")),
        6 => lines(&|[p, ber, n]| {
            format!(r#"{{"p": {p}, "ber": "{}", "frames": "{n}"}}"#, ber.replace('\\', r"\\"))
        }),
        7 => format!("p BER frames\n{}", lines(&|row| row.join(" "))),
        8 => format!("p  BER  frames\n{}", lines(&|row| row.join("   "))),
        9 => lines(&|[p, ber, n]| format!("p {p} BER {ber} frames {n}")),
        10 => format!("p = [{p}];\nBER = [{ber}];\nframes = [{frames}];"),
        11 => format!("runs = {{'p': [{p}],\n 'ber': np.array([{ber}]), 'frames': [{frames}]}}"),
        12 => {
            let body = lines(&|[p, ber, n]| format!(r"{p} & ${}$ & {n} \\", ber.replace('%', r"\%")));
            format!("\\begin{{tabular}}{{ccc}}\n$p$ & BER & frames \\\\\n{body}\n\\end{{tabular}}")
        }
        _ => {
            let body = lines(&|[p, ber, _]| format!("({p},{ber})"));
            format!("\\begin{{axis}}[xlabel=$p$, ylabel=BER]\n\\addplot coordinates {{{body}\n}};")
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 200, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn a_curve_comes_back_the_same_or_is_refused(
        points in prop::collection::btree_map(1..5000_u32, (1..1000_u32, -12..-3_i32, 1..1000_u32), 2..5),
        rate_style in 0..16_usize, count_style in 0..11_usize, layout in 0..14_usize,
    ) {
        let row = |(p, &(digits, exponent, thousands)): (&u32, &(u32, i32, u32))| {
            [(f64::from(*p) / 1e4).to_string(), spelled_rate(digits, exponent, rate_style), spelled_count(thousands, count_style)]
        };
        let text = written(&points.iter().map(row).collect::<Vec<_>>(), layout);
        match parse(&text, &Hints::default()) {
            Err(error) => prop_assert!(rate_style >= 6 || count_style >= 4 || layout >= 7, "{}\n{}", error, text),
            Ok((curves, remarks)) => {
                let found = curves.iter().flat_map(|read| &read.curve.points);
                prop_assert_eq!((curves.len(), found.clone().count()), (1, points.len()), "{}", text);
                for (point, (&p, &(digits, exponent, thousands))) in found.zip(&points) {
                    let ber: f64 = format!("{digits}e{exponent}").parse().unwrap();
                    let read = point.ber.value.map(|rate| significant(rate.value(), 9));
                    prop_assert_eq!((point.p, read), (Some(f64::from(p) / 1e4), Some(ber)), "{}", text);
                    // A figure has no counts, and a script may leave them out if it says so.
                    let is_excused = point.frames.is_none() && (layout == 13 || says(&[remarks.warnings.clone(), remarks.notes.clone()].concat(), " frames"));
                    prop_assert!(is_excused || point.frames == Some(1000 * u64::from(thousands)), "{}", text);
                }
            }
        }
    }
}
