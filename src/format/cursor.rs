//! A position in a file's plaintext, for reading on demand and seeking, a chunk at a time.

use std::io::{Read, Seek};

use zeroize::Zeroizing;

use super::body::{Body, lost_place};
use super::chunk::{self, ChunkCipher, PLAIN_LEN, SEALED_LEN};
use super::error::FormatError;
use super::fill::fill_from;
use super::keys::FileKeys;
use super::reader::FileReader;
use crate::core::churn::Kernel;

/// What the buffer holds of its chunk.
#[derive(Clone, Copy)]
enum Held {
    /// This many sealed bytes. A read that failed can be taken up from here.
    Sealed(usize),
    /// The plaintext, of this length.
    Open(usize),
    /// Nothing: this many sealed bytes did not verify.
    Failed(usize),
}

pub struct Cursor<R> {
    pub body: Body<R>,
    cipher: ChunkCipher,
    buffer: Zeroizing<Vec<u8>>,
    /// The chunk that `body` is in or has just passed. Only a failed seek leaves it beyond that
    /// of `position`.
    index: u64,
    held: Held,
    position: u64,
    /// The plaintext's length, once the last chunk has verified.
    len: Option<u64>,
}

impl<R: Read> Cursor<R> {
    pub fn new(file: FileReader<R>, keys: FileKeys, kernel: Kernel) -> Result<Self, FormatError> {
        Ok(Self {
            body: file.body,
            cipher: ChunkCipher::new(keys, kernel)?,
            buffer: Zeroizing::new(vec![0; SEALED_LEN]),
            index: 0,
            held: Held::Sealed(0),
            position: 0,
            len: None,
        })
    }

    pub fn position(&self) -> u64 {
        self.position
    }

    /// The verified bytes from the position to the end of its chunk. None means the true end.
    pub fn peek(&mut self) -> Result<&[u8], FormatError> {
        let len = self.load(self.position / PLAIN_LEN as u64)?;
        let from = (self.position - self.index * PLAIN_LEN as u64).min(len as u64);
        Ok(&self.buffer[from as usize..len])
    }

    pub fn advance(&mut self, len: usize) {
        self.position = self.position.saturating_add(len as u64);
    }

    /// Reads on to chunk `wanted`, or else to the last, opens it and returns its length.
    fn load(&mut self, wanted: u64) -> Result<usize, FormatError> {
        if wanted < self.index {
            return Err(FormatError::Read(lost_place()));
        }
        loop {
            let passing = self.index < wanted;
            match self.held {
                Held::Sealed(SEALED_LEN) | Held::Open(PLAIN_LEN) | Held::Failed(SEALED_LEN)
                    if passing =>
                {
                    (self.index, self.held) = (self.index + 1, Held::Sealed(0));
                }
                Held::Open(len) => return Ok(len),
                Held::Failed(len) => return Err(chunk::failure(self.index, len)),
                Held::Sealed(mut len) => {
                    let filled = fill_from(&mut self.body, &mut self.buffer, &mut len, &|| false);
                    self.held = Held::Sealed(len);
                    // A stray character in armor costs only the chunk that has it.
                    if filled.is_err() && passing && self.body.forgive() {
                        continue;
                    }
                    filled?;
                    if !passing || len < SEALED_LEN {
                        self.open(len)?;
                    }
                }
            }
        }
    }

    fn open(&mut self, sealed_len: usize) -> Result<(), FormatError> {
        self.held = Held::Failed(sealed_len);
        let len = self.cipher.open(self.index, &mut self.buffer[..sealed_len])?;
        self.held = Held::Open(len);
        if len < PLAIN_LEN {
            self.len = Some(self.index * PLAIN_LEN as u64 + len as u64);
        }
        Ok(())
    }
}

impl<R: Read + Seek> Cursor<R> {
    /// Reads no chunk. Armor has no fixed offsets, so going back in it starts from its top.
    pub fn seek(&mut self, position: u64) -> Result<(), FormatError> {
        let wanted = position / PLAIN_LEN as u64;
        if wanted != self.index || self.body.is_lost() {
            self.move_towards(wanted)?;
        }
        self.position = position;
        Ok(())
    }

    /// After a seek that failed, goes back to `position`. If the input cannot, reads fail.
    pub fn return_to(&mut self, position: u64) {
        let _ = self.seek(position);
        self.position = position;
    }

    /// Moves to chunk `wanted`, or to one from which reading gets there.
    fn move_towards(&mut self, wanted: u64) -> Result<(), FormatError> {
        if let Some(index) = self.body.seek_chunk(wanted)? {
            self.index = index;
        } else if wanted < self.index || self.body.is_lost() {
            self.body.rewind()?;
            self.index = 0;
        } else {
            return Ok(());
        }
        self.held = Held::Sealed(0);
        Ok(())
    }

    /// The plaintext's length, which only a last chunk that verifies can vouch for. A seek must follow.
    pub fn find_len(&mut self) -> Result<u64, FormatError> {
        if let Some(len) = self.len {
            return Ok(len);
        }
        self.seek(u64::MAX)?;
        let last_len = self.load(u64::MAX)?;
        Ok(self.index * PLAIN_LEN as u64 + last_len as u64)
    }
}
