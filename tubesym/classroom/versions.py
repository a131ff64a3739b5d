"""Make one student's version of a set: its problem files, question sheet, solution and quiz questions."""

import pickle
import zlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import tomli_w

from ..answers.scheme import marked
from ..errors import Caution, ProblemError
from ..explain.finish import explained
from ..problem.display import in_unit, unit_for
from ..problem.lines import KeyPath
from ..reader.beside import Beside
from ..reader.parse import NOT_INHERITED
from ..reader.problem import Problem, from_source
from ..reader.source import Source, Table
from ..render.output import files_of
from ..render.report.assemble import checked_solutions
from ..result.part import ExplainedPart, Solved
from ..solver.solve import solve_case
from ..solver.worked import Worked
from ..studies.csv_files import heading
from .draws import Changes, Credit
from .quiz_questions import questions_of
from .sets import for_a_file, part_label, problem_file


@dataclass(frozen=True)
class Options:
    paper: str = "a4"
    detail: str = "brief"
    title: str = ""
    quizzes: tuple[str, ...] = ()


@dataclass(frozen=True)
class Job:
    label: str
    student: str
    entries: list[dict[str, Any]]  # of each problem
    allowed: list[set[tuple[str, str]]]  # each original's warnings, by part
    options: Options
    folder: Path  # in which the files are made. It holds the figures already


@dataclass
class Version:
    """With `refusals`, nothing was written."""

    refusals: dict[int, str] = field(default_factory=dict)  # why the values of each problem will not do
    keys: list[dict[str, str]] = field(default_factory=list)  # each problem's answers under their headings
    answers: list[dict[tuple[str, str], tuple[float, float]]] = field(default_factory=list)  # in SI, with their origins
    cautions: list[Caution] = field(default_factory=list)


def warnings_of(parts: Sequence[Worked]) -> set[tuple[str, str]]:
    return {(worked.case.name, caution.code) for worked in parts for caution in worked.cautions}


def figures_of(problem: Problem) -> dict[KeyPath, tuple[str, bytes]]:
    """The name that each figure has in a set, and its content."""
    parts = next((key for key in problem._source.entries if key.casefold() == "parts"), "parts")
    places = {(): problem._reading.authored} | {(parts, name): case.authored for name, case in problem._cases.items()}
    figures = {(*place, "figure"): each.figure for place, each in places.items() if each.figure}
    return {path: (f"figure-{zlib.crc32(each.data):08x}.{each.form}", each.data) for path, each in figures.items()}


def entries_of(problem: Problem, changes: Changes, title: str) -> dict[str, Any]:
    """A varied name changes where the file sets it. A part that overrides a shared value keeps its own."""
    source, edits = problem._source, dict[KeyPath, Table]()
    for name, text in changes.items():
        origins = [case.origins[name] for case in problem._cases.values() if name in case.origins]
        paths = [origin.path for origin in origins if not origin.reason] or [(name,)]
        edits |= {path: {path[-1]: text} for path in [path for path in paths if len(path) == 1] or paths}
    dropped = (*NOT_INHERITED, *["plot"] * any(case.authored.plots for case in problem._cases.values()))
    edits |= {(key,): {} for key in source.entries if key.casefold() in ("title", "vary", *dropped)}
    for holder in (key for key in source.entries if key.casefold() == "parts"):
        for name, part in source.entries[holder].items():
            edits |= {(holder, name, key): {} for key in part if key.casefold() in dropped}
    edits |= {path: {"figure": name} for path, (name, _) in figures_of(problem).items()}
    return {"title": title, **source.edited(edits).entries}


def _solved(job: Job, index: int) -> tuple[Problem, tuple[Worked, ...]]:
    problem = from_source(Source(job.entries[index], beside=Beside(job.folder)))
    parts = tuple(map(solve_case, problem._cases.values()))
    if not all(worked.passed for worked in parts):
        raise ProblemError("a check failed", "")
    if new := warnings_of(parts) - job.allowed[index]:
        raise ProblemError(f"it adds the warning {min(new)[1]}", "")
    return problem, parts


def _explained(problem: Problem, parts: Sequence[Worked], options: Options) -> Solved[ExplainedPart]:
    is_marked = options.detail == "scheme" or bool(options.quizzes)
    each = (marked(explained(worked), worked) if is_marked else explained(worked) for worked in parts)
    return Solved(problem._reading, tuple(each))


def _note_the_answers(version: Version, parts: Sequence[Worked], number: int, count: int) -> None:
    key, answers = {}, {}
    for worked in parts:
        case = worked.case
        prefix = f"{part_label(number, count, case.name)}." * (len(parts) > 1 or count > 1)
        for name in filter(worked.has, worked.wanted):
            unit = unit_for(case, case.kind(name))
            key[heading(prefix + name, unit)] = f"{in_unit(worked.values[name], case.kind(name), unit):.7g}"
            answers[case.name, name] = float(worked.values[name]), float(Credit.origin(worked, name, worked.values))
    version.keys.append(key)
    version.answers.append(answers)


def quiz_file(folder: Path, label: str, number: int) -> Path:
    """Where the questions of one problem of one version wait until the pool is put together."""
    return folder / "quiz" / f"{label}-{number}"


def _write(job: Job, problems: Sequence[Solved[ExplainedPart]], files: Mapping[Path, bytes]) -> None:
    for number, entries in enumerate(job.entries, 1):
        text = tomli_w.dumps(entries, multiline_strings=True)
        (job.folder / problem_file(job.label, number, len(job.entries))).write_bytes(text.encode())
    for path, content in files.items():
        (job.folder / path).write_bytes(content)
    for number, solved in enumerate(problems if job.options.quizzes else (), 1):
        questions = questions_of(solved, job.label, number, len(problems))
        quiz_file(job.folder, job.label, number).write_bytes(pickle.dumps(questions))


def make(job: Job) -> Version:
    version, solved, options = Version(), [], job.options
    for index in range(len(job.entries)):
        try:
            solved.append(_solved(job, index))
        except ProblemError as refusal:
            version.refusals[index] = refusal.cause
    if version.refusals:
        return version
    title = f"{options.title or 'Homework'}, version {job.label}" if len(solved) > 1 or options.title else ""
    solution, problems = checked_solutions([_explained(*each, options) for each in solved], title, options.detail)
    version.refusals = {index: "a check failed" for index, each in enumerate(problems) if not each.passed}
    if version.refusals:
        return version
    stem, files = "-".join(filter(None, (f"v{job.label}", for_a_file(job.student)))), dict[Path, bytes]()
    for kind, document in (("question", checked_solutions(problems, title, "question")[0]), ("solution", solution)):
        made, version.cautions = files_of(document.for_reader(job.student), Path(f"{stem}-{kind}.pdf"), options.paper)
        files |= made
    _write(job, problems, files)
    for number, (_, parts) in enumerate(solved, 1):
        _note_the_answers(version, parts, number, len(solved))
    return version
