"""What a study of one input shows: how each result moves, and where Re passes the limit of a flow regime."""

from dataclasses import dataclass

import numpy as np

from ..maths.evaluate import Array
from ..maths.roots import first_turn
from ..model.regimes import can_flip, key_selected, key_used
from ..model.state import State
from ..physics.correlations import LAMINAR_BELOW
from ..solver.variation import resolved
from ..solver.worked import Worked

_FULLY_TURBULENT = 10_000
_NOISE = 1e-9  # of a result's size: well above what rounding and marching leave
_POSITION_NOISE = 1e-6  # of the length: a flat maximum is placed to only half the digits of its value
_ROUNDS = 6  # enough to narrow a bracket of two decades
_NARROW = 1e-5  # of its value: the ends of such a bracket agree to the figures that a report shows


@dataclass(frozen=True)
class Trend:
    first: float
    last: float
    sign: int  # of last - first; 0 if they differ only by rounding
    turns: bool  # it both rises and falls on the way


@dataclass(frozen=True)
class Crossing:
    """Re passes `limit` between two values of the input."""

    limit: int
    low: float
    high: float
    correlations: tuple[str, str] | None  # the keys of those used at `low` and at `high`, if they differ

    @property
    def is_located(self) -> bool:
        return self.high - self.low <= _NARROW * max(abs(self.low), abs(self.high))


def _noise(worked: Worked, name: str, values: Array) -> float:
    size = float(np.abs(values).max())
    if name in ("x_max", "x_min"):
        return _POSITION_NOISE * size
    # Along a tube, q is found from a difference of absolute temperatures, and may be zero throughout.
    if name == "q" and worked.case.is_along_tube:
        inflow = float(worked.values["mdot"] * worked.values["cp"] * worked.values["Tmi"])
        return _NOISE * max(size, inflow / 100)
    return _NOISE * size


def trend(worked: Worked, name: str, values: Array) -> Trend:
    """Of a result, from its values in the order of the study."""
    noise, steps = _noise(worked, name, values), np.diff(values)
    sign = 0
    if abs(values[-1] - values[0]) > noise:
        sign = int(np.sign(values[-1] - values[0]))
    return Trend(float(values[0]), float(values[-1]), sign, bool(steps.max() > noise and steps.min() < -noise))


def _consistent(worked: Worked, varied: str, inputs: Array) -> tuple[State, Array]:
    """The solutions at `inputs`, and which of them used the correlation that their own Re calls for."""
    if not can_flip(worked.model):
        return resolved(worked, {varied: inputs}, ["Re"]), np.asarray(True)
    state = resolved(worked, {varied: inputs}, ["Re", "Nu"])
    return state, key_used(worked.model, state) == key_selected(worked.model, state)


def _narrowed(worked: Worked, varied: str, limit: int, low: float, high: float) -> tuple[float, float]:
    """A bracket around every passing of the limit that is seen. Points with no consistent solution keep it wide."""

    def sides(inputs: Array) -> Array:
        """-1 below the limit and 1 above it; nan with no consistent solution."""
        state, is_consistent = _consistent(worked, varied, inputs)
        return np.where(is_consistent, np.sign(state.values["Re"] - limit), np.nan) * np.ones_like(inputs)

    first, last = sides(np.array([low, high]))
    start = first_turn(lambda inputs: sides(inputs) != first, low, high, _ROUNDS)[0]
    end = first_turn(lambda inputs: sides(inputs) != last, high, start, _ROUNDS)[0]
    return float(start), float(end)


def _correlations(worked: Worked, varied: str, low: float, high: float) -> tuple[str, str] | None:
    relation = worked.model.relations.get("Nu")
    if relation is None or len(relation.options) == 1:
        return None
    state = resolved(worked, {varied: np.array([low, high])}, ["Nu"])
    used = key_used(worked.model, state)
    if not np.isfinite(state.values["Nu"]).all() or np.any(used != key_selected(worked.model, state)):
        return None
    before, after = map(str, np.broadcast_to(used, 2))
    if before == after:
        return None
    return before, after


def crossings(worked: Worked, varied: str, inputs: Array, reynolds: Array, most: int) -> list[Crossing]:
    """The first `most` of each limit, found by solving between the study's points. All have a solution.

    The end of laminar flow always counts; the start of fully turbulent flow only if the correlation changes there.
    """
    found = []
    for limit in (LAMINAR_BELOW, _FULLY_TURBULENT):
        for index in np.flatnonzero(np.diff(reynolds < limit))[:most]:
            low, high = sorted(map(float, inputs[index : index + 2]))
            low, high = _narrowed(worked, varied, limit, low, high)
            correlations = _correlations(worked, varied, low, high)
            if limit == LAMINAR_BELOW or correlations:
                found.append(Crossing(limit, low, high, correlations))
    return sorted(found, key=lambda crossing: crossing.low)
