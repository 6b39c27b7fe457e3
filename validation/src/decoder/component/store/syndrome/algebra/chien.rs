//! Chien's search, 64 places at a time and with no multiplication.
//!
//! Along `x = 1, α, α², …` the term `c·xʲ` runs through the powers of α in steps of `j`, from a start that
//! depends on `c`. So its values are a slice of one table, and the polynomial's are the sum of a few slices.

use errfloor_codes::{Field, Symbol};

use super::syndrome::MAX_T;
use crate::machine::isa::Isa;
use crate::machine::lanes::{LANES, ones, select};

pub(super) struct Chien {
    /// The powers of α that are tried.
    pub reach: usize,
    /// For each power of `x` from the first, and each coefficient: where the values of the term start.
    starts: Vec<Vec<u32>>,
    values: Vec<Symbol>,
}

impl Chien {
    /// The search for polynomials up to a degree.
    pub fn new(field: &Field, degree: usize, reach: usize) -> Self {
        let order = field.order();
        let room = reach.next_multiple_of(LANES);
        // The values of a zero term come first.
        let mut values = vec![0; room];
        let starts_of_power = |step: usize| {
            let mut starts = vec![0; order + 1];
            // A step that shares a factor with the order has several cycles.
            for first in 0..order.min(step) {
                let cycle = values.len();
                let mut exponent = first;
                while starts[usize::from(field.exp(exponent))] == 0 {
                    starts[usize::from(field.exp(exponent))] = values.len() as u32;
                    values.push(field.exp(exponent));
                    exponent = (exponent + step) % order;
                }
                if values.len() > cycle {
                    (cycle..cycle + room).for_each(|earlier| values.push(values[earlier]));
                }
            }
            starts
        };
        Self { reach, starts: (1..=degree).map(starts_of_power).collect(), values }
    }

    /// The logarithms of the roots of a polynomial, given highest degree first, if all lie within reach.
    #[inline(never)]
    pub fn roots(&self, isa: Isa, coefficients: &[Symbol]) -> Option<[usize; MAX_T]> {
        let (&constant, higher) = coefficients.split_last()?;
        let mut starts = [0; MAX_T];
        for ((start, table), &coefficient) in starts.iter_mut().zip(&self.starts).zip(higher.iter().rev()) {
            *start = table[usize::from(coefficient)] as usize;
        }
        // The stretches of places that hold roots, noted without a branch.
        let mut stretches = [(0, 0); MAX_T + 1];
        let mut noted = 0;
        let mut count = 0;
        isa.run(
            #[inline(always)]
            || {
                for first in (0..self.reach).step_by(LANES) {
                    let mut sums = [constant; LANES];
                    for start in &starts[..higher.len()] {
                        let term = &self.values[start + first..][..LANES];
                        sums.iter_mut().zip(term).for_each(|(sum, value)| *sum ^= value);
                    }
                    let roots = select(&sums, |sum| sum == 0)
                        & u64::MAX >> (first + LANES).saturating_sub(self.reach);
                    stretches[noted] = (first, roots);
                    noted += usize::from(roots != 0);
                    count += roots.count_ones() as usize;
                }
            },
        );
        (count == higher.len()).then(|| {
            let found =
                stretches[..noted].iter().flat_map(|&(first, roots)| ones(roots).map(move |at| first + at));
            let mut logs = [0; MAX_T];
            logs.iter_mut().zip(found).for_each(|(slot, log)| *slot = log);
            logs
        })
    }
}
