//! `tumbler completions`
//!
//! Clap's scripts are mended in two ways: files are offered only where one can be named, and the
//! value of an option like `--prune[=force]` is offered only after its `=`.

use std::collections::BTreeSet;

use anyhow::Result;
use clap::{Arg, Command, ValueHint};
use clap_complete::Shell;

use crate::cli::args::help;
use crate::cli::files::in_use::FilesInUse;
use crate::cli::files::output::Output;

const EXAMPLES: &str = "\
Examples:
  eval \"$(tumbler completions bash)\"     # in ~/.bashrc
  source <(tumbler completions zsh)      # in ~/.zshrc, after compinit
  tumbler completions fish > ~/.config/fish/completions/tumbler.fish
  tumbler completions powershell | Out-String | Invoke-Expression";

/// A bash function that wraps clap's. An empty reply makes bash offer files, unless `compopt`
/// turns that off. Each `@NAME@` becomes a list of words.
const BASH_WRAPPER: &str = r#"_tumbler() {
    local current=${COMP_WORDS[COMP_CWORD]} option=$3 command
    for command in "${COMP_WORDS[@]:1:COMP_CWORD-1}" ""; do
        [[ $command == -* ]] || break
    done
    # Bash splits --option=value into three words. Some options take a value in no other way.
    if [[ $option == = ]]; then
        option=${COMP_WORDS[COMP_CWORD-2]}
    elif [[ $current != = && " @EQUALS_OPTIONS@ " == *" $option "* ]]; then
        option=
    fi
    _tumbler_words "$1" "$2" "$option"
    # A redirection names a file, whatever the command.
    if [[ $option$current == *[\<\>]* ]]; then
        COMPREPLY=()
    elif [[ " @FILE_OPTIONS@ " == *" $option "* ]]; then
        return
    elif [[ " @OTHER_OPTIONS@ " == *" $option "* || " @FILE_COMMANDS@ " != *" $command "* ]]; then
        compopt +o default 2> /dev/null
    elif [[ $2 != -* ]]; then
        COMPREPLY=()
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

pub fn run(args: &Args, definition: Command) -> Result<()> {
    Output::print(script(args.shell, definition), &FilesInUse::default())
}

pub fn script(shell: Shell, definition: Command) -> Vec<u8> {
    let script = match shell {
        Shell::Bash => bash_script(definition),
        Shell::Zsh => zsh_script(definition),
        Shell::Fish => fish_script(definition),
        _ => generate(shell, definition),
    };
    script.into()
}

fn generate(shell: Shell, mut definition: Command) -> String {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut definition, "tumbler", &mut script);
    String::from_utf8_lossy(&script).into()
}

fn bash_script(definition: Command) -> String {
    let file_commands: Vec<_> = definition
        .get_subcommands()
        .filter(|command| takes_files(command))
        .flat_map(|command| command.get_all_aliases().chain([command.get_name()]))
        .collect();
    let options = |is_wanted| Vec::from_iter(value_options(&definition, is_wanted)).join(" ");
    let wrapper = BASH_WRAPPER
        .replace("@FILE_COMMANDS@", &file_commands.join(" "))
        .replace("@EQUALS_OPTIONS@", &options(Arg::is_require_equals_set))
        .replace("@FILE_OPTIONS@", &options(is_path))
        .replace("@OTHER_OPTIONS@", &options(|arg| !is_path(arg)));

    // In bash only the hint `FilePath` completes names with spaces, and it offers directories too.
    let as_file_path =
        |arg: Arg| if is_path(&arg) { arg.value_hint(ValueHint::FilePath) } else { arg };
    let definition = definition.mut_subcommands(|command| command.mut_args(as_file_path));
    wrapper + &generate(Shell::Bash, definition).replacen("_tumbler()", "_tumbler_words()", 1)
}

fn zsh_script(definition: Command) -> String {
    let equals_options = value_options(&definition, Arg::is_require_equals_set);
    let mut script = generate(Shell::Zsh, definition);
    // To zsh, `=-` after an option means that its value is never the next word.
    for option in equals_options {
        let marker = if option.starts_with("--") { '=' } else { '+' };
        script = script.replace(&format!("{option}{marker}["), &format!("{option}=-["));
    }
    script
}

fn fish_script(definition: Command) -> String {
    let equals_options = value_options(&definition, Arg::is_require_equals_set);
    let long_names: Vec<_> =
        equals_options.iter().filter_map(|option| option.strip_prefix("--")).collect();
    let mut script = String::new();
    for line in generate(Shell::Fish, definition.clone()).lines() {
        // To fish, `-r` means that the next word is the option's value.
        if long_names.iter().any(|name| line.contains(&format!(" -l {name} "))) {
            script += &line.replace(" -r -f ", " -f ");
        } else {
            script += line;
        }
        script += "\n";
    }
    // Fish offers files unless it is told not to, and clap tells it nothing about operands.
    for command in definition.get_subcommands().filter(|command| !takes_files(command)) {
        let name = command.get_name();
        script +=
            &format!("complete -c tumbler -n \"__fish_tumbler_using_subcommand {name}\" -f\n");
    }
    script
}

/// The spellings, such as `-o` and `--output`, of the wanted options that take a value.
fn value_options(definition: &Command, is_wanted: fn(&Arg) -> bool) -> BTreeSet<String> {
    let mut spellings = BTreeSet::new();
    for arg in definition.get_subcommands().flat_map(Command::get_arguments) {
        if arg.get_action().takes_values() && is_wanted(arg) {
            spellings.extend(arg.get_short().map(|short| format!("-{short}")));
            spellings.extend(arg.get_long().map(|long| format!("--{long}")));
        }
    }
    spellings
}

fn takes_files(command: &Command) -> bool {
    command.get_positionals().any(is_path)
}

fn is_path(arg: &Arg) -> bool {
    matches!(arg.get_value_hint(), ValueHint::AnyPath | ValueHint::FilePath)
}
