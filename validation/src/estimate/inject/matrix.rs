//! Uniformly drawn stall patterns of one shape and weight.
//!
//! Two rejection samplers take turns. Each is exactly uniform when it accepts, so the first to accept is too.
//! One pairs the ends of the errors at random, and suits sparse patterns. The other fills each row at random,
//! and suits dense ones.

use crate::machine::random::Rng;

/// Draws the numbers of errors in a set of words, given their sum, with a weight for each number.
struct Degrees {
    /// For each word, the weight of each number of errors.
    weights: Vec<Vec<f64>>,
    /// By words and by errors: the total weight of the ways in which the first words can hold those errors.
    ways: Vec<Vec<f64>>,
}

impl Degrees {
    fn new(least: &[usize], most: usize, sum: usize, weight: impl Fn(usize) -> f64) -> Self {
        // Tilting by the mean changes no conditional chance, and keeps the sums in the range of a double.
        let mean = (sum / least.len()).clamp(1, most);
        let tilt = weight(mean - 1) / weight(mean);
        let tilted = |errors: usize| weight(errors) / weight(mean) * tilt.powi(errors as i32 - mean as i32);
        let of_word = |&least: &usize| {
            (0..=most).map(|errors| if errors < least { 0.0 } else { tilted(errors) }).collect()
        };
        let weights: Vec<Vec<f64>> = least.iter().map(of_word).collect();
        let mut ways = vec![(0..=sum).map(|errors| f64::from(errors == 0)).collect::<Vec<f64>>()];
        for (word, weights) in weights.iter().enumerate() {
            let total = |errors: usize| {
                (0..=most.min(errors)).map(|own| weights[own] * ways[word][errors - own]).sum()
            };
            ways.push((0..=sum).map(total).collect());
        }
        Self { weights, ways }
    }

    fn draw(&self, rng: &mut Rng) -> Vec<usize> {
        let mut degrees = vec![0; self.weights.len()];
        let mut left = self.ways[0].len() - 1;
        for (word, weights) in self.weights.iter().enumerate().rev() {
            let mut target = rng.uniform() * self.ways[word + 1][left];
            for (own, weight) in weights.iter().enumerate().take(left + 1) {
                let share = weight * self.ways[word][left - own];
                degrees[word] = if share > 0.0 && target >= 0.0 { own } else { degrees[word] };
                target -= share;
            }
            left -= degrees[word];
        }
        degrees
    }

    /// Each word, once for each of its errors.
    fn ends(&self, rng: &mut Rng) -> Vec<usize> {
        self.draw(rng)
            .into_iter()
            .enumerate()
            .flat_map(|(word, errors)| std::iter::repeat_n(word, errors))
            .collect()
    }
}

fn factorial(n: usize) -> f64 {
    (1..=n).map(|factor| factor as f64).product()
}

/// A source of patterns. Each is a list of (row, column) pairs.
pub(super) struct Matrices {
    /// The fewest errors in each row and in each column. A symmetric pattern has no columns of its own.
    least: (Vec<usize>, Option<Vec<usize>>),
    weight: usize,
    row_ends: Degrees,
    /// The ends in the columns, and the rows as the dense sampler fills them.
    rectangle: Option<(Degrees, Degrees)>,
}

impl Matrices {
    /// The weight must be one that the shape can have.
    pub fn new(rows: Vec<usize>, columns: Option<Vec<usize>>, weight: usize) -> Self {
        let ends =
            |least: &[usize], most, sum| Degrees::new(least, most, sum, |errors| 1.0 / factorial(errors));
        let (row_ends, rectangle) = match &columns {
            None => (ends(&rows, rows.len() - 1, 2 * weight), None),
            Some(columns) => {
                let width = columns.len();
                let filled = Degrees::new(&rows, width, weight, |errors| {
                    1.0 / factorial(errors) / factorial(width - errors)
                });
                (ends(&rows, width, weight), Some((ends(columns, rows.len(), weight), filled)))
            }
        };
        Self { least: (rows, columns), weight, row_ends, rectangle }
    }

