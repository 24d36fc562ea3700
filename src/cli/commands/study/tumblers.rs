//! Tumbler sets as they are typed and printed.

use anyhow::Result;

use crate::cli::ui::failure::CliError;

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
    Ok(tumblers)
}
