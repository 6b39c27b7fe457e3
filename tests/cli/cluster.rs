//! Shards at full scale. Run these with `cargo test --test cli cluster -- --ignored`.

use std::process::{Command, Stdio};

use serde_json::json;

use crate::running::{kill, wait_for_checkpoints};
use crate::support::Folder;

const ERRFLOOR: &str = env!("CARGO_BIN_EXE_errfloor");

#[test]
#[ignore = "needs Open MPI's mpirun"]
fn mpirun_resumes_after_a_rank_is_killed() {
    let folder = Folder::new();
    let run = "simulate product:ebch-128-113 --p 0.0165 --threads 1";
    // Each of the three ranks gets what one process does in two seconds, so that none is done when one is killed.
    let expected = folder.json(&format!("{run} --time 6s"))["points"].take();
    let frames = &expected[0]["frames"];
    let script = format!(
        "echo $$ > pid.$OMPI_COMM_WORLD_RANK; exec \"$0\" {run} --frames {frames} --shard auto --out run"
    );
    let mut mpirun = Command::new("mpirun");
    mpirun
        .args("--allow-run-as-root --host localhost:3 --oversubscribe --bind-to none -n 3 sh -c".split(' '));
    mpirun.args([&script, ERRFLOOR]).env("OMPI_MCA_oob_tcp_if_include", "127.0.0.0/8");
    mpirun.current_dir(folder.path("")).stdin(Stdio::null()).stdout(Stdio::null());

    let mut first = mpirun.spawn().expect("mpirun is installed");
    wait_for_checkpoints(&folder, "run.1-of-3", 1);
    kill("KILL", String::from_utf8(folder.read("pid.1")).unwrap().trim().parse().unwrap());
    assert!(!first.wait().unwrap().success());
    let merge = "merge run.0-of-3 run.1-of-3 run.2-of-3";
    assert!(folder.json(merge)["unfinished_shards"].as_array().unwrap().contains(&json!("1/3")));

    assert!(mpirun.status().unwrap().success());
    let report = folder.json(merge);
    assert_eq!((&report["points"], &report["unfinished_shards"]), (&expected, &json!([])));
}

#[test]
#[ignore = "starts 1,000 processes; .ci/run runs it"]
fn slowly_a_thousand_shards_merge_in_little_memory() {
    let folder = Folder::new();
    let run = "simulate product:ebch-256-239 --p 0.0095 --frames 64000 --threads 1";
    (0..1000).for_each(|index| drop(folder.text(&format!("{run} --shard {index}/1000 --out {index}.jsonl"))));
    let script = "ulimit -v 100000; exec \"$0\" merge *.jsonl --format json";
    let output =
        Command::new("sh").args(["-c", script, ERRFLOOR]).current_dir(folder.path("")).output().unwrap();
    let report: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(report["points"], folder.json(run)["points"]);
}
