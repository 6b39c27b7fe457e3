use std::io::Write;
use std::process::Stdio;

use serde_json::Value;

use crate::support::Folder;

const TABLE: &str = "pre-FEC BER,BER,frames,frame errors\n0.01,0,1000000,0\n0.0165,1.5e-6,150000,88\n0.02,1.05e-3,10000,1731\n";

fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("theirs.csv", TABLE);
    folder
}

fn read(folder: &Folder, name: &str) -> String {
    String::from_utf8_lossy(&std::fs::read(folder.path(name)).unwrap()).into_owned()
}

fn curves(folder: &Folder, files: &str) -> Vec<Value> {
    folder.json(&format!("plot {files} --out data.json"))["curves"].as_array().unwrap().clone()
}

fn assert_near(found: &Value, expected: &Value) {
    let found = found.as_f64().unwrap();
    let expected = expected.as_f64().unwrap();
    assert!((found / expected - 1.0).abs() < 1e-9, "{found} is not {expected}");
}

#[test]
fn every_format_is_written() {
    let folder = folder();
    folder.text("plot theirs.csv --out a.svg --out a.PDF --out a.png --out a.tex --out a.csv --out a.json");
    for (name, mark) in [
        ("a.svg", "data:font/ttf"),
        ("a.PDF", "/FontFile2"),
        ("a.png", "PNG"),
        ("a.tex", "(1.6500000e-2,1.50000e-6)"),
        ("a.csv", "theirs,,,imported,,0.0165,,1.5000000000e-6"),
        ("a.json", "\"frame_errors\": 88"),
    ] {
        assert!(read(&folder, name).contains(mark), "{name}");
    }
}

#[test]
fn counts_give_bars_and_upper_limits() {
    let folder = folder();
    let points = &curves(&folder, "theirs.csv")[0]["points"];
    assert_near(&points[0]["ber_high"], &(1.0 - 0.025_f64.powf(1e-6)).into());
    assert!(points[1]["fer_low"].as_f64() < points[1]["fer"].as_f64() && points[1]["ber_low"].is_null());
    folder.text("plot theirs.csv --out a.tex --y-axis fer");
    let figure = read(&folder, "a.tex");
    assert!(
        figure.contains("Frame error rate") && figure.contains("-latex] (axis cs:1.0000000e-2,3.68887e-6)")
    );
}

#[test]
fn our_own_output_reads_back_in_every_form() {
    let folder = Folder::new();
    for (command, keys) in [
        ("floor product:ebch-128-113 --p 1e-50,0.01", &[("floor", "ber")][..]),
        (
            "predict product:ebch-128-113 --formulas --p 0.004,0.012",
            &[
                ("density-evolution", "waterfall_ber"),
                ("floor", "floor_ber"),
                ("density-evolution", "calculated_ber"),
            ],
        ),
        ("de product:ebch-128-113 --p 0.012,0.027", &[("density-evolution", "ber")]),
        ("simulate product:ebch-32-21 --p 0.08,0.09 --frames 300 --out run.jsonl", &[("simulation", "ber")]),
    ] {
        let report = folder.json(command);
        folder.write("saved.json", report.to_string());
        folder.write("saved.csv", folder.text(&format!("{command} --format csv")));
        curves(&folder, "saved.json --out again.csv --out again.json");
        let run = command.contains("run.jsonl").then_some("run.jsonl");
        for file in ["saved.json", "saved.csv", "again.csv", "again.json"].into_iter().chain(run) {
            let found = curves(&folder, file);
            assert_eq!(found.len(), keys.len(), "{command}: {file}");
            for (curve, (method, key)) in found.iter().zip(keys) {
                assert_eq!((&curve["method"], &curve["code"]), (&(*method).into(), &report["code"]["name"]));
                assert_near(&curve["code_rate"], &report["code"]["rate"]);
                let given = report["points"].as_array().unwrap();
                let point = |p: &Value| {
                    curve["points"].as_array().unwrap().iter().find(|point| point["p"] == *p).unwrap()
                };
                for given in given.iter().filter(|given| given[format!("log10_{key}")].is_number()) {
                    assert_near(&point(&given["p"])["log10_ber"], &given[format!("log10_{key}")]);
                }
            }
        }
    }
}

