"""What a problem says without spelling it out. These rules look at values as well as names, and each runs once."""

import re
from collections.abc import Mapping
from contextlib import suppress

from ...errors import ProblemError
from ...maths.symbols import Symbol, names_in
from ...problem.case import UNIFORM_FLUX, is_a_change_along
from ...quantities.table import ALL, NAMES, members
from ..contents import Contents
from ..draft import lacks
from ..notation.points import read_probe
from ..validate.goals import could_be_still, goals_of, is_a_result
from ..validate.options import choices_of
from ..values import ValueReader

Options = Mapping[str, str]
_WALL_TEMPERATURES = ("Ts", "Touter", "Tinf")
_OUTSIDE_TEMPERATURES = (*_WALL_TEMPERATURES, "Tground", "outer_Tmi")
_OF_THE_FRICTION = {"dp", "dpdx", "head_loss", "pressure_out", "pump_power", "tau_wall", "slope"}
_FLUID_TEMPERATURES = ("Tm", "Tmi", "Tmo", "Tprops", "temperature_profile")
_PLAIN_AMOUNT = re.compile(r"\d[\d.,]*(?:[eE]\+?\d+)? ?[A-Za-z/]+")  # no sign, and no sum that a sign would change


def _infer(reader: ValueReader, name: str, raw: str, note: str, source: str = "") -> None:
    reader.put(name, raw, source, note)
    if note not in reader.draft.notes:
        reader.draft.notes.append(note)


def _friction_sought(reader: ValueReader, options: Options) -> None:
    """`f = ?` beside a measured loss is found from that loss."""
    contents, goals = reader.contents, goals_of(reader.contents)
    is_marked = reader.draft.has("f") and not reader.draft.has_value("f")
    is_fixed = reader.draft.has(*members("flow rate"), "Re") and reader.draft.has(*members("duct"), "D_outer")
    if is_marked and is_fixed and _OF_THE_FRICTION.intersection(goals) and len(goals) > len(contents.unknowns):
        contents.unknowns.append("f")


def _wall_condition(reader: ValueReader, options: Options) -> None:
    """In a part that sets none: the one that `wall` names, or that which a given heat or outlet would fix."""
    draft, contents, goals = reader.draft, reader.contents, goals_of(reader.contents)
    word = draft.entries["wall"].text if draft.has("wall") else ""
    if "wall condition" in options or draft.has("temperature_profile"):
        return
    changes = (name for name, formula in contents.own_results.items() if is_a_change_along(formula))
    has_duty = "q" in goals or (not draft.has("Tm") and bool({"Tmo", *changes}.intersection(goals)))
    is_fixed = has_duty and len(goals) > len(contents.unknowns)
    is_fixed |= bool(draft.comparisons) and draft.has("q") and not goals and not contents.unknowns  # q = ? and limits
    if word == "flux" and not is_fixed:
        reader.put("flux", UNIFORM_FLUX, "wall", "a uniform flux of any size")
    elif word == "flux":
        reader.put("flux", "?", "wall", "a uniform flux, which the given results fix")
    elif word and is_fixed:
        reader.put("Ts", "?", "wall", "a uniform temperature, which the given results fix")
    elif word and draft.has("Tmi"):  # a flow alone takes such a wall anyway
        reader.put("Ts", "T_uniform", "wall", "a uniform temperature of any size")
    elif is_fixed and "q" not in goals and draft.has("ho", "U", "V"):
        _infer(reader, "Tinf", "?", "{Tinf} is not given, so it is found from the given results.")
    elif is_fixed:
        for name in (name for name in _WALL_TEMPERATURES if name in draft.find and not draft.has("Tm")):
            cause = f"the {NAMES[name].meaning} could be uniform, or could follow from a uniform heat flux"
            remedy = f'Add {name} = "?" for the first, or flux = "?" for the second'
            raise ProblemError(cause, remedy, key="find", code="two-readings").adding([f'{name} = "?"', 'flux = "?"'])
        note = "Nothing says how the heat is spread along the tube, so the wall heat flux is taken as uniform."
        _infer(reader, "flux", "?", note)


def _by_the_centre_line(reader: ValueReader, options: Options) -> None:
    """With no density there is no Re to tell the regime. A given u_max then stands for the laminar parabola."""
    draft = reader.draft
    if (
        not draft.has("u_max")
        or "u_max" not in reader.contents.typed
        or draft.has("rho", "nu", "fluid", "Re", "f", "mdot")
    ):
        return
    note = "{u_max} is taken as the peak of a laminar profile. Without a density, {Re} cannot confirm that."
    if not draft.has("friction"):
        _infer(reader, "friction", "laminar", note, "u_max")
    if "flow rate" not in options:
        _infer(reader, "um", "?", note, "u_max")


def _room_temperature(reader: ValueReader, options: Options) -> None:
    """A problem of friction alone often names its fluid and gives no temperature."""
    draft = reader.draft
    if not draft.has("fluid") or "wall condition" in options or draft.has(*_FLUID_TEMPERATURES):
        return
    if draft.has("mu", "nu") or options.get("fluid", "").casefold() in ("water", "air"):
        _infer(reader, "Tm", "20 °C", "No temperature is given, so any property that is not given is taken at 20 °C.")


