//! The report of a link: the answer, the curve, the histogram and the assumptions.

use errfloor_analysis::{LogReal, Unit};
use errfloor_curves::channel;
use serde_json::{Map, Value, json};

use super::gain::modulation;
use super::point::LinkPoint;
use super::prediction::{Basis, LinkPrediction, ethernet_group};
use crate::digits::rounded;
use crate::link_notes;
use crate::predict::{Limit, real_report};
use crate::report::{Cell, Report, Table, printable};

/// A longer histogram is in the JSON alone.
const BINS_SHOWN: usize = 32;
const BINS_IN_A_LINE: usize = 4;

printable!(LinkPrediction);

fn histogram_json(point: &LinkPoint) -> Value {
    point.histogram.iter().map(|share| share.value()).collect()
}

impl LinkPrediction {
    /// The result as text, CSV or JSON.
    pub fn report(&self) -> Report {
        let Self { code, transport, real, .. } = self;
        let mut report = Report::about(code);
        report.fact("Channel", transport.to_string());
        self.cost.describe(code, &mut report);
        match &self.basis {
            Basis::Simulated(curves) => real_report::facts(curves, real, code, self.seed, &mut report),
            _ => self.facts(&mut report),
        }
        report.field("real", self.answer());
        report.field("calculated", self.is_summed().then(|| self.answer()));
        report.field("target", real.target.to_json());
        report.field("decoder", real.decoding.to_string());
        report.field("decoding", json!(real.decoding));
        report.field("seed", self.seed);
        report.field("channel", transport.channel.to_string());
        report.field("interleave", transport.interleave);

        let table = self.table();
        let mut points = table.to_json();
        report.field("points", points.clone());
        if !self.points.is_empty() {
            report.show(table.clone());
        }
        report.csv(table);
        real_report::fit_screen(&mut report, self.has_own_points.then_some(self.points.len()));
        if let Basis::Simulated(curves) = &self.basis {
            let values = self.points.iter().map(|point| point.p);
            real_report::measured_points(curves, self.is_measured.then(|| values.collect()), &mut report);
            real_report::notes(curves, real, &mut report);
        } else if matches!(self.basis, Basis::Estimated) {
            real.doubts.iter().for_each(|doubt| report.note(doubt));
            report.note(
                "Each point is a rare-event estimate of the real decoder, with an approximate 95% interval. Not sampled: failures \
                 that neither hold a least stall pattern nor grow out of those that are common at a higher p.",
            );
        } else {
            self.points
                .iter()
                .enumerate()
                .for_each(|(index, point)| points[index]["histogram"] = histogram_json(point));
            report.field("points", points);
            self.histogram(&mut report);
            self.word_notes(&mut report);
        }
        self.gain_notes(&mut report);
        link_notes::add(&mut report, code, *transport);
        self.cost.notes(code, &mut report);
        if self.at_target.as_ref().is_some_and(|point| !point.histogram.is_empty())
            && self.shown_histogram().is_none()
        {
            report.background(
                "--format json has the histogram of corrected symbols. A single --p shows a short one.",
            );
        }
        report
    }

    pub(super) fn is_exact(&self) -> bool {
        self.is_summed()
            && self.points.iter().chain(&self.at_target).all(|point| point.ber.low == point.ber.high)
    }

