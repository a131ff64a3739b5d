"""Trial and error for one unknown, as it is done by hand: two round guesses, and then interpolation."""

import math

import numpy as np

from ..problem.display import in_unit, unit_for
from ..quantities.units import read_unit
from ..solver.variation import resolved
from ..solver.worked import Worked

_MOST_TRIALS = 6
_NEAR_ENOUGH = 2e-3  # of the distance between the first two guesses
_DEGREES = 10  # between the first two guesses of a temperature


def _rounded(number: float, digits: int) -> float:
    return float(f"{number:.{digits}g}")


def _round_guesses(answer: float, is_a_temperature: bool) -> list[float]:
    step = _DEGREES if is_a_temperature else 10.0 ** math.floor(math.log10(abs(answer)))
    below = math.floor(answer / step) * step
    return [below or step / 2 * (not is_a_temperature), below + step]


def trials(worked: Worked) -> list[tuple[float, float]]:
    """Each guess, and the given result that it leads to, in SI. None at all if they do not close in on the answer."""
    case = worked.case
    if len(case.unknowns) != 1 or len(case.targets) != 1 or not worked.values[case.unknowns[0]]:
        return []
    [name], [(target, required)] = case.unknowns, case.targets.items()
    kind = case.kind(name)
    unit = unit_for(case, kind)
    answer, scale = in_unit(worked.values[name], kind, unit), read_unit(unit)
    zero = float(scale.to_si(0, kind.absolute))

    def in_si(guess: float) -> float:
        return zero + guess * float(scale.factor)

    def outcome(guess: float) -> float:
        return float(np.ravel(resolved(worked, {name: np.array([in_si(guess)])}, [target]).values[target])[0])

    guesses = _round_guesses(answer, kind.absolute)
    results, reach = list(map(outcome, guesses)), _NEAR_ENOUGH * abs(guesses[1] - guesses[0])
    while len(guesses) < _MOST_TRIALS and np.isfinite(results).all() and results[-1] != results[-2]:
        slope = (results[-1] - results[-2]) / (guesses[-1] - guesses[-2])
        guess = guesses[-1] + (float(required) - results[-1]) / slope
        if abs(guess - answer) <= max(reach, _NEAR_ENOUGH * abs(answer) * (not kind.absolute)):
            return [(in_si(each), result) for each, result in zip(guesses, results, strict=True)]
        guesses.append(_rounded(guess, 4))
        results.append(outcome(guesses[-1]))
    return []
