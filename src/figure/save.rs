//! Writes a figure, or the data behind it, to files.

use super::axes::Axes;
use super::chart;
use super::destination::{Destination, Kind};
use super::drawing::Figure;
use super::gains;
use crate::error::Result;
use crate::report::{Format, Report};

impl Figure {
    /// What a picture of it shows, for another way of drawing, and notes on whatever that leaves out.
    pub fn chart(&self, axes: &Axes) -> Result<(errfloor_plots::Chart, Vec<String>)> {
        match self.against {
            Some(against) => gains::chart(self, against, axes),
            None => chart::build(self, axes),
        }
    }

    /// Writes the file, and gives notes on whatever it leaves out.
    pub fn save(&self, destination: &Destination, axes: &Axes) -> Result<Vec<String>> {
        let (bytes, notes) = match (destination.kind(), self.against) {
            (Kind::Picture(format), _) => {
                let (chart, notes) = self.chart(axes)?;
                (chart.render(format)?, [notes, chart.warnings(format)].concat())
            }
            (Kind::Csv, Some(against)) => {
                (self.edited(axes)?.figure.gain_table(against).to_csv().into_bytes(), Vec::new())
            }
            (Kind::Json, Some(against)) => {
                let mut report = Report::default();
                report.table("gains", self.edited(axes)?.figure.gain_table(against));
                (report.render(Format::Json).into_bytes(), Vec::new())
            }
            (Kind::Csv, None) => (self.edited(axes)?.figure.data_table().to_csv().into_bytes(), Vec::new()),
            (Kind::Json, None) => {
                (self.edited(axes)?.figure.json_report().render(Format::Json).into_bytes(), Vec::new())
            }
        };
        destination.write(&bytes)?;
        Ok(notes)
    }

    /// Writes every file, and adds each note to the report once.
    pub fn save_all(&self, destinations: &[Destination], axes: &Axes, report: &mut Report) -> Result<()> {
        for destination in destinations {
            for note in self.save(destination, axes)? {
                if !report.notes().any(|known| known == note) {
                    report.note(note);
                }
            }
        }
        Ok(())
    }
}
