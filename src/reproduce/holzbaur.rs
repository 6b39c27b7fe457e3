//! Holzbaur, Bartz and Wachter-Zeh, "Improved Decoding and Error Floor Analysis of Staircase Codes".

use errfloor_analysis::floor::{Floor, FloorOptions, Model, Term};
use errfloor_analysis::{LogReal, gain};
use errfloor_codes::Code;
use errfloor_curves::Rate;
use errfloor_validation::{Channel, Decoder, Estimate, Injection, Order, Post, Shape};

use super::compare::Comparison;
use super::curves::{JoinedCurve, down_to, line, overlay};
use super::folder::{Folder, Sweep};
use super::paper::Item;
use super::published::{self, TableRow, number};
use crate::crossing::crossing;
use crate::error::Result;
use crate::run::{DEFAULT_SEED, inject};

const P: f64 = 5e-3;
/// The paper's fitted stand-in for miscorrections.
const XI: f64 = 1.6e-3;
/// Rare-event estimates of this chain take many minutes, so they begin only at this depth.
const RARE_DEPTH: f64 = 2.0;
/// The paper plants "more than 2000" patterns of each kind.
const PUBLISHED_TRIALS: u64 = 2000;

pub fn items(folder: &mut Folder) -> Result<Vec<Item>> {
    let code: Code = "holzbaur".parse()?;
    let (table, unresolved) = table_1(folder, &code)?;
    Ok(vec![table, figure_6(folder, &code, &unresolved)?])
}

fn decoder<'a>(label: &str, code: &'a Code, post: Post) -> Sweep<'a> {
    Sweep::new(label, code, Decoder::Ibdd, post, 10).with(|decoding| {
        decoding.window = Some(7);
        decoding.order = Some(Order::Oldest);
    })
}

fn formula(code: &Code, model: Model) -> Result<Floor> {
    let mut options = FloorOptions::default();
    options.model = model;
    options.xi = XI;
    options.max_size = Some(7);
    Ok(Floor::new(code, &options)?)
}

fn term(terms: &[Term], shape: Shape) -> LogReal {
    let is_wanted = |term: &&Term| Shape::from(*term) == shape;
    terms.iter().filter(is_wanted).map(|term| term.ber).sum()
}

/// The table, and the share of each of its kinds of pattern that our decoder leaves unresolved.
fn table_1(folder: &Folder, code: &Code) -> Result<(Item, Vec<(Shape, f64)>)> {
    folder.begin("Table 1");
    let old = formula(code, Model::Smith)?.terms(P);
    let new = formula(code, Model::Holzbaur)?.terms(P);
    let decoding = decoder("", code, Post::Flip).decoding;
    let trials = folder.scaled(10_000.0);
    let mut formulas = Vec::new();
    let mut planted = Vec::new();
    let mut shares = Vec::new();
    for row in published::holzbaur_table() {
        let TableRow { rows, cols, weight, .. } = row;
        let shape = Shape { rows, cols, weight };
        let name = format!("({rows}, {cols}, {weight})");
        let misprint = "The other rows follow from the same formula, so this looks like a misprint.";
        for (column, printed, terms) in [("P_C,old", &row.old, &old), ("P_C,new", &row.new, &new)] {
            formulas.push(
                Comparison::printed(&format!("{column} {name}"), printed, term(terms, shape))
                    .because(misprint),
            );
        }
        let injection = Injection::new(code, &decoding, Channel::Bsc, shape, DEFAULT_SEED)?;
        let solved = inject(injection, trials, &folder.budget)?.solved;
        folder.proceed()?;
        let ours = Estimate::exact(trials - solved, trials);
        let whole = term(&new, shape).value();
        let theirs = (1.0 - row.solved_percent / 100.0) * PUBLISHED_TRIALS as f64;
        let theirs = Estimate::exact(theirs.round() as u64, PUBLISHED_TRIALS);
        for (column, printed, scale) in [
            ("Unsolved share", format!("{:.3}", 1.0 - row.solved_percent / 100.0), 1.0),
            ("P_floor,new", row.floor.clone(), whole),
        ] {
            let [value, low, high] = [ours.value, Some(ours.low), Some(ours.high)]
                .map(|share| share.map(|share| LogReal::new(share * scale)));
            let range = (theirs.low * scale, theirs.high * scale);
            let rule = "The published share is given the noise of 2000 trials.";
            let comparison = Comparison::rates(
                &format!("{column} {name}"),
                &printed,
                range,
                Rate { value, low, high },
                rule,
            );
            planted.push(comparison.because("The paper leaves the details of its decoder open."));
        }
        shares.push((shape, ours.value.unwrap_or(0.0)));
    }
    let item = Item {
        name: "Table 1",
        caption: format!(
            "Stall patterns of K rows, L columns and weight ε in {code} at p = {P}, with the paper's ξ = {XI}: what \
             they add to the floor by equations (9) and (11), and what is left when {trials} of each kind are \
             planted in our decoder with flipping."
        ),
        published: "the whole table.",
        comparisons: formulas.into_iter().chain(planted).collect(),
        ..Item::default()
    };
    Ok((item, shares))
}

