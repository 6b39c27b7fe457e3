//! Lets a channel error and a miscorrected symbol change places.
//!
//! A word that miscorrects onto a codeword does so from any large enough part of it. So moving one of its errors
//! to another symbol of that codeword often changes nothing else, and such *shifts* lead straight to the
//! failures that miscorrections complete. A shift counts only if it can be undone by a shift.

use super::Stopped;
use super::lab::{Lab, Sample};
use super::stall::Stall;
use crate::patch::Edge;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Shift {
    word: u32,
    pub from: Edge,
    pub to: Edge,
}

impl Shift {
    pub fn reversed(self) -> Self {
        Self { word: self.word, from: self.to, to: self.from }
    }
}

impl Lab<'_> {
    /// The shifts in the words of a stall.
    pub fn shifts(&mut self, sample: &Sample) -> Result<Vec<Shift>, Stopped> {
        self.watch(&sample.errors, &sample.stall.words)?;
        let mut shifts = Vec::new();
        for &(word, ref codeword) in self.codewords() {
            let own: Vec<&Edge> = sample.errors.iter().filter(|error| error.words.contains(&word)).collect();
            for &to in codeword.iter().filter(|&&symbol| !own.iter().any(|error| error.is_at(symbol))) {
                let sources = codeword.iter().filter(|symbol| own.contains(symbol));
                shifts.extend(sources.map(|&from| Shift { word, from, to }));
            }
        }
        shifts.sort_unstable();
        shifts.dedup();
        Ok(shifts)
    }

    /// The failure after a shift, if it has the shift that leads back.
    pub fn shifted(&mut self, sample: &Sample, shift: Shift) -> Result<Option<Sample>, Stopped> {
        let moved = |&error: &Edge| if error == shift.from { shift.to } else { error };
        let errors: Vec<Edge> = sample.errors.iter().map(moved).collect();
        let stall = self.stall_watching(&errors, &[shift.word])?;
        let holds_both =
            |(_, codeword): &(u32, Vec<Edge>)| codeword.contains(&shift.from) && codeword.contains(&shift.to);
        let leads_back =
            |stall: &Stall| stall.words.contains(&shift.word) && self.codewords().iter().any(holds_both);
        Ok(stall.filter(leads_back).map(|stall| Sample { errors, stall }))
    }

    /// How much likelier the errors are after a shift. Only symbols of several independent bits can differ.
    pub fn odds_of(&self, shift: Shift) -> f64 {
        let more = self.noise.count(&[shift.to]) - self.noise.count(&[shift.from]);
        (self.noise.p / (1.0 - self.noise.p)).powf(more)
    }

    /// A Metropolis-Hastings move by a random shift, which keeps the number of gaps and the stall's first period.
    pub fn move_shift(&mut self, sample: &mut Sample) -> Result<(), Stopped> {
        let shifts = self.shifts(sample)?;
        if shifts.is_empty() {
            return Ok(());
        }
        let (shift, patch) = (shifts[self.rng.below(shifts.len())], &self.setup.patch);
        let kind =
            |sample: &Sample| (sample.stall.gaps.len(), patch.place(patch.site_of(sample.stall.words[0])).0);
        if let Some(new) = self.shifted(sample, shift)?.filter(|new| kind(new) == kind(sample))
            && self.rng.uniform() * (self.shifts(&new)?.len() as f64)
                < self.odds_of(shift) * shifts.len() as f64
        {
            *sample = new;
        }
        Ok(())
    }
}
