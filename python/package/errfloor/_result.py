"""What a function gives."""

import json
import warnings
from typing import TYPE_CHECKING, Any, Unpack

from . import _native
from ._options import AxesOptions, Path
from ._records import Record, Rows
from ._spelling import spell

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

# The first of these that a result has is its main table.
_TABLES = ("points", "rows", "candidates", "counts", "weights", "components", "presets")


class Result(Record):
    """The result of a command. It has the fields of the command's JSON as attributes, and prints as its text.

    `notes` says what the figures assume. Integers that may pass 64 bits are text, as in the JSON.
    """

    def __init__(self, answer: _native.Answer, axes: dict[str, Any]) -> None:
        super().__init__(json.loads(answer.json))
        self._text, self._html, self._axes = answer.text, answer.html, axes
        self._answer: _native.Answer | None = answer

    def __repr__(self) -> str:
        return self._text.rstrip("\n")

    def _repr_html_(self) -> str:
        return self._html

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_answer": None}

    def to_pandas(self) -> "pd.DataFrame":
        """Give the main table, with `notes` in its `attrs`. Any other table has a `to_pandas` of its own."""
        fields = self._fields
        if "curves" in fields and "points" not in fields:
            about = [{key: value for key, value in curve.items() if key != "points"} for curve in fields["curves"]]
            rows = [
                one | point for one, curve in zip(about, fields["curves"], strict=True) for point in curve["points"]
            ]
        else:
            whole = {key: value for key, value in fields.items() if key not in ("schema", "notes")}
            rows = next((fields[key] for key in _TABLES if isinstance(fields.get(key), list)), [whole])
        frame = Rows(rows).to_pandas()
        frame.attrs["notes"] = self.notes
        return frame

    def plot(self, ax: "Axes | None" = None, **axes: Unpack[AxesOptions]) -> "Axes":
        """Draw the figure onto matplotlib axes, by default the current ones, and give them."""
        try:
            from ._drawing import draw
        except ImportError as error:
            raise ImportError("plot needs matplotlib; pip install matplotlib, or use save") from error
        chart, notes = self._figure().chart(spell(self._axes | axes))
        _warn(notes)
        return draw(json.loads(chart), ax, self._axes | axes)

    def save(self, *files: Path, **axes: Unpack[AxesOptions]) -> None:
        """Write the figure (.svg, .pdf, .png, .tex) or its data (.csv, .json), as `--plot` does."""
        if not files:
            raise ValueError("there is nothing to write; give a file, such as figure.pdf")
        _warn(self._figure().save(spell({**self._axes, **axes, "plot": files})))

    def _figure(self) -> _native.Answer:
        if self._answer is None:
            raise ValueError("a copied or pickled result keeps no figure; draw errfloor.read(result)")
        return self._answer


def _warn(notes: list[str]) -> None:
    for note in notes:
        warnings.warn(note, stacklevel=3)
