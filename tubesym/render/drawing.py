"""The shapes that every figure is made of. Lengths are in millimetres, y runs down the page, and weights in points."""

from dataclasses import dataclass
from typing import Literal

from ..problem.authored import Image
from .typeset.nodes import Node, width

Point = tuple[float, float]
Label = list[str | Node]
Align = Literal["left", "center", "right"]

POINT = 25.4 / 72  # in millimetres
TEXT_WIDTH = 166.0  # of an A4 page
LABEL_SIZE = 9.0  # points
BLACK = "#000000"
# Lengths of line and of gap by turns, in units of the line's weight.
DASHES: dict[str, tuple[float, ...]] = {
    "solid": (),
    "dashed": (3.7, 2),
    "dash-dotted": (5.5, 1.8, 1, 1.8),
    "dotted": (1, 1.65),
    "dash-dot-dotted": (6, 2, 1, 2, 1, 2),
    "long-dashed": (9, 3),
    "loosely-dotted": (1, 3),
}
_FINEST_DASH = 1.0  # points; a thinner line is dashed as if it had this weight


@dataclass(frozen=True)
class Line:
    points: tuple[Point, ...]
    weight: float
    dash: str
    colour: str

    def pattern(self) -> list[float]:
        """The lengths of its dashes and gaps, in points."""
        return [length * max(self.weight, _FINEST_DASH) for length in DASHES[self.dash]]


@dataclass(frozen=True)
class Area:
    points: tuple[Point, ...]
    colour: str


@dataclass(frozen=True)
class Dot:
    centre: Point
    radius: float
    colour: str


@dataclass(frozen=True)
class Words:
    point: Point  # halfway up the text
    parts: tuple[str | Node, ...]
    align: Align  # which part of the text lies at the point
    size: float = LABEL_SIZE
    backed: bool = False  # hides what is behind it
    upward: bool = False  # turned about the point, to be read from the right


@dataclass(frozen=True)
class Photo:
    """An author's own picture, from the top left corner."""

    image: Image
    size: Point


Shape = Line | Area | Dot | Words | Photo


@dataclass(frozen=True)
class Drawing:
    width: float
    height: float
    shapes: tuple[Shape, ...]
    description: str  # for a reader who cannot see it

    def literal_texts(self) -> list[str]:
        labels = [shape for shape in self.shapes if isinstance(shape, Words)]
        return [part for label in labels for part in label.parts if isinstance(part, str)]


def label_width(*parts: str | Node, size: float = LABEL_SIZE) -> float:
    """An estimate, in millimetres."""
    ems = 0.0
    for part in parts:
        if isinstance(part, str):
            ems += sum(map(_character_width, part))
        else:
            ems += width(part)
    return ems * size * POINT


def _character_width(character: str) -> float:
    if character in " .,()iljtf":
        return 0.33
    if character.isupper() or character in "mw−":
        return 0.76
    if ord(character) >= 0x2E80:  # where the square scripts of East Asia start
        return 1.0
    return 0.5
