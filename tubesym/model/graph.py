"""All the equations of one case, and the order in which they can be worked out."""

from collections.abc import Iterable, Iterator, Mapping
from copy import copy
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING

import sympy as sp

from ..axial import one_section as section
from ..axial.method_choice import tube_of
from ..axial.tube import Tube
from ..errors import ProblemError, listing, quoted, refuse_together
from ..maths.evaluate import exact, to_exact
from ..maths.symbols import Expr, Tm, Ts, names_in, x
from ..physics import circuit, local, second_stream
from ..physics.choices import unknown_choices
from ..physics.convection import convection, in_one_regime
from ..physics.correlations import LAMINAR_BELOW
from ..physics.ducts import duct_of, flow
from ..physics.entry import refuse_what_graetz_cannot_do, uses_graetz
from ..physics.fluid_properties import properties
from ..physics.fluids import ATMOSPHERE
from ..physics.friction import friction
from ..physics.rates import developed_flow, tube_means
from ..physics.relations import Relation, Requirement, Statement, define, s
from ..physics.walls import WALLS
from ..problem.case import ANY_OTHER_RESULT, UNIFORM_FLUX, Case
from ..quantities.allowed import has_allowed_sign
from ..quantities.table import LATER_NAMES, MATERIAL, NAMES

if TYPE_CHECKING:
    from ..radial.derivation import Derivation

TUBE = "the tube"  # stands in an order of work for integrating the energy balance
_CONSTANTS = {"pressure": Fraction(ATMOSPHERE), "sigma_SB": Fraction("5.670374419e-8")}
_SOUGHT = (
    *("mdot", "um", "Vdot", "perimeter", "area", "Dh", "cp", "rho", "mu", "nu", "k", "Pr", "Re", "Pe", "Gz", "Nu", "h"),
    *("ho", "U", "UA", "NTU", "Tm_mean", "dTlm", "R_conv_i", "R_fouling", "R_conv_o", "R_rad", "R_total", "q_mean"),
    *("Touter_mean", "D_outer", "Ts_mean", "condensate", "x_entry", "f", "dp", "pressure_out", "pump_power"),
    *("flux", "qprime", "dTdx", "dpdx", "u_max", "x_entry_flow", "tau_wall"),
    *("outer_Tmo", "outer_Tm_mean", "decay_rate", "dT_start", "dT_end"),
    *("R_cond_wall", "R_soil", "Ra", "Re_flow"),
)
_PER_LENGTH = {"q": "qprime", "dp": "dpdx"}
_FILM_AND_OVERALL = {"h", "U"}
# The results that say how much heat is moved. Beside a given U, none of them rests on h.
_OF_THE_DUTY = {"q", "qprime", "flux", "Tmo", "outer_Tmo", "effectiveness", "NTU", "dTlm", "condensate"}


def _without_own_names(case: Case, statements: Iterable[Statement]) -> Iterator[Statement]:
    """Where a file uses a standard name for something else, the standard quantity cannot be worked out."""
    for statement in statements:
        if isinstance(statement, Requirement):
            if not statement.names & case.own_names:
                yield statement
        elif statement.name not in case.own_names:
            taken = sorted(case.own_names.intersection(statement.needs))
            if not taken:
                yield statement
            elif statement.name not in LATER_NAMES:
                cause = f"the file uses this name as its own, and {statement.name} needs the {NAMES[taken[0]].meaning}"
                raise ProblemError(cause, "Give your quantity another name", key=taken[0])


