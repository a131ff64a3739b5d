"""The one file that the page may read and write."""

import hashlib
import os
import threading
from pathlib import Path

from .. import limits
from ..errors import ProblemError
from ..files.text_files import decode, read_bytes
from ..saving import write_atomically
from .jobs import Reply

_WRITABLE = 0o222  # by anyone; the administrator could write a file without these, but it is not meant


def _version(content: bytes | None) -> str:
    """A mark that changes whenever the file does. A file that does not exist has the empty one."""
    if content is None:
        return ""
    return hashlib.sha256(content).hexdigest()


class SavedFile:
    def __init__(self, path: Path) -> None:
        self.path = path.absolute()
        self._saving = threading.Lock()

    def _content(self) -> bytes | None:
        if not os.path.exists(self.path):
            return None
        if not os.path.isfile(self.path):
            raise ProblemError("this is not an ordinary file", "Name a problem file", file=str(self.path))
        return read_bytes(self.path, limits.FILE_BYTES)

    def read(self) -> Reply:
        content = self._content()
        try:
            text = decode(content or b"")
        except ProblemError as error:
            raise error.at(file=str(self.path)) from None
        return {"text": text, "version": _version(content)}

    def save(self, text: str, version: str) -> Reply:
        """Write the text, unless the file has `changed` since that version. Windows line ends are kept."""
        with self._saving:
            old = self._content()
            if _version(old) != version:
                return {"changed": True, "version": _version(old)}
            if old is not None and not (os.access(self.path, os.W_OK) and self.path.stat().st_mode & _WRITABLE):
                raise ProblemError(
                    f"the file {self.path.name} is read-only", "Download the problem file to keep your text"
                )
            if old is not None and b"\r\n" in old:
                text = text.replace("\n", "\r\n")
            try:
                write_atomically({self.path: text.encode()})
            except ProblemError as error:
                raise ProblemError(error.cause, "Download the problem file to keep your text") from None
            return {"version": _version(text.encode())}
