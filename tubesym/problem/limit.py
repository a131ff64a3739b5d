"""One limit that a problem puts on a quantity."""

from dataclasses import dataclass
from fractions import Fraction

from ..maths.evaluate import Array


@dataclass(frozen=True)
class Limit:
    text: str  # as typed
    name: str  # of what is limited: a result, an input, or the difference of two sides that the reader has named
    bound: Fraction  # in SI
    is_upper: bool
    is_strict: bool = False

    def margin(self, value: Array | float) -> Array | float:
        """Positive where the limit is kept."""
        return (float(self.bound) - value) * (1 if self.is_upper else -1)
