//! `simulate --rare` and `inject`.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::support::{Folder, json, refuses, text};

const SMALL: &str = "simulate product:ebch-16-11 --rare --p 0.001,0.002";

fn number(value: &Value, key: &str) -> f64 {
    value[key].as_f64().unwrap_or_else(|| panic!("{key} in {value}"))
}

#[test]
fn the_genie_meets_the_proved_bounds() {
    for (code, p) in [("product:ebch-128-113", "6.3e-5"), ("half-product:ebch-64-51", "1e-4")] {
        let rare = &json(&format!(
            "simulate {code} --rare --p {p} --decoder genie --iterations inf --repeats 20"
        ))["points"][0];
        let floor = &json(&format!("floor {code} --p {p}"))["points"][0];
        for rate in ["ber", "fer"] {
            let [value, high] = [rate, &format!("{rate}_high")].map(|key| number(rare, key));
            // Twice the 95% interval: a miss by chance is as rare as four standard errors.
            let room = (high / value).powi(2);
            assert!(room < 2.5, "{rare}");
            assert!(
                number(floor, &format!("{rate}_low")) < value * room
                    && value / room < number(floor, &format!("{rate}_high")),
                "{code}: {rare}"
            );
        }
    }
}

/// No four of its words all cross, so its lightest pattern is not among the smallest classes.
#[test]
#[ignore = "takes seconds; .ci/run runs it"]
fn slowly_the_genie_meets_the_exact_floor_of_a_zipper_code() {
    let task = "zipper(w=4,delay=1):ebch-32-21 --p 2e-3";
    let rare =
        &json(&format!("simulate {task} --rare --floor-only --decoder genie --iterations inf --repeats 10"))
            ["points"][0];
    let miss = (number(rare, "ber") / number(&json(&format!("floor {task}"))["points"][0], "ber")).ln().abs();
    let room = 2.0 * (number(rare, "ber_high") / number(rare, "ber")).ln();
    assert!(miss < room && room < 0.6, "{rare}");
}

#[test]
#[ignore = "takes seconds; .ci/run runs it"]
fn slowly_miscorrections_meet_their_closed_form_at_low_p() {
    for (code, precision) in [("product:bch-15-7", 0.1), ("product:bch-31-16", 0.3)] {
        let rare = &json(&format!("simulate {code} --rare --floor-only --p 1e-4 --precision {precision}"))["points"]
            [0];
        let exact = &json(&format!("floor {code} --model ibdd --p 1e-4"))["points"][0];
        for rate in ["ber", "fer"] {
            // Twice the lower half of the 95% interval, which has no allowance for skew: four standard errors.
            let room = 2.0 * (number(rare, rate) / number(rare, &format!("{rate}_low"))).ln();
            assert!(
                (number(rare, rate) / number(exact, rate)).ln().abs() < room && room < 2.5 * precision,
                "{code}: {rare}"
            );
        }
    }
}

#[test]
#[ignore = "takes seconds; .ci/run runs it"]
fn slowly_saved_failures_are_of_several_shapes_and_all_replay() {
    for (code, shapes) in [
        ("product:bch-15-7 --p 0.01", 3),
        ("staircase:ebch-16-11 --window 4 --p 0.001", 1),
        ("product:bch-15-7 --p 0.2", 3),
    ] {
        let folder = Folder::new();
        folder.text(&format!("simulate {code} --rare --repeats 1 --save-failure frames.json"));
        let replay =
            folder.json("simulate --replay frames.json --encode")["replay"].as_array().unwrap().clone();
        assert!(
            replay.len() == 16
                && replay.iter().all(|frame| frame["as_saved"] == true && number(frame, "weight") > 0.0)
        );
        let seen: BTreeSet<_> =
            replay.iter().map(|frame| (frame["rows"].as_u64(), frame["cols"].as_u64())).collect();
        assert!(seen.len() >= shapes, "{code}: {seen:?}");
    }
}

#[test]
fn work_cut_short_waits_beside_the_result_file_until_the_run_is_done() {
    let folder = Folder::new();
    let hidden = || std::fs::read_dir(folder.path("")).unwrap().count() - 1;
    folder.text(&format!("{SMALL} --repeats 1000000 --time 0.01s --out run.jsonl"));
    assert_eq!(hidden(), 1);
    let resumed = folder.json(&format!("{SMALL} --repeats 40 --out run.jsonl"));
    assert_eq!((hidden(), &resumed["points"]), (0, &json(&format!("{SMALL} --repeats 40"))["points"]));
}

#[test]
fn xi_gives_the_same_figure_from_the_floor() {
    let point = &json(&format!("{SMALL} --repeats 8"))["points"][0];
    let floor = |p: f64| number(&json(&format!("floor product:ebch-16-11 --p {p}"))["points"][0], "ber");
    assert!((floor(0.001 + number(point, "xi")) / number(point, "ber") - 1.0).abs() < 0.01);
    assert!((floor(0.001) * number(point, "floor_ratio") / number(point, "ber") - 1.0).abs() < 0.01);
    assert_eq!((&point["method"], &point["shape_shares"][0]["rows"]), (&"rare-event".into(), &2.into()));
}

