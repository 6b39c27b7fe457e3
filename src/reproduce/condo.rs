//! Condo, Leduc-Primeau, Sarkis, Giard and Gross, "Stall Pattern Avoidance in Polynomial Product Codes".

use errfloor_analysis::count::Grid;
use errfloor_analysis::floor::{Floor, Model, Post as FloorPost};
use errfloor_analysis::patterns::{Detect, SearchOptions, search};
use errfloor_codes::Code;
use errfloor_curves::Curve;
use errfloor_validation::{Decoder, Post};

use super::compare::Comparison;
use super::curves::{down_to, falling, floor, line, overlay};
use super::folder::{Folder, Sweep};
use super::paper::Item;
use super::published::{self, number};
use crate::coded_channel::CodedChannel;
use crate::error::Result;
use crate::interval::Interval;

pub fn items(folder: &mut Folder) -> Result<Vec<Item>> {
    Ok(vec![table_1()?, figure_1(folder)?, figure_2(folder)?])
}

fn table_1() -> Result<Item> {
    let mut options = SearchOptions::default();
    options.detect = Detect::Minimal;
    options.within = true;
    options.weights = 12..=16;
    let counts = search(&Grid::new(4, 4, 2, 2)?, &options)?.counts;
    let compare = |tally: &errfloor_analysis::patterns::Tally| {
        let printed = published::text(&format!("condo-m{}", tally.weight));
        Comparison::exact(&format!("m({})", tally.weight), &printed, &tally.unresolved)
    };
    Ok(Item {
        name: "Table I",
        caption:
            "The stall patterns within 4×4 at t = 2 that flipping leaves unresolved, by exhaustive search. \
                  The table follows if a word with t + 2 errors is never flagged."
                .to_owned(),
        published: "the whole table.",
        comparisons: counts.iter().map(compare).collect(),
        ..Item::default()
    })
}

/// The paper's floors without and with flipping.
struct CondoFloors(Floor, Floor);

impl CondoFloors {
    fn new(code: &Code) -> Result<Self> {
        Ok(Self(floor(code, Model::Condo, FloorPost::None)?, floor(code, Model::Condo, FloorPost::Flip)?))
    }

    fn decades_gained(&self, p: f64) -> f64 {
        (self.0.at(p).ber / self.1.at(p).ber).log10()
    }

    fn lines(&self, code: &Code, labels: [&str; 2], range: (f64, f64)) -> Vec<Curve> {
        [&self.0, &self.1]
            .into_iter()
            .zip(labels)
            .map(|(floor, label)| line(code, label, range, |p| floor.at(p).ber))
            .collect()
    }
}

fn figure_1(folder: &mut Folder) -> Result<Item> {
    folder.begin("Figure 1");
    let code: Code = "condo-bch".parse()?;
    let values = falling(0.014, 0.001, 11);
    let mut curves = Vec::new();
    for (label, post, iterations, points) in [
        ("2 iterations", Post::None, 2, 11),
        ("2 iterations, flip", Post::Flip, 2, 11),
        ("4 iterations", Post::None, 4, 9),
        ("4 iterations, flip", Post::Flip, 4, 8),
    ] {
        let series = Sweep::new(label, &code, Decoder::Ibdd, post, iterations);
        curves.push(folder.deep_sweep(&series, &values[..points], 1e5)?);
    }
    let formulas = CondoFloors::new(&code)?;
    let points = published::haeger_figure_4("ibdd", "flip");
    let compare = |&(p, ber): &(f64, f64)| {
        Comparison::rate(&format!("4 iterations, flip, p = {p}"), ber, curves[3].ber_at(p))
    };
    let mut comparisons: Vec<_> = points.iter().map(compare).collect();
    let quantity = "Decades from equation (2) to (4), p = 0.003";
    comparisons.push(Comparison::at_least(
        quantity,
        number("condo-orders-bch"),
        formulas.decades_gained(3e-3),
    ));
    let mut others = formulas.lines(&code, ["Equation (2)", "Equation (4)"], (0.003, 0.014));
    others.push(published::markers(&CodedChannel::binary(&code), points));
    let figure = overlay(code.name(), &curves.iter().collect::<Vec<_>>(), others);
    Ok(Item {
        name: "Figure 1",
        caption: "iBDD with two and four iterations, without and with flipping, and the paper's two floors."
            .to_owned(),
        published: "three points of four iterations with flipping, which the authors gave to Häger and Pfister. \
                    None of the other curves.",
        figures: vec![folder.draw("figure-1", &figure, &down_to(-16.0))?],
        comparisons,
    })
}

fn figure_2(folder: &mut Folder) -> Result<Item> {
    const P: f64 = 5e-3;
    folder.begin("Figure 2");
    let code: Code = "condo-rs".parse()?;
    let values = [0.02, 0.016, 0.013, 0.01, 0.008, 0.0065, 0.005, 0.004, 0.003, 0.002];
    let plain =
        folder.deep_sweep(&Sweep::new("2 iterations", &code, Decoder::Ibdd, Post::None, 2), &values, 3e5)?;
    let flip = folder.deep_sweep(
        &Sweep::new("2 iterations, flip", &code, Decoder::Ibdd, Post::Flip, 2),
        &values,
        3e5,
    )?;
    let formulas = CondoFloors::new(&code)?;
    let printed = formulas.0.at(P).ber;
    let minimal = floor(&code, Model::Minimal, FloorPost::None)?.at(P).ber;
    let comparisons = vec![
        Comparison::near(
            "Decades from equation (3) to (6), at our choice of p = 0.005",
            number("condo-orders-rs"),
            0.5,
            Some(Interval::exact(formulas.decades_gained(P))),
        ),
        Comparison::printed(
            "BER of minimal patterns, equation (3), p = 0.005",
            &format!("{printed:.1}"),
            minimal,
        )
        .because("The equation divides by b², where a bit error rate needs b."),
    ];
    let lines = formulas.lines(&code, ["Equation (3)", "Equation (6)"], (0.002, 0.02));
    Ok(Item {
        name: "Figure 2",
        caption: "Extended Reed-Solomon components with two iterations, without and with flipping, and the paper's \
                  two floors as printed."
            .to_owned(),
        published: "none of the curves; the gain of about two decades from Section V, and equation (3) itself.",
        figures: vec![folder.draw("figure-2", &overlay(code.name(), &[&plain, &flip], lines), &down_to(-16.0))?],
        comparisons,
    })
}
