//! The JSON field `runs`, which says how each trial ended.

use anyhow::Result;
use serde_json::{Value, json};
use tumbler_cipher::internal::cycles::Fate;

use super::seeds::Seeds;
use crate::cli::files::output::Output;

/// How many bytes of text are gathered before they are written.
const BATCH_LEN: usize = 64 * 1024;

/// Writes the JSON `object` with one more field, `runs`. That is written a part at a time, since it
/// may list a million trials.
pub fn write_with_runs(
    object: &Value,
    fates: &[Fate],
    seeds: &Seeds,
    max_blocks: u64,
    output: &mut Output,
) -> Result<()> {
    let object = object.to_string();
    let unclosed = object.strip_suffix('}').unwrap_or(&object);
    let mut text = format!(r#"{unclosed},"runs":["#);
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
