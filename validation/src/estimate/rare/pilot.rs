//! The pilot run: it finds the classes that matter and tunes their paths. None of its failures are counted.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::annealing::{Annealing, Draws, Task};
use super::constants::{
    COMMON, DRAWS_OF_A_SUPPORT, FIRST_FAILURES, GROWING_SHARE, HIGHEST_P, MAX_SUPPORT, MAX_SUPPORT_SEARCH,
    NEGLIGIBLE, OFTEN, PARTICLES, PIECE_WORK,
};
use super::part::Part;
use super::path::{Path, TiltedChannel};
use super::sampler::Sampler;
use super::setup::Setup;
use super::support::Class;
use crate::estimate::repeats::{Journal, Stopped, side_by_side};
use crate::machine::threads::Threads;

pub(super) struct Pilot<'a> {
    pub setup: &'a Setup,
    pub journal: &'a Journal<Annealing>,
    pub threads: Threads,
    /// How the key of each of its runs begins.
    pub key: Vec<u64>,
}

/// What a thread of the pilot works with.
pub(super) struct Worker<'w, 'a> {
    pub pilot: &'w Pilot<'a>,
    pub sampler: &'w mut Sampler<'a>,
    pub stop: &'w dyn Fn() -> bool,
}

impl Worker<'_, '_> {
    fn task<'t>(&self, path: &'t Path, draws: usize) -> Task<'t> {
        let sides = path
            .class
            .iter()
            .flat_map(|class| class.0)
            .map(|side| 2 * side.words + usize::from(side.is_codeword));
        let numbers = sides.chain([draws, path.stages.len()]).map(|number| number as u64);
        let last = path.before(path.stages.len()).p;
        let key =
            self.pilot.key.iter().copied().chain([path.start.p, path.start.tilt, last].map(f64::to_bits));
        Task::pilot(key.chain(numbers).collect(), path, draws)
    }

    fn run(&mut self, task: &Task) -> Result<Arc<Annealing>, Stopped> {
        task.finish(self.pilot.journal, self.sampler, self.stop)
    }

    fn draw(&mut self, class: Option<Class>, start: TiltedChannel, draws: usize) -> Result<Draws, Stopped> {
        Ok(self
            .run(&self.task(&Path { class, start, draws_of_a_support: 1, stages: Vec::new() }, draws))?
            .draws)
    }

    /// A `p` at which failures are common, by steps from well below any threshold and then by bisection.
    pub fn first_p(&mut self) -> Result<f64, Stopped> {
        let mut hot = self.pilot.setup.sparse_p() / 64.0;
        let mut is_hot = |p: f64, draws: usize| {
            Ok(self.draw(None, TiltedChannel { p, tilt: 0.0 }, draws)?.failed as f64
                >= FIRST_FAILURES * draws as f64)
        };
        while hot < HIGHEST_P && !is_hot(hot, 10)? {
            hot = (hot * 1.5).min(HIGHEST_P);
        }
        let mut cold = hot / 2.25;
        let mut hot = (hot * 1.5).min(HIGHEST_P);
        for draws in [20, 20, 30, 40, 60, 80, 100, 100, 100] {
            let middle = (cold * hot).sqrt();
            *(if is_hot(middle, draws)? { &mut hot } else { &mut cold }) = middle;
        }
        Ok(hot)
    }

    /// Anneals all failures through the points, or until they are negligible beside a floor at the lowest.
    pub fn anneal(&mut self, first_p: f64, points: &[(f64, usize)], floor: &[Part]) -> Result<Part, Stopped> {
        let setup = self.pilot.setup;
        let start = TiltedChannel { p: first_p, tilt: 0.0 };
        let path = Path::new(setup, None, start, points);
        let lowest = points[points.len() - 1];
        let floor_rate: f64 = floor.iter().map(|part| part.clusters(lowest.1)).sum();
        let is_planted = |_, class| floor.iter().any(|part| part.path.class == Some(class));
        let is_negligible = |p: f64, log_rate: f64| {
            let at_lowest = log_rate + setup.least_weight() * (lowest.0 / p).ln();
            at_lowest < (NEGLIGIBLE * floor_rate).ln() || log_rate < f64::MIN_POSITIVE.ln()
        };
        let share = self.draw(None, start, 300)?.wanted.max(1) as f64 / 300.0;
        let task = self.task(&path, (2.0 * PARTICLES as f64 / share) as usize);
        let run = self.run(&Task { is_negligible: &is_negligible, is_planted: &is_planted, ..task })?;
        Ok(Part::new(setup, &path, &run))
    }

    /// The lowest tilt at which a class still fails often, or else still holds stall patterns often. It starts from
    /// odds that leave one cell right, and halves them.
    fn tilt(&mut self, class: Class, p: f64) -> Result<(TiltedChannel, Draws), Stopped> {
        let mut tilt = (class.cells().ln() - self.pilot.setup.noise.at(p).symbol_log_odds()).max(0.0);
        let mut often = None;
        let mut stalling = None;
        let mut most = (0, 0);
        // Without two sides few draws may give a support at all, and the others cost no decoding.
        let may_miss = !self.pilot.setup.has_sides && !class.0[0].is_codeword;
        let mut count = 3 * PARTICLES;
        while may_miss
            && count < MAX_SUPPORT_SEARCH
            && self.draw(Some(class), TiltedChannel { p, tilt }, count)?.planted < PARTICLES
        {
            count *= 4;
        }
        loop {
            let start = TiltedChannel { p, tilt };
            let draws = self.draw(Some(class), start, count)?;
            most = (most.0.max(draws.wanted), most.1.max(draws.stalls));
            tilt -= std::f64::consts::LN_2;
            let is_often = draws.wanted as f64 >= (OFTEN * most.0 as f64).max(2.0);
            let is_stalling = draws.stalls > 0 && 2 * draws.stalls >= most.1;
            often = is_often.then_some((start, draws)).or(often);
            stalling = is_stalling.then_some((start, draws)).or(stalling);
            if tilt < 0.0 || !(is_often || (is_stalling && often.is_none())) {
                return Ok(often.or(stalling).unwrap_or((start, draws)));
            }
        }
    }

    /// Plants a class and cools it through the points. If no support of it is drawn, there may be none.
    fn plant(&mut self, class: Class, points: &[(f64, usize)]) -> Result<Option<Part>, Stopped> {
        let setup = self.pilot.setup;
        let (mut start, mut first) = self.tilt(class, points[0].0)?;
        if first.planted == 0 {
            return Ok(None);
        }
        if first.wanted < 2 && first.stalls > 0 && start.p < setup.sparse_p() {
            (start, first) = self.tilt(class, setup.sparse_p())?;
        }
        let mut path = Path::new(setup, Some(class), start, points);
        path.draws_of_a_support = (first.planted / first.wanted.max(1) / 2).clamp(1, DRAWS_OF_A_SUPPORT);
        // Enough for a population, or to see a failure among the stall patterns as rare as a common one of the code.
        let times = match (first.wanted, first.stalls) {
            (0, 0) => 1.0,
            (0, stalls) => PARTICLES as f64 / COMMON / stalls as f64,
            (wanted, _) => PARTICLES as f64 / wanted as f64,
        };
        let draws = first.made as f64 * times.min(setup.budget * PIECE_WORK / 2.0 / first.work).max(1.0);
        let run = self.run(&self.task(&path, draws as usize))?;
        Ok(Some(Part::new(setup, &path, &run)))
    }

    /// Runs a part again with longer walks. Walks that are short of a sweep make it look easier than it is.
    fn refine(&mut self, part: &Part, all: &[Part]) -> Result<Part, Stopped> {
        let mut task = self.task(&part.path, part.pilot_draws());
        task.key.push(1);
        let is_planted = |point: Option<usize>, class| {
            point.is_some_and(|point| all.iter().any(|part| part.plants(class, point)))
        };
        let run = self.run(&Task { is_second_look: true, is_planted: &is_planted, ..task })?;
        Ok(if run.draws.wanted > 0 { Part::new(self.pilot.setup, &part.path, &run) } else { part.clone() })
    }
}

