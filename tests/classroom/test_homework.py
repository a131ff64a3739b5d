"""A whole round: sheets, points, quizzes and feedback. Expected values come from the energy balance."""

import csv
import math
import re
import struct
import zipfile
import zlib
from pathlib import Path
from xml.etree import ElementTree

import pytest
from support import entries, pdf_text, refusal, write

import tubesym

HEATER = {
    "title": "A heater",
    "D": "25 mm",
    "L": "4 m",
    "mdot": "0.05 kg/s",
    "cp": "4180 J/kg·K",
    "Tmi": "20 °C",
    "flux": "12 kW/m²",
    "h": "900 W/m²·K",
    "find": ["q", "Tmo"],
    "points": {"q": 2, "Tmo": 3},
}
VARIED = {**HEATER, "vary": {"L": {"from": "2 m", "to": "9 m", "step": "0.5 m"}}}
WARMER = {**entries(VARIED, flux=None, points=None), "title": "A warmer", "Ts": "90 °C"}
HEAT = 12e3 * math.pi * 0.025 * 4


def png(width, height):
    def chunk(kind, data):
        return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))

    head = chunk(b"IHDR", struct.pack(">IIBBBBB", width, height, 8, 0, 0, 0, 0))
    return (
        b"\x89PNG\r\n\x1a\n" + head + chunk(b"IDAT", zlib.compress(bytes(height * (width + 1)))) + chunk(b"IEND", b"")
    )


def rows_of(path):
    return list(csv.DictReader(Path(path).read_text("utf-8-sig").splitlines()))


