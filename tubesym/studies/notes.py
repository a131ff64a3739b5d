"""Which points of a sweep failed and why, and which earn a warning."""

from collections.abc import Iterator

import numpy as np

from ..maths.evaluate import Array
from ..model.cautions.all_rules import cautions_at
from ..model.cautions.rule import Points
from ..model.forward import broken
from ..model.state import State
from ..quantities.allowed import is_possible
from ..solver.margins import AT_THE_LIMIT
from ..solver.worked import Worked


def _failures(
    worked: Worked, changes: dict[str, Array], state: State, results: list[str]
) -> Iterator[tuple[str, Array]]:
    """Each cause of failure and the points that have it, with the most basic causes first."""
    found = state.values
    for name, values in changes.items():
        yield f"{name} is not a possible value", ~is_possible(worked.case.entry(name), values)
    for requirement, points in broken(worked.model, found):
        if "Ts_min" in requirement.names:
            yield "the wall would be below absolute zero", points
        else:
            yield f"{requirement.key} is out of range", points
    if worked.case.unknowns:
        unsolved = "no solution was found for the unknown"
    elif worked.case.has_local_properties:
        unsolved = "the fluid changes phase or leaves the range of its properties, or there is no steady solution"
    else:
        unsolved = "the problem has no solution here"
    for name in results:
        if not np.isfinite(np.sum(found[name])):
            yield unsolved, ~np.isfinite(found[name])
    if "pressure_out" in results:
        yield "the pressure drop exceeds the inlet pressure", found["pressure_out"] <= 0


def notes_on(
    worked: Worked, changes: dict[str, Array], state: State, results: list[str]
) -> Iterator[tuple[str, Array]]:
    """Each note, and the points to which it applies. A failed point gets only its first cause, and no warning."""
    failed: Array = np.array(False)
    by_cause: dict[str, Array] = {}
    for cause, points in _failures(worked, changes, state, results):
        if np.any(points):
            by_cause[cause] = by_cause.get(cause, False) | (points & ~failed)
            failed = failed | points
    yield from ((f"failed: {cause}", points) for cause, points in by_cause.items() if np.any(points))
    by_code: dict[str, Array] = {}
    for caution in cautions_at(Points(worked.model, state, state.values.keys() - worked.undetermined)):
        by_code[caution.code] = by_code.get(caution.code, False) | caution.where
    yield from ((code, points & ~failed) for code, points in by_code.items())
    for limit in worked.case.limits:
        margin, slack = limit.margin(state.values[limit.name]), AT_THE_LIMIT * (abs(float(limit.bound)) or 1)
        if np.any(points := (np.asarray(margin) < -slack) & ~failed):
            yield f"unmet: {limit.text}", points
