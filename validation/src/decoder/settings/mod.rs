//! The settings that define a decoder. Each is declared once, in [`declaration`].

mod choices;
mod declaration;
mod methods;
mod rules;
mod setting;
#[cfg(test)]
mod tests;

pub use errfloor_codes::Post;

pub use self::choices::{Decoder, Order, WeightUnit};
pub(super) use self::declaration::iterations_in_words;
pub use self::declaration::{Decoding, read_weights};
pub use self::rules::SettingForm;
pub use self::setting::Setting;
pub(super) type Condition = rules::Condition<Decoding>;
