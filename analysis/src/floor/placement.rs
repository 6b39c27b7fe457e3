//! Lists the ways in which the words of a stall pattern can be shared out among the positions of a layout.

use std::collections::HashMap;
use std::sync::Arc;

use errfloor_codes::{Code, Component, Site};
use num_bigint::BigUint;

use super::topology::Topology;
use super::zone::Zone;
use crate::count::{Budget, Group, Support, binomial};

/// The steps of a [`Budget`] that it costs to try one placement.
const STEPS_PER_TRY: u64 = 3;
/// About 20 MB of placements. More are kept only in a second search, once the first has ended within the budget.
const KEPT_AT_ONCE: usize = 100_000;

/// How many words a pattern has at each site. The first site lies in period 0, so a placement in a chain
/// occurs once for each frame.
#[derive(Clone, Debug)]
pub(super) struct Placement {
    pub sites: Vec<(Site, usize)>,
    /// The placements that it stands for: those that differ only in how far apart their sites are.
    pub repeats: BigUint,
    /// Their periods, if there may be several.
    pub zone: Option<Arc<Zone>>,
}

impl Placement {
    pub fn new(sites: Vec<(Site, usize)>) -> Self {
        Self { sites, repeats: 1_u8.into(), zone: None }
    }

    /// The choices of its words in one frame of `code`. `known` keeps binomials for the next call.
    pub fn choices(&self, code: &Code, known: &mut HashMap<(usize, usize), BigUint>) -> BigUint {
        let positions = code.layout().positions();
        self.sites.iter().fold(self.repeats.clone(), |choices, &(site, words)| {
            let among = positions[site % positions.len()].words;
            choices * &*known.entry((among, words)).or_insert_with(|| binomial(among, words))
        })
    }

    /// Its words of each of the components of `code`.
    pub fn component_words(&self, code: &Code) -> Vec<usize> {
        let positions = code.layout().positions();
        let words_of = |component: &Component| {
            let sites = self
                .sites
                .iter()
                .filter(|(site, _)| positions[site % positions.len()].component == *component);
            sites.map(|&(_, words)| words).sum()
        };
        code.components().into_iter().map(words_of).collect()
    }

    /// One group for each site.
    pub fn support(&self, topology: &Topology) -> Support {
        let group = |&(site, words): &(Site, usize)| {
            let crossed = self.sites.iter().enumerate().filter(|(_, other)| topology.crosses(site, other.0));
            let links = crossed.map(|(rank, _)| 1 << rank).sum();
            Group { words, need: topology.place(site).need, links }
        };
        Support { groups: self.sites.iter().map(group).collect() }
    }

    /// The rows and the columns. A symmetric pattern has as many of each as it has words.
    pub fn shape(&self, topology: &Topology) -> (usize, usize) {
        let [rows, cols] = self.words_by_side(topology);
        (rows, if topology.has_sides() { cols } else { rows })
    }

    /// The frames that hold some of its cells.
    pub fn frames(&self, topology: &Topology) -> usize {
        self.periods_sent(topology).len()
    }

    /// The periods whose frames hold some of its cells.
    pub fn periods_sent(&self, topology: &Topology) -> Vec<usize> {
        let sends = |&&(site, words): &&(Site, usize)| {
            self.sites.iter().any(|&(other, _)| {
                let is_sender =
                    if other == site { words > 1 } else { (site < other) == topology.sends_with_earlier };
                is_sender && topology.crosses(site, other)
            })
        };
        let mut periods: Vec<_> =
            self.sites.iter().filter(sends).map(|&(site, _)| topology.period(site)).collect();
        periods.dedup();
        periods
    }

    fn rank(&self, site: Site) -> Option<usize> {
        self.sites.iter().position(|&(other, _)| other == site)
    }

    fn words_by_side(&self, topology: &Topology) -> [usize; 2] {
        let mut words = [0; 2];
        self.sites.iter().for_each(|&(site, count)| words[topology.side(site)] += count);
        words
    }

    /// The cells that a word at `site` lacks to be able to stall.
    fn lack(&self, topology: &Topology, site: Site) -> usize {
        let words = |other: Site| Some(self.sites[self.rank(other)?].1 - usize::from(other == site));
        topology.place(site).need.saturating_sub(topology.crossing(site).filter_map(words).sum())
    }

    pub fn is_connected(&self, topology: &Topology) -> bool {
        let support = self.support(topology);
        let grow = |reached: u64, _| {
            let inside = support.groups.iter().enumerate().filter(|(rank, _)| reached >> rank & 1 == 1);
            inside.fold(reached, |reached, (_, group)| reached | group.links)
        };
        self.sites.iter().fold(1, grow).count_ones() as usize == self.sites.len()
    }
}

/// The placements whose longer side has `size` words. In a chain, only those in one piece.
pub(super) fn placements(topology: &Topology, size: usize, budget: &mut Budget) -> Option<Vec<Placement>> {
    let search = |found: &mut dyn FnMut(&Placement), budget: &mut Budget| {
        extend(topology, size, &mut Placement::new(Vec::new()), found, budget)
    };
    let unspent = *budget;
    let mut found = Vec::new();
    search(&mut |placement| found.extend((found.len() < KEPT_AT_ONCE).then(|| placement.clone())), budget)?;
    if found.len() == KEPT_AT_ONCE {
        found.clear();
        search(&mut |placement| found.push(placement.clone()), &mut { unspent })?;
    }
    Some(found)
}

fn extend(
    topology: &Topology,
    size: usize,
    placement: &mut Placement,
    found: &mut dyn FnMut(&Placement),
    budget: &mut Budget,
) -> Option<()> {
    budget.spend(STEPS_PER_TRY * placement.sites.len() as u64)?;
    let (words, positions) = (placement.words_by_side(topology), topology.places.len());
    let (start, mut end) = match placement.sites.last() {
        Some(&(last, _)) => (last + 1, (topology.period(last) + topology.memory + 1) * positions),
        None => (0, positions),
    };
    let mut can_stall = true;
    for &(site, _) in &placement.sites {
        let lack = placement.lack(topology, site);
        if lack + words[usize::from(topology.has_sides()) - topology.side(site)] > size {
            return Some(());
        } else if lack > 0 {
            // Its last neighbour is its last chance.
            end = end.min(topology.crossing(site).max().map_or(0, |last| last + 1));
            can_stall = false;
        }
    }
    if can_stall && words.contains(&size) && (topology.memory == 0 || placement.is_connected(topology)) {
        found(placement);
    }
    for site in (start..end).filter(|&site| topology.period(site).is_multiple_of(topology.stride)) {
        for count in 1..=topology.place(site).words.min(size - words[topology.side(site)]) {
            (placement.sites.len() < u64::BITS as usize).then(|| placement.sites.push((site, count)))?;
            extend(topology, size, placement, found, budget)?;
            placement.sites.pop();
        }
    }
    Some(())
}
