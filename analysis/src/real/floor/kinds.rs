//! The kinds of full blocks in a layout, and how many of each stall in a frame.

use super::block::Block;
use super::word::{Decoder, Side, Support, binomial_chances};
use crate::LogReal;
use crate::count::choose;
use crate::real::waterfall::Meeting;

/// The failures of one kind.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stall {
    /// The words of the side that is decoded first, and of the other.
    pub shape: (usize, usize),
    /// Whether the words of a side end on a codeword, so that no check flags them.
    pub is_hidden: bool,
    /// The fewest channel errors that make one.
    pub weight: usize,
    /// The blocks in one frame, and the chance that a given one stalls.
    pub blocks: LogReal,
    pub chance: LogReal,
}

impl Stall {
    pub fn rate(&self) -> LogReal {
        self.blocks * self.chance
    }

    pub fn errors(&self) -> LogReal {
        self.rate() * LogReal::new((self.shape.0 * self.shape.1) as f64)
    }
}

/// A group of words, the later words that cross them, and the channel.
pub(super) struct Kinds<'a> {
    /// Of the rows, which are the group's words, and of the columns.
    pub decoders: [&'a Decoder; 2],
    pub meeting: &'a Meeting,
    pub p: f64,
}

impl Kinds<'_> {
    /// In a product code the support of each side is the words of the other, so every block has one kind.
    pub fn of_product(&self) -> Vec<Stall> {
        let [rows, columns] = self.decoders;
        let mut found = Vec::new();
        for of_rows in rows.supports() {
            for of_columns in columns.supports() {
                let supports = [of_rows, of_columns];
                // With an even distance, such a block holds a smaller one that has been counted.
                if supports == [Support::Codeword; 2] && !(rows.is_odd() && columns.is_odd()) {
                    continue;
                }
                let words = [columns.size(of_columns), rows.size(of_rows)];
                let mut chance = LogReal::ZERO;
                for (row, row_share) in rows.sides(of_rows) {
                    for (column, column_share) in columns.sides(of_columns) {
                        let block = Block { sides: [row, column], words };
                        chance = chance + LogReal::new(row_share * column_share) * self.stall(block, 0);
                    }
                }
                found.push(Stall {
                    shape: words.into(),
                    is_hidden: supports.contains(&Support::Codeword),
                    weight: self.weight(supports),
                    blocks: rows.count(of_rows) * columns.count(of_columns),
                    chance,
                });
            }
        }
        found
    }

    /// Elsewhere a failure is counted by the `t + 1` rows that stall on one support, of which a frame has `row_sets`. Some
    /// of its columns were decoded before them. Those are locked by then, or are not followed.
    pub fn of_rows(&self, support: Support, row_sets: LogReal) -> Stall {
        let [rows, columns] = self.decoders;
        let size = rows.size(support);
        let share = self.meeting.later_share;
        let column_locks = self.column_locks();
        let mut chance = LogReal::ZERO;
        for (row, row_share) in rows.sides(support) {
            for later in (1..=size).filter(|&later| share < 1.0 || later == size) {
                let earlier = size - later;
                let split = choose(size, later)
                    * LogReal::new(row_share * share.powi(later as i32) * (1.0 - share).powi(earlier as i32));
                let fewest = if support == Support::Codeword { 0 } else { earlier };
                for locked in fewest..=earlier.min(rows.word.t) {
                    let row = Side { unfollowed: (earlier - locked, self.residue()), ..row };
                    let block = Block {
                        sides: [row, columns.side(Support::Any)],
                        words: [columns.word.t + 1, later + locked],
                    };
                    chance = chance
                        + split
                            * choose(earlier, locked)
                            * column_locks.powi(locked)
                            * self.stall(block, locked);
                }
            }
        }
        Stall {
            shape: (columns.word.t + 1, size),
            is_hidden: support == Support::Codeword,
            weight: self.weight([support, Support::Any]),
            blocks: row_sets * rows.count(support),
            chance,
        }
    }

    /// The chance that an earlier column is locked on the rows by its first decoding.
    fn column_locks(&self) -> LogReal {
        let column = self.decoders[1].side(Support::Any);
        let rows = column.need();
        let locks = |(held, chance): (usize, f64)| {
            chance * column.decode(0, rows, held, self.meeting.passes[0]).locks
        };
        LogReal::new(binomial_chances(rows, self.p, rows).into_iter().enumerate().map(locks).sum())
    }

    /// The chance of an error in a row's earlier cells, once their columns have been decoded.
    fn residue(&self) -> f64 {
        let share = self.meeting.later_share;
        let met = self.meeting.passes[0].errors / self.decoders[0].word.n as f64;
        if share < 1.0 { ((met - share * self.p) / (1.0 - share)).max(0.0) } else { 0.0 }
    }

    fn weight(&self, supports: [Support; 2]) -> usize {
        self.decoders.iter().zip(supports).map(|(decoder, support)| decoder.side(support).need()).product()
    }

    fn stall(&self, block: Block, locked: usize) -> LogReal {
        // This brings the chance of the errors that are needed to the middle of the range of a double.
        let errors = (block.sides[0].need() - locked) * block.sides[1].need();
        let scale = (-(errors as f64) * self.p.ln()).min(690.0).exp();
        LogReal::new(block.stall(locked, self.p, &self.meeting.passes, scale)) / LogReal::new(scale)
    }
}
