"""The Analysis, Assumptions and Comments of a part with no solution along the tube."""

from collections.abc import Collection, Iterator

import numpy as np

from ..maths.symbols import Symbol
from ..physics import circuit
from ..physics.convection import ENTRY_MATTERS
from ..physics.fluid_properties import fluid_of
from ..quantities.kinds import DIFFERENCE
from ..quantities.table import MATERIAL, PROPERTIES
from ..result.pictures import ARROWS, Circuit, Sketch
from ..result.steps import Amount, Says, Section, Stated, Step, Words
from ..solver.part_warnings import correlation_used
from ..solver.worked import Worked
from . import approximations, exchange
from .assumptions import across_assumptions, friction_assumption, outside_assumptions
from .comments import largest_resistance
from .findings import difference
from .given_inputs import about_givens
from .resistances import resistance_table
from .route import Route
from .searches import bracketed, iterated_names, iteration, rearranged


def _sign(worked: Worked) -> int | None:
    """1 if heat goes into the fluid, -1 if it leaves, 0 if none flows, and None if that is not known."""
    for name in filter(worked.has, ("flux", "qprime")):
        return int(np.sign(float(worked.values[name])))
    return None


def section_analysis(worked: Worked, stated: Collection[str], answered: Collection[str]) -> tuple[Section, ...]:
    route, case = Route(worked, set(stated) - set(worked.wanted)), worked.case
    if case.unknowns and case.unknowns[0] in worked.formulas:
        route.begin("What is known")
        behind = worked.model.plan(case.targets)
        route.reach(*(name for name in behind if not route.rests_on_unknown(name)))
        rearranged(route)
    elif case.unknowns:
        bracketed(route)
    iteration(route)
    route.derive_across(of_the_fluid=True)
    route.derive_across(of_the_fluid=False)
    route.begin("Properties that are asked for")
    route.reach(*(name for name in worked.wanted if name in MATERIAL))
    route.begin("Flow and coefficients")
    route.reach(*filter(worked.has, ("Re", "h", "Tfilm", "ho")))
    if case.is_heated:
        _heat_flow(route)
    route.begin("Closing the iteration")
    route.reach(*iterated_names(worked))
    route.begin("Pressure drop")
    route.reach(*filter(worked.has, ("dpdx", "dp", "pump_power")))
    route.begin("Other results")
    route.reach(*worked.wanted, *case.targets, *answered)
    return route.sections()


def _branches(worked: Worked) -> list[exchange.Branch] | None:
    if worked.model.wall.has_circuit and not circuit.is_bare(worked.case):
        return exchange.branches(worked)
    return None


def _heat_flow(route: Route) -> None:
    worked, branches = route.worked, _branches(route.worked)
    if branches:
        route.begin("Thermal circuit, for a unit of length")
        drawing = Circuit(tuple(branch.names for branch in branches), _sign(worked) or 0)
        route.add(Step("circuit figure", picture=drawing))
        route.reach(*(name for branch in branches for name in branch.names), "R_total")
    route.begin("Heat flow at the section")
    route.reach("qprime", "flux", "Ts", "Tsolid", "dTdx", "q")
    if branches:
        route.add(resistance_table(route, branches))


def section_assumptions(worked: Worked) -> tuple[Step, ...]:
    case, lines = worked.case, list[str]()
    if case.is_heated:
        lines.append("Steady, single-phase flow, at one cross-section where the fluid's mean temperature is {Tm}.")
        neglected = "Axial conduction is" if case.has_viscous_heating else "Axial conduction and viscous heating are"
        lines.append(f"Heat into the fluid is positive. {neglected} neglected.")
    elif case.has_flow:
        lines.append("Steady, single-phase flow. No wall condition is given, so the fluid keeps one temperature.")
    lines += [*_properties(worked), *across_assumptions(worked), *outside_assumptions(worked)]
    if not case.has_inside_film:
        lines.append("The inside film has no resistance, so the wetted surface is at the fluid's temperature.")
    if case.is_heated and circuit.radiates(case):
        lines.append("With one surface temperature, {h_rad} gives exactly the fourth-power law.")
    steps = [Step(f"assumption {number}", (line,)) for number, line in enumerate(lines, 1)]
    steps += [Step(f"given {number}", words) for number, words in enumerate(about_givens(worked), 1)]
    if words := " ".join(_inside_coefficient(worked)):
        steps.append(Step("coefficient", (words,), needs=("Nu",)))
    if worked.has("q"):
        steps.append(
            Step("whole length", ("For {q}, the fluid is taken to stay at {Tm} all along {L}.",), needs=("q",))
        )
    if any(map(worked.has, ("dpdx", "dp", "head_loss"))):
        steps.append(friction_assumption(worked))
    return tuple(steps)


