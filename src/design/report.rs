//! The tables and notes of a design.

use errfloor_analysis::Miscorrection;
use errfloor_analysis::floor::{Model, Post};

use super::candidate::Candidate;
use super::measured::MeasuredCandidate;
use super::options::DesignOptions;
use super::ranking::Design;
use super::{real_report, rejected};
use crate::report::{Cell, Report, Table, printable};

printable!(Design);

impl Design {
    /// The result as text, CSV or JSON.
    pub fn report(&self) -> Report {
        let mut report = Report::default();
        facts(self, &mut report);
        let formulas = table(&self.options, &self.candidates);
        let costs = real_report::costs(&self.candidates);
        let mut objects = formulas.clone().beside(&costs).to_json();
        for (index, candidate) in self.candidates.iter().enumerate() {
            objects[index]["calculated"] =
                candidate.calculated.as_ref().map(|answer| answer.to_json(candidate.real.as_ref())).into();
        }
        let calculated = real_report::calculated_table(
            &self.candidates,
            !self.options.formulas || self.options.ranks_by_limit(),
        );
        if !self.options.formulas {
            real_report::tables(self, formulas, calculated, objects, &mut report);
        } else {
            let list = match self.options.ranks_by_limit() {
                true => formulas.clone().beside(&calculated).beside(&costs),
                false => real_report::names(&self.candidates)
                    .beside(&calculated)
                    .beside(&real_report::limits(&self.candidates)),
            };
            real_report::show_list(list, self, &mut report);
            report.csv(formulas.beside(&calculated).beside(&costs));
            report.field("candidates", objects);
            report.field("complete", self.complete && self.refusals.is_empty());
        }
        report.field("cut_short", self.cut_short);
        if !self.complete {
            report.note(
                "The run ended before every design that could enter the list was judged, so the list may lack some; \
                 a longer --time completes it.",
            );
        }
        report.field("rejected", rejected::table(&self.rejected, &self.options).to_json());
        if !self.rejected.is_empty() {
            report.show(rejected::table(
                &self.rejected[..self.rejected.len().min(self.options.top)],
                &self.options,
            ));
        }
        if self.options.target_fer.is_some() {
            report.note("A coding gain is over the data of the code's own frame, sent without a code at the same frame error rate. A floor is a bit error rate.");
        }
        if self.options.measure {
            report.table("measured_candidates", measured_table(&self.measured));
            report.field("seed", self.options.effort.seed);
            self.measured
                .iter()
                .filter_map(|measured| measured.miss.as_ref())
                .for_each(|miss| report.note(miss));
        }
        match self.options.formulas {
            true if self.options.ranks_by_limit() => notes(&self.options, &self.candidates, &mut report),
            true => report.note(
                "p, the gain and the floor are calculated for the real decoder, and are approximations built to be within 0.1 dB. \
                 The limit is that for long codes. Without --formulas, the listed codes are also simulated.",
            ),
            false => real_report::notes(self, &mut report),
        }
        self.candidates.iter().for_each(|candidate| candidate.cost.notes(&candidate.code, &mut report));
        if let Some(first) = self.refusals.first() {
            let verb = if self.options.formulas { "calculated" } else { "simulated" };
            report.note(format!(
                "{} designs could not be {verb} and are left out, such as {first}.",
                self.refusals.len()
            ));
        }
        report
    }
}

fn measured_table(measured: &[MeasuredCandidate]) -> Table {
    let mut table = Table::new(&[
        ("name", "Code"),
        ("decoder", "Decoder"),
        ("p", "p"),
        ("ncg_db", "Gain (dB)"),
        ("ncg_db_low", "From"),
        ("ncg_db_high", "To"),
        ("converged", "Converged"),
    ]);
    for MeasuredCandidate { code, decoding, target, converged, .. } in measured {
        let [gain, low, high] = target.gain_cells();
        let p = target.p_cell();
        table.push([
            code.name().into(),
            decoding.to_string().into(),
            p,
            gain,
            low,
            high,
            (*converged).into(),
        ]);
    }
    table.titled("The best codes under a real decoder, each with the work of `predict`, and 95% intervals")
}

