"""The duct of this problem, with what acts on its wall and the values that are given."""

from collections.abc import Callable
from functools import partial

import numpy as np

from ...maths.evaluate import Array
from ...maths.notation import At
from ...maths.symbols import Symbol, x
from ...physics.ducts import duct_of
from ...problem.case import Case
from ...problem.scope import ROD
from ...result.pictures import Sketch
from ..document import Figure
from ..drawing import Label
from ..report.page import Page
from .canvas import Canvas
from .inner_wall import inner_body, insulation, is_heated_within, lattice_end_view, rod_notes
from .outside import OUTSIDES
from .scene import BORE, CENTRE, LEFT, RIGHT, WALL, Scene

# Lengths are in millimetres, and greys in per cent of white.
_WIDTH = 164
_LAYER, _THICKEST_SHELL = 2.0, 8.0
_WALL_GREY, _LAYER_GREYS = 35, (88, 70)
_MOST_LAYERS_LISTED = 4
_MOST_REQUIRED = 3  # fit on one line
_NOTE_SPACING = 4.5
_PROFILE, _SHORTEST_ARROW = 11.0, 2.0  # the lengths that stand for the greatest velocity, and that hold a head
_END_VIEW = (16.0, 8.0)  # its centre
_END_VIEW_ROOM = 22.0  # above the passage, so that its caption clears the flow rate
_OF_THE_WALL = {"fouling": "Fouling: ", "R_wall": "Wall: ", "D_outer": "Outside: "}
_SIZES = {
    "circular": ["D"],
    "rectangular": ["width", "height"],
    "annular": ["Di", "Do"],
    "lattice": ["Di", "pitch"],
    "plates": ["plate_spacing", "plate_width"],
    "triangular": ["triangle_side"],
    "general": ["Dh"],
}


def schematic(page: Page, sketch: Sketch) -> Figure:
    case = page.case
    if not case.has_flow:
        return _state(page, sketch)
    outside = OUTSIDES[case.options["wall condition"]]
    shell = min(_LAYER * case.layers, _THICKEST_SHELL)
    top = outside.headroom(case) + shell
    if duct_of(case).shape in _END_VIEWS:
        top = max(top, _END_VIEW_ROOM)
    canvas = Canvas(_WIDTH, top + BORE + shell + 11 + _NOTE_SPACING * _note_count(case))
    scene = Scene(page, sketch, canvas, top, shell)
    _walls(scene)
    _passage(scene)
    _flow(scene)
    if sketch.velocity is not None:
        _velocity_profile(scene, sketch.velocity)
    if end_view := _END_VIEWS.get(duct_of(case).shape):
        end_view(scene)
    outside.draw(scene)
    below = scene.bottom + shell + 5
    if case.is_along_tube:
        _length(scene, below)
    else:
        _section(scene, below)
    for index, note in enumerate(_notes(scene)):
        canvas.label((CENTRE + 4, below + 5.5 + _NOTE_SPACING * index), *note)
    return canvas.figure("Schematic")


def _state(page: Page, sketch: Sketch) -> Figure:
    """A body of fluid, with what fixes its properties."""
    canvas = Canvas(_WIDTH, BORE + 2)
    scene = Scene(page, sketch, canvas, 1.0, 0.0)
    canvas.box(LEFT, scene.top, RIGHT, scene.bottom, _LAYER_GREYS[0])
    canvas.label((CENTRE, scene.middle), *scene.stated(*filter(page.case.gives, ("Tm", "Tmi", "Tprops", "pressure"))))
    return canvas.figure("Schematic")


def _section(scene: Scene, level: float) -> None:
    """The cut at which a heated part is worked, and the length if one is given."""
    canvas, case = scene.canvas, scene.page.case
    if case.is_heated:
        canvas.line((CENTRE, scene.surface), (CENTRE, level - 2), dash="dashed")
    if case.gives("L"):
        canvas.arrow((LEFT, level), (RIGHT, level), 0.4, both=True)
        canvas.label((CENTRE, level), *scene.stated("L"), backed=True)
    elif case.is_heated:
        canvas.label((CENTRE, level), "the section")


