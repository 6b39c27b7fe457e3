//! Variables as MATLAB displays them, as Octave saves them and as YAML lists them: a name, and numbers under it.

use crate::error::{Result, refuse};
use crate::input::remarks::Remarks;

/// The `1.0e-03 *` above a matrix.
fn common_factor(line: &str) -> Option<&str> {
    line.strip_suffix('*').map(str::trim).filter(|factor| factor.parse::<f64>().is_ok())
}

fn is_row(line: &str) -> bool {
    !line.is_empty() && line.split_whitespace().all(|cell| cell.parse::<f64>().is_ok() || cell == "NA")
}

/// Writes each such variable as an assignment, on the line of its name.
pub fn as_assignments(text: &str, remarks: &mut Remarks) -> Result<String> {
    let lines: Vec<&str> = text.lines().collect();
    let trimmed: Vec<&str> = text.lines().map(str::trim).collect();
    let mut written = String::new();
    let mut at = 0;
    while let Some(line) = trimmed.get(at) {
        if common_factor(line).is_some() {
            refuse!("line {} is MATLAB's common factor for unnamed numbers; use writematrix", at + 1);
        }
        let (line, length) = variable(line, &trimmed[at + 1..], remarks).unwrap_or((lines[at].into(), 0));
        written += &(line + &"\n".repeat(1 + length));
        at += 1 + length;
    }
    Ok(written)
}

/// The assignment, and how many of the lines below belong to it.
fn variable(head: &str, below: &[&str], remarks: &mut Remarks) -> Option<(String, usize)> {
    let is_word = |name: &str| name.chars().all(|c| c.is_alphanumeric() || c == '_');
    let is_name = |name: &str| name.starts_with(char::is_alphabetic) && is_word(name);
    let (name, (value, length)) = match (head.split_once(':'), head.strip_suffix('=').map(str::trim)) {
        (Some(("# name", name)), _) => (name.trim(), saved(below)?),
        (Some((name, list)), _) if is_name(name) => (name, listed(list.trim(), below)?),
        (_, Some(name)) if is_name(name) => (name, shown(name, below, remarks)?),
        _ => return None,
    };
    Some((format!("{name} = {value};"), length))
}

/// Octave's. A kind that is not read becomes an expression that is not understood.
fn saved(below: &[&str]) -> Option<(String, usize)> {
    let kind = below.first()?.strip_prefix("# type: ")?;
    let body: Vec<&str> = below.iter().copied().take_while(|line| !line.starts_with("# name: ")).collect();
    let rows: Vec<&str> = body.iter().copied().filter(|line| line.starts_with(|c| c != '#')).collect();
    let is_flat = body.iter().any(|line| line.starts_with("# rows"));
    let value = match rows.first().map_or(Vec::new(), |row| row.split_whitespace().collect())[..] {
        [first, last, step] if kind.ends_with("range") => format!("{first}:{step}:{last}"),
        _ if kind.ends_with("string") && rows.len() == 1 => format!("{:?}", rows[0]),
        [value] if kind.ends_with("scalar") => value.to_owned(),
        _ if kind.ends_with("matrix") && is_flat => format!("[{}]", rows.join("; ")),
        _ => format!("({kind})"),
    };
    Some((value, body.len()))
}

/// YAML's.
fn listed(list: &str, below: &[&str]) -> Option<(String, usize)> {
    if list.starts_with('[') && list.ends_with(']') && !list.contains('=') {
        return Some((list.to_owned(), 0));
    }
    let items = below.iter().map_while(|line| line.strip_prefix("- ").filter(|item| is_row(item)));
    let items: Vec<&str> = items.take_while(|_| list.is_empty()).collect();
    (!items.is_empty()).then(|| (format!("[{}]", items.join(", ")), items.len()))
}

/// MATLAB's. A plain matrix is left to the reader of tables, which looks for a header.
fn shown(name: &str, below: &[&str], remarks: &mut Remarks) -> Option<(String, usize)> {
    let is_wrapping = |line: &str| line.starts_with("Column");
    let is_part = |line: &str| is_row(line) || is_wrapping(line) || common_factor(line).is_some();
    let body = &below[..below.iter().take_while(|line| line.is_empty() || is_part(line)).count()];
    let factor = body.iter().find_map(|line| common_factor(line));
    let rows: Vec<&str> = body.iter().copied().filter(|line| is_row(line)).collect();
    let wraps = body.iter().filter(|line| is_wrapping(line)).count();
    let is_vector = rows.len() == wraps.max(1) || rows.iter().all(|row| !row.contains(' '));
    if rows.is_empty() || !(is_vector || factor.is_some() && wraps == 0) {
        return None;
    }
    if factor.is_some() {
        remarks.warn(format!("{name} has a common factor, and so few digits; writematrix saves them all"));
    }
    // A zero is shown as `0`, so `0.0000` is a number too small to show.
    let joined = rows.join(if is_vector { " " } else { " ; " });
    let cells = joined.split_whitespace().map(|cell| if cell == "0.0000" { "NaN" } else { cell });
    let value = match (factor, &cells.collect::<Vec<_>>()[..]) {
        (None, [single]) => single.to_string(),
        (_, cells) => format!("{} * [{}]", factor.unwrap_or("1.0"), cells.join(" ")),
    };
    Some((value, body.len()))
}
