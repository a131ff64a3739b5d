"""Files that a problem names, such as a figure. They are read only from its own folder or below, or from uploads."""

import os
import struct
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path, PureWindowsPath

from .. import limits
from ..errors import ProblemError, shorten
from ..files.text_files import read_bytes
from ..problem.authored import Image

_PNG, _JPEG = b"\x89PNG\r\n\x1a\n", b"\xff\xd8"
_JPEG_FRAMES = {0xC0, 0xC1, 0xC2}  # the markers that give the size: baseline, extended and progressive


@dataclass(frozen=True)
class Beside:
    folder: Path | None = None  # None where there is no folder to read, as on the page
    uploads: Mapping[str, bytes] = field(default_factory=dict, repr=False)  # by their names without any folder
    seen: dict[str, bytes] = field(
        default_factory=dict, repr=False, compare=False
    )  # likewise, those read from `folder`
    _asked: dict[str, tuple[str, ...]] = field(default_factory=dict, repr=False, compare=False)

    def read(self, name: str, limit: int) -> bytes:
        parts = PureWindowsPath(name)  # which takes both kinds of slash
        if parts.anchor or ".." in parts.parts or not parts.parts:
            raise _elsewhere(name)
        if self._asked.setdefault(parts.name, parts.parts) != parts.parts:  # uploads and sites know no folders
            raise ProblemError(f'two files of this problem are called "{shorten(parts.name)}"', "Rename one")
        if parts.name in self.uploads:
            if len(self.uploads[parts.name]) > limit:
                raise ProblemError("the file is too large", f"Keep it to {limit:,} bytes", code="over-limit")
            return self.uploads[parts.name]
        if self.folder is None:
            raise ProblemError(
                f'"{shorten(parts.name)}" has not been uploaded', "Choose it under Open", code="needs-upload"
            )
        path = self.folder.joinpath(*parts.parts)
        if "\0" in name or not Path(os.path.realpath(path)).is_relative_to(os.path.realpath(self.folder)):
            raise _elsewhere(name)
        try:
            self.seen[parts.name] = read_bytes(path, limit)
            return self.seen[parts.name]
        except ProblemError as error:
            raise ProblemError(f'"{shorten(name)}": {error.cause}', error.remedy, code=error.code) from None


def _elsewhere(name: str) -> ProblemError:
    cause = f'"{shorten(name)}" does not lie in the problem\'s folder or below it'
    return ProblemError(cause, "Copy the file there, and give its name alone")


def _size_of_a_jpeg(data: bytes) -> tuple[int, int]:
    place = len(_JPEG)
    while data[place + 1] not in _JPEG_FRAMES:
        place += 1 if data[place + 1] == 0xFF else 2 + struct.unpack_from(">H", data, place + 2)[0]
    height, width = struct.unpack_from(">HH", data, place + 5)
    return width, height


def image_of(data: bytes) -> Image:
    """The kind is told by the content. SVG is not taken, since it may hold scripts and links."""
    try:
        if data.startswith(_PNG) and b"IEND" in data:
            image = Image(data, "png", *struct.unpack_from(">II", data, 16))
        elif data.startswith(_JPEG):
            image = Image(data, "jpeg", *_size_of_a_jpeg(data))
        else:
            raise IndexError
    except (IndexError, struct.error):
        raise ProblemError(
            "this is no PNG or JPEG picture, or it is damaged", "Save it again as one of those"
        ) from None
    if not 0 < image.width * image.height <= limits.FIGURE_PIXELS:
        raise ProblemError("the picture has too many pixels", f"Keep it to {limits.FIGURE_PIXELS:,}", code="over-limit")
    return image
