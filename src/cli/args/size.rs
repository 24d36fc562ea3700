//! Sizes on the command line: `4096`, `64K`, `1MiB`, `2G`.

/// Parses a size into bytes. Units are powers of 1024, in any letter case.
pub fn parse(text: &str) -> Result<u64, &'static str> {
    const MALFORMED: &str =
        "a size is a whole number with an optional unit, such as 4096, 64K or 2GiB";
    let text = text.trim().to_ascii_lowercase();
    let (digits, unit) =
        text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len()));
    let power = match unit.trim_start().as_bytes() {
        _ if digits.is_empty() => return Err(MALFORMED),
        [] | [b'b'] => 0,
        [prefix] | [prefix, b'b'] | [prefix, b'i', b'b'] => {
            1 + b"kmgtpe".iter().position(|known| known == prefix).ok_or(MALFORMED)?
        }
        _ => return Err(MALFORMED),
    };
    let size = digits.parse().ok().and_then(|number: u64| number.checked_mul(1 << (10 * power)));
    size.ok_or("a size must be below 16 EiB")
}

#[cfg(test)]
mod tests {
    use super::parse;

    #[test]
    fn units_are_powers_of_1024_in_any_case() {
        for (text, size) in [
            ("0", 0),
            ("4096", 4096),
            ("7B", 7),
            ("64K", 64 << 10),
            ("64kb", 64 << 10),
            ("1MiB", 1 << 20),
            ("1 mIb", 1 << 20),
            ("2G", 2 << 30),
            ("15E", 15 << 60),
        ] {
            assert_eq!(parse(text), Ok(size), "{text}");
        }
    }

    #[test]
    fn anything_else_is_refused() {
        for text in [
            "",
            "K",
            "-1",
            "1.5M",
            "1,000",
            "1X",
            "1KK",
            "1iB",
            "0x10",
            "16E",
            "99999999999999999999",
        ] {
            assert!(parse(text).is_err(), "{text}");
        }
    }
}
