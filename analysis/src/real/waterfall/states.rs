//! The states of a word between two of its decodings, and the steps that lead from one decoding to the next.

use std::collections::HashMap;
use std::hash::Hash;

use super::draw::Kernel;
use crate::count::choose;
use crate::real::component::{Miscorrection, Word};

/// Miscorrections that are rarer than this together count as failures. They change a threshold by less.
const NEGLIGIBLE: f64 = 2e-4;
/// A way to miscorrect that has less than this share of them is left to the others, which keeps the states few.
const MINOR: f64 = 0.1;
/// A word takes at most this many more than `t` of its neighbours' miscorrections at a time.
const SPARE_ARRIVALS: usize = 4;

/// What a word remembers of its last decoding.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Memory {
    /// Nothing that matters: its next decoding is a fresh draw.
    None,
    /// It failed and has not changed, so it will fail again.
    Failed,
    /// It reached a wrong codeword, from which it is now so far.
    Near(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct State {
    /// The errors that its neighbours have seen.
    errors: usize,
    /// The errors that they have not: those that it has just made, or later those that they have just made.
    fresh: usize,
    memory: Memory,
}

/// A sparse linear map, as its input, its output and a factor for each entry.
pub(super) type Map = Vec<(usize, usize, f64)>;

/// The steps of the words of one component.
#[derive(Clone, Debug)]
pub(super) struct Steps {
    /// From the states after a decoding: which of the errors that a word kept are still there.
    pub keep_old: Kernel,
    /// Then which of those that it made are.
    pub keep_made: Kernel,
    /// In place of those two, from one state: the errors of a word that has not been decoded.
    pub start: Kernel,
    /// The errors that its neighbours have made.
    pub arrive: Kernel,
    /// To the states before a decoding, and then the number of those errors that the decoding will leave.
    pub merge: Map,
    pub decode: Kernel,
    /// From the states after a decoding, to the errors that it left and to those that it made.
    pub left: Vec<f64>,
    pub made: Vec<f64>,
}

/// Numbers states as they are first met.
struct Index<T> {
    numbers: HashMap<T, usize>,
    states: Vec<T>,
}

impl<T: Copy + Eq + Hash> Index<T> {
    fn new() -> Self {
        Self { numbers: HashMap::new(), states: Vec::new() }
    }

    fn of(&mut self, state: T) -> usize {
        *self.numbers.entry(state).or_insert_with(|| {
            self.states.push(state);
            self.states.len() - 1
        })
    }
}

impl State {
    const fn plain(errors: usize) -> Self {
        Self { errors, fresh: 0, memory: Memory::None }
    }
}

impl Memory {
    /// After so many of the word's symbols have changed.
    fn after(self, changes: usize, t: usize) -> Self {
        match self {
            Self::Failed if changes == 0 => Self::Failed,
            Self::Near(distance) if distance + changes <= t => Self::Near(distance + changes),
            _ => Self::None,
        }
    }
}

impl Steps {
    /// For words with at most `most` errors.
    pub fn new(word: &Word, most: usize) -> Self {
        let t = word.t;
        let ready = ready_states(word, most);
        let mut decoded = Index::new();
        let mut decode = Kernel::default();
        for &state in &ready.states {
            let options = outcomes(word, state, most).into_iter();
            decode.push(0, options.map(|(state, chance)| (decoded.of(state), chance)).collect::<Vec<_>>());
        }

        let mut thinned = Index::new();
        let mut keep_old = binomial(&decoded.states, &mut thinned, |state| {
            let keep = move |kept| State {
                errors: kept,
                memory: state.memory.after(state.errors - kept, t),
                ..state
            };
            (state.errors, (0..=state.errors).map(keep).collect())
        });
        keep_old.is_thinning = true;
        // The states before a decoding are listed already, and the thinned ones are among them.
        let mut waiting = Index { numbers: ready.numbers.clone(), states: ready.states.clone() };
        let mut keep_made = binomial(&thinned.states, &mut waiting, |state| {
            let memory = |kept| state.memory.after(state.fresh - kept, t);
            let keep = |kept| State { errors: state.errors + kept, fresh: 0, memory: memory(kept) };
            (state.fresh, (0..=state.fresh).map(keep).collect())
        });
        let mut start =
            binomial(&[State::plain(0)], &mut waiting, |_| (word.n, (0..=most).map(State::plain).collect()));
        keep_made.outputs = waiting.states.len();
        start.outputs = waiting.states.len();

        let mut hit = Index::new();
        let arrive = binomial(&waiting.states, &mut hit, |state| {
            let add = |fresh| match (state.memory, state.memory.after(fresh, t)) {
                // It returns to its wrong codeword, and so clears them.
                (Memory::Near(_), Memory::Near(_)) => state,
                (_, memory) => State { fresh, memory, ..state },
            };
            (word.n - state.errors, (0..=(most - state.errors).min(t + SPARE_ARRIVALS)).map(add).collect())
        });
        let mut merge = Map::new();
        for (input, state) in hit.states.iter().enumerate() {
            let errors = state.errors + state.fresh;
            merge.push((input, ready.numbers[&State { errors, fresh: 0, ..*state }], 1.0));
            if state.fresh > 0 && errors > t {
                let removed: f64 =
                    word.miscorrections(errors).iter().map(|way| way.chance * way.removed as f64).sum();
                merge.push((input, ready.states.len(), state.fresh as f64 * (1.0 - removed / errors as f64)));
            }
        }
        let left = decoded.states.iter().map(|state| state.errors as f64).collect();
        let made = decoded.states.iter().map(|state| state.fresh as f64).collect();
        Self { keep_old, keep_made, start, arrive, merge, decode, left, made }
    }
}

/// Every state in which a word may come to be decoded.
fn ready_states(word: &Word, most: usize) -> Index<State> {
    let mut ready = Index::new();
    let is_wrong = |(state, _): &(State, f64)| state.memory == Memory::Near(0);
    let miscorrects =
        (0..=most).any(|errors| outcomes(word, State::plain(errors), most).iter().any(is_wrong));
    for errors in 0..=most {
        ready.of(State::plain(errors));
        if errors > word.t {
            ready.of(State { memory: Memory::Failed, ..State::plain(errors) });
        }
        for distance in (0..=word.t).filter(|distance| miscorrects && errors + distance >= word.d) {
            ready.of(State { memory: Memory::Near(distance), ..State::plain(errors) });
        }
    }
    ready
}

/// The states that a decoding leads to, with their chances.
fn outcomes(word: &Word, state: State, most: usize) -> Vec<(State, f64)> {
    if state.memory != Memory::None {
        return vec![(state, 1.0)];
    }
    if state.errors <= word.t {
        return vec![(State::plain(0), 1.0)];
    }
    let mut ways = word.miscorrections(state.errors);
    ways.retain(|way| state.errors - way.removed + way.made <= most);
    let chance: f64 = ways.iter().map(|way| way.chance).sum();
    ways.retain(|way| chance >= NEGLIGIBLE && way.chance >= MINOR * chance);
    let major: f64 = ways.iter().map(|way| way.chance).sum();
    let wrong = |way: &Miscorrection| {
        let reached = State { errors: state.errors - way.removed, fresh: way.made, memory: Memory::Near(0) };
        (reached, way.chance * chance / major)
    };
    let mut found: Vec<_> = ways.iter().map(wrong).collect();
    let failure = if found.is_empty() { 1.0 } else { 1.0 - chance };
    if failure >= NEGLIGIBLE {
        found.push((State { memory: Memory::Failed, ..state }, failure));
    }
    found
}

/// The kernel in which each source has some trials, and goes to the `k`-th of some states if `k` of them succeed.
fn binomial(
    sources: &[State],
    index: &mut Index<State>,
    options: impl Fn(State) -> (usize, Vec<State>),
) -> Kernel {
    let mut kernel = Kernel::default();
    for &source in sources {
        let (trials, states) = options(source);
        let weighted =
            states.into_iter().enumerate().map(|(k, state)| (index.of(state), choose(trials, k).value()));
        kernel.push(trials, weighted.collect::<Vec<_>>());
    }
    kernel
}
