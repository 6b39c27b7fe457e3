//! `--plot`, and the flags that shape a figure.

use errfloor::figure::{Abscissa, Axes, Destination, Figure, Ordinate, Recolouring, Renaming, XScale};
use errfloor::parse;
use errfloor::plot::Limits;
use strum::VariantNames;

use super::choice::choice;
use crate::output::{Output, Result};

/// How a figure looks. Each flag needs the argument with the id `plot`.
#[derive(clap::Args, Clone, Debug, Default)]
#[group(requires = "plot", multiple = true)]
pub struct AxesFlags {
    /// The horizontal axis [default: ebn0 after --ebn0 or where a point has no p, else p]
    #[arg(long, value_parser = choice::<Abscissa>(Abscissa::VARIANTS), ignore_case = true, value_name = "AXIS", help_heading = "Figure")]
    x_axis: Option<Abscissa>,
    /// The vertical axis: bit or frame error rate [default: that of the target, or ber if any curve has one]
    #[arg(long, value_parser = choice::<Ordinate>(Ordinate::VARIANTS), ignore_case = true, value_name = "AXIS", help_heading = "Figure")]
    y_axis: Option<Ordinate>,
    /// The ends of the horizontal axis; either may be left out
    #[arg(long, value_name = "LOW:HIGH", value_parser = parse::x_limits, allow_hyphen_values = true)]
    #[arg(help_heading = "Figure")]
    x_limits: Option<Limits>,
    /// The ends of the vertical axis, such as 1e-20:1e-2; either may be left out
    #[arg(long, value_name = "LOW:HIGH", value_parser = parse::y_limits, help_heading = "Figure")]
    y_limits: Option<Limits>,
    /// The scale of p [default: log if p spans more than a factor of 20]
    #[arg(long, value_parser = choice::<XScale>(XScale::VARIANTS), value_name = "SCALE", help_heading = "Figure")]
    x_scale: Option<XScale>,
    /// The text above the figure; "" for none
    #[arg(long, value_name = "TEXT", help_heading = "Figure")]
    title: Option<String>,
    /// The text of the horizontal axis
    #[arg(long, value_name = "TEXT", help_heading = "Figure")]
    x_label: Option<String>,
    /// The text of the vertical axis
    #[arg(long, value_name = "TEXT", help_heading = "Figure")]
    y_label: Option<String>,
    /// The size of all text, in points [default: 9]
    #[arg(long, value_name = "PT", value_parser = parse::font_size, help_heading = "Figure")]
    font_size: Option<f64>,
    /// Draw the bit error rate without a code
    #[arg(long, help_heading = "Figure")]
    uncoded: bool,
    /// Mark the capacity of the hard-decision channel at each code's rate
    #[arg(long, help_heading = "Figure")]
    capacity: bool,
    /// Leave out a curve, given by its number or by words of its label, or all "formulas"; may be repeated
    #[arg(long, value_name = "CURVE", help_heading = "Figure")]
    drop: Vec<String>,
    /// Give a curve another label, as in 2=Anchor; may be repeated
    #[arg(long, value_name = "CURVE=TEXT", help_heading = "Figure")]
    rename: Vec<Renaming>,
    /// Give curves a colour: blue, red, black, green, purple, orange, sky, grey or #rrggbb; may be repeated
    #[arg(long, alias = "color", value_name = "CURVE=COLOUR", help_heading = "Figure")]
    colour: Vec<Recolouring>,
}

impl AxesFlags {
    pub fn axes(&self) -> Axes {
        let mut axes = Axes::default();
        axes.x_axis = self.x_axis;
        axes.y_axis = self.y_axis;
        axes.x_scale = self.x_scale;
        axes.x_limits = self.x_limits;
        axes.y_limits = self.y_limits;
        axes.title = self.title.clone();
        axes.x_label = self.x_label.clone();
        axes.y_label = self.y_label.clone();
        axes.uncoded = self.uncoded;
        axes.capacity = self.capacity;
        axes.font_size = self.font_size;
        axes.drop = self.drop.clone();
        axes.rename = self.rename.clone();
        axes.colour = self.colour.clone();
        axes
    }
}

/// `--plot FILE` and the flags that shape the figure.
#[derive(clap::Args, Clone, Debug, Default)]
pub struct PlotFlags {
    /// Write a figure (.svg, .pdf, .png, .tex) or its data (.csv, .json); may be repeated
    #[arg(long, value_name = "FILE", value_parser = |text: &str| Destination::new(text), help_heading = "Figure")]
    plot: Vec<Destination>,
    #[command(flatten)]
    axes: AxesFlags,
}

impl PlotFlags {
    /// The files that the user asked for.
    pub fn destinations(&self) -> &[Destination] {
        &self.plot
    }

    /// Writes the figure, if one is asked for. If that fails, the report is still printed before the error.
    pub fn add_to(&self, output: impl Into<Output>, figure: impl FnOnce() -> Result<Figure>) -> Output {
        let mut output: Output = output.into();
        if !self.plot.is_empty() {
            let saved = figure()
                .and_then(|figure| figure.save_all(&self.plot, &self.axes.axes(), &mut output.report));
            output.late_error = saved.err().or(output.late_error);
        }
        output
    }
}
