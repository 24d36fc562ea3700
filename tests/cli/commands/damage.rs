//! A table of bad files: each with its exit code, its message and the plaintext that comes out.

use std::io::Write;

use crate::sandbox::*;

struct Bad {
    name: String,
    file: Vec<u8>,
    code: i32,
    message: String,
    /// Whole chunks that verify before the damage.
    chunks_out: usize,
}

fn at(chunk: usize) -> usize {
    100 + chunk * SEALED
}

fn flip(file: &[u8], offset: usize) -> Vec<u8> {
    let mut file = file.to_vec();
    file[offset] ^= 1;
    file
}

/// `good` and `other` have three whole chunks and a short one, under the same key.
fn damaged_chunks(good: &[u8], other: &[u8]) -> Vec<Bad> {
    let in_chunk = |name: &str, file: Vec<u8>, chunk: usize| Bad {
        name: name.into(),
        file,
        code: 4,
        message: format!("chunk {chunk} at offset {}", at(chunk)),
        chunks_out: chunk,
    };
    let chunks: Vec<_> = good[100..].chunks(SEALED).collect();
    let order = |order: &[usize]| {
        [&good[..100], &order.iter().map(|&i| chunks[i]).collect::<Vec<_>>().concat()].concat()
    };
    let mut table = vec![
        in_chunk("swapped", order(&[0, 2, 1, 3]), 1),
        in_chunk("repeated", order(&[0, 1, 1, 2, 3]), 2),
        in_chunk("first dropped", order(&[1, 2, 3]), 0),
        in_chunk("middle dropped", order(&[0, 1, 3]), 2),
        in_chunk("last repeated", order(&[0, 1, 2, 3, 3]), 3),
        in_chunk(
            "a chunk of another file",
            [&good[..at(1)], &other[at(1)..at(2)], &good[at(2)..]].concat(),
            1,
        ),
        in_chunk("the end of another file", [&good[..at(3)], &other[at(3)..]].concat(), 3),
        in_chunk("the header of another file", [&other[..100], &good[100..]].concat(), 0),
        in_chunk("a line end appended", [good, b"\n"].concat(), 3),
        in_chunk("a file appended", [good, other].concat(), 3),
        in_chunk("a byte inserted", [&good[..at(2)], b"x", &good[at(2)..]].concat(), 2),
    ];
    for (i, chunk) in chunks.iter().enumerate() {
        // The ends of the body and of the tag.
        for offset in [0, chunk.len() - 17, chunk.len() - 16, chunk.len() - 1] {
            table.push(in_chunk(&format!("byte {offset} flipped"), flip(good, at(i) + offset), i));
        }
        // At the boundary, short of a tag, just a tag, before the tag and inside it.
        for len in [0, 1, 15, 16, 17, chunk.len() - 16, chunk.len() - 1] {
            table.push(in_chunk(&format!("cut {len} bytes in"), good[..at(i) + len].into(), i));
        }
    }
    table
}

fn damaged_headers(good: &[u8]) -> Vec<Bad> {
    let bad = |name, file, code, message: &str| Bad {
        name,
        file,
        code,
        message: message.into(),
        chunks_out: 0,
    };
    let mut table = Vec::new();
    for offset in 0..100 {
        let (code, message) = match offset {
            0..8 => (4, "not a tumbler file"),
            8 | 11..20 => (4, "damaged header"),
            _ => (3, "header was altered"),
        };
        table.push(bad(format!("header byte {offset}"), flip(good, offset), code, message));
    }
    for len in [1, 7, 8, 9, 68, 99] {
        table.push(bad(
            format!("cut to {len}"),
            good[..len].into(),
            4,
            "inside its 100-byte header",
        ));
    }
    table
}

fn check(dir: &Sandbox, table: Vec<Bad>) {
    let data = dir.read("data");
    for (Bad { name, file, code, message, chunks_out }, threads) in
        table.into_iter().zip([1, 2, 5].into_iter().cycle())
    {
        println!("{name}");
        dir.write("bad.tmb", file);
        let run = dir
            .sh(&format!("tumbler decrypt -k key --threads {threads} < <(cat bad.tmb)"))
            .fails(code, &message);
        assert!(run.stdout() == data[..chunks_out * CHUNK], "{name}");
        dir.refuses("tumbler decrypt -k key bad.tmb", code, &message);
        dir.sh("tumbler verify -k key bad.tmb").fails(code, &message);
    }
}

fn check_mode(flags: &str) {
    let dir = Sandbox::new();
    let [good, other] =
        [(); 2].map(|()| dir.sh(&format!("tumbler encrypt -k key {flags} < data")).ok().stdout());
    check(&dir, damaged_chunks(&good, &other));
    check(&dir, damaged_headers(&good));
}

#[test]
fn damage_in_default_mode() {
    check_mode("");
}

#[test]
fn damage_in_pure_mode() {
    check_mode("--pure");
}

#[test]
fn a_whole_number_of_chunks_needs_its_empty_last_chunk() {
    let dir = Sandbox::new();
    dir.sh("head -c 65536 data | tumbler encrypt -k key -o cut").ok();
    dir.set_len("cut", dir.len_of("cut") - 16);
    let script = "cat cut | tumbler decrypt -k key -o out";
    dir.refuses(script, 4, "truncated: chunk 1 at offset 65652");
}

