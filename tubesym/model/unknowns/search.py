"""Find unknown inputs from given results, with no starting value from the user."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...errors import ProblemError
from ...maths.evaluate import Array, Values
from ..forward import forward
from ..graph import Model
from ..regimes import can_flip, correlation_keys, holding, key_selected, key_used
from ..state import State
from .goal import Goal, Root, Search
from .newton import find_several, newton
from .scan import find_near, find_one

_SAME_ROOT = 1e-6  # relatively; roots are found to far better than this
_SAME_OUTLET = 1e-6  # kelvins; another correlation would move it by far more


def search(model: Model, inputs: Values, targets: Values) -> Search:
    """All the solutions that a wide scan finds, for one set of inputs."""
    with np.errstate(all="ignore"):
        at_the_mean = _at_the_known_mean(model, inputs, targets)
        if at_the_mean is not None and at_the_mean.roots:
            return at_the_mean
        found = _scan(model, inputs, targets)
        if not can_flip(model) or not found.reach or at_the_mean is not None:
            return found
        roots = [root for root in found.roots if _is_consistent(model, model, _state_at(model, root, inputs))]
        if found.jumps or not roots:
            for hidden in _hidden_roots(model, inputs, targets):
                if not any(_is_same(hidden, root) for root in roots):
                    roots.append(hidden)
    if not roots:  # none is self-consistent, and a warning will say so
        return found
    return replace(found, roots=roots)


def _scan(model: Model, inputs: Values, targets: Values) -> Search:
    goal, names = Goal(model, inputs, targets), model.case.unknowns
    if len(names) > 1:
        return find_several(goal, names)
    estimates = [root.values[names[0]] for root in _by_mean_properties(model, inputs, targets)]
    if estimates and len((near := find_near(goal, names[0], estimates)).roots) >= len(estimates):
        return near
    return find_one(goal, names[0])


def _by_mean_properties(model: Model, inputs: Values, targets: Values) -> list[Root]:
    """With local properties each trial is a march, and an absurd one a long march. These roots show where to look."""
    case = model.case
    if not case.has_local_properties:
        return []
    options = {key: choice for key, choice in case.options.items() if key != "properties"}
    try:
        textbook = Model(replace(case, options=options, definitions=case.at_mean_temperature))
    except ProblemError:
        return []
    if "Tmo" in targets and "Tmi" in inputs:  # near a critical point, the iteration on this need not settle
        inputs = {**inputs, "Tm_mean": (inputs["Tmi"] + targets["Tmo"]) / 2}
    return _scan(textbook, inputs, targets).roots if textbook.missing == model.missing else []


def _at_the_known_mean(model: Model, inputs: Values, targets: Values) -> Search | None:
    """A given outlet fixes the properties, and with them the correlation. So one scan finds each consistent root.

    None if that does not apply.
    """
    if not can_flip(model) or targets.keys() != {"Tmo"} or "Tmi" not in inputs or "Tmi" in model.case.unknowns:
        return None
    if "Tm_mean" not in model.loops(model.plan(["Nu"])):
        return None
    mean = (inputs["Tmi"] + targets["Tmo"]) / 2
    found = _scan(model, {**inputs, "Tm_mean": mean}, targets)
    roots = []
    for root in found.roots:
        unknowns = {name: np.array([value]) for name, value in root.values.items()}
        for start in (model, model.starting_from({"Tm_mean": float(mean)})):  # the usual start may settle elsewhere
            if abs(Goal(start, inputs, targets).misses(unknowns)[0].item()) <= _SAME_OUTLET:
                roots.append(Root(root.values, start))
                break
        else:
            return None
    return replace(found, roots=roots)


def _state_at(free: Model, root: Root, inputs: Values) -> State:
    """With all that the free choice of a correlation rests on."""
    unknowns = {name: np.float64(value) for name, value in root.values.items()}
    return forward(root.model, {**inputs, **unknowns}, ["Nu", *free.needs("Nu")])


def _is_consistent(free: Model, worked_with: Model, state: State) -> bool:
    return bool(np.all(key_used(worked_with, state) == key_selected(free, state)))


def _is_same(first: Root, second: Root) -> bool:
    return np.allclose(list(first.values.values()), list(second.values.values()), rtol=_SAME_ROOT, atol=0)


def _hidden_roots(model: Model, inputs: Values, targets: Values) -> Iterator[Root]:
    """Where two correlations are both self-consistent, the iteration finds one. Holding each in turn finds both."""
    for key in correlation_keys(model):
        held = holding(model, [key])
        if "Tmo" in targets and "Tmi" in inputs:  # the properties are then known from the start
            held = held.starting_from({"Tm_mean": float(inputs["Tmi"] + targets["Tmo"]) / 2})
        for root in _scan(held, inputs, targets).roots:
            state = _state_at(model, root, inputs)
            if _is_consistent(model, held, state):
                settled = {name: float(np.ravel(state.values[name])[0]) for name in model.loops(model.plan(["Nu"]))}
                yield Root(root.values, model.starting_from(settled))


def follow(model: Model, inputs: Values, targets: Values, near: Values, count: int) -> dict[str, Array]:
    """The unknowns for arrays of inputs, by Newton's method from a solution nearby. nan where that fails."""
    with np.errstate(all="ignore"):
        start = {name: np.full(count, float(near[name])) for name in model.case.unknowns}
        return newton(Goal(model, inputs, targets), start, steps=40)