def _walls(scene: Scene) -> None:
    layers, walls = scene.page.case.layers, [(scene.top, -1)]
    if is_heated_within(scene.page.case):
        inner_body(scene)
    else:
        walls.append((scene.bottom, 1))
    if scene.page.case.options.get("plates_heated") == "one":
        insulation(scene, scene.bottom + WALL, 1)
    for edge, outward in walls:
        scene.canvas.box(LEFT, edge, RIGHT, edge + outward * WALL, _WALL_GREY)
        for n in range(layers):
            near, far = (edge + outward * (WALL + scene.shell * k / layers) for k in (n, n + 1))
            scene.canvas.box(LEFT, near, RIGHT, far, _LAYER_GREYS[n % 2])


def _passage(scene: Scene) -> None:
    """Its size, and the coefficient inside it, which goes beyond the outlet if two sizes leave no room."""
    case, canvas = scene.page.case, scene.canvas
    sizes = _SIZES[duct_of(case).shape]
    if not is_heated_within(case) and "triangle_side" not in sizes:  # or else no size is the passage's height
        canvas.arrow((LEFT + 4, scene.top), (LEFT + 4, scene.bottom), 0.4, both=True)
    canvas.label((LEFT + 6, scene.middle), *scene.stated(*sizes), align="left")
    if "h" in case.profiles:
        coefficient: Label = [scene.page.layout(At(Symbol("h"), x))]
    elif not case.has_inside_film:
        coefficient = [scene.page.symbol("h"), " = ∞"]
    else:
        coefficient = scene.stated("h")
    if (
        not case.is_along_tube
        and "h" not in (*scene.page.part.results, *scene.page.part.missing)
        and not case.gives("h")
        and case.has_inside_film
    ):
        return
    if len(sizes) == 1:
        canvas.label((RIGHT - 2, scene.middle), *coefficient, align="right")
    else:
        canvas.label((RIGHT + 3, scene.middle + 5.5), *coefficient, align="left")


def _flow(scene: Scene) -> None:
    canvas, middle = scene.canvas, scene.middle
    flow_rate = scene.page.case.options.get("flow rate", "mdot")
    canvas.arrow((LEFT - 12, middle), (LEFT - 2, middle), 1.1)
    canvas.arrow((RIGHT + 2, middle), (RIGHT + 12, middle), 1.1)
    if not scene.page.case.is_along_tube:
        for offset, names in ((-4.2, [flow_rate]), (4.2, ["Tm", "Tmi"])):
            canvas.label(
                (LEFT - 3, middle + offset), *scene.stated(*filter(scene.page.case.gives, names)), align="right"
            )
        return
    canvas.label((LEFT - 3, middle - 4.2), *scene.stated(flow_rate), align="right")
    canvas.label((LEFT - 3, middle + 4.2), *scene.stated("Tmi"), align="right")
    canvas.label((RIGHT + 3, middle - 4.2), *scene.stated("Tmo"), align="left")


