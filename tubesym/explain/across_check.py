"""The value of one side of a step across the section: slopes by differences, and integrals by quadrature."""

from itertools import pairwise

import numpy as np
import sympy as sp

from ..maths.evaluate import Array, as_floats, floats
from ..maths.notation import At, Chained, Derived, Integrated, Slope
from ..maths.symbols import Expr, Symbol, Tm, names_in, outermost
from ..radial.derivation import Derivation
from ..radial.geometry import eta
from ..radial.quadrature import across, names_of, on_arrays, panels_for
from ..result.steps import Step
from ..solver.worked import Worked

_PLACES = np.array([0.3183, 0.8147])  # of η, at which no formula is likely to be special
_STEP = 1e-3  # of η, for differences of the fourth order. Twice that shows their error
_NOISE = 1e-7  # of a side; what rounding leaves of a second difference
_CALCULUS = (At, Derived, Integrated)


class AcrossTester:
    """A step that gives a result is tested on the solution. The others hold at any section, so one is made up."""

    def __init__(self, worked: Worked, derivation: Derivation) -> None:
        self._derivation, self._solution = derivation, as_floats(worked.values)
        self._is_made_up = "temperature_profile" not in worked.case.across and (
            derivation.is_of_the_fluid or worked.case.is_along_tube
        )
        self._values = self._solution

    def _with_stand_ins(self, is_made_up: bool) -> dict[str, Array]:
        stand_ins, kept = self._derivation.stand_ins, set(names_of(self._derivation.profiles.get("φ", eta)))
        kept |= {"D", "plate_spacing", "um"}
        values = {
            name: value
            for name, value in self._solution.items()
            if not is_made_up or name in kept or name not in stand_ins
        }
        for _ in stand_ins:
            for name, expr in stand_ins.items():
                if name not in values and set(names_of(expr)) <= values.keys():
                    values[name] = on_arrays(expr, values)
        return values

    def _value(self, expr: Expr, places: Array, step: float) -> Array:
        span = self._derivation.span
        expr = expr.xreplace({Slope(Tm): Symbol("dTdx")})
        calls = {call: Symbol(f"#{n}") for n, call in enumerate(set(outermost(expr, _CALCULUS)))}
        found = {symbol.name: self._calculus(call, places, step) for call, symbol in calls.items()}
        position = floats(span.start, self._values) + floats(span.width, self._values) * places
        here = {**self._values, eta.name: places, span.coordinate.name: position, **found}
        return np.asarray(floats(expr.xreplace(calls).replace(Chained, sp.Mul), here) + 0 * places)

    def _calculus(self, call: Expr, places: Array, step: float) -> Array:
        derivation, span = self._derivation, self._derivation.span
        body, variable, *ends = call.args
        if isinstance(call, At):
            share = variable if variable == eta else span.share.xreplace({span.coordinate: variable})
            return across(derivation.profiles[body.name], self._values, self._value(share, places, step))
        scale = 1 if variable == eta else floats(span.width, self._values)
        if isinstance(call, Derived):
            far, near = (
                self._value(body, places + n * step, step) - self._value(body, places - n * step, step) for n in (2, 1)
            )
            return np.asarray((8 * near - far) / (12 * step * scale))
        typed = [derivation.profiles[name] for name in ("φ", "T_across") if name in derivation.profiles]
        panels = panels_for(
            sp.Tuple(*(each for each in typed if set(names_of(each)) <= self._values.keys())), self._values
        )
        length = abs(scale) * np.sign(floats(ends[1] - ends[0], self._values))
        return np.asarray((self._value(body, panels.nodes, step) * panels.weights).sum() * length)

    def error(self, step: Step) -> float:
        """Raises ArithmeticError if a side has no value."""
        span, self._values = self._derivation.span, self._with_stand_ins(self._is_made_up and not step.gives)
        named = set[str]().union(*map(names_in, step.sides)) - {
            eta.name,
            span.coordinate.name,
            *self._derivation.profiles,
        }
        if not named <= self._values.keys():
            raise ArithmeticError("it names what this part lacks")
        places = _PLACES
        if step.place is not None:
            places = np.ravel(floats(span.share.xreplace({span.coordinate: step.place}), self._values))
        try:
            fine, rough = ([self._value(side, places, size) for side in step.sides] for size in (_STEP, 2 * _STEP))
        except KeyError:
            raise ArithmeticError("a profile rests on what this part lacks") from None
        if not np.isfinite(fine).all():
            raise ArithmeticError("a side has no value")
        size, errors = np.abs(fine).max() or 1.0, [0.0]
        for (first, second), (third, fourth) in zip(pairwise(fine), pairwise(rough), strict=True):
            allowed = 2 * (np.abs(first - third) + np.abs(second - fourth)) + _NOISE * size
            errors.append(float(np.max(np.abs(first - second) - allowed)) / size)
        return max(errors)
