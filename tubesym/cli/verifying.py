"""The verify command."""

import json
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import click

from .. import limits
from ..answers.judge import solve_and_judge, with_answers
from ..errors import ProblemError, counted
from ..explain.without_steps import summarized
from ..files.text_files import read_text
from ..problem.case import Case
from ..reader.problem import Problem
from ..render import summary
from ..render.output import files_of, format_of
from ..render.report.assemble import audit
from ..render.report.verdicts import tally
from ..result.part import Part, Solved
from ..result.working import first_error
from ..workings.parts import lines_of, with_working
from .common import is_well, loaded, pairs, problem_files, save
from .stopping import REFUSED, status_for


def _totals(done: list[Solved[Part]], refused: int) -> str:
    verdicts = [verdict for solved in done for verdict in solved.verdicts]
    counts = [tally(verdicts)] if verdicts or not any(solved.working for solved in done) else []
    if lines := [line.verdict for solved in done for line in solved.working]:
        counts.append(f"{counted(len(lines), 'line')}: {lines.count('wrong')} wrong")
    line = "; ".join(counts)
    if len(done) + refused > 1:
        line = f"{len(done) + refused} files, {line}"
    if refused:
        line += f"; {refused} refused"
    if failed := sum(not solved.passed for solved in done):
        line += f"; {failed} with a FAILED check"
    return line + "."


def _first_errors(done: list[Solved[Part]]) -> Iterator[str]:
    for solved in done:
        for part in (part for part in solved.parts if part.working):
            lines, where = (
                part.working or (),
                solved.problem.file + f", part {part.case.name}" * (len(solved.parts) > 1),
            )
            unread = sum(line.verdict == "unreadable" for line in lines)
            first = first_error(lines)
            found = f"the first error is in line {first.line}: {first.text}" if first else "no line is wrong"
            yield summary.visible(f"{where}: {found}" + f"; {counted(unread, 'line')} could not be read" * bool(unread))


def _judged(case: Case) -> Part:
    worked, verdicts = solve_and_judge(case)
    return replace(summarized(worked, verdicts), working=lines_of(worked))


def _text_of(path: Path) -> str:
    try:
        return read_text(path, limits.FILE_BYTES)
    except ProblemError as error:
        raise error.at(file=str(path)) from None


def _cases(problem: Problem, claims: dict[str, list[object]], working: Path | None, part: str | None) -> list[Case]:
    """What is given on the command line is judged in place of the file's answers and workings."""
    if working is None and part is not None:
        raise ProblemError("this names the part that a working is for", "Give --working too", key="--part")
    if working is None and not claims:
        return with_answers(problem, claims)
    answered = with_answers(problem, claims) if claims else []
    cases = {
        case.name: replace(case, texts={k: v for k, v in case.texts.items() if k != "working"}) for case in answered
    }
    if working is not None:
        case = with_working(list(problem._cases.values()), _text_of(working), part)
        cases[case.name] = replace(cases.get(case.name, replace(case, answers={})), texts=case.texts)
    return list(cases.values())


def verify(
    files: tuple[Path, ...],
    answers: tuple[str, ...],
    working: Path | None,
    part: str | None,
    output: Path | None,
    as_json: bool,
    changes: tuple[str, ...],
) -> int:
    claims: dict[str, list[object]] = defaultdict(list)
    for name, claim in pairs(answers, "--answer"):
        claims[name].append(claim)
    if output:
        format_of(output)
    paths, done, refused = problem_files(files), list[Solved[Part]](), 0
    for path in paths:
        try:
            problem = loaded(path, changes)
            parts = tuple(map(_judged, _cases(problem, claims, working, part)))
        except ProblemError as refusal:
            click.echo(f"error: {refusal}", err=True)
            refused += 1
            continue
        done.append(Solved(problem._reading, parts))
        if as_json:
            click.echo(json.dumps(summary.as_json(done[-1], with_answers=True)))
        else:
            click.echo(summary.verdicts_text(str(path), done[-1]) + "\n")
    if output and not refused:
        written, cautions = files_of(audit(done), output)
        save(written, paths, cautions)
    for line in _first_errors(done) if len(paths) > 1 or not as_json else ():
        click.echo(line, err=as_json)
    if len(paths) > 1 or (not as_json and any(solved.verdicts for solved in done)):
        click.echo(_totals(done, refused), err=as_json)
    if refused:
        return REFUSED
    return status_for(all(map(is_well, done)))
