//! From the lists to the cases that they combine to, all checked before any is run.

use errfloor_codes::Code;
use errfloor_validation::{Decoding, Error as SimulationError, STREAMS, Setting, Transport};
use serde_json::{Value, json};

use super::options::CompareOptions;
use crate::cost::Cost;
use crate::error::{Error, Result, refuse};
use crate::predict::PredictOptions;
use crate::ranges;
use crate::target::{DEFAULT_TARGET_BER, TargetRate};

/// One value for each of some settings.
type Choice = Vec<(Setting, String)>;

/// The question of one row.
#[derive(Clone, Debug)]
pub struct Case {
    pub code: Code,
    /// With every setting filled in but those that a run fits, unless the decoder is too large to build.
    pub decoding: Decoding,
    /// The settings that were given and that apply.
    pub given: Choice,
    pub transport: Transport,
    pub target: TargetRate,
    pub cost: Cost,
    pub options: PredictOptions,
}

/// The cases in the order of the table, and why some combinations have none.
#[derive(Default)]
pub struct Cases {
    pub all: Vec<Case>,
    pub left_out: Vec<String>,
}

impl Case {
    /// `settings` may hold some that do not apply.
    fn new(code: &Code, decoder: &Decoding, settings: &Choice, mut options: PredictOptions) -> Result<Self> {
        let with_all = with_settings(decoder, settings)?;
        let given: Choice =
            settings.iter().filter(|(setting, _)| setting.applies(&with_all, code)).cloned().collect();
        options.decoding = with_settings(decoder, &given)?;
        options.decoding.check_endless("compare")?;
        let transport = options.transport(code)?;
        let checked = transport
            .check_fit(code, &options.decoding)
            .and_then(|()| options.decoding.resolve_unfitted(code));
        let decoding = match checked {
            // The formulas may still answer.
            Err(SimulationError::TooLarge(_)) => options.decoding.clone(),
            checked => checked?,
        };
        Ok(Self {
            code: code.clone(),
            decoding,
            given,
            transport,
            target: options.target(code)?,
            cost: options.cost(code)?,
            options,
        })
    }

    /// A window beyond the limit is a misfit like any other.
    fn within(self, max_window_bits: Option<u64>) -> Result<Self> {
        match max_window_bits {
            Some(most) if self.cost.window_bits > most => {
                let why = format!("a window of more than {most} bits exceeds --max-window-bits");
                Err(SimulationError::NotApplicable(why).into())
            }
            _ => Ok(self),
        }
    }

    /// Whether the two differ in their target at most, so that the same runs serve both.
    pub fn shares_runs_with(&self, other: &Self) -> bool {
        self.decoding == other.decoding && self.transport == other.transport && self.code == other.code
    }

    /// All that the answer depends on but the time, under which a result file keeps it.
    pub fn question(&self) -> Value {
        let PredictOptions { effort, formulas, .. } = &self.options;
        json!({
            "release": env!("CARGO_PKG_VERSION"),
            "streams": STREAMS,
            "code": self.code.definition(),
            "decoding": self.decoding,
            "channel": self.transport.to_string(),
            "target": self.target.to_string(),
            "formulas": formulas,
            "precision_db": effort.precision_db,
            "seed": effort.seed,
        })
    }
}

fn with_settings(decoder: &Decoding, settings: &Choice) -> Result<Decoding> {
    let mut decoding = decoder.clone();
    settings.iter().try_for_each(|(setting, value)| setting.set(&mut decoding, value))?;
    Ok(decoding)
}

/// Every combination, with the last setting changing fastest.
fn choices(settings: &[(Setting, Vec<String>)]) -> Vec<Choice> {
    settings.iter().fold(vec![Choice::new()], |choices, (setting, values)| {
        let longer = |choice: &Choice, value: &String| [&choice[..], &[(*setting, value.clone())]].concat();
        choices.iter().flat_map(|choice| values.iter().map(move |value| longer(choice, value))).collect()
    })
}

/// The options of `predict` for each depth of interleaving and each target.
fn predictions(options: &CompareOptions) -> Vec<PredictOptions> {
    let CompareOptions { interleaves, target_bers, target_fers, .. } = options;
    let common = PredictOptions {
        any_channel: options.channel,
        line_rate: options.line_rate,
        formulas: options.formulas,
        effort: options.effort.clone(),
        monitor: options.monitor.clone(),
        ..PredictOptions::default()
    };
    let of_bits = target_bers.iter().map(|&ber| (ber, None));
    let mut targets: Vec<_> =
        of_bits.chain(target_fers.iter().map(|&fer| (DEFAULT_TARGET_BER, Some(fer)))).collect();
    targets.extend(targets.is_empty().then_some((DEFAULT_TARGET_BER, None)));
    let depths = interleaves.iter().copied().map(Some).chain(interleaves.is_empty().then_some(None));
    let mut all = Vec::new();
    for interleave in depths {
        for &(target_ber, target_fer) in &targets {
            all.push(PredictOptions { interleave, target_ber, target_fer, ..common.clone() });
        }
    }
    all
}

