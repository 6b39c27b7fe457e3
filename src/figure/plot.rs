//! One figure from any mix of our results and users' files.

use std::path::Path;

use errfloor_curves::{FileCurve, Heading, Method, Origin, Point, ReadOptions, channel};

use super::axes::Abscissa;
use super::drawing::Figure;
use super::title::title;
use crate::error::{Result, refuse};
use crate::progress::Monitor;
use crate::report::{Report, Table, printable};

/// How to read and label the files of a [`Plot`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct PlotOptions {
    /// What the files leave open.
    pub reading: ReadOptions,
    /// The legend's text for the first curves. An empty one leaves a curve out of the legend.
    pub labels: Vec<String>,
    /// Hears of progress and warnings, and may cancel.
    pub monitor: Monitor,
}

/// The curves of some files: the result of `errfloor plot`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Plot {
    /// The figure, ready to save.
    pub figure: Figure,
    /// Whether a point got its limits from the counts in its file.
    has_added_limits: bool,
    /// What the files hold besides, and how their scales and intervals were read.
    notes: Vec<String>,
    /// One for each curve.
    pub(super) sources: Vec<Source>,
}
printable!(Plot);

/// What only its file could tell of a curve.
#[derive(Clone, Debug)]
pub(super) struct Source {
    pub origin: Origin,
    pub channel: Option<String>,
}

impl Plot {
    /// Reads the files.
    pub fn new(files: &[impl AsRef<Path>], options: &PlotOptions) -> Result<Self> {
        let reading = errfloor_curves::read(files, &options.reading)?;
        options.monitor.warn(&reading.warnings);
        if let Some(code) = &options.reading.code {
            let theirs = reading
                .curves
                .iter()
                .filter(|read| read.curve.code.is_none() && read.foreign_channel.is_none());
            let mismatch = |read: &FileCurve| {
                let named = read
                    .transport
                    .map_or(read.channel.unwrap_or_default().into(), |transport| transport.channel);
                let warning = channel::ebn0_mismatch(&read.curve, code, named)?;
                Some(format!("{}: {warning}", read.curve.label))
            };
            options.monitor.warn(&theirs.filter_map(mismatch).collect::<Vec<_>>());
        }
        let mut figure = Figure::default();
        let mut sources = Vec::new();
        let mut headings = Vec::new();
        for read in reading.curves {
            let channel = read.foreign_channel.or(read.channel.map(|channel| channel.to_string()));
            figure.push(read.curve, read.marking);
            sources.push(Source { origin: read.origin, channel });
            headings.push(read.heading);
        }
        figure.colour_by_subject();
        figure.label(&options.labels)?;
        let imported = figure.curves.iter_mut().filter(|curve| curve.method == Method::Imported);
        let added = imported
            .flat_map(|curve| &mut curve.points)
            .map(Point::add_limits)
            .filter(|&added| added)
            .count();
        figure.head(&headings);
        Ok(Self { figure, has_added_limits: added > 0, notes: reading.notes, sources })
    }

    /// The result as text, CSV or JSON.
    pub fn report(&self) -> Report {
        let mut report = self.data_report();
        report.show(listing(&self.figure));
        self.add_notes(&mut report);
        report
    }

    /// A report with every point in its CSV and its JSON, and no text yet.
    pub(super) fn data_report(&self) -> Report {
        let mut report = self.figure.json_report();
        report.csv(self.figure.data_table());
        report
    }

    pub(super) fn add_notes(&self, report: &mut Report) {
        self.notes.iter().for_each(|note| report.note(note));
        if self.has_added_limits {
            report.note(
                "Limits made from a file's counts are 95% intervals that take frames as independent, which in a \
                 chain they are not. With no errors, the limit on the frame error rate stands for the bit error rate too.",
            );
        }
    }
}

/// The one value of all that are given.
fn agreed<T: PartialEq>(values: impl Iterator<Item = Option<T>>) -> Option<T> {
    let mut given = values.flatten();
    let first = given.next()?;
    given.all(|value| value == first).then_some(first)
}

impl Figure {
    /// Labels the first curves. Evidence follows its fitted curve, and takes no label of its own.
    fn label(&mut self, labels: &[String]) -> Result<()> {
        let curves = (0..self.curves.len()).filter(|&index| self.owner(index).is_none());
        let groups: Vec<Vec<usize>> = curves.map(|index| self.with_evidence(&[index]).collect()).collect();
        if labels.len() > groups.len() {
            refuse!(
                "there are {} labels for {} curves; give --label once for each",
                labels.len(),
                groups.len()
            );
        }
        for (group, label) in groups.into_iter().zip(labels) {
            group.into_iter().for_each(|index| self.curves[index].label.clone_from(label));
        }
        Ok(())
    }

    /// Takes the title, the target and the axis on which the saved figures agree. There is one heading for each curve.
    fn head(&mut self, headings: &[Heading]) {
        let titles = self.curves.iter().zip(headings).map(|(curve, heading)| {
            Some(heading.title.clone().or(curve.code.as_deref().map(title)).unwrap_or_default())
        });
        self.title = agreed(titles).unwrap_or_default();
        self.target_ber = agreed(headings.iter().map(|heading| heading.target_ber));
        self.target_fer = agreed(headings.iter().map(|heading| heading.target_fer));
        let has_p = self.curves.iter().flat_map(|curve| &curve.points).all(|point| point.p.is_some());
        let saved = agreed(headings.iter().map(|heading| Some(heading.x_axis.as_deref()))).flatten();
        let saved = saved.and_then(|name| name.parse().ok());
        self.x_axis = saved.or(Some(if has_p { Abscissa::P } else { Abscissa::Ebn0 }));
    }
}

fn listing(figure: &Figure) -> Table {
    let mut table =
        Table::new(&[("curve", "Curve"), ("label", "Label"), ("method", "Method"), ("points", "Points")]);
    for (index, curve) in figure.curves.iter().enumerate() {
        let label = figure
            .owner(index)
            .map_or(curve.label.clone(), |owner| format!("(the points behind {})", owner + 1));
        table.push([(index + 1).into(), label.into(), curve.method.name().into(), curve.points.len().into()]);
    }
    table
}
