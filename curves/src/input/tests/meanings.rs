//! What columns, gaps and preambles mean.

use errfloor_analysis::gain;
use errfloor_validation::Channel;

use super::{read, refusal, says, summary};
use crate::number::significant;

#[test]
fn a_scale_in_the_header_is_obeyed() {
    for text in [
        "p,BER (x1e-7)\n0.01,0.3\n0.02,25\n",
        "p [1e-3];BER (ppm)\n10;0,03\n20;2,5\n",
        "p,BER\n,(×10^-7)\n0.01,0.3\n0.02,25\n",
        "p  BER (x1e-7)\n0.01  0.3\n0.02  25\n",
        "p BER x1e-7\n0.01 0.3\n0.02 25\n",
        "p,bits (millions),bit errors\n0.01,100,3\n0.02,0.4,1\n",
    ] {
        let (curves, remarks) = read(text);
        assert_eq!(summary(&curves), "0.01>3e-8 0.02>2.5e-6", "{text}");
        assert!(says(&remarks.notes, "in units of") && remarks.warnings.is_empty(), "{remarks:?}");
    }
    assert!(refusal("p,BER (x5e-7)\n0.01,0.3\n").contains("no power of ten"));
}

#[test]
fn columns_of_any_name_tell_curves_apart() {
    let low = "0.01>1e-6 0.02>1e-3";
    let high = "0.03>1e-7 0.04>1e-4";
    for (text, expected) in [
        (
            "n,k,p,ber\n63,51,0.01,1e-6\n63,51,0.02,1e-3\n63,45,0.03,1e-7\n63,45,0.04,1e-4\n",
            format!("k 51: {low} | k 45: {high}"),
        ),
        (
            "p,ber,Aufbau\n0.01,1e-6,alt\n0.03,1e-7,neu\n0.02,1e-3,alt\n0.04,1e-4,neu\n",
            format!("alt: {low} | neu: {high}"),
        ),
        (
            "p,ber,w1\n0.01,1e-6,3\n0.01,1e-6,5\n0.02,1e-3,3\n0.02,1e-3,5\n",
            format!("w1 3: {low} | w1 5: {low}"),
        ),
        (
            "p ber\n0.01 1e-6\n0.02 1e-3\n\n\n0.03 1e-7\n0.04 1e-4\n",
            format!("block 1: {low} | block 2: {high}"),
        ),
        (
            "# p ber\n# old\n0.01 1e-6\n0.02 1e-3\n# new\n0.03 1e-7\n0.04 1e-4\n",
            format!("old: {low} | new: {high}"),
        ),
        (
            "old,,,new,\np,BER,,p,BER\n0.01,1e-6,,0.03,1e-7\n0.02,1e-3,,0.04,1e-4\n",
            format!("old: {low} | new: {high}"),
        ),
        ("p1,BER1,p2,BER2\n0.01,1e-6,0.03,1e-7\n0.02,1e-3,0.04,1e-4\n", format!("1: {low} | 2: {high}")),
    ] {
        assert_eq!(summary(&read(text).0), expected, "{text}");
    }
}

#[test]
fn what_changes_along_a_curve_does_not_cut_it_and_is_named() {
    let (curves, remarks) =
        read("p,ber,N,t,board\n0.01,1e-9,900,31,a\n0.02,1e-7,900,9,a\n0.03,1e-5,50,4,b\n0.04,1e-3,50,1,b\n");
    assert_eq!(summary(&curves), "0.01>1e-9 0.02>1e-7 0.03>1e-5 0.04>1e-3");
    assert_eq!(remarks.notes, ["not used: column 3 (N), column 4 (t), column 5 (board)"]);
    assert_eq!(read("p,ber,iterations\n0.01,1e-6,3\n0.02,1e-4,5\n0.03,1e-3,9\n").0.len(), 1);
    assert_eq!(read("code rate,p,ber\n0.5,0.01,1e-6\n0.75,0.01,1e-4\n").0.len(), 2);
    assert_eq!(read("p ber\n0.01 1e-6\n\n\n0.02 1e-3\n\n\n").0.len(), 1);
}

#[test]
fn intervals_are_read_in_every_form() {
    for text in [
        "p,FER,fer_95ci\n0.01,0.03,0.005\n",
        "p,FER,±\n0.01,0.03,0.005\n",
        "p,upper,lower,FER\n0.01,0.035,0.025,0.03\n",
        "p,BER,FER,CI lo,CI hi\n0.01,1e-4,0.03,0.025,0.035\n",
        "p FER\n0.01 3e-2 +/- 5e-3\n",
        "p;FER\n0,01;(3,0 ± 0,5)e-2\n",
        "p,FER\n0.01,3.0 ± 0.5e-2\n",
        "p,FER,FER 2.5%,FER 97.5%\n0.01,0.03,0.025,0.035\n",
        "p,FER (%)\n0.01,3 ± 0.5\n",
    ] {
        let (curves, _) = read(text);
        let fer = curves[0].curve.points[0].fer;
        let found = [fer.low, fer.value, fer.high].map(|rate| significant(rate.expect(text).value(), 9));
        assert_eq!((curves.len(), found), (1, [0.025, 0.03, 0.035]), "{text}");
    }
    assert!(says(&read("p,FER,FER_ci99\n0.01,0.03,0.005\n").1.notes, "not used: column 3"));
}

#[test]
fn counts_are_known_by_short_names_if_they_are_whole() {
    let point = &read("EbN0,nPkts,Pkt err,PER\n4,400,100,0.25\n").0[0].curve.points[0];
    assert_eq!((point.frames, point.frame_errors), (Some(400), Some(100)));
    let (curves, remarks) = read("EbN0,frames,packets,Block ER,BER\n4,400,9,0.25,1e-3\n");
    let point = &curves[0].curve.points[0];
    assert_eq!((point.frames, point.frame_errors), (Some(400), None));
    assert_eq!(remarks.notes, ["not used: column 3 (packets), column 4 (Block ER)"]);
}

