//! One module for each command: its flags, and a `run` that fills in the options of one library call.
//!
//! To add a command:
//!
//! 1. Give the library an options struct with `Default`, and a result with `new`, `report` and `printable!`, which adds
//!    `Display` and `Serialize`. `new` checks every option, with `src/ranges.rs`. Spellings of values go in `src/parse.rs`.
//! 2. Add its module here. It holds no logic.
//! 3. Add its keywords to `python/src/commands/`, and its signature to `python/package/errfloor/_commands/`. A test fails
//!    for any flag that is no keyword.

pub mod check;
pub mod code;
pub mod compare;
pub mod count;
pub mod de;
pub mod design;
pub mod floor;
pub mod inject;
pub mod merge;
pub mod patterns;
pub mod plot;
pub mod predict;
pub mod read;
pub mod reproduce;
pub mod shell;
pub mod simulate;
pub mod vectors;
