//! Counts the unresolved patterns of a layout, size by size, as far as a fixed amount of work reaches.
//!
//! The counts depend neither on `p` nor on the length of the components, so an enumeration is kept for reuse.

use std::collections::HashMap;
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use errfloor_codes::Code;
use num_traits::Zero;

use super::classes;
use super::job::{Job, Known};
use super::options::Post;
use super::placement::{Placement, placements};
use super::progress::Reporter;
use super::series::{Entry, PatternSet};
use super::topology::Topology;
use crate::Error;
use crate::count::Budget;

/// The work for the sizes that were asked for, or that hold the lightest patterns: some seconds.
const NEEDED: u64 = 60_000_000;
/// The work that may be added for one size more, without which nothing is known about convergence.
const SECOND: u64 = 5_000_000;
/// The work, in all, within which further sizes are counted: about a tenth of a second.
const FURTHER: u64 = 1_500_000;
/// The work for the search. It is twenty times as much when a size was asked for.
const SEARCH: u64 = 3_000_000;

/// How far to count.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Depth {
    /// Until the lightest unresolved patterns are known.
    Lightest,
    /// As far as is cheap, and only the weights that matter to a floor.
    Cheap,
    /// Every weight of every shape up to this size.
    Size(usize),
}

#[derive(Debug)]
pub(super) struct Enumeration {
    topology: Topology,
    /// For each size from 0 that was counted, the highest weight.
    pub ceilings: Vec<usize>,
    /// The placements with unresolved patterns, each with its index into `entries`.
    placements: Vec<(Placement, usize)>,
    entries: Vec<Arc<[Entry]>>,
}

/// The jobs of the sizes counted so far.
type Jobs = Vec<(Job, Vec<Entry>)>;

impl Enumeration {
    pub fn of(code: &Code, post: Post, depth: Depth, reporter: &Reporter) -> Result<Arc<Self>, Error> {
        type Kept = HashMap<(Topology, Post, Depth), Result<Arc<Enumeration>, Error>>;
        static KNOWN: LazyLock<Mutex<Kept>> = LazyLock::new(Mutex::default);
        let known = || KNOWN.lock().unwrap_or_else(PoisonError::into_inner);

        let mut topology = Topology::new(code);
        let largest = match depth {
            Depth::Size(size) => size,
            _ => 2 * topology.needs().1 + if topology.has_sides() { 8 } else { 14 },
        };
        let largest = largest.min(topology.full_size());
        for place in &mut topology.places {
            place.words = place.words.min(largest);
            place.distance *= usize::from(post != Post::None);
        }
        let key = (topology, post, depth);
        if let Some(enumeration) = known().get(&key) {
            return enumeration.clone();
        }
        // No lock is held meanwhile: a search runs on the thread pool, which may be running other callers.
        let enumeration = Self::take(key.0.clone(), post, depth, largest, reporter).map(Arc::new);
        reporter.check()?;
        known().insert(key, enumeration.clone());
        enumeration
    }

    fn take(
        topology: Topology,
        post: Post,
        depth: Depth,
        largest: usize,
        reporter: &Reporter,
    ) -> Result<Self, Error> {
        let (weakest, strongest) = topology.needs();
        let mut enumeration =
            Self { topology, ceilings: vec![usize::MAX], placements: Vec::new(), entries: Vec::new() };
        let (mut jobs, mut filled) = (Jobs::new(), 0);
        let (mut spent, listener) = (0, |steps| reporter.advance(steps));
        for size in 1..=largest {
            let lightest = jobs.iter().filter_map(|(_, entries)| Some(entries.first()?.weight)).min();
            let is_needed = matches!(depth, Depth::Size(_))
                || lightest.is_none_or(|weight| enumeration.topology.weight(size, weakest) <= weight);
            let allowed = match (is_needed, filled) {
                (true, _) => NEEDED.saturating_sub(spent),
                _ if depth == Depth::Lightest && post == Post::None => break,
                (false, 1) => SECOND,
                (false, _) => FURTHER.saturating_sub(spent),
            };
            let mut budget = Budget::new(allowed).heard_by(&listener);
            reporter.begin(size);
            // Each further error costs a factor of about p, so strong codes need few of them.
            let is_costly = post == Post::Flip || (post == Post::Erase && enumeration.topology.memory > 0);
            let spare = 2 + if is_costly && strongest > 3 && !is_needed { 0 } else { 64 / strongest.pow(2) };
            let ceiling = if matches!(depth, Depth::Size(_)) {
                usize::MAX
            } else {
                enumeration.topology.weight(size, strongest) + spare
            };
            match enumeration.add_size(size, ceiling, post, &mut jobs, &mut budget) {
                Some(found) => filled += usize::from(found),
                None if is_needed => return Err(too_large(post, depth, size, filled)),
                None => break,
            }
            let cost = allowed - budget.steps;
            spent += cost;
            // The cost grows at least with the fourth power of the size, so a hopeless request need not wait.
            let to_come: f64 =
                (size + 1..=largest).map(|later| cost as f64 * (later as f64 / size as f64).powi(4)).sum();
            if matches!(depth, Depth::Size(_)) && cost > FURTHER && spent as f64 + to_come > NEEDED as f64 {
                return Err(too_large(post, depth, size + 1, filled));
            }
        }
        let steps = SEARCH * if matches!(depth, Depth::Size(_)) { 20 } else { 1 };
        search(&mut jobs, Budget::new(steps).heard_by(&listener));
        let unresolved =
            |entries: Vec<Entry>| entries.into_iter().filter(|entry| !entry.patterns.is_zero()).collect();
        enumeration.entries = jobs.into_iter().map(|(_, entries)| unresolved(entries)).collect();
        Ok(enumeration)
    }

