//! Finds the columns that tell curves apart although their names have no role.

use std::collections::HashMap;

use super::view::{Column, Table};
use crate::input::limits::MAX_CURVES;
use crate::input::role::Role;
use crate::input::words::{among, compact, mentions};

/// Names of what is chosen before a run.
const SETTINGS: &str = "k t d m nu q r rate overhead oh length blocklength size distance scheme name type system \
    config configuration setup design mode decoding dec algo alg family component fec ecc iter it niter maxiter \
    maxiterations numiterations w l windowsize";
/// Words in the name of a column of text that says what was simulated.
const KINDS: &str = "scheme variant decoder type mode config algorithm architecture arch code method family system design label";
/// Names of what differs between runs of one curve.
pub const INCIDENTAL: &str = "seed rep repeat shard rank node host date time seconds elapsed timestamp note notes \
    comment comments remark remarks status";
/// A rate that is this many times higher on a better channel is not on the same curve.
const OUT_OF_ORDER: f64 = 2.0;

/// Columns with the name of a setting, and those without which the points would not lie on curves.
pub fn find(table: &Table) -> Vec<Column> {
    let name = |index: usize| compact(table.sheet.name(index));
    let is_numeric = |index: usize| table.all(index, |_| true);
    let mut free = table.unknown();
    free.retain(|&index| !among(INCIDENTAL, &name(index)) && !table.is_constant(index));
    // With all rows at one channel quality, each must be a curve of its own.
    let is_one_quality = table.with(Role::is_quality).next().is_some_and(|x| table.is_constant(x.index));
    // `n` alone may count frames.
    let has_k = table.unknown().into_iter().any(|index| name(index) == "k");
    let is_setting = |index: usize| {
        let names_a_kind = !is_numeric(index) && (is_one_quality || mentions(table.sheet.name(index), KINDS));
        table.sheet.settings.contains(table.sheet.name(index))
            || among(SETTINGS, &name(index))
            || names_a_kind
            || (has_k && name(index) == "n")
    };
    let mut keys: Vec<usize> = table.with(Role::is_text).map(|column| column.index).collect();
    let known = keys.len();
    // What differs in nearly every row, such as a time, makes no curves.
    let makes_curves = |groups: usize| groups <= MAX_CURVES && 3 * groups <= 2 * table.rows.len();
    for &index in free.iter().filter(|&&index| is_setting(index)) {
        let with = group(table, &[&keys[..], &[index]].concat()).len();
        let is_named =
            !is_numeric(index) && group(table, &[index]).len() < table.rows.len() && with <= MAX_CURVES;
        keys.extend((makes_curves(with) || is_named || is_one_quality).then_some(index));
    }
    let mut left = disorder(table, &group(table, &keys));
    while left > 0 {
        let scored = free.iter().filter(|index| !keys.contains(index)).filter_map(|&index| {
            let with = group(table, &[&keys[..], &[index]].concat());
            let is_fair = makes_curves(with.len())
                && with.iter().filter(|rows| rows.len() == 1).count() * 2 < with.len();
            is_fair.then(|| (disorder(table, &with), with.len(), is_numeric(index), index))
        });
        let Some((less, .., index)) = scored.min().filter(|&(less, ..)| less < left) else { break };
        keys.push(index);
        left = less;
    }
    keys[known..]
        .iter()
        .map(|&index| Column { is_guess: true, ..table.column(index, Role::Setting, "") })
        .collect()
}

/// The rows that agree in these columns.
fn group(table: &Table, by: &[usize]) -> Vec<Vec<usize>> {
    let mut groups = HashMap::<Vec<&str>, Vec<usize>>::new();
    for (at, row) in table.rows.iter().enumerate() {
        groups.entry(by.iter().map(|&index| row.cell(index)).collect()).or_default().push(at);
    }
    groups.into_values().collect()
}

/// How often a group has two points at one channel quality, or a far higher rate on the better channel.
fn disorder(table: &Table, groups: &[Vec<usize>]) -> usize {
    let Some(x) = table.with(Role::is_quality).next() else { return 0 };
    let rate = table.with(Role::is_rate).next().map(|rate| table.numbers(rate.index));
    let sign = if x.role == Role::P { 1.0 } else { -1.0 };
    let point = |&at: &usize| Some((sign * table.numbers(x.index)[at]?, rate.and_then(|rate| rate[at])));
    let falls = |(better, worse): (f64, f64)| worse > 0.0 && better > OUT_OF_ORDER * worse;
    let of_group = |rows: &Vec<usize>| {
        let mut points: Vec<(f64, Option<f64>)> = rows.iter().filter_map(point).collect();
        points.sort_by(|a, b| a.0.total_cmp(&b.0));
        points
            .windows(2)
            .filter(|two| two[0].0 == two[1].0 || two[0].1.zip(two[1].1).is_some_and(falls))
            .count()
    };
    groups.iter().map(of_group).sum()
}
