//! Scattered sets of cells that cost nothing to list.

use crate::machine::random::Rng;

/// A random share of the cells of a frame: those that an invertible hash maps below a bound.
pub(super) struct Scatter {
    factor: u32,
    offset: u32,
    mask: u32,
    pub size: u32,
}

impl Scatter {
    pub fn new(rng: &mut Rng, cells: u32, share: f64) -> Self {
        let all = cells.next_power_of_two();
        let size = (share.min(1.0) * f64::from(all)).ceil() as u32;
        Self { factor: rng.bits() as u32 | 1, offset: rng.bits() as u32, mask: all - 1, size }
    }

    pub fn holds(&self, cell: u32) -> bool {
        cell.wrapping_mul(self.factor).wrapping_add(self.offset) & self.mask < self.size
    }

    /// The map from a hash to its cell. Each step of Newton's method doubles the right bits of the inverse.
    pub fn cell_of(&self) -> impl Fn(u32) -> u32 {
        let newton = |x: u32, _| x.wrapping_mul(2_u32.wrapping_sub(self.factor.wrapping_mul(x)));
        let inverse = (0..4).fold(self.factor, newton);
        move |hash| hash.wrapping_sub(self.offset).wrapping_mul(inverse) & self.mask
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_cells_of_the_hashes_are_those_that_it_holds() {
        for seed in 0..20 {
            let scatter = Scatter::new(&mut Rng::new(&[seed]), 1000, 0.3);
            let mut listed: Vec<u32> = (0..scatter.size).map(scatter.cell_of()).collect();
            listed.sort_unstable();
            assert!(listed.into_iter().eq((0..1024).filter(|&cell| scatter.holds(cell))));
        }
    }
}
