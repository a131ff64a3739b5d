"""Freeze a solved part, with the sections of its worked solution."""

from collections.abc import Sequence
from dataclasses import replace
from types import MappingProxyType

from ..maths.evaluate import as_floats
from ..maths.stack import with_a_roomy_stack
from ..result.part import ExplainedPart
from ..result.steps import Step
from ..result.verdict import Verdict
from ..solver.worked import Worked
from .analysis import analysis
from .assumptions import assumptions
from .comments import comments
from .curves import curves_of, sketch_of
from .margins import margin_steps
from .properties import looked_up
from .section import section_analysis, section_assumptions, section_comments, section_sketch
from .step_check import check_steps
from .study import Study
from .which_case import checks_of_cases
from .without_steps import summarized


@with_a_roomy_stack
def explained(worked: Worked, verdicts: Sequence[Verdict] = ()) -> ExplainedPart:
    """Also the steps, studies and comments. The test of the steps is one more check."""
    properties, study = looked_up(worked), Study(worked)
    answered = [verdict._quantity for verdict in verdicts]
    if worked.case.has_local_properties:
        from .local import local_analysis, local_comments

        sections, remarks = local_analysis(worked, properties.keys(), answered), local_comments(worked)
        sketch, assumed = sketch_of(worked), assumptions(worked)
    elif worked.case.is_along_tube:
        sections, remarks = analysis(worked, properties.keys(), answered), comments(worked)
        sketch, assumed = sketch_of(worked), assumptions(worked)
    else:
        sections, remarks = section_analysis(worked, properties.keys(), answered), section_comments(worked)
        sketch, assumed = section_sketch(worked), section_assumptions(worked)
    if "velocity_profile" in worked.case.across:
        sketch = replace(sketch, velocity=worked.model.across[0].drawn_velocity(as_floats(worked.values)))
    steps = [*(step for section in sections for step in section.steps), *study.steps, *remarks]
    summary = summarized(worked, verdicts)
    of_the_report = (*study.failed_checks, *checks_of_cases(worked), check_steps(worked, steps))
    summary = replace(summary, checks=(*summary.checks, *of_the_report))
    if not summary.passed and summary.is_proved:
        summary = replace(summary, is_proved=False, maximum="doubted")
    if not summary.passed and summary.solid_maximum != "none":
        summary = replace(summary, solid_is_proved=False, solid_maximum="doubted")
    return ExplainedPart(
        **vars(summary),
        sketch=sketch,
        curves=curves_of(worked) if worked.has_profile("Tm") else None,
        assumptions=(*assumed, *(Step(f"note {number}", (note,)) for number, note in enumerate(worked.case.notes))),
        looked_up=MappingProxyType(properties),
        analysis=sections,
        study=tuple(study.steps),
        comments=remarks,
        margins=margin_steps(worked),
    )
