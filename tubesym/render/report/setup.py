"""Known, Find, Assumptions and Properties."""

import re
from collections.abc import Sequence
from dataclasses import replace

from ...errors import capital
from ...maths.notation import At
from ...maths.symbols import Expr, Symbol, x
from ...physics.ducts import duct_of
from ...physics.walls import WALLS
from ...problem.authored import Authored
from ...problem.case import OWN_RESULT, Case
from ...problem.display import PLACEHOLDER, as_printed
from ...problem.scope import ROD, WALL
from ...quantities.table import MATERIAL
from ...result.part import ExplainedPart, Part
from ..document import Block, Figure, Heading, Inline, Paragraph, Text, joined
from ..drawing import TEXT_WIDTH, Drawing, Photo
from ..typeset.inline import with_mathematics
from ..typeset.nodes import Sign, row
from .other_givens import other_givens, typed_profiles
from .page import Page, marked

_DUCTS = {
    "general": "a duct",
    "circular": "a circular tube",
    "rectangular": "a rectangular duct",
    "annular": "an annulus",
    "plates": "the gap between parallel plates",
    "triangular": "a triangular duct",
    "lattice": "a lattice of rods",
}
_PIXEL, _FIGURE_ROOM = 25.4 / 96, (140.0, 75.0)  # millimetres
_SOLIDS = {ROD: "heat generated in the rod", WALL: "heat generated in its wall"}


def in_own_words(text: str, case: Case | None = None) -> Text:
    """The author's text, with its mathematics. In it, {L} stands for the case's L as it was typed."""

    def typed(match: re.Match[str]) -> str:
        if case and not match[1] and match[2] in case.typed:
            return case.typed[match[2]].text
        return match[2] if case and match[2] in (*case.unknowns, *case.definitions) else match[0]

    return tuple(PLACEHOLDER.sub(typed, run) if isinstance(run, str) else run for run in with_mathematics(text) if run)


def statement(text: str, case: Case) -> list[Paragraph]:
    return [Paragraph(in_own_words(part.strip(), case)) for part in re.split(r"\n\s*\n", text) if part.strip()]


def own_assumptions(authored: Authored) -> list[Text]:
    """As sentences."""
    return [in_own_words(line + "." * (line[-1] not in ".!?")) for line in authored.assumptions]


def own_figure(authored: Authored) -> list[Figure]:
    if (image := authored.figure) is None:
        return []
    scale = min(_PIXEL, _FIGURE_ROOM[0] / image.width, _FIGURE_ROOM[1] / image.height)
    size = (scale * image.width, scale * image.height)
    return [
        Figure((), lambda: Drawing(*size, (Photo(image, size),), "The figure of the problem."), size[0] / TEXT_WIDTH)
    ]


def part_opening(part: Part) -> list[Block]:
    """The heading, source and statement of a part. Nothing for a problem without parts."""
    case, title = part.case, f"Part {part.case.name}"
    if case.name == "main":
        return []
    if case.texts.get("title"):
        title += f": {case.texts['title']}"
    blocks: list[Block] = [Heading(1, title)]
    if case.texts.get("source"):
        blocks.append(Paragraph((case.texts["source"],), "aside"))
    return [*blocks, *statement(case.texts.get("statement", ""), case), *own_figure(case.authored)]


def situation(case: Case) -> str:
    fluid, wall = capital(case.options.get("fluid", "a fluid")), WALLS[case.options["wall condition"]]
    if not case.has_flow:
        return f"{fluid} is in one state."
    sentence = f"{fluid} flows through {_DUCTS[duct_of(case).shape]} with {wall.description}."
    if case.solid:
        sentence = sentence.replace(wall.description, _SOLIDS[case.solid])
    if case.has_second_stream:
        way = {"counter": "counterflow", "parallel": "parallel flow"}[case.options["arrangement"]]
        outside = case.options.get("outer_fluid", "a second stream")
        sentence = sentence.replace(wall.description, f"{outside} outside it, in {way}")
    if "temperature_profile" in case.across:
        sentence = sentence.replace(wall.description, "known profiles of velocity and temperature")
    if case.held_wall:
        sentence = sentence.replace(wall.description, "a wall temperature that follows its own")
    return sentence + case.configuration.remark


def prescribed(case: Case, key: str) -> Expr:
    """The left side of a wall condition's formula: a function of x only along a tube."""
    if case.is_along_tube:
        return At(Symbol(key), x)
    return Symbol(key)


