"""The first look at each entry: its shape, its unit and the names that it mentions. No other entry matters here."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from string import ascii_lowercase

from .. import limits
from ..errors import ProblemError, shorten
from ..problem.lines import KeyPath, Line
from ..quantities.kinds import NUMBER, Dimension
from ..quantities.spelling import ascii_name, of_dimension, phrase_of, quantities_called, readings, symbols_in
from ..quantities.table import NAMES, OPTIONS, TABLES, TEXTS
from .notation.amounts import any_dimension
from .notation.backslashes import refuse_backslashes, restore_backslashes
from .notation.numbers import as_text, has_decimal_comma
from .notation.typed_latex import from_latex
from .source import Source, Table

FORMAT = 1
TOP, PART, CHANGE = range(3)  # the levels at which a line may stand; a later one wins
OF_ANOTHER_PART = re.compile(r"(?<![\w.])([A-Za-z]\w*)\.([A-Za-z]\w*)", re.ASCII)  # such as a.Tmo
NOT_INHERITED = ("answers", "sweep")
_FIRST_OPTIONS = [name for name, option in OPTIONS.items() if not option.since]
_HOLD_NO_FORMULAS = {*TEXTS, *_FIRST_OPTIONS, "find", "answers", "sweep", "vary", "parts"}
_OF_A_WORKING = re.compile(r"(?<![<>])=|≈|\\approx|\n|^$")
_MIXED_UP = ("mdot", "Vdot", "mu", "nu")  # each is often given in the unit of its neighbour
_LIST_THEN_UNIT = re.compile(r"\[([-+\d.eE]+(?:, [-+\d.eE]+)+)\] ?([^\d\s*/+^(-].*)")


@dataclass(frozen=True, eq=False)
class Given:
    """One thing that a problem gives, as it was typed."""

    key: str
    raw: object
    path: KeyPath = ()
    line: Line | None = None
    level: int = TOP
    name: str = ""  # what it is, where that is settled without a look at the other lines

    @cached_property
    def spelled(self) -> str:
        """Its key in plain letters."""
        return ascii_name(self.key)

    @cached_property
    def text(self) -> str:
        """Its value, if that is a single one."""
        with suppress(ProblemError):
            return as_text(self.raw).strip()
        return ""

    @property
    def line_numbers(self) -> tuple[int, ...]:
        return (self.line.number,) if self.line else ()

    @property
    def is_unknown(self) -> bool:
        return self.text == "?"

    @property
    def is_a_working(self) -> bool:
        """A parameter may be called `working` too, but its value is one line with no equals sign."""
        return self.key.casefold() == "working" and isinstance(self.raw, str) and bool(_OF_A_WORKING.search(self.raw))

    @cached_property
    def dimension(self) -> Dimension | None:
        """That of its unit. None for a formula, a word or a list."""
        return any_dimension(self.text)

    @property
    def has_unit(self) -> bool:
        return self.dimension not in (None, NUMBER.dimension)

    @cached_property
    def words(self) -> frozenset[str]:
        """The names that its formulas may mention, as typed and in plain letters."""
        if self.name or self.key.casefold() in _HOLD_NO_FORMULAS or self._is_a_value or self.is_a_working:
            return frozenset()
        texts = (text for text in texts_in(self.raw) if text is self.raw or not is_a_value(text))
        return frozenset().union(*map(_words_in, texts))

    @property
    def _is_a_value(self) -> bool:
        if not isinstance(self.raw, str) or not is_a_value(self.raw):
            return False
        meanings = (self.key, *readings(self.key), *quantities_called(phrase_of(self.key).words))  # as of q, or of h
        return self.key not in NAMES or self.key in _MIXED_UP or bool(of_dimension(meanings, self.dimension))


def texts_in(raw: object) -> Iterator[str]:
    if isinstance(raw, str):
        yield raw
    elif isinstance(raw, Mapping | list):
        for item in raw.values() if isinstance(raw, Mapping) else raw:
            yield from texts_in(item)


def is_a_value(text: str) -> bool:
    """Are its letters only units? In `2*m` and `1 - (r/R)^2` they could be a name."""
    is_a_formula = re.search(r"^[^A-Za-z]*(?:[*/] ?[A-Za-z]|\d ?[-+−] ?\()|^[A-Za-z](?!N ?\d|PS)", text)
    return not is_a_formula and any_dimension(text) is not None


def _words_in(text: str) -> set[str]:
    text = OF_ANOTHER_PART.sub(" ", text[: limits.FORMULA_LENGTH])
    words = {ascii_name(word) for word in re.findall(r"[^\W\dπ][^\Wπ²³]*", text)}
    if "\\" in text or "_{" in text:
        with suppress(ProblemError):
            marked = re.findall(r"[A-Za-z][\w']*", from_latex(text))
            words |= {spelling for word in marked for spelling in (word, re.sub("[_']", "", word))}
    return words | set(symbols_in(text))


@dataclass(frozen=True)
class Parsed:
    top: Sequence[Given]
    parts: Mapping[str, Sequence[Given]]  # empty for a problem without parts
    commas: str  # "group", or "unsure" if some value has a decimal comma


def as_table(raw: object, key: str) -> Table:
    if not isinstance(raw, Mapping):
        raise ProblemError("this must be a table", f"Write [{key}] on a line of its own, then its entries", key=key)
    return raw


class _Tables:
    def __init__(self, source: Source) -> None:
        self._lines: dict[KeyPath, Line] = {}
        for path, line in source.lines.items():  # a table that has no heading of its own begins with its first entry
            for depth in range(1, len(path) + 1):
                self._lines.setdefault(path[:depth], line)
        self._lines |= source.lines

    def line_of(self, path: KeyPath) -> Line | None:
        """The entry's own line, or else that of the inline table that holds it."""
        return next((self._lines[path[:n]] for n in range(len(path), 0, -1) if path[:n] in self._lines), None)

    def givens(self, table: Table, place: KeyPath, level: int) -> list[Given]:
        """The entries of a table. Each entry of [results], [answers], [sweep] and [vary] stands on its own."""
        if len(table) > limits.PARAMETERS:
            remedy = f"Keep a problem to {limits.PARAMETERS} names"
            raise ProblemError("there are too many entries", remedy, code="over-limit")
        found = []
        for key, raw in table.items():
            path = (*place, key)
            found.append(self._given(key, raw, path, level))
            if (name := key.casefold()) in ("results", *NOT_INHERITED, "vary") and isinstance(raw, Mapping):
                found[-1:] = (self._given(f"{name}.{each}", raw[each], (*path, each), level) for each in raw)
        return found

    def _given(self, key: str, raw: object, path: KeyPath, level: int) -> Given:
        try:
            refuse_backslashes(key)
        except ProblemError as error:
            raise error.at(key=restore_backslashes(key)) from None
        if len(path) % 2:
            return Given(key, raw, path, self.line_of(path), level)
        return InTable(path[-1], raw, path, self.line_of(path), level, key)


