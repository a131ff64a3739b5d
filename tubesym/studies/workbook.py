"""Write .xlsx workbooks, in which numbers are numbers and no text is a formula."""

import io
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import chain, islice
from pathlib import Path
from typing import TYPE_CHECKING

from ..errors import ProblemError
from ..files.cells import MOST_COLUMNS, MOST_ROWS, Cell

if TYPE_CHECKING:
    from openpyxl.cell import Cell as WrittenCell
    from openpyxl.worksheet.worksheet import Worksheet

_NARROWEST, _WIDEST = 12, 60  # in characters: room for a number, and for a short sentence
_ROWS_MEASURED = 100  # for the widths of the columns
_NOT_IN_XML = dict.fromkeys({*range(32), *range(0xD800, 0xE000), 0xFFFE, 0xFFFF} - {9, 10, 13}, "\ufffd")


@dataclass(frozen=True)
class Styled:
    value: Cell
    colour: str = ""  # of the background, as RRGGBB
    is_bold: bool = False


Rows = Iterable[Sequence[Cell | Styled]]


def is_workbook(path: Path) -> bool:
    return path.suffix.lower() == ".xlsx"


def refuse_oversize(rows: int, columns: int) -> None:
    if rows > MOST_ROWS or columns > MOST_COLUMNS:
        raise ProblemError(f"a worksheet cannot hold {rows:,} rows of {columns:,} cells", "Write a .csv file instead")


def bold(cells: Iterable[Cell]) -> list[Cell | Styled]:
    return [Styled(cell, is_bold=True) for cell in cells]


def _written(sheet: "Worksheet", item: Cell | Styled) -> "WrittenCell | float | None":
    if item == "":
        return None
    if isinstance(item, float):
        if math.isfinite(item):
            return item
        item = str(item)
    if not isinstance(item, Styled):
        item = Styled(item)

    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font, PatternFill

    cell = WriteOnlyCell(sheet)
    if isinstance(item.value, str):
        cell.value = item.value.translate(_NOT_IN_XML)
        cell.data_type = "s"  # or `=1+1` would be a formula, and `#N/A` an error
    else:
        cell.value = item.value
    if isinstance(item.value, Decimal) and (decimals := format(item.value, "f").partition(".")[2]):
        cell.number_format = "0." + "0" * len(decimals)
    if item.colour:
        cell.fill = PatternFill("solid", fgColor=item.colour)
    if item.is_bold:
        cell.font = Font(name="Calibri", size=11, bold=True)
    return cell


def _widths(rows: Sequence[Sequence[Cell | Styled]]) -> dict[int, int]:
    """How wide to make each column, counted from 1."""
    widths: dict[int, int] = {}
    for row in rows:
        for column, item in enumerate(row, 1):
            if isinstance(item, Styled):
                item = item.value
            widths[column] = min(max(widths.get(column, _NARROWEST), len(str(item)) + 2), _WIDEST)
    return widths


def workbook_bytes(sheets: Mapping[str, Rows]) -> bytes:
    """A worksheet for each title. Its first row stays in view as the rest scroll."""
    from openpyxl import Workbook  # here, since importing it would slow every sweep
    from openpyxl.utils import get_column_letter

    book = Workbook(write_only=True)
    book.properties.creator = "tubesym"
    for title, rows in sheets.items():
        sheet, remaining = book.create_sheet(title), iter(rows)
        first_rows = list(islice(remaining, _ROWS_MEASURED))
        sheet.freeze_panes = "A2"
        for column, width in _widths(first_rows).items():
            sheet.column_dimensions[get_column_letter(column)].width = width
        for row in chain(first_rows, remaining):
            sheet.append([_written(sheet, item) for item in row])
    saved = io.BytesIO()
    book.save(saved)
    return saved.getvalue()
