//! Gives each column of a table its role, from the user's flags and the header. These rules hold under every format.

use std::collections::HashSet;

use super::view::{Column, Table};
use super::{advice, axes};
use crate::error::{Result, refuse};
use crate::input::cell::{Unit, is_number};
use crate::input::meaning::{bare_limit, meaning};
use crate::input::options::names_column;
use crate::input::remarks::Remarks;
use crate::input::role::{Limit, Role};

/// Finds the columns that have a role, including those that the user has told us to ignore.
pub fn assign(table: &mut Table, remarks: &mut Remarks) -> Result<()> {
    let Table { sheet, hints, .. } = *table;
    for (_, column) in &hints.columns {
        if !(0..sheet.width()).any(|index| names_column(column, sheet.name(index), Some(index))) {
            refuse!(
                "--column names {column:?}, but the table has {}; use one of those",
                advice::listing(table)
            );
        }
    }
    let named: Vec<Column> = (0..sheet.width()).filter_map(|index| by_name(table, index)).collect();
    table.columns = named.iter().filter(|column| is_borne_out(table, column, &named)).cloned().collect();
    if hints.columns.is_empty() && sheet.misfit.is_none() && is_p_and_ber(table) {
        table.columns = vec![table.column(0, Role::P, ""), table.column(1, Role::Ber, "")];
        let flag = format!("--column {}p=1,fer=2", hints.scope);
        remarks.warn(format!(
            "there is no header, so the columns are read as p and BER; if not, use {flag} or the like"
        ));
    }
    separate_rates(table);
    axes::assign(table, remarks)?;
    for index in table.unknown() {
        table.columns.extend(limit_of_a_rate(table, index));
    }
    advice::check_essentials(table)?;
    let is_read = |column: &&Column| column.role != Role::Snr && !is_outcome(table, column);
    table.columns = table.columns.iter().filter(is_read).cloned().collect();
    for (at, Column { title, role, unit, qualifier, .. }) in table.columns.iter().enumerate() {
        let twin =
            table.columns[..at].iter().find(|other| other.role == *role && other.qualifier == *qualifier);
        if let Some(Column { title: first, .. }) = twin.filter(|_| role.is_quality() || role.is_count()) {
            refuse!(
                "{first} and {title} hold the same thing; choose one with --column {}{role}=COLUMN",
                hints.scope
            );
        }
        if let (Unit::Decades(_) | Unit::Factor(_), Some(decades)) = (unit, unit.decades(role.is_count())) {
            remarks.note(format!("{title} is read in units of 1e{decades}"));
        }
        if matches!(role, Role::BerMargin | Role::FerMargin) {
            remarks.note(format!("{title} is read as the half-width of a 95% interval"));
        }
    }
    Ok(())
}

fn by_name(table: &Table, index: usize) -> Option<Column> {
    let name = table.sheet.name(index);
    if let Some(role) = table.hints.role(name, Some(index)) {
        let namesakes = table.hints.columns.iter().filter(|&&(other, _)| other == role).count();
        let own = if name.is_empty() { table.sheet.title(index) } else { name.to_owned() };
        return Some(table.column(
            index,
            role,
            if role.is_rate_or_limit() && namesakes > 1 { &own } else { "" },
        ));
    }
    let found = meaning(name).filter(|found| !table.hints.overrules(found.role))?;
    Some(Column { is_guess: found.is_guess, ..table.column(index, found.role, &found.qualifier) })
}

/// A guessed count must hold whole numbers, and gives way to a clearer or an earlier name. A half-width is a number.
/// A logarithm beside its own quantity only repeats it.
fn is_borne_out(table: &Table, column: &Column, all: &[Column]) -> bool {
    let rivals = || all.iter().filter(|other| other.role == column.role && other.index != column.index);
    let repeats = |other: &Column| other.qualifier == column.qualifier && !matches!(other.unit, Unit::Log(_));
    let is_outranked = || rivals().any(|other| !other.is_guess || other.index < column.index);
    match column.role {
        Role::BerMargin | Role::FerMargin => table.all(column.index, |_| true),
        _ if matches!(column.unit, Unit::Log(_)) => !rivals().any(repeats),
        _ => {
            !column.is_guess
                || ((column.unit != Unit::None || table.are_counts(column.index)) && !is_outranked())
        }
    }
}

/// Two rates of one name are two curves.
fn separate_rates(Table { columns, .. }: &mut Table) {
    for later in 0..columns.len() {
        let Column { role, qualifier, title, .. } = columns[later].clone();
        let is_twin = |other: &Column| other.role == role && other.qualifier == qualifier;
        if role.is_rate_or_limit() && columns[..later].iter().any(is_twin) {
            columns[later].qualifier = title;
        }
    }
}

/// A column of iterations is the mean number used, and no setting, if it has fractions or changes with every step.
fn is_outcome(table: &Table, column: &Column) -> bool {
    let is_fraction =
        |cell: &str| cell.trim_end_matches('0').trim_end_matches(['.', ',']).contains(['.', ',']);
    let is_all_different = |Column { index, .. }: &Column| {
        table.all(*index, |_| true) && table.cells(*index).collect::<HashSet<_>>().len() == table.rows.len()
    };
    let follows_quality = || table.with(Role::is_quality).next().is_some_and(is_all_different);
    column.role == Role::Setting
        && (table.cells(column.index).any(|cell| is_number(cell) && is_fraction(cell))
            || (table.rows.len() > 2 && is_all_different(column) && follows_quality()))
}

/// `ci_low` or `±` belongs to the nearest rate before it that its values fit.
fn limit_of_a_rate(table: &Table, index: usize) -> Option<Column> {
    let limit = bare_limit(table.sheet.name(index)).filter(|_| table.all(index, |_| true))?;
    let mut rates: Vec<&Column> = table.with(Role::is_rate).collect();
    rates.sort_by_key(|rate| (rate.index > index, rate.index.abs_diff(index)));
    rates.into_iter().find_map(|rate| {
        let role = rate.role.limit(limit);
        let is_taken = table.with(|other| other == role).any(|other| other.qualifier == rate.qualifier);
        let fits = table.all_pairs(index, rate.index, |own, rate| match limit {
            Limit::Low => own <= rate,
            Limit::High => own >= rate,
            Limit::Margin => true,
        });
        let is_share = rate.unit != Unit::None || table.all(index, |value| (0.0..=1.0).contains(&value));
        (fits && is_share && !is_taken)
            .then(|| Column { unit: rate.unit, ..table.column(index, role, &rate.qualifier) })
    })
}

/// Two bare columns of probabilities, of which the second is hardly ever the larger.
fn is_p_and_ber(table: &Table) -> bool {
    let is_pair = |cells: &[String]| cells.len() >= 2 && cells[2..].iter().all(String::is_empty);
    table.sheet.names.is_empty()
        && table.sheet.width() >= 2
        && table
            .sheet
            .rows
            .iter()
            .all(|row| is_pair(&row.cells) || !row.cells.iter().any(|cell| is_number(cell)))
        && table.all_pairs(0, 1, |p, ber| p > 0.0 && p < 0.5 && ber <= 2.0 * p)
}
