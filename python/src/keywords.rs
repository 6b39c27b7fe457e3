//! The keywords of a call, as text, so that they are read exactly as the flags are.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::path::PathBuf;
use std::str::FromStr;

use errfloor::{Code, Decoding, parse};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;

use crate::exception::refusal;

/// Each keyword that is given, with its value or the items of its list.
pub type Given = BTreeMap<String, Vec<String>>;

/// Keywords that are taken one by one. The first fault is kept for [`Self::finish`].
#[derive(Default)]
pub struct Keywords {
    given: Given,
    fault: Option<String>,
    /// Warnings on values that are valid, but probably not what was meant.
    pub doubts: Vec<String>,
    /// The decoders that `own` stands for among the names, in their order. Only `compare` takes more than one.
    pub own: Vec<Decoding>,
}

impl Keywords {
    pub fn new(given: Given) -> Self {
        Self { given, ..Self::default() }
    }

    /// Each item of a list, read on its own.
    pub fn each<T, E: Display>(&mut self, name: &str, mut read: impl FnMut(&str) -> Result<T, E>) -> Vec<T> {
        let mut values = Vec::new();
        for text in self.given.remove(name).unwrap_or_default() {
            self.doubts.extend(parse::doubts(name, &text));
            match read(&text) {
                Ok(value) => values.push(value),
                Err(cause) => self.refuse(invalid(name, &text, cause)),
            }
        }
        values
    }

    /// One value. A list stands for its items with commas between them.
    pub fn read<T, E: Display>(&mut self, name: &str, read: impl FnMut(&str) -> Result<T, E>) -> Option<T> {
        if let Some(items) = self.given.get_mut(name) {
            *items = vec![items.join(",")];
        }
        self.each(name, read).pop()
    }

    /// One value of a type that has its own spelling.
    pub fn get<T: FromStr<Err: Display>>(&mut self, name: &str) -> Option<T> {
        self.read(name, str::parse)
    }

    /// The same, for a type whose own error does not list its spellings.
    pub fn choice<T: FromStr>(&mut self, name: &str, names: &[&str]) -> Option<T> {
        self.read(name, |text| {
            text.to_lowercase().parse().map_err(|_| format!("use one of {}", names.join(", ")))
        })
    }

    /// One value, in place of a default.
    pub fn set<T: FromStr<Err: Display>>(&mut self, name: &str, value: &mut T) {
        self.set_by(name, value, str::parse);
    }

    pub fn set_by<T, E: Display>(&mut self, name: &str, value: &mut T, read: impl Fn(&str) -> Result<T, E>) {
        if let Some(given) = self.read(name, read) {
            *value = given;
        }
    }

    /// A list, given as one or as text with commas.
    pub fn list<T, E: Display>(&mut self, name: &str, read: impl Fn(&str) -> Result<T, E>) -> Vec<T> {
        let items = |text: &str| text.split(',').map(|item| read(item.trim())).collect::<Result<Vec<T>, E>>();
        self.read(name, items).unwrap_or_default()
    }

    pub fn switch(&mut self, name: &str) -> bool {
        self.get(name).unwrap_or(false)
    }

    pub fn paths(&mut self, name: &str) -> Vec<PathBuf> {
        self.each(name, str::parse)
    }

    /// A code behind the `inner` one, if that is given.
    pub fn behind_inner(&mut self, code: Code) -> Code {
        self.read("inner", |text| code.clone().with_inner(text.parse()?)).unwrap_or(code)
    }

    /// The code, which must be there.
    pub fn code(&mut self) -> PyResult<Code> {
        self.read("code", parse::code).ok_or_else(|| {
            refusal(
                self.fault
                    .as_deref()
                    .unwrap_or("the code is missing; name one, such as product:ebch-128-113"),
            )
        })
    }

    /// Whether a keyword is given, and not yet taken.
    pub fn has(&self, name: &str) -> bool {
        self.given.contains_key(name)
    }

    /// How many keywords are not yet taken.
    pub fn left(&self) -> usize {
        self.given.len()
    }

    /// Refuses those, since they do not go with a flag.
    pub fn refuse_rest(&mut self, with: &str) {
        if let Some((name, _)) = std::mem::take(&mut self.given).pop_first() {
            self.refuse(format!("{with} cannot be used with {}; leave one out", flag(&name)));
        }
    }

    /// Refuses each of `others` beside `name`. It must come before they are taken.
    pub fn excludes(&mut self, name: &str, others: &[&str]) {
        if let Some(other) = others.iter().find(|other| self.has(name) && self.has(other)) {
            self.refuse(format!("{} cannot be used with {}; leave one out", flag(name), flag(other)));
        }
    }

    pub fn refuse(&mut self, message: impl Into<String>) {
        self.fault.get_or_insert(message.into());
    }

    /// Raises for a keyword that nobody took, or else for the first bad value.
    pub fn finish(&self) -> PyResult<()> {
        match (self.given.keys().next(), &self.fault) {
            (Some(name), _) => Err(PyTypeError::new_err(format!("unexpected keyword argument '{name}'"))),
            (None, Some(fault)) => Err(refusal(fault)),
            (None, None) => Ok(()),
        }
    }
}

fn flag(name: &str) -> String {
    format!("--{}", name.replace('_', "-"))
}

/// The command line's words for a value that cannot be read.
fn invalid(name: &str, text: &str, cause: impl Display) -> String {
    /// An array is quoted only so far.
    const LONGEST: usize = 80;
    let shown =
        text.char_indices().nth(LONGEST).map_or(text.to_owned(), |(end, _)| format!("{}...", &text[..end]));
    match name {
        "code" => cause.to_string(),
        _ => format!("invalid value '{shown}' for '{}': {cause}", flag(name)),
    }
}
