"""One problem's worked solution in brief, or only its answers."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from ...errors import listing
from ...maths.symbols import Symbol
from ...problem.authored import Authored
from ...problem.display import with_uncertainty
from ...result.part import ExplainedPart
from ...result.pictures import CurveFamily
from ..document import Beside, Block, Equation, Figure, Heading, Inline, Paragraph, Text
from ..pictures import plots
from ..typeset.layout import EQUALS
from ..typeset.nodes import row
from . import setup, variants
from .brief_setup import PlannedPart, Setup, titled
from .brief_steps import print_choices
from .checks import brief_verification, caution_blocks, failed_checks
from .limits import limit_blocks, margin_blocks
from .page import Page
from .printing import print_steps
from .scheme import scheme_blocks
from .verdicts import brief_verdicts

_MOST_COMPARED = 7  # parts in one figure
_MOST_VARIANTS = 4  # in one table
_ALONG_THE_TUBE = {"Tsi", "Tso", "Ts_max", "x_max", "Ts_min", "x_min", "Tsolid_max", "x_solid"}


def brief_solution(parts: Sequence[PlannedPart], problem: int, authored: Authored, is_scheme: bool) -> list[Block]:
    """`problem` is its number in the document."""
    shared, bases = Setup(parts, authored), [variants.base_of(planned, parts[:n]) for n, planned in enumerate(parts)]
    blocks = shared.opening()
    for run in _runs(parts, bases):
        first, base = parts[run[0]], bases[run[0]]
        page = Page(first.part)
        if base is None:
            page.blocks += [*(setup.part_opening(first.part) or [Heading(2, "Analysis")]), *shared.of_part(run[0])]
            print_choices(page, first.choices, problem)
        else:
            page.blocks += _opening_of_variants([parts[index].part for index in run])
            variants.print_table(page, base, [parts[index] for index in run])
        blocks += page.blocks
        for planned in (parts[index] for index in run):
            page = Page(planned.part)
            print_steps(page, planned.part.study if base is None else variants.new_in_study(planned, base))
            blocks += [*page.blocks, *margin_blocks(planned.part), *_findings(planned.part, is_named=len(run) > 1)]
            blocks += scheme_blocks(planned.part) if is_scheme else []
    return [*blocks, *_closing(parts, authored)]


def _runs(parts: Sequence[PlannedPart], bases: Sequence[PlannedPart | None]) -> list[list[int]]:
    """The indices of the parts, with neighbouring variants of one base together."""
    runs: list[list[int]] = []
    for index, base in enumerate(bases):
        if base is not None and bases[index - 1] is base and len(runs[-1]) < _MOST_VARIANTS:
            runs[-1].append(index)
        else:
            runs.append([index])
    return runs


def _opening_of_variants(parts: Sequence[ExplainedPart]) -> list[Block]:
    if len(parts) == 1:
        return setup.part_opening(parts[0])
    blocks: list[Block] = [Heading(1, f"Parts {listing([part.case.name for part in parts])}")]
    for heading, *rest in map(setup.part_opening, parts):
        if isinstance(heading, Heading) and (rest or ":" in heading.text):
            blocks += [Paragraph((f"{heading.text}.",)), *rest]
    return blocks


def _findings(part: ExplainedPart, is_named: bool = False) -> list[Block]:
    prefix = f"Part {part.case.name}: " if is_named else ""
    return [*brief_verdicts(part, prefix), *failed_checks(Page(part)), *caution_blocks(part, prefix)]


def _comments(parts: Sequence[PlannedPart]) -> Text:
    said: dict[Text, list[str]] = {}
    for planned in parts:
        page = Page(planned.part)
        for step in planned.part.comments:
            if set(step.needs) <= planned.keys:
                said.setdefault(page.text(*step.words), []).append(planned.part.case.name)
    text: list[Inline] = []
    before: list[str] = []
    for words, names in said.items():
        if len(parts) > 1 and names != before:
            text.append(f"({', '.join(names)}) ")
        text, before = [*text, *words, " "], names
    return tuple(text[:-1])


def _looks_along_the_tube(part: ExplainedPart) -> bool:
    if part.curves is not None and any(name.endswith("_graetz") for name in part.curves.profiles):
        return True
    return bool(part.wanted_profiles or part.case.probes or _ALONG_THE_TUBE.intersection(part.wanted))


def _closing(parts: Sequence[PlannedPart], authored: Authored) -> list[Block]:
    """Verification and Comments, with the profiles where they tell something."""
    paragraphs = [titled("Verification", *brief_verification([planned.part for planned in parts]))]
    first = parts[0].part
    comments = setup.statement(authored.comments, first.case)
    for case in (planned.part.case for planned in parts if planned.part.case.authored.comments):
        comments += setup.statement(f"({case.name}) {case.authored.comments}", case)
    comments += [Paragraph(ours)] if (ours := _comments(parts)) else []
    if comments:
        paragraphs += [titled("Comments", *comments[0].text), *comments[1:]]
    if len(parts) > 1:
        return _with_comparison([planned.part for planned in parts], paragraphs)
    figures = (step for section in first.analysis for step in section.steps if step.key == "profiles figure")
    step, curves = next(figures, None), first.curves
    is_drawn = any(isinstance(each.picture, CurveFamily) for each in first.study)
    if step is None or is_drawn or not (_looks_along_the_tube(first) or first.case.has_second_stream):
        return list(paragraphs)
    page = Page(first)
    if curves is None:
        print_steps(page, [step])
        [figure] = page.blocks
        assert isinstance(figure, Figure)
        return [Beside(tuple(paragraphs), figure)]
    figure = Figure(page.text(*step.words), lambda: plots.small_profiles(first.case, curves), plots.BESIDE_TEXT)
    return [Beside(tuple(paragraphs), figure)]


def _with_comparison(parts: Sequence[ExplainedPart], paragraphs: Sequence[Paragraph]) -> list[Block]:
    members = [(part.case.name, part.curves) for part in parts if part.curves is not None][:_MOST_COMPARED]
    case, caption = parts[0].case, "Temperatures along the tube in each part."
    is_about_the_wall = any(_ALONG_THE_TUBE.intersection(part.wanted) for part in parts)
    if members and not is_about_the_wall and all("outer_Tm" in each.profiles for _, each in members):
        caption = "The two streams along the tube in each part."
        return [Figure((caption,), lambda: plots.side_by_side(case, members), plots.WIDE), *paragraphs]
    if members and any(map(_looks_along_the_tube, parts)) and all("Ts" in each.profiles for _, each in members):
        if any(curves.hottest for _, curves in members):
            caption += " Dots mark the hottest points."
        return [Figure((caption,), lambda: plots.compared(case, members, ["Part"]), plots.WIDE), *paragraphs]
    if not members or any(part.case.unknowns or part.study for part in parts):  # the parts are then no rival cases
        return list(paragraphs)
    fluids = [(name, replace(each, profiles={"Tm": each.profiles["Tm"]})) for name, each in members]
    share = plots.BESIDE_TEXT
    figure = Figure(("The fluid in each part.",), lambda: plots.compared(case, fluids, ["Part"], share), share)
    return [Beside(tuple(paragraphs), figure)]


def _answer(page: Page, name: str) -> Text:
    part = page.part
    if not part.uncertainties.get(name):
        return (page.stated(name),)
    return page.symbol(
        name
    ), f" = {with_uncertainty(part.case, part.values[name], part.uncertainties[name], part.case.kind(name))}"


def answer_key(parts: Iterable[ExplainedPart]) -> list[Block]:
    blocks: list[Block] = []
    for part in parts:
        page = Page(part)
        if numbers := [_answer(page, name) for name in part.wanted if part.has(name)]:
            text = (*[item for each in numbers for item in ("; ", *each)][1:], ".")
            blocks.append(Paragraph(text) if part.case.name == "main" else titled(f"Part {part.case.name}", *text))
        elif part.case.name != "main":
            blocks.append(titled(f"Part {part.case.name}"))
        lefts = {name: Symbol(name) for name in part.wanted if not part.has(name)}
        lefts |= {name: part.case.whole_profile(name) for name in part.wanted_profiles}
        for name, left in lefts.items():
            if (formula := part.formula_for(name)) is not None:
                blocks.append(Equation(page.layout(left), (row(EQUALS, page.layout(formula)),)))
            elif name in part.wanted:
                blocks.append(Paragraph((page.symbol(name), " has no formula without the values that are not given.")))
        blocks += [*limit_blocks(part), *_findings(part)]
    return blocks
