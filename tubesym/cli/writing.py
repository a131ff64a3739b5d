"""The report and derive commands."""

import os
from dataclasses import dataclass
from pathlib import Path

import click

from ..answers.judge import solve_and_judge
from ..answers.scheme import marked
from ..errors import Caution, ProblemError
from ..explain.finish import explained
from ..problem.case import Case
from ..reader.problem import Problem
from ..render.output import files_of, format_of
from ..render.report.assemble import checked_solutions, derivation
from ..render.summary import notices
from ..render.writers import latex as latex_writer
from ..render.writers import terminal
from ..result.part import ExplainedPart, Solved
from ..solver.solve import solve_case
from ..studies.parallel import in_parallel
from .common import is_well, loaded, problem_files, save
from .progress import ProgressMeter
from .stopping import status_for

_SHAPES = {"uniform": "q0", "linear": "a0*x", "sinusoidal": "q0*sin(pi*x/L)"}
_LONGEST_SYMBOL = 3  # letters; a longer word is taken for a misspelled shape, not for a formula


@dataclass(frozen=True)
class _ReportJob:
    sources: list[Path]
    target: Path
    changes: tuple[str, ...]
    title: str
    paper: str
    fragment: bool
    detail: str


@dataclass(frozen=True)
class _WrittenReport:
    files: dict[Path, bytes]
    cautions: list[Caution]  # from the writer
    notes: list[str]  # for the terminal
    is_well: bool


def _notes(path: Path, part: ExplainedPart) -> list[str]:
    """A part's warnings, failed checks and wrong answers, under a line that names it."""
    wrong = [f"  WRONG: {verdict.name} = {verdict.claimed}" for verdict in part.verdicts if verdict.verdict == "wrong"]
    lines = [*notices(part), *wrong]
    if not lines:
        return []
    if part.case.name == "main":
        return [f"{path}:", *lines]
    return [f"{path}, part {part.case.name}:", *lines]


def _explained(case: Case, detail: str) -> ExplainedPart:
    worked, *findings = solve_and_judge(case)
    part = explained(worked, *findings)
    return marked(part, worked) if detail == "scheme" else part


def _typeset(job: _ReportJob) -> _WrittenReport:
    problems = []
    for path in job.sources:
        problem = loaded(path, job.changes)
        parts = tuple(_explained(case, job.detail) for case in problem._cases.values())
        problems.append(Solved(problem._reading, parts))
    document, problems = checked_solutions(problems, job.title, job.detail)
    notes = []
    for path, solved in zip(job.sources, problems, strict=True):
        for part in solved.parts:
            notes += _notes(path, part)
    files, cautions = files_of(document, job.target, job.paper, job.fragment)
    return _WrittenReport(files, cautions, notes, all(map(is_well, problems)))


def _names_a_file(output: str) -> bool:
    return bool(Path(output).suffix) and not os.path.isdir(output) and not output.endswith(("/", os.sep))


def _targets(paths: list[Path], output: str | None, form: str | None, fragment: bool) -> dict[Path, list[Path]]:
    """Each report to write, and the problems that go into it."""
    place = Path(output or ".")
    if output and _names_a_file(output):
        named_form = format_of(place)
        if form and form != named_form:
            raise ProblemError(f"this name disagrees with --format {form}", "Leave --format out", file=str(place))
        return {place: paths}
    if not form:
        form = "tex" if fragment else "pdf"
    targets: dict[Path, list[Path]] = {}
    for path in paths:
        target = place / f"{path.stem}.{form}"
        if target in targets and targets[target] != [path]:
            cause = f"its report and that of {targets[target][0]} would both be {target}"
            raise ProblemError(cause, "Rename one", file=str(path))
        targets[target] = [path]
    return targets


def report(
    files: tuple[Path, ...],
    output: str | None,
    form: str | None,
    fragment: bool,
    title: str,
    paper: str,
    detail: str,
    changes: tuple[str, ...],
) -> int:
    paths, progress = problem_files(files), ProgressMeter("reports")
    jobs = [
        _ReportJob(sources, target, changes, title, paper, fragment, detail)
        for target, sources in _targets(paths, output, form, fragment).items()
    ]
    outcomes = []
    for outcome in in_parallel(_typeset, jobs):
        outcomes.append(outcome)
        if len(jobs) > 1:
            progress(len(outcomes), len(jobs))
    written = {path: content for outcome in outcomes for path, content in outcome.files.items()}
    save(written, paths, [caution for outcome in outcomes for caution in outcome.cautions])
    for job, outcome in zip(jobs, outcomes, strict=True):
        for note in outcome.notes:
            click.echo(note, err=True)
        click.echo(f"Wrote {job.target}")
    return status_for(all(outcome.is_well for outcome in outcomes))


def _along_the_tube(flux: str) -> Problem:
    shape = flux.strip().lower()
    if shape.isalpha() and len(shape) > _LONGEST_SYMBOL and shape not in _SHAPES:
        remedy = f'Use {", ".join(_SHAPES)}, or a formula such as "q0*exp(-beta*x)"'
        raise ProblemError("this is not a known shape", remedy, key=flux)
    if shape in _SHAPES:
        return Problem(title=f"{shape.capitalize()} heat flux", flux=_SHAPES[shape])
    return Problem(title="A prescribed heat flux", flux=flux)


def _across_the_tube(velocity: str, held_wall: bool, plates: str | None, viscous_heating: bool) -> Problem:
    entries = {"velocity_profile": velocity, "Ts" if held_wall else "flux": "T_w" if held_wall else "q_w"}
    entries |= {"plates_heated": plates} if plates else {}
    entries |= {"viscous_heating": "included"} if viscous_heating else {}
    return Problem(title="A fully developed flow", find=["Nu", "T(r)"], **entries)


def derive(
    flux: str | None, velocity: str | None, held_wall: bool, plates: str | None, viscous_heating: bool, latex: bool
) -> int:
    if velocity is None and flux is not None and flux.strip().lower() in ("parabolic", "slug"):
        flux, velocity = None, flux
    if velocity is not None and flux is None:
        problem = _across_the_tube(velocity, held_wall, plates, viscous_heating)
    elif flux is not None and not (velocity or held_wall or plates or viscous_heating):
        problem = _along_the_tube(flux)
    else:
        raise ProblemError("derive takes a flux, or else --velocity and its options", "Give one of the two")
    worked = solve_case(problem._cases["main"])
    document, solved = derivation(Solved(problem._reading, (explained(worked),)))
    if latex:
        click.echo(latex_writer.write(document, stem="", paper="a4", fragment=False).source, nl=False)
    else:
        click.echo(terminal.write(document), nl=False)
    for caution in worked.cautions:
        if caution.code != "missing" or worked.undecided or (worked.along and len(worked.axial.pieces) > 1):
            click.echo(f"warning [{caution.code}]: {caution.message}", err=True)
    return status_for(solved.passed)
