"""A fault in the printing is a failed check, wherever the solution is shown."""

from dataclasses import replace

import pint
import pytest
import sympy as sp
from support import DERIVATIONS

import tubesym
from tubesym.cli import writing
from tubesym.cli.solving import solve
from tubesym.maths.notation import Chained
from tubesym.maths.symbols import Symbol
from tubesym.problem import display
from tubesym.quantities import kinds
from tubesym.quantities.units import Unit
from tubesym.render.document import Paragraph
from tubesym.render.proofread.lines import NAME, Proofreader
from tubesym.render.proofread.units import from_si
from tubesym.render.report import page
from tubesym.render.report.assemble import DETAILS, checked_solutions
from tubesym.render.report.page import Page
from tubesym.render.typeset import layout
from tubesym.render.writers.plain_math import plain

SINE = """
D = "1 in"
L = "10 ft"
mdot = "900 lbm/h"
cp = "1 Btu/lbm·°F"
h = "300 Btu/h·ft²·°F"
Tmi = "70 °F"
q0 = "5000 Btu/h·ft²"
flux = "q0*sin(pi*x/L)"
find = ["q", "Tmo", "Ts(x)"]
"""


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    file = tmp_path_factory.mktemp("proofreading") / "sine.toml"
    file.write_text(SINE, encoding="utf-8")
    return file


@pytest.fixture(scope="module")
def solution(path):
    return tubesym.solve(tubesym.load(path))


def check_of(solution, detail):
    _, [solved] = checked_solutions([solution._explained], detail=detail)
    [check] = [check for check in solved.parts[0].checks if check.name == NAME]
    return check


def q_a_tenth_too_large(patch):
    right = Page.value

    def value(self, name):
        if name == "q":
            return self.amount(self.part.values[name] * 1.1, kinds.POWER)
        return right(self, name)

    patch.setattr(Page, "value", value)


def wrong_conversion(patch):
    right = Unit.from_si
    patch.setattr(Unit, "from_si", lambda self, value, is_absolute: right(self, value, is_absolute) * 1.002)


def unit_of_another_kind(patch):
    patch.setattr(page, "as_printed", lambda unit: display.as_printed(unit).replace("Btu/h", "Btu"))


def sin_as_cos(patch):
    patch.setitem(layout._FUNCTIONS, "sin", "cos")


def minus_as_plus(patch):
    patch.setattr(layout, "_MINUS", layout.Sign("+"))


def brackets_lost(patch):
    patch.setattr(layout, "fenced", lambda body: body if isinstance(body, page.Row) else layout.Fenced(body))


def wrong_number_put_in(patch):
    right = Page._put_in

    def put_in(self, name, digits, unit):
        if name == "L":
            return self.amount(self.part.values[name] * 2, kinds.LENGTH, digits, True, unit)
        return right(self, name, digits, unit)

    patch.setattr(Page, "_put_in", put_in)


def wrong_formula_for_the_numbers(patch):
    right = Page._substituted
    patch.setattr(Page, "_substituted", lambda self, name, formula: right(self, name, 2 * formula))


IN_ANSWERS = [q_a_tenth_too_large, wrong_conversion, unit_of_another_kind, sin_as_cos, minus_as_plus]
IN_STEPS = [brackets_lost, wrong_number_put_in, wrong_formula_for_the_numbers]


@pytest.mark.parametrize("detail", DETAILS)
def test_a_right_page_passes_and_is_read_whole(solution, detail):
    check = check_of(solution, detail)
    assert check.passed
    assert "not read back" not in check.method


def test_the_table_of_checks_says_how_much_was_read(solution):
    assert check_of(solution, "full").method in solution.html("full")


@pytest.mark.parametrize(
    ("plant", "detail"),
    [
        (plant, detail)
        for detail in DETAILS
        if detail != "question"
        for plant in IN_ANSWERS + IN_STEPS * (detail != "answers")
    ],
)
def test_a_planted_fault_fails_in_the_document_and_in_python(solution, monkeypatch, plant, detail):
    assert check_of(solution, detail).passed
    plant(monkeypatch)
    with pytest.warns(RuntimeWarning, match=NAME):
        html = solution.html(detail)
    assert "A check FAILED" in html
    assert "is proved" not in html


def test_report_and_derive_exit_with_1(path, tmp_path, monkeypatch, capsys):
    def report():
        return writing.report((path,), str(tmp_path / "sine.html"), None, False, "", "a4", "brief", ())

    assert report() == 0
    sin_as_cos(monkeypatch)
    assert report() == 1
    assert f"CHECK FAILED: {NAME}" in capsys.readouterr().err
    assert writing.derive("sinusoidal", None, False, None, False, False) == 1


def test_solve_reads_its_numbers_back(path, monkeypatch, capsys):
    assert solve((path,), False, False, ()) == 0
    wrong_conversion(monkeypatch)
    assert solve((path,), False, False, ()) == 1
    assert f"CHECK FAILED: {NAME}" in capsys.readouterr().out
    with pytest.warns(RuntimeWarning, match=NAME):
        repr(tubesym.solve(tubesym.load(path)))


def test_what_is_unknown_to_the_reader_is_counted_and_does_not_fail(solution):
    sheet, reader = Page(solution._explained.parts[0]), Proofreader()
    unknown_unit = replace(sheet.value("L"), unit="cubit")
    reader.read([Paragraph((sheet.layout(sp.Function("J0")(Symbol("L"))), unknown_unit))])
    check = reader.proofs["main"].check()
    assert check.passed
    assert "2 not read back" in check.method


@pytest.mark.parametrize(
    ("unit", "kind", "in_pint"),
    [
        ("Btu/h·ft²·°F", kinds.COEFFICIENT, "Btu_it/hour/foot**2/delta_degF"),
        ("lbm/ft·h", kinds.VISCOSITY, "pound/foot/hour"),
        ("psi", kinds.PRESSURE, "psi"),
        ("hp", kinds.POWER, "horsepower"),
        ("gpm", kinds.VOLUME_FLOW, "gallon/minute"),
    ],
)
def test_units_have_the_sizes_that_pint_gives(unit, kind, in_pint):
    si = pint.Quantity(1, in_pint).to_base_units().magnitude
    assert from_si(si, kind, unit) == pytest.approx(1, rel=1e-12)


def test_a_double_pipe_is_printed_in_full_and_read_back():
    assert check_of(tubesym.solve(tubesym.load(DERIVATIONS / "double-pipe.toml")), "full").passed


def test_a_negative_factor_is_not_printed_as_a_subtraction(solution):
    assert plain(Page(solution._explained.parts[0]).layout(Chained(Symbol("h"), -Symbol("L")))) == "h (−L)"
