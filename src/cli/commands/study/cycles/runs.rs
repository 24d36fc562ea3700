//! The JSON field `runs`, which says how each trial ended.

use anyhow::Result;
use serde_json::{Value, json};
use tumbler_cipher::internal::cycles::Fate;

use super::seeds::Seeds;
use crate::cli::commands::study::json_list::JsonList;
use crate::cli::files::output::Output;
use crate::cli::ui::failure;

/// Writes the JSON `object` with one more field, `runs`. A reader may close the pipe once it has the
/// other fields, which come first.
pub fn write_with_runs(
    object: &Value,
    fates: &[Fate],
    seeds: &Seeds,
    max_blocks: u64,
    output: &mut Output,
) -> Result<()> {
    let list = JsonList::start(object, "runs", output)?;
    match write_runs(fates, seeds, max_blocks, list) {
        Err(error) if failure::is_broken_pipe(&error) => Ok(()),
        outcome => outcome,
    }
}

fn write_runs(fates: &[Fate], seeds: &Seeds, max_blocks: u64, mut list: JsonList) -> Result<()> {
    for (trial, &fate) in fates.iter().enumerate() {
        let (end, length, period) = match fate {
            Fate::Cycle { tail, period } => ("cycled", tail + period, Some(period)),
            Fate::Exhausted { blocks } => ("exhausted", blocks, None),
            Fate::Limit => ("reached_limit", max_blocks, None),
        };
        let seed = seeds.in_hex(trial)?;
        list.push(&json!({"seed": seed, "end": end, "length": length, "period": period}))?;
    }
    list.finish()
}
