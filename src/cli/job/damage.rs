//! Saying what is lost of a damaged file, for `verify` and `decrypt --salvage`.

use std::ops::Range;

use anyhow::Result;
use tumbler_cipher::{EncryptedFile, Secret, Survey};

use super::input::Job;
use crate::cli::files::input::Input;
use crate::cli::ui::failure::{self, BAD_FILE, Reported};
use crate::cli::ui::report::{self, counted};

/// Verifies all of `file`, and reports what is lost of it. For a sound file it returns the line
/// to show.
pub fn verify_every_chunk(
    file: EncryptedFile<Input>,
    secret: &Secret,
    name: &str,
) -> Result<String> {
    let survey = file.survey(secret, |lost| report_lost_range(name, lost))?;
    report_total_loss(name, &survey);
    survey.into_result()?;
    Ok(format!("{name}: OK"))
}

/// Prints one range of lost plaintext. The ranges are the command's result, so `-q` does not hide
/// them.
pub fn report_lost_range(name: &str, lost: Range<u64>) {
    let len = counted(lost.end - lost.start, "byte");
    report::say(format_args!(
        "{name}: lost plaintext bytes {} to {} ({len})",
        lost.start,
        lost.end - 1
    ));
}

/// Prints the totals that follow the lost ranges, and any bytes found after the file's end.
pub fn report_total_loss(name: &str, survey: &Survey) {
    let lost = counted(survey.lost(), "byte");
    let recovered = counted(survey.recovered(), "byte");
    if !survey.end_found() {
        let end = survey.lost() + survey.recovered();
        report::say(format_args!(
            "{name}: its end is lost, and with it any plaintext from byte {end} on"
        ));
        if survey.lost() > 0 {
            report::say(format_args!(
                "{name}: at least {lost} lost, going by its length; {recovered} sound"
            ));
        } else {
            report::say(format_args!("{name}: {recovered} sound"));
        }
    } else if survey.lost() > 0 {
        report::say(format_args!("{name}: {lost} lost in all; {recovered} sound"));
    }
    if survey.trailing() > 0 {
        let trailing = counted(survey.trailing(), "byte");
        report::say(format_args!("{name}: {trailing} after its true end left unread"));
    }
}

/// Prints what `--salvage` saved, and fails unless the output has all of the input's plaintext.
pub fn report_salvage(job: &Job, survey: Survey) -> Result<()> {
    let name = job.name();
    let output = job.destination.name();
    report_total_loss(&name, &survey);
    let all = counted(survey.recovered(), "byte");
    let has_second_file = survey.has_second_file();
    match (survey.is_complete(), survey.into_result()) {
        (true, Err(fault)) if has_second_file => {
            report::say(format_args!("{name}: {fault}"));
            report::say(format_args!("{output} has the plaintext of the first file alone, {all}"));
            return Err(Reported(BAD_FILE).into());
        }
        (true, _) => {
            report::note(format_args!("recovered the whole plaintext, {all}, to {output}"));
            return Ok(());
        }
        (false, Err(fault)) => {
            report::say(format_args!("{name}: first fault: {}", failure::describe(&fault.into())))
        }
        (false, Ok(())) => {}
    }
    report::say(format_args!(
        "{output} has what could be saved, with zeros for what is lost before its end"
    ));
    Err(Reported(BAD_FILE).into())
}
