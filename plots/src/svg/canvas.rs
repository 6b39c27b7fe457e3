//! The SVG elements that figures are made of. Text stays text, and the glyphs that it uses are embedded.

use std::collections::BTreeSet;
use std::f64::consts::TAU;

use base64::prelude::{BASE64_STANDARD, Engine};

use crate::clip::Spot;
use crate::font;
use crate::style::{BAND_OPACITY, COLUMN_WIDTH, MARKER_RADIUS, Marker, SPOKE_LENGTH, Shape, Style};
use crate::text::{Setting, Text};

/// Which part of a line of text lies at the given spot.
#[derive(Clone, Copy)]
pub(super) enum Anchor {
    Start,
    Middle,
    End,
    /// The middle, with the text running upwards.
    Upwards,
}

#[derive(Default)]
pub(super) struct Canvas {
    elements: Vec<String>,
    upright: BTreeSet<char>,
    italic: BTreeSet<char>,
}

fn coordinates(spots: &[Spot]) -> String {
    spots.iter().map(|[x, y]| format!("{x:.2},{y:.2}")).collect::<Vec<_>>().join(" ")
}

fn stroke(style: &Style) -> String {
    let mut attributes = format!(r##"stroke="#{:06x}" stroke-width="{}""##, style.colour, style.width);
    if !style.dash.is_empty() {
        let lengths: Vec<String> = style.dash.iter().map(f64::to_string).collect();
        attributes += &format!(r#" stroke-dasharray="{}""#, lengths.join(" "));
    }
    attributes
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

impl Canvas {
    pub(super) fn line(&mut self, spots: &[Spot], style: &Style) {
        self.elements.push(format!(
            r#"<polyline points="{}" fill="none" {}/>"#,
            coordinates(spots),
            stroke(style)
        ));
    }

    pub(super) fn polygon(&mut self, outline: &[Spot], paint: &str) {
        self.elements.push(format!(r#"<polygon points="{}" {paint}/>"#, coordinates(outline)));
    }

    pub(super) fn band(&mut self, outline: &[Spot], colour: u32) {
        self.polygon(outline, &format!(r##"fill="#{colour:06x}" fill-opacity="{BAND_OPACITY}""##));
    }

    pub(super) fn circle(&mut self, [x, y]: Spot, radius: f64, paint: &str) {
        self.elements.push(format!(r#"<circle cx="{x:.2}" cy="{y:.2}" r="{radius:.2}" {paint}/>"#));
    }

    pub(super) fn rectangle(&mut self, [x, y]: Spot, [width, height]: [f64; 2], style: &Style, opaque: bool) {
        let fill = if opaque { "#fff" } else { "none" };
        let stroke = stroke(style);
        self.elements.push(format!(
            r#"<rect x="{x:.2}" y="{y:.2}" width="{width:.2}" height="{height:.2}" fill="{fill}" {stroke}/>"#
        ));
    }

    pub(super) fn marker(&mut self, [x, y]: Spot, marker: Marker, colour: u32) {
        let fill = if marker.filled { colour } else { 0xffffff };
        let paint = format!(r##"fill="#{fill:06x}" {}"##, stroke(&Style::solid(colour, 0.6)));
        // The corners, the turn of the first from the top, and a size that gives all shapes a like area.
        let (corners, turn, size) = match marker.shape {
            Shape::Circle => return self.circle([x, y], 0.9 * MARKER_RADIUS, &paint),
            Shape::Square => (4, 0.5, 1.15),
            Shape::Triangle => (3, 0.0, 1.2),
            Shape::Diamond => (4, 0.0, 1.15),
            Shape::Pentagon => (5, 0.0, 1.05),
            Shape::Spokes(count, turned) => {
                (count, if turned { 0.5 } else { 0.0 }, SPOKE_LENGTH / MARKER_RADIUS)
            }
        };
        let corner = |index: u8| {
            let (sine, cosine) = (TAU * (f64::from(index) + turn) / f64::from(corners)).sin_cos();
            [x + size * MARKER_RADIUS * sine, y - size * MARKER_RADIUS * cosine]
        };
        if let Shape::Spokes(..) = marker.shape {
            return (0..corners)
                .for_each(|index| self.line(&[[x, y], corner(index)], &Style::solid(colour, 0.8)));
        }
        self.polygon(&(0..corners).map(corner).collect::<Vec<_>>(), &paint);
    }

    /// Sets `text` with its baseline through the spot.
    pub(super) fn text(&mut self, [x, y]: Spot, size: f64, anchor: Anchor, text: &Text) {
        let placement = match anchor {
            Anchor::Start => String::new(),
            Anchor::Middle => r#" text-anchor="middle""#.to_owned(),
            Anchor::End => r#" text-anchor="end""#.to_owned(),
            Anchor::Upwards => format!(r#" text-anchor="middle" transform="rotate(-90 {x:.2} {y:.2})""#),
        };
        let mut element = format!(r#"<text x="{x:.2}" y="{y:.2}" font-size="{size}"{placement}>"#);
        let mut baseline = 0.0;
        for (setting, run) in &text.runs {
            let (drop, slant) = match setting {
                Setting::Upright => (0.0, ""),
                Setting::Italic => (0.0, r#" font-style="oblique""#),
                Setting::Subscript => (0.2 * size, ""),
                Setting::Superscript => (-0.42 * size, ""),
            };
            if slant.is_empty() { &mut self.upright } else { &mut self.italic }.extend(run.chars());
            // Firefox ignores baseline-shift, so each run moves from the one before.
            let step = drop - baseline;
            let size = size * setting.scale();
            let run = escape(run);
            element += &match setting {
                Setting::Upright if step == 0.0 => run,
                _ => format!(r#"<tspan dy="{step:.2}" font-size="{size:.2}"{slant}>{run}</tspan>"#),
            };
            baseline = drop;
        }
        self.elements.push(element + "</text>");
    }

    pub(super) fn finish(self, height: f64) -> String {
        let family = font::FAMILY;
        let faces = [
            ("normal", dejavu::sans::regular(), &self.upright),
            ("oblique", dejavu::sans::oblique(), &self.italic),
        ];
        let mut fonts = String::new();
        for (slant, data, characters) in faces.into_iter().filter(|(.., characters)| !characters.is_empty()) {
            let data = BASE64_STANDARD.encode(font::subset(data, characters));
            fonts += &format!(
                "@font-face {{ font-family: '{family}'; font-style: {slant}; src: url('data:font/ttf;base64,{data}'); }}\n"
            );
        }
        let width = COLUMN_WIDTH;
        let height = height.ceil();
        let elements = self.elements.join("\n");
        format!(
            r##"<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" width="{width}pt" height="{height}pt" viewBox="0 0 {width} {height}" font-family="'{family}', Verdana, sans-serif" stroke-linejoin="round">
<rect width="{width}" height="{height}" fill="#fff"/>
{elements}
<style>
{fonts}</style>
</svg>
"##
        )
    }
}
