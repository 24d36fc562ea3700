//! `tumbler completions` prints the scripts in `completions/`, which a test keeps current.

use anyhow::Result;

use crate::cli::args::help;
use crate::cli::files::in_use::FilesInUse;
use crate::cli::files::output::Output;

const EXAMPLES: &str = "\
Examples:
  # In ~/.bashrc:
  eval \"$(tumbler completions bash)\"
  # In ~/.zshrc, after compinit:
  source <(tumbler completions zsh)
  # In ~/.config/fish/config.fish:
  tumbler completions fish | source
  # In the profile of PowerShell:
  tumbler completions powershell | Out-String | Invoke-Expression";

/// Print a shell's completion script
///
/// The script for bash needs bash 4 or later. The bash that comes with macOS is 3.2, so use zsh
/// there, or install a newer bash.
#[derive(clap::Args)]
#[command(after_long_help = help::closing(EXAMPLES, help::NO_FILES))]
pub struct Args {
    /// The shell
    #[arg(value_enum, ignore_case = true)]
    shell: Shell,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Shell {
    Bash,
    Elvish,
    Fish,
    Powershell,
    Zsh,
}

pub fn run(args: &Args) -> Result<()> {
    let script = match args.shell {
        Shell::Bash => include_str!("../../../completions/tumbler.bash"),
        Shell::Elvish => include_str!("../../../completions/tumbler.elv"),
        Shell::Fish => include_str!("../../../completions/tumbler.fish"),
        Shell::Powershell => include_str!("../../../completions/_tumbler.ps1"),
        Shell::Zsh => include_str!("../../../completions/_tumbler"),
    };
    Output::print(script, &FilesInUse::default())
}
