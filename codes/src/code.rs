//! A whole code: a name and a layout.

use std::fmt;

use crate::dimension::Dimension;
use crate::{Component, Error, Family, InnerCode, Layout, custom, family};

/// The order in which the cells of a frame are sent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Transmission {
    /// In the order of their numbers.
    InOrder,
    /// From the last of so many to the first.
    Reversed(usize),
    Ofec,
    G709,
}

/// A product-like code, in which every symbol belongs to two component words, or a single word. Either may have an inner code.
///
/// ```
/// # use errfloor_codes as errfloor;
/// let code: errfloor::Code = "g709.2".parse()?;
/// assert_eq!(code.name(), "staircase:e2bch-1020-988");
/// assert_eq!(code.rate(), 239.0 / 255.0);
/// # Ok::<(), errfloor_codes::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Code {
    name: String,
    family: Family,
    layout: Layout,
    transmission: Transmission,
    dimension: Dimension,
    inner: Option<InnerCode>,
}

impl Code {
    /// The product code whose rows are words of `row` and whose columns are words of `column`.
    pub fn product(row: Component, column: Component) -> Result<Self, Error> {
        let name = if row == column { format!("product:{row}") } else { format!("product:{row}+{column}") };
        Self::checked(name, Family::Product, family::product_layout(&row, &column)?, Transmission::InOrder)
    }

    /// An irregular or custom code, from the text of a TOML layout.
    pub fn from_toml(text: &str) -> Result<Self, Error> {
        let (name, layout) = custom::read(text)?;
        Self::checked(format!("custom:{name}"), Family::Custom, layout, Transmission::InOrder)
    }

    pub(crate) fn checked(
        name: String,
        family: Family,
        layout: Layout,
        transmission: Transmission,
    ) -> Result<Self, Error> {
        /// The stores of an iterative decoder count a word's errors in a byte.
        const MAX_ITERATIVE_T: usize = 255;
        let is_too_strong =
            layout.positions().iter().any(|position| position.component.t() > MAX_ITERATIVE_T);
        if is_too_strong && family != Family::Single {
            return Err(Error::Layout(format!(
                "the words of an iterative code correct 1 to {MAX_ITERATIVE_T} errors; give {name} a t from 1 to \
                 {MAX_ITERATIVE_T}, or name one word as single:COMPONENT"
            )));
        }
        let code =
            Self { name, family, dimension: Dimension::of(&layout), layout, transmission, inner: None };
        if code.dimension.symbols == 0 {
            return Err(Error::Layout(format!(
                "{code} leaves no room for data; lengthen the components or lower t"
            )));
        }
        Ok(code)
    }

    /// This code behind an inner one. Its name is then `OUTER/INNER`, and its rate counts both. Frames and error rates stay
    /// those of the outer code.
    pub fn with_inner(self, inner: InnerCode) -> Result<Self, Error> {
        if self.inner.is_some() {
            return Err(Error::Layout(format!(
                "{self} has an inner code already; name its outer code alone"
            )));
        }
        Ok(Self { name: format!("{}/{inner}", self.name), inner: Some(inner), ..self })
    }

    /// The inner code, if there is one.
    pub fn inner(&self) -> Option<&InnerCode> {
        self.inner.as_ref()
    }

    /// The same code without its inner one.
    pub fn outer(&self) -> Self {
        let name =
            self.name.rsplit_once('/').filter(|_| self.inner.is_some()).map_or(&*self.name, |names| names.0);
        Self { name: name.to_owned(), inner: None, ..self.clone() }
    }

    /// The component of a single code.
    #[doc(hidden)]
    pub fn single(&self) -> Option<&Component> {
        (self.family == Family::Single).then(|| &self.layout.positions()[0].component)
    }

    /// Refuses, on behalf of a method for stall patterns or iterations, a single code and one with an inner code.
    #[doc(hidden)]
    pub fn check_iterative_alone(&self, method: &str) -> Result<(), String> {
        match (self.single(), &self.inner) {
            (Some(_), _) => Err(format!(
                "{method} is for iterative codes, and {self} is a single word; `errfloor predict` gives its rates"
            )),
            (None, Some(_)) => Err(format!(
                "{method} assumes independent errors, which an inner code does not leave; name {} alone, or use \
                 `errfloor predict`",
                self.outer()
            )),
            (None, None) => Ok(()),
        }
    }

    /// Text that defines the code fully: its name, or its layout in a fixed form of TOML.
    #[doc(hidden)]
    pub fn definition(&self) -> String {
        if let Some(inner) = &self.inner {
            return format!("{}/{inner}", self.outer().definition());
        }
        match self.name.strip_prefix("custom:") {
            Some(name) => custom::write(name, &self.layout),
            None => self.name.clone(),
        }
    }

