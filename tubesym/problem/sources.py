"""Where a part's uncertainty comes from."""

from dataclasses import dataclass, field

from ..quantities.kinds import Kind
from .lines import KeyPath


@dataclass(frozen=True)
class Source:
    """One value with a ±. A line that several parts share is the same source in all of them."""

    name: str
    path: KeyPath
    spread: float  # its standard uncertainty, in SI
    kind: Kind
    part: str = field(compare=False)  # the first that was seen to have it
