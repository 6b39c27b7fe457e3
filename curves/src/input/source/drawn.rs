//! A line of a figure as a table. The words on its axes, in its legend and over its columns say what it shows.

use crate::error::{Result, refuse};
use crate::input::cell::Unit;
use crate::input::meaning::rates_within;
use crate::input::options::Hints;
use crate::input::role::Role;
use crate::input::sheet::Sheet;
use crate::input::unit::unit_of;

/// `sheet` has the names of the line's own two columns, and its entry in the legend as its label.
pub fn name_columns(sheet: &mut Sheet, labels: [String; 2], place: &str, hints: &Hints) -> Result<()> {
    let on_axis = rates_within(&labels[1]);
    // An entry such as `target FER 1e-3` does not overrule the axis.
    let is_telling = |entry: &&str| {
        on_axis.len() != 1 || (hints.names(entry, Role::is_rate) && !entry.contains(['=', '^', '@']))
    };
    let entry = sheet.label.as_deref().filter(is_telling).unwrap_or_default();
    let mut own = [sheet.name(1), entry].map(rates_within).to_vec();
    own.retain(|rates| rates.len() == 1);
    own.dedup();
    let is_settled = hints.role(&labels[1], Some(1)).or(hints.role(sheet.name(1), None)).is_some();
    let rate = match &own[..] {
        _ if is_settled => None,
        [] if on_axis.len() < 2 => None,
        [own] => (*own != on_axis).then_some(own[0]),
        _ => refuse!("{place} may show a BER or an FER; name the one that it shows in its legend entry"),
    };
    let is_given = |name: &&String| hints.role(name, None).is_some();
    let is_known = |name: &&String| hints.names(name, |role| role != Role::Snr);
    for (name, label) in sheet.names.iter_mut().zip(&labels) {
        let both = || [label, &*name].into_iter().filter(|name| !name.is_empty());
        let chosen = both().find(is_given).or(both().find(is_known)).or(both().next()).cloned();
        *name = chosen.unwrap_or_default();
    }
    if let Some(rate) = rate.filter(|_| !on_axis.is_empty() || !is_known(&&sheet.names[1])) {
        let start = labels[1].rfind(['(', '[']).filter(|_| unit_of(&labels[1]) != Unit::None);
        let unit = start.map_or("", |at| &labels[1][at..]);
        sheet.names[1] = format!("{} {unit}", rate.to_string().to_uppercase()).trim().to_owned();
        if unit_of(&sheet.names[1]) != unit_of(&labels[1]) {
            refuse!(
                "the scale of {place} is not understood; put it in brackets at the end of the axis label"
            );
        }
    }
    Ok(())
}
