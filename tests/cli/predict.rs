use serde_json::Value;

use crate::support::{Folder, json, refuses, text};

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

#[test]
fn a_floor_above_the_target_is_named_and_sets_the_gain() {
    let report = json("predict --formulas product:eBCH(195,178)");
    // The minimal patterns alone: 9 · C(195,3)² · p⁹ / 195² = 1e-15.
    let p = (1e-15 * 195.0_f64.powi(2) / (9.0 * 1_216_865.0_f64.powi(2))).powf(1.0 / 9.0);
    assert!((number(&report["target"]["p"]) / p - 1.0).abs() < 1e-3);
    assert_eq!(report["target"]["floor_limited"], true);
    assert!(number(&report["target"]["ncg_db"]) + 2.0 < number(&report["waterfall_target"]["ncg_db"]));
    assert_eq!(report["patterns"][0]["weight"], 9);
    let values: Vec<f64> =
        report["points"].as_array().unwrap().iter().map(|point| number(&point["p"])).collect();
    let last = &report["points"][values.len() - 1];
    assert!(values.is_sorted() && values[0] <= p && number(&last["calculated_ber"]) > 1e-3, "{report}");
    let screen = text("predict --formulas condo-bch").replace("\n  ", " ");
    for words in ["floor lies above the target", "limit for long codes", "ignores miscorrections"] {
        assert!(screen.contains(words), "{screen}");
    }
}

#[test]
fn the_target_is_met_by_the_sum_of_waterfall_and_floor() {
    // The floor at the foot of the waterfall is half of this target, so neither alone gives the answer.
    let flags = "haeger-t3 --iterations 3";
    let floor = number(&json(&format!("predict --formulas {flags}"))["waterfall_target"]["floor_ber"]);
    let report = json(&format!("predict --formulas {flags} --target-ber {}", 2.0 * floor));
    let point = &json(&format!("predict --formulas {flags} --p {}", report["target"]["p"]))["points"][0];
    let waterfall = number(&point["waterfall_ber"]);
    let sum = number(&point["waterfall_ber"]) + number(&point["floor_ber"]);
    assert!((sum / (2.0 * floor) - 1.0).abs() < 1e-3 && waterfall < 0.9 * sum, "{point}");
    assert!(number(&point["floor_ber_low"]) <= number(&point["floor_ber"]));
}

#[test]
fn a_chain_with_a_low_floor_gains_what_density_evolution_says() {
    let predicted = json("predict --formulas g709.2 --window 6");
    let evolved = json("de g709.2 --window 6");
    assert_eq!(predicted["target"]["floor_limited"], false);
    assert!((number(&predicted["target"]["ncg_db"]) - number(&evolved["target"]["ncg_db"])).abs() < 1e-4);
}

#[test]
fn post_processing_lowers_the_floor_and_is_drawn() {
    let folder = Folder::new();
    let report = folder.json("predict --formulas condo-bch --post erase --p 2e-3,4e-3 --plot figure.csv");
    assert!(number(&report["points"][0]["floor_ber"]) < 1e-20 && report["patterns"][0]["weight"] == 18);
    assert!(std::fs::read_to_string(folder.path("figure.csv")).unwrap().contains("Floor after erase"));
}

#[test]
#[ignore = "takes seconds; .ci/run runs it"]
fn slowly_measuring_takes_the_gain_from_the_real_decoder() {
    let flags = "product:bch-15-11 --target-ber 1e-9 --iterations inf --p 2e-3 --measure --precision 0.1dB";
    let [genie, real] =
        ["genie", "ibdd"].map(|decoder| json(&format!("predict {flags} --decoder {decoder}")));
    // The floor formula is exact for a genie, to far better than the interval of the measurement.
    let formula = number(&genie["formula_target"]["p"]);
    let simulated = &genie["real"]["simulated"];
    let [low, high] = ["p_low", "p_high"].map(|key| number(&simulated[key]));
    assert!((number(&simulated["p"]) - formula).abs() < high - low, "{genie}");
    assert!(number(&genie["target"]["p_high"]) < 1.2 * number(&genie["target"]["p_low"]), "{genie}");
    assert!(genie["points"][0]["measured_ber"].is_f64() && genie["target"]["is_measured"] == true);
    // A perfect component miscorrects whenever it fails, so the two intervals must lie apart.
    assert!(number(&real["target"]["ncg_db_high"]) < number(&genie["target"]["ncg_db_low"]), "{real}");
    assert_eq!(real["decoding"]["decoder"], "ibdd");
}