    /// The resolved name in dashed form.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The family.
    pub fn family(&self) -> Family {
        self.family
    }

    /// The positions and links.
    #[doc(hidden)]
    pub fn layout(&self) -> &Layout {
        &self.layout
    }

    /// The same code for formulas, with like positions as one. Its symbols may be numbered otherwise, so no decoder runs it.
    #[doc(hidden)]
    pub fn merged(&self) -> Self {
        Self { layout: self.layout.merged(), ..self.clone() }
    }

    /// The code with the shortest shifts that has the same stall patterns: the block code that every frame is, or one of
    /// the chains that it interleaves.
    #[doc(hidden)]
    pub fn with_least_shifts(&self) -> Self {
        let layout = self.layout.as_block_code().or_else(|| self.layout.deinterleaved());
        Self { layout: layout.unwrap_or_else(|| self.layout.clone()), ..self.clone() }
    }

    /// How many symbols of a frame are sent before the one that the layout numbers `cell`.
    #[doc(hidden)]
    pub fn sent_place(&self, cell: u32) -> u32 {
        self.transmission.place(cell as usize) as u32
    }

    /// What must be said beside any error rate of this code.
    pub fn remark(&self) -> Option<&'static str> {
        if self.family == Family::Ofec {
            Some(
                "oFEC is deployed with soft decoding, which is quoted at an input BER of 2.0e-2. Only a soft decoder, \
                 such as --decoder chase, answers for that; all else is for hard decisions.",
            )
        } else if !self.rate_is_exact() {
            Some(
                "The rate is a lower bound: it counts every parity check of the layout as independent. So a coding gain is \
                 a lower bound too, and an Eb/N0 or a gap to capacity an upper one.",
            )
        } else if self.layout.has_idle_shifts() {
            Some(
                "The shift couples nothing: this layout is a row of separate block codes, and has their threshold and floor.",
            )
        } else {
            None
        }
    }

    /// The distinct components, rows first.
    pub fn components(&self) -> Vec<&Component> {
        let mut distinct = Vec::new();
        for position in self.layout.positions() {
            if position.component.t() > 0 && !distinct.contains(&&position.component) {
                distinct.push(&position.component);
            }
        }
        distinct
    }

    /// The bits in one symbol: 1 for a binary code.
    pub fn symbol_bits(&self) -> u32 {
        self.layout.positions()[0].component.symbol_bits()
    }

    /// The bits in one frame: the whole array of a block code, or one period of a chain.
    pub fn frame_bits(&self) -> u64 {
        self.layout.frame_symbols() * u64::from(self.symbol_bits())
    }

    /// Data bits per sent bit. A chain is endless, so it loses nothing to termination.
    ///
    /// For some custom layouts this is a lower bound; see [`Code::rate_is_exact`].
    pub fn rate(&self) -> f64 {
        let outer = self.dimension.symbols as f64 / self.layout.frame_symbols() as f64;
        outer * self.inner.as_ref().map_or(1.0, InnerCode::rate)
    }

    /// The bits of data in one frame.
    #[doc(hidden)]
    pub fn data_bits(&self) -> u64 {
        self.dimension.symbols * u64::from(self.symbol_bits())
    }

    /// False where the rate counts every parity check as independent although some may not be.
    pub fn rate_is_exact(&self) -> bool {
        self.dimension.is_exact
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.name)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_and_rates_follow_the_closed_forms() {
        for (name, bits, data_bits) in [
            ("product:ebch-128-113", 128 * 128, 113 * 113),
            ("product:rs-8-6-q16+rs-8-4-q16", 64 * 4, 24 * 4),
            ("half-product:ebch-128-113", 128 * 127 / 2, 113 * 112 / 2),
            ("ofec", 4096, 3552),
            ("kp4", 5440, 5140),
            ("single:bch-255-239", 255, 239),
            ("g709.2-exact", 512 * 510, 512 * 478),
            ("zipper(w=1,delay=0):bch-126-112", 63, 49),
            ("zipper(w=7,delay=3):bch-126-111-sub1", 7 * 63, 7 * 48),
            ("holzbaur", 255 * 255, 255 * 236),
            ("braided:bch-720-690", 3 * 240 * 240, 3 * 240 * 240 - 2 * 240 * 30),
            ("half-braided:bch-720-690", (3 * 240 * 240 - 240) / 2, (3 * 240 * 240 - 240) / 2 - 240 * 30),
        ] {
            let code: Code = name.parse().unwrap();
            assert_eq!((code.frame_bits(), code.rate()), (bits, data_bits as f64 / bits as f64), "{name}");
            assert!(code.rate_is_exact(), "{name}");
        }
    }
}
