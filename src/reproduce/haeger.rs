//! Häger and Pfister, "Approaching Miscorrection-free Performance of Product and Generalized Product Codes".

use errfloor_analysis::count::{CountMethod, Grid, stall_patterns};
use errfloor_analysis::floor::{Model, Post as FloorPost};
use errfloor_analysis::gain::net_coding_gain_db;
use errfloor_codes::Code;
use errfloor_validation::{Decoder, Post};

use super::compare::Comparison;
use super::curves::{down_to, evolution, falling, floor, line, overlay};
use super::folder::{Folder, Sweep};
use super::paper::Item;
use super::published::{self, number};
use crate::coded_channel::CodedChannel;
use crate::crossing::crossing;
use crate::error::Result;

const DECODERS: [(&str, Decoder); 3] =
    [("iBDD", Decoder::Ibdd), ("Anchor", Decoder::Anchor), ("Genie", Decoder::Genie)];

pub fn items(folder: &mut Folder) -> Result<Vec<Item>> {
    Ok(vec![figure_2(folder)?, figure_4(folder)?, figure_5(folder)?])
}

fn figure_2(folder: &mut Folder) -> Result<Item> {
    folder.begin("Figure 2");
    let code: Code = "haeger-t2".parse()?;
    let values = falling(0.026, 0.001, 15);
    let range = (0.012, 0.027);
    let series = |label, decoder, iterations| Sweep::new(label, &code, decoder, Post::None, iterations);
    let mut curves = Vec::new();
    for (label, decoder) in DECODERS {
        curves.push(folder.deep_sweep(&series(label, decoder, 10), &values, 1e5)?);
    }
    let mut others = Vec::new();
    for (series, frames) in [
        (series("Extrinsic", Decoder::Extrinsic, 10), 2e4),
        (
            series("iBDD, t = 1 in 1 of 10", Decoder::Ibdd, 10)
                .with(|decoding| decoding.reduced_iterations = Some(1)),
            2e5,
        ),
        (
            series("Anchor, t = 1 in 5 of 20", Decoder::Anchor, 20)
                .with(|decoding| decoding.reduced_iterations = Some(5)),
            1e5,
        ),
    ] {
        others.push(folder.sweep(&series, &values, frames)?);
    }
    let minimal = floor(&code, Model::Minimal, FloorPost::None)?;
    others.extend([evolution(&code, 10, range)?, line(&code, "Equation (7)", range, |p| minimal.at(p).ber)]);
    let [plain, anchor] = [0, 1].map(|index| crossing(&curves[index].whole(), 1e-8));
    let [plain_gain, anchor_gain] =
        [plain, anchor].map(|p| p.map(|p| p.map(|p| net_coding_gain_db(code.rate(), p, 1e-8))));
    let gained = anchor_gain.zip(plain_gain).map(|(anchor, plain)| anchor.minus(plain));
    let figure = overlay(code.name(), &curves.iter().collect::<Vec<_>>(), others);
    Ok(Item {
        name: "Figure 2",
        caption: "Six decoders, density evolution and the floor of minimal patterns, with 10 iterations."
            .to_owned(),
        published: "none of the curves; the figures of Section IV-A and of the abstract.",
        figures: vec![folder.draw("figure-2", &figure, &down_to(-10.0))?],
        comparisons: vec![
            Comparison::near("p of iBDD at 1e-8", number("haeger-p-ibdd"), 0.0004, plain),
            Comparison::near("Coding gain of iBDD at 1e-8, dB", number("haeger-gain-ibdd"), 0.05, plain_gain),
            Comparison::near(
                "Gain of anchor decoding over it, dB",
                number("haeger-gain-anchor"),
                0.05,
                gained,
            ),
        ],
    })
}

fn figure_4(folder: &mut Folder) -> Result<Item> {
    folder.begin("Figure 4");
    let code: Code = "condo-bch".parse()?;
    let mut figures = Vec::new();
    let mut comparisons = Vec::new();
    for (name, posts, floor_post, lowest) in [
        ("figure-4-plain", [Post::None; 3], FloorPost::None, -11.0),
        ("figure-4-post", [Post::Flip, Post::Erase, Post::Erase], FloorPost::Erase, -14.0),
    ] {
        let mut curves = Vec::new();
        let mut markers = Vec::new();
        for ((label, decoder), post) in DECODERS.into_iter().zip(posts) {
            let label = if post == Post::None { label.to_owned() } else { format!("{label}, {post}") };
            let points = published::haeger_figure_4(&decoder.to_string(), &post.to_string());
            let above = falling(0.016, 0.001, 6).into_iter().filter(|&p| p > 1.05 * points[0].0);
            let values: Vec<f64> = above.chain(points.iter().map(|point| point.0)).collect();
            let curve = folder.deep_sweep(&Sweep::new(&label, &code, decoder, post, 4), &values, 1e5)?;
            comparisons.extend(
                points
                    .iter()
                    .map(|&(p, ber)| Comparison::rate(&format!("{label}, p = {p}"), ber, curve.ber_at(p))),
            );
            markers.extend(points);
            curves.push(curve);
        }
        let minimal = floor(&code, Model::Minimal, floor_post)?;
        let range = (0.0075, 0.018);
        let others = vec![
            evolution(&code, 4, range)?,
            line(&code, "Equation (7)", range, |p| minimal.at(p).ber),
            published::markers(&CodedChannel::binary(&code), markers),
        ];
        figures.push(folder.draw(
            name,
            &overlay(code.name(), &curves.iter().collect::<Vec<_>>(), others),
            &down_to(lowest),
        )?);
    }
    let count = &stall_patterns(&Grid::new(6, 6, 2, 2)?, CountMethod::Recursion)?[&18];
    comparisons.push(Comparison::exact(
        "6×6 patterns of weight 18",
        &published::text("haeger-patterns"),
        count,
    ));
    Ok(Item {
        name: "Figure 4",
        caption: "Three decoders with 4 iterations, drawn once without and once with post-processing."
            .to_owned(),
        published: "points of all six curves, read from the vector figure in Häger's talk of 2018. They hold the \
                    authors' own noise, which is largest at the lowest rates.",
        figures,
        comparisons,
    })
}

fn figure_5(folder: &mut Folder) -> Result<Item> {
    folder.begin("Figure 5");
    let mut figures = Vec::new();
    for (preset, highest, frames) in [("haeger-t3", 0.0205, 3e4), ("haeger-t4", 0.027, 1e4)] {
        let code: Code = preset.parse()?;
        let values = falling(highest, 0.0005, 16);
        let mut curves = Vec::new();
        for (label, decoder) in DECODERS {
            curves.push(folder.sweep(&Sweep::new(label, &code, decoder, Post::None, 10), &values, frames)?);
        }
        curves.push(evolution(&code, 10, (0.9 * highest, highest))?);
        let figure = overlay(code.name(), &[], curves);
        figures.push(folder.draw(&preset.replace("haeger", "figure-5"), &figure, &down_to(-9.0))?);
    }
    Ok(Item {
        name: "Figure 5",
        caption: "Three decoders with 10 iterations on components with t = 3 and t = 4, one figure for each."
            .to_owned(),
        published: "none.",
        figures,
        ..Item::default()
    })
}
