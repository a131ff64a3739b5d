"""Choose the method for each piece: a closed form where one holds, and marching elsewhere; or modes for all."""

from collections.abc import Collection
from functools import cache

from ..maths.evaluate import Real
from ..maths.symbols import Symbol, Tmi
from ..physics.entry import uses_graetz
from ..problem.case import Case
from .closed.closed_piece import ClosedPiece, FormFinder
from .graetz.graetz_tube import GraetzTube
from .marching.collocation import BOUNDLESS
from .marching.curve import Curve
from .marching.marched_piece import MarchedPiece
from .piece_solution import PieceSolution
from .pieces import cut
from .solution import AxialSolution
from .steadiness import runaway
from .stretches import in_symbols
from .tube import Tube


def tube_of(case: Case, defined: Collection[str]) -> Tube:
    """`defined` are the names that relations give."""
    if case.has_local_properties:
        from .local.local_tube import LocalTube

        return LocalTube(case, defined)
    return GraetzTube(case, defined) if uses_graetz(case) else Tube(case, defined)


def solve_along(tube: Tube, values: dict[str, Real]) -> AxialSolution:
    """Solve piece after piece. Adds the position and mean temperature at the end of each piece to `values`."""
    if isinstance(tube, GraetzTube):
        from .graetz.graetz_solution import solve_by_modes

        return solve_by_modes(tube, values)
    pieces = cut(tube, values, clip="L" in tube.case.unknowns)
    is_local = tube.case.has_local_properties

    if tube.case.has_second_stream and not is_local:
        from .double_pipe.profiles import DoublePipe

        whole = DoublePipe(tube, values, pieces[0])
        return AxialSolution(tube, values, [whole], whole.means)

    @cache
    def curve() -> Curve:
        return Curve(tube, values, pieces)

    form_for, inlet, solved = FormFinder(tube, values, curve), Tmi, list[PieceSolution]()
    for index, piece in enumerate(pieces):
        if piece.end_expr == Symbol(f"x_piece_{index + 1}"):
            values[f"x_piece_{index + 1}"] = piece.end
        if is_local:
            from .local.local_piece import LocalPiece

            solved.append(LocalPiece(tube, values, index, piece, inlet, curve()))
        elif form := form_for(piece, inlet):
            solved.append(ClosedPiece(tube, values, index, piece, inlet, form, curve))
        else:
            solved.append(MarchedPiece(tube, values, index, piece, inlet, curve()))
        mean = solved[-1].state(piece.end)["Tm"]
        if abs(mean) > BOUNDLESS:
            raise runaway(tube, "the temperatures grow beyond all bounds along the tube")
        if index + 1 < len(pieces):
            inlet = Symbol(f"Tm_piece_{index + 1}")
            values[inlet.name] = mean
    solution = AxialSolution(tube, values, solved, lambda: curve().outputs)
    if tube.case.points and not is_local:
        index, piece = in_symbols(tube, pieces, values)
        own = (tube, values, index, piece, solved[index].inlet)
        form = form_for(piece, solved[index].inlet) if solved[index].is_closed else None
        solution.stretch = ClosedPiece(*own, form, curve) if form else MarchedPiece(*own, curve())
    return solution