#[test]
fn shards_merge_and_resume_to_the_estimate_of_one_process() {
    let folder = Folder::new();
    let whole = folder.json(&format!("{SMALL} --repeats 9"))["points"].clone();
    for shard in 0..3 {
        folder.text(&format!("{SMALL} --repeats 9 --shard {shard}/3 --out {shard}.jsonl"));
    }
    assert_eq!(folder.json("merge 0.jsonl 1.jsonl 2.jsonl 1.jsonl")["points"], whole);
    assert_eq!(folder.json("merge 0.jsonl 2.jsonl --out part.jsonl")["missing_shards"][0], "1/3");
    assert_eq!(folder.json(&format!("{SMALL} --repeats 9 --threads 1 --out part.jsonl"))["points"], whole);
    folder.text("plot part.jsonl --out figure.tex");
    assert!(std::fs::read_to_string(folder.path("figure.tex")).unwrap().contains("(rare-event"));
}

#[test]
fn plain_and_rare_points_merge_into_one_list() {
    let folder = Folder::new();
    folder.text(&format!("{SMALL} --repeats 2 --out both.pdf"));
    folder.text("simulate product:ebch-16-11 --p 0.05 --frames 1000 --out both.pdf");
    let merged = folder.text("merge both.pdf --format csv");
    assert_eq!([",simulation,", ",rare-event,"].map(|method| merged.matches(method).count()), [1, 2]);
    folder.write("both.csv", merged);
    assert_eq!(folder.json("plot both.csv --out both.svg")["curves"].as_array().unwrap().len(), 2);
    folder.refuses("merge both.pdf --plot both.pdf", "left alone");
}

#[test]
fn a_run_stops_at_its_precision_and_a_short_one_says_that_it_has_not_converged() {
    for point in json(&format!("{SMALL} --precision 20%"))["points"].as_array().unwrap() {
        assert!(point["converged"] == true && number(point, "ber_high") <= 1.2 * number(point, "ber"));
    }
    let point = &json(&format!("{SMALL} --repeats 3"))["points"][0];
    assert!(point["converged"] == false && number(point, "ber_high") > 3.0 * number(point, "ber"));
    assert!(text(&format!("{SMALL} --repeats 3")).contains("not converged"));
}

#[test]
fn rare_events_refuse_what_they_cannot_do() {
    refuses("simulate sheikh-c2 --rare --ebn0 9 --channel qam16", "err independently");
    refuses("simulate product:bch-4095-4071 --rare --ebn0 7 --decoder ibdd-sr --sr-weight 1", "8388608");
    refuses("simulate product:ebch-16-11 --rare --p 9e-10", "1e-9");
    refuses("simulate product:ebch-16-11 --rare --p 0.001:0.201:0.001", "200");
    refuses("simulate product:bch(nu=14,t=2,shorten=8190) --rare --p 1e-4", "67108864");
    refuses("simulate holzbaur --rare --p 0.004 --length 20", "endless");
    refuses("simulate product:ebch-16-11 --p 0.01 --floor-only", "--rare");
    refuses(&format!("{SMALL} --precision 0"), "0.001 to 1");
    refuses(&format!("{SMALL} --frames 10"), "cannot be used with");
    refuses("simulate product:ebch-16-11 --p 0.01 --precision 0.1", "--rare");
}

#[test]
fn inject_counts_the_same_on_any_threads() {
    let run = |flags: &str| {
        json(&format!("inject product:ebch-32-21 --rows 3 --cols 4 --post flip --trials 300 {flags}"))
    };
    let one = run("--threads 1");
    let genie = run("--decoder genie");
    assert_eq!(one, run("--threads 3"));
    assert_eq!([&genie["weight"], &genie["trials"], &genie["solved"]], [12, 300, 300]);
    assert!(
        number(&one, "solved_share_low") < number(&one, "solved_share")
            && number(&one, "solved_share_high") < 0.8
    );
}

#[test]
fn inject_refuses_shapes_that_hold_no_stall_pattern() {
    refuses("inject holzbaur --rows 2 --cols 3", "use 3 to 64");
    refuses("inject holzbaur --rows 65", "use 3 to 64");
    refuses("inject holzbaur --rows 4 --weight 11", "use 12 to 16");
    refuses("inject half-product:ebch-32-21 --rows 4 --cols 5", "equal");
    refuses("inject product:bch(nu=8,t=9) --rows 20", "too rare");
}

#[test]
fn a_run_too_short_for_a_repeat_keeps_its_rows_and_its_search_for_failures_ends() {
    let folder = Folder::new();
    let line = "simulate g709.2 --rare --p 0.0045,0.0046 --time 10ms --threads 1 --save-failure frames.json";
    let report = folder.json(line);
    let points = report["points"].as_array().unwrap();
    assert_eq!(points.iter().map(|point| number(point, "p")).collect::<Vec<_>>(), [0.0045, 0.0046]);
    for point in points {
        assert!(point["converged"] == false && point["repeats"] == 0 && point["ber"].is_null(), "{point}");
    }
    let notes = report["notes"].to_string();
    assert!(notes.contains("No repeat was finished") && notes.contains("ran out of time"), "{notes}");
    assert!(!folder.path("frames.json").exists());
}
