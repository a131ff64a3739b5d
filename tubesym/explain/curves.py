"""The numbers for plots of the profiles, and for the schematic."""

from collections.abc import Iterator

import numpy as np

from ..result.pictures import ARROWS, Curves, Sketch
from ..result.steps import Step
from ..solver.worked import Worked
from .approximations import length_mean_caveat
from .exchange import outside_signs
from .findings import has_hottest_point, wall_is_uniform

_PLOTTED, _SKETCHED = 240, 120  # points along the tube; narrow features get more


def curves_of(worked: Worked, has_scales: bool = True) -> Curves:
    """Every temperature profile that has numbers; without `has_scales`, all of them at the trial values."""
    tube, profiles, hottest = worked.model.tube, {}, {}
    for name in (*tube.further, "Ts", "Tm"):
        if not has_scales or worked.has_profile(name):
            positions, profiles[name] = worked.axial.sampled(name, _PLOTTED)
    for extreme in tube.extremes:
        is_marked = has_hottest_point(worked) if has_scales else not wall_is_uniform(worked)
        if extreme.sign > 0 and extreme.profile in profiles and (is_marked or extreme.profile != "Ts"):
            hottest[extreme.profile] = (float(worked.values[extreme.position]), float(worked.values[extreme.value]))
    if worked.by_entry_solution is not None:
        for name in _differing_from_entry_solution(worked):
            profiles[f"{name}_graetz"] = worked.by_entry_solution.axial.profile(name, positions)
    if worked.with_local_properties is not None:
        for name in ("Ts", "Tm")[worked.axial.wall_is_prescribed :]:
            profiles[f"{name}_local"] = worked.with_local_properties.axial.profile(name, positions)
    return Curves(positions, profiles, hottest, has_scales)


def _differing_from_entry_solution(worked: Worked) -> list[str]:
    """The profiles that depend on how h is found."""
    names = []
    if not worked.axial.wall_is_prescribed:
        names.append("Ts")
    if worked.axial.fluid_depends_on_h:
        names.append("Tm")
    return names


def profiles_figure(worked: Worked) -> Iterator[Step]:
    if worked.has_profile("Tm"):
        curves, caption = curves_of(worked), "Temperatures along the tube."
    elif not worked.undecided:
        curves = curves_of(worked, has_scales=False)
        caption = "The shapes of the profiles, for one set of trial values of what is not given."
    else:
        return
    if worked.by_entry_solution is not None:
        caption = "Temperatures along the tube, as worked here and by the laminar entry (Graetz) solution."
    if worked.with_local_properties is not None:
        caption += " Those marked local are with the properties at each {x}."
    if not curves.has_scales:
        caption += " Where the hottest point lies may depend on those values." * bool(curves.hottest)
    elif len(curves.hottest) > 1:
        caption += " The dots mark the hottest points."
    elif curves.hottest:
        caption += " The dot marks the hottest point."
    if curves.has_scales and (caveat := length_mean_caveat(worked)):
        caption += f" {caveat}"
    yield Step("profiles figure", (caption,), picture=curves)


def sketch_of(worked: Worked) -> Sketch:
    wall = worked.model.wall
    if wall.has_circuit:
        modes = {mode: outside_signs(worked, mode, ARROWS) for mode in ("convection", "radiation")}
        return Sketch(np.empty(0), np.empty(0), modes)
    positions, prescribed = worked.axial.sampled("flux" if wall.sets_flux else "Ts", _SKETCHED)
    return Sketch(positions / float(worked.values["L"]), prescribed, {})
