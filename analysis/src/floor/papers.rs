//! The floors of Smith et al., Holzbaur et al. and Condo et al., as their papers print them.

use errfloor_codes::Code;
use num_bigint::BigUint;
use num_traits::Zero;

use super::options::{FloorOptions, MAX_SIZE, Model, Post};
use super::progress::Reporter;
use super::series::{Entry, PatternSet};
use crate::Error;
use crate::count::{Budget, Counts, Grid, Support, binomial, count, work};
use crate::patterns::{Detect, SearchOptions, search};

/// The estimated limb operations that Holzbaur's counts may take: some seconds.
const MAX_WORK: f64 = 1e10;
/// The most terms of a staircase model.
const MAX_TERMS: usize = 100_000;

fn only_for(kind: &str, code: &Code, model: Model) -> Error {
    Error::NotApplicable(format!(
        "the model {model} covers only {kind} codes; use --model exact or minimal for {code}"
    ))
}

/// Holzbaur's equations (2) to (4), and (11).
pub(super) fn staircase(
    code: &Code,
    options: &FloorOptions,
    reporter: &Reporter,
) -> Result<Vec<PatternSet>, Error> {
    if !code.layout().is_staircase() {
        return Err(only_for("staircase", code, options.model));
    }
    let position = &code.layout().positions()[0];
    let (side, need) = (position.words, position.component.t() + 1);
    // Holzbaur's table ends four sizes above the least. Strong codes fall faster, and are slower to count.
    let usual = need + (32 / need).min(4);
    let asked = options.solved.iter().map(|solved| solved.rows.max(solved.cols)).fold(usual, usize::max);
    let largest = options.max_size.unwrap_or(asked.min(usual.max(MAX_SIZE)));
    let shapes = (need..=largest.min(2 * side))
        .flat_map(|rows| (need..=largest.min(side)).map(move |cols| (rows, cols)));
    let support = |(rows, cols)| Support::crossing((rows, need), (cols, need)).merged();
    let too_large = || {
        Error::TooLarge(format!(
            "shapes up to {largest}×{largest} are past the limit of {MAX_WORK:.0e} operations and {MAX_TERMS} terms; lower --max-size"
        ))
    };
    let terms: usize = shapes.clone().map(|(rows, cols)| rows * cols + 1 - rows.max(cols) * need).sum();
    let is_counted = options.model == Model::Holzbaur;
    if terms > MAX_TERMS
        || (is_counted && shapes.clone().map(|shape| work(&support(shape))).sum::<f64>() > MAX_WORK)
    {
        return Err(too_large());
    }
    let (mut pattern_sets, listener) = (Vec::new(), |steps| reporter.advance(steps));
    for (rows, cols) in shapes {
        reporter.begin(rows.max(cols));
        let counts = match is_counted {
            true => count(&support((rows, cols)), usize::MAX, &mut Budget::UNLIMITED.heard_by(&listener))
                .ok_or_else(|| reporter.check().err().unwrap_or_else(too_large))?,
            false => overcount(rows, cols, need),
        };
        let entry = |(weight, patterns): (usize, BigUint)| {
            let solved = options
                .solved
                .iter()
                .find(|solved| (solved.rows, solved.cols, solved.weight) == (rows, cols, weight));
            let assumed = options.post != Post::None && solved.is_none();
            Entry { assumed, solved: solved.map(|solved| solved.share), ..Entry::whole((weight, patterns)) }
        };
        let places = binomial(side, cols) * (binomial(2 * side, rows) - binomial(side, rows));
        pattern_sets.push(PatternSet {
            component_words: Vec::new(),
            rows,
            cols,
            cells: 0,
            frames: 1.0,
            places,
            entries: counts.into_iter().map(entry).collect(),
        });
    }
    for solved in &options.solved {
        let of_shape = pattern_sets
            .iter()
            .filter(|pattern_set| (pattern_set.rows, pattern_set.cols) == (solved.rows, solved.cols));
        if !of_shape
            .flat_map(|pattern_set| pattern_set.entries.iter())
            .any(|entry| entry.weight == solved.weight)
        {
            return Err(Error::Invalid(format!(
                "no counted stall pattern of {code} is {}×{} with weight {}; remove that share, or raise --max-size",
                solved.rows, solved.cols, solved.weight
            )));
        }
    }
    Ok(pattern_sets)
}

/// Holzbaur's equation (3): each word of the longer side gets `need` errors, and the rest go anywhere.
fn overcount(rows: usize, cols: usize, need: usize) -> Counts {
    let least = rows.max(cols) * need;
    let mut count = binomial(rows.min(cols), need).pow(rows.max(cols) as u32);
    let next = |weight: usize| {
        let heavier = &count * (rows * cols - weight) / (weight + 1 - least);
        (weight, std::mem::replace(&mut count, heavier))
    };
    (least..=rows * cols).map(next).collect()
}

/// Condo's equations (2) and (4), with the multiplicities of Table I from the search.
pub(super) fn condo(code: &Code, post: Post) -> Result<Vec<PatternSet>, Error> {
    let positions =
        code.layout().product_positions().ok_or_else(|| only_for("product", code, Model::Condo))?;
    let [row, col] = positions.map(|index| &code.layout().positions()[index]);
    let (row_t, col_t) = (row.component.t(), col.component.t());
    let (spare, entries) = match post {
        Post::None => (1, vec![Entry::whole(((row_t + 1) * (col_t + 1), 1_u8.into()))]),
        Post::Flip => {
            let options = SearchOptions { detect: Detect::Minimal, within: true, ..SearchOptions::default() };
            let found = search(&Grid::new(col_t + 2, row_t + 2, row_t, col_t)?, &options)?.counts.into_iter();
            (
                2,
                found
                    .filter(|tally| !tally.unresolved.is_zero())
                    .map(|tally| Entry::whole((tally.weight, tally.unresolved)))
                    .collect(),
            )
        }
        Post::Erase => {
            return Err(Error::NotApplicable(
                "the model condo covers only flipping; use --post flip, or --model exact".into(),
            ));
        }
    };
    let (rows, cols) = (col_t + spare, row_t + spare);
    let places = binomial(row.words, rows) * binomial(col.words, cols);
    Ok(vec![PatternSet {
        rows,
        cols,
        cells: rows * cols,
        frames: 1.0,
        places,
        entries: entries.into(),
        component_words: Vec::new(),
    }])
}
