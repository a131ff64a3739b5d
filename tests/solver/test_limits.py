"""Profiles at points, uncertainties and limits, beside the energy balance worked by hand."""

import math
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl import Workbook
from support import CAPACITY, PERIMETER, Q0, SINE, TMI, TUBE, D, H, L, codes, entries, refusal, solved, write

import tubesym
from tubesym.live.jobs import Job
from tubesym.live.work import reply_to
from tubesym.solver import allowed, uncertainty

RISE = 2 * D * L * Q0 / CAPACITY
RAMP_HEAT = PERIMETER * 4 * 5500


def at_points(*pairs, field="value", unit=" kW/m²"):
    return [{"x": f"{x} m", field: f"{value}{unit}"} for x, value in pairs]


@settings(max_examples=8)
@given(st.lists(st.integers(0, 20), min_size=2, max_size=6))
def test_any_flux_at_points_follows_the_trapezoid_rule(values):
    places, fine = np.linspace(0, L, len(values)).round(3), np.linspace(0, L, 40_001)
    flux = 1e3 * np.interp(fine, places, values)
    mean = TMI + PERIMETER / CAPACITY * np.append(0, np.cumsum((flux[1:] + flux[:-1]) / 2 * np.diff(fine)))
    found = solved(flux=at_points(*zip(places, values, strict=True))).results
    assert (found["Tmo"], found["Ts_max"]) == pytest.approx((mean[-1], max(mean + flux / H)), abs=1e-3)


def test_a_repeated_x_is_a_jump_and_points_may_pass_the_outlet():
    found = solved(flux=at_points((0, 8), (1, 8), (1, 2), (9, 2))).results
    assert found["q"] == pytest.approx(PERIMETER * 14e3)


def test_a_wall_temperature_at_points():
    rate, slope = H * PERIMETER / CAPACITY, 10
    found = solved(Ts=at_points((0, 25), (1, 35), (4, 65), unit=" °C")).results
    assert found["Tmo"] == pytest.approx(TMI + slope * L - slope / rate * (1 - math.exp(-rate * L)))


@pytest.mark.parametrize("field", ["factor", "value"])
def test_peaking_factors_take_their_scale_from_the_total(field):
    found = solved(q="3 kW", flux=at_points((0, 1), (4, 3), field=field, unit="")).results
    assert found["Ts_max"] == pytest.approx(TMI + 3000 / CAPACITY + 1.5 * 3000 / (PERIMETER * L * H))


@pytest.mark.parametrize(
    ("pairs", "words"),
    [
        ([(0, 1), (3, 1), (2, 1), (4, 1)], "point 3, at 2 m, lies before"),
        ([(1, 1), (4, 1)], "extrapolated back to the inlet"),
        ([(0, 1), (3, 1)], "extrapolated to the outlet"),
        ([(0, 1), (2, 1), (2, 2), (2, 3), (4, 1)], "the third there"),
    ],
)
def test_points_that_will_not_do(pairs, words):
    assert words in str(refusal(flux=at_points(*pairs)))


@pytest.mark.parametrize(
    "text",
    [
        "x [mm],flux [kW/m²]\n0,2\n4000,9\n",
        "Rig 3\nz (m);q (W/m2)\n0;2000\n4,0;9000,0\n",
        "position\tflux\ncm\tW/m²\n0\t2,000\n400\t9,000\n",
    ],
)
def test_sheets_as_people_save_them(run, text):
    Path("rig.csv").write_text(text, encoding="utf-8-sig")
    assert solved(flux={"file": "rig.csv"}).results["q"] == pytest.approx(RAMP_HEAT)


def test_a_workbook_with_several_columns(run):
    book = Workbook()
    for row in (["x [m]", "run 1 [kW/m²]", "run 2 [kW/m²]"], [0, 1, 2], [4, None, 9]):
        book.active.append(row)
    book.save("rig.xlsx")
    assert "could be run 1 or run 2" in str(refusal(flux={"file": "rig.xlsx"}))
    assert "point 2 has a gap" in str(refusal(flux={"file": "rig.xlsx", "column": "run 1"}))
    assert solved(flux={"file": "rig.xlsx", "column": "run 2"}).results["q"] == pytest.approx(RAMP_HEAT)


def test_a_set_and_a_download_carry_the_points(run):
    sheet = "x [m],flux [kW/m²]\n0,2\n4,9\n"
    Path("rig.csv").write_text(sheet, encoding="utf-8")
    run("assign", write("a.toml", TUBE, flux={"file": "rig.csv"}, vary={"h": [900, 1000]}), "-n", 1, "-o", "set")
    text = Path(write("b.toml", TUBE)).read_text("utf-8") + 'flux = { file = "rig.csv" }\n'
    assert "has not been uploaded" in reply_to(Job("solve", text))["faults"][0]["cause"]
    Path("c.toml").write_text(reply_to(Job("solve", text, uploads={"rig.csv": sheet.encode()}))["whole"], "utf-8")
    Path("rig.csv").unlink()
    for path in ("set/v01.toml", "c.toml"):
        assert tubesym.solve(tubesym.load(path)).results["q"] == pytest.approx(RAMP_HEAT)


