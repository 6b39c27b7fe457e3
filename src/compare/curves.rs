//! The curves of one row, in the form in which a result file keeps them.

use errfloor_analysis::LogReal;
use errfloor_curves::{Caveat, Curve, Marking, Point, Purpose, Rate};
use serde::{Deserialize, Serialize};

use crate::error::Result;
use crate::predict::AnyPrediction;

/// The natural logarithms of a rate and of its limits. JSON has no minus infinity, so a zero is the least number.
type StoredRate = [Option<f64>; 3];

#[derive(Clone, Debug, Deserialize, Serialize)]
struct StoredPoint {
    p: Option<f64>,
    ebn0_db: Option<f64>,
    ber: StoredRate,
    fer: StoredRate,
    caveat: Option<String>,
}

/// A row's own curve, or the measurements behind it.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct StoredCurve {
    method: String,
    is_evidence: bool,
    code_rate: Option<f64>,
    points: Vec<StoredPoint>,
}

fn stored(Rate { value, low, high }: Rate) -> StoredRate {
    [value, low, high].map(|rate| rate.map(|rate| rate.ln().max(f64::MIN)))
}

fn restored(rate: StoredRate) -> Rate {
    let [value, low, high] =
        rate.map(|ln| ln.map(|ln| if ln == f64::MIN { LogReal::ZERO } else { LogReal::from_ln(ln) }));
    Rate { value, low, high }
}

impl StoredCurve {
    /// Those of its figure that are of the real decoder, simulated or else calculated.
    pub fn all_of(prediction: &AnyPrediction) -> Result<Vec<Self>> {
        let figure = prediction.figure()?;
        let store = |(index, curve): (usize, &Curve)| {
            let marking = figure.marking(index);
            let point = |(at, point): (usize, &Point)| StoredPoint {
                p: point.p,
                ebn0_db: point.ebn0_db,
                ber: stored(point.ber),
                fer: stored(point.fer),
                caveat: marking.caveat(at).map(|caveat| <&str>::from(caveat).to_owned()),
            };
            let has_rates = curve.points.iter().any(|point| point.ber != Rate::default());
            (has_rates && marking.purpose != Purpose::Context).then(|| Self {
                method: curve.method.name().to_owned(),
                is_evidence: marking.purpose == Purpose::Evidence,
                code_rate: curve.code_rate,
                points: curve.points.iter().enumerate().map(point).collect(),
            })
        };
        Ok(figure.curves.iter().enumerate().filter_map(store).collect())
    }

    /// The curve again. `blank` says what it is a curve of.
    pub fn restore(&self, blank: &Curve) -> Option<(Curve, Marking)> {
        let point = |&StoredPoint { p, ebn0_db, ber, fer, .. }: &StoredPoint| Point {
            p,
            ebn0_db,
            ber: restored(ber),
            fer: restored(fer),
            ..Point::default()
        };
        let points = self.points.iter().map(point).collect();
        let caveats = self.points.iter().map(|point| point.caveat.as_ref()?.parse::<Caveat>().ok());
        let purpose = if self.is_evidence { Purpose::Evidence } else { Purpose::Result };
        let curve =
            Curve { method: self.method.parse().ok()?, code_rate: self.code_rate, points, ..blank.clone() };
        Some((curve, Marking::new(purpose, caveats)))
    }
}
