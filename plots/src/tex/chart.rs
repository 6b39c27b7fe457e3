//! Writes a laid-out chart as a pgfplots axis. Coordinates are the data's own, so that authors can edit and add to them.

use super::document::{document, font};
use super::escape;
use crate::axis::{Axis, Scale};
use crate::clip::Spot;
use crate::drawn::Drawn;
use crate::layout::Layout;
use crate::legend::SAMPLE_WIDTH;
use crate::style::{
    ARROW_LENGTH, BAND_OPACITY, BRACKET, CAP, EDGE, MARKER_RADIUS, Marker, SPOKE_LENGTH, Shape, Style, THIN,
};

/// pgfplots keeps natural logarithms in TeX lengths, which end at 16384. Deeper axes are drawn as linear in the exponent.
const DEEPEST_LOG_AXIS: f64 = 3000.0;

const COLUMN_GAP: &str = "legend style={/tikz/column 2/.append style={column sep=5pt}}";

pub(crate) fn chart(layout: &Layout) -> String {
    let mut picture = String::from("\\begin{tikzpicture}\n");
    for (index, drawn) in layout.series.iter().enumerate() {
        picture += &format!("\\definecolor{{curve{index}}}{{HTML}}{{{:06X}}}\n", drawn.style.colour);
    }
    picture += &format!("\\begin{{axis}}[\n  {}]\n", options(layout).join(",\n  "));
    for (index, drawn) in layout.series.iter().enumerate() {
        picture += &series(layout, drawn, &format!("curve{index}"));
    }
    document(&(picture + "\\end{axis}\n"))
}

fn is_logarithmic(axis: &Axis) -> bool {
    axis.scale == Scale::Log && axis.low.abs().max(axis.high.abs()) <= DEEPEST_LOG_AXIS
}

/// The value at a position of the axis.
fn value(axis: &Axis, position: f64) -> String {
    if is_logarithmic(axis) {
        let exponent = position.floor();
        format!("{:.5}e{}", 10f64.powf(position - exponent), exponent as i64)
    } else {
        format!("{position:.7e}")
    }
}

fn axis_options(name: char, axis: &Axis) -> [String; 4] {
    let list =
        |positions: Vec<f64>| positions.iter().map(|&at| value(axis, at)).collect::<Vec<_>>().join(",");
    let labels: Vec<String> =
        axis.ticks.iter().map(|(_, label)| format!("{{{}}}", escape::text(label))).collect();
    let mode = if is_logarithmic(axis) { "log" } else { "normal" };
    [
        format!(
            "{name}mode={mode}, {name}min={}, {name}max={}",
            value(axis, axis.low),
            value(axis, axis.high)
        ),
        format!("{name}tick={{{}}}", list(axis.ticks.iter().map(|&(at, _)| at).collect())),
        format!("{name}ticklabels={{{}}}", labels.join(",")),
        format!("minor {name}tick={{{}}}", list(axis.minor_ticks.clone())),
    ]
}

fn options(layout: &Layout) -> Vec<String> {
    let [width, height] = layout.size;
    let font = font(layout.chart.font_size);
    let mut options =
        vec![format!("scale only axis, width={:.1}pt, height={height}pt, scaled ticks=false", width - 4.0)];
    options.extend(axis_options('x', &layout.x));
    options.extend(axis_options('y', &layout.y));
    options.extend([
        format!("xlabel={{{}}}, xlabel near ticks", escape::text(&layout.chart.x_label)),
        format!("ylabel={{{}}}, ylabel near ticks", escape::text(&layout.chart.y_label)),
        format!("label style={{font={font}, inner sep=1pt}}, tick label style={{font={font}}}"),
        "grid=major, grid style={black!13, line width=0.35pt}, clip=false".to_owned(),
        "tick style={black}, major tick length=3pt, minor tick length=1.5pt".to_owned(),
    ]);
    if !layout.title.is_empty() {
        let title = escape::lines(&layout.title);
        options.push(format!("title={{{title}}}, title style={{font={font}, align=center, yshift=-5pt}}"));
    }
    if let Some(legend) = &layout.legend {
        // The anchor is the part of the legend nearest to the frame, since the text is narrower in LaTeX's fonts.
        let place = match legend.inside {
            Some([x, y]) => {
                let (x, side) =
                    if 2.0 * x + legend.width < width { (x, "west") } else { (x + legend.width, "east") };
                let (y, end) = if 2.0 * y + legend.height < height {
                    (y, "south")
                } else {
                    (y + legend.height, "north")
                };
                format!("at={{({:.3},{:.3})}}, anchor={end} {side}", x / width, y / height)
            }
            None => {
                let (x, side) = if legend.width > width { (1.0, " east") } else { (0.5, "") };
                let drop = 7.0 + 2.6 * layout.chart.font_size;
                format!("at={{({x},0)}}, anchor=north{side}, yshift=-{drop:.1}pt")
            }
        };
        // In a transposed legend, `legend columns` counts the rows.
        options.extend(
            legend
                .second_column
                .map(|(rows, _)| format!("transpose legend, legend columns={rows}, {COLUMN_GAP}")),
        );
        options.push(format!(
            "legend cell align=left, legend style={{{place}, font={font}, draw=black!33, inner sep=2pt, \
             nodes={{inner ysep=0.7pt, inner xsep=2pt, align=left}}}}"
        ));
    }
    options
}

