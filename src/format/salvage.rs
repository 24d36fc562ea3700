//! Going through a damaged file: what verifies, what is lost, and where the file truly ends.

use std::io::{Read, Seek, Write};
use std::ops::Range;

use zeroize::Zeroizing;

use super::armor::ArmorError;
use super::body::Body;
use super::chunk::{ChunkCipher, PLAIN_LEN, SEALED_LEN, TAG_LEN, offset_of};
use super::engine::Engine;
use super::error::FormatError;
use super::fill::{fill_from, flush};
use super::keys::FileKeys;
use super::pipeline::{self, Chunks, GiveUp};
use super::reader::FileReader;
use super::second_file::SecondFileSearch;

/// What was found.
#[derive(Debug, Default)]
pub struct Findings {
    pub recovered: u64,
    pub lost: u64,
    /// A last chunk verified, so nothing more can be missing.
    pub end_found: bool,
    /// Whether reading stopped at a fault, or lost its place in armor, before any end was found.
    pub rest_may_be_sound: bool,
    /// Bytes of the input after the last chunk.
    pub trailing: u64,
    /// The first thing wrong, at which decryption would have stopped.
    pub fault: Option<FormatError>,
}

/// Verifies every chunk of `file`, and reports each run of lost plaintext to `on_loss`, in order.
/// An `output` gets each chunk that verifies, and zeros for those lost before it. `on_checked`
/// gets the length of each chunk's plaintext.
pub fn survey<'a, R: Read + Seek + Send>(
    file: FileReader<R>,
    keys: FileKeys,
    output: Option<&'a mut (dyn Write + Send)>,
    on_loss: &'a mut (dyn FnMut(Range<u64>) + Send),
    on_checked: &mut (dyn FnMut(u64) + Send),
    engine: Engine,
) -> Result<Findings, FormatError> {
    let mut cipher = ChunkCipher::new(keys, engine.kernel)?;
    let mut body = file.body;
    let is_armored = body.is_armored();
    let mut reader = PieceReader { len: body.len()?, body, index: 0, has_stopped_early: false };
    let unmask = output.is_some();
    let mut tally = Tally {
        output,
        on_loss,
        findings: Findings::default(),
        gap: 0,
        first_failed: None,
        second_file: SecondFileSearch::default(),
    };

    let (mut worker, mut copy) = (cipher.clone(), Zeroizing::new(vec![0; SEALED_LEN]));
    let work = move |index, buffer: &mut [u8], piece: Piece| {
        // A failure destroys the bytes, and the search for the end may need them.
        let copy = &mut copy[..piece.len];
        copy.copy_from_slice(&buffer[..piece.len]);
        let opened = if unmask { worker.open(index, copy) } else { worker.unseal(index, copy) };
        if let (Ok(len), true) = (&opened, unmask) {
            buffer[..*len].copy_from_slice(&copy[..*len]);
        }
        (index, piece, opened)
    };
    pipeline::run(
        Chunks { indexes: 0..=u64::MAX, threads: engine.threads },
        |buffer, give_up| reader.read(buffer, give_up),
        work,
        |buffer, (index, piece, opened)| {
            on_checked(piece.span.saturating_sub(TAG_LEN) as u64);
            tally.add(index, buffer, piece, opened)
        },
    )?;
    // Characters that are lost from armor shift all that follows them, so every later chunk fails.
    let lost_its_place = is_armored && tally.gap > SEALED_LEN as u64;
    let mut findings = tally.finish(&mut cipher)?;
    findings.rest_may_be_sound =
        !findings.end_found && (reader.has_stopped_early || lost_its_place);
    Ok(findings)
}

/// The part of the input where one chunk should be.
struct Piece {
    /// Bytes that could be read.
    len: usize,
    /// Bytes that are there, readable or not.
    span: usize,
    error: Option<FormatError>,
}

struct PieceReader<R> {
    body: Body<R>,
    /// `None` where a bad spot cannot be stepped over.
    len: Option<u64>,
    index: u64,
    /// Whether a fault ended the reading, with more of the input to come.
    has_stopped_early: bool,
}

impl<R: Read + Seek> PieceReader<R> {
    fn read(&mut self, buffer: &mut [u8], give_up: GiveUp) -> (Piece, bool) {
        let (start, mut len) = (offset_of(self.index), 0);
        self.index += 1;
        let error = fill_from(&mut self.body, buffer, &mut len, give_up).err();
        let mut span = len;
        let mut is_stuck = error.as_ref().is_some_and(leaves_input_unread);
        if error.is_some() && self.body.forgive() {
            // The armor had a stray character, and can be read on. The piece reports only that
            // first error, and a piece that a further one leaves short ends the input anyway.
            let further = fill_from(&mut self.body, buffer, &mut len, give_up);
            is_stuck = further.is_err_and(|error| leaves_input_unread(&error));
            span = len;
        } else if let (Some(_), Some(file_len)) = (&error, self.len) {
            let there = file_len.saturating_sub(start).clamp(len as u64, SEALED_LEN as u64);
            if self.body.seek(start + there).is_ok() {
                span = there as usize;
                is_stuck = false;
            }
        }
        self.has_stopped_early = is_stuck;
        (Piece { len, span, error }, span == SEALED_LEN)
    }
}

