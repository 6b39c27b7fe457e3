//! Anchor decoding of 64 words at a time, with the outcome of taking them in turn.
//!
//! The words do not cross each other, so what they propose stands until one of them overturns an anchor. Only a word
//! whose flips land on an anchor or on a frozen word needs to be looked at alone.

use std::hint::select_unpredictable;

use super::{Anchor, Status, undecoded};
use crate::decoder::component::store::{Flips, Proposals, Store};
use crate::decoder::iterative::Pass;
use crate::frame::ring::{Ring, Site};
use crate::machine::lanes::{LANES, ones};

impl Anchor {
    /// Takes the eligible ones of some `words` from `start` on, and tells whether any status changed.
    #[inline(never)]
    pub(super) fn take_lanes<S: Store>(
        &mut self,
        store: &mut S,
        site: Site,
        (start, words): (usize, u64),
        pass: Pass,
        scratch: &mut Flips,
    ) -> bool {
        let t = store.ring().places[site.position].t;
        let mut ahead = words;
        let mut proposed = 0;
        let mut contested = 0;
        let mut active = false;
        self.proposals.first = start - site.base;
        while let mut taken @ 1.. = ahead & self.eligible(start) {
            if let fresh @ 1.. = taken & !proposed {
                store.propose(site, fresh, pass.radius, &mut self.proposals, scratch);
                let found = match t {
                    _ if self.is_first_sweep => 0,
                    ..=2 => self.cross::<2>(store.ring(), site, fresh),
                    _ => self.cross::<{ Proposals::ROOM }>(store.ring(), site, fresh),
                };
                contested = contested & !fresh | found;
                proposed |= fresh;
            }
            let (frozen, winner) = self.contest_lanes(start, contested & taken);
            ahead = winner.map_or(0, |lane| words & u64::MAX << lane << 1);
            taken &= !ahead;
            *store.work() += self.proposals.work(taken);
            active |= pass.radius >= t || taken & self.proposals.solved != 0;
            match t {
                _ if self.is_first_sweep => self.settle::<0>(start, taken, undecoded(pass, t)),
                ..=2 => self.settle::<2>(start, taken & !frozen, undecoded(pass, t)),
                _ => self.settle::<{ Proposals::ROOM }>(start, taken & !frozen, undecoded(pass, t)),
            }
            store.accept(site, taken & !frozen & self.proposals.solved, &self.proposals);
            let Some(winner) = winner else { break };
            let earlier = self.released.len();
            self.overturn(store, start + winner);
            for lane in self.released[earlier..].iter().map(|word| word.wrapping_sub(start)) {
                proposed &= !(u64::from(lane < LANES) << (lane % LANES));
            }
        }
        active
    }

    /// Finds the words that some proposals of up to `T` flips land on. Gives those that meet an anchor or a frozen word.
    #[inline(never)]
    fn cross<const T: usize>(&mut self, ring: &Ring, site: Site, lanes: u64) -> u64 {
        let proposals = &self.proposals;
        let statuses = &self.statuses[..];
        let mut contested = 0;
        let crossings = &ring.crossings[site.position * ring.word_room..][..ring.word_room];
        assert!(!(statuses.is_empty() || crossings.is_empty()));
        for lane in ones(lanes & proposals.flipping).map(|lane| lane % LANES) {
            let places = proposals.places[lane];
            let mut met = 0;
            // A loop of fixed length has no branch to mispredict. Past the last flip it repeats the first.
            for rank in 0..T {
                let at = select_unpredictable(
                    rank == 0 || rank < proposals.counts[lane].into(),
                    places[rank],
                    places[0],
                );
                let crossing = crossings[usize::from(at) & (crossings.len() - 1)];
                let other =
                    (site.base + crossing.of(proposals.first + lane, ring.twist).0) & (statuses.len() - 1);
                self.crossed[lane][rank] = other as u32;
                met |= statuses[other] as u8;
            }
            contested |= u64::from(met >= Status::Anchor as u8) << lane;
        }
        contested
    }

    /// Settles the conflicts of some words, up to the first that overturns an anchor. Gives the frozen ones, and that one.
    #[inline(never)]
    fn contest_lanes(&mut self, start: usize, lanes: u64) -> (u64, Option<usize>) {
        let mut frozen = 0;
        for lane in ones(lanes) {
            // From here on `contest` wakes these words, and `settle` must not. The word itself can take their place.
            let others = std::mem::replace(&mut self.crossed[lane], [(start + lane) as u32; Proposals::ROOM]);
            let others = others[..self.proposals.counts[lane].into()].iter().map(|&other| other as usize);
            frozen |= u64::from(self.contest(start + lane, others)) << lane;
            if !self.overturned.is_empty() {
                return (frozen, Some(lane));
            }
        }
        (frozen, None)
    }

    /// Makes anchors of those of some words that decode, and wakes the words that they change without contest.
    #[inline(never)]
    fn settle<const T: usize>(&mut self, start: usize, lanes: u64, undecoded: Status) {
        let proposals = &self.proposals;
        let crossed = &self.crossed;
        let statuses = &mut self.statuses[..];
        self.flipped.set(start, lanes & proposals.flipping, &proposals.places, &proposals.counts, |lane| {
            crossed[lane][..T].iter().for_each(|&other| statuses[other as usize] = Status::Eligible);
        });
        let own = &mut statuses[start..][..LANES];
        let outcomes = [undecoded, Status::Anchor];
        // In a new frame all words are taken, and most decode.
        let run = lanes.trailing_ones() as usize;
        own[..run].fill(Status::Anchor);
        let filled = lanes & !lanes.wrapping_add(1);
        for lane in ones(lanes & !(filled & proposals.solved)) {
            own[lane % LANES] = outcomes[(proposals.solved >> lane & 1) as usize];
        }
    }
}
