"""The numbers behind each picture of a report."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ..maths.evaluate import Array
from ..problem.limit import Limit


@dataclass(frozen=True)
class Curves:
    """Profiles along the tube, in SI. Both sides of a jump are among the positions."""

    positions: Array
    profiles: Mapping[str, Array]
    hottest: Mapping[str, tuple[float, float]]  # (x, temperature), for each profile that has a point to mark
    has_scales: bool = True  # if not, the numbers are those of trial values, and only the shapes mean anything


@dataclass(frozen=True)
class AcrossCurves:
    """Profiles across the section, in SI. The axis is "r" or "y"; or "η", if the section has no size."""

    axis: str
    positions: Array
    profiles: Mapping[str, Array]


@dataclass(frozen=True)
class CurveFamily:
    """The profiles at several values of one input."""

    varied: str
    members: tuple[tuple[float, Curves], ...]


@dataclass(frozen=True)
class ResultCurves:
    """Results against one input."""

    varied: str
    inputs: Array
    results: Mapping[str, Array]


@dataclass(frozen=True)
class ResultFamily:
    """One result against one input, with a member for each value of a second input; or else just one member."""

    result: str
    varied: str
    inputs: Array
    family: str
    members: tuple[tuple[float, Array], ...]


@dataclass(frozen=True)
class AllowedCurves:
    """What is limited against the input that is free, and the spans of that input that keep all the limits."""

    varied: str
    inputs: Array
    results: Mapping[str, Array]
    limits: tuple[Limit, ...]
    spans: tuple[tuple[float, float], ...]


@dataclass(frozen=True)
class GroupCurves:
    """Where the hottest point lies, as a share of the length, and its dimensionless temperature, against one group."""

    group: str
    values: Array
    family: str  # a second group, with a member for each of its values; or nothing, and one member
    position: str  # the name of the hottest point's position
    members: tuple[tuple[float, Array, Array], ...]


@dataclass(frozen=True)
class Circuit:
    branches: tuple[tuple[str, ...], ...]  # from the fluid outward; the resistances of one branch lie in parallel
    direction: int  # 1 if heat goes into the fluid, -1 if it leaves, and 0 if neither is known


@dataclass(frozen=True)
class Sketch:
    """What the schematic draws to scale."""

    shares: Array  # of the length
    prescribed: Array  # the flux or the wall temperature there
    # For "convection" and "radiation", at each of ARROWS: 1 if heat comes in, -1 if it leaves, or 0. None if unknown.
    outside: Mapping[str, Sequence[int] | None]
    velocity: Array | None = None  # over its greatest value, at even steps from the lower wall to the upper


ARROWS = tuple((1 + 1.5 * index) / 14 for index in range(9))  # shares of the length, evenly spaced

Picture = Curves | AcrossCurves | CurveFamily | ResultCurves | ResultFamily | AllowedCurves | GroupCurves | Circuit
