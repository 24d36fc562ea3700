//! `tumbler completions`
//!
//! Clap's scripts are mended: files are offered only where one can be named, the value of an option
//! like `--prune[=force]` is offered only after its `=`, and an alias completes as its command
//! does.

use std::collections::BTreeSet;

use anyhow::Result;
use clap::builder::PossibleValue;
use clap::{Arg, ArgAction, Command, ValueHint};
use clap_complete::Shell;

use crate::cli::args::help;
use crate::cli::files::in_use::FilesInUse;
use crate::cli::files::output::Output;

const EXAMPLES: &str = "\
Examples:
  eval \"$(tumbler completions bash)\"     # in ~/.bashrc
  source <(tumbler completions zsh)      # in ~/.zshrc, after compinit
  tumbler completions fish | source      # in ~/.config/fish/config.fish
  tumbler completions powershell | Out-String | Invoke-Expression";

/// A bash function that wraps clap's. An empty reply makes bash offer files, unless `compopt`
/// turns that off. Each `@NAME@` becomes a list of words.
const BASH_WRAPPER: &str = r#"_tumbler() {
    local current=${COMP_WORDS[COMP_CWORD]} option=$3 command
    for command in "${COMP_WORDS[@]:1:COMP_CWORD-1}" ""; do
        [[ $command == -* || " @PARENT_COMMANDS@ " == *" ${command:-.} "* ]] || break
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
    let names = |is_wanted: fn(&Command) -> bool| {
        let wanted = commands_below(&definition).into_iter().filter(|command| is_wanted(command));
        wanted.flat_map(names_of).collect::<Vec<_>>().join(" ")
    };
    let options = |is_wanted| Vec::from_iter(value_options(&definition, is_wanted)).join(" ");
    let wrapper = BASH_WRAPPER
        .replace("@FILE_COMMANDS@", &names(takes_files))
        .replace("@PARENT_COMMANDS@", &names(Command::has_subcommands))
        .replace("@EQUALS_OPTIONS@", &options(Arg::is_require_equals_set))
        .replace("@FILE_OPTIONS@", &options(is_path))
        .replace("@OTHER_OPTIONS@", &options(|arg| !is_path(arg)));

    // In bash only the hint `FilePath` completes names with spaces, and it offers directories too.
    let as_file_path =
        |arg: Arg| if is_path(&arg) { arg.value_hint(ValueHint::FilePath) } else { arg };
    let for_bash = definition.clone().mut_subcommands(|command| command.mut_args(as_file_path));
    let script = generate(Shell::Bash, for_bash).replacen("_tumbler()", "_tumbler_words()", 1);
    wrapper + &with_aliases(script, &definition, " tumbler,@)", "|tumbler,")
}

fn zsh_script(definition: Command) -> String {
    let script = generate(Shell::Zsh, definition.clone());
    let mut script: String = script.lines().map(|line| zsh_operand(line) + "\n").collect();
    // To zsh, `=-` after an option means that its value is never the next word.
    for option in value_options(&definition, Arg::is_require_equals_set) {
        let marker = if option.starts_with("--") { '=' } else { '+' };
        script = script.replace(&format!("{option}{marker}["), &format!("{option}=-["));
    }
    with_aliases(script, &definition, "(@)\n", "|")
}

/// Mends `line` if it describes an operand, so that options are completed in its place and after
/// it.
fn zsh_operand(line: &str) -> String {
    if !line.starts_with("':") && !line.starts_with("'*:") {
        return line.into();
    }
    // `*::` takes all later words for operands. With no action, zsh only shows the description.
    line.replace("'*::", "'*:").replace(":' \\", ":()' \\")
}

fn fish_script(definition: Command) -> String {
    let equals_options = value_options(&definition, Arg::is_require_equals_set);
    let long_names: Vec<_> =
        equals_options.iter().filter_map(|option| option.strip_prefix("--")).collect();
    let for_fish = definition.clone().mut_subcommands(with_bare_short_flags);
    let mut script = String::new();
    for line in generate(Shell::Fish, for_fish).lines() {
        // To fish, `-r` means that the next word is the option's value.
        if long_names.iter().any(|name| line.contains(&format!(" -l {name} "))) {
            script += &line.replace(" -r -f ", " -f ");
        } else {
            script += line;
        }
        script += "\n";
    }
    for command in definition.get_subcommands().filter(|command| !takes_files(command)) {
        script += &fish_operands(command);
    }
    with_aliases(script, &definition, "_using_subcommand @\"", " ")
}

/// Splits an option such as `-u, --update[=WHEN]` into a long option and a short flag. Fish would
/// offer the value straight after the short one, with no `=`.
fn with_bare_short_flags(mut command: Command) -> Command {
    let options = command.get_arguments().filter(|arg| arg.is_require_equals_set());
    for option in options.cloned().collect::<Vec<_>>() {
        let Some(short) = option.get_short() else { continue };
        let help = option.get_help().cloned().unwrap_or_default();
        let flag = Arg::new(short.to_string()).short(short).action(ArgAction::SetTrue).help(help);
        command = command.mut_arg(option.get_id(), |arg| arg.short(None)).arg(flag);
    }
    command
}

/// The line that tells fish the operands of a `command` that takes no files. Clap tells it nothing
/// about operands, and fish then offers files.
fn fish_operands(command: &Command) -> String {
    let mut condition = format!("__fish_tumbler_using_subcommand {}", command.get_name());
    for subcommand in command.get_subcommands().filter(|subcommand| takes_files(subcommand)) {
        condition += &format!("; and not __fish_seen_subcommand_from {}", subcommand.get_name());
    }
    let values: Vec<_> = command.get_positionals().flat_map(Arg::get_possible_values).collect();
    let names: Vec<_> = values.iter().map(PossibleValue::get_name).collect();
    format!("complete -c tumbler -n \"{condition}\" -f -a \"{}\"\n", names.join(" "))
}

/// Adds each command's aliases, after a `separator`, wherever its name stands for the `@` in
/// `pattern`. Clap leaves out the aliases that the help hides.
fn with_aliases(mut script: String, top: &Command, pattern: &str, separator: &str) -> String {
    for command in top.get_subcommands() {
        let with_name = pattern.replace('@', command.get_name());
        let with_all_names = pattern.replace('@', &names_of(command).join(separator));
        script = script.replace(&with_name, &with_all_names);
    }
    script
}

fn names_of(command: &Command) -> Vec<&str> {
    [command.get_name()].into_iter().chain(command.get_all_aliases()).collect()
}

/// The subcommands of `command`, and theirs.
pub fn commands_below(command: &Command) -> Vec<&Command> {
    let with_own = |subcommand| [vec![subcommand], commands_below(subcommand)].concat();
    command.get_subcommands().flat_map(with_own).collect()
}

/// The spellings, such as `-o` and `--output`, of the wanted options that take a value.
fn value_options(definition: &Command, is_wanted: fn(&Arg) -> bool) -> BTreeSet<String> {
    let mut spellings = BTreeSet::new();
    for arg in commands_below(definition).into_iter().flat_map(Command::get_arguments) {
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
