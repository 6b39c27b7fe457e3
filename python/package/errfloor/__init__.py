"""Error floors, density evolution and simulation of product and staircase codes.

There is one function for each command of the `errfloor` program, with its flags as keywords. A value is a number, a
list, an array, or text as the flag takes it. `None` leaves the default. Bad input raises `ValueError`.

>>> import errfloor
>>> result = errfloor.floor("product:ebch-32-21", p=[0.004, 0.008])
>>> result.points.ber.shape
(2,)
"""

from ._commands.files import check, merge, plot, read, reproduce
from ._commands.formulas import code, count, de, floor, patterns
from ._commands.measure import inject, simulate, vectors
from ._commands.predict import compare, design, predict
from ._native import __version__
from ._own import OwnDecoder, SoftDecoder, soft
from ._parts import ComponentDecoder, Window, Words
from ._progress import Progress
from ._records import Record, Rows
from ._result import Result

__all__ = [
    "ComponentDecoder",
    "OwnDecoder",
    "Progress",
    "Record",
    "Result",
    "Rows",
    "SoftDecoder",
    "Window",
    "Words",
    "__version__",
    "check",
    "code",
    "compare",
    "count",
    "de",
    "design",
    "floor",
    "inject",
    "merge",
    "patterns",
    "plot",
    "predict",
    "read",
    "reproduce",
    "simulate",
    "soft",
    "vectors",
]
