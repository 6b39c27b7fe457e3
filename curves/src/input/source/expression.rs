//! The values that MATLAB, Python, Julia and R write out: lists, records, ranges, and arithmetic on them.
//!
//! An expression has a value only if every character of it is understood. Nothing is run.

use serde_json::{Map, Value};

use crate::input::cell::rough;
use crate::input::limits::{Budget, MAX_DEPTH, MAX_LINES};
use crate::input::words::among;
use crate::number::significant;

/// The digits that a computed value keeps, which hides the rounding of doubles.
const DIGITS: usize = 13;

/// What an expression may lean on.
pub struct Scope {
    pub variables: Map<String, Value>,
    /// MATLAB joins the lists in a list. Python nests them, and its `*` and `+` may repeat and join lists.
    pub is_matlab: bool,
    pub budget: Budget,
}

struct Parser<'a> {
    rest: &'a str,
    scope: &'a mut Scope,
    depth: usize,
    /// Whether a space may begin the next item, as in `[1 -2]`.
    is_in_list: bool,
    /// Whether a list may be one of Python's own, and no array.
    is_doubtful: bool,
}

impl Scope {
    pub fn evaluate(&mut self, text: &str) -> Option<Value> {
        let is_doubtful = !self.is_matlab && !text.contains('(');
        let mut parser = Parser { rest: text, scope: self, depth: 0, is_in_list: false, is_doubtful };
        parser.range().filter(|_| parser.rest.trim().is_empty())
    }
}

