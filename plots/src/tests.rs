use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use resvg::tiny_skia::{Color, Pixmap, Transform};

use crate::axis::Axis;
use crate::clip::Rect;
use crate::layout::Layout;
use crate::*;

const AWKWARD: &str = r#"=a_b 5% & <c> #1 $x$ {\y} ~^ "ξ" a--b"#;

fn line(from: f64, to: f64) -> Vec<Point> {
    (0..=20).map(f64::from).map(|i| Point::at(0.005 + 0.001 * i, from + (to - from) * i / 20.0)).collect()
}

fn chart_of(traces: impl IntoIterator<Item = Trace>) -> Chart {
    let mut chart = Chart::new(Text::default().italic("E").subscript("b").upright(" (dB)"), "BER");
    chart.series.extend(traces.into_iter().map(|trace| Series::new("a curve", trace)));
    chart
}

fn layout_of(chart: &Chart) -> Result<Layout<'_>, PlotError> {
    Layout::within(chart, &range::fit(chart)?)
}

fn source(chart: &Chart, format: Format) -> String {
    String::from_utf8(chart.render(format).unwrap()).unwrap()
}

fn labels(axis: &Axis) -> Vec<String> {
    let joined = |text: &Text| text.runs.iter().map(|(_, run)| run.as_str()).collect::<Vec<_>>().join("^");
    axis.ticks.iter().map(|(_, text)| joined(text)).collect()
}

#[test]
fn ticks_are_round_numbers_on_every_scale() {
    assert_eq!(labels(&Axis::new(Scale::Log, -3.0, 0.0, 11)), ["10^−3", "10^−2", "10^−1", "10^0"]);
    assert_eq!(labels(&Axis::new(Scale::Log, -410.0, -190.0, 3)), ["10^−400", "10^−300", "10^−200"]);
    assert_eq!(labels(&Axis::new(Scale::Log, -2.8, -1.6, 8)), ["2·10^−3", "5·10^−3", "10^−2", "2·10^−2"]);
    assert_eq!(labels(&Axis::new(Scale::Log, -400.0, -399.5, 3)), ["10^−400", "2·10^−400", "3·10^−400"]);
    assert_eq!(labels(&Axis::new(Scale::Linear, 0.0, 0.3, 3)), ["0.0", "0.1", "0.2", "0.3"]);
    assert_eq!(labels(&Axis::new(Scale::Linear, 0.0, 1.5e-5, 3)), ["0", "5·10^−6", "10^−5", "1.5·10^−5"]);
}

#[test]
fn a_straight_line_stays_straight_below_the_range_of_a_double() {
    let chart = chart_of([Trace::Line(line(-400.0, -2.0))]);
    let svg = source(&chart, Format::Svg);
    let element = svg.lines().find(|element| element.contains("#0072b2")).unwrap();
    let points = element.split('"').nth(1).unwrap().split(' ');
    let heights: Vec<f64> = points.map(|point| point.split_once(',').unwrap().1.parse().unwrap()).collect();
    assert_eq!(heights.len(), 21);
    assert!(heights.windows(2).all(|pair| (pair[0] - pair[1] - 168.0 / 20.0).abs() < 0.02), "{heights:?}");
    assert!(svg.contains("−400"));
    assert!(source(&chart, Format::Tex).contains("(5.0000000e-3,1.00000e-400)"));
}

#[test]
fn a_waterfall_does_not_stretch_the_axis_past_the_floor() {
    let chart = chart_of([Trace::Waterfall(line(-9000.0, -2.0)), Trace::Line(line(-12.5, -8.0))]);
    let layout = layout_of(&chart).unwrap();
    assert_eq!((layout.y.low, layout.y.high), (-13.0, -2.0));
}

