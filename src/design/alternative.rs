//! One design under simulation, and the steps that take it from its threshold to a place in the list.

use errfloor_analysis::floor::Post;
use errfloor_analysis::gain;
use errfloor_codes::{Code, SymbolChannel};
use errfloor_validation::{Decoder, Decoding};

use super::by_calculation::{self, Pick};
use super::candidate::{Candidate, LowFloor, edge};
use super::options::DesignOptions;
use super::rejected::{Basis, Rejected};
use super::selection::{self, Remedy, Standing, Status};
use super::soft;
use super::space::Lengths;
use crate::error::Result;
use crate::fit::{Fit, Stage};
use crate::interval::Interval;
use crate::predict::{Calculated, Campaign, Hints, Real};
use crate::run::{Budget, Scenario};
use crate::target::{Target, TargetRate};

/// How much more than the formulas a real decoder is allowed to gain: iBDD, which was always below them, and one that
/// avoids the miscorrections that they model.
const IBDD_MARGIN_DB: f64 = 0.1;
const OTHER_MARGIN_DB: f64 = 0.6;
/// A floor that is calculated to lie this far below the target is not sampled when work is short.
const SAFE_FLOOR: f64 = 100.0;
/// Before its waterfall is fitted, a design's floor is judged at this share of the highest `p` that it may reach.
const LEAST_SHARE: f64 = 0.75;

#[derive(Debug)]
pub struct Alternative<'a> {
    design: &'a Lengths,
    options: &'a DesignOptions,
    code: Code,
    /// The post-processing that is still to be tried, in order.
    posts: &'a [Post],
    status: Status,
    optimistic_gain_db: f64,
    is_refined: bool,
    /// That of this code and the first of these kinds of post-processing.
    campaign: Option<Campaign>,
    floor: Option<LowFloor>,
    /// The work of campaigns that were given up.
    earlier_work: f64,
    /// What the calculation chose, if it led here.
    pick: Option<Pick<'a>>,
}

impl<'a> Alternative<'a> {
    pub fn new(design: &'a Lengths, options: &'a DesignOptions) -> Self {
        let margin_db = if options.decoder == Decoder::Ibdd { IBDD_MARGIN_DB } else { OTHER_MARGIN_DB };
        let most_gain_db = design.most_gain_db + margin_db;
        Self {
            design,
            options,
            code: design.shortest.clone(),
            posts: &options.posts,
            status: if options.posts.is_empty() { Status::FloorTooHigh } else { Status::Untried },
            optimistic_gain_db: match options.is_soft() {
                true => soft::most_gain_db(&design.shortest, most_gain_db, options),
                false => most_gain_db,
            },
            is_refined: false,
            campaign: None,
            floor: None,
            earlier_work: 0.0,
            pick: None,
        }
    }

    /// It begins with the code and the post-processing that the calculation chose.
    pub fn from_pick(pick: Pick<'a>, options: &'a DesignOptions) -> Self {
        let skipped = options.posts.iter().take_while(|&&post| post != pick.post).count();
        let untried = Self::new(pick.design, options);
        Self {
            code: pick.code.clone(),
            posts: &options.posts[skipped..],
            optimistic_gain_db: pick.gain_db(),
            pick: Some(pick),
            ..untried
        }
    }

    /// The calculated answer, unless the simulation has gone on to another code or post-processing.
    fn calculated(&self) -> Option<&Calculated> {
        let is_current = |pick: &&Pick| pick.code == self.code && self.posts.first() == Some(&pick.post);
        self.pick.as_ref().filter(is_current).map(|pick| &pick.calculated)
    }

    pub fn code(&self) -> &Code {
        &self.code
    }

    pub fn standing(&self) -> Standing {
        Standing {
            status: self.status,
            optimistic_gain_db: self.optimistic_gain_db,
            gain_db: if self.status == Status::Accepted { self.gain_db() } else { None },
            is_refined: self.is_refined,
            work: self.earlier_work + self.campaign_work(),
        }
    }

