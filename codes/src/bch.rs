//! Binary BCH components. The dimension and `t` come from the cyclotomic cosets.

use crate::component::MAX_T;
use crate::field::smallest_degree;
use crate::{Component, Construction, Error, Field};

/// A BCH code as papers give it: the field, `t`, and what is done to the mother code.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct BchSpec {
    /// The mother code has length `2^nu − 1`.
    pub nu: u32,
    /// Errors to correct. The result may correct more, where the same generator does.
    pub t: usize,
    /// Appended parity bits: 0, 1 or 2.
    pub extension: usize,
    /// Factors `x + 1` in the generator: 0, 1 or 2.
    pub subcode: usize,
    /// Data bits removed.
    pub shorten: usize,
    /// The field polynomial, where it is not the customary one.
    pub polynomial: Option<u32>,
}

impl BchSpec {
    /// Builds the component.
    pub fn build(&self) -> Result<Component, Error> {
        self.check()?;
        let Self { nu, t, extension, subcode, shorten, polynomial } = *self;
        let field = Field::new(nu, polynomial)?;
        let (strengths, roots) = strengths(field.order());
        let strongest = strengths.last().map_or(0, |strength| strength.t);
        let strength = strengths.iter().find(|strength| t >= 1 && strength.t >= t).ok_or_else(|| {
            Error::Component(format!("t = {t} is out of range over GF(2^{nu}); use t from 1 to {strongest}"))
        })?;
        let unshortened_k = field.order().saturating_sub(strength.checks + subcode);
        if shorten >= unshortened_k {
            return Err(Error::Component(format!(
                "a BCH code over GF(2^{nu}) with t = {t} has {unshortened_k} data bits, so none is left after \
                 shortening by {shorten}; shorten less or lower t"
            )));
        }
        let roots = roots[..strength.checks].iter().copied().chain(std::iter::repeat_n(0, subcode));
        Ok(Component {
            n: field.order() - shorten + extension,
            k: unshortened_k - shorten,
            t: strength.t,
            d: 2 * strength.t + 1 + usize::from(extension + subcode > 0),
            generator: field.polynomial_with_roots(roots),
            construction: Construction::Bch { extension, subcode },
            field,
            locators: None,
        })
    }

    fn check(&self) -> Result<(), Error> {
        let Self { nu, extension, subcode, .. } = *self;
        let fault = if !(3..=16).contains(&nu) {
            format!(
                "BCH codes over GF(2^{nu}) are out of range; use nu from 3 to 16, which is lengths up to 65535"
            )
        } else if extension > 2 || subcode > 2 {
            "ext and subcode count parity bits; use 0, 1 or 2".to_owned()
        } else if extension > 0 && subcode > 0 {
            "a BCH code is extended or a subcode, not both; drop one of the two".to_owned()
        } else {
            return Ok(());
        };
        Err(Error::Component(fault))
    }

    /// The same options at the sent length `n`: `nu`, if still 0, becomes the smallest that fits.
    pub(crate) fn with_length(self, n: usize) -> Result<Self, Error> {
        let cyclic_length = n.saturating_sub(self.extension);
        let nu = if self.nu == 0 { smallest_degree(cyclic_length).max(3) } else { self.nu };
        let spec = Self { nu, ..self };
        spec.check()?;
        let shorten = ((1_usize << nu) - 1).checked_sub(cyclic_length).ok_or_else(|| {
            Error::Component(format!("length {n} does not fit GF(2^{nu}); raise nu or leave it out"))
        })?;
        Ok(Self { shorten, ..spec })
    }

    /// Every `(k, t)` that these options allow, strongest last.
    pub(crate) fn dimensions(&self) -> Vec<(usize, usize)> {
        let order = (1 << self.nu) - 1;
        let dimension = |checks: usize| usize::checked_sub(order, checks + self.subcode + self.shorten);
        let (strengths, _) = strengths(order);
        strengths.iter().filter_map(|s| Some((dimension(s.checks).filter(|&k| k > 0)?, s.t))).collect()
    }
}

/// One distinct generator: its degree and the largest `t` that it serves.
struct Strength {
    checks: usize,
    t: usize,
}

/// The distinct narrow-sense codes of one length, and the exponents of their roots in the order of use.
fn strengths(order: usize) -> (Vec<Strength>, Vec<usize>) {
    let mut is_root = vec![false; order];
    let mut strengths = Vec::new();
    let mut roots = Vec::new();
    let mut first_missing = 1;
    while first_missing < order {
        let mut exponent = first_missing;
        while !is_root[exponent] {
            is_root[exponent] = true;
            roots.push(exponent);
            exponent = 2 * exponent % order;
        }
        first_missing = (first_missing..order).find(|&exponent| !is_root[exponent]).unwrap_or(order);
        let t = (first_missing - 1) / 2;
        if t > MAX_T {
            break;
        }
        strengths.push(Strength { checks: roots.len(), t });
    }
    (strengths, roots)
}
