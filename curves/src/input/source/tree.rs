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

impl Walk<'_> {
    fn value<'a>(&mut self, value: &'a Value, path: &[String], outer: &[Field<'a>]) -> Result<()> {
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

    fn object<'a>(&mut self, object: &'a Record, path: &[String], outer: &[Field<'a>]) -> Result<()> {
        let hints = self.hints;
        let has_result = |value: &Value| names(value, hints, Role::is_result);
        // In `{"p": 0.01, "plain": {"ber": 1e-6}}` the inner record is a part of the point.
        let is_part = |value: &Value| {
            value
                .as_object()
                .is_some_and(|own| own.values().all(is_single) && hints.essentials(own.keys()) < 2)
        };
        let outcomes = object.values().filter(|value| is_record(value) && has_result(value)).count();
        let mut fields = Vec::new();
        let mut children = Vec::new();
        for (key, value) in object {
            if hints.names(key, Role::is_result) && value[0][0].is_array() {
                refuse!("{key} has more than two dimensions; save each curve as a list of its own");
            }
            let holds_points = !self.has_results || has_result(value) || hints.names(key, Role::is_result);
            match is_single(value) || list(value).is_some() || is_part(value) || !holds_points {
                true => self.flatten(
                    key,
                    value,
                    Some(key).filter(|_| outcomes > 1 && has_result(value)),
                    &mut fields,
                )?,
                false => children.push((key, value)),
            }
        }
        let is_result = |name: &str| hints.names(name, Role::is_result);
        let is_wanted = |field: &&Field| match self.has_results {
            true => is_result(&field.0),
            false => {
                fields.iter().filter(|other| length(other).is_some() == length(field).is_some()).count() > 1
            }
        };
        let mut lengths: Vec<usize> = Vec::new();
        for found in fields.iter().filter(is_wanted).filter_map(length) {
            lengths.extend(Some(found).filter(|found| !lengths.contains(found)));
        }
        let is_point =
            lengths.is_empty() && children.is_empty() && fields.iter().any(|field| is_wanted(&field));
        let own = fields.len();
        // Results are not handed down, nor an axis to those that have their own.
        let is_axis = |field: &Field| length(field).is_some() && hints.names(&field.0, Role::is_quality);
        let is_hidden =
            |field: &Field| fields.iter().any(|own| own.0 == field.0 || is_axis(own) && is_axis(field));
        let is_new = |field: &&Field| !is_result(&field.0) && !is_hidden(field);
        let handed_down: Vec<Field> = outer.iter().filter(is_new).cloned().collect();
        if is_point {
            let (singles, lists): (Vec<Field>, Vec<Field>) =
                fields.into_iter().partition(|field| length(field).is_none());
            lists.into_iter().for_each(|(name, _)| self.pass_over(name));
            return self.rows(singles, &handed_down, 1, path);
        }
        fields.extend(handed_down);
        fields.rotate_left(own);
        for &count in &lengths {
            let columns: Vec<Field> =
                fields.iter().filter(|field| length(field) == Some(count)).cloned().collect();
            let is_alone = columns.len() == 1 || columns.iter().all(|(name, _)| is_result(name));
            if is_alone
                && self.has_results
                && fields.iter().any(|field| length(field).is_some() && !is_result(&field.0))
            {
                let all: Vec<_> = fields
                    .iter()
                    .filter_map(|field| Some(format!("{} has {}", field.0, length(field)?)))
                    .collect();
                refuse!(
                    "the lists differ in length ({}); give each one value for every point",
                    all.join(", ")
                );
            }
            let part = (lengths.len() > 1).then(|| format!("{count} points"));
            self.rows(columns, &fields, count, &[path, part.as_slice()].concat())?;
        }
        let is_left =
            |field: &&Field| !lengths.is_empty() && length(field).is_some_and(|own| !lengths.contains(&own));
        fields.iter().filter(is_left).for_each(|(name, _)| self.pass_over(name.clone()));
        children.into_iter().try_for_each(|(key, child)| {
            self.value(child, &[path, std::slice::from_ref(key)].concat(), &fields)
        })
    }

    /// The values in metadata join those of the record.
    fn flatten<'a>(
        &mut self,
        name: &str,
        value: &'a Value,
        curve: Option<&String>,
        fields: &mut Vec<Field<'a>>,
    ) -> Result<()> {
        let full = curve.map_or(name.to_owned(), |curve| format!("{name} {curve}"));
        match value {
            Value::Object(inner) => {
                return inner.iter().try_for_each(|(name, own)| self.flatten(name, own, curve, fields));
            }
            _ if !is_single(value) && list(value).is_none() => self.pass_over(full),
            _ => match fields.iter().position(|(known, _)| *known == full) {
                // A list outranks a leftover of its name.
                Some(at) if value.is_array() && is_single(fields[at].1) => fields[at].1 = value,
                Some(_) => self.pass_over(full),
                None => fields.push((full, value)),
            },
        }
        check_size(1, fields.len())
    }

    fn pass_over(&mut self, name: String) {
        self.unused.extend(Some(name).filter(|name| self.unused.len() < 100 && !self.unused.contains(name)));
    }

    /// Adds points, with the single values that hold for all. A leftover `p` or `frames` must not pass for theirs.
    fn rows<'a>(
        &mut self,
        mut own: Vec<Field<'a>>,
        settings: &[Field<'a>],
        count: usize,
        path: &[String],
    ) -> Result<()> {
        let hints = self.hints;
        let roles: Vec<Role> = own.iter().filter_map(|(name, _)| hints.role_by_name(name)).collect();
        let has = |kind: &dyn Fn(Role) -> bool| roles.iter().any(|&role| kind(role));
        // Whole keys may as well be iterations.
        let keys = own.iter().find(|(name, _)| name == KEY).map(|(_, keys)| keys.to_string());
        for field @ (name, _) in settings.iter().filter(|field| length(field).is_none()) {
            let is_given = hints.role(name, None).is_some();
            // `eps` may be a decoder's tolerance.
            let may_be_other = !is_given
                && (keys.as_ref().is_some_and(|keys| keys.contains(['.', 'e']))
                    || (count > 1 || keys.is_some()) && among("eps epsilon", name));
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
            sheet.add(
                row,
                own.iter().map(|(name, value)| (name.as_str(), cell(value.get(index).unwrap_or(value)))),
            )?;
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
