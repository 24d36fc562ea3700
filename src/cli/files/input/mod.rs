//! Naming, opening and reading one input, which is a file or standard input.

mod reader;
mod source;

pub use self::reader::{HEADER_SEARCH_LEN, Input};
pub use self::source::{MAX_SIDE_INPUT_LEN, Source, Stream};
