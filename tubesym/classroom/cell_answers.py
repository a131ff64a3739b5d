"""Find the one answer in a cell, among the labels, working and hedges that students type around it."""

import re
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass

from .. import limits
from ..errors import ProblemError, shorten
from ..files.cells import as_seen
from ..problem.value import Value
from ..quantities.kinds import Kind
from ..quantities.units import read_unit, tidy
from ..reader.notation.expressions import read_formula
from ..reader.notation.numbers import read_value
from .markup import in_standard_names, without_markup

_BLANK = re.compile(r"[-–—−?. ]*|<?(?:unanswered|no answer|not answered)>?|n/a|\{\}", re.IGNORECASE)
_ONE_FIELD = re.compile(r'\{"\d+" ?(?:=>|:) ?"([^"]*)"\}|[^\W\d]+ 1 ?: ([^;]*)')  # of Gradescope; Moodle's "part 1:"
# Moodle joins `Attachments: working.pdf (120.5 KB)` to an essay's last word, in the language of the course.
_ATTACHMENTS = re.compile(
    r"(?<=.)[A-ZА-Я][^\W\dA-ZА-Я]{3,}(?: [a-zа-я]+)?\s?: [^:]+\.[A-Za-z]\w+ \([\d.,]+\s?\w+\)$", re.DOTALL
)
_FLATTENED_POWER = re.compile(r"[-+]?\d(?:[.,]\d+)? ?[×x·*] ?10-?\d(?![\d.,])")  # 3.2 × 10³ without its superscript
_BETWEEN_STATEMENTS = re.compile(r"\n|;|,? ?\b(?:or|and|so|then|thus|hence)\b|, (?![^()]*\))|→|=>|->", re.IGNORECASE)
_EQUALS = re.compile(r"~?=+|[≈≃≅:]|(?<=\w) ?~|\bis\b")
_HEDGE = re.compile(r"^(?:~|about\b|approx(?:imately|\.)?|around\b|roughly\b|ca\.) ?", re.IGNORECASE)
_LABEL = re.compile(r"[^\W\d][\w,{}'\"″ ]*(?:\([^()]*\))?")
_UNCERTAINTY = re.compile(r" ?(?:±|\+/?-) ?[\d.,]+(?:[eE][-+]?\d+)?(?: ?%)?")
_PRECISION = re.compile(  # such as (3 s.f.), or to 1 decimal place
    r"(?<=\S)(?:,? | ?\()(?:(?:rounded |correct )?to )?\d ?"
    r"(?:s\.? ?f|d\.? ?p|sig(?:nificant|\.)? ?(?:fig(?:ure)?|digit)s?|decimal(?: place)?s?)\b\.?\)?",
    re.IGNORECASE,
)
_WORDS = re.compile(r"[^\W\d_]+(?:[ '’]+[^\W\d_]+)*")
_BRACKETED_NUMBER = re.compile(r"^\(([-+]?[\d.,]+)\)(?= ?[^\s*/+^(-])")
_ASIDE = re.compile(r"(.+?) ?\(((?:[^()]|\([^()]*\))+)\)")
_BARE_DEGREES = re.compile(r"(?<=\d) ?(?:°|deg(?:rees?)?)$", re.IGNORECASE)
_RANGE = re.compile(r"(\d+\.?\d*) ?(?:-|to) ?(\d+\.?\d*)(?: ?[^\d\s(*/+-].*)?")
_SUM_AND_UNIT = re.compile(r"((?:[-+*/^×·÷()\d. ]|(?<=\d)[eE](?=[-+]?\d)|pi\b|π|exp\b|ln\b|sqrt\b)+)(.*)")

_FIGURES_OF_A_SUM = 4  # its terms were rounded, so more would claim a precision that the student does not
_CELSIUS_ZERO_ROUNDED = 0.15  # K; many convert with 273
_MOST_SPREAD, _MOST_KELVINS = 0.05, 1.0  # two values further apart are two answers, however few their digits


