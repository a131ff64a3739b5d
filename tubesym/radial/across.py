"""Choose the derivations across the section that a part calls for, and give their relations to its model."""

from collections.abc import Iterable, Iterator

import sympy as sp

from ..errors import ProblemError
from ..maths.notation import At
from ..maths.symbols import Expr, Magnitude
from ..physics.relations import Relation, Requirement, Statement, s
from ..physics.walls import WALLS
from ..problem.case import Case
from . import developed, given, solid
from .derivation import Derivation
from .integrals import Picked, picked
from .velocity import Velocity, add_the_mean, faults, velocity_of

_OF_THE_PARABOLA = {"f", "tau_wall", "dpdx", "dp", "head_loss", "x_entry_flow"}  # by the laws of friction that we have


def _in_the_fluid(case: Case, velocity: Velocity) -> Derivation:
    span = velocity.span
    derivation = Derivation(case, span, (sp.S.Zero if span.is_round else -span.end, span.end), is_of_the_fluid=True)
    is_given, sets_flux = given.KEY in case.across, WALLS[case.options["wall condition"]].sets_flux
    found = faults(case, velocity, may_flow_back=is_given or sets_flux)
    if case.has_viscous_heating and (is_given or not sets_flux):
        cause = "across the section, dissipation is derived only under a given flux"
        raise ProblemError(cause, "Give flux, or remove this line", key="viscous_heating")
    if case.has_viscous_heating:
        found += developed.dissipation_faults(velocity)
    derivation.refuse("velocity_fault", found)
    add_the_mean(derivation, velocity)
    if is_given:
        given.from_the_profile(derivation, velocity)
    elif sets_flux:
        developed.under_a_flux(derivation, velocity)
    else:
        developed.at_a_held_wall(derivation, velocity)
    derivation.essential += ["Nu"] * (not is_given)
    if case.is_heated and not case.is_along_tube:
        words = "On the axis," if span.is_round else "In the mid-plane,"
        middle = _picked_across(derivation, sp.S.Zero)
        derivation.result("T_axis", words, At(s.T_across, 0), middle, needs=["T_across"])
        if not case.find or "T_across" in case.profiles_sought or "T_axis" in case.find:
            derivation.essential.append("T_axis")
    return derivation


def _picked_across(derivation: Derivation, position: Expr) -> Expr:
    span = derivation.span
    place = span.share.xreplace(
        {span.coordinate: Magnitude(position) if span.is_half_a_gap and position != 0 else position}
    )
    profile = derivation.profiles["T_across"]
    return picked(profile, place) if position == 0 else Picked(profile, place)


def _add_points(derivation: Derivation) -> None:
    """Each T(5 mm) that is asked for."""
    case, span, (low, high) = derivation.case, derivation.span, derivation.reach
    for name, probe in case.probes.items():
        if probe.profile == "T_across":
            cause = f"this point lies outside the section; {span.coordinate} is measured from its middle"
            is_inside = Magnitude(2 * probe.position - low - high) <= (high - low) * (1 + sp.Rational(1, 10**12))
            derivation.statements.append(Requirement(is_inside, name, cause, "Ask for a point within it"))
            derivation.is_numerical, was_numerical = True, derivation.is_numerical  # the formula stands just above
            found = _picked_across(derivation, probe.position)
            derivation.result(name, "At the point that is asked for,", found, needs=["T_across"])
            derivation.is_numerical = was_numerical


def derivations_of(case: Case) -> list[Derivation]:
    """The fluid's first. T(r) belongs to the first."""
    found = []
    if "velocity_profile" in case.across:
        found.append(_in_the_fluid(case, velocity_of(case)))
    if "generation" in case.across or (case.solid and case.asks_across and not found):
        found.append(solid.through_the_solid(case))
    if found:
        _add_points(found[0])
    return found


def without_other_laws(case: Case, statements: Iterable[Statement]) -> Iterator[Statement]:
    """Without the laws of friction, where they are for another profile than the one that is given."""
    is_usual = "velocity_profile" not in case.across or velocity_of(case).is_parabolic
    dropped = set() if is_usual or case.gives("f") or case.gives("friction") else _OF_THE_PARABOLA
    if asked := sorted({*case.find, *case.targets} & {*dropped, *["pump_power"] * bool(dropped)}):
        cause = "the laws of friction are for a Newtonian fluid with its parabolic profile, and this profile is another"
        raise ProblemError(cause, "Give f, or remove this", key=asked[0])
    for statement in statements:
        if isinstance(statement, Relation) and statement.name in dropped:
            continue
        if not (isinstance(statement, Requirement) and statement.key in ("u_max", "Nu") and "Nu" in case.set_across):
            yield statement
