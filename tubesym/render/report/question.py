"""What a student is given: the author's statement, or else one written from the givens. It holds no result."""

from collections.abc import Hashable, Iterator, Sequence
from fractions import Fraction

from ...errors import capital
from ...maths.symbols import Symbol
from ...physics.cross_flow import cross_flow_correlation
from ...physics.friction import friction_formula
from ...problem.authored import Authored, points_text
from ...problem.case import OWN_RESULT, PARAMETER, Case
from ...problem.display import PLACEHOLDER, unit_for
from ...quantities.table import MATERIAL, numbered
from ...result.part import ExplainedPart, Part, Solved
from ..document import Block, Bullets, Inline, Paragraph, Strong, Text
from ..typeset.inline import with_mathematics
from ..typeset.layout import EQUALS
from ..typeset.nodes import row
from . import setup
from .other_givens import other_givens, typed_profiles
from .page import Page
from .picture import picture

_CHOICES = {
    ("entry_region", "neglected"): "Take the flow as fully developed.",
    ("radiation", "linearized"): "Linearize the radiation.",
    ("properties", "local"): "Take the properties at each position along the tube.",
    ("viscous_heating", "included"): "Include the viscous heating.",
    ("plates_heated", "one"): "Heat crosses one plate, and the other is insulated.",
    ("regime", "laminar"): "Take the flow as laminar.",
    ("regime", "turbulent"): "Take the flow as turbulent.",
    ("heated", "outer"): "Heat crosses the outer wall only.",
    ("heated", "inner"): "Heat crosses the inner wall only.",
    ("lattice", "square"): "The rods stand in a square lattice.",
    ("lattice", "triangular"): "The rods stand in a triangular lattice.",
}
_IN_ONE_SENTENCE = 3  # givens
Facts = dict[Hashable, Text]


def asked_of(part: Part) -> list[str]:
    """The name of each answer that earns points. A whole profile counts only if the problem names it."""
    case = part.case
    names = [name for name in part.wanted if name in case.find or not case.is_inferred(name) or not case.find]
    profiles = [name for name in part.wanted_profiles if name in case.profiles_sought or not any(map(part.has, names))]
    return [*names, *(name if name == "T_across" else f"{name}(x)" for name in profiles)]


def total_points(parts: Sequence[Part]) -> Fraction:
    return sum((part.case.authored.points_for(name) for part in parts for name in asked_of(part)), Fraction(0))


def answer_words(page: Page, name: str) -> Text:
    """Such as "the outlet mean temperature Tm,o, in °C"."""
    case = page.case
    if name.endswith("(x)") or name == "T_across":
        return "the profile ", page.layout(case.whole_profile(name.removesuffix("(x)")))
    unit, meaning = unit_for(case, case.kind(name)), case.entry(name).meaning
    words: Text = (page.symbol(name),)
    if name in case.own_results and meaning == OWN_RESULT:
        words = (row(page.symbol(name), EQUALS, page.layout(case.own_results[name])),)
    elif meaning != PARAMETER:
        words = (f"the {meaning.removesuffix(' at that point')}, ", *words)
    return (*words, f", in {unit}") if unit and page.part.has(name) else words


def _instructions(part: Part) -> Iterator[str]:
    """The choices that a student must make in the same way."""
    case, options = part.case, part.case.options
    yield from (
        words for (key, choice), words in _CHOICES.items() if options.get(key) == choice and key in case.origins
    )
    if part.correlation and "correlation" in options:
        yield f"Use {part.correlation}."
    if "friction" in options and not case.is_inferred("friction"):
        yield f"Use {friction_formula(case).title}."
    if "outer_fluid" in options and not case.has_second_stream:
        yield f"The fluid outside is {options['outer_fluid']}."
    if case.is_in_still_fluid:
        yield f"The pipe is {case.orientation}, and the fluid around it is still."
    if "outer_correlation" in options:
        yield f"For the cross-flow, use {cross_flow_correlation(case).title}."
    if case.is_inferred("flux") and "flux" in case.unknowns:
        yield "The flux is uniform."


def _quoted(statement: str, shown: Case, case: Case) -> set[str]:
    """The names whose values in `case` the statement tells, when it is printed with those of `shown`."""
    runs = (run for run in with_mathematics(statement) if isinstance(run, str))
    names = {name for run in runs for with_sign, name in PLACEHOLDER.findall(run) if not with_sign}
    return {name for name in names & shown.typed.keys() if shown.typed[name] == case.typed.get(name)}


