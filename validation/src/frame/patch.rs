//! A few frames of a code as a graph: words are the vertices, and a wrong symbol joins the two that share it.

use std::ops::Range;

use errfloor_codes::{Layout, Symbol};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::ring::{Ring, Stretch};
use super::symbol::{Entry, SymbolError};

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

    /// Its word that is not this one.
    pub fn other_than(self, word: u32) -> u32 {
        self.words[0] ^ self.words[1] ^ word
    }

    pub fn is_at(self, other: Self) -> bool {
        (self.frame, self.cell) == (other.frame, other.cell)
    }
}

/// Saved states hold many, so they are written without their field names.
impl Serialize for Edge {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        (self.frame, self.cell, self.value, self.words[0], self.words[1]).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Edge {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let (frame, cell, value, first, second) = Deserialize::deserialize(deserializer)?;
        Ok(Self { frame, cell, value, words: [first, second] })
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
    pub const MAX_FRAMES: usize = 1 << 16;

    pub fn new(layout: &Layout, frames: usize) -> Self {
        assert!(frames <= Self::MAX_FRAMES, "an edge cannot number {frames} frames");
        let memory = layout.memory();
        let mut starts = vec![0];
        let mut sites = Vec::new();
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

    /// The cells of one frame.
    pub fn cells(&self) -> u32 {
        self.ring.cells()
    }

    pub fn words(&self, site: usize) -> Range<u32> {
        self.starts[site]..self.starts[site + 1]
    }

    /// The site of a position in a period. Frame 0 lies in periods 0 to `memory`.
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

    /// The frame that holds a stretch of a site in this period, if the patch has it.
    #[inline]
    fn frame_of(&self, period: usize, stretch: &Stretch) -> Option<usize> {
        (period + stretch.frame).checked_sub(self.memory).filter(|&frame| frame < self.frames)
    }

    /// The sites whose words cross those of `site` within the patch, each with the frame and link they share.
    pub fn crossings(&self, site: usize) -> impl Iterator<Item = (usize, usize, usize)> {
        let (period, position) = self.place(site);
        self.ring.places[position].stretches.iter().filter_map(move |stretch| {
            let frame = self.frame_of(period, stretch)?;
            Some((site.wrapping_add_signed(stretch.offset), frame, stretch.neighbour.link))
        })
    }

    /// The site of a word, and its index there.
    #[inline]
    fn locate(&self, word: u32) -> (usize, usize) {
        (self.site_of(word), (word - self.starts[self.site_of(word)]) as usize)
    }

    /// The period of a word, the stretch in which it crosses another, and its symbol there.
    #[inline]
    fn meeting(&self, word: u32, other: u32) -> Option<(usize, &Stretch, usize)> {
        let (site, index) = self.locate(word);
        let (other_site, other_index) = self.locate(other);
        let (period, position) = self.place(site);
        let stretch = self.ring.places[position].stretch_to(other_site as isize - site as isize)?;
        Some((period, stretch, stretch.neighbour.bit(index, other_index)))
    }

    /// The symbol that two words share, if they do.
    #[inline]
    pub fn edge_between(&self, words: [u32; 2], value: Symbol) -> Option<Edge> {
        let words = [words[0].min(words[1]), words[0].max(words[1])];
        let (period, stretch, at) = self.meeting(words[0], words[1]).filter(|_| words[0] != words[1])?;
        let frame = self.frame_of(period, stretch)?;
        let block = &self.ring.blocks[stretch.block];
        Some(Edge {
            frame: frame as u16,
            cell: block.cell(self.locate(words[0]).1, at - block.start),
            value,
            words,
        })
    }

    /// A symbol of a word, in the order of its component, if it is sent within the patch.
    pub fn edge_at(&self, word: u32, (at, value): Entry) -> Option<Edge> {
        let (site, index) = self.locate(word);
        let (period, position) = self.place(site);
        let stretch = self.ring.places[position].stretch_at(at);
        self.frame_of(period, stretch)?;
        let first = self.starts[site.wrapping_add_signed(stretch.offset)];
        self.edge_between([word, first + stretch.neighbour.cross(index, at).0 as u32], value)
    }

    /// An edge as a symbol of one of its two words: the inverse of [`Self::edge_at`].
    pub fn entry_in(&self, word: u32, edge: Edge) -> Entry {
        let (.., at) = self.meeting(word, edge.other_than(word)).expect("the edge ends at the word");
        (at, edge.value)
    }

    /// Appends the errors of a frame as edges, block by block.
    pub fn extend(&self, frame: usize, errors: &[SymbolError], edges: &mut Vec<Edge>) {
        for block in &self.ring.blocks {
            edges.extend(errors.iter().filter(|error| block.holds(error.cell)).map(|error| {
                let ends = self.ring.ends(frame, error.cell);
                let [row, column] = ends.map(|(site, index)| self.starts[site] + index as u32);
                let words = [row.min(column), row.max(column)];
                Edge { frame: frame as u16, cell: error.cell, value: error.value, words }
            }));
        }
    }

    /// The numbering of one frame.
    pub fn ring(&self) -> &Ring {
        &self.ring
    }
}

#[cfg(test)]
mod tests {
    use errfloor_codes::Code;

    use super::*;

    fn patches() -> impl Iterator<Item = (Code, Patch)> {
        let families = ["product", "half-product", "staircase", "braided", "half-braided"];
        let zippers = ["zipper(w=1,delay=0)", "zipper(w=3,delay=2)", "zipper(w=15,delay=1)"];
        let names = families.into_iter().chain(zippers).map(|family| format!("{family}:bch-30-25"));
        names.chain(["ofec".into(), "g709.2-exact".into()]).map(|name| {
            let code: Code = name.parse().unwrap();
            let patch = Patch::new(code.layout(), if code.layout().is_chain() { 2 } else { 1 });
            (code, patch)
        })
    }

    fn every_edge(patch: &Patch) -> Vec<Edge> {
        let errors: Vec<_> = (0..patch.cells()).map(|cell| SymbolError { cell, value: 1 }).collect();
        let mut edges = Vec::new();
        (0..patch.frames).for_each(|frame| patch.extend(frame, &errors, &mut edges));
        edges
    }

    #[test]
    fn every_cell_is_the_edge_between_its_two_words() {
        for (code, patch) in patches() {
            let words = patch.word_count() as u32;
            let pairs = (0..words).flat_map(|first| (0..first).map(move |second| [first, second]));
            let mut by_words: Vec<_> = pairs.filter_map(|pair| patch.edge_between(pair, 1)).collect();
            by_words.sort();
            assert!(by_words == every_edge(&patch), "{code}");
        }
    }

    #[test]
    fn an_edge_is_one_symbol_of_each_of_its_words() {
        for (code, patch) in patches() {
            for (edge, word) in
                every_edge(&patch).into_iter().flat_map(|edge| edge.words.map(|word| (edge, word)))
            {
                assert_eq!(patch.edge_at(word, patch.entry_in(word, edge)), Some(edge), "{code}");
            }
        }
    }
}
