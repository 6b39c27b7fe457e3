//! Gives each series its look. Series differ in dash or marker, so that colour is never needed.
//!
//! The colours are from Okabe and Ito, "Color Universal Design", without the yellow that fades on white.

use crate::chart::{Series, Trace};
use crate::style::{Marker, Shape, Style};

const COLOURS: [u32; 7] = [0x0072b2, 0xd55e00, 0x000000, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9];
const GREY: u32 = 0x707070;

const DASHES: [&[f64]; 8] = [
    &[],
    &[4.5, 2.0],
    &[1.0, 1.4],
    &[5.0, 1.5, 1.0, 1.5],
    &[2.2, 2.2],
    &[9.0, 2.0],
    &[4.0, 1.3, 1.0, 1.3, 1.0, 1.3],
    &[1.0, 1.2, 1.0, 4.0],
];
/// The place of the dotted line among [`DASHES`].
const DOTTED: usize = 2;
const REFERENCE_DASHES: [&[f64]; 4] = [&[8.0, 1.5, 0.6, 1.5], &[], &[0.6, 1.2], &[3.0, 1.5]];

const SHAPES: [Shape; 5] = [Shape::Circle, Shape::Square, Shape::Triangle, Shape::Diamond, Shape::Pentagon];

const SPOKES: [(u8, bool); 6] = [(4, true), (4, false), (6, false), (3, false), (3, true), (5, false)];

/// A style for each series.
pub(crate) fn assign(series: &[Series]) -> Vec<Style> {
    let mut lines = 0;
    let mut joined = 0;
    let mut measured = 0;
    let mut bare = 0;
    let mut references = 0;
    // The solid line is kept for a joined curve.
    let first_line = usize::from(series.iter().any(|series| matches!(series.trace, Trace::Joined { .. })));
    let next = |count: &mut usize| std::mem::replace(count, *count + 1);
    let style = |series: &Series| {
        let colour = COLOURS[series.colour.unwrap_or(lines + joined + measured + bare) % COLOURS.len()];
        match series.trace {
            Trace::Line(_) | Trace::Waterfall(_) => {
                let index = first_line + next(&mut lines);
                let width = [1.0, 1.7, 0.55][index / DASHES.len() % 3];
                Style { colour, width, dash: DASHES[index % DASHES.len()], marker: None }
            }
            Trace::Joined { .. } => Style::solid(colour, [1.4, 0.8, 2.1][next(&mut joined) % 3]),
            Trace::Measured(_) | Trace::Estimated(_) => {
                let index = next(&mut measured);
                let filled = matches!(series.trace, Trace::Measured(_));
                let dash = DASHES[(index / SHAPES.len() + if filled { 0 } else { DOTTED }) % DASHES.len()];
                Style {
                    colour,
                    width: 0.6,
                    dash,
                    marker: Some(Marker { shape: SHAPES[index % SHAPES.len()], filled }),
                }
            }
            Trace::Markers(_) => {
                let spokes = SPOKES.into_iter().map(|(count, turned)| Shape::Spokes(count, turned));
                let shape = spokes.chain(SHAPES).cycle().nth(next(&mut bare));
                Style {
                    marker: shape.map(|shape| Marker { shape, filled: false }),
                    ..Style::solid(colour, 0.6)
                }
            }
            Trace::Reference(_) | Trace::Vertical(_) | Trace::Horizontal(_) => {
                let dash = REFERENCE_DASHES[next(&mut references) % REFERENCE_DASHES.len()];
                Style { colour: GREY, width: 0.6, dash, marker: None }
            }
        }
    };
    series.iter().map(style).collect()
}
