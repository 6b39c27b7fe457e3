//! Blomqvist, "On Hard-Decision Decoding of Product Codes".

use errfloor_analysis::LogReal;
use errfloor_codes::{Code, Iterations, Side};
use errfloor_curves::number::significant;
use errfloor_curves::{Curve, Method};
use errfloor_validation::{Channel, Decoder, Estimate, Post};

use super::compare::Comparison;
use super::curves::overlay;
use super::folder::{Folder, Sweep};
use super::paper::Item;
use super::published;
use crate::coded_channel::CodedChannel;
use crate::error::Result;
use crate::figure::{Axes, Ordinate, XScale};

/// The codes of Figures 3 to 8, each with a `p` at which most frames fail.
const CODES: [(&str, &str, f64); 6] = [
    ("Figure 3", "blomqvist-64-24", 0.3),
    ("Figure 4", "blomqvist-64-16", 0.4),
    ("Figure 5", "blomqvist-256-168", 0.16),
    ("Figure 6", "blomqvist-256-144", 0.22),
    ("Figure 7", "blomqvist-1024-840", 0.08),
    ("Figure 8", "blomqvist-2304-2024", 0.055),
];
/// From the worst to the best, as the paper ranks them.
const POSTS: [(&str, Post); 5] = [
    ("Iterative", Post::None),
    ("Kreshchuk", Post::Kreshchuk),
    ("Condo, erasing", Post::Erase),
    ("Emmadi", Post::Emmadi),
    ("gd after", Post::Gd),
];
const PUBLISHED: &str = "none of the curves; the ranking from Section V-A. The rows marked pcdecode are not from the \
                         paper, but from runs of its simulator, changed to follow the paper's text.";

pub fn items(folder: &mut Folder) -> Result<Vec<Item>> {
    let mut items = vec![
        distance_decoders(folder, "Figure 1", &CODES[..2])?,
        distance_decoders(folder, "Figure 2", &CODES[2..4])?,
    ];
    let mut shares = Vec::new();
    for (name, preset, highest) in CODES {
        let (item, share) = post_processing(folder, name, &preset.parse()?, highest)?;
        items.push(item);
        shares.push(share);
    }
    let axes = Axes {
        x_scale: Some(XScale::Log),
        x_label: Some("Frame error rate with gd after".to_owned()),
        y_label: Some("Share of frames post-processed".to_owned()),
        ..Axes::default()
    };
    shares.retain(|curve| !curve.points.is_empty());
    let figure = (!shares.is_empty()).then(|| folder.picture("figure-9", &overlay("", &[], shares), &axes));
    items.push(Item {
        name: "Figure 9",
        caption: "How often post-processing runs, γ, against the frame error rate after it.".to_owned(),
        published: "none.",
        figures: figure.transpose()?.into_iter().collect(),
        ..Item::default()
    });
    Ok(items)
}

fn series<'a>(label: &str, code: &'a Code, decoder: Decoder, post: Post) -> Sweep<'a> {
    Sweep { channel: Channel::Qsc, errors: 1000.0, ..Sweep::new(label, code, decoder, post, 10) }.with(
        |decoding| {
            decoding.iterations = Iterations::Unlimited;
            decoding.first = Some(Side::Column);
        },
    )
}

fn values(highest: f64, ratio: f64) -> Vec<f64> {
    (0..30).map(|step| significant(highest * ratio.powi(step), 3)).collect()
}

/// Frames for a point, fewer for the longer codes.
fn frames(code: &Code) -> f64 {
    2.4e6 / (code.layout().frame_symbols() as f64).sqrt()
}

/// `[64, 24]`, as the paper names a code.
fn short_name(code: &Code) -> String {
    let symbols = code.layout().frame_symbols();
    format!("[{symbols}, {}]", (symbols as f64 * code.rate()).round())
}

