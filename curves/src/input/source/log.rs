//! Logs that print each value after its name: `p=0.018 frames=10000 BER=4.6e-5`, on one line or on several.

use super::pairs::{Pairs, SEPARATORS, pairs};
use super::split::Line;
use crate::error::{Result, refuse};
use crate::input::cell::{is_missing, is_number, starts_like_number};
use crate::input::options::Hints;
use crate::input::remarks::{Remarks, list};
use crate::input::role::Role;
use crate::input::sheet::{Gap, Row, Sheet};

/// The most values that are carried from other lines to the points.
const MOST_SETTINGS: usize = 20;

/// A line, and the names of the numbers on it that have a role.
struct Entry<'a> {
    line: &'a Line,
    pairs: Pairs,
    figures: Vec<(String, Role)>,
}

impl Entry<'_> {
    fn has(&self, kind: fn(Role) -> bool) -> bool {
        self.figures.iter().any(|&(_, role)| kind(role))
    }

    fn names(&self, name: &str) -> bool {
        self.pairs.iter().any(|(own, _)| own == name)
    }

    fn is_heading(&self) -> bool {
        self.has(Role::is_quality) && !self.has(Role::is_result)
    }

    fn is_item(&self) -> bool {
        self.line.text.trim_start().starts_with("- ")
    }
}

#[derive(Default)]
pub struct Log<'a> {
    points: Vec<(Row, Pairs)>,
    /// The lines that are not part of a point.
    others: Vec<&'a Line>,
    complete_points: usize,
    joins_lines: bool,
    /// A result that may belong to the channel quality above it or to the one below.
    doubtful: Option<usize>,
}

impl<'a> Log<'a> {
    pub fn parse(lines: &'a [Line], hints: &Hints) -> Self {
        let entry = |line: &'a Line| {
            let pairs = pairs(&line.text, hints);
            let numbers = pairs
                .iter()
                .filter(|(_, value)| starts_like_number(value) || is_missing(value) || is_number(value));
            let figures =
                numbers.filter_map(|(name, _)| Some((name.clone(), hints.role_by_name(name)?))).collect();
            Entry { line, pairs, figures }
        };
        let (comments, mut entries): (Vec<_>, Vec<_>) =
            lines.iter().map(entry).partition(|own| own.line.comment_mark.is_some());
        let mut log = Self { doubtful: put_in_order(&mut entries), ..Self::default() };
        log.others.extend(
            comments
                .iter()
                .filter(|own| own.has(Role::is_quality) && own.has(Role::is_result))
                .map(|own| own.line),
        );
        log.gather(entries, hints);
        let essentials = |(_, point): &(Row, Pairs)| hints.essentials(point.iter().map(|(name, _)| name));
        log.complete_points = log.points.iter().filter(|point| essentials(point) == 2).count();
        // "Starting p=0.02" announces a point, and is none.
        let is_announcement =
            |(_, point): &mut (Row, Pairs)| !point.iter().any(|(name, _)| hints.names(name, Role::is_result));
        if log.complete_points > 0 {
            let numbers = log.points.extract_if(.., is_announcement).filter_map(|(row, _)| row.line);
            log.others
                .extend(numbers.map(|number| &lines[lines.partition_point(|line| line.number < number)]));
        }
        log
    }

    fn gather(&mut self, entries: Vec<Entry<'a>>, hints: &Hints) {
        // What earlier lines have set for the points that follow.
        let mut settings = Pairs::new();
        let mut settings_changed = false;
        let mut heading = None;
        let is_yaml = entries.iter().any(|entry| entry.is_item() && !entry.pairs.is_empty());
        let names_a_result = entries.iter().any(|entry| entry.has(Role::is_result));
        for entry in entries {
            let has_quality = entry.has(Role::is_quality);
            let has_result = entry.has(Role::is_result);
            // A line adds to the point before if it brings only what that lacks.
            let lacks = |point: &Pairs| {
                entry.figures.iter().all(|(name, _)| point.iter().all(|(known, _)| known != name))
            };
            let adds = !has_quality
                && (has_result || entry.has(Role::is_count) || entry.has(Role::is_rate_or_limit))
                && !settings_changed;
            // Without a known result, any line of several numbers may be a point.
            let is_plausible =
                !names_a_result && entry.pairs.iter().filter(|(_, value)| is_number(value)).count() > 1;
            self.joins_lines |= has_quality != has_result;
            if let Some((_, point)) = self.points.last_mut().filter(|(_, point)| adds && lacks(point)) {
                point.extend(entry.pairs);
            } else if has_quality || has_result || is_plausible {
                // One quality may head the results of several decoders.
                let earlier = self.points.last().into_iter().flat_map(|(_, point)| point);
                let quality = earlier.filter(|(name, _)| !has_quality && hints.names(name, Role::is_quality));
                let is_new = |(name, _): &&(String, String)| !entry.names(name);
                let point =
                    entry.pairs.iter().chain(quality.chain(&settings).filter(is_new)).cloned().collect();
                let gap = if heading.is_some() {
                    Gap::Wide
                } else if entry.line.after_blank {
                    Gap::Break
                } else {
                    Gap::None
                };
                let line = entry.line.number;
                self.points.push((
                    Row {
                        place: format!("line {line}"),
                        line: Some(line),
                        gap,
                        heading: heading.take(),
                        ..Row::default()
                    },
                    point,
                ));
                settings_changed = false;
            } else {
                // In YAML, a key heads its list of points.
                let key = entry.line.text.trim_end().strip_suffix(':').filter(|key| !key.contains(' '));
                heading = key.filter(|_| is_yaml).map(str::to_owned).or(heading);
                for (name, value) in
                    entry.pairs.into_iter().filter(|(name, _)| !hints.names(name, |role| !role.is_text()))
                {
                    settings.retain(|(known, _)| *known != name);
                    settings_changed |= hints.role_by_name(&name).is_some();
                    settings.extend(
                        (settings.len() < MOST_SETTINGS || hints.role_by_name(&name).is_some())
                            .then_some((name, value)),
                    );
                }
                self.others.push(entry.line);
            }
        }
    }

    /// Whether the points outnumber the lines that could be rows of a table.
    pub fn outweighs_any_table(&self) -> bool {
        self.complete_points > self.rows_of_numbers()
    }

    pub fn is_plausible(&self) -> bool {
        self.points.len() > self.rows_of_numbers().max(1)
    }

    fn rows_of_numbers(&self) -> usize {
        let is_row = |line: &&&Line| {
            let cells = line.text.split(|c: char| c.is_whitespace() || SEPARATORS.contains(&c));
            let (numbers, words): (Vec<&str>, Vec<&str>) =
                cells.filter(|cell| !cell.is_empty()).partition(|cell| is_number(cell));
            numbers.len() > words.len().max(1)
        };
        self.others.iter().filter(is_row).count()
    }

    pub fn sheet(&self, remarks: &mut Remarks) -> Result<Sheet> {
        if let Some(line) = self.doubtful {
            refuse!(
                "the result on line {line} may belong to the channel quality above it or below it; print each point on one line"
            );
        }
        let mut sheet = Sheet { joins_lines: self.joins_lines, has_named_cells: true, ..Sheet::default() };
        for (row, point) in &self.points {
            sheet.add(row.clone(), point.iter().map(|(name, value)| (name.as_str(), value.clone())))?;
        }
        let mut others: Vec<usize> = self.others.iter().map(|line| line.number).collect();
        others.sort_unstable();
        let others: Vec<String> = others.iter().map(usize::to_string).collect();
        remarks.notes.extend((!others.is_empty()).then(|| format!("no point on line {}", list(&others))));
        Ok(sheet)
    }
}

