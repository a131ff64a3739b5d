"""A number without a unit is SI. Say so wherever the units around it suggest otherwise."""

from collections.abc import Iterator, Mapping
from contextlib import suppress

from ..errors import Caution, ProblemError, listing
from ..maths.symbols import names_in
from ..problem.case import Case
from ..quantities.kinds import LENGTH, Kind
from ..quantities.spelling import ascii_name
from ..quantities.suggestions import forgiving_case
from ..quantities.table import NAMES
from .notation.numbers import as_text, read_value


def bare_number_cautions(case: Case, vary: Mapping[str, object]) -> list[Caution]:
    """One warning that names each bare number of a US problem, and each in a sweep of a value typed in other units."""
    is_us = case.system == "US" or case.scale in ("°F", "°R")
    bare: dict[str, Kind] = {}
    if is_us:
        bare.update(_bare_inputs(case))
    for section, entries in (("sweep", case.sweep), ("vary", vary), ("answers", case.answers)):
        for key, raw in entries.items():
            name = _standard_spelling(case, ascii_name(str(key)))
            is_rescaled = section != "answers" and name in case.typed and case.typed[name].unit.factor != 1
            if (is_us or is_rescaled) and _holds_bare_number(raw):
                bare[f"{section}.{name}"] = case.kind(name)
    assumed = [f"{key} in {kind.unit()}" for key, kind in bare.items() if kind.unit() and not kind.absolute]
    if not assumed:
        return []
    message = f"A bare number is read in SI, whatever the units around it: {listing(assumed)}."
    return [Caution("assumed-si", message, tuple(key for key, kind in bare.items() if kind.unit()))]


def _bare_inputs(case: Case) -> Iterator[tuple[str, Kind]]:
    """Zero is the same in all units, and the user's own parameters earn their warning when their kinds are inferred."""
    for key, value in case.typed.items():
        if not value.unit_text and value.number and key not in case.parameters:
            yield key, case.kind(key)
    formulas = [(key, expr, case.kind(key)) for key, expr in case.definitions.items()]
    for key, segments in case.profiles.items():
        for segment in () if key in case.points else segments:
            formulas += [(key, segment.value, NAMES[key].kind), (f"until of {key}", segment.until, LENGTH)]
    for key, expr, kind in formulas:
        if expr != 0 and not names_in(expr):
            yield key, kind
    for key, probe in case.probes.items():
        if probe.position != 0 and _holds_bare_number(key.partition("(")[2].removesuffix(")").rpartition("=")[2]):
            yield f"the position of {key}", LENGTH


def _standard_spelling(case: Case, name: str) -> str:
    """Where letter case leaves a choice, as between nu and Nu, the name that the problem gives wins."""
    given = [*case.parameters, *case.typed]
    for known in ([*given, *NAMES], given):
        if match := forgiving_case(name, known):
            return match
    return name


def _holds_bare_number(raw: object) -> bool:
    if isinstance(raw, Mapping):
        return any(_holds_bare_number(item) for field, item in raw.items() if str(field).lower() != "steps")
    if isinstance(raw, list | tuple):
        return any(map(_holds_bare_number, raw))
    with suppress(ProblemError):  # what cannot be read is refused where it is used
        value = read_value(as_text(raw))
        return bool(value.number) and not value.unit_text
    return False
