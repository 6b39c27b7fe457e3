//! The report of `predict`: the answer first, then the curve, the patterns and the assumptions.

use errfloor_analysis::floor::{Floor, Model, Post};
use errfloor_analysis::{LogReal, Miscorrection, Unit};
use errfloor_validation::Channel;

use super::calculated::part_words;
use super::formulas::{Crossing, Formulas};
use super::prediction::{PredictedPoint, Prediction};
use super::real_report;
use super::simulation::Simulations;
use crate::digits::rounded;
use crate::evolution::short_window_note;
use crate::fit::Part;
use crate::report::{Cell, Report, Table, printable};

const PATTERNS_GIVEN: usize = 3;
/// The limit for long codes falls without end, where any real code has a floor. So the text follows it only down to here.
const LEAST_LIMIT: f64 = 1e-30;

printable!(Prediction);

impl Prediction {
    /// The result as text, CSV or JSON.
    pub fn report(&self) -> Report {
        let mut report = Report::about(&self.formulas.coded.code);
        self.cost.describe(&self.formulas.coded.code, &mut report);
        let simulated = self.simulations.curves().zip(self.real.as_ref());
        match simulated {
            Some((curves, real)) => {
                real_report::facts(curves, real, &self.formulas.coded.code, self.seed, &mut report)
            }
            None => report.field("real", None::<bool>),
        }
        self.calculated_facts(&mut report);
        if simulated.is_none() {
            self.limit_facts(&mut report);
        }
        self.limit_fields(&mut report);
        self.points(&mut report);
        if let Some((curves, _)) = simulated {
            real_report::measured_points(curves, self.is_measured.then(|| self.values()), &mut report);
        }
        if let Some((floor, p)) = self.formulas.floor.as_ref().zip(self.crossing.whole.p) {
            // Above the threshold the terms are no rates, and may exceed one.
            match floor.is_above_threshold(p) {
                true => report.field("patterns", serde_json::json!([])),
                false => report.field("patterns", patterns(floor, p).to_json()),
            }
        }
        if let Some((curves, real)) = simulated {
            real_report::notes(curves, real, &mut report);
        }
        self.calculated_notes(&mut report);
        self.notes(&mut report);
        self.cost.notes(&self.formulas.coded.code, &mut report);
        report
    }

    pub(super) fn calculated_notes(&self, report: &mut Report) {
        match (&self.calculation, &self.calculated) {
            (Ok((calculation, _)), Some(calculated)) => {
                calculated.notes(self.real.as_ref(), report);
                calculation.notes().into_iter().for_each(|note| report.background(note));
            }
            (Err(_), _) if self.is_soft => {}
            (Err(why), _) => report.background(format!("The real decoder is not calculated: {why}.")),
            (Ok(_), None) => {}
        }
    }

    /// It leads the screen where nothing was simulated, and otherwise takes one line.
    fn calculated_facts(&self, report: &mut Report) {
        report.field(
            "calculated",
            self.calculated.as_ref().map(|calculated| calculated.to_json(self.real.as_ref())),
        );
        let (Some(calculated), Ok((_, decoder))) = (&self.calculated, &self.calculation) else { return };
        let target = calculated.target;
        if self.real.is_some() {
            let gain = target.ncg_db.map_or(String::new(), |gain| format!("{gain:.2} dB net "));
            let place = target.p.map_or(target.place(), |p| format!("at p = {}", rounded(p, 3)));
            return report.fact("Calculated", format!("{gain}{place}: {}", calculated.accuracy()));
        }
        report.end_facts();
        report.fact(
            "Calculated",
            format!("{decoder}, {}{}", self.formulas.waterfall.settings(), self.then_post()),
        );
        let place = match (target.p, target.ebn0_db) {
            (Some(p), Some(ebn0_db)) => {
                format!("at p = {}, Eb/N0 = {ebn0_db:.2} dB: {}", rounded(p, 3), calculated.accuracy())
            }
            (Some(p), None) => format!("at p = {}: {}", rounded(p, 3), calculated.accuracy()),
            (None, _) => target.place(),
        };
        report.fact(&format!("Reaches {}", target.rate()), place);
        if let Some(gain) = target.gain(&self.formulas.coded.code) {
            report.fact("Coding gain", gain);
        }
        let floor = target.rate().unit.choose(calculated.floor_ber, calculated.floor_fer);
        let floor = floor.filter(|_| calculated.part != Some(Part::Floor));
        let floor = floor.map_or(String::new(), |floor| format!("; the floor there is about {floor:.0}"));
        if let Some(limit) = calculated.part.map(|part| part_words(part, &self.formulas.coded.code)) {
            report.fact("Limited by", format!("{limit}{floor}"));
        }
    }

