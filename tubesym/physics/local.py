"""The relations that hold at each cross-section of a tube, when the properties are those of the fluid there.

They are the relations of the textbook method, with the fluid's own temperature in the place of the mean one.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import sympy as sp

from ..errors import ProblemError
from ..maths.symbols import Expr
from ..problem.case import Case
from ..quantities.table import PROPERTIES
from .convection import convection
from .ducts import Duct, flow
from .entry import uses_graetz
from .fluid_properties import properties
from .friction import friction
from .relations import Relation, Statement, define, s
from .walls import Wall

TEMPERATURES = ("Tm_mean", "Twall", "q_trial")  # at a section they stand for Tm, Ts and the flux
_OF_THE_FLOW = ("um", "Vdot", "Re", "Pe", "Gz", "x_entry", "Nu", "h", "U", "f", "f_smooth", "dpdx")
_MAY_VARY = {*PROPERTIES, "alpha", *_OF_THE_FLOW}
_ONLY_WITH_ONE_CP = ("UA", "NTU", "dTlm", "decay_rate", "dp", "pump_power", "dpdx", "tau_wall", "head_loss")


def refuse_what_is_not_solved(case: Case) -> None:
    """Local properties and viscous heating belong to the balance along a tube, for one mean temperature at each x."""
    for key, is_chosen in (("properties", case.has_local_properties), ("viscous_heating", case.has_viscous_heating)):
        is_derived_across = key == "viscous_heating" and "velocity_profile" in case.across
        if is_chosen and not case.is_along_tube and not is_derived_across:
            raise ProblemError(
                "this needs a fluid that is heated or cooled along a tube",
                "Give Tmi, L and a wall condition, or remove it",
                key,
            )
        if is_chosen and uses_graetz(case):
            raise ProblemError("the Graetz solution does not cover this", "Name another correlation, or remove it", key)
    if case.has_viscous_heating and case.has_second_stream:
        raise ProblemError(
            "this is not solved beside a second stream", "Remove it, or give the outside as Tinf", "viscous_heating"
        )
    is_a_search = case.has_local_properties and case.unknowns and case.options.get("arrangement") == "counter"
    if is_a_search and case.targets.keys().isdisjoint(("Tmo", "q")):
        cause = "an unknown in counterflow is found only from Tmo or q"
        raise ProblemError(cause, "Give one of those as the result, or remove this line", "properties")
    for name in ("Tprops", "Re", *case.products) if case.has_local_properties else ():
        if name in case.products or case.gives(name):
            cause = "with local properties this has no one value"
            raise ProblemError(cause, "Give the tube, the flow and the fluid in its place, or remove properties", name)


def _statements(case: Case, duct: Duct, wall: Wall) -> Iterator[Statement]:
    yield from flow(case, duct)
    yield from properties(case)
    yield from convection(case, duct, wall.sets_flux, s.q_trial >= 0)
    yield from friction(case, duct)
    if wall.has_circuit:
        yield from wall.statements(case)


def section_relations(case: Case, duct: Duct, wall: Wall) -> dict[str, Relation]:
    """Those that follow the fluid's temperature. Every section has the same mass flow, but its own velocity."""
    values = {name: value for name, value in case.values.items() if name not in ("um", "Vdot")}
    definitions = {name: formula for name, formula in case.at_mean_temperature.items() if name not in ("um", "Vdot")}
    unknowns = tuple(name for name in case.unknowns if name not in ("um", "Vdot"))
    options = {**case.options, "flow rate": "mdot"}
    case = replace(case, options=options, values=values, definitions=definitions, unknowns=unknowns)
    found = {
        each.name: each
        for each in _statements(case, duct, wall)
        if isinstance(each, Relation) and each.name in _MAY_VARY - case.own_names
        if not case.gives(each.name) or (each.name in case.tables and not each.is_plain)
    }
    return found | {name: define(name, formula) for name, formula in definitions.items()}


def without_what_does_not_hold(statements: Iterable[Statement], case: Case) -> Iterator[Statement]:
    """Some results take one value of each property for granted, and some that the wall alone heats the fluid."""
    if case.has_viscous_heating:
        statements = [each for each in statements if not isinstance(each, Relation) or each.name != "dTlm"]
    if not case.has_local_properties:
        yield from statements
        return
    for statement in statements:
        if not isinstance(statement, Relation):
            yield statement
        elif statement.name == "effectiveness":
            yield _effectiveness()
        elif statement.name not in _ONLY_WITH_ONE_CP:
            yield statement
    yield define("dpdx", s.dp / s.L, "Over the whole tube, the mean pressure lost per length is")


def _effectiveness() -> Relation:
    """In counterflow it sets where the outer stream leaves, which the march from the inlet needs. So it is iterated."""
    share: Expr = s.q / (s.C_min * (s.outer_Tmi - s.Tmi))
    return define(
        "effectiveness",
        share,
        "With the capacity rates at the mean temperatures, the effectiveness is",
        guess=sp.S.Half,
    )
