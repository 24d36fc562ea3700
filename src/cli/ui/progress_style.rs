//! The template from which indicatif draws the bar, chosen for the width of the terminal.

use std::fmt::Write;
use std::time::Duration;

use indicatif::{HumanBytes, HumanDuration, ProgressState, ProgressStyle};

use super::work::{Unit, Work};

/// A bar with fewer cells says less than the percentage beside it.
const LEAST_CELLS: usize = 10;

/// The columns of the widest byte count, `1023.99 MiB`. Numbers are padded to their widest, so
/// that the line keeps its shape while they change.
const BYTES_WIDTH: usize = 11;

/// A longer estimate only means that the work has stalled.
const LONGEST_ESTIMATE: Duration = Duration::from_secs(99 * 365 * 24 * 60 * 60);

/// The kinds of part in a line, in the order in which they are dropped as room runs out.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    Rate,
    Bytes,
    Items,
    Label,
    Bar,
    Spinner,
    TimeLeft,
    Percentage,
}

struct Part {
    kind: Kind,
    template: String,
    /// The columns that the part needs. The bar also takes those that the other parts leave.
    width: usize,
}

/// The style that shows `work` in one line of `columns`, with a spinner only if it `may_spin`.
pub fn style(work: &Work, columns: u16, may_spin: bool) -> ProgressStyle {
    let mut parts = parts(work);
    parts.retain(|part| may_spin || part.kind != Kind::Spinner);
    while line_width(&parts) > columns.into() {
        let first_to_go = parts.iter().map(|part| part.kind).min();
        parts.retain(|part| Some(part.kind) != first_to_go);
    }
    let templates: Vec<_> = parts.into_iter().map(|part| part.template).collect();
    let items = work.items.clone();
    let items_done = move |_: &ProgressState, line: &mut dyn Write| {
        let _ = write!(line, "{}", items.as_ref().map_or(0, |items| items.done.get()));
    };
    let is_finished = work.is_finished();
    let percent = move |state: &ProgressState, line: &mut dyn Write| {
        let _ = write!(line, "{}", if is_finished { 100 } else { unfinished_percent(state) });
    };
    ProgressStyle::with_template(&templates.join(" "))
        .unwrap_or_else(|_| ProgressStyle::default_bar())
        .progress_chars("=> ")
        .tick_chars(r"|/-\ ")
        .with_key("items_done", items_done)
        .with_key("percent", percent)
        .with_key("eta", time_left)
}

/// Every part that `work` has, from left to right.
fn parts(work: &Work) -> Vec<Part> {
    let mut parts = Vec::new();
    let mut add = |kind, template: &str, width| {
        parts.push(Part { kind, template: template.into(), width });
    };
    // A bar of bytes moves by itself. One step may take long, so other lines need a spinner.
    if work.total.is_none() || work.unit == Unit::Steps {
        add(Kind::Spinner, "{spinner}", 1);
    }
    if !work.label.is_empty() {
        add(Kind::Label, work.label, work.label.len());
    }
    if let Some(items) = &work.items {
        let digits = items.total.to_string().len();
        let rest = format!("/{} {}", items.total, items.noun);
        add(Kind::Items, &format!("{{items_done:>{digits}}}{rest}"), digits + rest.len());
    }
    if work.total.is_some() {
        add(Kind::Bar, "[{wide_bar}]", LEAST_CELLS + "[]".len());
        add(Kind::Percentage, "{percent:>3}%", "100%".len());
    }
    if work.unit == Unit::Bytes {
        if let Some(total) = work.total {
            let width = BYTES_WIDTH + format!("/{}", HumanBytes(total)).len();
            add(Kind::Bytes, &format!("{{bytes:>{BYTES_WIDTH}}}/{{total_bytes}}"), width);
        } else {
            add(Kind::Bytes, &format!("{{bytes:<{BYTES_WIDTH}}}"), BYTES_WIDTH);
        }
        let width = BYTES_WIDTH + "/s".len();
        add(Kind::Rate, &format!("{{bytes_per_sec:>{width}}}"), width);
    }
    if work.total.is_some() {
        add(Kind::TimeLeft, "{eta:>3} left", "59m left".len());
    }
    parts
}

