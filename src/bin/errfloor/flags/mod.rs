//! Flags that several commands share.

mod channel;
mod choice;
mod cost;
mod decoder;
mod figure;
mod grid;
mod measure;
mod miscorrection;
mod reading;
mod table;

pub use self::channel::{ChannelParser, DecibelFlags, InnerFlag, LinkFlags, SymbolChannelFlag, Values};
pub use self::choice::{choice, explained};
pub use self::cost::LineRateFlag;
pub use self::decoder::{DecoderFlags, DecoderLists, SettingFlags};
pub use self::figure::{AxesFlags, PlotFlags};
pub use self::grid::GridFlags;
pub use self::measure::{EffortFlags, MeasureFlags};
pub use self::miscorrection::MiscorrectionFlag;
pub use self::reading::ReadFlags;
pub use self::table::{AgainstFlag, TableFlag};
