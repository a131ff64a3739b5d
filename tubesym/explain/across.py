"""The steps across the section in a solution's route, with their figure."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..maths.evaluate import as_floats
from ..maths.symbols import names_in
from ..radial.derivation import Derivation
from ..radial.quadrature import across, names_of, on_arrays
from ..result.pictures import AcrossCurves
from ..result.steps import Step
from ..solver.worked import Worked
from .route import Route

_SHARES = np.sin(np.linspace(0, np.pi / 2, 81))  # closer near the wall, where profiles are steepest
_FIGURE = "across figure"


def _figure(worked: Worked, derivation: Derivation) -> Iterator[Step]:
    """In the problem's units if it has the numbers, and otherwise in those of the derivation."""
    span, values = derivation.span, as_floats(worked.values)

    def has_numbers(name: str) -> bool:
        needed = names_of(derivation.profiles[name] * (span.width if name.endswith("_across") else 1))
        is_one_section = name != "T_across" or not worked.case.is_along_tube
        return is_one_section and all(map(worked.has, needed))

    choices = (("u_across", "φ"), ("T_across", "θ"))
    names = [next((name for name in pair if name in derivation.profiles and has_numbers(name)), "") for pair in choices]
    if not (names := list(filter(None, names))):
        return
    shares, axis, positions = _SHARES, "η", _SHARES
    if not derivation.is_of_the_fluid and span.start == 0:
        shares = np.unique(
            np.append(shares, np.linspace(1, float(on_arrays(derivation.reach[1] / span.end, values)), 200))
        )
    if all(map(worked.has, names_of(span.width))):
        axis, positions = span.coordinate.name, on_arrays(span.start, values) + on_arrays(span.width, values) * shares
    curves = {name: across(derivation.profiles[name], values, shares) for name in names}
    if span.start == 0 and derivation.is_of_the_fluid:
        positions = np.append(-positions[::-1], positions)
        curves = {name: np.append(curve[::-1], curve) for name, curve in curves.items()}
    caption = "Across the section." if derivation.is_of_the_fluid else "The temperature through the solid."
    yield Step(_FIGURE, (caption,), picture=AcrossCurves(axis, positions, curves))


def add_derivations(route: Route, of_the_fluid: bool) -> None:
    """Each step comes after those for the names that it uses. One whose name has no value is left out."""
    worked = route.worked
    for derivation in (each for each in worked.model.across if each.is_of_the_fluid == of_the_fluid):
        route.begin("Across the section" if of_the_fluid else "Conduction in the solid")
        steps = [step for step in derivation.steps if not step.gives or step.gives in worked.options]
        if not worked.case.is_heated:
            steps = [step for step in steps if step.key != "T_across"]
        for step in steps:
            if step.gives or step.is_answer:
                own = {each.gives for each in steps}
                route.reach(*sorted((names_in(step.sides[-1]) | {*step.needs}) & worked.options.keys() - own))
                is_last = step.is_answer or step.gives in ("Nu", "Tm", "R_source", "R_behind")
                step = replace(step, needs=(*step.needs, *[_FIGURE] * is_last))
            route.add(replace(step, is_answer=step.gives in worked.wanted) if step.gives else step)
        route.add(*_figure(worked, derivation))
