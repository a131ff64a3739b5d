"""The terminal, the shell, the disk and the user's settings change nothing."""

import html
import os
import re
import signal
import stat
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import cmarkgfm
import pytest
from support import DERIVATIONS, SINE, TUBE, entries, needs_tex, pdf_text, pdflatex, solved, write

import tubesym
from tubesym.files.text_files import decode
from tubesym.render.document import Document, Paragraph
from tubesym.render.typeset.nodes import Letter, Number
from tubesym.render.writers import markdown
from tubesym.render.writers.latex_text import escaped
from tubesym.render.writers.spelling import spelled_for
from tubesym.studies.parallel import cores

TUBESYM = [sys.executable, "-m", "tubesym"]
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's terminals, signals and devices")
pytestmark = pytest.mark.usefixtures("run")  # for its empty folder


def command(*arguments, env=(), **options):
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
    return subprocess.run([*TUBESYM, *arguments], env=os.environ | dict(env), encoding="utf-8", **options)


def contents(folder):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir()}


def test_a_report_does_not_load_matplotlib():
    """So neither its settings nor a backend that it would refuse can change a report."""
    script = "import sys, tubesym; solution = tubesym.solve(tubesym.load('p.toml'))"
    script += "; [solution.report('p.' + form) for form in ('pdf', 'tex', 'md', 'html')]; print(*sys.modules)"
    write("p.toml")
    loaded = subprocess.check_output([sys.executable, "-c", script], env=os.environ | {"MPLBACKEND": "absent"}).split()
    assert b"typst" in loaded and b"matplotlib" not in loaded


@needs_tex
def test_latex_sets_european_letters_and_common_signs(run):
    text = "ą Ę ų ș ț đ þ ð ī ệ Q̇ « » £ € ¥ ¢ © ® ™ ‰ ℃ ℉ ∆ ∂ Ω ≪ ⌀ ⅜ ㎡ Tₘ ﬁ ΑΞυς"
    latin_1 = " ".join(map(chr, range(0xA1, 0x100)))
    write("p.toml", title=text, source=f"costs $5 {text}", statement=f"{text} {latin_1}")
    assert run("report", "p.toml", "-o", "p.tex").stderr == ""
    assert pdflatex("p.tex") == []
    assert "costs$5" in re.sub(r"\s", "", pdf_text("p.pdf")) and "U+" not in pdf_text("p.pdf")


def test_latex_keeps_powers_and_fractions_apart_from_digits():
    assert escaped("1⅜") == r"1$\frac{3}{8}$"
    assert escaped("㎡") == "{m${}^{2}$}"


def damaged_by_github(source):
    """The formulas that GitHub's parser does not hand on as they were written."""
    page = html.unescape(cmarkgfm.github_flavored_markdown_to_html(source))
    formulas = re.findall(r"\$\$\n.*?\n\$\$|\$[^$]+\$", source, re.DOTALL)
    assert formulas
    return [formula for formula in formulas if re.sub("`(.*)`", r"<code>\1</code>", formula) not in page]


@pytest.mark.parametrize("name", sorted(path.name for path in DERIVATIONS.glob("*.toml")))
def test_github_leaves_the_mathematics_whole(run, name):
    run("report", DERIVATIONS / name, "-o", "p.md")
    assert damaged_by_github(Path("p.md").read_text(encoding="utf-8")) == []


def test_backticks_are_for_github_and_never_for_a_notebook():
    solution = solved(entries(TUBE, flux="peak_flux*x/L", peak_flux="1 kW/m²"))
    solution.report("p.md")
    source = Path("p.md").read_text(encoding="utf-8")
    assert "$`" in source and damaged_by_github(source) == []
    assert "`" not in solution._repr_markdown_() and "$$" in solution._repr_markdown_()


def test_mathematics_stands_where_github_looks_for_it():
    text = ("a", Letter("x"), "b/", Letter("y"), " (", Number("5", 0, "%"), ")")
    assert markdown.write(Document("", [Paragraph(text)]), str) == "a $x$ b/$`y`$ ($`5\\ \\mathrm{\\%}`$)\n"


@pytest.mark.parametrize("saved_as", ["utf-16", "utf-8"])
@pytest.mark.parametrize("page", [437, 850, 852, 857, 866, 737, 775, 862, 874, 932, 936, 949, 950, 1250, 1251, 1252])
def test_examples_redirected_in_powershell_are_read_as_printed(page, saved_as):
    for path in DERIVATIONS.glob("*.toml"):
        text = path.read_text(encoding="utf-8")
        garbled = text.encode().decode(f"cp{page}").replace("\n", "\r\n")
        assert decode(garbled.encode(saved_as)) == text


def test_a_garbled_file_may_be_edited_afterwards():
    added = 'title = "рад Zoë"\nTs = "−5 °C"\n'
    assert decode(f'Tmi = "25 ┬░C"\n{added}'.encode("utf-16")) == f'Tmi = "25 °C"\n{added}'


@pytest.mark.parametrize("text", ["рад", "管路 路 25 °C", "ﾂｰﾙ", "Ã© is a mistake", "┬─┬ 3 m²"])
def test_sound_text_is_not_mended(text):
    assert decode(text.encode("utf-16")) == text


def test_an_example_is_saved_and_replaces_no_work(run):
    original = (DERIVATIONS / "sinusoidal.toml").read_bytes()
    assert run("example", "sinusoidal", "-o", "new/").exit_code == 0
    assert contents("new") == {"sinusoidal.toml": original}
    mine = Path(write("p.toml")).read_bytes()
    assert run("example", "sinusoidal", "-o", "p.toml").exit_code == run("example", "-o", "q.toml").exit_code == 2
    assert Path("p.toml").read_bytes() == mine
    assert run("example", "sinusoidal", "-o", "p.toml", "--force").exit_code == 0
    assert Path("p.toml").read_bytes() == original