/// Where a point's values come in another order, puts its settings and its channel quality first. A point is then an
/// item of a list, or a paragraph, or begins with a name that takes turns with the channel quality all through the
/// file. Gives the line of a result that is then left without one.
fn put_in_order(entries: &mut [Entry]) -> Option<usize> {
    let result = |part: &[Entry]| part.iter().position(|entry| entry.has(Role::is_result));
    let is_whole = |part: &[Entry]| {
        part.iter().filter(|entry| entry.is_heading()).count() == 1 && result(part).is_some()
    };
    let first = entries.iter().position(Entry::is_heading)?;
    let takes_turns = |name: &String| {
        let start = entries.iter().position(|entry| entry.names(name)).unwrap_or(0);
        entries[start..].chunk_by(|_, next| !next.names(name)).all(is_whole)
    };
    let candidates =
        entries[first.saturating_sub(MOST_SETTINGS)..first].iter().flat_map(|entry| &entry.figures);
    let leader = candidates.map(|(name, _)| name.clone()).find(takes_turns);
    // In YAML, a point's channel quality begins an item or is indented under one.
    let indent = |entry: &Entry| entry.line.text.find(|c| c != ' ');
    let is_inside = |entry: &Entry, item: &Entry| entry.is_item() || indent(entry) > indent(item);
    let item = entries.iter().find(|entry| entry.is_item() && !entry.pairs.is_empty());
    let is_listed =
        item.is_some_and(|item| entries.iter().all(|own| !own.is_heading() || is_inside(own, item)));
    let begins = |entry: &Entry| match &leader {
        _ if is_listed => entry.is_item(),
        Some(name) => entry.names(name),
        None => entry.line.after_blank,
    };
    let mut has_moved = false;
    let mut homeless = None;
    for part in entries.chunk_by_mut(|_, next| !begins(next)) {
        let Some(result) = result(part) else { continue };
        let is_late = !part[..=result].iter().any(|entry| entry.has(Role::is_quality));
        let name = &part[result].figures[0].0;
        let is_one_point = part.iter().filter(|entry| entry.names(name)).count() == 1;
        if !is_whole(part) {
            homeless = homeless.or(is_late.then_some(part[result].line.number));
        } else if is_late || is_listed || leader.is_some() {
            has_moved |= is_late;
            let is_setting =
                |entry: &Entry| is_one_point && !entry.pairs.is_empty() && !entry.has(|role| !role.is_text());
            part.sort_by_key(|entry| (!is_setting(entry), !entry.is_heading()));
        }
    }
    homeless.filter(|_| has_moved)
}
