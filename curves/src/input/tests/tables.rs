//! Tables as people and their programs save them.

use errfloor_analysis::{LogReal, gain};
use errfloor_validation::Channel;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::parse;
use crate::curve::Point;
use crate::input::cell::Decimal;
use crate::input::file_curve::FileCurve;
use crate::input::options::Hints;
use crate::input::role::Role;

const CLEAN: &str = "p,ber\n0.0165,1.5e-6\n0.02,0.00105\n";

const AFF3CT: &str = "[metadata]\ncommand=aff3ct -C \"TPC\" -N \"127\" -T \"2\" --dec-alpha \"0.5,0.5,1,1\"\n\n[trace]\n\
# * Simulation ------------------------------------\n\
#    ** Noise type (E)              = EBN0\n\
#       Bit Error Rate (BER) and Frame Error Rate (FER) depending       ||  Global throughput\n\
# -------|-------|----------|----------|----------|----------|----------||----------|----------\n\
#  Es/N0 | Eb/N0 |      FRA |       BE |       FE |      BER |      FER ||  SIM_THR |    ET/RT\n\
#   (dB) |  (dB) |          |          |          |          |          ||   (Mb/s) | (hhmmss)\n\
# -------|-------|----------|----------|----------|----------|----------||----------|----------\n    \
3.22 |  4.30 |      500 |     7000 |      100 | 1.10e-03 | 2.00e-01 ||     0.60 | 00h00'04\n    \
3.52 |  4.60 |   100000 |     1500 |       40 | 1.17e-06 | 4.00e-04 ||     0.74 | 01h00'26 x\n\
# End of the simulation.\n";

const PCDECODE: &str = "# (64, 24, 15)_16 code...\n#   Row code: (8, 6, 3)\n# Algorithm: iter\n\
# (1) channel error probability\n# (2) number of codewords\n# (3) algorithm 2\n# (4) algorithm 3\n\
# (5) viable strategies\n# (6) max strategies\n# (7) row decoder actual\n# (8) row decoder worst case\n\
# (9) column decoder actual\n# (10) decoding failures\n# (11) reported failures\n# (12) critical failures\n\
0.200000 800 0 0 0 0 1700 0 1800 100 75 0\n0.150000 4000 0 0 0 0 9000 0 9100 120 63 0\n";

pub const SAMPLES: [&str; 6] = [
    CLEAN,
    AFF3CT,
    PCDECODE,
    r#"{"schema":1,"curves":[{"label":"a","points":[{"p":0.1,"ber":0,"log10_ber":-400}]}]}"#,
    "t,p,FER (x1e-3),ci,frames\n2,0.01,3 ± 1,1,90\n2,0.02,9,2,80\n3,0.01,1,1,70\n3,0.02,2,1,60\nTotal,,,,300\n",
    "# channel: BSC\na,,b,\np,BER,p,BER\n0.01,1e-6,0.01,1e-7\n\n\n0.02,1e-3,,\n",
];

fn with(text: &str, hints: &Hints) -> (Vec<FileCurve>, Vec<String>) {
    let (series, remarks) = parse(text, hints).unwrap_or_else(|error| panic!("{error} in\n{text}"));
    (series, remarks.warnings)
}

fn points(text: &str) -> Vec<Point> {
    let (series, _) = with(text, &Hints::default());
    assert_eq!(series.len(), 1, "{text}");
    series[0].curve.points.clone()
}

fn columns(roles: &[(Role, &str)]) -> Hints {
    Hints { columns: roles.iter().map(|&(role, name)| (role, name.to_owned())).collect(), ..Hints::default() }
}

