"""The commands that need no simulation."""

from collections.abc import Mapping, Sequence
from typing import Unpack

from numpy.typing import ArrayLike

from .._options import Count, FigureOptions, InjectOptions, Path, ProgressOptions, Values
from .._result import Result
from .._running import documented, run


@documented
def code(
    code: Path | None = None,
    *,
    list: bool = False,
    inner: str | None = None,
    interleave: int | None = None,
    line_rate: float | str | None = None,
    decoder: str | None = None,
    **options: Unpack[InjectOptions],
) -> Result:
    """Give the resolved parameters and generator polynomials of a code, or without one the list of presets.

    inner: An inner code, which the rate then counts.
    interleave, decoder: The streams that take turns on the channel, and the decoder. `window_bits` depends on both.
    line_rate: The sent bits in a second, such as "1.6T". It adds `latency_ns`.
    """
    return run("code", locals())


@documented
def count(
    rows: int | None = None,
    cols: int | None = None,
    t: int | tuple[int, int] | None = None,
    *,
    symmetric: bool = False,
    method: str | None = None,
    row_sums: ArrayLike | None = None,
    col_sums: ArrayLike | None = None,
    **options: Unpack[ProgressOptions],
) -> Result:
    """Count the stall patterns of a shape exactly, or the 0/1 matrices with given sums (docs/counting.md).

    rows, cols: The shape. By default it is square.
    t: The errors that a word corrects: one value, or (row, column).
    symmetric: Patterns with an empty diagonal, as in half-product and half-braided codes.
    method: "recursion" or "sums".
    row_sums, col_sums: The ones in each row and column, in place of a shape.

    The result has `counts`, and for a shape `total`. Both hold their integers as text.
    """
    return run("count", locals())


@documented
def patterns(
    rows: int | None = None,
    cols: int | None = None,
    t: int | tuple[int, int] | None = None,
    *,
    symmetric: bool = False,
    post: str | None = None,
    detect: str | None = None,
    post_iterations: Count | None = None,
    iterations: Count | None = None,
    rounds: int | None = None,
    d: int | tuple[int, int] | None = None,
    weight: int | None = None,
    max_weight: int | None = None,
    within: bool = False,
    show: bool | int | None = None,
    plot: Path | None = None,
    font_size: float | None = None,
    **options: Unpack[ProgressOptions],
) -> Result:
    """Search every stall pattern of a shape for those that post-processing leaves unresolved (docs/patterns.md).

    rows, cols, t, symmetric: The shape, as in `count`.
    post: "flip" (the default), "flip-column", "erase" or "none".
    detect: Which words are flagged: "all", or "minimal" for those with t + 1 errors.
    post_iterations, iterations: Two names for the iterations after it: a count, or "inf".
    rounds: The tries of flip-column.
    d: The distance of the words: one value, or (row, column). The default is 2t + 2.
    weight, max_weight: Search only this weight, or only up to it.
    within: Include the patterns that leave rows or columns of the shape empty.
    show: Keep the lightest unresolved classes: True, or how many.
    plot, font_size: A file in which to draw them, and the size of its text.
    """
    return run("patterns", locals())


@documented
def floor(
    code: Path,
    p: Values | None = None,
    *,
    ebn0: Values | None = None,
    model: str | None = None,
    first: str | None = None,
    xi: float | None = None,
    post: str | None = None,
    max_size: int | None = None,
    terms: Count | None = None,
    by_component: bool = False,
    table: Path | Sequence[Path] | None = None,
    columns: Sequence[str] | str | None = None,
    channel: str | None = None,
    solved: Mapping[tuple[int, int, int], float] | Sequence[str] | str | None = None,
    trials: Count | None = None,
    seed: int | None = None,
    plot: Path | Sequence[Path] | None = None,
    **options: Unpack[FigureOptions],
) -> Result:
    """Compute the error floor from stall patterns, with its terms and proved bounds (docs/floors.md).

    code: A name, a preset or a TOML layout.
    p, ebn0: The channel's error probabilities, or the Eb/N0 of BPSK in dB.
    model: The formula. "real" and "ibdd" count miscorrections, and take `first`, the side that is decoded first.
        "ml" is the union bound's leading term, which no soft decoder beats.
    xi: What "smith" and "holzbaur" add to p to stand for miscorrections.
    post: The post-processing.
    max_size: Count every weight of every shape up to this many rows and columns.
    terms: How many terms to list at each p, or "all".
    by_component: Split each term by how many of its words are of each component.
    table, columns: Files for the terms, as .tex, .md or .csv, and their columns as in `compare`.
    channel: For symbol codes, "bsc" or "qsc".
    solved: The shares that post-processing resolves, such as {(3, 4, 12): 0.51}.
    trials, seed: Measure the other shares with so many patterns each.
    plot: Files for the figure.

    The result has `points`.
    """
    return run("floor", locals())


@documented
def de(
    code: Path,
    p: Values | None = None,
    *,
    channel: str | None = None,
    target_ber: float | None = None,
    iterations: Count | None = None,
    miscorrection: bool | str | None = None,
    schedule: str | None = None,
    order: str | None = None,
    first: str | None = None,
    window: int | None = None,
    step: int | None = None,
    window_positions: int | None = None,
    positions: int | None = None,
    model: str | None = None,
    decoder: str | None = None,
    plot: Path | Sequence[Path] | None = None,
    **options: Unpack[FigureOptions],
) -> Result:
    """Compute the threshold and the waterfall by formula (docs/density-evolution.md).

    code: A name, a preset or a TOML layout.
    p: The channel's error probabilities. By default they run across the waterfall.
    channel: For symbol codes, "bsc" or "qsc".
    target_ber: The rate at which to give p and the coding gain. The default is 1e-15.
    iterations: A count, or "inf".
    miscorrection: "none", "published" (or True) or "derived".
    schedule, order: Two names for the order of the updates: "rowcol", "parallel", "newest" or "oldest".
    first: The side that "rowcol" starts with.
    window, step: A chain's window, as in `simulate`.
    window_positions: A window of so many positions instead.
    positions: Terminate the chain at so many positions.
    model: "asymptotic", the limit for long codes, or "real", which also gives the frame error rate.
    decoder: For "real": "ibdd" or "genie".
    plot: Files for the figure.

    The result has `threshold` and `points`.
    """
    return run("de", locals())
