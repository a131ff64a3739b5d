"""The solution as some of a person's lines have made it."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

import numpy as np

from ..answers.books import book_tables
from ..axial.method_choice import solve_along
from ..axial.solution import AxialSolution
from ..errors import ProblemError
from ..maths.evaluate import Array, floats, to_exact
from ..maths.symbols import names_in
from ..model.forward import QUICK
from ..physics.relations import Relation
from ..result.working import Term
from ..solver.variation import resolved
from ..solver.worked import Worked
from .vocabulary import places_in

GRID = np.linspace(0, 1, 2049)  # fractions of the length at which a person's own profile is kept


@dataclass(frozen=True, eq=False)
class Fact:
    """What one line says of one name. It has a value, a curve, a definition, a constant or other relations."""

    name: str
    line: int
    origin: int | None = None  # the wrong line or the guess from which it comes; None if it is sound
    value: float | None = None  # SI
    rounding: float = 0.0  # SI; for a definition, a share of its value
    curve: Array | None = None  # on the GRID, in SI
    definition: Term | None = None  # whose names are meanings
    constant: Mapping[str, float] | None = None  # of integration, as a number in each system of units
    relations: tuple[Relation, ...] = ()  # of another accepted method
    printed: tuple[float, ...] = ()  # the numbers by which later lines may quote it


@dataclass(eq=False)
class World:
    """A later fact about a name replaces an earlier one."""

    worked: Worked
    facts: Sequence[Fact] = ()
    overlay: Mapping[str, float] = field(default_factory=dict)  # values that stand, whatever the facts lead to
    is_true: bool = False  # it is our own solution, so its values are exact

    @cached_property
    def said(self) -> dict[str, Fact]:
        found: dict[str, Fact] = {}
        for fact in self.facts:
            found.pop(fact.name, None)
            found[fact.name] = fact
        return found

    @cached_property
    def _stated(self) -> dict[str, float]:
        return {name: fact.value for name, fact in self.said.items() if fact.value is not None}

    @cached_property
    def _upstream(self) -> dict[str, float]:
        """The stated values that the solution along the tube, or the search for an unknown, may rest on."""
        model = self.worked.model
        return {
            name: value for name, value in self._stated.items() if name in model.known and name not in model.outputs
        }

    @cached_property
    def _relations(self) -> tuple[Relation, ...]:
        return tuple(relation for fact in self.said.values() for relation in fact.relations)

    def _solved(self, changes: Mapping[str, Array | float]) -> Mapping[str, Array]:
        """Every value of the part with these changes; none if it then has no solution."""
        worked = self.worked
        model = worked.model.altered(self._relations) or worked.model
        wanted = [name for name in worked.values if name in model.known]
        arrays = {name: np.asarray(value, dtype=float)[()] for name, value in changes.items()}
        with suppress(ProblemError, ArithmeticError), np.errstate(all="ignore"):
            found = resolved(worked, arrays, wanted, model, 0, QUICK).values
            return {name: found[name] for name in wanted if name in found}
        return {}

    def _determined(self, changes: Mapping[str, float]) -> dict[str, float]:
        """The values that one set of changes leads to. A stated UA, for one, no longer fixes an unknown L."""
        found = {name: float(np.ravel(value)[0]) for name, value in self._solved(changes).items()}
        return {name: value for name, value in found.items() if np.isfinite(value)}

    @cached_property
    def _before_own_results(self) -> dict[str, float]:
        found = {name: float(value) for name, value in self.worked.values.items()}
        if self._upstream or self._relations:
            found |= self._determined(self._upstream)
        return found

    @cached_property
    def values(self) -> dict[str, float]:
        """In SI. A person goes on from their own outlet or profile, with the properties that they had."""
        found, own = self._before_own_results, self._own_results()
        if own:
            kept = {name: found[name] for name in ("Tm_mean", *self.worked.case.unknowns) if name in found}
            found = found | self._determined({**kept, **self._upstream, **own})
        return {**found, **own, **self._stated, **self.overlay}

    def _own_results(self) -> dict[str, float]:
        """The results of the tube that follow from the person's own profiles and results."""
        found, own, case = self._before_own_results, dict[str, float](), self.worked.case
        if self.worked.along is None:
            return self._of_their_profile()
        for name, fact in self.said.items():
            if fact.curve is not None:
                wall = self.profile("Ts", GRID * found["L"])
                own |= {"Tmo": float(self.profile("Tm", np.asarray(found["L"]))), "Tsi": wall[0], "Tso": wall[-1]}
                own |= {"Ts_max": wall.max(), "x_max": GRID[wall.argmax()] * found["L"]}
                name = "Tmo"
            elif fact.value is not None and name in self.worked.model.outputs:
                own[name] = fact.value
            else:
                continue
            capacity = found["mdot"] * found.get("cp", np.nan)
            if name == "Tmo":
                own["q"] = found["q"] + capacity * (own["Tmo"] - found["Tmo"])
            elif name == "q" and "Tmo" not in case.targets:
                own["Tmo"] = found["Tmo"] + (own["q"] - found["q"]) / capacity
            elif name == "x_max":
                own["Ts_max"] = float(self.profile("Ts", np.asarray(own["x_max"])))
            if name in ("q", "Tmo") and "Tmo" in own and fact.curve is None and self.worked.axial.flux_is_prescribed:
                own["Tso"] = found["Tso"] + own["Tmo"] - found["Tmo"]
            if name in ("q", "Tmo", "Tso") and "Tso" in own and fact.curve is None and found["x_max"] == found["L"]:
                own["Ts_max"] = own["Tso"]
        return {name: value for name, value in own.items() if name not in case.targets}

    def _of_their_profile(self) -> dict[str, float]:
        """What follows at a section from the person's own T(r)."""
        fact, found = self.said.get("T_across(x)"), self._before_own_results
        if fact is None or fact.curve is None or not self.worked.model.across[0].is_of_the_fluid:
            return {}
        derivation, places = self.worked.model.across[0], places_in(self.worked, found, GRID)
        flow = derivation.values_of("φ", found, places) * (places if derivation.span.is_round else 1)
        own = {"Tm": running_integral(flow * fact.curve)[-1] / running_integral(flow)[-1], "Ts": fact.curve[-1]}
        return own | {"T_axis": float(np.interp(0, places, fact.curve))}

    @cached_property
    def table_errors(self) -> dict[str, float]:
        """How far each value moves if every property that the person has not stated is from another book's table."""
        errors, options = book_tables(self.worked.case).errors, self.worked.options
        looked_up = [name for name in errors if name in options and options[name].compute]
        if not looked_up:
            return {}
        found = {
            name: share * self.values.get(name, 0) for name, share in (("Pr", 0.02), ("nu", 0.02), ("alpha", 0.02))
        }
        if unstated := [name for name in looked_up if name not in self._stated and name not in self.worked.case.tables]:
            factors = np.hstack([np.ones((len(unstated), 1)), 1 + np.diag([errors[name] for name in unstated])])
            rows = {name: self._before_own_results[name] * row for name, row in zip(unstated, factors, strict=True)}
            for name, values in self._solved({**self._upstream, **rows}).items():
                found[name] = max(found.get(name, 0), float(np.nansum(np.abs(np.ravel(values) - np.ravel(values)[0]))))
        return {name: error for name, error in found.items() if name not in self._stated}

    @cached_property
    def _axial(self) -> AxialSolution | None:
        worked, found = self.worked, self._before_own_results
        if all(found[name] == float(worked.values[name]) for name in worked.model.tube.inputs):
            return worked.axial
        with suppress(ProblemError, ArithmeticError, ValueError):
            return solve_along(
                worked.model.tube, {name: to_exact(value) for name, value in found.items() if np.isfinite(value)}
            )
        return None

    @cached_property
    def _by_the_model(self) -> Callable[[str, bytes], Array]:
        """The search for a mend asks for the same few points many times."""

        def along(name: str, packed: bytes) -> Array:
            axial, positions = self._axial, np.frombuffer(packed)
            if axial is None:
                return positions * np.nan
            if name != "h":
                return axial.profile(name, positions)
            films = [floats(piece.h, {**self._before_own_results, "x": positions}) for piece in axial.pieces]
            return np.select([positions <= float(piece.end) for piece in axial.pieces], films, np.nan)

        return lru_cache(maxsize=256)(along)

    def profile(self, name: str, positions: Array) -> Array:
        """nan outside the tube, though a position may pass the outlet by its rounding."""
        if self.worked.along is None:
            return self._across(name, positions)
        length = self._before_own_results["L"]
        positions = np.where((positions > length) & (positions < 1.005 * length), length, positions)

        def by_the_model(profile: str) -> Array:
            return self._by_the_model(profile, positions.astype(float).tobytes()).reshape(positions.shape)

        def own(profile: str) -> Array | None:
            fact = self.said.get(f"{profile}(x)")
            if fact is None or fact.curve is None:
                return None
            return np.asarray(np.interp(positions, GRID * length, fact.curve, np.nan, np.nan))

        if (curve := own(name)) is not None:
            return curve
        mean, flux, is_heated = own("Tm"), own("flux"), self.worked.axial.flux_is_prescribed
        if name == "Tm" and flux is not None:
            return self._warmed_by(self.said["flux(x)"], positions)
        if (mean is None and flux is None) or name != ("Ts" if is_heated else "flux"):
            return by_the_model(name)
        fluid, film = self.profile("Tm", positions), by_the_model("h")
        if is_heated:
            return np.asarray(fluid + (by_the_model("flux") if flux is None else flux) / film)
        return np.asarray(film * (by_the_model("Ts") - fluid))

    def _across(self, name: str, positions: Array) -> Array:
        fact, values = self.said.get(f"{name}(x)"), self.values
        if fact is None or fact.curve is None:
            return (
                self.worked.model.across[0].values_of(name, values, positions)
                if self._has(name)
                else positions * np.nan
            )
        start, end = places_in(self.worked, values, np.arange(2))
        return np.asarray(np.interp((positions - start) / (end - start), GRID, fact.curve))

    def _has(self, profile: str) -> bool:
        return names_in(self.worked.model.across[0].profiles[profile]) - {"η"} <= self.values.keys()

    def _warmed_by(self, flux: Fact, positions: Array) -> Array:
        found = self._before_own_results
        assert flux.curve is not None
        perimeter = float(floats(self.worked.model.duct.perimeter, found))
        rises = running_integral(flux.curve) * found["L"] * perimeter / (found["mdot"] * found["cp"])
        return np.asarray(found["Tmi"] + np.interp(positions, GRID * found["L"], rises, np.nan, np.nan))


def running_integral(curve: Array) -> Array:
    """Over the GRID, by trapezoids."""
    return np.append(0, np.cumsum(curve[1:] + curve[:-1])) * GRID[1] / 2
