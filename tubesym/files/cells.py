"""The cells of a sheet, before any meaning is given to them."""

import re
import unicodedata
from dataclasses import dataclass
from datetime import date, time, timedelta
from decimal import Decimal

MOST_ROWS, MOST_COLUMNS = 1_048_576, 16_384  # the size of a worksheet
Cell = str | float | Decimal | date | time | timedelta  # a Decimal is shown with all its decimals, as 55.60
_UNSEEN = re.compile("[\u061c\u200b-\u200f\u202a-\u202e\u2060-\u2069\ufeff]")  # direction marks and the like
_FULL_WIDTH = re.compile("[\uff01-\uff5e\u3380-\u33df]+")  # East Asian forms of ASCII, and of units such as kW


@dataclass(frozen=True)
class CellGrid:
    rows: list[list[Cell]]  # none is empty; a text file gives only text
    delimiter: str = ""  # of a text file
    title: str = ""  # of a worksheet


def text_of(cell: Cell) -> str:
    """A number has the 15 digits that a spreadsheet keeps."""
    if isinstance(cell, float):
        return f"{cell:.15g}"
    return str(cell)


def as_seen(text: str) -> str:
    """The text without invisible marks, and with full-width characters as plain ones."""
    return _FULL_WIDTH.sub(lambda wide: unicodedata.normalize("NFKC", wide[0]), _UNSEEN.sub("", text)).strip()


def letters_of(text: str) -> str:
    """What is left of a label without its case, spaces and punctuation."""
    return "".join(filter(str.isalnum, text)).casefold()


def cell_at(row: list[Cell], index: int) -> Cell:
    if index < len(row):
        return row[index]
    return ""


def text_at(row: list[Cell], index: int) -> str:
    return as_seen(text_of(cell_at(row, index)))


def is_filled(row: list[Cell]) -> bool:
    return any(text_of(cell).strip() for cell in row)
