//! The folder of one paper: its simulations, which resume from a result file there, and its figures.

use std::path::{Path, PathBuf};

use errfloor_codes::{Code, Iterations};
use errfloor_curves::results::{Measured, Store};
use errfloor_curves::{Curve, Marking, Point};
use errfloor_validation::{Channel, Decoder, Decoding, Post};

use super::curves::JoinedCurve;
use super::page::unwritable;
use super::paired::{Failures, PARTS};
use crate::error::{Error, Result};
use crate::figure::{Axes, Destination, Figure};
use crate::measure::open_store;
use crate::progress::{Event, Monitor};
use crate::run::{Budget, DEFAULT_SEED, PlainRun, RareRun, Scenario};

/// A sweep ends at the first point with fewer failed frames than this.
const FEWEST_ERRORS: u64 = 25;
/// Repeats of most rare-event estimates at depth 1.
const REPEATS: f64 = 8.0;
const FEWEST_REPEATS: u64 = 4;
/// Shorter parts of a paired run would tell nothing, and each is a line on file.
const FEWEST_PAIRED_FRAMES: u64 = 100;

/// One decoder on one code.
pub struct Sweep<'a> {
    pub label: String,
    pub code: &'a Code,
    pub decoding: Decoding,
    pub channel: Channel,
    /// Failed frames that end a point at depth 1.
    pub errors: f64,
    /// Repeats of its rare-event estimates at depth 1.
    pub repeats: f64,
    /// A sweep goes on to this bit error rate, however few its failures.
    pub must_reach: f64,
}

impl<'a> Sweep<'a> {
    pub fn new(label: &str, code: &'a Code, decoder: Decoder, post: Post, iterations: u32) -> Self {
        let mut decoding = Decoding::default();
        decoding.decoder = decoder;
        decoding.post = post;
        decoding.iterations = Iterations::Limited(iterations);
        Self {
            label: label.to_owned(),
            code,
            decoding,
            channel: Channel::Bsc,
            errors: 300.0,
            repeats: REPEATS,
            must_reach: 1.0,
        }
    }

    pub fn with(mut self, change: impl FnOnce(&mut Decoding)) -> Self {
        change(&mut self.decoding);
        self
    }

    fn scenario(&self) -> Result<Scenario> {
        Scenario::new(self.code, &self.decoding, self.channel, DEFAULT_SEED)
    }
}

/// The folder of one paper, with its result file.
pub struct Folder {
    paper: &'static str,
    path: PathBuf,
    store: Store,
    pub depth: f64,
    pub budget: Budget,
}

impl Folder {
    pub fn open(paper: &'static str, out: &Path, depth: f64, monitor: &Monitor) -> Result<Self> {
        let path = out.join(paper);
        std::fs::create_dir_all(&path).map_err(|error| unwritable(&path, error))?;
        let store = open_store(Some(&path.join("results.jsonl")), monitor)?;
        Ok(Self { paper, store, path, depth, budget: Budget::new(None, monitor)? })
    }

    /// Tells the monitor which item is next.
    pub fn begin(&self, item: &str) {
        self.budget.monitor().send(Event::Step(&format!("{}: {item}", self.paper)));
    }

    /// `count` at depth 1, scaled to this depth.
    pub fn scaled(&self, count: f64) -> u64 {
        (count * self.depth).ceil() as u64
    }

    /// Simulates down falling `values` until failures grow too rare. A point takes at most `frames` at depth 1.
    pub fn measure(&mut self, series: &Sweep, values: &[f64], frames: f64) -> Result<Measured> {
        let run = PlainRun {
            frames: Some(self.scaled(frames)),
            errors: Some((series.errors * self.depth.sqrt().max(1.0)) as u64),
            ..PlainRun::new(series.scenario()?)
        };
        let mut measured = run.measure(&[], &mut self.store, &self.budget)?;
        for &p in values {
            measured.points.extend(run.measure(&[p], &mut self.store, &self.budget)?.points);
            self.proceed()?;
            let Some(last) = measured.points.last() else { break };
            let has_reached = last.counts.ber(series.code).value.is_none_or(|ber| ber < series.must_reach);
            if has_reached && last.counts.frame_errors() < FEWEST_ERRORS {
                break;
            }
        }
        Ok(measured)
    }

