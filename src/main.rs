//! The `tumbler` command.

#![deny(unsafe_code)]

mod cli;

use std::alloc::System;
use std::process::ExitCode;

use zeroizing_alloc::ZeroAlloc;

/// An allocator that wipes all memory as it is freed. Big integers, arguments and the prompt hold
/// secrets in types that cannot wipe themselves.
#[global_allocator]
static ALLOCATOR: ZeroAlloc<System> = ZeroAlloc(System);

fn main() -> ExitCode {
    ExitCode::from(cli::run())
}
