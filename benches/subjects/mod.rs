//! What the benchmarks time.

mod load_bound;

use std::hint::black_box;
use std::io::{self, BufWriter, Write};

use rand_mt::Mt;
use tumbler_cipher::internal::bitstring::{Generator, Settings, Variant};
use tumbler_cipher::internal::churn::{Churn, Kernel};
use tumbler_cipher::internal::decompose::{decompose, minimum_count};
use tumbler_cipher::internal::ring::RingSize;
use tumbler_cipher::internal::seed::Seed;
use tumbler_cipher::internal::table::Table;
use tumbler_cipher::{Encryptor, Op, Secret};

use self::load_bound::{Padded, xor_loads};

/// The output that one churn yields.
const BLOCK_LEN: u64 = 4096;

pub struct Subject {
    pub name: String,
    /// Bytes of bitstring that a step stands for, if it is about throughput.
    pub bytes: Option<u64>,
    pub step: Box<dyn FnMut()>,
}

pub fn all() -> Vec<Subject> {
    let kernels: Vec<_> = Kernel::names()
        .into_iter()
        .filter_map(|name| Kernel::named(name).inspect_err(|why| println!("skipped: {why}")).ok())
        .collect();
    let mut subjects = Vec::from([24, 48, 106].map(load_bound));
    for op in [Op::Xor, Op::Adc] {
        for &kernel in &kernels {
            subjects.extend([24, 48, 106].map(|count| churn(kernel, op, count)));
            subjects.push(generator(kernel, op));
        }
    }
    let encryptor = || {
        Encryptor::new(io::sink(), &Secret::key(&[7; 32]).unwrap(), &Default::default()).unwrap()
    };
    subjects.push(single_bytes("bytes/encryptor", encryptor()));
    subjects.push(single_bytes("bytes/buffered", BufWriter::new(encryptor())));
    subjects.extend([256, 512, 4096].map(decomposition));
    subjects
}

/// Runs `step` on a new tumbler set each time, since a branch predictor would learn a single one.
fn over_tumbler_sets(
    name: String,
    count: usize,
    mut step: impl FnMut(&[u16]) + 'static,
) -> Subject {
    let mut twister = Mt::new(1);
    let tumblers: Vec<_> = (0..1024 * count).map(|_| twister.next_u32() as u16).collect();
    let mut set = 0;
    let step = Box::new(move || {
        set = (set + 1) % 1024;
        step(&tumblers[set * count..][..count]);
    });
    Subject { name, bytes: Some(BLOCK_LEN), step }
}

fn load_bound(count: usize) -> Subject {
    let (ring, mut out) = (Box::new(Padded([0x5a; _])), Box::new(Padded([0; _])));
    over_tumbler_sets(format!("load-bound/{count}"), count, move |tumblers| {
        xor_loads(black_box(&ring), tumblers, black_box(&mut out));
    })
}

fn churn(kernel: Kernel, op: Op, count: usize) -> Subject {
    let mut churn = Churn::new(kernel, op, RingSize::STANDARD);
    let mut ring = Table::standard().ring().clone();
    let name = format!("churn/{op:?}/{}/{count}", kernel.name()).to_lowercase();
    over_tumbler_sets(name, count, move |tumblers| churn.apply(black_box(&mut ring), tumblers))
}

/// The whole loop with the defaults: salting, overwriting and churning.
fn generator(kernel: Kernel, op: Op) -> Subject {
    let settings =
        Settings { variant: Variant { op, ..Variant::default() }, ..Settings::default() };
    let mut generator =
        Generator::new(kernel, Table::standard(), &seed(256), &[7; 48], settings).unwrap();
    let step = Box::new(move || {
        black_box(generator.next_block().unwrap());
    });
    Subject {
        name: format!("generator/{op:?}/{}", kernel.name()).to_lowercase(),
        bytes: Some(BLOCK_LEN),
        step,
    }
}

/// Writes a block's worth, a byte at a time.
fn single_bytes(name: &str, mut writer: impl Write + 'static) -> Subject {
    let step = Box::new(move || {
        for byte in 0..BLOCK_LEN {
            writer.write_all(&[black_box(byte as u8)]).unwrap();
        }
    });
    Subject { name: name.into(), bytes: Some(BLOCK_LEN), step }
}

fn decomposition(bits: usize) -> Subject {
    let (seed, size) = (seed(bits), RingSize::STANDARD.bits());
    let step = Box::new(move || {
        let count = minimum_count(black_box(&seed), size).unwrap();
        black_box(decompose(&seed, count, size).unwrap());
    });
    Subject { name: format!("decompose/{bits}"), bytes: None, step }
}

fn seed(bits: usize) -> Seed {
    Seed::from_be_bytes(&vec![0xe7; bits / 8]).unwrap()
}
