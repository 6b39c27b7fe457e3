//! `compare`, against `predict` row by row.

use serde_json::Value;

use crate::support::{Folder, json, refuses};

const QUICK: &str = "--target-ber 1e-3 --precision 0.1dB";

fn rows(report: &Value) -> &[Value] {
    report["rows"].as_array().unwrap()
}

fn column<'a>(report: &'a Value, key: &str) -> Vec<&'a Value> {
    rows(report).iter().map(|row| &row[key]).collect()
}

fn read_json(folder: &Folder, name: &str) -> Value {
    serde_json::from_slice(&folder.read(name)).unwrap()
}

#[test]
fn each_row_is_the_answer_of_predict_and_a_second_run_reads_it_from_the_file() {
    let folder = Folder::new();
    let line = format!(
        "compare product:ebch-32-21 --decoder ibdd,anchor --conflict-threshold 2 {QUICK} --out run.jsonl"
    );
    let first = folder.json(&format!("{line} --plot first.json"));
    let alone = json(&format!("predict product:ebch-32-21 --decoder anchor --conflict-threshold 2 {QUICK}"));
    assert_eq!(first["rows"][1]["real"], alone["real"]);
    assert_eq!(column(&first, "conflict_threshold"), [&Value::Null, &2.into()]);

    let second = folder.json(&format!("{line} --plot second.json"));
    assert_eq!(column(&second, "resumed"), [true; 2]);
    assert_eq!(column(&second, "real"), column(&first, "real"));
    assert_eq!(folder.read("first.json"), folder.read("second.json"));
    let figure = read_json(&folder, "first.json");
    let results = figure["curves"].as_array().unwrap().iter().filter(|curve| curve["purpose"] == "result");
    assert_eq!(results.map(|curve| &curve["label"]).collect::<Vec<_>>(), ["ibdd", "anchor"]);
    // Another seed is another question.
    let other = folder.json(&format!("compare product:ebch-32-21 {QUICK} --out run.jsonl --seed 2"));
    assert!(
        other["rows"][0]["resumed"] == false
            && other["rows"][0]["real"]["p"] != first["rows"][0]["real"]["p"]
    );
    folder.refuses("plot run.jsonl --out figure.svg", "errfloor compare");
}

#[test]
#[ignore = "takes seconds; .ci/run runs it"]
fn slowly_a_setting_reaches_the_rows_that_have_it_and_no_row_comes_twice() {
    let report = json(
        "compare kp4 product:ebch-32-21 staircase:ebch-64-51 kp4 --window 4,6 --iterations 3 --target-ber 1e-9 --formulas --line-rate 1G",
    );
    assert_eq!(column(&report, "window"), [&Value::Null, &Value::Null, &4.into(), &6.into()]);
    assert_eq!(column(&report, "iterations"), [&Value::Null, &3.into(), &3.into(), &3.into()]);
    assert_eq!(column(&report, "latency_ns"), [5440.0, 1024.0, 4096.0, 6144.0]);
    let alone = json("predict staircase:ebch-64-51 --window 6 --iterations 3 --target-ber 1e-9 --formulas");
    assert!(
        report["rows"][3]["calculated"] == alone["calculated"] && report["rows"][3]["real"].is_null(),
        "{report}"
    );
    assert_eq!(report["rows"][0]["remark"], "exact");
}

#[test]
fn links_vary_their_interleaver_and_their_target() {
    let report = json("compare kp4 kr4 --channel pam4(a=0.75) --interleave 1,4 --target-fer 1e-9,1.45e-11");
    assert_eq!(column(&report, "interleave"), [1, 1, 4, 4, 1, 1, 4, 4]);
    let alone = json("predict kp4 --channel pam4(a=0.75) --interleave 4 --target-fer 1.45e-11");
    assert!(
        report["rows"][3]["real"] == alone["real"] && report["rows"][3]["window_bits"] == 4 * 5440,
        "{report}"
    );
    assert_eq!(report["figure"]["curves"].as_array().unwrap().len(), 4);
}

#[test]
fn a_row_that_cannot_be_had_costs_no_other() {
    let report = json("compare kp4 product:ebch-32-21 --decoder ibdd,anchor --target-ber 1e-6 --formulas");
    assert_eq!(column(&report, "remark"), ["exact", "", "no answer"]);
    let notes = report["notes"].to_string();
    assert!(notes.contains("Left out for single:") && notes.contains("Row 3: No answer"), "{notes}");
}

