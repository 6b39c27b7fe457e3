"""The commands that join formulas and a real decoder."""

from collections.abc import Sequence
from typing import Unpack

from .._options import Count, Decoder, Path, ProgressOptions, RunOptions, Time, Values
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
def design(
    *,
    rate: float | str | None = None,
    overhead: float | str | None = None,
    target_ber: float | None = None,
    target_fer: float | None = None,
    max_bits: Count | None = None,
    max_window_bits: Count | None = None,
    line_rate: float | str | None = None,
    max_t: int | None = None,
    family: Sequence[str] | str | None = None,
    post: Sequence[str] | str | None = None,
    decoder: str | None = None,
    iterations: Count | None = None,
    window: int | None = None,
    top: int | None = None,
    formulas: bool = False,
    miscorrection: bool | str | None = None,
    precision: float | str | None = None,
    measure: bool = False,
    time: Time | None = None,
    seed: int | None = None,
    threads: int | None = None,
    **options: Unpack[ProgressOptions],
) -> Result:
    """Find the codes with the most coding gain at a rate, whose floor meets a target (docs/design.md).

    rate, overhead: The lowest rate, such as 239/255, or the highest overhead, such as "6.7%" or 0.067.
    target_ber: The bit error rate to reach. The default is 1e-15.
    target_fer: A frame, page or codeword error rate to reach in its place.
    max_bits, max_t: The most bits in a frame, and the most errors that a component corrects.
    max_window_bits: The most sent bits in the decoder's window.
    family, post: The families to search, and the post-processing to allow in order of preference.
    decoder, iterations, window: The built-in decoder.
    top: How many codes to list.
    formulas, miscorrection, precision, measure, time, seed, threads, line_rate: As in `predict`.

    The result has `candidates`, the best first, and `rejected`, the codes that their floor holds back. If the
    time has ended the search, `cut_short` is true, and a candidate that is not `confirmed` rests on formulas alone.
    """
    return run("design", locals())