fn facts(design: &Design, report: &mut Report) {
    let options = &design.options;
    let overhead = 100.0 * (1.0 / options.rate - 1.0);
    let model = options.miscorrection;
    report.fact("Rate", format!("at least {:.4} (at most {overhead:.2}% overhead)", options.rate));
    report.fact(
        "Target",
        format!(
            "{}{}, with at most {}",
            if options.target_fer.is_some() { "" } else { "BER " },
            options.target_words(),
            options.size_words()
        ),
    );
    let miscorrections = match model {
        Miscorrection::None => "no miscorrections".to_owned(),
        model => format!("the {model} model of miscorrections"),
    };
    report.fact(
        "Ranked by",
        match options.formulas {
            true if options.ranks_by_limit() => {
                format!("density evolution with {miscorrections}, {}", options.evolution())
            }
            true => format!("the calculated gain of {}, {}", options.decoder, options.evolution()),
            false if options.is_soft() => {
                format!(
                    "the simulated gain of {} on BPSK, fitted to each code where it needs that",
                    options.decoder
                )
            }
            false => format!("the simulated gain of {}, {}", options.decoder, options.evolution()),
        },
    );
    let simulated = if options.formulas {
        String::new()
    } else {
        format!(", {} of them by simulation", design.simulated)
    };
    let designs = design.searched;
    let passed_over = design.floor_too_high;
    report.fact(
        "Searched",
        format!(
            "{designs} BCH designs up to t = {}{simulated}; {passed_over} of the best have too high a floor",
            options.max_t
        ),
    );
    report.field("min_rate", options.rate);
    report.field("target_ber", options.target_fer.is_none().then_some(options.target_ber));
    report.field("target_fer", options.target_fer);
    report.field("max_bits", options.max_bits);
    report.field("max_window_bits", options.max_window_bits);
    report.field("miscorrection", model.to_string());
}

fn table(options: &DesignOptions, candidates: &[Candidate]) -> Table {
    let mut table = Table::new(&[
        ("name", "Code"),
        ("t", "t"),
        ("post", "Post"),
        ("rate", "Rate"),
        ("frame_bits", "Bits"),
        ("p", "p"),
        ("ncg_db", "Gain (dB)"),
        ("gap_db", "Gap (dB)"),
        ("floor_ber", "Floor"),
        ("floor_margin_decades", "Margin"),
        ("floor_converged", ""),
        ("floor_model", ""),
    ]);
    for Candidate { code, post, target, floor_ber, floor_converged, floor_model, .. } in candidates {
        let of_code = [
            code.name().into(),
            code.components()[0].t().into(),
            post.to_string().into(),
            Cell::Fixed(code.rate(), 4),
            code.frame_bits().into(),
        ];
        let margin = options.target_ber.log10() - floor_ber.log10();
        let by_formula: [Cell; 7] = [
            target.p.map(|p| Cell::Fixed(p, 5)).into(),
            target.ncg_db.map(|gain| Cell::Fixed(gain, 2)).into(),
            target.gap_to_capacity_db.map(|gap| Cell::Fixed(gap, 2)).into(),
            (*floor_ber).into(),
            options.target_fer.is_none().then_some(Cell::Fixed(margin, 1)).into(),
            (*floor_converged).into(),
            floor_model.to_string().into(),
        ];
        // They are for hard decisions.
        let by_formula = by_formula.map(|cell| if options.is_soft() { Cell::Missing } else { cell });
        table.push(of_code.into_iter().chain(by_formula).collect::<Vec<_>>());
    }
    table
}

fn notes(options: &DesignOptions, candidates: &[Candidate], report: &mut Report) {
    let flatters = match options.miscorrection {
        Miscorrection::None => "It ignores miscorrections",
        _ => "Its miscorrection model is that of extrinsic messages, so plain iBDD loses more",
    };
    report.note(format!(
        "p, the net coding gain and the gap to hard-decision capacity are limits for long codes. A real code \
         falls short of density evolution, the more so the smaller its frame. {flatters}."
    ));
    report.note(
        "The margin is the decades from the floor up to the target. The floor ignores miscorrections, which \
         without an extension bit raise it by about two decades for t = 2, four for t = 3 and up to seven for t = 4, \
         and by more after post-processing. The calculated gain is that of a real decoder.",
    );
    if candidates.iter().any(|pick| pick.post != Post::None && pick.code.components()[0].extension() == 0) {
        report.note(
            "Post-processing needs the failed words to know that they failed. Without an extension bit they often \
             miscorrect instead, so do not trust the formula for such a code.",
        );
    }
    if candidates.iter().any(|candidate| !candidate.floor_converged) {
        report.note(
            "Some floors are rough, as their sums have not converged at that p. `errfloor predict` has more.",
        );
    }
    for Candidate { code, floor_model, .. } in
        candidates.iter().filter(|pick| pick.floor_model != Model::Exact)
    {
        report.note(format!("The floor of {code} is only the approximation of --model {floor_model}."));
    }
    candidates
        .first()
        .and_then(|best| best.target.capacity_note())
        .into_iter()
        .for_each(|note| report.note(note));
}
