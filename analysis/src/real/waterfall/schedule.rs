//! Writes the decoder's schedule as a process: which group is decoded when, and what passes over the links between them.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use errfloor_codes::Side;

use super::draw::Kernel;
use super::groups::Groups;
use super::process::{Process, Slot, Source};
use super::states::{Map, Steps};

/// A group in one period.
pub(super) type Site = (usize, usize);

/// One decoding of one site.
#[derive(Clone, Debug)]
pub(super) struct Visit {
    pub site: Site,
    /// The periods that have entered the window after its own.
    pub age: usize,
    /// All the counts that it writes.
    pub slots: Range<Slot>,
    /// The site's visit before this one.
    pub before: Option<usize>,
    /// What its neighbours have passed to it since then: their visits, and the errors on each link by kind.
    pub taken: Vec<(usize, [Slot; 3])>,
    /// The errors that it finds: of those that it kept, or of all at its first visit; and those that others just made.
    pub kept: Slot,
    pub new: Slot,
    /// The errors that it keeps.
    pub left: Slot,
    /// The errors that it leaves on each link, by kind.
    pub passed: Vec<[Slot; 3]>,
    /// The channel's errors on the links that it is the first to read.
    pub received: Vec<Slot>,
}

/// The errors in the cells that two sites share.
#[derive(Clone, Debug)]
struct Link {
    ends: [Site; 2],
    cells: f64,
    /// Those that were there before the other end was last decoded.
    old: Slot,
    /// Those that the other end made, and that the last decoding left.
    stuck: Slot,
    /// Those that the last decoding made.
    made: Slot,
    /// The last visit to either end.
    last: Option<usize>,
}

/// The steps of one group, shared by all its decodings.
#[derive(Clone, Debug)]
pub(super) struct Kernels {
    keep_old: Arc<Kernel>,
    keep_made: Arc<Kernel>,
    start: Arc<Kernel>,
    arrive: Arc<Kernel>,
    merge: Arc<Map>,
    decode: Arc<Kernel>,
    tally: Arc<Map>,
}

impl From<Steps> for Kernels {
    fn from(steps: Steps) -> Self {
        let entries = |output: usize, factors: Vec<f64>| {
            let nonzero = factors.into_iter().enumerate().filter(|(_, factor)| *factor > 0.0);
            nonzero.map(move |(input, factor)| (input, output, factor))
        };
        Self {
            keep_old: steps.keep_old.into(),
            keep_made: steps.keep_made.into(),
            start: steps.start.into(),
            arrive: steps.arrive.into(),
            merge: steps.merge.into(),
            decode: steps.decode.into(),
            tally: Arc::new(entries(0, steps.left).chain(entries(1, steps.made)).collect()),
        }
    }
}

impl Kernels {
    /// About the counts that one decoding writes.
    pub fn slots(&self) -> usize {
        let draws = [&self.keep_old, &self.keep_made, &self.arrive, &self.decode];
        self.decode.inputs() + draws.iter().map(|kernel| kernel.outputs).sum::<usize>()
    }
}

/// The counts of the errors that are left in a frame, and in all frames up to it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Output {
    pub errors: Slot,
    pub so_far: Slot,
}

/// The order of the decodings.
#[derive(Clone, Copy, Debug)]
pub(super) struct Sweeps {
    pub iterations: usize,
    /// In a block code.
    pub first: Side,
    /// In a chain.
    pub is_oldest_first: bool,
}

pub(super) struct Builder<'a> {
    pub process: Process,
    pub visits: Vec<Visit>,
    groups: &'a Groups,
    kernels: &'a [Kernels],
    zero: Slot,
    links: Vec<Link>,
    /// The links of each site that has any yet.
    links_of: BTreeMap<Site, Vec<usize>>,
    /// The last visit to each site, and the states of its words after that.
    states: BTreeMap<Site, (usize, Slot)>,
    /// For each number of links, the kernel that chooses among their errors or cells.
    choices: BTreeMap<usize, Arc<Kernel>>,
}

