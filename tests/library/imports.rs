//! Imports between the top-level modules of each crate run one way. Tests may import what they like.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

/// The root file of each crate.
const ROOTS: [&str; 8] = [
    "analysis/src/lib.rs",
    "codes/src/lib.rs",
    "curves/src/lib.rs",
    "plots/src/lib.rs",
    "python/src/lib.rs",
    "validation/src/lib.rs",
    "src/lib.rs",
    "src/bin/errfloor/main.rs",
];

/// The modules that each module imports.
type Graph = BTreeMap<String, BTreeSet<String>>;

/// A file without its comments, and without the tests at its end.
fn code_of(file: &Path) -> String {
    let text = fs::read_to_string(file).unwrap().replace("\r\n", "\n");
    let before_tests = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
    before_tests.lines().filter(|line| !line.trim_start().starts_with("//")).collect::<Vec<_>>().join("\n")
}

fn files_of(module: &Path) -> Vec<PathBuf> {
    let is_test = module.file_stem().is_some_and(|stem| stem.to_string_lossy().ends_with("tests"));
    match fs::read_dir(module) {
        _ if is_test => Vec::new(),
        Ok(entries) => entries.flat_map(|entry| files_of(&entry.unwrap().path())).collect(),
        Err(_) => Vec::from_iter(module.extension().filter(|end| *end == "rs").map(|_| module.to_owned())),
    }
}

fn names(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|name| !name.is_empty())
}

/// The first name of every path that follows `prefix`, as `a` and `b` in `crate::{a::{x, y}, b}`.
fn first_names<'a>(code: &'a str, prefix: &str) -> Vec<&'a str> {
    let mut found = Vec::new();
    for (start, _) in code.match_indices(prefix) {
        let rest = &code[start + prefix.len()..];
        let mut depth = 0;
        for (place, c) in rest.char_indices() {
            depth += i32::from(c == '{') - i32::from(c == '}');
            if place == 0 || (depth == 1 && c == ',') {
                found.extend(names(rest[place..].split('}').next().unwrap()).next());
            }
            if depth == 0 {
                break;
            }
        }
    }
    found
}

/// The module behind each name of a crate's root: the modules themselves, and what is imported from them there.
fn owners(root: &str, modules: &BTreeSet<String>) -> BTreeMap<String, String> {
    let mut owners: BTreeMap<_, _> = modules.iter().map(|module| (module.clone(), module.clone())).collect();
    for import in root.split("use ").skip(1) {
        let mut path =
            names(import.split(';').next().unwrap()).skip_while(|&name| name == "self" || name == "crate");
        if let Some(module) = path.next().filter(|&module| modules.contains(module)) {
            path.for_each(|item| _ = owners.entry(item.to_owned()).or_insert(module.to_owned()));
        }
    }
    owners
}

fn graph(root: &Path) -> Graph {
    let folder = root.parent().unwrap();
    let mut files = files_of(folder);
    files.retain(|file| file != root && !file.starts_with(folder.join("bin")));
    let module_of = |file: &Path| {
        let first = file.strip_prefix(folder).unwrap().iter().next().unwrap();
        first.to_string_lossy().trim_end_matches(".rs").to_owned()
    };
    let owners = owners(&code_of(root), &files.iter().map(|file| module_of(file)).collect());
    let mut graph = Graph::new();
    for file in &files {
        let code = code_of(file);
        let depth = file.strip_prefix(folder).unwrap().iter().count() - usize::from(file.ends_with("mod.rs"));
        let paths = ["crate::".to_owned(), "super::".repeat(depth)].map(|prefix| first_names(&code, &prefix));
        let imported = paths.iter().flatten().filter_map(|&name| owners.get(name).cloned());
        let module = module_of(file);
        graph.entry(module.clone()).or_default().extend(imported.filter(|other| *other != module));
    }
    graph
}

/// What is left once every module is taken away that imports none of the rest, or that none of the rest imports.
fn circles(mut graph: Graph) -> Graph {
    let is_at_an_end = |graph: &Graph, module: &String| {
        graph[module].is_empty() || graph.values().all(|imports| !imports.contains(module))
    };
    while let Some(module) = graph.keys().find(|module| is_at_an_end(&graph, module)).cloned() {
        graph.remove(&module);
        graph.values_mut().for_each(|imports| _ = imports.remove(&module));
    }
    graph
}

fn graph_of(root: &str) -> Graph {
    graph(&Path::new(env!("CARGO_MANIFEST_DIR")).join(root))
}

#[test]
fn no_import_runs_in_a_circle() {
    let found = ROOTS.map(|root| (root, circles(graph_of(root))));
    assert!(found.iter().all(|(_, circles)| circles.is_empty()), "{found:#?}");
}

#[test]
fn a_circle_is_found_through_a_list_a_reexport_and_a_parent() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("b")).unwrap();
    for (name, code) in [
        ("lib.rs", "pub use self::c::{Other, Thing};"),
        ("a.rs", "use crate::{d::{x, y}, b::z};"),
        ("b/inner.rs", "fn f() -> crate::Thing {}"),
        ("c.rs", "use super::a;"),
        ("d.rs", "// crate::a\n#[cfg(test)]\nmod tests { use crate::a; }"),
    ] {
        fs::write(folder.path().join(name), code).unwrap();
    }
    assert!(circles(graph(&folder.path().join("lib.rs"))).keys().eq(["a", "b", "c"]));
}

#[test]
fn the_fit_and_the_selection_reach_no_runner_and_no_clock() {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let files = [files_of(&source.join("fit")), vec![source.join("design/selection.rs")]].concat();
    for file in files {
        let code = code_of(&file);
        let is_impure =
            |name: &&str| ["Instant", "SystemTime", "Simulation", "RareSimulation", "Budget"].contains(name);
        assert_eq!(names(&code).find(is_impure), None, "{}", file.display());
    }
    assert!(graph_of("src/lib.rs")["fit"].iter().eq(["interval", "target"]));
}