    /// Whether the calculation has put it in the list, and the simulation has not taken it out.
    pub fn holds_a_place(&self) -> bool {
        self.pick.is_some() && !matches!(self.status, Status::FloorTooHigh | Status::Unranked)
    }

    /// Takes it one step further.
    pub fn advance(&mut self, is_short_of_work: bool, budget: &Budget) -> Result<()> {
        let status = match self.status {
            Status::Untried => self.locate(budget)?,
            Status::Located => self.survey(budget)?,
            Status::Fitted if self.options.is_soft() => self.find_soft_floor(budget)?,
            Status::Fitted => self.judge_floor(is_short_of_work, budget)?,
            judged => judged,
        };
        if status == Status::Untried {
            self.earlier_work += self.campaign_work();
            self.campaign = None;
        } else if budget.is_over() {
            // What an interrupted step concludes is not to be believed.
            return Ok(());
        }
        self.status = status;
        Ok(())
    }

    pub fn give_up(&mut self) {
        self.status = Status::Unranked;
    }

    /// One turn at a narrower interval.
    pub fn refine(&mut self, budget: &Budget) -> Result<()> {
        let precision_db = self.options.precision_db();
        let before = self.campaign_work();
        if let Some(campaign) = &mut self.campaign {
            let most = if budget.is_open_ended() { f64::INFINITY } else { campaign.default_work() };
            campaign.refine(precision_db, &budget.with_work(selection::end_of_turn(before).min(most)))?;
        }
        let is_precise = self.fit().is_some_and(|fit| fit.precision_db() <= precision_db);
        self.is_refined = is_precise || self.campaign_work() == before;
        self.take_estimate();
        Ok(())
    }

    /// Its entry in the list, which is not yet marked as tied.
    pub fn into_candidate(self) -> Result<Option<Candidate>> {
        let calculate = || by_calculation::of_code(&self.code, *self.posts.first()?, self.options);
        let calculated = self.calculated().cloned().or_else(calculate);
        let floor = if self.options.is_soft() { self.unused_floor() } else { self.floor };
        let (Some(edge), Some(floor), Some(campaign)) =
            (edge(&self.code, self.options)?, floor, self.campaign)
        else {
            return Ok(None);
        };
        let real = Some(campaign.answer(self.options.precision_db()).0);
        let formulas = floor.into_candidate(&self.code, edge, self.options)?;
        Ok(Some(Candidate { real, calculated, confirmed: true, ..formulas }))
    }

    /// Its entry in a list that was cut short before it was judged. Without a calculation, its floor must meet the target in the
    /// limit for long codes, unless `any_floor` will do.
    pub fn unconfirmed(&self, any_floor: bool) -> Result<Option<Candidate>> {
        if matches!(self.status, Status::FloorTooHigh | Status::Unranked) {
            return Ok(None);
        }
        let Some(edge) = edge(&self.code, self.options)? else { return Ok(None) };
        let calculated = self.calculated().cloned();
        let floor = match calculated.is_some() || any_floor {
            // Only a simulation says anything of a soft decoder.
            false if self.options.is_soft() => {
                self.fit().and_then(Fit::curve).and_then(|_| self.unused_floor())
            }
            true if self.options.is_soft() => self.unused_floor(),
            true => self.posts.iter().find_map(|&post| LowFloor::of(&self.code, post)),
            false => LowFloor::find(&self.code, self.posts, edge, self.options),
        };
        let Some(floor) = floor else { return Ok(None) };
        let precision_db = self.options.precision_db();
        let so_far = match self.campaign.as_ref().filter(|_| floor.post == self.posts[0]) {
            Some(begun) => begun.answer(precision_db).0,
            None => Real {
                decoding: self.options.decoding(&self.code, floor.post).resolve_unfitted(&self.code)?,
                ..self.campaign_of(&self.unfitted(floor.post)?.1)?.answer(precision_db).0
            },
        };
        let real = Some(Real { converged: false, cut_short: true, ..so_far });
        Ok(Some(Candidate { real, calculated, ..floor.into_candidate(&self.code, edge, self.options)? }))
    }

