"""The keywords that several functions share."""

import os
from collections.abc import Callable, Mapping, Sequence
from datetime import timedelta
from typing import Any, TypeAlias, TypedDict

from numpy.typing import ArrayLike

from ._own import OwnDecoder, SoftDecoder
from ._progress import Progress

Path: TypeAlias = str | os.PathLike[str]
Values: TypeAlias = ArrayLike | str
Count: TypeAlias = int | float | str
Time: TypeAlias = float | str | timedelta
Limits: TypeAlias = tuple[float | None, float | None] | str
Decoder: TypeAlias = str | OwnDecoder | SoftDecoder | Callable[..., Any]
PerCurve: TypeAlias = Mapping[int, str] | Mapping[str, str] | Mapping[int | str, str] | Sequence[str] | str


class AxesOptions(TypedDict, total=False):
    """Looks of the figure:
    x_axis: "p" or "ebn0".
    y_axis: "ber" or "fer".
    x_limits, y_limits: The ends of an axis, as (low, high). Either may be None.
    x_scale: "linear" or "log".
    title, x_label, y_label: Plain text.
    font_size: In points.
    uncoded, capacity: Add the uncoded error rate, or the capacity of the hard-decision channel.
    drop: Curves to leave out, each by its number from 1 or by words of its label.
    rename: New labels, as {2: "Anchor"}.
    colour, color: Colours, as {"floor": "grey", 1: "#0072b2"}.
    """

    x_axis: str | None
    y_axis: str | None
    x_limits: Limits | None
    y_limits: Limits | None
    x_scale: str | None
    title: str | None
    x_label: str | None
    y_label: str | None
    font_size: float | None
    uncoded: bool
    capacity: bool
    drop: int | str | Sequence[int | str] | None
    rename: PerCurve | None
    colour: PerCurve | None
    color: PerCurve | None


class ProgressOptions(TypedDict, total=False):
    """Progress:
    progress: Whether to show it, or a function that is given each `Progress`. By default it shows in a terminal or a
        notebook.
    """

    progress: bool | Callable[[Progress], object] | None


class DecoderOptions(TypedDict, total=False):
    """Settings of the decoder (docs/decoders.md):
    name: The name under which the results of a decoder of your own are kept. The default is that of its function.
    post, post_iterations: The post-processing, such as "flip" or "erase", and the iterations after it.
    iterations: A count, or "inf". In a chain, at each place of the window, but for chase the sweeps in all.
    window, step, length, order: A chain's window, its step, the frames of a terminated chain, and "newest" or "oldest".
    first: The side of a block code that is decoded first, "rows" or "columns".
    reduced_iterations, reduced_t: Correct only so many errors in so many first iterations.
    conflict_threshold, single_visit: Of anchor decoding.
    sr_weight, sr_unit: Of ibdd-sr.
    plain_iterations: How many of the last iterations of a soft decoder are plain iBDD.
    chase_rule: How chase computes its extrinsic values [default: fixed]
    chase_bits: How many of the weakest bits of a word chase tries [default: 5; 8 on ofec]
    chase_weight: The most of those that are flipped at once [default: all; 3 with the default bits of ofec]
    alpha: The weight of what each half-iteration of chase gives out, or each sweep of a chain; the last value repeats
        [default: fitted for the rule fixed; the others have their own]
    beta: The same for the extrinsic value of a bit without a competitor [default: as for --alpha; the rule aff3ct
        computes it for each word]
    chase_coefficients: The coefficients of the rule aff3ct [default: 1,1,1,1,0]
    llr_bits: Quantise the channel's values to this many bits, sign included [default: no quantiser]
    erase_below: The amplitude below which eaed erases a bit [default: fitted]
    anchor_above: The amplitude above which eaed never flips a bit [default: no anchors]
    flip_rule: In a symbol, --post flip takes the bits in which either or both of its parity symbols are wrong [default:
        either]
    flag_rule: In a block code, --post flip flags words by their syndrome, or by a failure in the last iteration
        [default: syndrome]
    newest_t: Words in the newest position of a window correct at most this many errors [default: t]
    shortened_flips: A flip on a shortened bit makes the decoding fail, or is dropped while the others are made
        [default: fail]
    single_conflict: A frozen word of anchor decoding keeps only one of its conflicts
    inner_decoder: The decoder of the inner code [default: bdd; chase for kp4-hamming and cfec, or with --chase-bits]
    """

    name: str | None
    post: str | None
    post_iterations: int | None
    iterations: Count | None
    window: int | None
    step: int | None
    length: int | None
    order: str | None
    first: str | None
    reduced_iterations: int | None
    reduced_t: int | None
    conflict_threshold: int | None
    single_visit: bool
    sr_weight: Values | None
    sr_unit: str | None
    plain_iterations: int | None
    chase_rule: str | None
    chase_bits: int | None
    chase_weight: int | None
    alpha: Values | None
    beta: Values | None
    chase_coefficients: Values | None
    llr_bits: int | None
    erase_below: float | None
    anchor_above: float | None
    flip_rule: str | None
    flag_rule: str | None
    newest_t: int | None
    shortened_flips: str | None
    single_conflict: bool
    inner_decoder: str | None


class ReadOptions(TypedDict, total=False):
    """Reading (docs/files.md):
    column: What columns hold, by name or by number from 1, such as {"p": 1, "ber": "BER_x"}.
    skip_lines: Lines to leave out, such as "3,10-12".
    decimal: "point" or "comma", where a number could be read both ways.
    """

    column: Mapping[str, int | str] | Sequence[str] | str | None
    skip_lines: Sequence[int | str] | int | str | None
    decimal: str | None


GROUPS = (DecoderOptions, ReadOptions, AxesOptions, ProgressOptions)


class FigureOptions(AxesOptions, ProgressOptions, total=False):
    """Of a function whose result has a figure."""


class InjectOptions(DecoderOptions, ProgressOptions, total=False):
    """Of one that runs a decoder."""


class RunOptions(DecoderOptions, FigureOptions, total=False):
    """Of one that does both."""


class PlotOptions(ReadOptions, FigureOptions, total=False):
    """Of one that draws files."""


class CheckOptions(ReadOptions, RunOptions, total=False):
    """Of one that does all three."""
