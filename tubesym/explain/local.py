"""The Analysis of a tube with local properties: the relations at a section, the balance, and what follows along x."""

from collections.abc import Collection

import numpy as np

from ..axial.balance import FLUX
from ..axial.local.local_tube import LocalTube
from ..axial.piece_solution import StepContext
from ..axial.profile_steps import profile_steps
from ..maths.notation import At, Chained, Integrated
from ..maths.symbols import L, Symbol, Tm, Ts, x
from ..physics.correlations import LAMINAR_BELOW
from ..quantities.kinds import LENGTH
from ..result.steps import Amount, Listing, Section, Step
from ..solver.worked import Worked
from .curves import profiles_figure
from .hottest import hottest
from .route import Route
from .searches import bracketed

_IN_THE_TABLE = ("Tm", "Ts", "cp", "mu", "Re", "h", "U", "dpdx")
_SHOWS_IN_THREE_FIGURES = 0.01
_STATIONS = np.linspace(0, 1, 5)


def _stations(worked: Worked, tube: LocalTube) -> Step:
    """With these, a reader can check the solution by Simpson's rule."""
    places = _STATIONS * float(worked.values["L"])
    header = ((x,), *((Amount(place, LENGTH, trim=True),) for place in places))
    rows = tuple(
        (
            (Symbol(name),),
            *((Amount(float(value), worked.case.kind(name)),) for value in worked.axial.profile(name, places)),
        )
        for name in _IN_THE_TABLE
        if name in ("Tm", "Ts", *tube.varying) and (name != "dpdx" or "dp" in worked.wanted)
    )
    return Step("stations", ("Along the tube, this gives:",), listing=Listing(header, rows), needs=tube.inputs)


def local_comments(worked: Worked) -> tuple[Step, ...]:
    """How far h and the viscosity move along the tube, which is what the mean properties would miss."""
    tube, steps = worked.model.tube, []
    for name in (name for name in ("h", "mu") if name in tube.varying and all(map(worked.has, tube.inputs))):
        values, kind = worked.axial.sampled(name, 200)[1], worked.case.kind(name)
        words = (
            f"Along the tube, {{{name}}} ranges from ",
            Amount(values.min(), kind, 3),
            " to ",
            Amount(values.max(), kind, 3),
            ".",
        )
        if np.ptp(values) > _SHOWS_IN_THREE_FIGURES * values.max():
            steps.append(Step(f"on the range of {name}", words))
    return tuple(steps)


def _regimes(worked: Worked) -> tuple[bool, bool]:
    """(May some of the tube be laminar?, does the regime change along it?)"""
    if "Re" not in worked.model.tube.varying:
        return True, False
    reynolds = worked.axial.sampled("Re", 50)[1]
    return reynolds.min() < LAMINAR_BELOW, reynolds.min() < LAMINAR_BELOW < reynolds.max()


def local_analysis(worked: Worked, stated: Collection[str], answered: Collection[str]) -> tuple[Section, ...]:
    route, tube, case = Route(worked, stated), worked.model.tube, worked.case
    assert isinstance(tube, LocalTube)
    if case.unknowns:
        bracketed(route)
    route.derive_across(of_the_fluid=True)
    route.derive_across(of_the_fluid=False)
    route.begin("Flow and coefficients")
    may_be_laminar, changes_regime = _regimes(worked)
    unused = {"effectiveness", *(() if may_be_laminar else ("Nu_fd", "fRe"))}
    route.reach(*(name for name in tube.inputs if name not in unused))
    at_a_section = [name for name in ("h", "U") if name in tube.varying and worked.has(name)]
    if at_a_section:
        words = (
            "The relations that follow hold at each {x}, with the properties at {Tm} there. "
            "They are shown for the mean of inlet and outlet, {=Tm_mean}."
        )
        if changes_regime:
            words += (
                " Part of the tube is in the other regime, and there the relations of that regime take their place."
            )
        route.say("at a section", words)
        route.reach(*at_a_section)
    route.begin("Energy balance")
    has_numbers = all(map(worked.has, tube.inputs))
    if case.has_second_stream:
        route.say(
            "outer stream", "The outer stream gives what the fluid gains, at a capacity rate of {=outer_capacity}."
        )
    for step in profile_steps(worked.axial, StepContext(worked.has, lambda: (), len(worked.axial.on) == 1)):
        if step.key == "Tm(x)":
            route.add(*[_stations(worked, tube)] * has_numbers)
            step = Step(step.key, needs=("at a section", *at_a_section, "outer stream", *step.needs))
        if step.key != "stations":
            route.add(step)
    route.begin("Outlet temperature and heat rate")
    route.result("Tmo", ("At the outlet,",), At(Tm, L), *route.formula("Tmo"), needs=["Tm(x)"])
    through_the_wall = Chained(tube.balance.perimeter, Integrated(FLUX, x, 0, L))
    route.result(
        "q", ("The heat rate is the integral of the flux:",), through_the_wall, *route.formula("q"), needs=["Tm(x)"]
    )
    for name, end, position in (("Tsi", "inlet", 0 * L), ("Tso", "outlet", L)):
        route.result(name, (f"At the {end}, the wall is at",), At(Ts, position), needs=["Ts(x)"])
    hottest(route)
    if tube.has_friction:
        route.begin("Pressure drop")
        _pressure_drop(route, tube, changes_regime)
    route.begin("Other results")
    route.reach(*worked.wanted, *case.probes, *case.targets, *answered)
    route.begin("")
    route.add(*profiles_figure(worked))
    return route.sections()


def _pressure_drop(route: Route, tube: LocalTube, changes_regime: bool) -> None:
    f, rho, um, Vdot = (
        At(Symbol(name), x) if name in tube.plan else Symbol(name) for name in ("f", "rho", "um", "Vdot")
    )
    loss = f * rho * um**2 / (2 * tube.duct.diameter)
    route.reach("f")
    words = "With the friction factor, density and velocity at each {x}, the pressure drop is"
    if changes_regime and "fRe" in route.worked.values:
        words = f"Where the flow is laminar, {{f}} is {float(route.worked.values['fRe']):.4g}/{{Re}}. {words}"
    route.result("dp", (words,), Integrated(loss, x, 0, L), *route.formula("dp"), needs=["Tm(x)", "f"])
    route.result(
        "pump_power", ("The power needed to drive the flow is",), Integrated(Vdot * loss, x, 0, L), needs=["dp"]
    )
