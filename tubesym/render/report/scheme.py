"""The table of a marking scheme: what each answer is worth, what earns that, and what the likely slips give."""

from ...problem.authored import points_text
from ...quantities.kinds import DIFFERENCE
from ...result.part import ExplainedPart
from ..document import Block, Inline, Paragraph, Strong, Text
from .page import Page
from .question import asked_of, total_points


def scheme_blocks(part: ExplainedPart) -> list[Block]:
    page, rows = Page(part), list[tuple[Inline | Text, ...]]()
    markings = {marking.name: marking for marking in part.markings}
    for name in asked_of(part):
        points = f"{float(part.case.authored.points_for(name)):g}"
        if name not in markings:
            is_a_profile = name.endswith("(x)") or name == "T_across"
            left = page.layout(part.case.whole_profile(name.removesuffix("(x)"))) if is_a_profile else page.symbol(name)
            rows.append((left, "as derived", points, "Correct in any form"))
            continue
        marking, kind = markings[name], part.case.kind(name)
        margin = page.amount(marking.margin, DIFFERENCE if kind.absolute else kind, 2)
        rows.append((page.symbol(name), page.value(name), points, ("Correct, to within ", margin)))
        rows += [("", page.amount(value, kind), points, f"Accepted: {words}") for words, value in marking.accepted]
        rows += [("", page.amount(value, kind), "0", f"Slip: {words}") for words, value in marking.slips]
    if not rows:
        return []
    which = "" if part.case.name == "main" else f" for part {part.case.name}"
    page.blocks.append(Paragraph((Strong(f"Marks{which}: {points_text(total_points([part]))}."),), "lead"))
    page.table(("Answer", "Value", "Points", "Why"), rows)
    return page.blocks
