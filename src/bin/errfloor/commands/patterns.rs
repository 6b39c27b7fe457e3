//! `errfloor patterns`: which stall patterns post-processing resolves.

use errfloor::figure::Destination;
use errfloor::patterns::{Detect, Patterns, PostProcessing, SearchOptions};
use errfloor::{Error, parse};

use crate::flags::{GridFlags, explained};
use crate::output::{Output, Result};

/// Search every stall pattern of a shape for those that post-processing leaves unresolved
#[derive(clap::Args)]
#[command(after_help = "Example:\n  errfloor patterns --rows 6 --cols 6 --t 2 --post flip --show")]
pub struct Args {
    #[command(flatten)]
    grid: GridFlags,
    /// The post-processing
    #[arg(long, ignore_case = true, default_value = "flip", value_parser = explained::<PostProcessing>(&[
        ("none", "Nothing"),
        ("flip", "Flip every cell where flagged words cross"),
        ("flip-column", "Holzbaur's variant: flip one column only, if at least d rows and d columns are flagged"),
        ("erase", "Erase every cell where flagged words cross, and decode the erasures"),
    ]))]
    post: PostProcessing,
    /// Which words are flagged
    #[arg(long, ignore_case = true, default_value_t, value_parser = explained::<Detect>(&[
        ("all", "Every word with an error"),
        ("minimal", "Only words with t + 1 errors"),
    ]))]
    detect: Detect,
    /// Iterations after it, or inf [default: 1 after flip, inf after flip-column, 0 after erase]
    #[arg(long, visible_alias = "iterations", value_name = "N", value_parser = parse::post_iterations)]
    post_iterations: Option<u32>,
    /// Tries of flip-column, 1 or 2; the decoder of a chain makes 2
    #[arg(long, value_name = "N", default_value_t = 1)]
    rounds: usize,
    /// Distance of the words, for erase and flip-column: one value, or ROW,COLUMN [default: 2t + 2]
    #[arg(long, value_name = "D[,D]", value_parser = parse::pair)]
    d: Option<(usize, usize)>,
    /// Search only this weight
    #[arg(long, value_name = "W", conflicts_with = "max_weight")]
    weight: Option<usize>,
    /// Search only up to this weight
    #[arg(long, value_name = "W")]
    max_weight: Option<usize>,
    /// Include the patterns that leave rows or columns of the shape empty, as Condo's Table I does
    #[arg(long)]
    within: bool,
    /// Draw the lightest unresolved classes, 12 unless a number is given
    #[arg(long, value_name = "N", num_args = 0..=1, default_missing_value = "12")]
    show: Option<usize>,
    /// Draw them in a figure (.svg, .pdf, .png, .tex)
    #[arg(long, value_name = "FILE", value_parser = |text: &str| Destination::picture(text))]
    plot: Option<Destination>,
    /// The size of the figure's text, in points [default: 9]
    #[arg(long, value_name = "PT", value_parser = parse::font_size, requires = "plot")]
    font_size: Option<f64>,
}

impl Args {
    pub fn run(&self) -> Result<Output> {
        let grid = self.grid.grid()?;
        let mut options = SearchOptions::default();
        options.post = self.post;
        options.detect = self.detect;
        options.within = self.within;
        options.iterations = self.post_iterations;
        options.rounds = self.rounds;
        options.distances = self.d;
        options.weights = self.weight.unwrap_or(0)..=self.weight.or(self.max_weight).unwrap_or(usize::MAX);
        options.classes = self.show.or(self.plot.as_ref().map(|_| Patterns::DEFAULT_CLASSES)).unwrap_or(0);
        let most = if self.plot.is_some() { Patterns::MAX_DRAWN } else { Patterns::MAX_CLASSES };
        if let Some(classes) = self.show.filter(|classes| !(1..=most).contains(classes)) {
            return Err(Error::Invalid(format!(
                "--show {classes} is out of range; give 1 to {most} classes"
            )));
        }
        let patterns = Patterns::new(&grid, &options)?;
        let mut output = Output::from(if self.show.is_some() {
            patterns.report()
        } else {
            patterns.report_without_classes()
        });
        output.late_error = self.plot.as_ref().and_then(|plot| patterns.draw(plot, self.font_size).err());
        Ok(output)
    }
}