#[test]
fn settings_that_no_formula_describes_are_refused() {
    refuses("predict --formulas condo-bch --decoder anchor", "leave out --formulas");
    refuses("predict --formulas condo-rs --post emmadi", "leave out --formulas");
    refuses("predict --formulas condo-bch --measure", "one of the two");
    refuses("predict condo-bch --precision 5%", "such as 0.02dB");
    refuses("predict --formulas condo-bch --window 8", "block code");
    refuses("predict --formulas condo-bch --p nan", "finite number");
    refuses("predict --formulas condo-bch --plot missing/figure.pdf", "cannot write");
}

#[test]
fn a_diverged_floor_is_never_printed_as_a_rate() {
    let report = json("predict --formulas product:ebch-32-21 --p 0.3:0.4:0.01");
    for point in report["points"].as_array().unwrap() {
        assert!(point["floor_ber"].is_null() && point["floor_remark"] == "diverges", "{point}");
    }
    Folder::new().text("predict --formulas product:ebch-32-21 --target-ber 0.45 --plot high.svg");
}

#[test]
fn a_floor_above_the_threshold_is_marked() {
    let point = &json("predict --formulas product:bch-255-231 --p 0.021")["points"][0];
    assert_eq!(point["floor_remark"], "above threshold");
}

#[test]
#[ignore = "takes seconds; .ci/run runs it"]
fn slowly_the_real_answer_agrees_with_plain_simulation_on_any_threads() {
    let line = "predict product:ebch-32-21 --target-ber 1e-4";
    let report = json(&format!("{line} --threads 1"));
    assert_eq!(report, json(&format!("{line} --threads 3")));
    let real = &report["real"];
    assert!(
        real["converged"] == true && number(&real["ncg_db_high"]) < number(&report["target"]["ncg_db"]),
        "{real}"
    );
    let plain = |p: &str| json(&format!("simulate product:ebch-32-21 --p {} --errors 300 --seed 5", real[p]));
    let [low, high] = ["p_low", "p_high"].map(|p| plain(p)["points"][0].clone());
    assert!(number(&low["ber_low"]) < 1e-4 && 1e-4 < number(&high["ber_high"]), "{low} {high}");
}

/// The formulas give the simulation no more than a `p` at which to look first.
#[test]
fn a_genie_reaches_1e_15_where_its_proved_bounds_do() {
    let report = json("predict product:ebch-32-21 --decoder genie --iterations inf");
    let real = &report["real"];
    assert!(real["ber"] == 1e-15 && real["converged"] == true && real["limited_by"] == "floor", "{real}");
    for point in report["points"].as_array().unwrap() {
        let [low, high] = ["floor_ber_low", "floor_ber_high"].map(|key| point[key].as_f64());
        let rates =
            ["real_ber_low", "real_ber", "real_ber_high", "calculated_ber"].map(|key| number(&point[key]));
        assert!(
            rates.iter().all(|rate| (low.unwrap_or(0.0)..=high.unwrap_or(1.0)).contains(rate)),
            "{point}"
        );
    }
    let real = &real["simulated"];
    // Twice the interval is four standard deviations.
    let [low, high] = ["p_low", "p_high"].map(|key| 2.0 * number(&real[key]) - number(&real["p"]));
    let proved = &json(&format!("floor product:ebch-32-21 --p {low},{high}"))["points"];
    assert!(
        number(&proved[0]["ber_high"]) < 1e-15 && 1e-15 < number(&proved[1]["ber_low"]),
        "{real} {proved}"
    );
}

