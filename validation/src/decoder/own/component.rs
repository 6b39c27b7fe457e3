//! The bounded-distance decoder of one word, as a part for users' decoders.

use std::fmt;
use std::sync::Arc;

use errfloor_codes::{Component, Symbol};

use crate::decoder::component::codec::{self, Codec};
use crate::error::Error;

/// The bounded-distance decoder of a component. It miscorrects, as the real one does.
#[derive(Clone)]
pub struct ComponentDecoder {
    component: Component,
    codec: Arc<dyn Codec>,
}

impl ComponentDecoder {
    /// The decoder of this component.
    pub fn new(component: &Component) -> Self {
        Self { component: component.clone(), codec: codec::of(component) }
    }

    /// The code that it decodes.
    pub fn component(&self) -> &Component {
        &self.component
    }

    /// Replaces `word` by the codeword that differs from it in `e` places outside the `erasures`, with
    /// `2e + erasures < d`, and gives the number of symbols changed. If there is none it gives `None`.
    pub fn decode(&self, word: &mut [Symbol], erasures: &[usize]) -> Result<Option<usize>, Error> {
        let component = &self.component;
        let entries = codec::entries(word);
        let n = component.n();
        let values = 1_u32 << component.symbol_bits();
        if word.len() != n || entries.iter().any(|&(_, value)| u32::from(value) >= values) {
            return Err(Error::Invalid(format!("a word of {component} is {n} symbols, each below {values}")));
        }
        if erasures.iter().enumerate().any(|(index, at)| *at >= n || erasures[..index].contains(at)) {
            return Err(Error::Invalid(format!("the erasures of {component} are distinct places below {n}")));
        }
        if erasures.len() >= component.d() {
            return Ok(None);
        }
        if entries.is_empty() {
            return Ok(Some(0));
        }
        Ok(self.codec.decode(&entries, erasures).map(|changes| {
            changes.iter().for_each(|&(at, value)| word[at] ^= value);
            changes.iter().filter(|&&(_, value)| value != 0).count()
        }))
    }
}

impl fmt::Debug for ComponentDecoder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "ComponentDecoder({})", self.component)
    }
}
