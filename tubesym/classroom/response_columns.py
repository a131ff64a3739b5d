"""In a quiz's export, find each column of responses, and the column that holds their questions."""

import re
from collections import defaultdict

from ..files.cells import Cell, letters_of, text_at
from .headings import Headings

_QUESTION = re.compile(r"(?:question(?: text)?|q text) ?([\d.]*)", re.IGNORECASE)
_RESPONSE = re.compile(r"(?:student )?(?:response|answer) ?([\d.]*)", re.IGNORECASE)
_NUMBERED = re.compile(r"[^\d\[\]()]*(\d+)[^\d\[\]()]*")
_FEWEST_LETTERS = 8  # of a question in words; a number's unit has fewer


def _by_their_words(titles: list[str]) -> dict[int, int]:
    """`Response 2` answers `Question 2`; if there are several, the last before it."""
    questions: dict[str, int] = {}
    pairs = {}
    for index, title in enumerate(titles):
        if question := _QUESTION.fullmatch(title):
            questions.setdefault(question[1], index)
    for index, title in enumerate(titles):
        if question := _QUESTION.fullmatch(title):
            questions[question[1]] = index
        elif (response := _RESPONSE.fullmatch(title)) and response[1] in questions:
            pairs[index] = questions[response[1]]
    chosen = {pairs[index] for index in pairs if titles[index] == "response"}  # with --column
    return {index: asked for index, asked in pairs.items() if asked not in chosen or titles[index] == "response"}


def _by_their_order(titles: list[str], rows: list[list[Cell]], headings: Headings) -> dict[int, int]:
    """In any language, Moodle's columns of one number are the question, the response and the right answer.

    Any of them may be left out. So the second of two counts only if students differ in it, as the right answer cannot.
    """
    groups = defaultdict[str, list[int]](list)
    for index, title in enumerate(titles):
        if numbered := _NUMBERED.fullmatch(title):
            groups[numbered[1]].append(index)
    pairs, holds_responses = {}, False
    for first, second, *third in (group for group in groups.values() if len(group) in (2, 3)):
        given = {(text_at(row, first), text_at(row, second)) for row in rows if text_at(row, first).strip("-")}
        asked = {text for text, _ in given}
        are_questions = all(sum(map(str.isalpha, text)) >= _FEWEST_LETTERS or headings.question(text) for text in asked)
        if asked and are_questions:
            pairs[second] = first
            holds_responses |= bool(third) or len(given) > len(asked)
    return pairs if holds_responses else {}


def paired_columns(titles: list[str], rows: list[list[Cell]], headings: Headings) -> dict[int, int]:
    """The column of the question, for each column of responses. `titles` are the texts that head `rows`."""
    if any(map(headings.question, titles)):
        return _by_their_words(titles)
    return _by_their_words(titles) or _by_their_order(titles, rows, headings)


def response_column(columns: dict[str, int], row: list[Cell], index: int) -> int | None:
    """Where this row's response is, for the column of responses at `index`. None for an option that was not chosen.

    Brightspace has a written response under `Answer`, and a short one under `Answer Match`. It gives each option of a
    choice a row, with `Checked` or `UnChecked` there.
    """
    if "answermatch" not in columns:
        return index
    match = columns["answermatch"]
    state = letters_of(text_at(row, match))
    if state == "unchecked":
        return None
    is_written = "qtype" in columns and letters_of(text_at(row, columns["qtype"])) in ("wr", "la")
    if is_written or state == "checked":
        return index
    return match