#[test]
fn every_way_to_save_a_table_gives_the_same_points() {
    let clean = points(CLEAN);
    assert_eq!((clean[0].p, clean[1].ber.value), (Some(0.0165), Some(LogReal::new(0.00105))));
    for text in [
        "sep=;\nPre-FEC BER;Post-FEC BER;;\n0,0165;1,50E-06;;\n;;;\n0,02;1,05E-03;;\n",
        "\"pre-FEC\nBER\",\"BER_out\"\n\"0,0165\",\"1,5e-6\"\n\"0,02\",\"0,00105\"\n",
        "Results of 12 May,,\nFrames,1000,\n,,\n,BER_in,BER_out\n0,0.0165,1.5e-06\n1,0.02,0.00105\n",
        "# p,ber\n1.650000000000000078e-02 1.500000000000000038e-06\n2.0e-02 1.05e-03\n",
        "   1.6500000e-02   1.5000000e-06\n   2.0000000e-02   1.0500000e-03\n",
        "[[1.65e-02 1.50e-06]\n [2.00e-02 1.05e-03]]\n",
        "        p       ber\n0  0.0165  1.5e-06\n1  0.0200  0.00105\n\n[2 rows x 2 columns]\n",
        "T =\n\n  2×2 table\n\n      p        BER\n    ______    _______\n\n    0.0165    1.5e-06\n      0.02    0.00105\n",
        "Product code 128 113\npre-FEC BER post-FEC BER\n0.0165 1.5e-6 # first run\n% again\n0,02 0,00105\n",
        "| Input BER | Output BER |\n|---|---|\n| 0.0165 | 1.5e-6 |\n| 0.02 | 0.00105 |\n",
        "p\t\tBER\n0.0165\t1.5e-6\n0.02\t\t0.00105\n",
        "p (%)\tBER\tnote\n1.65\t1.5e-6\tran 2 days\n2\t0.105%\n",
        "p,BER\n(%),\n1.65,1.5e-6\n2,1.05e-3\n",
        "run  p  BER\nfirst run  0.0165  1.5e-6\nsecond run  0.02  1.05e-3\n",
        "\u{1b}[1;32m# p ber\u{1b}[0m\n0.0165 1.5e-6\n0.02 1.05e-3\n",
        "Code 128 113\nRun 3 of 4\nSeed 1 2 3\np,ber\n0.0165,1.5e-6\n0.02,1.05e-3\n",
        "p,ber,iterations\n0.0165,1.5e-6,3.25\n0.02,1.05e-3,7.0\n",
        "p,ber,bits,bit errors\n0.0165,0.000,2e6,3\n0.02,0.00,2e4,21\n",
        "p,0.0165,0.02\nber,1.5e-6,1.05e-3\n",
        "p,ber\n0.0165,1.5e-6\n\u{feff}p,ber\n0.02,1.05e-3\n\u{1a}",
        r#"[{"p": 0.0165, "BER": 1.5e-6}, {"p": 0.02, "BER": 1.05e-3}]"#,
        r#"{"p": {"0": 0.0165, "1": 0.02}, "ber": {"0": 1.5e-6, "1": 1.05e-3}}"#,
    ] {
        let uncounted = points(text).into_iter().map(|point| Point { bit_errors: None, ..point });
        assert_eq!(uncounted.collect::<Vec<_>>(), clean, "{text}");
    }
}

#[test]
fn simulators_are_read_with_their_counts() {
    let last = &points(AFF3CT)[1];
    assert_eq!((last.p, last.ebn0_db, last.ber.value), (None, Some(4.6), Some(LogReal::new(1.17e-6))));
    assert_eq!([last.frames, last.frame_errors, last.bit_errors], [100_000, 40, 1500].map(Some));

    let (series, warnings) = with(PCDECODE, &Hints::default());
    let last = &series[0].curve.points[1];
    assert!(series[0].channel == Some(Channel::Qsc) && warnings.is_empty());
    assert_eq!((last.p, last.fer.value, last.ber.value), (Some(0.15), Some(LogReal::new(0.03)), None));
}

#[test]
fn units_and_limits_are_understood() {
    assert_eq!(points("Es/N0 [dB],log10(BER)\n3,-400\n")[0].ber.value, Some(LogReal::from_log10(-400.0)));
    assert_eq!(points("Es/N0 [dB],BER\n3,1e-3\n")[0].p, Some(gain::p_at_ebn0(1.0, 3.0)));
    assert_eq!(points("Eb/N0 (linear),BER\n10,1e-3\n")[0].ebn0_db, Some(10.0));
    assert_eq!(points("EbN0;BER\n4,125;1.1e-3\n4,5;1.5e-6\n")[0].ebn0_db, Some(4.125));
    let limit = points("p,BER\n0.01,<1e-9\n")[0].ber;
    assert_eq!((limit.value, limit.high), (None, Some(LogReal::new(1e-9))));
    let counted = points("p;bits;bit errors\n0,01;2.000.000;1.000\n0,005;1.000.000;0\n");
    assert_eq!(counted[0].ber.value, Some(LogReal::new(5e-4)));
    assert_eq!(counted[1].ber.high.unwrap().to_string(), "3.689e-6");
}

