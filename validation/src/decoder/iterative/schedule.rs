//! The schedule: take the frames of one step, iterate over the words that lie wholly in the window, post-process, and
//! give out as many of the oldest frames. A block code is a window of one frame.

use std::ops::Range;

use errfloor_codes::{Iterations, SentWith, Side, Span};

use super::post;
use super::strategy::{Arrival, Pass, Strategy};
use crate::decoder::component::store::{Flips, Store};
use crate::decoder::interface::{FrameDecoder, Work};
use crate::decoder::settings::{Decoding, Order, Post};
use crate::frame::ring::{Flip, Site};
use crate::frame::{Backlog, Llrs, SymbolError};
use crate::machine::random::hash;

/// Where unlimited decoding gives up on a frame in which miscorrections neither settle nor repeat.
const RESTLESS_ITERATIONS: u32 = 1000;
/// The iteration from which unlimited decoding looks for a repeated state. Most frames end before it.
const FIRST_CYCLE_CHECK: u32 = 6;

/// A strategy on its schedule.
pub(super) struct Scheduled<S: Store> {
    store: S,
    strategy: Box<dyn Strategy<S>>,
    decoding: Decoding,
    span: Span,
    /// Whether the store takes many sites at a time, which needs a strategy that keeps nothing of its own.
    is_packed: bool,
    /// The age, in periods, and the position of each site in the window, in the order of decoding.
    schedule: Vec<(usize, usize)>,
    /// How many of the oldest of them the next move of the window reaches.
    leaving: usize,
    /// The frame that comes next. A block code stays at 0.
    next_frame: usize,
    sites: Vec<Site>,
    scratch: Flips,
    wrong: Vec<Flip>,
    residual: Vec<SymbolError>,
    backlog: Backlog,
}

impl<S: Store> Scheduled<S> {
    pub fn new(mut store: S, strategy: Box<dyn Strategy<S>>, decoding: Decoding, span: Span) -> Self {
        let is_packed = store.packed().is_some() && strategy.is_stateless();
        let places = &store.ring().places;
        let ages = |position: usize| places[position].frames.1..span.held + places[position].frames.0;
        let mut schedule: Vec<_> =
            (0..places.len()).flat_map(|position| ages(position).map(move |age| (age, position))).collect();
        schedule.sort_by_key(|&(age, position)| (std::cmp::Reverse(age), position));
        let leaves = |&(age, position): &(usize, usize)| !ages(position).contains(&(age + span.step));
        let leaving = match store.ring().sent_with {
            SentWith::Later => span.step * places.len(),
            SentWith::Earlier => schedule.iter().rposition(leaves).map_or(0, |last| last + 1),
        };
        match decoding.order {
            Some(Order::Newest) => schedule.reverse(),
            Some(Order::Oldest) => {}
            None => schedule
                .sort_by_key(|&(_, position)| places[position].side != decoding.first.unwrap_or(Side::Row)),
        }
        let scratch = Flips::new(store.ring());
        let backlog = Backlog::new(store.ring().cells());
        Self {
            store,
            strategy,
            decoding,
            span,
            is_packed,
            schedule,
            leaving,
            next_frame: 0,
            sites: Vec::new(),
            scratch,
            wrong: Vec::new(),
            residual: Vec::new(),
            backlog,
        }
    }

    fn is_chain(&self) -> bool {
        self.store.ring().memory > 0
    }

    /// Takes the frames of one step, from `first` on.
    fn receive(&mut self, first: usize, errors: &[SymbolError]) {
        if !self.is_packed {
            for frame in first..first + self.span.step {
                self.store.open_frame(frame);
                for position in 0..self.store.ring().places.len() {
                    self.strategy.forget(&self.store, self.store.ring().site(frame, position));
                }
            }
        }
        if let Some(packed) = self.store.packed() {
            packed.receive_frames(first, errors);
        } else if self.span.step == 1 {
            receive_frame(&mut self.store, first, errors);
        } else {
            self.backlog.fill(errors);
            for frame in first..first + self.span.step {
                receive_frame(&mut self.store, frame, self.backlog.next_frame());
            }
        }
    }

    /// Lists the sites to decode, once this frame has come.
    fn list_sites(&mut self, newest: usize) {
        let ring = self.store.ring();
        self.sites.clear();
        self.sites.extend(
            self.schedule.iter().map(|&(age, position)| ring.site(newest.wrapping_sub(age), position)),
        );
    }

