//! `errfloor completions` and `errfloor man`: the command line, described for a shell and for `man`.

use std::io;

use clap::Command;
use clap_complete::Shell;
use clap_mangen::Man;
use errfloor::report::Report;

use crate::output::Output;

/// Print completions for a shell
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  errfloor completions bash > ~/.local/share/bash-completion/completions/errfloor"
)]
pub struct Completions {
    /// The shell
    shell: Shell,
}

/// Print the man page
#[derive(clap::Args)]
#[command(after_help = "Example:\n  errfloor man > ~/.local/share/man/man1/errfloor.1")]
pub struct ManPage {}

impl Completions {
    pub fn run(&self, mut program: Command) -> Output {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut program, "errfloor", &mut script);
        Report::verbatim(&String::from_utf8_lossy(&script)).into()
    }
}

impl ManPage {
    pub fn run(&self, program: Command) -> Output {
        Report::verbatim(&Self::render(program).expect("memory can be written to")).into()
    }

    /// One page, with a section for each command.
    fn render(program: Command) -> io::Result<String> {
        let mut program = program.disable_help_subcommand(true);
        program.build();
        let man = Man::new(program.clone());
        let mut page = Vec::new();
        man.render_title(&mut page)?;
        man.render_name_section(&mut page)?;
        man.render_synopsis_section(&mut page)?;
        man.render_options_section(&mut page)?;
        let mut page = String::from_utf8_lossy(&page).into_owned();
        for command in program.get_subcommands() {
            let mut own = Vec::new();
            Man::new(command.clone()).render(&mut own)?;
            let own =
                String::from_utf8_lossy(&own).replace(".SH EXTRA", ".SH EXAMPLE").replace("Example:\n", "");
            let body = own.find(".SH SYNOPSIS").map_or("", |start| &own[start..]);
            page += &format!(
                ".SH \"ERRFLOOR {}\"\n{}",
                command.get_name().to_uppercase(),
                body.replace(".SH ", ".SS ")
            );
        }
        Ok(page)
    }
}
