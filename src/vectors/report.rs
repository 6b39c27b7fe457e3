//! What a test bench must know of its vectors.

use errfloor_codes::Family;
use errfloor_validation::SoftFormat;
use serde_json::{Value, json};

use super::frames::Vectors;
use crate::digits::rounded;
use crate::report::{Report, Table, printable};

/// The text lists so many of the frames that keep errors.
const FAILURES_SHOWN: usize = 8;

printable!(Vectors);

impl Vectors {
    /// The result as text, CSV or JSON. The frames themselves are in the files.
    pub fn report(&self) -> Report {
        let code = &self.scenario.code;
        let decoding = self.scenario.decoding();
        let tail_frames = self.tail.len() / code.frame_bits() as usize;
        let files: Vec<String> = self.files.iter().map(|path| path.display().to_string()).collect();
        let mut report = Report::about(code);
        report.fact("Decoder", decoding.to_string());
        report.fact("Errors", &self.source);
        report.fact("Seed", self.seed.to_string());
        report.field("decoder", decoding.to_string());
        report.field("decoding", json!(decoding));
        report.field("channel", self.scenario.transport().to_string());
        report.field("p", self.p);
        report.field("seed", self.seed);
        report.field("frames", self.wrong_bits.len());
        report.field("tail_frames", tail_frames);
        report.field("soft", self.soft_format.map(soft_json));
        report.end_facts();
        self.outcome(&mut report);
        if let Some(SoftFormat { bits, step, llr_step, .. }) = self.soft_format {
            let [step, llr_step] = [step, llr_step].map(|step| rounded(step, 6));
            report.fact(
                "Soft values",
                format!("{bits} bits; q is the amplitude (q + 1/2) * {step}, or the LLR (q + 1/2) * {llr_step}, positive for a 0"),
            );
        }
        if !files.is_empty() {
            report.fact("Files", files.join(", "));
        }
        report.field("files", files);
        self.notes(tail_frames, &mut report);
        report
    }

    fn outcome(&self, report: &mut Report) {
        let mut table = Table::new(&[("frame", ""), ("channel_errors", ""), ("errors_left", "")]);
        for (frame, &[before, after]) in self.wrong_bits.iter().enumerate() {
            table.push([frame.into(), before.into(), after.into()]);
        }
        report.field("points", table.to_json());
        report.csv(table);

        let [before, after] = [0, 1].map(|at| self.wrong_bits.iter().map(|counts| counts[at]).sum::<usize>());
        let failing: Vec<usize> =
            (0..self.wrong_bits.len()).filter(|&frame| self.wrong_bits[frame][1] > 0).collect();
        report.fact("Frames", self.wrong_bits.len().to_string());
        report.fact("Wrong bits", format!("{before} received, {after} decoded"));
        if !failing.is_empty() {
            let mut shown: Vec<String> = failing.iter().take(FAILURES_SHOWN).map(usize::to_string).collect();
            shown.extend(
                (failing.len() > FAILURES_SHOWN)
                    .then(|| format!("and {} more", failing.len() - FAILURES_SHOWN)),
            );
            report.fact("Failing", format!("{}, counted from 0", shown.join(", ")));
        }
        report.field("channel_errors", before);
        report.field("bit_errors", after);
        report.field("frame_errors", failing.len());
    }

    fn notes(&self, tail_frames: usize, report: &mut Report) {
        let code = &self.scenario.code;
        report.note(format!(
            "A line is one frame in the order of sending, and its first bit is the highest: load it into reg [{}:0].",
            code.frame_bits() - 1
        ));
        if tail_frames > 0 {
            report.note(format!(
                "The chain starts after frames of zeros. Send the {tail_frames} frames of tail.hex after those of \
                 received.hex, as bits that are certain, to push the last ones out of the window."
            ));
        }
        if code.family() == Family::Ofec {
            report.note(
                "The bits that oFEC's first 20 block rows take for zero are sent as zeros, so the first 7 frames are not wholly random.",
            );
        }
        if self.scenario.decoding().decoder.properties().is_genie {
            report.note(
                "A genie knows what was sent, so no circuit gives its output where a word miscorrects.",
            );
        }
        if self.disagrees() {
            report.note(format!(
                "{} of the frames keep other errors than when they were saved.",
                self.not_as_saved
            ));
        }
    }
}

fn soft_json(format: SoftFormat) -> Value {
    json!({"bits": format.bits, "step": format.step, "llr_step": format.llr_step})
}
