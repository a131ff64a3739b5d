"""Numbers from formulas in η that may hold integrals and modes with no closed form."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import combinations

import numpy as np
from numpy.polynomial import legendre

from ..axial.graetz.modes import conducting_shapes
from ..maths.evaluate import Array, Values, floats
from ..maths.roots import first_turn
from ..maths.symbols import KINKS, Expr, Magnitude, Segmented, Symbol, names_in, outermost
from .geometry import eta
from .integrals import NUMERICAL, Eigenvalue, Picked, Running, is_closed

_ORDER = 14  # Gauss points in each panel
_NODES, _WEIGHTS = legendre.leggauss(_ORDER)
_TO_SERIES = np.linalg.inv(legendre.legvander(_NODES, _ORDER - 1)).T  # from values at the nodes
_TOWARDS_AN_END = 3.0 ** -np.arange(3, 27)  # panels shrink there, where a power such as (1 - η)^(1/7) is not smooth
_EDGES = np.concatenate([np.linspace(0, 1, 25), _TOWARDS_AN_END, 1 - _TOWARDS_AN_END])
_SEARCHED = np.linspace(0, 1, 257)  # for corners
_NARROWINGS = 11  # of a corner's bracket, down to the rounding of doubles
_IN_THE_LAST_PANEL = 1e-5  # of an integral; with more than this in a panel of 1e-12, it does not converge


def names_of(expr: Expr) -> tuple[str, ...]:
    return tuple(sorted(names_in(expr) - {eta.name}))


def _switches(expr: Expr) -> Iterator[Expr]:
    """What changes its sign at each corner."""
    for kink in expr.atoms(*KINKS):
        if isinstance(kink, Magnitude):
            yield kink.args[0]
        elif isinstance(kink, Segmented):
            yield from (kink.args[0] - until for until in kink.args[2::2])
        else:
            yield from (first - second for first, second in combinations(kink.args, 2))


class Panels:
    """A mesh on η for one formula and one set of inputs. Each function is a Legendre series on each panel."""

    def __init__(self, expr: Expr, values: Values) -> None:
        self._values, self._found = values, dict[Expr, Array]()
        corners = [corner for switch in filter(is_closed, _switches(expr)) for corner in self._corners(switch)]
        self._edges = np.unique(np.concatenate([_EDGES, corners]))
        self._halves = np.diff(self._edges)[:, None] / 2
        self.nodes, self.weights = self._edges[:-1, None] + self._halves * (_NODES + 1), self._halves * _WEIGHTS

    def _corners(self, switch: Expr) -> Iterator[float]:
        is_positive = self(switch, _SEARCHED) > 0
        for n in np.flatnonzero(np.diff(is_positive)):
            yield first_turn(
                lambda at, before=is_positive[n]: (self(switch, at) > 0) != before,  # type: ignore[misc]
                _SEARCHED[n],
                _SEARCHED[n + 1],
                _NARROWINGS,
            )[1]

    def __call__(self, expr: Expr, places: Array) -> Array:
        parts = {part: Symbol(f"#{n}") for n, part in enumerate(set(outermost(expr, NUMERICAL)))}
        found = {symbol.name: self._part(part, places) for part, symbol in parts.items()}
        return np.asarray(floats(expr.xreplace(parts), {**self._values, eta.name: places, **found}) + 0 * places)

    def _part(self, part: Expr, places: Array) -> Array:
        if isinstance(part, Picked):
            return self(part.args[0], np.asarray(floats(part.args[1], self._values)))
        if isinstance(part, Running):
            return self._running(part, np.clip(places, 0, 1))
        eigenvalue, series = self._slowest_mode(*part.args)
        return eigenvalue if isinstance(part, Eigenvalue) else legendre.legval(2 * places - 1, series)

    def _running(self, part: Expr, places: Array) -> Array:
        if part not in self._found:
            body = self(part.args[0], self.nodes)
            series = legendre.legint(body @ _TO_SERIES, lbnd=-1, axis=1) * self._halves
            sizes = (np.abs(body) * self.weights).sum(axis=1)
            series[1:, 0] += np.cumsum(series.sum(axis=1))[:-1]
            self._found[part] = series * (1 if sizes[[0, -1]].max() <= _IN_THE_LAST_PANEL * sizes.sum() else np.nan)
        panel = np.clip(np.searchsorted(self._edges, places) - 1, 0, len(self._halves) - 1)
        within = (places - self._edges[panel]) / self._halves[panel, 0] - 1
        return np.asarray(legendre.legval(within, np.moveaxis(self._found[part][panel], -1, 0), tensor=False))

    def _slowest_mode(self, flow: Expr, weight: Expr) -> tuple[Array, Array]:
        """By Galerkin's method, with the shapes that the thermal entry solution uses."""
        if flow not in self._found:
            series = conducting_shapes(int(weight == eta))
            shapes = legendre.legvander(2 * self.nodes.ravel() - 1, len(series) - 1) @ series
            carried = (self(flow * weight, self.nodes) * self.weights).reshape(-1, 1)
            sizes, mixtures = np.linalg.eigh(np.nan_to_num(shapes.T @ (carried * shapes)))
            self._found[flow] = np.append(1 / sizes[-1], series @ mixtures[:, -1])
        return self._found[flow][0], self._found[flow][1:]


@lru_cache(maxsize=64)
def _panels(expr: Expr, inputs: tuple[float, ...]) -> Panels:
    return Panels(expr, dict(zip(names_of(expr), map(np.float64, inputs), strict=True)))


def panels_for(expr: Expr, values: Values) -> Panels:
    return _panels(expr, tuple(float(values[name]) for name in names_of(expr)))


def across(expr: Expr, values: Values, places: Array) -> Array:
    """A profile at these values of η, for one set of inputs."""
    with np.errstate(all="ignore"):
        return panels_for(expr, values)(expr, np.asarray(places, dtype=float))


def on_arrays(expr: Expr, values: Values) -> Array:
    """A quantity that does not vary across the section, for arrays of inputs."""
    if is_closed(expr):
        return np.asarray(floats(expr, values))
    found = {}
    parts = {part: Symbol(f"#{n}") for n, part in enumerate(set(outermost(expr, NUMERICAL)))}
    for part, symbol in parts.items():  # each is worked out once for each set of the inputs that it rests on
        names = names_of(part)
        *columns, zeros = np.broadcast_arrays(*(values[name] for name in names), 0.0)
        rows, where = np.unique(np.stack([*columns, zeros], -1).reshape(zeros.size, -1), axis=0, return_inverse=True)
        each = [across(part, dict(zip(names, row, strict=False)), np.zeros(())) for row in rows]
        found[symbol.name] = np.array(each)[where].reshape(zeros.shape)
    return np.asarray(floats(expr.xreplace(parts), {**values, **found}))
