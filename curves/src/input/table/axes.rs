//! Settles whose each column of channel qualities is. No curve is drawn over one while another might be its own.

use super::view::{Column, Table};
use crate::error::{Result, refuse};
use crate::input::cell::Unit;
use crate::input::meaning::{meaning, quality_within};
use crate::input::remarks::Remarks;
use crate::input::role::Role;
use crate::input::words::{compact, mentions};

/// What rounding leaves between a ratio and its decibels.
const ROUNDED_DB: f64 = 0.02;

pub fn assign(table: &mut Table, remarks: &mut Remarks) -> Result<()> {
    let Table { sheet, hints, .. } = *table;
    let curves = table.qualifiers();
    // What the user says of one SNR holds for the others.
    let given =
        hints.columns.iter().map(|&(role, _)| role).find(|role| matches!(role, Role::Ebn0 | Role::Esn0));
    let settled = |role: Role| given.filter(|_| role == Role::Snr).unwrap_or(role);
    for index in table.unknown() {
        let own = curves.iter().find_map(|curve| Some((settled(own_to(curve, sheet.name(index))?), curve)));
        let own = own.filter(|&(role, _)| !hints.overrules(role) || (role.is_quality() && curves.len() > 1));
        table.columns.extend(own.map(|(role, curve)| table.column(index, role, curve)));
    }
    drop_restatements(table, remarks);

    let is_shared = |column: &&Column| column.qualifier.is_empty();
    let Some(first) = table.with(Role::is_quality).filter(is_shared).min_by_key(|c| c.role == Role::Snr)
    else {
        return Ok(());
    };
    let role = first.role;
    let stem = |index: usize| compact(sheet.name(index)).replace(|c: char| c.is_ascii_digit(), "");
    // If the user has chosen one curve's own axis, the others keep theirs.
    let is_special = curves.iter().any(|curve| own_to(curve, sheet.name(first.index)).is_some());
    let kind = |index: usize| {
        quality_within(sheet.name(index)).map(settled).filter(|&own| own == role || is_special)
    };
    let is_alike = |&index: &usize| {
        (kind(index).is_some()
            || stem(index) == "x"
            || (stem(index) == stem(first.index) && !stem(index).is_empty()))
            && !mentions(sheet.name(index), "measured meas estimated est actual std")
            && table.all(index, |_| true)
            && !restates(table, index, first.index)
            && !restates(table, first.index, index)
    };
    let mut axes: Vec<usize> = table.unknown().into_iter().filter(is_alike).collect();
    axes.extend(table.with(|other| other == role).filter(is_shared).map(|column| column.index));
    axes.sort_unstable();
    if curves.len() < 2 || axes.len() < 2 {
        return Ok(());
    }
    // Each axis must head the rates that follow it.
    let head = |rate: &Column| axes.iter().copied().rfind(|&axis| axis < rate.index);
    let own = |curve: &String| {
        let mut heads = table.with(Role::is_rate).filter(|rate| rate.qualifier == *curve).map(head);
        let axis = heads.next()??;
        heads.all(|other| other == Some(axis)).then(|| table.column(axis, kind(axis).unwrap_or(role), curve))
    };
    let paired: Option<Vec<Column>> = curves.iter().map(own).collect();
    let Some(paired) = paired.filter(|own| axes.iter().all(|&axis| own.iter().any(|c| c.index == axis)))
    else {
        let [one, other] = [axes[0], axes[1]].map(|index| sheet.title(index));
        refuse!(
            "{one} and {other} may each be the axis of a curve; name each after its curve, as in EbN0_new beside \
             BER_new, or if one is no axis, give --column {}ignore=COLUMN",
            hints.scope
        );
    };
    table.columns.retain(|column| !axes.contains(&column.index));
    table.columns.extend(paired);
    Ok(())
}

/// Beside `BER_anchor` or `BER2`, the names `EbN0_anchor`, `p2` and `frames2` belong to that curve alone.
fn own_to(curve: &str, name: &str) -> Option<Role> {
    let own = Some(compact(curve)).filter(|own| !own.is_empty())?;
    let name = compact(name);
    let rest =
        name.strip_suffix(&own).or(name.strip_prefix(&own)).or(name.strip_suffix(&format!("{own}db")))?;
    meaning(rest).map(|found| found.role).filter(|role| role.is_quality() || role.is_count())
}

/// Whether one column holds the values of another, or their decibels.
fn restates(table: &Table, one: usize, other: usize) -> bool {
    let kind = |index: usize| quality_within(table.sheet.name(index));
    let is_decibels = |decibels: f64, ratio: f64| (decibels - 10.0 * ratio.log10()).abs() < ROUNDED_DB;
    // A single value may fit by chance.
    let is_telling = kind(one) == kind(other) || !table.is_constant(one);
    table.numbers(one) == table.numbers(other)
        || (is_telling && table.all(one, |_| true) && table.all_pairs(one, other, is_decibels))
}

/// Of two columns that say the same, one is enough. Of a ratio and its decibels, the decibels are read.
fn drop_restatements(table: &mut Table, remarks: &mut Remarks) {
    for at in (0..table.columns.len()).rev() {
        let Column { index, role, unit, qualifier, title, .. } = table.columns[at].clone();
        let is_twin =
            |other: &Column| other.index != index && other.role == role && other.qualifier == qualifier;
        let is_decibels =
            |&other: &usize| restates(table, other, index) && table.numbers(other) != table.numbers(index);
        let may_be_ratio = role.is_quality() && role != Role::P && unit == Unit::None;
        if role.is_quality()
            && table.columns.iter().any(|other| is_twin(other) && restates(table, other.index, index))
        {
            table.columns.remove(at);
        } else if may_be_ratio && let Some(other) = table.unknown().into_iter().find(is_decibels) {
            table.columns[at] = table.column(other, role, &qualifier);
            remarks.note(format!(
                "{title} is a linear ratio, so its decibels are read from {}",
                table.columns[at].title
            ));
        }
    }
}
