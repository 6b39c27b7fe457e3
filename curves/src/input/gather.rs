//! Puts the curves of several files together: each formula once, the results first, and labels that tell them apart.

use std::path::Path;

use super::file_curve::FileCurve;
use super::name;
use crate::curve::{Curve, Method, Point};
use crate::marking::Purpose;

/// Curves, each with its file.
pub type Gathered<'a> = Vec<(&'a Path, FileCurve)>;

/// Adds a curve, or draws out with it the same formula of an earlier file.
pub fn add<'a>(all: &mut Gathered<'a>, path: &'a Path, read: FileCurve) {
    match all.iter_mut().find(|(_, earlier)| is_same_formula(earlier, &read)) {
        Some((_, earlier)) => draw_out(earlier, &read, path),
        None => all.push((path, read)),
    }
}

/// A figure gives the settings of its formulas. A table does not, so there the rates must show that they are the same.
fn is_same_formula(one: &FileCurve, other: &FileCurve) -> bool {
    let about = |read: &FileCurve| {
        let Curve { code, code_rate, method, decoder, .. } = &read.curve;
        (
            read.marking.purpose,
            code.clone(),
            *code_rate,
            *method,
            decoder.clone(),
            read.title,
            read.parts.clone(),
        )
    };
    if one.marking.purpose != Purpose::Context || about(one) != about(other) {
        return false;
    }
    let twin =
        |point: &Point| other.curve.points.iter().find(|twin| twin.p == point.p).map(|twin| twin.ber.value);
    let pairs: Vec<_> =
        one.curve.points.iter().filter_map(|point| Some((point.ber.value?, twin(point)??))).collect();
    // CSV keeps eleven digits.
    let agree = pairs.iter().all(|(one, other)| one == other || (one.log10() - other.log10()).abs() < 1e-9);
    agree && (one.is_labelled || pairs.iter().any(|(rate, _)| !rate.is_zero()))
}

/// Takes over the points that lie outside the span of the earlier curve.
fn draw_out(earlier: &mut FileCurve, later: &FileCurve, path: &Path) {
    let ps = || earlier.curve.points.iter().filter_map(|point| point.p);
    let span = ps().fold(f64::INFINITY, f64::min)..=ps().fold(0.0, f64::max);
    earlier.marking.caveats.resize(earlier.curve.points.len(), None);
    for (index, point) in later.curve.points.iter().enumerate() {
        if point.p.is_some_and(|p| !span.contains(&p)) {
            earlier.curve.points.push(point.clone());
            earlier.marking.caveats.push(later.marking.caveat(index));
            earlier.origin.places.push(format!("{} of {}", later.origin.places[index], name(path)));
        }
    }
}

/// Orders and labels the curves of so many files.
pub fn arrange(all: &mut Gathered, files: usize) {
    if files > 1 {
        all.sort_by_key(|(_, read)| read.marking.purpose);
    } else {
        all.sort_by_key(|(_, read)| read.marking.purpose == Purpose::Evidence);
    }
    let codes: Vec<&String> = all.iter().filter_map(|(_, read)| read.curve.code.as_ref()).collect();
    let codes_differ = codes.iter().any(|code| *code != codes[0]);
    let plain: Vec<String> = all.iter().map(|(path, read)| label(read, path, files, codes_differ)).collect();
    let told_apart = |((path, read), label): (&(&Path, FileCurve), &String)| {
        // Evidence keeps the label of its fitted curve.
        let method =
            if read.marking.purpose == Purpose::Evidence { Method::Scaling } else { read.curve.method };
        let namesakes = all.iter().zip(&plain).filter(|((_, other), theirs)| {
            *theirs == label && other.curve.method == method && other.marking.purpose != Purpose::Evidence
        });
        let codes: Vec<&Option<String>> = namesakes.map(|((_, other), _)| &other.curve.code).collect();
        let has_own_code = codes.iter().filter(|code| ***code == read.curve.code).count() == 1;
        match &read.curve.code {
            _ if codes.len() <= 1 => label.clone(),
            Some(code) if has_own_code => format!("{label}, {code}"),
            _ => format!("{label} ({})", name(path)),
        }
    };
    let labels: Vec<String> = all.iter().zip(&plain).map(told_apart).collect();
    all.iter_mut().zip(labels).for_each(|((_, read), label)| read.curve.label = label);
}

fn label(read: &FileCurve, path: &Path, files: usize, codes_differ: bool) -> String {
    let FileCurve { curve, parts, is_labelled, title, heading, .. } = read;
    let lead = match curve.method {
        _ if *is_labelled && (files == 1 || curve.method != Method::Imported) => None,
        _ if title.is_some() => title.map(str::to_owned),
        Method::Imported if files == 1 && !parts.is_empty() => None,
        Method::Imported if path == Path::new("-") => Some(name(path)),
        Method::Imported => path.file_stem().map(|stem| stem.to_string_lossy().into_owned()),
        Method::DensityEvolution => Some("Density evolution".to_owned()),
        Method::Floor => Some("Error floor".to_owned()),
        _ => curve.decoder.clone().or(Some("Simulation".to_owned())),
    };
    // A saved figure names its code in its title, which a figure of several codes does not have.
    let has_lost_title =
        |code: &str| files > 1 && heading.title.is_some() && !parts.iter().any(|part| part.contains(code));
    let code = curve.code.clone().filter(|code| codes_differ && (!is_labelled || has_lost_title(code)));
    lead.into_iter().chain(parts.iter().cloned()).chain(code).collect::<Vec<_>>().join(", ")
}
