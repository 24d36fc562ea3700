//! The text of a progress line, fitted to the width of the terminal.

use std::time::Duration;

use indicatif::{HumanBytes, HumanDuration};

/// A bar with fewer cells says less than the percentage beside it.
const LEAST_CELLS: usize = 10;

/// The columns of the widest byte count, `1023.99 MiB`. Numbers are padded to their widest, so
/// that the line keeps its shape while they change.
const BYTES_WIDTH: usize = 11;

/// A longer estimate only means that the work has stalled.
const LONGEST_ESTIMATE: Duration = Duration::from_secs(99 * 365 * 24 * 60 * 60);

/// What is known of the work at one moment.
pub struct Status {
    /// What is being done, such as `encrypting`. It may be empty.
    pub label: &'static str,
    pub items: Option<Items>,
    pub unit: Unit,
    pub done: u64,
    pub total: Option<u64>,
    pub per_second: f64,
    /// A number that rises by one at each tick, and turns the spinner.
    pub frame: usize,
}

/// A count of things, shown as `3/10 files`.
pub struct Items {
    pub done: u64,
    pub total: u64,
    pub noun: &'static str,
}

/// What the work is measured in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unit {
    Bytes,
    /// Anything else, for which no rate is shown.
    Steps,
}

/// The parts of a line, in the order in which they are dropped as room runs out.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Part {
    Rate,
    Bytes,
    Items,
    Label,
    Bar,
    Spinner,
    TimeLeft,
    Percentage,
}

impl Status {
    /// The line, in at most `width` columns. The bar takes the room that the other parts leave.
    pub fn line(&self, width: usize) -> String {
        let mut parts = self.parts();
        while join(&parts).len() > width {
            let first_to_go = parts.iter().map(|&(part, _)| part).min();
            parts.retain(|&(part, _)| Some(part) != first_to_go);
        }
        let spare = width - join(&parts).len();
        if let Some((_, bar)) = parts.iter_mut().find(|(part, _)| *part == Part::Bar) {
            *bar = self.bar(LEAST_CELLS + spare);
        }
        join(&parts)
    }

    /// Every part that this work has, from left to right, with the bar at its narrowest. All
    /// are ASCII, so a part's length is its width.
    fn parts(&self) -> Vec<(Part, String)> {
        let mut parts = Vec::new();
        // A bar of bytes moves by itself. One step may take long, so other lines need a spinner.
        if self.total.is_none() || self.unit == Unit::Steps {
            parts.push((Part::Spinner, ["|", "/", "-", "\\"][self.frame % 4].into()));
        }
        if !self.label.is_empty() {
            parts.push((Part::Label, self.label.into()));
        }
        if let Some(Items { done, total, noun }) = self.items {
            let digits = total.to_string().len();
            parts.push((Part::Items, format!("{done:>digits$}/{total} {noun}")));
        }
        if self.total.is_some() {
            parts.push((Part::Bar, self.bar(LEAST_CELLS)));
            parts.push((Part::Percentage, format!("{:>2}%", self.share_of(100))));
        }
        if self.unit == Unit::Bytes {
            let rate = HumanBytes(self.per_second as u64).to_string();
            parts.push((Part::Bytes, self.byte_counts()));
            parts.push((Part::Rate, format!("{rate:>BYTES_WIDTH$}/s")));
        }
        if let Some(total) = self.total {
            parts.push((Part::TimeLeft, format!("{:>3} left", self.time_left(total))));
        }
        parts
    }

    fn bar(&self, cells: usize) -> String {
        let full = self.share_of(cells);
        let tip = if full < cells { ">" } else { "" };
        format!("[{:<cells$}]", "=".repeat(full) + tip)
    }

    /// The part of `whole` that stands for the work done, rounded down. It is never more than
    /// `whole`, though an input may turn out longer than its size said.
    fn share_of(&self, whole: usize) -> usize {
        let total = self.total.unwrap_or_default().max(1);
        let done = self.done.min(total);
        (whole as u128 * u128::from(done) / u128::from(total)) as usize
    }

    fn byte_counts(&self) -> String {
        let done = HumanBytes(self.done).to_string();
        match self.total {
            Some(total) => format!("{done:>BYTES_WIDTH$}/{}", HumanBytes(total)),
            None => format!("{done:<BYTES_WIDTH$}"),
        }
    }

    /// The time until `total` is done, in at most three columns, or `?` if nothing is moving.
    fn time_left(&self, total: u64) -> String {
        let seconds = total.saturating_sub(self.done) as f64 / self.per_second;
        match Duration::try_from_secs_f64(seconds) {
            Ok(time) if time <= LONGEST_ESTIMATE => format!("{:#}", HumanDuration(time)),
            _ => "?".into(),
        }
    }
}

fn join(parts: &[(Part, String)]) -> String {
    parts.iter().map(|(_, text)| text.as_str()).collect::<Vec<_>>().join(" ")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn one_file(done: u64, total: u64, per_second: f64) -> Status {
        let total = Some(total);
        Status {
            label: "encrypting",
            items: None,
            unit: Unit::Bytes,
            done,
            total,
            per_second,
            frame: 0,
        }
    }

    #[test]
    fn the_rate_goes_first_then_the_bytes_then_the_label() {
        let status = one_file(1 << 30, 4 << 30, f64::from(256 << 20));
        for (width, line) in [
            (71, "encrypting [==>       ] 25%    1.00 GiB/4.00 GiB  256.00 MiB/s 12s left"),
            (58, "encrypting [==>        ] 25%    1.00 GiB/4.00 GiB 12s left"),
            (38, "encrypting [===>        ] 25% 12s left"),
            (28, "[===>         ] 25% 12s left"),
            (24, "25% 12s left"),
            (3, "25%"),
            (2, ""),
        ] {
            assert_eq!(status.line(width), line);
        }
    }

    #[test]
    fn any_numbers_fit_any_width() {
        let amounts = [0, 1, 1023, (1 << 30) - 1, u64::MAX];
        for (done, total) in amounts.iter().flat_map(|&done| amounts.map(|total| (done, total))) {
            for per_second in [0.0, 1e-300, 1.0, 1e30, f64::INFINITY, f64::NAN] {
                let items = Some(Items { done, total, noun: "files" });
                let status = Status { items, ..one_file(done, total, per_second) };
                for width in 0..160 {
                    let line = status.line(width);
                    assert!(line.len() <= width, "{line}");
                    if width >= 29 {
                        let cells = line.find(']').unwrap() - line.find('[').unwrap() - 1;
                        assert!(cells >= 10 && line.contains('%'), "{line}");
                        assert!(line.ends_with(" left"), "{line}");
                    }
                }
            }
        }
    }

    #[test]
    fn only_finished_work_is_at_100_percent_and_stalled_work_has_no_estimate() {
        assert_eq!(one_file(9999, 10000, 0.0).line(25), "[=========>] 99%   ? left");
        assert_eq!(one_file(20000, 10000, 1.0).line(26), "[==========] 100%  0s left");
    }
}
