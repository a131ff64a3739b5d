"""The profiles on a user's own matplotlib axes."""

from typing import TYPE_CHECKING

import numpy as np

from ..drawing import DASHES
from ..writers.plain_math import plain_text
from .panels import Panel

if TYPE_CHECKING:  # matplotlib is slow to import
    from matplotlib.axes import Axes

_CROWDED = 0.2  # of the axis: a dot this near below the highest has its label beneath it
_NEAR_AN_END = 0.2  # of the length: a dot this near an end has its label to one side
_NAMED_DASHES = ("solid", "dashed", "dotted")  # matplotlib knows these by name


def _write_marks(panel: Panel, ax: "Axes") -> None:
    highest = max((mark.up for mark in panel.marks), default=0.0)
    span, length = np.ptp(ax.get_ylim()), panel.curves[0].across[-1]
    for mark in panel.marks:
        side, shift, lift = "center", 0, 6
        if mark.across < _NEAR_AN_END * length:
            side, shift = "left", 4
        elif mark.across > (1 - _NEAR_AN_END) * length:
            side, shift = "right", -4
        if 0 < highest - mark.up < _CROWDED * span:
            lift = -13
        backing = {"color": "white", "alpha": 0.8, "pad": 1}
        point = (mark.across, mark.up)
        ax.annotate(
            plain_text([mark.words]), point, xytext=(shift, lift), textcoords="offset points", bbox=backing, ha=side
        )


def draw(panel: Panel, ax: "Axes") -> None:
    for curve in panel.curves:
        [line] = ax.plot(curve.across, curve.up, color=curve.colour, label=curve.name)
        if curve.dash in _NAMED_DASHES:
            line.set(linestyle=curve.dash)
        else:
            line.set_dashes(DASHES[curve.dash])
    for mark in panel.marks:
        ax.plot(mark.across, mark.up, "o", color="black", markersize=4, clip_on=False)
    _write_marks(panel, ax)
    ax.legend(loc="lower center", bbox_to_anchor=(0.5, 0.99), ncols=3, columnspacing=1)
    ax.margins(x=panel.across.margin, y=panel.up.margin)
    ax.set(xlabel=plain_text(panel.across.title), ylabel=plain_text(panel.up.title))
    ax.grid(True, color="0.9", linewidth=0.5)
