"""The picture at the head of a problem."""

from dataclasses import replace

from ...problem.authored import Authored
from ...result.part import ExplainedPart
from ..document import Figure
from ..pictures.schematic import schematic
from .page import Page
from .setup import own_figure


def picture(first: ExplainedPart, authored: Authored, has_parts: bool) -> Figure:
    """The author's figure, or else our schematic."""
    if own := own_figure(authored):
        return own[0]
    figure = schematic(Page(first), first.sketch)
    return replace(figure, caption=(f"The schematic is that of part {first.case.name}.",)) if has_parts else figure
