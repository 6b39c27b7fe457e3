//! The options that settle what a file leaves open.

use std::cell::RefCell;
use std::collections::HashMap;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use errfloor_codes::Code;
use strum::VariantArray;

use super::cell::Decimal;
use super::meaning::meaning;
use super::role::Role;
use crate::error::{Error, Result, refuse};

/// Values for one file, or for all.
#[derive(Clone, Debug)]
struct Scoped<T> {
    file: Option<PathBuf>,
    values: Vec<T>,
}

/// What columns hold, parsed from `[FILE:]ROLE=COLUMN,...`, as in `p=1,ber=BER_x`.
#[derive(Clone, Debug)]
pub struct ColumnRoles(Scoped<(Role, String)>);

/// Lines to leave out, parsed from `[FILE:]LINES`, as in `3,10-12`.
#[derive(Clone, Debug)]
pub struct SkippedLines(Scoped<RangeInclusive<usize>>);

/// How to read users' files.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The code of files that name none, for its rate and the bits of a frame.
    pub code: Option<Code>,
    /// What columns hold, where their names do not tell.
    pub columns: Vec<ColumnRoles>,
    /// Lines to leave out.
    pub skip_lines: Vec<SkippedLines>,
    /// The decimal mark, where a number like 4,125 could be read both ways.
    pub decimal: Option<Decimal>,
}

/// What the options say about one file.
#[derive(Clone, Debug, Default)]
pub struct Hints {
    pub columns: Vec<(Role, String)>,
    pub skipped: Vec<RangeInclusive<usize>>,
    pub decimal: Option<Decimal>,
    /// What a message puts before the value of a flag, so that it applies to this file alone.
    pub scope: String,
    /// The bits in a frame of the code, if the user named one.
    pub frame_bits: Option<u64>,
    /// What the names met so far mean. Records repeat theirs for every point.
    pub roles: RefCell<HashMap<String, Option<Role>>>,
}

impl ReadOptions {
    /// The hints for `path`, which is one of `paths`.
    pub(super) fn hints(&self, path: &Path, paths: &[&Path]) -> Result<Hints> {
        let files = self.columns.iter().map(|s| &s.0.file).chain(self.skip_lines.iter().map(|s| &s.0.file));
        if let Some(stranger) = files.flatten().find(|file| !paths.contains(&file.as_path())) {
            let stranger = stranger.display();
            refuse!("a flag names {stranger}, which is not among the files; spell it as it is there");
        }
        Ok(Hints {
            columns: applying(self.columns.iter().map(|roles| &roles.0), path),
            skipped: applying(self.skip_lines.iter().map(|lines| &lines.0), path),
            decimal: self.decimal,
            roles: RefCell::default(),
            frame_bits: self.code.as_ref().map(Code::frame_bits),
            scope: if paths.len() > 1 { format!("{}:", path.display()) } else { String::new() },
        })
    }
}

impl Hints {
    /// The role of a column of this name, by the user's word or else by the name.
    pub fn role_by_name(&self, name: &str) -> Option<Role> {
        if let Some(&known) = self.roles.borrow().get(name) {
            return self.role(name, None).or(known);
        }
        self.roles.borrow_mut().insert(name.to_owned(), meaning(name).map(|meaning| meaning.role));
        self.role_by_name(name)
    }

    /// How many of the two essentials these names have: a channel quality, and a result.
    pub fn essentials(&self, names: impl IntoIterator<Item = impl AsRef<str>>) -> usize {
        let roles: Vec<_> = names.into_iter().filter_map(|name| self.role_by_name(name.as_ref())).collect();
        [Role::is_quality, Role::is_result].iter().filter(|is| roles.iter().copied().any(is)).count()
    }

    /// Whether a column of this name has a role of this kind.
    pub fn names(&self, name: &str, kind: impl Fn(Role) -> bool) -> bool {
        self.role_by_name(name).is_some_and(kind)
    }

    /// A role that the user gave to one column is not also taken from the name of another.
    pub fn overrules(&self, role: Role) -> bool {
        let is_same = |given: Role| given == role || (given.is_quality() && role.is_quality());
        !role.is_text() && self.columns.iter().any(|&(given, _)| is_same(given))
    }

    pub fn skips(&self, line: usize) -> bool {
        self.skipped.iter().any(|range| range.contains(&line))
    }

    /// The role that the user gave to the column with this name or this index.
    pub fn role(&self, name: &str, index: Option<usize>) -> Option<Role> {
        self.columns.iter().find(|(_, column)| names_column(column, name, index)).map(|&(role, _)| role)
    }
}

/// Whether `column`, a number from 1 or else a name, means this one.
pub fn names_column(column: &str, name: &str, index: Option<usize>) -> bool {
    match column.parse::<usize>() {
        Ok(number) => index.is_some_and(|index| index + 1 == number),
        Err(_) => column.to_lowercase() == name.to_lowercase(),
    }
}

fn applying<'a, T: Clone + 'a>(scoped: impl Iterator<Item = &'a Scoped<T>>, path: &Path) -> Vec<T> {
    let applies = |scoped: &&Scoped<T>| scoped.file.as_ref().is_none_or(|file| file == path);
    scoped.filter(applies).flat_map(|scoped| scoped.values.clone()).collect()
}

fn scoped<T>(text: &str, parse: impl Fn(&str) -> Option<T>) -> Option<Scoped<T>> {
    let values = |list: &str| list.split(',').map(|item| parse(item.trim())).collect::<Option<Vec<_>>>();
    values(text).map(|values| Scoped { file: None, values }).or_else(|| {
        let split =
            |(at, _)| Some(Scoped { file: Some(text[..at].into()), values: values(&text[at + 1..])? });
        text.match_indices(':').find_map(split)
    })
}

impl FromStr for ColumnRoles {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let parse = |item: &str| {
            let (role, column) = item.split_once('=').filter(|(_, column)| !column.trim().is_empty())?;
            let role: Role = role.trim().replace('_', "-").parse().ok()?;
            role.is_assignable().then(|| (role, column.trim().to_owned()))
        };
        let Some(roles) = scoped(text, parse) else {
            let roles = Role::VARIANTS.iter().filter(|role| role.is_assignable());
            let roles: Vec<String> = roles.map(Role::to_string).collect();
            refuse!("write ROLE=COLUMN, as in p=1,ber=2, with a role out of {}", roles.join(", "))
        };
        Ok(Self(roles))
    }
}

impl FromStr for SkippedLines {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let parse = |item: &str| {
            let (first, last) = item.split_once('-').unwrap_or((item, item));
            Some(first.parse().ok()?..=last.parse().ok()?).filter(|range| !range.is_empty())
        };
        let Some(lines) = scoped(text, parse) else { refuse!("give line numbers or ranges, as in 3,10-12") };
        Ok(Self(lines))
    }
}
