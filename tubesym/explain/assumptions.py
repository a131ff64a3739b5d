"""The Assumptions section: what is neglected, and where a coefficient is only an approximation."""

from collections.abc import Iterator

from ..errors import capital, listing
from ..physics import circuit
from ..physics.entry import uses_graetz
from ..physics.friction import is_said_laminar
from ..problem.scope import ROD
from ..quantities.table import PROPERTIES
from ..result.steps import Step
from ..solver.part_warnings import correlation_used
from ..solver.worked import Worked
from . import approximations
from .double_pipe import stream_assumptions
from .findings import is_uniform
from .given_inputs import about_givens

_WITHOUT_VISCOUS_HEATING = "Axial conduction, viscous heating and flow work are neglected."
_WITH_VISCOUS_HEATING = (
    "Axial conduction is neglected. The fluid is incompressible, so all of the pumping power heats it."
)
_MADE_FOR = {  # (the wall that a correlation is for, what this wall has instead, what it may have)
    "flux": ("a uniform wall heat flux", "the flux varies", "the flux may vary"),
    "temperature": ("a uniform wall temperature", "the wall temperature varies", "the wall temperature may vary"),
    "any": ("a uniform wall temperature or heat flux", "both vary", "both may vary"),
}


def assumptions(worked: Worked) -> tuple[Step, ...]:
    described = ", described by its mean temperature at each {x}"
    if uses_graetz(worked.case):
        described = ""
    lines = [
        f"Steady, single-phase flow{described}. Heat into the fluid is positive.",
        _WITH_VISCOUS_HEATING if worked.case.has_viscous_heating else _WITHOUT_VISCOUS_HEATING,
        " ".join(_properties(worked)),
        " ".join(_inside_coefficient(worked)),
        *across_assumptions(worked),
        *outside_assumptions(worked),
        *stream_assumptions(worked),
    ]
    steps = [Step(f"assumption {number}", (line,)) for number, line in enumerate(lines, 1)]
    steps += [Step(f"given {number}", words) for number, words in enumerate(about_givens(worked), 1)]
    if worked.has("dp"):
        steps.append(friction_assumption(worked))
    return tuple(steps)


def across_assumptions(worked: Worked) -> Iterator[str]:
    case = worked.case
    if "temperature_profile" in case.across:
        yield "The density and the specific heat are uniform across the section."
    elif "velocity_profile" in case.across:
        yield "Both profiles are fully developed, and heat crosses the flow by conduction alone."
        is_flux = worked.model.wall.sets_flux
        if not case.is_heated or worked.model.wall.has_circuit:
            yield "{Nu} is derived for a wall of uniform temperature."
        elif case.is_along_tube and not is_uniform(worked, "flux" if is_flux else "Ts"):
            uniform = "flux" if is_flux else "wall temperature"
            yield f"{{Nu}} is derived for a uniform {uniform}. Where that varies, it is an approximation."


def friction_assumption(worked: Worked) -> Step:
    if is_said_laminar(worked.case):
        words = "The pressure drop is that of fully developed flow in a level tube. The flow is given as laminar."
        return Step("friction", (words,))
    tube = "smooth, level tube"
    if worked.case.gives("roughness") or worked.case.gives("f") or worked.case.gives("f"):
        tube = "level tube"
    if worked.case.orientation == "vertical":
        tube = tube.replace("level", "straight") + ", by friction alone: the weight of the fluid is left out"
    return Step("friction", (f"The pressure drop is that of fully developed flow in a {tube}.",), needs=("f",))


def _properties(worked: Worked) -> Iterator[str]:
    if worked.case.has_local_properties:
        yield "At each {x}, the fluid has the properties of its mean temperature there, at the inlet's pressure."
        if worked.model.wall.has_circuit and worked.options.keys() & {"ho", "outer_cp", "h_rad"}:
            yield "What lies outside the tube keeps one value of each property and coefficient."
        return
    yield "Properties are constant."
    looked_up = {name for name in PROPERTIES if name in worked.options and worked.options[name].compute}
    at = "{Tprops}" if worked.case.gives("Tprops") else "the mean of the inlet and outlet temperatures"
    if worked.case.tables:
        yield f"Those that are tabulated are interpolated linearly at {at}."
    if looked_up - {"mu_s", *worked.case.tables}:
        yield f"Those that are not given are looked up at {at}."
    if "mu_s" in looked_up:
        yield "The viscosity at the wall, {mu_s}, belongs to the mean wall temperature."


