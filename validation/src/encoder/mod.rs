//! Random codewords of any binary layout, as the stream that is sent.
//!
//! A draft is random bits over which each word in turn has written its parity. In the named families that is a codeword.
//! In other layouts a later word may spoil an earlier one. A draft is linear in its random bits, so adding other drafts
//! cancels the checks that it fails, and what is left is uniform over the code. A chain is encoded frame by frame, or as a
//! whole if a frame cannot mend what its past has left open.

mod corrections;
mod words;

use std::ops::Range;

use errfloor_codes::{Code, Family};

use self::corrections::{Corrections, Draft};
use self::words::Words;
use crate::error::Error;
use crate::machine::random::Rng;

/// Sets the data apart from the noise of the same seed.
const DOMAIN: u64 = u64::from_be_bytes(*b"codeword");
/// A draft is independent of the known ones at least every other time while any is missing. So after this many in vain,
/// one is missing only once in 2^40.
const DRAFTS_IN_VAIN: u32 = 40;
/// The most drafts that are kept, and the most bits in all of them. Either takes some seconds.
const MAX_CORRECTIONS: usize = 1 << 13;
const MAX_CORRECTION_BITS: usize = 1 << 29;

/// Why some frames were not encoded.
enum Halt {
    Asked,
    /// No frames satisfy their words after this past.
    Contradiction,
    TooLarge,
}

/// Draws encoded frames of a binary code.
pub struct Encoder {
    code: Code,
    words: Words,
    frame_bits: usize,
    /// The first frames, whose words the code's standard takes to begin with zeros.
    blind_frames: usize,
}

impl Encoder {
    /// The encoder of a binary code. It ignores an inner one.
    pub fn new(code: &Code) -> Self {
        let blind_frames = if code.family() == Family::Ofec { code.layout().memory() } else { 0 };
        Self {
            code: code.clone(),
            words: Words::new(code),
            frame_bits: code.frame_bits() as usize,
            blind_frames,
        }
    }

    /// So many frames in the order of sending, with a byte for each bit, or `None` if `proceed` has said no. A chain
    /// starts after frames of zeros.
    pub fn random(
        &self,
        seed: u64,
        frames: usize,
        proceed: &mut dyn FnMut() -> bool,
    ) -> Result<Option<Vec<u8>>, Error> {
        let rng = &mut Rng::new(&[DOMAIN, seed]);
        let stream = match self.frame_by_frame(frames, rng, proceed) {
            Err(Halt::Contradiction) => self.as_a_whole(frames, rng, proceed),
            outcome => outcome,
        };
        match stream {
            Ok(stream) => Ok(Some(stream)),
            Err(Halt::Asked) => Ok(None),
            Err(Halt::TooLarge | Halt::Contradiction) => Err(Error::TooLarge(format!(
                "the words of {} cannot be encoded in turn, and its checks are too many to solve together; ask for \
                 fewer frames of a chain, or put the parity of each word into its last link",
                self.code
            ))),
        }
    }

    /// Works out the parities of the frame with this number from its data and the frames before it.
    pub(crate) fn write_parities(&self, stream: &mut [u8], frame: usize, settled: usize) {
        self.words.write_parities(stream, frame * self.frame_bits, settled * self.frame_bits);
    }

    fn frame_by_frame(
        &self,
        frames: usize,
        rng: &mut Rng,
        proceed: &mut dyn FnMut() -> bool,
    ) -> Result<Vec<u8>, Halt> {
        let mut stream = vec![0; frames * self.frame_bits];
        let mut corrections = Corrections::default();
        for frame in 0..frames {
            // Each of those frames has zeros of its own.
            if frame <= self.blind_frames {
                corrections = Corrections::default();
            }
            self.encode(&mut stream, frame..frame + 1, &mut corrections, rng, proceed)?;
        }
        Ok(stream)
    }

    /// The words that are still open at the end are completed too, so that the chain can go on.
    fn as_a_whole(
        &self,
        frames: usize,
        rng: &mut Rng,
        proceed: &mut dyn FnMut() -> bool,
    ) -> Result<Vec<u8>, Halt> {
        let all = frames + self.code.layout().memory();
        let mut stream = vec![0; all * self.frame_bits];
        self.encode(&mut stream, 0..all, &mut Corrections::default(), rng, proceed)?;
        stream.truncate(frames * self.frame_bits);
        Ok(stream)
    }

    /// Fills some frames of a stream so that all the words that they complete are codewords.
    fn encode(
        &self,
        stream: &mut [u8],
        frames: Range<usize>,
        corrections: &mut Corrections,
        rng: &mut Rng,
        proceed: &mut dyn FnMut() -> bool,
    ) -> Result<(), Halt> {
        let bits = frames.start * self.frame_bits..frames.end * self.frame_bits;
        let zeros = self.zeros(&bits);
        let mut draft_at = |stream: &mut [u8], frames: Range<usize>| {
            proceed().then(|| self.draft(stream, frames, &zeros, rng)).ok_or(Halt::Asked)
        };
        let mut draft = draft_at(stream, frames.clone())?;
        corrections.apply(&mut draft);
        let mut in_vain = 0;
        while draft.fault().is_some() {
            if in_vain == DRAFTS_IN_VAIN {
                return Err(Halt::Contradiction);
            }
            if corrections.rank() >= MAX_CORRECTIONS.min(MAX_CORRECTION_BITS / bits.len()) {
                return Err(Halt::TooLarge);
            }
            let without_past = draft_at(&mut vec![0; bits.len()], 0..frames.len())?;
            in_vain = if corrections.extend(without_past) { 0 } else { in_vain + 1 };
            corrections.apply(&mut draft);
        }
        draft.unpack(&mut stream[bits]);
        Ok(())
    }

    /// Those of these bits, counted from the first, that a word of the blind frames takes for zero. They are sent as zeros,
    /// so that the stream is right both by the standard and by the layout.
    fn zeros(&self, bits: &Range<usize>) -> Vec<usize> {
        let later_frames = bits.start / self.frame_bits..self.blind_frames;
        let taken = later_frames.flat_map(|frame| self.words.earlier_bits(frame * self.frame_bits));
        taken.filter(|at| bits.contains(at)).map(|at| at - bits.start).collect()
    }

    fn draft(&self, stream: &mut [u8], frames: Range<usize>, zeros: &[usize], rng: &mut Rng) -> Draft {
        let bits = frames.start * self.frame_bits..frames.end * self.frame_bits;
        for part in stream[bits.clone()].chunks_mut(u64::BITS as usize) {
            let random = rng.bits();
            part.iter_mut().enumerate().for_each(|(place, bit)| *bit = (random >> place & 1) as u8);
        }
        zeros.iter().for_each(|at| stream[bits.start + at] = 0);
        frames.clone().for_each(|frame| self.write_parities(stream, frame, frames.start));
        let mut syndrome: Vec<u8> = zeros.iter().map(|at| stream[bits.start + at]).collect();
        frames.for_each(|frame| self.words.check(stream, frame * self.frame_bits, &mut syndrome));
        Draft::new(&stream[bits], &syndrome)
    }
}
