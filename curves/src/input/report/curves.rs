//! Sorts the rows of reports into curves.

use std::collections::HashMap;

use errfloor_codes::Code;

use super::layout::{COUNTS, Layout, Series};
use super::record::{Header, Record};
use crate::curve::{Curve, Method, Point};
use crate::error::{Result, refuse};
use crate::input::file_curve::FileCurve;
use crate::input::limits::check_curves;
use crate::input::medium::Medium;
use crate::input::options::Hints;
use crate::input::remarks::Remarks;
use crate::input::role::Role;
use crate::input::sheet::Sheet;
use crate::input::words::compact;
use crate::marking::{Caveat, Marking};

/// The columns in which the rows of one curve agree.
const KEYS: [&str; 7] = ["purpose", "label", "code", "code_rate", "method", "decoder", "channel"];
const RATES: [&str; 6] = ["ber", "ber_low", "ber_high", "fer", "fer_low", "fer_high"];

/// The points of one curve.
struct Run<'a> {
    first: Record<'a>,
    series: &'static Series,
    /// Each with its place and its caveat.
    points: Vec<(Point, &'a str, Option<Caveat>)>,
    /// The index of the point at each channel quality.
    seen: HashMap<u64, usize>,
}

/// The curves of the reports of one file. A later report carries a curve on, unless it repeats a channel quality.
pub fn curves(sheets: &[Sheet], hints: &Hints, remarks: &mut Remarks) -> Result<Vec<FileCurve>> {
    let headers = sheets.iter().map(|sheet| Header::new(sheet, hints)).collect::<Result<Vec<_>>>()?;
    let mut all: Vec<Run> = Vec::new();
    for header in &headers {
        for run in runs(header, hints, remarks)? {
            let is_new = |earlier: &Run| run.seen.keys().all(|quality| !earlier.seen.contains_key(quality));
            match all.iter_mut().rfind(|earlier| earlier.is_like(&run)).filter(|earlier| is_new(earlier)) {
                Some(earlier) => run.points.into_iter().for_each(|point| earlier.push(point, remarks)),
                None => all.push(run),
            }
            check_curves(all.len(), "curves")?;
        }
    }
    if all.is_empty() {
        refuse!("there is no point in it; give the output of floor, de, predict, simulate, merge or check");
    }
    let channels_differ = all.iter().any(|run| run.first.text("channel") != all[0].first.text("channel"));
    let curve = |(at, run): (usize, &Run)| {
        let mut read = run.curve(channels_differ)?;
        let alike = |runs: &[Run]| runs.iter().filter(|other| other.is_like(run)).count();
        read.parts.extend((alike(&all) > 1).then(|| format!("block {}", alike(&all[..=at]))));
        Ok(read)
    };
    all.iter().enumerate().map(curve).collect()
}

/// The curves of one report, in the order of their first rows and then of their series.
fn runs<'a>(header: &'a Header, hints: &Hints, remarks: &mut Remarks) -> Result<Vec<Run<'a>>> {
    let all_series = Layout::of(header.sheet).unwrap_or(Layout::Rates).series();
    let mut groups: Vec<Vec<Run>> = Vec::new();
    let mut is_unsure = false;
    for row in &header.sheet.rows {
        let record = Record { header, row };
        let points =
            all_series.iter().map(|series| record.point(series.prefix)).collect::<Result<Vec<_>>>()?;
        if points.iter().all(Option::is_none) {
            remarks.warn(format!("{} has no error rate, and is left out", row.place));
            continue;
        }
        let at = groups.iter().position(|runs| agree(runs[0].first, record)).unwrap_or(groups.len());
        if at == groups.len() {
            let run = |series| Run { first: record, series, points: vec![], seen: HashMap::new() };
            groups.push(all_series.iter().map(run).collect());
            check_curves(groups.len(), "curves")?;
        }
        for (run, point) in groups[at].iter_mut().zip(points) {
            let Some(point) = point else { continue };
            let method = run.method()?;
            // The data of a figure say by themselves where a floor is rough.
            is_unsure |=
                method == Method::Floor && record.text("label").is_none() && record.is_rough()?.is_none();
            run.push((point, &row.place, record.caveat(method)?), remarks);
        }
    }
    if is_unsure {
        remarks.warn("no column says where the floor has converged, so some of it may be rough".into());
    }
    let is_read = |name: &str| {
        all_series
            .iter()
            .any(|series| name.strip_prefix(series.prefix).is_some_and(|rest| RATES.contains(&rest)))
    };
    let is_rate =
        |name: &str| hints.names(name, Role::is_rate) || RATES.map(compact).contains(&compact(name));
    let is_added = |name: &&String| {
        is_rate(name) && !is_read(name) && !["log10_", "target_"].iter().any(|start| name.starts_with(start))
    };
    remarks.unused(&header.sheet.names.iter().filter(is_added).cloned().collect::<Vec<_>>());
    Ok(groups.into_iter().flatten().filter(|run| !run.points.is_empty()).collect())
}

