"""The value of one side of a step: its slopes by differences, and its integrals by quadrature, on the solution."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import sympy as sp
from numpy.polynomial.legendre import leggauss

from ..axial.closed.form import at
from ..axial.marching.marched_piece import MarchedPiece
from ..axial.piece_solution import PieceSolution
from ..axial.solution import AxialSolution
from ..axial.tube import PROFILES
from ..maths.evaluate import Array, Real, as_floats, exact, floats, mp, spread, to_exact
from ..maths.notation import At, Chained, Curvature, Integrated, Slope, Summed
from ..maths.symbols import Expr, L, Symbol, Tm, Ts, cp, mdot, names_in, outermost, x
from ..result.steps import Step
from ..solver.worked import Worked

_NOTATION = (At, Slope, Curvature, Integrated, Summed)
_ON_A_JOINT = 1e-14  # of the length; a position that was written in doubles is this close to it
_CLOSED_STEP, _MARCHED_STEP = mp.mpf(10) ** -15, 1e-4  # of a piece and of a panel of its mesh, for differences
_CLOSED_NOISE = mp.mpf(10) ** -50  # of a temperature
_SMALLEST = 1e-30  # the size of a side that is zero
_CELLS = 24  # on each piece, besides its mesh and the cells that shrink towards its ends
_SHRINKING = 0.5 ** np.arange(5, 45, 1.5)
_TOWARDS_A_POLE = 0.25 ** np.arange(22, 400)  # of the length; h may be infinite at the inlet
_ORDERS = (10, 6)  # of two Gauss rules, whose difference is taken as the error of the first
_QUADRATURE_NOISE = 1e-10  # of the integral of the magnitude


@dataclass(frozen=True)
class Estimate:
    value: Real
    error: Real  # from differences, quadrature and marching
    size: Real  # of the terms that add up to the value


def _named(expr: Expr) -> tuple[Expr, dict[str, Expr]]:
    """`expr` with a symbol for each bit of calculus, and what each stands for."""
    calls = {f"#{index}": call for index, call in enumerate(set(outermost(expr, _NOTATION)))}
    return expr.xreplace({call: Symbol(name) for name, call in calls.items()}), calls


class Evaluator:
    """Raises ArithmeticError for a side that has no finite, real value."""

    def __init__(self, worked: Worked, definitions: Sequence[Step]) -> None:
        self._values, self._worked = worked.values, worked
        self._doubles = as_floats(worked.values)
        functions = [step for step in definitions if isinstance(step.sides[0], At)]
        self._defined = {(step.piece, step.sides[0].args[0]): step.sides[-1] for step in functions}
        self._symbols: dict[Expr, Expr] = {}
        for step in (step for step in definitions if step.sides[0].is_Symbol):
            self._symbols[step.sides[0]] = step.sides[-1].xreplace(self._symbols)
        self._bare = {symbol: At(symbol, x) for symbol in (Tm, Ts) if symbol.name not in worked.values}
        self._known = {*worked.values, *(function.name for _, function in self._defined)}
        self._states: dict[tuple[int, Real], dict[str, Real]] = {}

    @property
    def _axial(self) -> AxialSolution:
        return self._worked.axial

    def varies(self, expr: Expr) -> bool:
        """Does it depend on x?"""
        named, calls = _named(expr)
        if named.has(x, *self._bare):
            return True
        return any(isinstance(call, Slope | Curvature) or call.args[-1].has(x) for call in calls.values())

    def __call__(self, expr: Expr, piece: int | None, position: Real) -> Estimate:
        """`piece` decides on which side of a joint a point lies."""
        expr = self._spelled_out(expr, piece)
        named, calls = _named(expr)
        if named.has(*self._bare):
            calls |= {symbol.name: call for symbol, call in self._bare.items()}
        found = {name: self._calculus(call, piece, position) for name, call in calls.items()}
        values = self._here(piece, position) | {name: value for name, (value, _) in found.items()}
        memo: dict[Expr, Real] = {}
        value, error = exact(named, values, memo), mp.zero
        for name, (own, own_error) in found.items():
            error += abs(exact(named, {**values, name: own + own_error}) - value)
        return Estimate(value, error, max(spread(named, values, exact, memo), _SMALLEST))

    def _here(self, piece: int | None, position: Real) -> dict[str, Real]:
        """The value of each name. Outside a sum, a statement about every mode is tested on the slowest."""
        values = {**self._values, "x": position}
        if self._worked.along is not None:
            modes = self._solution_at(piece, position).modes_at(position)
            values |= {name: to_exact(each[0]) for name, each in modes.items()}
        return values

    def _sum(self, body: Expr, piece: int | None, position: Real) -> tuple[Real, Real]:
        modes = self._solution_at(piece, position).modes_at(position)
        body = body.xreplace({At(Symbol(name), x): Symbol(name) for name in modes})
        terms = floats(body, {**self._doubles, **modes})
        return to_exact(terms.sum()), to_exact(_QUADRATURE_NOISE * np.abs(terms).sum())

    def _spelled_out(self, expr: Expr, piece: int | None) -> Expr:
        """With the functions that steps define put in, and ordered products as plain ones."""
        expr = expr.xreplace(self._symbols)
        local = {"x", "ξ", *PROFILES, "h", "U", "Nu"}
        if self._worked.case.is_along_tube:
            local.update(self._axial.tube.varying, self._axial.tube.further, self._axial.on[0].modes_at(mp.zero))
        if not names_in(expr) - local <= self._known:
            raise ArithmeticError("a root with no closed form has no value")
        uses = {call: self._defined.get((piece, call.args[0])) for call in expr.atoms(At)}
        expr = expr.xreplace({call: at(body, call.args[1]) for call, body in uses.items() if body is not None})
        return expr.replace(Chained, sp.Mul) if expr.has(Chained) else expr

    def _solution_at(self, piece: int | None, position: Real) -> PieceSolution:
        if piece is not None:
            own, slack = self._axial.pieces[piece], _ON_A_JOINT * self._values["L"]
            if own.start - slack <= position <= own.end + slack:
                return self._axial.on[piece]
        return self._axial.on[self._axial.index_at(position)]

    def _profile(self, on: PieceSolution, name: str, position: Real) -> tuple[Real, Real]:
        if name in (modes := on.modes_at(position)):
            return to_exact(modes[name][0]), to_exact(_QUADRATURE_NOISE * np.abs(modes[name]).max())
        if (on.index, position) not in self._states:
            self._states[on.index, position] = on.state(position)
        state = self._states[on.index, position]
        noise = state["Tm"] * (_CLOSED_NOISE if on.is_closed else on.noise)
        if name in on.tube.varying:
            return state[name], abs(state[name]) * on.noise
        if name == "flux" and on.piece.h.is_infinite:  # the flux that would warm the fluid by that much
            noise *= exact(mdot * cp / (on.tube.duct.perimeter * L), self._values)
        elif name == "flux":
            noise *= to_exact(on.along("h", np.array([float(on.piece.start + on.piece.end) / 2]))[0])
        if not mp.isfinite(state[name]):
            raise ArithmeticError("the profile has no value here")
        return state[name], noise

    def _calculus(self, call: Expr, piece: int | None, position: Real) -> tuple[Real, Real]:
        """(value, error)."""
        here = self._here(piece, position)
        if isinstance(call, Summed):
            return self._sum(call.args[0], piece, position)
        if isinstance(call, Integrated):
            call = call.xreplace({Symbol(name): sp.Float(here[name]) for name in self._free_in(call, here)})
            low, high = (float(exact(limit, here)) for limit in call.args[2:])
            found, errors = self._integrals(call, low, np.array([high]))
            if not np.isfinite(found[0] + errors[0]):
                raise ArithmeticError("the integral is beyond doubles")
            return to_exact(found[0]), to_exact(errors[0])
        if isinstance(call, At):
            place = exact(call.args[1], here)
            return self._profile(self._solution_at(piece, place), call.args[0].name, place)
        on, order = self._solution_at(piece, position), 1 + isinstance(call, Curvature)
        step = self._step_at(on, position)
        (fine, noise), (coarse, _) = (
            self._difference(on, call.args[0].name, position, n * step, order) for n in (1, 2)
        )
        return fine, abs(fine - coarse) + noise

    def _free_in(self, integral: Expr, here: dict[str, Real]) -> frozenset[str]:
        """The names in an integrand that are no values of the solution: x, and the constants of a mode."""
        return (names_in(integral.args[0]) - {integral.args[1].name}) & (here.keys() - self._values.keys())

    def _step_at(self, on: PieceSolution, position: Real) -> Real:
        piece = on.piece
        if on.is_closed:
            return _CLOSED_STEP * (piece.end - piece.start)
        index = np.searchsorted(piece.edges, float((position - piece.start) / (piece.end - piece.start)))
        index = np.clip(index, 1, len(piece.edges) - 1)
        return _MARCHED_STEP * (piece.edges[index] - piece.edges[index - 1]) * (piece.end - piece.start)

    def _difference(self, on: PieceSolution, name: str, position: Real, step: Real, order: int) -> tuple[Real, Real]:
        (before, noise), (after, _) = (self._profile(on, name, position + side * step) for side in (-1, 1))
        if order == 1:
            return (after - before) / (2 * step), noise / step
        return (after - 2 * self._profile(on, name, position)[0] + before) / step**2, 4 * noise / step**2

    def _cuts(self, low: float, highs: Array) -> Array:
        """The edges of the cells of a quadrature from `low`, with each of `highs` among them."""
        cuts = [highs, np.array([low])]
        for piece in self._axial.pieces:
            start, end = max(float(piece.start), low), min(float(piece.end), highs.max())
            if start < end:
                shares = np.concatenate([np.linspace(0, 1, _CELLS + 1), _SHRINKING, 1 - _SHRINKING])
                cuts += [start + (end - start) * shares]
                cuts += [float(piece.start) + float(piece.end - piece.start) * np.array(piece.edges)]
        if isinstance(marched := self._axial.on[0], MarchedPiece) and marched.tube.varying:
            cuts.append(marched.edges)  # which close in on each jump of h
        if "h" in self._axial.tube.case.profiles:
            cuts.append(self._doubles["L"] * _TOWARDS_A_POLE)
        every = np.unique(np.concatenate(cuts))
        return every[(every >= low) & (every <= highs.max())]

    def _integrals(self, call: Expr, low: float, highs: Array) -> tuple[Array, Array]:
        """The integral from `low` to each of `highs`, and its error."""
        cuts, sums = self._cuts(low, highs), []
        halves = np.diff(cuts)[:, None] / 2
        with np.errstate(all="ignore"):
            for nodes, weights in map(leggauss, _ORDERS):
                positions = cuts[:-1, None] + halves * (nodes + 1)
                body = self._on_array(call.args[0], call.args[1].name, positions.ravel())
                sums.append((halves * body.reshape(positions.shape)) @ weights)
            errors = 10 * np.abs(sums[0] - sums[1]) + _QUADRATURE_NOISE * np.abs(sums[0])
            errors[:1] += 1000 * np.abs(sums[0][:1])  # most of the first cell is missed if it holds a pole
            reached = np.searchsorted(cuts, highs)
            return np.append(0, np.cumsum(sums[0]))[reached], np.append(0, np.cumsum(errors))[reached]

    def _on_array(self, body: Expr, variable: str, positions: Array) -> Array:
        named, calls = _named(body)
        values = {**self._doubles, variable: positions}
        for name, call in calls.items():
            if isinstance(call, Integrated):
                values[name] = self._integrals(call, float(exact(call.args[2], self._values)), positions)[0]
            else:
                values[name] = self._axial.profile(call.args[0].name, positions)
        return floats(named, {name: values[name] for name in names_in(named)}) * np.ones_like(positions)
