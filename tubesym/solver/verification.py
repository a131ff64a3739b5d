"""Run every check on a solved part."""

from collections.abc import Iterator

import numpy as np

from ..check.as_typed import prove_branches, spans_of
from ..check.bounds import PROOFS, prove_maximum
from ..check.comparison import NUMERICAL, compare
from ..check.local_balance import LOCAL_LIMIT, LocalClaim, compare_local
from ..check.relations_restated import check_relations
from ..check.series_against_march import compare_entry
from ..check.still_fluid import check_free_convection
from ..check.subject import ClaimedPiece
from ..check.substitution import substitute_back
from ..maths.evaluate import Array, Real, Values, as_floats, exact, spread, to_exact
from ..physics.entry import uses_graetz
from ..result.check import Check, measured
from .restating import restated_checks
from .worked import Worked

_SMALL_RISE = 1e-4  # of Tmi; a heat rate that warms the fluid less is compared with this, not with itself
_NOTHING = 1e-30  # a result this small, alone or beside the terms that cancel in it, is zero but for rounding
_NO_HEAT = 1e-9  # watts; the sign of a smaller heat rate means nothing
_TARGET_MET = 1e-8  # relatively; the search works in doubles


def _claims(worked: Worked) -> Iterator[ClaimedPiece]:
    for on in worked.axial.on:
        piece, mean, wall = on.piece, None, None
        if on.is_closed:
            mean, wall = on.formula("Tm"), on.formula("Ts")
        place = (piece.start, piece.end, piece.edges, piece.start_expr)
        yield ClaimedPiece(*place, on.inlet, piece.h, piece.value, mean, wall, on.state)


def _limit_for(worked: Worked) -> float:
    return LOCAL_LIMIT if worked.case.has_local_properties else NUMERICAL


def _with_some_cp(worked: Worked) -> Values:
    """Errors are measured beside mdot cp. A cp that is a formula of Tm and of missing inputs has no mean value."""
    if "cp" in worked.values:
        return worked.values
    return {**worked.values, "cp": worked.model.tube.at_the_inlet(worked.values)["cp"]}


def _printed_formulas(worked: Worked) -> Iterator[Check]:
    """The numbers come from the profiles, so the shorter formulas printed for them are tested too."""
    values, errors = _with_some_cp(worked), []
    floors = {
        "q": values["mdot"] * values["cp"] * values["Tmi"] * _SMALL_RISE,
        "x_max": values["L"],
        "x_min": values["L"],
        "x_solid": values["L"],
    }
    for name, formula in worked.outputs.formulas.items():
        try:
            size = max(abs(values[name]), floors.get(name, 0), _NOTHING * spread(formula, values, exact, {}), _NOTHING)
            errors.append(abs(exact(formula, values) - values[name]) / size)
        except ArithmeticError:
            errors.append(1)
    if errors:
        yield measured("Printed formulas", max(errors), _limit_for(worked), "evaluated beside the profiles")


def _iteration(worked: Worked) -> Iterator[Check]:
    values, errors = worked.values, []
    for name in worked.model.loops(worked.options):
        found = exact(worked.options[name].expr, values)
        if name == "q_trial":  # only its sign is used
            has_flipped = (found >= 0) != (values[name] >= 0) and abs(found) > _NO_HEAT
            errors.append(int(has_flipped))
        else:
            errors.append(abs(found / values[name] - 1))
    if errors:
        yield measured("Iteration", max(errors), _limit_for(worked), "values assumed beside values found")


def _natural_scale(name: str, target: Real, values: Values) -> Real:
    """The size beside which a miss is judged: the target's own, unless that is zero."""
    if target != 0:
        return abs(target)
    if not {"mdot", "cp", "Tmi"} <= values.keys():
        return to_exact(1)
    if name == "q":
        return values["mdot"] * values["cp"] * values["Tmi"]
    return values["mdot"] * values["cp"]


def _targets(worked: Worked) -> Iterator[Check]:
    values = worked.values
    for name, target in worked.case.targets.items():
        error = 1
        if name in values:
            error = abs(values[name] - to_exact(target)) / _natural_scale(name, to_exact(target), values)
        limit = LOCAL_LIMIT if worked.case.has_local_properties else _TARGET_MET
        yield measured(f"Given {name}", error, limit, "solved forward from the unknowns")


def verify(worked: Worked) -> list[Check]:
    case, checks = worked.case, []
    if case.is_along_tube:
        checks += _along_the_tube(worked)
    if not case.has_local_properties:
        checks += check_relations(case, worked.values)
    checks += restated_checks(worked)
    if worked.model.across:
        from ..check.radial_balance import check_across

        checks += check_across(case, worked.values, worked.temperature_across)
    if case.is_in_still_fluid and "ho" in worked.options:
        checks.append(check_free_convection(case, worked.values))
    return [*checks, *_iteration(worked), *_targets(worked)]


def _proofs(worked: Worked, claims: list[ClaimedPiece]) -> Iterator[Check]:
    for extreme in worked.model.tube.extremes:
        if extreme.value in PROOFS:
            formulas = [on.formula(extreme.profile) for on in worked.axial.on]
            if (proof := prove_maximum(worked.values, claims, formulas, extreme.value)) is not None:
                yield proof


def local_checks(worked: Worked) -> list[Check]:
    """Of a solution with local properties."""
    from ..axial.local.local_piece import LocalPiece

    axial = worked.axial
    first = axial.on[0]
    assert isinstance(first, LocalPiece)
    inputs = as_floats({name: worked.values[name] for name in first.tube.inputs})

    def properties(temperatures: Array) -> dict[str, Array]:
        found = first.tube.fluid_at(inputs, temperatures)
        return {
            name: found[name] * np.ones_like(temperatures) for name in ("cp", "rho", "mu", "k", "Pr") if name in found
        }

    def correlations(positions: Array) -> Array:
        local = {name: axial.profile(name, positions) for name in first.tube.varying} | {
            "q_trial": axial.profile("flux", positions)
        }
        return np.broadcast_to(
            first.tube.correlations_at(first.tube.fluid_at(inputs, axial.profile("Tm", positions)) | local),
            positions.shape,
        )

    with np.errstate(all="ignore"):
        claim = LocalClaim(first.edges, axial.profile, properties, correlations)
        return list(compare_local(worked.case, _with_some_cp(worked), claim, first.tube.outputs))


def second_opinion(worked: Worked) -> list[Check]:
    """Of an entry solution: the comparisons with the finite-volume march alone."""
    case, values, claims = worked.case, worked.values, list(_claims(worked))
    return compare_entry(case, values, claims, list(spans_of(case, values, claims)), worked.model.tube.outputs)


def _along_the_tube(worked: Worked) -> list[Check]:
    case, values, claims = worked.case, worked.values, list(_claims(worked))
    spans = list(spans_of(case, values, claims))
    outputs = worked.model.tube.outputs
    if case.has_local_properties:
        checks = local_checks(worked)
    elif uses_graetz(case):
        checks = compare_entry(case, values, claims, spans, outputs)
    else:
        checks = [*substitute_back(case, values, claims), *compare(case, values, claims, spans, outputs)]
    branches = prove_branches(spans, values)
    if branches is not None and (not branches.passed or any(span.margins for span in spans)):
        checks.append(branches)
    if branches is not None and branches.passed:  # or else the bounds could be those of another formula
        checks += _proofs(worked, claims)
    if worked.cases:
        from .in_cases import check_cases

        checks += [check for found in worked.cases.values() for check in check_cases(found)]
    return [*checks, *_printed_formulas(worked)]
