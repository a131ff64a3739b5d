"""What a plot shows, in the units of its axes, apart from how it is laid out."""

from dataclasses import dataclass, field

import numpy as np

from ...maths.evaluate import Array
from ..drawing import Label
from ..typeset.nodes import Letter
from ..writers.plain_math import plain_text
from .scales import Scale, Tick, scale_for


@dataclass(frozen=True)
class Axis:
    title: Label
    margin: float = 0.05  # of the span of the values, left free at each end
    is_log: bool = False
    also: tuple[float, ...] = ()  # further values that it must reach
    ticks: tuple[Tick, ...] | None = None  # in place of round numbers and their grid


@dataclass(frozen=True)
class Curve:
    across: Array
    up: Array
    colour: str
    dash: str = "solid"
    name: str = ""  # in the legend


@dataclass(frozen=True)
class Mark:
    across: float
    up: float
    words: str | Letter = ""


@dataclass(frozen=True)
class Panel:
    across: Axis
    up: Axis
    curves: list[Curve]
    marks: list[Mark] = field(default_factory=list)

    def scales(self) -> tuple[Scale, Scale]:
        across = [np.array([*self.across.also, *(mark.across for mark in self.marks)])]
        up = [np.array([*self.up.also, *(mark.up for mark in self.marks)])]
        for curve in self.curves:
            across.append(curve.across[np.isfinite(curve.up)])
            up.append(curve.up)
        return scale_for(across, self.across.margin, self.across.is_log), scale_for(up, self.up.margin, self.up.is_log)

    def description(self) -> str:
        """For a reader who cannot see it."""
        sentences = [f"Plot of {plain_text(self.up.title)} against {plain_text(self.across.title)}."]
        for curve in self.curves:
            heights = curve.up[np.isfinite(curve.up)]
            if heights.size and self.up.ticks is None:
                sentences.append(f"{curve.name or 'The curve'}: from {heights[0]:.4g} to {heights[-1]:.4g}.")
        sentences += [f"Marked: {plain_text([mark.words])}." for mark in self.marks if mark.words]
        return " ".join(sentences)
