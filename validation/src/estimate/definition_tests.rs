//! Holds oFEC, G.709.2 and zipper codes to their definitions, which are written out again here, bit by bit.

use std::collections::BTreeSet;

use errfloor_codes::{Code, Iterations, Symbol};

use super::plain::{Goal, Simulation};
use crate::channel::Channel;
use crate::decoder::component::codec::{self, Codec};
use crate::decoder::settings::{Decoder, Decoding};
use crate::encoder::Encoder;
use crate::frame::SymbolError;

/// PRBS31: 31 ones, and then u(i) = u(i − 28) ^ u(i − 31).
fn prbs(length: usize) -> Vec<Symbol> {
    let mut bits = vec![1; 31];
    (31..length).for_each(|at| bits.push(bits[at - 28] ^ bits[at - 31]));
    bits
}

/// Encodes frames as `vectors` does. They come, and go, as the stream that is sent. The words of the first
/// `blind` frames take all their earlier bits for zero.
fn encode(code: &Code, stream: &mut [Symbol], blind: usize) {
    let encoder = Encoder::new(code);
    let cells = code.frame_bits() as usize;
    let mut bits: Vec<u8> = stream.iter().map(|&bit| bit as u8).collect();
    for frame in 0..stream.len() / cells {
        match frame < blind {
            true => encoder.write_parities(&mut bits[frame * cells..], 0, 0),
            false => encoder.write_parities(&mut bits, frame, frame),
        }
    }
    stream.iter_mut().zip(bits).for_each(|(symbol, bit)| *symbol = bit.into());
}

fn number(bits: impl Iterator<Item = Symbol>) -> u32 {
    bits.fold(0, |number, bit| number << 1 | u32::from(bit))
}

/// Where bit V(R, C, r, c) of oFEC is sent.
fn ofec_place(block_row: usize, block_column: usize, r: usize, c: usize) -> usize {
    4096 * (block_row / 2) + 512 * block_column + 256 * (block_row % 2) + 16 * r + c
}

/// Where bit `k` of word `(R, r)` of oFEC is sent.
fn ofec_bit(word: usize, k: usize) -> Option<usize> {
    let block_row = word / 16;
    let r = word % 16;
    let block_column = k % 128 / 16;
    let x = (k % 16) ^ r;
    Some(match k < 128 {
        true => ofec_place(((block_row ^ 1) + 2 * block_column).checked_sub(20)?, block_column, x, r),
        false => ofec_place(block_row, block_column, r, x),
    })
}

/// The parity is that of `ofec_encode_stream` in ehsun-sh/maiman-studio.
#[test]
fn ofec_encodes_as_a_public_encoder_does() {
    let data = prbs(24 * 3552);
    let mut stream = vec![0; 24 * 4096];
    for (word, k) in (0..48 * 16).flat_map(|word| (0..111).map(move |k| (word, k))) {
        let input = 3552 * (word / 32) + 512 * (k / 16) + word % 32 * (16 - k / 96) + k % 16;
        stream[ofec_bit(word, 128 + k).unwrap()] = data[input];
    }
    encode(&"ofec".parse().unwrap(), &mut stream, 10);
    for (block_row, parities) in [
        (0, [0x0fe8e, 0x01ec5, 0x1daed, 0x1b045]),
        (19, [0x03134, 0x096c3, 0x0fd8f, 0x00d99]),
        (20, [0x1fded, 0x0e6da, 0x18bdf, 0x0d65c]),
        (47, [0x00a6c, 0x12fb4, 0x013df, 0x0c947]),
    ] {
        let parity = |r: usize| number((239..256).map(|k| stream[ofec_bit(16 * block_row + r, k).unwrap()]));
        assert_eq!([0, 1, 2, 15].map(parity), parities, "block row {block_row}");
    }
}

/// The parity is that of the encoder in lokgar/commkit.
#[test]
fn g709_encodes_as_a_public_encoder_does() {
    let mut stream = vec![0; 3 * 512 * 510];
    for (row, data) in stream.chunks_mut(510).zip(prbs(3 * 512 * 478).chunks(478)) {
        row[..478].copy_from_slice(data);
    }
    encode(&"g709.2-exact".parse().unwrap(), &mut stream, 0);
    for (block, parities) in [
        (0, [0x0ba4f65d, 0x46046648, 0x0516046d, 0x0c89f418]),
        (1, [0x6e98ff7f, 0x4f5ddfbd, 0x523343c3, 0xb28bc600]),
        (2, [0x5ab7d545, 0x1f2d41ea, 0x32bd7542, 0x61545b6b]),
    ] {
        let parity = |row: usize| number(stream[(512 * block + row) * 510..][478..510].iter().copied());
        assert_eq!([0, 1, 2, 7].map(parity), parities, "block {block}");
    }
}

