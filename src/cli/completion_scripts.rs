//! Making the scripts in `completions/`, for the test in `generated.rs`.
//!
//! Clap's scripts for bash, zsh and fish are patched: files are offered only where one can be
//! named, the value of an option like `--prune[=force]` is offered only after its `=`, and an alias
//! completes as its command does. Those for PowerShell and elvish are left as they are, and so know
//! neither `enc` nor `dec`.

use std::collections::BTreeSet;

use clap::builder::PossibleValue;
use clap::{Arg, ArgAction, Command, ValueHint};
use clap_complete::Shell;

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

/// Replaces each `old` in `script`. It fails if there is none, as after a change in clap's text.
#[track_caller]
fn patch(script: &str, old: &str, new: &str) -> String {
    assert!(script.contains(old), "the patch of {old:?} missed");
    script.replace(old, new)
}

/// As [`patch`], in only the lines that `is_wanted` picks.
#[track_caller]
fn patch_lines(script: &str, is_wanted: impl Fn(&str) -> bool, old: &str, new: &str) -> String {
    let lines = script.split_inclusive('\n');
    let patched: String = lines
        .map(|line| if is_wanted(line) { line.replace(old, new) } else { line.into() })
        .collect();
    assert!(patched != script, "the patch of {old:?} missed");
    patched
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
    let script = patch(&generate(Shell::Bash, for_bash), "_tumbler()", "_tumbler_words()");
    wrapper + &with_aliases(script, &definition, " tumbler,@)", "|tumbler,")
}

fn zsh_script(definition: Command) -> String {
    let mut script = generate(Shell::Zsh, definition.clone());
    // These two let options be completed in an operand's place and after it. `*::` takes all later
    // words for operands, and with no action zsh only shows the description.
    let is_operand = |line: &str| line.starts_with("':") || line.starts_with("'*:");
    script = patch_lines(&script, is_operand, "'*::", "'*:");
    script = patch_lines(&script, is_operand, ":' \\", ":()' \\");
    // To zsh, `=-` after an option means that its value is never the next word.
    for option in value_options(&definition, Arg::is_require_equals_set) {
        let marker = if option.starts_with("--") { '=' } else { '+' };
        script = patch(&script, &format!("{option}{marker}["), &format!("{option}=-["));
    }
    with_aliases(script, &definition, "(@)\n", "|")
}

fn fish_script(definition: Command) -> String {
    let for_fish = definition.clone().mut_subcommands(with_bare_short_flags);
    let mut script = generate(Shell::Fish, for_fish);
    let equals_options = value_options(&definition, Arg::is_require_equals_set);
    for name in equals_options.iter().filter_map(|option| option.strip_prefix("--")) {
        // To fish, `-r` means that the next word is the option's value.
        let is_of_option = |line: &str| line.contains(&format!(" -l {name} "));
        script = patch_lines(&script, is_of_option, " -r -f ", " -f ");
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
    for command in top.get_subcommands().filter(|command| command.get_all_aliases().count() > 0) {
        let with_name = pattern.replace('@', command.get_name());
        let with_all_names = pattern.replace('@', &names_of(command).join(separator));
        script = patch(&script, &with_name, &with_all_names);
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

#[test]
#[should_panic(expected = "missed")]
fn a_patch_that_misses_fails() {
    patch("complete -c tumbler", "_tumbler()", "_tumbler_words()");
}

#[test]
#[should_panic(expected = "missed")]
fn a_patch_that_misses_its_lines_fails() {
    patch_lines("-l prune -f\n-l op -r -f \n", |line| line.contains("prune"), " -r -f ", " -f ");
}