#[test]
fn what_our_output_marks_as_doubtful_stays_so() {
    let folder = Folder::new();
    for format in ["csv", "json"] {
        folder.write(
            "floor",
            folder.text(&format!("floor product:ebch-128-113 --p 0.01,0.03 --format {format}")),
        );
        let found = curves(&folder, "floor");
        let [floor] = &found[..] else { panic!("{found:?}") };
        assert_eq!(
            [0, 1].map(|index| floor["points"][index]["caveat"].as_str()),
            [None, Some("not converged")]
        );
        folder.write(
            "symbols",
            folder.text(&format!("de product:rs-32-28-q256 --channel qsc --p 0.2 --format {format}")),
        );
        folder.refuses("plot symbols --x-axis ebn0 --out a.svg", "no code rate");
    }
}

/// The legend of a pgfplots figure: each label, with the colour of its curve.
fn legend(folder: &Folder, command: &str) -> Vec<(String, String)> {
    folder.text(&format!("{command} legend.tex"));
    let figure = read(folder, "legend.tex");
    let between =
        |text: &str, start: &str, end: char| Some(text.split_once(start)?.1.split(end).next()?.to_owned());
    let lines: Vec<&str> = figure.lines().collect();
    let entry = |pair: &[&str]| {
        let label = between(pair[1], "\\addlegendentry{{", '}')?;
        let curve = between(pair[0], "\\draw[curve", ',')?;
        Some((label, between(&figure, &format!("{{curve{curve}}}{{HTML}}{{"), '}')?))
    };
    lines.windows(2).filter_map(entry).collect()
}

fn labels(legend: &[(String, String)]) -> Vec<&str> {
    legend.iter().map(|(label, _)| label.as_str()).collect()
}

const PREDICT: &str = "predict product:ebch-32-21 --precision 0.1dB --threads 1";

#[test]
fn a_saved_prediction_plots_as_it_was_on_every_axis() {
    let folder = Folder::new();
    let drawn = "--plot first.svg --plot data.json --plot data.csv";
    let report = folder.json(&format!("{PREDICT} --target-fer 1e-3 --ebn0 3,4,5 {drawn}"));
    folder.write("report.json", report.to_string());
    let first = read(&folder, "first.svg");
    assert!(
        [">Frame error rate<", ">Target<", " (dB)<", ">Simulated<"].iter().all(|text| first.contains(text))
    );
    let mut turned = Vec::new();
    for saved in ["report.json", "data.json", "data.csv"] {
        folder.text(&format!("plot {saved} --out again.svg"));
        assert!(read(&folder, "again.svg") == first, "{saved}");
        turned.push(legend(&folder, &format!("plot {saved} --x-axis p --y-axis ber --out")));
    }
    assert!(
        turned.iter().all(|legend| *legend == turned[0])
            && labels(&turned[0]).contains(&"Limit for long codes")
    );

    let curves = curves(&folder, "report.json");
    let plain = curves.iter().find(|curve| curve["method"] == "simulation").unwrap();
    for point in plain["points"].as_array().unwrap() {
        let mut measured = report["measured_points"].as_array().unwrap().iter();
        assert_near(&point["ber"], &measured.find(|measured| measured["p"] == point["p"]).unwrap()["ber"]);
    }
}

#[test]
#[ignore = "takes seconds; .ci/run runs it"]
fn slowly_several_predictions_share_their_formulas_and_take_the_first_labels() {
    let folder = Folder::new();
    for decoder in ["ibdd", "anchor"] {
        folder.write(
            decoder,
            folder.text(&format!("{PREDICT} --target-ber 1e-4 --decoder {decoder} --format json")),
        );
    }
    let all = legend(&folder, "plot ibdd anchor --label A --label B --out");
    assert_eq!(
        labels(&all)[..6],
        ["A", "B", "Limit for long codes", "Genie's floor", "Calculated (ibdd)", "Simulated"]
    );
    assert!(all[0].1 == all[4].1 && all[1..4].iter().all(|other| other.1 != all[0].1), "{all:?}");

    let edited = legend(
        &folder,
        "plot ibdd anchor --drop 1 --drop CALC --rename 2=x=1 --colour floor=#12aB56 --drop 3 --out",
    );
    assert_eq!(labels(&edited)[..3], ["x=1", "Genie's floor", "Simulated"]);
    assert_eq!([&edited[0].1, &edited[1].1], [&all[1].1, "12AB56"]);
    folder.text("predict product:ebch-16-11 --formulas --plot other.json");
    let two_codes = legend(&folder, "plot ibdd other.json --drop formulas --out");
    assert_eq!(labels(&two_codes)[1], "Simulated");
    assert_eq!(curves(&folder, "ibdd other.json")[0]["label"], "Real decoder (ibdd), product:ebch-32-21");
    folder.text("plot ibdd anchor --drop ibdd --rename real=B --out kept.csv");
    let kept = curves(&folder, "kept.csv");
    assert!(kept[0]["label"] == "B" && !read(&folder, "kept.csv").contains("ibdd"), "{kept:?}");
    for (flags, words) in [
        ("--drop 40", "2 (Real decoder (anchor))"),
        ("--drop 0", "names no curve"),
        ("--drop e --drop i", "leaves no curve"),
        ("--rename real=C", "give the number of one"),
        ("--rename 1", "2=Anchor"),
        ("--colour 1=#+12345", "one of blue"),
    ] {
        folder.refuses(&format!("plot ibdd anchor {flags} --out a.svg"), words);
    }
}

