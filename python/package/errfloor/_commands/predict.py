"""The commands that join formulas and a real decoder."""

import os
from collections.abc import Iterable, Sequence
from typing import Annotated, Any, Unpack

from .._options import Count, Decoder, FigureOptions, Path, RunOptions, Time, Values
from .._result import Result
from .._running import documented, run


@documented
def predict(
    code: Path,
    p: Values | None = None,
    *,
    target_ber: float | None = None,
    target_fer: float | None = None,
    decoder: Decoder | None = None,
    channel: str | None = None,
    interleave: int | None = None,
    inner: str | None = None,
    line_rate: float | str | None = None,
    ebn0: Values | None = None,
    snr: Values | None = None,
    formulas: bool = False,
    miscorrection: bool | str | None = None,
    precision: float | str | None = None,
    measure: bool = False,
    time: Time | None = None,
    seed: int | None = None,
    threads: int | None = None,
    plot: Path | Sequence[Path] | None = None,
    **options: Unpack[RunOptions],
) -> Result:
    """Predict a code's threshold, waterfall, error floor and coding gain (docs/predict.md).

    code: A name, a preset or a TOML layout.
    p: The channel's error probabilities to list. By default they are chosen for the code.
    target_ber: The rate at which to give p and the coding gain. The default is 1e-15.
    target_fer: A frame, page or codeword error rate to reach in its place.
    decoder: A name, or a decoder of your own (docs/python.md).
    channel: Such as "bsc", "qsc", "gilbert(burst=12)" or "pam4(a=0.75)" (docs/links.md).
    interleave: The codewords, frames or streams that take turns on the channel.
    inner: An inner code, such as "ebch-128-120".
    line_rate: The sent bits in a second, such as "1.6T". It adds `latency_ns` to `window_bits`.
    ebn0, snr: Eb/N0, or the signal-to-noise ratio of PAM4, in dB and in place of `p`.
    formulas: Give the formulas only, at once.
    miscorrection: Their model in density evolution: "none", "published" (or True) or "derived".
    precision: How close the coding gain must be, in dB.
    measure: Also measure each p by rare-event simulation.
    time, seed, threads: Of the real decoder's runs.
    plot: Files for the figure.

    The result has `real`, the real decoder's answer, and `points`.
    """
    return run("predict", locals())


@documented
def compare(
    code: Path | Sequence[Path],
    *more_codes: Path,
    decoder: Decoder | Sequence[Decoder] | None = None,
    name: str | Sequence[str] | None = None,
    iterations: Values | None = None,
    window: Values | None = None,
    target_ber: Values | None = None,
    target_fer: Values | None = None,
    channel: str | None = None,
    interleave: Values | None = None,
    inner: str | None = None,
    max_window_bits: Count | None = None,
    line_rate: float | str | None = None,
    formulas: bool = False,
    precision: float | str | None = None,
    time: Time | None = None,
    seed: int | None = None,
    threads: int | None = None,
    out: Path | None = None,
    table: Path | Sequence[Path] | None = None,
    columns: Sequence[str] | str | None = None,
    against: str | None = None,
    plot: Path | Sequence[Path] | None = None,
    # No TypedDict can say that each setting may be a list here.
    **options: Annotated[Any, RunOptions],
) -> Result:
    """Predict every combination of some codes, decoders, settings and targets (docs/compare.md).

    code: Names, presets or TOML layouts, in a list or one after another.
    decoder, name: Names and decoders of your own, and a name for each of those (docs/python.md).
    iterations, window: Lists, as any setting with a count or a name may be. Each applies to the rows that have it.
    target_ber, target_fer: The bit error rates to reach, or else frame error rates. The default is 1e-15.
    channel, inner, line_rate, formulas, precision, seed, threads: As in `predict`.
    interleave: A list of depths.
    max_window_bits: Leaves out the rows with more sent bits in the decoder's window.
    time: For all rows together.
    out: A result file. It keeps each row that is done, and a row that it holds is not run again.
    table: Files for the table, as .tex, .md or .csv.
    columns: Its columns in LaTeX and Markdown, by words of their headings, such as ["decoder", "gain", "interval"].
    against: Draw the gain over "overhead", "iterations", "window", "window-bits" or "frame-bits", and not the curves.
    plot: Files for the figure.

    The result has `rows`, each with its `code`, its settings, and `real` and `calculated` as in `predict`.
    """
    arguments = dict(locals())
    first = arguments["code"]
    codes = [first] if isinstance(first, str | bytes | os.PathLike) or not isinstance(first, Iterable) else first
    arguments["code"] = [*codes, *arguments.pop("more_codes")]
    return run("compare", arguments)


@documented
def design(
    *,
    rate: float | str | None = None,
    overhead: float | str | None = None,
    target_ber: float | None = None,
    target_fer: float | None = None,
    max_bits: Count | None = None,
    min_data_bits: Count | None = None,
    max_window_bits: Count | None = None,
    line_rate: float | str | None = None,
    max_t: int | None = None,
    family: Sequence[str] | str | None = None,
    post: Sequence[str] | str | None = None,
    decoder: Decoder | None = None,
    iterations: Count | None = None,
    window: int | None = None,
    name: str | None = None,
    plain_iterations: int | None = None,
    chase_rule: str | None = None,
    chase_bits: int | None = None,
    chase_weight: int | None = None,
    chase_coefficients: Values | None = None,
    alpha: Values | None = None,
    beta: Values | None = None,
    llr_bits: int | None = None,
    erase_below: float | None = None,
    anchor_above: float | None = None,
    sr_weight: Values | None = None,
    sr_unit: str | None = None,
    top: int | None = None,
    formulas: bool = False,
    miscorrection: bool | str | None = None,
    precision: float | str | None = None,
    measure: bool = False,
    time: Time | None = None,
    seed: int | None = None,
    threads: int | None = None,
    table: Path | Sequence[Path] | None = None,
    columns: Sequence[str] | str | None = None,
    against: str | None = None,
    plot: Path | Sequence[Path] | None = None,
    **options: Unpack[FigureOptions],
) -> Result:
    """Find the codes with the most coding gain at a rate, whose floor meets a target (docs/design.md).

    rate, overhead: The lowest rate, such as 239/255, or the highest overhead, such as "6.7%" or 0.067.
    target_ber: The bit error rate to reach. The default is 1e-15.
    target_fer: A frame, page or codeword error rate to reach in its place.
    max_bits, max_t: The most bits in a frame, and the most errors that a component corrects.
    min_data_bits: The fewest bits of data in a frame, such as those of a page.
    max_window_bits: The most sent bits in the decoder's window.
    family, post: The families to search, and the post-processing to allow in order of preference.
    decoder, iterations, window, name: The decoder. One of your own must take the frames of any code.
    plain_iterations, chase_rule, chase_bits, chase_weight, chase_coefficients, alpha, beta, llr_bits, erase_below,
        anchor_above, sr_weight, sr_unit: The settings of a soft decoder, as in `simulate`.
    top: How many codes to list.
    formulas, miscorrection, precision, measure, time, seed, threads, line_rate: As in `predict`.
    table, columns, against, plot: As in `compare`. The figure is of the gains over "window-bits" unless told otherwise.

    The result has `candidates`, the best first, and `rejected`, the codes that their floor holds back. If the
    time has ended the search, `cut_short` is true, and a candidate that is not `confirmed` rests on formulas alone.
    """
    return run("design", locals())
