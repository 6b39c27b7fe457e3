//! What a design must meet.

use errfloor_analysis::floor::Post;
use errfloor_analysis::{Evolution, Miscorrection, Waterfall, Window};
use errfloor_codes::{Code, Family, Iterations};
use errfloor_validation::{Decoder, Decoding};

use crate::cost::Cost;
use crate::error::{Result, refuse};
use crate::predict::{Effort, per_wrong_bit};
use crate::progress::Monitor;
use crate::ranges;
use crate::target::{DEFAULT_TARGET_BER, TargetRate};

/// What a design must meet, and where to look for it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct DesignOptions {
    /// The lowest code rate. The default is 239/255, an overhead of 6.7%.
    pub rate: f64,
    /// The bit error rate to reach. The default is 1e-15.
    pub target_ber: f64,
    /// A frame error rate to reach in its place. The coding gain is then over a frame's data sent without a code.
    pub target_fer: Option<f64>,
    /// The most bits in a frame, and for a zipper code in the square that its memory spans. The default is a million.
    pub max_bits: u64,
    /// The fewest bits of data in a frame, such as those of a page. The default is no limit.
    pub min_data_bits: Option<u64>,
    /// The most [sent bits in the decoder's window](Cost::window_bits). The default is no limit.
    pub max_window_bits: Option<u64>,
    /// The sent bits in a second, for the latency.
    pub line_rate: Option<f64>,
    /// The most errors that a component corrects. The default is 8.
    pub max_t: usize,
    /// The families to search. With none, all are.
    pub families: Vec<Family>,
    /// The post-processing to allow, in order of preference. The default is none, flip, erase.
    pub posts: Vec<Post>,
    /// The iterations; in a chain, at each place of the window.
    pub iterations: Iterations,
    /// The blocks in the window of a chain. The default is 8.
    pub window: Option<usize>,
    /// The model of miscorrections in density evolution. The default is the derived one.
    pub miscorrection: Miscorrection,
    /// How many codes to list. The default is 10.
    pub top: usize,
    /// Ranks by the calculated gain alone, at once; or by density evolution, if that has another model than the derived one.
    pub formulas: bool,
    /// Also gives each of the best three the work of a prediction, for a minute unless another time is given.
    pub measure: bool,
    /// How hard to simulate.
    pub effort: Effort,
    /// The real decoder.
    pub decoder: Decoder,
    /// Its other settings, such as the Chase bits, or a decoder of one's own. The decoder, the iterations, the window and the
    /// post-processing are those above, but where these leave the iterations open, ten stand for the decoder's usual number.
    pub settings: Decoding,
    /// Hears of progress and warnings, and may cancel.
    pub monitor: Monitor,
}

impl Default for DesignOptions {
    fn default() -> Self {
        Self {
            rate: 239.0 / 255.0,
            target_ber: DEFAULT_TARGET_BER,
            target_fer: None,
            max_bits: 1_000_000,
            min_data_bits: None,
            max_window_bits: None,
            line_rate: None,
            max_t: 8,
            families: Vec::new(),
            posts: vec![Post::None, Post::Flip, Post::Erase],
            iterations: Iterations::default(),
            window: None,
            miscorrection: Miscorrection::Derived,
            top: 10,
            formulas: false,
            measure: false,
            effort: Effort::default(),
            decoder: Decoder::default(),
            settings: Decoding::default().with_usual_iterations(),
            monitor: Monitor::default(),
        }
    }
}

impl DesignOptions {
    /// The limit of `max_t`.
    pub const MAX_T: usize = 12;
    /// The limit of `top`.
    pub const MAX_TOP: usize = 100;

    /// The flags of the settings that mean the same for every code.
    #[doc(hidden)]
    pub const SETTINGS: [&str; 13] = [
        "iterations",
        "plain-iterations",
        "chase-rule",
        "chase-bits",
        "chase-weight",
        "chase-coefficients",
        "alpha",
        "beta",
        "llr-bits",
        "erase-below",
        "anchor-above",
        "sr-weight",
        "sr-unit",
    ];

    pub(super) fn check(&self) -> Result<()> {
        self.effort.check()?;
        if self.formulas && (!self.measure || self.is_soft()) && !self.is_calculated() {
            refuse!("the formulas know only --decoder ibdd or genie; leave out --formulas to run another");
        }
        if self.families.contains(&Family::Single) {
            refuse!(
                "design searches iterative codes; leave single out of --family, and give it to `errfloor predict`"
            );
        }
        ranges::rate(self.rate)?;
        ranges::target_ber(self.target_ber)?;
        self.target_fer.map(ranges::target_ber).transpose()?;
        ranges::count("--max-bits", self.max_bits, ranges::COUNTS)?;
        ranges::count("--min-data-bits", self.min_data_bits, ranges::COUNTS)?;
        ranges::count("--max-window-bits", self.max_window_bits, ranges::COUNTS)?;
        self.line_rate.map(ranges::line_rate).transpose()?;
        ranges::count("--max-t", self.max_t as u64, 1..=Self::MAX_T as u64)?;
        ranges::count("--top", self.top as u64, 1..=Self::MAX_TOP as u64)
    }

