"""The site command."""

from pathlib import Path
from tempfile import TemporaryDirectory

import click

from .. import limits
from ..errors import ProblemError, counted
from ..site.folder import build, move_in, refuse_anothers
from .common import problem_files
from .examples import bundled
from .progress import ProgressMeter
from .stopping import ALL_WELL, uninterrupted


def _by_name(files: tuple[Path, ...]) -> dict[str, Path]:
    paths = list(dict.fromkeys(problem_files(files)))
    if len(paths) > limits.PROBLEMS_IN_A_SITE:
        raise ProblemError(
            "there are too many problems", f"Keep a site to {limits.PROBLEMS_IN_A_SITE}", code="over-limit"
        )
    found: dict[str, Path] = {}
    for path in paths:
        if found.setdefault(path.stem, path) != path:
            raise ProblemError(f"this has the same name as {found[path.stem]}", "Rename one", file=str(path))
    return found


def site(files: tuple[Path, ...], output: Path, practice: bool) -> int:
    problems = _by_name(files) or bundled()
    refuse_anothers(output)
    nearest = next(folder for folder in output.resolve().parents if folder.is_dir())  # on the same disk, to move from
    with TemporaryDirectory(prefix=".tubesym-", dir=nearest) as built:
        build(
            Path(built),
            problems,
            practice,
            lambda what: click.echo(f"Packing {what}", err=True),
            ProgressMeter("problems"),
        )
        with uninterrupted():
            move_in(Path(built), output)
    click.echo(f"Wrote a site with {counted(len(problems), 'problem')} to {output}")
    return ALL_WELL
