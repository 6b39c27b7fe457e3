//! A made-up decoder: it answers experiments by drawing counts from a known curve.

use std::f64::consts::TAU;

use errfloor_analysis::Unit;
use errfloor_codes::SymbolChannel;
use errfloor_validation::{Clusters, Onsets, size_of_repeat};

use crate::fit::evidence::PlainPoint;
use crate::fit::gaussian::tail;
use crate::fit::{
    Aim, Experiment, Fit, Guide, NewSample, Outcome, PlainExperiment, Planner, Profile, RarePoint,
    RareSample, Rates, SampleKind, Stage, SteadyPoint,
};
use crate::interval::{DEVIATIONS, Interval};
use crate::target::TargetRate;

/// Like a product code of 200 by 200 bits with `t = 2`.
pub const BLOCK: Profile = Profile {
    inner_work: 0.0,
    is_soft: false,
    is_fully_soft: false,
    keeps_its_slope: false,
    soft_work: 0.0,
    is_chain: false,
    frame_bits: 4e4,
    frame_symbols: 4e4,
    symbol_bits: 1,
    channel: SymbolChannel::Binary,
    trial_frames: 1.0,
    window_frames: 1.0,
    ends_early: false,
    is_single_pass: false,
    t: 2.0,
    fewest_errors: 3.0,
    has_odd_distance: false,
    least_weight: 9.0,
    has_post: false,
    is_stateless: true,
};
pub const CHAIN: Profile = Profile { is_chain: true, window_frames: 8.0, ..BLOCK };

/// The wrong bits of a stall pattern.
const STALL_BITS: u64 = 9;
/// The standard deviation of the logarithm of one repeat, and the work of one and of a pilot run.
const REPEAT_NOISE: f64 = 0.25;
const REPEAT_WORK: f64 = 0.1;
const PILOT_WORK: f64 = 0.4;

/// SplitMix64.
pub struct Random(pub u64);

impl Random {
    fn uniform(&mut self) -> f64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mut bits = self.0;
        bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        (((bits ^ (bits >> 31)) >> 11) as f64 + 0.5) / (1_u64 << 53) as f64
    }

    pub fn normal(&mut self) -> f64 {
        (-2.0 * self.uniform().ln()).sqrt() * (TAU * self.uniform()).cos()
    }

    /// By the geometric gaps between events.
    fn binomial(&mut self, trials: u64, chance: f64) -> u64 {
        let mut events = 0;
        let mut place = 0.0;
        loop {
            place += (self.uniform().ln() / (-chance).ln_1p()).floor() + 1.0;
            if place > trials as f64 {
                return events;
            }
            events += 1;
        }
    }
}

/// A straight waterfall, which is half way down at `p = 0.0169`.
pub fn line(p: f64) -> f64 {
    400.0 * (0.13 - p.sqrt())
}

pub struct Oracle {
    pub profile: Profile,
    /// `Q⁻¹` of the failures of the waterfall in a frame.
    pub z: Box<dyn Fn(f64) -> f64>,
    /// The floor at `p = 0.01`. It goes as the ninth power.
    pub floor: f64,
    /// The wrong bits of a failure in the waterfall, which lasts one frame.
    pub failure_bits: u64,
    pub refuses_rare_events: bool,
    pub random: Random,
    /// Every experiment so far.
    pub log: Vec<Experiment>,
    samples: Vec<RareSample>,
}

/// A guide that knows nothing but a `p` to begin at.
pub struct BeginAt(pub f64);

impl Guide for BeginAt {
    fn waterfall_p(&self) -> f64 {
        self.0
    }

    fn highest_floor_p(&self) -> f64 {
        0.5
    }

    fn floor_p(&self, p: f64) -> f64 {
        p
    }

    fn target_p(&self) -> Option<f64> {
        None
    }
}

pub fn failures(count: u64, bits: u64) -> Clusters {
    Clusters { count, ended: count, frames: count, bits: bits * count, squares: (bits * bits * count) as f64 }
}

impl Oracle {
    pub fn new(profile: Profile, z: impl Fn(f64) -> f64 + 'static, floor: f64) -> Self {
        Self {
            profile,
            z: Box::new(z),
            floor,
            failure_bits: 300,
            refuses_rare_events: false,
            random: Random(1),
            log: Vec::new(),
            samples: Vec::new(),
        }
    }

    pub fn waterfall_ber(&self, p: f64) -> f64 {
        tail((self.z)(p)) * self.failure_bits as f64 / self.profile.frame_bits
    }

    pub fn floor_ber(&self, p: f64) -> f64 {
        self.floor * (p / 0.01).powi(9)
    }

    pub fn ber(&self, p: f64) -> f64 {
        self.waterfall_ber(p) + self.floor_ber(p)
    }

    fn floor_fer(&self, p: f64) -> f64 {
        self.floor_ber(p) * self.profile.frame_bits / STALL_BITS as f64
    }

    pub fn fer(&self, p: f64) -> f64 {
        tail((self.z)(p)) + self.floor_fer(p)
    }

    /// The true `p` at a rate.
    pub fn crossing(&self, ber: f64) -> f64 {
        let halve = |(low, high): (f64, f64), _| {
            let middle = (low * high).sqrt();
            if self.ber(middle) < ber { (middle, high) } else { (low, middle) }
        };
        (0..50).fold((1e-9, 0.5), halve).0
    }

