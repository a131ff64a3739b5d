"""One part while it is being read: its entries under their standard names, and what was found wrong with them."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from ..errors import Caution, ProblemError
from ..quantities.kinds import Kind
from ..quantities.table import numbered
from .parse import PART, Given

MAY_FOLLOW = {"lacks": 1, "unused": 2}  # a fault of a higher rank is listed only if there is none of a lower


@dataclass(frozen=True, eq=False)
class Entry:
    """A line under the name of what it gives. An entry that a rule has added keeps the line that it follows from."""

    name: str
    given: Given
    is_own: bool = False  # is it a parameter or a result of the file's own?
    reason: str = ""  # why it was added, if no line states it

    @property
    def raw(self) -> object:
        return self.given.raw

    @property
    def text(self) -> str:
        return self.given.text


@dataclass(frozen=True)
class Finding:
    """A refusal, and the line that earned it."""

    error: ProblemError
    given: Given | None
    clashes: tuple[Given, ...] = ()
    undefined: frozenset[str] = frozenset()  # for an unknown name: the words of formulas that it may be a slip for


def plainest(findings: Sequence[Finding]) -> list[Finding]:
    """Without those that may only follow from the others."""
    least = min((MAY_FOLLOW.get(finding.error.code, 0) for finding in findings), default=0)
    return [finding for finding in findings if MAY_FOLLOW.get(finding.error.code, 0) == least]


def no_effect(cause: str, remedy: str) -> ProblemError:
    """The refusal of an entry that changes nothing beside the others."""
    return ProblemError(cause, remedy, code="no-effect")


def lacks(cause: str, remedy: str) -> ProblemError:
    """A refusal for want of another entry. If some line could not be read, that may be its only cause."""
    return ProblemError(cause, remedy, code="lacks")


def clash(key: str, cause: str, others: Iterable[str], remedy: str = "Keep one of the two") -> ProblemError:
    return ProblemError(cause, remedy, key=key, code="clash").clashing_with(others)


class Comparison(NamedTuple):
    """One of `require`, with its bound as it was typed."""

    text: str
    name: str
    bound: str
    is_upper: bool
    is_strict: bool


@dataclass
class Draft:
    name: str
    entries: dict[str, Entry] = field(default_factory=dict)
    results: dict[str, Entry] = field(default_factory=dict)  # those of [results]
    tables: dict[str, dict[str, Given]] = field(default_factory=dict)  # [answers], [sweep] and [vary]
    merged: dict[str, Entry] = field(default_factory=dict)  # lines that have become fields of `layers`
    asked: dict[str, list[str]] = field(default_factory=dict)  # the names for each item of `find`, as it was typed
    find: list[str] = field(default_factory=list)
    comparisons: list[Comparison] = field(default_factory=list)
    profiles_sought: list[str] = field(default_factory=list)
    own_names: frozenset[str] = frozenset()  # later standard names that the part uses for something else
    spellings: dict[str, str] = field(default_factory=dict)  # the name for each key, as it was typed
    renamed: dict[str, str] = field(default_factory=dict)  # words of formulas, and the names that they stand for
    referred: dict[str, Kind] = field(default_factory=dict)  # the entries whose values stand in for an earlier part's
    notes: list[str] = field(default_factory=list)
    cautions: list[Caution] = field(default_factory=list)
    faults: list[Finding] = field(default_factory=list)
    idle: list[Finding] = field(default_factory=list)  # a line that is inherited may be of use to another part

    def has(self, *names: str) -> bool:
        """Is any of these given, in its standard meaning?"""
        return any(name in self.entries and not self.entries[name].is_own for name in names)

    def has_value(self, *names: str) -> bool:
        return any(self.has(name) and not self.entries[name].given.is_unknown for name in names)

    @property
    def stated(self) -> set[str]:
        return {name for name, entry in self.entries.items() if not entry.is_own}

    def _following(self, name: str, raw: object, source: str, reason: str) -> Entry:
        if source in self.entries:
            entry = self.entries[source]
            return Entry(name, replace(entry.given, raw=raw, name=""), reason=reason or f"from {entry.given.key}")
        return Entry(name, Given(name, raw, level=PART), reason=reason)

    def put(self, name: str, raw: object, source: str = "", reason: str = "") -> None:
        """Add or replace an entry, which follows from the entry `source`."""
        self.entries[name] = self._following(name, raw, source, reason)

    def define(self, name: str, raw: object, source: str) -> None:
        """Add an input that the entry `source` sets. If the input is marked as sought, it is then worked out."""
        if name in self.entries and self.entries[name].given.is_unknown:
            self.find.append(name)
        elif name in self.entries:
            raise clash(source, f"this sets {name}, which is given too", [name])
        self.put(name, raw, source)

    def define_result(self, name: str, formula: str, source: str = "") -> str:
        """Add a formula to [results], unless the file defines that name. Gives the name."""
        self.results.setdefault(name, self._following(name, formula, source, "its definition"))
        return name

    def change(self, name: str, raw: object) -> None:
        """Put an entry's value in other words."""
        entry = self.entries[name]
        self.entries[name] = replace(entry, given=replace(entry.given, raw=raw, name=""))

    def keep_as_parameter(self, name: str) -> None:
        """Leave a measure to the formula that uses it, so that no other rule reads it."""
        self.entries[name] = replace(self.entries[name], is_own=True)

    def rename(self, old: str, new: str) -> None:
        if old != new and new in self.entries:
            raise clash(old, f"{new} is given twice", [new])
        self.entries = {
            (new if name == old else name): (replace(entry, name=new) if name == old else entry)
            for name, entry in self.entries.items()
        }
        self.spellings = {key: new if name == old else name for key, name in self.spellings.items()}

    def finding(self, error: ProblemError, given: Given | None = None) -> Finding:
        name = error.key if error.key in self.entries else re.split(",? ", error.key)[0]  # as of "D and L"
        entry = self.entries.get(name) or self.merged.get(name) or self.results.get(name.removeprefix("results."))
        if entry is None and numbered(name):
            entry = self.entries.get(name.rpartition("_")[0]) or self.entries.get("layers")
        clashes = tuple(self.entries[other].given for other in error.clashing if other in self.entries)
        return Finding(error.at(part=self.name), given or (entry.given if entry else None), clashes)

    def refuse(self, error: ProblemError, given: Given | None = None) -> None:
        """Record a fault. Unless `given` says so, it lies in the entry that its key names."""
        self.faults.append(self.finding(error, given))

    @contextmanager
    def recording(self, key: str = "", given: Given | None = None) -> Iterator[None]:
        """Record the refusal that is raised within, if one is, and go on."""
        try:
            yield
        except ProblemError as error:
            self.refuse(error.at(key=key), given)

    def set_aside(self, name: str, error: ProblemError) -> None:
        """Take out an entry for which this part has no use. `error` is its refusal, if no other part has one."""
        self.idle.append(self.finding(error.at(key=name), self.entries[name].given))
        del self.entries[name]

    def pass_over(self, name: str, why: str) -> None:
        """Take out an entry that is true of the problem and changes nothing, with a warning."""
        given = self.entries.pop(name).given
        self.cautions.append(Caution("unused", f"{given.key} is not used: {why}.", lines=given.line_numbers))
