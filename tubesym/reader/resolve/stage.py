"""Give each line of one part the name of what it gives."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from ...errors import ProblemError
from ...quantities.table import ALL, LATER_NAMES, rivals
from ..draft import Entry
from ..parse import Given, InTable
from .keys import name_of_key
from .neighbours import FLOWS, Neighbours
from .own_names import OwnNames, plain_name

_OF_A_FLOW = ("Tm", "Tmi", "Tmo", "Nu", "fluid", "velocity_profile", *FLOWS)
_SOLIDS = ("layers", "k_1", "k_pipe", "k_ins", "R_wall", "fouling", "k_rod")
_HEAT_OF_A_ROD = ("generation", "qprime", "flux")


@dataclass(frozen=True)
class Resolved:
    entries: list[Entry]
    faults: dict[Given, ProblemError]
    own_names: frozenset[str]
    renamed: dict[str, str]
    neighbours: Neighbours


def resolve(givens: Sequence[Given], unsure: Collection[Given], named: Mapping[Given, str]) -> Resolved:
    """`unsure` lines are parameters in another part's formulas. The lines in `named` have their names already."""
    lines = [given for given in givens if not isinstance(given, InTable)]
    own = OwnNames(lines, [given for given in givens if given.name.startswith("results.")], unsure)
    names, faults, parameters = dict[Given, str](), dict[Given, ProblemError](), set[Given]()
    for given in lines:
        try:
            if given in own.used and given not in own.names:
                parameters.add(given)
            names[given] = (
                named.get(given) or own.names.get(given) or (plain_name(given) if given in own.used else given.spelled)
            )
            if given not in own.used and given not in named:
                if name := name_of_key(given, own.part):
                    names[given] = name
                else:
                    parameters.add(given)
        except ProblemError as error:
            faults[given] = error.at(key=given.key)
    for given in unsure:
        if given in names and given not in own.used and not _holds_its_own(given, names, faults):
            parameters.add(given)
            names[given] = given.spelled
            faults.pop(given, None)
    standard = {given: name for given, name in names.items() if given not in parameters and given not in faults}
    names |= _seen_as_a_whole(standard, own.used)
    entries = [Entry(name, given, given in parameters) for given, name in names.items() if given not in faults]
    stated = {entry.name for entry in entries if not entry.is_own}
    own_names = own.later_names(stated) | LATER_NAMES.intersection(map(names.get, parameters))
    return Resolved(entries, faults, own_names, own.renamed(names), own.part)


def _holds_its_own(given: Given, names: Mapping[Given, str], faults: Collection[Given]) -> bool:
    """Is a line that another part uses as a parameter plainly a quantity of this part?"""
    name = names[given]
    if given in faults or name not in ALL or given.dimension != ALL[name].kind.dimension:
        return False
    taken = {name, ALL[name].sets, *rivals(ALL[name].sets or name)}
    return not any(other is not given and names[other] in taken for other in names)


def _seen_as_a_whole(names: Mapping[Given, str], used: Collection[Given]) -> dict[Given, str]:
    """New names for the lines that mean something else in a part of this kind."""
    present = set(names.values())
    meant = _around_a_known_surface(present, {name for given, name in names.items() if not given.is_unknown})
    found = {given: meant[name] for given, name in names.items() if name in meant and given not in used}
    has_no_bore = not present & {"D", "radius", "Di"}
    for given, name in names.items():
        # Beside a wall's measures, a book's outside diameter is the pipe's. D_outer itself is over any insulation.
        if name in ("D_outer", "Do") and given not in used and "heated" not in present:
            is_standard, has_layers = given.key == "D_outer", bool(present & {"layers", "k_1"})
            is_beside_a_wall = bool(present & {"t_pipe", "k_pipe", "k_ins"}) or ("U_o" in present and "D" in present)
            is_bare = has_no_bore and (not is_standard if has_layers else "T_surface" in found.values())
            if (is_beside_a_wall or is_bare) and not (is_standard and "k_ins" in present):
                found[given] = "D_pipe"
    return found


def _around_a_known_surface(present: set[str], with_values: set[str]) -> dict[str, str]:
    """A pipe or a rod whose surface temperature is given, with no word of a flow inside, has no inside film."""
    is_a_rod = "k_rod" in with_values and not with_values.isdisjoint(_HEAT_OF_A_ROD)
    if is_a_rod and {"Tinf", "h"} <= with_values and not present & {"Tm", "Tmi", "Ts", "ho"}:
        return {"Tinf": "Tm"}  # the coolant
    if not present.isdisjoint(_OF_A_FLOW):
        return {}
    if not present & {*_SOLIDS, "Ts", "h"} and "Touter" in with_values and with_values & {"Tinf", "Tground"}:
        return {"Touter": "T_surface"}  # a bare pipe has one surface
    has_beyond = is_a_rod or bool(with_values & {"Tinf", "Tsur", "Tground", "Touter", "generation"})
    if "Ts" not in with_values or not has_beyond:
        return {}
    if "h" not in present:
        return {"Ts": "T_surface"}
    if "Tinf" in with_values and not present & {
        "ho",
        "U",
        "outer_fluid",
        "outer_k",
        "Tground",
        "Touter",
        *_HEAT_OF_A_ROD,
    }:
        return {"Ts": "T_surface", "h": "ho"}  # the only film is outside
    return {}
