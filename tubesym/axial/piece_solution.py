"""The interface that every method of solving the energy balance implements, one smooth piece at a time."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from ..maths.evaluate import Array, Real, Values, as_floats, exact, floats
from ..maths.notation import with_profiles_named
from ..maths.symbols import Expr, Tm, derivative, names_in, substitute, x
from ..result.steps import Step, Words
from .closed.stationary import Family, family_of
from .extremes import Candidate, Turns, stationary_points
from .pieces import Piece
from .tube import PROFILES, Tube


@dataclass(frozen=True)
class StepContext:
    """What the steps of a solution may take for granted. The solution itself runs on trial values too."""

    has: Callable[[str], bool]  # does the problem determine a number for this name?
    supply: Callable[[], Words]  # what the flux across the film must equal, where that is not linear in Ts
    is_only_piece: bool


class PieceSolution(ABC):
    """Tm, Ts, flux and any further profile on one piece. A method gives the abstract parts; the rest follows."""

    is_closed = False  # are the profiles formulas, and so good to 100 digits?
    noise = 1e-11  # if not, the error of a temperature, relatively

    def __init__(self, tube: Tube, values: Values, index: int, piece: Piece, inlet: Expr) -> None:
        """`inlet` is the symbol for Tm at the start of the piece."""
        self.tube, self.values, self.index, self.piece, self.inlet = tube, values, index, piece, inlet

    @abstractmethod
    def _state(self, position: Real) -> dict[str, Real]:
        """Tm, Ts and flux at one x."""

    @abstractmethod
    def _along(self, name: str, positions: Array) -> Array:
        """Tm, Ts or flux at many, in doubles."""

    @abstractmethod
    def _formula(self, name: str) -> Expr | None:
        """Tm, Ts or flux as a formula in x, if it has one."""

    @abstractmethod
    def _searched_turns(self, name: str) -> Iterator[tuple[Real, int]]:
        """(x, 1 for a peak or -1 for a trough) of a temperature profile, by a numerical search."""

    @abstractmethod
    def steps(self, context: StepContext) -> Iterator[Step]:
        """From the wall condition to Tm(x) and Ts(x)."""

    def why_numerical(self) -> str:
        """Why no formula was found, if one was sought."""
        return ""

    def changes_of_method(self) -> Iterator[tuple[float, tuple[str, bool], tuple[str, bool]]]:
        """Where the properties vary: each place at which h or f comes to be found in another way."""
        yield from ()

    def modes_at(self, position: Real) -> dict[str, Array]:
        """For a method that sums modes: each quantity that its steps give an index, with a value for each mode."""
        return {}

    def outlet_formula(self) -> Expr | None:
        """Tm at the end of the piece."""
        return None

    def heat_formula(self) -> Expr | None:
        """The heat that the fluid gains on the piece."""
        return None

    def integral_formula(self, name: str) -> Expr | None:
        """One of the tube's integrals, over the piece."""
        return None

    def wall_integral(self) -> Expr | None:
        """The integral of Ts over the piece."""
        return None

    def formula(self, name: str) -> Expr | None:
        if name in PROFILES:
            return self._formula(name)
        return self._further_from(name, {profile: self._formula(profile) for profile in PROFILES})

    def state(self, position: Real) -> dict[str, Real]:
        """Every profile at one x."""
        found = self._state(position)
        if self.tube.further:
            at = {**self.values, **found, "x": position} | {f"{name}(x)": value for name, value in found.items()}
            found |= {name: exact(with_profiles_named(each.formula), at) for name, each in self.tube.further.items()}
        return found

    def inputs_at(self, positions: Array) -> Values:
        """The tube's inputs in doubles, as they are at these positions."""
        return as_floats({name: self.values[name] for name in self.tube.inputs})

    def along(self, name: str, positions: Array) -> Array:
        """A profile at many x, in doubles. The coefficients "h" and "U" count as profiles here."""
        if name in PROFILES:
            return self._along(name, positions)
        at = {**self.inputs_at(positions), "x": positions}
        if name in self.tube.further:
            formula = with_profiles_named(self.tube.further[name].formula)
            at |= {f"{profile}(x)": self._along(profile, positions) for profile in PROFILES}
        else:
            formula = {"h": self.piece.law.h, "U": self.piece.law.conductance}[name]
        return floats(formula, at) * np.ones_like(positions)

    def in_fluid_temperature(self, name: str) -> Expr | None:
        """A profile as a formula in x and Tm, if the wall law gives it as one."""
        law = self.piece.law
        if law.Ts is None:
            return None
        by_law = {"Tm": Tm, "Ts": law.Ts, "flux": law.flux}
        if name in PROFILES:
            return by_law[name]
        return self._further_from(name, by_law)

    def _further_from(self, name: str, profiles: Mapping[str, Expr | None]) -> Expr | None:
        formula = with_profiles_named(self.tube.further[name].formula)
        known = {f"{profile}(x)": expr for profile, expr in profiles.items() if expr is not None}
        if any(f"{profile}(x)" in names_in(formula) - known.keys() for profile in PROFILES):
            return None
        return substitute(formula, known)

    def slope(self, name: str) -> Expr | None:
        """A profile's derivative as a formula in x. That needs no closed form for Tm if Tm drops out of it."""
        law, profile = self.piece.law, self.in_fluid_temperature(name)
        if profile is None or law.conductance is None:
            return None
        slope = (derivative(profile) if self.tube.case.points else profile.diff(x)) + profile.diff(
            Tm
        ) * self.tube.balance.slope(law.flux)
        if not slope.has(Tm):
            return slope
        formula = self.formula(name)
        if formula is None:
            return None
        return formula.diff(x)

    def family(self, name: str) -> Family | None:
        """The roots of a profile's slope, if they have a closed form."""
        formula = self.formula(name)
        if formula is None or self.tube.case.points:  # between points it would be a formula of bare numbers
            return None
        return family_of(formula)

    def turns(self, name: str) -> Turns:
        """The points inside the piece at which a temperature profile turns."""

        def height(position: Real) -> Real:
            return self.state(position)[name]

        family = self.family(name)
        if family is not None and not family.has_roots:
            return Turns((), is_searched=False)
        if (slope := self.slope(name)) is not None:
            with suppress(ArithmeticError):
                closed = None if family is None else self.formula(name)
                points = stationary_points(self.index, self.piece, closed, slope, self.values, height)
                return Turns(tuple(points), is_searched=False)
        searched = self._searched_turns(name)
        points = [Candidate("stationary", self.index, place, height(place), None, -way) for place, way in searched]
        return Turns(tuple(points), is_searched=True)
