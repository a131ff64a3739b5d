"""The Problem: immutable, and checked when it is made."""

import os
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..errors import ProblemError
from ..problem.case import Case
from ..problem.reading import Reading
from .beside import Beside
from .changes import Change, with_changes
from .sheets import names_a_sheet, points_from, with_sheets_read
from .source import Source, Table, copied, read_problem_file
from .whole import attempt


class Problem:
    """A problem, from the entries of a problem file. It cannot be changed once it is made.

    Args:
        **entries: the lines of a file, as `D="40 mm"` or `flux="q0*sin(pi*x/L)"`. A value is text with a unit, a
            number in SI, or a Pint quantity. Lists and tables, such as `layers` and `parts`, are lists and dicts.

    Raises:
        ProblemError: with every fault that was found in the entries.

    Example:
        >>> import tubesym
        >>> tubesym.Problem(title="A heater", D="40 mm", L="4 m", flux="5 kW/m²").title
        'A heater'
    """

    __slots__ = ("_changes", "_reading", "_source")
    _source: Source
    _changes: tuple[Change, ...]
    _reading: Reading

    def __init__(self, /, **entries: Any) -> None:
        self._read(Source(entries, beside=Beside(Path())), (), {}, "")

    def _read(self, source: Source, earlier: tuple[Change, ...], changes: Table, file: str) -> None:
        try:
            source = with_sheets_read(replace(source, entries=copied(source.entries)))
            changes = {
                key: points_from(key, raw, source.beside) if names_a_sheet(key, raw) else raw
                for key, raw in changes.items()
            }
            self._source, self._changes = with_changes(source, earlier, copied(changes))
            read = attempt(self._source, self._changes, file)
        except ProblemError as error:
            raise error.at(file=file) from None
        if read.findings or source.unreadable:
            from .faults import refusal  # which tries its offers on the model, and so imports all the physics

            raise refusal(self._source, self._changes, read)
        self._reading = read.reading

    @property
    def _cases(self) -> dict[str, Case]:
        return dict(self._reading.cases)

    @property
    def _file(self) -> str:
        return self._reading.file

    @property
    def title(self) -> str:
        """The problem's title, or else the name of its file."""
        return self._reading.title

    def replace(self, /, **changes: Any) -> "Problem":
        """Make a new problem with these entries changed or added.

        Args:
            **changes: entries as for `Problem`. Each holds in every part, and displaces whatever line says the same
                thing in any spelling. A key such as `b.h` changes part b only: `replace(**{"b.h": "500 W/m²·K"})`.

        Raises:
            ProblemError: if the changed problem is refused.

        Example:
            >>> import tubesym
            >>> tubesym.Problem(D="40 mm", flux="5 kW/m²").replace(D="20 mm")
            Problem(D='20 mm', flux='5 kW/m²')
        """
        changed = Problem.__new__(Problem)
        changed._read(self._source, self._changes, changes, self._file)
        return changed

    def __repr__(self) -> str:
        entries = self._source.entries | {".".join(filter(None, change[:2])): change.raw for change in self._changes}
        return f"Problem({', '.join(f'{key}={value!r}' for key, value in entries.items())})"


def from_source(source: Source, file: str = "", changes: Table | None = None) -> Problem:
    """The changes come first, so that they can mend a source that would be refused."""
    problem = Problem.__new__(Problem)
    problem._read(source, (), changes or {}, file)
    return problem


def load(path: str | os.PathLike[str]) -> Problem:
    """Read a problem file.

    Args:
        path: of a text file of up to 1 MB, in the format that docs/problem-file.md describes.

    Raises:
        ProblemError: if the file cannot be opened, or with every fault in it and the line of each.

    Example:
        >>> import tubesym
        >>> problem = tubesym.load("derivations/sinusoidal.toml")  # doctest: +SKIP
    """
    return from_source(read_problem_file(Path(path)), os.fspath(path))
