//! Supports, the sets of words on which a failure rests, and their classes.

use super::constants::{MAX_SEARCHED_CODEWORD, MAX_SUPPORT};
use super::setup::Setup;
use crate::frame::patch::{Edge, Patch};

/// In the name of a class, it follows a side that is a codeword.
const CODEWORD_MARK: &str = "c";

/// One side of a support: its words that cross one of its words.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct SupportSide {
    /// Whether they cross it at the ones of a codeword.
    pub is_codeword: bool,
    pub words: usize,
}

/// The supports that consist of all their words that cross one word, and the rest, which cross one of those.
///
/// In a product code the two sides are the rows and the columns. If one word crosses all others, it is the second.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Class(pub [SupportSide; 2]);

/// The words that are left when every word with at most `t` of these errors loses them, again and again.
/// `counts` has a zero for each word, before and after.
pub(super) fn core(patch: &Patch, edges: &mut Vec<Edge>, counts: &mut [u32]) -> Vec<u32> {
    edges.iter().flat_map(|edge| edge.words).for_each(|word| counts[word as usize] += 1);
    let mut before = usize::MAX;
    while edges.len() < before {
        before = edges.len();
        edges.retain(|edge| {
            let stays =
                edge.words.iter().all(|&word| counts[word as usize] as usize > patch.t(patch.site_of(word)));
            edge.words.iter().for_each(|&word| counts[word as usize] -= u32::from(!stays));
            stays
        });
    }
    let words = edges.iter().flat_map(|edge| edge.words);
    let mut words: Vec<u32> = words.filter(|&word| std::mem::take(&mut counts[word as usize]) > 0).collect();
    words.sort_unstable();
    words
}

/// The symbols that the words of a support share with each other.
pub(super) fn cells(patch: &Patch, support: &[u32]) -> Vec<Edge> {
    let pairs = support
        .iter()
        .enumerate()
        .flat_map(|(at, &one)| support[..at].iter().map(move |&other| [one, other]));
    pairs.filter_map(|pair| patch.edge_between(pair, 1)).collect()
}

impl Class {
    /// The class of a support, and in how many ways a pair of its words shows it to be of that class. Of several
    /// classes it takes the one with the most codewords, so that the classes do not overlap.
    pub fn of(setup: &Setup, support: &[u32]) -> Option<(Self, usize)> {
        if support.is_empty() || support.len() > MAX_SUPPORT {
            return None;
        }
        let patch = &setup.patch;
        let all = u128::MAX >> (128 - support.len());
        let members = |set: u128| (0..support.len()).filter(move |at| set >> at & 1 == 1);
        let edge = |one: usize, other: usize| patch.edge_between([support[one], support[other]], 1);
        let crossing = |one| members(all).filter(|&other| edge(one, other).is_some()).map(|at| 1 << at).sum();
        let crossing: Vec<u128> = members(all).map(crossing).collect();
        let can_stall = |at: usize, among: u128| {
            (crossing[at] & among).count_ones() as usize > setup.component(support[at]).t()
        };
        if !members(all).all(|at| can_stall(at, all)) {
            return None;
        }
        let side = |at: usize, set: u128| {
            let word = support[at];
            let words = set.count_ones() as usize;
            let ones = || members(set).filter_map(|other| Some(patch.entry_in(word, edge(at, other)?)));
            let is_codeword = setup.code.symbol_bits() == 1
                && words >= setup.component(word).d()
                && setup.codec(word).is_codeword(&ones().collect::<Vec<_>>());
            SupportSide { is_codeword, words }
        };
        let whole: Vec<SupportSide> = members(all).map(|at| side(at, crossing[at])).collect();
        let mut found = Vec::new();
        for first in members(all) {
            let rest = all & !crossing[first];
            if !setup.has_sides || members(rest).all(|at| can_stall(at, crossing[first])) {
                for second in members(crossing[first]).filter(|&at| rest & !crossing[at] == 0) {
                    let other = if crossing[second] == rest { whole[second] } else { side(second, rest) };
                    found.push(Self([whole[first], other]));
                }
            }
        }
        found.retain(|class| !class.may_mingle(setup));
        if !setup.has_sides && support.len() <= 2 * MAX_SEARCHED_CODEWORD {
            let parts = |at: usize| {
                let is_light = |set: &u128| {
                    set & !crossing[at] == 0 && set.count_ones() as usize <= MAX_SEARCHED_CODEWORD
                };
                let sides = (0..=all).filter(is_light).map(|set| (set, side(at, set)));
                sides.filter(|part| part.1.is_codeword).collect::<Vec<_>>()
            };
            let parts: Vec<_> = members(all).map(parts).collect();
            for (first, &(set, one)) in
                members(all).flat_map(|first| parts[first].iter().map(move |part| (first, part)))
            {
                let rest = SupportSide { is_codeword: false, words: support.len() - one.words };
                for second in members(set) {
                    let completes =
                        |part: &&(u128, SupportSide)| part.0 >> first & 1 == 1 && part.0 | set == all;
                    found.extend(parts[second].iter().filter(completes).map(|part| Self([one, part.1])));
                    found.extend(
                        (rest.words > 1 && crossing[second] | set == all).then_some(Self([one, rest])),
                    );
                }
            }
        }
        let class = *found.iter().max_by_key(|class| (class.codewords(), **class))?;
        Some((class, found.iter().filter(|&&other| other == class).count()))
    }