def _inside_coefficient(worked: Worked) -> Iterator[str]:
    if not worked.case.has_inside_film:
        yield "The inside film has no resistance, so the wetted surface is at the fluid's temperature."
    elif uses_graetz(worked.case):
        yield "The flow is laminar, with a parabolic velocity from the inlet on, and enters at one temperature."
        yield "The energy equation is solved across the radius, so {h} is a result and varies along the tube."
    elif "h" in worked.case.profiles:
        yield "The coefficient {h} varies along the tube as given."
    elif "h" in worked.model.tube.varying:
        yield "At each {x}, {h} is that of a whole tube with the properties there."
    elif caveat := approximations.length_mean_caveat(worked):
        yield f"One value of {{h}} is used all along the tube. {caveat}"
    elif correlation_used(worked):
        yield "The flow is taken as fully developed, with a uniform {h}."
    else:
        yield "The coefficient {h} is taken as uniform along the tube."
    if mismatch := approximations.wall_mismatch(worked):
        wall, instead, perhaps = _MADE_FOR[mismatch.made_for]
        yield f"The value of {{Nu}} is that for {wall}."
        if mismatch.is_certain:
            yield f"Here {instead} along the tube, so it is an approximation."
        else:
            yield f"Here {perhaps} along the tube, and then it is an approximation."
    if approximations.velocity_still_develops(worked):
        yield "Hausen's correlation takes the velocity profile as developed, which at {Pr} = {=Pr} is an approximation."
    if approximations.circle_stands_in(worked):
        yield "A circular tube of the same hydraulic diameter stands in for the duct."


def _rod_or_heated_wall(worked: Worked) -> Iterator[str]:
    case = worked.case
    spread = "as given" if "generation" in case.across else "evenly"
    if case.solid == ROD:
        yield f"Heat is generated only in the rod's core, {spread} across it. The rod's conductivities are constant."
    elif case.solid:
        yield f"Heat is generated {spread} across the wall, which is insulated outside and has a constant conductivity."
    if "lattice" in case.options:
        yield "All rods are alike, and the flow and heat rates are those of one rod, far from the lattice's edge."


def _still_fluid(worked: Worked) -> Iterator[str]:
    case = worked.case
    yield f"The pipe is {case.orientation}, in a wide body of still fluid."
    if "ho" not in worked.options:
        yield "Since {ho} rests on inputs that are not given, it stays a symbol, with one value all over the outside."
        return
    if case.orientation == "vertical":
        yield "Its outside acts as an isothermal plate of height {L}."
    if case.is_along_tube:
        yield "One {ho} holds all over it: that for the fluid inside at the mean of {Tmi} and {Tmo}."
    if case.gives("outer_fluid"):
        yield "Outside properties that are not given are those at the film temperature and one atmosphere."


def outside_assumptions(worked: Worked) -> Iterator[str]:
    case = worked.case
    yield from _rod_or_heated_wall(worked)
    if not worked.model.wall.has_circuit or case.gives("U"):
        return
    parts = ["the tube wall is thin"]
    if case.layers:
        parts = ["the layers conduct only radially"]
    elif case.gives("R_wall"):
        parts = ["the wall conducts only radially"]
    elif case.has_outer_diameter:
        parts = ["the tube wall has no resistance"]
    if case.resistance_layers or case.gives("R_wall"):
        parts.append("what is given as a resistance is per unit of inner area")
    if case.options["wall condition"] == "steam_pressure" and not case.gives("ho"):
        parts.append("the condensate film has no resistance")
    if case.gives("V"):
        parts.append("one mean {ho} holds all over the outside")
    if circuit.radiates(case):
        parts.append("the outer surface is grey and small beside its surroundings")
    yield capital(listing(parts)) + "."
    if case.is_in_still_fluid:
        yield " ".join(_still_fluid(worked))
    if case.is_buried:
        yield (
            "The soil is uniform, and conducts only across the pipe. The ground's surface is flat and at {Tground}, "
            "and the pipe's outer surface has one temperature all round."
        )
    if circuit.radiates(case) and not circuit.radiates_exactly(case) and case.is_along_tube:
        yield "Radiation is linearized: one {h_rad} stands in for the fourth-power law all along the tube."
