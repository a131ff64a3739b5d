"""The formulas as the user typed them, set beside the smooth branches that the solution used in their place."""

from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import sympy as sp

from ..maths.evaluate import Real, Values, exact, mp, spread
from ..maths.intervals import Enclosed, point, precise
from ..maths.mesh import features
from ..maths.symbols import KINKS, Expr, Least, Magnitude, Segmented, names_in, x, x_in_numerators
from ..problem.case import Case
from ..result.check import LARGEST_ERROR, Check
from .subject import ClaimedPiece

BRANCHES = "Branches of the formula"
_METHOD = "interval bounds on the formula as typed"
_SLACK = 1e-30  # of a margin's size. It is zero at a joint, whose place is known to 40 digits or more
_SLACK_FLOOR = 1e-55  # the rounding of the intervals, for a margin that is nearly zero everywhere
_MOST_PANELS = 3000  # for each margin, and for each feature's mesh; then the search gives up
_SAME_PLACE = 1e-9  # of the length: a segment that ends this close to the outlet ends at it
_INSIDE = mp.mpf("0.5772156649")  # a fraction of a piece at which no formula is likely to be special
_ORDER = 8  # of the Taylor term that bounds the remainder
_UNDERFLOW = 1e-300  # a remainder below this is nothing, even where the feature is zero
_REMAINDER = 1e-2  # of a feature's size; the remainder of a hidden spike grows as its narrowness to the power _ORDER
_NARROWEST = 1e-12  # of a span; beside a branch point the remainder never becomes small


@dataclass(frozen=True)
class Span:
    """One typed formula on one piece of the solution."""

    start: Real
    end: Real
    edges: tuple[Real, ...]  # the solution's mesh, as positions
    used: Expr  # what the solution took the formula to be
    smooth: Expr  # the typed formula, with the branches that hold at one point inside
    margins: tuple[Expr, ...]  # those branches hold wherever none of these is negative

    @property
    def inside(self) -> Real:
        return self.start + (self.end - self.start) * _INSIDE


def spans_of(case: Case, values: Values, claims: list[ClaimedPiece]) -> Iterator[Span]:
    """A span wherever a segment of h, or of the wall condition, overlaps a piece."""
    starts = [claim.start for claim in claims]
    for key in ("h", case.options["wall condition"]):
        segments = case.profiles.get(key, ())
        ends = [mp.zero, *(exact(segment.until, values) for segment in segments)]
        for segment, (low, high) in zip(segments, pairwise(ends), strict=True):
            if abs(high - values["L"]) < _SAME_PLACE * values["L"]:
                high = values["L"]
            for claim in claims[max(bisect_left(starts, low) - 1, 0) : bisect_left(starts, high)]:
                start, end = max(low, claim.start), min(high, claim.end)
                if end - start > _SLACK * values["L"]:
                    used = claim.h if key == "h" else claim.prescribed
                    yield _span(segment.value, used, claim, start, end, values)


def _span(typed: Expr, used: Expr, claim: ClaimedPiece, start: Real, end: Real, values: Values) -> Span:
    margins: list[Expr] = []
    smooth = _without_kinks(typed, {**values, "x": start + (end - start) * _INSIDE}, margins)
    inner = (claim.position(edge) for edge in claim.edges[1:-1])
    edges = (start, *(edge for edge in inner if start < edge < end), end)
    return Span(start, end, edges, used, smooth, tuple(margins))


def _is_of_x_alone(expr: Expr) -> bool:
    names = names_in(expr)
    return "x" in names and not names & {"Tm", "Ts"}


def _without_kinks(expr: Expr, at: Values, margins: list[Expr]) -> Expr:
    """`expr` with each abs, min, max and piecewise of x replaced by its branch at one point. Adds to `margins`."""
    if not expr.has(*KINKS):
        return expr
    if isinstance(expr, Segmented) and _is_of_x_alone(expr):
        position, *rest = expr.args
        for value, until in zip(rest[::2], rest[1::2], strict=False):
            beyond = _without_kinks(position - until, at, margins)
            if exact(beyond, at) <= 0:
                margins.append(-beyond)
                return _without_kinks(value, at, margins)
            margins.append(beyond)
        return _without_kinks(rest[-1], at, margins)
    parts = [_without_kinks(part, at, margins) for part in expr.args]
    if not isinstance(expr, KINKS) or not _is_of_x_alone(expr.func(*parts)):
        return expr.func(*parts)
    if isinstance(expr, Magnitude):
        parts.append(-parts[0])
    sign = -1 if isinstance(expr, Least) else 1
    chosen = max(parts, key=lambda part: sign * exact(part, at))
    margins += [sign * (chosen - part) for part in parts if part != chosen]
    return chosen


