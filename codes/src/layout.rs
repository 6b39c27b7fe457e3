//! The one description that every family shares: positions, and the links between them.
//!
//! It is the deterministic construction of Häger, Pfister, Graell i Amat and Brännström, "Density
//! Evolution for Deterministic Generalized Product Codes on the Binary Erasure Channel at High Rates",
//! written for one period so that an endless chain has a finite description.

use std::collections::HashSet;

use serde::{Deserialize, Serialize};
use strum::{Display, EnumString, VariantNames};

use crate::window_unit::WindowUnit;
use crate::{Component, Error, SimulationError, spellings};

pub(crate) const MAX_POSITIONS: usize = 64;
pub(crate) const MAX_SHIFT: usize = 4096;
/// The most positions that a link may span.
const MAX_REACH: usize = 2 * MAX_SHIFT;

/// The half of an iteration in which a position of a block code is decoded.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Deserialize, Serialize)]
#[derive(Display, EnumString, VariantNames)]
#[strum(serialize_all = "kebab-case", ascii_case_insensitive)]
#[strum(parse_err_ty = SimulationError, parse_err_fn = Side::unknown)]
#[serde(rename_all = "lowercase")]
pub enum Side {
    /// The first half.
    #[default]
    #[strum(serialize = "rows")]
    Row,
    /// The second half.
    #[strum(serialize = "columns")]
    Column,
}
spellings!(Side, SimulationError);

/// A set of words of one component code.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Position {
    /// The code of every word here.
    pub component: Component,
    /// How many words there are.
    pub words: usize,
    /// Rows or columns. In a chain the sides alternate along the positions instead.
    pub side: Side,
}

/// A block of symbols: every word at `from` shares one with every word at `to`, `shift` periods later.
///
/// A link from a position to itself is a triangle: one symbol for each pair of its words. The symbol
/// that a word would share with itself is zero and is not sent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Link {
    /// The earlier position.
    pub from: usize,
    /// The later position.
    pub to: usize,
    /// Periods from `from` to `to`.
    pub shift: usize,
}

impl Link {
    /// Whether the link joins the words of one position to each other.
    pub fn is_triangle(&self) -> bool {
        self.from == self.to && self.shift == 0
    }
}

/// One stretch of a word: the symbols that it shares with the words of one position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Neighbour {
    /// The other position.
    pub position: usize,
    /// Periods from this word to the other position; negative for an earlier one.
    pub shift: isize,
    /// The index of the link.
    pub link: usize,
    /// The first symbol of the stretch, in the order of the component.
    pub start: usize,
    /// The same in the words of the other position.
    pub other_start: usize,
    /// The bits of a word's number that are added, modulo 2, to its place in the stretch: none, or all as in oFEC.
    pub twist: usize,
}

impl Neighbour {
    /// The symbol of word `word` that it shares with word `other` of the other position.
    #[inline]
    pub fn bit(&self, word: usize, other: usize) -> usize {
        self.start + (other ^ word & self.twist)
    }

    /// The word of the other position that shares a symbol of this stretch, and its own number for the symbol.
    #[inline]
    pub fn cross(&self, word: usize, at: usize) -> (usize, usize) {
        let other = (at - self.start) ^ word & self.twist;
        (other, self.other_start + (word ^ other & self.twist))
    }
}

/// Which of its two words a symbol of a chain is sent with.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, Display)]
#[serde(rename_all = "lowercase")]
#[strum(serialize_all = "lowercase")]
pub enum SentWith {
    /// A frame holds the links that end in one period, link after link.
    #[default]
    Later,
    /// A frame holds the links that start in one period, word after word. They are the last symbols of those words.
    Earlier,
}

/// What a layout says beyond which words cross. The default is that of a staircase code.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Wiring {
    /// For each link, its first symbol in the words at `from` and at `to`. By default the oldest neighbour comes first.
    pub starts: Option<Vec<[usize; 2]>>,
    /// Whether words `i` and `j` meet at place `i ^ j` of their stretches, instead of at `j` and at `i`.
    pub xor: bool,
    pub sent_with: SentWith,
    pub unit: WindowUnit,
}

