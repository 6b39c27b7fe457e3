//! `count` and `patterns`.

use serde_json::Value;

use crate::support::{Folder, json, refuses, text};

/// The `counts` of a command, as `weight:value`.
fn column(line: &str, key: &str) -> String {
    let pair = |row: &Value| format!("{}:{}", row["weight"], row[key].as_str().unwrap());
    json(line)["counts"].as_array().unwrap().iter().map(pair).collect::<Vec<_>>().join(" ")
}

/// From an independent exact count.
#[test]
fn counts_match_the_reference() {
    for (shape, counts) in [
        ("--rows 4 --cols 4 --t 2", "12:24 13:96 14:72 15:16 16:1"),
        ("--rows 4 --cols 7 --t 2", "21:15540 22:28140 23:21420 24:8960 25:2240 26:336 27:28 28:1"),
        (
            "--rows 5 --cols 5 --t 2",
            "15:2040 16:22650 17:67950 18:93000 19:71400 20:34020 21:10600 22:2200 23:300 24:25 25:1",
        ),
        (
            "--rows 6 --cols 6 --t 2",
            "18:297200 19:6840000 20:44789040 21:143675040 22:279581400 23:369435600 24:354910350 \
             25:259181640 26:148284540 27:67832200 28:25131150 29:7588800 30:1867320 31:371520 32:58725 \
             33:7140 34:630 35:36 36:1",
        ),
        ("--rows 5 --cols 6 --t 3", "24:8100 25:13320 26:8100 27:2400 28:375 29:30 30:1"),
        (
            "--rows 6 --cols 6 --t 3",
            "24:67950 25:888840 26:3110940 27:4987800 28:4531950 29:2602800 30:1005720 31:270720 \
             32:51525 33:6900 34:630 35:36 36:1",
        ),
    ] {
        for method in ["recursion", "sums"] {
            assert_eq!(column(&format!("count {shape} --method {method}"), "count"), counts, "{shape}");
        }
    }
}

#[test]
fn rows_and_columns_may_differ_in_t_and_sums_may_be_given() {
    assert_eq!(column("count --rows 3 --cols 2 --t 1,2", "count"), "6:1");
    assert_eq!(column("count --rows 3 --cols 2 --t 2,1", "count"), "");
    assert_eq!(column("count --rows 6 --t 4 --symmetric", "count"), "15:1");
    assert_eq!(column("count --row-sums 3,3,3,3,3,3 --col-sums 3,3,3,3,3,3", "count"), "18:297200");
    assert!(
        text("count --row-sums 1,1 --col-sums 1,2").contains("the rows add up to 2 and the columns to 3")
    );
}

#[test]
fn the_totals_of_the_search_equal_the_counts() {
    for shape in ["--rows 6 --cols 6 --t 2", "--rows 7 --cols 5 --t 1,3", "--rows 8 --t 2 --symmetric"] {
        assert_eq!(
            column(&format!("patterns {shape} --post erase"), "count"),
            column(&format!("count {shape}"), "count")
        );
    }
}

#[test]
fn the_search_gives_the_numbers_of_the_papers() {
    let condo = "patterns --rows 4 --cols 4 --t 2 --post flip --detect minimal";
    assert_eq!(column(condo, "unresolved"), "12:0 13:0 14:72 15:16 16:1");
    assert_eq!(column(&format!("{condo} --within"), "unresolved"), "9:0 12:8 13:0 14:72 15:16 16:1");
    assert_eq!(
        column("patterns --rows 6 --cols 6 --t 2 --post erase --max-weight 18", "unresolved"),
        "18:297200"
    );
    assert_eq!(
        column("patterns --rows 5 --cols 5 --t 2 --post erase --d 5 --weight 15", "unresolved"),
        "15:2040"
    );
    assert_eq!(column("patterns --rows 8 --cols 8 --t 3 --weight 32", "unresolved"), "32:116963796250");
}

#[test]
fn classes_are_drawn_in_the_terminal_and_in_a_figure() {
    let folder = Folder::new();
    let line = "patterns --rows 4 --cols 3 --t 2 --detect minimal --show";
    assert!(
        folder
            .text(&format!("{line} --plot classes.svg"))
            .contains("weight 12\n× 1\n# # #\n# # #\n# # #\n# # #\n")
    );
    assert!(folder.read("classes.svg").len() > 1000);
    assert_eq!(folder.json(line)["classes"][0]["cells"][3], "111");
}

#[test]
fn bad_shapes_and_settings_are_refused() {
    refuses("count", "give --rows, --cols and --t");
    refuses("count --rows 0 --cols 3 --t 1", "at least one row");
    refuses("count --rows 3 --cols 3 --t 1,2,3", "two for rows and columns");
    refuses("count --rows 3 --cols 4 --t 1 --symmetric", "square");
    refuses("count --row-sums 1,1", "--col-sums");
    refuses("count --row-sums 1 --col-sums 1 --t 2", "cannot be used with");
    refuses("patterns --rows 4 --cols 4 --t 2 --post erase --d 4", "at least 2t + 1");
    refuses("patterns --rows 4 --cols 4 --t 2 --d 6", "applies only to");
    refuses("patterns --rows 4 --cols 4 --t 2 --rounds 2", "flip-column");
    refuses("patterns --rows 4 --cols 4 --t 2 --plot missing/classes.svg", "missing");
}
