//! What to compare.

use std::path::PathBuf;

use errfloor_validation::{AnyChannel, Decoding, Setting, SettingForm};

use crate::error::{Result, refuse};
use crate::figure::Against;
use crate::predict::Effort;
use crate::progress::Monitor;

/// What to compare. There is a row for each code and each combination of the lists.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct CompareOptions {
    /// The decoders, each with any settings of its own. [One's own](Decoding::own) may be among them. The default is iBDD.
    pub decoders: Vec<Decoding>,
    /// The channel of every row. The default is that of `predict` for each.
    pub channel: Option<AnyChannel>,
    /// The depths of interleaving. The default is 1, and 12 for `kp4-hamming`.
    pub interleaves: Vec<u32>,
    /// The bit error rates to reach. The default is 1e-15.
    pub target_bers: Vec<f64>,
    /// Frame error rates to reach in their place.
    pub target_fers: Vec<f64>,
    /// Leaves out the rows with more [sent bits in the decoder's window](crate::cost::Cost::window_bits). The default is no
    /// limit.
    pub max_window_bits: Option<u64>,
    /// The sent bits in a second, for the latency.
    pub line_rate: Option<f64>,
    /// Only calculates.
    pub formulas: bool,
    /// How hard to simulate each row. The time is for all of them together.
    pub effort: Effort,
    /// Makes the figure show the gain over this, in place of the curves.
    pub against: Option<Against>,
    /// A result file. Each row is added to it once it is done, and a row that it holds is not run again.
    pub out: Option<PathBuf>,
    /// Hears of progress and warnings, and may cancel.
    pub monitor: Monitor,
    /// Each setting that was given, with its values.
    pub(super) settings: Vec<(Setting, Vec<String>)>,
}

impl CompareOptions {
    /// The limit on the rows of a comparison.
    pub const MAX_ROWS: usize = 1000;

    /// Gives a [`Setting`], named by its flag, one value or a list with commas: `vary("window", "4,6,8")`. A row whose code or
    /// decoder does not have the setting goes without it. A setting that is itself a list, such as `alpha`, has one value.
    pub fn vary(&mut self, flag: &str, values: &str) -> Result<()> {
        let Some(setting) = Setting::all().find(|setting| setting.flag() == flag) else {
            let flags: Vec<&str> = Setting::all().map(Setting::flag).collect();
            refuse!("{flag:?} is no setting of a decoder; use one of {}", flags.join(", "));
        };
        let values: Vec<String> = match setting.form() {
            SettingForm::Numbers(_) => vec![values.to_owned()],
            _ => values.split(',').map(|value| value.trim().to_lowercase()).collect(),
        };
        values.iter().try_for_each(|value| setting.set(&mut Decoding::default(), value))?;
        self.settings.retain(|(known, _)| known.flag() != flag);
        self.settings.push((setting, values));
        Ok(())
    }
}
