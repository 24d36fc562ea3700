//! How every command that takes files and a secret starts.

use anyhow::Result;

use crate::cli::args::secret::SecretOptions;
use crate::cli::batch::{Draft, Request};
use crate::cli::files::in_use::FilesInUse;
use crate::cli::secrets::SecretSource;
use crate::cli::secrets::secret_guard;

/// Checks the request, and reads any secret that flags give.
pub fn start(request: &Request, secret: &SecretOptions) -> Result<(FilesInUse, SecretSource)> {
    request.validate()?;
    // These can be read only once, and so must not also be read as a secret.
    let streams = request.sources().filter(|source| source.regular_metadata().is_none());
    let mut in_use = FilesInUse::inputs(streams);
    let secrets = SecretSource::load(secret.flags(), &mut in_use, request.threads)?;
    Ok((in_use, secrets))
}

/// Lists the inputs, less those that `-r` skips.
pub fn find_inputs<'a>(request: Request<'a>, in_use: &mut FilesInUse) -> Draft<'a> {
    let mut draft = Draft::find(request, in_use);
    secret_guard::skip_under_r(&mut draft);
    draft
}
