"""Answers that are another version's. They agree with each other, but that is no credit to whoever hands them in."""

from collections import Counter
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from ..files.cells import text_at
from .marks import Marks
from .sets import key_rows, version_key
from .students import Slot, Student

_SAME = 0.002  # relatively: three figures of most numbers
_ENOUGH = 3  # wrong answers that fit one other version. Two may do so by chance, where one follows from the other
_CAUSE = "Like other wrong answers here, this is the right one for another version, so it earns nothing."


def _answers_in(key: Path) -> dict[str, dict[str, float]]:
    """For each version, the number under each heading, which is taken without its unit."""
    header, *rows = key_rows(key)
    found: dict[str, dict[str, float]] = {}
    for row in rows:
        own = found[version_key(text_at(row, 0))] = {}
        for index in range(1, len(header)):
            with suppress(ValueError):
                own[text_at(header, index).partition(" [")[0]] = float(text_at(row, index))
    return found


def _copied(marks: Marks, student: Student, versions: dict[str, dict[str, float]]) -> list[Slot]:
    fitting: list[tuple[str, Slot]] = []
    for slot in student.answers:
        mark, (part, name) = marks.given.get((student.row, slot)), marks.worth[slot].about
        for version, answers in versions.items() if mark and mark.verdict == "wrong" else ():
            theirs = answers.get(f"{part}.{name}", answers.get(name))
            if mark and theirs is not None and abs(mark.number - theirs) <= _SAME * abs(theirs):
                fitting.append((version, slot))
    likeliest = [version for version, count in Counter(each for each, _ in fitting).most_common(1) if count >= _ENOUGH]
    return [slot for version, slot in fitting if version in likeliest]


def without_copied_credit(marks: Marks, key: Path) -> int:
    """Returns the number of students with such answers."""
    versions, count = _answers_in(key), 0
    for student in marks.roster.students:
        slots = _copied(marks, student, versions)
        count += bool(slots)
        for slot in slots:
            mark = marks.given[student.row, slot]
            marks.given[student.row, slot] = replace(mark, cause=_CAUSE, slips=(), follows="", earns=False)
    return count
