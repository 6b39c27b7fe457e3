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
pub fn as_assignments(text: String, remarks: &mut Remarks) -> Result<String> {
    let lines: Vec<&str> = text.lines().collect();
    let mut written = String::new();
    let mut at = 0;
    while let Some(line) = lines.get(at) {
        at += 1;
        if common_factor(line.trim()).is_some() {
            refuse!(
                "line {at} is MATLAB's common factor for numbers without a name; save them with writematrix"
            );
        }
        let (assignment, length) =
            variable(line.trim(), &lines[at..], remarks).unwrap_or((line.to_string(), 0));
        written += &(assignment + &"\n".repeat(1 + length));
        at += length;
    }
    Ok(written)
}

/// The assignment, and how many of the lines below belong to it.
fn variable(head: &str, below: &[&str], remarks: &mut Remarks) -> Option<(String, usize)> {
    let below = || below.iter().map(|line| line.trim());
    let is_name = |name: &&str| {
        name.starts_with(char::is_alphabetic) && name.chars().all(|c| c.is_alphanumeric() || c == '_')
    };
    if let Some(name) = head.strip_prefix("# name: ") {
        let body: Vec<&str> = below().take_while(|line| !line.starts_with("# name: ")).collect();
        let kind = body.first()?.strip_prefix("# type: ")?;
        let rows: Vec<&str> =
            body.iter().copied().filter(|line| !line.is_empty() && !line.starts_with('#')).collect();
        let value = match rows.first().map_or(Vec::new(), |row| row.split_whitespace().collect())[..] {
            [first, last, step] if kind.ends_with("range") => format!("{first}:{step}:{last}"),
            _ if kind.ends_with("string") && rows.len() == 1 => format!("{:?}", rows[0]),
            [value] if kind.ends_with("scalar") => value.to_owned(),
            _ if kind.ends_with("matrix") && body.iter().any(|line| line.starts_with("# rows")) => {
                format!("[{}]", rows.join("; "))
            }
            _ => format!("({kind})"),
        };
        return Some((format!("{name} = {value};"), body.len()));
    }
    if let Some((name, list)) = head.split_once(':').filter(|(name, _)| is_name(name)) {
        let items: Vec<&str> = below()
            .map_while(|line| line.strip_prefix("- ").filter(|item| list.is_empty() && is_row(item)))
            .collect();
        let list = if items.is_empty() { list.trim().to_owned() } else { format!("[{}]", items.join(", ")) };
        return (list.starts_with('[') && !list.contains('='))
            .then(|| (format!("{name} = {list}"), items.len()));
    }
    let name = head.strip_suffix('=').map(str::trim).filter(is_name)?;
    let is_wrapping = |line: &str| line.starts_with("Column");
    let is_part =
        |line: &&str| line.is_empty() || is_row(line) || is_wrapping(line) || common_factor(line).is_some();
    let body: Vec<&str> = below().take_while(is_part).collect();
    let factor = body.iter().find_map(|line| common_factor(line));
    let rows: Vec<&str> = body.iter().copied().filter(|line| is_row(line)).collect();
    let is_wrapped = body.iter().filter(|line| is_wrapping(line)).count() == rows.len();
    // A plain matrix is left to the reader of tables, which looks for a header.
    let is_vector = rows.len() == 1 || is_wrapped || rows.iter().all(|row| !row.contains(' '));
    if rows.is_empty() || !(is_vector || factor.is_some() && !body.iter().any(|line| is_wrapping(line))) {
        return None;
    }
    // A zero is shown as `0`, so `0.0000` is a number too small to show.
    let joined = rows.join(if is_vector { " " } else { " ; " });
    let cells: Vec<&str> =
        joined.split_whitespace().map(|cell| if cell == "0.0000" { "NaN" } else { cell }).collect();
    if factor.is_some() {
        remarks.warn(format!("{name} is shown with a common factor, so its small values have few digits; writematrix saves them all"));
    }
    let value = match (factor, &cells[..]) {
        (None, [single]) => single.to_string(),
        _ => format!("{} * [{}]", factor.unwrap_or("1.0"), cells.join(" ")),
    };
    Some((format!("{name} = {value};"), body.len()))
}
