"""One unknown: scan its whole range, and bracket every root."""

from itertools import islice
from typing import NamedTuple

import numpy as np

from ...maths.evaluate import Array
from ...maths.roots import closing_in
from ...physics.entry import uses_graetz
from ...quantities.table import Quantity
from .goal import MET, OFF_ROUND, Goal, Root, Search, is_marched, reshapes

_NOISE = 1e-7  # relatively; a smaller turn of the miss is the error of a quick march
_CLOSED_IN = 1e-13  # relatively; doubles allow little more
_MOST_STEPS = 59  # in closing in; only a jump takes so many
_NO_JUMP = 1e-5  # of the first miss in a bracket; across a jump the miss stays larger
_WITH_LOCAL_PROPERTIES = (1e-6, 1e-3)  # the same two, for a march that is good to about 1e-7
_NEAR_ZERO = 1e-3  # in SI; trials this small that meet the target along with 0 stand for 0 itself
_NARROW = 1e-3  # relatively; only refining makes a gap this narrow
_LEAP = 100  # across a jump, the miss changes this many times as fast as on either side
_STEEPER = 2  # within a gap, the miss is allowed to change this many times as fast as beside it
_AROUND_AN_ESTIMATE = np.geomspace(1 / 3, 3, 8)  # mean properties are seldom off by more than this
_AROUND_A_TEMPERATURE = np.linspace(0.85, 1.15, 8)  # likewise, in kelvins


class _Effort(NamedTuple):
    """How much a scan is refined."""

    rounds: int
    gaps: int  # refined in each round
    points: int  # across each gap, with its ends


_FULL_EFFORT = _Effort(rounds=6, gaps=40, points=10)
_LOCAL_EFFORT = _Effort(rounds=3, gaps=8, points=12)  # a round costs a long march, however many trials it has
_SPARING_EFFORT = _Effort(rounds=8, gaps=8, points=4)  # where each trial needs a mesh of its own


def _grid(entry: Quantity, per_decade: int, is_wide: bool) -> Array:
    """Trial values: the likely ones, or with `is_wide` all that are conceivable."""
    if entry.kind.absolute:
        if is_wide:
            return np.geomspace(1.03, 2.1e4, 16 * per_decade)
        return np.geomspace(151, 2100, 6 * per_decade)
    centre, decades, wide_decades = 1.0, 5, 12
    if entry.typical:
        centre, decades, wide_decades = entry.typical, 2, 11
    if is_wide:
        decades = wide_decades
    sizes = OFF_ROUND * centre * np.logspace(-decades, decades, 2 * decades * per_decade + 1)
    if entry.sign == "positive":
        return sizes
    if entry.sign == "any":
        return np.concatenate([-sizes[::-1], [0], sizes])
    return np.concatenate([[0], sizes])


def _is_costly(goal: Goal) -> bool:
    """Does each trial take a march along the tube, or a long series?"""
    return is_marched(goal.model) or uses_graetz(goal.model.case)


def _scan(goal: Goal, name: str, is_wide: bool, first: Array | None = None) -> tuple[Array, Array, Array]:
    """Trials, misses and choices, refined where the problem turns impossible, a choice changes, or the miss turns.

    `first` are the trials to begin with, in place of a grid.
    """
    is_slow = reshapes(goal.model, {name})
    marches = _is_costly(goal)
    trials, misses, regimes = np.empty(0), np.empty(0), np.empty(0)
    effort = _SPARING_EFFORT if is_slow else _FULL_EFFORT
    if goal.model.case.has_local_properties:
        effort = _LOCAL_EFFORT
    per_decade = 8
    if is_slow or (marches and is_wide) or goal.model.case.has_local_properties:
        per_decade = 3
    fresh = _grid(goal.model.case.entry(name), per_decade, is_wide) if first is None else first
    size = abs(float(*goal.targets.values()))
    for number in range(effort.rounds):
        miss, state = goal.misses({name: fresh})
        # One number for each combination of options, since no relation has more than 16.
        regime = sum((choice * 16.0**n for n, choice in enumerate(state.choices.values())), np.zeros(len(fresh)))
        trials, first = np.unique(np.concatenate([trials, fresh]), return_index=True)
        misses, regimes = np.concatenate([misses, miss[0]])[first], np.concatenate([regimes, regime])[first]
        valid, change = np.isfinite(misses), np.diff(misses)
        edge, split = valid[:-1] != valid[1:], valid[:-1] & valid[1:] & (regimes[:-1] != regimes[1:])
        has_marched_past_a_root = marches and np.any(misses[:-1] * misses[1:] < 0)
        if not has_marched_past_a_root:
            split |= edge
        turns = (change[:-1] * change[1:] < 0) & (change[:-1] * misses[1:-1] < 0)
        turns &= np.maximum(np.abs(change[:-1]), np.abs(change[1:])) > _NOISE * (size + np.abs(misses[1:-1]))
        split |= np.append(turns, False) | np.insert(turns, 0, False)
        if has_marched_past_a_root and number > 0 and not (is_slow or is_wide):
            split &= ~_is_far_from_a_root(trials, misses)
        if not split.any():
            break
        ends = np.flatnonzero(split)[: effort.gaps]
        fresh = np.linspace(trials[ends], trials[ends + 1], effort.points)[1:-1].ravel()
    return trials, misses, regimes


