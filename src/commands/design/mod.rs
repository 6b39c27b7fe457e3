//! `errfloor design`: the best codes for a rate and a target.

mod measured;
mod search;

use errfloor_analysis::floor::{Model, Post};
use errfloor_analysis::{Evolution, Miscorrection, Window};
use errfloor_codes::{Family, Iterations};

use errfloor_validation::Decoder;

use self::search::{Candidate, Found, Search};
use crate::confirm::MeasureFlags;
use crate::failure::{Result, refuse};
use crate::flags::{MiscorrectionFlag, choice, parse_count, parse_target_ber};
use crate::report::{Cell, Report, Table};

const LOWEST_RATE: f64 = 0.3;
const HIGHEST_RATE: f64 = 0.999;
const MAX_T: u64 = 12;
const MAX_TOP: u64 = 100;

/// Find the codes with the most coding gain at a rate, whose floor meets a target
#[derive(clap::Args)]
#[command(after_help = "Example:\n  errfloor design --overhead 6.7% --target-ber 1e-15 --max-bits 300000")]
#[command(group(clap::ArgGroup::new("redundancy").required(true).args(["rate", "overhead"])))]
pub struct Args {
    /// The lowest code rate, such as 0.9 or 239/255
    #[arg(long, value_parser = parse_rate, allow_hyphen_values = true)]
    rate: Option<f64>,
    /// The highest overhead instead: 20%, 20 or 0.2
    #[arg(long, value_parser = parse_overhead, allow_hyphen_values = true)]
    overhead: Option<f64>,
    /// The bit error rate to reach
    #[arg(long, value_parser = parse_target_ber, default_value = "1e-15", allow_hyphen_values = true)]
    target_ber: f64,
    /// The most bits in a frame: the whole array of a block code, or one period of a chain
    #[arg(long, value_name = "BITS", value_parser = parse_count, default_value = "1e6", allow_hyphen_values = true)]
    max_bits: u64,
    /// The most errors that a component corrects
    #[arg(long, value_name = "T", default_value_t = 8, value_parser = clap::value_parser!(u64).range(1..=MAX_T))]
    max_t: u64,
    /// The families to search, as a list [default: all five]
    #[arg(long, value_delimiter = ',')]
    family: Vec<Family>,
    /// The post-processing to allow, as a list in order of preference
    #[arg(long, value_delimiter = ',', default_value = "none,flip,erase")]
    post: Vec<Post>,
    /// Iterations; in a chain, at each place of the window
    #[arg(long, value_name = "N", default_value_t)]
    iterations: Iterations,
    /// Blocks in the window of a chain [default: 8]
    #[arg(long, value_name = "BLOCKS")]
    window: Option<usize>,
    #[command(flatten)]
    miscorrection: MiscorrectionFlag,
    /// How many codes to list
    #[arg(long, value_name = "N", default_value_t = 10, value_parser = clap::value_parser!(u64).range(1..=MAX_TOP))]
    top: u64,
    #[command(flatten)]
    measure: MeasureFlags,
    /// The decoder to measure [default: ibdd]
    #[arg(long, ignore_case = true, value_parser = choice::<Decoder>(Decoder::NAMES), requires = "measure")]
    decoder: Option<Decoder>,
}

fn parse_rate(text: &str) -> std::result::Result<f64, String> {
    let (data, sent) = text.split_once('/').unwrap_or((text, "1"));
    let rate =
        data.trim().parse::<f64>().ok().zip(sent.trim().parse::<f64>().ok()).map(|(data, sent)| data / sent);
    rate.filter(|rate| (LOWEST_RATE..=HIGHEST_RATE).contains(rate))
        .ok_or_else(|| format!("give a rate from {LOWEST_RATE} to {HIGHEST_RATE}, such as 0.9 or 239/255"))
}

/// The rate that an overhead leaves. A bare number is in percent from 1 on, and a fraction below that.
fn parse_overhead(text: &str) -> std::result::Result<f64, String> {
    let percent = text.trim().strip_suffix('%');
    let value = percent.unwrap_or(text).trim().parse::<f64>().ok();
    let rate = value
        .map(|value| 1.0 / (1.0 + if percent.is_some() || value >= 1.0 { value / 100.0 } else { value }));
    rate.filter(|rate| (LOWEST_RATE..=HIGHEST_RATE).contains(rate)).ok_or_else(|| {
        format!("give an overhead such as 20%, which leaves a rate from {LOWEST_RATE} to {HIGHEST_RATE}")
    })
}

impl Args {
    fn search(&self) -> Search {
        let mut evolution = Evolution::default();
        (evolution.iterations, evolution.window) = (self.iterations, self.window.map(Window::Frames));
        evolution.miscorrection = self.miscorrection.model_or(Miscorrection::Derived);
        let is_wanted = |family: &Family| self.family.is_empty() || self.family.contains(family);
        Search {
            rate: self.rate.or(self.overhead).expect("the parser asks for one of the two"),
            target_ber: self.target_ber,
            max_bits: self.max_bits,
            max_t: self.max_t as usize,
            families: Family::NAMED.into_iter().filter(is_wanted).collect(),
            posts: self.post.clone(),
            evolution,
            count: self.top as usize,
        }
    }

