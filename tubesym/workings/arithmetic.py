"""The value of a Term in a World, on arrays. Its names are meanings by now."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cache, reduce
from itertools import pairwise
from typing import Any

import numpy as np

from ..maths.evaluate import Array, as_floats
from ..problem.case import Case
from ..problem.display import unit_for
from ..problem.value import Value
from ..quantities.kinds import LENGTH, Kind
from ..quantities.units import Unit, read_unit
from ..result.working import Term
from .vocabulary import Vocabulary, places_in
from .worlds import World

FUNCTIONS: dict[str, Callable[..., Any]] = {
    **{
        name: getattr(np, name) for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh", "exp", "sqrt", "abs", "log10")
    },
    **{
        f"{arc}{name}": getattr(np, f"arc{name}")
        for arc in ("a", "arc")
        for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh")
    },
    **{
        "ln": np.log,
        "log": np.log,
        "log_10": np.log10,
        "arcosh": np.arccosh,
        "erf": np.vectorize(math.erf, otypes=[float]),
    },
    **{"cot": lambda u: 1 / np.tan(u), "sec": lambda u: 1 / np.cos(u), "csc": lambda u: 1 / np.sin(u)},
    **dict.fromkeys(("acot", "arccot"), lambda u: np.arctan(1 / u)),
    **{"min": lambda *terms: reduce(np.minimum, terms), "max": lambda *terms: reduce(np.maximum, terms)},
}
_OPERATIONS = {"+": np.add, "-": np.subtract, "*": np.multiply, "/": np.divide, "^": np.power, "neg": np.negative}
_STEP = 1e-5  # of the length: that of a central difference, whose error is then about 1e-9
_STEP_ACROSS = 2e-4  # of the section; larger, so that a second difference keeps six digits
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(32)
_MOST_JOINTS = 8  # at which an integral is split


@dataclass(frozen=True)
class System:
    """The units in which a line's bare numbers are meant."""

    scale: str  # of temperatures
    us_case: Case | None = field(default=None, compare=False)  # the problem, if they are its US units

    def unit(self, kind: Kind) -> Unit:
        if kind.absolute or kind.dimension == read_unit("K").dimension:
            return read_unit(self.scale)
        return read_unit(unit_for(self.us_case, kind)) if self.us_case else _coherent(kind)

    def number(self, number: Array | float, unit: Unit, is_absolute: bool = False) -> Array:
        """Of a value that has its unit. Where zero is not absolute zero, kelvins within a formula are a difference."""
        own = self.unit(Kind(unit.dimension))
        is_absolute = bool(unit.scale) and not unit.is_difference and (is_absolute or not own.zero)
        return np.asarray(own.from_si(unit.to_si(np.asarray(number), is_absolute), is_absolute))


@cache
def _coherent(kind: Kind) -> Unit:
    return Unit(Fraction(1), kind.dimension)


def systems_for(case: Case) -> list[System]:
    found = [System("°C"), System("K")]
    return [System("°F", case), System("°R", case), *found] if case.system == "US" else found


