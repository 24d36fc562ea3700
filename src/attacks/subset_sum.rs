//! Horowitz and Sahni's search for the tumblers of a churn (§9), given the churn's start.
//!
//! The churn of a set is the XOR or the sum of the churns of its two halves. So the search lists
//! the churns of all sets of one half's size, and sorts them. Then it takes each set of the other
//! half's size out of the known churn, and looks for what is left in the list.

use std::collections::TryReserveError;
use std::ops::ControlFlow::{self, Break, Continue};

use num_bigint::BigUint;

use crate::core::churn::{Churn, Kernel, Op};
use crate::core::decompose::binomial;
use crate::core::ring::{Ring, RingSize};

pub const MAX_MEMORY: u64 = 1 << 30;

/// A step makes one entry, or handles 64 bits of one rotation in the check of a candidate.
pub const MAX_STEPS: u64 = 1 << 32;

/// The search reports its progress after about so many steps.
const STEPS_PER_REPORT: u64 = 1 << 20;

/// The size of a search, which may be far too large to run.
pub struct Cost {
    /// The entries for the smaller half, which are sorted.
    pub listed: BigUint,
    /// The entries for the other half, which are looked up.
    pub looked_up: BigUint,
}

impl Cost {
    pub fn new(size: RingSize, count: usize) -> Self {
        let sets_of = |count| binomial(size.bits(), count);
        Self { listed: sets_of(count / 2), looked_up: sets_of(count.div_ceil(2)) }
    }

    /// The steps of a search that finds nothing, and has no candidate to check.
    pub fn steps(&self) -> BigUint {
        &self.listed + &self.looked_up
    }

    /// The bytes of the list and its filter.
    pub fn memory(&self) -> BigUint {
        let filter_bits = Filter::bits_for(self.listed.clone().try_into().unwrap_or(u64::MAX));
        &self.listed * size_of::<Entry>() + filter_bits / 8
    }

    pub fn is_within_limits(&self) -> bool {
        self.steps() <= MAX_STEPS.into() && self.memory() <= MAX_MEMORY.into()
    }
}

/// How a search ended.
#[derive(Debug, PartialEq, Eq)]
pub enum Ending {
    /// These tumblers, in descending order, give the known bytes.
    Found(Vec<u16>),
    NoSuchSet,
    /// The checks of false candidates took the search past its limit of steps.
    OutOfSteps,
}

/// The entries that a search made, and how it ended.
pub struct Report {
    pub listed: u64,
    pub looked_up: u64,
    pub ending: Ending,
}

/// A search for `count` distinct tumblers whose churn of `table` starts with `known`.
pub struct Search<'a> {
    pub table: &'a Ring,
    pub op: Op,
    /// At least one. Its [`Cost`] must be within the limits.
    pub count: usize,
    /// From one byte up to a whole ring.
    pub known: &'a [u8],
    pub max_steps: u64,
}

/// A set of tumblers, and the start of its churn.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Entry {
    /// The first 64 bits of the churn. If fewer are known, they fill the top of this, so that a
    /// carry out of them is dropped.
    start: u64,
    /// The tumblers, each in as many bits as a word of the ring has. Within the limits they fit.
    tumblers: u64,
}

impl Search<'_> {
    /// Runs the search. Now and then it calls `progress` with the part that is done, from 0 to 1.
    pub fn run(&self, progress: impl FnMut(f64)) -> Result<Report, TryReserveError> {
        match self.op {
            Op::Xor => self.run_with(|a, b| a ^ b, |a, b| a ^ b, progress),
            Op::Adc => self.run_with(u64::wrapping_add, u64::wrapping_sub, progress),
        }
    }

    fn run_with(
        &self,
        put_in: impl Fn(u64, u64) -> u64,
        take_out: impl Fn(u64, u64) -> u64,
        mut progress: impl FnMut(f64),
    ) -> Result<Report, TryReserveError> {
        let cost = Cost::new(self.table.size(), self.count);
        let planned_steps = u64::try_from(cost.steps()).unwrap_or(u64::MAX);
        let starts = self.starts_of_rotations();
        let word_bits = self.table.size().word_bits();
        let mut checker = Checker::new(self);

        // All the memory is taken before the work starts, and the large parts last.
        let list_len = cost.listed.try_into().unwrap_or(usize::MAX);
        let mut filter = Filter::with_room_for(list_len)?;
        let mut list = Vec::new();
        list.try_reserve_exact(list_len)?;

        let empty = Entry { start: 0, tumblers: 0 };
        let _ = for_each_set(&starts, self.count / 2, empty, word_bits, &put_in, &mut |entry| {
            list.push(entry);
            Continue(())
        });
        list.sort_unstable();
        list.iter().for_each(|entry| filter.add(entry.start));

        let mut entries = list.len() as u64;
        let mut next_report = 0;
        let whole = Entry { start: self.start_of(self.known), tumblers: 0 };
        let larger_half = self.count.div_ceil(2);
        let outcome =
            for_each_set(&starts, larger_half, whole, word_bits, &take_out, &mut |rest| {
                entries += 1;
                if filter.may_have(rest.start) {
                    checker.try_matches(&list, rest)?;
                }
                let steps = entries + checker.steps;
                if steps >= next_report {
                    if steps > self.max_steps {
                        return Break(Ending::OutOfSteps);
                    }
                    next_report = steps + STEPS_PER_REPORT;
                    let of_entries = entries as f64 / planned_steps as f64;
                    progress(of_entries.max(steps as f64 / self.max_steps as f64));
                }
                Continue(())
            });
        let listed = list.len() as u64;
        let ending = outcome.break_value().unwrap_or(Ending::NoSuchSet);
        Ok(Report { listed, looked_up: entries - listed, ending })
    }

    /// For each tumbler, the start of the table's rotation by it.
    fn starts_of_rotations(&self) -> Vec<u64> {
        let table = self.table.bytes();
        let start_of_rotation = |tumbler: usize| {
            let window = std::array::from_fn(|i| table[(tumbler / 8 + i) % table.len()]);
            self.start_of(&(u128::from_le_bytes(window) >> (tumbler % 8)).to_le_bytes())
        };
        (0..self.table.size().bits()).map(start_of_rotation).collect()
    }

    /// The [`Entry::start`] of a ring that starts with `bytes`.
    fn start_of(&self, bytes: &[u8]) -> u64 {
        let len = self.known.len().min(8);
        let mut start = [0; 8];
        start[8 - len..].copy_from_slice(&bytes[..len]);
        u64::from_le_bytes(start)
    }
}

