//! Runs the stages over the soft values, and puts the decisions into the store, where plain iterations can follow.

use errfloor_codes::{Code, Span};

use super::engine::{Engine, Slot};
use super::lanes::Setup;
use super::level::{Level, Quantiser};
use super::plain::Plain;
use super::rule::{Rule, Search};
use super::schedule::{self, Stage};
use crate::decoder::component::store::{Flips, Store};
use crate::decoder::iterative::{Arrival, Pass, Strategy};
use crate::decoder::settings::{ChaseRule, Decoding};
use crate::frame::ring::{Flip, Ring, Site};
use crate::frame::{Llrs, SymbolError};
use crate::machine::Implementation;
use crate::machine::isa::Isa;

pub(super) struct Chase {
    engine: Box<dyn Engine>,
    decoding: Decoding,
    span: Span,
    is_chain: bool,
    /// Whether a soft decision on each bit comes before all else that reads it.
    decides_all: bool,
    stages: Vec<Stage>,
    /// The soft half-iterations or sweeps, and the first of them whose decisions can last.
    soft: usize,
    first_deciding: usize,
    /// The rule of each. They are made once the channel's scale is known.
    rules: Vec<Rule>,
    quantiser: Quantiser,
    /// The data rows and columns of a product code, if nothing else is given out.
    data: Option<[usize; 2]>,
    /// Whether the soft values are those of frames from before a reset.
    is_stale: bool,
    isa: Isa,
    amplitudes: Vec<f32>,
    levels: Vec<Level>,
    /// The bits that are 1: as the store holds them, and as each slot of a stage has decided.
    held: Vec<Flip>,
    decided: Vec<Vec<Flip>>,
}

impl Chase {
    pub fn new(code: &Code, ring: &Ring, decoding: &Decoding, implementation: Implementation) -> Self {
        let layout = code.layout();
        let span = decoding.span(code);
        let search = Search::of(decoding);
        let periods = span.held + layout.memory();
        let (stages, soft) = if layout.is_chain() {
            (schedule::sweeps(ring, span, decoding.iteration_count() as usize), decoding.soft_iterations())
        } else {
            let first = decoding.first.unwrap_or_default();
            let stages = schedule::half_iterations(ring, first, decoding.soft_iterations());
            let count = stages.len();
            (stages, count)
        };
        let words_of = |stage: &Stage| stage.slots.iter().map(|slot| ring.places[slot.position].words).sum();
        let words = stages.iter().map(words_of).max().unwrap_or(0);
        let (engine, isa): (Box<dyn Engine>, _) = match implementation {
            Implementation::Fast(isa) => (Setup { code, ring, periods, words, search, isa }.engine(), isa),
            Implementation::Plain => (Box::new(Plain::new(code, periods, search)), Isa::best()),
        };
        // Where words of one side cross each other, the other side does not decide every bit.
        let side = |position: usize| ring.places[position].side;
        let is_bipartite = layout.links().iter().all(|link| side(link.from) != side(link.to));
        let deciding = if layout.is_chain() || is_bipartite { 1 } else { 2 };
        let gives_data = layout.is_product() && decoding.chase_rule == Some(ChaseRule::Aff3ct);
        let cells = layout.frame_symbols() as usize;
        Self {
            engine,
            decoding: decoding.clone(),
            span,
            is_chain: layout.is_chain(),
            decides_all: !layout.is_chain()
                || schedule::has_room_for(ring, span, decoding.iteration_count() as usize),
            stages,
            soft,
            first_deciding: soft.saturating_sub(deciding),
            rules: Vec::new(),
            quantiser: Quantiser::new(decoding.llr_bits),
            data: gives_data.then(|| [1, 0].map(|position| layout.positions()[position].component.k())),
            is_stale: true,
            isa,
            amplitudes: vec![0.0; cells],
            levels: vec![0; cells],
            held: Vec::new(),
            decided: vec![Vec::new(); ring.places.len()],
        }
    }