#[test]
fn the_points_behind_a_curve_shift_no_number() {
    let folder = Folder::new();
    let compare =
        "compare product:ebch-32-21 --decoder ibdd,anchor --target-ber 1e-4 --precision 0.2dB --threads 1";
    let drawn = legend(&folder, &format!("{compare} --colour 2=#123456 --plot data.csv --plot"));
    assert!(
        drawn[1] == ("anchor".into(), "123456".into()) && labels(&drawn).contains(&"Simulated"),
        "{drawn:?}"
    );
    assert_eq!(curves(&folder, "data.csv")[1]["label"], "anchor");
}

#[test]
fn formulas_are_one_only_if_their_settings_are() {
    let folder = Folder::new();
    for (name, flags) in [("a", ""), ("b", "--iterations 3"), ("d", "--p 0.01,0.15")] {
        folder.write(
            name,
            folder.text(&format!("predict product:ebch-32-21 --formulas {flags} --format json")),
        );
    }
    let count = |files: &str, start: &str| {
        curves(&folder, files)
            .iter()
            .filter(|curve| curve["label"].as_str().unwrap().starts_with(start))
            .count()
    };
    assert_eq!([count("a b", "Limit"), count("a b", "Floor"), count("a d", "Limit")], [2, 1, 1]);
}

#[test]
fn a_formula_has_the_colour_of_its_simulation_and_an_unconverged_point_is_marked() {
    let folder = Folder::new();
    for (name, code) in [("a", "product:ebch-16-11"), ("b", "product:bch-15-11")] {
        folder.text(&format!("floor {code} --p 0.002,0.004,0.2 --max-size 4 --plot {name}.json"));
        folder.text(&format!("simulate {code} --p 0.05 --frames 300 --out {name}.jsonl"));
    }
    let found =
        legend(&folder, "plot a.json b.json b.jsonl a.jsonl --label 1 --label 2 --label 3 --label 4 --out");
    assert_eq!(labels(&found)[2..], ["3", "4", "Not converged"]);
    assert!(found[0].1 == found[3].1 && found[1].1 == found[2].1 && found[0].1 != found[1].1, "{found:?}");

    let rare = "simulate product:bch-15-11 --rare --p 0.001 --repeats 2 --out rare.jsonl";
    assert!(labels(&legend(&folder, &format!("{rare} --plot"))).contains(&"Not converged"));
    folder.write("rare.csv", folder.text("merge rare.jsonl --format csv"));
    for file in ["rare.jsonl", "rare.csv"] {
        assert_eq!(curves(&folder, file)[0]["points"][0]["caveat"], "not converged");
    }
}

#[test]
fn a_standard_is_titled_by_its_name() {
    let folder = Folder::new();
    folder.write("de.csv", folder.text("de g709.2 --p 0.005,0.006 --format csv --plot de.svg"));
    folder.text("plot de.csv --out again.svg");
    assert!(["de.svg", "again.svg"].iter().all(|name| read(&folder, name).contains(">g709.2<")));
}

#[test]
fn the_legend_says_what_is_a_bound_and_what_a_rare_event_estimate() {
    let folder = Folder::new();
    let rows =
        "a,floor,0.01,1e-9,9e-10,2e-9\na,floor,0.02,1e-7,9e-8,2e-7\nb,rare-event,0.01,1e-8,5e-9,2e-8\n";
    folder.write("data.csv", format!("label,method,p,ber,ber_low,ber_high\n{rows}"));
    folder.text("plot data.csv --out a.svg");
    let figure = read(&folder, "a.svg");
    assert!(
        [">a, with proved bounds<", ">b (rare-event estimate)<", "fill-opacity"]
            .iter()
            .all(|part| figure.contains(part))
    );
}

