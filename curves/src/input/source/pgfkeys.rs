//! The options of pgfplots. Each is followed, or only chooses a look, or is refused.

use std::collections::HashMap;

use super::latex::{split_list, unbraced};
use crate::input::cell::rough;
use crate::input::words::among;

/// The parts of the names of keys that change no number.
const LOOKS: &str = "color fill draw opacity mark line width height style label title legend font text tick grid dash \
    min max mode scale enlarge axis anchor name shift clip compat cycle smooth tension samples unbounded layer log meta \
    node error dir explicit fixed group size sep align round nth warning view trim precision vector pattern cap join \
    action decorat parser format spy shape rotate arrow > shorten radius distance pos hide shad double";
/// The parts of those that compute, move or pick points, whatever else they say.
const ACTIONS: &str = "filter/ expr trafo stack symbolic domain*";
/// The other keys that leave the points as they are.
const HARMLESS: &str = "at x y domain use header restrictxtodomain restrictytodomain xindex yindex";
/// Styles may use each other, but not without end.
const MOST_KEYS: usize = 2000;

/// The keys in force, with styles expanded. Those of a table begin with `table/`.
#[derive(Clone, Default)]
pub struct Keys {
    values: Vec<(String, String)>,
    styles: HashMap<String, String>,
    count: usize,
}

impl Keys {
    /// Adds a list of options, whose keys begin with `family`.
    pub fn add(&mut self, list: &str, mut family: &str) {
        let mut waiting: Vec<String> = split_list(list).into_iter().rev().map(str::to_owned).collect();
        while let Some(item) = waiting.pop().filter(|_| self.count <= MOST_KEYS) {
            self.count += 1;
            let (key, value) =
                item.split_once('=').map_or((item.as_str(), ""), |(key, value)| (key, unbraced(value)));
            let key = key.split_whitespace().collect::<Vec<_>>().join(" ");
            let key = key.trim_start_matches("/pgfplots/").trim_start_matches("/tikz/");
            match (key.split_once("/."), self.styles.get(key)) {
                (Some((name, "cd")), _) => family = if name.ends_with("table") { "table/" } else { "" },
                (Some((name, handler)), _) if !name.ends_with("filter") && !name.ends_with("trafo") => {
                    let style = self.styles.entry(name.to_owned()).or_default();
                    let earlier = if handler.contains("append") { style.as_str() } else { "" };
                    *style = if handler.contains("style") {
                        format!("{earlier},{value}")
                    } else {
                        format!("{name}/.expr")
                    };
                }
                (_, Some(style)) => waiting
                    .extend(split_list(&style.replace("#1", value)).into_iter().rev().map(str::to_owned)),
                _ => self
                    .values
                    .push((format!("{family}{}", key.trim_start_matches(family)), value.to_owned())),
            }
        }
    }

    /// The last of these keys that is given, and its value.
    pub fn last(&self, keys: &[&str]) -> Option<(&str, &str)> {
        let found = self.values.iter().rfind(|(key, _)| keys.contains(&key.as_str()));
        found.map(|(key, value)| (key.as_str(), value.as_str()))
    }

    /// Takes the styles of a list for TikZ, whose other keys are about drawing alone.
    pub fn add_styles(&mut self, list: &str) {
        let known = self.values.len();
        self.add(list, "");
        self.values.truncate(known);
    }

    pub fn get(&self, key: &str) -> Option<&str> {
        self.last(&[key]).map(|(_, value)| value)
    }

    /// The first key that could change a number. One without a value is a colour or the like.
    pub fn unknown(&self) -> Option<&str> {
        let has = |key: &str, parts: &str| parts.split(' ').any(|part| key.contains(part));
        // Ticks with other numbers than their own give the axis another scale.
        let relabels = |key: &str, value: &str| {
            let numbers = |list: &str| split_list(list).into_iter().filter_map(rough).collect::<Vec<_>>();
            let ticks = key
                .strip_suffix("ticklabels")
                .map(|axis| numbers(self.get(&format!("{axis}tick")).unwrap_or("")));
            ticks.is_some_and(|ticks| ticks.iter().zip(numbers(value)).any(|(&tick, label)| tick != label))
                || (key.ends_with("ticklabel") && value.contains("pgfmathparse"))
        };
        let is_unknown = |(key, value): &&(String, String)| {
            let name = key.trim_start_matches("table/");
            let is_known = (value.is_empty() && !key.starts_with('\\'))
                || (!key.starts_with('\\') && has(name, LOOKS))
                || among(HARMLESS, &name.replace(' ', ""));
            (has(key, ACTIONS) && !["table/x expr", "table/y expr"].contains(&key.as_str()))
                || (!is_known && !name.ends_with(" expr"))
                || relabels(key, value)
                || (key.contains("shift") && value.contains("cs:") && !key.contains("style"))
        };
        let endless = (self.count > MOST_KEYS).then_some("styles without end");
        endless.or(self.values.iter().find(is_unknown).map(|(key, _)| key.trim_end_matches("/.expr")))
    }
}