/// By `q = p · Pr(Bin(7, p) ≥ 1)` and `BER = q · Pr(Bin(7, q) ≥ 1)`.
#[test]
fn one_iteration_of_a_genie_is_exact_and_its_simulation_finds_the_same() {
    let report = json("predict product:ebch-8-4 --decoder genie --iterations 1 --target-ber 1e-6");
    let real = &report["real"];
    let after = |p: f64| p * (1.0 - (1.0 - p).powi(7));
    assert!(
        (after(after(number(&real["p"]))) / 1e-6 - 1.0).abs() < 1e-4 && real["part"] == "leftovers",
        "{real}"
    );
    assert!((number(&real["simulated"]["p"]) / number(&real["p"]) - 1.0).abs() < 0.02, "{real}");
}

/// 1500 failed frames of `simulate` give 7.7e-6, 9.7e-6 and 1.10e-5 at p = 0.053, 0.0535 and 0.054.
#[test]
#[ignore = "takes seconds; .ci/run runs it"]
fn slowly_a_target_that_is_cheap_to_reach_is_counted_there() {
    let real = &json("predict product:ebch-32-21 --post erase --target-ber 1e-5")["real"];
    assert!((number(&real["p_low"])..number(&real["p_high"])).contains(&0.0537), "{real}");
}

#[test]
#[ignore = "takes seconds; .ci/run runs it"]
fn slowly_leftovers_reach_the_target_as_a_power_of_p() {
    // `simulate --rare` gives 2.4e-19 at p = 1e-6.
    let report = json("predict product:ebch-64-57 --iterations 1 --p 1e-6");
    assert!(report["real"]["converged"] == true && report["real"]["part"] == "leftovers", "{report}");
    assert!((number(&report["points"][0]["real_ber"]) / 2.4e-19).ln().abs() < 0.4, "{report}");
}

#[test]
#[ignore = "takes seconds; .ci/run runs it"]
fn slowly_a_chain_that_stays_stuck_has_the_rate_of_simulate() {
    let flags = "staircase:bch-100-79 --window 6 --p 0.045";
    let predicted = json(&format!("predict {flags} --target-ber 1e-3 --precision 0.03dB"));
    let simulated = json(&format!("simulate {flags} --frames 5e5 --seed 9"));
    let [point, plain] = [&predicted, &simulated].map(|report| &report["points"][0]);
    for rate in ["ber", "fer"] {
        let [low, high] = ["low", "high"].map(|end| number(&point[format!("real_{rate}_{end}")]));
        let [least, most] = ["low", "high"].map(|end| number(&plain[format!("{rate}_{end}")]));
        assert!(low < most && least < high && high < 3.0 * low && most < 3.0 * least, "{point} {plain}");
    }
    assert!(
        predicted["onsets"][0]["onset_rate"].is_f64()
            && predicted["notes"].to_string().contains("stay stuck")
    );
}

#[test]
fn a_frame_error_rate_is_a_target_too() {
    let report = json("predict product:ebch-32-21 --target-fer 1e-2 --precision 0.05dB");
    let real = &report["real"];
    assert!(
        real["fer"] == 1e-2 && real["ber"].is_null() && report["points"][0]["real_fer_low"].is_f64(),
        "{real}"
    );
    let plain = json(&format!(
        "simulate product:ebch-32-21 --p {},{} --errors 400 --seed 5",
        real["p_low"], real["p_high"]
    ));
    assert!(
        number(&plain["points"][0]["fer_low"]) < 1e-2 && 1e-2 < number(&plain["points"][1]["fer_high"]),
        "{plain}"
    );
    // The minimal patterns alone: C(32,3)² · p⁹ = 1e-20.
    let formulas = json("predict --formulas product:ebch-32-21 --decoder genie --target-fer 1e-20");
    let p = (1e-20 / 4960.0_f64.powi(2)).powf(1.0 / 9.0);
    assert!(["target", "calculated"].iter().all(|key| (number(&formulas[key]["p"]) / p - 1.0).abs() < 1e-3));
    assert!(text("predict --formulas product:ebch-32-21 --target-fer 1e-9").contains("Genie's floor (BER)"));
    refuses("predict product:ebch-32-21 --target-fer 1e-9 --target-ber 1e-9", "cannot be used with");
}

