//! What a call gives: its report in each form, and its figure.

use std::sync::{Mutex, PoisonError};

use errfloor::figure::{Abscissa, Axes, Destination, Figure, Ordinate, XScale};
use errfloor::report::{Format, Report, TableFile};
use errfloor::{Error, parse};
use pyo3::prelude::*;
use strum::VariantNames;

use crate::chart;
use crate::exception::refusal;
use crate::keywords::{Given, Keywords};
use crate::pool::on_own_threads;

type Drawing = Box<dyn Fn() -> Result<Figure, Error> + Send>;

/// The report of a command, before it is rendered.
pub struct Outcome {
    pub report: Report,
    /// Makes the figure, which can take time, and so waits until it is asked for.
    drawing: Option<Drawing>,
    /// What went wrong after the work was done.
    pub late_error: Option<Error>,
}

impl Outcome {
    pub fn drawn(report: Report, drawing: impl Fn() -> Result<Figure, Error> + Send + 'static) -> Self {
        Self { drawing: Some(Box::new(drawing)), ..report.into() }
    }
}

impl From<Report> for Outcome {
    fn from(report: Report) -> Self {
        Self { report, drawing: None, late_error: None }
    }
}

/// The files for a figure, and its looks.
#[derive(Default)]
pub struct Pictures {
    pub destinations: Vec<Destination>,
    axes: Axes,
}

impl Pictures {
    pub fn take(keywords: &mut Keywords) -> Self {
        let mut axes = Axes::default();
        axes.x_axis = keywords.choice("x_axis", Abscissa::VARIANTS);
        axes.y_axis = keywords.choice("y_axis", Ordinate::VARIANTS);
        axes.x_limits = keywords.read("x_limits", parse::x_limits);
        axes.y_limits = keywords.read("y_limits", parse::y_limits);
        axes.x_scale = keywords.choice("x_scale", XScale::VARIANTS);
        axes.title = keywords.get("title");
        axes.x_label = keywords.get("x_label");
        axes.y_label = keywords.get("y_label");
        axes.uncoded = keywords.switch("uncoded");
        axes.capacity = keywords.switch("capacity");
        axes.drop = keywords.each("drop", str::parse);
        axes.rename = keywords.each("rename", str::parse);
        axes.colour =
            ["colour", "color"].into_iter().flat_map(|name| keywords.each(name, str::parse)).collect();
        axes.font_size = keywords.read("font_size", parse::font_size);
        Self { destinations: keywords.each("plot", |path| Destination::new(path)), axes }
    }

    /// Writes the files. A failure does not cost the report.
    pub fn add_to(&self, mut outcome: Outcome) -> Outcome {
        if let Some(drawing) = outcome.drawing.as_ref().filter(|_| !self.destinations.is_empty()) {
            let saved = drawing()
                .and_then(|figure| figure.save_all(&self.destinations, &self.axes, &mut outcome.report));
            outcome.late_error = saved.err().or(outcome.late_error);
        }
        outcome
    }
}

/// The files for a table.
pub struct Tables(Vec<TableFile>);

impl Tables {
    pub fn take(keywords: &mut Keywords) -> Self {
        let columns: Vec<String> = keywords.list("columns", str::parse);
        if !columns.is_empty() && !keywords.has("table") {
            keywords.refuse("--columns chooses those of a file; give --table too");
        }
        Self(keywords.each("table", |path| TableFile::new(path).map(|file| file.with_columns(&columns))))
    }

    /// Writes the files. A failure does not cost the report.
    pub fn add_to(&self, outcome: Outcome) -> Outcome {
        let late_error = self.0.iter().try_for_each(|file| file.write(&outcome.report)).err();
        Outcome { late_error, ..outcome }
    }
}

/// A finished call.
#[pyclass(frozen, module = "errfloor._native")]
pub struct Answer {
    #[pyo3(get)]
    json: String,
    #[pyo3(get)]
    text: String,
    #[pyo3(get)]
    html: String,
    #[pyo3(get)]
    late_error: Option<String>,
    drawing: Mutex<Option<Drawing>>,
}

impl From<Outcome> for Answer {
    fn from(Outcome { report, drawing, late_error }: Outcome) -> Self {
        Self {
            json: report.render(Format::Json),
            text: report.render(Format::Table),
            html: report.to_html(),
            late_error: late_error.map(|error| error.to_string()),
            drawing: Mutex::new(drawing),
        }
    }
}

impl Answer {
    fn draw<T: Send>(
        &self,
        py: Python<'_>,
        given: Given,
        draw: impl FnOnce(Figure, Pictures) -> Result<T, Error> + Send,
    ) -> PyResult<T> {
        let mut keywords = Keywords::new(given);
        let pictures = Pictures::take(&mut keywords);
        keywords.finish()?;
        py.detach(|| {
            on_own_threads(|| match &*self.drawing.lock().unwrap_or_else(PoisonError::into_inner) {
                Some(drawing) => drawing().and_then(|figure| draw(figure, pictures)).map_err(refusal),
                None => Err(refusal("this result has no error-rate curves to draw")),
            })
        })
    }
}

#[pymethods]
impl Answer {
    /// Writes the figure, and gives the notes on what it leaves out.
    fn save(&self, py: Python<'_>, given: Given) -> PyResult<Vec<String>> {
        self.draw(py, given, |figure, Pictures { destinations, axes }| {
            let mut notes = Report::default();
            figure.save_all(&destinations, &axes, &mut notes)?;
            Ok(notes.notes().map(str::to_owned).collect())
        })
    }

    /// What the figure shows, as JSON, and the same notes.
    fn chart(&self, py: Python<'_>, given: Given) -> PyResult<(String, Vec<String>)> {
        self.draw(py, given, |figure, pictures| {
            let (chart, notes) = figure.chart(&pictures.axes)?;
            Ok((chart::to_json(&chart)?.to_string(), notes))
        })
    }
}
