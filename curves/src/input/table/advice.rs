//! Says what a table lacks, and which of its columns play no part.
//!
//! A flag is suggested only for a column whose name and values allow the role, and only if no other column's do.

use super::view::{Column, Table};
use crate::error::{Error, Result, refuse};
use crate::input::limits::DECIBELS;
use crate::input::meaning::{ERROR_PARTS, FILLER_PARTS, parts, quality_within};
use crate::input::remarks::{Remarks, list};
use crate::input::role::Role;
use crate::input::words::{compact, mentions};

/// The parts of names that leave open what a column holds.
const VAGUE: &str = "x y u v key values value val data results result column col var unnamed";
const VAGUE_RATE: &str = "errors error err rate ratio pe probability prob loss";

pub fn listing(table: &Table) -> String {
    list(&(0..table.sheet.width()).map(|index| table.sheet.title(index)).collect::<Vec<_>>())
}

/// Refuses a table without a channel quality or without a result.
pub fn check_essentials(table: &Table) -> Result<()> {
    let has_quality = table.with(|role| role.is_quality() && role != Role::Snr).next().is_some();
    let has_result = table.with(Role::is_result).next().is_some();
    let is_needed = |snr: &&Column| {
        let serves = |other: &Column| other.role != Role::Snr && other.qualifier == snr.qualifier;
        !has_quality || !(snr.qualifier.is_empty() || table.with(Role::is_quality).any(serves))
    };
    let snr = table.with(|role| role == Role::Snr).find(is_needed);
    if has_quality && has_result && snr.is_none() {
        return Ok(());
    }
    let mut free = table.unknown();
    free.retain(|&index| {
        table.rows.len() < 2 || !(table.is_index(index) && table.sheet.name(index).is_empty())
    });
    let (axis, qualities) = match snr {
        Some(snr) => (Some(snr.index), items(table, snr.index, &[Role::Ebn0, Role::Esn0])),
        None if has_quality => (None, vec![String::new()]),
        None => qualities(table, &free, has_result).unwrap_or_default(),
    };
    free.retain(|&index| Some(index) != axis);
    let results = if has_result { vec![String::new()] } else { results(table, &free) };
    let both =
        qualities.iter().flat_map(|quality| results.iter().map(move |result| format!("{quality},{result}")));
    let fix = match flags(table, both.collect()) {
        Some(flags) => format!("say which holds with {flags}"),
        None => format!(
            "name the columns with --column {}ROLE=COLUMN, or add one such as p or BER",
            table.hints.scope
        ),
    };
    match (&table.sheet.misfit, snr) {
        (Some(misfit), _) => refuse!("{misfit}; {fix}"),
        (_, Some(snr)) if has_result => refuse!("{} may be Eb/N0 or Es/N0; {fix}", snr.title),
        _ if has_quality || snr.is_some() => {
            refuse!("there is no error rate among {}; {fix}", listing(table))
        }
        _ => refuse!("there is no p or Eb/N0 among {}; {fix}", listing(table)),
    }
}

/// Why no row gave a point, although the table has a result.
pub fn no_points(table: &Table) -> Error {
    let errors = table.find(Role::FrameErrors).or(table.find(Role::BitErrors));
    Error::Invalid(match (errors.filter(|_| table.qualifiers().is_empty()), table.find(Role::Frames)) {
        (Some(errors), Some(_)) if errors.role == Role::BitErrors && table.hints.frame_bits.is_none() => {
            "there are bit errors and frames, but no count of bits; give --code to count the bits of a frame"
                .into()
        }
        (Some(errors), None) => {
            let role = if errors.role == Role::FrameErrors { Role::Frames } else { Role::Bits };
            let fits = |&index: &usize| {
                is_named_from(table, index, &[FILLER_PARTS, "runs samples"])
                    && table.are_counts(index)
                    && table.all_pairs(errors.index, index, |errors, trials| errors <= trials)
            };
            let found =
                only(table.unknown().into_iter().filter(fits)).map(|index| items(table, index, &[role]));
            let fix = flags(table, found.unwrap_or_default())
                .map(|flag| format!(", or if it is there, give {flag}"));
            format!(
                "errors are counted, but the count of {role} is missing; add it{}",
                fix.unwrap_or_default()
            )
        }
        _ => "no row has an error rate; check that the run wrote its results".into(),
    })
}

/// Names the columns that play no part in any curve.
pub fn remark_on_unused(table: &Table, remarks: &mut Remarks) {
    let mut unused = table.unknown();
    let is_bare_index =
        |index: usize| index == 0 && table.sheet.name(index).is_empty() && table.is_index(index);
    unused.retain(|&index| table.cells(index).next().is_some() && !is_bare_index(index));
    // Counts would change a verdict.
    let counts = |index: usize| table.are_counts(index) && table.sheet.names.is_empty();
    for index in unused.extract_if(.., |index| counts(*index) || !errors(table, *index).is_empty()) {
        let flag = flags(table, errors(table, index))
            .unwrap_or(format!("--column {}ROLE=COLUMN", table.hints.scope));
        remarks
            .warn(format!("{} is not used; if it holds such counts, give {flag}", table.sheet.title(index)));
    }
    unused.extend(table.columns.iter().filter(|column| is_idle(table, column)).map(|column| column.index));
    unused.sort_unstable();
    remarks.unused(&unused.into_iter().map(|index| table.sheet.title(index)).collect::<Vec<_>>());
}

