//! `errfloor design`: the best codes for a rate and a target.

use errfloor::design::{Design, DesignOptions};
use errfloor::figure::Against;
use errfloor::floor::Post;
use errfloor::progress::Monitor;
use errfloor::{Decoder, Family, parse};

use crate::flags::{
    AgainstFlag, LineRateFlag, MeasureFlags, MiscorrectionFlag, PlotFlags, SettingFlags, TableFlag, choice,
};
use crate::output::{Output, Result};

/// Find the codes with the most real coding gain at a rate, whose floor meets a target
///
/// It calculates the designs, and simulates the best for about a minute. --formulas only calculates.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  errfloor design --overhead 6.7% --target-ber 1e-15 --max-bits 300000")]
#[command(group(clap::ArgGroup::new("redundancy").required(true).args(["rate", "overhead"])))]
pub struct Args {
    /// The lowest code rate, such as 0.9 or 239/255
    #[arg(long, value_parser = parse::rate, allow_hyphen_values = true)]
    rate: Option<f64>,
    /// The highest overhead instead: 20%, 20 or 0.2
    #[arg(long, value_parser = parse::overhead, allow_hyphen_values = true)]
    overhead: Option<f64>,
    /// The bit error rate to reach
    #[arg(long, value_parser = parse::target_ber, default_value = "1e-15", allow_hyphen_values = true)]
    target_ber: f64,
    /// A frame, page or codeword error rate to reach in its place
    #[arg(long, value_parser = parse::target_ber, conflicts_with = "target_ber", allow_hyphen_values = true)]
    target_fer: Option<f64>,
    /// The most bits in a frame: the whole array of a block code, one period of a chain, or a zipper code's square
    #[arg(long, value_name = "BITS", value_parser = parse::count, default_value = "1e6", allow_hyphen_values = true)]
    max_bits: u64,
    /// The fewest bits of data in a frame, such as 32768 for a page of 4 KB [default: no limit]
    #[arg(long, value_name = "BITS", value_parser = parse::count, allow_hyphen_values = true)]
    min_data_bits: Option<u64>,
    /// The most sent bits in the decoder's window, which limits latency and memory [default: no limit]
    #[arg(long, value_name = "BITS", value_parser = parse::count, allow_hyphen_values = true)]
    max_window_bits: Option<u64>,
    #[command(flatten)]
    line: LineRateFlag,
    /// The most errors that a component corrects
    #[arg(long, value_name = "T", default_value_t = 8, value_parser = clap::value_parser!(u64).range(1..=DesignOptions::MAX_T as u64))]
    max_t: u64,
    /// The families to search, as a list [default: all six]
    #[arg(long, value_delimiter = ',')]
    family: Vec<Family>,
    /// The post-processing to allow, as a list in order of preference
    #[arg(long, value_delimiter = ',', default_value = "none,flip,erase")]
    post: Vec<Post>,
    /// Blocks in the window of a chain [default: 8]
    #[arg(long, value_name = "BLOCKS")]
    window: Option<usize>,
    #[command(flatten)]
    miscorrection: MiscorrectionFlag,
    /// How many codes to list
    #[arg(long, value_name = "N", default_value_t = 10, value_parser = clap::value_parser!(u64).range(1..=DesignOptions::MAX_TOP as u64))]
    top: u64,
    #[command(flatten)]
    table: TableFlag,
    #[command(flatten)]
    against: AgainstFlag,
    #[command(flatten)]
    plot: PlotFlags,
    #[command(flatten)]
    measure: MeasureFlags,
    /// The real decoder [default: ibdd]
    #[arg(long, ignore_case = true, value_parser = choice::<Decoder>(Decoder::NAMES))]
    decoder: Option<Decoder>,
    #[command(flatten)]
    settings: SettingFlags<true>,
}

impl Args {
    pub fn run(&self, monitor: &Monitor) -> Result<Output> {
        let mut options = DesignOptions::default();
        options.rate = self.rate.or(self.overhead).expect("the parser asks for one of the two");
        options.target_ber = self.target_ber;
        options.target_fer = self.target_fer;
        options.max_bits = self.max_bits;
        options.min_data_bits = self.min_data_bits;
        options.max_window_bits = self.max_window_bits;
        options.line_rate = self.line.line_rate;
        options.max_t = self.max_t as usize;
        options.top = self.top as usize;
        options.families = self.family.clone();
        options.posts = self.post.clone();
        options.settings = self.settings.decoding();
        options.iterations = options.settings.iterations;
        options.window = self.window;
        options.miscorrection = self.miscorrection.model.unwrap_or(options.miscorrection);
        options.formulas = self.measure.effort.formulas;
        options.measure = self.measure.measure;
        options.effort = self.measure.effort.effort();
        options.decoder = self.decoder.unwrap_or_default();
        options.monitor = monitor.clone();
        let design = Design::new(&options)?;
        let figure = || Ok(design.figure(self.against.against.unwrap_or(Against::WindowBits)));
        Ok(self.plot.add_to(self.table.add_to(design.report()), figure))
    }
}
