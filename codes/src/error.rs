//! Why a code cannot be built.

/// A name or layout that describes no code. The message gives the cause and the fix.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The text does not follow the grammar of code names.
    #[error("{0}")]
    Name(String),
    /// No field or component code has these parameters.
    #[error("{0}")]
    Component(String),
    /// The components do not fit together in this family or layout.
    #[error("{0}")]
    Layout(String),
    /// The text is no number of iterations.
    #[error("{0}")]
    Iterations(String),
}
