//! `tumbler inspect`

use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::ValueHint;
use indicatif::BinaryBytes;
use serde_json::json;
use tumbler_cipher::internal::header::Header;

use crate::cli::input::Source;
use crate::cli::options::op_name;
use crate::cli::output::{Output, Protected};

const EXAMPLES: &str = "\
Examples:
  tumbler inspect report.pdf.tmb
  tumbler inspect report.pdf.tmb --json";

/// Show a file's header and size, unverified
///
/// No secret is needed, so nothing shown is authenticated: anyone could have written it.
/// `tumbler verify` checks a file.
#[derive(clap::Args)]
#[command(after_long_help = EXAMPLES)]
pub struct Args {
    /// The file; none, or -, is standard input
    #[arg(value_hint = ValueHint::FilePath)]
    file: Option<PathBuf>,

    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

struct Summary {
    header: Header,
    armored: bool,
    plaintext_size: u64,
    chunks: u64,
}

pub fn run(args: &Args) -> Result<()> {
    let source = args.file.as_deref().map_or(Source::STDIN, Source::new);
    let summary =
        Summary::read(source).with_context(|| format!("cannot inspect {}", source.name()))?;
    let text = if args.json { summary.json() } else { summary.text() };
    Output::print(text + "\n", &Protected::inputs([source]))
}

impl Summary {
    fn read(source: Source) -> Result<Self> {
        let (file, _) = source.open_encrypted()?;
        let (header, armored) = (file.header().clone(), file.is_armored());
        let plaintext_size = file.measure()?;
        let chunks = plaintext_size / tumbler_cipher::CHUNK_LEN as u64 + 1;
        Ok(Self { header, armored, plaintext_size, chunks })
    }

    fn json(&self) -> String {
        let Header { mode, kdf, iv, .. } = &self.header;
        let argon2 = kdf.map(
            |kdf| json!({"lanes": kdf.lanes, "passes": kdf.passes, "memory_kib": kdf.memory_kib}),
        );
        json!({
            "verified": false,
            "version": self.header.version(),
            "armored": self.armored,
            "secret": if kdf.is_some() { "passphrase" } else { "key" },
            "argon2": argon2,
            "pure": mode.pure,
            "op": op_name(mode.variant.op),
            "tumblers": mode.tumblers,
            "oscillator": mode.variant.oscillator,
            "extra_churn": mode.variant.extra_churn,
            "iv": hex::encode(iv),
            "chunks": self.chunks,
            "plaintext_size": self.plaintext_size,
        })
        .to_string()
    }

    fn text(&self) -> String {
        let Header { mode, kdf, iv, .. } = &self.header;
        let secret = kdf.map_or("key file".into(), |kdf| {
            let memory = BinaryBytes(u64::from(kdf.memory_kib) * 1024);
            format!(
                "passphrase (Argon2id: memory {memory}, passes {}, lanes {})",
                kdf.passes, kdf.lanes
            )
        });
        let secrecy = match mode.pure {
            true => "pure: the paper's cipher alone, which has known weaknesses",
            false => "AES-256-GCM over the paper's cipher",
        };
        let on = |on| if on { "on" } else { "off" };
        [
            ("status", "unverified: only `tumbler verify` can vouch for this".into()),
            (
                "format",
                format!(
                    "{}, {}",
                    self.header.version(),
                    if self.armored { "armored" } else { "binary" }
                ),
            ),
            ("secret", secret),
            ("secrecy", secrecy.into()),
            ("op", op_name(mode.variant.op).into()),
            ("tumblers", mode.tumblers.to_string()),
            ("oscillator", on(mode.variant.oscillator).into()),
            ("extra churn", on(mode.variant.extra_churn).into()),
            ("IV", hex::encode(iv)),
            ("chunks", self.chunks.to_string()),
            ("plaintext", format!("{} bytes", self.plaintext_size)),
        ]
        .map(|(label, value)| format!("{:13}{value}", format!("{label}:")))
        .join("\n")
    }
}
