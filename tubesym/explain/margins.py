"""The steps for the uncertainty of each answer, and the figures for that and for the allowed range."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np
import sympy as sp

from ..errors import ProblemError
from ..maths.evaluate import Array, exact
from ..maths.symbols import Expr, Symbol
from ..model.forward import feasible, requirement_names
from ..problem.display import percent, with_uncertainty
from ..problem.sources import Source
from ..quantities.kinds import Kind
from ..result.margins import Allowed, Uncertainty
from ..result.pictures import AllowedCurves
from ..result.steps import Amount, Listing, Step, Words
from ..solver.solve import solve_case
from ..solver.sources import STEP, moved, moves_of
from ..solver.variation import resolved
from ..solver.worked import Worked
from .curves import curves_of

_LONGEST_SLOPE = 45  # operations; a longer formula tells a reader nothing
_SAME_SLOPE = 1e-3  # relatively. A formula that misses has left out how a looked-up value depends on the input
_DECADE, _BESIDE = 10, 1e-5  # relatively
_PLOTTED, _MOST_PANELS = 120, 4


def _slope(worked: Worked, name: str, source: str, found: float) -> Expr | None:
    formula = worked.closed_forms().get(name)
    with suppress(ArithmeticError, KeyError, ProblemError):
        if formula is not None and formula.count_ops() < 3 * _LONGEST_SLOPE:
            slope = sp.factor_terms(formula.diff(Symbol(source)))
            if (
                slope.count_ops() <= _LONGEST_SLOPE
                and not slope.has(sp.Derivative, sp.Subs)
                and abs(exact(slope, worked.values) / found - 1) < _SAME_SLOPE
            ):
                return slope
    return None


def _share(worked: Worked, name: str, source: Source, found: Uncertainty) -> tuple[Words, ...]:
    kind, change = Kind(worked.case.kind(name).dimension), found.changes[source]
    per_input = Kind(tuple(a - b for a, b in zip(kind.dimension, source.kind.dimension, strict=True)))
    is_own = source.part == worked.case.name
    slope = _slope(worked, name, source.name, change / source.spread) if is_own else None
    return (
        (Symbol(source.name), *[" in an earlier part"] * (not is_own)),
        (Amount(source.spread, source.kind, 2),),
        ("found numerically",) if slope is None else (slope,),
        (Amount(change / source.spread, per_input, 3),),
        (Amount(abs(change), kind, 2),),
        (percent((change / found.value) ** 2, 2),),
    )


def _shares(worked: Worked, name: str, found: Uncertainty) -> Listing:
    ranked = sorted(filter(found.changes.get, found.changes), key=lambda source: -abs(found.changes[source]))
    header = ("Input", "Uncertainty", "Slope", "Its value", "Contributes", "Share")
    return Listing(tuple((words,) for words in header), tuple(_share(worked, name, source, found) for source in ranked))


def _band(worked: Worked) -> Iterator[Step]:
    """At the same shares of the length, since that may be uncertain too."""
    curves, squares = curves_of(worked), []
    shares = curves.positions / float(worked.values["L"])
    try:
        for source in moves_of(worked.case):
            other = solve_case(moved(worked.case, {source: STEP}), checked=False)
            there = other.axial.profile("Ts", shares * float(other.values["L"]))
            squares.append((there - worked.axial.profile("Ts", curves.positions)) ** 2)
    except ProblemError:
        return
    width, wall = np.sqrt(sum(squares)) / STEP, curves.profiles["Ts"]
    if np.nanmax(width) > 0:
        band = replace(curves, profiles={"Ts": wall, "Ts_high": wall + width, "Ts_low": wall - width}, hottest={})
        yield Step("band", ("The wall temperature, and one standard uncertainty to either side.",), picture=band)


def _uncertainties(worked: Worked) -> Iterator[Step]:
    asked = {name: worked.uncertainties[name] for name in worked.wanted if name in worked.uncertainties}
    if not asked:
        return
    words = (
        "Each ± is taken as one standard uncertainty, independent of the others. To first order, an input contributes "
    )
    yield Step(
        "uncertainty", (words + "its uncertainty times the answer's slope, and the contributions add as squares.",)
    )
    for name, found in asked.items():
        kind = worked.case.kind(name)
        stated: Words = (Symbol(name), f" = {with_uncertainty(worked.case, worked.values[name], found.value, kind)}.")
        if not found.value:
            yield Step(f"uncertainty of {name}", ("To first order, no uncertain input changes ", Symbol(name), "."))
            continue
        if found.sampled is not None:
            stated += (
                " Seeded random sampling gives a spread of ",
                Amount(found.sampled, Kind(kind.dimension), 2),
                ". By input:",
            )
        yield Step(f"uncertainty of {name}", stated, listing=_shares(worked, name, found))
    if worked.has_profile("Ts") and worked.has_profile("Tm") and worked.case.free not in worked.case.unknowns:
        yield from _band(worked)


def _inputs_around(ends: list[float], is_absolute: bool) -> Array:
    """With a point just to either side of each end, so that a jump or a narrow gap shows."""
    low, high = min(ends), max(ends)
    reach = (high - low) / 2 or abs(low) * (0.05 if is_absolute else 0.5)
    inputs = np.linspace(max(low - reach, low / 2) if low > 0 else low - reach, high + reach, _PLOTTED)
    if high > _DECADE * low > 0:
        inputs = np.geomspace(low / 2, 2 * high, _PLOTTED)
    return np.unique(np.append(inputs, np.outer(ends, [1 - _BESIDE, 1 + _BESIDE])))


def _range_figure(worked: Worked, allowed: Allowed) -> Iterator[Step]:
    ends = [end.value for interval in allowed.intervals for end in interval if end and end.limit]
    free, limits = worked.case.free, [limit for limit in worked.case.limits if limit.name != allowed.name]
    if not ends or not limits:
        return
    inputs = _inputs_around(ends, worked.case.kind(allowed.name).absolute)
    scale = 1.0 if allowed.name == free else float(worked.values[free] / worked.values[allowed.name])
    names = list(dict.fromkeys(limit.name for limit in limits))[:_MOST_PANELS]
    with np.errstate(all="ignore"):
        values = resolved(worked, {free: inputs * scale}, [*names, *requirement_names(worked.model)]).values
        is_sound = np.ones(len(inputs), bool) & feasible(worked.model, values)
    results = {name: np.where(is_sound, values[name], np.nan) for name in names}
    spans = tuple((low.value if low else -np.inf, high.value if high else np.inf) for low, high in allowed.intervals)
    picture = AllowedCurves(allowed.name, inputs, results, tuple(limits), spans)
    yield Step("allowed", (f"What is limited, against {{{allowed.name}}}.",), picture=picture)


def margin_steps(worked: Worked) -> tuple[Step, ...]:
    return (*_uncertainties(worked), *(_range_figure(worked, worked.allowed) if worked.allowed else ()))
