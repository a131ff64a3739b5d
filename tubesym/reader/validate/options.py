"""The choices that a part makes: its options, one alternative from each group, and the solid that it heats."""

from collections.abc import Collection

from ...errors import ProblemError, listing
from ...physics.built_in import is_a_later_liquid
from ...physics.choices import unknown_choices
from ...problem.scope import ROD, SOLID, STILL, WALL
from ...quantities.table import ALTERNATIVES, OPTIONS, TABULATED
from ..contents import Contents
from ..descriptions import choice_in, not_a_choice
from ..draft import clash
from .goals import could_be_still, goals_of, helpers_of

OF_A_ROD = ("k_rod", "h_gap")
SUPPLIES = ("qprime", "generation", "flux")  # the wall conditions that can heat a rod
OF_A_SOLID = ("Tsolid", "Tsolid_max", "x_solid")
_NO_TABLE = "There is no table for the {} that is named, so only the given properties are used."
_OWN_PROPERTIES = "Properties are given for the {} that is named, so its table is not used, even for the others."


def read_choices(contents: Contents) -> None:
    """Put each option in its standard spelling. A fluid whose properties are given need not be a known one."""
    draft, options = contents.draft, contents.options
    for name in [name for name in options if OPTIONS[name].choices]:
        if choice := choice_in(name, options[name]):
            options[name] = choice
        elif name != "heated" or not draft.has("width", "height"):  # beside which no choice would do
            draft.refuse(not_a_choice(name, options.pop(name)))
    for name in ("fluid", "outer_fluid"):
        if name in options and _is_described(name, contents) and unknown_choices({name: options[name]}):
            del options[name]
            draft.notes.append(_NO_TABLE.format(name.replace("_", " ")))
        elif name in options and _is_described(name, contents) and _is_only_a_label(name, contents):
            del options[name]
            draft.notes.append(_OWN_PROPERTIES.format(name.replace("_", " ")))


def _is_only_a_label(fluid: str, contents: Contents) -> bool:
    """A file that is older than a liquid's table keeps its results. One that needs the table is not that old."""
    draft = contents.draft
    asked = {*draft.find}.union(*(entry.given.words for entry in draft.results.values()))
    needs_boiling = "Tsat" in asked and {"Tsat", "steam_pressure"}.isdisjoint({*draft.entries, *draft.results})
    is_needed = fluid == "fluid" and (needs_boiling or contents.options.get("properties") == "local")
    return is_a_later_liquid(contents.options[fluid]) and not is_needed


def _is_described(fluid: str, contents: Contents) -> bool:
    """Does the part give what a table for this fluid would be needed for?"""
    stated = {*contents.typed, *contents.definitions, *contents.tables, *contents.unreadable}
    if fluid == "outer_fluid":
        return "outer_cp" in stated or {"outer_k", "outer_nu"} <= stated
    has_its_film = "cp" in stated and bool({"h", "U", "Tmo", "q"} & stated)
    return has_its_film or len(stated.intersection(TABULATED)) > 1


def choices_of(contents: Contents) -> tuple[dict[str, str], list[ProblemError]]:
    """The options, with the first name of the alternative taken from each group, and the refusals of what clashes."""
    draft, options, errors = contents.draft, dict(contents.options), []
    stated = draft.stated - {*goals_of(contents)} - ({*contents.wall_results} & {*draft.find})
    stated -= {"Ts", "flux"} if "temperature_profile" in contents.across else set()  # they must agree with it
    helpers = helpers_of(contents)
    for group, alternatives in ALTERNATIVES.items():
        taken = [names for names in alternatives.values() if stated.intersection(names)]
        if len(taken) > 1:  # one that only serves the other's formula is no rival
            taken = [names for names in taken if stated.intersection(names) - helpers] or taken
        if len(taken) > 1:
            errors.append(_rivalry(group, [next(name for name in names if name in stated) for names in taken]))
        if taken:
            options[group] = taken[0][0]
    if "wall condition" not in options and (wall := _unstated_wall(stated, draft.find)):
        options["wall condition"] = wall
    if options.get("wall condition") == "Tinf" and could_be_still(draft):
        options.setdefault("outside coefficient", STILL)
    if "pitch" in stated and not draft.has("lattice"):
        error = ProblemError("a pitch needs its lattice", 'Write lattice = "square" or "triangular"', key="pitch")
        errors.append(error.adding(['lattice = "square"', 'lattice = "triangular"']))
    if "lattice" in options and options.get("heated") == "outer":
        errors.append(
            ProblemError("a lattice has no outer wall", "Remove this line: the rods are heated", key="heated")
        )
    return options | _of_the_solid(contents, options, stated), errors


def _rivalry(group: str, keys: list[str]) -> ProblemError:
    if set(keys) <= {"width", "height", "heated"}:
        remedy = (
            "Remove it. For fewer sides, replace width and height by perimeter (the heated part), area and Dh, "
            "and give the Nu of that case if the flow is laminar"
        )
        return ProblemError("a rectangular duct is heated on all four sides", remedy, key="heated")
    remedy = "Keep one of them, or give each its own [parts.NAME]"
    if "steam_pressure" in keys:
        remedy += ". That is steam outside the tube. For steam inside, give its temperature as Tm, with h"
    error = clash(keys[-1], f"{listing(keys)} each set the {group}", keys[:-1], remedy)
    return error.meaning(["L"] * (keys[-1] == "height"))  # of a stack or a riser


def _unstated_wall(stated: set[str], find: Collection[str]) -> str:
    """The wall condition that the other entries belong to, though its temperature is left out."""
    if {"Tsur", "emissivity"} <= stated:
        return "Tsur"
    if {"outer_mdot", "arrangement"} & stated:
        return "outer_Tmi"
    asked = set(find) - {"h", "Re", "Nu"}  # the overall coefficient and the resistances need no temperature
    if "ho" in stated and asked and all(name in ("U", "U_outer", "UA") or name.startswith("R_") for name in asked):
        return "Tinf"
    return ""


def _of_the_solid(contents: Contents, options: dict[str, str], stated: set[str]) -> dict[str, str]:
    """Which solid generates the heat, if one does. A rod is the inner wall of its channel."""
    wall, duct, in_lattice = options.get("wall condition"), options.get("duct"), "lattice" in options
    around_a_rod = {"duct": "Di", "heated": "inner"}
    if wall in SUPPLIES and duct in (None, "Di") and options.get("heated") != "outer":
        is_inner = in_lattice or "heated" in options
        if stated.intersection(OF_A_ROD) or (is_inner and wall == "generation"):
            return {**around_a_rod, SOLID: ROD}
        named = {
            *contents.draft.find,
            *contents.draft.profiles_sought,
            *contents.draft.stated,
        } - contents.draft.own_names
        if duct == "Di" and (wall == "generation" or any(name.startswith(OF_A_SOLID) for name in named)):
            return {**around_a_rod, SOLID: ROD}
    if in_lattice:
        return around_a_rod
    if wall == "generation":
        return {SOLID: WALL}
    return {}
