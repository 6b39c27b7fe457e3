//! The grammar of numbers, and the names of columns.

use crate::input::cell::{Decimal, Number, PERCENT, Unit};
use crate::input::meaning::meaning;
use crate::input::role::Role;
use crate::input::unit::unit_of;

fn value(cell: &str, mark: Option<Decimal>) -> Option<f64> {
    Number::parse(cell)?.scaled(mark, 0)?.parse().ok()
}

#[test]
fn every_spelling_gives_the_same_number() {
    let small = r"1.2e-5|1,2E-05|+.000012|1.2D-005|1.2×10⁻⁵|1.2 x 10^-5|$1.2\cdot10^{−5}$|np.float64(1.2e-05)|'1.2e-5";
    small.split('|').for_each(|cell| assert_eq!(value(cell, None), Some(1.2e-5), "{cell}"));
    let large = "1234567|1,234,567|1.234.567|1 234 567|1\u{a0}234\u{a0}567,0|1'234'567|1_234_567|1,234,567.0";
    large.split('|').for_each(|cell| assert_eq!(value(cell, None), Some(1_234_567.0), "{cell}"));
    assert_eq!((value("10^-7", None), value("−1,5 dB", None)), (Some(1e-7), Some(-1.5)));
}

#[test]
fn a_margin_shares_its_exponent_only_where_that_is_meant() {
    let cells = [
        ("(4.6 ± 0.8)e-5", 4.6e-5, 0.8e-5),
        ("4.6±0.8e-5", 4.6e-5, 0.8e-5),
        ("0.9±0.1e-3", 0.9e-3, 0.1e-3),
        ("4.6(8)e-5", 4.6e-5, 0.8e-5),
        ("0.0123(45)", 0.0123, 0.0045),
        ("0.5 +/- 1.2e-02", 0.5, 0.012),
        ("1.0±3.0e-3", 1.0, 0.003),
    ];
    for (cell, value, margin) in cells {
        let number = Number::parse(cell).unwrap();
        assert_eq!((number.rough(), number.margin.unwrap().rough()), (Some(value), Some(margin)), "{cell}");
    }
}

#[test]
fn a_doubtful_mark_is_never_guessed() {
    assert_eq!(value("4,125", None), None);
    assert_eq!(value("4,125", Some(Decimal::Comma)), Some(4.125));
    assert_eq!(value("4,125", Some(Decimal::Point)), Some(4125.0));
    assert_eq!((value("0,125", None), value("4,125e-3", None)), (Some(0.125), Some(4.125e-3)));
}

#[test]
fn what_is_not_one_number_is_not_read_as_one() {
    let cells = [
        "1.2.3",
        "1 2",
        "0.01 100",
        "1e",
        "e5",
        "2024-01-02",
        "1.2x10-5",
        "5 10^3",
        "0x10",
        "1/2",
        "1e5e3",
        "120(7)",
        "4.6()",
    ];
    cells.iter().for_each(|cell| assert_eq!(Number::parse(cell), None, "{cell}"));
}

#[test]
fn the_usual_names_are_known() {
    for (role, names) in [
        (
            Some(Role::P),
            "p|pre-FEC BER|BER_in|Input BER|BER before FEC|Raw bit error rate|EP|Crossover probability",
        ),
        (
            Some(Role::Ebn0),
            "Eb/N0 (dB)|EbNo|EbN0dB|ebn0_db|$E_b/N_0$ [dB]|Eb/N0 in dB|Eb/N₀|SNR per bit (Eb/N0)",
        ),
        (
            Some(Role::Ber),
            "BER|BER_out|post-FEC BER|Bit Error Rate|BitErrorRate|log10(BER)|BER (%)|BER2|floor_ber|BER x 1e-6",
        ),
        (Some(Role::Fer), "FER|BLER|Frame error rate|WER|PER|packet_error_rate|coded PER"),
        (Some(Role::BerHigh), "ber_high|BER upper 95% CI|BER_97.5%"),
        (Some(Role::FrameErrors), "FE|# frame errors|Number of frame errors|Frame er|nBlkErr|Packets lost"),
        (Some(Role::Frames), "totalFrame|packets|num_cw|Frames sent|frames (x1000)"),
        (Some(Role::FerMargin), "FER_ci95|FER ±|FER 95% CI|fer half-width"),
        (
            None,
            "ber_std_err|errors|BER vs p|time|number|FER_ci99|FER errorbar|FER_interval|FER plus|errors per frame|block bits|log(BER)|FER in",
        ),
    ] {
        for name in names.split('|') {
            assert_eq!(meaning(name).map(|meaning| meaning.role), role, "{name}");
        }
    }
    assert_eq!(meaning("Output BER (anchor)").unwrap().qualifier, "anchor");
    assert_eq!(["BER (%)", "log10_ber", "BER 95% low"].map(unit_of), [PERCENT, Unit::Log(1.0), Unit::None]);
    let millionths = r"BER (x1e-6)|BER (1e-6)|BER [×10⁻⁶]|BER*1e6|BER / 10^-6|BER $\times 10^{-6}$|BER (E-6)|BER_x1e6|BER in units of 1e-6|BER 1e-6|BERx1e6|1e6*BER|10^6 x BER|BER per million|Ber (X1E 6)|BER （x1e-6）";
    for name in millionths.split('|') {
        let found = meaning(name).map(|meaning| (meaning.role, unit_of(name), meaning.qualifier));
        assert_eq!(found, Some((Role::Ber, Unit::Factor(6), String::new())), "{name}");
    }
    for name in [
        "BER 7% overhead",
        "BER (1000)",
        "BER (p = 1e-3)",
        "BER 1e6 frames",
        "BER max 10",
        "BER rate 1/2",
        "BER @ 1e-3",
    ] {
        assert_eq!(unit_of(name), Unit::None, "{name}");
    }
}
