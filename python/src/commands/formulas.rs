//! `code`, `count`, `patterns`, `floor` and `de`.

use errfloor::code::{ParameterOptions, Parameters, Presets};
use errfloor::count::{self, Count, Grid};
use errfloor::evolution::{WaterfallCurve, WaterfallCurveOptions, Window};
use errfloor::figure::Destination;
use errfloor::floor::{FloorCurve, FloorCurveOptions};
use errfloor::patterns::{Patterns, PostProcessing, SearchOptions};
use errfloor::progress::Monitor;
use errfloor::{Error, parse};
use pyo3::prelude::*;

use super::shared::{Work, decoding, miscorrection};
use crate::answer::{Outcome, Pictures, Tables};
use crate::keywords::Keywords;

pub fn code(keywords: &mut Keywords) -> Work {
    keywords.excludes("list", &["code", "inner", "interleave", "line_rate", "decoder", "window"]);
    keywords.switch("list");
    let code = keywords.read("code", parse::code).map(|code| keywords.behind_inner(code));
    let mut options = ParameterOptions::default();
    options.decoding = decoding(keywords);
    options.interleave = keywords.get("interleave");
    options.line_rate = keywords.read("line_rate", parse::line_rate);
    Box::new(move || match code {
        Some(code) => Ok(Parameters::with_options(&code, &options)?.report().into()),
        None => Ok(Presets::default().report().into()),
    })
}

fn grid(keywords: &mut Keywords) -> Result<Grid, Error> {
    let rows = keywords.get("rows");
    let cols = keywords.get("cols");
    count::grid(rows, cols, keywords.read("t", parse::pair), keywords.switch("symmetric"))
}

pub fn count(keywords: &mut Keywords, monitor: Monitor) -> Work {
    keywords.excludes("row_sums", &["rows", "cols", "t", "symmetric", "method"]);
    if keywords.has("row_sums") != keywords.has("col_sums") {
        keywords.refuse("--row-sums and --col-sums go together; give both");
    }
    let grid = grid(keywords);
    let method = keywords.get("method").unwrap_or_default();
    let [rows, cols] = ["row_sums", "col_sums"].map(|name| keywords.list(name, str::parse::<usize>));
    Box::new(move || {
        let count = match rows.is_empty() {
            true => Count::monitored(&grid?, method, &monitor),
            false => Count::with_sums_monitored(&rows, &cols, &monitor),
        };
        Ok(count?.report().into())
    })
}

pub fn patterns(keywords: &mut Keywords, monitor: Monitor) -> Work {
    keywords.excludes("weight", &["max_weight"]);
    keywords.excludes("iterations", &["post_iterations"]);
    let grid = grid(keywords);
    let mut options = SearchOptions::default();
    options.post = keywords.get("post").unwrap_or(PostProcessing::Flip);
    keywords.set("detect", &mut options.detect);
    keywords.set("rounds", &mut options.rounds);
    options.iterations = keywords.read("post_iterations", parse::post_iterations);
    options.iterations = options.iterations.or(keywords.read("iterations", parse::post_iterations));
    options.distances = keywords.read("d", parse::pair);
    options.within = keywords.switch("within");
    let weight: Option<usize> = keywords.get("weight");
    let most = keywords.get("max_weight");
    options.weights = weight.unwrap_or(0)..=weight.or(most).unwrap_or(usize::MAX);
    let classes = |text: &str| match text {
        "true" => Ok(Patterns::DEFAULT_CLASSES),
        _ => parse::count(text).map(|count| count as usize),
    };
    let show = keywords.read("show", classes);
    let plot = keywords.read("plot", |path| Destination::picture(path));
    options.classes = show.or(plot.as_ref().map(|_| Patterns::DEFAULT_CLASSES)).unwrap_or(0);
    let font_size = keywords.read("font_size", parse::font_size);
    Box::new(move || {
        let patterns = Patterns::monitored(&grid?, &options, &monitor)?;
        let mut outcome =
            Outcome::from(if show.is_some() { patterns.report() } else { patterns.report_without_classes() });
        outcome.late_error = plot.and_then(|plot| patterns.draw(&plot, font_size).err());
        Ok(outcome)
    })
}

pub fn floor(keywords: &mut Keywords, monitor: Monitor) -> PyResult<Work> {
    let code = keywords.code()?;
    let pictures = Pictures::take(keywords);
    let mut options = FloorCurveOptions::default();
    keywords.set_by("p", &mut options.p, parse::probabilities);
    keywords.set_by("ebn0", &mut options.ebn0_db, parse::decibels);
    options.terms = keywords.read("terms", parse::terms);
    options.by_component = keywords.switch("by_component");
    let tables = Tables::take(keywords);
    options.monitor = monitor;
    options.trials = keywords.read("trials", parse::count);
    options.seed = keywords.get("seed");
    let floor = &mut options.floor;
    keywords.set("model", &mut floor.model);
    keywords.set("post", &mut floor.post);
    keywords.set("xi", &mut floor.xi);
    keywords.set("channel", &mut floor.channel);
    floor.first = keywords.get("first");
    floor.max_size = keywords.get("max_size");
    floor.solved = keywords.list("solved", parse::solved);
    Ok(Box::new(move || {
        let curve = FloorCurve::new(&code, &options)?;
        Ok(pictures.add_to(tables.add_to(Outcome::drawn(curve.report(), move || Ok(curve.figure())))))
    }))
}

pub fn de(keywords: &mut Keywords, monitor: Monitor) -> PyResult<Work> {
    let code = keywords.code()?;
    let pictures = Pictures::take(keywords);
    let mut options = WaterfallCurveOptions::default();
    keywords.excludes("window", &["window_positions"]);
    keywords.excludes("order", &["schedule"]);
    keywords.set_by("p", &mut options.p, parse::probabilities);
    keywords.set("channel", &mut options.channel);
    keywords.set_by("target_ber", &mut options.target_ber, parse::target_ber);
    keywords.set("model", &mut options.model);
    options.decoder = keywords.get("decoder");
    let settings = &mut options.evolution;
    keywords.set("iterations", &mut settings.iterations);
    miscorrection(keywords, &mut settings.miscorrection);
    settings.schedule = keywords.get("schedule").or(keywords.get("order"));
    settings.first = keywords.get("first");
    settings.window = keywords.get("window").map(Window::Frames);
    settings.window = settings.window.or(keywords.get("window_positions").map(Window::Positions));
    settings.step = keywords.get("step");
    settings.positions = keywords.get("positions");
    Ok(Box::new(move || {
        let curve = WaterfallCurve::monitored(&code, &options, &monitor)?;
        Ok(pictures.add_to(Outcome::drawn(curve.report(), move || curve.figure())))
    }))
}
