//! errfloor's own output, as printed and as saved again.

use errfloor_validation::Channel;

use super::{hints_of, parse, read, refusal, says, summary};
use crate::curve::Method;
use crate::marking::Caveat;

const FLOOR: &str = "p,ber,ber_high,ser,status,converged,code,method,channel\n\
0.1,1.0000000000e-1,,1e-1,not converged,false,product:ebch-32-21,floor,bsc\n\
0.03,4.4752000000e-9,4.5e-9,4e-9,converged,true,product:ebch-32-21,floor,bsc\n";
const SIMULATION: &str = "p,ebn0_db,frames,frame_errors,ber,word_decodings,channel,code,method,decoder\n\
0.08,3.602,2000,41,8.125e-3,21739,bsc,product:ebch-32-21,simulation,ibdd\n";
const PREDICTION: &str = "p,calculated_ber,waterfall_ber,floor_ber,floor_remark,code,channel,real_ber,novel\n\
0.08,2e-3,0,5e-2,rough,product:ebch-32-21,bsc,8e-3,1\n0.04,,0,2e-9,,product:ebch-32-21,bsc,,2\n";

fn without(text: &str, dropped: impl Fn(usize) -> bool) -> String {
    let line = |line: &str| {
        let kept = line.split(',').enumerate().filter(|&(at, _)| !dropped(at));
        kept.map(|(_, cell)| cell).collect::<Vec<_>>().join(",") + "\n"
    };
    text.lines().map(line).collect()
}

#[test]
fn a_prediction_has_its_curves_in_one_order() {
    let (curves, remarks) = read(PREDICTION);
    assert_eq!(summary(&curves), "0.08>0e0 0.04>0e0 | 0.08>5e-2 0.04>2e-9 | 0.08>8e-3 | 0.08>2e-3");
    let methods: Vec<&str> = curves.iter().map(|read| read.curve.method.name()).collect();
    assert_eq!(methods, ["density-evolution", "floor", "scaling", "density-evolution"]);
    assert_eq!(curves[1].marking.caveats, [Some(Caveat::Unconverged), None]);
    assert_eq!(curves[3].title, Some("Calculated"));
    assert!(remarks.warnings.is_empty() && remarks.notes.is_empty());
    let (added, remarks) = read(PREDICTION.replace("novel", "my_ber"));
    assert!(summary(&added) == summary(&curves) && says(&remarks.notes, "not used: my_ber"));
}

#[test]
fn a_report_that_was_saved_again_reads_the_same() {
    for text in [FLOOR, SIMULATION, PREDICTION] {
        let curves = |text: &str| {
            read(text).0.into_iter().map(|read| (read.curve, read.parts, read.marking)).collect::<Vec<_>>()
        };
        let german = text.replace(',', ";").replace('.', ",");
        for saved in [
            format!("\u{feff}{}", text.replace('\n', "\r\n")),
            text.replace(',', "\t").replace("true", "TRUE").replace("false", "FALSE"),
            german.replace("true", "WAHR").replace("false", "FALSCH").replace(";2000;", ";2.000;") + ";;;\n",
            format!("\"{}\"", german.trim_end().replace(';', "\",\"").replace('\n', "\"\n\"")),
            format!("Results of Monday\n\n{text}"),
            text.replace(',', " | "),
        ] {
            assert_eq!(curves(&saved), curves(text), "{saved}");
        }
    }
}

#[test]
fn dropped_columns_never_pass_off_a_rough_floor_as_sound() {
    for dropped in 0..1 << 7 {
        let text = without(FLOOR, |at| at >= 2 && dropped >> (at - 2) & 1 == 1);
        let (curves, remarks) = read(&text);
        let is_marked = text.contains("converged") && curves[0].curve.method == Method::Floor;
        assert_eq!(summary(&curves), "0.1>1e-1 0.03>4.4752e-9", "{text}");
        assert_eq!([0, 1].map(|at| curves[0].marking.caveat(at).is_some()), [is_marked, false], "{text}");
        assert_eq!(
            says(&remarks.warnings, "may be rough"),
            text.contains("ser,code,method,channel"),
            "{text}"
        );
    }
}

