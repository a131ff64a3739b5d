"""Stated words: a regime, a kind of wall, a still fluid, a shape. Each is obeyed or refused."""

import re

from ...errors import ProblemError, shorten
from ...physics.correlations import CORRELATIONS
from ...quantities.table import ALL, members
from ..draft import Draft, clash, lacks

_OF_AN_ENTRY = ("L", "Tmi", "Tmo", "mdot", "um", "Vdot", "Re")  # with none of these, no entry length can be told
_H_BY_THE_ANALOGY = "f*mdot*cp/(8*area)"
_FANNINGS = re.compile(r"16/Re|0\.046(/Re\^|Re\^-)0\.20?|0\.07(8|9\d?)(/Re\^|Re\^-)(0\.25|1/4)|1\.58lnRe-3\.28\^-2")
_DUCTS = {"circular": "D", "annular": "Di", "triangular": "triangle_side", "square": "width", "rectangular": "width"}
_HEAT_INPUTS = ("flux", "qprime", "generation")


def regime(draft: Draft) -> None:
    """A laminar flow has the laminar friction factor. If it is fully developed too, it has the laminar Nu."""
    stated = draft.entries["regime"].text.casefold() if draft.has("regime") else ""
    if stated not in ("laminar", "turbulent"):
        return
    named = CORRELATIONS.get(draft.entries["correlation"].text.casefold()) if draft.has("correlation") else None
    if named and named.key != "sieder-tate" and named.is_laminar != (stated == "laminar"):
        raise clash("regime", f"the flow is said to be {stated}, and the correlation is not for that", ["correlation"])
    if draft.has("friction") and (draft.entries["friction"].text.casefold() == "laminar") != (stated == "laminar"):
        raise clash(
            "regime", f"the flow is said to be {stated}, and the friction formula is not for that", ["friction"]
        )
    if stated == "turbulent" or draft.has("friction"):
        return
    if not draft.has_value("f", "Cf"):
        draft.put("friction", "laminar", "regime")
    is_developed = draft.has("entry_region") and draft.entries["entry_region"].given.key != "entry_region"
    if is_developed or not draft.has(*_OF_AN_ENTRY):
        if not draft.has(*members("inside coefficient")):
            draft.put("correlation", "laminar", "regime")
        draft.entries.pop("entry_region", None)
    if draft.has(*members("inside coefficient")):
        del draft.entries["regime"]


def still_fluid(draft: Draft) -> None:
    """An outer fluid with no velocity is still in any case."""
    if draft.has("still"):
        has_wind = draft.has("V") and not re.fullmatch(r"0*\.?0*( .*)?", draft.entries["V"].text)
        if has_wind or draft.has("outer_Tmi"):
            raise clash("outer_fluid", "this fluid is still, yet it is given a flow", ["V", "outer_Tmi"])
        del draft.entries["still"]


def sides_of_streams(draft: Draft) -> None:
    """They have settled the keys of the two streams."""
    stated = [name for name in ("tube_side", "shell_side") if draft.has(name)]
    if len(stated) == 2 and draft.entries["tube_side"].text == draft.entries["shell_side"].text:
        raise clash("shell_side", "the same stream is put on both sides", ["tube_side"])
    for name in stated:
        if draft.has("outer_Tmi", "outer_mdot", "outer_Tmo", "arrangement"):
            del draft.entries[name]
        else:
            draft.set_aside(name, lacks("this has no effect without a second stream", "Remove it, or give outer_Tmi"))


def fanning_formula(draft: Draft) -> None:
    """One of the laws for a smooth tube, with the coefficient that gives Fanning's factor."""
    is_in_a_formula = any("f" in entry.given.words for entry in (*draft.entries.values(), *draft.results.values()))
    if draft.has("f") and not draft.has("Cf") and not is_in_a_formula:
        text = re.sub(r"Re_?[Dd]", "Re", draft.entries["f"].text).replace("**", "^").replace("−", "-")
        if _FANNINGS.fullmatch(re.sub(r"[\s*×·()]", "", text)):
            draft.put("Cf", draft.entries["f"].raw, "f", "the coefficient is that of Fanning's factor")
            del draft.entries["f"]


def reynolds_analogy(draft: Draft) -> None:
    """It needs no conductivity if it is written for h."""
    named = draft.entries["correlation"].text.casefold() if draft.has("correlation") else ""
    gives_k = draft.has("k", "alpha", "fluid") or (draft.has("Pr") and draft.has("mu"))
    if re.fullmatch(r"reynolds('s?)?[ -]analogy", named) and not gives_k and not draft.has("h"):
        draft.put("h", _H_BY_THE_ANALOGY, "correlation")
        del draft.entries["correlation"]


