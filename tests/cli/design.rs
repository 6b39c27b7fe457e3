use serde_json::Value;

use crate::support::{Folder, json, refuses, text};

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

/// The codes are from Table 1 of Paper C in Häger's thesis.
#[test]
#[ignore = "takes seconds; .ci/run runs it"]
fn slowly_the_picks_match_or_beat_published_codes_under_their_model() {
    let model = "--miscorrection --window 7 --iterations 8";
    for (rate, bits, published) in
        [("16/17", 510 * 510, "staircase:bch-1020-990"), ("5/6", 216 * 216, "staircase:bch-432-396")]
    {
        let report = json(&format!(
            "design --formulas --rate {rate} --max-bits {bits} --family staircase --max-t 4 --post none --top 1 {model}"
        ));
        let best = &report["candidates"][0];
        let published = json(&format!("de {published} {model}"));
        assert!(number(&best["ncg_db"]) > number(&published["target"]["ncg_db"]) - 0.002, "{best}");
        assert!(
            number(&best["rate"]) >= number(&published["code"]["rate"])
                && best["frame_bits"].as_u64() <= Some(bits)
        );
    }
}

#[test]
fn candidates_are_ranked_meet_the_limits_and_agree_with_predict() {
    let flags = "--overhead 20% --target-ber 1e-12 --max-bits 2e5 --max-t 4 --family product --post none";
    let report = json(&format!("design --formulas {flags} --top 100"));
    let candidates = report["candidates"].as_array().unwrap();
    let gain = |answer: &Value| number(&answer["calculated"]["ncg_db"]);
    assert!(candidates.len() > 3 && candidates.is_sorted_by_key(|candidate| -gain(candidate)), "{report}");
    for candidate in candidates {
        assert!(
            number(&candidate["rate"]) >= 1.0 / 1.2 && candidate["calculated"]["limited_by"] == "waterfall"
        );
        assert!(number(&candidate["frame_bits"]) <= 2e5);
    }
    // With room for every design, nothing was pruned.
    assert_eq!(
        json(&format!("design --formulas {flags} --top 2"))["candidates"].as_array().unwrap()[..],
        candidates[..2]
    );
    let name = candidates[0]["name"].as_str().unwrap();
    let predicted = json(&format!("predict --formulas {name} --target-ber 1e-12 --miscorrection=derived"));
    assert!((number(&predicted["target"]["ncg_db"]) - number(&candidates[0]["ncg_db"])).abs() < 0.002);
    assert_eq!(gain(&predicted), gain(&candidates[0]));
}

#[test]
fn post_processing_admits_a_code_whose_floor_is_otherwise_too_high() {
    let flags = "--rate 0.95 --target-ber 1e-13 --max-t 2 --family product --top 1";
    refuses(&format!("design --formulas {flags} --post none"), "floor above 1e-13");
    assert_eq!(
        json(&format!("design --formulas {flags} --post none,erase"))["candidates"][0]["post"],
        "erase"
    );
}

#[test]
fn codes_that_are_dropped_for_their_floor_are_ranked_where_they_reach_a_frame_error_rate() {
    let report =
        json("design --formulas --rate 0.75 --target-fer 1e-9 --max-t 3 --family product --post none");
    let rejected = report["rejected"].as_array().unwrap();
    assert!(rejected.len() > 1 && rejected.is_sorted_by_key(|code| -number(&code["ncg_db"])), "{report}");
    let name = rejected[0]["name"].as_str().unwrap();
    let floor = json(&format!("floor {name} --model real --p {}", rejected[0]["p"]));
    assert!((number(&floor["points"][0]["fer"]) / 1e-9 - 1.0).abs() < 0.05, "{floor}");
    refuses(
        "design --formulas --rate 0.75 --target-fer 1e-15 --max-t 1 --family product --post none",
        "at a lower p",
    );
}

#[test]
fn measuring_shows_a_short_code_below_its_limit() {
    let report = json(
        "design --formulas --rate 0.5 --max-bits 4100 --max-t 3 --target-ber 3e-2 --family product --post none --top 1 --measure --precision 0.1dB",
    );
    let predicted = &report["candidates"][0];
    let measured = &report["measured_candidates"][0];
    assert_eq!(predicted["name"], measured["name"]);
    assert!(number(&measured["ncg_db_high"]) < number(&predicted["ncg_db"]), "{report}");
}

#[test]
fn a_search_without_time_gives_a_marked_list_and_passes_no_formula_off_as_real() {
    let line = "design --rate 0.7 --max-bits 1e4 --max-t 3 --target-ber 1e-6 --family product --post none --top 2 --time 1ms";
    for decoder in ["ibdd", "anchor"] {
        let report = json(&format!("{line} --decoder {decoder}"));
        assert!(report["complete"] == false && report["cut_short"] == true, "{report}");
        let best = &report["candidates"][0];
        assert!(
            best["confirmed"] == false && best["real"]["p"].is_null() && best["ncg_db"].is_f64(),
            "{best}"
        );
        assert_eq!(best["calculated"]["ncg_db"].is_f64(), decoder == "ibdd");
    }
    let screen = text(line);
    assert!(screen.contains("Cut short: the list so far") && screen.contains("Confirmed"), "{screen}");
}