#[test]
#[ignore = "takes seconds; .ci/run runs it"]
fn slowly_a_short_time_gives_every_row_with_a_mark_and_a_longer_one_runs_it_again() {
    let folder = Folder::new();
    let line = format!("compare product:ebch-32-21 --decoder ibdd,genie {QUICK} --out run.jsonl --time");
    let short = folder.json(&format!("{line} 1us"));
    assert!(short["complete"] == false && rows(&short).len() == 2, "{short}");
    for row in rows(&short) {
        assert!(row["calculated"]["ncg_db"].is_f64() && row["converged"] == false, "{row}");
        assert!(row["remark"].as_str().unwrap().contains("cut short"), "{row}");
    }
    assert_eq!(column(&folder.json(&format!("{line} 1us")), "resumed"), [true; 2]);
    let long = folder.json(&format!("{line} 10m"));
    assert!(long["complete"] == true && column(&long, "resumed") == [false; 2], "{long}");
}

#[cfg(unix)]
#[test]
fn an_interruption_prints_and_keeps_the_rows_that_are_done() {
    use crate::running::{kill, wait_for_records};

    let folder = Folder::new();
    let flags = "--precision 0.001dB --out run.jsonl";
    let mut command = folder
        .command(&format!("compare kp4 product:ebch-32-21 kr4 {flags} --table so-far.md --format json"));
    let child = command.stdout(std::process::Stdio::piped()).spawn().unwrap();
    wait_for_records(&folder, "run.jsonl", "answer", 1);
    kill("INT", child.id());
    let report: Value = serde_json::from_slice(&child.wait_with_output().unwrap().stdout).unwrap();
    assert!(report["interrupted"] == true && report["rows"][0]["ncg_db"].is_f64(), "{report}");
    assert_eq!(report["rows"][2]["remark"], "not run");
    assert!(String::from_utf8(folder.read("so-far.md")).unwrap().contains("Interrupted"));
    assert_eq!(column(&folder.json(&format!("compare kp4 kr4 {flags}")), "resumed"), [true, false]);
    assert_eq!(String::from_utf8(folder.read("run.jsonl")).unwrap().lines().count(), 3);
}

#[test]
fn the_table_and_the_gains_are_written_and_replace_only_their_own_kind() {
    let folder = Folder::new();
    let line = "compare product:ebch-32-21 --iterations 3,6,inf --target-ber 1e-4 --formulas";
    let files = "--table t.tex --table t.md --table t.csv --against iterations --plot g.json --plot g.csv --plot g.tex";
    let report = folder.json(&format!("{line} {files}"));
    let drawn = read_json(&folder, "g.json");
    for (index, row) in rows(&report).iter().enumerate() {
        let gain = format!("{:.2}", row["calculated"]["ncg_db"].as_f64().unwrap());
        for (name, cell) in [("t.tex", format!("& ${gain}$ &")), ("t.md", format!("| {gain} |"))] {
            assert!(String::from_utf8(folder.read(name)).unwrap().contains(&cell), "{name}: {cell}");
        }
        assert_eq!(drawn["gains"][index]["value"].as_f64(), row["iterations"].as_f64());
        assert_eq!(drawn["gains"][index]["ncg_db"], row["ncg_db"]);
    }
    assert!(report["notes"].to_string().contains("leaves out 1 of the rows"), "{report}");
    assert!(String::from_utf8(folder.read("g.tex")).unwrap().contains("ymode=normal"));
    assert_eq!(folder.text(&format!("{line} {files} --format csv")).into_bytes(), folder.read("t.csv"));
    for name in ["g.tex", "g.csv"] {
        folder.refuses(&format!("{line} --table {name}"), "not an earlier table");
    }
    folder.refuses(&format!("{line} --plot t.tex"), "not an earlier figure");
}

