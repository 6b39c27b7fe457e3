"""The parts that a decoder of one's own is made of."""

import ctypes
import functools
import os
from collections.abc import Callable
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._spelling import spell


def as_symbols(values: ArrayLike, bits: int, what: str) -> NDArray[Any]:
    """Give the values in the type of a symbol, if that loses nothing. The library checks the rest of their range."""
    array, dtype = np.asarray(values), symbol_type(bits)
    if array.dtype in (dtype, np.bool_):
        return array.astype(dtype, copy=False)
    if array.dtype.kind not in "biuf" or not np.all((array >= 0) & (array < 1 << bits) & (array % 1 == 0)):
        raise ValueError(f"{what} must hold whole numbers from 0 to {(1 << bits) - 1}")
    return array.astype(dtype)


def symbol_type(bits: int) -> np.dtype[Any]:
    return np.dtype(np.uint8 if bits <= 8 else np.uint16)


class ComponentDecoder:
    """The bounded-distance decoder of a component, such as `ComponentDecoder("ebch-32-21")`.

    It has the component's `name`, `n`, `k`, `t` and `d`, and it miscorrects, as the real one does.
    """

    def __init__(self, component: str | _native.ComponentDecoder) -> None:
        self._native = _native.ComponentDecoder(component) if isinstance(component, str) else component
        self.name, self.n, self.k, self.t, self.d, self._bits = self._native.about()

    def __repr__(self) -> str:
        return f"ComponentDecoder({self.name!r})"

    def __deepcopy__(self, memo: object) -> Self:
        return self

    def decode(self, words: ArrayLike, erasures: ArrayLike | None = None) -> tuple[NDArray[Any], NDArray[np.int32]]:
        """Decode the words along the last axis. `erasures` is a mask of the same shape.

        Gives the decoded words, and for each the number of symbols changed. That is -1 where no codeword is near
        enough, and the word then stays as it was.
        """
        symbols = as_symbols(words, self._bits, f"a word of {self.name}")
        if symbols.shape[-1:] != (self.n,) or (erasures is not None and np.shape(erasures) != symbols.shape):
            raise ValueError(f"give words of {self.n} symbols along the last axis, and erasures of the same shape")
        erased = b"" if erasures is None else np.asarray(erasures, dtype=bool).tobytes()
        decoded, changes = self._native.decode(symbols.tobytes(), erased)
        return np.ndarray(symbols.shape, symbols.dtype, decoded), np.ndarray(symbols.shape[:-1], np.int32, changes)

    @functools.cached_property
    def c_interface(self) -> tuple[Callable[[int, Any], int], int]:
        """A ctypes function and its handle, for numba or C: `function(handle, pointer)` decodes one word in place.

        It returns the number of symbols changed, -1 if no codeword is near enough, or -2 for a symbol out of range.
        In C it is `int function(void *handle, uint8_t *word)`, with `uint16_t` for symbols of more than 8 bits.
        """
        address, handle = self._native.c_interface()
        return ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_size_t, ctypes.c_void_p)(address), handle


class Words(NamedTuple):
    """The words of one position, and their decoder. `errors.flat[places]` has one word in each row."""

    places: NDArray[np.intp]
    decoder: ComponentDecoder


class Window:
    """The form of the errors that a decoder of one's own is given, and where the words lie in them.

    `shape` is (rows, columns) for a block code, and (frames, rows, columns) for a chain, with the oldest frame first. A
    chain's window moves by `step` frames from one call to the next. `dtype` is uint8, or uint16 for larger symbols.
    """

    def __init__(
        self, code: str | os.PathLike[str] | _native.Window, *, window: int | None = None, step: int | None = None
    ) -> None:
        if not isinstance(code, _native.Window):
            code = _native.Window(spell({"code": code, "window": window, "step": step}))
        self._native = code
        self.code, self.is_chain, self.symbol_bits, self.step = code.about()
        self.shape: tuple[int, ...] = code.shape()[0 if self.is_chain else 1 :]
        self.dtype = symbol_type(self.symbol_bits)

    def __repr__(self) -> str:
        return f"<Window of {self.code}, shape {self.shape}>"

    def __deepcopy__(self, memo: object) -> Self:
        return self

    @functools.cached_property
    def words(self) -> list[Words]:
        """The words that lie wholly inside, in the order of the built-in iBDD: rows first, in a chain the newest."""
        return [
            Words(np.frombuffer(places, np.intp).reshape(-1, decoder.about()[1]), ComponentDecoder(decoder))
            for places, decoder in self._native.words()
        ]

    @functools.cached_property
    def sent(self) -> NDArray[np.bool_]:
        """A mask of the symbols that are sent and read back. Of a symmetric matrix, those above the diagonal."""
        return np.ndarray(self.shape, np.bool_, self._native.sent())
