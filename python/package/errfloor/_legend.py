"""Puts a matplotlib legend where it covers no data: inside the axes if there is room, and under them otherwise."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.legend import Legend
from matplotlib.path import Path
from matplotlib.transforms import Bbox, offset_copy

# Corners first, then along the sides, then the middle.
_PLACES: tuple[Any, ...] = (
    *("upper left", "lower right", "upper right", "lower left"),
    *("center left", "center right", "upper center", "lower center", "center"),
)
# The distance from any data, in points. It covers the size of a marker.
_CLEARANCE = 5.0
# Two columns may be this much wider than the axes.
_WIDEST = 1.2
# However long the legend, the axes keep this share of their height.
_LEAST_HEIGHT = 0.3


def place(ax: Axes, **looks: Any) -> None:
    """Give the axes a legend of all that is labelled on them, with the keys last."""
    entries = sorted(zip(*ax.get_legend_handles_labels(), strict=True), key=lambda entry: entry[0].get_gid() == "key")
    if not entries:
        return
    handles, labels = zip(*entries, strict=True)
    for location in _PLACES:
        if _is_clear(ax, ax.legend(handles, labels, loc=location, **looks)):
            return
    points = 72 / ax.figure.dpi
    drop = (ax.bbox.y0 - (ax.xaxis.get_tightbbox() or ax.bbox).y0) * points
    under = offset_copy(ax.transAxes, ax.figure, y=-drop, units="points")  # type: ignore[arg-type]
    looks = {"fontsize": "small", "columnspacing": 1.0, **looks}
    looks |= {"loc": "upper center", "bbox_to_anchor": (0.5, 0), "bbox_transform": under}
    legend = ax.legend(handles, labels, ncols=2, **looks)
    if legend.get_window_extent().width > _WIDEST * ax.bbox.width:
        legend = ax.legend(handles, labels, **looks)
    _make_room(ax, legend)


def _is_clear(ax: Axes, legend: Legend) -> bool:
    box = legend.get_window_extent()
    fits = box.width < ax.bbox.width and box.height < ax.bbox.height
    box = box.padded(_CLEARANCE * ax.figure.dpi / 72)
    return fits and not any(_touches(path, box, filled=filled) for path, filled in _ink(ax))


def _touches(path: Path, box: Bbox, *, filled: bool) -> bool:
    spots = np.asarray(path.vertices)
    return bool(box.count_contains(spots)) or (len(spots) > 1 and path.intersects_bbox(box, filled=filled))


def _ink(ax: Axes) -> Iterator[tuple[Path, bool]]:
    """Give each unbroken line, bar, band and lone marker in pixels, and whether it is an area."""
    for line in ax.get_lines():
        spots = line.get_transform().transform(np.reshape(line.get_xydata(), (-1, 2)))
        is_seen = np.isfinite(spots).all(axis=1)
        is_joined = line.get_linestyle() != "None"
        starts = np.flatnonzero(np.diff(is_seen)) + 1 if is_joined else np.arange(1, len(spots))
        yield from (
            (Path(piece), False) for piece in np.split(spots, starts) if np.isfinite(piece).all() and len(piece)
        )
    for collection in ax.collections:
        for path in collection.get_paths():
            spots = collection.get_transform().transform(path.vertices)
            yield Path(spots[np.isfinite(spots).all(axis=1)]), isinstance(collection, PolyCollection)


def _make_room(ax: Axes, legend: Legend) -> None:
    """Shorten the axes until the legend under them lies within their own part of the figure."""
    figure = ax.figure
    if figure.figure.get_layout_engine() is not None:
        return
    cell = ax.get_subplotspec()
    is_lowest = cell is None or cell.is_last_row()
    floor = 0.0 if cell is None or is_lowest else cell.get_position(figure.figure).y0
    lack = floor - legend.get_window_extent().padded(2).transformed(figure.transSubfigure.inverted()).y0
    box = ax.get_position()
    lack = min(lack, (1 - _LEAST_HEIGHT) * box.height)
    if lack > 0:
        ax.set_position((box.x0, box.y0 + lack, box.width, box.height - lack))
