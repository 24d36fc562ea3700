//! Standard streams and pipes. A console that is used as a file speaks its code page, so it is read
//! and written through the standard library's streams, which speak Unicode.

use std::fs::File;
use std::io::{self, IsTerminal, Read, Write};
use std::os::windows::io::{AsHandle, AsRawHandle};

use windows_sys::Win32::Storage::FileSystem::{FILE_TYPE_PIPE, GetFileType};

pub fn duplicate(stream: impl AsHandle) -> io::Result<File> {
    Ok(stream.as_handle().try_clone_to_owned()?.into())
}

pub fn is_in_pipeline() -> bool {
    // SAFETY: the call only looks at the handle, and fails harmlessly on one that is not open.
    let is_pipe = |handle| unsafe { GetFileType(handle) } == FILE_TYPE_PIPE;
    is_pipe(io::stdin().as_raw_handle()) || is_pipe(io::stdout().as_raw_handle())
}

pub fn enlarge_pipe_buffer(_: &File) {}

pub fn read_with_timeout(mut file: &File, buffer: &mut [u8]) -> io::Result<usize> {
    if file.is_terminal() && io::stdin().is_terminal() {
        return io::stdin().read(buffer);
    }
    file.read(buffer)
}

pub fn write_all_when_ready(mut stream: impl Write + AsHandle, bytes: &[u8]) -> io::Result<()> {
    if stream.as_handle().is_terminal() && io::stderr().is_terminal() {
        return io::stderr().write_all(bytes);
    }
    stream.write_all(bytes)
}
