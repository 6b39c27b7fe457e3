//! The answer for a link, whichever method gave it.

use errfloor_analysis::LogReal;
use errfloor_codes::{Code, InnerCode};
use errfloor_validation::Transport;

use super::point::LinkPoint;
use super::words::WordCurve;
use super::{concatenated, exact, gain, iterative};
use crate::cost::Cost;
use crate::error::{Result, refuse};
use crate::predict::real::BoundCurves;
use crate::predict::{PredictOptions, Real};
use crate::run::Scenario;

/// The data symbols of KP4 and KR4, with their bits.
const ETHERNET_DATA: (usize, u32) = (514, 10);
/// The KP4 words that IEEE 802.3dj discards together, however many share an inner word.
const KP4_HAMMING_GROUP: u32 = 4;
/// A word holds about eight Ethernet frames of 64 bytes, and one more overlaps the edges of a group.
const FRAMES_OF_A_WORD: f64 = 8.0;

/// What an answer rests on.
#[derive(Debug)]
pub(super) enum Basis {
    Exact(WordCurve),
    /// So many independent samples of the inner code.
    Sampled(WordCurve, usize),
    /// A rare-event estimate at each point.
    Estimated,
    Simulated(Box<BoundCurves>),
}

/// What a method finds.
pub(super) struct Found {
    pub real: Real,
    pub at_target: Option<LinkPoint>,
    pub points: Vec<LinkPoint>,
    pub basis: Basis,
}

/// The coding gain and the curve of a single code, or of any code in bursts or behind an inner one.
///
/// ```
/// use errfloor::predict::{LinkPrediction, PredictOptions};
///
/// let mut options = PredictOptions::default();
/// options.any_channel = Some("pam4(a=0.75)".parse()?);
/// options.interleave = Some(4);
/// options.target_fer = Some(1.45e-11);
/// let prediction = LinkPrediction::new(&"kp4".parse()?, &options)?;
/// assert_eq!(format!("{:.2e}", prediction.real.target.p.unwrap()), "7.00e-4");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
#[non_exhaustive]
pub struct LinkPrediction {
    /// Where the real decoder reaches the target. Its decibels are for the channel's own modulation, and for BPSK if it has none.
    pub real: Real,
    /// The net coding gain by the usual formula for BPSK, whatever the modulation.
    pub binary_ncg_db: Option<f64>,
    /// The rates where the target is reached.
    pub at_target: Option<LinkPoint>,
    /// The rates at each `p`.
    pub points: Vec<LinkPoint>,
    /// The bits in the decoder's window, and their latency.
    pub cost: Cost,
    pub(super) code: Code,
    pub(super) transport: Transport,
    pub(super) seed: u64,
    pub(super) is_measured: bool,
    /// Whether the user chose the values of `p`.
    pub(super) has_own_points: bool,
    pub(super) is_in_decibels: bool,
    pub(super) basis: Basis,
}

/// The words that are discarded when one fails, if the code is Ethernet's.
pub(super) fn ethernet_group(code: &Code, transport: Transport) -> Option<u32> {
    code.single()
        .filter(|word| (word.k(), word.symbol_bits()) == ETHERNET_DATA && matches!(word.t(), 7 | 15))?;
    let most = if code.inner() == Some(&InnerCode::Kp4Hamming) { KP4_HAMMING_GROUP } else { u32::MAX };
    Some(transport.interleave.min(most))
}

impl LinkPrediction {
    /// Predicts the curve of a code.
    pub fn new(code: &Code, options: &PredictOptions) -> Result<Self> {
        let transport = options.transport(code)?;
        let is_in_decibels = options.is_in_decibels();
        let options = &options.resolved(code)?;
        options.effort.check()?;
        options.decoding.check_endless("predict")?;
        let target = options.target(code)?;
        let scenario = Scenario::new(code, &options.decoding, transport, options.effort.seed)?;
        let cost = options.cost(code)?;
        let words = WordCurve::new(code, scenario.decoding(), transport)?;
        if options.formulas && words.as_ref().is_none_or(|words| words.inner().is_some()) {
            refuse!("no formula alone describes {code} on {transport}; leave out --formulas to simulate it");
        }
        if options.measure && words.is_some() {
            refuse!(
                "--measure is for iterative codes; leave it out, and confirm a single code by `errfloor simulate`"
            );
        }
        if options.miscorrection != PredictOptions::default().miscorrection {
            refuse!(
                "--miscorrection is for density evolution, which does not describe {code} on {transport}; leave it out"
            );
        }
        let Found { mut real, mut at_target, mut points, basis } = match words {
            Some(words) if words.inner().is_none() => exact::find(words, &scenario, target, options)?,
            Some(words) => concatenated::find(words, &scenario, target, options)?,
            None => iterative::find(&scenario, target, options)?,
        };
        let lost = ethernet_group(code, transport)
            .map(|group| LogReal::new(f64::from(group) + FRAMES_OF_A_WORD.recip()));
        for point in points.iter_mut().chain(&mut at_target) {
            point.frame_loss = point.fer.value.zip(lost).map(|(fer, lost)| (fer * lost).min(LogReal::ONE));
        }
        let binary_ncg_db = real.target.ncg_db;
        real.target = gain::on_own_modulation(real.target, code, transport);
        Ok(Self {
            real,
            binary_ncg_db,
            at_target,
            points,
            cost,
            code: code.clone(),
            transport,
            seed: options.effort.seed,
            is_measured: options.measure,
            has_own_points: !options.p.is_empty(),
            is_in_decibels,
            basis,
        })
    }
}
