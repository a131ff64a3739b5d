"""Read a profile that is given at points. Nothing is sorted, filled in or extrapolated."""

from collections.abc import Mapping

from .. import limits
from ..errors import ProblemError, shorten
from ..problem.points import SCALE, Point, Points
from ..quantities.allowed import refuse_impossible
from ..quantities.kinds import LENGTH, NUMBER
from ..quantities.table import NAMES
from .draft import Draft, lacks
from .lists import items_of
from .notation.amounts import any_dimension, read_amount

_EXAMPLE = '{ x = "0 m", value = "..." }, { x = "1 m", value = "..." }'
_HEAT_INPUTS = ("flux", "qprime", "generation")


def _fields(raw: object) -> set[str]:
    return (
        {field.lower() for item in raw if isinstance(item, Mapping) for field in item}
        if isinstance(raw, list)
        else set()
    )


def is_at_points(raw: object) -> bool:
    return "x" in _fields(raw)


def peaking_factors(draft: Draft) -> None:
    """Factors need a scale, which the total heat fixes. Beside a total, bare numbers can only be factors."""
    for name in (name for name in _HEAT_INPUTS if draft.has(name) and is_at_points(draft.entries[name].raw)):
        raw = draft.entries[name].raw
        rows = [row for row in raw if isinstance(row, Mapping)] if isinstance(raw, list) else []
        is_open = not any(entry.given.is_unknown for key, entry in draft.entries.items() if key != "q")
        has_total = draft.has_value("q", "Tmo") or (draft.has("require") and is_open)
        are_bare = all(any_dimension(row.get("value", "")) == NUMBER.dimension for row in rows)
        if draft.has("q") and is_open and are_bare:
            draft.change(name, [{"factor" if field == "value" else field: row[field] for field in row} for row in rows])
        if "factor" not in _fields(draft.entries[name].raw):
            continue
        if not has_total:
            raise lacks("peaking factors give only the shape", "Add the total heat as q, or give Tmo").at(key=name)
        if SCALE in draft.entries:
            raise ProblemError("this name is needed for the scale of the factors", "Use another", key=SCALE)
        draft.put(SCALE, "?", name, "the scale of the peaking factors")
        draft.keep_as_parameter(SCALE)


def read_points(name: str, raw: object, commas: str) -> Points:
    field = "factor" if "factor" in _fields(raw) and name in _HEAT_INPUTS else "value"
    kind, rows = NUMBER if field == "factor" else NAMES[name].kind, list[Point]()
    for number, item in enumerate(items_of(name, raw, ("x", field), limits.PROFILE_POINTS, _EXAMPLE), 1):
        try:
            place, value = read_amount(item["x"], commas, "x", LENGTH), read_amount(item[field], commas, name, kind)
            if place.spread or value.spread:
                raise ProblemError("a single point cannot have an uncertainty", "Remove it")
            rows.append(Point(place.si(LENGTH), value.si(kind), (place.text, value.text)))
            if field == "value":
                refuse_impossible(NAMES[name], rows[-1].value)
            if not value.unit_text and field == "value" and value.number:
                raise ProblemError(f'"{shorten(value.text)}" has no unit', f"Give it one, such as {kind.unit()}")
            if not place.unit_text and place.number:
                raise ProblemError(f'x = "{shorten(place.text)}" has no unit', "Give it one, such as m")
        except ProblemError as error:
            raise ProblemError(f"in point {number}, {error.cause}", error.remedy, code=error.code) from None
        _check_the_order(rows)
    if len(rows) < 2 or rows[-1].position <= 0:
        raise ProblemError("a profile needs points from the inlet to the outlet", f"Write {name} = [{_EXAMPLE}]")
    if rows[0].position > 0:
        cause = f"the first point is at {rows[0].typed[0]}, and nothing is extrapolated back to the inlet"
        raise ProblemError(cause, "Add a point at x = 0")
    return Points(tuple(rows), field == "factor")


def _check_the_order(rows: list[Point]) -> None:
    """Of the last point."""
    last = f"point {len(rows)}, at {rows[-1].typed[0]},"
    if len(rows) > 1 and rows[-1].position < rows[-2].position:
        raise ProblemError(f"{last} lies before the one at {rows[-2].typed[0]}", "List the points from the inlet on")
    if len(rows) > 2 and rows[-1].position == rows[-3].position:
        raise ProblemError(f"{last} is the third there", "Keep two for a jump: the value before it, and that after")
