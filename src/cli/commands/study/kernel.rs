//! `TUMBLER_KERNEL`, which forces a churn kernel on the whole process.

use anyhow::{Context, Result};
use tumbler_cipher::internal::churn::Kernel;

use super::errors::classify;
use crate::cli::ui::escape::escape;

/// Applies `TUMBLER_KERNEL` if it is set.
pub fn force_kernel() -> Result<()> {
    if let Some(name) = std::env::var_os("TUMBLER_KERNEL").filter(|name| !name.is_empty()) {
        let kernel = Kernel::named(&name.to_string_lossy());
        let cannot_use = || format!("cannot use TUMBLER_KERNEL={}", escape(&name));
        kernel.with_context(cannot_use).map_err(classify)?.force();
    }
    Ok(())
}

pub fn kernel_name() -> &'static str {
    Kernel::chosen().name()
}