#[test]
fn a_table_for_a_paper_has_the_columns_that_are_named() {
    let folder = Folder::new();
    let line = "compare kp4 kr4 --target-fer 1e-12 --table t.md";
    let report = folder.json(&format!("{line} --columns gain,code,Eb/N0,loss"));
    let table = String::from_utf8(folder.read("t.md")).unwrap();
    let [gain, ebn0] = ["ncg_db", "ebn0_db"].map(|key| report["rows"][0][key].as_f64().unwrap());
    assert!(table.contains("| Gain (dB) | Code | Eb/N0 (dB) | Frame loss |"), "{table}");
    assert!(table.contains(&format!("| {gain:.2} | kp4 | {ebn0:.2} | 1.1e-12 |")), "{table}");
    assert!(table.contains("The frames differ in size") && !folder.text(line).contains("Eb/N0"));
    let misnamed = folder.run(&format!("{line} --columns colour"));
    assert!(
        misnamed.status.code() == Some(2)
            && String::from_utf8_lossy(&misnamed.stderr).contains("choose from Code, ")
    );
}

#[test]
fn a_count_has_only_whole_ticks() {
    let folder = Folder::new();
    folder.text("compare product:ebch-32-21 --iterations 3,4,6 --target-ber 1e-6 --formulas --against iterations --plot g.tex");
    let figure = String::from_utf8(folder.read("g.tex")).unwrap();
    assert!(figure.contains("xticklabels={{3},{4},{5},{6}}"), "{figure}");
}

#[test]
fn a_limit_on_the_window_leaves_out_the_rows_beyond_it() {
    // A word of `kr4` has 5280 bits, and one of `kp4` 5440.
    let line = "compare kr4 kp4 --interleave 1,2,3,4 --max-window-bits";
    let report = json(&format!("{line} 10560"));
    let windows: Vec<_> = rows(&report).iter().map(|row| row["window_bits"].as_u64().unwrap()).collect();
    assert_eq!(windows, [5280, 10560, 5440]);
    assert_eq!(report["notes"].to_string().matches("more than 10560 bits").count(), 2);
    refuses(&format!("{line} 5439"), "more than 5439 bits");
    refuses(&format!("{line} 0"), "--max-window-bits");
}

#[test]
fn the_title_of_a_figure_names_only_what_every_row_has() {
    let figure = |codes: &str| {
        let folder = Folder::new();
        folder.text(&format!("compare {codes} --post erase --formulas --against overhead --plot gains.svg"));
        String::from_utf8(folder.read("gains.svg")).unwrap()
    };
    assert!(figure("product:ebch-32-21 product:ebch-64-51").contains("ibdd, then erase"));
    assert!(figure("product:ebch-32-21 kp4").contains(">BER 1e-15<"));
}

#[test]
fn lists_that_cannot_be_compared_are_refused_before_any_work() {
    let many = (1..=40).map(|count| count.to_string()).collect::<Vec<_>>().join(",");
    refuses(&format!("compare g709.2 --iterations {many} --window {many}"), "more than 1000 rows");
    refuses("compare condo-bch --window 4,6", "applies to none");
    refuses("compare g709.2 ofec --window 7", "ofec: --window 7 counts block rows");
    refuses("compare g709.2 kp4 --decoder anchor", "is a single word");
    refuses("compare g709.2 --iterations 4,x", "--iterations");
    refuses("compare g709.2 --target-ber 1e-9,2", "out of range");
    refuses("compare g709.2 --table gains.pdf", ".tex, .md or .csv");
    refuses("compare condo-bch --against window --plot gains.svg", "no row has a count");
    refuses("compare condo-bch --decoder anchor --formulas", "leave out --formulas");
}

/// The lowest target runs first, and so is exactly that of `predict`.
#[test]
#[ignore = "takes seconds; .ci/run runs it"]
fn slowly_targets_that_share_their_runs_agree_with_those_that_do_not() {
    let report = json("compare product:ebch-32-21 --target-ber 1e-3,1e-7,1e-10");
    for (row, target) in rows(&report).iter().zip(["1e-3", "1e-7", "1e-10"]) {
        let alone = &json(&format!("predict product:ebch-32-21 --target-ber {target}"))["real"];
        assert_eq!(row["real"] == *alone, target == "1e-10");
        let is_below = |one: &Value, other: &Value| one["p_low"].as_f64() < other["p_high"].as_f64();
        assert!(row["converged"] == true && is_below(row, alone) && is_below(alone, row), "{row} {alone}");
    }
}
