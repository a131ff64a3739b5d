"""Do one job of the page. This runs in a worker process, and touches no file."""

import io
import re
import traceback
import warnings
import zipfile
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from .._api import Solution, solve, verify, verify_working
from ..errors import Fault, ProblemError, as_key
from ..explain.curves import curves_of
from ..files.text_files import decode
from ..problem.standard_form import as_toml, standard_form
from ..quantities.table import TEXTS
from ..reader.beside import Beside
from ..reader.problem import Problem, from_source
from ..reader.sheets import names_a_sheet
from ..reader.source import Source, read_source
from ..render.output import files_of
from ..render.pictures import plots
from ..render.summary import working_as_json
from ..render.writers import svg
from .answer_box import claim_in
from .jobs import Job, Reply, failure, refusal
from .offers import end_of_the_inputs, offers_for
from .overview import overview
from .prose import amounts_to_name, as_the_statement, lines_of_prose, numbers_left_out

_LONGEST_STEM = 60  # characters
_VERDICT_FIELDS = ("part", "name", "verdict", "claimed", "exact", "difference", "cause", "basis")


def _profiles(solution: Solution, dragged: str) -> dict[str, str] | None:
    """A plot to watch during a drag: of the input's own part, or else of the first part that has profiles."""
    parts = solution.parts
    own = dragged.partition(".")[0]
    for label in sorted(parts, key=lambda label: label != own):
        try:
            parts[label].Tm(0)
        except ProblemError:
            continue
        worked = parts[label]._one
        return {"part": label, "svg": svg.write(plots.small_profiles(worked.case, curves_of(worked)))}
    return None


def _solved(problem: Problem, job: Job) -> Reply:
    solution = solve(problem)
    reply: Reply = {"html": solution.html(detail=job.detail), **overview(solution._summary)}
    reply["parts"] = list(solution.parts)
    if job.dragged:
        reply["profiles"] = _profiles(solution, job.dragged)
    return reply


def _checked(problem: Problem, job: Job) -> Reply:
    try:
        verdicts = verify(problem, claim_in(problem, job.quantity, job.answer))
    except ProblemError as error:  # the box is no table of the text, so its faults name none
        return refusal(replace(fault, key=fault.key.removeprefix("answers.")) for fault in error.faults)
    return {"verdicts": [{field: getattr(verdict, field) for field in _VERDICT_FIELDS} for verdict in verdicts]}


def _marked(problem: Problem, job: Job) -> Reply:
    lines = verify_working(problem, job.working, part=job.part or None)
    return {"lines": working_as_json(tuple(lines))["working"]}


def _stem(source: Source, job: Job) -> str:
    """What downloads are called: after the file, or else after the title."""
    title = source.entries.get("title")
    words = re.findall(r"[^\W_]+", title.casefold()) if isinstance(title, str) else []
    return job.stem or "-".join(words)[:_LONGEST_STEM].rstrip("-") or "problem"


def _download(problem: Problem, job: Job) -> Reply:
    """A report as one file. LaTeX comes in a zip archive, with its figures."""
    stem = _stem(problem._source, job)
    path = Path(f"{stem}.{job.task}")
    files, cautions = files_of(solve(problem)._document(job.detail), path)
    notices = [caution.message for caution in cautions]
    if job.task == "pdf":
        return {"name": path.name, "content": files[path], "notices": notices}
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as zipped:
        for member, content in files.items():
            zipped.writestr(member.name, content)
    return {"name": f"{stem}-latex.zip", "content": archive.getvalue(), "notices": notices}


_TASKS = {"solve": _solved, "check": _checked, "working": _marked, "pdf": _download, "tex": _download}


def _with_its_points(text: str, typed: Source, problem: Problem) -> str | None:
    """The text with the points of each sheet that it names, for a download or a link. None if it names none."""
    rows, whole = text.split("\n"), None
    for path, line in typed.lines.items():
        raw, read = typed.at(path), problem._source.at(path)
        if names_a_sheet(path[-1], raw) and isinstance(read, list):
            if "file" not in line.text:  # it is a table of several lines
                return standard_form(problem._reading)
            points = "".join(f"  {as_toml(point)},\n" for point in read)
            rows[line.number - 1] = f"{as_key(path[-1])} = [\n{points}]"
            whole = "\n".join(rows)
    return whole


def _help_with_the_text(job: Job, source: Source, problem: Problem | None, faults: Sequence[Fault]) -> Reply:
    """What the editor offers beside a solution or its faults. Pasted sentences have one fault among them."""
    prose = lines_of_prose(job.text, faults)
    offers = [*as_the_statement(job.text, source, prose), *offers_for(job.text, source, problem)]
    reply: Reply = {
        "offers": [offer._asdict() for offer in offers],
        "amounts": amounts_to_name(job.text, source, prose),
        "end": end_of_the_inputs(source),
        "stem": _stem(source, job),
        "whole": _with_its_points(job.text, source, problem) if problem else None,
    }
    if prose:
        sentence = Fault("this is a sentence, not an entry", "Give each value a line of its own", line=prose[0])
        reply |= refusal([sentence, *(fault for fault in faults if fault.line not in prose)])
    return reply


def _done(job: Job) -> Reply:
    source = replace(read_source(decode(job.text.encode())), beside=Beside(uploads=job.uploads))
    problem, faults = None, list[Fault]()
    try:
        if source.entries.keys() <= TEXTS.keys() and not source.unreadable:
            remedy = (
                "Name each of its numbers" if "statement" in source.entries else "Type one, or choose from the Examples"
            )
            reply: Reply = {"empty": True, **failure("there is no problem yet", remedy)}
        else:
            problem = from_source(source)
            reply = _TASKS[job.task](problem, job)
    except ProblemError as error:
        reply, faults = refusal(error.faults), list(error.faults)
    if job.task == "solve":
        reply |= _help_with_the_text(job, source, problem, faults)
    if isinstance(shown := reply.get("warnings"), list):
        shown += numbers_left_out(job.text, source)
    return reply


def reply_to(job: Job) -> Reply:
    """The job's result with a sentence for each check that `failed`; or else its `faults`."""
    try:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", RuntimeWarning)
            reply = _done(job)
    except ProblemError as error:
        return refusal(error.faults)
    except MemoryError:
        return failure("the problem ran out of memory", "Simplify it")
    except Exception as error:  # a fault of ours: the terminal gets the traceback, and the page goes on
        traceback.print_exc()
        return failure(f"tubesym failed on this problem ({type(error).__name__})", "Please report it, with this text")
    failed = [str(warning.message) for warning in caught if str(warning.message).startswith("Check failed")]
    return {**reply, "failed": list(dict.fromkeys(failed))}
