"""The refusal of given results that no value of the unknowns meets, with what can be reached."""

import math

from ..errors import ProblemError, listing
from ..maths.symbols import x
from ..model.graph import Model
from ..model.unknowns.goal import Search
from ..problem.case import Case
from ..problem.display import amount_text
from .signs_of_heat import loss_hint

_BEYOND_ANY_TUBE = 1e4  # kelvins; a temperature that reaches this has no upper limit worth stating
_NEGLIGIBLE = 1e-6  # of a result's size; printed figures do not show it
_LEVELLING_OFF = {"q", "Tmo", "outer_Tmo", "effectiveness"}  # as the conductance grows without bound
_LIMIT_OF = {
    "parallel": "In parallel flow the two streams can only approach one common temperature; counterflow goes further",
    "counter": "In counterflow the stream with the smaller capacity rate can only approach the other's inlet",
}


def as_asked(case: Case) -> str:
    texts = {name: amount_text(case, value, case.kind(name)) for name, value in case.targets.items()}  # as for a limit
    return listing(
        [f"{name} = {case.typed[name].text if name in case.typed else text}" for name, text in texts.items()]
    )


def _ends(case: Case, name: str, found: Search) -> list[str]:
    """A scan stops just short of a tube that does nothing, so an end that is negligible stands for zero."""
    ends = list(found.reach[name])
    if not case.kind(name).absolute:
        size = min(max(map(abs, ends)), abs(float(case.targets[name])) or math.inf)
        ends = [0.0 if abs(end) < _NEGLIGIBLE * size else end for end in ends]
    return [amount_text(case, end, case.kind(name), trim=True) for end in ends]


def _is_only_approached(model: Model, found: Search) -> bool:
    """Towards one outside temperature or stream, a duty that changes at all is never level, except by rounding."""
    case = model.case
    if len(case.targets) > 1 or not case.targets.keys() <= _LEVELLING_OFF or not case.is_along_tube:
        return False
    segments = model.wall.segments(case)
    if model.wall.sets_flux or len(segments) > 1 or segments[0].value.has(x) or "h" in case.profiles:
        return False
    (name,) = case.targets
    low, high = _ends(case, name, found)
    return low != high


def _why_limited(case: Case) -> str:
    """A sentence on what bounds the duty, with the full stop before it; empty if none applies."""
    if not case.targets.keys() <= _LEVELLING_OFF:
        return ""
    if case.unknowns == ("U",) and case.gives("h") and case.has_inside_film:
        return ". U cannot exceed h"
    is_sizing = case.unknowns == ("L",) or (case.gives("U") and case.unknowns in (("U",), ("D",)))
    if case.has_second_stream and is_sizing:
        return f". {_LIMIT_OF[case.options['arrangement']]}"
    return ""


def _met_by_a_range(model: Model, found: Search) -> ProblemError:
    case, unknowns, key = model.case, listing(model.case.unknowns), listing(list(model.case.targets))
    if not _is_only_approached(model, found):
        cause = f"this does not fix {unknowns}, since a whole range of values gives it"
        return ProblemError(cause, "Give a result that depends on the unknown", key=key)
    low, high = _ends(case, key, found)
    cause = f"no finite {unknowns} above zero gives this; {key} stays between {low} and {high}{_why_limited(case)}"
    return ProblemError(cause, "Ask for a value short of this limit", key=key)


def _span(case: Case, name: str, found: Search) -> str:
    low, high = _ends(case, name, found)
    if low == high:
        return f"{name} is {low} whatever {listing(case.unknowns)} may be"
    if case.kind(name).absolute and found.reach[name][1] > _BEYOND_ANY_TUBE:
        return f"{name} can be anything from {low} up"
    return f"{name} can range from {low} to {high}"


def unreachable(model: Model, found: Search) -> ProblemError:
    case, unknowns, key = model.case, listing(model.case.unknowns), listing(list(model.case.targets))
    if found.met_by_a_range:
        return _met_by_a_range(model, found)
    if not found.reach:
        return ProblemError(f"no value of {unknowns} gives a possible problem", "Check the other inputs", key=key)
    spans = listing([_span(case, name, found) for name in found.reach])
    if len(case.unknowns) > 1:  # they are sampled, not scanned to their limits
        spans = f"among the values that were tried, {spans}"
    cause = f"no value of {unknowns} gives {as_asked(case)}; {spans}"
    remedy = "Ask for a value that can be reached"
    if not all(low < case.targets[name] < high for name, (low, high) in found.reach.items()):
        cause += _why_limited(case)
    elif len(case.targets) > 1:
        cause += ", but not independently"
        remedy = "Give results that are independent and consistent"
    else:
        cause += ", but it jumps past this value, as when the flow regime changes"
        remedy = "Name a correlation, or change an input"
    losing = [name for name, (low, high) in found.reach.items() if low < 0 and high <= _NEGLIGIBLE * -low]
    return ProblemError(cause, loss_hint(case, losing) or remedy, key=key)
