"""Known, Find, Assumptions and Properties in brief: once for a problem, and for each part only what differs."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby

from ...errors import capital
from ...maths.symbols import Symbol, names_in
from ...problem.authored import Authored
from ...problem.case import PARAMETER
from ...quantities.table import MATERIAL
from ...result.part import ExplainedPart
from ...result.steps import Words
from ..document import Block, Inline, Paragraph, Strong, Text
from ..typeset.layout import EQUALS
from ..typeset.nodes import Node, row
from . import setup
from .choice import Choice
from .other_givens import other_givens, typed_profiles
from .page import Page
from .picture import picture

Facts = dict[Hashable, Text]  # what a section says, each under what it is about


@dataclass(frozen=True)
class PlannedPart:
    part: ExplainedPart
    choices: Sequence[Choice]

    @property
    def keys(self) -> set[str]:
        return {choice.step.key for choice in self.choices}


def titled(title: str, *text: Inline) -> Paragraph:
    return Paragraph((Strong(f"{title}."), " ", *text))


def _listed(texts: Iterable[Text], joint: str) -> Text:
    return tuple(item for text in texts for item in (joint, *text))[1:]


def stated_as_given(page: Page, name: str) -> Node:
    [value] = setup.given(page, name)
    assert not isinstance(value, str | Strong)
    return row(page.symbol(name), EQUALS, value)


def _known(planned: PlannedPart) -> Facts:
    page, case = Page(planned.part), planned.part.case
    facts: Facts = {"situation": (setup.situation(case),)}
    for name in case.typed:
        if case.entry(name).meaning == PARAMETER:
            facts[name] = (stated_as_given(page, name),)
        elif name in case.parameters or name not in MATERIAL:
            meaning = case.entry(name).meaning
            facts[name] = (f"{meaning}, " if meaning[-1].isdigit() else f"{meaning} ", stated_as_given(page, name))
        if name in facts:
            facts[name] += setup.origin(case, name)
    facts.update(other_givens(page, with_results=True).items())
    for key, segments in typed_profiles(case).items():
        left = page.layout(setup.prescribed(case, key))
        if len(segments) > 1:
            spans = ((page.layout(each.value), " up to ", page.layout(each.until)) for each in segments)
            facts[key, "profile"] = (left, " is ", *_listed(spans, ", then "))
        elif segments[0].value != Symbol(key):
            facts[key, "profile"] = (row(left, EQUALS, page.layout(segments[0].value)),)
    for name, formula in case.definitions.items():
        facts[name] = (row(page.symbol(name), EQUALS, page.layout(formula)),)
    return facts


def _find(planned: PlannedPart) -> Facts:
    return {"find": setup.sought(Page(planned.part), planned.part.wanted_profiles)}


def _assumptions(planned: PlannedPart) -> Facts:
    page = Page(planned.part)
    ours = [page.text(*step.words) for step in planned.part.assumptions if set(step.needs) <= planned.keys]
    return {text: text for text in (*ours, *setup.own_assumptions(planned.part.case.authored))}


def used_properties(planned: PlannedPart) -> list[str]:
    """Of those that were looked up or worked out."""
    part = planned.part
    used = {*part.wanted, *(verdict._quantity for verdict in part.verdicts)}
    for choice in planned.choices:
        used.update(choice.step.needs, *map(names_in, choice.step.sides))
    for name in used & part.looked_up.keys():
        used.update(*(names_in(phrase) for phrase in part.looked_up[name] if hasattr(phrase, "free_symbols")))
    return [name for name in part.looked_up if name in used]


def _properties(planned: PlannedPart) -> Facts:
    page, part, facts = Page(planned.part), planned.part, Facts()
    for name in MATERIAL:
        if name in part.case.values:
            facts[name] = (stated_as_given(page, name), *setup.origin(part.case, name))

    def source(name: str) -> Words:
        return part.looked_up[name]

    for words, names in groupby(sorted(used_properties(planned), key=lambda name: str(source(name))), key=source):
        values = _listed(((page.stated(name),) for name in names), ", ")
        facts[words] = (*values, " (", *page.text(*words), ")")
    return facts


class Setup:
    """A fact stands at the top if every part has one of its kind, and most of them this very one."""

    def __init__(self, parts: Sequence[PlannedPart], authored: Authored) -> None:
        self._parts, self._authored = parts, authored
        self._own: list[dict[str, Facts]] = [{} for _ in parts]
        self._shared: dict[str, Facts] = {}
        sections: Mapping[str, Callable[[PlannedPart], Facts]] = {
            "Known": _known,
            "Find": _find,
            "Assumptions": _assumptions,
            "Properties": _properties,
        }
        for title, facts_of in sections.items():
            each = [facts_of(planned) for planned in parts]
            shared = self._shared[title] = {
                about: text for about, text in each[0].items() if _is_shared(about, text, each)
            }
            for own, facts in zip(self._own, each, strict=True):
                own[title] = {about: text for about, text in facts.items() if shared.get(about) != text}

    def opening(self) -> list[Block]:
        first, blocks = self._parts[0].part, list[Block]()
        for title, facts in self._shared.items():
            if title == "Assumptions":
                blocks.append(picture(first, self._authored, len(self._parts) > 1))
                facts = facts | {text: text for text in setup.own_assumptions(self._authored)}
            if facts:
                blocks.append(titled(title, *_worded(title, facts)))
        return blocks

    def of_part(self, index: int) -> list[Block]:
        """What holds in this part alone."""
        text: list[Inline] = []
        for title, facts in self._own[index].items():
            is_repeated = title == "Assumptions" and index > 0 and facts == self._own[index - 1][title]
            if facts and is_repeated:
                text += [" ", Strong(f"{title}."), f" As in part {self._parts[index - 1].part.case.name}."]
            elif facts:
                text += [" ", Strong(f"{title}."), " ", *_worded(title, facts)]
        part = self._parts[index].part
        if part.lacks_an_input:
            symbols = _listed(((Page(part).symbol(name),) for name in part.missing), ", ")
            text += [" ", "No value is given for ", *symbols, "."]
        return [Paragraph(tuple(text[1:]), "lead")] if text else []


def _is_shared(about: Hashable, text: Text, each: Sequence[Facts]) -> bool:
    agreeing = sum(facts.get(about) == text for facts in each)
    return all(about in facts for facts in each) and 2 * agreeing > len(each)


def _worded(title: str, facts: Facts) -> Text:
    if title in ("Find", "Assumptions"):
        return _listed(facts.values(), " ")
    situation = facts.get("situation", ())
    values = _listed((text for about, text in facts.items() if about != "situation"), "; ")
    if not values:
        return situation
    if isinstance(values[0], str):
        values = (capital(values[0]), *values[1:])
    return (*_listed(filter(None, (situation, values)), " "), ".")
