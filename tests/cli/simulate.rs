use serde_json::Value;

use crate::support::{Folder, json, refuses, text};

fn number(point: &Value, key: &str) -> f64 {
    point[key].as_f64().unwrap_or_else(|| panic!("{key} in {point}"))
}

/// The reference is the iBDD decoder of kit-cel/Chase-Pyndiah-demo: 1731 of 10000 frames, and a BER of
/// 1.0522e-3 with a standard error of 2.68e-5. Ours has twice that error, at a quarter of the frames.
#[test]
fn a_product_code_agrees_with_another_simulator() {
    let point = &json("simulate product:ebch-128-113 --p 0.02 --frames 2500")["points"][0];
    assert_eq!(point["frames"], 2500);
    assert!((number(point, "ber") - 1.0522e-3).abs() < 4.0 * 2.68e-5 * 5_f64.sqrt(), "{point}");
    assert!((number(point, "fer") - 0.1731).abs() < 4.0 * (0.1731 * 0.8269 * 5e-4_f64).sqrt(), "{point}");
    assert!((number(point, "ber") * 2500.0 * 16384.0 / number(point, "bit_errors") - 1.0).abs() < 1e-12);
    let deviation = (number(point, "ber_high") - number(point, "ber_low")) / 3.92;
    assert!((deviation / 5.36e-5 - 1.0).abs() < 0.2, "{point}");
    let small = point["shapes"]["small"].as_array().unwrap().iter().map(|shape| number(shape, "count"));
    assert_eq!(small.sum::<f64>() + number(&point["shapes"], "larger"), number(point, "frame_errors"));
    assert!(number(point, "miscorrections") > 0.0);
}

#[test]
fn the_genie_meets_the_exact_floor() {
    let floor = &json("floor product:ebch-32-26 --p 0.01")["points"][0];
    let line = "simulate product:ebch-32-26 --p 0.01 --decoder genie --iterations inf --errors 500";
    let point = &json(line)["points"][0];
    assert!(number(floor, "ber_high") < 1.5 * number(floor, "ber_low"), "{floor}");
    let deviation = (number(point, "ber_high") - number(point, "ber_low")) / 3.92;
    assert!((number(point, "ber") - number(floor, "ber")).abs() < 4.0 * deviation, "{point} against {floor}");
    assert_eq!(point["miscorrections"], 0);
}

#[test]
fn no_errors_give_an_upper_limit_and_no_rate() {
    let line = "simulate staircase:ebch-64-51 --p 1e-4 --frames 1000";
    let point = &json(line)["points"][0];
    assert!(point["ber"].is_null() && point["fer"].is_null());
    assert!(number(point, "ber_high") > 0.0 && (number(point, "fer_high") - 3.682e-3).abs() < 1e-6);
    assert!(text(line).contains("only an upper limit"));
}

#[test]
fn the_seed_decides_the_counts_and_neither_threads_nor_the_path_do() {
    let points = |flags: &str| {
        json(&format!("simulate braided:ebch-33-26 --p 0.04 --frames 300 {flags}"))["points"].take()
    };
    let one = points("--threads 1");
    let plain = points("--encode");
    assert_eq!(points("--threads 3"), one);
    assert!(
        plain[0]["bit_errors"] == one[0]["bit_errors"]
            && plain[0]["word_decodings"] != one[0]["word_decodings"]
    );
    assert_ne!(points("--seed 2")[0]["bit_errors"], one[0]["bit_errors"]);
}

#[test]
fn ebn0_gives_p_and_comes_back_as_typed() {
    let report = json("simulate product:ebch-32-26 --ebn0 -1,3.9 --frames 10");
    assert_eq!([&report["points"][0]["ebn0_db"], &report["points"][1]["ebn0_db"]], [-1.0, 3.9]);
    // Q(sqrt(2 · (26/32)² · 10^0.39)), from Python's math.erfc.
    assert!((number(&report["points"][1], "p") - 3.590_877_122e-2).abs() < 1e-9);
}

#[test]
fn a_time_limit_ends_a_batch_that_would_take_long() {
    let point =
        &json("simulate staircase:ebch-32-26 --p 0.02 --time 200ms --frames 1e12 --encode")["points"][0];
    assert!((1.0..1e9).contains(&number(point, "frames")));
}

#[test]
fn a_failing_frame_is_saved_and_replayed() {
    for code in ["product:ebch-32-21 --p 0.085", "staircase:ebch-32-21 --p 0.08"] {
        let folder = Folder::new();
        let line = format!("simulate {code} --frames 2000 --save-failure frame.json");
        folder.text(&line);
        folder.refuses(&line, "frame.json is taken");
        for flags in ["", "--encode"] {
            let replay = &folder.json(&format!("simulate --replay frame.json {flags}"))["replay"][0];
            assert!(replay["as_saved"] == true && number(replay, "weight") > 0.0);
        }
        assert_eq!(
            folder.json("simulate --replay frame.json --decoder genie")["replay"][0]["miscorrections"],
            0
        );
        folder.refuses("simulate haeger-t2 --replay frame.json", "leave the code out");

        let mut saved: Value = serde_json::from_slice(&folder.read("frame.json")).unwrap();
        saved["failure"]["residual"] = Value::Array(Vec::new());
        folder.write("edited.json", saved.to_string());
        assert_eq!(folder.run("simulate --replay edited.json").status.code(), Some(1));
    }
}

#[test]
fn a_plot_has_a_curve_for_each_decoder() {
    let folder = Folder::new();
    folder.text("simulate product:ebch-32-21 --p 0.08,0.1 --frames 200 --decoder ibdd,anchor --conflict-threshold 2 --plot a.svg");
    let figure = String::from_utf8(folder.read("a.svg")).unwrap();
    assert!(figure.contains("ibdd") && figure.contains("anchor"));
}

#[test]
fn bad_input_is_refused_before_a_file_is_made() {
    let folder = Folder::new();
    for (flags, words) in [
        ("", "give --p"),
        ("--p 0.01 --ebn0 4", "cannot be used with"),
        ("--p -0.01", "between 0 and 0.5"),
        ("--ebn0 40", "lower --ebn0"),
        ("--p 0.01 --window 4", "--window applies only to"),
        ("--p 0.01 --single-visit", "--decoder anchor"),
        ("--p 0.01 --decoder ibbd", "ibdd"),
        ("--p 0.01 --threads 0", "use 1 to 1024"),
        ("--p 0.01 --shard 5/4", "no shard 5/4"),
        ("--p 0.01 --encode", "cannot be used with"),
        ("--p 0.01 --save-failure none/frame.json", "does not exist"),
    ] {
        folder.refuses(&format!("simulate haeger-t2 --out run.jsonl {flags}"), words);
    }
    assert!(!folder.path("run.jsonl").exists());
    refuses("simulate blomqvist-64-24 --channel qsc --ebn0 4", "has no Eb/N0");
    refuses("simulate haeger-t2 --p 0.01 --out .", "not a regular file");
}