#[test]
fn several_curves_are_told_apart() {
    for (text, parts) in [
        ("p,BER iBDD,BER (anchor)\n0.01,1e-3,1e-4\n0.02,1e-2,\n", ["iBDD", "anchor"]),
        ("code,iterations,p,ber\nx,4,0.01,1e-3\nx,8,0.01,1e-4\n", ["iterations 4", "iterations 8"]),
        ("p ber\n0.01 1e-3\n\n0.01 1e-4\n", ["block 1", "block 2"]),
        ("p ber\n0.01 1e-3\n\nEbN0 fer\n4 1e-4\n", ["table 1", "table 2"]),
        ("label,p,ber\n'=1,0.01,1e-3\n#2,0.01,1e-4\n", ["=1", "#2"]),
    ] {
        let (series, _) = with(text, &Hints::default());
        assert_eq!(series.iter().map(|series| series.parts.join(" ")).collect::<Vec<_>>(), parts);
    }
}

#[test]
fn doubt_is_refused_with_the_place_and_the_flag_that_settles_it() {
    let skip = |line| Hints { skipped: vec![line..=line], ..Hints::default() };
    let comma = Hints { decimal: Some(Decimal::Comma), ..Hints::default() };
    for (text, place, flag, hints) in [
        ("SNR,BER\n4,1e-3\n", "column 1 (SNR)", "--column ebn0=1", columns(&[(Role::Ebn0, "1")])),
        ("4 1e-3\n", "column 1", "--column ebn0=1,ber=2", columns(&[(Role::Ebn0, "1"), (Role::Ber, "2")])),
        ("x,y\n0.01,1e-3\n", "column 1 (x)", "--column", columns(&[(Role::P, "X"), (Role::Fer, "y")])),
        ("# FER vs p\n0.01 1e-3\n", "line 1", "--column", columns(&[(Role::P, "1"), (Role::Fer, "2")])),
        ("p,ber,p\n0.01,1e-3,0.02\n", "column 3 (p)", "--column p=COLUMN", columns(&[(Role::P, "1")])),
        ("p,ber\n4.5,1e-3\n", "line 2, column 1 (p)", "--column", columns(&[(Role::Ebn0, "p")])),
        ("EbN0;BER\n4,125;1e-3\n", "line 2, column 1", "--decimal comma", comma),
        ("p,ber\n0.01,oops\n0.02,1e-3\n", "line 2, column 2", "--skip-lines 2", skip(2)),
        ("p,ber\n0.02,1e-3\n0,01,1e-5\n", "line 3 has 3 cells", "--skip-lines 3", skip(3)),
        ("p ber fer\n0.02 1e-3 0.1\n0.01 1e-2\n", "line 3 has 2 cells", "--skip-lines 3", skip(3)),
        ("p,ber\n0.02,1e-3\n#REF!,1e-3\n", "line 3, column 1", "--skip-lines 3", skip(3)),
        ("p,ber\n0.02,1e-3\nabout,1e-3\n", "line 3, column 1", "--skip-lines 3", skip(3)),
    ] {
        let message = parse(text, &Hints::default()).expect_err(text).to_string();
        assert!(message.contains(place) && message.contains(flag), "{message}");
        assert_eq!(with(text, &hints).0[0].curve.points.len(), 1);
    }
}

