//! Draws a laid-out chart on the SVG canvas.

use super::canvas::{Anchor, Canvas};
use crate::clip::Spot;
use crate::drawn::Drawn;
use crate::layout::Layout;
use crate::legend::{Legend, PADDING, SAMPLE_WIDTH, WIDEST};
use crate::sample::Sample;
use crate::style::{ARROW_LENGTH, BRACKET, CAP, EDGE, LEADING, Style, THIN};

const TICK: f64 = 3.0;
/// Room under the axes for the tick labels and the label of the axis, in font sizes.
const BOTTOM_MARGIN: f64 = 3.1;

struct Painter<'a> {
    canvas: Canvas,
    layout: &'a Layout<'a>,
    /// The distance of the lower side of the frame from the top of the figure.
    bottom: f64,
}

pub(crate) fn chart(layout: &Layout) -> String {
    let [width, height] = layout.size;
    let font = layout.chart.font_size;
    let top = font + LEADING * font * layout.title.len() as f64;
    let mut painter = Painter { canvas: Canvas::default(), layout, bottom: top + height };
    for (index, line) in layout.title.iter().enumerate() {
        let spot = [layout.left + width / 2.0, LEADING * font * (index + 1) as f64];
        painter.canvas.text(spot, font, Anchor::Middle, line);
    }
    painter.axes(top);
    for drawn in &layout.series {
        for outline in &drawn.marks.bands {
            painter.canvas.band(&painter.place_all(outline), drawn.style.colour);
        }
    }
    layout.series.iter().for_each(|drawn| painter.lines(drawn));
    layout.series.iter().for_each(|drawn| painter.points(drawn));

    let mut end = painter.bottom + BOTTOM_MARGIN * font;
    if let Some(legend) = &layout.legend {
        let corner = match legend.inside {
            Some([x, y]) => [layout.left + x, painter.bottom - y - legend.height],
            None => {
                [(layout.left + (width - legend.width) / 2.0).min(1.0 + WIDEST - legend.width), end + 1.0]
            }
        };
        painter.legend(legend, corner);
        end = end.max(corner[1] + legend.height + 2.0);
    }
    painter.canvas.finish(end)
}

