"""Which given values are results. Each of those fixes an unknown, or else must agree with the rest."""

from collections.abc import Collection

from ... import limits
from ...errors import ProblemError, listing
from ...quantities.table import ALTERNATIVES, members, rivals
from ..contents import Contents
from ..draft import Draft, lacks

# From the outside in.
_WALL_CONDITIONS = ("outer_Tmi", "Tinf", "Tground", "steam_pressure", "Tsur", "Touter", "Ts", "flux", "qprime")
_INSIDE = ("Ts", "flux", "qprime")
_MAY_USE_THE_FLOW = ("Nu", "h", "f")  # the inputs in whose formulas Re and f are plainly the standard quantities
# Of two rivals, the one that can be worked out from the other, in the order in which they give way.
_COMPARABLE = (*reversed(ALTERNATIVES["flow rate"]), "perimeter", "area", "Dh", "Nu", "U")
_NO_NUMBERS = {"correlation", "D_shell", "V"}  # a value beside one of these would replace it, and not repeat it
_COMPUTED_FROM = {
    "U": ("ho", "D_shell", "V", "layers", "fouling", "Touter"),
    "ho": ("V",),
    "h": ("Nu", "correlation", "fluid", "k", "velocity_profile"),
    "Nu": ("h", "correlation", "fluid", "k", "velocity_profile"),
}


def wall_results(draft: Draft) -> list[str]:
    """The entries that could set the wall condition, but follow from one further out, or are "?" beside another."""
    stated = [name for name in _WALL_CONDITIONS if draft.has(name)]
    if len(stated) < 2:
        return []
    in_formulas = {word for entry in draft.entries.values() for word in entry.given.words}
    in_formulas |= {draft.renamed.get(word, word) for word in in_formulas}
    stated = [name for name in stated if name not in in_formulas]
    settled = [name for name in stated if name not in _INSIDE or draft.has_value(name)]
    if draft.has("Tm"):
        possible = ["Touter", *_INSIDE]
    elif "Ts" in stated and "Ts" not in settled:  # that may ask for the profile, or for one uniform temperature
        return []
    else:
        possible = ["flux", "qprime"]  # along a tube, a temperature of the wall has no one value
    return [name for name in stated if name in possible and name != [*settled, *stated][0]]


def could_be_still(draft: Draft) -> bool:
    """Does the part give what free convection needs?"""
    return draft.has("Tinf") and draft.has("outer_fluid", "outer_beta")


def _could_size_the_duct(draft: Draft) -> bool:
    """With a flow rate and a viscosity but no duct, a given Re is the result that fixes the diameter."""
    has_duct = draft.has(*members("duct"), "D_outer")
    return draft.has(*members("flow rate")) and not has_duct and draft.has("mu", "nu", "fluid")


def is_a_result(contents: Contents, name: str) -> bool:
    """Re and f may be inputs too. Not if one looks like a parameter, which would then be taken for the real thing."""
    row = contents.standard(name)
    if row is None or row.role != "result":
        return False
    if name not in ("Re", "f") or (name == "Re" and _could_size_the_duct(contents.draft)):
        return True
    users = {key for key, names in contents.uses().items() if name in names}
    return not users <= {*_MAY_USE_THE_FLOW, *contents.draft.results}


def goals_of(contents: Contents) -> list[str]:
    """Results that are given a value. So are Re, f, h, Nu, ho and U, if an unknown needs one that can be computed."""
    draft, typed = contents.draft, contents.typed
    found = [
        key for key in typed if key in contents.probes or key in contents.own_results or is_a_result(contents, key)
    ]
    computable = [
        *contents.wall_results,
        "Re",
        "f",
        *(key for key in _COMPUTED_FROM if draft.has(*_COMPUTED_FROM[key])),
    ]
    for key in (*computable, *["ho"] * could_be_still(draft)):
        if key in typed and key not in found and len(contents.unknowns) > len(found):
            found.append(key)
    return found + _repeated_inputs(contents, draft.stated - {*found} - helpers_of(contents))


def helpers_of(contents: Contents) -> set[str]:
    """The inputs that serve the formula of another."""
    return contents.mentioned(results_too=False) - contents.profiles.keys()


def _repeated_inputs(contents: Contents, stated: set[str]) -> list[str]:
    """Plain values, such as um beside mdot, that follow from another of the `stated` inputs."""
    found: list[str] = []
    for name in _COMPARABLE:
        others = rivals(name) & stated - set(found)
        if name in stated and name in contents.typed and others and not others & _NO_NUMBERS:
            found.append(name)
    if contents.draft.has("Tm") or stated & rivals("qprime") == {"flux"}:  # or else two walls would be asked for
        found += [name for name in contents.wall_results if name in stated and name in contents.typed]
    return found


def check_unknowns(contents: Contents, goals: Collection[str]) -> None:
    unknowns = contents.unknowns
    if len(unknowns) > limits.UNKNOWNS:
        raise ProblemError(
            "there are too many unknowns", f"Keep to {limits.UNKNOWNS}", key=unknowns[-1], code="over-limit"
        )
    if len(unknowns) > len(goals):
        cause = f"{len(unknowns)} unknown(s) need as many given results, and there are {len(goals)}"
        remedy = 'Give a result such as Tmo = "70 °C" for each "?", or leave out a name that is to be computed'
        raise lacks(cause, remedy).at(key=listing(unknowns))
    if len(goals) > limits.GIVEN_RESULTS:
        remedy = f"Keep to {limits.GIVEN_RESULTS}, and put printed answers under [answers]"
        raise ProblemError("too many results are given", remedy, key=list(goals)[-1], code="over-limit")