/// A test bench: iBDD on a stream of bits, in which words are numbered as they are sent.
struct Stream<'a> {
    codec: &'a dyn Codec,
    n: usize,
    /// Where a bit of a word is sent. The stream starts with enough clean frames for every word that is decoded.
    bit: &'a dyn Fn(usize, usize) -> Option<usize>,
    wrong: BTreeSet<usize>,
}

impl Stream<'_> {
    fn decode(&mut self, word: usize) {
        let place = |at: usize| (self.bit)(word, at).unwrap();
        let ones: Vec<_> =
            (0..self.n).filter(|&at| self.wrong.contains(&place(at))).map(|at| (at, 1)).collect();
        for (at, _) in self.codec.decode(&ones, &[]).unwrap_or_default() {
            if !self.wrong.remove(&place(at)) {
                self.wrong.insert(place(at));
            }
        }
    }
}

/// Saves a failure, and decodes its errors again on a [`Stream`]. `sizes` are the words that enter at a time, the
/// words in the window, and how many of the newest are decoded.
fn check_saved_failure(
    name: &str,
    decoding: Decoding,
    p: f64,
    sizes: [usize; 3],
    bit: &dyn Fn(usize, usize) -> Option<usize>,
) {
    let code: Code = name.parse().unwrap();
    let [step, window, decoded] = sizes;
    let decoding = Decoding { decoder: Decoder::Ibdd, iterations: Iterations::Limited(2), ..decoding };
    let simulation = Simulation::new(&code, &decoding, Channel::Bsc, p, 1).unwrap();
    let counts = simulation.run(Goal::default().frames(50)).unwrap();
    assert!(counts.work().miscorrections > 0, "the order of the bits would not show");
    let saved = simulation.capture(counts.first_failure().unwrap()).unwrap();

    let component = code.components()[0];
    let cells = code.frame_bits() as usize;
    let codec = codec::of(component);
    let row = component.n() / 2;
    let mut stream = Stream { codec: &*codec, n: component.n(), bit, wrong: BTreeSet::new() };
    let start = (3 * window * row).next_multiple_of(cells);
    for (frame, errors) in saved.received.iter().enumerate() {
        assert!(errors.is_sorted());
        stream.wrong.extend(errors.iter().map(|error| start + frame * cells + error.cell as usize));
    }
    let failing = start + saved.failing * cells;
    for end in (start / row + step..).step_by(step).take_while(|end| end - window <= failing / row) {
        (0..2).for_each(|_| (end - decoded..end).rev().for_each(|word| stream.decode(word)));
    }
    let left = stream.wrong.range(failing..failing + cells);
    let left: Vec<_> = left.map(|place| SymbolError { cell: (place - failing) as u32, value: 1 }).collect();
    assert!(!left.is_empty() && left == saved.residual, "{name}");
}

#[test]
fn a_saved_failure_of_ofec_fails_alike_on_a_stream_of_bits() {
    let decoding = Decoding { window: Some(44), step: Some(4), ..Decoding::default() };
    check_saved_failure("ofec", decoding, 0.0095, [4 * 16, 44 * 16, 24 * 16], &ofec_bit);
}

#[test]
fn a_saved_failure_of_a_zipper_code_fails_alike_on_a_stream_of_bits() {
    for (w, d, window, step, p) in [(1, 0, 50, 7, 0.07), (5, 2, 100, 10, 0.06), (30, 0, 90, 30, 0.05)] {
        let bit = |row: usize, at: usize| {
            let m = 30;
            let degree = 59 - at;
            let Some(copied) = degree.checked_sub(m) else { return Some(row * m + degree) };
            let q = row / w;
            let p = row % w;
            let s = copied / w;
            let c = copied % w;
            Some((w * q.checked_sub(s + 1 + d)? + c) * m + w * s + p)
        };
        let decoding = Decoding { window: Some(window), step: Some(step), ..Decoding::default() };
        check_saved_failure(
            &format!("zipper(w={w},delay={d}):bch-60-48"),
            decoding,
            p,
            [step, window, window],
            &bit,
        );
    }
}
