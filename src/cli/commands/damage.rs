//! Saying what is lost of a damaged file, for `verify` and `decrypt --salvage`.

use std::ops::Range;

use tumbler_cipher::Survey;

use crate::cli::ui::report::{self, counted};

/// These lines are the result, so `-q` does not hide them.
pub fn list(name: &str, lost: Range<u64>) {
    let len = counted(lost.end - lost.start, "byte");
    report::say(format_args!(
        "{name}: lost plaintext bytes {} to {} ({len})",
        lost.start,
        lost.end - 1
    ));
}

pub fn sum_up(name: &str, survey: &Survey) {
    let (lost, recovered) = (counted(survey.lost(), "byte"), counted(survey.recovered(), "byte"));
    if !survey.end_found() {
        let end = survey.lost() + survey.recovered();
        report::say(format_args!(
            "{name}: its end is lost, and with it any plaintext from byte {end} on"
        ));
        report::say(format_args!(
            "{name}: {lost} lost in all, going by its length; {recovered} sound"
        ));
    } else if survey.lost() > 0 {
        report::say(format_args!("{name}: {lost} lost in all; {recovered} sound"));
    }
    if survey.trailing() > 0 {
        let trailing = counted(survey.trailing(), "byte");
        report::say(format_args!("{name}: {trailing} after its true end left unread"));
    }
}
