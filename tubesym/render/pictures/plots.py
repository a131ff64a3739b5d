"""The plots of a solution. Line styles tell curves apart, so they read in grey scale. Sizes are in millimetres."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import cycle

import numpy as np

from ...errors import capital
from ...maths.evaluate import Array
from ...problem.case import Case
from ...problem.display import amount_text, in_unit, unit_for
from ...quantities.kinds import LENGTH, TEMPERATURE, Kind
from ...result.part import Part
from ...result.pictures import AcrossCurves, AllowedCurves, CurveFamily, Curves, GroupCurves, ResultCurves, ResultFamily
from ..drawing import BLACK, DASHES, TEXT_WIDTH, Drawing, Label
from ..typeset.letters import letter
from ..typeset.nodes import Letter, Sign, row
from .chart import chart, row_count
from .panels import Axis, Curve, Mark, Panel

# Each figure's share of the width of the text.
WIDE, SINGLE, SHAPES, BESIDE_TEXT = 0.95, 0.8, 0.55, 0.52

_WALL, _FLUID, _OTHER = "#b2182b", "#1f4e8c", "#3d3d3d"
_LINES = {
    "Ts": (_WALL, "solid", "Wall"),
    "Tm": (_FLUID, "dashed", "Fluid (mean)"),
    "outer_Tm": (_OTHER, "dash-dotted", "Outer stream"),
    "Tsolid": (_OTHER, "dash-dotted", "Solid"),
}
_BESIDE = {
    "Ts_high": (_WALL, "dotted", "Wall + uncertainty"),
    "Ts_low": (_WALL, "dash-dotted", "Wall − uncertainty"),
    "Ts_graetz": (_WALL, "dotted", "Wall (Graetz)"),
    "Tm_graetz": (_FLUID, "dash-dotted", "Fluid (Graetz)"),
    "Ts_local": (_WALL, "dotted", "Wall (local)"),
    "Tm_local": (_FLUID, "dash-dotted", "Fluid (local)"),
}
_SHADES = (BLACK, _WALL, _FLUID, "#2a7f3f", "#b86e00", "#6a3d9a", "#666666")
_WIDE_RANGE = 40  # of an input; a wider one gets a logarithmic axis
_LONGEST_LABEL = 24  # characters, in a legend
_ROOM_FOR_WORDS = 0.2  # of the span of the temperatures, above and below them
_ROW_HEIGHT = 48.0  # of panels that stand side by side


def _title(case: Case, name: str, with_unit: bool = True) -> Label:
    title: Label = [letter(case, name)]
    if name in case.probes:
        title = [name]
    if with_unit and (unit := unit_for(case, case.kind(name))):
        title.append(f" ({unit})")
    return title


def _shown(case: Case, values: Array | float, kind: Kind) -> Array:
    return np.asarray(in_unit(values, kind, unit_for(case, kind)), dtype=float)


def _profile(case: Case, curves: Curves, name: str, look: tuple[str, str, str]) -> Curve:
    return Curve(_shown(case, curves.positions, LENGTH), _shown(case, curves.profiles[name], TEMPERATURE), *look)


def _hottest(case: Case, position: float, temperature: float, words: str | Letter = "") -> Mark:
    return Mark(float(_shown(case, position, LENGTH)), float(_shown(case, temperature, TEMPERATURE)), words)


def _member_look(index: int, name: str) -> tuple[str, str, str]:
    """A colour, a dash and a name. Once the dashes are used up, they come again in other colours."""
    laps, place = divmod(index, len(DASHES))
    if len(name) > _LONGEST_LABEL:
        name = name[: _LONGEST_LABEL - 1] + "…"
    return _SHADES[(place + laps) % len(_SHADES)], list(DASHES)[place], name


def profile_panel(case: Case, curves: Curves) -> Panel:
    further_dashes = cycle(list(DASHES)[2:])
    lines, marks = [], []
    for name in curves.profiles:
        look = _LINES.get(name) or _BESIDE.get(name)
        look = look or (_OTHER, next(further_dashes), capital(case.entry(name).meaning))
        lines.append(_profile(case, curves, name, look))
    for position, temperature in curves.hottest.values():
        words = f"{amount_text(case, temperature, TEMPERATURE)} at {amount_text(case, position, LENGTH, trim=True)}"
        marks.append(_hottest(case, position, temperature, words))
    across = Axis([f"Distance from the inlet ({unit_for(case, LENGTH)})"], margin=0)
    return Panel(across, Axis([f"Temperature ({case.scale})"], _ROOM_FOR_WORDS), lines, marks)


def profiles(case: Case, curves: Curves) -> Drawing:
    return chart([profile_panel(case, curves)], SINGLE * TEXT_WIDTH, 72)


def small_profiles(case: Case, curves: Curves) -> Drawing:
    """To stand beside text."""
    return chart([profile_panel(case, curves)], BESIDE_TEXT * TEXT_WIDTH, 56)


def shapes(case: Case, curves: Curves) -> Drawing:
    """The profiles at the trial values, with no scales."""
    panel = profile_panel(case, curves)
    inlet, outlet = _shown(case, curves.positions[[0, -1]], LENGTH)
    across = Axis(["distance from the inlet"], margin=0, ticks=((inlet, "inlet"), (outlet, "outlet")))
    marks = [
        replace(mark, words=letter(case, f"{name}_max")) for name, mark in zip(curves.hottest, panel.marks, strict=True)
    ]
    for name, end in (("Tmi", 0), ("Tmo", -1)):
        marks.append(_hottest(case, curves.positions[end], curves.profiles["Tm"][end], letter(case, name)))
    return chart(
        [Panel(across, Axis(["Temperature"], _ROOM_FOR_WORDS, ticks=()), panel.curves, marks)], SHAPES * TEXT_WIDTH, 49
    )


def across(case: Case, drawn: AcrossCurves, share: float) -> Drawing:
    """A panel for the velocity and one for the temperature."""
    positions, title = drawn.positions, _title(case, drawn.axis)
    if drawn.axis != "η":
        positions, title = _shown(case, positions, LENGTH), [*title, f" ({unit_for(case, LENGTH)})"]
    panels = []
    for name, values in drawn.profiles.items():
        is_a_velocity = name in ("φ", "u_across")
        curve = Curve(positions, _shown(case, values, case.kind(name)), _FLUID if is_a_velocity else _WALL)
        panels.append(Panel(Axis(title, margin=0), Axis(_title(case, name), also=(0,) * is_a_velocity), [curve]))
    return chart(panels, share * TEXT_WIDTH, 42)


def compared(case: Case, members: Sequence[tuple[str, Curves]], title: Label, share: float = WIDE) -> Drawing:
    """A panel for the wall, if all have one, and one for the fluid; each with a line for each member."""
    names = [name for name in _LINES if all(name in curves.profiles for _, curves in members)]
    heights = np.concatenate([curves.profiles[name] for name in names for _, curves in members])
    shared = tuple(_shown(case, np.array([np.nanmin(heights), np.nanmax(heights)]), TEMPERATURE))
    across = Axis([Letter("x"), f" ({unit_for(case, LENGTH)})"], margin=0)
    panels = []
    for name in names:
        lines = [_profile(case, curves, name, _member_look(n, label)) for n, (label, curves) in enumerate(members)]
        marks = [_hottest(case, *curves.hottest[name]) for _, curves in members if name in curves.hottest]
        panels.append(Panel(across, Axis(_title(case, name), also=shared), lines, marks))
    return chart(panels, share * TEXT_WIDTH, _ROW_HEIGHT * row_count(len(panels)), title)


def side_by_side(case: Case, members: Sequence[tuple[str, Curves]]) -> Drawing:
    """A panel for each part, with the two streams of its double pipe."""
    panels = []
    for name, curves in members:
        streams = {profile: curves.profiles[profile] for profile in ("outer_Tm", "Tm")}
        panel = profile_panel(case, replace(curves, profiles=streams, hottest={}))
        title: Label = [Letter("x"), f" ({unit_for(case, LENGTH)}), part {name[:_LONGEST_LABEL]}"]
        panels.append(replace(panel, across=Axis(title, margin=0)))
    return chart(panels, WIDE * TEXT_WIDTH, _ROW_HEIGHT * row_count(len(panels)))


def family(case: Case, drawn: CurveFamily) -> Drawing:
    kind = case.kind(drawn.varied)
    members = [(amount_text(case, value, kind, trim=True), curves) for value, curves in drawn.members]
    return compared(case, members, _title(case, drawn.varied, with_unit=False))


def against_a_group(case: Case, drawn: GroupCurves) -> Drawing:
    places, heights, title = [], [], None
    if drawn.family:
        title = _title(case, drawn.family, with_unit=False)
    for index, (value, position, height) in enumerate(drawn.members):
        look = _member_look(index, "")
        if drawn.family:
            look = _member_look(index, f"{value:.3g}")
        places.append(Curve(drawn.values, position, *look))
        heights.append(Curve(drawn.values, height, *look))
    across = Axis(_title(case, drawn.group, with_unit=False), margin=0, is_log=True)
    place = Axis([*_title(case, drawn.position, with_unit=False), row(Sign("/"), Letter("L"))], also=(0, 1))
    theta = Axis([Letter("θ")], is_log=all(curve.up.min() > 0 for curve in heights))
    return chart([Panel(across, place, places), Panel(across, theta, heights)], WIDE * TEXT_WIDTH, _ROW_HEIGHT, title)


def chosen(case: Case, drawn: ResultFamily) -> Drawing:
    inputs, lines = _shown(case, drawn.inputs, case.kind(drawn.varied)), []
    for index, (value, results) in enumerate(drawn.members):
        name = amount_text(case, value, case.kind(drawn.family), trim=True) if drawn.family else ""
        lines.append(Curve(inputs, _shown(case, results, case.kind(drawn.result)), *_member_look(index, name)))
    panel = Panel(Axis(_title(case, drawn.varied), margin=0), Axis(_title(case, drawn.result)), lines)
    return chart(
        [panel], SINGLE * TEXT_WIDTH, 62, _title(case, drawn.family, with_unit=False) if drawn.family else None
    )


def allowed(case: Case, drawn: AllowedCurves) -> Drawing:
    kind, panels = case.kind(drawn.varied), []
    inputs = _shown(case, drawn.inputs, kind)
    is_allowed = np.any([(low <= drawn.inputs) & (drawn.inputs <= high) for low, high in drawn.spans], axis=0)
    ends = [end for span in drawn.spans for end in span if drawn.inputs[0] < end < drawn.inputs[-1]]
    for name, values in drawn.results.items():
        heights = _shown(case, values, case.kind(name))
        bounds = [
            _shown(case, np.full(2, float(each.bound)), case.kind(name)) for each in drawn.limits if each.name == name
        ]
        lines = [
            Curve(inputs, heights, _OTHER, "dotted", "not allowed"),
            Curve(inputs, np.where(is_allowed, heights, np.nan), _FLUID, "solid", "allowed"),
            *(Curve(inputs[[0, -1]], bound, _WALL, "dashed", "limit" * (not n)) for n, bound in enumerate(bounds)),
        ]
        marks = [Mark(float(_shown(case, end, kind)), float(np.interp(end, drawn.inputs, heights))) for end in ends]
        panels.append(
            Panel(
                Axis(_title(case, drawn.varied), margin=0, is_log=inputs[-1] > _WIDE_RANGE * inputs[0] > 0),
                Axis(_title(case, name)),
                lines,
                [mark for mark in marks if np.isfinite(mark.up)],
            )
        )
    return chart(panels, WIDE * TEXT_WIDTH, _ROW_HEIGHT * row_count(len(panels)))


def results(part: Part, drawn: ResultCurves) -> Drawing:
    case, varied = part.case, drawn.varied
    inputs, given = (_shown(case, values, case.kind(varied)) for values in (drawn.inputs, part.values[varied]))
    panels = []
    for name, values in drawn.results.items():
        curve = Curve(inputs, _shown(case, values, case.kind(name)), _FLUID)
        mark = Mark(float(given), float(_shown(case, part.values[name], case.kind(name))))
        panels.append(Panel(Axis(_title(case, varied)), Axis(_title(case, name)), [curve], [mark]))
    return chart(panels, WIDE * TEXT_WIDTH, 40 * row_count(len(panels)) + 6)