fn draw(folder: &Folder, name: &str, title: &str, curves: Vec<Curve>) -> Result<Vec<String>> {
    let y_axis = Some(Ordinate::Fer);
    let x_scale = Some(XScale::Log);
    let axes =
        Axes { y_axis, x_scale, x_label: Some("Symbol error probability".to_owned()), ..Axes::default() };
    Ok(vec![folder.draw(&name.to_lowercase().replace(' ', "-"), &overlay(title, &[], curves), &axes)?])
}

/// Our rate beside the run of pcdecode with the highest `p`, if there is one for this decoder.
fn beside_pcdecode(folder: &mut Folder, series: &Sweep) -> Result<Option<Comparison>> {
    let key =
        [series.code.to_string(), series.decoding.decoder.to_string(), series.decoding.post.to_string()];
    let run =
        published::pcdecode().into_iter().find(|run| [&run.code, &run.decoder, &run.post] == key.each_ref());
    let Some(run) = run else { return Ok(None) };
    let ours =
        folder.sweep(series, &[run.p], 2.0 * frames(series.code))?.points.first().map(|point| point.fer);
    let theirs = Estimate::exact(run.frame_errors, run.frames);
    let quantity = format!("pcdecode: {}, p = {}", series.label, run.p);
    let printed = format!("{:.2e}", run.frame_errors as f64 / run.frames as f64);
    Ok(Some(Comparison::rates(
        &quantity,
        &printed,
        (theirs.low, theirs.high),
        ours.unwrap_or_default(),
        "By the two intervals.",
    )))
}

fn distance_decoders(folder: &mut Folder, name: &'static str, codes: &[(&str, &str, f64)]) -> Result<Item> {
    folder.begin(name);
    let mut curves = Vec::new();
    let mut comparisons = Vec::new();
    for &(_, preset, highest) in codes {
        let code: Code = preset.parse()?;
        for decoder in [Decoder::Gmd, Decoder::Gd] {
            let series = series(&format!("{decoder} {}", short_name(&code)), &code, decoder, Post::None);
            curves.push(folder.sweep(&series, &values(highest, 0.75), frames(&code))?);
            comparisons.extend(beside_pcdecode(folder, &series)?);
        }
        comparisons.push(Comparison::lower(&curves[curves.len() - 1], &curves[curves.len() - 2]));
    }
    Ok(Item {
        name,
        caption: "gmd against gd on the q-ary symmetric channel, columns first. The caption in the paper gives only \
                  the length of its codes, so these are the two of that length from its later figures."
            .to_owned(),
        published: PUBLISHED,
        figures: draw(folder, name, "", curves)?,
        comparisons,
    })
}

/// The figure of one code, and its curve for Figure 9.
fn post_processing(
    folder: &mut Folder,
    name: &'static str,
    code: &Code,
    highest: f64,
) -> Result<(Item, Curve)> {
    folder.begin(name);
    let mut curves = Vec::new();
    let mut comparisons = Vec::new();
    let mut shares = Vec::new();
    for (label, post) in POSTS {
        let series = series(label, code, Decoder::Ibdd, post);
        let measured = folder.measure(&series, &values(highest, 0.85), frames(code))?;
        if post == Post::Gd {
            shares.extend(measured.points.iter().filter_map(|point| {
                let share = point.counts.work().post_processed as f64 / point.counts.frames() as f64;
                Some((point.counts.fer(code).value?, LogReal::new(share).into()))
            }));
        }
        curves.push(Curve { label: series.label.clone(), ..measured.curve() });
        comparisons.extend(beside_pcdecode(folder, &series)?);
    }
    let rough = "The paper calls its ranking rough, and says that it varies with the code.";
    comparisons.extend(curves.windows(2).map(|pair| Comparison::lower(&pair[1], &pair[0]).because(rough)));
    let item = Item {
        name,
        caption: format!(
            "The iterative decoder and four kinds of post-processing on the {} code, {code}: q-ary symmetric \
             channel, columns first, unlimited iterations.",
            short_name(code)
        ),
        published: PUBLISHED,
        figures: draw(folder, name, code.name(), curves)?,
        comparisons,
    };
    Ok((item, CodedChannel::binary(code).curve(&short_name(code), Method::Simulation, shares)))
}
