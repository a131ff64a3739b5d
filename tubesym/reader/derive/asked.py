"""The results that `find` asks for, in standard names. Where an item could be either of two, it gets both."""

import re

from ...errors import ProblemError, shorten
from ...quantities.spelling import ascii_name, letters_of, phrase_of, readings, result_called, standard_name
from ...quantities.table import NAMES, numbered
from ..draft import Draft
from ..notation.points import is_a_point, is_a_point_across, is_the_profile_across, whole_profile
from ..resolve.differences import terms_of
from ..resolve.fluids import OF_A_FLUID, is_inside
from ..resolve.keys import difference_called
from ..resolve.neighbours import ANY_FLUID, HEATING, OUTSIDE, SOLIDS, Neighbours
from ..resolve.rules import hottest_solid

_BETWEEN_NAMES = re.compile(r", +|; *| and ")
_AT_A_SECTION = {"Ts_max": "Ts", "Tsolid_max": "Tsolid"}
_PER_LENGTH = {"q": "qprime", "dp": "dpdx"}
_IN_OTHER_WORDS = {
    "interface t": "T_layer_2",
    **dict.fromkeys(("flux out", "flux heat out"), "flux(L)"),
    **dict.fromkeys(("flux in", "flux heat in"), "flux(0 m)"),
}
_OF_A_THICK_WALL = ("layers", "k_1", "k_pipe", "k_ins", "t_pipe", "r_pipe", "D_pipe", "D_outer", "Do")


def read_find(draft: Draft, part: Neighbours) -> None:
    for name in [name for name in draft.entries if whole_profile(name)]:  # as in Tm(x) = ?
        draft.profiles_sought.append(name.removesuffix("(x)"))
        del draft.entries[name]
    if draft.has("temperature_profile") and draft.entries["temperature_profile"].given.is_unknown:  # T(r) = ?
        draft.profiles_sought.append("T_across")
        del draft.entries["temperature_profile"]
    if not draft.has("find"):
        return
    items = draft.entries["find"].raw
    if isinstance(items, str):
        items = _BETWEEN_NAMES.split(items.strip())
    if not isinstance(items, list) or not all(isinstance(item, str) for item in items):
        raise ProblemError("this must be a list of names", 'Write find = ["Tmo", "Ts_max"]', key="find")
    draft.change("find", items)
    has_length = draft.has("L") or "L" in map(standard_name, items)
    for typed in items:
        if is_the_profile_across(typed) or (typed in ("T", "temperature profile") and draft.has("velocity_profile")):
            draft.profiles_sought.append("T_across")
            continue
        if is_a_point_across(typed):
            draft.find.append(ascii_name(typed))
            continue
        if profile := whole_profile(typed) if "z" not in draft.entries or "x" in typed else None:
            draft.profiles_sought.append(profile)
            continue
        try:
            names = sought(typed, draft, part)
        except ProblemError as error:
            raise ProblemError(error.cause, error.remedy, key="find", code=error.code) from None
        if draft.has("Tm", "T_surface") and not draft.has("Tmi"):
            names = [(_AT_A_SECTION if has_length else _AT_A_SECTION | _PER_LENGTH).get(name, name) for name in names]
        draft.asked[typed] = names
        draft.find += names


