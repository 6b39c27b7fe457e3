"""Draws the library's chart with matplotlib. The library has decided what is shown, and in which range."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.path import Path
from numpy.typing import NDArray

from . import _legend

_GREY: dict[str, Any] = {"color": "0.45", "linewidth": 0.8, "linestyle": "-."}
_MARKS: dict[str, dict[str, Any]] = {
    "measured": {},
    "estimated": {"markerfacecolor": "white"},
    "markers": {"marker": "x", "linestyle": "none"},
}
# Curves differ in shape or dash, so that colour is never needed. Plain dashes and dots have meanings of their own.
_SHAPES = "os^DpP"
_FORMULA_DASHES = ("-", (0, (6, 1.5, 1, 1.5)), (0, (12, 2)), (0, (5, 1.3, 1, 1.3, 1, 1.3)), (0, (9, 1.3, 3, 1.3)))
_HEAVY = 2.0
_STRETCHES = (("dotted", ":", "Not converged"), ("extrapolated", "--", "Extrapolated"))
_BRACKETS: dict[str, Any] = {
    "marker": Path(
        [(side * x, y) for side in (-1, 1) for x, y in ((2.5, -3), (4, -3), (4, 3), (2.5, 3))],
        [Path.MOVETO, *[Path.LINETO] * 3] * 2,
    ),
    "markersize": 13,
    "markerfacecolor": "none",
    "markeredgewidth": 0.8,
    "linestyle": "none",
}


def draw(chart: dict[str, Any], ax: Axes | None, asked: Mapping[str, object]) -> Axes:
    if ax is None:
        import matplotlib.pyplot as plt

        ax = plt.gca()
    is_log = chart["y_scale"] == "log"
    limits = {
        "x": chart["x_limits"],
        "y": [max(10.0**end, 1e-300) if is_log else end for end in chart["log10_limits"]],
    }
    is_used = ax.has_data()
    for axis, earlier in (("x", ax.get_xlim()), ("y", ax.get_ylim())):
        if is_used and asked.get(f"{axis}_limits") is None:
            ends = [*limits[axis], *(end for end in earlier if end > 0 or axis == "x" or not is_log)]
            limits[axis] = [min(ends), max(ends)]
    if not is_used or asked.get("x_scale"):
        ax.set_xscale(chart["x_scale"])
    ax.set_yscale(chart["y_scale"])
    ax.set(xlim=limits["x"], ylim=limits["y"])

    colours: dict[int | None, Any] = {}
    lines: dict[int, Line2D] = {}
    for index, series in sorted(enumerate(chart["series"]), key=lambda item: item[1]["evidence_for"] is not None):
        owner = series["evidence_for"]
        colour = series["rgb"] or colours.get(series["colour"])
        lines[index] = _draw_series(ax, series, colour) if owner is None else _draw_evidence(ax, series, lines[owner])
        if series["colour"] is not None and series["rgb"] is None:
            colours.setdefault(series["colour"], lines[index].get_color())

    size: dict[str, Any] = {} if asked.get("font_size") is None else {"fontsize": asked["font_size"]}
    ax.set_xlabel(_plain(chart["x_label"]), **size)
    ax.set_ylabel(_plain(chart["y_label"]), **size)
    if not ax.get_title() or "title" in asked:
        ax.set_title(_plain(chart["title"]), **size)
    if size:
        ax.tick_params(labelsize=size["fontsize"])
    ax.grid(visible=True, alpha=0.3)
    _legend.place(ax, **size)
    return ax


def _plain(text: str) -> str:
    """Keep matplotlib from reading a user's text as a formula."""
    return text.replace("$", r"\$")


def _explain(ax: Axes, words: str, **looks: Any) -> None:
    """Give the legend a key to a kind of mark, once for all curves."""
    key = next((line for line in ax.get_lines() if line.get_gid() == "key" and line.get_label() == words), None)
    if key is None:
        ax.plot([], [], label=words, color="black", gid="key", **looks)
    else:
        key.set(**{name: look for name, look in looks.items() if look != "none" or name != "linestyle"})


def _next(ax: Axes, kind: str, choices: Sequence[Any]) -> Any:
    """Give the look that follows those of the curves of this kind that the axes have."""
    return choices[sum(line.get_gid() == kind for line in ax.get_lines()) % len(choices)]


def _columns(ax: Axes, series: dict[str, Any]) -> NDArray[Any]:
    """Give the abscissae, the rates, and their lower and upper limits."""
    points = np.array(sorted(series["points"], key=lambda point: point[0]), dtype=float).reshape(-1, 4)
    heights = points[:, 1:].T
    return np.vstack([points[:, 0], 10.0**heights if ax.get_yscale() == "log" else heights])