def _shortfall(margin: Expr, span: Span, values: Values) -> float | None:
    """0 if `margin` is proved never to be negative; else how negative it was found, relatively; None if unknown."""
    size = spread(margin, {**values, "x": span.inside}, exact, {})
    with precise():
        enclosed, floor = Enclosed(margin, values), point(-_SLACK * size - _SLACK_FLOOR)
        panels = [(point(span.start), point(span.end))]
        for _ in range(_MOST_PANELS):
            if not panels:
                return 0.0
            low, high = panels.pop()
            if enclosed.bounds(low, high).lower >= floor:
                continue
            middle = ((low + high) / 2).mid()
            there = enclosed.value(middle)
            if there < floor:
                return min(float(there / floor) * _SLACK, LARGEST_ERROR)
            terms = enclosed.taylor(low.union(high), 1)
            is_monotone = terms is not None and not terms[1].contains(0)
            if not (is_monotone and enclosed.value(low) >= floor and enclosed.value(high) >= floor):
                panels += [(low, middle), (middle, high)]
    return None


def _mismatch(span: Span, values: Values) -> float | None:
    """0 if the solution used the same formula; else how far apart they are at one point; None if unknown."""
    if span.used in (span.smooth, x_in_numerators(span.smooth)) or sp.expand(span.used - span.smooth) == 0:
        return 0.0
    at = {"Tm": values["Tmi"], "Ts": values["Tmi"], **values, "x": span.inside}
    used, typed = exact(span.used, at), exact(span.smooth, at)
    if abs(used - typed) > _SLACK * (abs(used) + abs(typed)) + _SLACK_FLOOR:
        return float(abs(used - typed) / (abs(used) + abs(typed)))
    return None


def prove_branches(spans: list[Span], values: Values) -> Check | None:
    """Is each typed formula, all along each piece, the one that was used? None if that is neither shown nor refuted."""
    errors = []
    for span in spans:
        errors.append(_mismatch(span, values))
        errors += [_shortfall(margin, span, values) for margin in span.margins]
    worst = max((error for error in errors if error is not None), default=0.0)
    if worst > 0:
        return Check(BRANCHES, False, worst, _SLACK, _METHOD)
    if None in errors:
        return None
    return Check(BRANCHES, True, 0.0, _SLACK, _METHOD)


def _features_of_x(expr: Expr) -> Iterator[Expr]:
    for feature in features(expr):
        if _is_of_x_alone(feature):
            yield feature
        else:
            for part in feature.args:
                yield from _features_of_x(part)


def missed_edges(span: Span, values: Values) -> Iterator[Real]:
    """Places to add to the solution's mesh, wherever a narrow feature of the typed formula could hide in it."""
    if not span.smooth.has(x):
        return
    for feature in set(_features_of_x(span.smooth)):
        panels = list(pairwise(span.edges))
        found: list[Real] = []
        size = max(_size_at(feature, values, place) for place in (*span.edges, *(sum(panel) / 2 for panel in panels)))
        with precise():
            enclosed = Enclosed(feature, values)
            while panels and len(found) < _MOST_PANELS:
                low, high = panels.pop()
                ball = point(low).union(point(high))
                terms = enclosed.taylor(ball, _ORDER)
                is_plain = terms and abs(terms[_ORDER]) * ball.rad() ** _ORDER <= point(_REMAINDER * size + _UNDERFLOW)
                if not is_plain and high - low > _NARROWEST * (span.end - span.start):
                    middle = (low + high) / 2
                    size = max(size, _size_at(feature, values, middle))
                    found.append(middle)
                    panels += [(low, middle), (middle, high)]
        yield from found


def _size_at(feature: Expr, values: Values, position: Real) -> Real:
    try:
        return abs(exact(feature, {**values, "x": position}))
    except ArithmeticError:  # h may be infinite at the inlet
        return mp.zero
