//! Patterns whose words lie at many sites, of which only some cross: zipper codes and oFEC.
//!
//! Words and a pattern are drawn apart, and kept if every error falls where its two words cross. That is uniform over
//! the patterns whose words lie within twice the memory, as all of the smallest do.

use errfloor_codes::{Side, Sites};

use crate::frame::patch::Patch;
use crate::machine::random::Rng;

pub(super) struct Scattered {
    sites: Sites,
    /// The words of the first period.
    oldest: Vec<u32>,
    /// The words from there on that are rows of the code, and those that are its columns. If it has no sides, both hold all.
    rows: Vec<u32>,
    columns: Vec<u32>,
    /// The size of the largest pool that the rows of a pattern may come from, and of that for its columns.
    most_rows: usize,
    most_columns: usize,
}

impl Scattered {
    /// Patterns that start in `period`.
    pub fn new(patch: &Patch, period: usize) -> Self {
        let sites = patch.layout.sites();
        let words = |periods: usize, keep: &dyn Fn(usize) -> bool| -> Vec<u32> {
            let range = patch.site(period, 0)..patch.site(period + periods, 0);
            range.filter(|&site| keep(site)).flat_map(|site| patch.words(site)).collect()
        };
        let pool = |side| {
            words(2 * patch.layout.memory() + 1, &|site| !sites.has_sides() || sites.side(site) == side)
        };
        let oldest = words(1, &|_| true);
        let [rows, columns] = [Side::Row, Side::Column].map(pool);
        let mut scattered = Self { sites, oldest, rows, columns, most_rows: 0, most_columns: 0 };
        for index in 0..scattered.oldest.len() {
            let (rows, columns) = scattered.pools(patch.site_of(scattered.oldest[index]));
            let [rows, columns] = [rows.len(), columns.len()];
            scattered.most_rows = scattered.most_rows.max(rows);
            scattered.most_columns = scattered.most_columns.max(columns);
        }
        scattered
    }

    /// The words for the rows and for the columns of a pattern whose first row is at this site.
    fn pools(&self, site: usize) -> (&[u32], &[u32]) {
        match self.sites.side(site) {
            Side::Row => (&self.rows, &self.columns),
            _ => (&self.columns, &self.rows),
        }
    }

    /// The most rows, and the most columns.
    pub fn room(&self) -> [usize; 2] {
        [self.most_rows, self.most_columns]
    }

    /// One attempt at the words of a pattern: so many rows, the first of them in the oldest site, and then the columns.
    pub fn words(&self, patch: &Patch, rng: &mut Rng, [rows, cols]: [usize; 2]) -> Option<Vec<u32>> {
        let first = self.oldest[rng.below(self.oldest.len())];
        let oldest_site = patch.site_of(first);
        let (row_pool, column_pool) = self.pools(oldest_site);
        let mut words = vec![first];
        for rank in 1..rows + cols {
            let word = if rank < rows {
                *row_pool.get(rng.below(self.most_rows))?
            } else {
                *column_pool.get(rng.below(self.most_columns))?
            };
            if patch.site_of(word) < oldest_site || words.contains(&word) {
                return None;
            }
            words.push(word);
        }
        // Any of the rows in the oldest site could have come first, and a pattern must count once.
        let firsts = words[..rows].iter().filter(|&&word| patch.site_of(word) == oldest_site).count();
        (rng.below(firsts) == 0).then_some(words)
    }
}