impl<'a> Builder<'a> {
    pub fn new(groups: &'a Groups, kernels: &'a [Kernels]) -> Self {
        let mut process = Process::default();
        let zero = process.constant(0.0);
        Self {
            process,
            visits: Vec::new(),
            groups,
            kernels,
            zero,
            links: Vec::new(),
            links_of: BTreeMap::new(),
            states: BTreeMap::new(),
            choices: BTreeMap::new(),
        }
    }

    /// Decodes a block code, and gives the count of the errors that are left.
    pub fn block(&mut self, sweeps: Sweeps) -> Output {
        let mut order: Vec<_> = (0..self.groups.groups.len()).collect();
        order.sort_by_key(|&group| self.groups.groups[group].side != sweeps.first);
        for _ in 0..sweeps.iterations {
            order.iter().for_each(|&group| self.decode((0, group), 0));
        }
        let errors = self.errors(|_| true);
        Output { errors, so_far: errors }
    }

    /// Decodes a chain from its start, and gives for each of so many moves the count of the errors that leave the window.
    pub fn chain(&mut self, sweeps: Sweeps, moves: usize) -> Vec<Output> {
        let Groups { groups, step, counts_early, .. } = self.groups;
        let sites_at = |newest: usize| {
            let ages =
                (0..groups.len()).flat_map(|group| groups[group].ages.clone().map(move |age| (age, group)));
            let mut sites: Vec<_> =
                ages.filter_map(|(age, group)| Some((newest.checked_sub(age)?, group))).collect();
            sites.sort_unstable();
            sites
        };
        let has_left = |(period, group): Site, newest: usize| period + groups[group].ages.end <= newest;
        let is_out = |link: &Link, newest: usize| match counts_early {
            true => link.ends.iter().any(|&end| has_left(end, newest)),
            false => link.ends.iter().all(|&end| has_left(end, newest)),
        };
        let mut outputs: Vec<Output> = Vec::new();
        for newest in (step - 1..).step_by(*step) {
            let mut sites = sites_at(newest);
            if !sweeps.is_oldest_first {
                sites.reverse();
            }
            for _ in 0..sweeps.iterations {
                sites.iter().for_each(|&site| self.decode(site, newest - site.0));
            }
            let leaves = |link: &Link| is_out(link, newest + step) && !is_out(link, newest);
            if !outputs.is_empty() || self.links.iter().any(leaves) {
                let errors = self.errors(leaves);
                let so_far =
                    self.process.sum(outputs.last().map(|last| last.so_far).into_iter().chain([errors]));
                outputs.push(Output { errors, so_far });
            }
            if outputs.len() == moves {
                break;
            }
        }
        outputs
    }

    fn errors(&mut self, is_counted: impl Fn(&Link) -> bool) -> Slot {
        let counted = self.links.iter().filter(|link| is_counted(link));
        let slots: Vec<_> = counted.flat_map(|link| [link.old, link.stuck, link.made]).collect();
        self.process.sum(slots)
    }

    /// Sends through the channel the links of `site` that no other site has asked for.
    fn receive(&mut self, site: Site) {
        let mut channel = Kernel::default();
        channel.push(1, [(0, 1.0), (1, 1.0)]);
        let channel = Arc::new(channel);
        for (other, cells) in self.groups.neighbours(site) {
            if !self.states.contains_key(&other) {
                let input = self.process.constant(cells);
                let old = self.process.draw(&channel, input, Source::Channel) + 1;
                for end in [site, other] {
                    self.links_of.entry(end).or_default().push(self.links.len());
                }
                self.links.push(Link {
                    ends: [site, other],
                    cells,
                    old,
                    stuck: self.zero,
                    made: self.zero,
                    last: None,
                });
            }
        }
    }

