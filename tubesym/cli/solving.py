"""The solve and read commands."""

import json
import sys
from pathlib import Path

import click

from ..explain.without_steps import summarized
from ..render import summary
from ..result.part import Solved
from ..solver.reading_back import text_of
from ..solver.solve import solve_case
from .common import loaded, problem_files
from .stopping import ALL_WELL, FAULT_FOUND


def read(file: Path, part: str | None, changes: tuple[str, ...]) -> int:
    click.echo(text_of(loaded(file, changes)._reading, part), nl=False)
    return ALL_WELL


def solve(files: tuple[Path, ...], as_json: bool, with_all: bool, changes: tuple[str, ...]) -> int:
    status = ALL_WELL
    for index, path in enumerate(problem_files(files)):
        problem = loaded(path, changes)
        solved = Solved(problem._reading, tuple(summarized(solve_case(case)) for case in problem._cases.values()))
        solved = summary.read_back(solved)
        if as_json:
            click.echo(json.dumps(summary.as_json(solved)))
        else:
            if index > 0:
                click.echo()
            click.echo(summary.solution_text(solved, is_compact=sys.stdout.isatty() and not with_all))
        if not solved.passed:
            click.echo(f"{path}: a check FAILED. Do not trust this solution.", err=True)
            status = FAULT_FOUND
    return status
