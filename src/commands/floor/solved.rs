//! The shares of patterns that a real decoder resolves, for the last column of Holzbaur's Table 1.

use errfloor_analysis::LogReal;
use errfloor_analysis::floor::{Floor, FloorOptions, Model, Post, Solved};
use errfloor_codes::Code;
use errfloor_validation::{Decoding, Estimate, Injection, Shape};

use crate::failure::{Result, refuse};
use crate::flags::{parse_count, simulated_channel};
use crate::measure::DEFAULT_SEED;
use crate::report::Cell;

/// Holzbaur et al. planted "more than 2000" patterns of each kind.
const DEFAULT_TRIALS: u64 = 2000;
const MAX_TRIALS: u64 = 1_000_000;
/// Terms are measured, largest first, until the others make up less than this share, or this many are.
const UNMEASURED_SHARE: f64 = 0.01;
const MAX_MEASURED: usize = 64;

#[derive(clap::Args)]
#[group(id = "shares")]
#[command(next_help_heading = "Resolved shares, for smith and holzbaur with --post")]
pub struct Flags {
    /// Known shares, as ROWSxCOLSxWEIGHT=SHARE, such as 3x3x9=100%,3x4x12=0.51
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = parse_share)]
    solved: Vec<Solved>,
    /// Measure the other shares that matter as inject does, with this many patterns each [default: 2000 without --solved]
    #[arg(long, value_name = "N", value_parser = parse_count)]
    trials: Option<u64>,
    /// The seed of those measurements [default: 1]
    #[arg(long)]
    seed: Option<u64>,
}

fn parse_share(text: &str) -> std::result::Result<Solved, String> {
    let parsed = text.split_once('=').and_then(|(shape, share)| {
        let sizes: Option<Vec<usize>> =
            shape.split(['x', 'X', '×']).map(|size| size.trim().parse().ok()).collect();
        let (number, whole) =
            share.trim().strip_suffix('%').map_or((share.trim(), 1.0), |percent| (percent, 100.0));
        let [rows, cols, weight] = sizes?[..] else { return None };
        Some(Solved { rows, cols, weight, share: number.parse::<f64>().ok()? / whole })
    });
    parsed.ok_or_else(|| "write ROWSxCOLSxWEIGHT=SHARE, such as 3x4x12=51%".to_owned())
}

impl Flags {
    /// Puts the given and measured shares into `options`, and describes any measurement.
    pub fn resolve(&self, code: &Code, options: &mut FloorOptions, ps: &[f64]) -> Result<Option<String>> {
        options.solved = self.solved.clone();
        let takes_shares =
            matches!(options.model, Model::Smith | Model::Holzbaur) && options.post != Post::None;
        match self.trials.or(self.solved.is_empty().then_some(DEFAULT_TRIALS)).filter(|_| takes_shares) {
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
        decoding.post = options.post.to_string().parse()?;
        let channel = simulated_channel(options.channel);
        let (open, given): (Vec<_>, Vec<_>) =
            Floor::new(code, options)?.terms(p).into_iter().partition(|term| term.assumed);
        let mut known: LogReal = given.iter().map(|term| term.ber).sum();
        let (mut highest, mut measured) = (known, 0);
        let unmeasured = |measured: usize| open[measured..].iter().map(|term| term.ber).sum::<LogReal>();
        while measured < MAX_MEASURED && unmeasured(measured) > known * LogReal::new(UNMEASURED_SHARE) {
            let (rows, cols, weight, ber) =
                (open[measured].rows, open[measured].cols, open[measured].weight, open[measured].ber);
            let solved = Injection::new(
                code,
                &decoding,
                channel,
                Shape { rows, cols, weight },
                self.seed.unwrap_or(DEFAULT_SEED),
            )?
            .run(trials)?;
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