def test_uncertainties_add_as_squares_in_any_unit():
    found = solved(SINE, mdot="0.025 kg/s ± 1 g/s", q0="10 kW/m² ± 3 %", Tmi="77 ± 0.9 °F")
    assert found.uncertainties["Tmo"] == pytest.approx(math.hypot(0.04 * RISE, 0.03 * RISE, 0.5), rel=1e-5)
    assert found.results["Tmo"] == pytest.approx(TMI + RISE) and not codes(found)
    assert "132.1 ± 2.9 °F" in repr(found)


def test_an_uncertain_result_reaches_its_unknown():
    found = solved(Ts="90 °C", L="?", Tmo="60 ± 1 °C")
    assert found.uncertainties["L"] == pytest.approx(CAPACITY / (H * PERIMETER * 30), rel=1e-4)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"flux": "q0*(1 - c^2)", "c": "0 ± 0.2"}, "stationary point"),
        ({"flux": "q0", "h": None, "k": 0.6, "mu": 3.5e-4, "Pr": 2.4, "mdot": "0.025 ± 0.002 kg/s"}, "regime"),
    ],
)
def test_sampling_says_where_first_order_misleads(changes, words):
    assert any(words in each.message for each in solved(SINE, **changes).warnings if each.code == "uncertainty")


def test_a_wrong_slope_fails_the_check(monkeypatch):
    true = uncertainty._at
    monkeypatch.setattr(uncertainty, "_at", lambda worked, steps, names: true(worked, 1.1 * steps, names))
    with pytest.warns(RuntimeWarning, match="Uncertainty"):
        tubesym.solve(tubesym.Problem(**entries(SINE, mdot="0.025 ± 0.001 kg/s")))


def test_each_limit_has_its_margin_and_its_place():
    wall = 5 + 5e3 * PERIMETER * L / CAPACITY  # above the inlet
    found = solved(flux="5 ± 0.5 kW/m²", T_safe="60 °C", require=["Ts <= T_safe - 2 °C", "30 °C < Tmo <= 45 °C"])
    margins = [33 - wall, wall - 10, 25 - wall]
    assert [each.margin for each in found.requirements] == pytest.approx(margins)
    assert [(each.met, each.could_overturn) for each in found.requirements] == [
        (True, True),
        (True, False),
        (False, True),
    ]
    assert found.requirements[0].position == L and codes(found) == {"unmet", "near-limit"}


def test_a_sweep_marks_the_rows_that_miss_a_limit():
    problem = tubesym.Problem(**SINE, require=["Tmo <= 60 °C"], sweep={"mdot": [0.01, 0.03]})
    assert tubesym.sweep(problem)[0].notes == ["unmet: Tmo <= 60 °C", ""]


def test_every_allowed_interval_is_found():
    """The flux rises with (c - 2)², so the outlet is warm enough on either side of 2."""
    found = solved(flux="q0*(c - 2)^2", q0="1 kW/m²", c="?", require=["Tmo >= 30 °C", "c <= 10", "c >= -10"])
    reach = math.sqrt(5 * CAPACITY / (1e3 * PERIMETER * L))
    assert np.ravel(found.allowed["c"]) == pytest.approx([-10, 2 - reach, 2 + reach, 10])


def test_an_open_end_and_a_bound_in_symbols():
    found = solved(SINE, mdot="?", require=["Tmo <= 60 °C"])
    assert found.allowed == {"mdot": [[pytest.approx(0.025 * RISE / 35), None]]}
    assert "mdot = 2*D*L*q0/(cp*(Tmo - Tmi))" in repr(found)


def test_a_refusal_names_only_the_limits_that_clash():
    words = refusal(SINE, mdot="?", require=["Tmo <= 40 °C", "q <= 1 MW", "Tmo >= 50 °C"]).cause
    assert "Tmo <= 40 °C" in words and "Tmo >= 50 °C" in words and "MW" not in words
    assert "Give h" in str(refusal(SINE, mdot="?", h=None, require=["Ts_max <= 60 °C"]))


def test_a_misplaced_end_fails_the_check(monkeypatch):
    monkeypatch.setattr(allowed, "_HALVINGS", 1)
    with pytest.warns(RuntimeWarning, match="Allowed range"):
        tubesym.solve(tubesym.Problem(**entries(SINE, mdot="?", require=["Tmo <= 60 °C"])))


def test_uncertainty_comes_through_an_earlier_part_and_a_given_formula():
    """The two tubes share one flow, so their errors add, and not as squares."""
    series = solved(SINE, mdot="0.025 ± 0.001 kg/s", parts={"a": {}, "b": {"Tmi": "a.Tmo"}})
    assert series.parts["b"].uncertainties["Tmo"] == pytest.approx(2 * 0.04 * RISE, rel=1e-5)
    assert solved(P="4 ± 0.2 kW", q="0.8*P").uncertainties["Tmo"] == pytest.approx(160 / CAPACITY, rel=1e-5)


def test_an_end_may_be_a_change_of_regime():
    found = solved(h=None, mu=8e-4, k=0.61, D=0.01, L=2, flux=2e4, mdot="?", require=["Ts_max <= 80 °C"])
    assert found.allowed == {"mdot": [[pytest.approx(2300 * math.pi * 0.01 * 8e-4 / 4), None]]}
    assert "with a jump past" in repr(found)


@pytest.mark.parametrize("flux", [None, at_points((0, 1), (4, 3), field="factor", unit="")])
def test_the_allowed_power(flux):
    found = solved(flux=flux, q="?", require=["35 °C <= Tmo <= 45 °C"])
    assert found.allowed == {"q": [pytest.approx([10 * CAPACITY, 20 * CAPACITY])]}