fn agree(one: Record, other: Record) -> bool {
    one.header.sheet.label == other.header.sheet.label
        && one.is_real_waterfall() == other.is_real_waterfall()
        && KEYS.iter().all(|key| one.text(key) == other.text(key))
}

impl<'a> Run<'a> {
    fn is_like(&self, other: &Self) -> bool {
        self.series == other.series && agree(self.first, other.first)
    }

    fn method(&self) -> Result<Method> {
        self.series.method.map_or_else(|| self.first.method(), Ok)
    }

    fn push(&mut self, (point, place, caveat): (Point, &'a str, Option<Caveat>), remarks: &mut Remarks) {
        let quality = point.p.or(point.ebn0_db).unwrap_or_default().to_bits();
        let earlier = self.seen.insert(quality, self.points.len()).map(|at| &self.points[at]);
        if let Some((_, earlier, _)) =
            earlier.filter(|earlier| earlier.0 != point && self.first.text("label").is_none())
        {
            remarks.repeat(place, earlier);
        }
        self.points.push((point, place, caveat));
    }

    fn curve(&self, channels_differ: bool) -> Result<FileCurve> {
        let Self { first, series, .. } = *self;
        let (label, channel) = (first.text("label"), first.text("channel"));
        // The data of a figure have the channel only in their labels.
        let medium = match channel {
            Some(name) => Medium::of(name).or(Some(Medium::Foreign(name.to_owned()))),
            None => label.and_then(Medium::of).filter(|medium| !medium.is_like_bpsk()),
        };
        let code_rate = match first.text("code").and_then(|name| name.parse::<Code>().ok()) {
            _ if medium.as_ref().is_some_and(|medium| !medium.is_like_bpsk()) => None,
            _ if first.header.columns.contains_key("code_rate") => first.code_rate()?,
            // For a symbol code, `p` alone does not say whether it is that of a bit.
            Some(code) if code.symbol_bits() > 1 && channel.or(first.text("ebn0_db")).is_none() => None,
            code => code.as_ref().map(Code::rate),
        };
        let curve = Curve {
            label: String::new(),
            code: first.text("code").map(str::to_owned),
            code_rate,
            method: self.method()?,
            decoder: first.text("decoder").map(str::to_owned),
            points: self.points.iter().map(|(point, ..)| point.clone()).collect(),
        };
        let mut read = FileCurve::new(curve, None);
        read.set_medium(medium);
        read.title = series.title.or(first.is_real_waterfall().then_some("Calculated waterfall"));
        let purpose = series.purpose.map_or_else(|| first.purpose(), Ok)?;
        read.marking = Marking::new(purpose, self.points.iter().map(|&(.., caveat)| caveat));
        read.heading = first.heading()?;
        read.is_labelled = label.is_some();
        let channel = channel.filter(|_| channels_differ && label.is_none());
        let parts = [first.header.sheet.label.as_deref(), label, channel, series.part];
        read.parts = parts.into_iter().flatten().map(str::to_owned).collect();
        read.origin.columns = self.columns();
        read.origin.places = self.points.iter().map(|&(_, place, _)| place.to_owned()).collect();
        Ok(read)
    }

    /// Each role and its column.
    fn columns(&self) -> Vec<(String, String)> {
        let (Header { sheet, columns, .. }, prefix) = (self.first.header, self.series.prefix);
        let role = |name: &'a str| match name {
            "p" => Some("p"),
            "ebn0_db" => Some("ebn0"),
            _ if COUNTS.contains(&name) => prefix.is_empty().then_some(name),
            _ => name.strip_prefix(prefix).filter(|rest| RATES.contains(rest)),
        };
        let kept = sheet.names.iter().enumerate().filter(|(at, name)| columns.get(name.as_str()) == Some(at));
        kept.filter_map(|(at, name)| Some((role(name)?.replace('_', "-"), sheet.title(at)))).collect()
    }
}