#[test]
fn the_formulas_keep_to_a_time_too() {
    // There are more designs than are calculated together.
    let report = json(
        "design --formulas --rate 0.8 --max-bits 3e4 --max-t 3 --target-ber 1e-6 --family product,half-product --top 100 --time 1ms",
    );
    assert!(report["complete"] == false && report["cut_short"] == true, "{report}");
    assert!(report["candidates"][0]["calculated"]["ncg_db"].is_f64(), "{report}");
}

#[test]
fn impossible_requests_are_refused() {
    refuses("design", "--rate");
    refuses("design --formulas --rate 0.9 --overhead 7", "cannot be used with");
    refuses("design --formulas --rate 1/0", "from 0.3 to 0.999");
    refuses("design --formulas --rate 0.99 --max-bits 1000", "raise --max-bits");
}

#[test]
fn the_real_ranking_names_its_ties_and_agrees_with_predict() {
    let flags = "--target-ber 2e-3 --precision 0.05dB";
    let report = json(&format!(
        "design --rate 0.6 --max-bits 4100 --max-t 2 --family product --post none --top 3 {flags}"
    ));
    let candidates = report["candidates"].as_array().unwrap();
    let real = |candidate: &Value, key: &str| number(&candidate["real"][key]);
    assert!(
        candidates.len() == 3 && candidates.is_sorted_by_key(|candidate| -real(candidate, "ncg_db")),
        "{report}"
    );
    for candidate in candidates {
        let is_apart = real(candidate, "ncg_db_high") < real(&candidates[0], "ncg_db_low");
        let is_within = real(candidate, "ncg_db") >= real(&candidates[0], "ncg_db_low");
        assert!(candidate["calculated"]["ncg_db"].is_f64() && report["complete"] == true, "{report}");
        assert!(candidate["confirmed"] == true && report["cut_short"] == false, "{report}");
        assert!(if candidate["tied"] == true { !is_apart } else { !is_within }, "{report}");
    }
    let predicted = json(&format!("predict {} {flags} --seed 2", candidates[0]["name"].as_str().unwrap()));
    assert!((real(&predicted, "ncg_db") - real(&candidates[0], "ncg_db")).abs() < 0.1, "{predicted}");
}

#[test]
#[ignore = "takes seconds; .ci/run runs it"]
fn slowly_zipper_codes_are_searched() {
    let report = json(
        "design --formulas --rate 0.8 --max-bits 1e4 --max-t 2 --target-ber 1e-6 --family zipper --top 1",
    );
    assert!(report["candidates"][0]["name"].as_str().unwrap().starts_with("zipper("), "{report}");
}

#[test]
#[ignore = "takes seconds; .ci/run runs it"]
fn slowly_a_limit_on_the_window_leaves_out_the_codes_that_pass_it() {
    let line = "design --rate 0.8 --target-ber 1e-6 --max-t 2 --family product,staircase --top 2 --formulas";
    let windows = |flags: &str| {
        let report = json(&format!("{line} --line-rate 1G {flags}"));
        let bits = |candidate: &Value| {
            let frames = if candidate["name"].as_str().unwrap().starts_with("staircase") { 8 } else { 1 };
            assert_eq!(candidate["window_bits"], frames * candidate["frame_bits"].as_u64().unwrap());
            candidate["latency_ns"].as_f64().unwrap()
        };
        report["candidates"].as_array().unwrap().iter().map(bits).fold(0.0, f64::max)
    };
    assert!(windows("") > 30_000.0 && (1.0..=30_000.0).contains(&windows("--max-window-bits 3e4")));
    refuses(&format!("{line} --max-window-bits 100"), "--max-window-bits");
}

#[test]
fn a_least_size_of_the_data_leaves_only_frames_that_hold_it() {
    let data_bits = |flags: &str| -> Vec<f64> {
        let report = json(&format!(
            "design --rate 0.8 --target-ber 1e-6 --max-t 2 --family product --formulas {flags}"
        ));
        let bits = |candidate: &Value| number(&candidate["rate"]) * number(&candidate["frame_bits"]);
        report["candidates"].as_array().unwrap().iter().map(bits).collect()
    };
    assert!(data_bits("").iter().any(|&bits| bits < 2e4));
    assert!(data_bits("--min-data-bits 2e4").iter().all(|&bits| bits >= 2e4));
    refuses("design --rate 0.8 --min-data-bits 2e4 --max-bits 2e4 --formulas", "at least 20000 of data");
}

#[test]
fn the_list_is_written_as_a_table_and_drawn_over_its_cost() {
    let folder = Folder::new();
    let report = folder.json(
        "design --rate 0.8 --target-ber 1e-6 --max-t 2 --family product --top 2 --formulas --table list.md --plot gains.json --plot gains.svg",
    );
    let drawn: Value = serde_json::from_slice(&folder.read("gains.json")).unwrap();
    let table = String::from_utf8(folder.read("list.md")).unwrap();
    for (index, candidate) in report["candidates"].as_array().unwrap().iter().enumerate() {
        let gain = &drawn["gains"][index];
        assert!(
            gain["code"] == candidate["name"] && gain["ncg_db"] == candidate["calculated"]["ncg_db"],
            "{drawn}"
        );
        assert_eq!(gain["value"].as_f64(), candidate["window_bits"].as_f64());
        assert!(table.contains(&format!("| {:.2} |", number(&gain["ncg_db"]))), "{table}");
    }
}
