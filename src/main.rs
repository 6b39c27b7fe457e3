//! The `errfloor` command.

mod check;
mod cli;
mod commands;
mod confirm;
mod crossing;
mod curve;
mod digits;
mod failure;
mod figure;
mod flags;
mod input;
mod interrupt;
mod link;
mod measure;
mod number;
mod prediction;
mod report;
mod results;
mod text;

fn main() -> std::process::ExitCode {
    cli::run()
}
