//! What can be wrong with hex.

/// Why some text is not hex.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum HexError {
    #[error("the character at line {line}, column {column} is not a hex digit")]
    NotADigit { line: u64, column: u64 },
    #[error("the invisible character at line {line}, column {column} is not a hex digit")]
    Invisible { line: u64, column: u64 },
    #[error(
        "the group at line {line}, column {column} is not whole bytes: write two digits a byte"
    )]
    OddGroup { line: u64, column: u64 },
    #[error("whole bytes need an even number of hex digits, and it has {0}")]
    OddCount(u64),
    #[error("it starts as UTF-16, and ends with half a character")]
    HalfACharacter,
}