#[test]
fn a_damaged_report_is_refused_with_its_place() {
    for (text, words) in [
        (SIMULATION.replace("8.125e-3", "0.00"), "line 2, column 5 (ber): \"0.00\" is not above 0"),
        (SIMULATION.replace("8.125e-3", "8.13E+03"), "is not a rate"),
        (SIMULATION.replace("3.602", "3602"), "is not an Eb/N0"),
        (SIMULATION.replace("2000", "20"), "number of frames"),
        (format!("{SIMULATION}\n0.07,4.0,20"), "line 4 has 3 cells"),
        (without(FLOOR, |at| at == 4).replace("false", "FALSCH"), "is not true or false"),
    ] {
        assert!(refusal(&text).contains(words), "{}", refusal(&text));
    }
}

#[test]
fn joined_reports_carry_a_curve_on_unless_they_repeat_it() {
    let joined = |from: &str, to: &str| read(format!("{SIMULATION}{}", SIMULATION.replace(from, to))).0;
    assert_eq!(summary(&joined("0.08", "0.09")), "0.08>8.125e-3 0.09>8.125e-3");
    assert_eq!(summary(&joined("8.125", "7")), "block 1: 0.08>8.125e-3 | block 2: 0.08>7e-3");
    let channels = joined("bsc", "qam16");
    assert_eq!(summary(&channels), "bsc: 0.08>8.125e-3 | qam16: 0.08>8.125e-3");
    assert_eq!((channels[1].channel, channels[1].curve.code_rate), (Some(Channel::Qam16), None));
}

#[test]
fn the_two_models_of_a_waterfall_are_two_curves() {
    let (names, cells) = ("p,ber,ser,code,method,channel", "1e-3,,product:ebch-32-21,density-evolution,bsc");
    let (curves, _) = read(format!("{names}\n0.1,{cells}\n{names},fer,remark\n0.07,{cells},0.05,extended\n"));
    assert_eq!(
        curves.iter().map(|read| read.title).collect::<Vec<_>>(),
        [None, Some("Calculated waterfall")]
    );
    assert_eq!(curves[1].curve.points[0].fer.value, crate::number::parse_rate("0.05"));
}

#[test]
fn flags_and_users_own_names_still_count() {
    let (curves, _) = parse(PREDICTION, &hints_of("--column ignore=floor_ber")[0]).unwrap();
    assert_eq!(summary(&curves), "0.08>0e0 0.04>0e0 | 0.08>8e-3 | 0.08>2e-3");
    assert_eq!(summary(&parse(PREDICTION, &hints_of("--column ber=real_ber")[0]).unwrap().0), "0.08>8e-3");
    let theirs = "method,iterations,p,ber\nsimulation,2,0.01,1e-3\nsimulation,4,0.01,1e-4\n";
    assert_eq!(summary(&read(theirs).0), "iterations 2: 0.01>1e-3 | iterations 4: 0.01>1e-4");
    assert_eq!(
        summary(&read(r#"{"schema": 2, "points": [{"EbN0": 4, "BER": 1e-3}]}"#).0).split(' ').next_back(),
        Some("4>1e-3")
    );
}

#[test]
fn a_report_whose_names_are_spelled_anew_keeps_its_counts() {
    let report = "p,frames,Frame Errors,ber,Ber High,ser,channel,code,method\n\
                  0.07,2000,109,1.5e-3,1.8e-3,,bsc,product:ebch-32-21,simulation\n";
    let point = &read(report).0[0].curve.points[0];
    assert!(point.frame_errors == Some(109) && point.ber.high.is_some(), "{point:?}");
    assert!(says(&read(FLOOR.replace("ber_high", "Ber High")).1.notes, "not used: Ber High"));
}