def _draw_series(ax: Axes, series: dict[str, Any], colour: Any) -> Line2D:
    kind, label = series["kind"], _plain(series["label"]) or None
    if kind == "vertical":
        return ax.axvline(series["at"], label=label, **_GREY)
    if kind == "horizontal":
        return ax.axhline(10.0 ** series["at"], label=label, color=_GREY["color"], linewidth=_GREY["linewidth"])
    x, rate, low, high = _columns(ax, series)
    if kind == "reference":
        return ax.plot(x, rate, label=label, **_GREY)[0]
    if kind in _MARKS:
        looks = {"marker": _next(ax, "shaped", _SHAPES), "gid": "shaped", "color": colour} | _MARKS[kind]
        return _draw_points(ax, series, label=label, **looks)
    if kind == "joined":
        line = _draw_line(ax, series, x, rate, label=label, color=colour, linewidth=_HEAVY)
    else:
        # A curve of bounds alone is drawn along them.
        values = next((values for values in (rate, high) if np.isfinite(values).any()), low)
        has_joined = any(line.get_linewidth() == _HEAVY for line in ax.get_lines())
        dashes = _next(ax, "formula", _FORMULA_DASHES[1:] if has_joined else _FORMULA_DASHES)
        line = _draw_line(
            ax, series, x, values, label=label, color=colour, linewidth=1.2, linestyle=dashes, gid="formula"
        )
    ax.fill_between(x, low, np.where(np.isnan(high), rate, high), color=line.get_color(), alpha=0.2, linewidth=0)
    return line


def _draw_points(ax: Axes, series: dict[str, Any], **looks: Any) -> Line2D:
    x, rate, low, high = _columns(ax, series)
    (line,) = ax.plot(x, rate, **looks)
    colour = line.get_color()
    is_seen, bottom = np.isfinite(rate), ax.get_ylim()[0]
    ax.vlines(x[is_seen], np.nan_to_num(low[is_seen], nan=bottom), high[is_seen], color=colour, linewidth=0.8)
    # A point without errors has only an upper limit.
    if np.isfinite(high[~is_seen]).any():
        ax.plot(x[~is_seen], high[~is_seen], color=colour, marker="v", linestyle="none")
    is_unconverged = np.isin(x, series["unconverged"]) & is_seen
    if is_unconverged.any():
        ax.plot(x[is_unconverged], rate[is_unconverged], color=colour, **_BRACKETS)
        _explain(ax, "Not converged", **_BRACKETS)
    return line


def _draw_evidence(ax: Axes, series: dict[str, Any], fitted: Line2D) -> Line2D:
    """Draw measurements in the colour of their fitted curve, whose entry in the legend shows their marker."""
    if fitted.get_gid() != "shaped":
        fitted.set(marker=_next(ax, "shaped", _SHAPES), markevery=[], gid="shaped")
    looks = _MARKS[series["kind"]] | {"linestyle": "none"}
    _explain(ax, "Rare-event" if series["kind"] == "estimated" else "Simulated", marker="o", **looks)
    colour = series["rgb"] or fitted.get_color()
    return _draw_points(ax, series, marker=fitted.get_marker(), color=colour, **looks)


def _draw_line(ax: Axes, series: dict[str, Any], x: NDArray[Any], rate: NDArray[Any], **looks: Any) -> Line2D:
    """Draw a line, which is dashed where it is extrapolated and dotted where it has not converged."""
    ends = np.clip(np.ravel(series["extrapolated"]), x[0], x[-1])
    if not np.isin(ends, x).all():
        at = np.union1d(x, ends)
        x, rate = at, np.exp(np.interp(at, x, np.log(np.maximum(rate, 1e-300))))
    middles = (x[:-1] + x[1:]) / 2

    def only(pieces: NDArray[Any]) -> tuple[NDArray[Any], NDArray[Any]]:
        # A gap between two neighbouring points is a NaN in their middle.
        gaps = np.flatnonzero(~pieces)
        return np.insert(x, gaps + 1, middles[gaps]), np.insert(rate, gaps + 1, np.nan)

    is_sound = np.ones(middles.size, dtype=bool)
    doubtful = []
    for name, style, words in _STRETCHES:
        pieces = np.zeros_like(is_sound)
        for start, end in series[name]:
            pieces |= is_sound & (start < middles) & (middles < end)
        is_sound &= ~pieces
        doubtful += [(pieces, style, words)] if pieces.any() else []
    (line,) = ax.plot(*only(is_sound), **looks)
    for pieces, style, words in doubtful:
        ax.plot(*only(pieces), linestyle=style, color=line.get_color(), linewidth=line.get_linewidth())
        _explain(ax, words, linestyle=style)
    return line
