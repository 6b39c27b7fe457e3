//! A layout as the master equation sees it: few groups of like words, of which none crosses itself, and a schedule.

use std::collections::BTreeMap;
use std::ops::Range;

use errfloor_codes::{Layout, Side, Span, WindowUnit};

/// Words that cross each other are decoded in turn. So many groups stand for that in a block code, and in a chain.
const TURNS_IN_BLOCK: usize = 4;
const TURNS_IN_CHAIN: usize = 2;
/// A chain with a longer memory has its periods pooled, so that its memory is about this.
const POOLED_MEMORY: usize = 3;

/// Words with one component and like neighbours, in one period.
#[derive(Clone, Debug)]
pub(in crate::real) struct Group {
    /// One of the layout's positions that it holds.
    pub position: usize,
    pub words: f64,
    /// The words of its class, of which it is a part if they cross each other.
    pub whole: f64,
    pub side: Side,
    /// The periods that have entered the window after its own, while it is decoded.
    pub ages: Range<usize>,
}

/// The cells between two groups, of which the second lies `shift` periods later. Each pair stands once.
pub(super) type Cells = BTreeMap<(usize, usize, usize), f64>;

#[derive(Clone, Debug)]
pub(in crate::real) struct Groups {
    pub groups: Vec<Group>,
    pub cells: Cells,
    /// The frames in one period.
    pub pool: f64,
    pub is_pooled: bool,
    /// The periods by which the window moves.
    pub step: usize,
    /// How many of the decoder's moves one of those stands for.
    pub moves: f64,
    /// Whether a cell is counted as its earlier word leaves the window, while its later word is still decoded.
    pub counts_early: bool,
}

impl Groups {
    pub fn new(layout: &Layout, span: Span) -> Self {
        let is_pooled = layout.memory() > POOLED_MEMORY;
        let pool = if is_pooled { pool(layout, span) } else { 1.0 };
        let nearest = |frames: usize| ((frames as f64 / pool).round() as usize).max(1);
        let classes = classes(layout);
        let sites = layout.sites();
        let mut groups: Vec<Group> = Vec::new();
        for (position, &class) in classes.iter().enumerate() {
            let (first, last) = sites.frames(position);
            let ages = match is_pooled {
                true => 0..nearest(span.held.saturating_sub(layout.memory())),
                false => last..span.held + first,
            };
            if class == groups.len() {
                groups.push(Group { position, words: 0.0, whole: 0.0, side: side(layout, position), ages });
            }
            groups[class].words += layout.positions()[position].words as f64 * pool;
        }
        let mut cells = Cells::new();
        for link in layout.links() {
            // From the last frames of a pool, a link reaches into one pool further.
            let reach = link.shift as f64 / pool;
            for (shift, share) in [(reach as usize, 1.0 - reach.fract()), (reach as usize + 1, reach.fract())]
            {
                let count = layout.link_symbols(link) as f64 * pool * share;
                add(&mut cells, (classes[link.from], classes[link.to], shift), count);
            }
        }
        let step = nearest(span.step);
        let moves = step as f64 * pool / span.step as f64;
        let counts_early = layout.window_unit() == WindowUnit::Rows;
        let mut all = Self { groups, cells, pool, is_pooled, step, moves, counts_early };
        if is_pooled {
            all.pass_on_inner_cells();
        }
        all.in_turns(if layout.is_chain() { TURNS_IN_CHAIN } else { TURNS_IN_BLOCK })
    }

    /// The most periods that a link spans.
    pub fn memory(&self) -> usize {
        self.cells.keys().map(|&(_, _, shift)| shift).max().unwrap_or(0)
    }

    /// The groups in each period, from period 0 on, that cross a group in one period, and the cells that they share.
    pub fn neighbours(&self, (period, group): (usize, usize)) -> Vec<((usize, usize), f64)> {
        let mut found = Vec::new();
        for (&(from, to, shift), &cells) in &self.cells {
            found.extend((from == group).then_some(((period + shift, to), cells)));
            found.extend(
                period.checked_sub(shift).filter(|_| to == group).map(|earlier| ((earlier, from), cells)),
            );
        }
        found
    }

