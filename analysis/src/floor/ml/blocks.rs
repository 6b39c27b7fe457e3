//! An estimate of the lightest codewords of any layout: blocks in which the words of one side cross all of the other.
//!
//! The words of a side all see the other at the same places, or at a cyclic shift of them. So a block is a codeword if
//! each side is one in a single word.

use std::collections::BTreeMap;

use errfloor_codes::{Code, Component, Layout, Site, Sites};

use crate::count::choose;
use crate::real::LeastWeight;
use crate::{Error, LogReal};

/// The pairs of sites times the sites between them that may be looked at: about a second.
const MAX_WORK: f64 = 2e9;

/// The blocks of one weight.
pub(super) struct Blocks {
    pub sides: [usize; 2],
    pub weight: usize,
    /// In one frame.
    pub count: LogReal,
}

/// The words of one component, and its lightest codewords.
struct Kind<'a> {
    component: &'a Component,
    weight: usize,
    /// The chance that so many places are a codeword.
    density: LogReal,
}

/// A set of the sites near one, as bits.
type SiteSet = Vec<u64>;

struct Counter<'a> {
    layout: &'a Layout,
    sites: Sites,
    /// The most sites between two that cross.
    reach: usize,
}

impl Counter<'_> {
    fn words(&self, site: Site, kind: &Kind) -> usize {
        let position = &self.layout.positions()[self.sites.position(site)];
        if position.component == *kind.component { position.words } else { 0 }
    }

    fn crossed_by(&self, site: Site, size: usize) -> SiteSet {
        let mut set = vec![0; size.div_ceil(64)];
        for (other, _) in self.sites.crossing(site).filter(|crossing| crossing.0 < size) {
            set[other / 64] |= 1 << (other % 64);
        }
        set
    }

    /// The ways to choose a first side of one kind that begins in one period, and a second of another kind that crosses it.
    ///
    /// The first and the last site of a side decide which words cross all of it. Those between may join if they cross the
    /// same ones, which in a staircase, braided or zipper code they all do.
    fn ordered_blocks(&self, [first, second]: [&Kind; 2]) -> LogReal {
        let positions = self.sites.positions();
        let start = self.layout.memory() * positions;
        let size = if self.layout.is_chain() { start + positions + 3 * self.reach } else { positions };
        let crossed: Vec<SiteSet> = (0..size).map(|site| self.crossed_by(site, size)).collect();
        let has = |set: &SiteSet, site: Site| set[site / 64] >> (site % 64) & 1 == 1;
        let mut total = LogReal::ZERO;
        for oldest in (start..start + positions).filter(|&site| self.words(site, first) > 0) {
            for newest in oldest..size.min(oldest + 2 * self.reach + 1) {
                let common: SiteSet =
                    crossed[oldest].iter().zip(&crossed[newest]).map(|(a, b)| a & b).collect();
                let joins = |&site: &Site| {
                    let missed =
                        common.iter().zip(&crossed[site]).map(|(all, own)| (all & !own).count_ones());
                    // A site need not cross itself: its words are then on one side only.
                    missed.sum::<u32>() <= u32::from(has(&common, site) && !has(&crossed[site], site))
                };
                let across: usize =
                    (0..size).filter(|&site| has(&common, site)).map(|site| self.words(site, second)).sum();
                // What a word of the first side takes from the second: itself, or its site if that does not cross itself.
                let taken = |site: Site| match (has(&common, site), has(&crossed[site], site)) {
                    (false, _) => 0,
                    (true, true) => self.words(site, second).min(1),
                    (true, false) => self.words(site, second),
                };
                let (taking, free): (Vec<Site>, Vec<Site>) =
                    (oldest + 1..newest).filter(joins).partition(|&site| taken(site) > 0);
                let groups = [&[oldest][..], &[newest], &taking, &free];
                let words =
                    groups.map(|sites| sites.iter().map(|&site| self.words(site, first)).sum::<usize>());
                let takes = groups.map(|sites| sites.iter().map(|&site| taken(site)).max().unwrap_or(0));
                for counts in splits(oldest == newest, second.weight) {
                    let lost: usize = counts.iter().zip(takes).map(|(count, takes)| count * takes).sum();
                    let ways = |ways: LogReal, (&count, words)| ways * choose_or_none(words, count);
                    let sides = counts.iter().zip(words).fold(LogReal::ONE, ways);
                    total = total + sides * choose_or_none(across.saturating_sub(lost), first.weight);
                }
            }
        }
        total
    }
}

