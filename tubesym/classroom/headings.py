"""Which result a heading, or the text of a quiz's question, asks for."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from .. import limits
from ..answers.claims import name_of, with_points
from ..errors import ProblemError, listing, shorten
from ..problem.case import Case
from ..quantities.spelling import ascii_name
from ..quantities.table import NAMES
from ..quantities.units import read_unit
from ..reader.notation.amounts import any_dimension, read_amount
from .markup import standard_name, without_markup

_NAME_AND_UNIT = (
    r"(.+?)\s*\[(.*)\]",
    r"(.+?)()",
    r"(.+?)\s*\(([^()]*|.*\(.*\))\)",
    r"(.+?)\s*(?:,|/| in )\s*(.+)",
    r"(.+)(?:,| in )\s*(.+)",
    r"(\S+)\s+(?!1$)(.+)",  # Q 1 is a question's number
)
_LONGEST_HEADING = 100
_NUMBERING = re.compile(r"(?:(?:q|question|problem) ?)?\d+(?:\.\d+)*[a-z]?(?:[:.)]| -) ?", re.IGNORECASE)
_IN_A_SET = re.compile(r"(?i:q|question|problem|p)? ?(\d+) ?\(?([a-z])?(?:[:.)]+ ?| -? ?)(.+)")  # as in "2b. q [W]"
_LETTERED = re.compile(r"\(?([a-z])\) ?(.+)")
_ASSIGNMENT_ID = re.compile(r" \(\d+\)$")  # Canvas's gradebook adds it to each heading
_ABOUT_A_QUESTION = re.compile(r"\[(?:score|feedback)\]$|\] ?\[[^\[\]]*\]$", re.IGNORECASE)  # Google Forms adds these

# A sentence asks for a result only if it holds no words but these and those of the result's own meaning.
_ASKING_WORDS = re.compile(
    "what|is|find|calculate|compute|determine|estimate|enter|give|the|value|of|fluid|water|air|oil|tube|pipe|total"
    "|mean|bulk|exit|heat|transfer|surface|maximum|minimum"
)
# More such words, for the names that match. "Where" must not ask for Ts_max.
_WORDS_FOR_SOME = {
    "x_.*": "where|at|which|does|occur|location|distance|along",
    ".*_max": "highest|largest|peak|hottest",
    ".*_min": "lowest|smallest|coldest",
    "L": "how|long|must|be|required",
}


@dataclass(frozen=True)
class Question:
    label: str  # what its marks are headed with
    part: str
    key: str
    unit: str


class Headings:
    def __init__(self, cases: Mapping[str, Case]) -> None:
        self.cases = cases
        self._seen: dict[str, Question | None] = {}

    def question(self, text: str) -> Question | None:
        if text not in self._seen:
            self._seen[text] = self._read(text) or self._read(_ASSIGNMENT_ID.sub("", text))
        return self._seen[text]

    def check(self, question: Question) -> None:
        """Raise unless the question names its part, and has a unit that fits its result."""
        read_unit(question.unit)
        if not question.part and len(self.cases) > 1:
            remedy = f"Head it with its part, as in {next(iter(self.cases))}.{question.label}, or map it with --column"
            raise ProblemError(f"the problem has the parts {listing(list(self.cases))}", remedy)
        if not question.unit:
            return
        case = with_points(self.cases.get(question.part) or next(iter(self.cases.values())), [question.key])
        name = name_of(case, question.key).removesuffix("(x)")
        try:
            read_amount(f"1 {question.unit}", "group", name, case.kind(name))
        except ProblemError:
            remedy = f'Head it like "{question.label} [{case.kind(name).unit() or "-"}]", or map it with --column'
            raise ProblemError(f"{shorten(question.unit)} is not a unit of {name}", remedy) from None

    def _read(self, text: str) -> Question | None:
        if len(text) > limits.TEXT_LENGTH:
            return None
        text = " ".join(without_markup(text).split()).rstrip(" :=?*.")
        if _ABOUT_A_QUESTION.search(text):
            return None
        if (in_a_set := _IN_A_SET.fullmatch(text)) and (part := f"P{in_a_set[1]}{in_a_set[2] or ''}") in self.cases:
            question = self._heading(in_a_set[3]) or self._sentence(in_a_set[3])
            return question and self._named(f"{part}.{question.key}", question.unit)
        if numbering := _NUMBERING.match(text):
            text = text[numbering.end() :]
        if lettered := _LETTERED.fullmatch(text):
            return self._in_part(lettered[1], lettered[2])
        last = re.split(r"[.?!] (?=[A-Z]|\S+ \[[^\[\]]*\]$)", text)[-1]
        if not (question := self._heading(text)) and last.endswith("]"):  # a question in any language may end so
            question = self._heading(last)
        return question or self._sentence(last)

    def _in_part(self, letter: str, text: str) -> Question | None:
        """`(b) q [kW]` asks about part b, if the problem has one."""
        question = self._heading(text) or self._sentence(text)
        if question and not question.part and letter in self.cases:
            return replace(question, label=f"{letter}.{question.label}", part=letter)
        return question

    def _heading(self, text: str) -> Question | None:
        """`Tmo [°C]`, `b.q, kW` and their kin. A unit in square brackets is checked later, so that it is refused."""
        for name, unit in _splits(text):
            question = self._named(name, unit)
            if question and (text.endswith("]") or _is_unit(question.unit)):
                return question
        return None

    def _named(self, label: str, unit: str) -> Question | None:
        part, key = "", label
        prefix, dot, rest = label.partition(".")
        if dot and prefix in self.cases:
            part, key = prefix, rest
        if unit in ("-", "1", "–"):
            unit = ""
        if "(" not in key:
            key = key.replace(" ", "_")
        for case in self.cases.values():
            if part not in ("", case.name):
                continue
            if _is_own_spelling(case, key):
                return Question(label, part, key, unit)
            symbol, bracket, place = key.partition("(")
            respelled = standard_name(symbol, {*NAMES, *case.definitions}) + bracket + place
            if not _is_own_spelling(case, respelled):
                respelled = _in_a_books_words(case, key, unit)
            if respelled:
                return Question(f"{part}.{respelled}".removeprefix("."), part, respelled, unit)
        return None

    def _sentence(self, text: str) -> Question | None:
        """`What is the outlet temperature, Tmo, in °C`, or `Heat rate (q) [W]`."""
        words = text[: 2 * _LONGEST_HEADING].split(" ")
        for count in range(1, len(words)):
            symbol = re.sub(r"^\((.*)\)$", r"\1", words[count].rstrip(",?"))
            question = self._heading(" ".join([symbol, *words[count + 1 :]]))
            if question and len(text) <= 2 * _LONGEST_HEADING and _only_asks(words[:count], question):
                return question
        return None


def _splits(text: str) -> Iterator[tuple[str, str]]:
    """Each way to part a heading into a name and a unit."""
    if len(text) < _LONGEST_HEADING:
        for pattern in _NAME_AND_UNIT:
            if match := re.fullmatch(pattern, text):
                yield match[1].strip(), match[2].strip().removeprefix("in ")


def _is_unit(text: str) -> bool:
    try:
        read_unit(text)
    except ProblemError:
        return False
    return True


def _result_named(case: Case, key: str, text: str = "") -> str:
    try:
        return name_of(with_points(case, [key]), key, text)
    except ProblemError:
        return ""


def _is_own_spelling(case: Case, key: str) -> bool:
    """Is this a result's standard name, but for letter case and spaces?"""
    name = _result_named(case, key)
    return bool(name) and name.casefold().replace(" ", "") == ascii_name(key).casefold().replace(" ", "")


def _in_a_books_words(case: Case, key: str, unit: str) -> str:
    """A word such as `ID` or `Length` heads other columns too. So it names a result only beside that result's unit."""
    name = _result_named(case, key, f"1 {unit}")
    if unit and name in NAMES and any_dimension(f"1 {unit}") == NAMES[name].kind.dimension:
        return name
    return ""


def _only_asks(words: list[str], question: Question) -> bool:
    name = question.key.partition("(")[0]
    if name not in NAMES:
        return False
    meaning = re.findall(r"\w+", NAMES[name].meaning.casefold())
    for pattern, more in _WORDS_FOR_SOME.items():
        if re.fullmatch(pattern, name):
            meaning += more.split("|")
    return all(word in meaning or _ASKING_WORDS.fullmatch(word) for word in re.findall(r"\w+", " ".join(words).lower()))