@dataclass(frozen=True)
class Setting:
    world: World
    vocabulary: Vocabulary
    system: System
    x: Array  # in metres
    shifts: Mapping[object, Array] = field(default_factory=dict)  # to a meaning in SI, or to the number with that id
    forced: Mapping[str, Array] = field(default_factory=dict)  # in place of the world's values, in SI; `d` + a slope
    bound: Mapping[str, Array] = field(default_factory=dict)  # the variables of integrals, in the system's units

    def __call__(self, term: Term) -> Array:
        if term.op in _OPERATIONS:
            return np.asarray(_OPERATIONS[term.op](*map(self, term.args)))
        if term.op == "call":
            return np.asarray(FUNCTIONS[term.text](*map(self, term.args)))
        if term.op == "name":
            return self.named(term.text)
        if term.op == "at":
            if term.args[0].text == "x" and "x" not in self.bound:
                return self.named(term.text)
            return replace(self, x=self.in_metres(self(term.args[0])), forced={}, bound={}).named(term.text)
        if term.op == "d":
            return self._slope(term.args[0])
        if term.op == "integral":
            return self._integral(term)
        return np.ones(()) if term.op == "dx" else self.amount(term)

    def amount(self, term: Term, is_absolute: bool = False) -> Array:
        value: Value | None = term.value
        assert value is not None
        number = self(term.args[0]) if term.op == "unit" else float(value.number) + self.shifts.get(id(term), 0)
        return self.system.number(number, value.unit, is_absolute) if value.unit_text else np.asarray(number)

    def in_metres(self, number: Array) -> Array:
        return np.asarray(self.system.unit(LENGTH).to_si(number, False))

    def named(self, meaning: str) -> Array:
        if meaning in self.bound:
            return self.bound[meaning]
        if meaning.startswith("-"):
            return -self.named(meaning[1:])
        if meaning == "pi":
            return np.asarray(np.pi)
        fact, kind = self.world.said.get(meaning), self.vocabulary.kind(meaning)
        if kind is None and meaning in self.forced:
            return self.forced[meaning]
        if fact and fact.definition:
            return self(fact.definition) * (1 + self.shifts.get(meaning, 0))
        if kind is None:
            return np.asarray(fact.constant[self.system.scale] if fact and fact.constant else np.nan) * (
                1 + self.shifts.get(meaning, 0)
            )
        return np.asarray(self.system.unit(kind).from_si(self.in_si(meaning), kind.absolute))

    def in_si(self, meaning: str) -> Array:
        world, shift = self.world, self.shifts.get(meaning, 0)
        if meaning in self.forced:
            return self.forced[meaning]
        if meaning == "x":
            return self.x
        if meaning in self.vocabulary.formulas and meaning not in world.said:
            in_si = replace(self, system=System("K"), bound={}, shifts={})
            value = in_si(self.vocabulary.formulas[meaning])
            return value * (1 + shift) if self.vocabulary.is_a_profile(meaning) else value + shift
        if not meaning.endswith("(x)"):
            return np.asarray(world.values.get(meaning, np.nan) + shift)
        profile, kind = world.profile(meaning[:-3], np.asarray(self.x)), self.vocabulary.kind(meaning)
        origin = (
            float(world.worked.values["Ts" if world.worked.along is None else "Tmi"]) if kind and kind.absolute else 0
        )
        return np.asarray(profile + shift * (profile - origin))

    def _slope(self, term: Term) -> Array:
        start, end = sorted(places_in(self.world.worked, as_floats(self.world.worked.values), np.arange(2)))
        step = (end - start) * (_STEP if self.world.worked.along else _STEP_ACROSS)
        before, after = self.x - step, self.x + step
        if self.world.worked.along:  # a profile across the section goes on smoothly for a step beyond its ends
            before, after = np.maximum(before, start), np.where(self.x <= end, np.minimum(after, end), after)

        def at(x: Array) -> Array:
            """A profile that is forced moves along its forced slope."""
            slopes = {name: self.forced[f"d{name}"] for name in self.forced if f"d{name}" in self.forced}
            moved = {name: self.forced[name] + slope * (x - self.x) for name, slope in slopes.items()}
            return replace(self, x=x, forced={**self.forced, **moved}, bound={})(term)

        low, high = at(before), at(after)
        return np.asarray((high - low) / (after - before) * self.in_metres(np.ones(())))

    def _integral(self, term: Term) -> Array:
        """By Gauss's rule between the joints. Without limits it is taken along the tube, from the inlet to x."""
        integrand, *ends = term.args
        if not ends and term.text != "x":
            slope = Term("d", (Term("at", (Term("name", text="x"),), term.text),))
            return self._integral(Term("integral", (Term("*", (integrand, slope)),), "x"))
        low, high = map(self, ends) if ends else (np.zeros(()), self.named("x"))
        pieces = self.world.worked.along.pieces if self.world.worked.along else []
        joints = [float(piece.end) / self.in_metres(np.ones(())) for piece in pieces[:-1][:_MOST_JOINTS]]
        least, most = np.minimum(low, high), np.maximum(low, high)
        cuts = [least, *(np.clip(joint, least, most) for joint in joints), most]
        rank = max(
            np.ndim(each)
            for each in (low, high, self.x, *self.shifts.values(), *self.bound.values(), *self.forced.values())
        )
        nodes, total = _NODES.reshape(-1, *[1] * rank), np.zeros(())
        for start, end in pairwise(cuts):
            variable = (start + end) / 2 + (end - start) / 2 * nodes
            if term.text == "x":
                inside = replace(self, x=self.in_metres(variable), forced={})
            else:
                inside = replace(self, bound={**self.bound, term.text: variable})
            total = total + (end - start) / 2 * np.tensordot(_WEIGHTS, inside(integrand) * np.ones_like(nodes), 1)
        return np.asarray(total * np.sign(high - low))
