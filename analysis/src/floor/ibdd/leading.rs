//! Chooses how to find the leading term of a code, and says how far it is exact.

use std::collections::HashMap;

use errfloor_codes::{Code, SymbolChannel};

use super::half_product;
use super::sum::{Haste, Sum, pattern_set};
use super::term::{Leading, LeadingTerm};
use super::word::Word;
use crate::codewords::Lightest;
use crate::count::Budget;
use crate::floor::enumeration::{Depth, Enumeration};
use crate::floor::options::{FloorOptions, Post};
use crate::floor::placement::Placement;
use crate::floor::progress::Reporter;
use crate::floor::series::{Entry, PatternSet, lightest};
use crate::floor::topology::Topology;
use crate::{Error, LogReal};

pub(in crate::floor) fn leading_term(
    code: &Code,
    options: &FloorOptions,
    haste: Haste,
    reporter: &Reporter,
) -> Result<Leading, Error> {
    let (layout, listener) = (code.layout(), |steps| reporter.advance(steps));
    let mut budget = Budget::UNLIMITED.heard_by(&listener);
    let mut sum =
        Sum::new(code, options.first.unwrap_or_default(), haste, &mut budget).ok_or(Error::Cancelled)?;
    let (weight, placements, are_full) = minimal_patterns(code, &sum.topology, reporter)?;
    let miscorrects = sum.words.iter().any(Option::is_some);
    if miscorrects && !are_full {
        return Err(Error::NotApplicable(format!(
            "the lightest stall patterns of {code} are not full blocks with t + 1 errors in every word, so miscorrections \
             can make lighter ones; use --model real for an estimate, or measure with `errfloor simulate --rare`"
        )));
    }
    let component = &layout.positions()[0].component;
    let is_enumerated = miscorrects
        && layout.is_half_product()
        && code.symbol_bits() == 1
        && half_product::is_feasible(component);
    let (pattern_sets, decoder_share) = if is_enumerated {
        let (patterns, added) = half_product::count(component, &mut budget).ok_or(Error::Cancelled)?;
        let entry = Entry::new(weight, patterns.into(), (patterns * weight as u128 + added).into());
        (vec![pattern_set(placements[0].shape(&sum.topology), 1.0, entry)], 0.0)
    } else if miscorrects {
        sum.over(&placements, weight)
    } else {
        (genie(code, &sum.topology, &placements, weight, reporter)?, 0.0)
    };

    let need = component.t() + 1;
    let least = if sum.topology.has_sides() { need * need } else { need * (need + 1) / 2 };
    let is_least = layout.is_product() || (layout.is_equally_strong() && weight == least);
    let is_known = |word: &Word| match &word.lightest {
        Some(Lightest::Split(_)) => true,
        Some(Lightest::Total(_)) => layout.is_product(),
        _ => false,
    };
    let patterns_are_exact = is_least && (is_enumerated || sum.words.iter().flatten().all(is_known));
    let term = LeadingTerm {
        weight,
        patterns: pattern_sets
            .iter()
            .map(|pattern_set| &pattern_set.places * &pattern_set.entries[0].patterns)
            .sum(),
        patterns_are_exact,
        rates_are_exact: patterns_are_exact && !(miscorrects && layout.is_chain()),
    };
    let mut notes = notes(code, &sum.words, &term, options.channel);
    if !is_least {
        notes.push(
            "In this layout it is not proved that no lighter pattern fails through miscorrections.".into(),
        );
    }
    Ok(Leading { term, pattern_sets, decoder_share, notes })
}

/// The term where no word miscorrects.
fn genie(
    code: &Code,
    topology: &Topology,
    placements: &[Placement],
    weight: usize,
    reporter: &Reporter,
) -> Result<Vec<PatternSet>, Error> {
    if code.layout().is_product() {
        let (placement, whole) = (&placements[0], Entry::whole((weight, 1_u8.into())));
        return Ok(vec![PatternSet {
            component_words: Vec::new(),
            places: placement.choices(code, &mut HashMap::new()),
            ..pattern_set(placement.shape(topology), 1.0, whole)
        }]);
    }
    Ok(lightest(&Enumeration::of(code, Post::None, Depth::Lightest, reporter)?.pattern_sets(code)))
}

/// The weight and the placements of the genie's lightest patterns, and whether each takes all its cells and has just `t + 1`
/// errors in every word.
fn minimal_patterns(
    code: &Code,
    topology: &Topology,
    reporter: &Reporter,
) -> Result<(usize, Vec<Placement>, bool), Error> {
    if code.layout().is_product() {
        // Written out, since an enumeration stops short of the largest `t`.
        let [first, second] = [0, 1].map(|site| topology.place(site).need);
        return Ok((first * second, vec![Placement::new(vec![(0, second), (1, first)])], true));
    }
    let enumeration = Enumeration::of(code, Post::None, Depth::Lightest, reporter)?;
    let (weight, placements) = enumeration.lightest().ok_or_else(|| {
        Error::NotApplicable(format!(
            "{} has no stall pattern small enough to count; simulate it instead",
            code
        ))
    })?;
    let is_tight = |placement: &Placement| {
        let support = placement.support(topology);
        support.cells() == weight
            && (0..support.groups.len()).all(|group| support.reach(group) == support.groups[group].need)
    };
    let are_full = placements.iter().all(is_tight);
    Ok((weight, placements, are_full))
}

fn notes(code: &Code, words: &[Option<Word>], term: &LeadingTerm, channel: SymbolChannel) -> Vec<String> {
    let mut notes = Vec::new();
    for Word { component, lightest } in words.iter().flatten() {
        let d = component.d();
        let note = match lightest {
            Some(Lightest::Unknown) => {
                let (count, scale) = Lightest::Unknown.total(component);
                let count = LogReal::from(&count) / LogReal::from(&scale);
                format!(
                    "{component} has too many codewords of weight {d} to search here; their number is estimated as a random code's, {count:.2}."
                )
            }
            Some(lightest) => {
                format!("{component} has exactly {} codewords of weight {d}.", lightest.total(component).0)
            }
            None if channel == SymbolChannel::Binary => {
                "Wrong symbols are taken to miscorrect as often as if all their values were equally likely."
                    .into()
            }
            None => continue,
        };
        if !notes.contains(&note) {
            notes.push(note);
        }
    }
    let is_counted = code.layout().is_product() && code.symbol_bits() == 1;
    notes.push(match (words.iter().any(Option::is_some), term.patterns_are_exact) {
            (false, _) => "No word miscorrects with only t + 1 errors here, so the term is the genie's. Miscorrections enter at higher powers of p, and can raise the floor tenfold or more at working values.",
            _ if term.rates_are_exact => "The term is exact.",
            (true, true) => "The number of failing patterns is exact. The errors and frames that each spoils are an estimate, which leaves out what later miscorrections add.",
            (true, false) if is_counted => "The term is an estimate, and exact but for that number.",
            (true, false) => "The term is an estimate: words that see different errors are taken to miscorrect independently, onto any places alike.",
        }.into());
    notes
}
