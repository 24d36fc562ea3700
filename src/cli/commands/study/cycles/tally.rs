//! The trials' fates as counts, medians and a histogram.

use serde_json::{Value, json};
use tumbler_cipher::internal::cycles::Fate;

/// The width, in columns, of the histogram's longest bar.
const BAR_WIDTH: usize = 34;

/// How the trials ended. Each list holds lengths in blocks, in ascending order.
#[derive(Default)]
pub struct Tally {
    /// For each trial that entered a cycle, the number of blocks before its first repeat.
    cycled: Vec<u64>,
    periods: Vec<u64>,
    exhausted: Vec<u64>,
    reached_limit: usize,
}

/// One row of the histogram, which counts the trials whose length is in `from..=to`.
struct Bin {
    from: u64,
    to: u64,
    cycled: usize,
    exhausted: usize,
}

impl Tally {
    pub fn new(fates: &[Fate]) -> Self {
        let mut tally = Self::default();
        for &fate in fates {
            match fate {
                Fate::Cycle { tail, period } => {
                    tally.cycled.push(tail + period);
                    tally.periods.push(period);
                }
                Fate::Exhausted { blocks } => tally.exhausted.push(blocks),
                Fate::Limit => tally.reached_limit += 1,
            }
        }
        for lengths in [&mut tally.cycled, &mut tally.periods, &mut tally.exhausted] {
            lengths.sort_unstable();
        }
        tally
    }

    /// Adds the results to the object that describes the experiment.
    pub fn add_to(&self, mut experiment: Value) -> Value {
        let bin = |bin: Bin| json!({"from": bin.from, "to": bin.to, "cycled": bin.cycled, "exhausted": bin.exhausted});
        experiment["cycled"] = self.cycled.len().into();
        experiment["exhausted"] = self.exhausted.len().into();
        experiment["reached_limit"] = self.reached_limit.into();
        experiment["median_cycled_length"] = median(&self.cycled).into();
        experiment["median_period"] = median(&self.periods).into();
        experiment["median_exhausted_length"] = median(&self.exhausted).into();
        experiment["histogram"] = self.bins().into_iter().map(bin).collect();
        experiment
    }

    pub fn text(&self, max_blocks: u64) -> String {
        let typical = |what, lengths| {
            median(lengths).map_or(String::new(), |n| format!("  median {what} {n}"))
        };
        let mut lines = vec![
            format!(
                "entered a cycle    {:7}{}{}",
                self.cycled.len(),
                typical("length", &self.cycled),
                typical("period", &self.periods)
            ),
            format!(
                "exhausted the ring {:7}{}",
                self.exhausted.len(),
                typical("length", &self.exhausted)
            ),
            format!("reached the limit  {:7}  of {max_blocks} blocks", self.reached_limit),
        ];
        let bins = self.bins();
        if let Some(tallest) = bins.iter().map(|bin| bin.cycled + bin.exhausted).max() {
            lines.push(format!(
                "\n{:>22} {:>8} {:>11}",
                "length in blocks", "# cycled", "x exhausted"
            ));
            let bar = |mark: &str, count: usize| mark.repeat((count * BAR_WIDTH).div_ceil(tallest));
            for Bin { from, to, cycled, exhausted } in bins {
                let range = format!("{from} to {to}");
                let bars = bar("#", cycled) + &bar("x", exhausted);
                lines.push(
                    format!("{range:>22} {cycled:8} {exhausted:11} {bars}").trim_end().into(),
                );
            }
        }
        lines.join("\n")
    }

    /// The histogram's rows: one for each power of two, from the shortest trial to the longest.
    fn bins(&self) -> Vec<Bin> {
        let bit_lengths =
            self.cycled.iter().chain(&self.exhausted).map(|n| u64::BITS - n.leading_zeros());
        let (Some(least), Some(most)) = (bit_lengths.clone().min(), bit_lengths.max()) else {
            return Vec::new();
        };
        let bin = |bits: u32| {
            let (from, to): (u64, u64) = ((1u64 << bits) / 2, (1u64 << bits) - 1);
            let count =
                |lengths: &[u64]| lengths.iter().filter(|n| (from..=to).contains(*n)).count();
            Bin { from, to, cycled: count(&self.cycled), exhausted: count(&self.exhausted) }
        };
        (least..=most).map(bin).collect()
    }
}

/// The median of a sorted list. If there are two middle values, it is the upper one.
fn median(ascending: &[u64]) -> Option<u64> {
    ascending.get(ascending.len() / 2).copied()
}
