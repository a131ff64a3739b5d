"""Results over arrays of inputs. The tube is derived once, and a point that fails does not stop the rest."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np

from .. import limits
from ..errors import ProblemError
from ..maths.evaluate import Array
from ..model.cautions.all_rules import names_read
from ..model.forward import requirement_names
from ..problem.axis import Axis
from ..quantities.spelling import standard_name
from ..quantities.suggestions import suggestion
from ..reader.problem import Problem
from ..reader.ranges import read_axis
from ..solver.solve import solve_case
from ..solver.variation import resolved
from ..solver.worked import Worked
from .notes import notes_on

Progress = Callable[[int, int], None]  # (done, out of)
_USUAL = ("q", "Tmo", "outer_Tmo", "effectiveness", "Tso", "Ts_max", "x_max", "Tsolid_max", "x_solid", "Re", "h", "dp")
_CHUNK = 50_000  # points at a time, so that the arrays stay in the cache
_SLOW_CHUNK = 500  # where each point needs a mesh or a search, whose arrays are far larger
# Where Newton's method misses the unknown, a point gets the full search. That is slow, so only so many do.
_SHORT_SWEEP = 1000  # points
_SEARCHES_IF_SHORT, _SEARCHES_IF_LONG = 40, 4  # in each chunk


@dataclass(frozen=True)
class Sweep:
    """A table of results over the values of one or more inputs, from `sweep`.

    Attributes:
        part: the name of the part, which is "main" in a problem without parts.
        varied: the names of the inputs.
        values: an array for each of those and for each result, in SI with temperatures in kelvins. A point that failed
            has nan results.
    """

    part: str
    varied: tuple[str, ...]
    values: dict[str, Array]
    _flags: dict[str, Array] = field(repr=False)  # the points to which each note applies
    _worked: Worked = field(repr=False)
    _axes: tuple[Axis, ...] = field(repr=False)

    @property
    def notes(self) -> list[str]:
        """For each point: nothing, warning codes, "unmet: " and a limit, or "failed: " and the cause."""
        notes = np.full(len(self.values[self.varied[0]]), "", dtype=object)
        for note, rows in self._flags.items():
            notes[rows] = [f"{old}; {note}" if old else note for old in notes[rows]]
        return list(notes)


def default_results(worked: Worked) -> list[str]:
    case = worked.case
    usual: Sequence[str] = _USUAL
    if not case.is_along_tube:
        usual = (*worked.wanted, "Re", "h")
    names = dict.fromkeys((*case.unknowns, *case.find, *usual, *case.own_results))
    return [
        name
        for name in names
        if worked.has(name) and name in worked.results and not (name in case.values or name in case.targets)
    ]


def axes_of(worked: Worked) -> list[Axis]:
    return [read_axis(worked.case, "sweep", key, spec) for key, spec in worked.case.sweep.items()]


def sweeps(
    worked: Worked, grid: bool, results: Sequence[str] | None = None, progress: Progress | None = None
) -> list[Sweep]:
    """A sweep for each entry of the part's [sweep], or with `grid`, one that crosses them all."""
    case, axes = worked.case, axes_of(worked)
    where = {"part": case.name, "file": case.file}
    if results is None:
        results = default_results(worked)
    wanted = [standard_name(name, case.parameters) for name in results]
    for name in wanted:
        if not worked.has(name) or name not in worked.model.known:
            remedy = suggestion(name, worked.results) + "Name a result that has a number"
            raise ProblemError("this is not a result of this problem", remedy, key=name, **where)
    if not wanted:
        cause = f"no result has a number without {', '.join(worked.model.missing)}"
        raise ProblemError(cause, "Give the missing inputs", key="sweep", **where)
    if grid and math.prod(axis.count for axis in axes) > limits.SWEEP_POINTS:
        raise ProblemError("the grid has too many points", f"Keep it to {limits.SWEEP_POINTS:,}", key="sweep", **where)
    if grid and axes:
        return [run_sweep(worked, axes, wanted, progress)]
    return [run_sweep(worked, [axis], wanted, progress) for axis in axes]


def _chunk_size(worked: Worked) -> int:
    is_simple = worked.along is None or (worked.axial.is_closed and len(worked.axial.pieces) == 1)
    if is_simple and not worked.case.unknowns:
        return _CHUNK
    return _SLOW_CHUNK


def run_sweep(worked: Worked, axes: list[Axis], wanted: list[str], progress: Progress | None = None) -> Sweep:
    """The `wanted` results at every combination of the axes' values."""
    spans = np.meshgrid(*(axis.values() for axis in axes), indexing="ij", copy=False)
    inputs = {axis.name: span.ravel() for axis, span in zip(axes, spans, strict=True)}
    count, flags = spans[0].size, dict[str, Array]()
    table = {name: np.empty(count) for name in wanted if name not in inputs}
    needed = (*wanted, *requirement_names(worked.model), *filter(worked.has, names_read(worked.model)))
    needed += tuple(limit.name for limit in worked.case.limits)
    size = _chunk_size(worked)
    searches = _SEARCHES_IF_SHORT if count <= _SHORT_SWEEP else _SEARCHES_IF_LONG
    for start in range(0, count, size):
        rows = slice(start, start + size)
        changes = {name: values[rows] for name, values in inputs.items()}
        state = resolved(worked, changes, needed, searches=searches)
        for name in table:
            table[name][rows] = state.values[name]
        with np.errstate(all="ignore"):
            for note, points in notes_on(worked, changes, state, list(table)):
                flags.setdefault(note, np.zeros(count, bool))[rows] = points
        if progress:
            progress(min(start + size, count), count)
    for note, points in flags.items():
        if note.startswith("failed"):
            for column in table.values():
                column[points] = np.nan
    return Sweep(worked.case.name, tuple(inputs), inputs | table, flags, worked, tuple(axes))


def sweeps_of(
    problem: Problem, grid: bool, results: Sequence[str] | None = None, progress: Progress | None = None
) -> list[Sweep]:
    """Each part that has a sweep is solved and checked once, and then swept."""
    cases = [case for case in problem._cases.values() if case.sweep]
    if not cases:
        remedy = 'Add a [sweep] table, such as h = ["-25%", "+25%"]'
        raise ProblemError("there is nothing to sweep", remedy, key="sweep", file=problem._file)
    return [table for case in cases for table in sweeps(solve_case(case), grid, results, progress)]
