"""The steps that find the hottest and coldest points of a profile."""

import math
from collections.abc import Sequence
from itertools import pairwise

import sympy as sp

from ..axial.extremes import Candidate
from ..axial.profile_steps import IN_FULL
from ..axial.tube import Extreme
from ..maths.notation import At, Curvature
from ..maths.symbols import Expr, Symbol, x
from ..quantities.kinds import LENGTH, TEMPERATURE, Kind, dimension
from ..result.steps import Amount, Listing, Phrase, Says, Stated, Step, Words
from ..solver.signs import Signs
from ..solver.symbolic import names_in_kinks
from .case_steps import CaseSteps
from .route import Route
from .slopes import FOR_ALL, has_numbers, slope_steps, subject_of
from .which_case import cases_with_numbers

_MOST_ROWS = 14
_BEND = Kind(dimension(m=-2, K=1))
_SHORT_PROFILE = 60  # operations; a longer one is not written out again at the winning point
_SUPERLATIVES = {1: "hottest", -1: "coldest"}


def hottest(route: Route) -> None:
    extremes = route.worked.model.tube.extremes
    for profile in dict.fromkeys(extreme.profile for extreme in extremes):
        _of_profile(route, profile, [extreme for extreme in extremes if extreme.profile == profile])


def _of_profile(route: Route, profile: str, extremes: Sequence[Extreme]) -> None:
    worked = route.worked
    pieces, candidates, formula = worked.axial.on, worked.outputs.candidates[profile], worked.axial.formula(profile)
    if len(pieces) == 1 and formula is not None and not formula.has(x):
        return
    route.begin(f"The hottest point of the {subject_of(route.case, profile)}")
    highest = extremes[0]
    if cases := worked.cases.get(highest.key):
        route.add(*CaseSteps(worked, highest, cases).steps(as_results=True))
        for extreme in extremes[1:]:
            _winner(route, extreme, [f"{profile}(x)"])
        return
    steps: list[Step] = []
    if names_in_kinks(worked.model) & worked.undetermined:
        words = "What follows holds where each abs, min and max takes the branches that are used above."
        steps.append(Step(f"branches of {profile}", (words,)))
    if len(pieces) <= IN_FULL and not route.case.points:
        steps += [step for on in pieces for step in slope_steps(worked, on, profile)]
    if has_numbers(worked, profile) and len(candidates) > 2:
        steps += _comparison(route, extremes)
    route.add(*steps)
    for extreme in extremes:
        _winner(route, extreme, [f"{profile}(x)", *(step.key for step in steps)])
    if (cases := cases_with_numbers(worked, highest)) and len(cases.cases) > 1:
        route.begin("For other values")
        route.add(*CaseSteps(worked, highest, cases).steps(as_results=False))


def _label(route: Route, candidate: Candidate, position: Expr) -> Phrase:
    """What kind of point it is."""
    if candidate.kind == "stationary":
        if not candidate.curvature:
            return "stationary point"
        return Says("local maximum" if candidate.curvature < 0 else "local minimum", sp.Float(candidate.curvature))
    if (candidate.kind, candidate.piece) == ("start", 0):
        return Says("inlet", position)
    if (candidate.kind, candidate.piece) == ("end", len(route.worked.axial.on) - 1):
        return Says("outlet", position)
    return f"{candidate.kind} of piece {candidate.piece + 1}"


def _superlative(extreme: Extreme, height: Expr, is_strong: bool = False) -> Says:
    return Says(_SUPERLATIVES[extreme.sign], height - At(Symbol(extreme.profile), x), is_strong)


def _row(route: Route, candidate: Candidate, extremes: Sequence[Extreme]) -> tuple[Words, ...]:
    outputs = route.worked.outputs
    bend: Words = ()
    if candidate.curvature is not None and not outputs.turns[extremes[0].profile][candidate.piece].is_searched:
        bend = (Amount(float(candidate.curvature), _BEND, 3),)
    marks: list[Phrase] = []
    for extreme in extremes:
        if outputs.winners[extreme.key] is candidate:
            marks += [" and ", _superlative(extreme, sp.Float(candidate.value), is_strong=True)]
    place, height = Amount(float(candidate.position), LENGTH), Amount(float(candidate.value), TEMPERATURE)
    return ((_label(route, candidate, sp.Float(candidate.position)),), (place,), (height,), bend, tuple(marks[1:]))


