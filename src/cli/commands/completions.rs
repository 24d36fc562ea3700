//! `tumbler completions`

use anyhow::Result;
use clap::{Arg, ValueHint};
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

/// A bash function that wraps clap's, which offers only options where a file is to be named.
const BASH_FILE_NAMES: &str = r#"_tumbler() {
    _tumbler_words "$@"
    if [[ $2 != -* && " ${COMPREPLY[*]}" == *" --help" ]]; then
        local IFS=$'\n'
        COMPREPLY=($(compgen -f -- "$2"))
        compopt -o filenames 2> /dev/null
    fi
}

"#;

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
    if shell != Shell::Bash {
        clap_complete::generate(shell, &mut definition, "tumbler", &mut script);
        return script;
    }
    // In bash only the hint `FilePath` completes names with spaces, and it offers directories too.
    let as_file_path = |arg: Arg| match arg.get_value_hint() {
        ValueHint::AnyPath => arg.value_hint(ValueHint::FilePath),
        _ => arg,
    };
    definition = definition.mut_subcommands(|command| command.mut_args(as_file_path));
    clap_complete::generate(shell, &mut definition, "tumbler", &mut script);
    let generated = String::from_utf8_lossy(&script).replacen("_tumbler()", "_tumbler_words()", 1);
    (BASH_FILE_NAMES.to_owned() + &generated).into()
}
