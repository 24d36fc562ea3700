//! Tumbler sets as they are typed and printed.

use anyhow::Result;

use crate::cli::ui::failure::CliError;
use crate::cli::ui::report;

pub fn spaced(tumblers: &[u16]) -> String {
    tumblers.iter().map(u16::to_string).collect::<Vec<_>>().join(" ")
}

/// Whether `c` may stand between the items of a list that is pasted from the paper. Asterisks
/// count, since a Markdown copy has them for emphasis.
pub fn is_punctuation(c: char) -> bool {
    c.is_whitespace() || "[](){},;*".contains(c)
}

pub fn parse(list: &str) -> Result<Vec<u16>> {
    let items = list.split(is_punctuation).filter(|item| !item.is_empty());
    let tumblers = (1..).zip(items).map(|(place, item)| {
        let not_a_number =
            |_| CliError::usage(format!("item {place} is not a number from 0 to 65535"));
        item.parse::<u16>().map_err(not_a_number)
    });
    let tumblers = tumblers.collect::<Result<Vec<_>, _>>()?;
    if tumblers.is_empty() {
        return Err(CliError::usage("the list is empty").into());
    }
    if let Some((before, after)) = comma_in_number(list) {
        report::warn(format_args!(
            "{before},{after} is read as two tumblers, which makes {}; write a number without commas",
            tumblers.len()
        ));
    }
    Ok(tumblers)
}

/// The two sides of a comma that may have been meant to mark thousands, as in `573 1,204`. In a
/// list that has no spaces, commas plainly separate the tumblers.
fn comma_in_number(list: &str) -> Option<(&str, &str)> {
    let words = list.split_whitespace().map(|word| word.trim_matches(is_punctuation));
    let words: Vec<_> = words.filter(|word| !word.is_empty()).collect();
    let is_one_number = |&(before, after): &(&str, &str)| {
        after.len() == 3 && format!("{before}{after}").parse::<u16>().is_ok()
    };
    let mut pairs = words.iter().filter_map(|word| word.split_once(','));
    pairs.find(is_one_number).filter(|_| words.len() > 1)
}