fn line_options(style: &Style, colour: &str) -> String {
    let mut options = format!("{colour}, line width={}pt", style.width);
    if !style.dash.is_empty() {
        let pattern: Vec<String> =
            style.dash.chunks(2).map(|pair| format!("on {}pt off {}pt", pair[0], pair[1])).collect();
        options += &format!(", dash pattern={}", pattern.join(" "));
    }
    options
}

fn marker_options(marker: Marker, colour: &str) -> String {
    let (name, size) = match marker.shape {
        Shape::Circle => ("*", 0.9),
        Shape::Square => ("square*", 0.8),
        Shape::Triangle => ("triangle*", 1.2),
        Shape::Diamond => ("diamond*", 1.25),
        Shape::Pentagon => ("pentagon*", 1.05),
        Shape::Spokes(count, turned) => {
            let name = match (count, turned) {
                (3, false) => "Mercedes star",
                (3, true) => "Mercedes star flipped",
                (4, false) => "+",
                (4, true) => "x",
                (5, _) => "star",
                _ => "asterisk",
            };
            (name, SPOKE_LENGTH / MARKER_RADIUS)
        }
    };
    let fill = if marker.filled { colour } else { "white" };
    let size = size * MARKER_RADIUS;
    format!(
        "{colour}, mark={name}, mark size={size:.1}pt, mark options={{solid, line width=0.6pt, fill={fill}}}"
    )
}

/// The two brackets around the current point.
fn brackets() -> String {
    let bracket =
        |side: f64| BRACKET.map(|[across, along]| format!("+({}pt,{along}pt)", side * across)).join(" -- ");
    [-1.0, 1.0].map(bracket).join(" ")
}

/// An upper limit whose top is at the current point.
fn arrow(length: f64) -> String {
    format!("+(-{0:.1}pt,0pt) -- +({0:.1}pt,0pt) +(0pt,0pt) -- +(0pt,-{length}pt)", 1.4 * CAP)
}

fn series(layout: &Layout, Drawn { label, sample, style, marks, .. }: &Drawn, colour: &str) -> String {
    let pair = |&[x, y]: &Spot| format!("{},{}", value(&layout.x, x), value(&layout.y, y));
    let plot = |options: &str, spots: &[Spot], end: &str| {
        let rows: String = spots.iter().map(|spot| format!("  ({})\n", pair(spot))).collect();
        format!("\\addplot[{options}, forget plot] coordinates {{\n{rows}}}{end};\n")
    };
    let line = line_options(style, colour);
    let band = format!("draw=none, fill={colour}, fill opacity={BAND_OPACITY}");
    let edge = format!("{colour}, line width={EDGE}pt");
    let bar = format!("{colour}, line width={THIN}pt");
    let limit = format!("{colour}, line width=0.6pt, -latex");

    let mut parts: Vec<String> =
        marks.bands.iter().map(|outline| plot(&band, outline, " -- cycle")).collect();
    parts.extend(marks.edges.iter().map(|spots| plot(&edge, spots, "")));
    parts.extend(marks.lines.iter().map(|spots| plot(&line, spots, "")));
    parts.extend(
        marks
            .bars
            .iter()
            .map(|[a, b]| format!("\\draw[{bar}] (axis cs:{}) -- (axis cs:{});\n", pair(a), pair(b))),
    );
    parts.extend(
        marks
            .caps
            .iter()
            .map(|at| format!("\\draw[{bar}] (axis cs:{}) +(-{CAP}pt,0pt) -- +({CAP}pt,0pt);\n", pair(at))),
    );
    parts.extend(
        marks
            .arrows
            .iter()
            .map(|at| format!("\\draw[{limit}] (axis cs:{}) {};\n", pair(at), arrow(ARROW_LENGTH))),
    );
    if let Some(marker) = style.marker.filter(|_| !marks.markers.is_empty()) {
        parts.push(plot(&format!("only marks, {}", marker_options(marker, colour)), &marks.markers, ""));
    }
    parts.extend(
        marks.brackets.iter().map(|at| format!("\\draw[{bar}] (axis cs:{}) {};\n", pair(at), brackets())),
    );
    if label.is_empty() {
        return parts.concat();
    }

    let end = SAMPLE_WIDTH;
    let middle = SAMPLE_WIDTH / 2.0;
    let mut image = format!("\\path[draw=none] (0pt,0pt) -- ({end}pt,0pt);");
    if sample.band {
        image += &format!(" \\path[{band}] (0pt,-2.5pt) rectangle ({end}pt,2.5pt);");
    }
    if let Some(line) = &sample.line {
        image += &format!(" \\draw[{}] (0pt,0pt) -- ({end}pt,0pt);", line_options(line, colour));
    }
    if let Some(marker) = sample.marker {
        image +=
            &format!(" \\draw[{}] plot coordinates {{({middle}pt,0pt)}};", marker_options(marker, colour));
    }
    if sample.brackets {
        image += &format!(" \\draw[{bar}] ({middle}pt,0pt) {};", brackets());
    }
    if sample.arrow {
        image += &format!(" \\draw[{limit}] ({middle}pt,3pt) {};", arrow(6.5));
    }
    parts.push(format!("\\addlegendimage{{legend image code/.code={{{image}}}}}\n"));
    parts.push(format!("\\addlegendentry{{{}}}\n", escape::lines(label)));
    parts.concat()
}
