"""The Analysis section: the order of its steps."""

from collections.abc import Collection
from contextlib import nullcontext
from dataclasses import replace

import sympy as sp

from ..axial.balance_steps import FLUX, WALL, key_on
from ..axial.closed.form import at
from ..axial.graetz.series_steps import entry_steps
from ..axial.piece_solution import StepContext
from ..axial.profile_steps import profile_steps
from ..errors import listing
from ..maths.notation import At
from ..maths.symbols import Expr, L, Symbol, Tm, Tmi, Ts, cp, mdot, x
from ..model.graph import TUBE
from ..physics import circuit
from ..physics.entry import uses_graetz
from ..result.steps import Phrase, Says, Section, Words
from ..solver.worked import Worked
from . import exchange, findings
from .approximations import length_mean_caveat
from .curves import profiles_figure
from .double_pipe import double_pipe, is_sized
from .hottest import hottest
from .resistances import mean_temperatures, resistances
from .route import Route
from .searches import bracketed, iterated_names, iteration, rearranged


def analysis(worked: Worked, stated: Collection[str], answered: Collection[str]) -> tuple[Section, ...]:
    """`stated` are the names that stand under Properties, and `answered` those that have a printed answer."""
    route, case = Route(worked, stated), worked.case
    is_rearranged = bool(case.unknowns) and case.unknowns[0] in worked.formulas
    is_rearranged = is_rearranged or is_sized(route)
    if case.unknowns and not is_rearranged:
        bracketed(route)
    iteration(route)
    inputs = [name for name in worked.model.plan([TUBE]) if name in worked.model.tube.inputs]
    if case.has_second_stream:  # these follow the balances
        inputs = [name for name in inputs if name not in ("effectiveness", "C_min")]
    inputs.sort(key=lambda name: name not in ("mdot", "perimeter", "h"))
    route.derive_across(of_the_fluid=True)
    route.derive_across(of_the_fluid=False)
    route.begin("Flow and coefficients")
    route.reach("Tfilm")
    if uses_graetz(case):
        route.reach(*filter(worked.has, ("Re", "Pr")))
    route.reach(*(name for name in inputs if not (is_rearranged and route.rests_on_unknown(name))))
    by_transfer_units = not is_rearranged and _is_plain_approach(worked)
    has_circuit = worked.model.wall.has_circuit and not circuit.is_bare(case)
    if has_circuit and by_transfer_units:
        resistances(route)
    if case.has_second_stream:
        double_pipe(route, is_rearranged)
        route.reach(*inputs)
        _wall_at_the_ends(route)
    else:
        _balance(route)
        if is_rearranged:
            rearranged(route)
            route.reach(*inputs)
        _outlet(route, by_transfer_units)
    hottest(route)
    route.begin("Transfer units")
    route.reach(*filter(worked.has, ("UA", "NTU", "dTlm")))
    if has_circuit and not by_transfer_units:
        resistances(route)
    if has_circuit:
        mean_temperatures(route)
    route.begin("Closing the iteration")
    route.reach(*iterated_names(worked))
    route.begin("Pressure drop")
    for name in filter(worked.has, ("dp", "pressure_out", "pump_power")):
        if name != "pressure_out" or case.gives("pressure"):
            route.reach(name)
    route.begin("Other results")
    route.reach(*worked.wanted, *case.probes, *case.targets, *answered)
    route.begin("")
    route.add(*profiles_figure(worked))
    return route.sections()


def _supply(worked: Worked) -> Words:
    """What the flux across the film must equal, where that is not linear in the wall's temperature."""
    if not worked.model.wall.has_circuit:
        return ("the stated flux",)
    modes, direction = exchange.outside_modes(worked), findings.heat_direction(worked)
    verb: Phrase = "exchanges"
    if direction in ("in", "out"):
        verb = Says({"in": "gains", "out": "loses"}[direction], FLUX)
    how = f", on balance, by {listing(modes)}" if len(modes) > 1 else f" by {listing(modes)}"
    if "radiation" in modes:
        how += ", with absolute temperatures and {sigma_SB} = {=sigma_SB}"
    return ("what the outer surface ", verb, how)


