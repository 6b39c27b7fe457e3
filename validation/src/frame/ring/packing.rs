//! Sites of a few words each, side by side, so that one group of lanes holds many periods.

use errfloor_codes::{Layout, SentWith};

use crate::machine::lanes::LANES;

/// How the sites of a narrow layout are packed. They are all alike.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Packing {
    /// The word numbers that a site takes, and a period: powers of two.
    pub room: usize,
    pub stride: usize,
}

impl Packing {
    /// The packing of a chain that is sent word by word, if its sites are alike and two periods fit a group.
    pub(super) fn of(layout: &Layout) -> Option<Self> {
        let positions = layout.positions();
        let sites = layout.sites();
        let room = positions[0].words.next_power_of_two();
        let is_alike = |index: usize| {
            let sent = layout.neighbours(index).iter().filter(|neighbour| neighbour.shift > 0).count();
            (&positions[index].component, positions[index].words)
                == (&positions[0].component, positions[0].words)
                && sites.frames(index) == sites.frames(0)
                && sent * positions.len() == layout.links().len()
        };
        let fits = positions.len().is_power_of_two() && 2 * room * positions.len() <= LANES;
        // Errors are placed by dividing by the symbols that a word sends.
        let sends_several = layout.frame_symbols() > (positions.len() * positions[0].words) as u64;
        (layout.sent_with() == SentWith::Earlier
            && sends_several
            && fits
            && (0..positions.len()).all(is_alike))
        .then_some(Self { room, stride: room * positions.len() })
    }
}