    fn then_post(&self) -> String {
        if self.post == Post::None { String::new() } else { format!(", then {}", self.post) }
    }

    /// The genie's formulas, for a screen without a simulation.
    fn limit_facts(&self, report: &mut Report) {
        let Formulas { coded, waterfall, .. } = &self.formulas;
        let Crossing { whole, waterfall: edge, .. } = self.crossing;
        let miscorrections = match waterfall.settings().miscorrection {
            Miscorrection::None => "no miscorrections".to_owned(),
            model => format!("the {model} model of miscorrections in the waterfall"),
        };
        let settings = match self.calculated {
            Some(_) => String::new(),
            None => format!(", {}{}", waterfall.settings(), self.then_post()),
        };
        report.end_facts();
        report.fact("Formulas", format!("a limit for long codes, with {miscorrections}{settings}"));
        report.fact("Threshold", coded.threshold_words(waterfall, 4));
        report.fact(
            "Waterfall",
            match edge.p {
                Some(_) => format!("falls to {} at {}", edge.rate(), edge.place()),
                None => {
                    format!("lies below {} at every p, as no limit for long codes fits this one", edge.rate())
                }
            },
        );
        report.fact("Floor", self.floor_words());
        let place = self.crossing.is_floor_limited().then(|| format!("at {}", whole.place()));
        let at_least = if coded.code.rate_is_exact() { "" } else { "at least " };
        let gain = whole.ncg_db.map(|gain| format!("{at_least}{gain:.2} dB net"));
        let answer: Vec<String> = gain.into_iter().chain(place).collect();
        if !answer.is_empty() {
            report.fact("In that limit", answer.join(" "));
        }
    }

    fn limit_fields(&self, report: &mut Report) {
        let Formulas { coded, waterfall, .. } = &self.formulas;
        let crossing = &self.crossing;
        let Crossing { whole, waterfall: edge, floor_ber, .. } = *crossing;
        if self.is_soft {
            return self.soft_fields(report);
        }
        let mut target = whole.to_json();
        target.insert("floor_limited".into(), crossing.is_floor_limited().into());
        if self.is_measured {
            let mut measured = self.target.to_json_with_intervals();
            measured.insert("converged".into(), self.real.as_ref().is_some_and(|real| real.converged).into());
            report.field("formula_target", std::mem::replace(&mut target, measured));
        }
        target.insert("is_measured".into(), self.is_measured.into());
        let mut waterfall_target = edge.to_json();
        Cell::from(floor_ber).insert_into(&mut waterfall_target, "floor_ber");
        report.field("settings", waterfall.settings().to_string());
        report.field("channel", coded.channel_name());
        report.field("miscorrection", waterfall.settings().miscorrection.to_string());
        report.field("post", self.post.to_string());
        report.field("floor_model", self.model.iter().flatten().next().map(Model::to_string));
        report.field("threshold_c", waterfall.threshold_c());
        report.field("threshold_p", self.threshold_p);
        report.field("target", target);
        report.field("waterfall_target", waterfall_target);
    }

    /// The formulas are for hard decisions, so a soft decoder has their fields without values.
    fn soft_fields(&self, report: &mut Report) {
        report.field("channel", Channel::Bpsk.to_string());
        let of_formulas = ["settings", "miscorrection", "post", "floor_model", "threshold_c", "threshold_p"];
        for name in of_formulas.into_iter().chain(["target", "waterfall_target"]) {
            report.field(name, None::<bool>);
        }
        report.field("patterns", serde_json::json!([]));
    }

    /// The floor at the foot of the waterfall, and how sure its side of the target is.
    fn floor_words(&self) -> String {
        let (Some(floor), Some(p)) = (&self.formulas.floor, self.crossing.waterfall.p) else {
            return "not known there".to_owned();
        };
        if self.crossing.floor.is_none() {
            return "none describes that p, which lies above the threshold".to_owned();
        }
        let point = floor.at(p);
        let target = self.crossing.whole.rate();
        let rate = target.unit.choose(point.ber, point.fer);
        let bounds = floor.bounds(p);
        let proved =
            target.unit.choose(bounds.ber_low, bounds.fer_low).filter(|low| low.value() > target.rate);
        if let Some(low) = proved.filter(|_| !point.converged) {
            let low = low.scientific(1, f64::floor);
            return format!("at least {low} there, so the floor lies above the target of {target}");
        }
        let is_assumed = rate.value() * (1.0 - point.assumed_share) < target.rate;
        let side = match self.crossing.is_floor_limited() {
            true if is_assumed && proved.is_none() => "so the floor may lie above",
            true => "so the floor lies above",
            false => "which is below",
        };
        let roughly = if point.converged { "" } else { "roughly " };
        format!("{roughly}{rate:.1} there, {side} the target of {target}")
    }