    /// Adds all shapes of one size or none of them, and tells whether they hold an unresolved pattern.
    fn add_size(
        &mut self,
        size: usize,
        ceiling: usize,
        post: Post,
        jobs: &mut Jobs,
        budget: &mut Budget,
    ) -> Option<bool> {
        let (mut indices, mut counted, mut placed) = (HashMap::new(), Jobs::new(), Vec::new());
        let mut known = Known::new();
        let list = if classes::suits(&self.topology) { classes::classes } else { placements };
        for placement in list(&self.topology, size, budget)? {
            let Some(job) = Job::new(&self.topology, &placement, post) else { continue };
            let index = *indices.entry(job.clone()).or_insert(counted.len());
            if index == counted.len() {
                let entries = job.count(ceiling, &mut known, budget)?;
                counted.push((job, entries));
            }
            placed.push((placement, jobs.len() + index));
        }
        let found = counted.iter().any(|(_, entries)| !entries.is_empty());
        jobs.extend(counted);
        self.placements.extend(placed);
        self.ceilings.push(ceiling);
        Some(found)
    }

    /// The least weight of an unresolved pattern, and the placements that hold one of it.
    pub fn lightest(&self) -> Option<(usize, Vec<Placement>)> {
        let least = |index: usize| Some(self.entries[index].first()?.weight);
        let weight = (0..self.entries.len()).filter_map(least).min()?;
        let holders = self.placements.iter().filter(|(_, index)| least(*index) == Some(weight));
        Some((weight, holders.map(|(placement, _)| placement.clone()).collect()))
    }

    /// The patterns in one frame of `code`.
    pub fn pattern_sets(&self, code: &Code) -> Vec<PatternSet> {
        let mut known = HashMap::new();
        let mut pattern_set = |(placement, index): &(Placement, usize)| {
            let ((rows, cols), places) =
                (placement.shape(&self.topology), placement.choices(code, &mut known));
            let cells = placement.support(&self.topology).cells();
            PatternSet {
                rows,
                cols,
                cells,
                frames: placement.frames(&self.topology) as f64,
                places,
                component_words: placement.component_words(code),
                entries: self.entries[*index].clone(),
            }
        };
        self.placements
            .iter()
            .filter(|(_, index)| !self.entries[*index].is_empty())
            .map(&mut pattern_set)
            .collect()
    }
}

/// Replaces assumed entries by searched ones, the likeliest patterns first, until the budget is spent.
fn search(jobs: &mut Jobs, mut budget: Budget) {
    let mut waiting = Vec::new();
    for (index, (job, entries)) in jobs.iter().enumerate() {
        // At a fixed n·p, a pattern has a probability of the order of n to the power of words less errors.
        let rank = |entry: &Entry| 4 * entry.weight - 3 * job.support().words();
        waiting.extend(
            entries
                .iter()
                .enumerate()
                .filter(|(_, entry)| entry.assumed)
                .map(|(at, entry)| (rank(entry), index, at)),
        );
    }
    waiting.sort_unstable();
    for (_, index, at) in waiting {
        let (job, entries) = &mut jobs[index];
        match job.search(entries[at].weight, &mut budget) {
            Some(entry) => entries[at] = entry,
            None if budget.steps == 0 => return,
            None => {}
        }
    }
}

/// The refusal when the sizes below `size` could be counted.
fn too_large(post: Post, depth: Depth, size: usize, filled: usize) -> Error {
    let (sizes, fix) = match depth {
        Depth::Size(asked) if filled > 0 => {
            (asked, format!("lower --max-size, to {} for example, or leave it out", size - 1))
        }
        _ => {
            let less =
                if post == Post::None { " or fewer positions" } else { ", fewer positions or no --post" };
            (size, format!("use a lower t{less}, or measure with `errfloor simulate --rare`"))
        }
    };
    Error::TooLarge(format!(
        "counting the patterns up to {sizes}×{sizes} is past the limit of {:.0e} steps; {fix}",
        NEEDED as f64
    ))
}