def _properties(worked: Worked) -> Iterator[str]:
    fluid, case = fluid_of(worked.case), worked.case
    if fluid is None or not any(name in worked.options and worked.options[name].compute for name in PROPERTIES):
        return
    temperature = next(filter(case.gives, ("Tprops", "Tm", "Tmi")))
    words = f"Properties that are not given are looked up at {{{temperature}}} and {{pressure}} = {{=pressure}}"
    entering = next(filter(case.gives, ("Tmi", "Tprops", "Tm")))
    if worked.has(entering) and worked.has("pressure"):
        state = (np.asarray(float(worked.values[name])) for name in (entering, "pressure"))
        if fluid.is_liquid(*state):
            words += ", for the liquid"
        else:
            words += ", where the fluid is not a liquid"
    yield f"{words}."


def _inside_coefficient(worked: Worked) -> Iterator[str]:
    record, is_heated = correlation_used(worked), worked.case.is_heated
    if record is None:
        return
    if record.is_mean:
        yield "The coefficient {h} is a mean over {L}."
    else:
        yield "The coefficient {h} is that of fully developed flow."
    if not is_heated and record.corrects == "viscosity":
        yield "The direction of the heat is not given: the fluid is taken to be heated."
    elif not is_heated and record.when_cooling is not None:
        yield "The direction of the heat is not given: the fluid is taken to be heated, so the exponent of {Pr} is 0.4."
    if record.wall == "temperature" or (record.key == "laminar" and not worked.model.wall.sets_flux):
        yield "The value of {Nu} is that for a uniform wall temperature."
        if not is_heated:
            yield "With a uniform heat flux it would be higher."
    elif record.wall == "flux" or record.key == "laminar":
        yield "The value of {Nu} is that for a uniform wall heat flux."
    if record.key == "laminar" and worked.model.duct.shape == "annular" and not worked.case.gives("heated"):
        yield "The heated wall is not given: the outer one is taken."
    if approximations.circle_stands_in(worked):
        yield "A circular tube of the same hydraulic diameter stands in for the duct."


def _direction(worked: Worked) -> Iterator[Words]:
    sign, name = _sign(worked), "qprime"
    if not sign or "Tm" not in worked.values:
        return
    if not worked.has(name):
        name = "flux"
    verb = Says({1: "gains", -1: "loses"}[sign], Symbol(name))
    words: Words = ("The fluid ", verb, " ", Amount(abs(float(worked.values[name])), worked.case.kind(name)), " here")
    film = difference(float(worked.values.get("Ts", 0)), float(worked.values["Tm"]))
    if worked.has("Ts") and worked.has("Tm") and film:
        side = Says("above" if film > 0 else "below", Symbol("Ts") - Symbol("Tm"))
        words += (", and the wall is ", Amount(abs(film), DIFFERENCE, 3), " ", side, " its mean temperature")
    yield (*words, ".")


def section_comments(worked: Worked) -> tuple[Step, ...]:
    steps = [Step("on the direction", words) for words in _direction(worked)]
    if _branches(worked):
        steps += [Step("on the resistances", words) for words in largest_resistance(worked)]
    has_lengths = worked.has("x_entry_flow") and worked.has("L")
    if has_lengths and worked.values["x_entry_flow"] > float(ENTRY_MATTERS) * worked.values["L"]:
        words = ("From a uniform inflow, the velocity profile develops over ", Stated("x_entry_flow"))
        steps.append(Step("on the entry region", (*words, ", where friction is higher."), needs=("dp",)))
    return tuple(steps)


def section_sketch(worked: Worked) -> Sketch:
    """What acts at the section is drawn as uniform on a short length of tube."""
    wall, values, shares = worked.model.wall, worked.values, np.array([0.0, 1.0])
    if not wall.has_circuit:
        return Sketch(shares, np.full(2, float(values.get(wall.key, 0))), {})
    surface = "Tm"
    sources = {"convection": circuit.driving_temperature(worked.case).name}
    if circuit.radiates(worked.case):
        surface, sources = "Touter_mean", {"convection": "Tinf", "radiation": circuit.surroundings(worked.case).name}
    signs: dict[str, list[int] | None] = dict.fromkeys(sources)
    for mode, source in sources.items():
        if worked.has(source) and worked.has(surface):
            signs[mode] = [int(np.sign(difference(float(values[source]), float(values[surface]))))] * len(ARROWS)
    return Sketch(shares, np.empty(0), signs)
