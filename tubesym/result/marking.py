"""How one answer is marked: what earns credit, and what the likely slips give."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Marking:
    """In SI. A number within `margin` of `value`, or of one of `accepted`, earns the points."""

    name: str
    value: float
    margin: float
    accepted: tuple[tuple[str, float], ...]  # the words for each other accepted method, and what it gives
    slips: tuple[tuple[str, float], ...]  # likewise, for what earns nothing
