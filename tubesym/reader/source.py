"""A problem as it was typed: TOML's entries, and the line of each."""

import re
import tomllib
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from decimal import Decimal
from itertools import takewhile
from pathlib import Path
from typing import Any

from .. import limits
from ..errors import ProblemError, shorten
from ..files.text_files import read_text
from ..problem.lines import KeyPath, Line
from .beside import Beside
from .scan import scan

Table = Mapping[str, Any]  # entries as TOML or the caller gives them


@dataclass(frozen=True)
class Source:
    """The entries of a text, the line of each, and the lines that could not be read."""

    entries: dict[str, Any]
    lines: Mapping[KeyPath, Line] = field(default_factory=dict)
    unreadable: Sequence[tuple[ProblemError, Line]] = ()
    heading: tuple[str, ...] = ()  # the comments with which the text begins
    beside: Beside = field(default_factory=Beside)  # where the files lie that it names

    def at(self, path: KeyPath) -> object:
        found: object = self.entries
        for key in path:
            found = found.get(key) if isinstance(found, Mapping) else None
        return found

    def edited(self, edits: Mapping[KeyPath, Table]) -> "Source":
        """A source in which the entry at each path has given way to these entries, or been added as them."""
        by_table: dict[KeyPath, dict[str, Table]] = {}
        for path, new in edits.items():
            by_table.setdefault(path[:-1], {})[path[-1]] = new
        entries = self.entries
        for place, changes in by_table.items():
            entries = _edited(entries, place, changes)
        kept = (path for path in self.lines if not any(path[:depth] in edits for depth in range(1, len(path) + 1)))
        return replace(self, entries=entries, lines={path: self.lines[path] for path in kept})


def _edited(table: Table, place: KeyPath, changes: Mapping[str, Table]) -> dict[str, Any]:
    if place:
        return {**table, place[0]: _edited(table.get(place[0], {}), place[1:], changes)}
    found: dict[str, Any] = {}
    for key in {**table, **changes}:
        if key in changes:
            found |= changes[key]
        else:
            found.setdefault(key, table[key])
    return found


def copied(entries: Any, depth: int = 0) -> Any:
    """A copy of a caller's lists and tables, so that later changes to them do not reach the problem."""
    if depth > limits.TABLE_DEPTH:
        raise ProblemError("tables or lists are nested too deeply", "Simplify the entries", code="over-limit")
    if isinstance(entries, Mapping):
        return {str(key): copied(value, depth + 1) for key, value in entries.items()}
    if isinstance(entries, list | tuple):
        return [copied(item, depth + 1) for item in entries]
    return entries


def read_source(text: str) -> Source:
    """Valid TOML is read as such. Otherwise the quotes that it lacks are supplied. Decimals keep their digits."""
    heading = tuple(takewhile(lambda row: row.startswith("#"), text.split("\n")))
    try:
        with suppress(tomllib.TOMLDecodeError):
            return Source(tomllib.loads(text, parse_float=Decimal), scan(text).lines, (), heading)
        scanned = scan(text.replace("\u00a0", " "))  # a no-break space, pasted from a web page
        return Source(tomllib.loads(scanned.toml, parse_float=Decimal), scanned.lines, scanned.faults, heading)
    except tomllib.TOMLDecodeError as error:
        cause = f"this is not valid TOML ({re.sub(r' .at .*', '', str(error)).lower()})"
        raise ProblemError(shorten(cause, 200), "Give each name and each table once", code="unreadable-line") from None
    except (RecursionError, ValueError, ArithmeticError):
        raise ProblemError("a number is too long or brackets are nested too deeply", "Simplify the file") from None


def read_toml(text: str) -> dict[str, Any]:
    """The entries of a text in which every line can be read."""
    source = read_source(text)
    if source.unreadable:
        raise source.unreadable[0][0]
    return source.entries


def read_problem_file(path: Path) -> Source:
    try:
        return replace(read_source(read_text(path, limits.FILE_BYTES)), beside=Beside(path.parent))
    except ProblemError as error:
        raise error.at(file=str(path)) from None
