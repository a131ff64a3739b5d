"""Warnings that the problem is probably not the one that was meant."""

from collections.abc import Iterator

from ...maths.evaluate import floats
from ...maths.symbols import names_in
from ...maths.text import formula_text
from ...physics.relations import s
from ...quantities.kinds import DIFFERENCE
from .rule import CautionAtPoints, Points

_MISMATCH = 1.25  # tables disagree by a few percent; a wrong unit or row is off by more than this factor
_LIGHTEST_LIQUID = 400  # kg/m³; liquid methane has about this density, and few gases reach it
_FASTEST_LIQUID = 50  # m/s; several times the speed at which piping erodes
_HARDLY = 1  # kelvins; problems give their temperatures to about this
_HOTTEST_TUBE = 4000  # kelvins; no solid is left above this


def unusual_values(points: Points) -> Iterator[CautionAtPoints]:
    case = points.case
    for name in (*case.values, *case.unknowns, *case.definitions):
        entry = case.entry(name)
        if not (points.has(name) and entry.usual):
            continue
        value, (low, high) = points[name], entry.usual
        is_large = abs(value) > high
        for size, where in (("large", is_large), ("small", (value < low) & (value != 0) & ~is_large)):
            words = f"{name} = {{={name}}} is an unusually {size} {entry.meaning}. Check the units."
            yield CautionAtPoints("implausible", where, words)


def racing_liquid(points: Points) -> Iterator[CautionAtPoints]:
    if points.has("um", "rho"):
        is_racing = (points["rho"] > _LIGHTEST_LIQUID) & (points["um"] > _FASTEST_LIQUID)
        yield CautionAtPoints(
            "implausible", is_racing, "um = {=um} is far faster than liquids flow in tubes. Check the inputs."
        )


def properties_that_disagree(points: Points) -> Iterator[CautionAtPoints]:
    for name, formula in (("Pr", s.cp * s.mu / s.k), ("nu", s.mu / s.rho), ("alpha", s.k / (s.rho * s.cp))):
        if points.case.gives(name) and points.has(name, *names_in(formula)):
            implied = floats(formula, points.state.values)
            ratio = points[name] / implied
            yield CautionAtPoints(
                "implausible",
                (ratio >= _MISMATCH) | (ratio <= 1 / _MISMATCH),
                f"{name} = {{={name}}} is given, but {formula_text(formula)} = {{=implied}}. The given value is used.",
                {"implied": (implied, points.case.kind(name))},
            )


def too_hot(points: Points) -> Iterator[CautionAtPoints]:
    for name in [*filter(points.has, points.case.configuration.hottest)][:1]:
        words = f"{name} = {{={name}}} is hotter than any tube survives. Check the inputs."
        yield CautionAtPoints("implausible", points[name] > _HOTTEST_TUBE, words)


def section_for_a_long_tube(points: Points) -> Iterator[CautionAtPoints]:
    """One section's heat rate holds over a length only while the fluid's temperature hardly changes."""
    if points.case.is_along_tube or not points.has("q", "dTdx", "L"):
        return
    change = points["dTdx"] * points["L"]
    words = "At this rate the fluid would change by {=change} over {=L}, but q takes it to stay at {=Tm}."
    words += " If that is its inlet temperature, write Tmi for Tm."
    yield CautionAtPoints("one-section", abs(change) > _HARDLY, words, {"change": (abs(change), DIFFERENCE)})


def segments_past_the_outlet(points: Points) -> Iterator[CautionAtPoints]:
    """Only a length that is sought or swept can fall short of a segment. A given one is refused."""
    for key, segments in points.case.profiles.items():
        if len(segments) > 1 and key not in points.case.points and points.has("L", *names_in(segments[-2].until)):
            last_start = floats(segments[-2].until, points.state.values)
            yield CautionAtPoints(
                "implausible",
                last_start >= points["L"],
                f"The tube ends at {{=L}}, and the last segment of {key} begins at {{=start}}, so it plays no part.",
                {"start": (last_start, points.case.kind("L"))},
            )
