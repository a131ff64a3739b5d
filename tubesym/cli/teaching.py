"""The assign and grade commands."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from tempfile import TemporaryDirectory

import click

from ..classroom import grade as grading
from ..classroom.assign import Assignment
from ..classroom.class_list import Identity, read_class
from ..classroom.feedback import write_feedback
from ..classroom.marks import CHECK_FAILED, VERDICTS, Marks
from ..classroom.misreading import doubts, is_implausible, refuse_if_nothing_was_read
from ..classroom.sets import KEY, versions_in
from ..classroom.versions import Options
from ..errors import ProblemError, counted, listing, shorten
from ..reader.problem import load
from ..render.writers.terminal import columns
from ..studies.csv_files import csv_bytes, csv_text
from ..studies.workbook import is_workbook
from .common import problem_files, save
from .progress import ProgressMeter
from .stopping import ALL_WELL, status_for


class _Staged(Mapping[Path, bytes]):
    """The files of a folder, under the names that they will have in another. Each is read only when it is needed."""

    def __init__(self, folder: Path, output: Path) -> None:
        self._paths = {output / path.name: path for path in sorted(folder.iterdir()) if path.is_file()}

    def __getitem__(self, path: Path) -> bytes:
        return self._paths[path].read_bytes()

    def __iter__(self) -> Iterator[Path]:
        return iter(self._paths)

    def __len__(self) -> int:
        return len(self._paths)


def _students(count: int | None, class_list: Path | None) -> list[Identity]:
    """With both, the versions beyond the class are spares."""
    students = read_class(class_list) if class_list else []
    if (count or 0) < len(students) and count is not None:
        raise ProblemError(f"the class has {len(students):,} students", "Leave -n out, or raise it", key="-n")
    if not count and not students:
        raise ProblemError("the number of versions is not given", "Add -n 30, or --class with the class list", key="-n")
    return students + [{}] * ((count or 0) - len(students))


def assign(
    files: tuple[Path, ...],
    count: int | None,
    class_list: Path | None,
    seed: int,
    apart: bool,
    quizzes: tuple[str, ...],
    title: str,
    output: Path,
    paper: str,
    detail: str,
    force: bool,
) -> int:
    paths, students = problem_files(files), _students(count, class_list)
    options = Options(paper, detail, title, tuple(dict.fromkeys(quizzes)))
    assignment = Assignment(list(map(load, paths)), students, seed, apart, options)
    with TemporaryDirectory() as folder:
        cautions = assignment.write(Path(folder), ProgressMeter("versions"))
        made = _Staged(Path(folder), output)
        earlier = [
            path for path in output.glob("v[0-9]*.toml") if path.is_file() and path.read_bytes() != made.get(path)
        ]
        if earlier and not force:
            cause = "this folder holds a different set, which students may already have"
            raise ProblemError(cause, "Choose another folder, or add --force to replace it", file=str(output))
        save(made, [*paths, *filter(None, [class_list])], cautions)
        others = [path.name for path in made if path.suffix in (".csv", ".xml", ".zip")]
        left = sorted(path.name for path in earlier if path not in made)
    click.echo(f"Wrote {listing([counted(len(students), 'version'), *others])} to {output}")
    if left:
        click.echo(f"warning: {len(left)} version(s) of the earlier set remain, from {left[0]} on.", err=True)
    return ALL_WELL


def _summary(marks: Marks) -> list[str]:
    students = len(marks.roster.students)
    counts = [[shorten(label), *map(str, tally)] for label, tally in marks.verdict_counts()]
    lines = [counted(students, "student"), *columns([["", *VERDICTS], *counts])]
    if slips := marks.slip_counts():
        lines += ["Commonest slips", *columns([[shorten(label), str(count), slip] for label, count, slip in slips])]
    lines += marks.roster.notes
    if not marks.passed:
        lines.append(CHECK_FAILED)
    return lines


def grade(
    source: Path,
    sheet: Path,
    output: Path | None,
    mapped: tuple[str, ...],
    encoding: str,
    gradebook: Path | None,
    feedback: Path | None,
    with_solution: bool,
    form: str,
    paper: str,
) -> int:
    if with_solution and not feedback:
        raise ProblemError("solutions go on the students' pages", "Add --feedback with a folder", key="--with-solution")
    marks = grading.grade(source, sheet, ProgressMeter("versions"), mapped, encoding)
    refuse_if_nothing_was_read(marks, str(sheet))
    inputs, delimiter = [sheet, source, source / KEY], ","
    if marks.roster.delimiter == ";":
        delimiter = ";"
    if output is None:
        click.echo(csv_text(marks.table(), delimiter), nl=False)
    elif is_workbook(output):
        save({output: marks.workbook()}, inputs)
    else:
        save({output: csv_bytes(csv_text(marks.table(), delimiter))}, inputs)
    if output:
        click.echo(f"Wrote {output}")
    if gradebook:
        save({gradebook: csv_bytes(csv_text(marks.gradebook()))}, [*inputs, *filter(None, [output])])
        click.echo(f"Wrote {gradebook}", err=not output)
    if feedback:
        with TemporaryDirectory() as folder:
            versions = versions_in(source) if with_solution else None
            cautions = write_feedback(marks, versions, Path(folder), form, paper, ProgressMeter("pages"))
            save(_Staged(Path(folder), feedback), inputs, cautions)
        click.echo(f"Wrote {counted(len(marks.roster.students), 'page')} to {feedback}", err=not output)
    click.echo("\n".join(_summary(marks)), err=not output)
    for warning in (*marks.roster.warnings, *doubts(marks)):
        click.echo(f"warning: {warning}", err=True)
    return status_for(marks.passed and not is_implausible(marks))