#[test]
fn a_point_without_errors_is_an_arrow_and_not_a_marker() {
    let none = Point { log10_high: Some(-9.0), ..Point::at(0.01, f64::NEG_INFINITY) };
    let some = Point { log10_low: Some(-5.2), log10_high: Some(-4.9), ..Point::at(0.02, -5.0) };
    let chart = chart_of([Trace::Measured(vec![some, none])]);
    let marks = &layout_of(&chart).unwrap().series[0].marks;
    assert_eq!(marks.arrows, [[0.01, -9.0]]);
    assert_eq!(marks.markers, [[0.02, -5.0]]);
    assert_eq!(marks.bars, [[[0.02, -5.2], [0.02, -4.9]]]);
    assert!(marks.lines.is_empty());
}

#[test]
fn a_band_stops_where_a_bound_is_missing() {
    let bounded = |point: Point| Point {
        log10_low: point.log10_rate,
        log10_high: point.log10_rate.filter(|_| point.x < 0.0155).map(|rate| rate + 0.5),
        ..point
    };
    let chart = chart_of([Trace::Line(line(-12.0, -8.0).into_iter().map(bounded).collect())]);
    let marks = &layout_of(&chart).unwrap().series[0].marks;
    assert_eq!(marks.bands.len(), 1);
    assert_eq!(marks.bands[0].iter().map(|spot| spot[0]).fold(0.0, f64::max), 0.015);
}

#[test]
fn labels_stay_text() {
    let mut chart = chart_of([Trace::Line(line(-9.0, -2.0))]);
    chart.series[0].label = format!("{AWKWARD}\u{0}");
    // Small enough for one line.
    chart.font_size = 6.0;
    let svg = source(&chart, Format::Svg);
    let document = resvg::usvg::roxmltree::Document::parse(&svg).unwrap();
    assert!(document.descendants().any(|node| node.text().map(str::trim) == Some(AWKWARD)));
    let expected = r"=a\_b 5\% \& $<$c$>$ \#1 $\$$x$\$$ $\lbrace$$\backslash$y$\rbrace$ \~{}\^{} ";
    assert!(source(&chart, Format::Tex).contains(expected));
}

#[test]
fn the_embedded_font_draws_the_same_glyphs_as_the_whole_one() {
    let characters = "BER 10−äξ".chars().collect();
    let subset = font::subset(dejavu::sans::regular(), &characters);
    assert!(subset.len() < 30_000);
    let [part, whole] =
        [&subset, dejavu::sans::regular()].map(|data| ttf_parser::Face::parse(data, 0).unwrap());
    for c in characters {
        let shape = |face: &ttf_parser::Face| {
            let glyph = face.glyph_index(c).unwrap();
            (face.glyph_bounding_box(glyph), face.glyph_hor_advance(glyph))
        };
        assert_eq!(shape(&part), shape(&whole), "{c}");
    }
    assert_eq!(part.glyph_index('Z'), None);
}

#[test]
fn binary_formats_carry_their_font_and_size() {
    let chart = chart_of([Trace::Line(line(-9.0, -2.0))]);
    let pdf = chart.render(Format::Pdf).unwrap();
    let pdf = String::from_utf8_lossy(&pdf);
    assert!(
        pdf.contains("/FontFile2")
            && pdf.contains("DejaVuSans-Oblique")
            && pdf.contains("/MediaBox [0 0 252 ")
    );
    let png = chart.render(Format::Png).unwrap();
    assert_eq!(png::Decoder::new(png.as_slice()).read_info().unwrap().info().width, 2100);
}

#[test]
fn series_differ_without_colour() {
    let traces = (0..20).flat_map(|_| [Trace::Line(Vec::new()), Trace::Measured(Vec::new())]);
    let looks: Vec<_> =
        palette::assign(&chart_of(traces).series).iter().map(|s| (s.dash, s.width, s.marker)).collect();
    assert!(looks.iter().enumerate().all(|(index, look)| !looks[..index].contains(look)));
}

#[test]
fn bare_markers_look_like_no_joined_ones() {
    let traces =
        (0..6).flat_map(|_| [Trace::Measured, Trace::Estimated, Trace::Markers].map(|kind| kind(Vec::new())));
    let markers: Vec<_> =
        palette::assign(&chart_of(traces).series).iter().map(|style| style.marker).collect();
    let bare = markers.iter().skip(2).step_by(3);
    assert!(bare.into_iter().all(|marker| markers.iter().filter(|other| *other == marker).count() == 1));
}