    pub fn sweep(&mut self, series: &Sweep, values: &[f64], frames: f64) -> Result<Curve> {
        Ok(Curve { label: series.label.clone(), ..self.measure(series, values, frames)?.curve() })
    }

    /// A sweep, and rare-event estimates at the values that it does not reach.
    pub fn deep_sweep(&mut self, series: &Sweep, values: &[f64], frames: f64) -> Result<JoinedCurve> {
        let mut plain = self.sweep(series, values, frames)?;
        let sound = plain.points.iter().take_while(|point| point.frame_errors >= Some(FEWEST_ERRORS)).count();
        let rest = &values[sound..];
        let mut rare = JoinedCurve::from(plain.clone()).rare;
        let (points, rare_marking) = self.estimate(RareRun::new(series.scenario()?, rest), series.repeats)?;
        rare.points = points;
        if !rare.points.is_empty() {
            plain.points.truncate(sound);
        }
        Ok(JoinedCurve { plain, rare, rare_marking })
    }

    /// The rare-event estimate of one point, if this depth makes one.
    pub fn rare(&mut self, series: &Sweep, p: f64, floor_only: bool) -> Result<Option<Point>> {
        let run = RareRun { floor_only, ..RareRun::new(series.scenario()?, &[p]) };
        Ok(self.estimate(run, series.repeats)?.0.pop())
    }

    fn estimate(&mut self, run: RareRun, repeats: f64) -> Result<(Vec<Point>, Marking)> {
        // A few repeats give no interval worth drawing, and the pilot run alone takes a while.
        if run.ps.is_empty() || self.scaled(REPEATS) < FEWEST_REPEATS {
            return Ok(Default::default());
        }
        let run = RareRun { repeats: Some(self.scaled(repeats)), ..run };
        let estimated = run.estimate(&mut self.store, &self.budget)?;
        self.proceed()?;
        Ok((estimated.curve().points, estimated.marking()))
    }

    /// The failures among `frames` at depth 1, which are the same frames for every decoder.
    pub fn failures(&mut self, series: &Sweep, p: f64, frames: f64) -> Result<Failures> {
        let mut failures = Failures::default();
        let frames = self.scaled(frames / PARTS as f64);
        if frames < FEWEST_PAIRED_FRAMES {
            return Ok(failures);
        }
        for (seed, count) in (DEFAULT_SEED + 1..).zip(&mut failures.0) {
            let run =
                PlainRun { frames: Some(frames), ..PlainRun::new(Scenario { seed, ..series.scenario()? }) };
            let measured = run.measure(&[p], &mut self.store, &self.budget)?;
            self.proceed()?;
            // A deeper run on file has more frames, and an interrupted one not as many for every decoder.
            let [point] = &measured.points[..] else { return Ok(Failures::default()) };
            let share = frames as f64 / point.counts.frames() as f64;
            *count = (point.counts.frame_errors() as f64 * share).round() as u64;
        }
        Ok(failures)
    }

    pub fn proceed(&self) -> Result<()> {
        if self.budget.monitor().is_cancelled() {
            return Err(Error::Cancelled("interrupted; the same command resumes from here".to_owned()));
        }
        Ok(())
    }

    /// Writes a figure and the data behind it, and gives the figure's file name.
    pub fn draw(&self, name: &str, figure: &Figure, axes: &Axes) -> Result<String> {
        figure.save(&Destination::new(self.path.join(format!("{name}.csv")))?, axes)?;
        self.picture(name, figure, axes)
    }

    pub fn picture(&self, name: &str, figure: &Figure, axes: &Axes) -> Result<String> {
        let file = format!("{name}.svg");
        figure.save(&Destination::new(self.path.join(&file))?, axes)?;
        Ok(file)
    }
}