/// One period of a code. If any link reaches a later period, the code is an endless chain.
///
/// A *frame* is the links of one period: the whole array of a product code, one block of a staircase code, three of a
/// braided code, a row of tiles of a zipper code. Frame `f` lies in the words of periods `f − memory` to `f`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Layout {
    positions: Vec<Position>,
    links: Vec<Link>,
    neighbours: Vec<Vec<Neighbour>>,
    memory: usize,
    wiring: Wiring,
}

impl Layout {
    pub(crate) fn new(positions: Vec<Position>, links: Vec<Link>) -> Result<Self, Error> {
        Self::wired(positions, links, Wiring::default())
    }

    pub(crate) fn wired(
        positions: Vec<Position>,
        mut links: Vec<Link>,
        mut wiring: Wiring,
    ) -> Result<Self, Error> {
        for (index, link) in
            links.iter_mut().enumerate().filter(|(_, link)| link.shift == 0 && link.from > link.to)
        {
            std::mem::swap(&mut link.from, &mut link.to);
            wiring.starts.iter_mut().for_each(|starts| starts[index].reverse());
        }
        let neighbours = stretches(&positions, &links, &wiring);
        let memory = links.iter().map(|link| link.shift).max().unwrap_or(0);
        let layout = Self { positions, links, neighbours, memory, wiring };
        layout.check().and_then(|()| layout.check_wiring()).map_err(Error::Layout)?;
        Ok(layout)
    }

    fn check(&self) -> Result<(), String> {
        let mut seen = HashSet::new();
        let longest = MAX_SHIFT.min(MAX_REACH / self.positions.len());
        for (index, link) in self.links.iter().enumerate() {
            if link.shift > longest {
                return Err(format!("link {} has shift {}; use at most {longest}", index + 1, link.shift));
            }
            if !seen.insert(link) {
                return Err(format!("link {} repeats an earlier one; remove it", index + 1));
            }
        }
        for (index, Position { component, words, .. }) in self.positions.iter().enumerate() {
            let shared: usize =
                self.neighbours[index].iter().map(|other| self.positions[other.position].words).sum();
            if *words == 0 {
                return Err(format!("position {} has no words; give it some or remove it", index + 1));
            }
            if shared != component.n() {
                return Err(format!(
                    "position {} has words of length {}, but is linked to {shared} words; make the two equal",
                    index + 1,
                    component.n()
                ));
            }
            let first = &self.positions[0].component;
            if component.symbol_bits() != first.symbol_bits()
                || (first.symbol_bits() > 1 && component.field() != first.field())
            {
                return Err(format!(
                    "{first} and {component} cannot share symbols; use codes over the same alphabet"
                ));
            }
        }
        Ok(())
    }

    fn check_wiring(&self) -> Result<(), String> {
        let Wiring { xor, sent_with, unit, .. } = self.wiring;
        let size = self.positions[0].words;
        let is_square =
            size.is_power_of_two() && self.positions.iter().all(|position| position.words == size);
        if xor && !(is_square && sent_with == SentWith::Earlier) {
            return Err(
                "xor needs the same power of two of words at every position, and sent = \"earlier\"; drop it"
                    .into(),
            );
        }
        if sent_with == SentWith::Earlier && self.links.iter().any(|link| link.shift == 0) {
            return Err(
                "a link without a shift has no earlier word to be sent with; give it one, or drop `sent`"
                    .into(),
            );
        }
        if unit != WindowUnit::Frames && sent_with != SentWith::Earlier {
            return Err(format!(
                "a window counts {unit} only where they are sent whole; add sent = \"earlier\""
            ));
        }
        for (index, neighbours) in self.neighbours.iter().enumerate() {
            let mut in_order: Vec<_> = neighbours.iter().collect();
            in_order.sort_by_key(|neighbour| neighbour.start);
            let mut next = 0;
            for Neighbour { position, link, start, .. } in &in_order {
                if *start != next {
                    return Err(format!(
                        "link {} starts at symbol {start} of position {}, whose next free symbol is {next}; make the \
                         links fill each word without gap or overlap",
                        link + 1,
                        index + 1
                    ));
                }
                next += self.positions[*position].words;
            }
            if sent_with == SentWith::Earlier && !in_order.is_sorted_by_key(|neighbour| neighbour.shift > 0) {
                return Err(format!(
                    "the symbols that position {} sends must be the last of its words; move them there, or drop `sent`",
                    index + 1
                ));
            }
        }
        Ok(())
    }

