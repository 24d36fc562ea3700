//! The IV at the start of a stream, for `--write-iv` and `--read-iv`.

use std::io::Read;

use anyhow::{Context, Result};
use tumbler_cipher::internal::{MAGIC, armor};
use zeroize::Zeroizing;

use crate::cli::commands::study::iv;
use crate::cli::ui::failure::{BAD_FILE, CliError};
use crate::cli::ui::report::counted;

/// The bytes of the header, which is the paper's IV of 384 bits and nothing else.
pub const LEN: usize = 48;

/// The IV to write: the value of `--iv`, or else a random one.
pub fn choose(given: Option<&str>) -> Result<Zeroizing<Vec<u8>>> {
    if given.is_none() {
        let mut drawn = Zeroizing::new(vec![0; LEN]);
        getrandom::fill(&mut drawn).context("cannot draw a random IV")?;
        return Ok(drawn);
    }
    let iv = iv::parse(given)?;
    let fault = if iv.len() != LEN {
        format!("it has {}, and --write-iv needs {LEN}", counted(iv.len() as u64, "byte"))
    } else if starts_like_encrypted_file(&iv) {
        "it starts as an encrypted file does, so --read-iv would refuse the output".into()
    } else {
        return Ok(iv);
    };
    Err(CliError::usage(fault).hint("leave out --iv, and a random one is drawn"))
        .context("cannot use the IV")
}

/// Takes the IV from the start of `data`, and reads no further.
pub fn read(data: impl Read) -> Result<Zeroizing<Vec<u8>>> {
    let mut iv = Zeroizing::new(Vec::with_capacity(LEN));
    data.take(LEN as u64).read_to_end(&mut iv)?;
    if starts_like_encrypted_file(&iv) {
        let refusal = CliError::new(BAD_FILE, "it is an encrypted file, and not a masked stream");
        return Err(refusal.hint("open it with `tumbler decrypt`").into());
    }
    if iv.len() < LEN {
        let found = counted(iv.len() as u64, "byte");
        let message = format!("it has {found}, and the IV alone takes {LEN}");
        let hint = "--read-iv takes what --write-iv wrote";
        return Err(CliError::new(BAD_FILE, message).hint(hint).into());
    }
    Ok(iv)
}

fn starts_like_encrypted_file(bytes: &[u8]) -> bool {
    bytes.starts_with(&MAGIC) || bytes.starts_with(armor::BEGIN.as_bytes())
}