def _as_a_loss(reader: ValueReader, options: Options) -> None:
    """Books give the size of a heat rate. Where all that is outside is colder than the fluid, it can only be a loss."""
    draft, typed = reader.draft, reader.contents.typed
    inside, outside = options.get("fluid temperature", ""), options.get("wall condition", "")
    if reader.contents.definitions.get(inside) == Symbol("T_surface"):
        inside = "T_surface"
    name = next((name for name in ("q", "qprime") if name in typed), "")
    if outside not in _OUTSIDE_TEMPERATURES or not {inside, outside, name} <= typed.keys():
        return
    if draft.has("Tsur") or draft.tables.get("sweep") or draft.tables.get("vary"):
        return
    with suppress(ProblemError):  # which is reported with its key later
        fluid, wall, heat = (typed[key].si(ALL[key].kind) for key in (inside, outside, name))
        if wall < fluid and heat > 0 and _PLAIN_AMOUNT.fullmatch(typed[name].text):
            note = "The fluid is warmer than what is outside it, so the given heat is taken as a loss."
            _infer(reader, name, f"-{typed[name].text}", note, name)


def _volume_flow_sought(reader: ValueReader, options: Options) -> None:
    """With no density, a head loss fixes the velocity or the volume flow, though not the mass flow."""
    contents = reader.contents
    is_open = "flow rate" not in options and not contents.unknowns and not reader.draft.has("rho", "fluid", "Re")
    if is_open and "head_loss" in contents.typed:
        _infer(reader, "Vdot", "?", "{Vdot} is not given, so it is found from the given results.")


def _as_far_as_is_asked(reader: ValueReader, options: Options) -> None:
    """With no length, a named fluid has no mean temperature. The tube then ends at the last point that is asked for."""
    draft, contents = reader.draft, reader.contents
    if "fluid" not in options or "wall condition" not in options or draft.has("L", "Tm", "cp", "Tprops"):
        return
    has_result = any(name in contents.probes or is_a_result(contents, name) for name in contents.typed)
    if has_result or contents.unknowns or any("L" in entry.given.words for entry in draft.entries.values()):
        return
    with suppress(ProblemError):  # which is reported with its key later
        probes = [read_probe(name, contents.given, contents.commas) for name in draft.find]
        places = [probe.position for probe in probes if probe]
        if places and all(place.is_number for place in places) and max(places) > 0:
            note = "No length is given, so the tube is taken to end at the last point that is asked for."
            _infer(reader, "L", f"{float(max(places))!r} m", note)


def _as_far_as_the_points(reader: ValueReader, options: Options) -> None:
    contents = reader.contents
    if contents.points and not reader.draft.has("L", "Tm") and len(goals_of(contents)) <= len(contents.unknowns):
        last = min(points.rows[-1] for points in contents.points.values())
        _infer(reader, "L", last.typed[0], "No length is given, so the tube is taken to end at the last point.")


def _no_wind(reader: ValueReader, options: Options) -> None:
    typed = reader.contents.typed
    if (
        options.get("outside coefficient") != "V"
        or "V" not in typed
        or typed["V"].number
        or not reader.draft.has("Tinf")
    ):
        return
    if not could_be_still(reader.draft):
        remedy = "Give outer_fluid, or outer_beta with outer_k, outer_nu and outer_Pr; or give ho in place of V"
        raise lacks("free convection in a still fluid needs that fluid's properties", remedy).at(key="V")
    reader.remove("V")
    reader.draft.notes.append("The velocity outside is zero, so the fluid there moves only by free convection.")


_RULES = (
    _friction_sought,
    _wall_condition,
    _by_the_centre_line,
    _room_temperature,
    _as_a_loss,
    _volume_flow_sought,
    _as_far_as_the_points,
    _as_far_as_is_asked,
    _no_wind,
)


def add_what_is_implied(reader: ValueReader) -> None:
    options, entries = choices_of(reader.contents)[0], dict(reader.draft.entries)
    for rule in _RULES:
        with reader.draft.recording():
            rule(reader, options)
        if reader.draft.entries != entries:
            options, entries = choices_of(reader.contents)[0], dict(reader.draft.entries)
    reader.draft.entries.pop("wall", None)


def notes_on_measures(contents: Contents) -> list[str]:
    """What was assumed in working a standard input out from a book's measure."""
    draft, definitions, notes = contents.draft, contents.definitions, []
    shells = contents.layers - len(contents.resistance_layers)
    if definitions.get("f") == 4 * Symbol("Cf"):
        notes.append("The friction factor is given as Fanning's. Darcy's {f} is four times that.")
    if definitions.get("Tm") == Symbol("T_surface") and not contents.has_inside_film:
        notes.append("The temperature given is that of the wetted surface. It stands as a fluid at {Tm} with no film.")
    if contents.has_outer_diameter and not draft.has("D") and shells > 1:
        notes.append("{D_outer} is taken over all the layers. For the size of the pipe itself, write OD.")
    is_the_pipes = "D_outer" in definitions and names_in(definitions["D_outer"]) & {"t_pipe", "r_pipe", "D_pipe"}
    if is_the_pipes and not shells and not draft.has("R_wall", "generation"):
        notes.append("No finite conductivity is given for the pipe's wall, so its resistance is neglected.")
    return notes
