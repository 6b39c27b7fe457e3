"""The commands that run a real decoder."""

from collections.abc import Sequence
from typing import Unpack

from .._options import Count, Decoder, InjectOptions, Path, RunOptions, Time, Values
from .._result import Result
from .._running import documented, run


@documented
def simulate(
    code: Path | None = None,
    p: Values | None = None,
    *,
    ebn0: Values | None = None,
    snr: Values | None = None,
    channel: str | None = None,
    interleave: int | None = None,
    inner: str | None = None,
    decoder: Decoder | Sequence[Decoder] | None = None,
    frames: Count | None = None,
    errors: Count | None = None,
    time: Time | None = None,
    rare: bool = False,
    precision: float | str | None = None,
    repeats: Count | None = None,
    floor_only: bool = False,
    seed: int | None = None,
    threads: int | None = None,
    out: Path | None = None,
    shard: str | None = None,
    encode: bool = False,
    save_failure: Path | None = None,
    replay: Path | None = None,
    plot: Path | Sequence[Path] | None = None,
    **options: Unpack[RunOptions],
) -> Result:
    """Measure error rates with a real decoder (docs/simulate.md, docs/rare-events.md).

    code: A name, a preset or a TOML layout.
    p, ebn0, snr: The channel's error probabilities, or in dB its Eb/N0 or the signal-to-noise ratio of PAM4.
    channel: Such as "bsc", "qsc", "bpsk", "gilbert(burst=12)" or "pam4(a=0.75)" (docs/links.md).
    interleave: The codewords, frames or streams that take turns on the channel.
    inner: An inner code, such as "ebch-128-120".
    decoder: A name, or a decoder of your own (docs/python.md). All of a list meet the same channel errors.
    frames, errors, time: A point ends at the first of these; with none, at 100 frame errors or after 10 seconds.
    rare: Estimate rates too low to simulate plainly. It ends at the first of `precision`, `repeats` and `time`; with
        none, at 10% or after a minute.
    floor_only: With `rare`, leave the waterfall out.
    seed, threads: The counts depend on the first only.
    out: A result file to append to and resume from.
    shard: This process's share, such as "3/100" or "auto".
    encode: Encode random data: slow, and a check on the fast path.
    save_failure, replay: Save a failing frame to a new file, or decode a saved one again.
    plot: Files for the figure.

    The result has `points`. After Ctrl-C, what was counted is the `result` of the KeyboardInterrupt.
    """
    return run("simulate", locals())


@documented
def inject(
    code: Path,
    rows: int | None = None,
    cols: int | None = None,
    weight: int | None = None,
    *,
    decoder: Decoder | None = None,
    trials: Count | None = None,
    channel: str | None = None,
    seed: int | None = None,
    threads: int | None = None,
    save_patterns: Path | None = None,
    save_failure: Path | None = None,
    **options: Unpack[InjectOptions],
) -> Result:
    """Plant stall patterns, and count those that a real decoder resolves (docs/decoders.md).

    code: A name, a preset or a TOML layout.
    rows, cols, weight: The pattern. By default it is square, with the fewest errors that it can have.
    decoder: A name, or a decoder of your own (docs/python.md).
    trials: The patterns to try. The default is 10,000.
    channel: For symbol codes, "bsc" or "qsc".
    seed, threads: The count depends on the first only.
    save_patterns, save_failure: New files for the first 1000 patterns, and for the first 16 that are not resolved.

    The result has `solved` and `solved_share`.
    """
    return run("inject", locals())


@documented
def vectors(
    code: Path | None = None,
    p: float | str | None = None,
    *,
    out: Path,
    frames: Count | None = None,
    ebn0: float | str | None = None,
    snr: float | str | None = None,
    channel: str | None = None,
    interleave: int | None = None,
    replay: Path | None = None,
    failure: int | None = None,
    decoder: Decoder | None = None,
    seed: int | None = None,
    threads: int | None = None,
    **options: Unpack[InjectOptions],
) -> Result:
    """Write encoded frames, what arrives and what the decoder gives, for a Verilog test bench (docs/vectors.md).

    code: A binary code: a name, a preset or a TOML layout.
    p, ebn0, snr: The channel's error probability, or in dB its Eb/N0 or the signal-to-noise ratio of PAM4.
    out: The folder for sent.hex, received.hex and decoded.hex, of which it must hold none yet.
    frames: The default is 16, or what the replayed file holds.
    channel, interleave: As in `simulate`.
    replay: A file of `simulate` or `inject` to take the errors from, and the decoder unless one is given.
    failure: The one failure of that file to take, from 1. The default is all of a block code, or the first of a chain.
    decoder: A name, or a decoder of your own (docs/python.md).
    seed: Of the data and the noise.
    threads: For fitting a soft decoder. The vectors do not depend on them.

    The result has `files`, and `points` with the wrong bits of each frame before and after decoding.
    """
    return run("vectors", locals())
