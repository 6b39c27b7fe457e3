//! `design --measure`: the best few codes under a real decoder.

use errfloor_analysis::Window;
use errfloor_analysis::gain::net_coding_gain_db;
use errfloor_validation::{Decoder, Decoding};

use super::search::{Candidate, Search};
use crate::confirm::MeasureFlags;
use crate::failure::{Failure, Result};
use crate::link::Link;
use crate::prediction::{Prediction, best_floor};
use crate::report::{Cell, Report, Table};

const MEASURED_CODES: usize = 3;

pub fn add(
    flags: &MeasureFlags,
    search: &Search,
    decoder: Decoder,
    candidates: &[Candidate],
    report: &mut Report,
) -> Result<()> {
    let mut table = Table::new(&[
        ("name", "Code"),
        ("decoder", "Decoder"),
        ("p", "p"),
        ("ncg_db", "Gain (dB)"),
        ("ncg_db_low", "From"),
        ("ncg_db_high", "To"),
        ("converged", "Converged"),
    ]);
    let mut misses = Vec::new();
    for Candidate { code, post, .. } in candidates.iter().take(MEASURED_CODES) {
        let (link, waterfall) = (Link::binary(code), search.waterfall(code)?);
        let mut decoding = Decoding::default();
        (decoding.decoder, decoding.post) = (decoder, post.to_string().parse()?);
        decoding.iterations = waterfall.settings().iterations;
        if let Some(Window::Frames(frames)) = waterfall.settings().window {
            decoding.window = Some(frames);
        }
        let prediction =
            Prediction { link, waterfall, floor: best_floor(&link, *post).ok().map(|found| found.0) };
        // One code that cannot be simulated must not cost the user the ranking, or the other measurements.
        let (p, converged) = match flags.run(&prediction, &decoding, search.target_ber, &[], &[]) {
            Ok(measurement) => {
                misses.extend(
                    measurement
                        .p
                        .is_none()
                        .then(|| format!("{code}: {}.", measurement.miss(search.target_ber))),
                );
                (measurement.p, measurement.converged)
            }
            Err(Failure(message)) => {
                misses.push(format!("{code} was not measured: {message}."));
                (None, false)
            }
        };
        let gain = p.map(|p| p.map(|p| net_coding_gain_db(code.rate(), p, search.target_ber)));
        let [gain, low, high] = gain
            .map_or([None; 3], |gain| [gain.value, gain.low, gain.high].map(Some))
            .map(|gain| gain.map(|gain| Cell::Fixed(gain, 2)).into());
        let p = p.map(|p| Cell::Fixed(p.value, 5)).into();
        table.push([code.name().into(), decoding.to_string().into(), p, gain, low, high, converged.into()]);
    }
    report.table(
        "measured_candidates",
        table.titled("The best codes under a real decoder: rare-event estimates with 95% intervals"),
    );
    report.field("seed", flags.seed());
    misses.into_iter().for_each(|miss| report.note(miss));
    Ok(())
}
