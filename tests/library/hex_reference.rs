//! The readers of hex and of passphrase files in 0.1.5, which took their text whole. Secrets were
//! saved for them, so whatever they read must give the same secret for good. No code is shared with
//! the library.

/// The text of a file in UTF-8, or in UTF-16 with its byte-order mark. The mark stays, as U+FEFF.
pub fn decode_text(file: &[u8]) -> Option<String> {
    let unit = match file {
        [0xff, 0xfe, ..] => u16::from_le_bytes,
        [0xfe, 0xff, ..] => u16::from_be_bytes,
        _ => return String::from_utf8(file.into()).ok(),
    };
    let (pairs, []) = file.as_chunks() else { return None };
    char::decode_utf16(pairs.iter().map(|&pair| unit(pair))).collect::<Result<_, _>>().ok()
}

fn uncommented_lines(text: &str) -> impl Iterator<Item = &str> {
    let lines = text.split('\n').flat_map(|line| line.trim_end_matches('\r').split('\r'));
    lines.map(|line| line.trim_start_matches('\u{feff}').split('#').next().unwrap())
}

/// The passphrase in `file` before it is put in NFC, or `None` if `file` holds none.
pub fn passphrase(file: &[u8]) -> Option<String> {
    let text = decode_text(file)?;
    let line = text.strip_prefix('\u{feff}').unwrap_or(&text).trim_end_matches(['\r', '\n']);
    (!line.is_empty() && !line.contains(['\0', '\r', '\n'])).then(|| line.into())
}

/// The digits on each line that has any, or `None` if `file` is not hex.
pub fn lines_of_digits(file: &[u8]) -> Option<Vec<String>> {
    let mut text = decode_text(file).unwrap_or_else(|| String::from_utf8_lossy(file).into());
    let is_wide = |first| file.iter().skip(first).step_by(2).all(|&byte| byte == 0);
    if is_wide(0) || is_wide(1) {
        text = text.replace('\0', "");
    }

    let mut lines = Vec::new();
    let mut group_lens = vec![0];
    for content in uncommented_lines(&text) {
        let mut digits = String::new();
        let mut characters = content.chars().peekable();
        let mut in_word = false;
        while let Some(character) = characters.next() {
            let is_prefix = character == '0'
                && !in_word
                && characters.next_if(|next| matches!(next, 'x' | 'X')).is_some();
            if is_prefix || character == ':' {
                group_lens.push(0);
            } else if character.is_ascii_hexdigit() {
                *group_lens.last_mut()? += 1;
                digits.push(character);
            } else if !character.is_whitespace() && character != '\u{feff}' {
                return None;
            }
            in_word = character.is_ascii_hexdigit();
        }
        lines.push(digits);
    }
    lines.retain(|digits| !digits.is_empty());
    group_lens.retain(|&len| len > 0);
    (group_lens.len() < 2 || group_lens.iter().all(|len| len % 2 == 0)).then_some(lines)
}
