//! Saying what is lost of a damaged file, for `verify` and `decrypt --salvage`.

use std::ops::Range;

use anyhow::Result;
use tumbler_cipher::{EncryptedFile, Secret, Survey};

use super::task::Task;
use crate::cli::files::input::Input;
use crate::cli::ui::failure::{self, BAD_FILE, Reported};
use crate::cli::ui::report::{self, counted};
use crate::cli::ui::work::ResultMeter;

/// Verifies all of `file`, and reports what is lost of it. For a sound file it returns the line
/// to show.
pub fn verify_every_chunk(
    file: EncryptedFile<Input>,
    secret: &Secret,
    task: &mut Task,
    mut meter: ResultMeter,
) -> Result<String> {
    let on_loss = |lost| report_lost_range(task, lost);
    let survey = file.survey_with_progress(secret, on_loss, |len| meter.add(len))?;
    report_total_loss(task, &survey);
    survey.into_result()?;
    Ok(format!("{}: OK", task.job.name()))
}

/// Prints one range of lost plaintext. The ranges are the command's result, so `-q` does not hide
/// them.
pub fn report_lost_range(task: &mut Task, lost: Range<u64>) {
    let len = counted(lost.end - lost.start, "byte");
    task.say_finding(format_args!(
        "lost plaintext bytes {} to {} ({len})",
        lost.start,
        lost.end - 1
    ));
}

/// Prints the totals that follow the lost ranges, and any bytes found after the file's end.
pub fn report_total_loss(task: &mut Task, survey: &Survey) {
    let lost = counted(survey.lost(), "byte");
    let recovered = counted(survey.recovered(), "byte");
    if survey.rest_may_be_sound() {
        task.say_finding(format_args!(
            "reading stopped, or lost its place, at a fault; the rest of the file may be sound, so keep it"
        ));
        task.say_finding(format_args!("{recovered} sound"));
    } else if !survey.end_found() {
        let end = survey.lost() + survey.recovered();
        task.say_finding(format_args!(
            "its end is lost, and with it any plaintext from byte {end} on"
        ));
        if survey.lost() > 0 {
            task.say_finding(format_args!(
                "at least {lost} lost, going by its length; {recovered} sound"
            ));
        } else {
            task.say_finding(format_args!("{recovered} sound"));
        }
    } else if survey.lost() > 0 {
        task.say_finding(format_args!("{lost} lost in all; {recovered} sound"));
    }
    if survey.trailing() > 0 {
        let trailing = counted(survey.trailing(), "byte");
        task.say_finding(format_args!("{trailing} after its true end left unread"));
    }
}

/// Prints what `--salvage` saved, and fails unless the output has all of the input's plaintext.
pub fn report_salvage(task: &mut Task, survey: Survey) -> Result<()> {
    let output = task.job.destination.name();
    report_total_loss(task, &survey);
    let all = counted(survey.recovered(), "byte");
    let has_second_file = survey.has_second_file();
    match (survey.is_complete(), survey.into_result()) {
        (true, Err(fault)) if has_second_file => {
            task.say_finding(format_args!("{fault}"));
            report::say(format_args!("{output} has the plaintext of the first file alone, {all}"));
            return Err(Reported(BAD_FILE).into());
        }
        (true, _) => {
            report::note(format_args!("recovered the whole plaintext, {all}, to {output}"));
            return Ok(());
        }
        (false, Err(fault)) => {
            task.say_finding(format_args!("first fault: {}", failure::describe(&fault.into())))
        }
        (false, Ok(())) => {}
    }
    report::say(format_args!(
        "{output} has what could be saved, with zeros for what is lost before its end"
    ));
    Err(Reported(BAD_FILE).into())
}
