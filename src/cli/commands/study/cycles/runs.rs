//! The JSON field `runs`, which says how each trial ended.

use anyhow::Result;
use serde_json::{Value, json};
use tumbler_cipher::internal::cycles::Fate;

use super::seeds::Seeds;
use crate::cli::files::output::Output;
use crate::cli::ui::failure;

/// How many bytes of text are gathered before they are written.
const BATCH_LEN: usize = 64 * 1024;

/// Writes the JSON `object` with one more field, `runs`. A reader may close the pipe once it has the
/// other fields, which come first.
pub fn write_with_runs(
    object: &Value,
    fates: &[Fate],
    seeds: &Seeds,
    max_blocks: u64,
    output: &mut Output,
) -> Result<()> {
    let object = object.to_string();
    let unclosed = object.strip_suffix('}').unwrap_or(&object);
    output.put(format!(r#"{unclosed},"runs":["#))?;
    match write_runs(fates, seeds, max_blocks, output) {
        Err(error) if failure::is_broken_pipe(&error) => Ok(()),
        outcome => outcome,
    }
}

/// Writes the items of `runs` and closes the object, a part at a time, since there may be a million.
fn write_runs(fates: &[Fate], seeds: &Seeds, max_blocks: u64, output: &mut Output) -> Result<()> {
    let mut text = String::new();
    for (trial, &fate) in fates.iter().enumerate() {
        let (end, length, period) = match fate {
            Fate::Cycle { tail, period } => ("cycled", tail + period, Some(period)),
            Fate::Exhausted { blocks } => ("exhausted", blocks, None),
            Fate::Limit => ("reached_limit", max_blocks, None),
        };
        let seed = seeds.in_hex(trial)?;
        let run = json!({"seed": seed, "end": end, "length": length, "period": period});
        text += &format!("{}{run}", if trial == 0 { "" } else { "," });
        if text.len() >= BATCH_LEN {
            output.put(std::mem::take(&mut text))?;
        }
    }
    output.put(text + "]}\n")
}
