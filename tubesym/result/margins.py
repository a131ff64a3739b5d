"""How sure each result is, and how it stands beside the problem's limits. Numbers are in SI."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

from ..maths.symbols import Expr
from ..problem.case import Case
from ..problem.display import amount_text
from ..problem.limit import Limit
from ..problem.sources import Source

COVERAGE = 2  # standard uncertainties; a normal distribution lies within them 95 % of the time


@dataclass(frozen=True)
class Uncertainty:
    """Of one result, to first order."""

    changes: Mapping[Source, float]  # that one uncertainty of each source makes
    sampled: float | None = None  # the standard deviation among random sets of inputs, if they were drawn

    @property
    def value(self) -> float:
        return math.hypot(*self.changes.values())


@dataclass(frozen=True)
class Requirement:
    """How one entry of `require` stands.

    Attributes:
        text: the limit, as it was typed.
        met: whether it holds.
        margin: by how much, in SI. It is negative if the limit is not met.
        position: where along the tube it is tightest, in metres, if it has such a place.
        could_overturn: whether the margin is less than twice its uncertainty.
    """

    text: str
    met: bool
    margin: float
    position: float | None
    could_overturn: bool
    _limit: Limit = field(repr=False)


@dataclass(frozen=True)
class End:
    """Of a range of values that the limits allow."""

    value: float
    limit: Limit | None  # that sets it. None where the problem has no solution beyond
    is_a_jump: bool = False  # the limit is not reached here, but jumped over
    formula: Expr | None = None  # for the value, if there is one
    spread: float = 0.0  # its uncertainty


Interval = tuple[End | None, End | None]  # None for an open end


def in_words(case: Case, name: str, interval: Interval) -> str:
    low, high = (amount_text(case, end.value, case.kind(name)) if end else "" for end in interval)
    if low and high:
        return f"from {low} to {high}"
    if low or high:
        return f"at least {low}" if low else f"at most {high}"
    return "of any size"


@dataclass(frozen=True)
class Allowed:
    name: str
    intervals: tuple[Interval, ...]

    def as_numbers(self) -> list[list[float | None]]:
        return [[end.value if end else None for end in interval] for interval in self.intervals]
