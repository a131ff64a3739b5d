"""The command line. Each command imports its work only when it runs, so that --help is quick."""

import gc
import os
import sys
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any

import click

from .. import __version__, limits
from ..errors import ProblemError
from ..maths.stack import with_a_roomy_stack
from .progress import showing_time
from .stopping import REFUSED, stop_on_signals
from .streams import guard_streams

_PATH = click.Path(path_type=Path, readable=False)
_file = click.argument("file", type=_PATH)
_files = click.argument("files", nargs=-1, required=True, type=_PATH, metavar="FILE...")
_json = click.option("--json", "as_json", is_flag=True, help="Print one line of JSON for each file, in SI units.")
_set = click.option(
    "--set", "changes", multiple=True, metavar="NAME=VALUE", help='Change an entry: --set "h=500 W/m2K".'
)
_paper = click.option(
    "--paper", type=click.Choice(["a4", "letter"], case_sensitive=False), default="a4", show_default=True
)
_detail = click.option(
    "--detail",
    type=click.Choice(["brief", "full", "answers", "question", "scheme"], case_sensitive=False),
    default="brief",
    show_default=True,
    help="The steps that the answers rest on; all steps; the answers; the question; or a marking scheme.",
)
_seed = click.option("--seed", type=int, default=1, show_default=True, help="The same seed gives the same draws.")


def _output(text: str, **options: Any) -> Callable[..., Any]:
    return click.option("-o", "--output", metavar="PATH", help=text, **options)


def _as_refusal(error: OSError) -> ProblemError:
    from ..saving import remedy_for

    remedy = remedy_for(error, "Check the names given, and that you may use those files and folders")
    return ProblemError(f"the system refused ({error.strerror or error})", remedy, file=str(error.filename or ""))


def _imported(module: str) -> ModuleType:
    """Imports make many objects and little garbage, so the collector is kept away from them, now and later."""
    gc.disable()
    try:
        return import_module(f".{module}", __name__)
    finally:
        gc.freeze()
        gc.enable()


def _run(module: str, command: str, options: dict[str, object]) -> None:
    """Import the function that does a command's work, call it, and exit with the status that it returns."""
    try:
        with showing_time(is_wanted=command != "serve"):
            status = getattr(_imported(module), command)(**options)
    except ProblemError as refusal:
        click.echo(f"error: {refusal}", err=True)
        status = REFUSED
    except OSError as error:
        click.echo(f"error: {_as_refusal(error)}", err=True)
        status = REFUSED
    gc.freeze()  # or the interpreter sweeps all of SymPy on its way out
    sys.exit(status)


