//! Which codes each method of post-processing is defined for.

use errfloor_codes::Code;

use crate::decoder::settings::{Decoding, Post};
use crate::error::Error;

impl Decoding {
    pub(in crate::decoder) fn check_post(&self, code: &Code) -> Result<(), Error> {
        let is_chain = code.layout().is_chain();
        let is_extended = code.components().iter().all(|component| component.extension() > 0);
        let misfit = match self.post {
            Post::Flip if code.symbol_bits() > 1 && (is_chain || !is_extended) => {
                "on symbols needs a block code with parity symbols; use ers-N-K-qQ components, or --post erase"
            }
            Post::Kreshchuk | Post::Emmadi if is_chain => "is defined for block codes only; use --post erase",
            Post::Gd if !code.layout().is_product() => "is defined for product codes only; use --post erase",
            _ => return Ok(()),
        };
        Err(Error::NotApplicable(format!("--post {} {misfit}", self.post)))
    }
}