#[test]
fn what_cannot_be_drawn_is_refused() {
    assert_eq!(chart_of([]).render(Format::Svg), Err(PlotError::NoData));
    let mut chart = chart_of([Trace::Line(line(-9.0, -2.0))]);
    chart.log10_limits.low = Some(-1.0);
    assert_eq!(chart.render(Format::Svg), Err(PlotError::EmptyRange("rate")));
    let crowd = chart_of(vec![Trace::Vertical(1.0); MAX_SERIES + 1]);
    assert!(matches!(crowd.render(Format::Svg), Err(PlotError::TooMany { .. })));
}

#[test]
fn a_line_that_leaves_and_returns_is_cut_in_two() {
    let view = Rect { left: 0.0, right: 4.0, bottom: 0.0, top: 1.0 };
    let pieces = view.cut_line(&[[0.0, 0.0], [2.0, 2.0], [4.0, 0.0]]);
    assert_eq!(pieces, [[[0.0, 0.0], [1.0, 1.0]], [[3.0, 1.0], [4.0, 0.0]]]);
}

#[test]
fn a_grid_has_a_dot_for_every_one() {
    let matrix =
        Matrix { rows: vec![vec![true, false, true], vec![false, false, true]], caption: AWKWARD.into() };
    let grid = MatrixGrid { title: "Classes".into(), matrices: vec![matrix; 7] };
    let count =
        |format, part| String::from_utf8(grid.render(format, 9.0).unwrap()).unwrap().matches(part).count();
    assert_eq!((count(Format::Svg, "<circle"), count(Format::Tex, "circle[")), (21, 21));
    assert!(grid.render(Format::Pdf, 9.0).unwrap().starts_with(b"%PDF"));
}

#[test]
fn the_font_size_is_that_of_every_line_of_text() {
    let mut chart = chart_of([Trace::Line(line(-9.0, -2.0))]);
    chart.title = "A title".into();
    for size in [DEFAULT_FONT_SIZE, 5.0, 10.5, 14.0] {
        chart.font_size = size;
        let svg = source(&chart, Format::Svg);
        let texts: Vec<&str> = svg.lines().filter(|element| element.starts_with("<text")).collect();
        assert!(texts.len() > 8 && texts.iter().all(|text| text.contains(&format!("font-size=\"{size}\""))));
        let tex = source(&chart, Format::Tex);
        assert_eq!(tex.matches(r"\fontsize{").count(), tex.matches(&format!(r"\fontsize{{{size}}}")).count());
        let drawing = format::parse(&svg).unwrap();
        let ink = drawing.root().abs_bounding_box();
        assert!(ink.left() > -1.0 && ink.top() > -1.0 && ink.right() < 253.0, "{size}: {ink:?}");
    }
    chart.font_size = 90.0;
    assert_eq!(chart.render(Format::Svg), Err(PlotError::FontSize(90.0)));
}

#[test]
fn a_joined_curve_is_dashed_exactly_where_it_is_extrapolated() {
    let banded = |p: Point| Point { log10_low: p.log10_rate.map(|r| r - 0.3), log10_high: p.log10_rate, ..p };
    let points = line(-12.0, -2.0).into_iter().map(banded).collect();
    let chart = chart_of([Trace::Joined { points, extrapolated: vec![0.0105..=0.0182] }]);
    let layout = layout_of(&chart).unwrap();
    let [solid, dashed, _key] = &layout.series[..] else { panic!("{:?}", layout.series) };
    let ends = |lines: &[Vec<[f64; 2]>]| -> Vec<[f64; 2]> {
        lines.iter().map(|line| [line[0][0], line[line.len() - 1][0]]).collect()
    };
    assert_eq!(ends(&solid.marks.lines), [[0.005, 0.0105], [0.0182, 0.025]]);
    assert_eq!(ends(&dashed.marks.lines), [[0.0105, 0.0182]]);
    assert!(solid.style.dash.is_empty() && !dashed.style.dash.is_empty());
    assert_eq!((solid.marks.bands.len(), solid.style.colour), (1, dashed.style.colour));
}

