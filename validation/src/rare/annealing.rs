//! The waterfall: collect failures where they are common, and cool them.

use super::Stopped;
use super::cooling::{Cooling, Stage, Target};
use super::lab::{Lab, Sample};
use super::population::Population;

/// The chains for one unit of effort.
const CHAINS: f64 = 24.0;
/// How often a chain redraws each error at one stage, for one unit of effort.
const SWEEPS: f64 = 1.5;
const ACCEPTANCE: f64 = 0.35;
/// The share of patches that fail at the first stage.
const FIRST_FAILURES: f64 = 0.2;
/// The highest `p` at which annealing starts.
const HOTTEST: f64 = 0.49;

/// The moves of one stage.
#[derive(Clone, Debug)]
struct Tuning {
    /// For each site, the share of its words in a typical band. It can pass 1, where a site matters little.
    shares: Vec<f64>,
}

/// A schedule. Its moves are tuned once and then fixed, which keeps each repeat unbiased.
#[derive(Clone, Debug)]
pub(super) struct Annealing {
    pub first_p: f64,
    /// The share of patches that start a burst there.
    first_share: f64,
    stages: Vec<Tuning>,
}

/// The share of patches with a failure by the end of the lead-in, and of those that start a burst there.
fn failing_shares(lab: &mut Lab, patches: usize) -> Result<(f64, f64), Stopped> {
    let (mut errors, mut failed, mut started) = (Vec::new(), 0.0, 0.0);
    for _ in 0..patches {
        lab.draw(&mut errors);
        let first = lab.first_failure(&errors, lab.setup.lead + 1)?;
        failed += f64::from(first.is_some());
        started += f64::from(first == Some(lab.setup.lead));
    }
    Ok((failed / patches as f64, started / patches as f64))
}

impl Annealing {
    /// Finds a `p` at which failures are common, by doubling from well below any threshold and then bisection.
    pub fn start(lab: &mut Lab) -> Result<Self, Stopped> {
        let is_hot = |lab: &mut Lab, p: f64, patches: usize| -> Result<bool, Stopped> {
            lab.noise = lab.noise.at(p);
            Ok(failing_shares(lab, patches)?.0 >= FIRST_FAILURES)
        };
        let mut hot = lab.setup.sparse_p() / 64.0;
        while hot < HOTTEST && !is_hot(lab, hot, 10)? {
            hot = (hot * 1.5).min(HOTTEST);
        }
        let (mut cold, mut hot) = (hot / 2.25, (hot * 1.5).min(HOTTEST));
        for patches in [20, 20, 30, 40, 60, 80, 100, 100, 100] {
            let middle = (cold * hot).sqrt();
            *(if is_hot(lab, middle, patches)? { &mut hot } else { &mut cold }) = middle;
        }
        lab.noise = lab.noise.at(hot);
        Ok(Self { first_p: hot, first_share: failing_shares(lab, 300)?.1.max(0.003), stages: Vec::new() })
    }

    /// The first population.
    pub fn collect(&self, lab: &mut Lab, effort: f64) -> Result<Cooling, Stopped> {
        lab.noise = lab.noise.at(self.first_p);
        let chains = chains(lab, effort);
        let patches = (4.0 * chains as f64 / self.first_share) as usize;
        let (mut population, mut sample) = (Population::new(chains), Sample::default());
        for _ in 0..patches {
            lab.draw(&mut sample.errors);
            if lab.starts_burst(&sample.errors)? {
                population.push(1.0 / patches as f64, sample.clone(), &mut lab.rng);
            }
        }
        Ok(Cooling { population, variance: 1.0 / (4 * chains) as f64 })
    }

    /// Adds a stage to the schedule, tuning its moves while it runs.
    pub fn extend(
        &mut self,
        lab: &mut Lab,
        cooling: &mut Cooling,
        effort: f64,
        targets: &mut [Target],
    ) -> Result<(), Stopped> {
        let patch = &lab.setup.patch;
        let first = || Tuning { shares: vec![0.25; patch.site_count()] };
        let mut tuning = self.stages.last().cloned().unwrap_or_else(first);
        let (steps, mut sums) = (tuning.steps(lab, effort), vec![(0.0, 0.0); patch.site_count()]);
        let step = |lab: &mut Lab, sample: &mut Sample| {
            let (site, width) = tuning.band(lab);
            let change = (0.1 * (f64::from(lab.move_band(sample, site, width)?) - ACCEPTANCE)).exp();
            tuning.shares[site] =
                (tuning.shares[site] * change).clamp(0.5 / patch.words(site).len() as f64, 2.0);
            sums[site] = (sums[site].0 + tuning.shares[site].ln(), sums[site].1 + 1.0);
            Ok(())
        };
        cooling.stage(lab, Stage { chains: chains(lab, effort), steps, step }, targets)?;
        // The last values suit only the last chain.
        for (share, (sum, count)) in tuning.shares.iter_mut().zip(sums).filter(|(_, sum)| sum.1 > 0.0) {
            *share = (sum / count).exp();
        }
        self.stages.push(tuning);
        Ok(())
    }

    /// Serves the targets from the first `p` down to `lowest`.
    pub fn run(
        &self,
        lab: &mut Lab,
        effort: f64,
        lowest: f64,
        targets: &mut [Target],
    ) -> Result<(), Stopped> {
        if lowest >= self.first_p {
            return Ok(());
        }
        let mut cooling = self.collect(lab, effort)?;
        let served = targets.partition_point(|target| target.p >= lowest);
        let targets = &mut targets[..served];
        for tuning in &self.stages {
            if lab.noise.p < lowest {
                break;
            }
            let step = |lab: &mut Lab, sample: &mut Sample| {
                let (site, width) = tuning.band(lab);
                lab.move_band(sample, site, width).map(|_| ())
            };
            cooling.stage(
                lab,
                Stage { chains: chains(lab, effort), steps: tuning.steps(lab, effort), step },
                targets,
            )?;
        }
        Ok(())
    }
}

/// Effort goes half into more chains, and half into longer ones.
fn chains(lab: &Lab, effort: f64) -> usize {
    lab.noise.room_for(CHAINS * effort.sqrt())
}

impl Tuning {
    /// The bands that it takes to cover each site.
    fn bands(&self) -> impl Iterator<Item = f64> {
        self.shares.iter().map(|share| 1.0 / share.min(1.0))
    }

    fn steps(&self, lab: &Lab, effort: f64) -> usize {
        // Each error lies in two words.
        let sweep = self.bands().sum::<f64>() / (2.0 * ACCEPTANCE);
        (SWEEPS * sweep * CHAINS * effort / chains(lab, effort) as f64).ceil() as usize
    }

    /// A site and a width. Every word is redrawn about as often, and widths vary, since some failures in a
    /// population are sturdier than others.
    fn band(&self, lab: &mut Lab) -> (usize, u32) {
        let mut rest = lab.rng.uniform() * self.bands().sum::<f64>();
        let passes = |bands: f64| {
            rest -= bands;
            rest < 0.0
        };
        let site = self.bands().position(passes).unwrap_or(0);
        let width = self.shares[site]
            * lab.setup.patch.words(site).len() as f64
            * (2.0 * lab.rng.uniform() - 1.0).exp();
        (site, width.round().max(1.0) as u32)
    }
}
