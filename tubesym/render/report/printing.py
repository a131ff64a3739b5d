"""Print steps: each sentence, then its equation, table or picture."""

from collections.abc import Iterable

import numpy as np
import sympy as sp

from ...maths.evaluate import along, floats
from ...maths.notation import Chained
from ...maths.symbols import Expr, Symbol, names_in, x
from ...problem.display import unit_for
from ...quantities.kinds import LENGTH
from ...quantities.units import read_unit
from ...result.pictures import (
    AcrossCurves,
    AllowedCurves,
    Circuit,
    CurveFamily,
    Curves,
    GroupCurves,
    Picture,
    ResultFamily,
)
from ...result.steps import Section, Step
from ..document import Equation, Figure, Text
from ..pictures import plots
from ..pictures.network import circuit_figure
from ..typeset.nodes import Sign, row
from .page import Page


def print_sections(page: Page, sections: Iterable[Section]) -> None:
    """In full detail."""
    for section in sections:
        steps = [step for step in section.steps if step.only != "brief"]
        if section.heading and steps:
            page.heading(section.heading, 3)
        print_steps(page, steps)


def print_steps(page: Page, steps: Iterable[Step]) -> None:
    for step in steps:
        if step.picture is not None:
            page.blocks.append(_figure(page, step.picture, page.text(*step.words)))
            continue
        if step.words:
            leads_on = step.style == "plain" and not str(step.words[-1]).endswith(".")
            page.say(*step.words, style="lead" if leads_on else step.style)
        if step.sides:
            _equation(page, step)
        if step.listing:
            header = [page.text(*cell) for cell in step.listing.header]
            page.table(header, ([page.text(*cell) for cell in cells] for cells in step.listing.rows))


def _equation(page: Page, step: Step) -> None:
    left, *rest = step.sides
    if step.gives:
        page.at(step.place).result(step.gives, rest, step.is_answer)
        return
    bound = None
    if step.bound:
        bound = row(Sign(step.bound[0]), page.layout(step.bound[1]))
    if bound is not None and not rest:
        page.blocks.append(Equation(page.layout(left), (bound,)))
    else:
        page.equation(left, *rest, boxed=step.is_answer, then=bound)
    if step.with_numbers and rest[-1].has(x):
        _with_numbers(page, left, rest[-1].replace(Chained, sp.Mul))


def _figure(page: Page, picture: Picture, caption: Text) -> Figure:
    part = page.part
    match picture:
        case Circuit():
            return circuit_figure(page, picture)
        case Curves(has_scales=True):
            return Figure(caption, lambda: plots.profiles(part.case, picture), plots.SINGLE)
        case Curves():
            return Figure(caption, lambda: plots.shapes(part.case, picture), plots.SHAPES)
        case AcrossCurves():
            share = plots.WIDE if len(picture.profiles) > 1 else plots.SHAPES
            return Figure(caption, lambda: plots.across(part.case, picture, share), share)
        case GroupCurves():
            return Figure(caption, lambda: plots.against_a_group(part.case, picture), plots.WIDE)
        case ResultFamily():
            return Figure(caption, lambda: plots.chosen(part.case, picture), plots.SINGLE)
        case AllowedCurves():
            return Figure(caption, lambda: plots.allowed(part.case, picture), plots.WIDE)
        case CurveFamily():
            return Figure(caption, lambda: plots.family(part.case, picture), plots.WIDE)
    return Figure(caption, lambda: plots.results(part, picture), plots.WIDE)


def _with_numbers(page: Page, left: Expr, profile: Expr) -> None:
    """The profile with every constant worked out, unless rounding them would spoil it."""
    part, case = page.part, page.case
    if not all(map(part.has, names_in(profile) - {"x"})):
        return
    length, scale = read_unit(unit_for(case, LENGTH)), read_unit(case.scale)
    exact_values = {Symbol(name): sp.Float(part.values[name], 40) for name in names_in(profile) - {"x"}}
    numeric = profile.xreplace(exact_values | {sp.pi: sp.pi.n(40), x: x * sp.Float(float(length.factor), 40)})
    numeric = sp.expand_mul((numeric - sp.Rational(scale.zero)) / sp.Rational(scale.factor), deep=False)
    noise = {term: 0 for term in sp.Add.make_args(numeric) if term.is_Number and abs(term) < 1e-10}
    rounded = numeric.xreplace(noise).xreplace(
        {n: sp.Float(f"{float(n):.4e}", 15) for n in numeric.atoms(sp.Float) if abs(n) < 1e300}
    )
    positions = np.linspace(0, float(part.values["L"]), 41)
    right = scale.from_si(
        along(profile, {name: part.values[name] for name in names_in(profile) - {"x"}}, positions), True
    )
    if np.all(np.abs(floats(rounded, {"x": length.from_si(positions, False)}) - right) <= 2e-3 * np.ptp(right)):
        page.say(f"With {{x}} in {unit_for(case, LENGTH)} and the temperature in {case.scale},", style="lead")
        page.equation(left, rounded)
