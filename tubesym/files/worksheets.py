"""Read a sheet that was saved as an .xlsx workbook."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing
from typing import Any

from .. import limits
from ..errors import ProblemError
from .cells import MOST_ROWS, Cell, CellGrid, is_filled

ZIP_MARK, OLD_OFFICE_MARK = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"  # how such files begin
SAVE_AGAIN = "Open it in a spreadsheet, and save it as .xlsx or .csv"
_ONLY_THE_ANSWERS = "Copy the answers alone into a new workbook"
_STRICT_NAMESPACE = re.compile(rb"http://purl\.oclc\.org/ooxml/(\w+)/")


def _refuse_if_it_swells(data: bytes) -> None:
    """The sizes that a zip file declares can be trusted, since nothing past them is ever unpacked."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        size = sum(member.file_size for member in archive.infolist())
    if size > limits.SHEET_BYTES:
        cause = f"the workbook is too large: it unpacks to {size:,} bytes, and the limit is {limits.SHEET_BYTES:,}"
        raise ProblemError(cause, _ONLY_THE_ANSWERS)


def _as_transitional(data: bytes) -> bytes:
    """The workbook with the usual namespaces. In those of Strict Open XML, openpyxl finds no worksheets."""
    packed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as given, zipfile.ZipFile(packed, "w") as usual:
        for name in set(given.namelist()):
            usual.writestr(
                name, _STRICT_NAMESPACE.sub(rb"http://schemas.openxmlformats.org/\1/2006/", given.read(name))
            )
    return packed.getvalue()


def _content(cell: Any) -> object:
    """An openpyxl cell's value. It gives None for a formula's empty string, as for a formula never computed."""
    if cell.value is None and cell.data_type == "str":
        return ""
    return cell.value


def _rows(data: bytes, computed: bool) -> Iterator[tuple[str, list[object]]]:
    """Each row of each visible worksheet, with that sheet's title. A formula gives its text, or its saved value."""
    from openpyxl import load_workbook  # here, since importing it would slow the marking of every CSV

    cells = 0
    with closing(load_workbook(io.BytesIO(data), read_only=True, data_only=computed, keep_links=False)) as book:
        for sheet in book.worksheets:
            if sheet.sheet_state != "visible":
                continue
            sheet.reset_dimensions()  # some programs declare a wrong size
            for number, row in enumerate(sheet.iter_rows(), 1):
                cells += len(row) + 1
                if cells > limits.SHEET_BYTES or number > MOST_ROWS:  # as CSV, each cell would take a byte
                    raise ProblemError("the workbook is too large: its cells lie too far apart", _ONLY_THE_ANSWERS)
                yield sheet.title, list(map(_content, row))


def _cell(computed: object, typed: object) -> Cell:
    """A formula that was never computed is read as its text."""
    for content in (computed, typed):
        if isinstance(content, bool):
            return str(content).upper()
        if isinstance(content, int | Cell):
            return content
    return ""


def _tables(data: bytes) -> list[CellGrid]:
    tables: dict[str, CellGrid] = {}
    for (title, values), (_, formulas) in zip(_rows(data, True), _rows(data, False), strict=True):
        filled = [index for index, typed in enumerate(formulas) if typed is not None]
        row = [_cell(values[index], formulas[index]) for index in range(max(filled, default=-1) + 1)]
        if is_filled(row):
            tables.setdefault(title, CellGrid([], title=title)).rows.append(row)
    return list(tables.values())


def worksheet_tables(data: bytes) -> list[CellGrid]:
    try:
        _refuse_if_it_swells(data)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of styles and extensions that are not read
            return _tables(_as_transitional(data))
    except ProblemError:
        raise
    except Exception:  # a damaged file raises whatever the zip, XML or workbook reader meets first
        raise ProblemError("this is not an .xlsx workbook, or it is damaged", SAVE_AGAIN) from None
