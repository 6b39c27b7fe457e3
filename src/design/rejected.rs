//! The codes that a design drops for their floor, at the lower `p` where they do reach the target.

use errfloor_analysis::floor::Post;
use errfloor_codes::Code;

use super::by_calculation;
use super::candidate::{LowFloor, edge};
use super::options::DesignOptions;
use crate::cost;
use crate::digits::rounded;
use crate::predict::Calculated;
use crate::report::{Cell, Table};
use crate::target::Target;

/// What the `p` of a rejected code rests on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display)]
#[strum(serialize_all = "lowercase")]
#[non_exhaustive]
pub enum Basis {
    /// The calculation of the real decoder, an approximation.
    Calculated,
    /// A short run of its floor at a higher `p`, extended with about the slope of the lightest pattern.
    Simulated,
    /// The limit for long codes, whose floor has no miscorrections.
    Limit,
}

/// A code whose floor lies above the target where its waterfall reaches it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Rejected {
    /// The last code of its design that was tried.
    pub code: Code,
    /// The last post-processing that was.
    pub post: Post,
    /// Where it does reach the target. That has no `p` if no formula gives one.
    pub target: Target,
    /// What that rests on.
    pub basis: Basis,
}

impl Rejected {
    pub(super) fn calculated(
        code: &Code,
        post: Post,
        answer: Option<Calculated>,
        options: &DesignOptions,
    ) -> Self {
        let Some(answer) = answer else { return Self::in_the_limit(code, post, options) };
        Self { code: code.clone(), post, target: answer.target, basis: Basis::Calculated }
    }

    /// By the best formula that it has.
    pub(super) fn by_formula(code: &Code, post: Post, options: &DesignOptions) -> Self {
        Self::calculated(code, post, by_calculation::of_code(code, post, options), options)
    }

    pub(super) fn in_the_limit(code: &Code, post: Post, options: &DesignOptions) -> Self {
        let reached = || {
            let edge = edge(code, options).ok()??;
            Some(LowFloor::of(code, post)?.into_candidate(code, edge, options).ok()?.target)
        };
        let target = reached().unwrap_or(Target::of(options.target(code), None, None));
        Self { code: code.clone(), post, target, basis: Basis::Limit }
    }

    fn gain_db(&self) -> f64 {
        self.target.ncg_db.unwrap_or(f64::NEG_INFINITY)
    }
}

/// By falling gain.
pub fn ranked(mut rejected: Vec<Rejected>) -> Vec<Rejected> {
    rejected.sort_by(|first, second| second.gain_db().total_cmp(&first.gain_db()));
    rejected
}

/// The first few, as the end of a message.
pub fn best_in_words(ranked: &[Rejected], count: usize) -> String {
    let words = |rejected: &Rejected| {
        let Rejected { code, post, target, basis } = rejected;
        Some(format!("\n  {code} with --post {post}: {}, {:.2} dB ({basis})", target.place(), target.ncg_db?))
    };
    let lines: String = ranked.iter().filter_map(words).take(count).collect();
    if lines.is_empty() {
        lines
    } else {
        format!(". The best of them reach it at a lower p, and `errfloor compare` gives their table:{lines}")
    }
}

pub fn table(ranked: &[Rejected], options: &DesignOptions) -> Table {
    let mut table = Table::new(&[
        ("name", "Code"),
        ("t", "t"),
        ("post", "Post"),
        ("frame_bits", "Bits"),
        ("p", "p"),
        ("ncg_db", "Gain (dB)"),
        ("basis", "Basis"),
    ]);
    let mut costs = Table::new(&cost::COLUMNS);
    for Rejected { code, post, target, basis } in ranked {
        costs.push(options.cost(code).map_or([Cell::Missing, Cell::Missing], |cost| cost.cells()));
        table.push([
            code.name().into(),
            code.components()[0].t().into(),
            post.to_string().into(),
            code.frame_bits().into(),
            target.p.map(|p| Cell::Number(p).written(rounded(p, 3))).into(),
            target.ncg_db.map(|gain| Cell::Fixed(gain, 2)).into(),
            basis.to_string().into(),
        ]);
    }
    table.beside(&costs).titled("Dropped for their floor, at the p where they do reach the target")
}
