//! The staircase code of ITU-T G.709.2, without its error decorrelator and framing.
//!
//! A block has 512 rows and 510 columns. Row `j ≥ 2` continues column `π(j − 2)` of the block before, and rows 0 and 1
//! continue none. So a period has two positions: 2 short words, and 510 long ones. The long ones are numbered by the
//! column that they continue, which moves `π` out of the layout and into the locators of the component.

use std::sync::{Arc, LazyLock};

use crate::code::Transmission;
use crate::component::Locators;
use crate::layout::{SentWith, Wiring};
use crate::{BchSpec, Code, Component, Error, Family, Field, Layout, Link, Position, Side, Symbol};

pub(super) const NAME: &str = "g709.2-exact";
const COLUMNS: usize = 510;
const SHORT_ROWS: usize = 2;
const LONG: usize = 2 * COLUMNS + SHORT_ROWS;
const CHECKS: usize = 32;
const NU: u32 = 10;

/// The inverse of `π`: for each column, the row that continues it, less 2.
///
/// Row `a + 2` goes with the locator `511 + a`. Taken in that order, the locators whose checks are independent of those
/// before them get the parity columns, and the others the data columns.
static ROW_OF_COLUMN: LazyLock<Vec<usize>> = LazyLock::new(|| {
    let field = field();
    let mut basis = Basis::default();
    let (parity, data): (Vec<_>, Vec<_>) =
        (0..COLUMNS).partition(|&row| basis.extend(checks(&field, sent_locator(row))));
    [data, parity].concat()
});

fn field() -> Field {
    Field::new(NU, None).expect("the customary polynomial x^10 + x^3 + 1 is primitive")
}

fn sent_locator(row: usize) -> Symbol {
    (COLUMNS + 1 + row) as Symbol
}

/// Which of the two further parity checks holds the bit with this locator, as a mask.
fn parity_mask(locator: Symbol) -> u8 {
    if (1..=4).contains(&(locator % 8)) { 1 } else { 2 }
}

/// What a bit with the locator β adds to the 32 checks: β, β³, β⁵ and one of the two parities.
fn checks(field: &Field, locator: Symbol) -> u32 {
    let power = |odd: u32| u32::from(field.exp((2 * odd as usize + 1) * field.log(locator))) << (odd * NU);
    power(0) | power(1) | power(2) | u32::from(parity_mask(locator)) << (3 * NU)
}

/// Independent vectors over GF(2), reduced by those before them.
#[derive(Default)]
struct Basis {
    /// Each reduced vector, and which of the given ones add up to it.
    vectors: Vec<(u32, u32)>,
}

impl Basis {
    /// What is left of a vector, and which of the given ones were taken off it.
    fn reduce(&self, vector: u32) -> (u32, u32) {
        self.vectors.iter().fold((vector, 0), |(rest, used), &(own, parts)| {
            if rest ^ own < rest { (rest ^ own, used ^ parts) } else { (rest, used) }
        })
    }

    /// Adds a vector if it is independent of the others, and tells whether it was.
    fn extend(&mut self, vector: u32) -> bool {
        let (rest, used) = self.reduce(vector);
        if rest != 0 {
            self.vectors.push((rest, used | 1 << self.vectors.len()));
        }
        rest != 0
    }
}

/// The component with this dashed name, if it is one of the two of the standard.
pub(crate) fn component_named(name: &str) -> Option<Result<Component, Error>> {
    [COLUMNS, LONG].into_iter().find(|n| name == format!("g709-{n}-{}", n - CHECKS)).map(component)
}

/// The words of length `n`: the last 510 bits of a long word are a short one.
fn component(n: usize) -> Result<Component, Error> {
    let field = field();
    let rows = || ROW_OF_COLUMN.iter().copied();
    let earlier = [1021, 1022].into_iter().chain(rows().map(|row| 1 + row as Symbol));
    let locators: Vec<Symbol> = earlier.chain(rows().map(sent_locator)).skip(LONG - n).collect();
    let (data, parity) = locators.split_at(n - CHECKS);
    let mut basis = Basis::default();
    assert!(
        parity.iter().all(|&locator| basis.extend(checks(&field, locator))),
        "π picks independent checks"
    );
    let mut bits = vec![None; field.order()];
    locators.iter().enumerate().for_each(|(at, &locator)| bits[field.log(locator)] = Some(at as u16));
    let locators = Locators {
        degrees: locators.iter().map(|&locator| field.log(locator) as u16).collect(),
        bits,
        parity_masks: locators.iter().map(|&locator| parity_mask(locator)).collect(),
        parities: data.iter().map(|&locator| basis.reduce(checks(&field, locator)).1).collect(),
    };
    let spec = BchSpec { nu: NU, t: 3, subcode: 2, shorten: field.order() - n, ..BchSpec::default() };
    Ok(Component { locators: Some(Arc::new(locators)), generator: Vec::new(), ..spec.build()? })
}

pub(super) fn code() -> Result<Code, Error> {
    let position = |n, words| Ok::<_, Error>(Position { component: component(n)?, words, side: Side::Row });
    let positions = vec![position(COLUMNS, SHORT_ROWS)?, position(LONG, COLUMNS)?];
    let links = (0..2).map(|from| Link { from, to: 1, shift: 1 }).collect();
    let layout =
        Layout::wired(positions, links, Wiring { sent_with: SentWith::Earlier, ..Wiring::default() })?;
    Code::checked(NAME.into(), Family::Staircase, layout, Transmission::G709)
}

/// A block is sent row by row.
pub(super) fn place(cell: usize) -> usize {
    let word = cell / COLUMNS;
    let row = word.checked_sub(SHORT_ROWS).map_or(word, |column| SHORT_ROWS + ROW_OF_COLUMN[column]);
    row * COLUMNS + cell % COLUMNS
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Entries of the table in lokgar/commkit, `commkit/coding/product.py`, which copies Annex A of the standard.
    #[test]
    fn the_checks_give_the_permutation_of_the_standard() {
        let start = [
            478, 479, 480, 481, 482, 483, 484, 485, 0, 486, 487, 488, 1, 489, 2, 3, 4, 490, 491, 492, 5, 493,
        ];
        for (row, column) in
            start.into_iter().enumerate().chain([(129, 507), (131, 508), (257, 509), (509, 477)])
        {
            assert_eq!(ROW_OF_COLUMN[column], row);
        }
    }
}
