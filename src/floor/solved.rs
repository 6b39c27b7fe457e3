//! The shares of patterns that a real decoder resolves, for the last column of Holzbaur's Table 1.

use errfloor_analysis::LogReal;
use errfloor_analysis::floor::{Floor, FloorOptions, Model, Post, Solved};
use errfloor_codes::Code;
use errfloor_validation::{Channel, Decoding, Estimate, Injection, Shape};

use crate::error::{Result, refuse};
use crate::progress::Monitor;
use crate::ranges;
use crate::report::Cell;
use crate::run::{Budget, DEFAULT_SEED, inject};

/// Holzbaur et al. planted "more than 2000" patterns of each kind.
const DEFAULT_TRIALS: u64 = 2000;
const MAX_TRIALS: u64 = 1_000_000;
/// Terms are measured, largest first, until the others make up less than this share, or this many are.
const UNMEASURED_SHARE: f64 = 0.01;
const MAX_MEASURED: usize = 64;

/// How to measure the shares that are not given.
pub struct Shares<'a> {
    pub trials: Option<u64>,
    pub seed: Option<u64>,
    pub monitor: &'a Monitor,
}

impl Shares<'_> {
    /// Puts the measured shares into `options`, and describes any measurement.
    pub fn resolve(&self, code: &Code, options: &mut FloorOptions, ps: &[f64]) -> Result<Option<String>> {
        ranges::count("--trials", self.trials, ranges::COUNTS)?;
        let takes_shares =
            matches!(options.model, Model::Smith | Model::Holzbaur) && options.post != Post::None;
        match self.trials.or(options.solved.is_empty().then_some(DEFAULT_TRIALS)).filter(|_| takes_shares) {
            Some(trials) if trials > MAX_TRIALS => {
                refuse!("--trials {trials} is past the limit; use at most {MAX_TRIALS}")
            }
            Some(trials) => {
                self.measure(code, options, ps.iter().copied().fold(0.0, f64::max), trials).map(Some)
            }
            None if self.trials.or(self.seed).is_some() => {
                refuse!(
                    "nothing is measured here; leave out --trials and --seed, or use --model holzbaur --post flip --trials 2000"
                )
            }
            None => Ok(None),
        }
    }

    fn measure(&self, code: &Code, options: &mut FloorOptions, p: f64, trials: u64) -> Result<String> {
        let mut decoding = Decoding::default();
        decoding.post = options.post.into();
        let channel = Channel::from(options.channel);
        let (open, given): (Vec<_>, Vec<_>) =
            Floor::new(code, options)?.terms(p).into_iter().partition(|term| term.assumed);
        let mut known: LogReal = given.iter().map(|term| term.ber).sum();
        let (mut highest, mut measured) = (known, 0);
        let unmeasured = |measured: usize| open[measured..].iter().map(|term| term.ber).sum::<LogReal>();
        while measured < MAX_MEASURED && unmeasured(measured) > known * LogReal::new(UNMEASURED_SHARE) {
            let (shape @ Shape { rows, cols, weight }, ber) =
                (Shape::from(&open[measured]), open[measured].ber);
            let injection =
                Injection::new(code, &decoding, channel, shape, self.seed.unwrap_or(DEFAULT_SEED))?;
            let solved = inject(injection, trials, &Budget::new(None, self.monitor)?)?.solved;
            self.monitor.proceed()?;
            let share = solved as f64 / trials as f64;
            options.solved.push(Solved { rows, cols, weight, share });
            known = known + ber * LogReal::new(1.0 - share);
            highest = highest + ber * LogReal::new(Estimate::exact(trials - solved, trials).high);
            measured += 1;
        }
        Ok(format!(
            "{measured} shares were measured with {trials} planted patterns each ({}). With each at the worse end of its 95% interval, \
             the BER at p = {} would be {}; raise --trials to narrow that.",
            decoding.resolve(code)?,
            Cell::Number(p).to_text(),
            Cell::High(highest + unmeasured(measured)).to_text()
        ))
    }
}