    /// A sample of the curve that the user did not choose gives way to the screen.
    fn points(&self, report: &mut Report) {
        let table = self.table();
        report.field("points", table.to_json());
        let is_known = |row: usize| self.real.is_none() || self.points[row].real_ber.value.is_some();
        let shown = table.filtered(|row| self.has_own_points || is_known(row));
        report.csv(table);
        if shown.len() > 0 {
            report.show(shown);
        }
        real_report::fit_screen(report, self.has_own_points.then_some(self.points.len()));
    }

    fn table(&self) -> Table {
        let Formulas { coded, floor, .. } = &self.formulas;
        let curves = self.simulations.curves();
        let target = self.crossing.whole.rate();
        let unit = target.unit;
        // The text shows either the simulation or the formulas. Those for long codes count only bits.
        let formula = |heading: &'static str| if curves.is_none() { heading } else { "" };
        let [limit, genie] = unit
            .choose(["Waterfall limit", "Genie's floor"], ["Waterfall limit (BER)", "Genie's floor (BER)"]);
        let least_limit = LEAST_LIMIT.min(10_f64.powf(target.rate.log10().floor()));
        let mut table = Table::new(&[
            ("p", "p"),
            ("ebn0_db", "Eb/N0 (dB)"),
            ("waterfall_ber", formula(limit)),
            ("floor_ber", formula(genie)),
            ("floor_ber_low", formula("Proved min")),
            ("floor_ber_high", formula("Proved max")),
            ("floor_remark", formula(" ")),
            ("measured_ber", ""),
            ("measured_ber_low", ""),
            ("measured_ber_high", ""),
            ("code", ""),
            ("channel", ""),
            ("real_ber", "Real BER"),
            ("real_ber_low", "From"),
            ("real_ber_high", "To"),
            ("real_remark", " "),
            ("calculated_ber", formula(unit.choose("Calculated", ""))),
            ("real_fer", "Real FER"),
            ("real_fer_low", "From"),
            ("real_fer_high", "To"),
            ("calculated_fer", formula(unit.choose("", "Calculated FER"))),
        ])
        .shown_from(2, 9)
        .shown_last("real_remark");
        for &PredictedPoint {
            p,
            waterfall_ber,
            floor_ber,
            floor_converged,
            real_ber,
            real_fer,
            measured_ber,
            calculated_ber,
            calculated_fer,
        } in &self.points
        {
            let remark = floor.as_ref().map(|floor| match (floor_ber.value, floor_converged) {
                (None, _) => "diverges",
                (_, false) if floor.threshold().is_some_and(|threshold| p >= threshold) => "above threshold",
                (_, false) => "rough",
                (_, true) => "",
            });
            let [floor_ber, floor_low, floor_high] = Cell::limited(floor_ber);
            let limit = Cell::from(waterfall_ber);
            let limit = match waterfall_ber.value() < least_limit {
                true => limit.written(format!("<{least_limit:.0e}")),
                false => limit.with_decimals(1),
            };
            let limit = if self.is_soft { Cell::Missing } else { limit };
            let [ber, low, high] = Cell::limited(measured_ber);
            let [real, real_low, real_high] = Cell::known(real_ber);
            let [fer, fer_low, fer_high] = Cell::known(real_fer);
            let real_remark =
                curves.filter(|_| real_ber.value.is_some()).map(|curves| real_report::remark(curves, p));
            table.push([
                p.into(),
                coded.ebn0_db(p).map(|ebn0_db| Cell::Fixed(ebn0_db, 2)).into(),
                limit,
                floor_ber.with_decimals(if floor_converged { 2 } else { 0 }),
                floor_low.with_decimals(2),
                floor_high.with_decimals(2),
                remark.into(),
                ber,
                low,
                high,
                coded.code.name().into(),
                if self.is_soft { Channel::Bpsk.to_string() } else { coded.channel_name() }.into(),
                real,
                real_low,
                real_high,
                real_remark.into(),
                Cell::from(calculated_ber).with_decimals(0),
                fer,
                fer_low,
                fer_high,
                Cell::from(calculated_fer).with_decimals(0),
            ]);
        }
        table
    }

