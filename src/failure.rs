//! The one error of the command line: a message for the user, and exit status 2.

use std::io::{self, Write};

/// Why a command cannot do what was asked: the cause, then the fix.
#[derive(Debug)]
pub struct Failure(pub String);

/// The result of anything that may refuse the user's input.
pub type Result<T> = std::result::Result<T, Failure>;

impl<E: std::error::Error> From<E> for Failure {
    fn from(error: E) -> Self {
        Self(error.to_string())
    }
}

/// Returns early with a formatted [`Failure`].
macro_rules! refuse {
    ($($message:tt)*) => {
        return Err($crate::failure::Failure(format!($($message)*)))
    };
}
pub(crate) use refuse;

/// Writes a line to standard error. Unlike `eprintln!`, it does not panic when that is closed.
pub fn tell(line: &str) {
    let _ = writeln!(io::stderr(), "{line}");
}
