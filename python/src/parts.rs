//! The parts of a user's decoder: the window, and the decoder of a component. Arrays travel as their bytes.
#![allow(unsafe_code)]

use std::ffi::{c_int, c_void};
use std::panic::{AssertUnwindSafe, catch_unwind};

use errfloor::Component;
use errfloor::own::{self, Symbol};
use pyo3::prelude::*;
use pyo3::types::PyByteArray;

use crate::exception::{guarded, refusal};
use crate::keywords::{Given, Keywords};

/// The bytes of a symbol in numpy.
#[derive(Clone, Copy)]
pub enum Width {
    One,
    Two,
}

impl Width {
    pub fn of(symbol_bits: u32) -> Self {
        if symbol_bits <= u8::BITS { Self::One } else { Self::Two }
    }

    fn bytes(self) -> usize {
        match self {
            Self::One => 1,
            Self::Two => 2,
        }
    }

    pub fn pack(self, symbols: &[Symbol], bytes: &mut Vec<u8>) {
        bytes.clear();
        match self {
            Self::One => bytes.extend(symbols.iter().map(|&symbol| symbol as u8)),
            Self::Two => bytes.extend(symbols.iter().flat_map(|symbol| symbol.to_ne_bytes())),
        }
    }

    pub fn unpack(self, bytes: &[u8], symbols: &mut [Symbol]) {
        match self {
            Self::One => symbols.iter_mut().zip(bytes).for_each(|(symbol, &byte)| *symbol = byte.into()),
            Self::Two => (symbols.iter_mut().zip(bytes.as_chunks::<2>().0))
                .for_each(|(symbol, &pair)| *symbol = Symbol::from_ne_bytes(pair)),
        }
    }
}

/// See [`own::Window`].
#[pyclass(frozen, name = "Window", module = "errfloor._native")]
pub struct PyWindow(pub own::Window);

#[pymethods]
impl PyWindow {
    #[new]
    fn new(given: Given) -> PyResult<Self> {
        let mut keywords = Keywords::new(given);
        let code = keywords.code()?;
        let window = keywords.get("window");
        let step = keywords.get("step");
        keywords.finish()?;
        guarded(|| own::Window::new(&code, window, step).map(Self).map_err(refusal))
    }

    /// The name of the code, whether it is a chain, the bits of a symbol, and the step.
    fn about(&self) -> (String, bool, u32, usize) {
        let code = self.0.code();
        (code.name().to_owned(), code.layout().is_chain(), code.symbol_bits(), self.0.step())
    }

    fn shape(&self) -> (usize, usize, usize) {
        (self.0.frames(), self.0.rows(), self.0.columns())
    }

    /// One byte for each place.
    fn sent<'py>(&self, py: Python<'py>) -> Bound<'py, PyByteArray> {
        let (frames, rows, columns) = self.shape();
        let sent: Vec<u8> = (0..frames * rows * columns).map(|place| self.0.is_sent(place).into()).collect();
        PyByteArray::new(py, &sent)
    }

    /// The places and the decoder of each group of words.
    fn words<'py>(&self, py: Python<'py>) -> Vec<(Bound<'py, PyByteArray>, PyComponentDecoder)> {
        let group = |words: &own::Words| {
            let places: Vec<u8> = words.places().flatten().flat_map(|place| place.to_ne_bytes()).collect();
            (PyByteArray::new(py, &places), PyComponentDecoder(words.decoder().clone()))
        };
        self.0.words().iter().map(group).collect()
    }
}

/// See [`own::ComponentDecoder`].
#[pyclass(frozen, name = "ComponentDecoder", module = "errfloor._native")]
pub struct PyComponentDecoder(own::ComponentDecoder);

#[pymethods]
impl PyComponentDecoder {
    #[new]
    fn new(name: &str) -> PyResult<Self> {
        let component: Component = name.parse().map_err(refusal)?;
        Ok(Self(own::ComponentDecoder::new(&component)))
    }

    /// The name, n, k, t, d, and the bits of a symbol.
    fn about(&self) -> (String, usize, usize, usize, usize, u32) {
        let code = self.0.component();
        (code.to_string(), code.n(), code.k(), code.t(), code.d(), code.symbol_bits())
    }

    /// Decodes words that lie one after the other, with one byte for each symbol in `erased`, or none at all.
    /// It gives the words, and as 32-bit numbers the symbols changed in each, or -1.
    fn decode<'py>(
        &self,
        py: Python<'py>,
        words: &[u8],
        erased: &[u8],
    ) -> PyResult<(Bound<'py, PyByteArray>, Bound<'py, PyByteArray>)> {
        let n = self.0.component().n();
        let width = Width::of(self.0.component().symbol_bits());
        let mut symbols = vec![0; words.len() / width.bytes()];
        width.unpack(words, &mut symbols);
        let mut masks = erased.chunks(n);
        let mut changes = Vec::new();
        let mut decoded = Vec::new();
        guarded(|| {
            for word in symbols.chunks_mut(n) {
                let mask = masks.next().unwrap_or_default();
                let erasures: Vec<usize> = (0..mask.len()).filter(|&at| mask[at] != 0).collect();
                let changed = self.0.decode(word, &erasures).map_err(refusal)?;
                changes.extend(changed.map_or(-1, |count| count as i32).to_ne_bytes());
            }
            Ok(())
        })?;
        width.pack(&symbols, &mut decoded);
        Ok((PyByteArray::new(py, &decoded), PyByteArray::new(py, &changes)))
    }

    /// The address of [`decode_word`], and a handle for it. Compiled code keeps the handle, so it is never freed.
    fn c_interface(&self) -> (usize, usize) {
        (decode_word as *const () as usize, Box::into_raw(Box::new(self.0.clone())) as usize)
    }
}

/// Decodes one word in place. It gives the symbols changed, or -1 if no codeword is near, or -2 for what is no word.
///
/// # Safety
///
/// `handle` comes from `c_interface`, and `word` points to `n` symbols of the code's width.
unsafe extern "C" fn decode_word(handle: *const own::ComponentDecoder, word: *mut c_void) -> c_int {
    // SAFETY: as above.
    let decoder = unsafe { &*handle };
    let n = decoder.component().n();
    let width = Width::of(decoder.component().symbol_bits());
    // SAFETY: as above.
    let bytes = unsafe { std::slice::from_raw_parts_mut(word.cast::<u8>(), n * width.bytes()) };
    if bytes.iter().all(|&byte| byte == 0) {
        return 0;
    }
    let mut symbols = vec![0; n];
    let mut decoded = Vec::new();
    width.unpack(bytes, &mut symbols);
    match catch_unwind(AssertUnwindSafe(|| decoder.decode(&mut symbols, &[]))) {
        Ok(Ok(Some(changed))) => {
            width.pack(&symbols, &mut decoded);
            bytes.copy_from_slice(&decoded);
            changed as c_int
        }
        Ok(Ok(None)) => -1,
        _ => -2,
    }
}