#[test]
fn no_floor_describes_a_target_above_the_threshold() {
    let real = &json("predict product:ebch-32-21 --target-ber 0.3 --precision 0.5dB")["real"];
    assert!(real["limited_by"] == "waterfall" && real["floor_ber"].is_null(), "{real}");
    // With t = 1 the waterfall begins right at the threshold, and the floor below it still counts.
    assert_eq!(
        json("predict --formulas product:bch-15-11 --iterations inf")["target"]["floor_limited"],
        true
    );
    // So far above the threshold a genie leaves nearly all errors, and never more.
    let target = &json("predict --formulas half-product:rs-40-36-q256 --target-ber 3e-2")["target"];
    assert!((0.03..0.031).contains(&number(&target["p"])) && target["floor_limited"] == false, "{target}");
}

#[test]
fn a_gain_is_marked_where_the_rate_is_only_a_bound() {
    let folder = Folder::new();
    folder.write(
        "late.toml",
        "position = [{ name = 'a', component = 'ebch-32-26', words = 16 }, { name = 'b', component = 'ebch-32-26', words = 16 }]\n\
         link = [{ from = 'a', to = 'b', starts = [16, 16] }, { from = 'b', to = 'a', shift = 1, starts = [0, 0] }]",
    );
    let screen = folder.text("predict --formulas late.toml --target-ber 1e-3");
    assert!(
        screen.contains("In that limit  at least") && screen.contains("The rate is a lower bound"),
        "{screen}"
    );
}

#[test]
fn the_screen_and_the_figure_lead_with_the_real_decoder() {
    let folder = Folder::new();
    let screen = folder.text(
        "predict product:ebch-32-21 --target-ber 1e-4 --decoder anchor --precision 0.1dB --plot figure.csv",
    );
    let place = |words: &str| screen.find(words).unwrap_or_else(|| panic!("{words}: {screen}"));
    assert!(place("Real decoder") < place("Coding gain") && place("Coding gain") < place("Real BER"));
    assert!(std::fs::read_to_string(folder.path("figure.csv")).unwrap().contains("Real decoder (anchor)"));
}

#[test]
fn the_calculation_is_the_sum_of_its_two_models_and_leads_the_formulas() {
    let flags = "product:ebch-128-113 --iterations 6";
    let report = json(&format!("predict --formulas {flags} --target-ber 3e-7"));
    let p = &report["calculated"]["p"];
    let parts = [format!("de {flags} --target-ber 3e-7"), "floor product:ebch-128-113".to_owned()]
        .map(|command| json(&format!("{command} --model real --p {p}"))["points"][0].take());
    let [waterfall, floor] = parts.each_ref().map(|point| number(&point["ber"]));
    assert!(((waterfall + floor) / 3e-7 - 1.0).abs() < 1e-3 && floor.min(waterfall) > 1e-8, "{parts:?}");
    assert_eq!(report["calculated"]["limited_by"], if floor > waterfall { "floor" } else { "waterfall" });
    let point = &json(&format!("predict --formulas {flags} --target-ber 3e-7 --p {p}"))["points"][0];
    assert!((number(&point["calculated_ber"]) / 3e-7 - 1.0).abs() < 1e-3, "{point}");
    let screen = text(&format!("predict --formulas {flags} --decoder ibdd"));
    assert!(screen.find("Calculated").is_some_and(|place| Some(place) < screen.find("Formulas")), "{screen}");
}

