//! Bounded-distance decoding of a BCH word from its syndromes, with no allocation.
//!
//! Only words with more than `t` errors come here, and about one in `t!` of them decodes. So each step is
//! there to fail early, and the roots are looked for last.

mod arithmetic;
mod chien;
mod closed_form;
mod cubic;
mod locator;
mod syndrome;

use errfloor_codes::{Component, Symbol};

use self::arithmetic::{ELEMENTS, table};
use self::chien::Chien;
use self::closed_form::ClosedForms;
use self::cubic::Cubic;
pub(super) use self::syndrome::{MAX_T, Syndrome};
use super::few::Few;
use crate::decoder::component::codec::Bch;
use crate::decoder::component::store::Flips;
use crate::frame::ring::Flip;
use crate::machine::isa::Isa;

/// Up to this many places, searching them all is quicker than testing whether the locator splits.
const SHORT_SEARCH: usize = 512;

/// What a locator stands for: in 16 bits its place, in 8 the further parity checks that hold it, and on top its cost.
type Locus = u32;
/// A bit costs one flip. The zero locator costs none, and a place that is lost to shortening more than any `t`.
const ONE_FLIP: Locus = 1 << 24;
const LOST: usize = MAX_T + 1;

pub(super) struct Algebra {
    t: usize,
    forms: ClosedForms,
    chien: Chien,
    /// For `t = 3`.
    pub cubic: Option<Cubic>,
    loci: Box<[Locus; ELEMENTS]>,
    /// By the further parity checks that fail: the extension bits to blame, 16 bits each, and their cost.
    extension: [(u64, usize); 4],
    has_parity: bool,
}

impl Algebra {
    pub fn new(component: &Component, codec: &Bch) -> Self {
        let field = component.field();
        let t = component.t();
        let mut loci = table((0..=field.order()).map(|x| if x == 0 { 0 } else { LOST as Locus * ONE_FLIP }));
        let mut extension = [(0, 0), (0, LOST), (0, LOST), (0, LOST)];
        let mut reach = 0;
        for at in 0..component.n() {
            if let Some(degree) = codec.degree(at) {
                loci[usize::from(field.exp(degree))] = (at | codec.parity_mask(at) << 16) as Locus | ONE_FLIP;
                reach = reach.max(degree + 1);
            } else {
                extension[codec.parity_mask(at)] = (at as u64, 1);
            }
        }
        extension[3] = (extension[1].0 | extension[2].0 << 16, extension[1].1 + extension[2].1);
        let forms = ClosedForms::new(field);
        let chien = Chien::new(field, if t > 4 { t } else { 0 }, reach);
        let cubic = (t == 3).then(|| Cubic::new(&forms));
        Self { t, forms, chien, cubic, loci, extension, has_parity: codec.parities() > 0 }
    }

    /// Appends the flips of word `index` and tells whether they are a decoding. A failure may append some too.
    #[inline(never)]
    pub fn solve(&self, isa: Isa, syndrome: &Syndrome, index: usize, out: &mut Flips) -> bool {
        match self.t {
            2 => self.solve_up_to::<3>(2, isa, syndrome, index, out),
            3 => self.solve_three([0, 1, 2].map(|j| syndrome.odd[j]), syndrome.parity).append(index, out),
            4 => self.solve_up_to::<5>(4, isa, syndrome, index, out),
            5 => self.solve_up_to::<6>(5, isa, syndrome, index, out),
            6 => self.solve_up_to::<7>(6, isa, syndrome, index, out),
            t => self.solve_up_to::<{ MAX_T + 1 }>(t, isa, syndrome, index, out),
        }
    }

    /// The flips of a word with `t = 3`.
    #[inline(always)]
    pub fn solve_three(&self, odd: [Symbol; 3], parity: u8) -> Few {
        let Some(cubic) = &self.cubic else { unreachable!("t is 3") };
        let (locators, exist) = cubic.locators(&self.forms, odd);
        let loci = locators.map(|locator| self.loci[usize::from(locator)]);
        let (mut places, mut cost) = self.blame_extension(&loci, parity);
        for locus in loci {
            places = places << (locus / ONE_FLIP % 2 * 16) | u64::from(locus as u16);
            cost += (locus / ONE_FLIP) as usize;
        }
        Few::new(places, cost, exist & (cost <= 3))
    }

    #[inline(always)]
    fn solve_up_to<const ROOM: usize>(
        &self,
        t: usize,
        isa: Isa,
        syndrome: &Syndrome,
        index: usize,
        out: &mut Flips,
    ) -> bool {
        let field = &self.forms.field;
        let Some((degree, locator)) = locator::berlekamp_massey::<ROOM>(field, t, &syndrome.odd) else {
            return false;
        };
        // Each flip changes one further parity check, and after `t` none is left for an extension bit.
        let breaks_parity = self.has_parity && (syndrome.parity.count_ones() as usize + t) % 2 == 1;
        if locator[degree] == 0 || degree == t && breaks_parity {
            return false;
        }
        if t > 4 && degree == t && self.chien.reach > SHORT_SEARCH && !locator::splits(field, t, &locator) {
            return false;
        }
        self.flip_roots(isa, &locator[..=degree], syndrome.parity, index, out)
    }

    #[inline(never)]
    fn flip_roots(&self, isa: Isa, locator: &[Symbol], parity: u8, index: usize, out: &mut Flips) -> bool {
        let mut flip = |roots: &[Symbol]| self.flip(roots, parity, index, out);
        match locator[1..] {
            [] | [_] => flip(&locator[1..]),
            [a, b] => self.forms.quadratic(a, b).is_some_and(|roots| flip(&roots)),
            [a, b, c] => self.forms.cubic([a, b, c]).is_some_and(|roots| flip(&roots)),
            [a, b, c, d] => self.forms.quartic([a, b, c, d]).is_some_and(|roots| flip(&roots)),
            _ => self.chien.roots(isa, locator).is_some_and(|logs| {
                flip(&logs.map(|log| self.forms.field.exp(log as u32))[..locator.len() - 1])
            }),
        }
    }

    /// Appends the flips for some locators, none of them zero, if they are a decoding.
    fn flip(&self, locators: &[Symbol], parity: u8, index: usize, out: &mut Flips) -> bool {
        let mut loci = [0; MAX_T];
        loci.iter_mut().zip(locators).for_each(|(locus, &locator)| *locus = self.loci[usize::from(locator)]);
        let (blamed, extra) = self.blame_extension(&loci, parity);
        if extra + loci.iter().map(|locus| (locus / ONE_FLIP) as usize).sum::<usize>() > self.t {
            return false;
        }
        loci[..locators.len()]
            .iter()
            .for_each(|&locus| out.push_if(true, Flip::bit(index, locus as u16 as usize)));
        Few::new(blamed, extra, true).append(index, out)
    }

    /// The extension bits that are to blame for any parity that is still wrong after some flips, and their cost.
    #[inline(always)]
    fn blame_extension(&self, loci: &[Locus], parity: u8) -> (u64, usize) {
        self.extension
            [loci.iter().fold(usize::from(parity), |parity, locus| parity ^ (locus >> 16) as usize) % 4]
    }
}