def kind_of_wall(draft: Draft) -> None:
    """`wall` says which of the flux and the wall's temperature is uniform. The other then follows from it."""
    if not draft.has("wall"):
        return
    is_flux = draft.entries["wall"].text == "flux"
    fitting = _HEAT_INPUTS if is_flux else ("Ts", "Touter", "steam_pressure", "T_surface")
    for other in sorted(draft.stated & members("wall condition") - set(fitting)):
        if draft.has("Tm") and other in ("Ts", "flux", "qprime"):
            _at_one_section(draft, other, "flux" if is_flux else "Ts")
        elif draft.entries[other].given.is_unknown and other in ("Ts", "flux"):
            draft.profiles_sought.append(other)
            del draft.entries[other]
        else:
            uniform = "heat flux" if is_flux else "temperature"
            remedy = "Keep one of the two"
            if other == "Ts":
                remedy += ". Under a flux the wall has no one temperature: give Tso for the outlet's, or Ts_max"
            error = clash(
                other, f"the wall is said to have a uniform {uniform}, and this sets it otherwise", ["wall"], remedy
            )
            raise error.meaning(["Tso", "Ts_max"] if other == "Ts" else [])


def _at_one_section(draft: Draft, given: str, uniform: str) -> None:
    """There, both have one value, and the kind of wall matters only for the choice of Nu."""
    if draft.has("h", "Nu"):
        return
    if draft.entries[given].given.is_unknown:
        draft.find.append(given)
        del draft.entries[given]
        return
    draft.rename(given, draft.define_result(f"{given}_given", given, given))
    if not draft.has(*members("wall condition")):
        draft.put(uniform, "?", "wall")


def shape(draft: Draft) -> None:
    """It says what a side is the side of, and must fit the sizes that are given."""
    stated = draft.entries["shape"].text if draft.has("shape") else ""
    if stated and stated not in ALL["shape"].choices:
        remedy = "Write circular, square, rectangular, triangular or annular. For any other, give perimeter and area"
        raise ProblemError(f'"{shorten(stated)}" is not a known shape', remedy, key="shape", code="not-a-choice")
    if draft.has("cross_section"):
        _refuse_unless_a_rectangle(draft, stated)
    if draft.has("side") and stated not in ("square", "triangular"):
        error = ProblemError("a side does not tell the duct's shape", "Add shape = square or triangular", key="side")
        raise error.adding(['shape = "square"', 'shape = "triangular"'])
    if draft.has("side"):
        for name in ("width", "height") if stated == "square" else ("triangle_side",):
            draft.define(name, "side", "side")
    elif stated == "square" and draft.has("width") and not draft.has("height"):
        draft.put("height", "width", "shape")
    if not stated:
        return
    others = {"D", "radius", "width", "Di", "triangle_side"} - {_DUCTS[stated], *["radius"] * (stated == "circular")}
    sides = {draft.entries[name].text for name in ("width", "height") if draft.has(name)} - {"width"}
    lacks_sizes = _DUCTS[stated] in ("width", "triangle_side") and not draft.has(_DUCTS[stated])
    if draft.has(*others) or lacks_sizes or (stated == "square" and len(sides) > 1):
        remedy = (
            "Give D for a circle, side for a square or an equilateral triangle, width and height for a rectangle, "
            "Di and Do for an annulus. For any other, give perimeter and area, and no shape"
        )
        raise clash("shape", f"the sizes are not those of a {stated} duct", others, remedy)
    del draft.entries["shape"]


def _refuse_unless_a_rectangle(draft: Draft, stated: str) -> None:
    """Tubes are sold as an outside diameter by a wall, so `tube = 25 x 2 mm` has two readings."""
    if stated not in ("rectangular", "square"):
        first, second = draft.entries["width"].text, draft.entries["height"].text
        typed = shorten(draft.entries["cross_section"].text)
        cause = f'"{typed}" could be a tube\'s outside diameter and wall, or a rectangle'
        error = ProblemError(cause, "Give OD and t_pipe, or width and height", code="two-readings")
        lines = (f'D = "{first} - 2*{second}"', f'OD = "{first}"\nt_pipe = "{second}"')
        error.at(key=draft.entries["cross_section"].given.key)
        draft.refuse(
            error.offering([*lines, f'width = "{first}"\nheight = "{second}"']), draft.entries["cross_section"].given
        )
    del draft.entries["cross_section"]
