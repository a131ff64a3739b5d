"""The solution along the whole tube, made of the solutions on its pieces. The rest of the product sees only this."""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import pairwise

import numpy as np

from ..maths.evaluate import Array, Real, Values, as_floats, floats
from ..maths.symbols import Expr, Segmented, Tm, x
from .closed.form import at
from .piece_solution import PieceSolution
from .tube import Tube

PAST_THE_OUTLET = 1e-12  # of the length: the rounding of a length that was searched for
_MANY_PANELS = 200  # from here on, each panel gets fewer samples
_UNIFORM = 1e-9  # relatively; a flux that varies less has no peak worth naming


class AxialSolution:
    """`on[index]` is the solution on `pieces[index]`. `means` gives the tube's length-means in doubles."""

    def __init__(
        self, tube: Tube, values: Values, on: Sequence[PieceSolution], means: Callable[[], Mapping[str, float]]
    ) -> None:
        self.tube, self.values, self.on, self.means = tube, values, tuple(on), means
        self.pieces = [each.piece for each in on]
        self.stretch: PieceSolution | None = None  # one piece in symbols, if a profile is given at points
        self._ends = [piece.end for piece in self.pieces]

    @property
    def is_closed(self) -> bool:
        return all(each.is_closed for each in self.on)

    @property
    def flux_is_prescribed(self) -> bool:
        """Is the flux known without any temperature?"""
        return all(piece.law.stated is None and not piece.law.flux.has(Tm) for piece in self.pieces)

    @property
    def fluid_depends_on_h(self) -> bool:
        if not self.tube.wall.sets_flux:
            return True
        return any(piece.law.Ts is None or piece.law.feedback != 0 for piece in self.pieces)

    @property
    def wall_is_prescribed(self) -> bool:
        return all(piece.law.Ts is not None and not piece.law.Ts.has(Tm) for piece in self.pieces)

    @property
    def wall_on_the_last_piece(self) -> Expr | None:
        """Ts in terms of x and Tm, if it has a formula."""
        return self.pieces[-1].law.Ts

    def formula(self, name: str) -> Expr | None:
        """A profile along the whole tube, if every piece has a formula for it."""
        parts = []
        for each in self.on:
            formula = each.formula(name)
            if formula is None:
                return None
            parts += [formula, each.piece.end_expr]
        if len(self.on) == 1:
            return parts[0]
        return Segmented(x, *parts[:-1])

    def changes(self, name: str) -> Iterator[Expr | None]:
        """How a profile changes from the inlet on: its slope on each piece and its jump at each joint, in turn."""
        yield self.on[0].slope(name)
        for before, after in pairwise(self.on):
            left, right = before.in_fluid_temperature(name), after.in_fluid_temperature(name)
            if left is None or right is None:
                yield None
            else:
                yield at(right - left, after.piece.start_expr).xreplace({Tm: after.inlet})
            yield after.slope(name)

    def outlet_with_fluid_at(self, mean: Array) -> tuple[Array, Array]:
        """(Ts, flux) at the outlet if Tmo were each of these."""
        inputs = as_floats({name: self.values[name] for name in self.tube.inputs})
        with np.errstate(all="ignore"):
            return self.tube.section(self.pieces[-1].law, inputs, inputs["L"], mean)[:2]

    def outlet_flux_with_wall_at(self, wall: Array) -> Array:
        """The flux at the outlet if Tso were each of these."""
        law, inputs = self.pieces[-1].law, self.on[-1].inputs_at(np.array([float(self.values["L"])]))
        mean = float(self.values["Tmo"])
        there = {**inputs, "x": inputs["L"], "Tm": mean, "Ts": wall}
        if law.stated is not None:
            return floats(law.stated, there)
        if law.h.is_infinite:  # the wall's temperature then tells nothing of the flux
            return np.full(np.shape(wall), np.nan)
        return floats(law.h, there) * (wall - mean)

    def index_at(self, position: Real) -> int:
        """The piece that holds this x; at a joint, the one upstream."""
        return min(bisect_left(self._ends, position), len(self._ends) - 1)

    def state(self, index: int, position: Real) -> dict[str, Real]:
        """Every profile at an x on this piece."""
        return self.on[index].state(position)

    def profile(self, name: str, positions: Array) -> Array:
        """At a jump, the value just upstream. Outside the tube, nan."""
        ends = np.array([float(end) for end in self._ends])
        which, found = np.minimum(np.searchsorted(ends, positions), len(ends) - 1), np.full(positions.shape, np.nan)
        inside = (positions >= 0) & (positions <= ends[-1] * (1 + PAST_THE_OUTLET))
        for index in map(int, np.unique(which[inside])):
            here = inside & (which == index)
            found[here] = self.on[index].along(name, np.minimum(positions[here], ends[-1]))
        return found

    def samples(self, index: int, count: int) -> Array:
        """About `count` positions along the whole tube, with more in each narrow feature; those on this piece."""
        piece = self.pieces[index]
        edges, share = np.array(piece.edges), float((piece.end - piece.start) / self._ends[-1])
        within = np.empty(0)
        if len(edges) > _MANY_PANELS:
            within = np.linspace(edges[:-1], edges[1:], 5).ravel()
        elif len(edges) > 2:
            within = np.linspace(edges[:-1], edges[1:], 9).ravel()
        fractions = np.unique(np.concatenate([np.linspace(0, 1, 3 + int(count * share)), within]))
        return np.clip(float(piece.start) + float(piece.end - piece.start) * fractions, 0, float(piece.end))

    def sampled(self, name: str, count: int) -> tuple[Array, Array]:
        """(positions, values) of a profile along the whole tube. Both sides of a jump are among them."""
        places = [self.samples(index, count) for index in range(len(self.pieces))]
        values = [self.on[index].along(name, positions) for index, positions in enumerate(places)]
        return np.concatenate(places), np.concatenate(values)

    def peak_flux_position(self) -> float | None:
        """Where the flux is greatest, by sampling ever more finely. None if it is uniform."""
        places = [self.samples(index, 400) for index in range(len(self.pieces))]
        fluxes = [self.on[index].along("flux", positions) for index, positions in enumerate(places)]
        everywhere = np.concatenate(fluxes)
        if not np.ptp(everywhere) > _UNIFORM * np.abs(everywhere).max():
            return None
        index = int(np.argmax([flux.max() for flux in fluxes]))
        positions, best = places[index], int(fluxes[index].argmax())
        for _ in range(4):
            positions = np.linspace(positions[max(best - 1, 0)], positions[min(best + 1, len(positions) - 1)], 41)
            best = int(self.on[index].along("flux", positions).argmax())
        return float(positions[best])
