//! Runs every `console` block of the README and the manual, each page in an empty folder.
//!
//! The lines after a command are its output, in which `...` stands for any lines. A command that shows no output
//! only has to succeed. `$ cat NAME` makes that file from the lines after it.
//!
//! A `console simulated` block shows a prediction, whose last digits are noise. Its words must match exactly, and its
//! figures within that noise. A page with such a block is left to the slow test.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::support::Folder;

const SIMULATED: &str = " simulated";
/// Twice the widest interval that a prediction aims at.
const NOISE_DB: f64 = 0.1;
/// What that makes of a probability near 1e-6.
const NOISE_FACTOR: f64 = 1.3;

struct Sample<'a> {
    command: String,
    shown: Vec<&'a str>,
    is_simulated: bool,
}

fn pages() -> Vec<PathBuf> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let manual = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    manual
        .filter(|path| path.extension().is_some_and(|end| end == "md"))
        .chain([root.join("README.md")])
        .collect()
}

/// Each command of a page, with the lines shown after it.
fn samples(page: &str) -> Vec<Sample<'_>> {
    let mut samples: Vec<Sample> = Vec::new();
    for block in page.split("```console").skip(1) {
        let (mark, block) = block.split_once('\n').unwrap();
        assert!(["", SIMULATED].contains(&mark), "a console block is marked{mark}");
        let is_simulated = mark == SIMULATED;
        for line in block.lines().take_while(|line| !line.starts_with("```")) {
            match (line.strip_prefix("$ "), samples.last_mut()) {
                (Some(command), _) => {
                    samples.push(Sample { command: command.to_owned(), shown: Vec::new(), is_simulated })
                }
                (None, Some(last)) if last.command.ends_with('\\') => last.command += &format!("\n{line}"),
                (None, last) => {
                    last.expect("a console block starts with a command").shown.push(line.trim_end())
                }
            }
        }
    }
    samples
}

/// A figure below 1 is a probability, and a larger one is in dB. Counts and percentages are words.
fn is_within_noise(shown: &str, printed: &str) -> bool {
    let figure = |word: &str| word.contains(['.', 'e']).then(|| word.parse::<f64>().ok()).flatten();
    let agree = |(shown, printed): (&str, &str)| match (figure(shown), figure(printed)) {
        (Some(shown @ 1.0..), Some(printed)) => (printed - shown).abs() <= NOISE_DB,
        (Some(shown), Some(printed)) => (shown / NOISE_FACTOR..=shown * NOISE_FACTOR).contains(&printed),
        _ => shown == printed,
    };
    let [shown, printed] = [shown, printed].map(|line| {
        line.split([' ', '(', ')', ',', ':']).filter(|word| !word.is_empty()).collect::<Vec<_>>()
    });
    shown.len() == printed.len() && shown.into_iter().zip(printed).all(agree)
}

fn matches(shown: &[&str], printed: &[&str], is_like: fn(&str, &str) -> bool) -> bool {
    match shown.split_first() {
        None => printed.is_empty(),
        Some((&"...", rest)) => {
            (0..=printed.len()).any(|skipped| matches(rest, &printed[skipped..], is_like))
        }
        Some((line, rest)) => {
            printed.first().is_some_and(|first| is_like(line, first)) && matches(rest, &printed[1..], is_like)
        }
    }
}

/// What is wrong with the commands of a page.
fn faults(page: &Path) -> Vec<String> {
    let folder = Folder::new();
    let text = fs::read_to_string(page).unwrap();
    let mut faults = Vec::new();
    let binaries = Path::new(env!("CARGO_BIN_EXE_errfloor")).parent().unwrap();
    let path = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap());
    for Sample { command, mut shown, is_simulated } in samples(&text) {
        while shown.pop_if(|line| line.is_empty()).is_some() {}
        if let Some(name) = command.strip_prefix("cat ").filter(|name| !folder.path(name).exists()) {
            folder.write(name, shown.join("\n") + "\n");
            continue;
        }
        let mut shell = Command::new("sh");
        let output = shell
            .args(["-c", &format!("exec 2>&1; {command}")])
            .env("PATH", &path)
            .current_dir(folder.path(""))
            .output()
            .unwrap();
        let printed = String::from_utf8(output.stdout).unwrap();
        let lines: Vec<&str> = printed.lines().map(str::trim_end).collect();
        let is_like = if is_simulated { is_within_noise } else { str::eq };
        if !(if shown.is_empty() { output.status.success() } else { matches(&shown, &lines, is_like) }) {
            faults.push(format!("{}: $ {command}\n{printed}", page.display()));
        }
    }
    faults
}

fn check_pages(with_predictions: bool) {
    let has_predictions =
        |page: &PathBuf| samples(&fs::read_to_string(page).unwrap()).iter().any(|sample| sample.is_simulated);
    let chosen: Vec<_> =
        pages().into_iter().filter(|page| has_predictions(page) == with_predictions).collect();
    let faults: Vec<String> = chosen.iter().flat_map(|page| faults(page)).collect();
    assert!(!chosen.is_empty() && faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn the_commands_print_what_the_pages_show() {
    check_pages(false);
}

#[test]
#[ignore = "takes half a minute; .ci/run runs it"]
fn slowly_the_predictions_are_those_that_the_pages_show() {
    check_pages(true);
}

#[test]
fn a_changed_or_missing_line_is_noticed() {
    assert!(matches(&["a", "...", "d"], &["a", "b", "c", "d"], str::eq));
    assert!(!matches(&["a", "...", "c"], &["a", "b", "c", "d"], str::eq));
    assert!(!matches(&["a", "c"], &["a", "b", "c"], str::eq));
}

#[test]
fn a_prediction_may_change_only_by_its_noise() {
    let shown = "ibdd  4096  9.6e-5  (6.88), floor";
    assert!(is_within_noise(shown, "ibdd 4096 0.00010 (6.9), floor"));
    for (right, wrong) in
        [("4096", "4097"), ("9.6", "6.9"), ("6.88", "7.01"), ("floor", "waterfall"), (", floor", "")]
    {
        assert!(!is_within_noise(shown, &shown.replace(right, wrong)), "{wrong}");
    }
}

fn has_heading(page: &Path, anchor: &str) -> bool {
    let anchor_of = |heading: &str| {
        let kept = heading.chars().filter(|&c| c.is_alphanumeric() || " -_".contains(c));
        kept.collect::<String>().trim().to_lowercase().replace(' ', "-")
    };
    fs::read_to_string(page).unwrap().lines().any(|line| line.starts_with('#') && anchor_of(line) == anchor)
}

#[test]
fn links_lead_to_files_and_the_readme_lists_every_page() {
    let readme = fs::read_to_string(pages().last().unwrap()).unwrap();
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        let name = page.file_name().unwrap().to_str().unwrap();
        assert!(name == "README.md" || readme.contains(&format!("(docs/{name})")), "{name} is not listed");
        let links = text.split("](").skip(1).filter_map(|rest| rest.split(')').next());
        for link in links.filter(|link| !link.contains("://")) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = page.with_file_name(if file.is_empty() { name } else { file });
            assert!(target.exists() && (anchor.is_empty() || has_heading(&target, anchor)), "{name}: {link}");
        }
    }
}
