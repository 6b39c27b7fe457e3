use std::process::Stdio;

use crate::support::{Folder, json, refuses, text};

const LAYOUT: &str = "name = 'Häger'\n[[position]]\nname = 'a'\ncomponent = 'ebch-64-51'\nwords = 32\n\
                      [[link]]\nfrom = 'a'\nto = 'a'\nshift = 1\n";

#[test]
fn a_name_is_resolved_and_its_generator_shown() {
    let report = json("code Product:BCH(255,207,shorten=5)");
    assert_eq!(report["code"]["name"], "product:bch-250-202");
    assert_eq!(report["code"]["components"][0]["t"], 6);
    assert_eq!(report["components"][0]["generator"], "0x1c7eb85df3c97");
    assert!(text("code --list").contains("staircase:e2bch-1020-988"));
    refuses("code product:BCH(127,100)", "bch-127-99 (k = 99, t = 4) and bch-127-106");
    refuses("code missing.toml", "cannot read missing.toml");
}

#[test]
fn a_layout_saved_on_windows_reads_the_same() {
    let folder = Folder::new();
    let windows = LAYOUT.replace('\n', "\r\n");
    folder.write("clean.toml", LAYOUT);
    let clean = folder.json("code clean.toml");
    assert_eq!(clean["code"]["name"], "custom:Häger");
    for bytes in [
        format!("\u{feff}{windows}").into_bytes(),
        format!("\u{feff}{windows}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        windows.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        windows.chars().map(|c| c as u8).collect(),
    ] {
        folder.write("saved.toml", bytes);
        assert_eq!(folder.json("code saved.toml"), clean);
    }
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output = Folder::new().command("code --list").stdout(writer).stderr(Stdio::piped()).output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

#[test]
fn code_and_predict_give_the_window_and_with_a_line_rate_its_latency() {
    let alone = json("code g709.2");
    assert!(alone["window_bits"] == 8 * 510 * 510 && alone["latency_ns"].is_null(), "{alone}");
    for command in
        ["code staircase:ebch-64-51 --window 5", "predict staircase:ebch-64-51 --window 5 --formulas"]
    {
        let report = json(&format!("{command} --line-rate 1.6T"));
        assert!(report["window_bits"] == 5 * 32 * 32 && report["latency_ns"] == 3.2, "{report}");
    }
    assert_eq!(json("predict kp4 --channel pam4 --interleave 4 --line-rate 425G")["latency_ns"], 51.2);
    // Four sweeps a block apart, and the block that arrives. Their schedule need not be known.
    assert_eq!(json("code staircase:ebch-64-51 --decoder chase")["window_bits"], 5 * 32 * 32);
    // No decoder of this size can be built.
    assert_eq!(json("code staircase:bch-65534-65486")["window_bits"], 8 * 32767_u64.pow(2));
    refuses("code condo-bch --window 4", "chain codes");
    refuses("code kp4 --line-rate 400", "such as 1.6T");
}
