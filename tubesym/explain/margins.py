"""The steps for the uncertainty of each answer, and the figures for that and for the allowed range."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np
import sympy as sp

from ..errors import ProblemError
from ..maths.evaluate import exact
from ..maths.symbols import Expr, Symbol
from ..model.forward import feasible, requirement_names
from ..problem.display import percent, with_uncertainty
from ..quantities.kinds import Kind
from ..result.margins import Allowed, Uncertainty
from ..result.pictures import AllowedCurves
from ..result.steps import Amount, Listing, Step, Words
from ..solver.solve import solve_case
from ..solver.uncertainty import moved, spreads_of
from ..solver.variation import resolved
from ..solver.worked import Worked
from .curves import curves_of

_LONGEST_SLOPE = 45  # operations; a longer formula tells a reader nothing
_SAME_SLOPE = 1e-3  # relatively. A formula that misses has left out how a looked-up value depends on the input
_STEP = 0.01  # of an input's uncertainty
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


def _shares(worked: Worked, name: str, found: Uncertainty) -> Listing:
    case, kind, rows = worked.case, Kind(worked.case.kind(name).dimension), list[tuple[Words, ...]]()
    for source, share in sorted(found.contributions.items(), key=lambda each: -each[1]):
        if share:
            own, size = Kind(case.kind(source).dimension), found.sensitivities[source]
            per_input = Kind(tuple(a - b for a, b in zip(kind.dimension, own.dimension, strict=True)))
            slope = _slope(worked, name, source, size)
            formula: Words = ("numerically",) if slope is None else (slope,)
            amounts = Amount(spreads_of(case)[source], own, 2), Amount(size, per_input, 3), Amount(share, kind, 2)
            rows.append(
                (
                    (Symbol(source),),
                    amounts[:1],
                    formula,
                    amounts[1:2],
                    amounts[2:],
                    (percent((share / found.value) ** 2, 2),),
                )
            )
    header = ("Input", "Uncertainty", "Slope", "Its value", "Contributes", "Share")
    return Listing(tuple((words,) for words in header), tuple(rows))


def _band(worked: Worked) -> Iterator[Step]:
    """At the same shares of the length, since that may be uncertain too."""
    curves, squares = curves_of(worked), []
    shares = curves.positions / float(worked.values["L"])
    try:
        for source in spreads_of(worked.case):
            other = solve_case(moved(worked, {source: _STEP}), checked=False)
            there = other.axial.profile("Ts", shares * float(other.values["L"]))
            squares.append((there - worked.axial.profile("Ts", curves.positions)) ** 2)
    except ProblemError:
        return
    width, wall = np.sqrt(sum(squares)) / _STEP, curves.profiles["Ts"]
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


def _range_figure(worked: Worked, allowed: Allowed) -> Iterator[Step]:
    ends = [end.value for interval in allowed.intervals for end in interval if end and end.limit]
    limits = [limit for limit in worked.case.limits if limit.name != allowed.name]
    if not ends or not limits:
        return
    reach = (max(ends) - min(ends)) / 2 or abs(ends[0]) * (0.05 if worked.case.kind(allowed.name).absolute else 0.5)
    inputs = np.linspace(
        max(min(ends) - reach, min(ends) / 2 if min(ends) > 0 else -np.inf), max(ends) + reach, _PLOTTED
    )
    names = list(dict.fromkeys(limit.name for limit in limits))[:_MOST_PANELS]
    with np.errstate(all="ignore"):
        values = resolved(worked, {allowed.name: inputs}, [*names, *requirement_names(worked.model)]).values
        is_sound = np.ones(_PLOTTED, bool) & feasible(worked.model, values)
    results = {name: np.where(is_sound, values[name], np.nan) for name in names}
    spans = tuple((low.value if low else -np.inf, high.value if high else np.inf) for low, high in allowed.intervals)
    picture = AllowedCurves(allowed.name, inputs, results, tuple(limits), spans)
    yield Step("allowed", (f"What is limited, against {{{allowed.name}}}.",), picture=picture)


def margin_steps(worked: Worked) -> tuple[Step, ...]:
    return (*_uncertainties(worked), *(_range_figure(worked, worked.allowed) if worked.allowed else ()))
