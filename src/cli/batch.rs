//! Running a command over several files, going on after a failure.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use super::input::Source;
use super::options::OutputOptions;
use super::output::{Protected, Rules};
use super::report::{self, Refusal, Reported, quote};

/// The files of one run, and how it has gone so far.
pub struct Batch<'a> {
    verb: &'static str,
    sources: Vec<Source<'a>>,
    first_failure: Option<u8>,
}

impl<'a> Batch<'a> {
    /// With no files, the batch is standard input.
    pub fn new(verb: &'static str, files: &'a [PathBuf]) -> Result<Self> {
        let mut sources: Vec<_> = files.iter().map(|path| Source::new(path)).collect();
        if sources.is_empty() {
            sources.push(Source::STDIN);
        } else if sources.len() > 1 && sources.iter().any(|source| source.path().is_none()) {
            return Err(Refusal::usage("- cannot be one of several files").into());
        }
        Ok(Self { verb, sources, first_failure: None })
    }

    /// Every input, since one file's output may be another of the inputs.
    pub fn protected(&self) -> Protected {
        Protected::inputs(self.sources.iter().copied())
    }

    /// Runs `step` on each file. One that fails is reported and takes no further part.
    pub fn step(&mut self, mut step: impl FnMut(Source<'a>) -> Result<()>) {
        self.sources.retain(|&source| {
            let outcome =
                step(source).with_context(|| format!("cannot {} {}", self.verb, source.name()));
            outcome
                .map_err(|error| *self.first_failure.get_or_insert(report::failure(&error)))
                .is_ok()
        });
    }

    /// The exit code is that of the first failure.
    pub fn finish(self) -> Result<()> {
        self.first_failure.map_or(Ok(()), |code| Err(Reported(code).into()))
    }

    /// Turns each file into another: the one that `-o` names, or else the one that `default_name`
    /// gives, where `None` is standard output. Every path is checked before any work begins,
    /// so before any prompt.
    pub fn convert(
        mut self,
        options: &OutputOptions,
        rules: &Rules,
        default_name: impl Fn(&Path) -> Result<Option<PathBuf>>,
        mut convert: impl FnMut(Source, Option<&Path>) -> Result<()>,
    ) -> Result<()> {
        if options.output.is_some() && self.sources.len() > 1 {
            return Err(Refusal::usage("-o names one output, and there are several files")
                .hint("leave out -o to write each result beside its file")
                .into());
        }
        let several = self.sources.len() > 1;
        let destination = |source: Source| match source.ordinary_path() {
            Some(path) if options.output.is_none() => default_name(path),
            None if several => {
                Err(Refusal::usage("a device or descriptor cannot be one of several files").into())
            }
            _ => Ok(options.path().map(Path::to_owned)),
        };
        self.step(|source| {
            source.check()?;
            rules.check(destination(source)?.as_deref())
        });
        self.step(|source| {
            let destination = destination(source)?;
            convert(source, destination.as_deref())?;
            if let (Some(from), Some(to), None) = (source.path(), destination, &options.output) {
                report::note(format_args!("wrote {} and kept {}", quote(&to), quote(from)));
            }
            Ok(())
        });
        self.finish()
    }
}
