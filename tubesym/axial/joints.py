"""Where one piece gives way to the next: at the end of a segment, or where an abs, min or max switches."""

from collections import deque
from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

import sympy as sp

from ..errors import ProblemError
from ..maths import mesh
from ..maths.evaluate import Real, Values, exact, mp
from ..maths.symbols import (
    KINKS,
    Expr,
    L,
    Least,
    Magnitude,
    Segmented,
    linear,
    rational,
    x,
)
from ..problem.case import Segment
from ..problem.display import amount_text
from ..quantities.kinds import LENGTH
from .shapes import depends_on_temperature
from .tube import Tube

_SAME_PLACE = 1e-9  # of the length; a segment that ends this near the outlet was meant to end there
_SAME_END = 1e-50  # relatively; the ends of two segments, equal but for rounding at 100 digits
_SAME_SWITCH = 1e-40  # relatively; switches are found to 60 digits
_IS_THAT_FRACTION = 1e-45  # relatively; likewise, for a switch at a simple fraction of the length
_LARGEST_DENOMINATOR = 2000  # of such a fraction
INSIDE = mp.mpf("0.4142135623")  # a fraction of a piece at which no typed formula is likely to be special


class WallUpTo(NamedTuple):
    """The formulas that hold from the previous joint up to `end`."""

    end: Real
    end_expr: Expr | None  # None if the end was found only as a number
    h: Expr
    value: Expr  # what the problem prescribes


def _segment_ends(
    tube: Tube, key: str, segments: tuple[Segment, ...], values: Values, clip: bool
) -> Iterator[tuple[Real, Segment]]:
    """Each segment that lies in the tube, after its end. Raises ProblemError unless they cover the tube in order."""
    length, before = values["L"], mp.zero
    if points := tube.case.points.get(key):
        clip = True  # points may go on past the outlet
        if exact(segments[-1].until, values) < length * (1 - _SAME_PLACE):
            cause = f"the last point is at {points.rows[-1].typed[0]}, and nothing is extrapolated to the outlet"
            raise ProblemError(cause, f"Add a point at {amount_text(tube.case, length, LENGTH, trim=True)}", key=key)
    for index, segment in enumerate(segments, 1):
        end = exact(segment.until, values)
        if abs(end - length) < _SAME_PLACE * length:
            end = length
        where = f"segment {index} ends at {amount_text(tube.case, end, LENGTH, trim=True)}"
        if end <= before and not (clip and before >= length):
            raise ProblemError(f"{where}, which is not past its start", "List the segments from the inlet on", key=key)
        if end > length and not clip:
            raise ProblemError(f"{where}, past the end of the tube", 'Check L, or end it with until = "L"', key=key)
        if index == len(segments) and end < length:
            raise ProblemError(f"{where}, short of the outlet", 'Let the last segment have until = "L"', key=key)
        if before < length:
            yield min(end, length), segment
        before = end


def between_segment_ends(tube: Tube, values: Values, clip: bool) -> Iterator[WallUpTo]:
    """The tube, cut wherever a segment of the wall condition or of h ends."""
    walls = deque(_segment_ends(tube, tube.wall.key, tube.segments, values, clip))
    films = deque(_segment_ends(tube, "h", tube.h_segments, values, clip))
    while walls and films:
        (wall_end, wall), (film_end, film) = walls[0], films[0]
        end = min(wall_end, film_end)
        if end == values["L"]:
            until = L
        elif end == wall_end:
            until = wall.until
        else:
            until = film.until
        yield WallUpTo(end, until, film.value, wall.value)
        for queue in (walls, films):
            if queue[0][0] - end <= _SAME_END * end:
                del queue[0]


def _switches(kink: Expr) -> list[Expr]:
    """The expressions whose changes of sign switch a kink from one branch to another."""
    if isinstance(kink, Magnitude):
        return [kink.args[0]]
    if isinstance(kink, Segmented):
        return [kink.args[0] - until for until in kink.args[2::2]]
    return [first - second for index, first in enumerate(kink.args) for second in kink.args[:index]]


def _branch(kink: Expr, at: Values) -> Expr:
    """What an abs, min, max or list of segments comes to at one x."""
    if isinstance(kink, Magnitude):
        if exact(kink.args[0], at) >= 0:
            return kink.args[0]
        return -kink.args[0]
    if isinstance(kink, Segmented):
        position, *rest = kink.args
        for value, until in zip(rest[::2], rest[1::2], strict=False):
            if exact(position - until, at) <= 0:
                return value
        return rest[-1]
    if isinstance(kink, Least):
        return min(kink.args, key=lambda branch: exact(branch, at))
    return max(kink.args, key=lambda branch: exact(branch, at))


def _formula_for_root(switch: Expr, root: Real, values: Values) -> Expr | None:
    """There is one if the switch is a straight line, or if its root is a simple fraction of the length."""
    if line := linear(switch, x):
        slope, intercept = line
        return sp.expand(-intercept / slope)
    guess = rational(Fraction(float(root / values["L"])).limit_denominator(_LARGEST_DENOMINATOR)) * L
    if abs(exact(guess, values) - root) < _IS_THAT_FRACTION * root and switch.xreplace({x: guess}) == 0:
        return guess
    return None


def _innermost_kink(tube: Tube, wall: WallUpTo) -> Expr | None:
    """An abs, min or max of x alone that has no other inside it."""
    kinks = [kink for expr in (wall.h, wall.value) for kink in expr.atoms(*KINKS)]
    kinks = [kink for kink in kinks if kink.has(x) and not depends_on_temperature(kink, tube)]
    innermost = (kink for kink in kinks if not any(kink != other and kink.has(other) for other in kinks))
    return min(innermost, key=str, default=None)


def without_kinks(tube: Tube, values: Values, start: Real, wall: WallUpTo, budget: int) -> Iterator[WallUpTo]:
    """`wall`, cut wherever an abs, min or max of x switches, with each replaced by the branch that holds."""
    kink = _innermost_kink(tube, wall)
    if kink is None:
        yield wall
        return
    cuts: dict[Real, Expr | None] = {}
    for switch in _switches(kink):
        if not switch.has(x):
            continue
        for root in mesh.sign_changes(switch, values, start, wall.end, budget):
            if all(abs(root - other) > _SAME_SWITCH * wall.end for other in (start, wall.end, *cuts)):
                cuts[root] = _formula_for_root(switch, root, values)
    for left, right in pairwise([start, *sorted(cuts), wall.end]):
        branch = {kink: _branch(kink, {**values, "x": left + (right - left) * INSIDE})}
        part = WallUpTo(right, cuts.get(right, wall.end_expr), wall.h.xreplace(branch), wall.value.xreplace(branch))
        yield from without_kinks(tube, values, left, part, budget)
