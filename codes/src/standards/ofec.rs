//! The open FEC of Open ROADM and OpenZR+: one encoder, without scrambler or interleaver.
//!
//! Bit `V(R, C, r, c)` lies in block row `R` and block column `C`. With `x = (k mod 16) ^ r` and `C = k / 16`, word
//! `(R, r)` has `V((R ^ 1) − 20 + 2C, C, x, r)` as bit `k`, and `V(R, C, r, x)` as bit `128 + k`. A period is a pair of
//! block rows.

use crate::code::Transmission;
use crate::layout::{SentWith, Wiring};
use crate::window_unit::WindowUnit;
use crate::{Code, Component, Error, Family, Layout, Link, Position, Side};

pub(super) const NAME: &str = "ofec";
/// The side of a square block.
const BLOCK: usize = 16;
const BLOCK_COLUMNS: usize = 8;
const ROW: usize = BLOCK * BLOCK_COLUMNS;
/// The periods from block column 0 to the words that take it up again.
const LONGEST_SHIFT: usize = 10;

pub(super) fn code() -> Result<Code, Error> {
    let component: Component = "ebch-256-239".parse()?;
    let positions =
        [Side::Row, Side::Column].map(|side| Position { component: component.clone(), words: BLOCK, side });
    let link = |from: usize, column: usize| {
        (Link { from, to: from ^ 1, shift: LONGEST_SHIFT - column }, [ROW + BLOCK * column, BLOCK * column])
    };
    let (links, starts) =
        (0..2).flat_map(|from| (0..BLOCK_COLUMNS).map(move |column| link(from, column))).unzip();
    let wiring =
        Wiring { starts: Some(starts), xor: true, sent_with: SentWith::Earlier, unit: WindowUnit::Positions };
    Code::checked(
        NAME.into(),
        Family::Ofec,
        Layout::wired(positions.into(), links, wiring)?,
        Transmission::Ofec,
    )
}

/// A pair of block rows is sent block column by block column, and each block row by row.
pub(super) fn place(cell: usize) -> usize {
    let word = cell / ROW;
    let bit = cell % ROW;
    (bit / BLOCK * 2 * BLOCK + word) * BLOCK + (bit ^ word) % BLOCK
}