def _velocity_profile(scene: Scene, velocity: Array) -> None:
    levels = np.linspace(scene.bottom, scene.top, len(velocity))
    tips = list(zip(CENTRE + _PROFILE * velocity, levels, strict=True))
    scene.canvas.line((CENTRE, scene.bottom), *tips, (CENTRE, scene.top), (CENTRE, scene.bottom), weight=0.5)
    for tip in tips[len(tips) // 6 : -1 : len(tips) // 6]:
        if abs(tip[0] - CENTRE) > _SHORTEST_ARROW:
            scene.canvas.arrow((CENTRE, tip[1]), tip, 0.3)
    profile = scene.page.layout(At(Symbol("u_across"), scene.page.case.coordinate))
    scene.canvas.label((CENTRE + _PROFILE + 1, scene.middle), profile, align="left")


def _length(scene: Scene, level: float) -> None:
    """The dimension line, and the origin of x."""
    canvas = scene.canvas
    canvas.arrow((LEFT, level), (RIGHT, level), 0.4, both=True)
    canvas.label((CENTRE, level), *scene.stated("L"), backed=True)
    canvas.line((LEFT, level - 2.5), (LEFT, level + 4.5), weight=0.4)
    canvas.line((RIGHT, level - 2.5), (RIGHT, level + 1.5), weight=0.4)
    canvas.arrow((LEFT, level + 3.5), (LEFT + 7, level + 3.5), 0.4)
    canvas.label((LEFT + 8, level + 3.4), scene.page.symbol("x"), align="left")


def _required(case: Case) -> list[str]:
    """The given results that have no place of their own in the drawing."""
    names = [name for name in case.targets if name not in ("Tmo", "outer_Tmo")]
    return names[:_MOST_REQUIRED]


def _note_count(case: Case) -> int:
    count = min(case.layers, _MOST_LAYERS_LISTED)
    return count + int(case.solid == ROD) + sum(map(case.gives, _OF_THE_WALL)) + bool(_required(case))


def _notes(scene: Scene) -> list[Label]:
    """A line for the fouling, and one for each layer."""
    case = scene.page.case
    notes: list[Label] = []
    for name, title in _OF_THE_WALL.items():
        if case.gives(name):
            notes.append([title, *scene.stated(name)])
    for n in range(1, min(case.layers, _MOST_LAYERS_LISTED) + 1):
        names = [f"thickness_{n}", f"k_{n}"]
        if n in case.resistance_layers:
            names = [f"R_wall_{n}"]
        notes.append([f"Layer {n}: ", *scene.stated(*names)])
    if case.layers > _MOST_LAYERS_LISTED:
        notes[-1] = [f"and {case.layers - _MOST_LAYERS_LISTED + 1} more layers"]
    notes += rod_notes(scene)
    if required := _required(case):
        notes.append(["Required: ", *scene.stated(*required)])
    return notes


def _rectangle(scene: Scene) -> None:
    (cx, cy), values = _END_VIEW, scene.page.case.values
    sides = np.array([3.0, 2.0])
    if "width" in values and "height" in values:
        sides = np.array([float(values["width"]), float(values["height"])])
    a, b = np.maximum(6 * sides / sides.max(), 1)
    corners = [(cx - a, cy - b), (cx + a, cy - b), (cx + a, cy + b), (cx - a, cy + b)]
    scene.canvas.line(*corners, corners[0], weight=1.4)
    scene.canvas.label((cx, cy + 9), "end view")


def _annulus(scene: Scene) -> None:
    """The heated wall is the heavy line."""
    (cx, cy), heated = _END_VIEW, scene.page.case.options.get("heated")
    for radius, side in ((6.0, "outer"), (3.0, "inner")):
        ring = [(cx + radius * np.cos(t), cy + radius * np.sin(t)) for t in np.linspace(0, 2 * np.pi, 49)]
        scene.canvas.line(*ring, weight=1.6 if side == heated else 0.4)
    if heated:
        scene.canvas.label((cx, cy + 9), f"heat via {heated} wall")


def _plates(scene: Scene) -> None:
    """A heated plate is a heavy line."""
    (cx, cy), lower, words = _END_VIEW, 1.6, "end view"
    if scene.page.case.options.get("plates_heated") == "one":
        lower, words = 0.4, "heat via upper plate"
    scene.canvas.line((cx - 8, cy), (cx + 8, cy), weight=1.6)
    scene.canvas.line((cx - 8, cy + 3), (cx + 8, cy + 3), weight=lower)
    scene.canvas.label((cx, cy + 9), words)


def _triangle(scene: Scene) -> None:
    cx, cy = _END_VIEW
    corners = [(cx - 6, cy + 5), (cx + 6, cy + 5), (cx, cy + 5 - 6 * 3**0.5)]
    scene.canvas.line(*corners, corners[0], weight=1.4)
    scene.canvas.label((cx, cy + 9), "end view")


_END_VIEWS: dict[str, Callable[[Scene], None]] = {
    "rectangular": _rectangle,
    "annular": _annulus,
    "plates": _plates,
    "triangular": _triangle,
    "lattice": partial(lattice_end_view, centre=_END_VIEW),
}
