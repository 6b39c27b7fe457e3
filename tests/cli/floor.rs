//! `floor`, and its agreement with the simulator's decoder that never miscorrects.

use std::collections::BTreeMap;

use serde_json::Value;

use crate::support::{Folder, json, refuses, text};

fn point(line: &str) -> Value {
    json(line)["points"][0].take()
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

#[test]
fn the_terms_add_up_to_a_floor_between_its_bounds() {
    let point = point("floor product:ebch-128-113 --p 0.0131");
    let terms = point["terms"].as_array().unwrap();
    let sum = |key: &str| terms.iter().map(|term| number(&term[key])).sum::<f64>();
    assert!((sum("ber") / number(&point["ber"]) - 1.0).abs() < 1e-12 && (sum("share") - 1.0).abs() < 1e-12);
    assert_eq!((&terms[1]["rows"], &terms[1]["weight"]), (&4.into(), &12.into()));
    assert_eq!(terms[1]["multiplicity"], (24 * 10_668_000_u64.pow(2)).to_string());
    let [low, ber, high] = ["ber_low", "ber", "ber_high"].map(|key| number(&point[key]));
    assert!(low < ber && ber < high && high < 1.1 * low);
}

#[test]
fn what_is_not_proved_or_not_converged_is_said_in_every_format() {
    let line = "floor product:ebch-128-113 --p 0.022,0.03 --max-size 8";
    for words in ["has not converged", "above the threshold", "too loose to use"] {
        assert!(text(line).replace("\n  ", " ").contains(words), "{words}");
        assert!(
            String::from_utf8_lossy(&Folder::new().run(&format!("{line} --format csv")).stderr)
                .contains(words)
        );
    }
    let loose = point(line);
    assert!(loose["ber_high"].is_null() && loose["fer_high"].is_null() && loose["converged"] == false);
    let unproved = point("floor holzbaur --p 1e-3 --model holzbaur");
    assert!(unproved["ber_low"].is_null() && unproved["ber_high"].is_null());
}

#[test]
fn a_rate_below_the_range_of_a_double_keeps_its_value() {
    let line = "floor product:ebch-128-113 --p 1e-50 --model minimal";
    assert!(text(line).contains("6.402e-443"));
    assert!((number(&point(line)["log10_ber"]) + 450.0 - 64_016_001_f64.log10()).abs() < 1e-10);
}

/// The simulator's 95% interval, widened to twice its size about the estimate: four standard deviations.
fn interval(measured: &Value, rate: &str) -> std::ops::Range<f64> {
    let [value, low, high] = ["", "_low", "_high"].map(|end| number(&measured[format!("{rate}{end}")]));
    value * (low / value).powi(2)..value * (high / value).powi(2)
}

#[test]
#[ignore = "takes seconds; .ci/run runs it"]
fn slowly_the_genie_meets_the_exact_floor_and_its_bounds() {
    for (task, window) in [
        ("product:ebch-32-26 --p 0.006", ""),
        ("product:rs-8-6-q16+rs-8-4-q16 --p 0.02", ""),
        ("half-product:ebch-32-21 --p 0.04", ""),
        ("staircase:ebch-32-26 --p 0.008", ""),
        ("braided:ebch-48-41 --p 0.005", ""),
        ("half-braided:ebch-48-41 --p 0.004", ""),
        ("product:ebch-32-26 --p 0.013 --post flip", ""),
        ("product:bch-31-26 --p 0.009 --post erase", ""),
        ("half-product:ebch-32-26 --p 0.01 --post flip", ""),
        ("half-product:ebch-32-26 --p 0.01 --post erase", ""),
        ("staircase:rs-16-14-q32 --p 0.006 --post erase", "--window 16"),
    ] {
        let floor = point(&format!("floor {task}"));
        let measured =
            point(&format!("simulate {task} --decoder genie --iterations inf --errors 100 {window}"));
        for rate in ["ber", "fer"] {
            let (seen, bound) =
                (interval(&measured, rate), |end: &str| floor[format!("{rate}_{end}")].as_f64());
            assert!(seen.contains(&number(&floor[rate])), "{task} {rate}: {} {seen:?}", floor[rate]);
            assert!(bound("low").is_none_or(|low| low < seen.end), "{task} {rate}");
            assert!(bound("high").is_none_or(|high| high > seen.start), "{task} {rate}");
        }
    }
}

#[test]
fn the_search_predicts_what_the_simulators_post_processing_resolves() {
    for (code, shape, search) in [
        ("product:ebch-32-21", "--rows 6 --cols 6 --weight 22", "--t 2"),
        ("product:ebch-16-11+ebch-16-7", "--rows 7 --cols 5 --weight 25", "--t 1,2"),
        ("half-product:ebch-32-21", "--rows 7 --cols 7 --weight 12", "--t 2 --symmetric"),
    ] {
        let searched = &json(&format!("patterns {shape} {search} --post flip"))["counts"][0];
        let [count, unresolved] =
            ["count", "unresolved"].map(|key| searched[key].as_str().unwrap().parse::<f64>().unwrap());
        let share = 1.0 - unresolved / count;
        let solved = number(
            &json(&format!("inject {code} {shape} --decoder genie --post flip --trials 4000"))["solved"],
        );
        assert!((0.1..0.9).contains(&share), "{code}: {share}");
        assert!(
            (solved - 4000.0 * share).abs() < 4.0 * (4000.0 * share * (1.0 - share)).sqrt(),
            "{code}: {solved} {share}"
        );
    }
}

#[test]
fn resolved_shares_come_from_the_user_or_from_inject() {
    let term = |line: &str| {
        let point = point(&format!(
            "floor holzbaur --model holzbaur --post flip --p 5e-3 --xi 1.6e-3 --max-size 4 {line}"
        ));
        point["terms"]
            .as_array()
            .unwrap()
            .iter()
            .find(|term| term["rows"] == 3 && term["cols"] == 4)
            .unwrap()
            .clone()
    };
    assert_eq!(format!("{:.1e}", number(&term("--solved 3x4x12=51%,3x3x9=1")["ber"])), "2.0e-15");
    let injected = json("inject holzbaur --rows 3 --cols 4 --weight 12 --post flip --trials 200 --seed 3");
    assert_eq!(number(&term("--trials 200 --seed 3")["solved_share"]), number(&injected["solved"]) / 200.0);
}

#[test]
fn a_custom_layout_has_the_floor_of_the_family_that_it_describes() {
    let folder = Folder::new();
    let position = |name, words, side| {
        format!("[[position]]\nname = '{name}'\ncomponent = 'ebch-64-51'\nwords = {words}\nside = '{side}'\n")
    };
    let link = |from| format!("[[link]]\nfrom = '{from}'\nto = 'c'\n");
    let positions = position("a", 24, "row") + &position("b", 40, "row") + &position("c", 64, "column");
    folder.write("split.toml", positions + &link("a") + &link("b"));
    for post in ["none", "erase", "flip"] {
        let ber = |code: &str| {
            number(
                &folder.json(&format!("floor {code} --p 0.01 --max-size 6 --post {post}"))["points"][0]["ber"],
            )
        };
        assert!((ber("split.toml") / ber("product:ebch-64-51") - 1.0).abs() < 1e-12, "{post}");
    }
}

#[test]
fn a_figure_has_the_bounds_as_a_band() {
    let folder = Folder::new();
    folder.text("floor product:ebch-32-21 --p 0.02:0.1:0.02 --max-size 8 --plot floor.tex");
    let figure = String::from_utf8(folder.read("floor.tex")).unwrap();
    assert!(figure.contains("proved bounds") && figure.contains("Not converged"));
}

#[test]
fn bad_input_is_refused() {
    for (flags, words) in [
        ("holzbaur", "--p"),
        ("holzbaur --p 0.5", "out of range"),
        ("holzbaur --p nan", "not a finite number"),
        ("holzbaur --p 0.2:0.1:0.01", "empty"),
        ("holzbaur --p 1e-3 --model best", "exact"),
        ("holzbaur --p 1e-3 --model condo", "only product"),
        ("condo-bch --p 1e-3 --model smith", "only staircase"),
        ("condo-bch --p 1e-3 --model condo --post erase", "only flipping"),
        ("condo-rs --p 1e-3 --post flip", "--model condo"),
        ("condo-bch --p 1e-3 --xi 1e-3", "smith and holzbaur"),
        ("holzbaur --p 1e-3 --model smith --xi nan", "out of range"),
        ("holzbaur --p 0.3 --model smith --xi 0.3", "past 0.5"),
        ("condo-bch --p 1e-3 --max-size 2", "raise --max-size"),
        ("condo-bch --p 1e-3 --max-size 5 --post erase", "raise --max-size"),
        ("condo-bch --p 1e-3 --trials 10", "nothing is measured"),
        ("holzbaur --p 1e-3 --solved 3x3x9=1", "with --post"),
        ("holzbaur --p 1e-3 --model holzbaur --post flip --solved 3x3x9=51", "out of range"),
        ("holzbaur --p 1e-3 --model holzbaur --post flip --solved 3x3x8=1", "no counted stall pattern"),
        ("holzbaur --p 1e-3 --plot missing/floor.svg", "missing"),
    ] {
        refuses(&format!("floor {flags}"), words);
    }
}

#[test]
fn the_leading_term_says_what_it_is() {
    let floor = json("floor product:bch-31-21 --model ibdd --p 1e-4");
    assert!((number(&floor["points"][0]["ber"]) / 1.679_152e-29 - 1.0).abs() < 1e-6);
    assert!(
        floor["points"][0]["status"] == "limit for low p" && floor["leading_term"]["rates_are_exact"] == true
    );
    let chain = json("floor staircase:bch-62-50 --model ibdd --p 1e-4")["leading_term"].take();
    assert!(chain["patterns_are_exact"] == true && chain["rates_are_exact"] == false);
    refuses("floor product:bch-31-21 --model ibdd --p 1e-4 --post flip", "no post-processing");
    refuses("floor g709.2 --model ibdd --p 1e-4 --first columns", "block code");
}

#[test]
fn the_real_floor_lists_its_patterns_and_says_where_it_does_not_apply() {
    let point = json("floor product:ebch-64-51 --model real --post erase --p 0.01")["points"][0].take();
    let first = &point["terms"][0];
    // Erasing clears every 3 × 3 pattern, but not three words that sit on one codeword of weight 6.
    assert!(
        point["status"] == "approximation"
            && first["weight"] == 12
            && number(&first["rows"]) * number(&first["cols"]) == 18.0,
        "{point}"
    );
    refuses("floor condo-rs --model real --post erase --p 1e-3", "values of its errors");
    refuses("floor product:bch(nu=10,t=9) --model real --p 1e-3", "up to 8");
    refuses("floor haeger-t2 --model real --max-size 5 --p 1e-3", "fixed size");
}

/// A staircase code whose every position has 16 weak words and 16 others.
fn mixed_staircase(others: &str) -> Folder {
    let folder = Folder::new();
    let links =
        ["a", "b"].map(|from| ["a", "b"].map(|to| format!("{{ from = '{from}', to = '{to}', shift = 1 }}")));
    let positions = [("a", "ebch-64-57"), ("b", others)]
        .map(|(name, component)| format!("{{ name = '{name}', component = '{component}', words = 16 }}"));
    folder.write(
        "mixed.toml",
        format!("position = [{}]\nlink = [{}]", positions.join(", "), links.concat().join(", ")),
    );
    folder
}

/// The multiplicity of each shape and weight, over the terms that pass a test.
fn multiplicities(point: &Value, is_wanted: impl Fn(&Value) -> bool) -> BTreeMap<[u64; 3], u128> {
    let mut sums = BTreeMap::new();
    for term in point["terms"].as_array().unwrap().iter().filter(|term| is_wanted(term)) {
        let shape = ["rows", "cols", "weight"].map(|key| term[key].as_u64().unwrap());
        *sums.entry(shape).or_default() += term["multiplicity"].as_str().unwrap().parse::<u128>().unwrap();
    }
    sums
}

/// Its weak words alone are a staircase code of half the width.
#[test]
fn a_mixed_code_has_its_terms_by_component_also_after_flipping() {
    let folder = mixed_staircase("ebch-64-51");
    for post in ["none", "flip"] {
        let flags = format!("--p 0.003 --max-size 4 --post {post}");
        let [whole, split, weak] = ["mixed.toml", "mixed.toml --by-component", "staircase:ebch-32-26"]
            .map(|code| folder.json(&format!("floor {code} {flags}"))["points"][0].take());
        assert_eq!(multiplicities(&split, |_| true), multiplicities(&whole, |_| true));
        let of_weak_words = multiplicities(&split, |term| term["words_ebch-64-51"] == 0);
        assert!(!of_weak_words.is_empty() && of_weak_words == multiplicities(&weak, |_| true), "{split}");
        let ber: f64 = split["terms"].as_array().unwrap().iter().map(|term| number(&term["ber"])).sum();
        assert!((ber / number(&whole["ber"]) - 1.0).abs() < 1e-12);
    }
    folder.text("floor mixed.toml --p 0.003 --by-component --terms 1 --table terms.tex");
    // C(16,2) (C(32,2) − C(16,2)) patterns of four weak words.
    let latex = String::from_utf8(folder.read("terms.tex")).unwrap();
    assert!(latex.contains("$2$ & $2$ & $4$ & $4$ & $0$ & $45120$"), "{latex}");
    folder.refuses("floor mixed.toml --p 0.003 --by-component --model real", "--model exact");
}

/// The formula leaves none of the first three shapes, and some of the last.
#[test]
fn flipping_resolves_in_a_chain_of_groups_what_its_formula_says() {
    for others in ["ebch-64-51", "ebch-64-57"] {
        let folder = mixed_staircase(others);
        let left =
            multiplicities(&folder.json("floor mixed.toml --p 0.003 --post flip")["points"][0], |_| true);
        for [rows, cols, weight] in [[4, 4, 8], [5, 4, 10], [5, 5, 10], [4, 5, 11]] {
            let planted = folder.json(&format!(
                "inject mixed.toml --rows {rows} --cols {cols} --weight {weight} --post flip --decoder genie --trials 100"
            ));
            assert_eq!(planted["solved"] != 100, left.contains_key(&[rows, cols, weight]), "{planted}");
        }
    }
}
