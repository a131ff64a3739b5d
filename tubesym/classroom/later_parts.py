"""Follow a student's own answer into the later parts that rest on it, as with `Tmi = "a.Tmo"`."""

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction

from ..problem.case import Case, EarlierPart
from .marks import Mark

Answers = Mapping[
    tuple[str, str], tuple[str, Mark]
]  # the label and mark of each, by the part's own name and the result


def with_their_answers(case: Case, answers: Answers) -> tuple[Case, list[tuple[str, Mark]]]:
    """The part as this student must have had it, and those of their answers that make it differ."""
    references, carried = dict(case.references), []
    for key, reference in case.references.items():
        earlier = reference.source.case
        label, mark = answers.get((earlier.name, reference.name), ("", Mark("blank")))
        if mark.verdict in ("wrong", "close") and mark.value is not None:
            source, own = EarlierPart(earlier, {reference.name: Fraction(mark.value)}), [(label, mark)]
        elif mark.verdict == "correct":
            continue
        else:
            theirs, own = with_their_answers(earlier, answers)
            source = EarlierPart(theirs)
        references[key] = replace(reference, source=source)
        carried += own
    return replace(case, references=references), carried


def followed(mark: Mark, on_their_own: Mark, carried: list[tuple[str, Mark]]) -> Mark:
    """`on_their_own` is the mark that the same answer gets in the part as the student had it."""
    if mark.verdict != "wrong" or mark.earns or not on_their_own.earns:
        return mark
    label = carried[0][0]
    is_work = all(each.is_work for _, each in carried)
    return replace(mark, cause=f"{label} was carried forward.", slips=(), follows=label, earns=is_work)
