//! Prints what a command gave, and turns it into an exit status.

use std::io::{self, ErrorKind, Write};
use std::process::ExitCode;

use errfloor::Error;
use errfloor::report::{Format, Report, harmless};

const DISAGREEMENT: u8 = 1;
pub const BAD_INPUT: u8 = 2;

pub type Result<T> = std::result::Result<T, Error>;

/// What a command gives.
pub struct Output {
    pub report: Report,
    /// Whether a check found a disagreement.
    pub disagrees: bool,
    /// What went wrong after the work was done. The report is printed first, so that the work is not lost.
    pub late_error: Option<Error>,
}

impl From<Report> for Output {
    fn from(report: Report) -> Self {
        Self { report, disagrees: false, late_error: None }
    }
}

/// Writes a line to standard error. Unlike `eprintln!`, it does not panic when that is closed.
pub fn tell(line: &str) {
    let _ = writeln!(io::stderr(), "{}", harmless(line.to_owned()));
}

pub fn print(output: Result<Output>, format: Format) -> ExitCode {
    let fail = |error: &dyn std::fmt::Display| {
        tell(&format!("error: {error}"));
        ExitCode::from(BAD_INPUT)
    };
    let Output { report, disagrees, late_error } = match output {
        Ok(output) => output,
        Err(error) => return fail(&error),
    };
    // CSV has no place for notes, and its figures must not travel without them.
    if format == Format::Csv {
        report.notes().for_each(|note| tell(&format!("note: {note}")));
    }
    let mut stdout = io::stdout().lock();
    match (stdout.write_all(report.render(format).as_bytes()).and_then(|()| stdout.flush()), late_error) {
        (Err(error), _) if error.kind() != ErrorKind::BrokenPipe => {
            fail(&format!("cannot write the result: {error}; send standard output somewhere else"))
        }
        (_, Some(error)) => fail(&error),
        _ if disagrees => ExitCode::from(DISAGREEMENT),
        _ => ExitCode::SUCCESS,
    }
}
