//! The words of an inner code on their channel, and the wrong data that decoding leaves in them.

use std::sync::Arc;

use errfloor_codes::markov::Stream;
use errfloor_codes::{InnerCode, MarkovChannel};

use super::points::{RightPoints, pam4_bits, pam4_strengths};
use super::solver::{Patterns, Scratch, Solver};
use crate::channel::{AnyChannel, Channel, Modulation, Walk, normal_beyond};
use crate::decoder::settings::Decoding;
use crate::error::Error;
use crate::machine::random::Rng;

/// A bit's place shares a number with its strength.
const MAX_BITS: usize = 1 << 12;

/// An inner code with its decoder and its channel, checked against each other.
#[derive(Clone)]
pub(crate) struct InnerLink {
    pub code: InnerCode,
    solver: Arc<Solver>,
    patterns: Option<Patterns>,
    line: Line,
    /// Whether the decoder reads how sure each bit is.
    is_soft: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Line {
    /// Gaussian noise on points of so many bits: two levels, or four with a Gray map.
    Gaussian(usize),
    Bursts(MarkovChannel),
}

/// The words at one `p`, for one thread.
pub(super) struct Words {
    link: InnerLink,
    modulation: Modulation,
    /// The wrong bits of a bursty line, or else the wrong points.
    walk: Walk,
    noise: Option<RightPoints>,
    strengths: Vec<f32>,
    arrived: Vec<u64>,
    wrong: Vec<u32>,
    scratch: Scratch,
}

impl InnerLink {
    /// `decoding` is resolved.
    pub fn new(code: &InnerCode, decoding: &Decoding, channel: AnyChannel) -> Result<Self, Error> {
        let refuse = |cause: String| Err(Error::NotApplicable(cause));
        let line = match channel {
            AnyChannel::Memoryless(Channel::Bsc | Channel::Bpsk) => Line::Gaussian(1),
            AnyChannel::Memoryless(Channel::Qam16) => Line::Gaussian(2),
            AnyChannel::Markov(channel) if channel == MarkovChannel::PAM4 => Line::Gaussian(2),
            AnyChannel::Markov(channel) => Line::Bursts(channel),
            _ => {
                return refuse(format!(
                    "an inner code is not modelled on {channel}; use bsc, bpsk, qam16, pam4 or gilbert"
                ));
            }
        };
        if code.bits() > MAX_BITS {
            return Err(Error::TooLarge(format!(
                "the inner code {code} has {} bits; use one of at most {MAX_BITS}",
                code.bits()
            )));
        }
        if *code == InnerCode::Kp4Hamming && line != Line::Gaussian(2) {
            return refuse(format!(
                "the inner code {code} needs the soft values of PAM4 in Gaussian noise, and {channel} gives none; use \
                 --channel pam4, or simulate another code, as in `errfloor simulate kp4 --inner ebch-128-120`"
            ));
        }
        if line == Line::Gaussian(2) && !code.bits().is_multiple_of(2) {
            return refuse(format!(
                "{code} has an odd number of bits, and {channel} sends two at a time; extend or shorten it"
            ));
        }
        let chase_bits = decoding.chase_bits.filter(|_| decoding.has_inner_chase());
        if chase_bits.is_some() && (channel == Channel::Bsc.into() || matches!(line, Line::Bursts(_))) {
            return refuse(format!(
                "--inner-decoder chase needs reliabilities, and {channel} gives none; use --channel bpsk, qam16 or pam4, or \
                 --inner-decoder bdd"
            ));
        }
        Ok(Self {
            code: code.clone(),
            solver: Arc::new(Solver::new(code)),
            patterns: chase_bits.map(|bits| Patterns::new(bits, decoding.chase_weight.unwrap_or(bits))),
            line,
            is_soft: chase_bits.is_some() || *code == InnerCode::Kp4Hamming,
        })
    }

    /// The points that a word sends, if they err independently.
    pub(super) fn points(&self) -> Option<usize> {
        if let Line::Gaussian(bits) = self.line { Some(self.code.bits() / bits) } else { None }
    }

