//! A hint for names that exFAT and NTFS refuse, since their errors do not say that the name is at
//! fault.

use std::ffi::OsStr;
use std::fs;
use std::path::Path;

use crate::cli::files::paths::directory_of;
use crate::cli::os;
use crate::cli::ui::failure::ErrorHint;

/// Adds a hint to `error`, if it may be that the file system refuses the last name in `output`.
pub fn explain_refused_name(
    error: anyhow::Error,
    output: &Path,
    is_under_r: bool,
) -> anyhow::Error {
    let is_refusal = error.root_cause().downcast_ref().is_some_and(os::may_refuse_name);
    // If a directory above it is missing, that is the cause.
    let is_new_name = || directory_of(output).is_dir() && fs::symlink_metadata(output).is_err();
    if !is_refusal || !output.file_name().is_some_and(is_refused_somewhere) || !is_new_name() {
        return error;
    }
    let (whose, remedy) = if is_under_r {
        ("mirror", "rename it, or leave it out with --exclude")
    } else {
        ("output", "choose another with -o")
    };
    error.context(ErrorHint::new(format!(
        r#"the {whose}'s file system refuses the name, as exFAT and NTFS do one with any of "*:<>?\|; {remedy}"#
    )))
}

fn is_refused_somewhere(name: &OsStr) -> bool {
    let Some(name) = name.to_str() else { return true };
    name.contains(|c: char| c.is_control() || r#""*:<>?\|"#.contains(c))
        || name.ends_with(['.', ' '])
}
