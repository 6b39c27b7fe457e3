//! `simulate` with `ibdd-sr`, BPSK and QAM.

use serde_json::Value;

use crate::support::{Folder, json, refuses};

const CODE: &str = "simulate product:bch-31-21";

fn number(report: &Value, point: usize, key: &str) -> f64 {
    report["points"][point][key].as_f64().unwrap()
}

#[test]
fn the_weight_is_stated_with_its_unit_and_gains_over_ibdd() {
    for (channel, ebn0, weight, unit) in [("bpsk", 4.2, 1.13, "amplitude"), ("qam16", 7.4, 6.0, "llr")] {
        let report = json(&format!(
            "{CODE} --decoder ibdd,ibdd-sr --sr-weight {weight} --channel {channel} --ebn0 {ebn0} --frames 4000"
        ));
        assert_eq!(report["decodings"][1]["weight_unit"], unit);
        assert_eq!(number(&report, 1, "ebn0_db"), ebn0);
        assert!(number(&report, 1, "ber_high") < number(&report, 0, "ber_low"), "{channel}");
    }
}

#[test]
#[ignore = "takes seconds; .ci/run runs it"]
fn slowly_the_path_that_draws_every_sample_agrees_with_the_fast_one() {
    for rest in [
        "--decoder ibdd-sr --sr-weight 1",
        "--channel qam256",
        "--channel qam64 --decoder ibdd-sr --sr-weight 5",
    ] {
        let [fast, plain] = ["", "--encode"].map(|path| {
            number(
                &json(&format!("{CODE} {rest} --p 0.085 --iterations 4 --frames 1500 {path}")),
                0,
                "frame_errors",
            )
        });
        assert!(
            fast > 100.0 && (fast - plain).abs() < 4.0 * (fast + plain).sqrt(),
            "{rest}: {fast} and {plain}"
        );
    }
}

#[test]
fn the_search_finds_a_weight_that_beats_its_half_and_its_double() {
    let line = "simulate product:bch-63-51 --decoder ibdd-sr --p 0.034 --frames 2000";
    let report = json(line);
    let weight = report["decodings"][0]["weights"][0].as_f64().unwrap();
    for other in [0.5 * weight, 2.0 * weight] {
        assert!(
            number(&report, 0, "ber") < number(&json(&format!("{line} --sr-weight {other}")), 0, "ber"),
            "{weight}"
        );
    }
}

#[test]
fn a_saved_frame_keeps_its_reliabilities() {
    let folder = Folder::new();
    folder.text(&format!(
        "{CODE} --decoder ibdd-sr --sr-weight 5 --channel qam16 --p 0.08 --frames 500 --save-failure f.json"
    ));
    assert_eq!(folder.json("simulate --replay f.json")["replay"][0]["as_saved"], true);
    // A weight this small overrules no bit.
    let timid = &folder.json("simulate --replay f.json --decoder ibdd-sr --sr-weight 1e-9")["replay"][0];
    assert_eq!(timid["weight"], timid["channel_errors"]);
}

#[test]
fn settings_that_do_not_fit_are_refused() {
    for (rest, words) in [
        ("--sr-weight 1", "applies only to --decoder ibdd-sr"),
        ("--decoder ibdd-sr --channel bsc", "needs reliabilities"),
        ("--decoder ibdd-sr --channel bsc --sr-weight 1", "needs reliabilities"),
        ("--decoder ibdd-sr --sr-weight 1,2 --plain-iterations 2", "2 values for 8"),
        ("--decoder ibdd-sr --sr-weight nan", "out of range"),
        ("--decoder ibdd-sr --sr-weight -1", "out of range"),
        ("--decoder ibdd-sr --sr-weight big", "or search"),
        ("--decoder ibdd-sr --plain-iterations 10", "use 0 to 9"),
        ("--decoder ibdd-sr --iterations inf", "give --iterations a number"),
    ] {
        refuses(&format!("{CODE} --p 0.01 {rest}"), words);
    }
    refuses("simulate holzbaur --p 0.01 --decoder ibdd-sr", "product codes only");
}