/// In the second, flipping and its iteration clear most leftovers, which the waterfall's formula does not know.
#[test]
fn the_calculation_is_set_beside_the_simulation() {
    let compared = |flags: &str| {
        let report = json(&format!("predict {flags} --precision 0.05dB"));
        (report["calculated"]["agrees"].as_bool(), report["notes"].to_string().contains("disagree"))
    };
    assert_eq!(compared("product:ebch-64-45 --target-ber 1e-4"), (Some(true), false));
    assert_eq!(
        compared("product:ebch-32-21 --iterations 1 --post flip --target-ber 1e-4"),
        (Some(false), true)
    );
}

#[test]
fn a_decoder_without_a_formula_says_why() {
    let report = json("predict product:ebch-32-21 --target-ber 1e-3 --decoder anchor --precision 0.2dB");
    assert!(report["calculated"].is_null() && report["points"][0]["calculated_ber"].is_null());
    assert!(report["notes"].to_string().contains("not calculated: the formulas know only"), "{report}");
}

#[test]
fn a_run_without_time_passes_no_formula_off_as_real() {
    let report = json("predict product:ebch-256-239 --time 1ms");
    let real = &report["real"];
    assert!(real["p"].is_null() && real["converged"] == false && real["cut_short"] == true, "{real}");
    assert!(report["target"]["p"].is_f64() && report["notes"][0].as_str().unwrap().contains("--time"));
}

#[test]
#[ignore = "takes seconds; .ci/run runs it"]
fn slowly_a_code_too_large_to_simulate_gets_the_formulas_and_a_note() {
    let report = json("predict staircase:bch-65534-65486");
    assert!(report["real"].is_null() && report["target"]["ncg_db"].is_f64());
    let notes = report["notes"].to_string();
    assert!(notes.contains("Nothing was simulated") && notes.contains("would hold"), "{report}");
    assert!(!notes.contains("`errfloor predict`"), "{report}");
}

#[test]
fn no_stall_patterns_are_listed_above_the_threshold() {
    let line = "predict product:ebch-32-21 --formulas --target-ber";
    assert_eq!(json(&format!("{line} 0.3"))["patterns"], serde_json::json!([]));
    assert!(json(&format!("{line} 1e-9"))["patterns"][0]["ber"].is_f64());
}

#[test]
fn one_answer_fits_the_screen_and_json_keeps_the_rest() {
    let simulated = "product:ebch-32-21 --target-ber 1e-3 --precision 0.1dB";
    let others = ["product:ebch-32-21 --formulas --target-fer 1e-9", "kp4 --channel pam4(a=0.75)"];
    for flags in others.into_iter().chain([simulated]) {
        let screen = text(&format!("predict {flags}"));
        assert!(screen.lines().count() <= 30 && screen.matches("Coding gain").count() == 1, "{screen}");
        let is_absurd = |word: &str| word.parse::<f64>().is_ok_and(|number| number < 1e-99);
        assert!(!screen.split_whitespace().any(is_absurd), "{screen}");
        assert_eq!(screen.contains("In that limit"), flags.contains("--formulas"), "{screen}");
        if flags == simulated {
            assert!(
                screen.matches("dB net").count() == 2 && !screen.contains("density evolution"),
                "{screen}"
            );
        }
    }
    let report = json(&format!("predict {simulated}"));
    assert!(report["target"]["ncg_db"].is_f64() && report["points"][0]["waterfall_ber"].is_f64(), "{report}");
    assert!(report["notes"].to_string().contains("density evolution"), "{report}");
    // The rows that a user asks for are all shown.
    assert!(text("predict kp4 --p 1e-4:4e-3:1e-4").lines().count() > 40);
}
