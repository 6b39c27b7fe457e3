//! Gives each series its look. Series differ in dash or marker, so that colour is never needed.
//!
//! The colours are from Okabe and Ito, "Color Universal Design", without the yellow that fades on white.

use crate::chart::{Series, Trace};
use crate::style::{Marker, Shape, Style};

/// The colours that series take in turn, and then the grey of lines for reference, each as `0xRRGGBB` with its name.
pub const NAMED_COLOURS: [(&str, u32); 8] = [
    ("blue", 0x0072b2),
    ("red", 0xd55e00),
    ("black", 0x000000),
    ("green", 0x009e73),
    ("purple", 0xcc79a7),
    ("orange", 0xe69f00),
    ("sky", 0x56b4e9),
    ("grey", GREY),
];
const COLOURS_IN_TURN: usize = NAMED_COLOURS.len() - 1;
const GREY: u32 = 0x707070;

/// None has only dots, which mean that a line has not converged.
const DASHES: [&[f64]; 7] = [
    &[],
    &[4.5, 2.0],
    &[5.0, 1.5, 1.0, 1.5],
    &[9.0, 2.0],
    &[4.0, 1.3, 1.0, 1.3, 1.0, 1.3],
    &[8.0, 1.3, 3.0, 1.3, 3.0, 1.3],
    &[3.0, 1.2, 3.0, 4.5],
];
/// Beside a joined curve, which is solid or dashed, formulas do without so many of the first.
const LIKE_JOINED: usize = 2;
const REFERENCE_DASHES: [&[f64]; 4] = [&[8.0, 1.5, 0.6, 1.5], &[], &[1.6, 3.0], &[4.0, 1.5]];

const SHAPES: [Shape; 5] = [Shape::Circle, Shape::Square, Shape::Triangle, Shape::Diamond, Shape::Pentagon];

const SPOKES: [(u8, bool); 6] = [(4, true), (4, false), (6, false), (3, false), (3, true), (5, false)];

/// How many series of each kind have their look.
#[derive(Default)]
struct Taken {
    colours: usize,
    lines: usize,
    joined: usize,
    shapes: usize,
    bare: usize,
    references: usize,
}

fn next(count: &mut usize) -> usize {
    std::mem::replace(count, *count + 1)
}

impl Taken {
    fn style(&mut self, series: &Series, has_evidence: bool, has_joined: bool) -> Style {
        let colour = match series.trace.is_reference() {
            true => GREY,
            false => NAMED_COLOURS[series.colour.unwrap_or(next(&mut self.colours)) % COLOURS_IN_TURN].1,
        };
        let colour = series.rgb.unwrap_or(colour);
        match series.trace {
            Trace::Line(_) | Trace::Waterfall(_) => {
                let index = next(&mut self.lines);
                let (dashes, widths) = if has_joined {
                    (&DASHES[LIKE_JOINED..], [0.8, 1.5, 0.4])
                } else {
                    (&DASHES[..], [1.0, 1.7, 0.55])
                };
                let width = widths[index / dashes.len() % widths.len()];
                Style { colour, width, dash: dashes[index % dashes.len()], marker: None }
            }
            // Its markers tell it from the others.
            Trace::Joined { .. } if has_evidence => Style::solid(colour, 1.1),
            Trace::Joined { .. } => Style::solid(colour, [1.4, 0.8, 2.1][next(&mut self.joined) % 3]),
            Trace::Measured(_) | Trace::Estimated(_) => {
                let index = next(&mut self.shapes);
                let filled = matches!(series.trace, Trace::Measured(_));
                let dash = DASHES[index / SHAPES.len() % DASHES.len()];
                let marker = Marker { shape: SHAPES[index % SHAPES.len()], filled };
                Style { colour, width: 0.6, dash, marker: Some(marker) }
            }
            Trace::Markers(_) => {
                let spokes = SPOKES.into_iter().map(|(count, turned)| Shape::Spokes(count, turned));
                let shape = spokes.chain(SHAPES).cycle().nth(next(&mut self.bare));
                Style {
                    marker: shape.map(|shape| Marker { shape, filled: false }),
                    ..Style::solid(colour, 0.6)
                }
            }
            Trace::Reference(_) | Trace::Vertical(_) | Trace::Horizontal(_) => {
                let dash = REFERENCE_DASHES[next(&mut self.references) % REFERENCE_DASHES.len()];
                Style { colour, width: 0.6, dash, marker: None }
            }
        }
    }
}

/// A style for each series. All the evidence for one curve has one shape of marker.
pub(crate) fn assign(series: &[Series]) -> Vec<Style> {
    let has_joined = series.iter().any(|series| matches!(series.trace, Trace::Joined { .. }));
    // A grey line with dashes and dots would pass for one of the formulas beside a joined curve.
    let mut taken = Taken { references: usize::from(has_joined), ..Taken::default() };
    let mut styles = vec![Style::solid(GREY, 0.6); series.len()];
    for (index, own) in series.iter().enumerate().filter(|(_, own)| own.evidence_for.is_none()) {
        let evidence: Vec<usize> =
            (0..series.len()).filter(|&at| series[at].evidence_for == Some(index)).collect();
        styles[index] = taken.style(own, !evidence.is_empty(), has_joined);
        if evidence.is_empty() {
            continue;
        }
        let shape = SHAPES[next(&mut taken.shapes) % SHAPES.len()];
        for at in evidence {
            let marker = Marker { shape, filled: !matches!(series[at].trace, Trace::Estimated(_)) };
            let colour = series[at].rgb.unwrap_or(styles[index].colour);
            styles[at] = Style { marker: Some(marker), ..Style::solid(colour, 0.6) };
        }
    }
    styles
}