    /// Takes the soft values of a frame that lies `age` before the newest. `withheld` has the errors of the whole step.
    fn receive<S: Store>(
        &mut self,
        store: &S,
        frame: usize,
        age: usize,
        llrs: &mut dyn Llrs,
        withheld: &[SymbolError],
    ) {
        let ring = store.ring();
        self.quantiser.round(self.isa, llrs.amplitudes(age, &mut self.amplitudes), &mut self.levels);
        if let Some(rank) = self.span.step.checked_sub(age + 1) {
            let first_cell = rank * self.levels.len();
            for error in withheld {
                if let Some(level) = self.levels.get_mut((error.cell as usize).wrapping_sub(first_cell)) {
                    *level = -*level;
                }
            }
        }
        self.engine.advance();
        for link in 0..ring.blocks.len() {
            let (site, block) = ring.block(frame, link);
            self.held.clear();
            store.ones(site, &mut self.held);
            for one in self.held.iter().filter_map(|&flip| block.error(flip)) {
                self.levels[one.cell as usize] *= -1;
            }
            self.engine.receive(
                ring,
                &block,
                &self.levels[block.first_cell as usize..][..block.cells as usize],
            );
        }
    }

    /// Makes the bits of a site those that were decided. Of two words of one site, the later decides.
    fn decide<S: Store>(held: &mut Vec<Flip>, store: &mut S, site: Site, decided: &[Flip]) {
        held.clear();
        store.ones(site, held);
        held.extend(decided);
        let place = &store.ring().places[site.position];
        if let Some(start) = place.diagonal {
            held.retain(|flip| {
                !(start + usize::from(flip.index)..start + place.words).contains(&flip.at.into())
            });
        }
        store.flip_all(site, held.iter().copied());
    }

    /// AFF3CT gives out the data alone, so a frame whose data is right has no errors.
    fn drop_parity_errors<S: Store>(&mut self, store: &mut S, [rows, columns]: [usize; 2]) {
        let site = store.ring().site(0, 0);
        self.held.clear();
        store.errors(site, &mut self.held);
        if !self.held.iter().any(|flip| usize::from(flip.index) < rows && usize::from(flip.at) < columns) {
            store.flip_all(site, self.held.iter().copied());
        }
    }
}

impl<S: Store> Strategy<S> for Chase {
    fn decides_all(&self) -> bool {
        self.decides_all
    }

    fn has_own_schedule(&self) -> bool {
        self.is_chain
    }

    fn open(&mut self, store: &mut S, arrival: Arrival, scratch: &mut Flips) -> bool {
        let llrs = arrival.llrs.expect("chase is built only for a channel that gives reliabilities");
        if self.rules.is_empty() {
            let scale = llrs.per_amplitude();
            self.rules.extend((0..self.soft).map(|half| Rule::new(&self.decoding, half, scale)));
        }
        let is_stale = std::mem::take(&mut self.is_stale);
        for age in (0..if is_stale { self.span.held } else { self.span.step }).rev() {
            self.receive(store, arrival.newest.wrapping_sub(age), age, llrs, arrival.withheld);
        }

        let site =
            |store: &S, slot: Slot| store.ring().site(arrival.newest.wrapping_sub(slot.age), slot.position);
        for Stage { rank, slots } in &self.stages {
            let Some(rule) = self.rules.get(*rank) else {
                for &slot in slots {
                    store.sweep(site(store, slot), usize::MAX, scratch);
                }
                continue;
            };
            let ring = store.ring();
            let is_last = rank + 1 == self.soft;
            let mut decided = &mut self.decided[..slots.len()];
            let mut is_settled = false;
            if rule.decides_by_signs() {
                self.engine.decode(ring, slots, rule, true, &mut []);
                is_settled = self.engine.is_settled(ring, slots);
                decided = if is_settled || *rank >= self.first_deciding { decided } else { &mut [] };
                self.engine.signs(ring, slots, decided);
            } else {
                decided = if *rank >= self.first_deciding { decided } else { &mut [] };
                self.engine.decode(ring, slots, rule, self.is_chain || !is_last, decided);
            }
            for (&slot, ones) in slots.iter().zip(&*decided) {
                Self::decide(&mut self.held, store, site(store, slot), ones);
            }
            if is_settled {
                break;
            }
        }
        if let Some(data) = self.data {
            self.drop_parity_errors(store, data);
        }
        self.is_chain
    }

    fn sweep(&mut self, store: &mut S, site: Site, pass: Pass, scratch: &mut Flips) -> bool {
        store.sweep(site, pass.radius, scratch)
    }

    fn reset(&mut self) {
        self.is_stale = true;
    }
}
