//! Gives one colour to what belongs together: the runs of one decoder, and a formula with its simulation.

use errfloor_curves::{Curve, Method, Purpose};

use super::drawing::Figure;

/// The decoder that a floor or a limit for long codes is of, unless it names another.
const IDEAL: &str = "genie";

pub(super) fn is_formula(curve: &Curve) -> bool {
    matches!(curve.method, Method::Floor | Method::DensityEvolution)
}

/// The decoder without its settings.
fn algorithm(curve: &Curve) -> &str {
    let first_word = curve.decoder.as_deref().and_then(|decoder| decoder.split([',', ' ']).next());
    first_word.filter(|word| word.starts_with(char::is_alphabetic) && *word != "unlimited").unwrap_or(IDEAL)
}

impl Figure {
    /// Fills in `colours`. Runs with the same code and decoder share one, unless they are of the same kind. A formula takes
    /// that of the decoder that it describes, or else that of its code if that is clear.
    pub(crate) fn colour_by_subject(&mut self) {
        let mut colours: Vec<Option<usize>> = vec![None; self.curves.len()];
        let (formulas, runs): (Vec<usize>, Vec<usize>) =
            (0..self.curves.len()).partition(|&index| is_formula(&self.curves[index]));
        for index in runs.into_iter().chain(formulas) {
            let unused = colours.iter().flatten().max().map_or(0, |last| last + 1);
            colours[index] = self.colour_of_kin(index, &colours).or(Some(unused));
        }
        self.colours = colours.into_iter().flatten().collect();
    }

    fn colour_of_kin(&self, index: usize, colours: &[Option<usize>]) -> Option<usize> {
        if let Some(owner) = self.owner(index) {
            return colours[owner];
        }
        let own = &self.curves[index];
        own.code.as_ref()?;
        let coloured = (0..colours.len()).filter(|&at| self.owner(at).is_none());
        let kin: Vec<(&Curve, usize)> = coloured
            .filter_map(|at| Some((&self.curves[at], colours[at]?)))
            .filter(|(curve, _)| curve.code == own.code)
            .collect();
        let runs = || kin.iter().filter(|(curve, _)| !is_formula(curve));
        let is_free =
            |colour: usize| !kin.iter().any(|(curve, taken)| *taken == colour && curve.method == own.method);
        if !is_formula(own) {
            let same = runs().find(|(run, colour)| {
                own.decoder.is_some() && run.decoder == own.decoder && is_free(*colour)
            });
            return same.map(|&(_, colour)| colour);
        }

        let only = |curves: Vec<&(&Curve, usize)>| {
            let colour = curves.first()?.1;
            curves.iter().all(|(_, other)| *other == colour).then_some(colour)
        };
        let has_other_codes = self.curves.iter().any(|curve| curve.code.is_some() && curve.code != own.code);
        let is_context = self.marking(index).purpose == Purpose::Context;
        let same_settings =
            only(runs().filter(|(run, _)| run.decoder.is_some() && run.decoder == own.decoder).collect());
        let same_algorithm = only(
            runs().filter(|(run, _)| run.decoder.is_some() && algorithm(run) == algorithm(own)).collect(),
        );
        let of_the_code = match (has_other_codes, is_context) {
            (true, _) => only(kin.iter().collect()),
            (false, false) => only(runs().collect()),
            // The genie's formulas are not to be taken for those of the real decoder beside them.
            (false, true) => None,
        };
        same_settings.or(same_algorithm).or(of_the_code)
    }
}