fn legend_of(layout: &Layout) -> Vec<String> {
    layout.series.iter().flat_map(|drawn| &drawn.label).map(Text::to_string).collect()
}

/// Fitted curves, each with plain and rare-event points behind it. The lowest of those has not converged.
fn fitted(count: usize) -> Chart {
    let mut chart = chart_of([]);
    for index in 0..count {
        let points = line(-12.0 - 9.0 * index as f64, -2.0);
        let evidence = |trace| Series { evidence_for: Some(3 * index), ..Series::new("unseen", trace) };
        chart.series.extend([
            Series::new(
                format!("Decoder {index}"),
                Trace::Joined { points: points.clone(), extrapolated: vec![0.0..=0.008] },
            ),
            evidence(Trace::Measured(points[15..].to_vec())),
            Series { unconverged: vec![points[5].x], ..evidence(Trace::Estimated(points[5..9].to_vec())) },
        ]);
    }
    chart
}

#[test]
fn evidence_takes_the_look_of_its_curve_and_each_kind_of_mark_is_explained_once() {
    let chart = fitted(2);
    let layout = layout_of(&chart).unwrap();
    let keys = ["Simulated", "Rare-event", "Extrapolated", "Not converged"];
    assert_eq!(legend_of(&layout), [&["Decoder 0", "Decoder 1"][..], &keys].concat());
    let mut shapes = Vec::new();
    for parts in layout.series.chunks(4).take(2) {
        let [curve, _dashed, plain, rare] = parts else { panic!("{parts:?}") };
        let [filled, hollow] = [plain, rare].map(|part| part.style.marker.unwrap());
        assert!(filled.filled && !hollow.filled && filled.shape == hollow.shape);
        assert!(
            [plain, rare]
                .iter()
                .all(|part| part.style.colour == curve.style.colour && part.marks.lines.is_empty())
        );
        assert_eq!((curve.sample.marker, &rare.marks.brackets[..]), (Some(filled), &rare.marks.markers[..1]));
        shapes.push(filled.shape);
    }
    assert_ne!(shapes[0], shapes[1]);
}

#[test]
fn a_line_is_dotted_where_it_has_not_converged_and_no_formula_looks_so() {
    let mut chart = chart_of(vec![Trace::Line(line(-12.0, -2.0)); 9]);
    chart.series[0].unconverged = line(0.0, 0.0)[18..].iter().map(|point| point.x).collect();
    let layout = layout_of(&chart).unwrap();
    let [dotted] = &layout.series[1].marks.lines[..] else { panic!("{:?}", layout.series[1]) };
    assert_eq!([dotted[0][0], dotted[dotted.len() - 1][0]], [17, 20].map(|at| line(0.0, 0.0)[at].x));
    let has_only_dots = |drawn: &&drawn::Drawn| {
        !drawn.style.dash.is_empty() && drawn.style.dash.iter().step_by(2).all(|&length| length <= 1.0)
    };
    assert_eq!(layout.series.iter().filter(has_only_dots).count(), 2, "the stretch and its key");

    chart.series.truncate(1);
    chart.x_limits.low = Some(0.023);
    assert_eq!(legend_of(&layout_of(&chart).unwrap()), ["a curve, not converged"]);
}

#[test]
fn a_legend_under_the_axes_takes_two_columns_within_the_figure() {
    let mut chart = fitted(5);
    chart.series.push(Series::new("Falling", Trace::Line(line(-2.0, -48.0))));
    let legend = layout_of(&chart).unwrap().legend.unwrap();
    assert_eq!((legend.inside, legend.second_column.map(|(split, _)| split)), (None, Some(5)));
    let ink = format::parse(&source(&chart, Format::Svg)).unwrap().root().abs_bounding_box();
    assert!(ink.left() > -0.5 && ink.right() < 252.5, "{ink:?}");
    assert!(source(&chart, Format::Tex).contains("transpose legend, legend columns=5"));
}