    /// One iteration. Tells whether another could do anything.
    fn sweep(&mut self, newest: usize, pass: Pass) -> bool {
        if let Some(t) = self.decoding.newest_t {
            return self.sweep_with_newest(newest, pass, Pass { radius: pass.radius.min(t) });
        }
        if self.is_packed {
            return self.sweep_packed(newest, 0..self.periods(), pass);
        }
        let mut active = false;
        for &site in &self.sites {
            active |= self.strategy.sweep(&mut self.store, site, pass, &mut self.scratch);
        }
        active
    }

    /// The same, where the words that the last move of the window brought in have a pass of their own.
    #[inline(never)]
    fn sweep_with_newest(&mut self, newest: usize, pass: Pass, newest_pass: Pass) -> bool {
        let mut active = false;
        if self.is_packed {
            let brought_in = self.span.step.min(self.periods());
            let mut parts = [(0..brought_in, newest_pass), (brought_in..self.periods(), pass)];
            if self.decoding.order == Some(Order::Oldest) {
                parts.reverse();
            }
            for (ages, pass) in parts {
                active |= self.sweep_packed(newest, ages, pass);
            }
            return active;
        }
        for (&site, &(age, position)) in self.sites.iter().zip(&self.schedule) {
            let is_new = age < self.store.ring().places[position].frames.1 + self.span.step;
            let pass = if is_new { newest_pass } else { pass };
            active |= self.strategy.sweep(&mut self.store, site, pass, &mut self.scratch);
        }
        active
    }

    /// The periods whose words lie wholly in the window of a packed store.
    fn periods(&self) -> usize {
        self.schedule.len() / self.store.ring().places.len()
    }

    /// Sweeps some of those, which are counted from the newest.
    #[inline(always)]
    fn sweep_packed(&mut self, newest: usize, ages: Range<usize>, pass: Pass) -> bool {
        let ring = self.store.ring();
        let words = ring.words_of((newest + 1).wrapping_sub(ring.memory + ages.end), ages.len());
        let newest_first = self.decoding.order == Some(Order::Newest);
        let scratch = &mut self.scratch;
        self.store.packed().is_some_and(|store| store.sweep_words(words, newest_first, pass.radius, scratch))
    }

    fn iterate(&mut self, newest: usize) {
        let reduced = self.decoding.reduced_iterations.unwrap_or(0);
        let (most, may_cycle) = match self.decoding.iterations {
            // Post-processing runs the last iteration itself if it must see the failures.
            Iterations::Limited(count) => (count - u32::from(self.decoding.flags_failures()), false),
            Iterations::Unlimited if self.store.is_genie() => (u32::MAX, false),
            Iterations::Unlimited => (reduced + RESTLESS_ITERATIONS, true),
        };
        let mut done = 0;
        let mut seen = Vec::new();
        while done < most {
            let radius = self.decoding.reduced_t.filter(|_| done < reduced).unwrap_or(usize::MAX);
            let active = self.sweep(newest, Pass { radius });
            done += 1;
            if !active && done > reduced {
                return;
            } else if !active {
                done = reduced;
            } else if may_cycle && done >= reduced + FIRST_CYCLE_CHECK {
                let state = self.fingerprint();
                if seen.contains(&state) {
                    return;
                }
                seen.push(state);
            }
        }
    }

    fn fingerprint(&mut self) -> u64 {
        hash(self.sites.iter().map(|&site| {
            self.wrong.clear();
            self.store.errors(site, &mut self.wrong);
            hash(self.wrong.iter().map(|flip| flip.key())) ^ self.strategy.fingerprint(&self.store, site)
        }))
    }

    /// Puts the decisions on the frames of one step into the store, or takes them out again.
    fn decide(&mut self, first: usize) {
        for rank in 0..if self.is_packed { 0 } else { self.span.step } {
            for link in 0..self.store.ring().blocks.len() {
                let (site, block) = self.store.ring().block(first.wrapping_add(rank), link);
                self.strategy.decide(&mut self.store, site, &block);
            }
        }
    }

