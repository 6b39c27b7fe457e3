//! What a seed gave in release 0.1.1, for every channel, decoder, post-processing and family.
//!
//! If a test here fails, result files no longer resume to the counts that they promise. Undo the change.

use serde_json::Value;

use crate::support::Folder;

const RECORDED: &str = include_str!("../fixtures/seeded-counts.txt");
const COUNTS: [&str; 5] =
    ["frame_errors", "bit_errors", "word_decodings", "miscorrections", "post_processed"];

fn figures_of_point(point: &Value) -> String {
    if point["method"] == "rare-event" {
        ["ber", "fer"].map(|rate| format!("{:.6e}", point[rate].as_f64().unwrap())).join(" ")
    } else {
        COUNTS.map(|count| point[count].to_string()).join(" ")
    }
}

/// A report in the form of the fixture.
fn figures(report: &Value) -> String {
    match report["points"].as_array() {
        Some(points) => points.iter().map(figures_of_point).collect::<Vec<_>>().join("; "),
        None => report["solved"].to_string(),
    }
}

#[test]
fn every_recorded_command_gives_its_counts() {
    let folder = Folder::new();
    folder.write("layout.toml", include_str!("../fixtures/layout.toml"));
    let cases: Vec<_> = RECORDED.lines().filter(|line| !line.is_empty() && !line.starts_with('#')).collect();
    assert!(cases.len() > 60);
    for case in cases {
        let (command, expected) = case.split_once(" => ").unwrap();
        assert_eq!(figures(&folder.json(&format!("{command} --threads 1"))), expected, "{command}");
    }
}

#[test]
fn a_soft_failure_is_saved_as_it_was_and_fails_again() {
    const SAVED: &str = include_str!("../fixtures/failure-1-soft.json");
    let folder = Folder::new();
    folder.write("old.json", SAVED);
    assert_eq!(folder.json("simulate --replay old.json")["replay"][0]["as_saved"], true);
    folder.text(
        "simulate product:bch-7-4 --p 0.1 --frames 50 --decoder ibdd-sr --sr-weight 3 --channel qam16 \
         --save-failure new.json",
    );
    let [old, new] = ["old.json", "new.json"]
        .map(|name| serde_json::from_slice::<Value>(&folder.read(name)).unwrap()["failure"].take());
    assert_eq!(old["received"], new["received"]);
    let llrs = |failure: &Value| serde_json::from_value::<Vec<f64>>(failure["llrs"].clone()).unwrap();
    assert_eq!(llrs(&new).len(), 49);
    // The exponential function may round differently on another system.
    assert!(llrs(&old).iter().zip(llrs(&new)).all(|(old, new)| (old - new).abs() < 1e-9));
}
