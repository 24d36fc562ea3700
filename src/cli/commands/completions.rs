//! `tumbler completions`

use anyhow::Result;
use clap_complete::Shell;

use crate::cli::args::help;
use crate::cli::files::in_use::FilesInUse;
use crate::cli::files::output::Output;

const EXAMPLES: &str = "\
Examples:
  source <(tumbler completions bash)     # in ~/.bashrc
  source <(tumbler completions zsh)      # in ~/.zshrc, after compinit
  tumbler completions fish > ~/.config/fish/completions/tumbler.fish
  tumbler completions powershell | Out-String | Invoke-Expression";

/// Print a shell's completion script
#[derive(clap::Args)]
#[command(after_long_help = help::closing(EXAMPLES, help::NO_FILES))]
pub struct Args {
    /// The shell
    #[arg(value_enum, ignore_case = true)]
    shell: Shell,
}

pub fn run(args: &Args, definition: clap::Command) -> Result<()> {
    Output::print(script(args.shell, definition), &FilesInUse::default())
}

pub fn script(shell: Shell, mut definition: clap::Command) -> Vec<u8> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut definition, "tumbler", &mut script);
    script
}
