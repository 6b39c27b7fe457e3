//! What the patterns on one support leave behind, by the cheapest exact method.

use std::collections::HashMap;

use errfloor_codes::Site;

use super::options::Post;
use super::placement::Placement;
use super::series::Entry;
use super::topology::Topology;
use crate::count::{Budget, Counts, Support, count, count_flipped, count_kept, states};
use crate::patterns::{Detect, PostProcessing, Procedure, UNLIMITED, tally};

/// A count with more states than this would outrun any budget, after taking much time and memory.
const MAX_STATES: f64 = 4e6;

/// Placements with the same job have the same counts.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Job {
    /// Every pattern stays as it is.
    Whole(Support),
    /// Erasure decoding clears all but this many of the first groups.
    Kept(Support, usize),
    /// A rectangle is flipped and decoded once, its first group first.
    Flipped(Support),
    /// Only a search can tell. Until it has, the last job stands in as an upper estimate.
    Searched(Support, Procedure, Box<Job>),
}

/// The entries of the jobs done so far.
pub(super) type Known = HashMap<Job, Vec<Entry>>;

impl Job {
    /// `None` if post-processing is sure to resolve every pattern.
    pub fn new(topology: &Topology, placement: &Placement, post: Post) -> Option<Self> {
        let (support, sites) =
            (placement.support(topology), placement.sites.iter().map(|&(site, _)| site).collect());
        let task = Task { topology, support, sites };
        match (post, topology.memory > 0) {
            (Post::None, _) => Some(Self::Whole(task.support.merged())),
            (Post::Erase, false) => task.erased(),
            (Post::Erase, true) => task.erased_in_chain(),
            (Post::Flip, false) => task.flipped(),
            (Post::Flip, true) => task.flipped_in_chain(placement.shape(topology)),
        }
    }

    pub fn support(&self) -> &Support {
        let (Self::Whole(support)
        | Self::Kept(support, _)
        | Self::Flipped(support)
        | Self::Searched(support, ..)) = self;
        support
    }

    fn is_hopeless(&self) -> bool {
        let support = self.support();
        let is_kept = |group: &usize| match self {
            Self::Flipped(_) => *group == 1,
            Self::Searched(..) => false,
            _ => support.groups[*group].links >> group != 0,
        };
        (0..support.groups.len()).filter(is_kept).any(|group| states(support, group) > MAX_STATES)
    }

    /// The entries up to `max_weight`. Those that need a search are assumed for now.
    pub fn count(&self, max_weight: usize, known: &mut Known, budget: &mut Budget) -> Option<Vec<Entry>> {
        if let Some(entries) = known.get(self) {
            return Some(entries.clone());
        }
        if self.is_hopeless() {
            return None;
        }
        let paired = |(patterns, errors): (Counts, Counts)| {
            patterns
                .into_iter()
                .zip(errors.into_values())
                .map(|((weight, patterns), errors)| Entry::new(weight, patterns, errors))
                .collect()
        };
        let side =
            |support: &Support, group: usize| (support.groups[group].words, support.groups[group].need);
        let entries: Vec<_> = match self {
            Self::Whole(support) => {
                count(support, max_weight, budget)?.into_iter().map(Entry::whole).collect()
            }
            Self::Kept(support, kept) => paired(count_kept(support, *kept, max_weight, budget)?),
            Self::Flipped(support) => {
                paired(count_flipped(side(support, 0), side(support, 1), max_weight, budget)?)
            }
            Self::Searched(support, procedure, estimate) => {
                let mut entries = estimate.count(max_weight, known, budget)?;
                if procedure.post == PostProcessing::Flip {
                    // At worst, the whole complement is left.
                    entries.retain(|entry| entry.weight < support.cells());
                    entries
                        .iter_mut()
                        .for_each(|entry| entry.errors = &entry.patterns * (support.cells() - entry.weight));
                }
                return Some(entries.into_iter().map(|entry| Entry { assumed: true, ..entry }).collect());
            }
        };
        known.insert(self.clone(), entries.clone());
        Some(entries)
    }

    /// The entry of one weight, by search.
    pub fn search(&self, weight: usize, budget: &mut Budget) -> Option<Entry> {
        let Self::Searched(support, procedure, _) = self else { return None };
        let found = tally(support, procedure, weight..=weight, 0, budget)?.by_weight.pop()?;
        // As its window moves on, the decoder of a chain flips again, which the search leaves out.
        let assumed = procedure.post == PostProcessing::FlipColumn;
        Some(Entry { assumed, ..Entry::new(weight, found.unresolved, found.errors_left) })
    }
}

/// A support, and the site of each of its groups.
struct Task<'a> {
    topology: &'a Topology,
    support: Support,
    sites: Vec<Site>,
}