/// Adds each set of `count` tumblers to `so_far` in turn, and visits the result. `starts` has the
/// start of the rotation for each tumbler that may be chosen.
fn for_each_set(
    starts: &[u64],
    count: usize,
    so_far: Entry,
    word_bits: usize,
    combine: &impl Fn(u64, u64) -> u64,
    visit: &mut impl FnMut(Entry) -> ControlFlow<Ending>,
) -> ControlFlow<Ending> {
    if count == 0 {
        return visit(so_far);
    }
    for (tumbler, &start) in starts.iter().enumerate().skip(count - 1) {
        let entry = Entry {
            start: combine(so_far.start, start),
            tumblers: so_far.tumblers << word_bits | tumbler as u64,
        };
        // Nearly all the time goes on the last tumbler, so that is spared a call.
        if count == 1 {
            visit(entry)?;
        } else {
            for_each_set(&starts[..tumbler], count - 1, entry, word_bits, combine, visit)?;
        }
    }
    Continue(())
}

/// A Bloom filter, with two bits of one word for each start in the list. It spares nearly every
/// search of the list.
struct Filter(Vec<u64>);

impl Filter {
    fn bits_for(entries: u64) -> u64 {
        entries.saturating_mul(64).clamp(64, 1 << 29).next_power_of_two()
    }

    fn with_room_for(entries: usize) -> Result<Self, TryReserveError> {
        let len = Self::bits_for(entries as u64) as usize / 64;
        let mut words = Vec::new();
        words.try_reserve_exact(len)?;
        words.resize(len, 0);
        Ok(Self(words))
    }

    fn add(&mut self, start: u64) {
        let (word, bits) = self.place_of(start);
        self.0[word] |= bits;
    }

    fn may_have(&self, start: u64) -> bool {
        let (word, bits) = self.place_of(start);
        self.0[word] & bits == bits
    }

    fn place_of(&self, start: u64) -> (usize, u64) {
        // Multiplying by 2^64 over the golden ratio mixes every bit into the top ones.
        let hash = start.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 29;
        let word = (hash >> 12) as usize & (self.0.len() - 1);
        (word, 1 << (hash % 64) | 1 << (hash / 64 % 64))
    }
}

/// Checks candidates against all the known bytes, with the cipher's own churn.
struct Checker<'a> {
    search: &'a Search<'a>,
    churn: Churn,
    ring: Ring,
    tumblers: Vec<u16>,
    steps: u64,
}

impl<'a> Checker<'a> {
    fn new(search: &'a Search) -> Self {
        let size = search.table.size();
        let churn = Churn::new(Kernel::chosen(), search.op, size);
        Self { search, churn, ring: Ring::zeros(size), tumblers: Vec::new(), steps: 0 }
    }

    /// Tries `rest` with each entry of the sorted `list` that has the same start.
    #[cold]
    fn try_matches(&mut self, list: &[Entry], rest: Entry) -> ControlFlow<Ending> {
        let first = list.partition_point(|entry| entry.start < rest.start);
        for entry in list[first..].iter().take_while(|entry| entry.start == rest.start) {
            if self.steps > self.search.max_steps {
                return Break(Ending::OutOfSteps);
            }
            self.tumblers.clear();
            self.unpack(entry.tumblers, self.search.count / 2);
            self.unpack(rest.tumblers, self.search.count.div_ceil(2));
            self.tumblers.sort_unstable_by(|a, b| b.cmp(a));
            if self.is_right() {
                return Break(Ending::Found(self.tumblers.clone()));
            }
        }
        Continue(())
    }

    fn unpack(&mut self, packed: u64, count: usize) {
        let size = self.ring.size();
        let tumbler = |i| (packed >> (i * size.word_bits())) % size.bits() as u64;
        self.tumblers.extend((0..count).map(|i| tumbler(i) as u16));
    }

    fn is_right(&mut self) -> bool {
        let count = self.tumblers.len() as u64;
        if self.tumblers.windows(2).any(|pair| pair[0] == pair[1]) {
            self.steps += count;
            return false;
        }
        self.steps += count * self.ring.size().bits().div_ceil(64) as u64;
        self.ring.bytes_mut().copy_from_slice(self.search.table.bytes());
        self.churn.apply(&mut self.ring, &self.tumblers);
        self.ring.bytes().starts_with(self.search.known)
    }
}
