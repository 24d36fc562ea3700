//! Armor as mail and editors leave it, and armor that is broken.

use crate::sandbox::*;

fn armored(dir: &Sandbox, len: usize) -> String {
    dir.feed("tumbler encrypt -k key --armor", plaintext(len)).ok().text()
}

#[test]
fn armor_survives_mail_and_editors() {
    let dir = Sandbox::new();
    // All three kinds of padding, and more than one chunk.
    for len in [0, 1, 2, CHUNK + 1] {
        let text = armored(&dir, len);
        let lines: Vec<_> = text.lines().collect();
        let body = lines[1..lines.len() - 1].concat();
        let wrapped = |width| {
            let lines: Vec<_> =
                body.as_bytes().chunks(width).map(|line| str::from_utf8(line).unwrap()).collect();
            format!(
                "-----BEGIN TUMBLER\nFILE-----\n{}\n-----END TUMBLER FILE-----",
                lines.join("\n")
            )
        };
        let windows = text.replace('\n', "\r\n");
        let longest_preamble = "x".repeat(65535) + "\n" + &text;
        let forms: [Vec<u8>; _] = [
            windows.clone().into(),
            format!("\u{feff}{windows}").into(),
            utf16(&format!("Grüße 🙂\r\n{windows}"), u16::to_le_bytes),
            utf16(&longest_preamble, u16::to_be_bytes),
            longest_preamble.into(),
            text.replace('\n', " \n\n\t  ").into(),
            text.replace('\n', "\n\u{a0}\u{a0}").into(),
            format!("> {}", text.replace('\n', "\n> ")).into(),
            text.replace('\n', " ").into(),
            text.replace('\n', "\r").into(),
            windows.replace('=', "=3D").into(),
            text.replacen("-----B", "----B", 1).into(),
            text.replace("-----E", "----E").into(),
            text.replace("E-----", "E----").into(),
            text.replace("-----", "—–").into(),
            text.replace("-----", "——-").into(),
            text.replace("-----", "—").into(),
            utf16(&text.replace("-----", "—–"), u16::to_le_bytes),
            utf16(&text.replace("-----", "—–"), u16::to_be_bytes),
            text.split("-----").map(str::as_bytes).collect::<Vec<_>>().join(&[0x97, 0x96][..]),
            wrapped(1).into(),
            wrapped(75).into(),
            format!(
                "Paste from -----BEGIN TUMBLER FILE----- on.\n\n{text}\n-- \nsent from my phone\n"
            )
            .into(),
        ];
        for form in forms {
            dir.feed("tumbler decrypt -k key", form).prints(plaintext(len));
        }
    }
}

#[test]
fn broken_armor_is_named_and_leaves_no_file() {
    let dir = Sandbox::new();
    let text = armored(&dir, 1000);
    let lines: Vec<_> = text.lines().collect();
    let with_line_5 = |line: &str| [&lines[..4], &[line], &lines[5..]].concat().join("\n");
    for (broken, message) in [
        (lines[..10].join("\n"), "no END line"),
        (lines[..lines.len() - 1].join("\n"), "no END line"),
        (text[..text.len() - "E-----\n".len()].into(), "no END line"),
        (with_line_5(&format!("{}!", lines[4])), "line 5 has a character that is not base64"),
        (with_line_5(&format!("\x14{}", lines[4])), "line 5 has a character that is not base64"),
        (with_line_5("-- cut here --"), "line 5 is neither base64 nor the END line"),
        (with_line_5(&lines[4][1..]), "missing, added or changed"),
        (with_line_5("AA=="), "missing, added or changed"),
        (with_line_5(""), "chunk 0 at offset 100"),
        ([&lines[..1], &lines[2..]].concat().join("\n"), "not the start of a tumbler file"),
        (text.replace('-', ""), "no END line"),
        (text.repeat(2), "a second armored file"),
        ("x".repeat(70_000) + &text, "first 64 KiB"),
    ] {
        dir.write("bad.tmb", broken);
        dir.refuses("tumbler decrypt -k key bad.tmb", 4, message);
    }
}

