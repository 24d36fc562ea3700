//! `tumbler inspect`

use std::path::PathBuf;

use anyhow::Result;
use clap::ValueHint;
use indicatif::BinaryBytes;
use serde_json::{Value, json};
use tumbler_cipher::{CHUNK_LEN, Header};

use crate::cli::args::help;
use crate::cli::args::options::op_name;
use crate::cli::files::batch::{Batch, Inputs, Layout, Request, Task};
use crate::cli::files::output::Output;
use crate::cli::ui::escape::escape;

const EXAMPLES: &str = "\
Examples:
  tumbler inspect report.pdf.tmb
  tumbler inspect *.tmb --json";

/// Show each file's header and size, unverified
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
    #[arg(long)]
    json: bool,
}

pub fn run(args: &Args) -> Result<()> {
    let request = Request {
        verb: "inspect",
        files: &args.files,
        recursive: false,
        inputs: Inputs::Encrypted,
        layout: Layout::Nowhere,
        threads: 1,
    };
    let mut in_use = request.validate()?;
    let mut batch = Batch::gather(request, &mut in_use);
    let mut output = Output::stdout(&in_use)?;
    let (mut gap, mut written) = ("", Ok(()));
    batch.sift(|task| {
        if written.is_ok() {
            let summary = Summary::read(task)?;
            let name =
                task.source().path().filter(|_| args.files.len() > 1).map(|path| path.as_os_str());
            written = output.put(match args.json {
                true => {
                    format!("{}\n", summary.json(name.map(|name| name.to_string_lossy().into())))
                }
                false => format!(
                    "{}{}\n",
                    std::mem::replace(&mut gap, "\n"),
                    summary.text(name.map(escape))
                ),
            });
        }
        Ok(true)
    });
    written.and_then(|()| output.finish()).and(batch.outcome())
}

struct Summary {
    header: Header,
    plaintext_size: u64,
    chunks: u64,
}

impl Summary {
    fn read(task: &Task) -> Result<Self> {
        let (file, _) = task.encrypted(task.open()?)?;
        let (header, plaintext_size) = (file.header().clone(), file.plaintext_len()?);
        Ok(Self { header, plaintext_size, chunks: plaintext_size / CHUNK_LEN as u64 + 1 })
    }

    fn json(&self, name: Option<String>) -> Value {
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
            "chunks": self.chunks,
            "plaintext_size": self.plaintext_size,
        });
        if let Some(name) = name {
            object["file"] = name.into();
        }
        object
    }

    fn text(&self, name: Option<String>) -> String {
        let header = &self.header;
        let secret = header.argon2().map_or("key file".into(), |cost| {
            let memory = BinaryBytes(u64::from(cost.memory_kib) * 1024);
            format!(
                "passphrase (Argon2id: memory {memory}, passes {}, lanes {})",
                cost.passes, cost.lanes
            )
        });
        let secrecy = match header.is_pure() {
            true => "pure: the paper's cipher alone, which has known weaknesses",
            false => "AES-256-GCM over the paper's cipher",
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
            ("chunks", self.chunks.to_string()),
            ("plaintext", format!("{} bytes", self.plaintext_size)),
        ];
        let rows = name.map(|name| ("file", name)).into_iter().chain(rows);
        rows.map(|(label, value)| format!("{:13}{value}", format!("{label}:")))
            .collect::<Vec<_>>()
            .join("\n")
    }
}
