//! `errfloor inject`: the share of planted stall patterns that a real decoder resolves.

use std::time::Instant;

use errfloor_codes::Code;
use errfloor_validation::{Channel, Estimate, Injection, Shape};
use serde_json::json;

use crate::failure::{Result, refuse};
use crate::flags::{DecoderFlags, SymbolChannelFlag, parse_code, parse_count, simulated_channel};
use crate::interrupt;
use crate::measure::{DEFAULT_SEED, Progress, seconds_left};
use crate::report::{Cell, Report, Table};

/// Plant stall patterns, and count those that a real decoder resolves
///
/// Each pattern is drawn uniformly from those of its shape and weight, and placed at random with no other errors.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  errfloor inject holzbaur --rows 4 --cols 4 --weight 14 --post flip")]
pub struct Args {
    /// A code name, a preset or a TOML layout
    #[arg(value_parser = parse_code)]
    code: Code,
    /// Rows of the pattern; in a staircase code they lie in the blocks on both sides of the columns
    #[arg(long, value_name = "K")]
    rows: usize,
    /// Columns of the pattern [default: as many as rows]
    #[arg(long, value_name = "L")]
    cols: Option<usize>,
    /// Errors in the pattern [default: the fewest that the shape can have]
    #[arg(long, value_name = "W")]
    weight: Option<usize>,
    /// Patterns to try
    #[arg(long, value_name = "N", value_parser = parse_count, default_value_t = 10_000)]
    trials: u64,
    /// The seed of the random streams
    #[arg(long, value_name = "N", default_value_t = DEFAULT_SEED)]
    seed: u64,
    /// Threads; the counts do not depend on them [default: one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<usize>,
    #[command(flatten)]
    channel: SymbolChannelFlag,
    #[command(flatten)]
    decoder: DecoderFlags,
}

impl Args {
    pub fn run(&self) -> Result<Report> {
        let (code, rows, cols) = (&self.code, self.rows, self.cols.unwrap_or(self.rows));
        let shape = Shape {
            rows,
            cols,
            weight: self.weight.unwrap_or_else(|| Injection::least_weight(code, rows, cols)),
        };
        let channel = simulated_channel(self.channel.channel);
        let decoding = self.decoder.decoding(code)?;
        let mut injection = Injection::new(code, &decoding, channel, shape, self.seed)?;
        if let Some(threads) = self.threads {
            injection = injection.threads(threads)?;
        }
        let (trials, solved) = self.watch(&injection)?;
        let Estimate { low, high, .. } = Estimate::exact(solved, trials);

        let mut report = Report::about(code);
        report.fact("Decoder", decoding.to_string());
        report.fact("Seed", self.seed.to_string());
        report.field("decoding", json!(decoding));
        report.field("seed", self.seed);
        report.field("channel", channel.to_string());
        report.field("interrupted", trials < self.trials);
        let row: [(_, _, Cell); 8] = [
            ("rows", "Rows", rows.into()),
            ("cols", "Columns", cols.into()),
            ("weight", "Weight", shape.weight.into()),
            ("trials", "Trials", trials.into()),
            ("solved", "Solved", solved.into()),
            ("solved_share", "Share", Cell::Share(solved as f64 / trials as f64)),
            ("solved_share_low", "From", Cell::Share(low)),
            ("solved_share_high", "To", Cell::Share(high)),
        ];
        let mut table = Table::new(&row.each_ref().map(|(key, heading, _)| (*key, *heading)));
        table.push(row.each_ref().map(|(_, _, cell)| cell.clone()));
        row.iter().for_each(|(key, _, _)| report.field(key, table.to_json()[0][key].clone()));
        report.csv(table.clone());
        report.show(table);
        report.note(
            "Measured, with an exact 95% interval. Each pattern is alone: other errors in its words would make \
             miscorrections likelier, which simulate --rare allows for.",
        );
        if code.symbol_bits() > 1 && channel == Channel::Bsc {
            report.note("Each wrong symbol has one wrong bit. With --channel qsc it has any value.");
        }
        Ok(report)
    }

    /// The trials made and those solved, with progress. Ctrl-C keeps what has been counted.
    fn watch(&self, injection: &Injection) -> Result<(u64, u64)> {
        let (start, mut progress, _deferred) =
            (Instant::now(), Progress::new("inject"), interrupt::Deferred::begin());
        let counts = injection.watch(self.trials, |done| {
            let limits = [(done, Some(self.trials))];
            progress.show(|| {
                (format!("{done} trials"), seconds_left(start.elapsed().as_secs_f64(), &limits, None))
            });
            !interrupt::is_requested()
        })?;
        if counts.0 == 0 {
            refuse!("interrupted before the first trial");
        }
        Ok(counts)
    }
}
