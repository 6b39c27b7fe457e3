//! Rare events, predictions and floors of decoders that read reliabilities.

use serde_json::Value;

use crate::support::{Folder, json, refuses, text};

const CHASE: &str = "--decoder chase --chase-bits 3 --iterations 2 --alpha 0.4,0.6 --beta 0.6,1.2";

fn number(value: &Value, key: &str) -> f64 {
    value[key].as_f64().unwrap()
}

fn first(report: &Value) -> &Value {
    &report["points"][0]
}

#[test]
fn a_floor_lies_a_little_above_the_union_term_and_its_shards_merge_to_one_run() {
    let folder = Folder::new();
    let run = format!("simulate product:ebch-8-4 {CHASE} --ebn0 10 --rare --floor-only --repeats 2");
    let whole = folder.json(&run);
    for shard in 0..2 {
        folder.text(&format!("{run} --shard {shard}/2 --out run.jsonl"));
    }
    let files: Vec<String> = std::fs::read_dir(folder.path(""))
        .unwrap()
        .map(|file| file.unwrap().file_name().display().to_string())
        .collect();
    assert_eq!(first(&folder.json(&format!("merge {}", files.join(" "))))["ber"], first(&whole)["ber"]);

    let union_term = json("floor product:ebch-8-4 --model ml --ebn0 10");
    assert_eq!(first(&union_term)["terms"][0]["multiplicity"], "196");
    assert!(number(first(&whole), "fer") > number(first(&union_term), "fer"));
    assert!(
        first(&whole)["floor_ratio"].is_null()
            && first(&whole)["planted_classes"].to_string().contains("4cx4c")
    );
}

#[test]
fn the_union_term_says_what_it_assumes() {
    let exact = text("floor product:ebch-128-113 --model ml --p 0.03");
    assert!(
        exact.contains("116537573376")
            && exact.contains("is exact")
            && exact.contains("real decoder lies above")
    );
    assert!(text("floor staircase:ebch-128-113 --model ml --p 0.03").contains("are estimates"));
    refuses("floor ofec --model ml --p 0.02", "--floor-only");
    refuses("floor product:rs-15-11-q16 --model ml --p 0.02", "binary");
    refuses("floor product:ebch-16-11 --model ml --p 0.02 --post flip", "--post");
    refuses("floor product:ebch-16-11 --model ml", "--p");
}

#[test]
fn a_soft_prediction_refuses_what_has_no_reliabilities_or_needs_a_formula() {
    refuses(&format!("predict product:ebch-16-11 {CHASE} --formulas"), "leave out --formulas");
    refuses(&format!("predict product:ebch-16-11 {CHASE} --channel bsc"), "--channel bpsk");
    refuses(&format!("predict product:ebch-16-11 {CHASE} --channel qam16"), "qam16");
}

#[test]
#[ignore = "10 seconds; .ci/run runs it"]
fn slowly_saved_failures_replay_in_blocks_and_chains() {
    for (code, decoder) in
        [("product:ebch-8-4", CHASE), ("staircase:ebch-16-11", "--decoder eaed --erase-below 0.2")]
    {
        let folder = Folder::new();
        folder.text(&format!(
            "simulate {code} {decoder} --ebn0 12 --rare --floor-only --repeats 1 --save-failure f.json"
        ));
        let replay = folder.json("simulate --replay f.json")["replay"].as_array().unwrap().clone();
        assert_eq!(replay.len(), 16);
        assert!(
            replay.iter().all(|frame| frame["as_saved"] == true && number(frame, "weight") > 0.0),
            "{code}"
        );
    }
}

/// Without plain iterations, `ibdd-sr` never corrects a bit that is wrong by more than its weight, and at low noise it
/// corrects all others. So its rate is that of such bits.
#[test]
#[ignore = "10 seconds; .ci/run runs it"]
fn slowly_a_prediction_meets_a_floor_that_is_known_exactly() {
    let report =
        json("predict product:ebch-16-7 --decoder ibdd-sr --sr-weight 1 --plain-iterations 0 --ebn0 12,13");
    let real = &report["real"];
    // Q(2/σ) is the target, so the code gains a factor of 2 in amplitude and loses its rate.
    let exact_db = 10.0 * (4.0_f64 * 49.0 / 256.0).log10();
    let half_width = (number(real, "ncg_db_high") - number(real, "ncg_db_low")) / 2.0;
    assert!((number(real, "ncg_db") - exact_db).abs() < 1.75 * half_width && half_width <= 0.05, "{real}");
    assert!(real["limited_by"] == "floor" && number(real, "soft_gap_db") > number(real, "gap_db") + 1.0);
    assert!((number(first(&report), "ebn0_db") - 12.0).abs() < 1e-6);
    for hard in [
        &report["target"],
        &report["calculated"],
        &first(&report)["waterfall_ber"],
        &first(&report)["floor_ber"],
    ] {
        assert!(hard.is_null(), "{hard}");
    }
}

#[test]
#[ignore = "20 seconds; .ci/run runs it"]
fn slowly_design_and_compare_agree_on_the_gain_of_a_soft_decoder() {
    let settings = "--decoder ibdd-sr --sr-weight 2 --target-ber 1e-9";
    let design =
        json(&format!("design --rate 0.45 --family product --max-t 1 --max-bits 256 --top 1 {settings}"));
    let best = &design["candidates"][0];
    assert!(best["confirmed"] == true && best["ncg_db"].is_null() && best["floor_ber"].is_null(), "{best}");
    let compared = json(&format!("compare {} {settings} --seed 2", best["name"].as_str().unwrap()));
    let [designed, compared] = [&best["real"], &compared["rows"][0]["real"]];
    let half_width = |real: &Value| (number(real, "ncg_db_high") - number(real, "ncg_db_low")) / 2.0;
    let noise = half_width(designed).hypot(half_width(compared));
    assert!((number(designed, "ncg_db") - number(compared, "ncg_db")).abs() < 1.75 * noise && noise < 0.15);
    assert!(number(compared, "soft_gap_db") > 0.0);
}
