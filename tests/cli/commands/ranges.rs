//! `decrypt --offset --length`, on a file, a pipe and armor.

use crate::sandbox::*;

const END: usize = Sandbox::DATA_LEN;

#[test]
fn a_range_is_the_same_from_any_source() {
    let dir = Sandbox::with_sealed_data();
    dir.sh("tumbler encrypt -k key -a data -o armored").ok();
    let data = dir.read("data");
    for (flags, range) in [
        ("--length 0", 0..0),
        ("--length 1k", 0..1024),
        ("--offset 65535 --length 2", CHUNK - 1..CHUNK + 1),
        ("--offset 64K --length 128KiB", CHUNK..3 * CHUNK),
        ("--offset 200000", 200_000..END),
        ("--offset 200000 --length 15E", 200_000..END),
        ("--offset 15E --length 15E", END..END),
    ] {
        for source in ["data.tmb", "< data.tmb", "< <(cat data.tmb)", "armored"] {
            dir.sh(&format!("tumbler decrypt -k key {flags} {source}"))
                .prints(&data[range.clone()]);
        }
    }
}

#[test]
fn a_part_never_takes_the_name_of_the_whole() {
    let dir = Sandbox::with_sealed_data();
    let before = dir.snapshot();
    dir.sh("tumbler decrypt -f -k key data.tmb --length 3").prints([0, 1, 2]);
    assert!(dir.snapshot() == before);
    dir.refuses("tumbler decrypt -k key data.tmb data.tmb --length 3", 2, "one file");
}

#[test]
fn only_the_chunks_of_the_range_must_verify() {
    let dir = Sandbox::with_sealed_data();
    let mut file = dir.read("data.tmb");
    file[100] ^= 1;
    file[100 + 2 * SEALED] ^= 1;
    dir.write("bad", file);
    for source in ["bad", "< <(cat bad)"] {
        let decrypt = format!("tumbler decrypt -k key {source} --offset 64K");
        dir.sh(&format!("{decrypt} --length 64K")).prints(&dir.read("data")[CHUNK..2 * CHUNK]);
        dir.refuses(&format!("{decrypt} --length 65537 -o out"), 4, "chunk 2");
    }
}

#[test]
fn a_range_past_the_end_needs_the_true_last_chunk() {
    let dir = Sandbox::with_sealed_data();
    for len in [100 + 2 * SEALED, 100 + 2 * SEALED + 500] {
        dir.write("cut", &dir.read("data.tmb")[..len]);
        for source in ["cut", "< <(cat cut)"] {
            for flags in ["--offset 1G", "--offset 1G --length 0", "--offset 100000 --length 1M"] {
                dir.refuses(
                    &format!("tumbler decrypt -k key {source} {flags} -o out"),
                    4,
                    "chunk 2",
                );
            }
        }
    }
}