def given(page: Page, name: str, in_working_units: bool = True) -> Text:
    """A value in the unit in which it was typed, and in the one that is worked in if that differs."""
    case, typed = page.case, page.case.typed[name]
    value, kind = {**case.values, **case.targets, **case.redundant}[name], case.kind(name)
    working = marked(page.amount(value, kind, 6, trim=True), name=name)
    digits = 12  # all that were typed
    if typed.origin:
        digits = 6
    if name in case.references:
        return (working,)
    if not typed.unit_text or working.digits == page.amount(value, kind, 6, True, typed.unit_text).digits:
        return (marked(page.amount(value, kind, digits, trim=True), name=name),)
    own = page.amount(value, kind, digits, True, typed.unit_text)
    unit = typed.unit.scale if kind.absolute else as_printed(typed.unit_text)
    if not re.fullmatch(r"[A-Za-z0-9 ./()·°²³⁴µμΔ%*^⁻¹-]+", unit):
        return (working,)
    own = marked(replace(own, unit=unit), name=name, unit_is_typed=True)
    if in_working_units:
        return (row(own, Sign("="), working),)
    return (own,)


def origin(case: Case, name: str) -> Text:
    """How a value came from what was typed, if its number does not stand there."""
    if not case.typed[name].origin:
        return ()
    return (f" ({case.typed[name].origin})",)


def known(page: Page, before: Case | None = None, with_properties: bool = False) -> None:
    """After an earlier part, only what has changed."""
    case, missing = page.case, page.part.missing
    names = [name for name in case.typed if with_properties or name not in MATERIAL]
    same = [name for name in names if before and name in before.typed and before.typed[name] == case.typed[name]]
    opening: list[Inline] = [situation(case)]
    if same:
        symbols = joined(map(page.symbol, same[:20]), ", ")
        opening += [" As in the part before: ", *symbols, " and the rest." if len(same) > 20 else "."]
    page.blocks.append(Paragraph(tuple(opening), "lead"))
    rows = [
        (capital(case.entry(name).meaning), page.symbol(name), (*given(page, name), *origin(case, name)))
        for name in names
        if name not in same and name not in case.references
    ]
    page.table(("Quantity", "Symbol", "Value"), rows)
    for fact in other_givens(page, with_results=not with_properties).values():
        page.blocks.append(Paragraph((*fact, ".")))
    for key, segments in typed_profiles(case).items():
        if len(segments) > 1:
            starts = [0 * x, *(segment.until for segment in segments)]
            spans = [
                (page.layout(a), page.layout(s.until), page.layout(s.value))
                for a, s in zip(starts, segments, strict=False)
            ]
            page.table(("From", "To", (page.symbol(key),)), spans)
        elif segments[0].value != Symbol(key):
            page.equation(prescribed(case, key), segments[0].value)
    for name, formula in case.definitions.items():
        page.equation(Symbol(name), formula)
    if page.part.lacks_an_input and not with_properties:
        symbols = joined(map(page.symbol, missing), ", ")
        consequence = ". A result that needs one is left as a formula, if it has one."
        page.blocks.append(Paragraph(("No value is given for ", *symbols, consequence)))


def sought(page: Page, profiles: Sequence[str]) -> Text:
    """The sentence under Find."""
    case, items = page.case, list[list[Inline]]()
    for name in page.part.wanted:
        if case.entry(name).meaning == OWN_RESULT or name in case.probes:
            items.append([page.symbol(name)])
        else:
            items.append([f"the {case.entry(name).meaning} ", page.symbol(name)])
    if profiles:
        symbols = joined((page.layout(case.whole_profile(name)) for name in profiles), " and ")
        items.append(["the profiles " if len(profiles) > 1 else "the profile ", *symbols])
    if not items:
        return ("The profiles.",)
    if len(items) > 1:
        items[-1].insert(0, "and ")
    first, *rest = [inline for item in items for inline in ("; ", *item)][1:]
    return (capital(first) if isinstance(first, str) else first, *rest, ".")


def properties(page: Page, part: ExplainedPart) -> None:
    rows = []
    for name in MATERIAL:
        if name in page.case.values:
            rows.append((name, given(page, name), page.text("given")))
        elif name in part.looked_up:
            rows.append((name, (page.value(name),), page.text(*part.looked_up[name])))
    if rows:
        page.heading("Properties")
        table = [
            (capital(page.case.entry(name).meaning), page.symbol(name), value, source) for name, value, source in rows
        ]
        page.table(("Property", "Symbol", "Value", "Source"), table)