@dataclass(frozen=True)
class Expected:
    """What a cell is to hold."""

    name: str
    kind: Kind
    unit: str  # of a bare number
    names: Collection[str]  # those that a formula may use
    commas: str  # see `read_value`


def unwrapped(cell: str) -> str:
    """What the student typed, without what a quiz or a spreadsheet put around it. Empty for no answer."""
    text = as_seen(cell).removeprefix("'")
    if len(text) > limits.TEXT_LENGTH:
        return text
    if field := _ONE_FIELD.fullmatch(text):
        text = field[1] or field[2] or ""
    text = without_markup(_ATTACHMENTS.sub("", text))
    if _BLANK.fullmatch(text):
        return ""
    return text


def _as_value(text: str, commas: str) -> Value | None:
    try:
        return read_value(text, commas)
    except ProblemError:
        return None


def _is_a_number(text: str) -> bool:
    """With or without a unit, and whatever its commas mean."""
    return _as_value(text, "group") is not None


def _without_uncertainty(text: str) -> str:
    """`55.6 ± 0.1 °C`, `(55.6 ± 0.1) °C` and `55.6 °C ± 0.1 K` all give `55.6 °C`."""
    pieces = _UNCERTAINTY.split(text)
    if len(pieces) != 2:
        return text
    value = _as_value(pieces[0], "group")
    if value and value.unit_text and _is_a_number(f"1 {pieces[1]}"):
        return pieces[0]
    joined = _BRACKETED_NUMBER.sub(r"\1", "".join(pieces))
    if _is_a_number(joined):
        return joined
    return text


def _trimmed(text: str) -> str:
    text = _HEDGE.sub("", text.strip()).rstrip(",!? ")
    if not re.fullmatch(r"[-+]?\d+\.", text):  # in `3200.` the point says that the zeros count
        text = text.rstrip(". ")
    return _without_uncertainty(text)


def _with_aside(text: str) -> list[str]:
    """`55.6 °C (328.8 K)` holds two values, and `55.6 (rounded)` one."""
    aside = _ASIDE.fullmatch(text)
    if not aside or _is_a_number(text) or not _is_a_number(front := _trimmed(aside[1])):
        return [text]
    if _is_a_number(second := _trimmed(aside[2])):
        return [front, second]
    if re.fullmatch(r"[A-Za-z ]{5,}", aside[2]) and "_" not in aside[2] and text[aside.end(1)] == " ":
        return [front]
    return [text]


def _statement(text: str) -> tuple[str, list[str]]:
    """The label of `Tmo = Tmi + q/(mdot*cp) = 55.6`, and its answers. Beside a number, the rest is working."""
    text = re.sub(r"\( ?x ?= ?", "(", text)
    sides = [side for side in map(_trimmed, _EQUALS.split(text)) if side]
    label = ""
    if len(sides) > 1 and _LABEL.fullmatch(sides[0]):
        label = sides.pop(0)
    answers = [answer for side in sides for answer in _with_aside(side)]
    return label, list(filter(_is_a_number, answers)) or answers[-1:]


def _statements(text: str, expected: Expected) -> list[tuple[str, list[str]]]:
    pieces = _BETWEEN_STATEMENTS.split("\n".join(map(tidy, _PRECISION.sub("", text).split("\n"))))
    return [(in_standard_names(label, expected.names), answers) for label, answers in map(_statement, pieces)]


def other_label(text: str, expected: Expected) -> str:
    """The name of another result, if the cell gives its answer under that. `Ts` may stand for `Ts_max`."""
    labels = [label for label, _ in _statements(text, expected)]
    if any(label and expected.name.startswith(label) for label in labels):
        return ""
    return next((label for label in labels if label in expected.names), "")


def _answers(text: str, expected: Expected) -> list[str]:
    """Every answer that is offered. Working such as `q = 3200 W` is none, beside a statement of the name asked for."""
    statements = _statements(text, expected)
    if any(label == expected.name for label, _ in statements):
        statements = [pair for pair in statements if pair[0] == expected.name or pair[0] not in expected.names]
    return [answer for _, answers in statements for answer in answers]


