"""The verdicts on printed answers."""

from collections import Counter
from collections.abc import Sequence

from ...errors import capital, counted, listing
from ...result.part import Part
from ...result.verdict import Verdict
from ..document import Block, Paragraph, Strong, Table, Text
from ..typeset.layout import EQUALS
from ..typeset.nodes import row
from .page import Page


def _name(page: Page, verdict: Verdict) -> Text:
    return (page.symbol(verdict._quantity),) if page.part.has(verdict._quantity) else (verdict._quantity,)


def _claim(page: Page, verdict: Verdict) -> Text:
    """A number keeps its digits and unit as they were printed. A formula is set as it was read."""
    if verdict._sides is None:
        return (*_name(page, verdict), f" = {verdict.claimed}")
    left, right = verdict._sides
    if left is None:
        return (f"{verdict._quantity} = ", page.layout(right))
    return (row(page.layout(left), EQUALS, page.layout(right)),)


def _cells(verdict: Verdict, name: Text) -> tuple[Text, ...]:
    grade: Text = (Strong(verdict.verdict) if verdict.verdict == "wrong" else verdict.verdict,)
    if verdict.cause:
        grade += (f". {verdict.cause}",)
    return name, (verdict.claimed,), (verdict.exact,), (verdict.difference,), grade


def _on_a_formula(verdict: Verdict, claim: Text) -> Paragraph:
    detail = f". {verdict.cause}".rstrip()
    if verdict.verdict != "wrong":
        detail += f" The verdict rests on this: {verdict.basis}."
    return Paragraph((*claim, " is ", Strong(verdict.verdict), detail))


def verdict_table(parts: Sequence[Part], with_parts: bool = False) -> list[Block]:
    """Numbers go in a table; each formula gets a paragraph. Only a verdict on a formula has a basis."""
    rows, formulas = [], list[Block]()
    for part in parts:
        page, prefix = Page(part), [f"({part.case.name}) "] * (with_parts and part.case.name != "main")
        for verdict in part.verdicts:
            if verdict.basis:
                formulas.append(_on_a_formula(verdict, (*prefix, *_claim(page, verdict))))
            else:
                rows.append(_cells(verdict, (*prefix, *_name(page, verdict))))
    return [*[Table(("Answer", "Printed", "Exact", "Off by", "Verdict"), tuple(rows))] * bool(rows), *formulas]


def brief_verdicts(part: Part, prefix: str) -> list[Block]:
    """A sentence for the answers that share a verdict and a cause. Each wrong one stands out."""
    page, groups, blocks = Page(part), dict[tuple[str, str], Text](), list[Block]()
    for verdict in part.verdicts:
        claim = _claim(page, verdict)
        if verdict.verdict == "wrong":
            off = f", so it is off by {verdict.difference}" if verdict.difference else ""
            right = verdict.exact if verdict._right is None else page.layout(verdict._right)
            words = (f" {prefix}", *claim, " should be ", right, f"{off}. {verdict.cause}".rstrip())
            blocks.append(Paragraph((Strong("A printed answer is wrong."), *words), "warning"))
            continue
        if verdict.verdict == "close" and not verdict.basis:
            claim += (f" (exactly, {verdict.exact})",)
        about = verdict.verdict, verdict.cause
        groups[about] = (*groups[about], "; ", *claim) if about in groups else claim
    text: Text = (Strong("Printed answers."), f" {prefix}".rstrip())
    for (grade, cause), claims in groups.items():
        text += (f" {capital(grade)}: ", *claims, f". {cause}".rstrip())
    return [*[Paragraph(text)] * bool(groups), *blocks]


def tally(verdicts: Sequence[Verdict]) -> str:
    counts = Counter(verdict.verdict for verdict in verdicts)
    words = listing([f"{counts[word]} {word}" for word in ("correct", "close", "wrong")])
    return f"{counted(len(verdicts), 'answer')}: {words}"