def sought(typed: str, draft: Draft, part: Neighbours) -> list[str]:
    spelled, letters = ascii_name(typed), letters_of(typed)
    if spelled in draft.results or (spelled in draft.entries and draft.entries[spelled].is_own):
        return [spelled]
    if typed in NAMES and NAMES[typed].role == "result" and draft.has_value(draft.spellings.get(typed, "")):
        return [typed]  # as for q beside q = 5 kW/m²: nobody asks for what is given
    name = draft.spellings.get(typed) or part.streams.name_of(typed, None) or difference_called(typed, part)
    if name == "Ts - Tm":
        return ["dT_film" if "dT_wall" not in draft.entries and name not in draft.entries else "dT_wall"]
    if name and (terms := terms_of(name)):
        return [draft.define_result(f"dT_{terms[0]}_{terms[1]}", name, "find")]
    if name or is_a_point(typed) or numbered(typed):
        return [name or ascii_name(standard_name(typed))]
    is_heated = draft.has(*HEATING)
    if letters in ("p", "power", "powerrequired", "requiredpower"):
        if is_heated and not draft.has("fluid", "mu", "nu", "f"):  # nothing could give the pump's
            return ["q"]
        return ["q"] * is_heated + ["pump_power"]
    if letters in ("le", "entrylength", "entrancelength"):
        others = map(result_called, draft.entries["find"].raw)  # type: ignore[call-overload]
        return ["x_entry_flow"] + ["x_entry"] * ("x_entry" not in others and (is_heated or draft.has("Pr", "k")))
    is_a_wall = part.is_an_exchanger and not draft.has("perimeter", "Dh", "um", "Tm")
    if letters in ("a", "area") and is_a_wall:
        may_be_the_flows = typed == "area" and (part.has_bore or not draft.has("outer_Tmi"))
        return ["As"] + ["area"] * may_be_the_flows
    name = _the_one_sought(typed, draft, part)
    if name in ("pump_power", "shaft_power") and draft.has("efficiency"):  # books call either the pumping power
        return ["pump_power", "shaft_power"]
    if name == "condensate" and draft.has("latent_heat"):
        return ["steam_rate"]
    if name == "effectiveness" and (limit := _limit_of_the_outlet(draft)):
        draft.define_result(name, f"(Tmo - Tmi)/({limit} - Tmi)", "find")
        draft.own_names |= {name}
    return [name]


def _the_one_sought(typed: str, draft: Draft, part: Neighbours) -> str:
    letters, (words, fluid) = letters_of(typed), phrase_of(typed)
    if typed == "h" and draft.has("T_surface"):  # there is no inside film to ask for
        return "ho"
    if letters == "v" and not draft.has("Tinf", "V") and draft.has("mdot", "Vdot"):
        return "um"
    if typed in NAMES:
        return typed
    if re.fullmatch(r"U_?(o|out|outer)", typed):
        return "U_o" if draft.has("U_o") else "U_outer" if draft.has(*_OF_A_THICK_WALL) else "U"
    if words == ("interface", "t") and draft.has("k_rod") and draft.has("Tm"):
        return "T_clad_inner"
    if letters == "t2" and "t1" in part.letters and not draft.has(*SOLIDS, "k_1"):
        return "Tmo"
    if letters == "to" and draft.has("Tmi") and not draft.has(*OUTSIDE, *SOLIDS, "k_1"):
        return "Tmo"
    if letters in ("hout", "hexit") and not draft.has(*OUTSIDE, "Tinf", "V", "outer_Tmi"):
        cause = f"{shorten(typed)} could be the coefficient outside, or the inside one at the outlet"
        remedy = "Ask for h, which is uniform. For laminar flow that is still developing, write "
        raise ProblemError(cause, remedy + 'correlation = "graetz" and ask for Nu(L)', code="two-readings")
    if readings(typed) and letters != "hf":
        return ascii_name(standard_name(typed))
    name = "pressure_out" if letters == "p2" else result_called(typed)
    is_of_another_fluid = name in OF_A_FLUID and fluid not in ANY_FLUID and is_inside(fluid, part) is False
    if is_of_another_fluid or name == "Tsolid_max" or (name == "pressure_out" and not draft.has("pressure")):
        name = None
    return _IN_OTHER_WORDS.get(" ".join(words)) or hottest_solid(part, typed) or name or ascii_name(typed)


def _limit_of_the_outlet(draft: Draft) -> str | None:
    """The one temperature that the fluid would reach in an endless tube, if there is no second stream."""
    limits = [name for name in ("Tinf", "Tground", "Touter", "Ts") if draft.has(name)]
    if len(limits) != 1 or draft.has("outer_Tmi", "Tsur", "Tm", "flux", "qprime", "steam_pressure"):
        return None
    return limits[0]
