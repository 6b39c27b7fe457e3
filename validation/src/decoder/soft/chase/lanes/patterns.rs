//! The test patterns that need decoding, each as an earlier one and one more bit.
//!
//! A candidate belongs to the pattern of the tried bits that it flips, and is dropped wherever else it turns up. So no two
//! are the same, and what is summed or compared over the tried bits follows the tree of the patterns.

use std::ops::Range;

use errfloor_codes::Component;

use crate::decoder::soft::chase::rule::Search;
use crate::machine::simd::{SHORTEST_TABLE, Vector};

pub(super) struct Patterns {
    /// Whether half of the patterns find every candidate: those after which the word's parity is that of `t`. They then
    /// leave out the weakest bit, which each word adds where its parity needs that.
    ///
    /// Where all codewords are even and decoding flips at most `t` bits in all, the other half can take only `t − 1`. The
    /// same codeword then lies within `t` of the pattern that differs in the weakest bit.
    pub is_halved: bool,
    /// The bits of each, in rising order, as a table to look up.
    pub bits: Vec<i16>,
    /// Each pattern without its strongest bit.
    parents: Vec<u16>,
    /// For each bit, the patterns whose strongest it is.
    with_strongest: Vec<Range<usize>>,
    /// Those that may take no more bits, although there are stronger ones.
    pub full: Vec<usize>,
}

impl Patterns {
    pub fn new(component: &Component, search: Search) -> Self {
        let is_halved = (0..component.n()).all(|at| component.parity_mask(at) == 1)
            && (search.counts_extension || component.extension() == 0)
            && search.weight as usize >= search.bits;
        let search = Search { bits: search.bits - usize::from(is_halved), ..search };
        let all: Vec<u16> = search.patterns().collect();
        let index = |bits: u16| all.partition_point(|&other| other < bits);
        let mut bits: Vec<_> = all.iter().map(|&bits| bits as i16).collect();
        bits.resize(all.len().next_power_of_two().max(SHORTEST_TABLE), 0);
        let is_full = |bits: u16| bits.count_ones() == search.weight && 2 * bits < 1 << search.bits;
        Self {
            is_halved,
            bits,
            parents: all.iter().map(|&bits| index(bits & !(1 << bits.max(1).ilog2())) as u16).collect(),
            with_strongest: (0..search.bits).map(|rank| index(1 << rank)..index(2 << rank)).collect(),
            full: (0..all.len()).filter(|&index| is_full(all[index])).collect(),
        }
    }

    pub fn count(&self) -> usize {
        self.parents.len()
    }

    /// The number of tried bits that come before those of the patterns.
    pub fn skipped(&self) -> usize {
        self.is_halved.into()
    }

    /// Gives each pattern the sum of `own` and the terms of its bits.
    #[inline(always)]
    pub fn sum<V: Vector>(&self, own: V, terms: &[V], add: impl Fn(V, V) -> V, sums: &mut [V]) {
        sums[0] = own;
        if let [first, second, stronger @ ..] = terms
            && self.count() == 1 << terms.len()
        {
            // All patterns are there, so each four in a row differ in the two weakest bits alone.
            let blocks = sums[..self.count()].as_chunks_mut::<4>().0;
            for rank in 0..blocks.len() {
                let sum = match rank {
                    0 => own,
                    _ => add(blocks[rank & (rank - 1)][0], stronger[rank.trailing_zeros() as usize]),
                };
                let with_second = add(sum, *second);
                blocks[rank] = [sum, add(sum, *first), with_second, add(with_second, *first)];
            }
            return;
        }
        for (&term, patterns) in terms.iter().zip(&self.with_strongest) {
            let (earlier, later) = sums.split_at_mut(patterns.start);
            for (sum, &parent) in later.iter_mut().zip(&self.parents[patterns.clone()]) {
                *sum = add(earlier[usize::from(parent)], term);
            }
        }
    }

    /// Gives each bit the least value of the patterns without it, and of those with it. This uses up the values.
    #[inline(always)]
    pub fn least_by_bit<V: Vector>(&self, values: &mut [V], least: &mut [[V; 2]]) {
        for (least, patterns) in least.iter_mut().zip(&self.with_strongest).rev() {
            let (earlier, later) = values.split_at_mut(patterns.start);
            let mut without = earlier[0];
            let mut with = later[0];
            // Each pattern then stands for those that add stronger bits to it, too.
            if patterns.len() == earlier.len() {
                for (parent, &value) in earlier.iter_mut().zip(&*later) {
                    without = without.min(*parent);
                    with = with.min(value);
                    *parent = value.min(*parent);
                }
            } else {
                for &value in &*earlier {
                    without = without.min(value);
                }
                for (&value, &parent) in later.iter().zip(&self.parents[patterns.clone()]) {
                    with = with.min(value);
                    earlier[usize::from(parent)] = value.min(earlier[usize::from(parent)]);
                }
            }
            *least = [without, with];
        }
    }
}