def _givens(page: Page, told: set[str]) -> tuple[Facts, Facts]:
    """Clauses for what has a meaning in words, and equations for the rest."""
    case, clauses, equations = page.case, Facts(), Facts()
    for name in (name for name in case.typed if name not in case.references and name not in told):
        [value] = setup.given(page, name, in_working_units=False)
        stated = row(page.symbol(name), EQUALS, value)  # type: ignore[arg-type]
        if name in MATERIAL or case.entry(name).meaning in (PARAMETER, OWN_RESULT):
            equations[name] = (stated,)
        else:
            clauses[name] = (f"the {case.entry(name).meaning.removesuffix(' at that point')} is ", stated)
    for key, segments in typed_profiles(case).items():
        left, lead = page.layout(setup.prescribed(case, key)), f"the {case.entry(key).meaning} is "
        if len(segments) > 1:
            spans = [(page.layout(each.value), " up to ", page.layout(each.until)) for each in segments]
            clauses[key, "profile"] = (lead, *[item for span in spans for item in (", then ", *span)][1:])
        elif segments[0].value != Symbol(key):
            clauses[key, "profile"] = (lead, row(left, EQUALS, page.layout(segments[0].value)))
    clauses.update(other_givens(page, with_results=False).items())
    for name in (name for name in case.definitions if not case.is_inferred(name) or name in case.parameters):
        if numbered(name) and case.is_inferred("layers") and name not in case.origins:
            continue
        equations[name] = (row(page.symbol(name), EQUALS, page.layout(case.definitions[name])),)
    return clauses, equations


def _listed(items: Sequence[Text]) -> Text:
    joints = [", "] * (len(items) - 2) + [" and " if len(items) == 2 else ", and "] * (len(items) > 1)
    return tuple(inline for item, joint in zip(items, [*joints, "."], strict=True) for inline in (*item, joint))


def _sentences(clauses: Sequence[Text], equations: Sequence[Text]) -> Iterator[Inline]:
    for start in range(0, len(clauses), _IN_ONE_SENTENCE):
        first, *rest = _listed(clauses[start : start + _IN_ONE_SENTENCE])
        yield from (" ", capital(first) if isinstance(first, str) else first, *rest)
    if equations:
        yield from (" Take ", *_listed(equations))


def _facts(part: ExplainedPart, whole_statement: str, first: Case) -> tuple[Facts, Facts, Facts]:
    """Sentences, clauses and equations."""
    statement = f"{whole_statement} {part.case.texts.get('statement', '')}".strip()
    sentences: Facts = {words: (words,) for words in _instructions(part)}
    if not statement:
        sentences = {"situation": (setup.situation(part.case),), **sentences}
    elif "fluid" in part.case.options and part.case.options["fluid"].casefold() not in statement.casefold():
        sentences["fluid"] = (f"The fluid is {part.case.options['fluid']}.",)
    told = _quoted(whole_statement, first, part.case) | _quoted(
        part.case.texts.get("statement", ""), part.case, part.case
    )
    return (sentences, *_givens(Page(part), told))


def _paragraph(sentences: Facts, clauses: Facts, equations: Facts) -> list[Block]:
    first = [sentences["situation"]] if "situation" in sentences else []
    last = [text for about, text in sentences.items() if about != "situation"]
    text = [*(item for each in first for item in (" ", *each)), *_sentences([*clauses.values()], [*equations.values()])]
    text += [item for each in last for item in (" ", *each)]
    return [Paragraph(tuple(text[1:]))] if text else []


def _to_assume(authored: Authored) -> list[Block]:
    text = [item for each in setup.own_assumptions(authored) for item in (" ", *each)]
    return [Paragraph((Strong("Assume."), *text))] if text else []


def givens_blocks(solved: Solved[ExplainedPart]) -> tuple[list[Block], list[list[Block]]]:
    """What all the parts share, with the picture; and what each part adds."""
    statement, first = solved.problem.texts.get("statement", ""), solved.parts[0]
    each = [_facts(part, statement, first.case) for part in solved.parts]
    shared = [
        {key: text for key, text in facts.items() if all(own[n].get(key) == text for own in each)}
        for n, facts in enumerate(each[0])
    ]
    opening = [*setup.statement(statement, first.case), *_paragraph(*shared)]
    opening += _to_assume(solved.problem.authored)
    opening.append(picture(first, solved.problem.authored, len(solved.parts) > 1))
    parts = []
    for part, own in zip(solved.parts, each, strict=True):
        new = [{key: text for key, text in facts.items() if key not in shared[n]} for n, facts in enumerate(own)]
        parts.append([*setup.part_opening(part), *_paragraph(*new), *_to_assume(part.case.authored)])
    return opening, parts


def question_blocks(solved: Solved[ExplainedPart]) -> list[Block]:
    blocks, parts = givens_blocks(solved)
    for part, own in zip(solved.parts, parts, strict=True):
        page, worth = Page(part), part.case.authored.points_for
        items = tuple((*answer_words(page, name), f" [{points_text(worth(name))}]") for name in asked_of(part))
        blocks += [*own, Paragraph(("Find",), "lead"), Bullets(items)] if items else own
    return blocks