/// Whether `error` came before the end of the file's own bytes.
fn leaves_input_unread(error: &FormatError) -> bool {
    use ArmorError::{NoEnd, SecondBinaryFile, SecondFile};
    !matches!(error, FormatError::Armor(NoEnd | SecondFile(_) | SecondBinaryFile(_)))
}

struct Tally<'a> {
    output: Option<&'a mut (dyn Write + Send)>,
    on_loss: &'a mut (dyn FnMut(Range<u64>) + Send),
    findings: Findings,
    /// Bytes of the input since the last chunk that verified.
    gap: u64,
    /// The first piece of that gap, and its index.
    first_failed: Option<(u64, Vec<u8>)>,
    second_file: SecondFileSearch,
}

impl Tally<'_> {
    fn add(
        &mut self,
        index: u64,
        buffer: &[u8],
        piece: Piece,
        opened: Result<usize, FormatError>,
    ) -> Result<(), FormatError> {
        let (len, failure) = opened.map_or_else(|error| (None, Some(error)), |n| (Some(n), None));
        self.findings.fault = self.findings.fault.take().or(piece.error).or(failure);
        match len {
            Some(len) if !self.findings.end_found => {
                self.recover(&buffer[..len])?;
                self.gap = (piece.span - piece.len) as u64;
            }
            _ => {
                self.first_failed.get_or_insert_with(|| (index, buffer[..piece.len].to_vec()));
                self.gap += piece.span as u64;
                self.second_file.feed(offset_of(index), &buffer[..piece.len]);
            }
        }
        Ok(())
    }

    /// Closes the gap before a chunk that verified, and writes the chunk.
    fn recover(&mut self, plaintext: &[u8]) -> Result<(), FormatError> {
        static ZEROS: [u8; PLAIN_LEN] = [0; PLAIN_LEN];
        let lost_chunks = self.lose_gap() / PLAIN_LEN as u64;
        self.findings.recovered += plaintext.len() as u64;
        self.findings.end_found = plaintext.len() < PLAIN_LEN;
        let Some(output) = &mut self.output else { return Ok(()) };
        let mut pieces = (0..lost_chunks).map(|_| &ZEROS[..]).chain([plaintext]);
        let written = pieces.try_for_each(|bytes| output.write_all(bytes));
        written.and_then(|()| flush(output)).map_err(FormatError::Write)
    }

    /// Reports the plaintext that the gap would have held, and returns its length.
    fn lose_gap(&mut self) -> u64 {
        let (chunks, rest) = (self.gap / SEALED_LEN as u64, self.gap % SEALED_LEN as u64);
        let len = chunks * PLAIN_LEN as u64 + rest.saturating_sub(TAG_LEN as u64);
        if len > 0 {
            let start = self.findings.recovered + self.findings.lost;
            (self.on_loss)(start..start + len);
        }
        self.findings.lost += len;
        (self.gap, self.first_failed) = (0, None);
        len
    }

    fn finish(mut self, cipher: &mut ChunkCipher) -> Result<Findings, FormatError> {
        if !self.findings.end_found
            && let Some((index, bytes)) = self.first_failed.take()
            && let Some(mut last) = find_last_chunk(cipher, index, &bytes)
        {
            cipher.mask(index, &mut last)?;
            let trailing = std::mem::take(&mut self.gap) - (last.len() + TAG_LEN) as u64;
            self.recover(&last)?;
            self.gap = trailing;
        }
        if self.findings.end_found {
            self.findings.trailing = self.gap;
            // With nothing lost, that is why the last chunk did not verify where it stood.
            if self.findings.lost == 0
                && let Some(start) = self.second_file.found_at
            {
                let chunk = self.findings.recovered / PLAIN_LEN as u64;
                self.findings.fault =
                    Some(FormatError::SecondFile { chunk, offset: offset_of(chunk), start });
            }
        } else {
            self.lose_gap();
        }
        Ok(self.findings)
    }
}

/// Tries each start of `bytes` as a last chunk, and returns the one that verifies, still masked.
///
/// That is 2 GiB of AES-GCM at worst, and 2^16 tries where a forger would have had one.
fn find_last_chunk(cipher: &ChunkCipher, index: u64, bytes: &[u8]) -> Option<Zeroizing<Vec<u8>>> {
    let mut copy = Zeroizing::new(bytes.to_vec());
    let len = (TAG_LEN..=bytes.len().min(SEALED_LEN - 1)).find_map(|len| {
        copy[..len].copy_from_slice(&bytes[..len]);
        cipher.unseal(index, &mut copy[..len]).ok()
    })?;
    copy.truncate(len);
    Some(copy)
}