def _comparison(route: Route, extremes: Sequence[Extreme]) -> list[Step]:
    outputs, profile = route.worked.outputs, extremes[0].profile
    listed = everything = outputs.candidates[profile]
    if route.case.points:  # with no jump, the start of a piece is the end of the last
        repeats = {id(b) for a, b in pairwise(listed) if b.kind == "start" and math.isclose(a.value, b.value)}
        repeats -= set(map(id, outputs.winners.values()))
        listed = everything = [candidate for candidate in listed if id(candidate) not in repeats]
    points = "the two ends"
    if len(route.worked.axial.on) > 1:
        points += " and both sides of each joint"
    if any(candidate.kind == "stationary" for candidate in everything):
        points = f"the turning points with {points}"
    if len(everything) > _MOST_ROWS:
        ranked = sorted(everything, key=lambda candidate: candidate.value)
        kept = (everything[0], everything[-1], *ranked[:3], *ranked[-7:], *outputs.winners.values())
        listed = [candidate for candidate in everything if any(candidate is other for other in kept)]
    header: tuple[Words, ...] = (("Point",), ("{x}",), (f"{{{profile}}}",), ("Second derivative",), ("",))
    rows = [_row(route, candidate, extremes) for candidate in listed]
    filled = [column for column in range(len(header)) if any(cells[column] for cells in rows)]
    table = Listing(tuple(header[n] for n in filled), tuple(tuple(cells[n] for n in filled) for cells in rows))
    steps = [Step(f"candidates of {profile}", (f"Compare {points}:",), listing=table)]
    if len(listed) < len(everything):
        words = f"All {len(everything)} points were compared; the hottest, the coldest and the ends are listed."
        steps.append(Step(f"more candidates of {profile}", (words,), style="aside"))
    return steps


def _claim(route: Route, extreme: Extreme) -> Words:
    """Which point wins, and how well that is known."""
    worked, subject = route.worked, subject_of(route.case, extreme.profile)
    opening = f"{FOR_ALL.capitalize()}, the {subject} is "
    if extreme.key in worked.tested:
        opening = f"In tests at random positive values of the missing inputs, which are no proof, the {subject} is "
    elif has_numbers(worked, extreme.profile):
        opening = f"The {subject} is "
    place = _label(route, worked.outputs.winners[extreme.key], Symbol(extreme.position))
    return (opening, _superlative(extreme, Symbol(extreme.value)), " at the ", place)


def _winner(route: Route, extreme: Extreme, needs: list[str]) -> None:
    worked, position, value = route.worked, extreme.position, extreme.value
    winner = worked.outputs.winners[extreme.key]
    if extreme.key in worked.undecided:
        which = f"Which of the ends and stationary points is {_SUPERLATIVES[extreme.sign]}"
        route.say(position, f"{which} may depend on the values that are not given.", needs=needs)
        if value in worked.formulas:
            route.result(value, (), worked.formulas[value], needs=[position])
        return
    if extreme.sign < 0 and not {position, value} & set(worked.wanted) and winner.kind != "stationary":
        ending = (": ", Stated(value), ".") if worked.has(value) else (".",)
        route.say(f"{value} in passing", *_claim(route, extreme), *ending, needs=needs)
        return
    route.result(position, (*_claim(route, extreme), ":"), *route.formula(position), needs=needs)
    needs = [position]
    if bend := _second_derivative(route, extreme):
        route.add(bend)
        if not has_numbers(worked, extreme.profile):  # with numbers, the table shows it
            needs.append(bend.key)
    words = (f"The {subject_of(route.case, extreme.profile)} temperature there is",)
    route.result(value, words, _height(route, extreme), needs=needs, piece=winner.piece)


def _second_derivative(route: Route, extreme: Extreme) -> Step | None:
    winner = route.worked.outputs.winners[extreme.key]
    if route.case.points:
        return None
    if winner.root is None or (bend := winner.root.curvature) is None:
        return None
    if Signs(route.worked, route.worked.undetermined).of(bend) != -extreme.sign:
        return None
    is_peak = extreme.sign > 0
    return Step(
        f"curvature at {extreme.position}",
        ("The second derivative there is ", Says("negative" if is_peak else "positive", bend), ":"),
        (Curvature(Symbol(extreme.profile)), bend),
        bound=("<" if is_peak else ">", sp.S.Zero),
        piece=winner.piece,
        place=Symbol(extreme.position),
    )


def _height(route: Route, extreme: Extreme) -> Expr:
    """The shortest way to write the profile at its extreme."""
    worked, winner = route.worked, route.worked.outputs.winners[extreme.key]
    ends = {("start", 0): "Tsi", ("end", len(worked.axial.on) - 1): "Tso"}
    same = ends.get((winner.kind, winner.piece))
    if extreme.profile == "Ts" and same in route.shown and worked.has(extreme.value):
        return Symbol(same)
    if extreme.value in worked.formulas:
        return worked.formulas[extreme.value]
    formula = None if route.case.points else worked.axial.on[winner.piece].formula(extreme.profile)
    if formula is not None and formula.count_ops() < _SHORT_PROFILE and worked.has(extreme.value):
        return formula.xreplace({x: Symbol(extreme.position)})
    return At(Symbol(extreme.profile), Symbol(extreme.position))