#[test]
fn argon2_fields_are_checked_before_any_work_or_prompt() {
    let dir = Sandbox::new();
    let good = dir.sh("tumbler encrypt --passphrase-file pass --kdf-memory 32K").ok().stdout();
    for (offset, value, message) in [
        (9, 16, "flags"),
        (10, 107, "tumbler count"),
        (12, 2, "kind of secret"),
        (13, 0, "lanes"),
        (13, 17, "lanes"),
        (14, 0, "passes"),
        (15, 1, "passes"),
        (16, 31, "memory"),
        (18, 32, "memory"),
        (19, 255, "memory"),
    ] {
        let mut file = good.clone();
        file[offset] = value;
        dir.feed("tumbler decrypt", file).fails(4, "damaged header").says(message);
    }
    for offset in [13, 14, 16] {
        let mut file = good.clone();
        file[offset] = if offset == 16 { 64 } else { 1 };
        dir.feed("tumbler decrypt --passphrase-file pass", file).fails(3, "header was altered");
    }
}

#[test]
fn a_header_after_a_greeting_is_found() {
    let dir = Sandbox::with_sealed_data();
    for len in [1, 2, 3, 5, 6, 99, 300, 65_535] {
        dir.write("greeted", [vec![b'x'; len - 1], vec![b'\n'], dir.read("data.tmb")].concat());
        let tail = format!("tail -c +{}", len + 1);
        let run = dir.refuses("tumbler decrypt -k key -c greeted", 4, &format!("`{tail}`"));
        assert!(!run.says(&format!("starts at offset {len},")).stderr().contains("another copy"));
        dir.sh(&format!("{tail} greeted | tumbler decrypt -k key")).prints(dir.read("data"));
    }
    dir.sh("tar cf archive data.tmb").ok();
    dir.refuses("tumbler decrypt -k key -c archive", 4, "`tar xf`");
}

#[test]
fn a_cause_that_can_be_seen_is_named() {
    let dir = Sandbox::with_sealed_data();
    let good = dir.read("data.tmb");
    let latin1: String = good.iter().map(|&byte| char::from(byte)).collect();
    let from_latin1 = |text: String| text.chars().map(|c| c as u8).collect::<Vec<_>>();
    let noise = &good[100..400];
    let cases: [(Vec<u8>, &str); _] = [
        (from_latin1(latin1.replace("\r\n", "\n")), "text-mode transfer"),
        (from_latin1(latin1.replace('\n', "\r\n")), "text-mode transfer"),
        (from_latin1(latin1.replace("\r\n", "\n").replace('\n', "\r\n")), "text-mode transfer"),
        (good.iter().map(|byte| byte & 0x7f).collect(), "text-mode transfer"),
        (utf16(&latin1, u16::to_le_bytes), "PowerShell"),
        (utf16(&String::from_utf8_lossy(&good), u16::to_be_bytes), "PowerShell"),
        (format!("\u{feff}{}", String::from_utf8_lossy(&good)).into(), "PowerShell"),
        (latin1.clone().into(), "PowerShell"),
        (good.iter().map(|&byte| if byte < 128 { byte } else { b'?' }).collect(), "PowerShell"),
        ([&good[..8], &[3]].concat(), "version 3, newer"),
        (Vec::new(), "it is empty"),
        ([b"age-encryption.org/v1\n-> X25519 ", noise].concat(), "an age file"),
        ("-----BEGIN AGE ENCRYPTED FILE-----\n".into(), "an age file"),
        ([b"\x8c\x0d\x04\x09\x03\x02", noise].concat(), "gpg"),
        ([b"\x85\x01\x8c\x03", noise].concat(), "gpg"),
        ("-----BEGIN PGP MESSAGE-----\n".into(), "gpg"),
        ([b"Salted__", noise].concat(), "OpenSSL"),
        ("U2FsdGVkX19hYmNkZWZnaA==\n".into(), "OpenSSL"),
        ("hello".into(), "not a tumbler file"),
    ];
    for (file, message) in cases {
        dir.write("bad.tmb", file);
        dir.refuses("tumbler decrypt -k key bad.tmb", 4, message);
    }
    dir.refuses("tumbler decrypt -k key < /dev/zero", 4, "not a tumbler file");
}

#[test]
fn damage_is_reported_while_the_pipe_is_still_open() {
    let dir = Sandbox::with_sealed_data();
    let mut child = dir.spawn("tumbler decrypt -k key --threads 4 -o out");
    child.stdin.as_mut().unwrap().write_all(&flip(&dir.read("data.tmb"), at(2))[..at(3)]).unwrap();
    assert_eq!(wait(&mut child).code(), Some(4));
}

#[test]
fn the_messages_do_not_depend_on_the_threads() {
    let dir = Sandbox::with_sealed_data();
    dir.sh("mkdir d; tumbler encrypt --passphrase-file pass --kdf-memory 32K data -o typed
        head -c 150000 data.tmb > cut; head -c 150 data.tmb > short
        for i in {10..40}; do cp cut d/$i-a.tmb; cp short d/$i-b.tmb; echo junk > d/$i-c.tmb; done
        cp typed d/20-p.tmb; cp typed d/21-p.tmb")
        .ok();
    for secret in ["", "-k key"] {
        let log =
            |threads| dir.sh(&format!("tumbler verify -r d {secret} --threads {threads}")).stderr();
        let alone = log(1);
        assert!(alone.contains("95 failed"), "{alone}");
        for _ in 0..5 {
            assert_eq!(log(8), alone, "{secret}");
        }
    }
}