    /// Moves the cells within a pool to between neighbouring pools, since they do join earlier words to later ones.
    fn pass_on_inner_cells(&mut self) {
        for group in 0..self.groups.len() {
            let inner = self.cells.remove(&(group, group, 0)).unwrap_or(0.0);
            add(&mut self.cells, (group, group, 1), inner);
        }
    }

    /// Splits each group that crosses itself, and shares its cells among the pairs of its parts.
    fn in_turns(self, turns: usize) -> Self {
        let mut groups = Vec::new();
        let mut parts = Vec::new();
        for (index, group) in self.groups.iter().enumerate() {
            let count = if self.cells.contains_key(&(index, index, 0)) { turns } else { 1 };
            parts.push(groups.len()..groups.len() + count);
            groups.extend(vec![
                Group {
                    words: group.words / count as f64,
                    whole: group.words,
                    ..group.clone()
                };
                count
            ]);
        }
        let mut cells = Cells::new();
        for (&(from, to, shift), count) in &self.cells {
            let pairs =
                parts[from].clone().flat_map(|from| parts[to].clone().map(move |to| (from, to, shift)));
            let pairs: Vec<_> = pairs.filter(|&(from, to, shift)| from != to || shift > 0).collect();
            pairs.iter().for_each(|&pair| add(&mut cells, pair, count / pairs.len() as f64));
        }
        Self { groups, cells, ..self }
    }
}

fn add(cells: &mut Cells, (from, to, shift): (usize, usize, usize), count: f64) {
    let pair = if shift == 0 { (from.min(to), from.max(to), 0) } else { (from, to, shift) };
    if count > 0.0 {
        *cells.entry(pair).or_default() += count;
    }
}

/// The frames that are taken as one. The window's step is a whole number of them if it is long enough.
fn pool(layout: &Layout, span: Span) -> f64 {
    let wanted = layout.memory() as f64 / POOLED_MEMORY as f64;
    let parts = (span.step as f64 / wanted).round();
    if parts >= 1.0 { (span.step as f64 / parts).max(1.0) } else { wanted }
}

/// The decoders take the two positions of a product code in turn, even if both are given one side.
fn side(layout: &Layout, position: usize) -> Side {
    match layout.product_positions() {
        Some([rows, _]) if position == rows => Side::Row,
        Some(_) => Side::Column,
        None => layout.positions()[position].side,
    }
}

/// For each position, the number of its class. The words of a class have one component, are decoded at one time, and
/// share equally many symbols with each class, so that they all have one distribution.
fn classes(layout: &Layout) -> Vec<usize> {
    let (positions, sites) = (layout.positions(), layout.sites());
    let has_turns = layout.links().iter().any(|link| link.shift == 0);
    let mut classes = numbered((0..positions.len()).map(|position| {
        (&positions[position].component, has_turns.then(|| side(layout, position)), sites.frames(position))
    }));
    loop {
        let refined = numbered((0..positions.len()).map(|position| {
            let mut shared = BTreeMap::<_, usize>::new();
            for other in layout.neighbours(position) {
                *shared.entry((classes[other.position], other.shift)).or_default() +=
                    positions[other.position].words;
            }
            (classes[position], shared)
        }));
        if refined == classes {
            return classes;
        }
        classes = refined;
    }
}

/// Gives equal keys equal numbers, in the order in which they first come.
fn numbered<T: PartialEq>(keys: impl Iterator<Item = T>) -> Vec<usize> {
    let mut distinct = Vec::new();
    let number = |key: T| {
        distinct.iter().position(|known| *known == key).unwrap_or_else(|| {
            distinct.push(key);
            distinct.len() - 1
        })
    };
    keys.map(number).collect()
}