/// Whether a column has a role, but nothing comes of it.
fn is_idle(table: &Table, column: &Column) -> bool {
    let has_own_rate = || table.with(Role::is_rate).any(|rate| rate.qualifier == column.qualifier);
    match column.role {
        Role::Esn0 => table.find(Role::P).or(table.find(Role::Ebn0)).is_some(),
        Role::Setting => table.is_constant(column.index),
        role if role.is_count() => !has_own_rate() && table.qualifiers().len() > 1,
        role => role.is_rate_or_limit() && !has_own_rate() && !column.qualifier.is_empty(),
    }
}

fn only(mut indices: impl Iterator<Item = usize>) -> Option<usize> {
    indices.next().filter(|_| indices.next().is_none())
}

fn is_named_from(table: &Table, index: usize, lists: &[&str]) -> bool {
    parts(compact(table.sheet.name(index)).trim_end_matches(|c: char| c.is_ascii_digit()), lists).is_some()
}

/// The column of channel qualities and its readings. A rate that is still to be found may follow it.
fn qualities(table: &Table, free: &[usize], has_result: bool) -> Option<(Option<usize>, Vec<String>)> {
    let fits = |&index: &usize| {
        (quality_within(table.sheet.name(index)).is_some() || is_named_from(table, index, &[VAGUE, "db"]))
            && table.all(index, |value| DECIBELS.contains(&value))
            && (table.rows.len() < 2 || !table.is_constant(index))
    };
    let mut fitting = free.iter().copied().filter(fits);
    let index = if has_result { only(fitting) } else { fitting.next().filter(|_| fitting.nth(1).is_none()) }?;
    let roles = match quality_within(table.sheet.name(index)) {
        Some(Role::Snr) => vec![Role::Ebn0, Role::Esn0],
        Some(role) => vec![role],
        None if table.all(index, |p| p > 0.0 && p <= 0.5) => vec![Role::P],
        None => vec![Role::Ebn0, Role::Esn0],
    };
    Some((Some(index), items(table, index, &roles)))
}

fn results(table: &Table, free: &[usize]) -> Vec<String> {
    let is_rate = |&index: &usize| {
        is_named_from(table, index, &[VAGUE, VAGUE_RATE])
            && table.all(index, |rate| (0.0..=1.0).contains(&rate))
            && !table.are_counts(index)
    };
    let counted = || only(free.iter().copied().filter(|&index| !errors(table, index).is_empty()));
    match only(free.iter().copied().filter(is_rate)) {
        Some(index) => items(table, index, &[Role::Ber, Role::Fer]),
        None => counted().map(|index| errors(table, index)).unwrap_or_default(),
    }
}

/// The readings of a column such as `errors` that its values allow.
fn errors(table: &Table, index: usize) -> Vec<String> {
    let parts = parts(&compact(table.sheet.name(index)), &[ERROR_PARTS, FILLER_PARTS]).unwrap_or_default();
    let allows = |&(errors, trials): &(Role, Role)| {
        let has_rate = !table.qualifiers().is_empty();
        let has_frames = table.find(Role::Frames).is_some() && table.hints.frame_bits.is_some();
        let fits = |trials: &Column| table.all_pairs(index, trials.index, |errors, trials| errors <= trials);
        table.find(errors).is_none() && table.find(trials).map_or(has_rate || has_frames, fits)
    };
    // `no errors` may be their number, or the frames without any.
    if !parts.contains(&ERROR_PARTS) || mentions(table.sheet.name(index), "no") || !table.are_counts(index) {
        return Vec::new();
    }
    let readings =
        [(Role::FrameErrors, Role::Frames), (Role::BitErrors, Role::Bits)].into_iter().filter(allows);
    items(table, index, &readings.map(|(errors, _)| errors).collect::<Vec<_>>())
}

/// The fields of a program's file have names, but no order that the user sees.
fn items(table: &Table, index: usize, roles: &[Role]) -> Vec<String> {
    let name = table.sheet.name(index);
    let is_word =
        name.starts_with(char::is_alphabetic) && name.chars().all(|c| c.is_alphanumeric() || c == '_');
    let column =
        if is_word && table.sheet.has_decimal_point { name.to_owned() } else { (index + 1).to_string() };
    roles.iter().map(|role| format!("{role}={column}")).collect()
}

fn flags(table: &Table, items: Vec<String>) -> Option<String> {
    let flag = |item: &String| format!("--column {}{}", table.hints.scope, item.trim_matches(','));
    (!items.is_empty()).then(|| items.iter().map(flag).collect::<Vec<_>>().join(" or "))
}
