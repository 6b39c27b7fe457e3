//! The two numberings of the symbols of a frame.

use errfloor_codes::Code;

/// Translates between a symbol's *cell*, its number in the layout, and its *place*: how many are sent before it.
pub(crate) struct SendingOrder {
    /// The place of each cell, and the cell of each place. Both are empty if the numberings agree.
    places: Vec<u32>,
    cells: Vec<u32>,
    symbol_bits: u32,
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
        Self { places, cells, symbol_bits: code.symbol_bits() }
    }

    pub fn cell(&self, place: u32) -> u32 {
        self.cells.get(place as usize).copied().unwrap_or(place)
    }

    pub fn place(&self, cell: u32) -> u32 {
        self.places.get(cell as usize).copied().unwrap_or(cell)
    }

    /// How many bits are sent before this bit of the layout.
    pub fn place_of_bit(&self, bit: u32) -> u32 {
        self.place(bit / self.symbol_bits) * self.symbol_bits + bit % self.symbol_bits
    }
}
