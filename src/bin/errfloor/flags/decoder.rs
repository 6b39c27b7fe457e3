//! The flags that define a decoder. Those of its settings are made from the library's declarations.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Arg, ArgAction, ArgMatches, Command};
use errfloor::compare::CompareOptions;
use errfloor::design::DesignOptions;
use errfloor::{Decoder, Decoding, Setting, SettingForm};

use super::choice::choice;
use crate::output::Result;

#[derive(clap::Args)]
#[command(next_help_heading = "Decoder")]
pub struct DecoderFlags {
    /// The decoder [default: ibdd]
    #[arg(long, value_delimiter = ',', ignore_case = true, value_parser = choice::<Decoder>(Decoder::NAMES))]
    decoder: Vec<Decoder>,
    #[command(flatten)]
    settings: SettingFlags<false>,
}

impl DecoderFlags {
    /// Whether any of the flags is on the command line.
    pub fn is_given(&self) -> bool {
        !self.decoder.is_empty() || self.settings.given.is_some()
    }

    /// The decoders that were named.
    pub fn list(&self) -> &[Decoder] {
        &self.decoder
    }

    /// The one decoder that the flags define, where a list makes no sense.
    pub fn decoding(&self) -> Result<Decoding> {
        Ok(self.settings().for_only(&self.decoder)?)
    }

    /// The settings, with the first decoder of the list.
    pub fn settings(&self) -> Decoding {
        let mut decoding = self.settings.decoding();
        decoding.decoder = self.decoder.first().copied().unwrap_or_default();
        decoding
    }
}

/// The same flags, each of which takes a list.
#[derive(clap::Args)]
#[command(next_help_heading = "Decoders; a flag with a count or a name takes a list")]
pub struct DecoderLists {
    /// The decoders [default: ibdd]
    #[arg(long, value_delimiter = ',', ignore_case = true, value_parser = choice::<Decoder>(Decoder::NAMES))]
    decoder: Vec<Decoder>,
    #[command(flatten)]
    settings: SettingLists,
}

impl DecoderLists {
    pub fn fill_in(&self, options: &mut CompareOptions) -> Result<()> {
        let decoding = |&decoder: &Decoder| {
            let mut decoding = blank();
            decoding.decoder = decoder;
            decoding
        };
        options.decoders = self.decoder.iter().map(decoding).collect();
        self.settings.0.iter().try_for_each(|(setting, values)| options.vary(setting.flag(), values))
    }
}

/// Each setting that is given, with the text of its list.
struct SettingLists(Vec<(Setting, String)>);

impl clap::Args for SettingLists {
    fn augment_args(command: Command) -> Command {
        command.args(Setting::all().map(|setting| match setting.form() {
            SettingForm::Switch | SettingForm::Numbers(_) => flag(setting),
            _ => flag(setting).value_delimiter(',').action(ArgAction::Append),
        }))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl clap::FromArgMatches for SettingLists {
    fn from_arg_matches(matches: &ArgMatches) -> std::result::Result<Self, clap::Error> {
        let list = |setting: Setting| {
            let values: Vec<&str> = matches.get_many::<String>(setting.flag())?.map(String::as_str).collect();
            Some((setting, values.join(",")))
        };
        Ok(Self(Setting::all().filter_map(list).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> std::result::Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|lists| *self = lists)
    }
}

/// The settings of a command line that gives none.
fn blank() -> Decoding {
    Decoding::default().with_usual_iterations()
}

/// One flag for each [`Setting`], or only for those that a design takes.
#[derive(Default)]
pub struct SettingFlags<const FOR_DESIGN: bool> {
    given: Option<Decoding>,
}

impl<const FOR_DESIGN: bool> SettingFlags<FOR_DESIGN> {
    fn all() -> impl Iterator<Item = Setting> {
        Setting::all().filter(|setting| !FOR_DESIGN || DesignOptions::SETTINGS.contains(&setting.flag()))
    }

    pub fn decoding(&self) -> Decoding {
        self.given.clone().unwrap_or_else(blank)
    }
}

/// The flag of a setting. Its value is text that the setting reads.
fn flag(setting: Setting) -> Arg {
    let flag = Arg::new(setting.flag()).long(setting.flag()).help(setting.help());
    let readable = move |text: &str| setting.set(&mut Decoding::default(), text).map(|()| text.to_owned());
    match setting.form() {
        SettingForm::Switch => flag.action(ArgAction::Set).num_args(0).default_missing_value("true"),
        SettingForm::Choice(name, words) => {
            let words = PossibleValuesParser::new(words).map(|word| word.to_lowercase());
            flag.value_name(name).ignore_case(true).value_parser(words)
        }
        SettingForm::Number(name) | SettingForm::Numbers(name) => {
            flag.value_name(name).allow_hyphen_values(true).value_parser(readable)
        }
        SettingForm::Count(name) | SettingForm::CountOrInfinite(name) => {
            flag.value_name(name).value_parser(readable)
        }
        _ => flag.value_parser(readable),
    }
}

impl<const FOR_DESIGN: bool> clap::Args for SettingFlags<FOR_DESIGN> {
    fn augment_args(command: Command) -> Command {
        command.args(Self::all().map(flag))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl<const FOR_DESIGN: bool> clap::FromArgMatches for SettingFlags<FOR_DESIGN> {
    fn from_arg_matches(matches: &ArgMatches) -> std::result::Result<Self, clap::Error> {
        let mut flags = Self::default();
        flags.update_from_arg_matches(matches)?;
        Ok(flags)
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> std::result::Result<(), clap::Error> {
        for setting in Self::all() {
            if let Some(text) = matches.get_one::<String>(setting.flag()) {
                setting
                    .set(self.given.get_or_insert_with(blank), text)
                    .map_err(|cause| clap::Error::raw(clap::error::ErrorKind::ValueValidation, cause))?;
            }
        }
        Ok(())
    }
}
