"""What a derivation across the section ends in: relations for the model, steps for the report, and its profiles."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

import numpy as np

from ..errors import ProblemError
from ..maths.evaluate import Array, Values
from ..maths.symbols import Expr, Magnitude, Segmented, Symbol, names_in
from ..physics.relations import Relation, Requirement, Statement, computed, define, s
from ..physics.relations import decimal as d
from ..problem.case import Case
from ..quantities.table import NAMES
from ..result.steps import Step, Words
from .geometry import Span, eta
from .integrals import is_closed, slope
from .quadrature import across, names_of, on_arrays

SAMPLES = np.linspace(0, 1, 65)  # of η, at which a typed profile is tried
BY_QUADRATURE = "No closed form was found, so it is worked out by quadrature."
_ROUND_OFF = 1e-12  # of the width; a point this near to the surface of a core is not beyond its gap
_NUDGE = 1e-4  # of the width; the step of a one-sided difference of the second order
_DRAWN = 61  # points
_AGREES = d("0.005")  # relatively; what a constant of three figures does


class Fault(NamedTuple):
    """A profile for which `holds`, given arrays of the inputs `names`, is refused."""

    key: str
    cause: str
    remedy: str
    names: tuple[str, ...]
    holds: Callable[[Values], Array]


def sampled(expr: Expr, values: Values, places: Array = SAMPLES) -> Array:
    """A formula without integrals. The last axis is that of the places."""
    inputs = {name: np.asarray(values[name], dtype=float)[..., None] for name in names_of(expr)}
    return np.asarray(on_arrays(expr, {**inputs, eta.name: places}) + 0 * places)


def _relation(name: str, expr: Expr) -> Relation:
    if is_closed(expr):
        return define(name, expr)
    return computed(name, partial(_by_name, partial(on_arrays, expr), names_of(expr)), names_of(expr), "")


def _by_name(function: Callable[[Values], Array], names: tuple[str, ...], *inputs: Array) -> Array:
    return function(dict(zip(names, inputs, strict=True)))


@dataclass
class Derivation:
    """It is filled in as a book would be written: each step after those that it rests on."""

    case: Case
    span: Span
    reach: tuple[Expr, Expr]  # the least and the greatest position at which the temperature is known
    is_of_the_fluid: bool
    statements: list[Statement] = field(default_factory=list)
    steps: list[Step] = field(default_factory=list)
    profiles: dict[str, Expr] = field(default_factory=dict)  # in η, by the name under which steps show each
    temperature: Expr | None = None  # in the coordinate and the inputs, if it has a closed form
    stand_ins: dict[str, Expr] = field(default_factory=dict)  # for what a step names, though the part may lack it
    essential: list[str] = field(default_factory=list)  # worked out even if they rest on inputs that are left out
    is_numerical: bool = False

    def step(self, key: str, words: str | Words, *sides: Expr | None, **details: object) -> None:
        """It rests on the step before. A side that is None or has no closed form is not printed."""
        printed = tuple(dict.fromkeys(side for side in sides if side is not None and is_closed(side)))
        if isinstance(words, str):
            words = (words,)
        details.setdefault("needs", tuple(step.key for step in self.steps[-1:]))
        self.steps.append(Step(key, words, printed, is_across=True, **details))  # type: ignore[arg-type]

    def result(self, name: str, words: str, *sides: Expr | None, needs: Iterable[str] | None = None) -> None:
        """A step whose last side gives the name. If the problem states that name too, the two must agree."""
        if name in self.case.own_names:
            if name in ("u_max", "T_axis"):  # nothing rests on these
                return
            cause = f"the file uses this name as its own, and this problem needs the {NAMES[name].meaning}"
            raise ProblemError(cause, "Give your quantity another name", key=name)
        if name in self._stated:
            self._must_agree(name)
            name = f"{name}_by_profile"
        if not is_closed(sides[-1]) and not self.is_numerical:
            words, self.is_numerical = f"{BY_QUADRATURE} {words}", True
        self.statements.append(_relation(name, sides[-1]))
        details = {} if needs is None else {"needs": tuple(needs)}
        self.step(name, words, Symbol(name), *sides, gives=name, **details)

    @property
    def _stated(self) -> set[str]:
        case = self.case
        in_formulas = set[str]().union(*map(names_in, case.across.values()))
        given = {name for name in ("um", "Tm", "Ts", "flux") if name in in_formulas or name in case.values}
        if "um" not in case.set_across:
            given.add("um")
        return given & {"um"} if "temperature_profile" not in case.across else given

    def _must_agree(self, name: str) -> None:
        found, size = s[f"{name}_by_profile"], s[name]
        if name in ("Tm", "Ts"):
            size = s.T_axis - (s.Ts_by_profile if "Ts" in self._stated else s.Ts)
        key = "velocity_profile" if name == "um" else "temperature_profile"
        cause = f"it gives {name} = {{={found}}}, and the problem's own {name} is {{={name}}}"
        remedy = f"Correct the profile; or if {name} is only a constant in it, give that another name"
        self.statements.append(Requirement(Magnitude(found - s[name]) <= _AGREES * Magnitude(size), key, cause, remedy))
        self.essential += [found.name] * (name != "um" or "um" in names_in(self.case.across[key]))

    def refuse(self, name: str, faults: list[Fault]) -> None:
        """`name` gets the place of the first fault that holds, counted from the last; or 0 if none does."""
        names = tuple(sorted({each for fault in faults for each in fault.names}))
        ranked = list(enumerate(reversed(faults), 1))

        def worst(values: Values) -> Array:
            found = np.zeros(())
            for rank, fault in ranked:
                found = np.where(fault.holds(values), rank, found)
            return found

        self.statements.append(computed(name, partial(_by_name, worst, names), names, ""))
        self.statements += [Requirement(s[name] < rank, *fault[:3]) for rank, fault in reversed(ranked)]
        self.essential.append(name)

    def formula_of(self, profile: str) -> Expr | None:
        """Of T_across or T_slope, in the coordinate. In a clad rod, that of its core."""
        formula = self.temperature.args[1] if isinstance(self.temperature, Segmented) else self.temperature
        if formula is None or profile == "T_across":
            return formula
        return slope(formula, self.span.coordinate)

    def values_of(self, profile: str, values: Values, positions: Array) -> Array:
        """At these values of the coordinate."""
        if profile == "T_slope" and profile not in self.profiles:
            nudge = _NUDGE * float(on_arrays(self.span.width, values))
            inward = np.where(np.abs(positions - on_arrays(self.span.end, values)) < 3 * abs(nudge), -nudge, nudge)
            here, near, far = (self.values_of("T_across", values, positions + n * inward) for n in range(3))
            return np.asarray((4 * near - 3 * here - far) / (2 * inward))
        start, width = (float(on_arrays(each, values)) for each in (self.span.start, self.span.width))
        if self.span.is_half_a_gap:
            positions = np.abs(positions)
        shares = (positions - start) / width
        return across(self.profiles[profile], values, np.where(np.abs(shares - 1) < _ROUND_OFF, 1.0, shares))

    def drawn_velocity(self, values: Values) -> Array:
        """Over its greatest value, from one wall to the other."""
        shares = np.abs(np.linspace(-1, 1, _DRAWN)) if self.span.start == 0 else np.linspace(0, 1, _DRAWN)
        shape = across(self.profiles["φ"], values, shares)
        return np.asarray(shape / np.abs(shape).max())


def not_finite(key: str, expr: Expr, span: Span) -> list[Fault]:
    """A profile that has no value on the axis, or somewhere else."""

    def fault(where: str, places: Array) -> Fault:
        return Fault(
            key,
            f"it is not finite and real {where}",
            f"Correct it, so that it has a value for each {span.coordinate} across the section",
            names_of(expr),
            lambda values: np.asarray(~np.isfinite(sampled(expr, values, places)).all(axis=-1)),
        )

    middle = "on the axis" if span.is_round else "in the mid-plane"
    return [fault(middle, SAMPLES[:1])] * (span.start == 0) + [fault("all across the section", SAMPLES)]


def constants_of_integration(case: Case) -> tuple[Expr, Expr]:
    """Two symbols for constants of integration that the problem does not use."""
    letter = next((each for each in "CBK" if not {f"{each}1", f"{each}2"} & case.parameters.keys()), "const")
    return Symbol(f"{letter}1"), Symbol(f"{letter}2")
