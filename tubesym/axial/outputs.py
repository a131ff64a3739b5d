"""The results that follow from the profiles: ends, heat rate, means, chosen points and extremes."""

from contextlib import suppress
from dataclasses import dataclass, field

import sympy as sp

from ..errors import ProblemError
from ..maths.evaluate import Real, exact, mp, sound, to_exact
from ..maths.symbols import Expr, L, Symbol, Tmi
from ..problem.display import amount_text
from ..quantities.kinds import LENGTH
from .closed.form import at, length_mean
from .extremes import Candidate, Turns, most_extreme, piece_ends
from .marching.collocation import TIE
from .piece_solution import PieceSolution
from .solution import PAST_THE_OUTLET, AxialSolution

FEW_PIECES = 12  # beyond this, formulas for the whole tube are too long to be of use
_NO_CHANGE = 1e-50  # of the inlet temperature: what rounding can leave of a closed form that cancels
_CLOSED_TIE = 1e-40  # relatively; likewise for two equal temperatures
_AGREES_WITH_THE_MARCH = 1e-6  # relatively
_JUST_UPSTREAM = 1 - mp.mpf(10) ** -80  # so that rounding cannot move a point on a joint into the next piece


@dataclass
class Outputs:
    values: dict[str, Real] = field(default_factory=dict)
    formulas: dict[str, Expr] = field(default_factory=dict)
    turns: dict[str, list[Turns]] = field(default_factory=dict)  # for each profile, on each piece
    candidates: dict[str, list[Candidate]] = field(default_factory=dict)  # for each profile, from the inlet on
    winners: dict[str, Candidate] = field(default_factory=dict)  # under the key of each extreme

    def note(self, name: str, formula: Expr | None, position: Expr | None = None) -> None:
        """Keep a formula, if there is one, taken at `position`."""
        if formula is None:
            return
        if position is not None:
            formula = at(formula, position)
        self.formulas[name] = formula


def outputs_of(solution: AxialSolution) -> Outputs:
    found = Outputs()
    _ends(solution, found)
    _means(solution, found)
    _integrals(solution, found)
    _probes(solution, found)
    _extremes(solution, found)
    if solution.tube.case.points:  # the others would hold the points as bare numbers
        found.formulas = {
            name: found.formulas[name] for name in ["q"] if name in found.formulas and len(solution.on) > 1
        }
    return found


def _ends(solution: AxialSolution, found: Outputs) -> None:
    values, first, last = solution.values, solution.on[0], solution.on[-1]
    outlet = last.state(values["L"])
    rise = outlet["Tm"] - values["Tmi"]
    if abs(rise) <= _NO_CHANGE * values["Tmi"]:
        rise = mp.zero
    balance, found.values["Tmo"] = solution.tube.balance, outlet["Tm"]
    if "q" not in solution.tube.integrals:
        found.values["q"] = exact(balance.heat(Symbol("rise"), L), {**values, "rise": rise})
    found.values["Tsi"], found.values["Tso"] = first.state(mp.zero)["Ts"], outlet["Ts"]
    for number, each in enumerate(() if solution.tube.case.points else solution.on[:-1], 1):
        found.note(f"Tm_piece_{number}", each.outlet_formula())
    found.note("Tmo", last.outlet_formula())
    found.note("Tsi", first.formula("Ts"), sp.S.Zero)
    found.note("Tso", last.formula("Ts"), L)
    if first is last:
        found.note("q", first.heat_formula())
    elif solution.is_closed:
        found.note("q", balance.heat(Symbol("Tmo") - Tmi, L))


def _means(solution: AxialSolution, found: Outputs) -> None:
    if "Ts_mean" in solution.tube.means and solution.is_closed and len(solution.on) <= FEW_PIECES:
        integrals = [each.wall_integral() for each in solution.on]
        if None not in integrals:
            formula = length_mean(sp.Add(*integrals), L)
            with suppress(ArithmeticError):
                found.values["Ts_mean"] = sound(formula, solution.values, solution.values["Tmi"])
                found.note("Ts_mean", formula)
    for name in solution.tube.means:
        if name not in found.values:
            found.values[name] = to_exact(solution.means()[name])


def _integrals(solution: AxialSolution, found: Outputs) -> None:
    """Each is marched. Its closed form is kept if it has one that agrees."""
    for name in solution.tube.integrals:
        found.values[name] = to_exact(solution.means()[name])
        formula = found.formulas.pop(name, None)
        if formula is None and len(solution.on) == 1:
            formula = solution.on[0].integral_formula(name)
        with suppress(ArithmeticError):
            if (
                formula is not None
                and abs(exact(formula, solution.values) / found.values[name] - 1) < _AGREES_WITH_THE_MARCH
            ):
                found.values[name], found.formulas[name] = exact(formula, solution.values), formula


def piece_of_probe(solution: AxialSolution, name: str) -> PieceSolution:
    position = exact(solution.tube.case.probes[name].position, solution.values)
    return solution.on[solution.index_at(position * _JUST_UPSTREAM)]


def _probes(solution: AxialSolution, found: Outputs) -> None:
    case, length = solution.tube.case, solution.values["L"]
    for name, probe in case.probes.items():
        position = exact(probe.position, solution.values)
        if not 0 <= position <= length * (1 + PAST_THE_OUTLET):
            cause = f"this point lies outside the tube, which is {amount_text(case, length, LENGTH, trim=True)} long"
            raise ProblemError(cause, "Give a position from 0 to L", key=name)
        there = piece_of_probe(solution, name)
        found.values[name] = there.state(min(position, length))[probe.profile]
        if not mp.isfinite(found.values[name]):
            cause = f"{probe.profile} has no finite value at this point"
            remedy = "Give a position past the step in the wall condition, where Ts and Tm differ"
            raise ProblemError(cause, remedy, key=name)
        if there.is_closed:
            found.note(name, there.formula(probe.profile), probe.position)


def _candidates(on: PieceSolution, profile: str, turns: Turns) -> list[Candidate]:
    formula = None if on.tube.case.points else on.formula(profile)
    first, last = piece_ends(on.index, on.piece, formula, lambda position: on.state(position)[profile])
    return [first, *turns.points, last]


def _extremes(solution: AxialSolution, found: Outputs) -> None:
    tie = _CLOSED_TIE if solution.is_closed else TIE
    for extreme in solution.tube.extremes:
        profile = extreme.profile
        if profile not in found.turns:
            turns = found.turns[profile] = [on.turns(profile) for on in solution.on]
            found.candidates[profile] = [c for on in solution.on for c in _candidates(on, profile, turns[on.index])]
        winner = found.winners[extreme.key] = most_extreme(found.candidates[profile], extreme.sign, tie)
        found.values |= {extreme.value: winner.value, extreme.position: winner.position}
        if winner.root is None:
            continue
        found.note(extreme.position, winner.root.position)
        if winner.root.value is not None:
            found.note(extreme.value, winner.root.value)
        else:
            found.note(extreme.value, solution.on[winner.piece].formula(profile), Symbol(extreme.position))
