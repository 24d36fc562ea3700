//! A thread that churns ahead of the one that needs the bits.

use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::{self, Scope};

use anyhow::Result;
use tumbler_cipher::internal::CipherError;
use tumbler_cipher::internal::bitstring::Generator;
use zeroize::Zeroizing;

/// Large enough that waking the other thread costs little.
const BATCH_LEN: usize = 512 * 1024;

/// Enough for the churn to go on while the other thread is descheduled for a time slice.
const BATCHES: usize = 16;

/// Some of the bitstring, and the error that cut it short, if one did.
#[derive(Default)]
struct Batch {
    bits: Zeroizing<Vec<u8>>,
    error: Option<CipherError>,
}

/// The receiving end. Dropping it ends the thread.
pub struct Ahead {
    current: Batch,
    taken: usize,
    full: Receiver<Batch>,
    empty: Sender<Batch>,
}

impl Ahead {
    /// `None` if no thread can be had.
    pub fn start<'s>(scope: &'s Scope<'s, '_>, mut generator: Generator) -> Option<Self> {
        let ((send_full, full), (empty, receive_empty)) = (mpsc::channel(), mpsc::channel());
        let churn = move || {
            // A batch that has come back is still in the cache, so a new one is the second choice.
            let mut unmade = (1..BATCHES).map(|_| Batch::default());
            let mut next = || {
                receive_empty
                    .try_recv()
                    .ok()
                    .or_else(|| unmade.next())
                    .or_else(|| receive_empty.recv().ok())
            };
            while let Some(mut batch) = next() {
                batch.bits.clear();
                batch.bits.reserve(BATCH_LEN);
                while batch.bits.len() < BATCH_LEN && batch.error.is_none() {
                    let bits = generator.take(BATCH_LEN - batch.bits.len());
                    batch.error = bits.map(|bits| batch.bits.extend_from_slice(bits)).err();
                }
                if send_full.send(batch).is_err() {
                    return;
                }
            }
        };
        thread::Builder::new().spawn_scoped(scope, churn).ok()?;
        Some(Self { current: Batch::default(), taken: 0, full, empty })
    }

    /// The next bytes of the bitstring: at least one, and at most `most`.
    pub fn take(&mut self, most: usize) -> Result<&[u8]> {
        while self.taken == self.current.bits.len() {
            if let Some(error) = self.current.error.clone() {
                return Err(error.into());
            }
            let used = std::mem::replace(&mut self.current, self.full.recv()?);
            self.taken = 0;
            let _ = self.empty.send(used);
        }
        let bits = &self.current.bits[self.taken..];
        let len = most.min(bits.len());
        self.taken += len;
        Ok(&bits[..len])
    }
}
