//! Finds the tables in nested values, which JSON, MATLAB, numpy and scripts all come to.
//!
//! Lists of one length side by side are columns, and a list of records gives rows. What a record says besides is
//! handed down to the points in it, and the keys on the way label the curves.

use serde_json::Value;

use super::shapes::{self, KEY, Record, cell, is_record, is_single, list};
use crate::error::{Result, refuse};
use crate::input::limits::{Budget, check_curves, check_size};
use crate::input::options::Hints;
use crate::input::remarks::Remarks;
use crate::input::role::Role;
use crate::input::sheet::{Gap, Row, Sheet};
use crate::input::words::among;

/// A single value or a list of them, with its name.
type Field<'a> = (String, &'a Value);

/// More names than a note lists are not gathered.
const MOST_UNUSED: usize = 100;

struct Walk<'a> {
    hints: &'a Hints,
    /// Whether any key names a result. If so, what has none is only metadata.
    has_results: bool,
    /// The table under each path of keys.
    tables: Vec<(Vec<String>, Sheet)>,
    unused: Vec<String>,
    /// Set where a curve may begin with the next point.
    heading: Option<String>,
    budget: Budget,
}

/// `unread` has the name of each part of the file that is not in `root`, and what it is.
pub fn sheets(
    mut root: Value,
    unread: Vec<(String, &str)>,
    hints: &Hints,
    remarks: &mut Remarks,
) -> Result<Vec<Sheet>> {
    shapes::normalise(&mut root, hints)?;
    let has_results = names(&root, hints, Role::is_result);
    let mut walk = Walk {
        hints,
        has_results,
        tables: Vec::new(),
        unused: Vec::new(),
        heading: None,
        budget: Budget::new(),
    };
    for (name, what) in unread {
        match hints.essentials([&name]) > 0 || !has_results {
            true => remarks.left_out(format!("{name} {what}")),
            false => walk.unused.push(name),
        }
    }
    walk.value(&root, &[], &[])?;
    remarks.unused(&walk.unused);
    let paths: Vec<Vec<String>> = walk.tables.iter().map(|(path, _)| path.clone()).collect();
    let labelled = |(mut path, sheet): (Vec<String>, Sheet)| {
        path.retain(|key| !paths.iter().all(|other| other.contains(key)));
        Sheet { label: (!path.is_empty()).then(|| path.join(", ")), ..sheet }
    };
    Ok(walk.tables.into_iter().map(labelled).collect())
}

/// Whether a key at any depth has a role of this kind.
pub fn names(value: &Value, hints: &Hints, kind: fn(Role) -> bool) -> bool {
    match value {
        Value::Object(object) => {
            object.iter().any(|(key, own)| hints.names(key, kind) || names(own, hints, kind))
        }
        Value::Array(items) => items.iter().any(|item| names(item, hints, kind)),
        _ => false,
    }
}

fn length((_, value): &Field) -> Option<usize> {
    value.as_array().map(Vec::len)
}