#[test]
fn one_long_dash_starts_the_end_line_only_in_utf_8() {
    let dir = Sandbox::new();
    let text = armored(&dir, 1000);
    let windows_1252 = text.split("-----").map(str::as_bytes).collect::<Vec<_>>().join(&0x97);
    for armor in [utf16(&text.replace("-----", "—"), u16::to_le_bytes), windows_1252] {
        dir.feed("tumbler decrypt -k key", armor).fails(4, "damaged armor");
    }
}

#[test]
fn armor_inside_another_format_is_named_and_does_not_sound_lost() {
    let dir = Sandbox::new();
    let text = armored(&dir, 1000);
    for (wrapped, cause) in [
        (serde_json::json!({ "secret": text }).to_string(), "JSON"),
        (serde_json::json!(text.replace('\n', "\r\n")).to_string(), "JSON"),
        (text.replace('\n', "<br>"), "HTML"),
        (format!("<p>{}</p>", text.replace('\n', "<br />\n")), "HTML"),
        (text.replace('\n', "&#10;"), "HTML"),
        (text.replace('=', "=3D").replace('\n', "=0A=\r\n"), "raw mail"),
    ] {
        dir.write("wrapped.tmb", wrapped);
        for command in ["decrypt", "verify", "inspect"] {
            let key = if command == "inspect" { "" } else { "-k key" };
            let said =
                dir.refuses(&format!("tumbler {command} {key} wrapped.tmb"), 4, cause).stderr();
            for word in ["damaged", "lost", "salvage", "another copy"] {
                assert!(!said.contains(word), "{said}");
            }
        }
    }
}

#[test]
fn quoted_printable_is_named_where_a_stray_equals_sign_is_the_fault() {
    let dir = Sandbox::new();
    let text = armored(&dir, 1001);
    let with_at = |at: usize, insert: &str| format!("{}{insert}{}", &text[..at], &text[at..]);
    let end_line = text.find("\n-----END").unwrap();
    for raw_mail in [
        with_at(50, "=\n"),
        with_at(1000, "=\r\n"),
        with_at(1003, "=20"),
        with_at(end_line, "=20"),
        with_at(end_line + 12, "=\n"),
        text.replace('=', "=3d"),
    ] {
        dir.feed("tumbler decrypt -k key", raw_mail).fails(4, "quoted-printable");
    }
    for damaged in [with_at(1000, "A"), with_at(1000, "!"), with_at(1000, "A").replace('=', "=3D")]
    {
        let said = dir.feed("tumbler decrypt -k key", damaged).fails(4, "damaged armor").stderr();
        assert!(!said.contains("quoted-printable"), "{said}");
    }
}

#[test]
fn rekey_takes_any_dashes_but_loses_no_text_beside_them() {
    let dir = Sandbox::new();
    let text = armored(&dir, 10);
    let rekey = "tumbler rekey -k key --new-key-file <(tumbler keygen) a.tmb";
    for armor in [text.replace("-----", "----"), text.replace("-----", "—–")] {
        dir.write("a.tmb", armor);
        dir.sh(rekey).ok();
    }
    let short = text.replace("-----", "----");
    for with_text in
        [format!("---\n{text}"), format!("{text}-\n"), format!("x{short}"), format!("{short}x")]
    {
        dir.write("a.tmb", with_text);
        dir.refuses(rekey, 1, "text around its armor");
    }
}

#[test]
fn characters_that_became_a_long_dash_cost_only_their_chunk() {
    let dir = Sandbox::new();
    // The offset 1002 is the last character of line 16.
    for (at, dash) in [
        (1000, &b"\xe2"[..]),
        (1002, b"\xe2"),
        (1001, b"\x80\x80"),
        (999, b"\xe2\x80\x9c"),
        (999, b"\x13\x14"),
        (999, b"\x80\x80\x80\x80"),
    ] {
        let mut bytes = armored(&dir, 2 * CHUNK).into_bytes();
        bytes[at..at + dash.len()].copy_from_slice(dash);
        dir.write("bad.tmb", bytes);
        dir.sh("tumbler verify -k key bad.tmb")
            .fails(4, "65536 bytes lost in all; 65536 bytes sound")
            .says("line 16 has a character that is not base64");
    }
}