    /// `exact` or `extrapolated`, if the answer is.
    pub(crate) fn basis_words(&self) -> Option<&'static str> {
        match &self.basis {
            Basis::Simulated(curves) => Some(real_report::remark(curves, self.real.target.p?)),
            _ => self.is_exact().then_some("exact"),
        }
    }

    pub(crate) fn is_summed(&self) -> bool {
        matches!(self.basis, Basis::Exact(_))
    }

    /// The object `real`.
    fn answer(&self) -> Map<String, Value> {
        let mut json = self.real.to_json();
        let snr_db = self.real.target.p.and_then(|p| channel::snr_db_at(self.transport.channel, p));
        json.insert("snr_db".into(), snr_db.into());
        json.insert("modulation".into(), self.binary_ncg_db.map(|_| modulation(self.transport)).into());
        json.insert("binary_ncg_db".into(), self.binary_ncg_db.into());
        json.insert("is_exact".into(), self.is_exact().into());
        let there = self.at_target.clone().unwrap_or_default();
        for (key, rate) in
            [("ber_there", there.ber.value), ("fer_there", there.fer.value), ("frame_loss", there.frame_loss)]
        {
            Cell::from(rate).insert_into(&mut json, key);
        }
        json
    }

    fn facts(&self, report: &mut Report) {
        let mut real = self.real.clone();
        if real.target.p_interval.is_some_and(|(low, high)| low == high) {
            real.target.p_interval = None;
            real.target.ncg_db_interval = None;
        }
        report.end_facts();
        real_report::answer(&real, &self.code, report);
        match real.limited_by {
            Some(Limit::Floor) => report.fact("Limited by", "stall patterns, which were sampled there"),
            Some(_) => report
                .fact("Limited by", "failures that were annealed there, which may be stall patterns too"),
            None => {}
        }
        let frames = if self.code.single().is_some() { "codeword error rate" } else { "FER" };
        if let Some(LinkPoint { ber, fer, frame_loss, .. }) = &self.at_target {
            let rates = [("BER", ber.value), (frames, fer.value), ("frame loss", *frame_loss)];
            let known = rates
                .into_iter()
                .filter_map(|(name, rate)| Some(format!("{name} {:.*}", self.decimals(), rate?)));
            report.fact("Rates there", known.collect::<Vec<_>>().join(", "));
        }
    }

    /// An exact rate has more digits than a sampled one.
    fn decimals(&self) -> usize {
        if self.is_summed() { 2 } else { 0 }
    }

    fn table(&self) -> Table {
        let Self { code, transport, .. } = self;
        let [from, to] = if self.is_exact() { [""; 2] } else { ["From", "To"] };
        let mut table = Table::new(&[
            ("p", "p"),
            ("snr_db", "SNR (dB)"),
            ("ebn0_db", "Eb/N0 (dB)"),
            ("real_ber", "Real BER"),
            ("real_ber_low", from),
            ("real_ber_high", to),
            ("real_fer", "Real FER"),
            ("real_fer_low", from),
            ("real_fer_high", to),
            ("frame_loss", "Frame loss"),
            ("real_remark", if self.is_exact() { "" } else { " " }),
            ("calculated_ber", ""),
            ("calculated_fer", ""),
            ("code", ""),
            ("channel", ""),
        ]);
        for &LinkPoint { p, ber, fer, frame_loss, is_doubtful, .. } in &self.points {
            let decibels =
                [channel::snr_db_at(transport.channel, p), channel::ebn0_db_at(transport.channel, code, p)];
            let remark = match &self.basis {
                Basis::Exact(_) => Some(if ber.low == ber.high { "exact" } else { "BER approximate" }),
                Basis::Sampled(..) | Basis::Estimated => is_doubtful.then_some("not converged"),
                Basis::Simulated(curves) => ber.value.map(|_| real_report::remark(curves, p)),
            };
            let mut row = vec![p.into()];
            row.extend(decibels.map(|decibels| decibels.map(|decibels| Cell::Fixed(decibels, 2)).into()));
            row.extend([ber, fer].into_iter().flat_map(Cell::known));
            row.extend([Cell::from(frame_loss).with_decimals(self.decimals()), remark.into()]);
            row.extend([ber, fer].map(|rate| rate.value.filter(|_| self.is_summed()).into()));
            row.extend([code.name().into(), transport.to_string().into()]);
            table.push(row);
        }
        table
    }

    /// That of the one point that was asked for, or else that at the target.
    fn histogram(&self, report: &mut Report) {
        let shown = if let [only] = &self.points[..] { Some(only) } else { self.at_target.as_ref() };
        let Some(point) = shown else { return report.field("histogram", None::<bool>) };
        let mut table = Table::new(&[("p", ""), ("corrected", "Corrected"), ("share", "Share of words")]);
        for (corrected, &share) in point.histogram.iter().enumerate() {
            table.push([
                point.p.into(),
                corrected.into(),
                Cell::from(share).with_decimals(self.decimals() + 1),
            ]);
        }
        report.field("histogram", table.to_json());
        let Some(histogram) = self.shown_histogram() else { return };
        let lines = histogram.len().div_ceil(BINS_IN_A_LINE);
        let mut table =
            Table::new(&[("", "Corrected"), ("", "Share")].repeat(histogram.len().div_ceil(lines)));
        for line in 0..lines {
            let bin = |corrected: usize| match histogram.get(corrected) {
                Some(&share) => [corrected.into(), Cell::from(share).with_decimals(self.decimals() + 1)],
                None => [Cell::Missing, Cell::Missing],
            };
            let bins = (0..histogram.len().div_ceil(lines)).flat_map(|column| bin(column * lines + line));
            table.push(bins.collect::<Vec<_>>());
        }
        report.show(table.titled(format!("Wrong symbols in a word at p = {}", rounded(point.p, 4))));
    }

    fn shown_histogram(&self) -> Option<&[LogReal]> {
        let [only] = &self.points[..] else { return None };
        (1..=BINS_SHOWN).contains(&only.histogram.len()).then_some(&only.histogram)
    }

    fn word_notes(&self, report: &mut Report) {
        self.real.doubts.iter().for_each(|doubt| report.note(doubt));
        let (words, basis) = match &self.basis {
            Basis::Exact(words) => {
                (words, "The codeword error rate and the histogram are exact sums.".to_owned())
            }
            Basis::Sampled(_, 0 | 1) => return,
            Basis::Sampled(words, repeats) => (
                words,
                format!(
                    "The inner code is measured, with 95% intervals from {repeats} samples. The outer code's sums are exact."
                ),
            ),
            Basis::Estimated | Basis::Simulated(_) => return,
        };
        let bits = match words.has_exact_miscorrections() {
            None if self.real.decoding.decoder.properties().is_genie => {
                "The BER is that of words that are passed on as they fail."
            }
            None => {
                "The BER is that of words that are passed on as they fail, as miscorrections are too rare to change it."
            }
            Some(_) if self.transport.memoryless(&self.code).is_none() => {
                "The BER has the miscorrections of errors at random places, which is approximate here; its limits roughly allow for that."
            }
            Some(true) => "The BER includes miscorrections, from the weight distribution.",
            Some(false) => {
                "The BER includes miscorrections, approximately: the weight distribution is taken as binomial."
            }
        };
        report.note(basis);
        report.background(format!("A frame is one codeword. {bits}"));
        if let Some(group) = ethernet_group(&self.code, self.transport) {
            report.background(format!(
                "The frame loss is about that of 64-byte Ethernet frames, where a failed word discards a group of {group}: the \
                 codeword error rate times {group} + 1/8. Words of a group that fail together make it less."
            ));
        }
    }

    fn gain_notes(&self, report: &mut Report) {
        let Some(binary) = self.binary_ncg_db else { return };
        let line = self.transport.channel;
        match (line.is_multilevel(), line.markov()) {
            (true, _) => {
                report.note("The gain holds for Gray PAM4 or 16-QAM, over the same channel without a code.");
                report.background(format!("By the usual formula for BPSK the same p gives {binary:.2} dB."));
            }
            (false, Some(_)) => {
                report.note("This channel has no noise level, so the gain is that of BPSK with the same p.")
            }
            (false, None) => report.background("The gain holds for BPSK."),
        }
        if self.real.target.rate().unit == Unit::Frames {
            report.note(format!(
                "The gain is over a frame's data without a code, which reach this FER at a BER of {:.1e} if errors are independent.",
                self.real.target.ber
            ));
        }
    }
}
