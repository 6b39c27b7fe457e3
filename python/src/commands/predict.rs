//! `predict`, `compare` and `design`.

use errfloor::compare::{Against, CompareOptions, Comparison};
use errfloor::design::{Design, DesignOptions};
use errfloor::predict::{AnyPrediction, Effort, PredictOptions};
use errfloor::progress::Monitor;
use errfloor::{Decoder, Decoding, InnerCode, Setting, parse};
use pyo3::prelude::*;
use strum::VariantNames;

use super::shared::{Work, decoding, miscorrection};
use crate::answer::{Outcome, Pictures, Tables};
use crate::keywords::Keywords;

fn effort(keywords: &mut Keywords) -> Effort {
    let mut effort = Effort::default();
    effort.precision_db = keywords.read("precision", parse::decibel_precision);
    effort.time = keywords.read("time", parse::time);
    effort.threads = keywords.get("threads");
    keywords.set("seed", &mut effort.seed);
    effort
}

fn target_fer(keywords: &mut Keywords) -> Option<f64> {
    if keywords.has("target_ber") && keywords.has("target_fer") {
        keywords.refuse("--target-fer takes the place of --target-ber; give one of the two");
    }
    keywords.read("target_fer", parse::target_ber)
}

pub fn predict(keywords: &mut Keywords, monitor: Monitor) -> PyResult<Work> {
    let code = keywords.code()?;
    let code = keywords.behind_inner(code);
    let pictures = Pictures::take(keywords);
    let mut options = PredictOptions::default();
    keywords.set_by("p", &mut options.p, parse::probabilities);
    keywords.set_by("ebn0", &mut options.ebn0_db, parse::decibels);
    keywords.set_by("snr", &mut options.snr_db, parse::decibels);
    options.any_channel = keywords.get("channel");
    options.interleave = keywords.get("interleave");
    options.line_rate = keywords.read("line_rate", parse::line_rate);
    options.target_fer = target_fer(keywords);
    keywords.set_by("target_ber", &mut options.target_ber, parse::target_ber);
    miscorrection(keywords, &mut options.miscorrection);
    options.formulas = keywords.switch("formulas");
    options.measure = keywords.switch("measure");
    let is_chosen = keywords.has("decoder");
    options.decoding = decoding(keywords);
    options.effort = effort(keywords);
    options.monitor = monitor;
    if options.formulas && is_chosen && options.decoding.decoder == Decoder::default() {
        keywords.refuse(
            "the formulas are those of a genie; leave out --formulas to run the decoder that you chose",
        );
    }
    Ok(Box::new(move || {
        let prediction = AnyPrediction::new(&code, &options)?;
        Ok(pictures.add_to(Outcome::drawn(prediction.report(), move || prediction.figure())))
    }))
}

/// Those of one's own stand in the list in their order.
fn decoders(keywords: &mut Keywords) -> Vec<Decoding> {
    let mut own = std::mem::take(&mut keywords.own).into_iter().peekable();
    let decoding = |decoder: Decoder| {
        let mut decoding =
            own.next_if(|own| own.decoder == decoder).unwrap_or_default().with_usual_iterations();
        decoding.decoder = decoder;
        decoding
    };
    keywords.list("decoder", str::parse).into_iter().map(decoding).collect()
}

pub fn compare(keywords: &mut Keywords, monitor: Monitor) -> Work {
    let codes = keywords.each("code", parse::code);
    let inner: Option<InnerCode> = keywords.get("inner");
    let pictures = Pictures::take(keywords);
    let tables = Tables::take(keywords);
    let mut options = CompareOptions::default();
    options.decoders = decoders(keywords);
    for setting in Setting::all() {
        keywords.read(&setting.keyword(), |values| options.vary(setting.flag(), values));
    }
    keywords.set_by("target_ber", &mut options.target_bers, parse::target_bers);
    keywords.set_by("target_fer", &mut options.target_fers, parse::target_bers);
    options.channel = keywords.get("channel");
    options.interleaves = keywords.list("interleave", str::parse);
    options.max_window_bits = keywords.read("max_window_bits", parse::count);
    options.line_rate = keywords.read("line_rate", parse::line_rate);
    options.formulas = keywords.switch("formulas");
    options.effort = effort(keywords);
    options.against = keywords.choice("against", Against::VARIANTS);
    options.out = keywords.get("out");
    options.monitor = monitor;
    Box::new(move || {
        let behind_inner =
            |code: errfloor::Code| inner.clone().map_or(Ok(code.clone()), |inner| code.with_inner(inner));
        let codes = codes.into_iter().map(behind_inner).collect::<Result<Vec<_>, _>>()?;
        let comparison = Comparison::new(&codes, &options)?;
        Ok(pictures.add_to(tables.add_to(Outcome::drawn(comparison.report(), move || comparison.figure()))))
    })
}

pub fn design(keywords: &mut Keywords, monitor: Monitor) -> Work {
    let pictures = Pictures::take(keywords);
    let tables = Tables::take(keywords);
    let against = keywords.choice("against", Against::VARIANTS).unwrap_or(Against::WindowBits);
    let mut options = DesignOptions::default();
    if keywords.has("rate") == keywords.has("overhead") {
        keywords.refuse("give one of --rate and --overhead, such as --overhead 6.7%");
    }
    keywords.set_by("rate", &mut options.rate, parse::rate);
    keywords.set_by("overhead", &mut options.rate, parse::overhead);
    options.target_fer = target_fer(keywords);
    keywords.set_by("target_ber", &mut options.target_ber, parse::target_ber);
    keywords.set_by("max_bits", &mut options.max_bits, parse::count);
    options.min_data_bits = keywords.read("min_data_bits", parse::count);
    options.max_window_bits = keywords.read("max_window_bits", parse::count);
    options.line_rate = keywords.read("line_rate", parse::line_rate);
    keywords.set("max_t", &mut options.max_t);
    keywords.set("top", &mut options.top);
    options.families = keywords.list("family", str::parse);
    if keywords.has("post") {
        options.posts = keywords.list("post", str::parse);
    }
    options.window = keywords.get("window");
    options.settings = decoding(keywords);
    options.decoder = options.settings.decoder;
    options.iterations = options.settings.iterations;
    miscorrection(keywords, &mut options.miscorrection);
    options.formulas = keywords.switch("formulas");
    options.measure = keywords.switch("measure");
    options.effort = effort(keywords);
    options.monitor = monitor;
    Box::new(move || {
        let design = Design::new(&options)?;
        Ok(pictures
            .add_to(tables.add_to(Outcome::drawn(design.report(), move || Ok(design.figure(against))))))
    })
}
