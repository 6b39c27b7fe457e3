//! What the text columns of a table say about a curve: its label, code, decoder and method.

use errfloor_codes::Code;

use super::point::Reader;
use super::view::{Column, Table};
use crate::curve::{Curve, Method};
use crate::input::cell::{is_missing, is_number, unguarded};
use crate::input::file_curve::FileCurve;
use crate::input::medium::Medium;
use crate::input::role::Role;
use crate::input::sheet::Row;

pub fn text<'a>(row: &'a Row, column: &Column) -> &'a str {
    unguarded(row.cell(column.index))
}

/// The channel that the file states for the curve of this row, or else one that its labels mention.
pub fn medium(table: &Table, row: &Row, labels: [&str; 2]) -> Option<Medium> {
    let stated = table.with(|role| role == Role::Channel).map(|column| text(row, column));
    let stated: Vec<&str> = stated.chain([row.channel.as_str()]).collect();
    let others = table.with(|role| role.is_text() && role != Role::Channel).map(|column| text(row, column));
    let mut mentioned = others.chain(labels).chain(table.sheet.label.as_deref()).filter_map(Medium::of);
    Medium::of(&stated.join(", ")).or_else(|| mentioned.find(|medium| !medium.is_like_bpsk()))
}

/// Everything about the curve of this row but its points. The rows of each group agree in every text column.
pub fn describe(reader: &Reader, row: &Row, groups: &[Vec<&Row>], qualifier: &str) -> FileCurve {
    let table = reader.table;
    let texts = || {
        table.with(Role::is_text).map(|column| (column, text(row, column))).filter(|own| !own.1.is_empty())
    };
    let of = |role: Role| texts().find(|(column, _)| column.role == role).map(|(_, text)| text);
    let named = of(Role::Method).and_then(|name| name.parse::<Method>().ok());
    let has_code = of(Role::Code).is_some();
    let is_labelled = of(Role::Label).is_some();

    let part = |(column, own): (&Column, &str)| match column.role {
        Role::Label => Some(own.to_owned()),
        Role::Code => None,
        role if named.is_some() && (is_labelled || matches!(role, Role::Method | Role::Decoder)) => None,
        _ if groups.iter().all(|other| text(other[0], column) == own) => None,
        Role::CodeRate => (!has_code).then(|| format!("rate {own}")),
        Role::Setting if is_number(own) || !column.is_guess => {
            Some(format!("{} {own}", table.sheet.name(column.index)))
        }
        _ => Some(own.to_owned()),
    };
    let mut parts: Vec<String> = texts().filter_map(part).collect();
    parts.extend(groups.iter().any(|other| other[0].channel != row.channel).then(|| row.channel.clone()));
    parts.extend(Some(qualifier.to_owned()).filter(|qualifier| !qualifier.is_empty()));

    let first = |role: Role| reader.column(role).map(|column| text(row, column));
    let code = of(Role::Code).and_then(|name| name.parse::<Code>().ok());
    let code_rate = match first(Role::CodeRate) {
        Some(rate) => rate.replace(',', ".").parse().ok().filter(|rate| (1e-6..=1.0).contains(rate)),
        None => code.as_ref().map(Code::rate),
    };
    let is_binary_channel = match &reader.medium {
        Some(medium) => medium.is_like_bpsk(),
        // For a symbol code, `p` alone does not say whether it is that of a bit.
        None if of(Role::Channel).is_none() && code.is_some_and(|code| code.symbol_bits() > 1) => {
            first(Role::Ebn0).is_some_and(|cell| !is_missing(cell))
        }
        None => true,
    };
    let curve = Curve {
        label: String::new(),
        code: of(Role::Code).map(str::to_owned),
        code_rate: code_rate.filter(|_| is_binary_channel),
        method: named.unwrap_or(Method::Imported),
        decoder: of(Role::Decoder).map(str::to_owned),
        points: Vec::new(),
    };
    let mut read = FileCurve { parts, is_labelled, ..FileCurve::new(curve, None) };
    read.set_medium(reader.medium.clone());
    let has_only_esn0 = first(Role::Esn0).is_some() && first(Role::Ebn0).or(first(Role::P)).is_none();
    read.assumes_bpsk = has_only_esn0 && !read.channel.is_some_and(|channel| channel.is_qam());
    let figures = reader.columns.iter().filter(|column| column.role < Role::Label);
    read.origin.columns = figures.map(|column| (column.role.to_string(), column.title.clone())).collect();
    read
}