    /// Its entry among the rejected codes, if its floor is too high.
    pub fn rejected(&self) -> Option<Rejected> {
        if self.status != Status::FloorTooHigh {
            return None;
        }
        let post = self.posts.last().copied().unwrap_or_default();
        let sampled =
            self.fit().filter(|fit| self.posts.len() == 1 && fit.evidence().has_floor(fit.profile()));
        Some(match sampled.and_then(Fit::crossing) {
            Some(p) => {
                let target = Target::measured(self.target(), Some(self.code.rate()), Some(p));
                Rejected { code: self.code.clone(), post, target, basis: Basis::Simulated }
            }
            None => Rejected::by_formula(&self.code, post, self.options),
        })
    }

    fn target(&self) -> TargetRate {
        self.options.target(&self.code)
    }

    fn fit(&self) -> Option<&Fit> {
        self.campaign.as_ref().map(Campaign::fit)
    }

    fn campaign_work(&self) -> f64 {
        self.fit().map_or(0.0, |fit| fit.evidence().work)
    }

    fn run(&mut self, stage: Stage, budget: &Budget) -> Result<()> {
        self.campaign.as_mut().map_or(Ok(()), |campaign| campaign.run(stage, budget))
    }

    fn gain_db_at(&self, p: f64) -> f64 {
        gain::net_coding_gain_db(self.code.rate(), p, self.target().uncoded_ber)
    }

    fn gain_db(&self) -> Option<Interval> {
        Some(self.fit()?.crossing()?.map(|p| self.gain_db_at(p)))
    }

    fn take_estimate(&mut self) {
        self.optimistic_gain_db = self.gain_db().map_or(f64::NEG_INFINITY, |gain_db| gain_db.value);
    }

    /// A candidate has a floor by formula, though that of a soft decoder is not shown.
    fn unused_floor(&self) -> Option<LowFloor> {
        Some(LowFloor::of(&self.code, Post::None)?.standing_for(self.posts[0]))
    }

    /// The frames that fitting the decoder would take, and a decoder that is as slow.
    fn unfitted(&self, post: Post) -> Result<(u64, Decoding)> {
        Ok(self.options.decoding(&self.code, post).fitting_cost(&self.code)?)
    }

    fn campaign_of(&self, decoding: &Decoding) -> Result<Campaign> {
        let options = self.options;
        let scenario =
            Scenario::independent(&self.code, decoding, SymbolChannel::Binary, options.effort.seed)?;
        let waterfall_p = 0.9 * options.waterfall(&self.code)?.threshold();
        let hints = Hints { waterfall_p, highest_floor_p: waterfall_p };
        Ok(Campaign::guided(scenario, self.target(), hints, self.calculated()))
    }

    /// Finds the top of the waterfall.
    fn locate(&mut self, budget: &Budget) -> Result<Status> {
        let mut decoding = self.options.decoding(&self.code, self.posts[0]);
        if self.options.is_soft() {
            let (frames, like) = self.unfitted(self.posts[0])?;
            self.earlier_work += soft::work_of_fitting(&self.code, frames, &like, budget)?;
            decoding = soft::fitted(&self.code, &decoding, self.options)?;
        }
        self.campaign = Some(self.campaign_of(&decoding)?);
        self.run(Stage::Locate, budget)?;
        let Some(highest_p) = self.fit().and_then(Fit::highest_target_p) else { return Ok(Status::Unranked) };
        self.optimistic_gain_db = self.optimistic_gain_db.min(self.gain_db_at(highest_p));
        Ok(Status::Located)
    }

    /// Fits the waterfall, unless the floor is too high even by formula.
    fn survey(&mut self, budget: &Budget) -> Result<Status> {
        let highest_p = self.fit().and_then(|fit| Some(fit.highest_target_p()?.min(fit.top_p()?)));
        let highest_p = highest_p.filter(|_| !self.options.is_soft());
        if let Some(status) = highest_p.and_then(|p| self.skip_posts(LEAST_SHARE * p)) {
            return Ok(status);
        }
        Stage::SURVEY.into_iter().try_for_each(|stage| self.run(stage, budget))?;
        let Some(p) = self.fit().and_then(Fit::waterfall_crossing) else { return Ok(Status::Unranked) };
        // Half its interval keeps a design among the leaders that the noise alone has put behind.
        self.optimistic_gain_db = self.gain_db_at((p.value * p.high).sqrt());
        Ok(Status::Fitted)
    }

