"""What stands under Known without being one typed value: a table, h = ∞, or a result of an earlier part."""

from collections.abc import Mapping
from fractions import Fraction

from ...maths.notation import At
from ...maths.symbols import Symbol
from ...problem.case import Case, Segment
from ...problem.display import as_printed
from ...problem.limit import Limit
from ...problem.points import Points
from ...problem.value import Value
from ...quantities.kinds import TEMPERATURE, Kind
from ..document import Inline, Text, joined
from ..typeset.layout import EQUALS
from ..typeset.nodes import Node, Number, Sign, row
from .page import Page

_ALL_DIGITS = 12
_MOST_POINTS = 30


def typed_profiles(case: Case) -> Mapping[str, tuple[Segment, ...]]:
    """The profiles as the problem states them."""
    if not case.held_wall:
        return {key: segments for key, segments in case.profiles.items() if key not in (*case.across, *case.points)}
    return {"Ts": case.held_wall, **{key: segments for key, segments in case.profiles.items() if key != "flux"}}


def _as_read(page: Page, value: Fraction, kind: Kind, typed: Value) -> Number:
    if kind.absolute:
        return page.amount(value, kind, _ALL_DIGITS, trim=True, unit=typed.unit.scale)
    return page.amount(value, kind, 6, trim=True)


def _at_points(page: Page, key: str, points: Points, every: bool) -> Text:
    """A question sheet needs them all. Elsewhere the schematic and the plot show a long list."""
    rows, verb = points.rows, " is proportional to " if points.are_factors else " is "
    if len(rows) > _MOST_POINTS and not every:
        span = f"from {rows[0].typed[0]} to {rows[-1].typed[0]}"
        return (page.symbol(key), f" is given at {len(rows):,} points {span}, with straight lines between")
    listed = ", ".join(f"{as_printed(value)} at {place}" for _, _, (place, value) in rows)
    return (page.symbol(key), f"{verb}{listed}, with straight lines between")


def as_set(page: Page, limit: Limit) -> Node:
    case = page.case
    left = page.layout(case.own_results.get(limit.name, Symbol(limit.name)))
    sign = Sign(("><" if limit.is_strict else "≥≤")[limit.is_upper])
    return row(left, sign, page.amount(limit.bound, case.kind(limit.name), 6, trim=True))


def other_givens(page: Page, with_results: bool) -> dict[str, Text]:
    """A phrase for each. A question sheet goes without the results of earlier parts."""
    case, facts = page.case, dict[str, Text]()
    if not case.has_inside_film:
        facts["h"] = (page.symbol("h"), " is infinite")
    for key, formula in case.across.items():
        left = page.layout(At(Symbol(key), case.coordinate))
        facts[key] = (row(left, EQUALS, page.layout(formula)),)
        if key == "velocity_profile" and not case.velocity_has_unit:
            facts[key] = (left, " is uniform") if formula == 1 else (left, " is proportional to ", page.layout(formula))
    if case.limits:
        facts["require"] = ("required: ", *joined((as_set(page, limit) for limit in case.limits), ", "))
    for key, profile in case.points.items():
        facts[key] = _at_points(page, key, profile, every=not with_results)
    for name, rows in case.tables.items():
        points: list[Inline] = []
        for each in rows:
            temperature = _as_read(page, each.temperature, TEMPERATURE, each.typed_temperature)
            points += [", ", _as_read(page, each.value, case.kind(name), each.typed_value), " at ", temperature]
        facts[name] = (page.symbol(name), " is ", *points[1:])
    for name, reference in case.references.items():
        facts[name] = (page.symbol(name), " is ", page.symbol(reference.name), f" of part {reference.source.case.name}")
        if with_results:
            value = {**case.values, **case.targets, **case.redundant}[name]
            facts[name] += (", ", page.amount(value, case.kind(name), 6, trim=True))
    return facts