    fn post_process(&mut self) {
        let mut sites = self.sites.clone();
        if self.decoding.order == Some(Order::Newest) {
            sites.reverse();
        }
        let leaving = self.leaving;
        let scratch = &mut self.scratch;
        if post::run(&mut self.store, &*self.strategy, &sites, leaving, &self.decoding, scratch) {
            self.store.work().post_processed += 1;
            self.sites.iter().for_each(|&site| self.strategy.forget(&self.store, site));
        }
    }

    /// The ranks of `count` frames from `first` on, or none if one look shows that they need no work.
    fn busy_frames(&mut self, first: usize, count: usize) -> Range<usize> {
        let words = self.store.ring().words_of(first.wrapping_sub(self.store.ring().memory), count);
        let is_idle = self.is_packed && self.store.packed().is_some_and(|store| store.is_clean(words));
        0..if is_idle { 0 } else { count }
    }

    /// Lists the errors of `count` frames. To release them takes the errors out of the store, which leaves the words
    /// clean for their next use.
    fn read(&mut self, first: usize, count: usize, releases: bool) {
        self.residual.clear();
        for rank in self.busy_frames(first, count) {
            let frame = first.wrapping_add(rank);
            let start = self.residual.len();
            for link in 0..self.store.ring().blocks.len() {
                let (site, block) = self.store.ring().block(frame, link);
                self.wrong.clear();
                self.store.errors(site, &mut self.wrong);
                let before = self.residual.len();
                self.residual.extend(self.wrong.iter().filter_map(|&flip| block.error(flip)));
                if releases && self.residual.len() > before {
                    self.store.flip_all(site, self.residual[before..].iter().map(|&error| block.flip(error)));
                }
            }
            let ring = self.store.ring();
            self.residual[start..].iter_mut().for_each(|error| error.cell += rank as u32 * ring.cells());
            for (position, place) in ring.places.iter().enumerate().filter(|_| releases) {
                self.strategy.retire(&self.store, ring.site(frame.wrapping_sub(place.frames.0), position));
            }
        }
    }
}

fn receive_frame<S: Store>(store: &mut S, frame: usize, errors: &[SymbolError]) {
    for link in 0..store.ring().blocks.len() {
        let (site, block) = store.ring().block(frame, link);
        if block.is_one_link {
            store.receive(site, &block, errors);
        } else {
            store.flip_all(
                site,
                errors.iter().filter(|error| block.holds(error.cell)).map(|&error| block.flip(error)),
            );
        }
    }
}

impl<S: Store> FrameDecoder for Scheduled<S> {
    fn decode(&mut self, _: usize, errors: &[SymbolError], llrs: Option<&mut dyn Llrs>) -> &[SymbolError] {
        let Span { held, step, delay } = self.span;
        let first = self.next_frame;
        let newest = first + step - 1;
        let counted = newest.wrapping_sub(delay);
        let oldest = newest.wrapping_sub(held - 1);
        self.next_frame += if self.is_chain() { step } else { 0 };
        let (given, withheld) = errors.split_at(if self.strategy.decides_all() { 0 } else { errors.len() });
        self.receive(first, given);
        let has_post = self.decoding.post != Post::None;
        let may_cycle = self.decoding.iterations == Iterations::Unlimited;
        if (!self.is_packed || has_post || may_cycle) && !self.strategy.has_own_schedule() {
            self.list_sites(newest);
        }
        let arrival = Arrival { newest, sites: &self.sites, withheld, llrs };
        if !self.strategy.open(&mut self.store, arrival, &mut self.scratch) {
            self.iterate(newest);
            self.decide(counted);
            if has_post {
                self.post_process();
            }
        }
        if counted == oldest {
            self.read(oldest, step, true);
        } else {
            // The later words of the counted frames are still being decoded, so they get back what they held.
            self.read(counted, step, false);
            self.decide(counted);
            let residual = std::mem::take(&mut self.residual);
            self.read(oldest, step, true);
            self.residual = residual;
        }
        &self.residual
    }

    fn reset(&mut self) {
        if !self.is_chain() {
            return;
        }
        self.strategy.reset();
        let left = self.span.held - self.span.step;
        self.read(self.next_frame.wrapping_sub(left), left, true);
        let ring = self.store.ring();
        for period in 0..if self.is_packed { 0 } else { ring.periods() } {
            (0..ring.places.len())
                .for_each(|position| self.strategy.forget(&self.store, ring.site(period, position)));
        }
    }

    fn take_work(&mut self) -> Work {
        std::mem::take(self.store.work())
    }
}
