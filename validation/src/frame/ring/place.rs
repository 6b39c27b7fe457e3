//! What the words of one position have in common, and which words they cross.

use errfloor_codes::{Layout, Neighbour, Position, SentWith, Side, Sites};

use super::Block;

/// In a table of stretches, none.
const NONE: u16 = u16::MAX;

/// The symbols that a word shares with one site, and where they are sent.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stretch {
    pub neighbour: Neighbour,
    /// Sites from the word's own to the other.
    pub offset: isize,
    /// The frame that holds them, counted from the word's period, and their block in it.
    pub frame: usize,
    pub block: usize,
}

/// One position of a layout.
#[derive(Clone, Debug)]
pub(crate) struct Place {
    /// The number of its first word within a period of the ring.
    pub(super) offset: usize,
    pub words: usize,
    pub n: usize,
    pub t: usize,
    pub d: usize,
    pub side: Side,
    /// In a position linked to itself, symbol `diagonal + index` of word `index` is known to be zero.
    pub diagonal: Option<usize>,
    /// The frames, counted from the position's own period, that hold the first and last of its symbols.
    pub frames: (usize, usize),
    /// Oldest first.
    pub stretches: Vec<Stretch>,
    /// Which of them holds each symbol.
    by_symbol: Vec<u16>,
    /// Which of them crosses each site, from the oldest that any does.
    by_offset: Vec<u16>,
}

impl Place {
    /// The stretch that holds a symbol.
    #[inline]
    pub fn stretch_at(&self, at: usize) -> &Stretch {
        &self.stretches[usize::from(self.by_symbol[at])]
    }

    /// The stretch shared with the site that lies `offset` sites later, if there is one.
    #[inline]
    pub fn stretch_to(&self, offset: isize) -> Option<&Stretch> {
        let rank = self.by_offset.get(usize::try_from(offset - self.stretches[0].offset).ok()?)?;
        self.stretches.get(usize::from(*rank))
    }
}

/// The places of a layout, and the word numbers that a period of them takes. Each takes a multiple of `unit`.
pub(super) fn places(layout: &Layout, sites: &Sites, blocks: &[Block], unit: usize) -> (Vec<Place>, usize) {
    let mut room = 0;
    let place = |(index, position): (usize, &Position)| {
        let stretches = stretches(layout, sites, blocks, index);
        let oldest = stretches[0].offset;
        let newest = stretches[stretches.len() - 1].offset;
        let mut by_symbol = vec![NONE; position.component.n()];
        let mut by_offset = vec![NONE; newest.abs_diff(oldest) + 1];
        for (rank, Stretch { neighbour, offset, .. }) in stretches.iter().enumerate() {
            by_symbol[neighbour.start..][..layout.positions()[neighbour.position].words].fill(rank as u16);
            by_offset[offset.abs_diff(oldest)] = rank as u16;
        }
        let offset = room;
        room += position.words.next_multiple_of(unit);
        Place {
            offset,
            words: position.words,
            n: position.component.n(),
            t: position.component.t(),
            d: position.component.d(),
            side: position.side,
            diagonal: stretches.iter().find(|stretch| stretch.offset == 0).map(|own| own.neighbour.start),
            frames: sites.frames(index),
            stretches,
            by_symbol,
            by_offset,
        }
    };
    let places = layout.positions().iter().enumerate().map(place).collect();
    (places, room)
}

fn stretches(layout: &Layout, sites: &Sites, blocks: &[Block], position: usize) -> Vec<Stretch> {
    let block = |link: usize| match layout.sent_with() {
        SentWith::Later => link,
        SentWith::Earlier => blocks.partition_point(|block| block.from < layout.links()[link].from),
    };
    (layout.neighbours(position).iter().zip(sites.crossings(position)))
        .map(|(&neighbour, crossing)| Stretch {
            neighbour,
            offset: crossing.offset,
            frame: crossing.frame,
            block: block(neighbour.link),
        })
        .collect()
}
