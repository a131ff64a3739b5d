"""The uncertainty and the limits of one part."""

from ...result.part import ExplainedPart
from ..document import Block, Bullets, Inline, Paragraph, Strong, Text
from ..margins import allowed_ranges, cause_of, standing
from ..typeset.layout import EQUALS
from ..typeset.nodes import row
from .other_givens import as_set
from .page import Page
from .printing import print_steps


def limit_blocks(part: ExplainedPart) -> list[Block]:
    page = Page(part)
    for words, ends in allowed_ranges(part):
        assert part.allowed is not None
        symbol = page.symbol(part.allowed.name)
        page.blocks.append(
            Paragraph((Strong("Allowed."), " The limits hold for ", symbol, " ", Strong(f"{words}.")), "lead")
        )
        items = list[Text]()
        for value, end in ends:
            formula = end.formula
            why: Text = (f"{value} {cause_of(end)}", *((" ", as_set(page, end.limit)) if end.limit else ()))
            equation: list[Inline] = [] if formula is None else [", where ", row(symbol, EQUALS, page.layout(formula))]
            items.append((*why, *equation, "."))
        page.blocks += [Bullets(tuple(items))] * bool(items)
    rows = [
        (as_set(page, each._limit), standing(part, each) if each.met else Strong(standing(part, each)))
        for each in part.requirements
    ]
    page.table(("Limit", "In this solution"), rows)
    return page.blocks


def margin_blocks(part: ExplainedPart) -> list[Block]:
    page = Page(part)
    if any(step.key == "uncertainty" for step in part.margins):
        page.heading("Uncertainty")
        print_steps(page, (step for step in part.margins if step.key != "allowed"))
    if part.requirements:
        page.heading("Limits")
        page.blocks += limit_blocks(part)
        print_steps(page, (step for step in part.margins if step.key == "allowed"))
    return page.blocks
