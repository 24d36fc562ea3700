//! Every value in `tests/data/vectors*.json`, which a separate Python implementation made.

use std::sync::LazyLock;

use aws_lc_rs::digest::{SHA256, digest};
use serde_json::Value;
use tumbler_cipher::Op;
use tumbler_cipher::internal::bitstring::{Generator, Settings, Variant};
use tumbler_cipher::internal::churn::Kernel;
use tumbler_cipher::internal::counts::expanded_count;
use tumbler_cipher::internal::decompose::{compose, decompose};
use tumbler_cipher::internal::ring::RingSize;
use tumbler_cipher::internal::table::Table;
use tumbler_cipher::internal::text::nfc;
use tumbler_cipher::internal::{encryptor_with_header, keystream_seed};
use tumbler_cipher::{EncryptedFile, Secret};

use crate::{kernels, plaintext, seed_of};

static VECTORS: LazyLock<Value> =
    LazyLock::new(|| serde_json::from_str(include_str!("../data/vectors.json")).unwrap());

fn cases(section: &str, count: usize) -> &'static [Value] {
    let cases = VECTORS[section].as_array().unwrap();
    assert_eq!(cases.len(), count, "{section}");
    cases
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap()
}

fn bytes(value: &Value) -> Vec<u8> {
    hex::decode(text(value)).unwrap()
}

fn optional(value: &Value) -> Option<usize> {
    value.as_u64().map(|n| n as usize)
}

fn number(value: &Value) -> usize {
    optional(value).unwrap()
}

fn tumblers(value: &Value) -> Vec<u16> {
    text(value).split(' ').map(|t| t.parse().unwrap()).collect()
}

fn sha256(bytes: &[u8]) -> String {
    hex::encode(digest(&SHA256, bytes))
}

fn table(size: &Value, seed: &Value) -> Table {
    Table::generate(RingSize::new(number(size)).unwrap(), number(seed) as u32)
}

fn op(adc: bool) -> Op {
    if adc { Op::Adc } else { Op::Xor }
}

#[test]
fn tables() {
    for case in cases("tables", 3) {
        assert_eq!(sha256(table(&case["size"], &case["seed"]).ring().bytes()), case["sha256"]);
    }
}

#[test]
fn decompositions() {
    for case in cases("decompositions", 10) {
        let (seed, expected) = (seed_of(text(&case["seed"])), tumblers(&case["tumblers"]));
        assert_eq!(
            *decompose(&seed, number(&case["count"]), number(&case["size"])).unwrap(),
            expected
        );
        assert_eq!(compose(&expected).unwrap().to_integer(), seed.to_integer());
    }
}

#[test]
fn expanded_counts() {
    let counts = VECTORS["expanded_counts"].as_object().unwrap();
    assert_eq!(counts.len(), 7);
    for (initial, expanded) in counts {
        assert_eq!(expanded_count(initial.parse().unwrap(), 65536), Some(number(expanded)));
    }
}

#[test]
fn bitstrings_on_every_kernel() {
    for kernel in kernels() {
        for case in cases("bitstrings", 14) {
            let name = format!("{} on {}", case["name"], kernel.name());
            let variant = Variant {
                op: op(case["adc"] == true),
                oscillator: case["oscillator"] == true,
                extra_churn: case["extra_churn"] == true,
            };
            let settings = Settings {
                variant,
                initial_count: optional(&case["initial"]),
                loop_count: optional(&case["tumblers"]),
            };
            let (table, iv) = (table(&case["size"], &case["table_seed"]), bytes(&case["iv"]));
            let mut generator =
                Generator::new(kernel, &table, &seed_of(text(&case["seed"])), &iv, settings)
                    .unwrap();

            assert_eq!(sha256(generator.mask().bytes()), case["mask_sha256"], "{name}");
            for set in 0..2 {
                generator.next_block().unwrap();
                assert_eq!(
                    generator.tumblers(),
                    tumblers(&case["first_two_tumbler_sets"][set]),
                    "{name}"
                );
            }

            generator.restart(&iv).unwrap();
            let mut output = vec![0; number(&case["length"])];
            let mut done = 0;
            while done < output.len() {
                // An odd length, so that pieces end inside blocks.
                let bits = generator.take(1009.min(output.len() - done)).unwrap();
                kernel.xor(&mut output[done..], bits);
                done += bits.len();
            }
            assert_eq!(hex::encode(&output[..32]), case["first_bytes"], "{name}");
            assert_eq!(sha256(&output), case["sha256"], "{name}");
        }
    }
}

/// The case's header as the format's table lays it out, with a blank tag.
fn header(case: &Value, version: u8) -> Vec<u8> {
    let field = |name: &str, len| optional(&case[name]).unwrap_or(0).to_le_bytes()[..len].to_vec();
    let fields = match case["passphrase"].is_string() {
        true => [vec![1], field("lanes", 1), field("passes", 2), field("memory_kib", 4)].concat(),
        false => vec![0; 8],
    };
    let start = [b"\x89TMB\r\n\x1a\n", &[version][..]].concat();
    [start, field("flags", 1), field("tumblers", 2), fields, bytes(&case["iv"]), vec![0; 32]]
        .concat()
}

fn check_files(cases: &[Value], version: u8) {
    for engine in kernels().into_iter().flat_map(|kernel| [1, 2, 5].map(|n| (kernel, n))) {
        for case in cases {
            let secret = || match case["passphrase"].as_str() {
                None => Secret::key(&bytes(&case["key"])).unwrap(),
                Some(passphrase) => Secret::passphrase(passphrase).unwrap(),
            };
            let plaintext = plaintext(number(&case["length"]));
            let file =
                encryptor_with_header(Vec::new(), &secret(), &header(case, version), false, engine);
            let file = file.unwrap().finish_with(&plaintext[..]).unwrap();
            assert_eq!(sha256(&file), case["sha256"], "{case}");
            if let Some(whole) = case.get("file") {
                assert_eq!(file, bytes(whole));
            }

            let (reader, mut opened) = (EncryptedFile::open(&file[..]).unwrap(), Vec::new());
            assert_eq!(reader.header().version(), version);
            reader.threads(engine.1).decrypt(&secret(), &mut opened).unwrap();
            assert!(opened == plaintext, "{case}");
        }
    }
}

#[test]
fn files_on_every_kernel_and_several_thread_counts() {
    check_files(cases("files", 15), 1);
}

#[test]
fn format_2_files() {
    let vectors: Value =
        serde_json::from_str(include_str!("../data/vectors-format-2.json")).unwrap();
    let cases = vectors["files"].as_array().unwrap();
    assert_eq!(cases.len(), 3);
    check_files(cases, 2);
}

#[test]
fn keystream_keys() {
    for case in cases("keystream_keys", 2) {
        let iv = bytes(&case["iv"]);
        let seed = keystream_seed(&Secret::key(&bytes(&case["key"])).unwrap(), &iv).unwrap();
        assert_eq!(seed.to_integer(), seed_of(text(&case["seed"])).to_integer());
        let mut generator =
            Generator::new(Kernel::best(), Table::standard(), &seed, &iv, Settings::default())
                .unwrap();
        assert_eq!(hex::encode(generator.take(32).unwrap()), case["first_bytes"]);
    }
}

#[test]
fn text_seed() {
    let case = &VECTORS["text_seed"];
    assert_eq!(hex::encode(nfc(text(&case["text"])).as_bytes()), case["seed"]);
}