impl<'a> Walk<'a> {
    fn value(&mut self, value: &'a Value, path: &[String], outer: &[Field<'a>]) -> Result<()> {
        match (value, shapes::lists(value).filter(|rows| shapes::transposed(rows).is_some())) {
            (_, Some(rows)) => self.matrix(rows, path),
            (Value::Object(object), _) => self.object(object, path, outer),
            _ => (1..).zip(value.as_array().into_iter().flatten()).try_for_each(|(number, item)| {
                if is_single(item) {
                    refuse!("a point is not an object; write each like {{\"p\": 0.01, \"ber\": 1e-6}}");
                }
                self.heading = (!is_record(item)).then(|| format!("item {number}")).or(self.heading.take());
                self.value(item, path, outer)
            }),
        }
    }

    fn object(&mut self, object: &'a Record, path: &[String], outer: &[Field<'a>]) -> Result<()> {
        let hints = self.hints;
        let (own, children) = self.sort(object)?;
        // Results are not handed down, nor an axis to those that have their own.
        let is_axis = |field: &Field| length(field).is_some() && hints.names(&field.0, Role::is_quality);
        let is_hidden =
            |field: &Field| own.iter().any(|own| own.0 == field.0 || is_axis(own) && is_axis(field));
        let is_new = |field: &&Field| !hints.names(&field.0, Role::is_result) && !is_hidden(field);
        let mut fields: Vec<Field> = outer.iter().filter(is_new).cloned().collect();

        // Where no name is known, any two lists or any two values may be a channel quality and a result.
        let alike =
            |field: &Field| own.iter().filter(|other| other.1.is_array() == field.1.is_array()).count();
        let is_wanted =
            |field: &&Field| hints.names(&field.0, Role::is_result) || !self.has_results && alike(field) > 1;
        let wanted: Vec<Option<usize>> = own.iter().filter(is_wanted).map(length).collect();
        let is_first = |&at: &usize| !wanted[..at].contains(&wanted[at]);
        let lengths: Vec<usize> = (0..wanted.len()).filter(is_first).filter_map(|at| wanted[at]).collect();
        if lengths.is_empty() && children.is_empty() && !wanted.is_empty() {
            let (lists, singles): (Vec<Field>, Vec<Field>) =
                own.into_iter().partition(|own| own.1.is_array());
            lists.into_iter().for_each(|(name, _)| self.pass_over(name));
            return self.rows(singles, &fields, 1, path);
        }
        fields.extend(own);
        self.columns(&fields, &lengths, path)?;
        for (key, child) in children {
            self.value(child, &[path, &[key]].concat(), &fields)?;
        }
        Ok(())
    }

    /// The values and lists of a record, and its parts that hold points of their own.
    fn sort(&mut self, object: &'a Record) -> Result<(Vec<Field<'a>>, Vec<Field<'a>>)> {
        let hints = self.hints;
        let has_result = |value: &Value| names(value, hints, Role::is_result);
        // In `{"p": 0.01, "plain": {"ber": 1e-6}}` the inner record is a part of the point.
        let is_part = |own: &Record| own.values().all(is_single) && hints.essentials(own.keys()) < 2;
        let outcomes = object.values().filter(|value| is_record(value) && has_result(value)).count();
        let mut fields = Vec::new();
        let mut children = Vec::new();
        for (key, value) in object {
            let is_result = hints.names(key, Role::is_result);
            let is_flat = is_single(value) || list(value).is_some() || value.as_object().is_some_and(is_part);
            if is_result && value[0][0].is_array() {
                refuse!("{key} has more than two dimensions; save each curve as a list of its own");
            } else if !is_flat && (is_result || !self.has_results || has_result(value)) {
                children.push((key.clone(), value));
            } else {
                let curve = if outcomes > 1 && has_result(value) { format!(" {key}") } else { String::new() };
                self.flatten(key, value, &curve, &mut fields)?;
            }
        }
        Ok((fields, children))
    }

    /// The values in metadata join those of the record, with `end` after their names.
    fn flatten(&mut self, name: &str, value: &'a Value, end: &str, all: &mut Vec<Field<'a>>) -> Result<()> {
        let name = format!("{name}{end}");
        match (value, all.iter().position(|(known, _)| *known == name)) {
            (Value::Object(inner), _) => {
                inner.iter().try_for_each(|own| self.flatten(own.0, own.1, end, all))?
            }
            (Value::Array(_), _) if list(value).is_none() => self.pass_over(name),
            // A list outranks a leftover of its name.
            (Value::Array(_), Some(at)) if is_single(all[at].1) => all[at].1 = value,
            (_, Some(_)) => self.pass_over(name),
            (_, None) => all.push((name, value)),
        }
        check_size(1, all.len())
    }

    /// One table for each length that a result has.
    fn columns(&mut self, fields: &[Field<'a>], lengths: &[usize], path: &[String]) -> Result<()> {
        let hints = self.hints;
        let lists = || fields.iter().filter_map(|field| Some((field, length(field)?)));
        let is_result = |field: &Field| hints.names(&field.0, Role::is_result);
        for &count in lengths {
            let columns: Vec<Field> = lists().filter(|own| own.1 == count).map(|own| own.0.clone()).collect();
            if columns.iter().all(is_result) && !lists().all(|(field, _)| is_result(field)) {
                let all: Vec<_> = lists().map(|((name, _), length)| format!("{name} has {length}")).collect();
                refuse!("the lists differ in length ({}); give each a value for every point", all.join(", "));
            }
            let part = (lengths.len() > 1).then(|| format!("{count} points"));
            self.rows(columns, fields, count, &[path, part.as_slice()].concat())?;
        }
        let others = lists().filter(|(_, length)| !lengths.is_empty() && !lengths.contains(length));
        others.for_each(|((name, _), _)| self.pass_over(name.clone()));
        Ok(())
    }

    fn pass_over(&mut self, name: String) {
        self.unused
            .extend(Some(name).filter(|name| self.unused.len() < MOST_UNUSED && !self.unused.contains(name)));
    }

    /// Adds points, with the single values that hold for all. A leftover `p` or `frames` must not pass for theirs.
    fn rows(
        &mut self,
        mut own: Vec<Field<'a>>,
        outer: &[Field<'a>],
        count: usize,
        path: &[String],
    ) -> Result<()> {
        let hints = self.hints;
        let roles: Vec<Role> = own.iter().filter_map(|(name, _)| hints.role_by_name(name)).collect();
        let has = |kind: &dyn Fn(Role) -> bool| roles.iter().any(|&role| kind(role));
        // Whole keys may as well be iterations.
        let keys = own.iter().find(|(name, _)| name == KEY).map(|(_, keys)| keys.to_string());
        let has_fractions = keys.as_ref().is_some_and(|keys| keys.contains(['.', 'e']));
        for field @ (name, _) in outer.iter().filter(|field| length(field).is_none()) {
            let is_given = hints.role(name, None).is_some();
            // `eps` may be a decoder's tolerance.
            let may_be_tolerance = (count > 1 || keys.is_some()) && among("eps epsilon", name);
            let may_be_other = !is_given && (has_fractions || may_be_tolerance);
            let is_doubtful = hints.names(name, |role| {
                role.is_result()
                    || role.is_rate_or_limit()
                    || (role.is_quality() && (has(&Role::is_quality) || may_be_other))
                    || (role.is_count()
                        && !is_given
                        && has(&|other| other.is_rate_or_limit() || other == role))
            });
            if is_doubtful { self.pass_over(name.clone()) } else { own.push(field.clone()) }
        }
        self.budget.spend(count * own.len())?;
        let at = self.tables.iter().position(|(known, _)| known == path).unwrap_or(self.tables.len());
        self.tables
            .extend((at == self.tables.len()).then(|| (path.to_vec(), Sheet::of_points(vec![], vec![], ""))));
        let sheet = &mut self.tables[at].1;
        for index in 0..count {
            let heading = self.heading.take();
            let gap = if heading.is_some() { Gap::Break } else { Gap::None };
            let row =
                Row { place: format!("point {}", sheet.rows.len() + 1), gap, heading, ..Row::default() };
            let cells =
                own.iter().map(|(name, value)| (name.as_str(), cell(value.get(index).unwrap_or(value))));
            sheet.add(row, cells)?;
        }
        check_curves(self.tables.len(), "tables")
    }

    /// A matrix has a point in each row, unless it is wide and its first row only rises or only falls.
    fn matrix(&mut self, rows: Vec<Vec<Value>>, path: &[String]) -> Result<()> {
        let first: Option<Vec<f64>> = rows[0].iter().map(Value::as_f64).collect();
        let is_sweep = |row: Vec<f64>| row.is_sorted_by(|a, b| a < b) || row.is_sorted_by(|a, b| a > b);
        let is_wide = (2..rows[0].len()).contains(&rows.len()) && first.is_some_and(is_sweep);
        let rows = shapes::transposed(&rows).filter(|_| is_wide).unwrap_or(rows);
        check_size(rows.len(), rows[0].len())?;
        let rows = rows.iter().map(|row| row.iter().map(cell).collect()).collect();
        self.tables.push((path.to_vec(), Sheet::of_points(Vec::new(), rows, "")));
        check_curves(self.tables.len(), "tables")
    }
}