#[test]
fn contradictions_and_totals_are_warned_of() {
    let rows = "0.01,900,9\n0.02,300,30\n0.03,100,50\n";
    for last in ["Sum,1300,89", ",1300,89", "0.06,1300,89", "mean,433.3,29.7"] {
        let (curves, remarks) = read(format!("p,frames,failures\n{rows}{last}\n"));
        assert_eq!(summary(&curves), "0.01>1e-2 0.02>1e-1 0.03>5e-1");
        assert_eq!(remarks.warnings, ["line 5 sums up other rows, and is left out"]);
    }
    for (text, words) in [
        ("p,frames,FE,FER\n0.01,500,20,0.4\n", "line 2: its counts give 0.04, not the 0.4"),
        ("p,bits,BE,BER\n0.01,1e9,20,2e-5\n", "give 2e-8, not the 2e-5"),
        ("p,FER,FER low,FER high\n0.01,0.4,0.01,0.02\n", "do not enclose"),
        ("p,BER,FER\n0.01,0.4,1e-3\n", "BER is above the FER"),
        ("# BER in units of 1e-6\np,BER\n0.01,0.4\n", "line 1 seems to give a scale"),
        ("p,FER\n0.01,0.4\n0.01,0.2\n", "line 3 is at the channel quality of line 2"),
        ("Results over a Rayleigh channel\np,FER\n0.01,0.4\n", "line 1 mentions Rayleigh"),
    ] {
        assert!(says(&read(text).1.warnings, words), "{text}");
    }
    assert!(read("p,frames,FE,FER\n0.01,700,10,0.01\n0.02,3,1,0.33\n").1.warnings.is_empty());
}

#[test]
fn progress_is_overwritten_but_other_line_ends_are_not() {
    for text in [
        "p frames FER\r\n\r0.01 10 0.5\r0.01 90 0.1\r\n40% done\r0.02 20 0.3\r\n",
        "p frames FER\r0.01 90 0.1\r0.02 20 0.3\r\n",
        "p frames FER\n0.01 90 0.1\r0.02 20 0.3\r\r\n",
    ] {
        assert_eq!(summary(&read(text).0), "0.01>1e-1 0.02>3e-1", "{text:?}");
    }
}

fn aff3ct(modem: &str, bits: u32, channel: &str) -> String {
    format!(
        "# * Source ----\n#    ** Type = BEC\n# * Modem ----\n#    ** Type = {modem}\n#    ** Bits per symbol = {bits}\n\
         # * Channel ----\n#    ** Type = {channel}\n# Es/N0 | Eb/N0 | BER\n 45.0 | 3{bits}.0 | 1e-3\n"
    )
}

#[test]
fn the_channel_that_a_file_states_is_kept() {
    let foreign = |name: &str| (None, Some(name.to_owned()));
    for (text, expected) in [
        (aff3ct("QAM", 6, "AWGN"), (Some(Channel::Qam64), None)),
        (aff3ct("PSK", 2, "AWGN"), (Some(Channel::Bpsk), None)),
        (aff3ct("OOK", 1, "BSC"), (Some(Channel::Bsc), None)),
        (aff3ct("PSK", 3, "AWGN"), foreign("8-PSK")),
        (aff3ct("QAM", 4, "RAYLEIGH_USER"), foreign("Rayleigh fading")),
        ("# Modulation: DP-16QAM, channel: AWGN\nEbN0,BER\n8,1e-3\n".into(), (Some(Channel::Qam16), None)),
        ("Channel;Rician\nEbN0;BER\n8;1e-3\n".into(), foreign("Rician fading")),
        ("mod,EbN0,BER\nPAM4,8,1e-3\n".into(), foreign("4-PAM")),
        ("EbN0,BER 256-QAM\n8,1e-3\n".into(), (Some(Channel::Qam256), None)),
        (
            r#"{"setup": {"channel": "rayleigh"}, "ebn0": [8], "ber": [1e-3]}"#.into(),
            foreign("Rayleigh fading"),
        ),
    ] {
        let series = read(&text).0.remove(0);
        assert_eq!((series.channel, series.foreign_channel), expected, "{text}");
    }
    let both = read(aff3ct("BPSK", 1, "AWGN") + &aff3ct("QAM", 4, "AWGN")).0;
    assert_eq!(summary(&both), "BPSK, AWGN: 31>1e-3 | 16-QAM, AWGN: 34>1e-3");
    assert!(refusal(aff3ct("OOK", 1, "BEC")).contains("line 7 names the erasure channel"));
}

#[test]
fn esn0_follows_the_modulation() {
    let p = |modulation: &str| {
        read(format!("modulation,Es/N0,BER\n{modulation},15,1e-9\n")).0[0].curve.points[0].p.unwrap()
    };
    // The tail of the normal law at the root of a ratio, which is the error of BPSK at half that ratio.
    let q = |ratio: f64| gain::p_at_ebn0(1.0, 10.0 * (ratio / 2.0).log10());
    let esn0 = 10_f64.powf(1.5);
    assert!((p("QPSK") / q(esn0) - 1.0).abs() < 1e-9);
    assert!((p("16QAM") / (0.75 * q(esn0 / 5.0)) - 1.0).abs() < 1e-6);
    assert!(refusal("modulation,Es/N0,BER\n8PSK,15,1e-9\n").contains("no p under 8-PSK"));
}
