//! Shards, and merging them.

use serde_json::{Value, json};

use crate::support::Folder;

const RUN: &str = "simulate product:bch-15-11 --p 0.01,0.02 --frames 15000";

fn shards(folder: &Folder, line: &str, indices: &[u64], count: u64) -> String {
    let run = |index| {
        folder.text(&format!("{line} --shard {index}/{count} --out {index}of{count}"));
        format!("{index}of{count} ")
    };
    indices.iter().map(run).collect()
}

fn merged(folder: &Folder, files: &str) -> Value {
    folder.json(&format!("merge {files}"))
}

#[test]
fn all_shards_give_the_counts_of_one_process_however_they_are_merged() {
    for line in [RUN, "simulate staircase:ebch-16-11 --p 0.02 --window 3 --frames 20000"] {
        let folder = Folder::new();
        let expected = folder.json(line)["points"].take();
        let from_one = shards(&folder, line, &[1, 2, 3, 4, 5], 5);
        let from_zero = shards(&folder, line, &[0, 1], 2);
        folder.text("merge 1of5 2of5 --out all");
        for files in [&from_one, &from_zero, &from_one.repeat(2), "3of5 4of5 5of5 all --out all", "all 2of5"]
        {
            let report = merged(&folder, files);
            assert!(report["points"] == expected && report["missing_shards"] == json!([]), "{files}");
        }
        let overlapping = merged(&folder, "all 0of2");
        assert!(overlapping["points"] == expected && overlapping["left_out_shards"] == json!(["0/2"]));
    }
}

#[test]
fn missing_shards_are_listed_and_a_whole_run_makes_them_up() {
    let folder = Folder::new();
    let files = shards(&folder, RUN, &[0, 4], 6);
    assert_eq!(merged(&folder, &files)["missing_shards"], json!(["1/6", "2/6", "3/6", "5/6"]));
    assert!(folder.text(&format!("merge {files} --out all")).contains("1-3, 5 of 6"));
    let expected = folder.json(RUN)["points"].take();
    assert_eq!(folder.json(&format!("{RUN} --out all"))["points"], expected);
    let report = merged(&folder, "all");
    assert!(report["points"] == expected && report["left_out_shards"] == json!([]));
}

#[test]
fn shards_share_a_goal_of_errors() {
    let folder = Folder::new();
    let files = shards(&folder, "simulate product:bch-15-11 --p 0.008 --errors 90", &[0, 1, 2], 3);
    assert!((90..180).contains(&merged(&folder, &files)["points"][0]["frame_errors"].as_u64().unwrap()));
}

#[test]
fn seeds_are_pooled_and_other_differences_are_named() {
    let folder = Folder::new();
    let errors = |flags: &str| {
        let point = folder.json(&format!("simulate {flags} --p 0.03 --frames 500"))["points"][0].take();
        point["bit_errors"].as_u64().unwrap()
    };
    let sum = errors("product:bch-15-11 --out a") + errors("product:bch-15-11 --seed 7 --out b");
    assert_eq!(merged(&folder, "a b")["points"][0]["bit_errors"], sum);
    for (index, (flags, words)) in [
        ("product:bch-15-11 --iterations 3", "iterations is 10 against 3"),
        ("product:bch-15-11 --decoder genie", "decoder is ibdd against genie"),
        ("product:bch-15-11 --channel qsc", "channel is bsc against qsc"),
        ("product:bch-15-7", "code is product:bch-15-11 against product:bch-15-7"),
    ]
    .into_iter()
    .enumerate()
    {
        errors(&format!("{flags} --out {index}"));
        folder.refuses(&format!("merge a {index} --out pooled"), words);
        folder.refuses(&format!("merge a --out {index}"), words);
    }
    assert!(!folder.path("pooled").exists());
    folder.refuses("merge a absent", "cannot read absent");
}

#[test]
fn auto_gives_each_shard_its_place_and_its_file() {
    let folder = Folder::new();
    for id in ["1", "2"] {
        let array = [("ID", id), ("MIN", "1"), ("MAX", "2"), ("COUNT", "2"), ("STEP", "1")];
        let mut command = folder.command(&format!("{RUN} --shard auto --out run.jsonl"));
        command.env_clear().envs(array.map(|(name, value)| (format!("SLURM_ARRAY_TASK_{name}"), value)));
        assert!(command.output().unwrap().status.success());
    }
    assert_eq!(merged(&folder, "run.0-of-2.jsonl run.1-of-2.jsonl")["points"], folder.json(RUN)["points"]);
    let alone = folder.command(&format!("{RUN} --shard auto --out run.jsonl")).env_clear().output().unwrap();
    assert!(
        alone.status.code() == Some(2)
            && String::from_utf8(alone.stderr).unwrap().contains("no variable of Slurm")
    );
}
