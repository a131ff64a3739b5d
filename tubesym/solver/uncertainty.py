"""Carry the inputs' uncertainties to the results by the first-order law of the GUM, and test that by sampling."""

from collections.abc import Iterator
from dataclasses import replace
from statistics import NormalDist

import numpy as np

from ..errors import Caution, ProblemError
from ..maths.evaluate import Array, Values
from ..model.forward import feasible, requirement_names
from ..model.state import State
from ..problem.display import amount_text, percent
from ..quantities.allowed import is_possible
from ..quantities.kinds import Kind
from ..result.check import Check, measured
from ..result.margins import Uncertainty
from .sources import STEP, moved, moves_of
from .variation import resolved
from .worked import Worked

_NOISE = 1e-9  # of a result; a smaller uncertainty is rounding
_SAMPLES, _FEWER_SAMPLES = 1000, 100  # the second, where each needs a search or a march
_MISLEADS = 0.25  # beside the sampled spread. Among 100 stratified samples, chance accounts for less than half of this
_RARE = 0.02  # of the samples
_ONE_SIDED = 0.15  # of the samples, beyond half. A result that only rises or falls has half of them on each side
_KINK = 0.02  # of a result's change over a step: how far its two one-sided changes may differ
_AGREES = 0.02  # of a result's uncertainty; likewise
_JUMP = 0.1  # of the length: a gap this wide between the sampled hottest points
_POSITIONS = {"Ts_max": "x_max", "x_max": "x_max", "Tsolid_max": "x_solid", "x_solid": "x_solid"}


def _at(worked: Worked, steps: Array, names: list[str]) -> tuple[Values, State]:
    """`steps` has a row for each set of inputs, in uncertainties. A set with no solution has nan results."""
    case, stated = worked.case, {**worked.case.values, **worked.case.targets}
    changes: dict[str, Array] = {}
    for column, own in zip(steps.T, moves_of(case).values(), strict=True):
        changes |= {name: changes.get(name, float(stated[name])) + column * change for name, change in own.items()}
    with np.errstate(all="ignore"):
        state = resolved(worked, changes, [*names, *requirement_names(worked.model)])
        is_sound = np.ones(len(steps), bool) & feasible(worked.model, state.values)
    for name, values in changes.items():
        is_sound &= is_possible(case.entry(name), values)
    return {name: np.where(is_sound, state.values[name], np.nan) for name in names}, state


def _first_order(worked: Worked, names: list[str]) -> tuple[dict[str, Uncertainty], set[str]]:
    """Also the results that have a corner here, or a solution on one side only."""
    sources, found, cornered = moves_of(worked.case), {}, set()
    count = len(sources)
    results, _ = _at(worked, STEP * np.vstack([np.eye(count), -np.eye(count), np.zeros(count)]), names)
    for name, values in results.items():
        up, down = values[:count] - values[-1], values[-1] - values[count:-1]
        change = np.where(np.isnan(up), down, np.where(np.isnan(down), up, (up + down) / 2))
        change[np.abs(change) <= _NOISE * STEP * abs(values[-1])] = 0
        if np.isnan(change).any():
            continue
        if not np.abs(up - down).max() <= _KINK * np.linalg.norm(change) + _NOISE * abs(values[-1]):
            cornered.add(name)
        found[name] = Uncertainty(dict(zip(sources, map(float, change / STEP), strict=True)))
    return found, cornered


def _samples(count: int, inputs: int) -> Array:
    """Normal, and stratified: each input takes each of `count` equally likely values once."""
    draw, levels = np.random.default_rng(1), [NormalDist().inv_cdf((n + 0.5) / count) for n in range(count)]
    return np.column_stack([draw.permutation(levels) for _ in range(inputs)])


def _why_it_misleads(worked: Worked, name: str, results: Values, state: State) -> str:
    if any(
        np.ptp(np.asarray(choice)) for each, choice in state.choices.items() if each in ("Nu", "f", "outer_Nu", "Nu_o")
    ):
        return "the flow's regime or its correlation changes within the uncertainty"
    places = np.sort(results.get(_POSITIONS.get(name, ""), np.zeros(2)))
    if name in _POSITIONS and np.nanmax(np.diff(places), initial=0) > _JUMP * float(worked.values["L"]):
        return "the hottest point jumps from one place to another"
    if abs(np.mean(results[name] > float(worked.values[name])) - 0.5) > _ONE_SIDED:
        return "it is near a stationary point or a corner, where its slope tells little"
    return "it is far from linear over the uncertainty"


def _by_sampling(worked: Worked, names: list[str]) -> Iterator[Caution]:
    case = worked.case
    is_cheap = not case.unknowns and (worked.along is None or (worked.axial.is_closed and len(worked.axial.on) == 1))
    places = [_POSITIONS[name] for name in names if name in _POSITIONS]
    results, state = _at(
        worked, _samples(_SAMPLES if is_cheap else _FEWER_SAMPLES, len(moves_of(case))), [*names, *places]
    )
    if (lost := float(np.isnan(results[names[0]]).mean())) > _RARE:
        yield Caution(
            "uncertainty",
            f"Within their uncertainties, {percent(lost, 2)} of random inputs are impossible or have no solution.",
        )
    for name in names if lost < 1 else ():
        first, sampled = worked.uncertainties[name], float(np.nanstd(results[name]))
        worked.uncertainties[name] = replace(first, sampled=sampled)
        if abs(first.value - sampled) > _MISLEADS * sampled + _NOISE * abs(float(worked.values[name])):
            sizes = (amount_text(case, size, Kind(case.kind(name).dimension), 2) for size in (first.value, sampled))
            message = "The uncertainty of {} is {} to first order, but {} by sampling".format(name, *sizes)
            yield Caution("uncertainty", f"{message}: {_why_it_misleads(worked, name, results, state)}.")


def _check(worked: Worked, names: set[str]) -> Iterator[Check]:
    """The part is solved afresh, as exactly as the problem itself, a small random step to either side."""
    from .solve import solve_case

    sources = moves_of(worked.case)
    steps = dict(zip(sources, STEP * np.random.default_rng(2).uniform(0.3, 1, len(sources)), strict=True))
    try:
        up, down = (
            solve_case(moved(worked.case, {each: way * step for each, step in steps.items()}), checked=False)
            for way in (1, -1)
        )
    except ProblemError:  # an input stands at the edge of what is possible
        return
    errors = []
    for name in names & up.values.keys() & down.values.keys():
        found = worked.uncertainties[name]
        expected = sum(change * steps[source] for source, change in found.changes.items())
        size = STEP * found.value + 1e3 * _NOISE * abs(float(worked.values[name]))
        errors.append(abs(float(up.values[name] - down.values[name]) / 2 - expected) / (size or 1))
    if errors:
        yield measured("Uncertainty", max(errors), _AGREES, "solved again a seeded random step to either side")


def add_uncertainties(worked: Worked) -> None:
    names = [
        name
        for name in dict.fromkeys((*worked.results, *worked.wanted))
        if worked.has(name) and name in worked.model.known
    ]
    if not moves_of(worked.case) or not names:
        return
    worked.uncertainties, cornered = _first_order(worked, names)
    if asked := [name for name in worked.wanted if name in worked.uncertainties]:
        worked.cautions += _by_sampling(worked, asked)
    if not cornered.intersection(worked.wanted):
        worked.checks += _check(worked, worked.uncertainties.keys() - cornered)