impl Task<'_> {
    fn groups(&self) -> std::ops::Range<usize> {
        0..self.sites.len()
    }

    fn distance(&self, group: usize) -> usize {
        self.topology.place(self.sites[group]).distance
    }

    /// The same with alike groups joined, unless that could mix words of different distances.
    fn pooled(&self) -> Option<Self> {
        self.groups().all(|group| self.distance(group) == self.distance(0)).then(|| {
            let (support, origins) = self.support.pooled();
            Self { support, sites: origins.into_iter().map(|group| self.sites[group]).collect(), ..*self }
        })
    }

    /// Whether a word decodes its erasures depends only on how many flagged words it crosses.
    fn erased(&self) -> Option<Job> {
        let pooled = self.pooled();
        let task @ Self { support, .. } = pooled.as_ref().unwrap_or(self);
        let (mut kept, mut cleared): (Vec<_>, _) = (task.groups().collect(), Vec::new());
        while let Some(rank) =
            (0..kept.len()).find(|&rank| support.select(&kept).reach(rank) < task.distance(kept[rank]))
        {
            cleared.push(kept.remove(rank));
        }
        match (kept.len(), cleared.len()) {
            (0, _) => None,
            (_, 0) => Some(Job::Whole(support.merged())),
            (groups, _) => Some(Job::Kept(support.select(&[kept, cleared].concat()), groups)),
        }
    }

    /// A second try changes nothing if the first did not, and no two of the words that remain for it cross.
    fn erased_in_chain(&self) -> Option<Job> {
        let first_try = self.erased()?;
        let remains = |group: usize| self.topology.period(self.sites[group]) > 0;
        let crosses = |group: usize| remains(group) && self.support.neighbours(group).any(remains);
        if matches!(first_try, Job::Whole(_)) && !self.groups().any(crosses) {
            return Some(first_try);
        }
        Some(self.searched(PostProcessing::Erase, 0, 1, self.sites.clone(), first_try))
    }

    /// An error outlasts the flip only between two words whose complements can both stall.
    fn can_outlast_a_flip(&self) -> bool {
        let is_heavy = |group: usize| self.support.reach(group) >= 2 * self.support.groups[group].need;
        self.groups().any(|group| is_heavy(group) && self.support.neighbours(group).any(is_heavy))
    }

    fn flipped(&self) -> Option<Job> {
        let mut order: Vec<_> = self.groups().collect();
        order.sort_by_key(|&group| !self.topology.place(self.sites[group]).decoded_first);
        self.can_outlast_a_flip().then(|| match self.support.groups[..] {
            [first, second] if (first.links, second.links) == (0b10, 0b01) => {
                Job::Flipped(self.support.select(&order))
            }
            _ => {
                let order = order.into_iter().map(|group| self.sites[group]).collect();
                self.searched(PostProcessing::Flip, 1, 1, order, Job::Whole(self.support.merged()))
            }
        })
    }

    fn flipped_in_chain(&self, (rows, cols): (usize, usize)) -> Option<Job> {
        let crossed = rows.min(cols) - usize::from(!self.topology.has_sides());
        if self.groups().all(|group| crossed < self.distance(group)) && !self.can_outlast_a_flip() {
            return None;
        }
        // The column to flip comes from the sites after the oldest position in the window, if any has one.
        let pooled = self.pooled();
        let task = pooled.as_ref().unwrap_or(self);
        let mut order = task.sites.clone();
        order.rotate_left(task.sites.partition_point(|&site| site < self.topology.oldest_rows()));
        Some(task.searched(
            PostProcessing::FlipColumn,
            UNLIMITED,
            2,
            order,
            Job::Whole(self.support.merged()),
        ))
    }

    /// The search is quickest with all of one side placed before the other.
    fn searched(
        &self,
        post: PostProcessing,
        iterations: u32,
        rounds: usize,
        order: Vec<Site>,
        estimate: Job,
    ) -> Job {
        let (topology, mut groups) = (self.topology, self.groups().collect::<Vec<_>>());
        groups.sort_by_key(|&group| topology.side(self.sites[group]) == 0);
        let sites = || groups.iter().map(|&group| self.sites[group]);
        let rows = sites().enumerate().map(|(rank, site)| u64::from(topology.side(site) == 0) << rank).sum();
        // Only the order in which the periods leave the window matters.
        let mut periods: Vec<_> = sites().map(|site| topology.period(site)).collect();
        periods.sort_unstable();
        periods.dedup();
        let procedure = Procedure {
            post,
            detect: Detect::All,
            iterations,
            rounds,
            distances: groups.iter().map(|&group| self.distance(group)).collect(),
            order: order.into_iter().filter_map(|site| sites().position(|other| other == site)).collect(),
            rows: topology.has_sides().then_some(rows),
            periods: sites()
                .map(|site| {
                    if post == PostProcessing::Erase {
                        periods.partition_point(|&period| period < topology.period(site))
                    } else {
                        0
                    }
                })
                .collect(),
        };
        Job::Searched(self.support.select(&groups), procedure, Box::new(estimate))
    }
}