def _worked_out(text: str) -> str:
    """`25 + 3200/104.5 °C` becomes `55.62 °C`. Anything but arithmetic stays as it is."""
    ends = _RANGE.fullmatch(text)
    if ends and float(ends[1]) < float(ends[2]):
        raise ProblemError(f'"{shorten(text)}" is a range, not one answer', "Give one value")
    if _FLATTENED_POWER.match(text):
        raise ProblemError(f'"{shorten(text)}" may be a power of ten that lost its superscript', "Write it like 3.2e3")
    if re.fullmatch(r"\([\d.,]+\)", text):
        raise ProblemError(f'"{shorten(text)}" could be negative, as accountants write it', "Leave the brackets out")
    if match := _SUM_AND_UNIT.fullmatch(text):
        with suppress(ProblemError, OverflowError, TypeError):
            read_unit(match[2])
            if re.search(r"[\d)] ?[-+*/^×·÷]|\w\(", match[1]):
                return f"{_rounded(float(read_formula(match[1])))} {match[2]}".strip()
    return text


def _rounded(number: float) -> str:
    """A last zero is dropped, so that `25 + 30.6` is judged as `55.6` is."""
    digits, mark, exponent = f"{number:#.{_FIGURES_OF_A_SUM}g}".partition("e")
    return digits.removesuffix("0").removesuffix(".") + mark + exponent


def _readable(text: str, expected: Expected) -> str:
    """One answer, as a value with its unit or as a formula in the problem's names."""
    if expected.kind.dimension == read_unit("K").dimension:
        text = _BARE_DEGREES.sub("", text)
    if not _is_a_number(text):
        text = _worked_out(text)
    value = _as_value(text, "group")
    if value is None:
        return in_standard_names(text, expected.names)
    if value.unit_text:
        return text
    return f"{text} {expected.unit}".strip()


def _agree(first: Value, second: Value, kind: Kind) -> bool:
    """Could one be the other, rounded or in another unit?"""
    roundings = [float(value.last_digit * value.unit.factor) / 2 for value in (first, second)]
    allowed = max(roundings)
    if first.unit != second.unit:
        allowed = sum(roundings) + _CELSIUS_ZERO_ROUNDED * kind.absolute
    ceiling = _MOST_SPREAD * abs(float(first.si(kind)))
    if kind.absolute:
        ceiling = _MOST_KELVINS
    return abs(float(first.si(kind) - second.si(kind))) <= min(allowed, ceiling)


def _is_only_words(text: str, expected: Expected) -> bool:
    return bool(_WORDS.fullmatch(text)) and not any(word in (*expected.names, "x", "pi") for word in text.split())


def answer_in(text: str, expected: Expected) -> str:
    """The answer in an unwrapped cell, spelled as `[answers]` would have it. Raises if there is not just one."""
    if len(text) > limits.FORMULA_LENGTH:
        raise ProblemError("the answer is too long", f"Keep it to {limits.FORMULA_LENGTH} characters")
    answers = list(dict.fromkeys(_readable(answer, expected) for answer in _answers(text, expected)))
    if all(_is_only_words(answer, expected) for answer in answers):
        raise ProblemError(f'"{shorten(text)}" holds no number or formula', "Give a value or a formula")
    if len(answers) == 1:
        return answers[0]
    if not all(map(_is_a_number, answers)):
        raise ProblemError(f'"{shorten(text)}" is not one value or one formula', "Give the answer alone")
    first, *others = (read_value(answer, expected.commas) for answer in answers)
    for other in others:
        if not _agree(first, other, expected.kind):
            both = f"{shorten(first.text)} and {shorten(other.text)}"
            raise ProblemError(f"the cell holds two answers that disagree: {both}", "Give one")
    return answers[0]
