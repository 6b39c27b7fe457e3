//! `errfloor predict`: one screen with the threshold, waterfall, floor and coding gain of a code.

mod figure;
mod measured;
mod screen;

use errfloor_analysis::floor::Post;
use errfloor_analysis::{Evolution, Miscorrection, Schedule, Waterfall, Window};
use errfloor_codes::Code;
use errfloor_validation::{Decoder, Decoding, Order};

use self::screen::Screen;
use crate::confirm::MeasureFlags;
use crate::digits::round_values;
use crate::failure::{Result, refuse};
use crate::figure::PlotFlags;
use crate::flags::{
    DecoderFlags, MiscorrectionFlag, SymbolChannelFlag, Values, parse_code, parse_probabilities,
    parse_target_ber, simulated_channel,
};
use crate::link::Link;
use crate::prediction::{Crossing, Prediction, best_floor};
use crate::report::Report;

/// Predict a code's threshold, waterfall, error floor and coding gain
///
/// The formulas are those of a genie. The other decoders need --measure.
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  errfloor predict \"product:eBCH(195,178)\" --post erase --plot floor.pdf"
)]
pub struct Args {
    /// A code name, a preset or a TOML layout
    #[arg(value_parser = parse_code)]
    code: Code,
    /// Channel error probabilities: 4e-3, 3e-3,4e-3 or start:stop:step [default: chosen for the code]
    #[arg(long, value_parser = parse_probabilities, allow_hyphen_values = true)]
    p: Option<Values>,
    #[command(flatten)]
    channel: SymbolChannelFlag,
    /// The bit error rate at which to give p and the coding gain
    #[arg(long, value_parser = parse_target_ber, default_value = "1e-15", allow_hyphen_values = true)]
    target_ber: f64,
    #[command(flatten)]
    miscorrection: MiscorrectionFlag,
    #[command(flatten)]
    plot: PlotFlags,
    #[command(flatten)]
    decoder: DecoderFlags,
    #[command(flatten)]
    measure: MeasureFlags,
}

impl Args {
    pub fn run(&self) -> Result<Report> {
        let link = Link { code: &self.code, channel: self.channel.channel };
        let decoding = self.decoder.unresolved()?;
        let is_measured = self.measure.measure;
        let post = if is_measured {
            decoding.post.to_string().parse().unwrap_or(Post::None)
        } else {
            formula_post(&decoding)?
        };
        let waterfall = Waterfall::new(&self.code, &self.evolution(&decoding))?;
        let (floor, model) = match best_floor(&link, post) {
            Ok((floor, model)) => (Some(floor), Ok(model)),
            Err(error) if post == Post::None || is_measured => (None, Err(error)),
            Err(error) => return Err(error.into()),
        };
        let prediction = Prediction { link, waterfall, floor };
        let crossing = prediction.crossing(self.target_ber)?;
        let values =
            self.p.as_ref().map_or_else(|| chosen_values(&prediction, &crossing), |given| given.to_vec());
        let measurement = is_measured.then(|| {
            let decoding = self.decoder.decoding_on(&self.code, simulated_channel(link.channel), None)?;
            let (wanted, welcome) =
                if self.p.is_some() { (&values[..], &[][..]) } else { (&[][..], &values[..]) };
            self.measure.run(&prediction, &decoding, self.target_ber, wanted, welcome)
        });
        let screen =
            Screen { prediction, crossing, model, post, values, measurement: measurement.transpose()? };
        let mut report = screen.report()?;
        if self.plot.wanted() {
            self.plot.write(&figure::figure(&screen)?, &mut report);
        }
        Ok(report)
    }

    fn evolution(&self, decoding: &Decoding) -> Evolution {
        let mut settings = Evolution::default();
        settings.iterations = decoding.iterations;
        settings.window = decoding.window.map(Window::Frames);
        settings.first = decoding.first;
        settings.schedule = decoding
            .order
            .map(|order| if order == Order::Oldest { Schedule::Oldest } else { Schedule::Newest });
        settings.miscorrection = self.miscorrection.model_or(Miscorrection::None);
        settings
    }
}

/// The post-processing, if the formulas can describe all of these settings.
fn formula_post(decoding: &Decoding) -> Result<Post> {
    let mut described = Decoding::default();
    (described.decoder, described.post, described.iterations) =
        (Decoder::Genie, decoding.post, decoding.iterations);
    (described.window, described.order, described.first) = (decoding.window, decoding.order, decoding.first);
    match decoding.post.to_string().parse() {
        Ok(post) if described == *decoding => Ok(post),
        _ => refuse!(
            "the formulas know only --post flip or erase, --iterations, --window, --order and --first, with a \
             genie for a decoder; add --measure to run the decoder that you chose"
        ),
    }
}

/// Round values of `p`: a few from the target along the floor, and a few more down the waterfall.
fn chosen_values(prediction: &Prediction, crossing: &Crossing) -> Vec<f64> {
    let threshold = prediction.link.p_at(prediction.waterfall.threshold().min(1.0)).min(0.45);
    let edge = crossing.waterfall.p.unwrap_or(threshold).min(threshold);
    let at_target = crossing.whole.p.unwrap_or(edge);
    let foot = edge.clamp(0.5 * threshold, 0.97 * threshold);
    let waterfall = round_values(foot, 1.01 * threshold, 4);
    let mut values = round_values(at_target.min(0.6 * edge), foot, 6);
    // Even steps may leave the target far below the first of them.
    if let Some(&first) = values.first().filter(|&&first| at_target < first) {
        let steps = (first / at_target).log(3.0).ceil().min(3.0) as i32;
        let between =
            (0..steps).map(|step| at_target * (first / at_target).powf(f64::from(step) / f64::from(steps)));
        values.splice(0..0, between.map(|p| round_values(p, 2.0 * p, 3)[0]).filter(|&p| p < first));
        values.dedup();
    }
    values.retain(|&p| waterfall.first().is_none_or(|&first| p < first));
    values.extend(waterfall);
    values
}