@pytest.mark.parametrize(
    ("encoding", "text", "shown"),
    [
        ("latin-1", "−25 °C, 3 W/m²·K⁴, 10¹⁰, 10⁻³", "-25 °C, 3 W/m²·K^4, 10^10, 10^-3"),
        ("ascii", "−25 ℃ ± 1½ μm ≤ 2×10⁵ W/m²·K", "-25 degC +/- 1 1/2 um <= 2*10^5 W/m^2*K"),
        ("ascii", "π ṁ μ ΔT q″ Zoë 热", "pi mdot mu DeltaT q'' Zoe [U+70ED]"),
    ],
)
def test_what_a_terminal_lacks_is_spelled_out(encoding, text, shown):
    assert spelled_for(encoding, text) == shown


@on_linux
@pytest.mark.parametrize(("encoding", "shown"), [("latin-1", "-25.00 °C"), ("ascii", "-25.00 degC")])
def test_a_narrow_terminal_keeps_the_sign(encoding, shown):
    write("p.toml", Tmi="-25 °C", find=["Tm(0 m)"])
    screen, terminal = os.openpty()
    env = os.environ | {"PYTHONIOENCODING": encoding}
    printed = b""
    with subprocess.Popen([*TUBESYM, "solve", "p.toml"], stdout=terminal, env=env), suppress(OSError):
        os.close(terminal)
        while chunk := os.read(screen, 4096):
            printed += chunk
    os.close(screen)
    assert shown in printed.decode(encoding) and b"?" not in printed and b"U+" not in printed


@on_linux
@pytest.mark.parametrize("mode", [0o600, 0o664])
def test_a_replaced_file_keeps_its_mode_and_its_link(run, mode):
    Path("real.toml").touch()
    Path("real.toml").chmod(mode)
    Path("link.toml").symlink_to("real.toml")
    assert run("example", "sinusoidal", "-o", "link.toml").exit_code == 0
    status = Path("real.toml").stat()
    assert stat.S_IMODE(status.st_mode) == mode and status.st_size > 0 and Path("link.toml").is_symlink()


@on_linux
@pytest.mark.parametrize(
    "place", ["n" * 300 + ".md", "new/" + "n" * 300 + ".md", "n" * 300 + "/p.md", "loop.md", "loop.md/p.md"]
)
@pytest.mark.parametrize(
    "arguments",
    ["report p.toml -o {}", "sweep p.toml -o {}", "example sinusoidal -o {}", "solve {}", "grade {} p.toml"],
)
def test_impossible_names_are_refused(run, arguments, place):
    write("p.toml", sweep={"h": [500]})
    Path("loop.md").symlink_to("loop.md")
    result = run(*arguments.format(place).split())
    assert result.exit_code == 2 and result.stderr.startswith("error: ")
    assert sorted(os.listdir()) == ["loop.md", "p.toml"] and Path("loop.md").is_symlink()


@on_linux
@pytest.mark.parametrize("name", ["n" * 252 + ".md", "热" * 84 + ".md"])
def test_the_longest_names_are_written(run, name):
    assert run("report", write("p.toml"), "-o", name).exit_code == 0 and Path(name).is_file()


def test_python_refuses_a_name_that_no_file_can_have():
    with pytest.raises(tubesym.ProblemError, match="name"):
        solved(SINE).report("a\0b.md")


@on_linux
def test_a_write_that_runs_out_of_room_keeps_the_old_file():
    import resource

    Path("p.toml").write_text("kept")
    arguments = ("example", "sinusoidal", "-o", "p.toml", "--force")
    result = command(
        *arguments,
        env={"PYTHONDONTWRITEBYTECODE": "1"},
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (50, 50)),
    )
    assert result.returncode == 2 and result.stderr.startswith("error: p.toml: the file cannot be written")
    assert contents(".") == {"p.toml": b"kept"}


@on_linux
@pytest.mark.parametrize("argument", ["example", "--help"])
def test_a_full_disk_and_a_closed_pipe(argument):
    with open("/dev/full", "w") as full:
        result = command(argument, stdout=full)
    assert result.returncode == 2 and re.fullmatch(r"error: .*No space left.*\n", result.stderr)
    reader, writer = os.pipe()
    os.close(reader)
    result = command(argument, stdout=writer)
    os.close(writer)
    assert (result.returncode, result.stderr) == (141, "")


@on_linux
@pytest.mark.skipif(cores() < 2, reason="one core has no workers")
@pytest.mark.parametrize(("name", "status"), [("SIGINT", 130), ("SIGTERM", 143), ("SIGKILL", -9)])
def test_a_signal_stops_the_workers_too(name, status):
    screen, terminal = os.openpty()
    with subprocess.Popen(
        [*TUBESYM, "stress", write("p.toml"), "-n", "1000"],
        stdout=subprocess.PIPE,
        stderr=terminal,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        os.close(terminal)
        try:
            shown = b""
            while b"sets of inputs" not in shown:  # then the workers are busy
                shown += os.read(screen, 1000)
            if name == "SIGINT":
                os.killpg(process.pid, signal.SIGINT)  # a terminal sends it to them all
            else:
                process.send_signal(getattr(signal, name))
            process.communicate(timeout=60)  # the pipe stays open while any worker lives
            with suppress(OSError):  # which is how a terminal says that nothing more will come
                while more := os.read(screen, 1000):
                    shown += more
        finally:
            os.close(screen)
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
    assert process.returncode == status and b"Traceback" not in shown
