"""Solve one part of a problem, from its inputs to its checks and warnings."""

import numpy as np

from ..errors import ProblemError
from ..maths.evaluate import to_exact
from ..maths.stack import with_a_roomy_stack
from ..model.graph import Model
from ..problem.case import Case
from ..problem.lines import with_lines
from ..quantities.table import TEXTS
from .entry_comparison import compare_with_entry_solution
from .evaluation import evaluate
from .generality import mark_undetermined
from .local_comparison import compare_with_local_properties
from .margins import add_requirements
from .part_warnings import cautions_for
from .radiation_comparison import compare_radiation_models
from .references import with_earlier_results
from .surplus import has_surplus, refuse_disagreement, settled
from .trials import trial_values, with_a_possible_film, without_trial_numbers
from .uncertainty import add_uncertainties
from .verification import verify
from .worked import Worked

_SAME_REFUSALS = 7  # a refusal that comes more often than this is not caused by the trial values


@with_a_roomy_stack
def solve_case(case: Case, checked: bool = True) -> Worked:
    """Without `checked`, only the numbers and profiles are found: for a variation on a part that has been checked."""
    try:
        case = with_earlier_results(case, solve_case)
        if case.free in case.unknowns and not case.targets:
            from .allowed import solve_within_limits

            with np.errstate(all="ignore"):  # absurd values are tried too
                return solve_within_limits(case)
        must_agree = has_surplus(case)
        if must_agree:
            case = settled(case)
        worked = _first_possible(Model(case))
        if not case.is_along_tube and not worked.wanted:
            raise _nothing_to_find(case)
        if not checked:
            return worked
        mark_undetermined(worked)
        if must_agree:
            refuse_disagreement(worked)
        if case.unknowns:
            from .design import add_closed_forms

            add_closed_forms(worked)
        of_the_other_model = compare_radiation_models(worked)
        worked.checks, worked.cautions = verify(worked) + of_the_other_model, cautions_for(worked)
        compare_with_entry_solution(worked)
        compare_with_local_properties(worked)
        add_uncertainties(worked)
        add_requirements(worked)
    except ProblemError as error:
        raise with_lines(error.at(part=case.name, file=case.file), case.origins, case.find) from None
    return worked


def _nothing_to_find(case: Case) -> ProblemError:
    if case.is_heated:
        remedy = "Give D for the heat per length, h for the wall temperature, or the flow and cp for dTdx"
        return ProblemError("nothing follows from what is given at this section", remedy, key="Tm")
    if not case.origins.keys() - TEXTS.keys():
        remedy = 'Write one name = "value" on each line. `tubesym example sinusoidal` prints a problem to start from'
        return ProblemError("the problem gives nothing", remedy, code="empty")
    remedy = (
        "Give one of flux, qprime, Ts, Touter, Tinf or steam_pressure; "
        "or for the flow alone, the duct, the flow rate, and the fluid or its density and viscosity"
    )
    return ProblemError("nothing says how the wall is heated or cooled", remedy, key="flux")


def _first_possible(model: Model) -> Worked:
    """The solution at the first trial values of the missing inputs that give one."""
    refusals: list[ProblemError] = []
    for trial in trial_values(model):
        inputs = {name: to_exact(value) for name, value in (model.values | trial).items()}
        try:
            if model.case.unknowns:
                from .design import solve_for_unknowns

                return solve_for_unknowns(model, inputs)
            return evaluate(model, with_a_possible_film(model, inputs))
        except ProblemError as refusal:
            refusals.append(refusal)
            if [str(other) for other in refusals].count(str(refusal)) > _SAME_REFUSALS:
                break
    raise without_trial_numbers(model, refusals)
