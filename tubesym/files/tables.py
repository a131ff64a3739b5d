"""The tables in a sheet, whichever way it was saved."""

from ..errors import ProblemError
from .cells import CellGrid
from .delimited import delimited_tables, sheet_text
from .worksheets import OLD_OFFICE_MARK, SAVE_AGAIN, ZIP_MARK, worksheet_tables


def tables_of(data: bytes, encoding: str = "") -> tuple[list[CellGrid], list[str]]:
    """With warnings. The kind of file is told by its content: Blackboard's .xls files are text."""
    if data.startswith(ZIP_MARK):
        return worksheet_tables(data), []
    if data.startswith(OLD_OFFICE_MARK):
        raise ProblemError("this is an old .xls workbook, or one with a password", SAVE_AGAIN)
    text, warnings = sheet_text(data, encoding)
    return delimited_tables(text), warnings
