//! `tumbler completions`

use anyhow::Result;
use clap_complete::Shell;

use crate::cli::args;
use crate::cli::output::{Output, Protected};

const EXAMPLES: &str = "\
Examples:
  source <(tumbler completions bash)     # in ~/.bashrc
  source <(tumbler completions zsh)      # in ~/.zshrc, after compinit
  tumbler completions fish > ~/.config/fish/completions/tumbler.fish
  tumbler completions powershell | Out-String | Invoke-Expression";

/// Print a shell's completion script
#[derive(clap::Args)]
#[command(after_long_help = EXAMPLES)]
pub struct Args {
    /// The shell
    #[arg(value_enum, ignore_case = true)]
    shell: Shell,
}

pub fn run(args: &Args) -> Result<()> {
    Output::print(script(args.shell), &Protected::default())
}

pub fn script(shell: Shell) -> Vec<u8> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut args::definition(), "tumbler", &mut script);
    script
}
