//! The supports on which stall patterns are planted: how many words they take from each site.

use errfloor_codes::Code;

use crate::Error;
use crate::decoding::strongest;
use crate::patch::Patch;
use crate::random::Rng;

const MAX_T: usize = 12;
/// The most sites over which a support spreads.
const MAX_SITES: usize = 8;
/// The most ways of spreading words over sites that are tried.
const MAX_SPREADS: f64 = 3.2e6;

/// How large a planted stall pattern can be.
#[derive(Clone, Copy, Debug)]
pub(super) struct Reach {
    pub words: usize,
    pub periods: usize,
}

fn ln_choose(n: usize, k: usize) -> f64 {
    (0..k).map(|index| ((n - index) as f64 / (index + 1) as f64).ln()).sum()
}

impl Reach {
    pub fn new(code: &Code) -> Result<Self, Error> {
        let (layout, t) = (code.layout(), strongest(code));
        let (positions, memory) = (layout.positions().len(), layout.memory());
        let periods = (MAX_SITES / positions).clamp(2 * memory + 1, 4 * memory + 1);
        let sites = periods * positions;
        let (least, most) = if layout.is_symmetric() { (t + 2, 2 * t + 8) } else { (2 * t + 2, 4 * t + 8) };
        let words = (least..=most).rfind(|&words| ln_choose(words + sites, sites) <= MAX_SPREADS.ln());
        match words.filter(|_| t <= MAX_T && sites <= MAX_SITES) {
            Some(words) => Ok(Self { words, periods }),
            None => Err(Error::TooLarge(format!(
                "--rare cannot plant the stall patterns of {code}: the limit is t = {MAX_T} (8 in a braided code), \
                 on at most {MAX_SITES} positions within two links of each other. Leave out --rare, or use \
                 `errfloor floor`"
            ))),
        }
    }

    /// Whether a support, in increasing order, is small enough.
    pub fn holds(&self, patch: &Patch, words: &[u32]) -> bool {
        let period = |word: u32| patch.place(patch.site_of(word)).0;
        words.len() <= self.words && period(words[words.len() - 1]) - period(words[0]) < self.periods
    }
}

/// The words that a support takes from each site, oldest first.
type Spread = [u8; MAX_SITES];

/// Every spread that can hold a stall pattern and starts in one period.
pub(super) struct Supports {
    first_site: usize,
    /// By number of words: the spreads, each with the running sum of their chances of being drawn.
    spreads: Vec<Vec<(Spread, f64)>>,
    /// By site and by words taken: the logarithm of the number of choices.
    ln_choices: Vec<Vec<f64>>,
}

impl Supports {
    pub fn new(patch: &Patch, reach: &Reach, first_period: usize) -> Self {
        let sites = patch.site(first_period, 0)..patch.site(first_period + reach.periods, 0);
        let choices = |site: usize| {
            let words = patch.words(site).len();
            (0..=reach.words.min(words)).map(|taken| ln_choose(words, taken)).collect()
        };
        let within = |site: usize| -> Vec<usize> {
            let crossing = patch.crossings(site).map(|crossing| crossing.0);
            crossing.filter(|other| sites.contains(other)).map(|other| other - sites.start).collect()
        };
        let neighbours: Vec<_> = sites.clone().map(|site| (patch.t(site), within(site))).collect();
        let (spreads, ln_choices) = (vec![Vec::new(); reach.words + 1], sites.clone().map(choices).collect());
        let mut supports = Self { first_site: sites.start, spreads, ln_choices };
        supports.list(&mut [0; MAX_SITES], 0, reach.words, &neighbours, patch.layout.positions().len());
        for spreads in &mut supports.spreads {
            let (largest, mut sum) = (spreads.iter().map(|spread| spread.1).fold(f64::MIN, f64::max), 0.0);
            for (_, chance) in spreads {
                sum += (*chance - largest).exp().max(1e-9);
                *chance = sum;
            }
        }
        supports
    }

    fn list(
        &mut self,
        spread: &mut Spread,
        site: usize,
        room: usize,
        neighbours: &[(usize, Vec<usize>)],
        first: usize,
    ) {
        if site == first && spread[..site].iter().all(|&taken| taken == 0) {
            return;
        }
        if site < neighbours.len() {
            for taken in 0..self.ln_choices[site].len().min(room + 1) {
                spread[site] = taken as u8;
                self.list(spread, site + 1, room - taken, neighbours, first);
            }
            return;
        }
        let (mut cells, mut errors) = (0, 0);
        for (site, (t, others)) in neighbours.iter().enumerate().filter(|&(site, _)| spread[site] > 0) {
            let crossed: usize =
                others.iter().map(|&other| usize::from(spread[other]) - usize::from(other == site)).sum();
            if crossed <= *t {
                return;
            }
            cells += usize::from(spread[site]) * crossed;
            errors += usize::from(spread[site]) * (t + 1);
        }
        // A rough count of the patterns on such supports, so that the importance weights are even.
        let ln_chance = self.ln_count(spread) + errors as f64 / 2.0 * (cells as f64).ln();
        let words = self.spreads.len() - 1 - room;
        self.spreads[words].push((*spread, ln_chance));
    }

    fn ln_count(&self, spread: &Spread) -> f64 {
        self.ln_choices.iter().zip(spread).map(|(choices, &taken)| choices[usize::from(taken)]).sum()
    }

    /// The numbers of words that a stall pattern can have.
    pub fn sizes(&self) -> impl Iterator<Item = usize> {
        (0..self.spreads.len()).filter(|&words| !self.spreads[words].is_empty())
    }

    /// A support of one of the [`Self::sizes`], in increasing order, and `−ln` of the chance of drawing it.
    pub fn draw(&self, patch: &Patch, size: usize, rng: &mut Rng) -> (Vec<u32>, f64) {
        let spreads = &self.spreads[size];
        let total = spreads[spreads.len() - 1].1;
        let target = rng.uniform() * total;
        let index = spreads.partition_point(|spread| spread.1 <= target).min(spreads.len() - 1);
        let (spread, sum) = &spreads[index];
        let chance = (sum - index.checked_sub(1).map_or(0.0, |before| spreads[before].1)) / total;
        let mut words = Vec::with_capacity(size);
        for (site, &taken) in spread.iter().enumerate().filter(|&(_, &taken)| taken > 0) {
            let (choices, full) = (patch.words(self.first_site + site), words.len() + usize::from(taken));
            while words.len() < full {
                let word = choices.start + rng.below(choices.len()) as u32;
                if !words.contains(&word) {
                    words.push(word);
                }
            }
        }
        words.sort_unstable();
        (words, self.ln_count(spread) - chance.ln())
    }
}