    /// About the seconds of one core for a word with errors, as measured.
    pub fn word_work(&self) -> f64 {
        let noise = if self.is_soft { 2e-9 * self.code.bits() as f64 } else { 5e-8 };
        let decoding = if self.solver.has_table() { 3e-9 } else { 5e-7 };
        noise + decoding * self.patterns.as_ref().map_or(1, Patterns::count) as f64
    }
}

impl Words {
    pub fn new(link: &InnerLink, p: f64) -> Self {
        let modulation =
            Modulation::at_bit_error(if let Line::Gaussian(bits) = link.line { bits } else { 1 }, p);
        let stream = match link.line {
            Line::Gaussian(_) => Stream::independent(modulation.point_error()),
            Line::Bursts(channel) => channel.streams(p, 1, 2, 1).remove(0).1,
        };
        Self {
            link: link.clone(),
            modulation,
            walk: Walk::new(&stream),
            noise: None,
            strengths: vec![0.0; if link.is_soft { link.code.bits() } else { 0 }],
            arrived: Vec::new(),
            wrong: Vec::new(),
            scratch: Scratch::default(),
        }
    }

    /// The chance that a point is wrong.
    pub fn point_error(&self) -> f64 {
        self.modulation.point_error()
    }

    pub fn restart(&mut self, rng: &mut Rng) {
        self.walk.restart(rng);
        self.noise = self.link.is_soft.then(|| RightPoints::new(rng));
    }

    /// Sends so many words, and appends the wrong bits that are left in their data, numbered through from `first` on.
    pub fn send(&mut self, rng: &mut Rng, count: u64, first: u64, left: &mut Vec<u64>) {
        let length = self.link.points().unwrap_or(self.link.code.bits()) as u64;
        let data_bits = self.link.code.data_bits() as u64;
        let mut arrived = std::mem::take(&mut self.arrived);
        arrived.clear();
        self.walk.advance(rng, count * length, |place| arrived.push(place));
        let mut rest = &arrived[..];
        while let Some(place) = rest.first() {
            let word = place / length;
            let own;
            (own, rest) =
                rest.split_at(rest.iter().take_while(|&&place| place < (word + 1) * length).count());
            let wrong = self.decode(rng, own.iter().map(|place| (place - word * length) as u32));
            left.extend(wrong.iter().map(|&bit| first + word * data_bits + u64::from(bit)));
        }
        self.arrived = arrived;
    }

    /// The wrong data, in order, that is left of a word which arrives with these wrong points, or bits of a bursty line.
    pub fn decode(&mut self, rng: &mut Rng, arrived: impl Iterator<Item = u32>) -> &[u32] {
        self.wrong.clear();
        if self.link.is_soft {
            self.draw_right_points(rng);
        }
        for place in arrived {
            self.spoil(rng, place);
        }
        let InnerLink { solver, patterns, code, .. } = &self.link;
        let Self { wrong, strengths, scratch, .. } = self;
        match patterns {
            Some(patterns) => solver.chase(wrong, strengths, patterns, scratch),
            None => solver.decode(wrong, strengths, scratch),
        }
        wrong.retain(|&bit| (bit as usize) < code.data_bits());
        wrong.sort_unstable();
        wrong
    }

    /// Gives every bit the strength of one that arrives right.
    fn draw_right_points(&mut self, rng: &mut Rng) {
        let noise = self.noise.as_mut().expect("a restart has set up the noise");
        let is_pam4 = self.link.line == Line::Gaussian(2);
        noise.fill(rng, self.modulation.sigma as f32, is_pam4, &mut self.strengths);
    }

    /// Makes a point wrong.
    fn spoil(&mut self, rng: &mut Rng, place: u32) {
        let sigma = self.modulation.sigma;
        let noise = |rng: &mut Rng| (sigma * normal_beyond(rng, sigma.recip())) as f32;
        let first = 2 * place as usize;
        if self.link.line == Line::Gaussian(2) {
            let (sent, direction) = [(1.0, -1.0), (1.0, 1.0), (3.0, -1.0)][rng.below(3)];
            let received = sent + direction * noise(rng).max(1.0 + 4.0 * f32::EPSILON);
            let differ = (2 * place..).zip(pam4_bits(sent)).zip(pam4_bits(received));
            self.wrong.extend(differ.filter(|((_, sent), decided)| sent != decided).map(|((bit, _), _)| bit));
            if self.link.is_soft {
                self.strengths[first..first + 2].copy_from_slice(&pam4_strengths(received));
            }
        } else {
            self.wrong.push(place);
            if self.link.is_soft {
                self.strengths[place as usize] = (noise(rng) - 1.0).abs();
            }
        }
    }
}
