//! Figures as pgfplots and TikZ source.

mod chart;
mod document;
mod escape;

pub(crate) use chart::chart;
pub use document::latex_definitions;
pub(crate) use escape::is_typeset;
pub use escape::latex_text;

use crate::matrices::Sheet;
use crate::style::THIN;
use document::{document, font};

pub(crate) fn matrices(sheet: &Sheet) -> String {
    let side = sheet.cell;
    let mut picture = format!("\\begin{{tikzpicture}}[x=1pt, y=-1pt, line width={THIN}pt]\n");
    for &([x, y], one) in &sheet.cells {
        picture += &format!("\\draw[gray] ({x:.2},{y:.2}) rectangle +({side:.2},{side:.2});\n");
        if one {
            let x = x + side / 2.0;
            let y = y + side / 2.0;
            let radius = 0.3 * side;
            picture += &format!("\\fill ({x:.2},{y:.2}) circle[radius={radius:.2}pt];\n");
        }
    }
    for ([x, y], size, text) in &sheet.texts {
        let font = font(*size);
        let text = escape::text(text);
        picture += &format!("\\node[anchor=base, inner sep=0, font={font}] at ({x:.2},{y:.2}) {{{text}}};\n");
    }
    document(&picture)
}
