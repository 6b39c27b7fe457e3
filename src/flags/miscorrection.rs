//! `--miscorrection`: the model of miscorrections in density evolution.

use errfloor_analysis::Miscorrection;

#[derive(clap::Args)]
pub struct MiscorrectionFlag {
    /// Model miscorrections in density evolution; alone it means --miscorrection=published
    /// [default: none, but derived in design]
    #[arg(long, value_name = "MODEL", num_args = 0..=1, require_equals = true)]
    #[arg(default_missing_value = "published")]
    miscorrection: Option<Model>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Model {
    /// A genie prevents them
    None,
    /// As in Häger's thesis: shortening prevents none, and a staircase becomes the coupled ensemble
    Published,
    /// On the code's own layout, less those that shortening prevents
    Derived,
}

impl MiscorrectionFlag {
    pub fn model_or(&self, default: Miscorrection) -> Miscorrection {
        self.miscorrection.map_or(default, |model| match model {
            Model::None => Miscorrection::None,
            Model::Published => Miscorrection::Published,
            Model::Derived => Miscorrection::Derived,
        })
    }
}
