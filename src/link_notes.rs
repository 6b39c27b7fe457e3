//! What a result on a real link assumes.

use errfloor_codes::{Code, InnerCode};
use errfloor_validation::Transport;

use crate::report::Report;

/// Adds those notes that the report does not have yet.
pub fn add(report: &mut Report, code: &Code, transport: Transport) {
    let has_memory = transport.channel.markov().is_some() && code.single().is_none();
    let notes = [
        (
            code.inner().is_some(),
            "p is the rate of wrong bits that reach the inner decoder. Frames and error rates are those of the outer code, \
             and the code rate counts both.",
        ),
        (
            code.inner() == Some(&InnerCode::Kp4Hamming),
            "The convolutional interleaver of IEEE 802.3dj is modelled by outer words that take turns, a symbol each.",
        ),
        (
            code.inner() == Some(&InnerCode::Cfec),
            "CFEC's decorrelator and interleaver are modelled by a new random permutation of each frame.",
        ),
        (
            has_memory
                || (code.inner().is_some_and(|inner| *inner != InnerCode::Cfec) && code.single().is_none()),
            "Errors fall in the order of sending: row by row, along the diagonals of a triangle, or as a standard has it.",
        ),
    ];
    for (_, note) in notes.into_iter().filter(|(applies, _)| *applies) {
        report.background(note);
    }
}
