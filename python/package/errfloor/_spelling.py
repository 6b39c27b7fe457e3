"""Python's values in the command line's spelling, which the library then reads."""

import numbers
import os
from collections.abc import Iterable, Mapping
from datetime import timedelta
from typing import Any

import numpy as np

# The flags that take one pair each time, since a label may hold a comma.
_REPEATED = ("rename", "colour", "color")


def spell(keywords: Mapping[str, Any]) -> dict[str, list[str]]:
    """Give the items of each keyword as text, and leave out those that are `None` or `False`."""
    given = {name: value for name, value in keywords.items() if value is not None and value is not False}
    return {name: _items(name, value) for name, value in given.items()}


def _items(name: str, value: Any) -> list[str]:
    if isinstance(value, Mapping):
        pairs = [f"{_key(name, key)}={_text(name, item)}" for key, item in value.items()]
        return pairs if name in _REPEATED else [",".join(pairs)]
    if hasattr(value, "__array__"):
        array = np.asarray(value)
        if array.ndim > 1:
            raise ValueError(f"{name} has the shape {array.shape}; give one value or a flat list")
        value = array.reshape(-1)
    if isinstance(value, Iterable) and not isinstance(value, str | bytes):
        return [_text(name, item) for item in value]
    return [_text(name, value)]


def _key(name: str, key: Any) -> str:
    return "x".join(_items(name, key)) if isinstance(key, tuple) else _text(name, key)


def _text(name: str, value: Any) -> str:
    if isinstance(value, str | bytes | os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, bool | np.bool_):
        return "true" if value else "false"
    if isinstance(value, timedelta):
        return f"{value.total_seconds()}s"
    if isinstance(value, numbers.Integral):
        return str(value)
    if isinstance(value, numbers.Real):
        # A float32 stands for the decimal that it prints as. Any float's text reads back exactly.
        number = float(str(value)) if isinstance(value, np.floating) else float(value)
        return str(int(number)) if number.is_integer() and abs(number) <= 2**64 else repr(number)
    if value is None and name.endswith("_limits"):
        return ""
    raise ValueError(f"{name} cannot be {value!r}; give a number, a text or a flat list of them")
