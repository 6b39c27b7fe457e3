//! A declared setting, as the fronts and the rest of the crate use it.

use std::fmt;

use errfloor_codes::Code;

use super::choices::Decoder;
use super::declaration::{DECLARATIONS, Decoding, ITERATIONS};
use super::rules::{Clause, Declaration, Scope, SettingForm};
use crate::error::Error;

/// One setting of a [`Decoding`], for a front end that offers them all by name.
///
/// ```
/// # use errfloor_validation as errfloor;
/// use errfloor::{Decoder, Decoding, Setting};
///
/// let setting = Setting::all().find(|setting| setting.flag() == "conflict-threshold").unwrap();
/// assert!(setting.fits(Decoder::Anchor) && !setting.fits(Decoder::Ibdd));
///
/// let mut decoding = Decoding::default();
/// setting.set(&mut decoding, "2")?;
/// assert_eq!(decoding.conflict_threshold, Some(2));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy)]
pub struct Setting(&'static Declaration<Decoding>);

impl Setting {
    /// Every setting but the choice of the decoder itself, in the order of `--help`.
    pub fn all() -> impl Iterator<Item = Self> {
        DECLARATIONS.iter().map(Self)
    }

    /// Its flag, without the leading dashes.
    pub fn flag(self) -> &'static str {
        self.0.usage.flag
    }

    /// Its keyword in Python.
    pub fn keyword(self) -> String {
        self.flag().replace('-', "_")
    }

    /// What its value looks like.
    pub fn form(self) -> SettingForm {
        self.0.usage.form
    }

    /// What it does, and its default.
    pub fn help(self) -> &'static str {
        self.0.usage.help
    }

    /// Whether this decoder has it.
    pub fn fits(self, decoder: Decoder) -> bool {
        match self.0.usage.decoders {
            Scope::All => true,
            Scope::BuiltIn => decoder.is_built_in(),
            Scope::Except(decoders) => decoder.is_built_in() && !decoders.contains(&decoder),
            Scope::Only(decoders) => decoders.contains(&decoder),
        }
    }

    /// Whether it may be set for this code, beside these other settings.
    #[doc(hidden)]
    pub fn applies(self, decoding: &Decoding, code: &Code) -> bool {
        self.misfit(&decoding.with_own_defaults(code), code).is_none()
    }

    /// Sets it from text. Whether the value suits the code is left to [`Decoding::resolve`].
    pub fn set(self, decoding: &mut Decoding, text: &str) -> Result<(), Error> {
        decoding.leaves_iterations.0 &= self.flag() != ITERATIONS;
        (self.0.read)(decoding, text).map_err(Error::Invalid)
    }

    pub(super) fn unset(self, decoding: &mut Decoding) {
        (self.0.unset)(decoding);
    }

    /// Gives it its default where it applies, and refuses it where it does not.
    pub(in crate::decoder) fn fill_in(self, decoding: &mut Decoding, code: &Code) -> Result<(), Error> {
        let is_set = (self.0.is_set)(decoding);
        match self.misfit(decoding, code) {
            Some(misfit) if is_set => {
                return Err(Error::NotApplicable(format!("--{} applies only to {misfit}", self.flag())));
            }
            None if !is_set => (self.0.set_default)(decoding, code),
            _ => {}
        }
        Ok(())
    }

    /// What it applies to and what to do about that, unless it applies here.
    fn misfit(self, decoding: &Decoding, code: &Code) -> Option<String> {
        let serves_inner = self.0.usage.serves_inner;
        if serves_inner && code.inner().is_some() {
            let applies = self.fits(decoding.decoder) || decoding.has_inner_chase();
            return (!applies).then(|| "--inner-decoder chase; leave it out".to_owned());
        }
        if code.single().is_some() && !serves_inner && self.fits(decoding.decoder) {
            return Some(format!("iterative codes, and {code} is a single word; leave it out"));
        }
        if self.fits(decoding.decoder) {
            let unmet = self.0.usage.only_for.filter(|condition| !(condition.holds)(decoding, code))?;
            return Some(format!("{}; leave it out", unmet.text));
        }
        Some(match self.0.usage.decoders {
            Scope::Only(decoders) => {
                let names: Vec<String> = decoders.iter().map(Decoder::to_string).collect();
                format!("--decoder {}, not to {}; leave it out", names.join(" or "), decoding.name())
            }
            Scope::Except(_) if decoding.decoder.is_built_in() => {
                format!("other decoders than {}; leave it out", decoding.decoder)
            }
            Scope::All | Scope::BuiltIn | Scope::Except(_) => {
                "the built-in decoders; leave it out, and do that in your own".to_owned()
            }
        })
    }

    pub(in crate::decoder) fn check(self, decoding: &Decoding, code: &Code) -> Result<(), Error> {
        (self.0.usage.check)(decoding, code)
            .map_err(|fault| Error::Invalid(format!("--{} {fault}", self.flag())))
    }

    pub(in crate::decoder) fn canonicalise(self, decoding: &mut Decoding, code: &Code) {
        (self.0.canonicalise)(decoding, code);
    }

    pub(in crate::decoder) fn phrase(self, decoding: &Decoding) -> Option<(Clause, String)> {
        (self.0.usage.phrase)(decoding)
    }
}

impl fmt::Debug for Setting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Setting(--{})", self.flag())
    }
}
