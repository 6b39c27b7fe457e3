//! A few frames of a code as a graph: words are the vertices, and a wrong symbol joins the two that share it.

use std::ops::Range;

use errfloor_codes::{Layout, Symbol};

use crate::codec::Entry;
use crate::frame::{Shape, SymbolError, Watched};
use crate::ring::Ring;

/// A wrong symbol of a patch.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Edge {
    pub frame: u16,
    pub cell: u32,
    pub value: Symbol,
    pub words: [u32; 2],
}

impl Edge {
    pub fn error(self) -> SymbolError {
        SymbolError { cell: self.cell, value: self.value }
    }

    pub fn is_at(self, other: Self) -> bool {
        (self.frame, self.cell) == (other.frame, other.cell)
    }
}

/// Consecutive frames, and every word that reaches into them. Sites and words are numbered oldest first.
#[derive(Clone, Debug)]
pub(crate) struct Patch {
    pub layout: Layout,
    pub frames: usize,
    ring: Ring,
    memory: usize,
    /// The first word of each site, and then the number of words.
    starts: Vec<u32>,
    /// The site of each word.
    sites: Vec<u32>,
}

impl Patch {
    pub fn new(layout: &Layout, frames: usize) -> Self {
        let (memory, mut starts, mut sites) = (layout.memory(), vec![0], Vec::new());
        let positions = (0..frames + memory).flat_map(|_| layout.positions());
        for (site, position) in positions.enumerate() {
            sites.resize(sites.len() + position.words, site as u32);
            starts.push(sites.len() as u32);
        }
        Self { layout: layout.clone(), frames, ring: Ring::new(layout, 1), memory, starts, sites }
    }

    pub fn word_count(&self) -> usize {
        self.sites.len()
    }

    pub fn site_count(&self) -> usize {
        self.starts.len() - 1
    }

    /// The cells of one frame.
    pub fn cells(&self) -> u32 {
        self.ring.cells()
    }

    pub fn words(&self, site: usize) -> Range<u32> {
        self.starts[site]..self.starts[site + 1]
    }

    /// The site of a position in a period. Frame 0 ends in period `memory`.
    pub fn site(&self, period: usize, position: usize) -> usize {
        period * self.layout.positions().len() + position
    }

    pub fn site_of(&self, word: u32) -> usize {
        self.sites[word as usize] as usize
    }

    /// The period and the position of a site.
    pub fn place(&self, site: usize) -> (usize, usize) {
        (site / self.layout.positions().len(), site % self.layout.positions().len())
    }

    pub fn t(&self, site: usize) -> usize {
        self.ring.places[self.place(site).1].t
    }

    /// The sites whose words cross those of `site` within the patch, each with the frame and link they share.
    pub fn crossings(&self, site: usize) -> impl Iterator<Item = (usize, usize, usize)> {
        let (period, position) = self.place(site);
        self.layout.neighbours(position).iter().filter_map(move |neighbour| {
            let other = period.checked_add_signed(neighbour.shift)?;
            let frame = period.max(other).checked_sub(self.memory).filter(|&frame| frame < self.frames)?;
            Some((self.site(other, neighbour.position), frame, neighbour.link))
        })
    }

    /// The symbol that two different words share in a frame and link given by [`Self::crossings`].
    #[inline]
    pub fn edge_in(&self, frame: usize, link: usize, words: [u32; 2], value: Symbol) -> Edge {
        let words = [words[0].min(words[1]), words[0].max(words[1])];
        let [row, column] = words.map(|word| (word - self.starts[self.site_of(word)]) as usize);
        Edge { frame: frame as u16, cell: self.ring.blocks[link].cell(row, column), value, words }
    }

    /// The symbol that two words share, if they do.
    pub fn edge_between(&self, words: [u32; 2], value: Symbol) -> Option<Edge> {
        let other = self.site_of(words[1]);
        let (_, frame, link) = self.crossings(self.site_of(words[0])).find(|crossing| crossing.0 == other)?;
        (words[0] != words[1]).then(|| self.edge_in(frame, link, words, value))
    }

    /// A word as a decoder knows it, before frame 0.
    pub fn watch(&self, word: u32) -> Watched {
        let (period, position) = self.place(self.site_of(word));
        let index = (word - self.starts[self.site_of(word)]) as usize;
        Watched { period: period as isize - self.memory as isize, position, index, codewords: Vec::new() }
    }

    /// A symbol of a word, if it is sent within the patch.
    pub fn edge_at(&self, word: u32, (at, value): Entry) -> Option<Edge> {
        let (period, position) = self.place(self.site_of(word));
        let neighbours = self.layout.neighbours(position).iter().filter(|neighbour| neighbour.start <= at);
        let neighbour = neighbours.max_by_key(|neighbour| neighbour.start)?;
        let site = self.site(period.checked_add_signed(neighbour.shift)?, neighbour.position);
        let other = (site < self.site_count()).then(|| self.words(site).nth(at - neighbour.start))??;
        self.edge_between([word, other], value)
    }

    /// Appends the errors of a frame as edges.
    pub fn extend(&self, frame: usize, errors: &[SymbolError], edges: &mut Vec<Edge>) {
        for block in &self.ring.blocks {
            let first = |period: usize, position: usize| self.starts[self.site(period, position)];
            let rows = first(frame + self.memory - block.shift, block.from);
            let columns = first(frame + self.memory, block.to);
            edges.extend(errors.iter().filter(|error| block.holds(error.cell)).map(|error| {
                let (row, column) = block.words_at(error.cell);
                let (row, column) = (rows + row as u32, columns + column as u32);
                let words = [row.min(column), row.max(column)];
                Edge { frame: frame as u16, cell: error.cell, value: error.value, words }
            }));
        }
    }

    /// The shape of a pattern, given as the frame and cell of each wrong symbol.
    pub fn shape(&self, cells: impl IntoIterator<Item = (u64, u32)>) -> Shape {
        self.ring.shape(cells)
    }
}

#[cfg(test)]
mod tests {
    use errfloor_codes::{Code, Family};

    use super::*;

    #[test]
    fn every_cell_is_the_edge_between_its_two_words() {
        for family in Family::NAMED {
            let code: Code = format!("{family}:bch-30-25").parse().unwrap();
            let patch = Patch::new(code.layout(), if code.layout().is_chain() { 3 } else { 1 });
            let errors: Vec<_> = (0..patch.cells()).map(|cell| SymbolError { cell, value: 1 }).collect();
            let mut by_cell = Vec::new();
            (0..patch.frames).for_each(|frame| patch.extend(frame, &errors, &mut by_cell));
            let words = patch.word_count() as u32;
            let pairs = (0..words).flat_map(|first| (0..first).map(move |second| [first, second]));
            let mut by_words: Vec<_> = pairs.filter_map(|pair| patch.edge_between(pair, 1)).collect();
            by_words.sort();
            assert_eq!(by_words, by_cell, "{family}");
        }
    }
}
