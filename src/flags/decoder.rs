//! The flags that define a decoder.

use std::str::FromStr;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use errfloor_codes::{Code, Iterations, Side};
use errfloor_validation::{Channel, Decoder, Decoding, Error, Order, Post};

use super::weight::{self, WeightFlags};
use crate::failure::{Result, refuse};

/// The parser of a choice with these spellings, which `--help` lists.
pub fn choice<T>(names: &'static [&'static str]) -> impl TypedValueParser<Value = T>
where
    T: FromStr<Err = Error> + Clone + Send + Sync + 'static,
{
    PossibleValuesParser::new(names).try_map(|name| name.to_ascii_lowercase().parse())
}

/// The parser of `--first`.
pub fn side() -> impl TypedValueParser<Value = Side> {
    PossibleValuesParser::new(["rows", "columns"])
        .map(|name| if name.eq_ignore_ascii_case("rows") { Side::Row } else { Side::Column })
}

#[derive(clap::Args, Clone, Default, PartialEq)]
#[command(next_help_heading = "Decoder")]
pub struct DecoderFlags {
    /// The decoder [default: ibdd]
    #[arg(long, value_delimiter = ',', ignore_case = true, value_parser = choice::<Decoder>(Decoder::NAMES))]
    decoder: Vec<Decoder>,
    /// Post-processing of what the iterations leave [default: none]
    #[arg(long, ignore_case = true, value_parser = choice::<Post>(Post::NAMES))]
    post: Option<Post>,
    /// Iterations, or inf; in a chain, at each place of the window [default: 10]
    #[arg(long, value_name = "N")]
    iterations: Option<Iterations>,
    /// Blocks in the window of a chain [default: 8]
    #[arg(long, value_name = "BLOCKS")]
    window: Option<usize>,
    /// The end of the window at which an iteration starts [default: newest]
    #[arg(long, ignore_case = true, value_parser = choice::<Order>(Order::NAMES))]
    order: Option<Order>,
    /// The side of a block code that is decoded first [default: rows]
    #[arg(long, value_name = "SIDE", ignore_case = true, value_parser = side())]
    first: Option<Side>,
    /// Correct fewer errors in this many first iterations
    #[arg(long, value_name = "N")]
    reduced_iterations: Option<u32>,
    /// Errors corrected in those iterations [default: t - 1]
    #[arg(long, value_name = "T")]
    reduced_t: Option<usize>,
    /// Conflicts that an anchor survives [default: 1]
    #[arg(long, value_name = "N")]
    conflict_threshold: Option<usize>,
    /// Anchor decoding visits a word only once in a half-iteration, even if it is released
    #[arg(long)]
    single_visit: bool,
    /// Iterations after post-processing [default: --iterations; 1 after flip in a block code; 0 after gd, and
    /// after erase in a binary code or a chain]
    #[arg(long, value_name = "N")]
    post_iterations: Option<u32>,
    #[command(flatten)]
    weight: WeightFlags,
}

impl DecoderFlags {
    /// Whether any of the flags is on the command line.
    pub fn is_given(&self) -> bool {
        *self != Self::default()
    }

    /// The settings as given, for a formula, which has no limit on the size of the code.
    pub fn unresolved(&self) -> Result<Decoding> {
        Ok(self.settings(self.only()?.unwrap_or(Decoder::Genie)))
    }

    /// The decoder that was named, where a list makes no sense.
    pub fn only(&self) -> Result<Option<Decoder>> {
        if self.decoder.iter().any(|&decoder| decoder != self.decoder[0]) {
            refuse!("only simulate takes a list of decoders; give --decoder one name");
        }
        Ok(self.decoder.first().copied())
    }

    /// The one decoder that the flags define, resolved for `code`.
    pub fn decoding(&self, code: &Code) -> Result<Decoding> {
        self.decoding_on(code, Channel::Bsc, None)
    }

    /// The same, on a channel that may give reliabilities.
    pub fn decoding_on(&self, code: &Code, channel: Channel, threads: Option<usize>) -> Result<Decoding> {
        weight::resolve(self.settings(self.only()?.unwrap_or_default()), code, channel, threads)
    }

    /// Each decoder of the list, resolved for `code`. A weight that is not given is searched for on `channel`.
    pub fn decodings(&self, code: &Code, channel: Channel, threads: Option<usize>) -> Result<Vec<Decoding>> {
        let mut all = Vec::new();
        for &decoder in if self.decoder.is_empty() { &[Decoder::Ibdd] } else { &self.decoder[..] } {
            let decoding = weight::resolve(self.settings(decoder), code, channel, threads)?;
            if !all.contains(&decoding) {
                all.push(decoding);
            }
        }
        Ok(all)
    }

    fn settings(&self, decoder: Decoder) -> Decoding {
        // In a list, a flag of one decoder passes the others by.
        let is_for = |owner| decoder == owner || !self.decoder.contains(&owner);
        let mut decoding = Decoding::default();
        decoding.decoder = decoder;
        decoding.post = self.post.unwrap_or_default();
        decoding.iterations = self.iterations.unwrap_or_default();
        decoding.window = self.window;
        decoding.order = self.order;
        decoding.first = self.first;
        decoding.reduced_iterations = self.reduced_iterations;
        decoding.reduced_t = self.reduced_t;
        decoding.post_iterations = self.post_iterations;
        if is_for(Decoder::Anchor) {
            decoding.conflict_threshold = self.conflict_threshold;
            decoding.revisit = self.single_visit.then_some(false);
        }
        if is_for(Decoder::IbddSr) {
            self.weight.apply(&mut decoding);
        }
        decoding
    }
}
