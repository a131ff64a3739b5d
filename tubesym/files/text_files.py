"""Files as people save them."""

import codecs
from contextlib import suppress
from pathlib import Path

from ..errors import ProblemError
from .garbling import ungarbled


def read_bytes(path: Path, limit: int) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(limit + 1)
    except (OSError, ValueError) as error:
        cause = f"the file cannot be read ({getattr(error, 'strerror', None) or error})"
        raise ProblemError(cause, "Check its name and folder", file=str(path)) from None
    if len(data) > limit:
        raise ProblemError("the file is too large", f"Keep it below {limit:,} bytes", file=str(path))
    return data


def read_text(path: Path, limit: int) -> str:
    data = read_bytes(path, limit)
    try:
        return decode(data)
    except ProblemError as error:
        raise error.at(file=str(path)) from None


def _as_cp1252(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.start + 1].decode("cp1252"), error.start + 1


codecs.register_error("tubesym-cp1252", _as_cp1252)


def _encoding_of(data: bytes) -> str:
    """Without a byte order mark, UTF-16 shows in its many zero bytes, and their places give the byte order."""
    head = data[:400]
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if head.count(0) <= len(head) / 5:
        return "utf-8-sig"
    if head[1::2].count(0) > head[::2].count(0):
        return "utf-16-le"
    return "utf-16-be"


def decode(data: bytes) -> str:
    """UTF-8, UTF-16 and UTF-32 with or without a mark. Other bytes are Windows-1252. Line ends become `\\n`."""
    encoding, on_error = _encoding_of(data), "strict"
    if encoding == "utf-8-sig":
        on_error = "tubesym-cp1252"
    with suppress(UnicodeDecodeError):
        text = data.decode(encoding, on_error)
        if "\0" not in text:
            return ungarbled(text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n"))
    raise ProblemError("this is not a text file in a known encoding", "Save it as plain text in UTF-8")
