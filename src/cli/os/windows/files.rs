//! Telling files apart, naming them and syncing them.

use std::ffi::OsString;
use std::fs::{self, File, Metadata, OpenOptions};
use std::io::{self, ErrorKind};
use std::ops::Range;
use std::os::windows::ffi::{OsStrExt, OsStringExt};
use std::os::windows::fs::OpenOptionsExt;
use std::os::windows::io::AsRawHandle;
use std::path::{Component, Path, PathBuf, Prefix};
use std::time::SystemTime;

use windows_sys::Win32::Foundation::{ERROR_INVALID_FUNCTION, ERROR_NOT_SUPPORTED};
use windows_sys::Win32::Storage::FileSystem::*;

use crate::cli::os::outcomes::{Durability, Link, ModeTrust};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FileId(u32, u32, u32);

impl FileId {
    pub fn of(path: &Path, _: &Metadata) -> Option<Self> {
        // A directory opens only with this flag.
        Self::of_file(
            &File::options()
                .access_mode(0)
                .custom_flags(FILE_FLAG_BACKUP_SEMANTICS)
                .open(path)
                .ok()?,
        )
    }

    pub fn device(self) -> u64 {
        self.0.into()
    }

    pub fn of_file(file: &File) -> Option<Self> {
        let mut info = BY_HANDLE_FILE_INFORMATION::default();
        // SAFETY: the handle is open, and the call writes only to `info`.
        let known = is_file_or_disk(file)
            && unsafe { GetFileInformationByHandle(file.as_raw_handle(), &mut info) } != 0;
        // Some shares give every file the id 0, and ReFS gives all ones where its id does not fit.
        let index = [info.nFileIndexHigh, info.nFileIndexLow];
        let is_real = index != [0; 2] && index != [u32::MAX; 2];
        (known && is_real).then_some(Self(info.dwVolumeSerialNumber, index[0], index[1]))
    }
}

pub fn socket_id(_: &Metadata) -> Option<FileId> {
    None
}

pub fn is_unchanged(before: &Metadata, after: &Metadata) -> bool {
    let state = |m: &Metadata| (m.len(), m.modified().ok(), m.created().ok());
    state(before) == state(after)
}

pub fn status_change_time(_: &Metadata) -> Option<SystemTime> {
    None
}

pub fn link_count(_: &Metadata) -> u64 {
    1
}

/// Whether `file` is a file or a disk. This goes by the handle's type, because by its metadata a
/// pipe can pass for a file, and a seek on it then succeeds without moving.
pub fn is_file_or_disk(file: &File) -> bool {
    // SAFETY: the call takes only a handle, which is open.
    unsafe { GetFileType(file.as_raw_handle()) == FILE_TYPE_DISK }
}

pub fn is_disk(_: &Metadata) -> bool {
    false
}

pub fn is_device(_: &Metadata) -> bool {
    false
}

pub fn is_pipe(_: &Metadata) -> bool {
    false
}

pub fn mode_trust(_: &Path, _: &Metadata) -> ModeTrust {
    ModeTrust::Stored
}

pub fn may_refuse_name(error: &io::Error) -> bool {
    error.kind() == ErrorKind::InvalidFilename
}

pub fn is_mount_point(_: &Path) -> bool {
    false
}

/// Whether the name alone makes `path` a device. `NUL` and its kin resolve into the device
/// namespace. So does a path such as `\\.\C:\file`, but what is below a volume is a file.
pub fn is_device_name(path: &Path) -> bool {
    let Ok(path) = std::path::absolute(path) else { return false };
    let mut components = path.components();
    let Some(Component::Prefix(prefix)) = components.next() else { return false };
    let Prefix::DeviceNS(device) = prefix.kind() else { return false };
    let is_below_device = components.any(|component| matches!(component, Component::Normal(_)));
    !is_below_device || ["pipe", "mailslot"].iter().any(|name| device.eq_ignore_ascii_case(name))
}

