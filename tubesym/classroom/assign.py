"""A version of one or more problems for each student, with its solution, one key, and perhaps a pool for a quiz."""

import pickle
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from .. import limits
from ..errors import Caution, ProblemError
from ..reader.problem import Problem
from ..solver.solve import solve_case
from ..solver.worked import Worked
from ..studies.csv_files import csv_bytes, csv_text, heading
from ..studies.parallel import in_parallel
from ..studies.sweep import Progress
from . import canvas, moodle
from .class_list import Identity, name_of
from .draws import Changes, Credit, Draws, copying, typed_literally
from .quiz_questions import QuizQuestion
from .sets import KEY, part_label
from .versions import Job, Options, Version, entries_of, figures_of, make, quiz_file, warnings_of

_QUIZ_WRITERS = {"moodle": (moodle.write, "moodle.xml"), "canvas": (canvas.write, "canvas.zip")}


def _originals(problems: Sequence[Problem]) -> list[tuple[Worked, ...]]:
    if len(problems) > limits.PROBLEMS_IN_A_SET:
        raise ProblemError(
            "there are too many problems", f"Keep a set to {limits.PROBLEMS_IN_A_SET}", code="over-limit"
        )
    if not any(problem._reading.varied for problem in problems):
        remedy = 'Add a [vary] table, such as L = { from = "2 m", to = "6 m", step = "0.1 m" }'
        raise ProblemError("nothing is varied", remedy, key="vary", file=problems[0]._file)
    found = [tuple(map(solve_case, problem._cases.values())) for problem in problems]
    for problem, parts in zip(problems, found, strict=True):
        missing = next((worked.model.missing for worked in parts if not any(map(worked.has, worked.wanted))), None)
        if missing and problem._reading.varied:
            raise ProblemError(
                "no answer has a number", f"Give {', '.join(missing)}", key=missing[0], file=problem._file
            )
    return found


class Assignment:
    """`students` has an entry for each version, which is empty if it is nobody's in particular."""

    def __init__(
        self, problems: Sequence[Problem], students: Sequence[Identity], seed: int, apart: bool, options: Options
    ):
        self._problems, self._students, self._options = problems, students, options
        self._labels = [f"{n:0{max(2, len(str(len(students))))}}" for n in range(1, len(students) + 1)]
        originals, is_single = _originals(problems), len(problems) == 1
        self._allowed, self._credits = list(map(warnings_of, originals)), list(map(Credit, originals))
        self._is_apart = apart or not is_single  # a seed keeps the draw that it has always had for one problem
        self._draws = [
            Draws(problem, credit, seed + n, len(students), self._is_apart, may_repeat=not is_single)
            for n, (problem, credit) in enumerate(zip(problems, self._credits, strict=True))
        ]
        self._changes: list[list[Changes]] = [[{} for _ in problems] for _ in students]
        self._done: dict[int, Version] = {}

    def _job(self, place: int, refusals: dict[int, str], folder: Path) -> Job:
        """With new values for each problem that has a refusal."""
        label = self._labels[place]
        for index, reason in refusals.items():
            if (changes := self._draws[index].take(place)) is None:
                cause = (
                    f"only {len(self._done)} of the {len(self._labels)} versions could be made; for the others {reason}"
                )
                raise ProblemError(
                    cause, "Narrow the ranges or add values", key="vary", file=self._problems[index]._file
                )
            self._changes[place][index] = changes
        ending = f", version {label}" * (len(self._problems) == 1)
        pairs = zip(self._problems, self._changes[place], strict=True)
        entries = [entries_of(problem, changes, problem.title + ending) for problem, changes in pairs]
        return Job(label, name_of(self._students[place]), entries, self._allowed, self._options, folder)

    def write(self, folder: Path, progress: Progress) -> list[Caution]:
        """Make the set's files in an empty folder. Values that will not do are replaced by the next ones drawn."""
        for name, content in (each for problem in self._problems for each in figures_of(problem).values()):
            (folder / name).write_bytes(content)
        quiz_file(folder, "", 0).parent.mkdir()
        waiting = dict.fromkeys(
            range(len(self._labels)), dict.fromkeys(range(len(self._problems)), "the values repeat")
        )
        while waiting:
            jobs = [self._job(place, refusals, folder) for place, refusals in waiting.items()]
            for place, version in zip(list(waiting), in_parallel(make, jobs), strict=True):
                waiting[place] = version.refusals
                if not version.refusals:
                    self._done[place] = version
                    del waiting[place]
                    progress(len(self._done), len(self._labels))
        (folder / KEY).write_bytes(self._key())
        for writer, name in map(_QUIZ_WRITERS.__getitem__, self._options.quizzes):
            pools = [(problem.title, self._pool(folder, n)) for n, problem in enumerate(self._problems, 1)]
            writer(folder / name, self._options.title or (pools[0][0] if len(pools) == 1 else "Homework"), pools)
        return [*self._cautions(), *(caution for version in self._done.values() for caution in version.cautions)]

    def _pool(self, folder: Path, number: int) -> Iterator[QuizQuestion]:
        return (pickle.loads(quiz_file(folder, label, number).read_bytes()) for label in self._labels)

    def _key(self) -> bytes:
        rows, count = [], len(self._problems)
        for place, label in enumerate(self._labels):
            rows.append({"version": label, **self._students[place]})
            for number, (changes, key) in enumerate(zip(self._changes[place], self._done[place].keys, strict=True), 1):
                prefix = f"{part_label(number, count, 'main')}." * (count > 1)
                typed = {name: text.partition(" ") for name, text in changes.items()}
                rows[-1] |= {heading(prefix + name, unit): digits for name, (digits, _, unit) in typed.items()} | key
        header = list(dict.fromkeys(column for row in rows for column in row))
        return csv_bytes(csv_text([header, *([row.get(column, "") for column in header] for row in rows)]))

    def _cautions(self) -> Iterator[Caution]:
        for index, (problem, credit) in enumerate(zip(self._problems, self._credits, strict=True)):
            yield from typed_literally(problem)
            each = (self._done[place].answers[index] for place in range(len(self._labels)))
            rows = [[own.get((worked.case.name, name), (np.nan, 0)) for worked, name in credit.answers] for own in each]
            if credit.answers:
                answers, origins = np.moveaxis(np.array(rows), -1, 0)
                yield from copying(problem, credit, answers, origins, self._is_apart)
