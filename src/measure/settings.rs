//! What every kind of run settles before it starts: its channel, decoders and result file.

use std::path::Path;

use errfloor_codes::Code;
use errfloor_curves::results::Store;
use errfloor_validation::{Channel, Decoder, Decoding, WeightUnit};

use crate::error::Result;
use crate::progress::{Event, Monitor};

/// The binary channel that suits these decoders.
pub fn default_channel(decoders: &[Decoder]) -> Channel {
    if decoders.contains(&Decoder::IbddSr) { Channel::Bpsk } else { Channel::Bsc }
}

/// Resolves a decoder. `ibdd-sr` takes the unit that its paper uses on this channel, and finds a missing weight.
pub fn resolve_decoding(
    mut decoding: Decoding,
    code: &Code,
    channel: Channel,
    threads: Option<usize>,
    monitor: &Monitor,
) -> Result<Decoding> {
    if decoding.decoder == Decoder::IbddSr {
        decoding.weight_unit.get_or_insert(if channel.is_qam() {
            WeightUnit::Llr
        } else {
            WeightUnit::Amplitude
        });
        if decoding.weights.as_ref().is_none_or(Vec::is_empty) {
            let announce = || {
                monitor.send(Event::Notice("Searching for the weight of ibdd-sr; --sr-weight W skips this."))
            };
            return Ok(decoding.with_best_weight(code, channel, threads, announce)?);
        }
    }
    let resolved = decoding.resolve(code)?;
    monitor.warn(resolved.warning(code).as_slice());
    Ok(resolved)
}

/// The settings for one decoder of a list. A setting of another one in the list passes it by.
pub fn for_decoder(settings: &Decoding, decoder: Decoder, list: &[Decoder]) -> Decoding {
    let is_for_another = |owner| decoder != owner && list.contains(&owner);
    let mut decoding = settings.clone();
    decoding.decoder = decoder;
    if decoder == Decoder::Own && list.iter().any(|&other| other != decoder) {
        (decoding.iterations, decoding.post, decoding.post_iterations) = Default::default();
        (decoding.order, decoding.first, decoding.reduced_iterations, decoding.reduced_t) =
            Default::default();
    }
    if is_for_another(Decoder::Anchor) {
        (decoding.conflict_threshold, decoding.revisit) = (None, None);
    }
    if is_for_another(Decoder::IbddSr) {
        (decoding.weights, decoding.weight_unit, decoding.plain_iterations) = (None, None, None);
    }
    decoding
}

/// Refuses a new result file that could not be made, before any work and without making it.
pub fn check_store(path: Option<&Path>) -> Result<()> {
    path.filter(|path| !path.exists()).map_or(Ok(()), crate::whole_file::check)
}

/// Opens the result file of a run, if it has one.
pub fn open_store(path: Option<&Path>, monitor: &Monitor) -> Result<Store> {
    let store = Store::open(path)?;
    monitor.warn(store.contents().warnings());
    Ok(store)
}
