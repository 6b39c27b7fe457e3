//! The chance that given rows and columns come to hold a stall pattern, pass by pass.
//!
//! A word is *locked* once it holds errors in all its cells of the block. The state is the number of locked words on each
//! side, and the number of errors in the cells between the others. Those errors are taken to lie anywhere alike, and the
//! words of a pass are independent given them.

use std::collections::BTreeMap;

use super::word::{Outcome, Side, binomial_chances, small_choose};
use crate::real::waterfall::Background;

/// The open cells are followed up to so many errors more than the block still needs.
const SPARE_ERRORS: usize = 3;
/// The passes that meet other errors, and those that follow without any.
const BUSY_PASSES: usize = 8;
const QUIET_PASSES: usize = 2;
/// A pass whose words have fewer other errors than this is as good as quiet.
const QUIET: f64 = 1e-3;

/// Rows, which are decoded first, and columns.
#[derive(Clone, Copy, Debug)]
pub(super) struct Block<'a> {
    pub sides: [Side<'a>; 2],
    /// The words of each side that are followed.
    pub words: [usize; 2],
}

/// By the locked words of each side: the chances of each number of errors in the open cells.
type States = BTreeMap<[usize; 2], Vec<f64>>;

/// The words of one pass so far, by the errors that they took in, their locks, their clearings and the errors that they leave.
type Partial = BTreeMap<(usize, usize), Vec<Vec<f64>>>;

impl Block<'_> {
    /// The chance of a stall, times `scale`, if `locked` columns are locked before the rows see a channel with this `p`.
    pub fn stall(&self, locked: usize, p: f64, passes: &[Background], scale: f64) -> f64 {
        let busy =
            passes.iter().take(BUSY_PASSES).rposition(|pass| pass.errors > QUIET).map_or(1, |last| last + 1);
        let quiet = std::iter::repeat_n(Background::default(), QUIET_PASSES + usize::from(busy == 1));
        let mut stalled = 0.0;
        let mut states = States::from([([0, locked], vec![scale])]);
        for (pass, background) in passes[..busy].iter().copied().chain(quiet).enumerate() {
            let mut next = States::new();
            // The cells that are not followed count only at a word's first decoding, since they are not drawn anew.
            let sides = if pass < 2 {
                self.sides
            } else {
                self.sides.map(|side| Side { unfollowed: (0, 0.0), ..side })
            };
            let block = Block { sides, ..*self };
            for (&locks, chances) in &states {
                let channel = (pass == 0).then_some(p);
                stalled += block.pass(pass % 2, locks, chances, channel, background, &mut next);
            }
            states = next;
        }
        stalled
    }

    /// The most errors that are followed in the open cells, and the locks that each side still lacks for a stall.
    fn room(&self, locks: [usize; 2]) -> (usize, [usize; 2]) {
        let lacks = [0, 1].map(|side| self.sides[1 - side].need().saturating_sub(locks[side]));
        let cells = (self.words[0] - locks[0]) * (self.words[1] - locks[1]);
        ((lacks[0] * lacks[1] + SPARE_ERRORS).min(cells), lacks)
    }

    /// Decodes one side from one state. Adds what goes on to `next`, and gives what has stalled. With a `channel`, the open
    /// cells take their errors from that.
    fn pass(
        &self,
        side: usize,
        locks: [usize; 2],
        chances: &[f64],
        channel: Option<f64>,
        background: Background,
        next: &mut States,
    ) -> f64 {
        let (own, other) = (self.sides[side], 1 - side);
        let words = self.words[side] - locks[side];
        let open = self.words[other] - locks[other];
        let (most, lacks) = self.room(locks);
        // The other side's locked words return to their codeword as long as enough of their errors stay.
        let may_clear = if locks[other] == 0 {
            None
        } else {
            Some(self.words[side].saturating_sub(self.sides[other].need()))
        };
        // Each choice of a word: the errors that it takes from the total, its weight, and what becomes of it.
        let outcome = |held: usize| own.decode(locks[other], open, held, background);
        let choices: Vec<(usize, usize, f64, Outcome)> = match channel {
            Some(p) => binomial_chances(open, p, open)
                .into_iter()
                .enumerate()
                .map(|(held, chance)| (0, held, chance, outcome(held)))
                .collect(),
            None => (0..=open.min(chances.len() - 1))
                .map(|held| (held, held, small_choose(open, held), outcome(held)))
                .collect(),
        };
        // Rows of a table are the errors that are still to be taken, and columns those that are left.
        let table = || vec![vec![0.0; most + 1]; chances.len()];
        let mut first = table();
        for (errors, chance) in chances.iter().enumerate() {
            first[errors][0] = chance / small_choose(words * open, errors);
        }
        let mut partial = Partial::from([((0, 0), first)]);
        for _ in 0..words {
            let mut after = Partial::new();
            for (&(locked, cleared), before) in &partial {
                let mut add = |key: (usize, usize), taken: usize, left: usize, weight: f64| {
                    if weight > 0.0 && may_clear.is_none_or(|most| key.1 <= most) {
                        shift(before, taken, left, weight, after.entry(key).or_insert_with(table));
                    }
                };
                for (taken, held, weight, outcome) in &choices {
                    add(((locked + 1).min(lacks[side]), cleared), *taken, 0, weight * outcome.locks);
                    add(
                        (locked, cleared + usize::from(may_clear.is_some())),
                        *taken,
                        0,
                        weight * outcome.clears,
                    );
                    for (added, chance) in outcome.adds.iter().enumerate() {
                        add((locked, cleared), *taken, held + added, weight * chance);
                    }
                }
            }
            partial = after;
        }
        let mut stalled = 0.0;
        for ((locked, _), table) in partial {
            if locked == lacks[side] {
                stalled += table[0].iter().sum::<f64>();
                continue;
            }
            let mut locks = locks;
            locks[side] += locked;
            let most = self.room(locks).0;
            let chances = next.entry(locks).or_insert_with(|| vec![0.0; most + 1]);
            table[0].iter().enumerate().for_each(|(errors, chance)| chances[errors.min(most)] += chance);
        }
        stalled
    }
}

/// Adds `from` times `weight` to `to`, with `taken` fewer errors to come and `left` more left.
fn shift(from: &[Vec<f64>], taken: usize, left: usize, weight: f64, to: &mut [Vec<f64>]) {
    for (from, to) in from.iter().skip(taken).zip(to) {
        let (fits, beyond) = from.split_at(from.len().saturating_sub(left));
        let start = to.len() - fits.len();
        to[start..].iter_mut().zip(fits).for_each(|(to, from)| *to += weight * from);
        if let Some(last) = to.last_mut() {
            *last += weight * beyond.iter().sum::<f64>();
        }
    }
}
