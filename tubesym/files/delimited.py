"""Read a sheet that was saved as text: CSV, or the like with semicolons, tabs or bars."""

import codecs
import csv
import re
from contextlib import suppress

from ..errors import ProblemError, shorten
from .cells import Cell, CellGrid, is_filled
from .text_files import decode

_DELIMITERS = ",;\t|"
_CODE_PAGES = ("windows-1252", "windows-1250", "windows-1251")  # the first that has all the bytes is assumed
_HOW_TO_CHOOSE = "as in --encoding windows-1250 (Central European) or --encoding windows-1251 (Cyrillic)"
_WORD_IN_DOUBT = re.compile(r"\w*[^\x00-\x7f°²³·µ±]\w*")  # the signs of units are no sign of a wrong code page
_NUMBER = re.compile(r"[-+]?\d[\d.,]*")


def _in_encoding(data: bytes, encoding: str) -> str:
    try:
        return decode(data.decode(encoding).encode())
    except LookupError:
        cause = f'"{shorten(encoding)}" is not a known encoding'
    except ValueError:
        cause = f"the file is not in {shorten(encoding)}"
    raise ProblemError(cause, f"Name the file's own, {_HOW_TO_CHOOSE}", key="--encoding")


def _declares_its_encoding(data: bytes) -> bool:
    """UTF-8 shows by being valid, and UTF-16 and UTF-32 by their zero bytes."""
    with suppress(UnicodeDecodeError):
        data.decode()
        return True
    return b"\0" in data or data.startswith(codecs.BOM_UTF8)


def _assuming(data: bytes, page: str) -> str:
    if page == _CODE_PAGES[0]:
        return decode(data)  # which also reads a file that is partly UTF-8
    return _in_encoding(data, page)


def sheet_text(data: bytes, encoding: str) -> tuple[str, list[str]]:
    """The text, and a warning if its letters rest on a guess at the encoding."""
    if encoding:
        return _in_encoding(data, encoding), []
    if _declares_its_encoding(data):
        return decode(data), []
    for page in _CODE_PAGES:
        with suppress(ProblemError):
            text = _assuming(data, page)
            if word := _WORD_IN_DOUBT.search(text):
                guess = f'The sheet is not UTF-8, so the encoding {page} was assumed, which gives "{shorten(word[0])}".'
                return text, [f"{guess} If that is wrong, name another, {_HOW_TO_CHOOSE}."]
            return text, []
    raise ProblemError("the file's encoding is unknown", f"Save it as UTF-8, or name its encoding, {_HOW_TO_CHOOSE}")


def _one_line(line: str, delimiter: str) -> list[str]:
    try:
        return next(csv.reader([line], delimiter=delimiter, strict=True, skipinitialspace=True), [])
    except csv.Error:
        return line.rstrip("\n").split(delimiter)


def _is_a_row_itself(line: str, delimiter: str, width: int) -> bool:
    """Does this line, though it lies inside quotes, look like a student's row? The comma of `3,200` ends no cell."""
    first, *others = line.partition('"')[0].strip().split(delimiter)
    return line.count(delimiter) + 1 == width and not first[-1:].isdigit() and any(map(_NUMBER.fullmatch, others))


def _rows(lines: list[str], delimiter: str) -> list[list[Cell]]:
    """A quoted cell may span lines. A stray quote would swallow the rows after it, so its line is read on its own."""
    rows: list[list[Cell]] = []
    start = width = 0
    while start < len(lines):
        following = (lines[number] for number in range(start, len(lines)))
        reader = csv.reader(following, delimiter=delimiter, strict=True, skipinitialspace=True)
        try:
            row = next(reader, [])
            inside = lines[start + 1 : start + reader.line_num]
            is_sound = not inside or not all(_is_a_row_itself(line, delimiter, width) for line in inside)
        except csv.Error:
            is_sound = False
        if is_sound:
            start += reader.line_num
        else:
            row = _one_line(lines[start], delimiter)
            start += 1
        width = max(width, len(row))
        rows.append(list(row))
    return list(filter(is_filled, rows))


def delimited_tables(text: str) -> list[CellGrid]:
    """The text as each delimiter would split it. The headings decide among them."""
    lines = [f"{line}\n" for line in text.split("\n")]
    used = [delimiter for delimiter in _DELIMITERS if delimiter == "," or delimiter in text]
    return [CellGrid(_rows(lines, delimiter), delimiter) for delimiter in used]