class Model:
    """`relations` holds just what can be worked out; `missing` names the inputs that stay symbols.

    A part that is one cross-section, or has no heating, has no `tube`: all its results come from relations.
    """

    def __init__(self, case: Case) -> None:
        self.case, self.duct, self.wall = case, duct_of(case), WALLS[case.options["wall condition"]]
        if self.duct.shape == "annular" and "heated" not in case.options and case.is_heated:
            remedy = 'Write heated = "inner" or "outer"'
            if case.has_second_stream:
                remedy = "For a double pipe, give the inner tube's bore as D, and the outer one's as D_shell"
            raise ProblemError("an annulus needs its heated wall", remedy, key="heated")
        refuse_together(unknown_choices(case.options))
        if case.has_second_stream:
            second_stream.refuse_what_it_cannot_have(case)
        refuse_what_graetz_cannot_do(case)
        self.values = {name: value for name, value in _CONSTANTS.items() if not case.gives(name)} | dict(case.values)
        if not case.is_along_tube:
            section.refuse_what_needs_a_tube(case)
        local.refuse_what_is_not_solved(case)
        statements = list(_without_own_names(case, local.without_what_does_not_hold(self._statements(), case)))
        self.across: list[Derivation] = []
        if case.across or case.asks_across:
            from ..radial.across import derivations_of, without_other_laws

            self.across, statements = derivations_of(case), list(without_other_laws(case, statements))
        derived = [statement for each in self.across for statement in each.statements]
        self._derived = {r.name: r for r in derived if isinstance(r, Relation)}
        self.relations = {r.name: r for r in statements if isinstance(r, Relation) and not self._is_overruled(r)}
        self.relations |= self._derived
        statements = [*derived, *statements]
        self.relations |= {
            name: define(name, expr) for name, expr in {**case.at_mean_temperature, **case.own_results}.items()
        }
        self._tube: Tube | None = None
        self.outputs: tuple[str, ...] = ()  # what solving along the tube gives
        if case.is_along_tube:
            self._tube = tube_of(case, self.relations.keys())
            self.outputs = self._tube.outputs
        self.core = (
            *(name for each in self.across for name in each.essential if name in self.relations),
            *self._core(),
        )
        self._plans: dict[tuple[tuple[str, ...], tuple[str, ...]], list[str]] = {}
        self._narrow_to_the_regime()
        with_every_relation = copy(self)
        self.missing = self._leave_symbols()
        self.follow_from_missing = with_every_relation._determined_by_the_others(self.missing)
        self._all_relations = self.relations
        self.relations = {name: self.relations[name] for name in self.plan(self._sought()) if name != TUBE}
        self.known = {*self.values, *case.unknowns, *self.missing, *self.relations, *self.outputs}
        self.requirements = [r for r in statements if isinstance(r, Requirement) and r.names <= self.known]
        if self.left_out_of_the_film and self.is_given_only_a_duty:  # a trial value must not decide what is possible
            self.requirements = self.whatever_the_film().requirements
        self._refuse_what_is_not_determined()

    @property
    def tube(self) -> Tube:
        assert self._tube is not None, "this part has no solution along the tube"
        return self._tube

    def _is_overruled(self, relation: Relation) -> bool:
        """A given value wins over a relation. A given table is read by one, which is no plain formula."""
        if relation.name in self.case.tables:
            return relation.is_plain
        return self._is_given(relation.name)

    def _is_given(self, name: str) -> bool:
        """A wall condition that is typed as a formula still has a value to work out: at the section, or its mean."""
        case = self.case
        if name in case.profiles and (name in ("flux", "qprime") or not case.is_along_tube):
            return name in case.values or name in case.unknowns
        return case.gives(name)

    def _core(self) -> tuple[str, ...]:
        """What is worked out whatever is given. An input that it lacks stays a symbol."""
        if self.case.is_along_tube:
            return (TUBE,)
        if not self.case.is_heated or ("velocity_profile" in self.case.across and not self.case.solid):
            return ()
        if self.case.solid:
            return ("Tsolid",)
        if self.wall.sets_flux:
            return (self.wall.key,)
        return ("flux",)

    def _narrow_to_the_regime(self) -> None:
        """Where the inputs fix Re, the choice of a correlation needs nothing that only the other regime uses."""
        case = self.case
        if (
            "Nu" not in self.relations
            or case.options.keys() & {"inside coefficient", "regime"}
            or not self._absent(["Nu"])
        ):
            return
        is_asked = "Nu" in self.upstream([*case.find, *case.targets, *case.own_results])
        if (is_asked or not self._absent(["k"])) and (reynolds := self._fixed_reynolds()):
            narrowed = in_one_regime(self.relations["Nu"], reynolds < LAMINAR_BELOW)
            if not self._absent(narrowed.needs):
                self.relations["Nu"] = narrowed
                self._plans.clear()

    def _fixed_reynolds(self) -> float | None:
        """Re, if plain formulas lead to it from given values."""
        behind = self.upstream(["Re"]) - self.values.keys()
        if not all(name in self.relations and self.relations[name].is_plain for name in behind):
            return None
        values = {name: to_exact(value) for name, value in self.values.items()}
        try:
            for name in self.plan(["Re"]):
                values[name] = exact(self.relations[name].options[0].expr, values)
        except ArithmeticError:
            return None
        return float(values["Re"])

    def _refuse_what_is_not_determined(self) -> None:
        case, errors = self.case, []
        for name in dict.fromkeys((*case.targets, *case.find)):
            if name not in self.known:
                remedy = self._remedy_for(name) + self._if_laminar(name)
                errors.append(ProblemError(f"this problem does not determine {name}", remedy, key=name))
                if name in case.find and _PER_LENGTH.get(name) in self.known and not case.gives("L"):
                    errors[-1].remedy += f". For a unit of length, ask for {_PER_LENGTH[name]}"
                    mended = (quoted({name: _PER_LENGTH[name]}.get(each, each)) for each in case.find)
                    errors[-1].offering([f"find = [{', '.join(mended)}]"])
        worked_out = {*self.relations, *self.outputs} - {*MATERIAL, "perimeter", "area", "Dh"}
        results = [name for name in NAMES if name in worked_out and NAMES[name].role != "working"]
        if errors and errors[-1].key in case.find and results:
            errors[-1].remedy += f". The problem has {listing(results)}. {ANY_OTHER_RESULT}"
        refuse_together(errors)

    def _if_laminar(self, name: str) -> str:
        """A further remedy, where only the regime is in doubt."""
        if not self.lacking(["Re"]):
            return ""
        options = self.case.options
        if name in ("dp", "dpdx", "tau_wall", "pump_power") and "friction" not in options and self.case.gives("mu"):
            return '. If the flow is laminar, write friction = "laminar", which needs no density beside um or Vdot'
        if name in ("h", "Nu") and "inside coefficient" not in options:
            return '. If the flow is laminar and fully developed, write correlation = "laminar"'
        return ""

    def _remedy_for(self, name: str) -> str:
        """For a name that is asked for and cannot be worked out."""
        if name.endswith("_graetz"):
            return f'It comes unasked with warning entry-length. Or ask for {name[:-7]} with correlation = "graetz"'
        if uses_graetz(self.case) and name in ("h", "Nu", "UA", "NTU", "dTlm"):
            return "Here h varies along the tube and has no useful mean. Ask for Nu at a point, such as Nu(L)"
        if self.case.is_along_tube:
            return "Give the inputs that it needs (for Re, f and dp: the fluid or its properties), or remove it"
        if name in self._all_relations:
            lacking = self.with_relations(self._all_relations.values())._absent([name]) - set(self.missing)
            return f"Give what it lacks ({listing(sorted(lacking))}), or remove it"
        if self.case.is_heated:
            return "Remove it, or for a result of the whole tube give Tmi and L in place of Tm"
        return "Remove it, or give what it needs; a result of heating needs a wall condition, such as flux or Ts"

    def lacking(self, names: Iterable[str]) -> list[str]:
        """The inputs that these names rest on and that are not given, whether or not the names are worked out."""
        return sorted(self.with_relations(self._all_relations.values())._absent(names))

    def altered(self, relations: Iterable[Relation]) -> "Model | None":
        """The model with these relations in place of its own and no requirements; None if they lack an input."""
        changes = {relation.name: relation for relation in relations}
        other = copy(self)
        other.relations, other.requirements, other._plans = self._all_relations | changes, [], {}
        if not other._absent(changes) <= set(self.missing):
            return None
        return other

    def with_relations(self, relations: Iterable[Relation]) -> "Model":
        """The same model, with these relations in place of those of the same names. They may need nothing new."""
        changes = {relation.name: relation for relation in relations}
        other = copy(self)
        other.relations, other._all_relations = self.relations | changes, self._all_relations | changes
        other._plans = {}
        return other

    @property
    def left_out_of_the_film(self) -> str:
        """Beside a given U, the missing input that sets h and has no effect on the fluid; empty if there is none."""
        if not self.case.gives("U"):
            return ""
        of_the_film_alone = self.upstream(["h"]) - self.upstream(["U", "cp", "mdot"])
        return next((name for name in ("h", "k") if name in self.missing and name in of_the_film_alone), "")

    @property
    def is_given_only_a_duty(self) -> bool:
        """Does each given result, if there is any, say only how much heat is moved?"""
        case, names = self.case, set[str]()
        for name in case.targets:
            names |= names_in(case.own_results[name]) if name in case.own_results else {name}
        of_a_stream = {name for name, probe in case.probes.items() if probe.profile in ("Tm", "outer_Tm")}
        return names <= {*_OF_THE_DUTY, *of_a_stream, *case.values}

    def whatever_the_film(self) -> "Model":
        """The same model, without the requirements by which h limits a given U."""
        other = copy(self)
        other.requirements = [each for each in self.requirements if not each.names >= _FILM_AND_OVERALL]
        if "h" not in self.case.profiles:  # a wall between two temperatures is below absolute zero only if U exceeds h
            other.requirements = [each for each in other.requirements if "Ts_min" not in each.names]
        return other

    def starting_from(self, values: Mapping[str, float]) -> "Model":
        """The same model, with its iterations begun at these values."""
        return self.with_relations(replace(self.relations[name], guess=sp.Float(values[name], 17)) for name in values)

    def _statements(self) -> Iterator[Statement]:
        case = self.case
        if case.is_along_tube:
            yield from self._in_any_part()
            yield from self.wall.statements(case)
            yield from tube_means(case, self.duct)
            yield define("q_trial", s.q, guess=sp.S.One)
            return
        statements = list(self._in_any_part())
        if case.is_heated:
            statements += section.heat_flow(case, self.duct, self.wall)
        yield from section.at_one_temperature(case, statements)

    def _in_any_part(self) -> Iterator[Statement]:
        case = self.case
        yield from self.duct.statements(case, self.wall.sets_flux)
        yield from flow(case, self.duct)
        yield from properties(case)
        yield from convection(case, self.duct, self.wall.sets_flux, self._heating())
        yield from friction(case, self.duct)
        yield from developed_flow(case, self.duct)
        cause = "the wall would have to fall below absolute zero to remove this much heat"
        yield Requirement(s.Ts_min > 0, self.wall.key, cause, "Check the size and sign of the heat input and the flow")
        for name in case.definitions:
            entry = case.entry(name)
            if entry.sign != "any" and name != "Nu":
                holds = has_allowed_sign(entry, s[name])
                yield Requirement(holds, name, f"its formula gives {{={name}}}", "Correct the formula")
        if "emissivity" in case.definitions:
            yield Requirement(s.emissivity <= 1, "emissivity", "its formula gives {=emissivity}", "Keep it from 0 to 1")

    def _heating(self) -> Expr:
        """The condition under which the fluid gains heat. Where the inputs do not tell, it is iterated on."""
        if not self.case.is_heated:  # the assumptions say that heating is taken
            return sp.true
        if len(held := self.case.held_wall or ()) == 1 and not (held[0].value - Tm).has(x, Tm):
            return held[0].value - Tm >= 0
        segments = self.wall.segments(self.case)
        value = segments[0].value
        if len(segments) > 1 or value.has(x, Tm, s.h) or circuit.radiates(self.case):
            return s.q_trial >= 0
        if names_in(value) & self.case.own_names:  # a relation that used one would seem to need the standard quantity
            return s.q_trial >= 0
        if value == s[UNIFORM_FLUX] and not self.case.gives(UNIFORM_FLUX) and not self.case.assumptions:
            return sp.true
        if not self.wall.sets_flux:
            return value >= s.Tmi
        if value.has(Ts) or (self._balance_fixes_the_mean and not self.case.gives("L")):  # then only q is known
            return s.q_trial >= 0
        return value >= 0

    def needs(self, name: str) -> tuple[str, ...]:
        if name == TUBE:
            return self.tube.inputs
        if name in self.relations:
            return self.relations[name].needs
        if name in self.outputs:
            return (TUBE,)
        return ()

    def upstream(self, names: Iterable[str], shortcuts: Mapping[str, tuple[str, ...]] | None = None) -> set[str]:
        """These names and everything that they rest on. `shortcuts` replace what some of them need."""
        found, waiting, shortcuts = set(), list(names), shortcuts or {}
        while waiting:
            if (name := waiting.pop()) not in found:
                found.add(name)
                waiting += shortcuts.get(name) or self.needs(name)
        return found

    def _absent(self, names: Iterable[str]) -> set[str]:
        """What these names rest on that is neither given nor worked out."""
        stated = {TUBE, *self.values, *self.case.unknowns, *self.relations, *self.outputs}
        return self.upstream(names, self._shortcuts) - stated

    @cached_property
    def _shortcuts(self) -> dict[str, tuple[str, ...]]:
        """The iterated names that rest on less than the whole tube, and what they do rest on."""
        balance = ("Tmi", "mdot", "cp")
        if self.case.has_local_properties:
            return {}
        if self._balance_fixes_the_mean:
            return {"Tm_mean": balance, "q_trial": balance}
        if self.case.products:  # the factors that are left out cancel in both means
            return {"Tm_mean": balance, "outer_Tm_mean": ("outer_Tmi", "outer_mdot")}
        if self.case.solid and self.case.is_along_tube:
            return dict.fromkeys(("Tm_mean", "q_trial"), self.tube.inputs_of_the_fluid)
        return {}

    @cached_property
    def _balance_fixes_the_mean(self) -> bool:
        """Where the flux is sought from q or Tmo, the mean temperature needs nothing of the tube: no L, D or h."""
        case = self.case
        fixing = {"q", "Tmo", *case.changes_along} & case.targets.keys()
        is_plain = case.is_along_tube and not case.has_viscous_heating
        return is_plain and "flux" in case.unknowns and len(fixing) == len(case.unknowns)

    def _leave_symbols(self) -> tuple[str, ...]:
        """A choice, a look-up or an iteration that rests on a missing input cannot be made, so it is missing too."""
        needed = [*self.core, *self.case.own_results]
        while absent := self._absent(needed):
            used = self.upstream(needed) & self.relations.keys()
            stuck = {name for name in used if self._absent([name])}
            dropped = {name for name in stuck if not self.relations[name].is_plain and not self.relations[name].guess}
            dropped = dropped - self._derived.keys() | stuck & {"h_rad"}
            if self.case.is_in_still_fluid and "ho" in stuck:  # it rests on the surface temperature, as h_rad does
                dropped = {"ho"}
            if "outer_Nu" in dropped:
                dropped = {"ho"}
            if "h" in stuck and self._leaves_h_a_symbol(dropped):
                dropped = {"h"}
            if not dropped:
                return tuple(sorted(absent, key=lambda name: ([*NAMES, name].index(name), name)))
            self.relations = {name: relation for name, relation in self.relations.items() if name not in dropped}
        return ()

    def _determined_by_the_others(self, names: tuple[str, ...]) -> tuple[str, ...]:
        """Those that would be worked out or looked up, if the rest of these names had values."""
        return tuple(name for name in names if name in self.relations and self._absent([name]) <= set(names))

    def _leaves_h_a_symbol(self, dropped: set[str]) -> bool:
        """Where h rests on a missing input, it keeps its formula only if the problem says how h or Nu is found."""
        if self.case.gives("h") or "velocity_profile" in self.case.across:
            return False
        if "Nu" in dropped:
            return True
        return "Nu" not in self.case.options.values() and "correlation" not in self.case.options

    def _sought(self) -> list[str]:
        """The names that are worth working out, and that can be."""
        numbered = [f"{stem}_layer_{n}" for n in range(1, self.case.layers + 1) for stem in "RT"]
        extra = [
            name
            for name in (*self.case.find, *self.case.targets, *self.case.redundant, *self.case.definitions)
            if name in self.relations
        ]
        if "head_loss" in self.case.answers:  # or else gravity would be listed with every flow
            extra.append("head_loss")
        possible = []
        for name in (*_SOUGHT, *numbered, *extra, *self._derived, *self.case.configuration.also_sought):
            if name in self.relations and self._absent([name]) <= set(self.missing):
                guessed = (
                    self.relations[other]
                    for other in self.upstream([name]) & self.relations.keys() - self._derived.keys()
                )
                if not any(not relation.is_plain and self._absent([relation.name]) for relation in guessed):
                    possible.append(name)
        return [*self.core, *possible, *self.case.own_results]

    def plan(self, wanted: Iterable[str], cut: Iterable[str] = ()) -> list[str]:
        """The relations that `wanted` needs, each after what it needs. Iterated ones come last.

        What a name in `cut` rests on is left out.
        """
        key = (tuple(wanted), tuple(cut))
        if key not in self._plans:
            self._plans[key] = self._order(*key)
        return self._plans[key]

    def _order(self, wanted: tuple[str, ...], cut: tuple[str, ...]) -> list[str]:
        order: dict[str, None] = {}
        loops: list[str] = []

        def visit(name: str, path: tuple[str, ...]) -> None:
            if name in order or name in cut or name in loops:
                return
            if name in path:
                circle = [step for step in path[path.index(name) :] if step != TUBE]
                key = next((step for step in circle if step in self.case.definitions), circle[0])
                raise ProblemError(f"{' needs '.join([*circle, circle[0]])}: a circle", "Give it a value", key=key)
            if name in self.relations and self.relations[name].guess is not None:
                loops.append(name)
                return
            for needed in self.needs(name):
                visit(needed, (*path, name))
            if name == TUBE or name in self.relations:
                order[name] = None

        for name in wanted:
            visit(name, ())
        for loop in loops:  # grows as it goes
            for needed in self.needs(loop):
                visit(needed, ())
        return [*order, *loops]

    def loops(self, plan: Iterable[str]) -> list[str]:
        return [name for name in plan if name != TUBE and self.relations[name].guess is not None]