def _balance(route: Route) -> None:
    """A profile that rests on a length-mean h is a step on the way to the outlet, and not an answer."""
    worked, caveat = route.worked, length_mean_caveat(route.worked)
    route.begin("Energy balance")
    steps_of = entry_steps if uses_graetz(worked.case) else profile_steps
    for step in steps_of(worked.axial, StepContext(worked.has, lambda: _supply(worked), len(worked.axial.on) == 1)):
        if caveat and step.is_answer and (worked.axial.fluid_depends_on_h or step.sides[0] == WALL):
            step = replace(step, is_answer=False)
        route.add(step)
    if caveat:
        route.say("caveat", caveat)  # in brief, it stands among the assumptions


def _is_plain_approach(worked: Worked) -> bool:
    """Does the fluid approach one temperature through one conductance, so that NTU gives the outlet?"""
    is_whole = worked.model.tube.whole is not None and "h" not in worked.case.profiles
    is_whole = is_whole and not worked.case.has_viscous_heating
    return is_whole and not uses_graetz(worked.case) and all(map(worked.has, ("dTlm", "NTU", "Tmo")))


def _transfer_units(route: Route) -> None:
    worked, capacity = route.worked, mdot * cp
    coefficient = Symbol("U") if worked.model.wall.has_circuit and not circuit.is_bare(route.case) else Symbol("h")
    formulas = [coefficient * worked.model.duct.perimeter * L / capacity]
    words = "The number of transfer units is"
    if coefficient.name == "U" and worked.has("R_total"):
        formulas.append(1 / (capacity * Symbol("R_total")))
        words = "The conductance is the reciprocal of the total resistance, so the number of transfer units is"
    with route.only("brief"):
        route.result("NTU", (words,), *formulas)
    route.shown.discard("NTU")


def _outlet(route: Route, by_transfer_units: bool) -> None:
    worked = route.worked
    route.begin("Outlet temperature and heat rate")
    if by_transfer_units:
        _transfer_units(route)
        drive = worked.model.tube.segments[0].value
        with route.only("brief"):
            route.result("Tmo", ("At the outlet,",), drive - (drive - Tmi) * sp.exp(-Symbol("NTU")), needs=["Tm(x)"])
    with route.only("full") if by_transfer_units else nullcontext():
        route.result("Tmo", ("At the outlet,",), At(Tm, L), *route.formula("Tmo"), needs=["Tm(x)"])
    _heat_rate(route)
    if not worked.axial.wall_is_prescribed:
        _wall_at_the_ends(route)


def _heat_rate(route: Route) -> None:
    axial = route.worked.axial
    overall = axial.tube.balance.heat(Symbol("Tmo") - Tmi, L)
    words, formulas = "The overall energy balance gives the heat rate:", list[Expr]()
    is_integral = axial.is_closed and len(axial.on) == 1 and axial.flux_is_prescribed
    if is_integral or not route.worked.has("q"):
        formulas = route.formula("q")
    if is_integral:
        words = "The heat rate follows from the overall energy balance, and equals the integral of the flux:"
    if route.worked.has("q") and "Tmo" in route.case.targets:
        with route.only("brief"):
            route.result("q", ("The overall energy balance gives the heat rate:",), overall)
        with route.only("full"):
            route.result("q", (words,), overall, *formulas)
    else:
        route.result("q", (words,), overall, *formulas, needs=["Tm(x)"])


def _wall_at_the_ends(route: Route) -> None:
    worked = route.worked
    ends = (
        ("Tsi", "inlet", worked.axial.on[0], sp.S.Zero, Tmi),
        ("Tso", "outlet", worked.axial.on[-1], L, Symbol("Tmo")),
    )
    with route.only("full"):
        route.say("ends", "The wall temperatures at the two ends are")
    for name, end, on, position, fluid in ends:
        formulas = route.formula(name) if worked.model.wall.sets_flux or not worked.has(name) else []
        with route.only("full"):
            route.result(name, (), At(Ts, position), *formulas)
        by_law = on.in_fluid_temperature("Ts")
        with route.only("brief"):
            if by_law is not None and worked.has(name) and not on.piece.h.has(x):
                words = (f"By Newton's law of cooling, the wall at the {end} is at",)
                if not worked.case.has_inside_film:
                    words = (f"With no resistance in the inside film, the wall at the {end} is at",)
                formula = at(by_law, position).xreplace({Tm: fluid})
                route.result(name, words, formula, needs=[key_on(on.index, "flux")])
            else:
                route.result(name, (f"At the {end}, the wall is at",), At(Ts, position), *formulas, needs=["Ts(x)"])