def sheet(path, rows):
    with open(path, "w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(rows)
    return path


def text_of(problem, detail="brief"):
    html = tubesym.solve(tubesym.Problem(**problem)).html(detail)
    return " ".join(re.sub(r"<style.*?</style>|<[^>]*>", " ", html, flags=re.DOTALL).split())


def right_answers(length):
    heat = 12e3 * math.pi * 0.025 * length
    rise = 70 * (1 - math.exp(-900 * math.pi * 0.025 * length / 209))
    return [f"{each:.5g}" for each in (heat, 20 + heat / 209, 209 * rise, 20 + rise)]


def test_a_question_has_every_given_and_no_result():
    text = text_of(HEATER, "question")
    assert all(given in text for given in ("25", "0.05", "4180", "900", "12", "[5 points]"))
    assert "3770" not in text and "38.0" not in text


def test_a_scheme_has_the_value_of_a_slip():
    assert re.search(
        rf"{HEAT / 2:.0f} ?W 0 Slip: the radius was used", text_of(HEATER, "scheme").replace("\u00a0", " ")
    )


def test_the_authors_texts_stay_text_but_for_their_mathematics():
    own = {
        "statement": "It costs $5 or $10, and $c_p$ is {cp}.",
        "comments": "<b>Mind</b> $\\evil{x}$",
        "assumptions": ["No leaks"],
    }
    html = tubesym.solve(tubesym.Problem(**HEATER, **own)).html()
    assert "$5 or $10" in html and "$c_p$" not in html and "No leaks." in html
    assert "&lt;b&gt;Mind&lt;/b&gt; $\\evil{x}$" in html
    assert "Mind" not in text_of({**HEATER, **own}, "question")


@pytest.mark.parametrize(
    ("points", "words"), [({"dp": 2}, "not asked for"), ({"q": -1}, "cannot be worth"), (3, "must say")]
)
def test_points_are_checked(points, words):
    assert words in str(refusal(HEATER, points=points))


def test_a_parameter_may_still_be_called_points():
    problem = tubesym.Problem(**entries(HEATER, points="12 kW/m²", flux="points"))
    assert tubesym.solve(problem).results["q"] == pytest.approx(HEAT)


def test_a_figure_is_read_only_from_beside_the_problem(run):
    Path("course").mkdir()
    for path in ("secret.png", "course/rig.png"):
        Path(path).write_bytes(png(40, 20))
    Path("course/link.png").symlink_to(Path("secret.png").resolve())
    for name in ("../secret.png", str(Path("secret.png").resolve()), "link.png"):
        assert "does not lie in" in run("solve", write("course/a.toml", {**HEATER, "figure": name})).output
    path = write("course/a.toml", {**HEATER, "figure": "rig.png"})
    assert [run("report", path, "--format", form).exit_code for form in ("pdf", "html", "tex")] == [0, 0, 0]
    assert "data:image/png" in Path("a.html").read_text("utf-8")


def test_a_chosen_plot_has_a_curve_for_each_value():
    sweep = {"L": {"from": "1 m", "to": "5 m", "steps": 5}, "flux": ["5 kW/m²", "10 kW/m²"]}
    problem = tubesym.Problem(**HEATER, sweep=sweep, plot={"result": "q", "against": "L", "curves": "flux"})
    assert (
        f"10,000 W/m²: from {1e4 * math.pi * 0.025:.4g} to {5e4 * math.pi * 0.025:.4g}" in tubesym.solve(problem).html()
    )
    assert "List them under [sweep]" in str(refusal(HEATER, plot={"result": "q", "against": "L"}))


def test_an_iterated_unknown_is_shown_by_trials():
    problem = entries(WARMER, h=None, cp=None, vary=None, find=None, fluid="water", mdot="?", Tmo="50 °C")
    brief, full = text_of(problem), text_of(problem, "full")
    assert "Trial" in brief and "bracketed" not in brief and "bracketed" in full


def test_follow_through_earns_unless_the_error_is_empty_of_work(run):
    heats = (HEAT, HEAT / 2, 0, HEAT * 1000)
    answers = sheet("a.csv", [["name", "q [W]", "Tmo [°C]"], *([q, f"{q:.5g}", f"{20 + q / 209:.5g}"] for q in heats)])
    run("grade", write("a.toml", HEATER), answers, "-o", "marks.csv")
    assert [row["points"] for row in rows_of("marks.csv")] == ["5", "3", "0", "0"]


def test_a_literal_value_in_the_statement_earns_a_warning(run):
    path = write("a.toml", {**VARIED, "statement": "A tube is 4 m long."})
    assert 'says "4 m", and L is varied' in run("assign", path, "-n", 1, "-o", "set").output


@pytest.fixture
def homework(run):
    names = ["../first", "twin", "twin"]
    students = sheet("class.csv", [["Name", "ID"], *([name, n] for n, name in enumerate(names, 101))])
    files = write("a.toml", VARIED), write("b.toml", WARMER)
    result = run("assign", *files, "--class", students, "--quiz", "moodle", "--quiz", "canvas", "-o", "set")
    assert result.exit_code == 0 and "copying" not in result.output, result.output
    return [
        (row, [*right_answers(float(row["P1.L [m]"]))[:2], *right_answers(float(row["P2.L [m]"]))[2:]])
        for row in rows_of("set/key.csv")
    ]


def test_a_class_is_marked_by_its_ids_and_each_gets_a_page(run, homework):
    typed = [answers for _, answers in homework]
    typed[2] = typed[1]
    header = ["Name", "ID", "1. q [W]", "1. Tmo [°C]", "2. q [W]", "2. Tmo [°C]"]
    rows = [[row["Name"], row["ID"], *answers] for (row, _), answers in zip(homework, typed, strict=True)]
    result = run(
        "grade",
        "set",
        sheet("a.csv", [header, *rows]),
        "--gradebook",
        "g.csv",
        "--feedback",
        "pages",
        "--with-solution",
    )
    assert "1 student gave another version's answers" in result.output
    assert [(row["ID"], row["points"]) for row in rows_of("g.csv")] == [("101", "7"), ("102", "7"), ("103", "0")]
    pages = sorted(Path("pages").iterdir())
    assert [page.name for page in pages] == ["1-first.pdf", "2-twin.pdf", "3-twin.pdf"]
    assert "twin" not in pdf_text(pages[0]) and "7 of 7 points" in pdf_text(pages[0])


def test_moodles_responses_are_marked_with_no_options(run, homework):
    texts = [
        each.findtext("questiontext/text")
        for each in ElementTree.parse("set/moodle.xml").findall("question[@type='cloze']")
    ]
    assert len(texts) == 6
    weight, value, margin = re.search(r"\{(\d+):NUMERICAL:=([\d.]+):([\d.]+)#", texts[0]).groups()
    assert (
        weight == "2"
        and float(value) == pytest.approx(float(homework[0][1][0]), rel=1e-4)
        and float(margin) < 0.01 * float(value)
    )
    first, second = homework[0][1], homework[2][1]
    asked = [re.sub("<[^>]*>", " ", text) for text in (texts[0], texts[5])]
    row = ["x", asked[0], f"part 1: {first[0]}; part 2: {first[1]}", asked[1], f"part 1: {second[2]}; part 2: "]
    responses = sheet("r.csv", [["Last name", "Question 1", "Response 1", "Question 2", "Response 2"], row])
    run("grade", "set", responses, "-o", "marks.csv")
    assert rows_of("marks.csv")[0]["points"] == "6"


def test_canvass_responses_are_marked_with_no_options(run, homework):
    with zipfile.ZipFile("set/canvas.zip") as archive:
        [quiz] = (
            ElementTree.fromstring(archive.read(name)) for name in archive.namelist() if name.startswith("tubesym")
        )
    items = quiz.findall(".//{*}item")
    assert len(items) == 12 and len(quiz.findall(".//{*}selection_number")) == 4
    heat = homework[1][1][0]
    assert float(items[1].findtext(".//{*}vargte")) < float(heat) < float(items[1].findtext(".//{*}varlte"))
    asked = [f"{n}: {re.sub('<[^>]*>', ' ', item.findtext('.//{*}mattext'))}" for n, item in enumerate(items[:2], 500)]
    responses = sheet("r.csv", [["name", asked[0], "2.0", asked[1], "2.0"], ["x", "", "", heat, "2.0"]])
    run("grade", "set", responses, "-o", "marks.csv")
    assert rows_of("marks.csv")[0]["points"] == "2"


def test_a_part_states_what_it_changes_and_mathematics_hides_no_given():
    parts = {"a": {}, "b": {"flux": "9.75 kW/m²"}}
    text = text_of(
        {**HEATER, "h": "875 W/m²·K", "statement": "The flux is {flux}, and $\\bar{h}$ is uniform.", "parts": parts},
        "question",
    )
    assert "9.75" in text and re.search(r"coefficient is h = 875", text)


def test_an_error_is_followed_into_a_later_part(run):
    path = write("a.toml", HEATER, parts={"a": {}, "b": {"Tmi": "a.Tmo"}})
    rows = [["x", f"{first:.5g}", f"{first + HEAT / 209:.5g}"] for first in (20 + HEAT / 418, 20)]
    run("grade", path, sheet("a.csv", [["name", "a.Tmo [°C]", "b.Tmo [°C]"], *rows]), "-o", "marks.csv")
    assert [row["points"] for row in rows_of("marks.csv")] == ["3", "0"]


def test_a_student_who_cannot_be_told_gets_no_total(run, homework):
    rows = [[row["Name"], answers[0]] for row, answers in homework]
    result = run("grade", "set", sheet("a.csv", [["Name", "1. q [W]"], *rows]), "--gradebook", "g.csv")
    assert "2 students could not be matched" in result.output
    assert [row["points"] for row in rows_of("g.csv")] == ["2", "", ""]
