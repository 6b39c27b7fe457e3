//! The resolved parameters of a code, and the list of presets.
//!
//! ```
//! let parameters = errfloor::code::Parameters::new(&"product:ebch-32-21".parse()?);
//! assert!(parameters.to_string().contains("n = 32, k = 21, t = 2, d = 6"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use errfloor_codes::{Code, Component, Construction, Family, Preset, SentWith};
use errfloor_validation::{Decoding, Error as SimulationError};
use serde_json::json;

use crate::cost::Cost;
use crate::error::Result;
use crate::report::{Report, Table, printable};

/// The list of presets: the result of `errfloor code --list`. [`Preset::all`] has them one by one.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Presets;
printable!(Presets);

impl Presets {
    /// The result as text, CSV or JSON.
    pub fn report(&self) -> Report {
        let mut table = Table::new(&[("name", "Preset"), ("code", "Code"), ("source", "Source")]);
        for Preset { name, code, source, .. } in Preset::all() {
            table.push([name, code, source].map(|text| text.as_str().into()));
        }
        let mut report = Report::default();
        report.table("presets", table);
        report
    }
}

/// The decoder and the line for which a code's cost is given.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ParameterOptions {
    /// The decoder, whose window counts.
    pub decoding: Decoding,
    /// The codewords, frames or streams that take turns on the channel. The default is 1, and 12 for `kp4-hamming`.
    pub interleave: Option<u32>,
    /// The sent bits in a second, for the latency.
    pub line_rate: Option<f64>,
}

/// The parameters and generator polynomials of a code: the result of `errfloor code`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Parameters {
    /// The code.
    pub code: Code,
    /// The bits in its decoder's window, and their latency.
    pub cost: Cost,
}
printable!(Parameters);

impl Parameters {
    /// Describes a code.
    pub fn new(code: &Code) -> Self {
        let cost = Cost::new(code, &Decoding::default(), None, None).expect("a default window fits its code");
        Self { code: code.clone(), cost }
    }

    /// The same with the cost of another decoder, or on a line.
    pub fn with_options(code: &Code, options: &ParameterOptions) -> Result<Self> {
        let ParameterOptions { decoding, interleave, line_rate } = options;
        match decoding.resolve_unfitted(code) {
            Ok(_) | Err(SimulationError::TooLarge(_)) => {}
            Err(misfit) => return Err(misfit.into()),
        }
        Ok(Self { code: code.clone(), cost: Cost::new(code, decoding, *interleave, *line_rate)? })
    }

    /// The result as text, CSV or JSON.
    pub fn report(&self) -> Report {
        let code = &self.code;
        let mut report = Report::about(code);
        self.cost.describe(code, &mut report);
        if code.layout().sent_with() == SentWith::Earlier {
            describe_window(&mut report, code);
        }
        let mut table = Table::new(&[
            ("name", "Component"),
            ("n", ""),
            ("k", ""),
            ("t", ""),
            ("d", ""),
            ("nu", "nu"),
            ("field_polynomial", "Field polynomial"),
            ("shortening", "Shortened by"),
            ("extension", "Extended by"),
            ("generator", "Generator"),
        ]);
        for component in code.components() {
            table.push([
                component.to_string().into(),
                component.n().into(),
                component.k().into(),
                component.t().into(),
                component.d().into(),
                u64::from(component.field().nu()).into(),
                format!("{:#x}", component.field().polynomial()).into(),
                component.shortening().into(),
                component.extension().into(),
                component.is_cyclic().then(|| generator(component)).into(),
            ]);
        }
        report.table("components", table);
        if code.family() == Family::Custom {
            report.table("positions", positions(code));
        }
        report.note("d is the designed distance. Polynomials are in hexadecimal, highest degree first.");
        if code.single().is_some_and(|word| word.symbol_bits() > 1) {
            report.note("The generator's roots start at α. Those of IEEE 802.3 start at 1, which changes no error rate.");
        }
        if code.components().iter().any(|component| !component.is_cyclic()) {
            report.note("The components of G.709.2 have no generator: they are defined by 32 parity checks.");
        }
        self.cost.notes(code, &mut report);
        report
    }
}

/// The memory and the default window, in the unit of `--window`.
fn describe_window(report: &mut Report, code: &Code) {
    let layout = code.layout();
    let window = code.layout().default_window();
    let unit = layout.unit_name();
    let step = layout.default_step(window);
    let memory = layout.memory() * layout.units_per_frame();
    report.fact(
        "--window",
        format!("counts {unit}: the memory is {memory}, the default window of a hard decoder {window}, its step {step}"),
    );
    report.field("window", json!({"unit": unit, "memory": memory, "default": window, "default_step": step}));
}

/// A binary generator as one number; a symbol generator as its coefficients.
fn generator(component: &Component) -> String {
    let coefficients = component.generator();
    match component.construction() {
        Construction::Bch { .. } => {
            let digit =
                |bits: &[u16]| format!("{:x}", bits.iter().rev().fold(0, |digit, bit| digit << 1 | bit));
            format!("0x{}", coefficients.chunks(4).rev().map(digit).collect::<String>())
        }
        Construction::ReedSolomon { .. } => {
            coefficients.iter().rev().map(|symbol| format!("{symbol:#x}")).collect::<Vec<_>>().join(" ")
        }
    }
}

fn positions(code: &Code) -> Table {
    let mut table = Table::new(&[
        ("position", "Position"),
        ("component", "Component"),
        ("words", "Words"),
        ("linked", "Linked to"),
    ]);
    for (index, position) in code.layout().positions().iter().enumerate() {
        let linked = code.layout().neighbours(index).iter().map(|neighbour| match neighbour.shift {
            0 => (neighbour.position + 1).to_string(),
            shift => format!("{} (period {shift:+})", neighbour.position + 1),
        });
        let linked = linked.collect::<Vec<_>>().join(", ");
        table.push([
            (index + 1).into(),
            position.component.to_string().into(),
            position.words.into(),
            linked.into(),
        ]);
    }
    table
}