class InTable(Given):
    """An entry of one of the tables within a part. Its name is such as `results.rise` or `sweep.h`."""

    @property
    def table(self) -> str:
        return self.name.partition(".")[0]

    @cached_property
    def words(self) -> frozenset[str]:
        if self.table != "results":
            return frozenset()
        return frozenset().union(*map(_words_in, texts_in(self.raw)))


def parse(source: Source) -> Parsed:
    """The entries of the top level and of each part."""
    tables, entries = _Tables(source), dict(source.entries)
    for key in [key for key in entries if key.casefold() == "format"]:
        if (number := entries.pop(key)) != FORMAT:
            remedy = f"This version reads format {FORMAT}; upgrade tubesym, or remove the line"
            raise ProblemError(f"format {shorten(number)} is not known", remedy, key="format")
    key = "parts" if "parts" in entries else next((key for key in entries if key.casefold() == "parts"), "parts")
    typed_parts = as_table(entries.pop(key, {}), "parts")
    if len(typed_parts) > limits.PARTS:
        raise ProblemError("there are too many parts", f"Keep a file to {limits.PARTS}", key="parts", code="over-limit")
    top = tables.givens(entries, (), TOP)
    parts = {
        name: tables.givens(as_table(part, f"parts.{name}"), (key, name), PART) for name, part in typed_parts.items()
    }
    everything = [given for givens in (top, *parts.values()) for given in givens]
    everything = [given for given in everything if not given.is_a_working]
    values = (given.raw for given in everything if given.key.casefold() not in (*TEXTS, *_FIRST_OPTIONS, "find"))
    commas = "unsure" if any("," in text and has_decimal_comma(text) for text in texts_in(list(values))) else "group"
    return Parsed(*_with_lists_as_parts(top, parts), commas)


def listed_values(given: Given) -> list[str]:
    """The values of `[0.5, 1.0] kg/s`, each with the unit."""
    listed = _LIST_THEN_UNIT.fullmatch(given.text)
    if not listed or given.name or given.key.casefold() in (*TEXTS, *TABLES):
        return []
    if any_dimension(f"1 {listed[2]}") in (None, NUMBER.dimension):
        return []
    return [f"{number} {listed[2]}" for number in listed[1].split(", ")]


def _split_by_list(givens: Sequence[Given], can_be_split: bool) -> tuple[list[Given], list[Given]]:
    """The lines that hold no list of values, and a line for each value of the one that does."""
    lists = [given for given in givens if listed_values(given)]
    if not lists:
        return list(givens), []
    given, values = lists[-1], listed_values(lists[-1])
    has_tables = any(other.name.startswith(NOT_INHERITED) for other in givens)
    if len(lists) > 1 or not can_be_split or has_tables or len(values) > len(ascii_lowercase):
        remedy = f"Give one value here, and under [sweep] write {given.key} = [{shorten(', '.join(values), 200)}]"
        raise ProblemError("this list cannot be made into parts", remedy, key=given.key)
    return [other for other in givens if other is not given], [replace(given, raw=v, level=PART) for v in values]


def _with_lists_as_parts(
    top: Sequence[Given], parts: Mapping[str, Sequence[Given]]
) -> tuple[list[Given], dict[str, list[Given]]]:
    """A list of values gives a part for each: a, b, c, or b1, b2, b3 if it stands in part b."""
    shared, values = _split_by_list(top, can_be_split=not parts)
    found = {name: [value] for name, value in zip(ascii_lowercase, values, strict=False)}
    numbered = {name.rstrip("0123456789") for name in parts if name[-1:].isdigit()}
    for name, givens in parts.items():
        rest, values = _split_by_list(givens, can_be_split=name not in numbered)
        found |= {f"{name}{index}": [*rest, value] for index, value in enumerate(values, 1)} or {name: rest}
    return shared, found
