//! Cuts the points of one column into curves, where the file shows that one ends.

use std::collections::{BTreeSet, HashMap, HashSet};

use crate::curve::Point;
use crate::input::remarks::Remarks;
use crate::input::sheet::{Gap, Row};

/// A point, with what stands between it and the point before.
pub struct Placed<'a> {
    pub point: Point,
    pub row: &'a Row,
    pub gap: Gap,
    pub heading: Option<&'a str>,
}

/// A whole number that rises with the channel quality's value.
fn rank(placed: &Placed) -> i64 {
    let quality = placed.point.p.or(placed.point.ebn0_db).unwrap_or_default();
    quality.abs().to_bits() as i64 * quality.signum() as i64
}

/// A run of rows after a gap is a new curve if it repeats a channel quality of the curve before, if the gap is one
/// that ends curves, or if it has a heading and does not carry on the curve before.
pub fn blocks<'a, 'b>(points: &'a [Placed<'b>], remarks: &mut Remarks) -> Vec<Vec<&'a Placed<'b>>> {
    let runs: Vec<&[Placed]> = points.chunk_by(|_, next| next.gap == Gap::None).collect();
    // A file with wide gaps after all of its lines has no blocks.
    let has_blocks = runs.iter().any(|run| run.len() > 1);
    let mut blocks: Vec<Vec<&Placed>> = Vec::new();
    let mut seen = BTreeSet::new();
    for run in runs {
        let first = &run[0];
        let is_inside =
            |point: &Placed| seen.first() < Some(&rank(point)) && Some(&rank(point)) < seen.last();
        let goes_back = run.len() > 1 && run.iter().any(is_inside);
        let is_new = blocks.is_empty()
            || run.iter().any(|point| seen.contains(&rank(point)))
            || (first.gap == Gap::Wide && has_blocks)
            || (first.heading.is_some()
                && (goes_back || blocks.last().is_some_and(|block| starts_over(block, run))));
        if is_new {
            blocks.push(Vec::new());
            seen.clear();
        } else if goes_back {
            remarks.warn(format!(
                "{} goes back after a gap, but is read as the same curve; two blank lines would begin a new one",
                first.row.place
            ));
        }
        seen.extend(run.iter().map(rank));
        blocks.last_mut().into_iter().for_each(|block| block.extend(run));
    }
    blocks.iter().for_each(|block| warn_of_repeats(block, remarks));
    blocks
}

/// Several blocks go by their headings if those differ, and otherwise by number.
pub fn labels(blocks: &[Vec<&Placed>]) -> Vec<Option<String>> {
    let headings: HashSet<&str> = blocks.iter().filter_map(|block| block[0].heading).collect();
    let label = |(number, block): (usize, &Vec<&Placed>)| {
        let heading = block[0].heading.filter(|_| headings.len() == blocks.len());
        (blocks.len() > 1).then(|| heading.map_or(format!("block {number}"), str::to_owned))
    };
    (1..).zip(blocks).map(label).collect()
}

/// Whether the rate, which moved one way along the block, jumps back at the start of the run.
fn starts_over(block: &[&Placed], run: &[Placed]) -> bool {
    let rate = |placed: &Placed| placed.point.ber.value.or(placed.point.fer.value);
    let [first, .., last] = block else { return false };
    let goes_on = (rank(last) > rank(first)) == (rank(&run[0]) > rank(last));
    run.len() > 1 && goes_on && (rate(last) > rate(first)) != (rate(&run[0]) > rate(last))
}

fn warn_of_repeats(block: &[&Placed], remarks: &mut Remarks) {
    let mut seen = HashMap::new();
    let repeat = block.iter().find_map(|point| Some((point, seen.insert(rank(point), point)?)));
    if let Some((later, earlier)) = repeat {
        remarks.repeat(&later.row.place, &earlier.row.place);
    }
}