    /// A pattern, unless so many attempts all fail.
    pub fn draw(&self, rng: &mut Rng, attempts: usize) -> Option<Vec<(usize, usize)>> {
        (0..attempts).find_map(|_| self.by_pairing(rng).or_else(|| self.by_filling(rng)))
    }

    fn by_pairing(&self, rng: &mut Rng) -> Option<Vec<(usize, usize)>> {
        let mut ends = self.row_ends.ends(rng);
        let count = ends.len();
        let ends = rng.choose(&mut ends, count);
        let mut pairs: Vec<_> = match &self.rectangle {
            Some((column_ends, _)) => ends.iter().copied().zip(column_ends.ends(rng)).collect(),
            None => ends.chunks_exact(2).map(|pair| (pair[0].min(pair[1]), pair[0].max(pair[1]))).collect(),
        };
        pairs.sort_unstable();
        pairs.dedup();
        pairs.retain(|(row, column)| self.rectangle.is_some() || row != column);
        (pairs.len() == self.weight).then_some(pairs)
    }

    fn by_filling(&self, rng: &mut Rng) -> Option<Vec<(usize, usize)>> {
        let least = self.least.1.as_ref().unwrap_or(&self.least.0);
        let mut pairs = Vec::new();
        let mut errors = vec![0; least.len()];
        if let Some((_, filled)) = &self.rectangle {
            let mut columns: Vec<usize> = (0..least.len()).collect();
            for (row, count) in filled.draw(rng).into_iter().enumerate() {
                pairs.extend(rng.choose(&mut columns, count).iter().map(|&column| (row, column)));
            }
        } else {
            let mut cells: Vec<_> =
                (0..least.len()).flat_map(|column| (0..column).map(move |row| (row, column))).collect();
            pairs.extend(rng.choose(&mut cells, self.weight));
            pairs.iter().for_each(|&(row, _)| errors[row] += 1);
        }
        pairs.iter().for_each(|&(_, column)| errors[column] += 1);
        errors.iter().zip(least).all(|(errors, least)| errors >= least).then_some(pairs)
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashMap;

    use super::*;

    /// Every stall pattern of a shape, found by trying every subset of its cells.
    fn brute_force(least: &[usize], cells: &[(usize, usize)], first_column: usize, weight: usize) -> usize {
        let is_stall = |subset: &u32| {
            let mut errors = vec![0; least.len()];
            for (_, &(row, column)) in cells.iter().enumerate().filter(|(cell, _)| subset >> cell & 1 == 1) {
                errors[row] += 1;
                errors[first_column + column] += 1;
            }
            subset.count_ones() as usize == weight
                && errors.iter().zip(least).all(|(errors, least)| errors >= least)
        };
        (0..1 << cells.len()).filter(is_stall).count()
    }

    #[test]
    fn both_samplers_are_uniform() {
        let rectangle: Vec<_> = (0..3).flat_map(|row| (0..4).map(move |column| (row, column))).collect();
        let triangle: Vec<_> = (0..5).flat_map(|column| (0..column).map(move |row| (row, column))).collect();
        for (matrices, count) in [
            (
                Matrices::new(vec![2, 2, 3], Some(vec![2; 4]), 9),
                brute_force(&[2, 2, 3, 2, 2, 2, 2], &rectangle, 3, 9),
            ),
            (Matrices::new(vec![2; 5], None, 6), brute_force(&[2; 5], &triangle, 0, 6)),
        ] {
            for sampler in [Matrices::by_pairing, Matrices::by_filling] {
                let mut rng = Rng::new(&[5]);
                let mut seen = HashMap::new();
                for mut pattern in
                    std::iter::repeat_with(|| sampler(&matrices, &mut rng)).flatten().take(100 * count)
                {
                    pattern.sort_unstable();
                    *seen.entry(pattern).or_insert(0.0) += 1.0;
                }
                let chi_square: f64 = seen.values().map(|times: &f64| (times - 100.0).powi(2) / 100.0).sum();
                assert_eq!(seen.len(), count);
                assert!(
                    chi_square < count as f64 + 5.0 * (2.0 * count as f64).sqrt(),
                    "{chi_square} for {count}"
                );
            }
        }
    }
}
