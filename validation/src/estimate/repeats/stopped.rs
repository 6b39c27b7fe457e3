//! Why work ended early.

use crate::error::Error;

#[derive(Debug)]
pub(in crate::estimate) enum Stopped {
    Asked,
    By(Error),
}

impl Stopped {
    /// Work that was asked to stop has no result, and that is no error.
    pub fn into_result<T>(outcome: Result<T, Self>) -> Result<Option<T>, Error> {
        match outcome {
            Ok(value) => Ok(Some(value)),
            Err(Self::Asked) => Ok(None),
            Err(Self::By(error)) => Err(error),
        }
    }
}
