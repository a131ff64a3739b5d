"""The laminar entry solution beside a textbook solution whose entry region matters."""

from collections.abc import Mapping
from dataclasses import replace

from ..check.series_against_march import LIMIT, METHOD
from ..errors import ProblemError
from ..maths.evaluate import as_floats, to_exact
from ..model.cautions.graetz_limits import entry_solution_range
from ..model.cautions.rule import Points
from ..model.graph import Model
from ..model.state import State
from ..physics import entry
from ..problem.case import Probe
from ..problem.display import amount_text
from ..quantities.kinds import DIFFERENCE
from ..result.check import measured
from .evaluation import evaluate
from .restating import relation_checks
from .verification import second_opinion
from .worked import Worked

_NAMES = {"Ts_max": "Ts_max_graetz", "Tmo": "Tmo_graetz"}
_NOTICEABLE = 0.005  # kelvins; the entry solution is good to 0.01 K


def compare_with_entry_solution(worked: Worked) -> None:
    """Where `entry-length` is warned of, add its results, its check, and the size of the error to the warning."""
    warned = [index for index, caution in enumerate(worked.cautions) if caution.code == "entry-length"]
    if not warned or "velocity_profile" in worked.case.across:
        return
    points = {name: probe for name, probe in worked.case.probes.items() if probe.profile in ("Ts", "Tm")}
    other = _by_entry_solution(worked, points)
    if other is None and points:  # one may lie too near the inlet for the series
        other = _by_entry_solution(worked, {})
    if other is None:
        return
    worked.by_entry_solution = other
    worked.values |= {beside: other.values[name] for name, beside in _NAMES.items()}
    worst = max(check.error for check in (*second_opinion(other), *relation_checks(other)))
    worked.checks.append(measured("Graetz solution beside it", worst, LIMIT, METHOD))
    caution = worked.cautions[warned[-1]]
    worked.cautions[warned[-1]] = replace(caution, message=" ".join([caution.message, *_sentences(worked, other)]))


def _by_entry_solution(worked: Worked, points: Mapping[str, Probe]) -> Worked | None:
    """The same tube, with its unknowns as they were found. None if the entry solution does not apply."""
    case = worked.case
    if worked.along is None or worked.model.missing or case.own_names & set(_NAMES.values()):
        return None
    other = replace(
        case,
        options={**case.options, "correlation": entry.KEY, "inside coefficient": "correlation"},
        definitions={name: formula for name, formula in case.definitions.items() if name != "Nu"},
        targets={},
        find=(),
        probes=points,
        own_results={},
    )
    try:
        model = Model(other)
        if model.missing:
            return None
        found = evaluate(model, {name: to_exact(worked.values[name]) for name in (*model.values, *case.unknowns)})
    except ProblemError:
        return None
    if not found.has("Gz") or found.values["Gz"] * entry.SHORTEST > 1:
        return None
    return found


def _sentences(worked: Worked, other: Worked) -> list[str]:
    case, clauses = worked.case, []
    for name in (*_NAMES, *other.case.probes):
        error = worked.values[name] - other.values[name]
        if abs(error) > _NOTICEABLE:
            side = "too high" if error > 0 else "too low"
            size = amount_text(case, round(float(abs(error)), 2), DIFFERENCE, trim=True)
            exact, ours = (amount_text(case, each.values[name], case.kind(name)) for each in (other, worked))
            clauses.append(f"{name} = {exact}, so {ours} is {size} {side}")
    opening = f'The laminar entry solution (correlation = "{entry.KEY}") gives'
    sentences = [f"{opening} {'; and '.join(clauses) or 'the same Ts_max and Tmo'}."]
    values = as_floats(other.values)
    points = Points(other.model, State(values), values.keys())
    return sentences + [caution.worded(points).message for caution in entry_solution_range(points) if caution.where]
