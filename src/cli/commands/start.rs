//! How every command that takes files and a secret starts.

use anyhow::Result;

use crate::cli::args::secret::SecretOptions;
use crate::cli::batch::Request;
use crate::cli::files::in_use::FilesInUse;
use crate::cli::secrets::SecretSource;

/// Checks the request, and reads any secret that flags give. Returns the files in use so far, and
/// the source of the run's secret.
pub fn start(request: &Request, secret: &SecretOptions) -> Result<(FilesInUse, SecretSource)> {
    request.validate()?;
    // An input that is a stream must be known before the secret is read, which could use it up.
    let streams = request.sources().filter(|source| source.regular_metadata().is_none());
    let mut in_use = FilesInUse::inputs(streams);
    let secrets = SecretSource::load(secret.flags(), &mut in_use, request.threads)?;
    Ok((in_use, secrets))
}