impl<'a> Pilot<'a> {
    /// Refines the parts that pass a test.
    pub fn refine(
        &self,
        parts: &[Part],
        is_large: impl Fn(&Part) -> bool + Sync,
        stop: &dyn Fn() -> bool,
    ) -> Result<Vec<Part>, Stopped> {
        self.map(
            parts,
            |worker, part| if is_large(part) { worker.refine(part, parts) } else { Ok(part.clone()) },
            stop,
        )
    }

    /// Plants the smallest classes, and larger ones for as long as they grow out of one that matters. `others` is
    /// the rate of bit errors per frame beside which the floor is weighed.
    pub fn floor(
        &self,
        points: &[(f64, usize)],
        others: f64,
        stop: &dyn Fn() -> bool,
    ) -> Result<Vec<Part>, Stopped> {
        let mut parts = Vec::<Part>::new();
        let mut tried = BTreeSet::new();
        let mut wave = Class::smallest(self.setup);
        loop {
            wave.retain(|&class| class.words() <= MAX_SUPPORT && tried.insert(class));
            if wave.is_empty() {
                return Ok(parts);
            }
            parts.extend(
                self.map(&wave, |worker, &class| worker.plant(class, points), stop)?.into_iter().flatten(),
            );
            let matters = |part: &&Part| {
                points.iter().any(|&(p, point)| {
                    let total = others + parts.iter().map(|part| part.bits(point)).sum::<f64>();
                    part.bits(point).max(part.resolved(p)) > GROWING_SHARE * total
                })
            };
            wave = parts
                .iter()
                .filter(matters)
                .flat_map(|part| part.path.class)
                .flat_map(|class| class.larger(self.setup))
                .collect();
        }
    }

    /// Works on some items side by side.
    fn map<T: Sync, U: Send>(
        &self,
        items: &[T],
        work: impl Fn(&mut Worker, &T) -> Result<U, Stopped> + Sync,
        stop: &dyn Fn() -> bool,
    ) -> Result<Vec<U>, Stopped> {
        let work = |sampler: &mut Sampler<'a>, item: &T, stop: &dyn Fn() -> bool| {
            work(&mut Worker { pilot: self, sampler, stop }, item)
        };
        side_by_side(self.threads, items, || Sampler::new(self.setup), work, stop)
    }
}