fn line_width(parts: &[Part]) -> usize {
    let spaces = parts.len().saturating_sub(1);
    parts.iter().map(|part| part.width).sum::<usize>() + spaces
}

/// The percentage, rounded down and at most 99. Indicatif's own rounds up to 100, and an input may
/// also turn out longer than its size said.
fn unfinished_percent(state: &ProgressState) -> u128 {
    let total = state.len().unwrap_or_default().max(1);
    (100 * u128::from(state.pos()) / u128::from(total)).min(99)
}

/// Writes the time left in at most three columns, or `?` if nothing is moving. Indicatif's own
/// estimate is then `0s`.
fn time_left(state: &ProgressState, line: &mut dyn Write) {
    let left = state.len().unwrap_or_default().saturating_sub(state.pos());
    let _ = match Duration::try_from_secs_f64(left as f64 / state.per_sec()) {
        Ok(time) if time <= LONGEST_ESTIMATE => write!(line, "{:#}", HumanDuration(time)),
        _ => write!(line, "?"),
    };
}

#[cfg(test)]
mod tests {
    use indicatif::{InMemoryTerm, ProgressBar, ProgressDrawTarget};

    use super::*;
    use crate::cli::ui::work::{Counter, Items};

    fn counter(count: u64) -> Counter {
        let counter = Counter::default();
        counter.set(count);
        counter
    }

    fn one_file(done: u64, total: u64) -> Work {
        let (done, total) = (counter(done), Some(total));
        Work { label: "encrypting", items: None, unit: Unit::Bytes, done, total }
    }

    /// What a terminal of `columns` shows of `work` that has stalled.
    fn drawn(work: &Work, columns: u16) -> String {
        let terminal = InMemoryTerm::new(5, columns);
        let target = ProgressDrawTarget::term_like(Box::new(terminal.clone()));
        let bar = ProgressBar::with_draw_target(work.total, target);
        let bar = bar.with_style(style(work, columns, true)).with_position(work.done.get());
        bar.force_draw();
        terminal.contents()
    }

    #[test]
    fn the_rate_goes_first_then_the_bytes_then_the_label() {
        for (columns, line) in [
            (72, "encrypting [==>       ]  25%    1.00 GiB/4.00 GiB         0 B/s   ? left"),
            (59, "encrypting [==>        ]  25%    1.00 GiB/4.00 GiB   ? left"),
            (39, "encrypting [===>        ]  25%   ? left"),
            (29, "[===>         ]  25%   ? left"),
            (25, " 25%   ? left"),
            (4, " 25%"),
            (3, ""),
        ] {
            assert_eq!(drawn(&one_file(1 << 30, 4 << 30), columns), line);
        }
    }

    #[test]
    fn any_numbers_fit_any_width() {
        let amounts = [0, 1, 1023, (1 << 30) - 1, u64::MAX];
        for (done, total) in amounts.iter().flat_map(|&done| amounts.map(|total| (done, total))) {
            let items = Some(Items { done: counter(done.min(total)), total, noun: "files" });
            let work = Work { items, ..one_file(done, total) };
            for columns in 1..160 {
                let line = drawn(&work, columns);
                assert!(!line.contains('\n'), "{columns}: {line}");
                if columns >= 30 {
                    let cells = line.find(']').unwrap() - line.find('[').unwrap() - 1;
                    assert!(cells >= 10 && line.contains('%'), "{line}");
                    assert!(line.ends_with(" left"), "{line}");
                }
            }
        }
    }

    #[test]
    fn only_finished_work_is_at_100_percent() {
        for done in [9999, 10_000, 20_000] {
            assert!(drawn(&one_file(done, 10_000), 30).contains(" 99% "), "{done}");
        }
        for (files_done, percent) in [(1, " 99% "), (2, " 100% ")] {
            let items = Some(Items { done: counter(files_done), total: 2, noun: "files" });
            assert!(drawn(&Work { items, ..one_file(10_000, 10_000) }, 30).contains(percent));
        }
    }
}