#[test]
fn characters_are_spelled_for_pdflatex_or_warned_of() {
    let mut chart = chart_of([Trace::Line(line(-9.0, -2.0))]);
    chart.series[0].label = "E₀ ≪ ϵ, 10⁻³, Häger".into();
    let spelled = r"E\textsubscript{0} $\ll$ $\epsilon$, 10\textsuperscript{$-$}\textsuperscript{3}, Häger";
    assert!(source(&chart, Format::Tex).contains(spelled));
    assert!(chart.warnings(Format::Tex).is_empty() && chart.warnings(Format::Pdf).is_empty());

    chart.title = "誤り Ж".into();
    assert!(source(&chart, Format::Tex).contains(r"\errfloorchar{誤}{?}"));
    assert!(chart.warnings(Format::Tex)[0].contains("\"Жり誤\""));
    assert!(chart.warnings(Format::Png)[0].contains("\"り誤\""));
}

#[test]
fn a_long_curve_is_thinned_for_tex_alone_and_keeps_its_peaks() {
    let rate = |i: u32| if i == 4321 { -2.0 } else { -9.0 + f64::from(i * 7 % 13) / 13.0 };
    let long = (0..10_000).map(|i| Point::at(f64::from(i), rate(i))).collect();
    let chart = chart_of([Trace::Measured(long), Trace::Line(line(-9.0, -3.0))]);
    let thinned = thin::for_tex(&chart, &range::fit(&chart).unwrap()).unwrap();
    let kept = thinned.series[0].trace.points();
    assert!(kept.len() < 1500 && kept.contains(&Point::at(4321.0, -2.0)));
    assert_eq!((kept[0].x, kept[kept.len() - 1].x, &thinned.series[1]), (0.0, 9999.0, &chart.series[1]));
    assert!(source(&chart, Format::Tex).lines().count() < 3200);
    assert!(
        chart.warnings(Format::Tex)[0].contains("10021 points") && chart.warnings(Format::Svg).is_empty()
    );
}

fn traces(value: impl Strategy<Value = f64> + Clone) -> impl Strategy<Value = Vec<Trace>> {
    let maybe = || prop::option::of(value.clone());
    let point = (value.clone(), maybe(), maybe(), maybe());
    let point = point.prop_map(|(x, log10_rate, log10_low, log10_high)| Point {
        x,
        log10_rate,
        log10_low,
        log10_high,
    });
    let kinds: [fn(Vec<Point>) -> Trace; 4] =
        [Trace::Line, Trace::Waterfall, Trace::Measured, Trace::Markers];
    prop::collection::vec(
        (0..4usize, prop::collection::vec(point, 1..5)).prop_map(move |(i, p)| kinds[i](p)),
        1..4,
    )
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 48, rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn any_numbers_give_a_figure_or_an_error(traces in traces(prop::num::f64::ANY), log in any::<bool>()) {
        let mut chart = chart_of(traces);
        chart.x_scale = if log { Scale::Log } else { Scale::Linear };
        if let Ok(tex) = chart.render(Format::Tex) {
            let tex = String::from_utf8(tex).unwrap();
            prop_assert!(!tex.contains("NaN") && !tex.contains("inf"));
        }
    }

    /// Draws the data without the legend, and looks for coloured pixels where the legend goes.
    #[test]
    fn the_legend_hides_no_ink(traces in traces(-20.0..0.0)) {
        let mut chart = chart_of(traces);
        chart.series.iter_mut().for_each(|series| series.colour = Some(1));
        let Ok(mut layout) = layout_of(&chart) else { return Ok(()) };
        let Some(legend::Legend { width, height, inside: Some([x, y]), .. }) = layout.legend.take() else { return Ok(()) };
        let mut pixels = Pixmap::new(width as u32, height as u32).unwrap();
        pixels.fill(Color::WHITE);
        let shift = Transform::from_translate(-(layout.left + x) as f32, -(chart.font_size + 168.0 - y - height) as f32);
        resvg::render(&format::parse(&svg::chart(&layout)).unwrap(), shift, &mut pixels.as_mut());
        prop_assert!(pixels.pixels().iter().all(|pixel| pixel.red() == pixel.blue()));
    }
}
