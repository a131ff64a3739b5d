"""What the reader made of a whole file."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from ..quantities.kinds import Kind
from .authored import Authored
from .axis import Axis
from .case import Case


@dataclass(frozen=True)
class Reading:
    file: str  # empty for a problem that came from none
    texts: Mapping[str, str]  # the title, source and statement of the whole, as far as they are given
    cases: Mapping[str, Case]  # one for each part. A problem without parts has one, called "main"
    varied: tuple[tuple[Axis, Kind], ...] = ()  # the entries of [vary]
    heading: tuple[str, ...] = ()  # the comments with which the file begins
    has_parts: bool = False
    authored: Authored = field(default_factory=Authored)  # what stands above the parts

    @property
    def title(self) -> str:
        """The file's title, or else its name."""
        return self.texts.get("title") or Path(self.file).stem or "Heat transfer in tube flow"
