"""Whether each limit is met, by how much, and where."""

import math
from collections.abc import Iterator

from ..errors import Caution, ProblemError
from ..maths.evaluate import exact
from ..problem.display import amount_text
from ..problem.limit import Limit
from ..quantities.kinds import Kind
from ..result.margins import COVERAGE, Requirement
from .sources import moves_of
from .worked import Worked

AT_THE_LIMIT = 1e-8  # relatively; as near as a search comes to a given result
_PLACES = {"Ts_max": "x_max", "Ts_min": "x_min", "Tsolid_max": "x_solid", "Tmo": "L", "Tso": "L", "pressure_out": "L"}


def _position(worked: Worked, name: str) -> float | None:
    """That of the one point that the quantity is about, if there is just one."""
    case = worked.case
    used = [symbol.name for symbol in case.own_results[name].free_symbols] if name in case.own_results else [name]
    places = {
        exact(case.probes[each].position, worked.values) for each in used if each in case.probes and case.is_along_tube
    }
    places |= {worked.values[_PLACES[each]] for each in used if worked.has(_PLACES.get(each, ""))}
    return float(*places) if len(places) == 1 else None


def _standing(worked: Worked, limit: Limit) -> Requirement:
    name = limit.name
    if not worked.has(name):
        remedy = (
            f"Give {', '.join(worked.model.missing)}" if name in worked.values else "Limit a result of this problem"
        )
        raise ProblemError(f"{limit.text} cannot be tested, since {name} has no number", remedy, key="require")
    margin = float(limit.margin(float(worked.values[name])))
    if name in (*worked.case.targets, worked.case.free) and abs(margin) <= AT_THE_LIMIT * (abs(limit.bound) or 1):
        margin = 0.0
    spread = math.hypot(*(own.get(name, 0) for own in moves_of(worked.case).values()))
    if worked.case.free in worked.case.unknowns:  # the input then moves with the limit, and its end has the ±
        spread = 0
    elif found := worked.uncertainties.get(name):
        spread = max(found.value, found.sampled or 0)
    is_met = margin > 0 or (margin == 0 and (not limit.is_strict or bool(worked.case.free)))
    return Requirement(
        limit.text, is_met, margin + 0.0, _position(worked, name), abs(margin) < COVERAGE * spread, limit
    )


def _cautions(worked: Worked) -> Iterator[Caution]:
    for each in worked.requirements:
        size = amount_text(worked.case, abs(each.margin), Kind(worked.case.kind(each._limit.name).dimension), 3)
        if not each.met:
            yield Caution("unmet", f"The limit {each.text} is NOT MET: it is missed by {size}.", ("require",))
        elif each.could_overturn and each.margin:
            found = worked.uncertainties.get(each._limit.name)
            what = "spread by sampling" if found and each.margin >= COVERAGE * found.value else "uncertainty"
            message = f"The limit {each.text} is met by {size}, which is less than twice the {what}."
            yield Caution("near-limit", message, ("require",))


def add_requirements(worked: Worked) -> None:
    worked.requirements = [_standing(worked, limit) for limit in worked.case.limits]
    worked.cautions += _cautions(worked)