fn check_lists(codes: &[Code], options: &CompareOptions) -> Result<()> {
    let CompareOptions { decoders, interleaves, target_bers, target_fers, settings, .. } = options;
    if codes.is_empty() {
        refuse!("the codes are missing; name one or more, such as product:ebch-128-113");
    }
    if !(target_bers.is_empty() || target_fers.is_empty()) {
        refuse!("--target-fer takes the place of --target-ber; give one of the two");
    }
    let lengths = [codes.len(), decoders.len(), interleaves.len(), target_bers.len(), target_fers.len()];
    let lengths = lengths.into_iter().chain(settings.iter().map(|(_, values)| values.len()));
    if lengths.fold(1, |rows: usize, length| rows.saturating_mul(length.max(1))) > CompareOptions::MAX_ROWS {
        refuse!("the lists combine to more than {} rows; shorten them", CompareOptions::MAX_ROWS);
    }
    let has_namesake = |code: &&Code| codes.iter().any(|other| other.name() == code.name() && other != *code);
    if let Some(code) = codes.iter().find(has_namesake) {
        refuse!("two layouts are called {code}; give each a `name` of its own");
    }
    let mut own: Vec<String> =
        decoders.iter().filter(|own| own.decoder.properties().is_opaque).map(Decoding::name).collect();
    own.sort();
    if let Some(pair) = own.windows(2).find(|pair| pair[0] == pair[1]) {
        refuse!("two decoders are called {}; give each a name of its own", pair[0]);
    }
    ranges::count("--max-window-bits", options.max_window_bits, ranges::COUNTS)?;
    options.effort.check()
}

impl Cases {
    /// A decoder that does not fit a code is left out for it. But every code, decoder and setting must have a row.
    pub fn new(codes: &[Code], options: &CompareOptions) -> Result<Self> {
        check_lists(codes, options)?;
        let usual = [Decoding::default()];
        let decoders = if options.decoders.is_empty() { &usual[..] } else { &options.decoders };
        let mut cases = Self::default();
        // For each code and decoder, why they have no row.
        let mut misfits = Vec::new();
        for code in codes {
            let of_code = decoders.iter().map(|decoder| cases.add(code, decoder, options));
            misfits.push(of_code.collect::<Result<Vec<_>>>()?);
        }
        let of_codes = misfits.iter().map(|of_code| of_code.iter().collect::<Vec<_>>());
        let of_decoders =
            (0..decoders.len()).map(|index| misfits.iter().map(|of_code| &of_code[index]).collect());
        for reasons in
            of_codes.chain(of_decoders).filter(|reasons| reasons.iter().all(|reason| reason.is_some()))
        {
            reasons[0].clone().map_or(Ok(()), |reason| Err(Error::Invalid(reason)))?;
        }
        for (setting, _) in &options.settings {
            if !cases.all.iter().flat_map(|case| &case.given).any(|(given, _)| given.flag() == setting.flag())
            {
                refuse!("--{} applies to none of these codes and decoders; leave it out", setting.flag());
            }
        }
        Ok(cases)
    }

    /// Adds the cases of one code and decoder. If there are none, it gives the reason.
    fn add(&mut self, code: &Code, decoder: &Decoding, options: &CompareOptions) -> Result<Option<String>> {
        let mut misfit = None;
        let mut fits = false;
        for choice in choices(&options.settings) {
            for prediction in predictions(options) {
                let case = Case::new(code, decoder, &choice, prediction);
                match case.and_then(|case| case.within(options.max_window_bits)) {
                    Ok(case) => {
                        let is_new = !self
                            .all
                            .iter()
                            .any(|known| known.target == case.target && known.shares_runs_with(&case));
                        self.all.extend(is_new.then_some(case));
                        fits = true;
                    }
                    Err(Error::Simulation(SimulationError::NotApplicable(why))) => {
                        self.left_out.push(format!("Left out for {code}: {why}."));
                        misfit.get_or_insert(format!("{code}: {why}"));
                    }
                    Err(Error::Simulation(SimulationError::Invalid(why))) => refuse!("{code}: {why}"),
                    Err(error) => return Err(error),
                }
            }
        }
        Ok(misfit.filter(|_| !fits))
    }
}
