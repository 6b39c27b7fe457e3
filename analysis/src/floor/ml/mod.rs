//! The leading term of the union bound for maximum-likelihood decoding of BPSK in Gaussian noise: the number of lightest
//! codewords, times the chance that one of them lies nearer than the word that was sent.

mod blocks;
#[cfg(test)]
mod tests;

use std::f64::consts::{SQRT_2, TAU};

use errfloor_codes::Code;
use num_bigint::BigUint;
use num_traits::FromPrimitive;
use statrs::function::erf::{erfc, erfc_inv};

use super::point::{FloorPoint, Term};
use crate::real::LeastWeight;
use crate::{Error, LogReal};

/// Above this frame error rate the codewords' shares of the noise overlap, and their sum says little.
const HIGHEST_FER: f64 = 0.01;

/// The lightest codewords of a code.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct UnionTerm {
    rows: usize,
    cols: usize,
    weight: usize,
    /// In one frame.
    count: LogReal,
    /// The same to every digit, if it is known.
    exact_count: Option<BigUint>,
    frame_bits: f64,
    is_product: bool,
}

/// The logarithm of the Gaussian tail, also where that is below the range of a double.
fn ln_tail(x: f64) -> f64 {
    /// From here on, three terms of the asymptotic series are good to 2e-8.
    const FAR: f64 = 30.0;
    if x < FAR {
        return (0.5 * erfc(x / SQRT_2)).ln();
    }
    -0.5 * x * x - (x * TAU.sqrt()).ln() + (-x.powi(-2) + 3.0 * x.powi(-4)).ln_1p()
}

impl UnionTerm {
    pub fn new(code: &Code) -> Result<Self, Error> {
        let layout = code.layout();
        if code.symbol_bits() > 1 {
            return Err(Error::NotApplicable(
                "the model ml counts the codewords of binary codes; use a BCH component, or another model"
                    .into(),
            ));
        }
        let frame_bits = code.frame_bits() as f64;
        if let Some(sides) = layout.product_positions() {
            let [row, column] =
                sides.map(|position| LeastWeight::of(&layout.positions()[position].component));
            let exact_count = row.exact_count.zip(column.exact_count).map(|(one, other)| one * other);
            return Ok(Self {
                rows: column.weight,
                cols: row.weight,
                weight: row.weight * column.weight,
                count: row.count * column.count,
                exact_count,
                frame_bits,
                is_product: true,
            });
        }
        let blocks = blocks::lightest(code)?;
        Ok(Self {
            rows: blocks.sides[0],
            cols: blocks.sides[1],
            weight: blocks.weight,
            count: blocks.count,
            exact_count: None,
            frame_bits,
            is_product: false,
        })
    }

    pub fn is_exact(&self) -> bool {
        self.exact_count.is_some()
    }

    pub fn max_size(&self) -> usize {
        self.rows.max(self.cols)
    }

    /// The rates where a hard decision is wrong with probability `p`.
    pub fn at(&self, p: f64) -> FloorPoint {
        let is_in_range = p > 0.0 && p < 0.5;
        let distance = (self.weight as f64).sqrt() * SQRT_2 * erfc_inv(2.0 * p.clamp(0.0, 0.5));
        let codewords = self.count * LogReal::from_ln(ln_tail(distance));
        let ber = (codewords * LogReal::new(self.weight as f64 / self.frame_bits)).min(LogReal::new(0.5));
        let converged = is_in_range && codewords.value() < HIGHEST_FER;
        FloorPoint { p, ber, ser: ber, fer: codewords.min(LogReal::ONE), converged, assumed_share: 0.0 }
    }

    pub fn term(&self, p: f64) -> Term {
        let rounded = || BigUint::from_f64(self.count.value().round().min(f64::MAX)).unwrap_or_default();
        Term {
            rows: self.rows,
            cols: self.cols,
            weight: self.weight,
            multiplicity: self.exact_count.clone().unwrap_or_else(rounded),
            ber: self.at(p).ber,
            share: 1.0,
            assumed: false,
            solved: None,
            words: Vec::new(),
        }
    }

    pub fn assumptions(&self) -> Vec<String> {
        let count = match (self.is_exact(), self.is_product) {
            (true, _) => "Their number is exact.",
            (false, true) => {
                "Their number is an estimate: a component is too large to list, and is taken to have as many as a random code."
            }
            (false, false) => {
                "Their number and weight are estimates. They are taken to be blocks with a lightest codeword in every word, and \
                 any set of places to be one equally often. Each counts in one frame."
            }
        };
        vec![
            format!(
                "The floor is the leading term of the union bound for maximum-likelihood decoding of BPSK in Gaussian noise, \
                 from the codewords of weight {}. {count} It is a limit for low noise; p is that of a hard decision.",
                self.weight
            ),
            "A real decoder lies above it: by a small factor with t = 1, and by many decades with t = 2 or more. \
             `errfloor simulate --rare` measures that."
                .to_owned(),
        ]
    }
}