impl Painter<'_> {
    fn place(&self, [x, y]: Spot) -> Spot {
        let Layout { left, size, .. } = self.layout;
        [left + size[0] * self.layout.x.share(x), self.bottom - size[1] * self.layout.y.share(y)]
    }

    fn place_all(&self, spots: &[Spot]) -> Vec<Spot> {
        spots.iter().map(|&spot| self.place(spot)).collect()
    }

    fn axes(&mut self, top: f64) {
        let Layout { x, y, left, size, chart, .. } = self.layout;
        let left = *left;
        let right = left + size[0];
        let bottom = self.bottom;
        let font = chart.font_size;
        let grid = Style::solid(0xdddddd, 0.35);
        let black = Style::solid(0, THIN);
        for (at, label) in &x.ticks {
            let [x, _] = self.place([*at, y.low]);
            self.canvas.line(&[[x, top], [x, bottom]], &grid);
            self.canvas.text([x, bottom + 1.35 * font], font, Anchor::Middle, label);
        }
        for (at, label) in &y.ticks {
            let [_, y] = self.place([x.low, *at]);
            self.canvas.line(&[[left, y], [right, y]], &grid);
            self.canvas.text([left - 2.5, y + 0.36 * font], font, Anchor::End, label);
        }
        for (index, axis) in [x, y].into_iter().enumerate() {
            let major = axis.ticks.iter().map(|&(at, _)| (at, TICK));
            for (at, length) in major.chain(axis.minor_ticks.iter().map(|&at| (at, TICK / 2.0))) {
                let along = self.place([at, at])[index];
                let sides = [[(bottom, -length), (top, length)], [(left, length), (right, -length)]];
                for (side, inward) in sides[index] {
                    let spot = |across| if index == 0 { [along, across] } else { [across, along] };
                    self.canvas.line(&[spot(side), spot(side + inward)], &black);
                }
            }
        }
        self.canvas.rectangle([left, top], *size, &black, false);
        self.canvas.text([(left + right) / 2.0, bottom + 2.7 * font], font, Anchor::Middle, &chart.x_label);
        self.canvas.text([font, (top + bottom) / 2.0], font, Anchor::Upwards, &chart.y_label);
    }

    fn lines(&mut self, Drawn { style, marks, .. }: &Drawn) {
        for edge in &marks.edges {
            self.canvas.line(&self.place_all(edge), &Style::solid(style.colour, EDGE));
        }
        for line in &marks.lines {
            self.canvas.line(&self.place_all(line), style);
        }
    }

    fn points(&mut self, Drawn { style, marks, .. }: &Drawn) {
        let thin = Style::solid(style.colour, THIN);
        for bar in &marks.bars {
            self.canvas.line(&self.place_all(bar), &thin);
        }
        for [x, y] in self.place_all(&marks.caps) {
            self.canvas.line(&[[x - CAP, y], [x + CAP, y]], &thin);
        }
        for top in self.place_all(&marks.arrows) {
            self.arrow(top, ARROW_LENGTH, style.colour);
        }
        if let Some(marker) = style.marker {
            for spot in self.place_all(&marks.markers) {
                self.canvas.marker(spot, marker, style.colour);
            }
        }
        for spot in self.place_all(&marks.brackets) {
            self.brackets(spot, style.colour);
        }
    }

    fn brackets(&mut self, [x, y]: Spot, colour: u32) {
        for side in [-1.0, 1.0] {
            let outline = BRACKET.map(|[across, along]| [x + side * across, y + along]);
            self.canvas.line(&outline, &Style::solid(colour, THIN));
        }
    }

    fn arrow(&mut self, [x, y]: Spot, length: f64, colour: u32) {
        let style = Style::solid(colour, 0.6);
        let neck = y + length - 3.0;
        self.canvas.line(&[[x - 1.4 * CAP, y], [x + 1.4 * CAP, y]], &style);
        self.canvas.line(&[[x, y], [x, neck]], &style);
        self.canvas.polygon(
            &[[x - CAP, neck], [x + CAP, neck], [x, y + length]],
            &format!(r##"fill="#{colour:06x}""##),
        );
    }

    fn legend(&mut self, legend: &Legend, [left, top]: Spot) {
        self.canvas.rectangle(
            [left, top],
            [legend.width, legend.height],
            &Style::solid(0xaaaaaa, 0.35),
            true,
        );
        let font = self.layout.chart.font_size;
        let first_line = top + PADDING + LEADING * font / 2.0;
        let mut start = left + PADDING;
        let mut y = first_line;
        for (index, drawn) in self.layout.series.iter().filter(|drawn| !drawn.label.is_empty()).enumerate() {
            if let Some((_, first_width)) = legend.second_column.filter(|&(split, _)| split == index) {
                start += first_width;
                y = first_line;
            }
            self.sample(&drawn.sample, [start, y], drawn.style.colour);
            for line in &drawn.label {
                self.canvas.text(
                    [start + SAMPLE_WIDTH + PADDING, y + 0.36 * font],
                    font,
                    Anchor::Start,
                    line,
                );
                y += LEADING * font;
            }
        }
    }

    fn sample(&mut self, sample: &Sample, [start, y]: Spot, colour: u32) {
        let end = start + SAMPLE_WIDTH;
        let middle = f64::midpoint(start, end);
        if sample.band {
            self.canvas.band(&[[start, y - 2.5], [end, y - 2.5], [end, y + 2.5], [start, y + 2.5]], colour);
        }
        if let Some(line) = &sample.line {
            self.canvas.line(&[[start, y], [end, y]], line);
        }
        if let Some(marker) = sample.marker {
            self.canvas.marker([middle, y], marker, colour);
        }
        if sample.brackets {
            self.brackets([middle, y], colour);
        }
        if sample.arrow {
            self.arrow([middle, y - 3.0], 6.5, colour);
        }
    }
}
