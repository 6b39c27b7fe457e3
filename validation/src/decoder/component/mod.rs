//! The component decoder: a [`codec`] decodes one word, and a [`store`] keeps and decodes those of a window.

pub(crate) mod codec;
pub(super) mod store;