@click.group(context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.version_option(__version__, prog_name="tubesym", message="%(prog)s %(version)s")
def commands() -> None:
    """Derive, cross-check and typeset solutions for heat transfer in tube flow.

    \b
    To start, in a browser:
      tubesym serve
    or here:
      tubesym example sinusoidal -o heater.toml
      tubesym report heater.toml

    Exit status: 0 if all is well, 1 for a wrong answer or a failed check, 2 if input is refused.
    """


@commands.command()
@click.argument("file", type=_PATH, required=False)
@click.option("--port", type=click.IntRange(0, 65535), default=8324, show_default=True, help="0 takes any free one.")
@click.option("--no-browser", is_flag=True, help="Only print the page's address.")
def serve(**options: object) -> None:
    """Open a page that solves the problem as you type it.

    With FILE, the page opens that file and can save it.
    """
    _run("serving", "serve", options)


@commands.command()
@click.argument("files", nargs=-1, type=_PATH, metavar="[FILE]...")
@_output("The folder to write the site into.", type=_PATH, required=True)
@click.option("--practice", is_flag=True, help="Give each visitor a version to try, with the solution only on request.")
def site(**options: object) -> None:
    """Write the page as static files, which need no server and no Python.

    It offers these problems, or else the bundled ones. Building it needs Node.js, and the network the first time.
    """
    _run("publishing", "site", options)


@commands.command()
@_files
@_json
@click.option("--all", "with_all", is_flag=True, help="Give each result a line, as when the output goes to a file.")
@_set
def solve(**options: object) -> None:
    """Print the formulas, results, checks and warnings."""
    _run("solving", "solve", options)


@commands.command()
@_file
@click.option("--part", metavar="NAME", help="Print this part alone, as a problem of its own.")
@_set
def read(**options: object) -> None:
    """Print the problem as it was understood, in standard names.

    What was inferred is marked in comments. The output is a problem file with the same results.
    """
    _run("solving", "read", options)


@commands.command()
@_files
@_output(
    "A folder (by default this one), or a file whose suffix sets the format. Several problems in it make a manual."
)
@click.option(
    "--format", "form", type=click.Choice(["pdf", "tex", "md", "html"], case_sensitive=False), help="By default pdf."
)
@click.option("--fragment", is_flag=True, help="Write a LaTeX body to \\input, with a macro for each result.")
@click.option("--title", default="", help="The title of a manual.")
@_paper
@_detail
@_set
def report(**options: object) -> None:
    """Write the worked solution as PDF, LaTeX, Markdown or HTML.

    A FILE may be a folder of problem files.
    """
    _run("writing", "report", options)


@commands.command(context_settings={"ignore_unknown_options": True})
@click.argument("flux", metavar="[uniform|linear|sinusoidal|FORMULA]", required=False)
@click.option("--velocity", metavar="parabolic|slug|FORMULA", help="Derive T(r) and Nu for this velocity profile.")
@click.option("--held-wall", is_flag=True, help="With --velocity: at a uniform wall temperature, not under a flux.")
@click.option("--plates", type=click.Choice(["both", "one"]), help="With --velocity: between plates, so many heated.")
@click.option("--viscous-heating", is_flag=True, help="With --velocity: include the dissipation.")
@click.option("--latex", is_flag=True, help="Print a LaTeX document instead of plain text.")
def derive(**options: object) -> None:
    """Print the general derivation for a heat flux, or for a velocity profile.

    \b
    For example: tubesym derive "q0*exp(-beta*x)"
                 tubesym derive --velocity "1 - (r/R)^p"
    """
    _run("writing", "derive", options)


@commands.command()
@_files
@click.option(
    "--answer", "answers", multiple=True, metavar="NAME=VALUE", help="Judge this claim instead of the file's."
)
@click.option("--working", type=_PATH, help="Judge the lines of this text file instead of the file's working.")
@click.option("--part", metavar="NAME", help="The part that --working is for.")
@_output("Also write the verdicts as one document: .pdf, .tex, .md or .html.", type=_PATH)
@_json
@_set
def verify(**options: object) -> None:
    """Judge each printed answer and each line of a working.

    A FILE may be a folder of problem files. One that is refused does not stop the rest.
    """
    _run("verifying", "verify", options)


@commands.command()
@_file
@click.option("--grid", is_flag=True, help="Cross the entries instead of varying each on its own.")
@_output("The .csv or .xlsx file to write. By default the table is printed.", type=_PATH)
@_set
def sweep(**options: object) -> None:
    """Tabulate results over the file's [sweep], as CSV or .xlsx."""
    _run("studying", "sweep", options)


@commands.command()
@_file
@click.option(
    "-n",
    "count",
    type=click.IntRange(1, 1_000_000),
    default=200,
    show_default=True,
    help="Sets of inputs for each part.",
)
@_seed
@_set
def stress(**options: object) -> None:
    """Run every check at many random inputs, and show the worst."""
    _run("studying", "stress", options)


@commands.command()
@click.argument("files", nargs=-1, required=True, type=_PATH, metavar="FILE...")
@click.option("-n", "count", type=click.IntRange(1, limits.VERSIONS), help="The number of versions.")
@click.option("--class", "class_list", type=_PATH, metavar="SHEET", help="The class list: a version for each student.")
@_seed
@click.option("--apart", is_flag=True, help="Draw versions whose answers differ from their neighbours'.")
@click.option(
    "--quiz",
    "quizzes",
    multiple=True,
    type=click.Choice(["moodle", "canvas"], case_sensitive=False),
    help="Also write a pool for this platform.",
)
@click.option("--title", default="", help="The heading of each sheet.")
@_output("The folder to write the set into.", type=_PATH, required=True)
@_paper
@_detail
@click.option("--force", is_flag=True, help="Replace a different set in that folder.")
def assign(**options: object) -> None:
    """Make a version for each student from each file's [vary]."""
    _run("teaching", "assign", options)


@commands.command()
@click.argument("source", type=_PATH, metavar="FILE_OR_DIR")
@click.argument("sheet", type=_PATH, metavar="SHEET")
@_output("The .csv or .xlsx file to write. By default the marks are printed.", type=_PATH)
@click.option(
    "--column",
    "mapped",
    multiple=True,
    metavar='"HEADING=NAME [unit]"',
    help='Say what a column or question asks for: --column "Response 1=Tmo [°C]".',
)
@click.option("--encoding", default="", metavar="NAME", help="Of a CSV file that is not UTF-8, such as windows-1250.")
@click.option("--gradebook", type=_PATH, metavar="PATH", help="Also write a CSV file of just the names and totals.")
@click.option("--feedback", type=_PATH, metavar="DIR", help="Write a page for each student into this folder.")
@click.option("--with-solution", is_flag=True, help="End each such page with that student's own solution.")
@click.option(
    "--format", "form", type=click.Choice(["pdf", "html"], case_sensitive=False), default="pdf", help="Of those pages."
)
@_paper
def grade(**options: object) -> None:
    """Mark a class's answers, and count its commonest slips.

    SHEET is CSV or .xlsx, with a row for each student: a name, a version if the first argument is a set from assign,
    and a column for each answer, headed like "Tmo [°C]". It may also be a quiz's responses, as Moodle, Canvas,
    Blackboard, Brightspace, Qualtrics, Gradescope or Google Forms exports them.
    """
    _run("teaching", "grade", options)


@commands.command()
@click.argument("name", required=False)
@_output("The file to save it as, or a folder to save it in. By default it is printed.")
@click.option("--force", is_flag=True, help="Replace a different file of that name.")
def example(**options: object) -> None:
    """List the bundled problems, or print or save one to start from."""
    _run("examples", "example", options)


@with_a_roomy_stack
def main() -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the matrices are tiny, and starting threads takes longer
    gc.set_threshold(300_000)  # solving, too, makes many objects and little garbage
    stop_on_signals()
    guard_streams()
    commands(prog_name="tubesym")