    /// Whether the words of the second side may cross the first word too, and a codeword there may share words with
    /// the first side. That is how blocks of codewords lie in a layout without two sides.
    pub fn may_mingle(self, setup: &Setup) -> bool {
        let [one, other] = self.0;
        let is_searched = one.words <= MAX_SEARCHED_CODEWORD && self.words() <= 2 * MAX_SEARCHED_CODEWORD;
        !setup.has_sides && one.is_codeword && other.words > 1 && is_searched
    }

    fn sorted([one, other]: [SupportSide; 2]) -> Self {
        Self([one.max(other), one.min(other)])
    }

    /// The smallest classes: each side is `t + 1` words or a lightest codeword, or the second is one word.
    pub fn smallest(setup: &Setup) -> Vec<Self> {
        let mut sides = vec![SupportSide { is_codeword: false, words: 1 }];
        for component in setup.code.components() {
            sides.push(SupportSide { is_codeword: false, words: component.t() + 1 });
            sides.extend(
                (component.symbol_bits() == 1)
                    .then(|| SupportSide { is_codeword: true, words: component.d() }),
            );
        }
        let pairs =
            sides.iter().flat_map(|&one| sides[1..].iter().map(move |&other| Self::sorted([one, other])));
        let mut classes: Vec<Self> = pairs.collect();
        // Without two sides the smallest of these may not fit, and the lightest pattern can lie anywhere between them.
        for t in setup.code.components().iter().map(|component| component.t()).filter(|_| !setup.has_sides) {
            let sizes =
                (t + 1..=2 * t + 1).flat_map(|one| (1..=2 * t + 2 - one).map(move |other| [one, other]));
            classes.extend(
                sizes.map(|sizes| Self(sizes.map(|words| SupportSide { is_codeword: false, words }))),
            );
        }
        classes
    }

    /// The next larger classes, up to two words more a side than a lightest codeword has.
    ///
    /// A word more on one side brings `t + 1` errors. A word more on both brings no more, unless codewords need them.
    pub fn larger(self, setup: &Setup) -> Vec<Self> {
        let distances = || setup.code.components().into_iter().map(|component| component.d());
        let is_even = distances().all(|d| d % 2 == 0);
        let grown = |side: SupportSide| SupportSide {
            words: side.words + 1 + usize::from(side.is_codeword && is_even),
            ..side
        };
        let [one, other] = self.0;
        let both = (!one.is_codeword).then_some([grown(one), grown(other)]);
        let larger = [[grown(one), other], [one, grown(other)]].into_iter().chain(both).map(Self::sorted);
        larger.filter(|class| class.0.iter().all(|side| distances().any(|d| side.words <= d + 2))).collect()
    }

    /// The class that is stored under this name.
    pub fn named(name: &str) -> Option<Self> {
        let side = |text: &str| {
            let digits = text.strip_suffix(CODEWORD_MARK);
            Some(SupportSide { is_codeword: digits.is_some(), words: digits.unwrap_or(text).parse().ok()? })
        };
        let (one, other) = name.split_once(['x', '+'])?;
        Some(Self([side(one)?, side(other)?]))
    }

    /// How many of its sides are codewords.
    pub fn codewords(self) -> usize {
        self.0.iter().filter(|side| side.is_codeword).count()
    }

    pub fn words(self) -> usize {
        self.0[0].words + self.0[1].words
    }

    /// About the cells of a support.
    pub fn cells(self) -> f64 {
        let [one, other] = self.0.map(|side| side.words as f64);
        if other > 1.0 { one * other } else { one * (one + 1.0) / 2.0 }
    }
}

/// As in "7cx4": a side that is a codeword has a "c". Words that one of them crosses all are given by their number.
impl std::fmt::Display for Class {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let [one, other] =
            self.0.map(|side| format!("{}{}", side.words, if side.is_codeword { CODEWORD_MARK } else { "" }));
        write!(f, "{one}{}{other}", if self.0[1].words == 1 { "+" } else { "x" })
    }
}
