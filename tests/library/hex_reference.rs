//! The hex reader of 0.1.5, which took its text whole. Keys were saved for it, so whatever it reads
//! must give the same digits for good.

use tumbler_cipher::internal::text::{decode_text, uncommented_lines};

/// The digits on each line that has any, or `None` if `file` is not hex.
pub fn lines_of_digits(file: &[u8]) -> Option<Vec<String>> {
    let mut text = match decode_text(file) {
        Ok(text) => text.to_string(),
        Err(_) => String::from_utf8_lossy(file).into_owned(),
    };
    let is_wide = |first| file.iter().skip(first).step_by(2).all(|&byte| byte == 0);
    if is_wide(0) || is_wide(1) {
        text = text.replace('\0', "");
    }

    let mut lines = Vec::new();
    let mut group_lens = vec![0];
    for (_, content) in uncommented_lines(&text) {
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
