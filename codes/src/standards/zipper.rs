//! Zipper codes with a tiled diagonal map: Sukmadji, Martínez-Peñas and Kschischang, "Zipper Codes".
//!
//! A row is a word of `m` copied and `m` sent bits. With tiles of side `w` and a delay of `d` tiles, copied bit
//! `ws + c` of row `wq + p` is sent bit `ws + p` of row `w(q − s − 1 − d) + c`. A period is one row of tiles.
//!
//! Sent bit `j` has degree `j`, and copied bit `j` degree `m + j`. A component lists its highest degree first, so the
//! words of a period are numbered from its last row to its first, and a frame is sent from its last cell to its first.

use crate::code::Transmission;
use crate::layout::{MAX_SHIFT, SentWith, Wiring};
use crate::window_unit::WindowUnit;
use crate::{Code, Component, Error, Family, Layout, Link, Position, Side};

pub(crate) fn code(component: Component, tile: usize, delay: usize) -> Result<Code, Error> {
    let named = |tile: usize| format!("{}(w={tile},delay={delay})", Family::Zipper);
    let row = Family::Zipper.block_side(&component)?;
    if tile == 0 || row % tile != 0 {
        let sizes: Vec<_> = (1..=row).filter(|size| row % size == 0).map(|size| size.to_string()).collect();
        return Err(Error::Layout(format!(
            "the tile size w must divide the {row} sent symbols in a row of {component}, and {tile} does not; use one \
             of {}",
            sizes.join(", ")
        )));
    }
    let tiles = row / tile;
    if tiles.saturating_add(delay) > MAX_SHIFT {
        return Err(Error::Layout(format!(
            "the {tiles} tiles in a row of {}:{component} and its delay may add up to at most {MAX_SHIFT}; raise w or \
             lower the delay",
            named(tile)
        )));
    }
    let link = |rank: usize| {
        let copied = row - tile * (rank + 1);
        (Link { from: 0, to: 0, shift: rank + 1 + delay }, [row + copied, copied])
    };
    let (links, starts) = (0..tiles).map(link).unzip();
    let wiring =
        Wiring { starts: Some(starts), xor: false, sent_with: SentWith::Earlier, unit: WindowUnit::Rows };
    let name = format!("{}:{component}", named(tile));
    let layout = Layout::wired(vec![Position { component, words: tile, side: Side::Row }], links, wiring)?;
    Code::checked(name, Family::Zipper, layout, Transmission::Reversed(tile * row))
}

/// The tile size and the delay in the text after `zipper`: nothing, or `(w=9,delay=0)` with either key or both.
pub(crate) fn parameters(text: &str) -> Result<(usize, usize), Error> {
    let fault = |cause: &str| {
        Error::Name(format!(
            "cannot read zipper{text}: {cause}; write it like zipper(w=9,delay=0):bch-126-112"
        ))
    };
    let inside = if text.is_empty() {
        Some("")
    } else {
        text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'))
    };
    let mut tile = None;
    let mut delay = None;
    for item in inside.ok_or_else(|| fault("w and delay go in round brackets"))?.split_terminator(',') {
        let (slot, value) = match item.split_once('=') {
            Some(("w", value)) => (&mut tile, value),
            Some(("delay" | "d", value)) => (&mut delay, value),
            _ => return Err(fault("the keys are w and delay")),
        };
        if slot.replace(value.parse().map_err(|_| fault("w and delay are whole numbers"))?).is_some() {
            return Err(fault("a key is given twice"));
        }
    }
    Ok((tile.unwrap_or(1), delay.unwrap_or(0)))
}
