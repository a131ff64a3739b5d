"""One part of a problem, solved: every number, the formula that gave it, and what was checked."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
import sympy as sp

from ..axial.outputs import FEW_PIECES, Outputs
from ..axial.solution import AxialSolution
from ..axial.tube import HOTTEST, PROFILES, Extreme
from ..check.bounds import PROOFS
from ..errors import Caution
from ..maths.evaluate import Array, Real, as_floats
from ..maths.symbols import Expr, names_in, substitute
from ..model.graph import Model
from ..model.state import State
from ..physics.relations import Option
from ..problem.case import Case
from ..quantities.table import NAMES
from ..result.check import Check
from ..result.margins import Allowed, Requirement, Uncertainty

if TYPE_CHECKING:
    from ..axial.cases.decision import Cases

SCAFFOLDING = (
    "q_trial",
    "q_mean",
    "R_beyond",
    "R_solid",
    "f_smooth",
    "fRe",
    "Nu_fd",
    "aspect",
    "D_wall",
    "Twall",
    "area_source",
    "C_lattice",
    "Re_flow",
    "outer_aspect",
    "outer_f",
    "outer_Nu_fd",
    *("velocity_fault", "temperature_fault", "source_fault", "theta_mean", "bessel_zero"),
    *("um_by_profile", "Tm_by_profile", "Ts_by_profile", "flux_by_profile"),
)
_LEADING = ("q", "Tmo", "Tsi", "Tso", "Ts_max", "x_max", "Tsolid_max", "x_solid", "Ts_min", "x_min", "Ts_mean")


@dataclass
class Worked:
    model: Model
    values: dict[str, Real]  # exact, in SI; where an input is missing they rest on a trial value for it
    options: dict[str, Option]  # how each relation was met, in the order of work
    along: AxialSolution | None  # None for one cross-section, or without heating
    outputs: Outputs
    iteration: State | None
    formulas: dict[str, Expr] = field(default_factory=dict)  # one step each, so they may use each other's names
    undetermined: set[str] = field(default_factory=set)  # names whose values rest on a missing input
    undecided: set[str] = field(default_factory=set)  # "max" or "min", if which point wins rests on one too
    tested: set[str] = field(default_factory=set)  # or if one point won in random trials, which is no proof
    cases: dict[str, "Cases"] = field(default_factory=dict)  # of each maximum that rests on missing inputs and has them
    other_solutions: list[dict[str, float]] = field(default_factory=list)
    checks: list[Check] = field(default_factory=list)
    cautions: list[Caution] = field(default_factory=list)
    by_entry_solution: "Worked | None" = None  # the same tube, where it stands beside a textbook solution
    with_local_properties: "Worked | None" = None  # likewise
    uncertainties: dict[str, Uncertainty] = field(default_factory=dict)
    requirements: list[Requirement] = field(default_factory=list)
    allowed: Allowed | None = None
    _expanded: dict[str, Expr | None] = field(default_factory=dict)

    @property
    def case(self) -> Case:
        return self.model.case

    @property
    def axial(self) -> AxialSolution:
        assert self.along is not None, "this part has no solution along the tube"
        return self.along

    @property
    def has_many_pieces(self) -> bool:
        """Are there too many for formulas of the whole tube to be of use?"""
        return self.along is not None and len(self.along.pieces) > FEW_PIECES

    def has(self, name: str) -> bool:
        """Is there a number for this name that the problem determines?"""
        return name in self.values and name not in self.undetermined

    def has_profile(self, name: str) -> bool:
        """Are there numbers for Tm, Ts or flux all along the tube?"""
        if self.along is None:
            return False
        formula = self.profile_formula(name)
        if formula is None and name == "Tm":
            return self.has("Tmo") and self.has("Tmi")
        if formula is None:
            return all(map(self.has, self.model.tube.inputs))
        if len(self.axial.pieces) > 1 and not self.has("q"):
            return False
        return all(map(self.has, names_in(formula) - {"x"} | {"L"}))

    @property
    def has_profile_across(self) -> bool:
        """Is there one section, with a temperature at each position across it? That may rest on trial values."""
        if not self.model.across or self.along is not None or not self.case.is_heated:
            return False
        derivation = self.model.across[0]
        return names_in(derivation.profiles["T_across"] * derivation.span.width) - {"η"} <= self.values.keys()

    def temperature_across(self, positions: Array) -> Array:
        """At these values of r or y; nan if there is none."""
        if not self.has_profile_across:
            return np.full(np.shape(positions), np.nan)
        return self.model.across[0].values_of("T_across", as_floats(self.values), positions)

    @property
    def passed(self) -> bool:
        return all(check.passed for check in self.checks)

    @property
    def is_proved(self) -> bool:
        """Is the hottest point proved to be so? With inputs missing, that means for all positive values of them."""
        return self.proves(HOTTEST)

    def proves(self, extreme: Extreme) -> bool:
        if extreme.key in self.undecided | self.tested:
            return False
        return self.passed and any(check.name == PROOFS.get(extreme.value) for check in self.checks)

    @cached_property
    def inputs(self) -> dict[str, Array]:
        """In doubles, with the unknowns solved."""
        return as_floats(
            {name: self.values[name] for name in (*self.model.values, *self.model.missing, *self.case.unknowns)}
        )

    @cached_property
    def results(self) -> list[str]:
        """The names that are reported, the most wanted first."""
        case = self.case
        worked_out = {*self.options, *self.outputs.values, "Tmo_exact", "Tmo_linearized"}
        if self.by_entry_solution is not None:
            worked_out |= {"Ts_max_graetz", "Tmo_graetz"}
        if self.with_local_properties is not None:
            worked_out |= {"Tmo_local", "Ts_max_local", "dp_local"}
        worked_out |= {name for name in case.values if name in NAMES and NAMES[name].role in ("both", "result")}
        order = (*case.unknowns, *case.find, *_LEADING, *case.own_results, *case.probes, *NAMES, *self.options)
        order += self.model.outputs
        listed = (name for name in dict.fromkeys(order) if name in worked_out or name in (*case.unknowns, *case.find))
        hidden = set(SCAFFOLDING) - case.own_results.keys()
        if self.along is None:
            hidden.add("Tm_mean")
        return [name for name in listed if name in self.values and (name not in hidden or name in case.find)]

    @cached_property
    def wanted(self) -> list[str]:
        """What the problem asks for: its `find`, or else what such a problem usually does."""
        case = self.case
        names = dict.fromkeys((*case.unknowns, *(case.find or self._usually_asked()), *case.own_results))
        by_the_way = (case.products & self.undetermined) - {*case.find}  # unknown only so that the rest can be found
        return [name for name in names if name not in (*case.targets, *by_the_way) and name in self.values]

    def _usually_asked(self) -> list[str]:
        case = self.case
        usual = list(case.configuration.usually_asked)
        if case.is_along_tube:
            if self.model.wall.sets_flux:
                usual += ["Ts_max", "x_max"]
            if case.solid:
                usual += case.configuration.solid_results
            return [*usual, *filter(self.has, ["condensate"])]
        if "velocity_profile" in case.across:
            usual = [
                *["um"] * ("um" in case.set_across),
                "Nu",
                "h",
                *(name for name in usual if name != "dpdx"),
                "T_axis",
            ]
            if "temperature_profile" in case.across:
                usual = ["um", "mdot", "Tm", "flux", "h", "Nu"]
        elif case.is_heated:
            if "qprime" not in self.options:
                usual.insert(0, "flux")
        elif not case.has_flow:
            usual = ["rho", "cp", "mu", "nu", "k", "Pr"]
        elif "dp" in self.options:
            usual = ["Re", "h", "dp", "pump_power"]
        if not case.is_heated and case.targets.keys() & {"dp", "dpdx", "head_loss", "slope"} and "h" in usual:
            usual.remove("h")  # the problem is one of friction
        if case.has_flow and not case.is_heated and not any(name in self.options for name in usual):
            usual = ["Nu", "f"]
        return [name for name in usual if name in self.options]

    def profile_formula(self, name: str) -> Expr | None:
        """Tm, Ts or flux along the whole tube."""
        return self.axial.formula(name)

    def written_out(self, expr: Expr) -> Expr:
        """`expr` in the problem's inputs, as far as formulas that hold for all values of them reach."""
        found = {name: self._expansion(name) for name in names_in(expr)}
        return substitute(expr, {name: formula for name, formula in found.items() if formula is not None})

    def forget_expansions(self) -> None:
        """To be called when a formula has been changed or removed."""
        self._expanded.clear()

    def _expansion(self, name: str) -> Expr | None:
        if name not in self._expanded:
            self._expanded[name] = None  # while it is being worked out, it stands for itself
            if name in self.formulas and not self._stays_named(name):
                self._expanded[name] = self.written_out(self.formulas[name])
        return self._expanded[name]

    def _stays_named(self, name: str) -> bool:
        """Would its formula be too long, or hold only for some values, if it were put into others?"""
        relation = self.model.relations.get(name)
        if relation is None:
            return name in self.case.unknowns or (name.startswith("Tm_piece_") and self.has_many_pieces)
        is_correlated = name in ("h", "ho") and {"Nu", "outer_Nu", "Nu_o"} & set(relation.needs) & self.options.keys()
        is_derived = "Nu" in self.case.set_across
        return (name == "Br" if is_derived and name != "ho" else bool(is_correlated)) or not relation.is_plain

    def closed_forms(self) -> dict[str, Expr]:
        """The profiles, and each result that has a formula."""
        found, pieces = {}, []
        if self.along is not None:
            found = {name: self.profile_formula(name) for name in (*PROFILES, *self.model.tube.further)}
        elif self.has_profile_across:
            found = {"T": self.model.across[0].temperature}
        if self.has_many_pieces:  # the temperatures at the joints then stay named
            pieces = [name for name in self.formulas if name.startswith("Tm_piece_")]
        own = {name: self.formulas[name] for name in (*self.results, *pieces) if name in self.formulas}
        written = {name: self.written_out(expr) for name, expr in found.items() if expr is not None}
        for name, expr in own.items():
            if name in self.case.unknowns:
                written[name] = self._for_unknown(expr)
            elif name in found:  # the profile keeps the name
                written[f"mean {name}"] = self.written_out(expr)
            else:
                written[name] = self.written_out(expr)
        return {name: expr for name, expr in written.items() if not expr.has(sp.nan, sp.zoo)}

    def _for_unknown(self, expr: Expr) -> Expr:
        """The given results stay as they are."""
        kept = {sp.Symbol(name): sp.Symbol(f"given {name}") for name in self.case.targets}
        return self.written_out(expr.xreplace(kept)).xreplace({given: name for name, given in kept.items()})