/// The absolute form of `path`, with its links resolved. RAM disks and WinFsp mounts cannot resolve
/// a path, so on those it is only made absolute.
pub fn canonicalize(path: impl AsRef<Path>) -> io::Result<PathBuf> {
    let path = path.as_ref();
    fs::canonicalize(path).or_else(|_| fs::metadata(path).and_then(|_| verbatim(path)))
}

/// The absolute path in the form that is free of the limit of 260 characters.
fn verbatim(path: &Path) -> io::Result<PathBuf> {
    let path = std::path::absolute(path)?;
    let Some(Component::Prefix(prefix)) = path.components().next() else { return Ok(path) };
    let (start, skipped) = match prefix.kind() {
        Prefix::Disk(_) => (r"\\?\", 0),
        Prefix::UNC(..) => (r"\\?\UNC", 1),
        Prefix::DeviceNS(_) => (r"\\?", 3),
        _ => return Ok(path),
    };
    let units: Vec<_> =
        start.encode_utf16().chain(path.as_os_str().encode_wide().skip(skipped)).collect();
    Ok(OsString::from_wide(&units).into())
}

pub fn lists_descriptors(_: &Path) -> bool {
    false
}

pub const DESCRIPTOR_PATHS_OPEN_AFRESH: bool = false;

pub fn descriptor_metadata(_: u32) -> io::Result<Metadata> {
    Err(io::ErrorKind::Unsupported.into())
}

pub fn open_no_follow(path: &Path) -> io::Result<File> {
    File::open(path)
}

pub fn open_for_metadata(path: &Path) -> io::Result<File> {
    let access = FILE_READ_ATTRIBUTES | FILE_WRITE_ATTRIBUTES;
    File::options().access_mode(access).custom_flags(FILE_FLAG_BACKUP_SEMANTICS).open(path)
}

pub fn new_file_options(_private: bool) -> OpenOptions {
    File::options().write(true).clone()
}

pub fn create_unnamed(_: &Path, _private: bool) -> Option<File> {
    None
}

pub fn link_unnamed(_: &File, _: &Path) -> io::Result<Link> {
    Ok(Link::Unsupported)
}

pub fn link(from: &Path, to: &Path) -> io::Result<Link> {
    match fs::hard_link(from, to) {
        Err(error) if is_unsupported(&error) => Ok(Link::Unsupported),
        outcome => outcome.map(|()| Link::Made),
    }
}

pub fn rename_new(from: &Path, to: &Path) -> io::Result<()> {
    let [from, to] = [verbatim(from)?, verbatim(to)?]
        .map(|path| path.as_os_str().encode_wide().chain([0]).collect::<Vec<_>>());
    // SAFETY: both strings end with a NUL and outlive the call.
    match unsafe { MoveFileExW(from.as_ptr(), to.as_ptr(), MOVEFILE_WRITE_THROUGH) } {
        0 => Err(io::Error::last_os_error()),
        _ => Ok(()),
    }
}

pub fn is_unsupported(error: &io::Error) -> bool {
    let number = error.raw_os_error().map(i32::cast_unsigned);
    matches!(number, Some(ERROR_INVALID_FUNCTION | ERROR_NOT_SUPPORTED))
        || error.kind() == ErrorKind::Unsupported
}

pub fn sync(file: &File) -> io::Result<Durability> {
    match file.sync_all() {
        Err(error) if is_unsupported(&error) => Ok(Durability::NotPromised),
        outcome => outcome.map(|()| Durability::Synced),
    }
}

/// Opens a directory so that it can be synced, or returns `None` if that fails. Flushing a
/// directory takes the right to write to it, which not every file system grants.
pub fn open_directory(path: &Path) -> io::Result<Option<File>> {
    Ok(File::options().write(true).custom_flags(FILE_FLAG_BACKUP_SEMANTICS).open(path).ok())
}

pub fn can_sync_together(_: &[&File]) -> bool {
    false
}

pub fn sync_together(files: &[&File]) -> Vec<Option<io::Result<Durability>>> {
    files.iter().map(|_| None).collect()
}

pub fn start_writeback(_: &File, _: Range<u64>) {}

pub fn drop_from_page_cache(_: &File) {}

pub fn close(file: File) -> io::Result<()> {
    drop(file);
    Ok(())
}
