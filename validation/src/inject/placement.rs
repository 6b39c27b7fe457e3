//! Where in a code the patterns of a shape are planted.

use errfloor_codes::{Code, Side};

use super::matrix::Matrices;
use crate::channel::Symmetric;
use crate::patch::{Edge, Patch};
use crate::random::Rng;
use crate::{Error, Shape};

const MAX_SIDE: usize = 64;
/// A shape is refused if its first patterns take more attempts than this each.
const MAX_ATTEMPTS: usize = 50_000;

pub(super) struct Placement {
    pub patch: Patch,
    shape: Shape,
    /// The words to choose from. A symmetric pattern has no columns of its own.
    rows: Vec<u32>,
    columns: Option<Vec<u32>>,
    /// In a chain, how many of the first `rows` lie before the columns. A pattern has at least one of them.
    earlier_rows: usize,
    matrices: Matrices,
}

impl Placement {
    pub fn new(code: &Code, window: usize, shape: Shape) -> Result<Self, Error> {
        let (layout, memory) = (code.layout(), code.layout().memory());
        // Room for the pattern, for its miscorrections on both sides, and to push all that out of the window.
        let patch = Patch::new(layout, 6 * memory + window);
        let words = |sites: &[usize]| sites.iter().flat_map(|&site| patch.words(site)).collect::<Vec<u32>>();
        let crossing = |site: usize| patch.crossings(site).map(|crossing| crossing.0).collect::<Vec<usize>>();
        let (position, is_symmetric) = (column_position(code), patch.layout.is_symmetric());
        let site = patch.site(3 * memory, position);
        let mut sites = crossing(site);
        if is_symmetric {
            let mut clique = vec![site];
            for other in sites.into_iter().filter(|&other| other > site) {
                if clique.iter().chain([&other]).all(|member| crossing(other).contains(member)) {
                    clique.push(other);
                }
            }
            sites = clique;
        }
        let (rows, columns) = (words(&sites), (!is_symmetric).then(|| words(&[site])));
        let earlier_rows = if memory > 0 { patch.words(sites[0]).len() } else { rows.len() };
        let least = least_errors(code);
        check(code, shape, rows.len(), columns.as_ref().map(Vec::len))?;
        let in_columns = columns.is_some().then(|| vec![least[1]; shape.cols]);
        let matrices = Matrices::new(vec![least[0]; shape.rows], in_columns, shape.weight);
        let mut rng = Rng::new(&[]);
        if (0..3).all(|_| matrices.draw(&mut rng, MAX_ATTEMPTS / shape.weight.div_ceil(100)).is_none()) {
            return Err(Error::TooLarge(format!(
                "stall patterns are too rare among the {}×{} patterns of weight {} to draw uniformly; raise --weight, \
                 or use a smaller shape",
                shape.rows, shape.cols, shape.weight
            )));
        }
        Ok(Self { patch, shape, rows, columns, earlier_rows, matrices })
    }

    /// The errors of one pattern, or `None` if told to stop.
    pub fn draw(&self, rng: &mut Rng, values: &Symmetric, stop: impl Fn() -> bool) -> Option<Vec<Edge>> {
        let pairs = std::iter::repeat_with(|| self.matrices.draw(rng, 1000))
            .take_while(|_| !stop())
            .flatten()
            .next()?;
        let mut choose = |words: &[u32], count: usize| rng.choose(&mut words.to_vec(), count).to_vec();
        let is_early = |rows: &Vec<u32>| rows.iter().any(|&row| row <= self.rows[self.earlier_rows - 1]);
        let rows = std::iter::repeat_with(|| choose(&self.rows, self.shape.rows)).find(is_early)?;
        let columns =
            self.columns.as_ref().map_or_else(|| rows.clone(), |columns| choose(columns, self.shape.cols));
        pairs
            .into_iter()
            .map(|(row, column)| {
                self.patch.edge_between([rows[row], columns[column]], values.error_value(rng))
            })
            .collect()
    }
}

/// The position of a pattern's columns: one that crosses itself, or else the first of the code's columns.
fn column_position(code: &Code) -> usize {
    let triangle = code.layout().links().iter().find(|link| link.is_triangle()).map(|link| link.from);
    triangle
        .or(code.layout().positions().iter().position(|position| position.side == Side::Column))
        .unwrap_or(0)
}

/// The fewest errors that stall any row, and a column.
fn least_errors(code: &Code) -> [usize; 2] {
    let (layout, column) = (code.layout(), column_position(code));
    let least = |position: usize| layout.positions()[position].component.t() + 1;
    [layout.neighbours(column).iter().map(|row| least(row.position)).max().unwrap_or(1), least(column)]
}

pub(super) fn least_weight(code: &Code, rows: usize, cols: usize) -> usize {
    let [in_row, in_column] = least_errors(code);
    let ends = rows.saturating_mul(in_row).max(cols.saturating_mul(in_column));
    if code.layout().is_symmetric() { ends.div_ceil(2) } else { ends }
}

/// Checks a shape against the words to choose from. `columns` is `None` in a symmetric code.
fn check(code: &Code, shape: Shape, rows: usize, columns: Option<usize>) -> Result<(), Error> {
    let symmetric = usize::from(columns.is_none());
    if symmetric == 1 && shape.rows != shape.cols {
        return Err(Error::Invalid(
            "in a symmetric code every row is also a column; make --rows and --cols equal".to_owned(),
        ));
    }
    let (least, lightest) = (least_errors(code), least_weight(code, shape.rows, shape.cols));
    let heaviest = shape.rows.saturating_mul(shape.cols.saturating_sub(symmetric)) / (1 + symmetric);
    for (flag, value, range) in [
        ("rows", shape.rows, least[1] + symmetric..=rows.min(MAX_SIDE)),
        ("cols", shape.cols, least[0] + symmetric..=columns.unwrap_or(rows).min(MAX_SIDE)),
        ("weight", shape.weight, lightest..=heaviest),
    ] {
        if !range.contains(&value) {
            let (low, high) = range.into_inner();
            return Err(Error::Invalid(format!(
                "no stall pattern of this code can be planted with --{flag} {value}; use {low} to {high} \
                 (the limit is {MAX_SIDE} rows and columns)"
            )));
        }
    }
    Ok(())
}