    /// Samples the real floor where the waterfall reaches the target.
    fn judge_floor(&mut self, may_skip: bool, budget: &Budget) -> Result<Status> {
        let Some(p) = self.fit().and_then(Fit::waterfall_crossing).map(|p| p.value) else {
            return Ok(Status::Unranked);
        };
        if let Some(status) = self.skip_posts(p) {
            return Ok(status);
        }
        let mut floor = None;
        if !(may_skip && self.is_safe_from_floor(p)) {
            self.run(Stage::JudgeFloor { p }, budget)?;
            floor = self.fit().and_then(|fit| fit.curve()?.floor(p));
        }
        let excess = match floor {
            Some(floor) => floor.value / self.target().rate,
            None if self.is_safe_from_floor(p) => 0.0,
            None => f64::INFINITY,
        };
        let longest = self.longest();
        Ok(match selection::remedy(excess, longest.is_some(), self.posts.len() > 1) {
            Remedy::NotNeeded => {
                self.take_estimate();
                Status::Accepted
            }
            Remedy::LongerComponent => self.restart_with(longest),
            Remedy::NextPostProcessing => {
                self.posts = &self.posts[1..];
                Status::Untried
            }
            Remedy::None => Status::FloorTooHigh,
        })
    }

    /// Nearly every soft decoder has a floor that sets its gain, so none is rejected for it: it is ranked where it reaches
    /// the target.
    fn find_soft_floor(&mut self, budget: &Budget) -> Result<Status> {
        self.run(Stage::FindFloor, budget)?;
        let is_known = |fit: &Fit| fit.is_reached_plainly() || fit.evidence().has_floor(fit.profile());
        self.take_estimate();
        let has_gain = self.gain_db().is_some();
        Ok(if has_gain && self.fit().is_some_and(is_known) { Status::Accepted } else { Status::Unranked })
    }

    /// Whether plain simulation or the formulas show that the floor lies below the target, without a sample of it.
    fn is_safe_from_floor(&self, p: f64) -> bool {
        let is_safe =
            |campaign: &Campaign| campaign.fit().is_reached_plainly() || campaign.is_safe_from_floor(p);
        let is_far_below = |calculated: &Calculated| {
            let floor = self.target().unit.choose(calculated.floor_ber, calculated.floor_fer);
            floor.is_none_or(|floor| floor.value() * SAFE_FLOOR < self.target().rate)
        };
        self.calculated().is_some_and(is_far_below) || self.campaign.as_ref().is_some_and(is_safe)
    }

    /// Drops the post-processing whose floor is too high even without miscorrections, and gives the status that follows
    /// if the one in use is among it.
    fn skip_posts(&mut self, p: f64) -> Option<Status> {
        self.floor = LowFloor::find(&self.code, self.posts, p, self.options);
        let Some(low) = &self.floor else {
            // A longer code has its waterfall at much the same number of errors in a word.
            let length = |code: &Code| code.components()[0].n() as f64;
            let has_low_floor = |code: &Code| {
                LowFloor::find(code, self.posts, p * length(&self.code) / length(code), self.options)
                    .is_some()
            };
            return Some(self.restart_with(self.longest().filter(has_low_floor)));
        };
        let skipped = self.posts.iter().take_while(|&&post| post != low.post).count();
        self.posts = &self.posts[skipped..];
        (skipped > 0).then_some(Status::Untried)
    }

    /// The longest code of the design, unless it is the one in use.
    fn longest(&self) -> Option<Code> {
        self.design.longest().filter(|longest| longest.name() != self.code.name())
    }

    /// Begins again with another code, if there is one.
    fn restart_with(&mut self, code: Option<Code>) -> Status {
        let Some(code) = code else { return Status::FloorTooHigh };
        self.code = code;
        Status::Untried
    }
}