fn choose_or_none(words: usize, count: usize) -> LogReal {
    if count <= words { choose(words, count) } else { LogReal::ZERO }
}

/// How many of a side's words may lie in its oldest site, in its newest, and in two groups of those between.
fn splits(is_one_site: bool, count: usize) -> Vec<[usize; 4]> {
    if is_one_site {
        return vec![[count, 0, 0, 0]];
    }
    let ends = (1..count).flat_map(|oldest| (1..=count - oldest).map(move |newest| (oldest, newest)));
    let between = |(oldest, newest)| {
        let rest = count - oldest - newest;
        (0..=rest).map(move |some| [oldest, newest, some, rest - some])
    };
    ends.flat_map(between).collect()
}

/// Where words cross their own site, two codewords `a` and `b` give `a⊗b + b⊗a`, whose common ones cancel.
fn overlapping(kind: &Kind, words: usize) -> Blocks {
    let weight = kind.weight;
    let shared = weight / 2;
    let pairs = choose_or_none(words, weight)
        * choose(weight, shared)
        * choose_or_none(words.saturating_sub(weight), weight - shared)
        * kind.density.powi(2);
    // Either order gives the same, and with an even weight so does any two of `a`, `b` and `a + b`.
    let twins = if 2 * shared == weight { 6.0 } else { 2.0 };
    let side = 2 * weight - shared;
    Blocks { sides: [side; 2], weight: weight * weight - shared * shared, count: pairs / LogReal::new(twins) }
}

pub(super) fn lightest(code: &Code) -> Result<Blocks, Error> {
    let layout = code.layout();
    let unknown = |why: &str| {
        Error::NotApplicable(format!(
            "the lightest codewords of {code} are not known, since {why}; `errfloor simulate --rare --floor-only` \
             measures a real decoder's floor"
        ))
    };
    let positions = 0..layout.positions().len();
    if positions.clone().flat_map(|position| layout.neighbours(position)).any(|other| other.twist != 0) {
        return Err(unknown("its words number their crossings differently, so that no block is one"));
    }
    let sites = layout.sites();
    let offsets =
        positions.clone().flat_map(|site| sites.crossings(site)).map(|other| other.offset.unsigned_abs());
    let reach = offsets.max().unwrap_or(0);
    if (positions.len() * 2 * reach) as f64 * (reach as f64).powi(2) / 16.0 > MAX_WORK {
        return Err(unknown("its memory is too long to count them"));
    }
    let counter = Counter { layout, sites, reach };
    let kind = |component| {
        let LeastWeight { weight, count, .. } = LeastWeight::of(component);
        Kind { component, weight, density: count / choose(component.n(), weight) }
    };
    let kinds: Vec<Kind> = code.components().into_iter().map(kind).collect();

    let mut all = Vec::new();
    for (first, second) in kinds.iter().flat_map(|first| kinds.iter().map(move |second| (first, second))) {
        // Either side may be the first.
        let count =
            counter.ordered_blocks([first, second]) * first.density * second.density / LogReal::new(2.0);
        let sides = [first.weight.min(second.weight), first.weight.max(second.weight)];
        all.push(Blocks { sides, weight: first.weight * second.weight, count });
    }
    for link in layout.links().iter().filter(|link| link.is_triangle()) {
        all.extend(kinds.iter().map(|kind| overlapping(kind, counter.words(link.from, kind))));
    }
    let mut by_weight = BTreeMap::<usize, Blocks>::new();
    for blocks in all.into_iter().filter(|blocks| !blocks.count.is_zero()) {
        let count = blocks.count;
        by_weight
            .entry(blocks.weight)
            .and_modify(|known| known.count = known.count + count)
            .or_insert(blocks);
    }
    by_weight
        .into_values()
        .next()
        .ok_or_else(|| unknown("no block of its components' lightest codewords fits it"))
}
