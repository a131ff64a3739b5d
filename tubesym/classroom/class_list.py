"""Who is in a class: read from a list, and recognised again on a sheet of answers."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from pathlib import Path

from .. import limits
from ..errors import ProblemError
from ..files.cells import Cell, text_at
from ..files.tables import tables_of
from ..files.text_files import read_bytes
from .sets import key_rows
from .sheet_layout import IDENTITY, SITTING, UNIQUE

_ROWS_SEARCHED = 12  # titles may stand above the headings
_NO_STUDENT = ("points possible", "student, test")  # rows of Canvas's gradebook

Identity = Mapping[str, str]  # the cell under each heading that tells who someone is


def identity_in(header: Sequence[Cell], row: list[Cell]) -> Identity:
    headings = (text_at(list(header), index) for index in range(len(header)))
    return {
        text: text_at(row, index)
        for index, text in enumerate(headings)
        if IDENTITY.fullmatch(text) and not SITTING.match(text)
    }


def name_of(identity: Identity) -> str:
    """The name, or failing that an ID."""
    names = [text for heading, text in identity.items() if not UNIQUE.search(heading)]
    return " ".join(filter(None, names)) or next(filter(None, identity.values()), "")


def read_class(path: Path) -> list[Identity]:
    """A list with headings such as Name and ID, or else just one name to a line."""
    try:
        tables, _ = tables_of(read_bytes(path, limits.SHEET_BYTES))
    except ProblemError as error:
        raise error.at(file=str(path)) from None
    headed = (
        (table.rows, n)
        for table in tables
        for n, row in enumerate(table.rows[:_ROWS_SEARCHED])
        if identity_in(row, row)
    )
    rows, start = max(headed, key=lambda each: len(identity_in(each[0][each[1]], [])), default=([], 0))
    found = [identity_in(rows[start], row) for row in rows[start + 1 :]]
    if not rows and tables and all(len(row) == 1 for row in tables[0].rows):
        found = [{"name": text_at(row, 0)} for row in tables[0].rows]
    found = [each for each in found if name_of(each) and name_of(each).casefold() not in _NO_STUDENT]
    if not 0 < len(found) <= limits.VERSIONS:
        remedy = f"Give up to {limits.VERSIONS:,} rows, under a heading such as Name"
        raise ProblemError(f"{len(found):,} students were found in this list", remedy, file=str(path))
    return found


def _words(text: str) -> frozenset[str]:
    return frozenset(re.findall(r"[^\s,]+", unicodedata.normalize("NFKC", text).casefold()))


def _ids(identity: Identity) -> set[str]:
    return {text.casefold() for heading, text in identity.items() if text and UNIQUE.search(heading)}


class Versions:
    """The version that a set's key gives each student."""

    def __init__(self, key: Path) -> None:
        self._by_id, self._by_name = dict[str, set[str]](), dict[frozenset[str], set[str]]()
        header, *rows = key_rows(key)
        for row in rows:
            identity = identity_in(header, row)
            for each in _ids(identity):
                self._by_id.setdefault(each, set()).add(text_at(row, 0))
            if name := name_of(identity):
                self._by_name.setdefault(_words(name), set()).add(text_at(row, 0))

    def __bool__(self) -> bool:
        return bool(self._by_name)

    def of(self, identity: Identity) -> str:
        """Empty unless an ID, or else the whole name, belongs to just one."""
        found = set[str]().union(*(self._by_id.get(each, ()) for each in _ids(identity)))
        found = found or self._by_name.get(_words(name_of(identity)), set())
        return next(iter(found)) if len(found) == 1 else ""