impl Parser<'_> {
    fn take(&mut self, signs: &[&'static str]) -> Option<&'static str> {
        let sign = signs.iter().find(|sign| self.rest.trim_start().starts_with(**sign))?;
        self.rest = &self.rest.trim_start()[sign.len()..];
        Some(sign)
    }

    fn spend(&mut self, value: Value) -> Option<Value> {
        self.scope.budget.spend(size(&value)).ok().map(|()| value)
    }

    fn range(&mut self) -> Option<Value> {
        let mut parts = vec![self.sum()?];
        while self.take(&[":"]).is_some() {
            parts.push(self.sum()?);
        }
        match parts.iter().map(Value::as_f64).collect::<Vec<_>>()[..] {
            [_] => parts.pop(),
            [first, last] => self.spend(steps(first?, 1.0, last?)?),
            [first, step, last] => self.spend(steps(first?, step?, last?)?),
            _ => None,
        }
    }

    fn sum(&mut self) -> Option<Value> {
        let mut value = self.product()?;
        loop {
            let is_signed =
                |rest: &str| rest.strip_prefix(['+', '-']).is_some_and(|rest| !rest.starts_with(' '));
            let is_next_item =
                self.is_in_list && self.rest.starts_with([' ', '\t']) && is_signed(self.rest.trim_start());
            let Some(sign) = (!is_next_item).then(|| self.take(&["+", "-"])).flatten() else {
                return Some(value);
            };
            let other =
                self.product().filter(|other| !(self.is_doubtful && value.is_array() && other.is_array()))?;
            value = self.spend(combine(&value, &other, &|a, b| if sign == "+" { a + b } else { a - b })?)?;
        }
    }

    fn product(&mut self) -> Option<Value> {
        let mut value = self.power()?;
        while let Some(sign) = self.take(&[".*", "./", "*", "/"]) {
            let other = self.power()?;
            let repeats = |list: &Value, times: &Value| list.is_array() && times.is_u64();
            if self.is_doubtful && sign == "*" && (repeats(&value, &other) || repeats(&other, &value)) {
                return None;
            }
            value = self
                .spend(combine(&value, &other, &|a, b| if sign.ends_with('*') { a * b } else { a / b })?)?;
        }
        Some(value)
    }

    fn power(&mut self) -> Option<Value> {
        self.depth = Some(self.depth + 1).filter(|&depth| depth <= MAX_DEPTH)?;
        let sign = self.take(&["+", "-"]);
        let mut value = self.atom()?;
        // The way that a vector lies does not matter, and that of a matrix shows in its size.
        self.rest =
            [".'", "'", ".T"].iter().find_map(|sign| self.rest.strip_prefix(sign)).unwrap_or(self.rest);
        if self.take(&["**", ".^", "^"]).is_some() {
            value = combine(&value, &self.power()?, &f64::powf)?;
        }
        self.depth -= 1;
        if sign == Some("-") { apply(&value, |x| -x) } else { Some(value) }
    }

    fn atom(&mut self) -> Option<Value> {
        match self.take(&["[", "(", "{", "'", "\""]) {
            Some("[") => return self.list("]"),
            Some("(") => {
                return self
                    .arguments()
                    .map(|(mut all, _)| if all.len() == 1 { all.remove(0) } else { all.into() });
            }
            Some("{") => return self.record(),
            Some(quote) => return self.text(quote),
            None => {}
        }
        let text = self.rest.trim_start();
        let is_number = text.starts_with(|c: char| c.is_ascii_digit() || c == '.');
        let goes_on = |&(at, c): &(usize, char)| match c {
            '.' => !text[at + 1..].starts_with(['*', '/', '^', '\'', 'T']),
            '+' | '-' => is_number && text[..at].ends_with(['e', 'E', 'd', 'D']),
            _ => c.is_alphanumeric() || c == '_',
        };
        let word;
        (word, self.rest) =
            text.split_at(text.char_indices().find(|next| !goes_on(next)).map_or(text.len(), |end| end.0));
        let name = word.rsplit('.').next()?;
        match self.rest.strip_prefix('(') {
            _ if is_number && word.ends_with(|c: char| c.is_alphabetic()) => None,
            _ if is_number => {
                word.parse::<u64>().ok().map(Value::from).or_else(|| rough(word).map(Value::from))
            }
            Some(rest) if !self.scope.variables.contains_key(word) => {
                self.rest = rest;
                self.call(name).and_then(|value| self.spend(value))
            }
            _ if among("nan na none null inf infinity", name) => Some(Value::Null),
            _ if among("true false float float64 double", name) => Some(name.to_lowercase().into()),
            _ => self.scope.variables.get(word).cloned().and_then(|value| self.spend(value)),
        }
    }

    fn text(&mut self, quote: &str) -> Option<Value> {
        let (end, _) = self.rest.match_indices(quote).find(|&(at, _)| !is_escaped(&self.rest[..at]))?;
        let inside = &self.rest[..end];
        self.rest = &self.rest[end + 1..];
        Some(serde_json::from_str(&format!("\"{inside}\"")).unwrap_or_else(|_| inside.into()))
    }

    /// Reads items until the closing bracket. `item` is told whether a row has ended before it.
    fn items(
        &mut self,
        close: &'static str,
        mut item: impl FnMut(&mut Self, bool) -> Option<()>,
    ) -> Option<()> {
        let outer = std::mem::replace(&mut self.is_in_list, close == "]");
        loop {
            let rest = self.rest.trim_start_matches([' ', '\t', ',', ';']);
            let gap = &std::mem::replace(&mut self.rest, rest);
            let gap = &gap[..gap.len() - rest.len()];
            if self.take(&[close]).is_some() {
                self.is_in_list = outer;
                return Some(());
            }
            item(self, gap.contains(';'))?;
            self.rest.starts_with([' ', '\t', ',', ';', ']', ')', '}']).then_some(())?;
        }
    }

    fn list(&mut self, close: &'static str) -> Option<Value> {
        let mut rows: Vec<Vec<Value>> = Vec::new();
        self.items(close, |parser, is_new_row| {
            let is_nested =
                !parser.scope.is_matlab && parser.rest.starts_with(|c: char| !c.is_ascii_digit() && c != '-');
            rows.extend((is_new_row || rows.is_empty()).then(Vec::new));
            match parser.range()? {
                Value::Array(items) if !is_nested => rows.last_mut()?.extend(items),
                item => rows.last_mut()?.push(item),
            }
            Some(())
        })?;
        let is_matrix = rows.len() > 1 && rows.iter().all(|row| row.len() == rows[0].len() && row.len() > 1);
        Some(if is_matrix { rows.into() } else { rows.concat().into() })
    }

    fn record(&mut self) -> Option<Value> {
        let mut record = Map::new();
        self.items("}", |parser, _| {
            let key = parser.power()?;
            parser.take(&[":"])?;
            record.insert(key.as_str().map_or(key.to_string(), str::to_owned), parser.sum()?);
            Some(())
        })?;
        Some(record.into())
    }

    fn arguments(&mut self) -> Option<(Vec<Value>, Map<String, Value>)> {
        let mut unnamed = Vec::new();
        let mut named = Map::new();
        self.items(")", |parser, _| {
            let value = parser.rest.trim_start_matches(|c: char| c.is_alphanumeric() || "_. ".contains(c));
            let name = parser.rest[..parser.rest.len() - value.len()].trim();
            parser.rest = value.strip_prefix('=').unwrap_or(parser.rest);
            match parser.range()? {
                item if value.starts_with('=') => drop(named.insert(name.to_owned(), item)),
                item => unnamed.push(item),
            }
            Some(())
        })?;
        Some((unnamed, named))
    }

    fn call(&mut self, function: &str) -> Option<Value> {
        let (mut all, mut named) = self.arguments()?;
        if among("dict list frame dataframe", function) && all.is_empty() {
            return Some(named.into());
        }
        named.retain(|name, value| {
            !(name == "dtype" && value.as_str().is_some_and(|kind| among("float float64 double", kind)))
        });
        all.extend(named.remove(if function == "seq" { "by" } else { "num" }));
        let numbers: Vec<f64> = all.iter().map(Value::as_f64).collect::<Option<_>>().unwrap_or_default();
        let spaced =
            |first: f64, last: f64, count: f64| counted(first, (last - first) / (count - 1.0), count);
        // numpy counts its steps so, and thereby may reach the end that it means to leave out.
        let short_of =
            |first: f64, stop: f64, step: f64| counted(first, step, ((stop - first) / step).ceil());
        match (function, &all[..], &numbers[..]) {
            _ if !named.is_empty() => None,
            ("array" | "asarray" | "list" | "DataFrame" | "Series" | "float64", [_], _) => all.pop(),
            ("c", ..) => Some(
                all.iter().flat_map(|item| item.as_array().cloned().unwrap_or(vec![item.clone()])).collect(),
            ),
            ("float", [text], _) if text == "nan" => Some(Value::Null),
            ("log10", [value], _) => apply(value, f64::log10),
            ("linspace", _, &[first, last, count]) => spaced(first, last, count),
            ("logspace", _, &[first, last, count]) => apply(&spaced(first, last, count)?, |x| 10_f64.powf(x)),
            ("geomspace", _, &[first, last, count]) => {
                apply(&spaced(0.0, 1.0, count)?, |x| first * (last / first).powf(x))
            }
            ("seq", _, &[first, last, step]) => steps(first, step, last),
            ("arange" | "range", _, &[first, stop]) => short_of(first, stop, 1.0),
            // Julia's `range(4, 6, 3)` gives a length where Python's gives a step.
            ("arange", _, &[first, stop, step]) => short_of(first, stop, step),
            _ => None,
        }
    }
}

/// Whether a quote after this text is a part of its string.
pub fn is_escaped(before: &str) -> bool {
    before.chars().rev().take_while(|&c| c == '\\').count() % 2 == 1
}

pub fn size(value: &Value) -> usize {
    match value {
        Value::Array(items) => 1 + items.iter().map(size).sum::<usize>(),
        Value::Object(fields) => 1 + fields.values().map(size).sum::<usize>(),
        Value::String(text) => 1 + text.len() / size_of::<Value>(),
        _ => 1,
    }
}

fn apply(value: &Value, function: impl Fn(f64) -> f64) -> Option<Value> {
    combine(value, &0.into(), &|x, _| function(x))
}

/// Element by element.
fn combine(left: &Value, right: &Value, operation: &dyn Fn(f64, f64) -> f64) -> Option<Value> {
    match (left, right) {
        (Value::Array(a), Value::Array(b))
            if a.len() == b.len() && left[0].is_array() == right[0].is_array() =>
        {
            a.iter().zip(b).map(|(a, b)| combine(a, b, operation)).collect()
        }
        (Value::Array(_), Value::Array(_)) => None,
        (Value::Array(items), _) => items.iter().map(|item| combine(item, right, operation)).collect(),
        (_, Value::Array(items)) => items.iter().map(|item| combine(left, item, operation)).collect(),
        (Value::Null, _) | (_, Value::Null) => Some(Value::Null),
        _ => Some(significant(operation(left.as_f64()?, right.as_f64()?), DIGITS).into()),
    }
}

fn steps(first: f64, step: f64, last: f64) -> Option<Value> {
    counted(first, step, ((last - first) / step + 1e-9).floor() + 1.0)
}

fn counted(first: f64, step: f64, count: f64) -> Option<Value> {
    // What the steps leave of zero is zero.
    let value =
        |at: usize| Some(first + step * at as f64).filter(|x| x.abs() > 1e-9 * step.abs()).unwrap_or(0.0);
    let values = || (0..count as usize).map(|at| significant(value(at), DIGITS - 1)).collect();
    (step.is_finite() && (1.0..=MAX_LINES as f64).contains(&count)).then(values)
}