    /// A plain point whose counts are exactly those that so many failures let one expect.
    pub fn noiseless(&self, p: f64, count: u64) -> Outcome {
        let frames = (count as f64 / tail((self.z)(p))) as u64;
        let seen =
            Onsets { frames, sent: frames, others: failures(count, self.failure_bits), ..Onsets::default() };
        Outcome::Plain(PlainPoint { p, seen })
    }

    pub fn stretch(&mut self, p: f64, frames: u64) -> Onsets {
        let collapsed = self.random.binomial(frames, tail((self.z)(p)));
        let stall_chance = self.floor_fer(p).min(1.0);
        Onsets {
            stretches: 1,
            frames,
            sent: frames,
            decodings: (frames as f64 * self.profile.errors(p)) as u64,
            others: failures(collapsed, self.failure_bits),
            stalls: failures(self.random.binomial(frames - collapsed, stall_chance), STALL_BITS),
            false_starts: 0,
        }
    }

    fn plain(&mut self, experiment: &PlainExperiment) -> Outcome {
        let mut seen = experiment.start.seen;
        loop {
            // Stretches grow, so that a billion frames take no time.
            seen += self.stretch(experiment.start.p, 4 + seen.sent / 16);
            if experiment.is_enough(&seen, &self.profile) {
                return experiment.outcome(seen);
            }
        }
    }

    fn steady(&mut self, p: f64, frames: u64) -> Outcome {
        let seen = self.stretch(p, frames);
        let [ber, fer] =
            [Unit::Bits, Unit::Frames].map(|unit| PlainPoint { p, seen }.total(&self.profile, unit));
        let rates = ber.zip(fer).map(|(ber, fer)| Rates { ber, fer });
        Outcome::Steady(SteadyPoint { p, frames, decodings: seen.decodings, rates })
    }

    pub fn new_sample(&mut self, NewSample { ps, kind, repeats, pilot, .. }: NewSample) -> Outcome {
        if self.refuses_rare_events {
            return Outcome::Refused("it is made up".to_owned());
        }
        self.samples.push(RareSample {
            kind,
            points: ps.into_iter().map(|p| RarePoint { p, ..RarePoint::default() }).collect(),
            has_slow_gaps: false,
            pilot_work: if pilot.is_some() { 0.0 } else { PILOT_WORK },
            repeat_works: Vec::new(),
        });
        self.repeat(self.samples.len() - 1, repeats)
    }

    fn repeat(&mut self, index: usize, repeats: u64) -> Outcome {
        let mut sample = self.samples[index].clone();
        assert!(repeats > sample.repeats(), "{repeats} repeats add nothing to {sample:?}");
        sample.repeat_works = (0..repeats).map(|number| REPEAT_WORK * size_of_repeat(number)).collect();
        let deviation = REPEAT_NOISE / (sample.work() / REPEAT_WORK).sqrt();
        for point in &mut sample.points {
            let error = deviation * self.random.normal();
            let ln_factor = Interval {
                value: error,
                low: error - DEVIATIONS * deviation,
                high: error + DEVIATIONS * deviation,
            };
            let measured = |ber: f64| (ber > 0.0).then(|| ln_factor.map(|ln_factor| ber * ln_factor.exp()));
            let floor = self.floor_ber(point.p);
            let whole = if sample.kind == SampleKind::Whole { self.ber(point.p) } else { floor };
            let fer =
                if sample.kind == SampleKind::Whole { self.fer(point.p) } else { self.floor_fer(point.p) };
            point.rates = measured(whole).zip(measured(fer)).map(|(ber, fer)| Rates { ber, fer });
            point.planted_ber = measured(floor);
            point.planted_share = floor / whole;
        }
        self.samples[index] = sample.clone();
        Outcome::Rare { index, sample }
    }

    pub fn answer(&mut self, experiment: Experiment) -> Outcome {
        self.log.push(experiment.clone());
        match experiment {
            Experiment::Plain(plain) => self.plain(&plain),
            Experiment::Steady { p, frames } => self.steady(p, frames),
            Experiment::NewSample(sample) => self.new_sample(sample),
            Experiment::MoreRepeats { index, repeats } => self.repeat(index, repeats),
        }
    }

    /// The closed loop, from no evidence.
    pub fn follow(
        &mut self,
        stages: impl IntoIterator<Item = Stage>,
        target_ber: f64,
        guide: &dyn Guide,
    ) -> Fit {
        let mut fit = Fit::new(self.profile, TargetRate::of_bits(target_ber));
        let mut planner = Planner::new(&self.profile);
        for stage in stages {
            planner.begin(stage);
            while let Some(experiment) = planner.next(&fit, guide) {
                fit.add(self.answer(experiment));
                assert!(self.log.len() < 300, "the planner does not end: {:?}", self.log.last());
            }
        }
        fit
    }

    /// The default aim of a prediction.
    pub fn aim(&self) -> Aim {
        Aim { precision_db: 0.02, work: self.profile.default_work(), is_open_ended: false }
    }

    pub fn predict(&mut self, target_ber: f64) -> Fit {
        self.follow(Stage::all(self.aim()), target_ber, &BeginAt(0.02))
    }

    /// The rare-event samples that were begun.
    pub fn samples(&self) -> impl Iterator<Item = &NewSample> {
        self.log.iter().filter_map(|experiment| match experiment {
            Experiment::NewSample(sample) => Some(sample),
            _ => None,
        })
    }
}