fn figure_6(folder: &mut Folder, code: &Code, unresolved: &[(Shape, f64)]) -> Result<Item> {
    folder.begin("Figure 6");
    let values = [0.0058, 0.0054, 0.0052, P, 0.0046];
    let mut sweep = |series: Sweep| match folder.depth < RARE_DEPTH {
        true => folder.sweep(&series, &values[..4], 1e6).map(JoinedCurve::from),
        false => folder.deep_sweep(&series, &values, 1e6),
    };
    let plain = sweep(decoder("Regular decoder", code, Post::None))?;
    let flip = sweep(decoder("With flipping", code, Post::Flip).with(|decoding| decoding.window = Some(9)))?;
    let new = formula(code, Model::Holzbaur)?;
    let improved = |p: f64| {
        let terms = new.terms(p);
        unresolved.iter().map(|&(shape, share)| term(&terms, shape) * LogReal::new(share)).sum()
    };
    let range = (0.003, 0.0058);
    let lines = vec![
        line(code, "Equation (11)", range, |p| new.at(p).ber),
        line(code, "The same, less solved shares", range, improved),
    ];
    let at_target = crossing(&lines[1], 1e-15);
    let in_db = |figure: &dyn Fn(f64) -> f64| at_target.map(|span| span.map(figure));
    let rate = format!("{}/255", (code.rate() * 255.0).round());
    let comparisons = vec![
        Comparison::exact("Rate, in Section 1", &published::text("holzbaur-rate"), &rate),
        Comparison::exact("Rate, in Section 4.2", &published::text("holzbaur-rate-again"), &rate)
            .because("It is a misprint."),
        Comparison::rate("Regular decoder at p = 0.005", number("holzbaur-floor-plain"), plain.ber_at(P)).because("With plain iBDD this p still lies in the waterfall, above the floor."),
        Comparison::rate(
            "With flipping, by the paper's method",
            number("holzbaur-floor-flip"),
            LogReal::into(improved(P)),
        )
        .because("Our decoder solves other shares of the planted patterns."),
        Comparison::rate("With flipping, real decoder", number("holzbaur-floor-flip"), flip.ber_at(P))
            .because(
                "The paper could only estimate this, from patterns planted in a frame with no other errors, and plain iBDD is still in its waterfall here.",
            ),
        Comparison::near(
            "Coding gain at 1e-15 by the paper's method, dB",
            number("holzbaur-gain"),
            0.03,
            in_db(&|p| gain::net_coding_gain_db(code.rate(), p, 1e-15)),
        )
        .because("Our decoder solves other shares of the planted patterns."),
        Comparison::near(
            "Gap to capacity, dB",
            number("holzbaur-gap"),
            0.2,
            in_db(&|p| gain::gap_to_capacity_db(code.rate(), p)),
        ),
    ];
    Ok(Item {
        name: "Figure 6",
        caption: "The regular decoder with a window of 7 blocks, oldest first, against the one that flips. The \
                  paper gives that one a slightly larger window, and no iteration count; we use 9 blocks and 10 \
                  iterations. The lines use the paper's ξ and our solved shares."
            .to_owned(),
        published: "none of the curves; the figures of Sections 1 and 4.2.",
        figures: vec![folder.draw("figure-6", &overlay(code.name(), &[&plain, &flip], lines), &down_to(-17.0))?],
        comparisons,
    })
}
