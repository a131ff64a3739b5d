"""A profile that is given at points, which straight lines join."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from ..maths.symbols import Expr, Symbol, rational, x

SCALE = "q_ref"  # the heat input that a peaking factor of 1 stands for


class Point(NamedTuple):
    position: Fraction  # in SI, as is the value
    value: Fraction
    typed: tuple[str, str]


@dataclass(frozen=True)
class Points:
    rows: tuple[Point, ...]  # from the inlet on. Two at one position are a jump
    are_factors: bool = False

    def stretches(self) -> Iterator[tuple[Expr, Expr]]:
        """The end of each that lies past the inlet, and its straight line, in SI."""
        scale = Symbol(SCALE) if self.are_factors else 1
        for first, second in pairwise(self.rows):
            if second.position > first.position and second.position > 0:
                slope = (second.value - first.value) / (second.position - first.position)
                line = rational(first.value - slope * first.position) + rational(slope) * x
                yield rational(second.position), scale * line
