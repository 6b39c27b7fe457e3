//! The keywords that several commands share.

use errfloor::curves::{Decimal, ReadOptions};
use errfloor::evolution::Miscorrection;
use errfloor::{Decoder, Decoding, Error, Setting};
use strum::VariantNames;

use crate::answer::Outcome;
use crate::keywords::Keywords;

pub type Work = Box<dyn FnOnce() -> Result<Outcome, Error> + Send>;

/// The settings, with the first decoder of the list, and the list.
pub fn decoders(keywords: &mut Keywords) -> (Decoding, Vec<Decoder>) {
    let list: Vec<Decoder> = keywords.list("decoder", str::parse);
    let mut decoding = keywords.own.pop().unwrap_or_default().with_usual_iterations();
    decoding.decoder = list.first().copied().unwrap_or_default();
    for setting in Setting::all() {
        keywords.read(&setting.keyword(), |text| setting.set(&mut decoding, text));
    }
    (decoding, list)
}

/// The one decoder, where a list makes no sense.
pub fn decoding(keywords: &mut Keywords) -> Decoding {
    let (decoding, list) = decoders(keywords);
    decoding.for_only(&list).unwrap_or_else(|refusal| {
        keywords.refuse(refusal.to_string());
        decoding
    })
}

/// The same, unless no keyword speaks of the decoder.
pub fn given_decoding(keywords: &mut Keywords) -> Option<Decoding> {
    let before = keywords.left();
    let decoding = decoding(keywords);
    (keywords.left() < before).then_some(decoding)
}

/// `True` is the bare flag.
pub fn miscorrection(keywords: &mut Keywords, model: &mut Miscorrection) {
    keywords.set_by("miscorrection", model, |text| if text == "true" { "published" } else { text }.parse());
}

pub fn reading(keywords: &mut Keywords) -> ReadOptions {
    let mut options = ReadOptions::default();
    options.columns = keywords.each("column", str::parse);
    options.skip_lines = keywords.each("skip_lines", str::parse);
    options.decimal = keywords.choice("decimal", Decimal::VARIANTS);
    options
}