    pub(crate) fn wiring(&self) -> &Wiring {
        &self.wiring
    }

    /// Which of its two words a symbol is sent with.
    pub fn sent_with(&self) -> SentWith {
        self.wiring.sent_with
    }

    /// What the window of a chain counts.
    pub fn window_unit(&self) -> WindowUnit {
        self.wiring.unit
    }

    /// The frame that holds a link, counted from the period of its earlier end.
    pub fn link_frame(&self, link: &Link) -> usize {
        if self.sent_with() == SentWith::Later { link.shift } else { self.memory }
    }

    /// The frame that holds a stretch, counted from the period of its word.
    pub fn stretch_frame(&self, neighbour: &Neighbour) -> usize {
        self.link_frame(&self.links[neighbour.link]) - neighbour.shift.min(0).unsigned_abs()
    }

    /// The positions of one period, in order along the chain.
    pub fn positions(&self) -> &[Position] {
        &self.positions
    }

    /// The links of one period.
    pub fn links(&self) -> &[Link] {
        &self.links
    }

    /// The stretches of a word at `position`, oldest neighbour first.
    pub fn neighbours(&self, position: usize) -> &[Neighbour] {
        &self.neighbours[position]
    }

    /// The most periods that a link spans: 0 for a block code.
    pub fn memory(&self) -> usize {
        self.memory
    }

    /// Whether some words cross others of their own position, and so are both rows and columns.
    pub fn is_symmetric(&self) -> bool {
        self.links.iter().any(Link::is_triangle)
    }

    /// Whether the code is an endless chain, decoded with a sliding window.
    pub fn is_chain(&self) -> bool {
        self.memory() > 0
    }

    /// The symbols sent for one link.
    pub fn link_symbols(&self, link: &Link) -> u64 {
        let from = self.positions[link.from].words as u64;
        let to = self.positions[link.to].words as u64;
        if link.is_triangle() { from * (from - 1) / 2 } else { from * to }
    }

    /// The symbols in one frame.
    pub fn frame_symbols(&self) -> u64 {
        self.links.iter().map(|link| self.link_symbols(link)).sum()
    }
}

/// The stretches of the words of each position.
fn stretches(positions: &[Position], links: &[Link], wiring: &Wiring) -> Vec<Vec<Neighbour>> {
    // Each end of a link: its shift, the position at the other end, the link, and 0 for `from` or 1 for `to`.
    let mut ends = vec![Vec::new(); positions.len()];
    for (index, link) in links.iter().enumerate() {
        ends[link.from].push((link.shift as isize, link.to, index, 0));
        if !link.is_triangle() {
            ends[link.to].push((-(link.shift as isize), link.from, index, 1));
        }
    }
    let mut oldest_first = vec![[0; 2]; links.len()];
    for ends in &mut ends {
        ends.sort_unstable();
        let mut start = 0;
        for &(_, position, link, end) in &*ends {
            oldest_first[link][end] = start;
            start += positions[position].words;
        }
    }
    let starts = wiring.starts.as_ref().unwrap_or(&oldest_first);
    let stretch = |&(shift, position, link, end): &(isize, usize, usize, usize)| Neighbour {
        position,
        shift,
        link,
        start: starts[link][end],
        other_start: starts[link][if links[link].is_triangle() { end } else { 1 - end }],
        twist: if wiring.xor { positions[position].words.saturating_sub(1) } else { 0 },
    };
    ends.iter().map(|ends| ends.iter().map(stretch).collect()).collect()
}
