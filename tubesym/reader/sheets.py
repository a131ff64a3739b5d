"""Put the points of a sheet in the place of each `{ file = "rig.csv" }`, so that they go wherever the problem goes."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from .. import limits
from ..errors import ProblemError, listing, shorten
from ..files.cells import Cell, CellGrid, letters_of, text_at
from ..problem.lines import KeyPath, Line
from ..quantities.kinds import LENGTH
from .beside import Beside
from .notation.amounts import any_dimension
from .notation.numbers import as_text
from .source import Source

_NUMBER = re.compile(r"[-+−]?[\d.,]*\d[\d.,]*(?:[eE][-+]?\d+)?")
_GROUPED = re.compile(r"[-+−]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?")
_NAME_AND_UNIT = re.compile(r"(.*?)\s*(?:\[(.*)\]|\((.*)\)|(?:,| in | / )\s*(.+))")
_OF_A_FACTOR = re.compile(r"factor|peaking|relative|normali[sz]ed|^fz?$", re.IGNORECASE)
_HEADINGS = 'Head the columns like "x [mm]" and "flux [kW/m²]"'


class _Column(NamedTuple):
    index: int  # type: ignore[assignment]
    name: str
    unit: str


def names_a_sheet(key: str, raw: object) -> bool:
    return (
        isinstance(raw, Mapping)
        and "file" in raw
        and key.casefold() not in ("parts", "results", "answers", "sweep", "vary")
    )


def _count_of_numbers(row: list[Cell]) -> int:
    return sum(bool(_NUMBER.fullmatch(text_at(row, index))) for index in range(len(row)))


def _columns(above: list[list[Cell]]) -> list[_Column]:
    """`above` are the rows over the numbers. The last holds the headings, or else only their units."""
    last = [text_at(above[-1], index) for index in range(len(above[-1]))]
    units = [text.strip("[]()") for text in last]
    if len(above) > 1 and all(any_dimension(f"1 {unit}") is not None or unit == "-" for unit in units):
        return [_Column(index, text_at(above[-2], index), unit) for index, unit in enumerate(units)]
    found = [(index, _NAME_AND_UNIT.fullmatch(text), text) for index, text in enumerate(last) if text]
    return [
        _Column(n, match[1], match[2] or match[3] or match[4] or "") if match else _Column(n, text, "")
        for n, match, text in found
    ]


def _the_one(columns: list[_Column], names: tuple[str, ...], what: str, remedy: str) -> _Column:
    named = [column for column in columns if letters_of(column.name) in names] or columns
    if len(named) != 1:
        cause = (
            f"{what} could be {listing([shorten(each.name) for each in named[:8]], 'or')}"
            if named
            else f"no column holds {what}"
        )
        raise ProblemError(cause, remedy if named else _HEADINGS)
    return named[0]


def _points_in(table: CellGrid, key: str, chosen: str) -> list[dict[str, str]]:
    start = next((number for number, row in enumerate(table.rows) if _count_of_numbers(row) > 1), 0)
    if not start:
        raise ProblemError("no headings with numbers under them were found", _HEADINGS)
    columns, rows = _columns(table.rows[:start]), table.rows[start:]
    if len(rows) > limits.PROFILE_POINTS:
        raise ProblemError("there are too many points", f"Keep to {limits.PROFILE_POINTS:,}", code="over-limit")
    columns = [each for each in columns if any(_NUMBER.fullmatch(text_at(row, each.index)) for row in rows)]
    lengths = [column for column in columns if any_dimension(f"1 {column.unit}") == LENGTH.dimension]
    place = _the_one(lengths, ("x", "z"), "the position", "Head that one x")
    others = [
        each
        for each in columns
        if each not in lengths
        and letters_of(chosen or each.name) in (letters_of(each.name), letters_of(each.name + each.unit))
    ]
    value = _the_one(
        others,
        (letters_of(key),),
        shorten(chosen) or "the values",
        'Add column = "..." with its heading, beside file',
    )
    is_factor = value.unit in ("-", "–", "1") or (not value.unit and bool(_OF_A_FACTOR.search(value.name)))
    if not value.unit and not is_factor:
        raise ProblemError(f'the heading "{shorten(value.name)}" has no unit', f'{_HEADINGS}, or "factor"')
    cells = [(text_at(row, place.index), text_at(row, value.index)) for row in rows]
    for number, pair in enumerate(cells, 1):
        if not all(map(_NUMBER.fullmatch, pair)):
            cause = f'point {number} has a gap: it holds "{shorten(pair[0])}" and "{shorten(pair[1])}"'
            raise ProblemError(cause, "Give it two numbers, or remove its row")
    with_commas = [text for pair in cells for text in pair if "," in text]
    if table.delimiter == ";" or not all(map(_GROUPED.fullmatch, with_commas)):
        if with_commas and any("." in text for pair in cells for text in pair):
            raise ProblemError(
                "its numbers hold both commas and points", "Save them with one decimal mark, and no grouping"
            )
        cells = [(first.replace(",", "."), second.replace(",", ".")) for first, second in cells]
    field, unit = ("factor", "") if is_factor else ("value", value.unit)
    return [{"x": f"{first} {place.unit}", field: f"{second} {unit}".strip()} for first, second in cells]


def points_from(key: str, raw: Any, beside: Beside) -> list[dict[str, str]]:
    from ..files.tables import tables_of

    if not raw.keys() <= {"file", "column"}:
        raise ProblemError(
            "a sheet is named by file, and perhaps column", f'Write {key} = {{ file = "rig.csv" }}', key=key
        )
    name, refusals = as_text(raw["file"]), list[ProblemError]()
    try:
        tables = tables_of(beside.read(name, limits.SHEET_BYTES))[0]
    except ProblemError as error:
        raise error.at(key=key) from None
    found = []
    for table in sorted(tables, key=lambda table: -sum(_count_of_numbers(row) > 1 for row in table.rows[:50])):
        try:
            found.append((table.title, _points_in(table, key, as_text(raw.get("column", "")))))
        except ProblemError as error:
            refusals.append(error)
    if len({title for title, _ in found}) > 1:
        refusals.insert(0, ProblemError("several worksheets hold such points", "Keep one, or hide the others"))
    elif found:
        return found[0][1]
    first = refusals[0] if refusals else ProblemError("it is empty", _HEADINGS)
    raise ProblemError(f"in {shorten(name)}, {first.cause}", first.remedy, key=key, code=first.code)


def with_sheets_read(source: Source) -> Source:
    """One that cannot be read leaves its line among the unreadable ones."""
    unreadable = list(source.unreadable)

    def read(table: Mapping[str, Any], place: KeyPath) -> dict[str, Any]:
        found = dict(table)
        for key, raw in table.items():
            if isinstance(raw, Mapping) and (len(place) == 1 or (not place and key.casefold() == "parts")):
                found[key] = read(raw, (*place, key))
            elif names_a_sheet(key, raw):
                try:
                    found[key] = points_from(key, raw, source.beside)
                except ProblemError as error:
                    line: Line | None = source.lines.get((*place, key))
                    if line is None:
                        raise
                    unreadable.append((error, line))
                    del found[key]
        return found

    return replace(source, entries=read(source.entries, ()), unreadable=unreadable)
