//! `tumbler inspect`

use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::ValueHint;
use indicatif::BinaryBytes;
use serde_json::{Value, json};
use tumbler_cipher::Header;

use crate::cli::args::help;
use crate::cli::args::options::op_name;
use crate::cli::batch::{Operation, Request, check_source};
use crate::cli::files::in_use::FilesInUse;
use crate::cli::files::input::Source;
use crate::cli::files::output::Output;
use crate::cli::ui::escape::escape;

const EXAMPLES: &str = "\
Examples:
  tumbler inspect report.pdf.tmb
  tumbler inspect *.tmb --json";

/// Show an encrypted file's settings and size
///
/// No secret is needed, so nothing shown is authenticated: anyone could have written it.
/// `tumbler verify` checks a file. Of several files, each is shown with its name.
#[derive(clap::Args)]
#[command(after_long_help = help::closing(EXAMPLES, help::READS_HEADERS))]
pub struct Args {
    /// Files to show; none, or -, is standard input
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    files: Vec<PathBuf>,

    /// Print one line of JSON for each file
    ///
    /// Of several files, each has its name as "file". If that is not UTF-8, "file_hex" has its
    /// exact bytes.
    #[arg(long)]
    json: bool,
}

pub fn run(args: &Args) -> Result<()> {
    let request = Request::new(Operation::Inspect, &args.files);
    request.validate()?;
    let mut reporter = request.reporter();
    let mut output = Output::stdout(&FilesInUse::inputs(request.sources()))?;
    // As in the other commands, all names are checked before any file is read, so that a wrong name
    // is reported first and gives the exit code.
    let mut sources = Vec::new();
    for source in request.sources() {
        match check_source(source, &request) {
            Ok(()) => sources.push(source),
            Err(error) => reporter.fail_input(&source.name(), error),
        }
    }
    let mut gap = "";
    for source in sources {
        let name = if args.files.len() > 1 { source.path() } else { None };
        match Summary::read(source) {
            Ok(summary) if args.json => output.put(format!("{}\n", summary.json(name)))?,
            Ok(summary) => {
                output.put(format!("{gap}{}\n", summary.text(name)))?;
                gap = "\n";
            }
            Err(error) => reporter.fail_input(&source.name(), error),
        }
    }
    output.finish()?;
    reporter.close_without_counts()
}

struct Summary {
    header: Header,
    plaintext_size: u64,
}

impl Summary {
    fn read(source: Source) -> Result<Self> {
        let file = source.open()?.read_header()?;
        let header = file.header().clone();
        let plaintext_size = file.plaintext_len()?;
        Ok(Self { header, plaintext_size })
    }

    fn json(&self, name: Option<&Path>) -> Value {
        let header = &self.header;
        let argon2 = header.argon2().map(
            |cost| json!({"lanes": cost.lanes, "passes": cost.passes, "memory_kib": cost.memory_kib}),
        );
        let mut object = json!({
            "verified": false,
            "version": header.version(),
            "armored": header.is_armored(),
            "secret": if argon2.is_some() { "passphrase" } else { "key" },
            "argon2": argon2,
            "pure": header.is_pure(),
            "op": op_name(header.op()),
            "tumblers": header.tumblers(),
            "oscillator": header.oscillator(),
            "extra_churn": header.extra_churn(),
            "iv": hex::encode(header.iv()),
            "chunks": header.chunk_count(self.plaintext_size),
            "plaintext_size": self.plaintext_size,
        });
        if let Some(name) = name {
            object["file"] = name.to_string_lossy().into();
            if name.to_str().is_none() {
                object["file_hex"] = hex::encode(name.as_os_str().as_encoded_bytes()).into();
            }
        }
        object
    }

    fn text(&self, name: Option<&Path>) -> String {
        let header = &self.header;
        let secret = header.argon2().map_or("key file".into(), |cost| {
            let memory = BinaryBytes(u64::from(cost.memory_kib) * 1024);
            format!(
                "passphrase (Argon2id: memory {memory}, passes {}, lanes {})",
                cost.passes, cost.lanes
            )
        });
        let secrecy = if header.is_pure() {
            "pure: the paper's cipher alone, which has known weaknesses"
        } else {
            "AES-256-GCM over the paper's cipher"
        };
        let on = |on| if on { "on" } else { "off" };
        let form = if header.is_armored() { "armored" } else { "binary" };
        let rows = [
            ("status", "unverified: only `tumbler verify` can vouch for this".into()),
            ("format", format!("{}, {form}", header.version())),
            ("secret", secret),
            ("secrecy", secrecy.into()),
            ("op", op_name(header.op()).into()),
            ("tumblers", header.tumblers().to_string()),
            ("oscillator", on(header.oscillator()).into()),
            ("extra churn", on(header.extra_churn()).into()),
            ("IV", hex::encode(header.iv())),
            ("chunks", header.chunk_count(self.plaintext_size).to_string()),
            ("plaintext", format!("{} bytes", self.plaintext_size)),
        ];
        let rows = name.map(|name| ("file", escape(name.as_os_str()))).into_iter().chain(rows);
        rows.map(|(label, value)| format!("{:13}{value}", format!("{label}:")))
            .collect::<Vec<_>>()
            .join("\n")
    }
}
