//! Where the bits of each word lie in the stream that is sent.

use std::sync::Arc;

use errfloor_codes::{Code, Component, Symbol};

use crate::decoder::component::codec::{self, Codec};
use crate::frame::ring::Ring;

/// The place of a bit that is zero and is not sent. It lies before every stream.
const UNSENT: isize = isize::MIN;

/// The longest word with a table of parities, which costs one encoding for each data bit.
const LONGEST_TABULATED: usize = 4096;

/// The words of one position.
struct Position {
    codec: Arc<dyn Codec>,
    n: usize,
    k: usize,
    /// For each data bit, the parity bits that it sets, with the first of them lowest. A word that is too long has none.
    parities: Option<Vec<u128>>,
    /// Word after word, the place of each bit, counted from the start of the frame that completes the word.
    places: Vec<isize>,
}

/// The words that one frame completes. A stream has a byte for each bit, and all bits before it are zero.
pub(super) struct Words {
    positions: Vec<Position>,
}

impl Words {
    pub fn new(code: &Code) -> Self {
        let layout = code.layout();
        let ring = Ring::new(layout, 1);
        let mut positions: Vec<Position> = layout
            .positions()
            .iter()
            .map(|position| Position::new(&position.component, position.words))
            .collect();
        for block in &ring.blocks {
            for cell in block.first_cell..block.first_cell + block.cells {
                let (row, column) = block.words_at(cell);
                let at = block.start + column;
                let neighbour = ring.places[block.from].stretch_at(at).neighbour;
                let crossing = (neighbour.position, neighbour.cross(row, at), neighbour.shift);
                for (position, (word, at), shift) in [(block.from, (row, at), 0), crossing] {
                    let age = ring.places[position].frames.1 as isize + shift - block.shift as isize;
                    let Position { n, places, .. } = &mut positions[position];
                    places[word * *n + at] = code.sent_place(cell) as isize - age * ring.cells() as isize;
                }
            }
        }
        positions.retain(|position| position.k < position.n);
        Self { positions }
    }

    /// The bits that the words of the frame at `start` take from earlier frames.
    pub fn earlier_bits(&self, start: usize) -> impl Iterator<Item = usize> {
        let places = self.positions.iter().flat_map(|position| &position.places);
        places.filter(|&&place| place < 0).filter_map(move |&place| start.checked_add_signed(place))
    }

    /// Lets each word of the frame at `start` in turn work out its parity. The bits before `settled` stay as they are.
    pub fn write_parities(&self, stream: &mut [u8], start: usize, settled: usize) {
        for position in &self.positions {
            for places in position.places.chunks(position.n) {
                for (&place, bit) in places[position.k..].iter().zip(position.parity(places, stream, start)) {
                    if let Some(at) = start.checked_add_signed(place).filter(|&at| at >= settled) {
                        stream[at] = bit;
                    }
                }
            }
        }
    }

    /// Appends, for each parity bit of those words, whether it is wrong.
    pub fn check(&self, stream: &[u8], start: usize, syndrome: &mut Vec<u8>) {
        for position in &self.positions {
            for places in position.places.chunks(position.n) {
                let parities = places[position.k..].iter().zip(position.parity(places, stream, start));
                syndrome.extend(parities.map(|(&place, bit)| bit_at(stream, start, place) ^ bit));
            }
        }
    }
}

fn bit_at(stream: &[u8], start: usize, place: isize) -> u8 {
    start.checked_add_signed(place).map_or(0, |at| stream[at])
}

impl Position {
    /// So many words, none of whose bits has its place yet.
    fn new(component: &Component, words: usize) -> Self {
        let (n, k) = (component.n(), component.k());
        let mut position =
            Self { codec: codec::of(component), n, k, parities: None, places: vec![UNSENT; words * n] };
        if n <= LONGEST_TABULATED && (1..=u128::BITS as usize).contains(&(n - k)) {
            let of_bit = |one: usize| {
                let parity = position.encode((0..k).map(|at| u8::from(at == one)));
                parity.into_iter().rev().fold(0, |sum, bit| sum << 1 | u128::from(bit))
            };
            position.parities = Some((0..k).map(of_bit).collect());
        }
        position
    }

    /// The parity that belongs to the data of the word at these places.
    fn parity(&self, places: &[isize], stream: &[u8], start: usize) -> Vec<u8> {
        let data = places[..self.k].iter().map(|&place| bit_at(stream, start, place));
        let Some(parities) = &self.parities else { return self.encode(data) };
        let sum =
            data.zip(parities).fold(0, |sum, (bit, parity)| sum ^ (u128::from(bit).wrapping_neg() & parity));
        (0..self.n - self.k).map(|at| (sum >> at & 1) as u8).collect()
    }

    fn encode(&self, data: impl Iterator<Item = u8>) -> Vec<u8> {
        let mut word: Vec<Symbol> = data.map(Symbol::from).collect();
        word.resize(self.n, 0);
        self.codec.encode(&mut word);
        word[self.k..].iter().map(|&bit| bit as u8).collect()
    }
}