    /// Adds a note on the genie's formulas, which the text shows only beside them.
    fn limit_note(&self, report: &mut Report, add: fn(&mut Report, String), note: impl Into<String>) {
        match self.real {
            Some(_) => report.unshown_note(note),
            None => add(report, note.into()),
        }
    }

    fn notes(&self, report: &mut Report) {
        let Formulas { waterfall, floor, .. } = &self.formulas;
        if self.crossing.whole.rate().unit == Unit::Frames {
            report.note(format!(
                "The gain is over a frame's data without a code, which reach this FER at a BER of {:.1e}.",
                self.crossing.whole.ber
            ));
        }
        if self.is_soft {
            return report.background(
                "The formulas are for hard decisions, and are left out. `errfloor floor --model ml` gives the least floor \
                 that any decoder has.",
            );
        }
        if self.crossing.whole.rate().unit == Unit::Frames {
            let note =
                "Density evolution counts only bits, so each of its wrong bits is taken to spoil a frame.";
            self.limit_note(report, Report::background, note);
        }
        if waterfall.settings().miscorrection != Miscorrection::None {
            let note = "The model of miscorrections is that of extrinsic messages. Plain iBDD does worse.";
            self.limit_note(report, Report::note, note);
        }
        match (floor, &self.model) {
            (Some(floor), _) => self.floor_notes(floor, report),
            (_, Some(Err(error))) => {
                let note = format!(
                    "The formulas' coding gain is that of the waterfall alone, as there is no floor: {error}."
                );
                self.limit_note(report, Report::note, note);
            }
            (None, _) => {}
        }
        let note = "The threshold and waterfall are density evolution. A real code needs a lower p, the more so the \
                    shorter it is.";
        self.limit_note(report, Report::background, note);
        if let Some(note) = self.crossing.whole.capacity_note() {
            self.limit_note(report, Report::note, note);
        }
        if let Some(post) =
            self.real.as_ref().map(|real| real.decoding.post).filter(|&post| post != self.post.into())
        {
            report.unshown_note(format!(
                "There is no formula for --post {post}, so the floor's formula is that without post-processing."
            ));
        }
        self.decoder_notes(report);
    }

    /// Those that hold for any figure of its decoder.
    pub(super) fn decoder_notes(&self, report: &mut Report) {
        if let Some(note) = short_window_note(&self.formulas.coded.code, &self.formulas.waterfall) {
            report.note(note);
        }
        match &self.simulations {
            Simulations::Done(_) => {}
            Simulations::TooLarge(why) => {
                report.note(format!("Nothing was simulated, so every figure is a formula: {why}."))
            }
            Simulations::NotAskedFor => {
                report.background("Without --formulas, the real decoder is also simulated.")
            }
        }
    }

    fn floor_notes(&self, floor: &Floor, report: &mut Report) {
        floor.assumptions().into_iter().for_each(|note| self.limit_note(report, Report::background, note));
        if let Some(caveat) = self.values().iter().find_map(|&p| floor.bounds(p).caveat) {
            self.limit_note(report, Report::background, caveat);
        }
        let at_target = self.crossing.whole.p.map(|p| floor.at(p));
        let is_rough_at_target = at_target.is_some_and(|point| !point.converged);
        if is_rough_at_target || self.values().iter().any(|&p| !floor.at(p).converged) {
            let also = if is_rough_at_target { " That holds at the target too." } else { "" };
            let add = if is_rough_at_target { Report::note } else { Report::background };
            self.limit_note(
                report,
                add,
                format!(
                    "A rough floor is a sum that has not converged, as large patterns matter there.{also}"
                ),
            );
        }
        if let Some(share) = at_target.map(|point| point.assumed_share).filter(|&share| share > 0.01) {
            self.limit_note(report, Report::note, format!(
                "At the target, {:.0}% of the floor is from patterns too large to search, taken as unresolved.",
                100.0 * share
            ));
        }
    }
}

fn patterns(floor: &Floor, p: f64) -> Table {
    let mut table = Table::new(&[
        ("rows", "Rows"),
        ("cols", "Columns"),
        ("weight", "Errors"),
        ("multiplicity", ""),
        ("per_frame", "In a frame"),
        ("ber", "BER"),
        ("share", "Share"),
    ]);
    for term in floor.terms(p).into_iter().take(PATTERNS_GIVEN) {
        table.push([
            term.rows.into(),
            term.cols.into(),
            term.weight.into(),
            Cell::BigCount(term.multiplicity.to_string()),
            LogReal::from(&term.multiplicity).into(),
            term.ber.into(),
            Cell::Share(term.share),
        ]);
    }
    table
}
