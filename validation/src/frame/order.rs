//! The two numberings of the symbols of a frame.

use errfloor_codes::Code;

use super::llrs::Llrs;
use super::symbol::SymbolError;

/// Translates between a symbol's *cell*, its number in the layout, and its *place*: how many are sent before it.
pub(crate) struct SendingOrder {
    /// The place of each cell, and the cell of each place. Both are empty if the numberings agree.
    places: Vec<u32>,
    cells: Vec<u32>,
    symbol_bits: u32,
    frame_bits: usize,
}

impl SendingOrder {
    pub fn new(code: &Code) -> Self {
        let all = 0..code.layout().frame_symbols() as u32;
        let mut places = Vec::new();
        if all.clone().any(|cell| code.sent_place(cell) != cell) {
            places.extend(all.clone().map(|cell| code.sent_place(cell)));
        }
        let mut cells = vec![0; places.len()];
        for (cell, &place) in all.zip(&places) {
            cells[place as usize] = cell;
        }
        Self { places, cells, symbol_bits: code.symbol_bits(), frame_bits: code.frame_bits() as usize }
    }

    pub fn cell(&self, place: u32) -> u32 {
        self.cells.get(place as usize).copied().unwrap_or(place)
    }

    pub fn place(&self, cell: u32) -> u32 {
        self.places.get(cell as usize).copied().unwrap_or(cell)
    }

    /// The errors of one frame, with places for cells and in their order.
    pub fn sorted_as_sent(&self, mut errors: Vec<SymbolError>) -> Vec<SymbolError> {
        errors.iter_mut().for_each(|error| error.cell = self.place(error.cell));
        errors.sort_unstable();
        errors
    }

    /// The ratios of the frame of this age, in the order of sending.
    pub fn llrs_as_sent(&self, llrs: &mut dyn Llrs, age: usize) -> Vec<f64> {
        let mut by_cell = vec![0.0; self.frame_bits];
        llrs.fill(age, &mut by_cell);
        let mut sent = vec![0.0; self.frame_bits];
        for (bit, llr) in (0..).zip(by_cell) {
            sent[self.place_of_bit(bit) as usize] = llr;
        }
        sent
    }

    /// How many bits are sent before this bit of the layout.
    pub fn place_of_bit(&self, bit: u32) -> u32 {
        self.place(bit / self.symbol_bits) * self.symbol_bits + bit % self.symbol_bits
    }
}
