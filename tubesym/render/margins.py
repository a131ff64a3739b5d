"""What the terminal, JSON and a report say of a part's limits."""

from collections.abc import Iterator
from typing import Any

from ..problem.display import amount_text, with_uncertainty
from ..quantities.kinds import LENGTH, Kind
from ..result.margins import End, Requirement, in_words
from ..result.part import Part


def as_json(part: Part) -> dict[str, Any]:
    found: dict[str, Any] = {}
    if part.requirements:
        fields = ("text", "met", "margin", "position", "could_overturn")
        found["requirements"] = [{field: getattr(each, field) for field in fields} for each in part.requirements]
    if part.allowed:
        found["allowed"] = {part.allowed.name: part.allowed.as_numbers()}
    return found


def standing(part: Part, each: Requirement) -> str:
    """Such as "met by 1.40 K, at x = 3.263 m"."""
    case = part.case
    size = amount_text(case, abs(each.margin), Kind(case.kind(each._limit.name).dimension), 3)
    words = f"NOT MET, by {size}" if not each.met else f"met by {size}" if each.margin else "just met"
    if each.position is not None:
        words += f", at x = {amount_text(case, each.position, LENGTH, trim=True)}"
    if each.could_overturn:
        return f"{words}; the uncertainty could overturn that"
    if each._limit.name in part.uncertainties and not part.allowed:
        return f"{words}; twice the uncertainty would not overturn that"
    return words


def allowed_ranges(part: Part) -> Iterator[tuple[str, list[tuple[str, End]]]]:
    """Each range in words; and each of its ends, after its value."""
    if part.allowed is None:
        return
    case, name = part.case, part.allowed.name

    for interval in part.allowed.intervals:
        ends = [(with_uncertainty(case, end.value, end.spread, case.kind(name)), end) for end in interval if end]
        yield in_words(case, name, interval), ends


def cause_of(end: End) -> str:
    """What stands between an end's value and its limit."""
    if end.limit is None:
        return "is as far as the equations have a solution"
    return "is where the regime or a correlation changes, with a jump past" if end.is_a_jump else "is set by"
