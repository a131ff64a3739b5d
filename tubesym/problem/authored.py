"""What an author adds to a problem that changes none of its results."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any


@dataclass(frozen=True)
class Image:
    data: bytes = field(repr=False)
    form: str  # "png" or "jpeg"
    width: int  # pixels
    height: int


@dataclass(frozen=True)
class Plot:
    """A result against one swept input, with a curve for each value of another if `curves` names one."""

    result: str
    against: str
    curves: str = ""


@dataclass(frozen=True)
class Authored:
    comments: str = ""
    assumptions: tuple[str, ...] = ()
    figure: Image | None = None
    points: Mapping[str, Fraction] = field(default_factory=dict)  # by the standard name of each answer
    plots: tuple[Plot, ...] = ()
    typed: Mapping[str, Any] = field(
        default_factory=dict
    )  # the entries that stand in this very place, as they were typed

    def points_for(self, name: str) -> Fraction:
        return self.points.get(name, Fraction(1))


def points_text(points: Fraction) -> str:
    return f"{float(points):g} point{'s' * (points != 1)}"