    pub fn run(&self) -> Result<Report> {
        let search = self.search();
        let found = search.run()?;
        if found.designs == 0 {
            refuse!(
                "no code of rate {:.4} fits in {} bits a frame; raise --max-bits, lower the rate or allow more families",
                search.rate,
                search.max_bits
            );
        } else if found.candidates.is_empty() {
            refuse!(
                "all {} codes of rate {:.4} within {} bits a frame have their floor above {:e}; raise --max-bits, \
                 --max-t or --target-ber, or allow more under --post",
                found.designs,
                search.rate,
                search.max_bits,
                search.target_ber
            );
        }
        let mut report = Report::default();
        facts(&search, &found, &mut report);
        report.table("candidates", table(&search, &found.candidates));
        if self.measure.measure {
            measured::add(
                &self.measure,
                &search,
                self.decoder.unwrap_or_default(),
                &found.candidates,
                &mut report,
            )?;
        }
        notes(&search, &found.candidates, &mut report);
        Ok(report)
    }
}

fn facts(search: &Search, found: &Found, report: &mut Report) {
    let (overhead, model) = (100.0 * (1.0 / search.rate - 1.0), search.evolution.miscorrection);
    report.fact("Rate", format!("at least {:.4} (at most {overhead:.2}% overhead)", search.rate));
    report.fact(
        "Target",
        format!("BER {:e}, with at most {} bits a frame", search.target_ber, search.max_bits),
    );
    let miscorrections = match model {
        Miscorrection::None => "no miscorrections".to_owned(),
        model => format!("the {model} model of miscorrections"),
    };
    report.fact("Ranked by", format!("density evolution with {miscorrections}, {}", search.evolution));
    let (designs, passed_over) = (found.designs, found.floor_too_high);
    report.fact(
        "Searched",
        format!(
            "{designs} BCH designs up to t = {}; {passed_over} of the best have too high a floor",
            search.max_t
        ),
    );
    report.field("min_rate", search.rate);
    report.field("target_ber", search.target_ber);
    report.field("max_bits", search.max_bits);
    report.field("miscorrection", model.to_string());
}

fn table(search: &Search, candidates: &[Candidate]) -> Table {
    let mut table = Table::new(&[
        ("name", "Code"),
        ("t", "t"),
        ("post", "Post"),
        ("rate", "Rate"),
        ("frame_bits", "Bits"),
        ("p", "p"),
        ("ncg_db", "Gain (dB)"),
        ("gap_db", "Gap (dB)"),
        ("floor_ber", "Floor"),
        ("floor_margin_decades", "Margin"),
        ("floor_converged", ""),
        ("floor_model", ""),
    ]);
    for Candidate { code, post, target, floor_ber, floor_converged, floor_model } in candidates {
        table.push([
            code.name().into(),
            code.components()[0].t().into(),
            post.to_string().into(),
            Cell::Fixed(code.rate(), 4),
            code.frame_bits().into(),
            target.p.map(|p| Cell::Fixed(p, 5)).into(),
            target.ncg_db.map(|gain| Cell::Fixed(gain, 2)).into(),
            target.gap_db.map(|gap| Cell::Fixed(gap, 2)).into(),
            (*floor_ber).into(),
            Cell::Fixed(search.target_ber.log10() - floor_ber.log10(), 1),
            (*floor_converged).into(),
            floor_model.to_string().into(),
        ]);
    }
    table
}

fn notes(search: &Search, candidates: &[Candidate], report: &mut Report) {
    let flatters = match search.evolution.miscorrection {
        Miscorrection::None => "It ignores miscorrections",
        _ => "Its miscorrection model is that of extrinsic messages, so plain iBDD loses more",
    };
    report.note(format!(
        "p, the net coding gain and the gap to hard-decision capacity are limits for long codes. A real code \
         falls short of density evolution, the more so the smaller its frame. {flatters}."
    ));
    report.note(
        "The margin is the decades from the floor up to the target. The floor ignores miscorrections, which \
         raise it by one or two decades, and by more after post-processing.",
    );
    if candidates.iter().any(|pick| pick.post != Post::None && pick.code.components()[0].extension() == 0) {
        report.note(
            "Post-processing needs the failed words to know that they failed. Without an extension bit they often \
             miscorrect instead, so measure such a code before trusting its floor.",
        );
    }
    if candidates.iter().any(|candidate| !candidate.floor_converged) {
        report.note(
            "Some floors are rough, as their sums have not converged at that p. `errfloor predict` has more.",
        );
    }
    for Candidate { code, floor_model, .. } in
        candidates.iter().filter(|pick| pick.floor_model != Model::Exact)
    {
        report.note(format!("The floor of {code} is only the approximation of --model {floor_model}."));
    }
    candidates[0].target.capacity_note().into_iter().for_each(|note| report.note(note));
}