#[test]
fn what_cannot_be_read_is_named() {
    for (text, words) in [
        ("", "no line holds"),
        ("PK\u{3}\u{4}", "damaged"),
        ("p,frames,frame errors\n0.01,10,11\n", "11 errors in 10"),
        ("{\"p\": [0.01], \"ber\": []}", "differ in length"),
        ("#    ** Type   = BEC\n", "erasure channel"),
    ] {
        let message = parse(text, &Hints::default()).expect_err(text).to_string();
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn what_is_left_out_or_assumed_is_warned_of() {
    for (text, words) in [
        ("p,ber\n0.01,NaN\n0.02,1e-3\n", "line 2 has no error rate"),
        ("p,ber\n0.02,1e-3\nto be continued\n", "line 3 is not a point"),
        ("p,ber\n0.02,1e-3\n#0.01,1e-5\n", "line 3 looks like a point"),
        ("p,ber,errors\n0.02,1e-3,7\n", "column 3 (errors) is not used"),
        ("0.02,1e-3\n", "read as p and BER"),
    ] {
        let (_, warnings) = with(text, &Hints::default());
        assert!(warnings.len() == 1 && warnings[0].contains(words), "{warnings:?}");
    }
}

fn rows() -> impl Strategy<Value = Vec<(f64, f64, u64)>> {
    let row = (1..5000_u32, 1..1000_u32, 3..20_i32, 1..10_000_000_u64);
    let row = row.prop_map(|(p, digits, exponent, frames)| {
        (f64::from(p) / 1e4, format!("{digits}e-{exponent}").parse().unwrap(), frames)
    });
    prop::collection::vec(row, 1..6)
}

/// The table as one of many programs would save it. `style` picks each habit.
fn save(rows: &[(f64, f64, u64)], style: [usize; 8]) -> String {
    let delimiter = [",", ";", "\t", " ", "   ", " | ", ", "][style[0] % 7];
    let is_aligned = delimiter.trim_matches(' ').is_empty();
    let comma = style[1] % 2 == 1;
    let quoted = style[2].is_multiple_of(3) || (comma && delimiter.contains(','));
    let names = [
        ["p", "ber", "frames"],
        ["Pre-FEC BER", "POST-FEC BER", "Blocks"],
        ["BER_in", "Bit error rate", "FRA"],
    ];
    let line = |index: String, mut cells: Vec<String>| {
        cells.rotate_left(style[3] % 3);
        let cells = cells.into_iter().map(|cell| if quoted { format!("\"{cell}\"") } else { cell });
        let index = (style[4] % 2 == 1).then_some(index);
        index.into_iter().chain(cells).collect::<Vec<_>>().join(delimiter)
            + ["\n", "\n\n", "\n# remark\n"][style[5] % 3]
    };
    let number = |value: f64| {
        let text = [format!("{value}"), format!("{value:e}"), format!("{value:.18E}")][style[6] % 3].clone();
        if comma { text.replace('.', ",") } else { text }
    };
    let mut text = ["", "My results\n\n", "% saved on 3 May\n"][style[7] % 3].to_owned();
    text += &line(
        if is_aligned { " " } else { "" }.to_owned(),
        names[style[7] / 3 % 3].map(str::to_owned).to_vec(),
    );
    for (index, &(p, ber, frames)) in rows.iter().enumerate() {
        text += &line(index.to_string(), vec![number(p), number(ber), frames.to_string()]);
    }
    text
}

fn all_points(series: &[FileCurve]) -> impl Iterator<Item = &Point> {
    series.iter().flat_map(|series| &series.curve.points)
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn any_mix_of_habits_gives_the_numbers_back(rows in rows(), style in prop::array::uniform8(0..1000_usize)) {
        let text = save(&rows, style);
        let (series, warnings) = with(&text, &Hints::default());
        let found: Vec<_> = all_points(&series).map(|point| (point.p, point.ber.value, point.frames)).collect();
        let given: Vec<_> = rows.iter().map(|&(p, ber, frames)| (Some(p), Some(LogReal::new(ber)), Some(frames))).collect();
        prop_assert_eq!(found, given, "{}", text);
        prop_assert!(warnings.iter().all(|warning| warning.contains("at the channel quality of")), "{:?} in {}", warnings, text);
    }

    #[test]
    fn a_damaged_row_is_never_dropped_in_silence(
        rows in rows(), style in prop::array::uniform8(0..1000_usize), at in any::<prop::sample::Index>(), damage in "[a-z#%\"!?/ ,;-]",
    ) {
        let mut text = save(&rows, style);
        let digits: Vec<usize> = text.match_indices(|c: char| c.is_ascii_digit()).map(|(at, _)| at).collect();
        let at = *at.get(&digits);
        text.replace_range(at..=at, &damage);
        if let Ok((series, remarks)) = parse(&text, &Hints::default()) {
            prop_assert!(all_points(&series).count() == rows.len() || !remarks.warnings.is_empty(), "{}", text);
        }
    }
}
