//! The points of a check, laid over our curves.

use errfloor_curves::{Curve, Method, Point, Rate, channel};
use errfloor_validation::Post;

use super::outcome::Check;
use super::reference::Reference;
use crate::digits::extent;
use crate::figure::{Figure, title};

const FLOOR_POINTS: u32 = 40;
/// Black, blue and pink for our curves; green, red and black for the verdicts.
const FLOOR_COLOUR: usize = 2;
const STATED_COLOUR: usize = 0;
const CAUSE_COLOUR: usize = 4;
const VERDICT_COLOURS: [(&str, usize); 3] = [("consistent", 3), ("inconsistent", 1), ("undecided", 2)];

impl Check {
    /// The points, laid over our curves.
    pub fn figure(&self) -> Figure {
        let Self { runs, decoding, claims, judgement, .. } = self;
        let code = &runs.code;
        let in_db = claims.iter().all(|claim| claim.point.p.is_none());
        let curve = |label: String, method, points: Vec<Point>| Curve {
            label,
            code: Some(code.name().to_owned()),
            code_rate: channel::bpsk_rate(runs.transport.channel, code),
            method,
            decoder: None,
            points,
        };
        // The axis shows bit error rates if any curve has them, so ours must not bring them in.
        let has_ber = claims.iter().any(|claim| claim.point.ber != Rate::default());
        let at = |p: f64, [ber, fer]: [Rate; 2]| Point {
            p: Some(p),
            ebn0_db: channel::ebn0_db_at(runs.transport.channel, code, p).filter(|_| in_db),
            ber: if has_ber { ber } else { Rate::default() },
            fer,
            ..Point::default()
        };
        let ours = |label: String, references: Vec<(usize, &Reference)>| -> Vec<Curve> {
            let of_method = |&method: &Method| {
                let own = references.iter().filter(|(_, reference)| reference.method == method);
                curve(
                    label.clone(),
                    method,
                    own.map(|&(index, reference)| at(claims[index].p, reference.rates)).collect(),
                )
            };
            [Method::Simulation, Method::RareEvent, Method::Scaling]
                .iter()
                .chain(code.single().map(|_| &Method::Floor))
                .map(of_method)
                .collect()
        };

        let mut curves = Vec::new();
        let mut colours = Vec::new();
        if decoding.post == Post::None {
            let (low, high) = extent(claims.iter().map(|claim| claim.p));
            let (low, high) = if low < high { (low, high) } else { (0.9 * low, 1.1 * high) };
            let ps = (0..=FLOOR_POINTS)
                .map(|step| low * (high / low).powf(f64::from(step) / f64::from(FLOOR_POINTS)));
            let points = ps.map(|p| at(p, runs.proofs.genie(p))).filter(|point| point.fer != Rate::default());
            curves.push(curve("Genie's floor".to_owned(), Method::Floor, points.collect()));
            colours.push(FLOOR_COLOUR);
        }
        let stated = judgement.references.iter().enumerate().collect();
        curves.extend(ours(format!("Our {}", decoding.decoder), stated));
        colours.resize(curves.len(), STATED_COLOUR);
        if let Some((fit, legend)) =
            judgement.causes.fitting.first().and_then(|fit| Some((fit, fit.cause.legend()?)))
        {
            let references = fit.references.iter().map(|(index, reference)| (*index, reference)).collect();
            curves.extend(ours(legend, references));
            colours.resize(curves.len(), CAUSE_COLOUR);
        }
        for (verdict, colour) in VERDICT_COLOURS {
            colours.push(colour);
            let judged = claims
                .iter()
                .zip(&judgement.findings)
                .filter(|(_, finding)| finding.verdict.name() == verdict);
            let points = judged.map(|(claim, _)| {
                let mut point = Point {
                    p: Some(claim.p),
                    ebn0_db: claim.point.ebn0_db.filter(|_| in_db),
                    ..claim.point.clone()
                };
                point.add_limits();
                point
            });
            curves.push(curve(format!("File: {verdict}"), Method::Imported, points.collect()));
        }
        let (curves, colours) =
            curves.into_iter().zip(colours).filter(|(curve, _)| !curve.points.is_empty()).unzip();
        Figure {
            overlay: true,
            colours,
            ..Figure::new(format!("{}: {decoding}", title(code.name())), curves)
        }
    }
}