def _slopes_beside(trials: Array, misses: Array) -> Array:
    """For each gap between trials, the steepness of the miss in the gap before it plus that in the gap after."""
    slope = np.pad(np.abs(np.diff(misses)) / np.diff(trials), 1, constant_values=np.nan)
    return np.asarray(slope[:-2] + slope[2:])


def _is_a_jump(trials: Array, misses: Array, regimes: Array) -> Array:
    """For each gap between trials: does a choice change in it, and the miss leap from far above zero to far below?"""
    width = np.diff(trials)
    is_far = np.minimum(np.abs(misses[:-1]), np.abs(misses[1:])) > _LEAP * width * _slopes_beside(trials, misses)
    return np.asarray(is_far & (regimes[:-1] != regimes[1:]) & (width < _NARROW * np.abs(trials[1:])))


def _is_far_from_a_root(trials: Array, misses: Array) -> Array:
    """For each gap between trials: is the miss too large, beside how it changes nearby, to reach zero there?"""
    reach = np.abs(np.diff(misses)) + _STEEPER * np.diff(trials) * _slopes_beside(trials, misses)
    return np.asarray(np.minimum(np.abs(misses[:-1]), np.abs(misses[1:])) > reach)


def _close_in(goal: Goal, name: str, left: Array, right: Array, f_left: Array, f_right: Array) -> Array:
    """The root in each bracket; nan for one that holds a jump and no root."""
    start = np.maximum(np.abs(f_left), np.abs(f_right))
    closed_in, no_jump = _WITH_LOCAL_PROPERTIES if goal.model.case.has_local_properties else (_CLOSED_IN, _NO_JUMP)
    brackets = closing_in(lambda trials: goal.misses({name: trials})[0][0], left, right, f_left, f_right)
    for root, miss, _ in islice(brackets, _MOST_STEPS):
        if not np.any((np.abs(root - right) > closed_in * np.abs(root)) & (np.abs(miss) > 0)):
            break
        right = root
    return np.where(np.abs(miss) <= no_jump * start, root, np.nan)


def find_one(goal: Goal, name: str, is_wide: bool = False) -> Search:
    """Marching is slow at absurd values, so without a closed form those are tried only if the likely ones fail."""
    is_wide = is_wide or not _is_costly(goal)
    found = _roots(goal, name, *_scan(goal, name, is_wide))
    if found.roots or is_wide:
        return found
    return find_one(goal, name, is_wide=True)


def trials_and_roots(goal: Goal, name: str) -> tuple[Array, list[float]]:
    """Over the whole range. Between neighbouring roots, the result keeps to one side as far as the trials show."""
    scans = [_scan(goal, name, is_wide) for is_wide in ((True, False) if _is_costly(goal) else (True,))]
    roots = [root.values[name] for scan in scans for root in _roots(goal, name, *scan).roots]
    return np.concatenate([trials for trials, _, _ in scans]), roots


def find_near(goal: Goal, name: str, estimates: list[float]) -> Search:
    """Only around these values, which a cheaper model gave."""
    factors = _AROUND_A_TEMPERATURE if goal.model.case.kind(name).absolute else _AROUND_AN_ESTIMATE
    return _roots(goal, name, *_scan(goal, name, False, np.unique(np.outer(estimates, factors))))


def _roots(goal: Goal, name: str, trials: Array, misses: Array, regimes: Array) -> Search:
    ((target, wanted),) = goal.targets.items()
    if not np.isfinite(misses).any():
        return Search([], {})
    reach = {target: (float(wanted + np.nanmin(misses)), float(wanted + np.nanmax(misses)))}
    met = np.abs(misses) <= MET * abs(wanted)
    signed = np.flatnonzero(~met)
    left, right = signed[:-1], signed[1:]
    crossing = misses[left] * misses[right] < 0
    # The target is met over a whole range between these trials, so there is no one root.
    level = crossing & (right - left > 3) & (trials[right - 1] * trials[left + 1] > 0)
    level &= np.abs(trials[right - 1] - trials[left + 1]) > 0.01 * np.abs(trials[right - 1])
    left, right = left[crossing & ~level], right[crossing & ~level]
    brackets, roots = len(left), list[float]()
    is_worth_closing = ~((right == left + 1) & _is_a_jump(trials, misses, regimes)[left])
    left, right = left[is_worth_closing], right[is_worth_closing]
    if len(left):
        found = _close_in(goal, name, trials[left], trials[right], misses[left], misses[right])
        roots = found[np.isfinite(found)].tolist()
    jumps = len(roots) < brackets
    is_met_at_zero = 0 in trials[met] and np.abs(trials[met]).max() < _NEAR_ZERO
    if not roots and (met.sum() == 1 or is_met_at_zero):
        roots = [float(trials[met][np.abs(trials[met]).argmin()])]
    return Search([Root({name: root}, goal.model) for root in roots], reach, not roots and bool(met.any()), jumps)