#[test]
fn encodings_line_ends_and_standard_input_read_alike() {
    let folder = folder();
    let clean = curves(&folder, "theirs.csv");
    let windows =
        format!("Mesuré à Häger\n\n{TABLE}").replace(',', ";").replace('.', ",").replace('\n', "\r\n");
    for bytes in [
        format!("\u{feff}{windows}").into_bytes(),
        format!("\u{feff}{windows}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        windows.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        windows.chars().map(|c| c as u8).collect(),
        TABLE.replace('\n', "\r").into_bytes(),
    ] {
        folder.write("theirs.csv", bytes);
        assert_eq!(curves(&folder, "theirs.csv"), clean);
    }
    let mut child = folder
        .command("plot - --label theirs --out piped.json")
        .stdin(Stdio::piped())
        .stdout(Stdio::null())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(TABLE.as_bytes()).unwrap();
    assert!(child.wait().unwrap().success());
    assert_eq!(read(&folder, "piped.json"), read(&folder, "data.json"));
}

#[test]
fn labels_stay_text_in_every_format() {
    let folder = folder();
    folder.text("plot theirs.csv --label ==a_b%&<c --title x_1 --out a.svg --out a.tex --out a.csv");
    assert!(read(&folder, "a.svg").contains(">==a_b%&amp;&lt;c<"));
    assert!(read(&folder, "a.tex").contains(r"{==a\_b\%\&$<$c}") && read(&folder, "a.tex").contains(r"x\_1"));
    assert!(read(&folder, "a.csv").contains("\n'==a_b%&<c,"));
    assert_eq!(curves(&folder, "a.csv")[0]["label"], "==a_b%&<c");
}

/// The capacity of the binary symmetric channel is 1/2 at p = 0.110028, which is 1.7725 dB for that rate.
#[test]
fn the_axes_convert_and_carry_their_reference_lines() {
    let folder = Folder::new();
    folder.write("half.csv", "code rate,p,ber\n0.5,0.05,1e-40\n0.5,0.08,1e-3\n");
    folder.text("plot half.csv --out p.tex --capacity --uncoded --x-limits 0.04:0.12 --y-limits 1e-400:");
    let figure = read(&folder, "p.tex");
    assert!(
        figure.contains("(1.1002786e-1,1.00000e-400)")
            && figure.contains("{Uncoded}")
            && figure.contains("xmin=4.0000000e-2")
    );
    folder.text("plot half.csv --out db.tex --capacity --uncoded --x-axis ebn0");
    let figure = read(&folder, "db.tex");
    assert!(
        figure.contains("(1.7725") && figure.contains("{Uncoded BPSK}") && figure.contains("(4.32254"),
        "{figure}"
    );
}

#[test]
fn a_flag_may_apply_to_one_file() {
    let folder = folder();
    folder.write("bare.txt", "4.2 1e-3\n4.6 1e-6\n");
    folder.refuses("plot theirs.csv bare.txt --out a.svg", "--column bare.txt:ebn0=1,ber=2");
    folder.refuses("plot theirs.csv bare.txt --out a.svg --column bare.txt:ebn0=1,ber=2", "--code");
    let found =
        curves(&folder, "theirs.csv bare.txt --out a.svg --column bare.txt:ebn0=1,ber=2 --code g709.2");
    assert_eq!((&found[1]["label"], &found[1]["points"][1]["ebn0_db"]), (&"bare".into(), &4.6.into()));
}

#[test]
fn bad_requests_are_refused_and_no_file_is_lost() {
    let folder = folder();
    folder.write("paper.tex", "\\documentclass{article}");
    folder.text("plot theirs.csv --out a.csv");
    for (flags, words) in [
        ("--out a.jpg", ".svg, .pdf, .png or .tex"),
        ("--out nowhere/a.svg", "cannot write nowhere/a.svg"),
        ("--out paper.tex", "left alone"),
        ("--out theirs.csv", "left alone"),
        ("a.csv --out a.csv", "would be lost"),
        ("--out a.svg --y-limits 1e-3:1e-9", "lower end first"),
        ("--out a.svg --y-limits 0:1", "above zero"),
        ("--out a.svg --x-limits 0.3:0.4", "nothing to draw"),
        ("--out a.svg --capacity", "--code"),
        ("--out a.svg --label a --label b", "2 labels for 1"),
        ("--out a.svg --column ber=7", "--column names \"7\""),
        ("missing.csv --out a.svg", "cannot read missing.csv"),
    ] {
        folder.refuses(&format!("plot theirs.csv {flags}"), words);
    }
    assert_eq!((read(&folder, "theirs.csv").as_str(), read(&folder, "paper.tex").len()), (TABLE, 23));
    assert!(!folder.path("a.svg").exists());
    folder.refuses("simulate g709.2 --p 1e-3 --time 2h --plot nowhere/a.pdf", "cannot write");
    folder.refuses("de g709.2 --uncoded", "--plot");
}
