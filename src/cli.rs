//! Parses the command line, runs one command, and prints its report.

use std::io::{self, ErrorKind, Write};
use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::commands;
use crate::failure::{Failure, Result, tell};
use crate::report::{Format, Report};

const DISAGREEMENT: u8 = 1;
const BAD_INPUT: u8 = 2;

/// Error floors, density evolution and simulation of product and staircase codes
#[derive(Parser)]
#[command(name = "errfloor", version, max_term_width = 110)]
#[command(after_help = "Example:\n  errfloor predict \"product:eBCH(195,178)\" --plot floor.pdf")]
pub struct Cli {
    #[command(subcommand)]
    command: Command,
    /// How to print the result
    #[arg(long, global = true, value_enum, default_value_t, display_order = 900)]
    format: Format,
}

#[derive(Subcommand)]
enum Command {
    Predict(commands::predict::Args),
    Code(commands::code::Args),
    Count(commands::count::Args),
    Patterns(commands::patterns::Args),
    Floor(commands::floor::Args),
    De(commands::de::Args),
    Simulate(commands::simulate::Args),
    Inject(commands::inject::Args),
    Merge(commands::merge::Args),
    Check(commands::check::Args),
    Plot(commands::plot::Args),
    Design(commands::design::Args),
    Reproduce(commands::reproduce::Args),
    Completions(commands::shell::Completions),
    Man(commands::shell::ManPage),
}

impl Command {
    fn run(&self) -> Result<Report> {
        match self {
            Self::Predict(args) => args.run(),
            Self::Code(args) => args.run(),
            Self::Count(args) => args.run(),
            Self::Patterns(args) => args.run(),
            Self::Floor(args) => args.run(),
            Self::De(args) => args.run(),
            Self::Simulate(args) => args.run(),
            Self::Inject(args) => args.run(),
            Self::Merge(args) => args.run(),
            Self::Check(args) => args.run(),
            Self::Plot(args) => args.run(),
            Self::Design(args) => args.run(),
            Self::Reproduce(args) => args.run(),
            Self::Completions(args) => args.run(),
            Self::Man(args) => args.run(),
        }
    }
}

/// Runs the program and gives its exit status.
pub fn run() -> ExitCode {
    let cli = Cli::parse();
    let status = match cli.command.run().and_then(|report| print(&report, cli.format)) {
        Ok(status) => status,
        Err(Failure(message)) => {
            tell(&format!("error: {message}"));
            ExitCode::from(BAD_INPUT)
        }
    };
    crate::interrupt::obey();
    status
}

fn print(report: &Report, format: Format) -> Result<ExitCode> {
    // CSV has no place for notes, and its figures must not travel without them.
    if format == Format::Csv {
        report.notes().for_each(|note| tell(&format!("note: {note}")));
    }
    let mut stdout = io::stdout().lock();
    match stdout.write_all(report.render(format).as_bytes()).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure(format!("cannot write the result: {error}; send standard output somewhere else")))
        }
        _ if report.late_failure.is_some() => Err(Failure(report.late_failure.clone().unwrap_or_default())),
        _ if report.disagrees => Ok(ExitCode::from(DISAGREEMENT)),
        _ => Ok(ExitCode::SUCCESS),
    }
}
