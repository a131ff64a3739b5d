"""Whole documents: worked solutions, question sheets, marking schemes and audits of printed answers."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from ...errors import ProblemError, shorten
from ...problem.authored import Authored, points_text
from ...result.part import ExplainedPart, Part, Solved
from ..document import Block, Bullets, Document, Heading, Paragraph, Strong
from ..typeset.nodes import Node
from . import setup
from .brief import answer_key, brief_solution
from .brief_setup import PlannedPart
from .checks import caution_blocks, checks
from .choice import Planner
from .erratum import erratum
from .limits import margin_blocks
from .page import Page
from .picture import picture
from .printing import print_sections, print_steps
from .proofs import read_back
from .question import question_blocks, total_points
from .verdicts import tally, verdict_table

DETAILS = ("brief", "full", "answers", "question", "scheme")
_WITH_POINTS = {"question": "Questions", "scheme": "Marking scheme"}  # and the usual title of several
_DIGIT_WORDS = "Zero One Two Three Four Five Six Seven Eight Nine".split()  # noqa: SIM905


def _opening(solved: Solved[Part], new_page: bool = False) -> list[Block]:
    texts = solved.problem.texts
    blocks: list[Block] = [Heading(0, solved.problem.title, new_page)]
    if source := texts.get("source"):
        blocks.append(Paragraph((source,), "aside"))
    return [*blocks, *setup.statement(texts.get("statement", ""), solved.parts[0].case)]


def _part(part: ExplainedPart, before: ExplainedPart | None, whole: Authored, is_last: bool) -> Page:
    page = Page(part)
    page.blocks += setup.part_opening(part)
    page.heading("Known")
    setup.known(page, before.case if before else None)
    page.heading("Find")
    page.blocks.append(Paragraph(setup.sought(page, part.wanted_profiles)))
    page.heading("Schematic")
    page.blocks.append(picture(part, Authored() if before else whole, has_parts=False))
    page.heading("Assumptions")
    own = setup.own_assumptions(part.case.authored)
    if before and part.assumptions == before.assumptions and own == setup.own_assumptions(before.case.authored):
        page.say("As in the part before.")
    else:
        ours = (page.text(*step.words) for step in part.assumptions)
        page.blocks.append(Bullets((*ours, *setup.own_assumptions(whole), *own)))
    setup.properties(page, part)
    page.heading("Analysis")
    print_sections(page, part.analysis)
    if part.study:
        page.heading("Parameter study")
        print_steps(page, part.study)
    page.blocks += margin_blocks(part)
    page.heading("Verification")
    checks(page)
    if part.verdicts:
        page.heading("Printed answers")
        page.blocks += verdict_table([part])
    remarks = setup.statement(f"{part.case.authored.comments}\n\n{whole.comments * is_last}", part.case)
    if part.comments or part.cautions or remarks:
        page.heading("Comments")
    page.blocks += remarks
    if part.comments:
        page.blocks.append(Bullets(tuple(page.text(*step.words) for step in part.comments)))
    page.blocks += caution_blocks(part)
    return page


def _failures(solved: Solved[Part]) -> list[Block]:
    names = []
    for part in solved.parts:
        where = "" if part.case.name == "main" else f" (part {part.case.name})"
        names += [check.name + where for check in part.checks if not check.passed]
    if not names:
        return []
    alarm = Strong("A check FAILED. Do not trust this solution.")
    return [Paragraph((alarm, f" Failed: {'; '.join(names)}."), "failure")]


def _macro_name(*words: str) -> str:
    """LaTeX allows only letters: `Ts_max` of part b becomes BTsMax."""
    pieces = re.findall(r"[A-Za-z]+|\d", " ".join(words), re.ASCII)
    return "".join(_DIGIT_WORDS[int(piece)] if piece.isdigit() else piece[0].upper() + piece[1:] for piece in pieces)


def _macros(part: Part, prefix: str, taken: dict[str, Node]) -> None:
    page = Page(part)
    if part.case.name != "main":
        prefix += f" {part.case.name}"
    for name in part.results:
        if part.has(name) or part.formula_for(name) is not None:
            macro = "ts" + _macro_name(prefix, name)
            while macro in taken:
                macro += "X"
            taken[macro] = page.value(name) if part.has(name) else page.layout(part.formula_for(name))


def _planned(problems: Sequence[Solved[ExplainedPart]]) -> list[list[PlannedPart]]:
    planner, plans = Planner(), []
    for solved in problems:
        planner.begin_problem()
        plans.append([PlannedPart(part, planner.plan(part)) for part in solved.parts])
    planner.number_the_cited()
    return plans


def solutions(problems: Sequence[Solved[ExplainedPart]], title: str = "", detail: str = "brief") -> Document:
    """One worked solution, or a manual with a table of contents."""
    return checked_solutions(problems, title, detail)[0]


def checked_solutions(
    problems: Sequence[Solved[ExplainedPart]], title: str = "", detail: str = "brief"
) -> tuple[Document, list[Solved[ExplainedPart]]]:
    """The document of `solutions`, and the problems with the check of what it prints."""
    if detail not in DETAILS:
        raise ProblemError(
            f'"{shorten(str(detail))}" is not a level of detail', f"Use {', '.join(DETAILS)}", key="detail"
        )
    is_manual = len(problems) > 1
    usual_title = _WITH_POINTS.get(detail, "Solutions manual") if is_manual else problems[0].problem.title
    document = Document(title or usual_title, [], is_manual and detail in ("brief", "full"))
    if detail in _WITH_POINTS and (is_manual or title):
        points = total_points([part for solved in problems for part in solved.parts])
        document.blocks += [Heading(0, document.title), Paragraph((f"{points_text(points)} in all.",), "aside")]
    checked = []
    for number, (solved, plan) in enumerate(zip(problems, _planned(problems), strict=True), 1):
        earlier = len(document.macros)
        for part in solved.parts if detail != "question" else ():
            _macros(part, f"problem {number}" if is_manual else "", document.macros)
        lay_out = partial(_solution, plan=plan, number=number, detail=detail, is_manual=is_manual)
        blocks, with_checks = read_back(solved, lay_out, list(document.macros.values())[earlier:])
        document.blocks += blocks
        checked.append(with_checks)
    return document, checked


def _solution(
    solved: Solved[ExplainedPart], plan: Sequence[PlannedPart], number: int, detail: str, is_manual: bool
) -> list[Block]:
    heading, *statement = _opening(solved, is_manual and detail == "full")
    authored = solved.problem.authored
    if detail in _WITH_POINTS:
        heading = Heading(
            0, f"{f'{number}. ' * is_manual}{solved.problem.title} [{points_text(total_points(solved.parts))}]"
        )
    if detail == "question":
        return [heading, *_failures(solved), *question_blocks(solved)]
    blocks = [heading, *_failures(solved)]
    if detail == "answers":
        return [*blocks, *answer_key(solved.parts)]
    if detail != "full":
        plan = [replace(planned, part=part) for planned, part in zip(plan, solved.parts, strict=True)]
        return [*blocks, *statement, *brief_solution(plan, number, authored, detail == "scheme")]
    blocks += statement
    for part, before in zip(solved.parts, (None, *solved.parts), strict=False):
        blocks += _part(part, before, authored, is_last=part is solved.parts[-1]).blocks
    return blocks


def derivation(solved: Solved[ExplainedPart]) -> tuple[Document, Solved[ExplainedPart]]:
    """Only the steps and the checks; and the problem, with the check of what is printed."""
    blocks, solved = read_back(solved, _derivation)
    return Document(solved.problem.title, blocks), solved


def _derivation(solved: Solved[ExplainedPart]) -> list[Block]:
    page = Page(solved.parts[0])
    setup.known(page)
    print_sections(page, solved.parts[0].analysis)
    passed = sum(check.passed for check in page.part.checks)
    page.heading("Verification", 3)
    outcome = f"{passed} of {len(page.part.checks)} checks passed"
    if page.part.missing:
        outcome += ", at seeded random values of what is not given"
    page.say(f"{outcome}.")
    return [*_opening(solved), *_failures(solved), *page.blocks]


def audit(problems: Sequence[Solved[Part]]) -> Document:
    everything = [verdict for solved in problems for verdict in solved.verdicts]
    has_only_workings = not everything and any(solved.working for solved in problems)
    title = "Audit of a working" if has_only_workings else "Audit of printed answers"
    meanings = "Correct: the exact value rounds to the printed digits. "
    meanings += "Close: within what hand calculation explains. Wrong: anything else."
    blocks: list[Block] = [Heading(0, title)]
    if not has_only_workings:
        blocks += [Paragraph((f"{tally(everything)}.",)), Paragraph((meanings,), "aside")]
    for solved in problems:
        doubts = [(w.case.name, c) for w in solved.parts for c in w.cautions if c.code == "implausible"]
        if not solved.verdicts and not solved.working and not doubts:
            continue
        blocks.append(Heading(2, solved.problem.title))
        if source := solved.problem.texts.get("source"):
            blocks.append(Paragraph((source,), "lead"))
        blocks += [*_failures(solved), *verdict_table(solved.parts, with_parts=True)]
        for part in (part for part in solved.parts if part.working):
            blocks += [Heading(3, f"Part {part.case.name}")] * (part.case.name != "main")
            blocks += erratum(part.working or (), part.case)
        for name, caution in doubts:
            prefix = "" if name == "main" else f"Part {name}: "
            blocks.append(Paragraph((prefix + caution.message,), "warning"))
    return Document(title, blocks)
