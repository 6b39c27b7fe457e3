//! Drops, renames and colours the curves that a user names.

use std::str::FromStr;

use errfloor_curves::Curve;
use errfloor_plots::NAMED_COLOURS;

use super::axes::Axes;
use super::colours::is_formula;
use super::drawing::Figure;
use crate::error::{Error, Result, refuse};

/// The word for every curve that is calculated.
const FORMULAS: &str = "formulas";

/// A new label for a curve. As text it is `CURVE=LABEL`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Renaming {
    /// The curve's number from 1, or words of its label.
    pub curve: String,
    /// Plain text. An empty one leaves the curve out of the legend.
    pub label: String,
}

/// A colour for some curves. As text it is `CURVE=COLOUR`, with a name such as `red`, or `#rrggbb`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Recolouring {
    /// A curve's number from 1, or words of the labels.
    pub curve: String,
    /// `0xRRGGBB`.
    pub rgb: u32,
}

impl FromStr for Renaming {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let Some((curve, label)) = text.split_once('=') else {
            refuse!("give a curve's number or words of its label, and then its new label, as in 2=Anchor")
        };
        Ok(Self { curve: curve.to_owned(), label: label.to_owned() })
    }
}

impl FromStr for Recolouring {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let Some((curve, colour)) = text.rsplit_once('=') else {
            refuse!("give a curve's number or words of its label, and then its colour, as in 2=red")
        };
        let colour = colour.trim().to_lowercase().replace("gray", "grey");
        let named = NAMED_COLOURS.iter().find(|(name, _)| *name == colour).map(|&(_, rgb)| rgb);
        let digits = colour.strip_prefix('#').unwrap_or(&colour);
        let is_hexadecimal = digits.len() == 6 && digits.chars().all(|digit| digit.is_ascii_hexdigit());
        match named.or(u32::from_str_radix(digits, 16).ok().filter(|_| is_hexadecimal)) {
            Some(rgb) => Ok(Self { curve: curve.to_owned(), rgb }),
            None => refuse!(
                "{colour:?} is no colour; use #rrggbb, or one of {}",
                NAMED_COLOURS.map(|(name, _)| name).join(", ")
            ),
        }
    }
}

/// A figure as the user wants it.
pub(super) struct Edited {
    pub figure: Figure,
    /// The user's colour for each curve.
    pub colours: Vec<Option<u32>>,
}

impl Figure {
    /// Numbers and labels are those of this figure, so no edit shifts another.
    pub(super) fn edited(&self, axes: &Axes) -> Result<Edited> {
        let mut is_kept = vec![true; self.curves.len()];
        for wanted in &axes.drop {
            self.with_evidence(&self.named(wanted, "--drop")?).for_each(|index| is_kept[index] = false);
        }
        let mut colours = vec![None; self.curves.len()];
        for Recolouring { curve, rgb } in &axes.colour {
            self.with_evidence(&self.named(curve, "--colour")?).for_each(|index| colours[index] = Some(*rgb));
        }
        let kept: Vec<usize> = (0..self.curves.len()).filter(|&index| is_kept[index]).collect();
        if kept.is_empty() && !axes.drop.is_empty() {
            refuse!("--drop leaves no curve; keep one of {}", self.listed(0..self.curves.len()));
        }
        let mut figure = self.only(&kept);
        for Renaming { curve, label } in &axes.rename {
            let mut named = self.named(curve, "--rename")?;
            if named.len() > 1 {
                named.retain(|&index| is_kept[index]);
            }
            if named.len() > 1 {
                refuse!("--rename {curve:?} fits {}; give the number of one", self.listed(named));
            }
            let whole: Vec<usize> =
                named.into_iter().map(|index| self.owner(index).unwrap_or(index)).collect();
            for place in self.with_evidence(&whole).filter_map(|index| kept.binary_search(&index).ok()) {
                figure.curves[place].label.clone_from(label);
            }
        }
        Ok(Edited { figure, colours: kept.iter().map(|&index| colours[index]).collect() })
    }

    /// These curves, and the evidence for them.
    pub(super) fn with_evidence(&self, curves: &[usize]) -> impl Iterator<Item = usize> {
        let belongs = |index: &usize| {
            curves.contains(index) || self.owner(*index).is_some_and(|owner| curves.contains(&owner))
        };
        (0..self.curves.len()).filter(belongs)
    }

    /// The curve with this number, or else those with this label, or else those whose labels hold these words.
    fn named(&self, wanted: &str, flag: &str) -> Result<Vec<usize>> {
        let words = wanted.trim().to_lowercase();
        let labelled = |fits: &dyn Fn(&str) -> bool| -> Vec<usize> {
            let curves = (0..self.curves.len()).filter(|&index| self.owner(index).is_none());
            curves.filter(|&index| fits(&self.curves[index].label.to_lowercase())).collect()
        };
        let found = match (words.parse::<usize>(), labelled(&|label| label == words)) {
            (Ok(number), _) => {
                Vec::from_iter(number.checked_sub(1).and_then(|place| self.numbered().get(place).copied()))
            }
            (_, exact) if !exact.is_empty() || words.is_empty() => exact,
            _ if words == FORMULAS => {
                (0..self.curves.len()).filter(|&index| is_formula(&self.curves[index])).collect()
            }
            _ => labelled(&|label| label.contains(&words)),
        };
        if found.is_empty() {
            refuse!(
                "{flag} {wanted:?} names no curve; give the number, or words of the label, of {}",
                self.listed(0..self.curves.len())
            );
        }
        Ok(found)
    }

    /// The indices of the curves in the order of their numbers. Evidence comes last, so that it shifts no other.
    fn numbered(&self) -> Vec<usize> {
        let mut indices: Vec<usize> = (0..self.curves.len()).collect();
        indices.sort_by_key(|&index| self.owner(index).is_some());
        indices
    }

    fn listed(&self, indices: impl IntoIterator<Item = usize>) -> String {
        let indices: Vec<usize> = indices.into_iter().collect();
        let entry = |(number, index): (usize, usize)| {
            let Curve { label, method, .. } = &self.curves[index];
            match self.owner(index) {
                Some(_) => format!("{number} (the {} points of {label})", method.name()),
                None => format!("{number} ({label})"),
            }
        };
        let wanted = (1..).zip(self.numbered()).filter(|(_, index)| indices.contains(index));
        wanted.map(entry).collect::<Vec<_>>().join(", ")
    }
}