    fn decode(&mut self, site: Site, age: usize) {
        let kernels = &self.kernels[site.1];
        let first_slot = self.process.slots;
        let before = self.states.get(&site).copied();
        let own_visit = before.map(|(visit, _)| visit);
        let known_links = self.links.len();
        if before.is_none() {
            self.receive(site);
        }
        let received = self.links[known_links..].iter().map(|link| link.old).collect();
        // At the start of a chain, words may cross only the known bits before it.
        let Some(indices) = self.links_of.get(&site).cloned() else { return };
        // Of each link: the errors that this site kept and those that it made, if they are still there, and the new ones.
        let view = |link: &Link| match link.last == own_visit && own_visit.is_some() {
            true => [vec![link.old, link.stuck], vec![link.made], vec![]],
            false => [vec![link.old], vec![link.stuck], vec![link.made]],
        };
        let views: Vec<_> = indices.iter().map(|&index| view(&self.links[index])).collect();
        let process = &mut self.process;
        let mut total = |kinds: &[usize]| {
            process
                .sum(views.iter().flat_map(|view| kinds.iter().flat_map(|&kind| view[kind].iter().copied())))
        };
        let [kept, own, seen, new] = [&[0][..], &[1], &[0, 1], &[2]].map(&mut total);
        let waiting = match before {
            Some((_, states)) => {
                let thinned = process.draw(&kernels.keep_old, states, Source::Total(kept));
                process.draw(&kernels.keep_made, thinned, Source::Total(own))
            }
            None => {
                let words = process.constant(self.groups.groups[site.1].words);
                process.draw(&kernels.start, words, Source::Total(seen))
            }
        };
        let hit = process.draw(&kernels.arrive, waiting, Source::Total(new));
        let ready = process.map(&kernels.merge, hit, kernels.decode.inputs() + 1);
        let stuck = ready + kernels.decode.inputs();
        let states = process.draw(&kernels.decode, ready, Source::Kernel);
        let left = process.map(&kernels.tally, states, 2);
        let old = process.combine(vec![(left, 1.0), (stuck, -1.0)]);
        self.states.insert(site, (self.visits.len(), states));
        let passed_on = |link: &Link| Some((link.last?, [link.old, link.stuck, link.made]));
        let links = indices.iter().filter_map(|&index| passed_on(&self.links[index]));
        let taken = links.filter(|&(visit, _)| Some(visit) != own_visit).collect();

        let old = self.share(old, views.iter().map(|view| view[..2].concat()).collect());
        let stuck = self.share(stuck, views.iter().map(|view| view[2].clone()).collect());
        let cells =
            indices.iter().map(|&index| vec![self.process.constant(self.links[index].cells)]).collect();
        let made = self.share(left + 1, cells);
        for (rank, &index) in indices.iter().enumerate() {
            let link = &mut self.links[index];
            link.old = old + rank;
            link.stuck = stuck + rank;
            link.made = made + rank;
            link.last = Some(self.visits.len());
        }
        let slots = first_slot..self.process.slots;
        let kept = if before.is_some() { kept } else { seen };
        let passed = (0..indices.len()).map(|rank| [old + rank, stuck + rank, made + rank]).collect();
        self.visits.push(Visit {
            site,
            age,
            slots,
            before: own_visit,
            taken,
            kept,
            new,
            left,
            passed,
            received,
        });
    }

    /// Chooses `total` things at random among those of several links, and gives the first of the counts for each link.
    fn share(&mut self, total: Slot, among: Vec<Vec<Slot>>) -> Slot {
        let links = among.len();
        if links == 1 {
            return total;
        }
        let input = self.process.slots;
        for slots in among {
            self.process.sum(slots);
        }
        let kernel = self.choices.entry(links).or_insert_with(|| {
            let mut kernel = Kernel::default();
            (0..links).for_each(|link| kernel.push(1, [(links, 1.0), (link, 1.0)]));
            kernel.into()
        });
        self.process.draw(kernel, input, Source::Total(total))
    }
}
