"""Rows that belong to no student: units, totals, and the headings again."""

import math
import re
from collections.abc import Callable, Collection
from statistics import fmean

from ..errors import ProblemError
from ..files.cells import Cell, text_at, text_of
from ..quantities.units import read_unit
from ..reader.notation.numbers import read_value
from .sheet_layout import NUMERAL

_UNITS_LABEL = re.compile(r"[-–—]*|[(\[]?units?[)\]]?:?", re.IGNORECASE)
_SUMMARY_LABEL = re.compile(
    r"(?:(?:overall|class|group|grand) )?(?:totals?|subtotal|average|avg|median|maximum|minimum|count)"
    r"|(?:overall|class) mean|st(?:andar)?d\.? ?dev(?:iation)?|points possible"
    r"|summe|gesamt(?:durchschnitt)?|mittelwert|moyenne|promedio|totale|totaal|razem|итого",
    re.IGNORECASE,
)
# These labels are also people's names, or no label at all, so the row's numbers have to bear them out.
_STATISTICS: dict[str, Callable[[list[float]], float]] = {"": sum, "sum": sum, "mean": fmean, "max": max, "min": min}
_EXTREMES = ("max", "min")
_MOST_AT_THE_FOOT = 10  # rows of statistics; in a sheet with no names, every row is unlabelled


def _labels(row: list[Cell], answers: Collection[int]) -> list[str]:
    """The texts outside the columns of answers."""
    texts = [text_of(cell).strip() for index, cell in enumerate(row) if index not in answers]
    return [text for text in texts if text]


def is_a_rule(row: list[Cell]) -> bool:
    """A row with no letter or digit, such as a line of dashes."""
    return not any(character.isalnum() for cell in row for character in text_of(cell))


def units_in(row: list[Cell], answers: Collection[int], header: list[Cell]) -> dict[int, str]:
    """The units by column, if this is a row of units."""
    if not all(_UNITS_LABEL.fullmatch(label) or label in header for label in _labels(row, answers)):
        return {}
    units = {index: re.sub(r"^[(\[](.*)[)\]]$", r"\1", text_at(row, index)).strip(" -–") for index in answers}
    try:
        for unit in units.values():
            read_unit(unit)
    except ProblemError:
        return {}
    return {index: unit for index, unit in units.items() if unit}


def _numbers(rows: list[list[Cell]], index: int, commas: str) -> list[tuple[float, float]]:
    """Each plain number in a column, with the place of its last digit."""
    found = []
    for row in rows:
        try:
            value = read_value(text_at(row, index), commas)
        except ProblemError:
            continue
        if not value.unit_text:
            found.append((float(value.number), float(value.last_digit)))
    return found


def _holds_statistic(
    row: list[Cell], label: str, above: list[list[Cell]], answers: Collection[int], commas: str
) -> bool:
    agreements = []
    for index in answers:
        for number, last_digit in _numbers([row], index, commas):
            column = [value for value, _ in _numbers(above, index, commas)]
            agreements.append(len(column) > 1 and math.isclose(number, _STATISTICS[label](column), abs_tol=last_digit))
    return bool(agreements) and all(agreements)


def _label(row: list[Cell], answers: Collection[int]) -> str:
    words = [text for text in _labels(row, answers) if not NUMERAL.fullmatch(text) and text not in ("-", "(read only)")]
    return " ".join(words).rstrip(":.").casefold()


def summary_rows(rows: list[list[Cell]], answers: Collection[int], commas: str) -> set[int]:
    """The numbers of the rows that hold totals, means and the like."""
    labels = [_label(row, answers) for row in rows]
    found = {number for number, label in enumerate(labels) if _SUMMARY_LABEL.fullmatch(label)}
    foot = len(rows)
    while foot and (foot - 1 in found or labels[foot - 1] in _STATISTICS) and len(rows) - foot < _MOST_AT_THE_FOOT:
        foot -= 1
    for number in range(foot, len(rows)):
        label = labels[number]
        if number in found or (not label and _labels(rows[number], answers)):
            continue
        if label in _EXTREMES and len(rows) - foot == 1:  # alone, Max may be the student with the largest answers
            continue
        above = [row for earlier, row in enumerate(rows[:number]) if earlier not in found]
        if _holds_statistic(rows[number], label, above, answers, commas):
            found.add(number)
    return found
