//! Parses the command line, runs one command, and prints its report.

use std::process::ExitCode;

use clap::{Arg, ArgMatches, CommandFactory, FromArgMatches, Parser, Subcommand};
use errfloor::parse;
use errfloor::progress::Monitor;
use errfloor::report::Format;

use crate::flags::explained;
use crate::output::{BAD_INPUT, Output, Result, print, tell};
use crate::terminal::Terminal;
use crate::{commands, interrupt};

/// Error floors, density evolution and simulation of product and staircase codes
#[derive(Parser)]
#[command(name = "errfloor", version, max_term_width = 110)]
#[command(after_help = "Example:\n  errfloor predict \"product:eBCH(195,178)\" --plot floor.pdf")]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// How to print the result
    #[arg(long, global = true, default_value = "table", display_order = 900, value_parser = explained::<Format>(&[
        ("table", "Aligned text, for reading"),
        ("csv", "The main table, in full precision"),
        ("json", "One object with everything"),
    ]))]
    format: Format,
}

#[derive(Subcommand)]
enum Command {
    Predict(commands::predict::Args),
    Compare(commands::compare::Args),
    Code(commands::code::Args),
    Count(commands::count::Args),
    Patterns(commands::patterns::Args),
    Floor(commands::floor::Args),
    De(commands::de::Args),
    Simulate(Box<commands::simulate::Args>),
    Inject(commands::inject::Args),
    Vectors(commands::vectors::Args),
    Merge(commands::merge::Args),
    Check(commands::check::Args),
    Read(commands::read::Args),
    Plot(commands::plot::Args),
    Design(commands::design::Args),
    Reproduce(commands::reproduce::Args),
    Completions(commands::shell::Completions),
    Man(commands::shell::ManPage),
}

impl Command {
    fn run(&self, monitor: &Monitor) -> Result<Output> {
        match self {
            Self::Predict(args) => args.run(monitor),
            Self::Compare(args) => args.run(monitor),
            Self::Code(args) => args.run(),
            Self::Count(args) => args.run(),
            Self::Patterns(args) => args.run(),
            Self::Floor(args) => args.run(monitor),
            Self::De(args) => args.run(),
            Self::Simulate(args) => args.run(monitor),
            Self::Inject(args) => args.run(monitor),
            Self::Vectors(args) => args.run(monitor),
            Self::Merge(args) => args.run(monitor),
            Self::Check(args) => args.run(monitor),
            Self::Read(args) => args.run(monitor),
            Self::Plot(args) => args.run(monitor),
            Self::Design(args) => args.run(monitor),
            Self::Reproduce(args) => args.run(monitor),
            Self::Completions(args) => Ok(args.run(Cli::command())),
            Self::Man(args) => Ok(args.run(Cli::command())),
        }
    }
}

fn warn_of_slips(arguments: &ArgMatches) {
    for option in arguments.ids().map(clap::Id::as_str) {
        let texts = arguments.get_raw(option).into_iter().flatten().filter_map(|text| text.to_str());
        texts
            .flat_map(|text| parse::doubts(option, text))
            .for_each(|doubt| tell(&format!("warning: {doubt}")));
    }
}

fn has_control_characters() -> bool {
    std::env::args_os().any(|argument| argument.to_string_lossy().contains(char::is_control))
}

/// Runs the program and gives its exit status.
pub fn run() -> ExitCode {
    let any_case = |arg: Arg| if arg.get_action().takes_values() { arg.ignore_case(true) } else { arg };
    let command = Cli::command().mut_args(any_case).mut_subcommands(|command| command.mut_args(any_case));
    let matches = match command.try_get_matches() {
        Ok(matches) => matches,
        // The parser quotes what it refuses, escape codes and all.
        Err(error) if error.use_stderr() && has_control_characters() => {
            tell(error.render().to_string().trim_end());
            return ExitCode::from(BAD_INPUT);
        }
        Err(error) => error.exit(),
    };
    let cli = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    let (name, arguments) = matches.subcommand().expect("the parser asks for a command");
    warn_of_slips(arguments);
    interrupt::survive_file_size_limit();
    let terminal = Terminal::new(name);
    let output = cli.command.run(&terminal.monitor());
    terminal.finish();
    let status = print(output, cli.format);
    interrupt::obey();
    status
}
