"""The problems of a site, each solved beforehand so that the page has something to show at once."""

import base64
import json
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import islice
from pathlib import Path

import tomli_w

from ..classroom.draws import in_order
from ..classroom.versions import entries_of, figures_of, warnings_of
from ..errors import ProblemError
from ..files.text_files import read_text
from ..limits import FILE_BYTES
from ..live.catalogue import FIRST_EXAMPLE, offered_at_the_start
from ..live.jobs import Job, Reply
from ..live.work import reply_to
from ..reader.beside import Beside
from ..reader.problem import Problem, from_source, load
from ..reader.source import Source
from ..solver.solve import solve_case
from ..studies.parallel import in_parallel
from ..studies.sweep import Progress

VERSIONS = 40  # of each problem, for practice


def _versions(problem: Problem, job: Job) -> Iterator[Job]:
    """Those that have no warning which the original lacks. They hold no printed answers."""
    allowed = warnings_of(list(map(solve_case, problem._cases.values())))
    uploads = {**job.uploads, **dict(figures_of(problem).values())}
    for changes in in_order(problem, seed=1, count=VERSIONS):
        entries = entries_of(problem, changes, problem.title)
        try:
            version = from_source(Source(entries, beside=Beside(uploads=uploads)))
            parts = list(map(solve_case, version._cases.values()))
        except ProblemError:
            continue
        if warnings_of(parts) <= allowed and all(worked.passed for worked in parts):
            yield replace(job, text=tomli_w.dumps(entries, multiline_strings=True), detail="question", uploads=uploads)


def _solved(task: tuple[Path, bool]) -> tuple[list[Reply], dict[str, str]]:
    """The text and reply of each version, and the files that they name."""
    path, is_practice = task
    problem = load(path)
    jobs = [Job("solve", read_text(path, FILE_BYTES).replace("\r\n", "\n"), uploads=problem._source.beside.seen)]
    if is_practice:
        jobs = list(islice(_versions(problem, jobs[0]), VERSIONS))
        if not jobs:
            raise ProblemError("no version could be made", "Narrow the ranges", key="vary", file=str(path))
    replies = list(map(reply_to, jobs))
    if any(reply.get("faults") or reply["failed"] for reply in replies):
        raise ProblemError("this is refused, or fails a check", "Run tubesym report on it to see why", file=str(path))
    files = {name: base64.b64encode(content).decode() for name, content in jobs[0].uploads.items()}
    return [{"text": job.text, "reply": reply} for job, reply in zip(jobs, replies, strict=True)], files


def write_problems(folder: Path, problems: Mapping[str, Path], is_practice: bool, progress: Progress) -> Reply:
    """Returns what the page begins with."""
    solved: dict[str, list[str]] = {}
    holders: dict[str, tuple[str, str]] = {}  # the first problem that names each file, and its content
    folder.mkdir()
    for name, (versions, files) in zip(
        problems, in_parallel(_solved, [(path, is_practice) for path in problems.values()]), strict=True
    ):
        paths = [folder / f"{len(solved)}-{number}.json" for number in range(len(versions))]
        for path, version in zip(paths, versions, strict=True):
            path.write_text(json.dumps({**version, "files": files}, ensure_ascii=False), encoding="utf-8")
        for file, content in files.items():
            if holders.setdefault(file, (name, content))[1] != content:
                cause = f"its {file} differs from that of {holders[file][0]}"
                raise ProblemError(
                    cause, "Rename one: a site knows files by their names alone", file=str(problems[name])
                )
        solved[name] = [f"{folder.name}/{path.name}" for path in paths]
        progress(len(solved), len(problems))
    first = FIRST_EXAMPLE if FIRST_EXAMPLE in problems else next(iter(problems))
    named = {file: name for file, (name, _) in holders.items()}
    return {
        **offered_at_the_start(problems),
        "files": named,
        "first": first,
        "solved": solved,
        "isPractice": is_practice,
    }
