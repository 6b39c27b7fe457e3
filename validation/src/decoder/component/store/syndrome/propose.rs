//! The two halves of a sweep, for a decoder that looks at the flips before it takes them.

use super::passes::SyndromeStore;
use super::queues::{enqueue, least_heavy};
use super::words::weight;
use crate::decoder::component::store::interface::solve_each;
use crate::decoder::component::store::{Flips, Proposals};
use crate::frame::ring::Site;
use crate::machine::lanes::{LANES, ones, select};

impl SyndromeStore {
    #[inline(always)]
    pub(super) fn propose_at_once(
        &mut self,
        site: Site,
        lanes: u64,
        radius: usize,
        out: &mut Proposals,
        scratch: &mut Flips,
    ) {
        let place = &self.ring.places[site.position];
        let first = site.base + out.first;
        let radius = radius.min(place.t);
        let states = &self.words.states[first..][..LANES];
        let lists = &self.words.lists[first..][..LANES];
        // Of many words, most may be clean.
        let is_many = lanes.count_ones() as usize > LANES / 2;
        let read = if is_many {
            lanes & select(&states.as_chunks::<LANES>().0[0], |state| state != 0)
        } else {
            lanes
        };
        for lane in ones(read).map(|lane| lane % LANES) {
            out.counts[lane] = weight(states[lane]).min(255) as u8;
            out.places[lane] = lists[lane].0.as_chunks().0[0];
        }
        let most_light = radius as u8;
        let least_heavy = least_heavy(place, radius);
        out.withdraw(lanes);
        out.with_errors |= read & select(&out.counts, |weight| weight > 0);
        out.solved |= lanes & (!read | select(&out.counts, |weight| weight <= most_light));
        out.flipping |= lanes & out.solved & out.with_errors;
        let heavy = read & select(&out.counts, |weight| weight >= least_heavy);
        if heavy == 0 {
            return;
        }
        for (slot, lane) in self.queues.heavy.iter_mut().zip(ones(heavy)) {
            *slot = (out.first + lane) as u16;
        }
        let Some(solved) = self.solve_in_closed_form(site, heavy.count_ones() as usize) else {
            return solve_each(out, self, site, heavy, radius, scratch);
        };
        let mut decoded = 0;
        let mut wrong = 0;
        for &(index, few) in &self.queues.solved[..solved] {
            let lane = usize::from(index) % LANES;
            let is_decoded = few.count() <= radius;
            out.counts[lane] = few.count() as u8;
            out.places[lane] = few.places();
            decoded |= u64::from(is_decoded) << lane;
            wrong |= u64::from(is_decoded & (few.count() > 0)) << lane;
        }
        out.solved |= decoded;
        out.flipping |= wrong;
        out.wrong |= wrong;
    }

    #[inline(always)]
    pub(super) fn accept_at_once(&mut self, site: Site, lanes: u64, proposals: &Proposals) {
        let first = site.base + proposals.first;
        let wrong = lanes & proposals.wrong;
        let states = &mut self.words.states[first..][..LANES];
        let pending = &mut self.words.pending[first..][..LANES];
        let queue = &mut self.queues.flips[..];
        let mut errors = 0;
        for lane in ones(lanes & !wrong & proposals.flipping).map(|lane| lane % LANES) {
            states[lane] = 0;
            pending[lane] = 0;
            enqueue(&mut queue[errors..], (proposals.first + lane) as u16, proposals.places[lane]);
            errors += usize::from(proposals.counts[lane]);
        }
        if errors > 0 {
            self.correct_queued(site, errors);
        }
        if wrong != 0 {
            let mut flips = 0;
            for lane in ones(wrong).map(|lane| lane % LANES) {
                enqueue(
                    &mut self.queues.flips[flips..],
                    (proposals.first + lane) as u16,
                    proposals.places[lane],
                );
                flips += usize::from(proposals.counts[lane]);
            }
            self.toggle_queued(site, flips);
        }
    }
}