    /// The rate that one code is to reach.
    pub(super) fn target(&self, code: &Code) -> TargetRate {
        TargetRate::new(self.target_ber, self.target_fer, code)
    }

    /// The same in words, which are those of every code.
    pub(super) fn target_words(&self) -> String {
        self.target_fer.map_or(format!("{:e}", self.target_ber), |fer| format!("FER {fer:e}"))
    }

    /// The bit error rate at which density evolution reaches it.
    pub(super) fn evolution_ber(&self, code: &Code) -> f64 {
        let target = self.target(code);
        target.rate / per_wrong_bit(code, target.unit)
    }

    /// Whether the formulas describe the decoder.
    pub(super) fn is_calculated(&self) -> bool {
        self.decoder.properties().is_ibdd
    }

    /// Whether the decoder reads reliabilities. The formulas then only choose the order in which designs are tried.
    pub(super) fn is_soft(&self) -> bool {
        self.decoder.properties().needs_llrs
    }

    /// Half the width of the interval that is aimed at.
    pub(super) fn precision_db(&self) -> f64 {
        self.effort.precision_under(self.decoder)
    }

    /// Whether density evolution ranks the codes, as it does where a model of its own is asked for.
    pub(super) fn ranks_by_limit(&self) -> bool {
        self.formulas && (self.miscorrection != Miscorrection::Derived || !self.is_calculated())
    }

    /// The settings for a chain.
    pub(super) fn evolution(&self) -> Evolution {
        let mut evolution = Evolution::default();
        // A soft iteration does the work of many hard ones.
        evolution.iterations = if self.is_soft() { Iterations::default() } else { self.iterations };
        evolution.window = self.window.map(Window::Frames);
        evolution.miscorrection = self.miscorrection;
        evolution
    }

    /// The window of one code in its own unit. A block code has none, and a zipper code's holds as many bits as that
    /// of the staircase code.
    fn window(&self, code: &Code) -> Option<usize> {
        let layout = code.layout();
        let rows = |blocks: usize| {
            blocks.saturating_sub(1).saturating_mul(layout.memory() * layout.units_per_frame())
        };
        self.window
            .filter(|_| layout.is_chain())
            .map(|blocks| if code.family() == Family::Zipper { rows(blocks) } else { blocks })
    }

    /// The real decoder of one code.
    pub(super) fn decoding(&self, code: &Code, post: Post) -> Decoding {
        let mut decoding = self.settings.clone();
        decoding.decoder = self.decoder;
        decoding.post = post.into();
        decoding.iterations = self.iterations;
        decoding.window = self.window(code);
        decoding
    }

    pub(super) fn cost(&self, code: &Code) -> Result<Cost> {
        Cost::new(code, &self.decoding(code, Post::None), None, self.line_rate)
    }

    pub(super) fn holds_the_data(&self, code: &Code) -> bool {
        self.min_data_bits
            .is_none_or(|least| (code.rate() * code.frame_bits() as f64).round() >= least as f64)
    }

    /// The limits on the size, as in `300000 bits a frame`.
    pub(super) fn size_words(&self) -> String {
        let window = self.max_window_bits.map_or(String::new(), |bits| format!(" and {bits} in the window"));
        let data = self.min_data_bits.map_or(String::new(), |bits| format!(" (at least {bits} of data)"));
        format!("{} bits a frame{data}{window}", self.max_bits)
    }

    /// The flags that set them.
    pub(super) fn size_flags(&self) -> &'static str {
        if self.max_window_bits.is_some() { "--max-bits or --max-window-bits" } else { "--max-bits" }
    }

    /// The waterfall of one code.
    pub(super) fn waterfall(&self, code: &Code) -> Result<Waterfall> {
        self.waterfall_under(self.miscorrection, code)
    }

    /// The threshold that bounds the gain by which one code is ranked. No model of miscorrections bounds a genie's.
    pub(super) fn highest_threshold(&self, code: &Code) -> Result<f64> {
        let is_genie = self.decoder.properties().is_genie && !self.ranks_by_limit();
        let miscorrection = if is_genie { Miscorrection::None } else { self.miscorrection };
        Ok(self.waterfall_under(miscorrection, code)?.threshold())
    }

    fn waterfall_under(&self, miscorrection: Miscorrection, code: &Code) -> Result<Waterfall> {
        let mut settings = self.evolution();
        settings.miscorrection = miscorrection;
        settings.window = self.window(code).map(Window::Frames);
        Ok(Waterfall::new(code, &settings)?)
    }
}
