//! What to compute of a waterfall.

use errfloor_analysis::{Evolution, Ibdd, Miscorrection, Schedule, SymbolChannel, Window};
use errfloor_codes::{Code, spellings};
use errfloor_validation::Decoder;
use strum::{Display, EnumString, VariantNames};

use crate::error::{Error, Result, refuse};
use crate::target::DEFAULT_TARGET_BER;

/// A formula for the waterfall.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[derive(Display, EnumString, VariantNames)]
#[strum(serialize_all = "kebab-case", ascii_case_insensitive)]
#[strum(parse_err_ty = Error, parse_err_fn = WaterfallModel::unknown)]
#[non_exhaustive]
pub enum WaterfallModel {
    /// Density evolution, the limit for long codes.
    #[default]
    Asymptotic,
    /// iBDD with its miscorrections, or the genie, at the code's own length: an approximation.
    Real,
}
spellings!(WaterfallModel, Error, "is no model of the waterfall");

/// What to compute of a waterfall.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct WaterfallCurveOptions {
    /// The values of `p`. With none, they are chosen for the code.
    pub p: Vec<f64>,
    /// What `p` means for a symbol code.
    pub channel: SymbolChannel,
    /// The bit error rate at which to give `p` and the coding gain. The default is 1e-15.
    pub target_ber: f64,
    /// The schedule and the model of miscorrections.
    pub evolution: Evolution,
    /// The formula.
    pub model: WaterfallModel,
    /// For [`WaterfallModel::Real`], iBDD or the genie. The default is iBDD.
    pub decoder: Option<Decoder>,
}

impl Default for WaterfallCurveOptions {
    fn default() -> Self {
        Self {
            p: Vec::new(),
            channel: SymbolChannel::default(),
            target_ber: DEFAULT_TARGET_BER,
            evolution: Evolution::default(),
            model: WaterfallModel::default(),
            decoder: None,
        }
    }
}

impl WaterfallCurveOptions {
    /// The decoder that the model `real` describes, if that is the model.
    pub(super) fn real_decoder(&self, code: &Code) -> Result<Option<Ibdd>> {
        let Evolution { iterations, schedule, first, window, step, positions, miscorrection, .. } =
            self.evolution;
        if self.model == WaterfallModel::Asymptotic {
            if self.decoder.is_some() {
                refuse!(
                    "--decoder belongs to --model real; add that, or choose --miscorrection in its place"
                );
            }
            return Ok(None);
        }
        let properties = self.decoder.unwrap_or_default().properties();
        let is_chain = code.layout().is_chain();
        if !properties.is_ibdd {
            refuse!(
                "the model real describes --decoder ibdd and genie alone; use one of them, or `errfloor predict`"
            );
        } else if miscorrection != Miscorrection::None {
            refuse!(
                "the model real has its own miscorrections; leave out --miscorrection, or add --decoder genie for none"
            );
        } else if positions.is_some() || matches!(window, Some(Window::Positions(_))) {
            refuse!(
                "the model real takes an endless chain under the decoder's --window; leave out --positions and --window-positions"
            );
        } else if schedule == Some(Schedule::Parallel) || (is_chain && schedule == Some(Schedule::RowColumn))
        {
            refuse!(
                "the model real follows the decoder's own order; leave out --schedule, or in a chain use newest or oldest"
            );
        }
        let mut decoder = Ibdd::default();
        decoder.is_genie = properties.is_genie;
        decoder.iterations = iterations;
        decoder.first = first.unwrap_or_default();
        decoder.window =
            window.and_then(|window| if let Window::Frames(frames) = window { Some(frames) } else { None });
        decoder.step = step;
        decoder.is_oldest_first = schedule == Some(Schedule::Oldest);
        Ok(Some(decoder))
    }
}
