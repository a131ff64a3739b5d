"""Profiles across the section, beside published values and integrations by SciPy."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.polynomial import Polynomial
from scipy.integrate import quad
from scipy.special import j0, j1, jn_zeros
from support import codes, entries, refusal, solved

import tubesym
from tubesym.radial import developed, solid
from tubesym.radial import given as given_profile

SECTION = {"D": "20 mm", "k": "0.5 W/m·K", "Tm": "50 °C", "flux": "1 kW/m²", "velocity_profile": "parabolic"}
PLATES = entries(SECTION, D=None, plate_spacing="10 mm")
HELD = {"flux": None, "Ts": "80 °C"}
OIL = {"viscous_heating": "included", "um": "1 m/s", "mu": "0.8 Pa·s", "rho": 900, "cp": 2000}
MEASURED = {"R": "10 mm", "u(r)": "0.1*(1 - (r/R)^2) m/s", "T(r)": "340 + 60*(r/R)^2 - 20*(r/R)^3 K", "k": 0.6}
ROD = {
    "Di": "10 mm",
    "k_rod": 3,
    "generation": "g0*(1 + b*(r/R)^2)",
    "g0": "200 MW/m³",
    "b": 0.5,
    "Tm": "300 °C",
    "h": 3e4,
}


def lyon(u):
    """Nu in a round tube under a uniform flux, by Lyon's integral."""

    def flow(eta):
        return quad(lambda e: u(e) * e, 0, eta, epsabs=1e-13)[0]

    return 2 * flow(1) ** 2 / quad(lambda eta: flow(eta) ** 2 / eta, 0, 1, epsabs=1e-13)[0]


def with_its_steps(base, **changes):
    solution = solved(base, **changes)
    solution.html("full")  # which warns if a step or a printed line is false
    return solution


@pytest.mark.parametrize(
    ("base", "changes", "nusselt"),
    [  # Shah and London, 1978
        (SECTION, {}, 48 / 11),
        (SECTION, {"velocity_profile": "slug"}, 8),
        (SECTION, HELD, 3.6567935),
        (SECTION, {**HELD, "velocity_profile": "slug"}, jn_zeros(0, 1)[0] ** 2),
        (PLATES, {}, 140 / 17),
        (PLATES, {"velocity_profile": "slug"}, 12),
        (PLATES, {"plates_heated": "one"}, 70 / 13),
        (PLATES, HELD, 7.5407009),
        (PLATES, {**HELD, "plates_heated": "one"}, 4.8607368),
        (PLATES, {**HELD, "velocity_profile": "slug"}, math.pi**2),
        (SECTION, OIL, 48 / (11 + 48 * 0.04)),
        (SECTION, {"viscous_heating": "included", "Br": -0.5}, 48 / (11 - 24)),
    ],
)
def test_published_nusselt_numbers(base, changes, nusselt):
    assert with_its_steps(base, **changes).results["Nu"] == pytest.approx(nusselt, rel=1e-7)


@pytest.mark.parametrize(
    ("typed", "u"),
    [
        ("(1 - r/R)^(1/7)", lambda e: (1 - e) ** (1 / 7)),
        ("cos(pi*r/D)", lambda e: math.cos(math.pi * e / 2)),
        ("min(1, 2*(1 - r/R))", lambda e: min(1, 2 * (1 - e))),
    ],
)
def test_without_a_closed_form_quadrature_is_used_and_said(typed, u):
    solution = with_its_steps(SECTION, velocity_profile=typed)
    assert solution.results["Nu"] == pytest.approx(lyon(u), rel=1e-7)
    assert "by quadrature" in solution.html() and "T" not in solution.formulas


@settings(max_examples=12, derandomize=True, deadline=None)
@given(st.lists(st.integers(-3, 6), min_size=1, max_size=5))
def test_any_polynomial_profile(coefficients):
    u = Polynomial([1 + sum(map(abs, coefficients)), *coefficients])
    typed = " + ".join(f"({c:.0f})*(r/R)^{n}" for n, c in enumerate(u.coef))
    solution = with_its_steps(SECTION, velocity_profile=typed if any(coefficients) else "slug")
    assert solution.results["Nu"] == pytest.approx(lyon(u), rel=1e-9)
    weighted = quad(lambda e: u(e) * solution.T(0.01 * e) * e, 0, 1)[0] / quad(lambda e: u(e) * e, 0, 1)[0]
    assert weighted == pytest.approx(323.15, abs=1e-8)


def test_a_power_law_in_symbols():
    formula = solved({"velocity_profile": "1 - (r/R)^((n + 1)/n)", "wall": "constant heat flux"}).formulas["Nu"]
    assert float(formula.subs("n", 0.4)) == pytest.approx(lyon(lambda e: 1 - e**3.5))


def test_the_profile_at_a_held_wall_is_a_bessel_function():
    root, solution = jn_zeros(0, 1)[0], solved(SECTION, **HELD, velocity_profile="slug", find=["T(4 mm)"])
    assert solution.results["T(4 mm)"] == pytest.approx(353.15 - 30 * root * j0(0.4 * root) / (2 * j1(root)))
    assert np.isnan(solution.T(0.011))


def test_given_profiles():
    results, mean = with_its_steps(MEASURED).results, 340 + 60 / 3 - 20 * 8 / 35
    assert (results["um"], results["Tm"], results["Ts"]) == pytest.approx((0.05, mean, 380))
    assert (results["flux"], results["Nu"]) == pytest.approx((0.6 * 60 / 0.01, 120 / (380 - mean)))


def test_a_whole_tube_takes_the_derived_coefficient():
    tube = entries(SECTION, Tm=None, Tmi="20 °C", L=20, mdot=0.005, cp=4000, velocity_profile="1 - (r/R)^p", p=3)
    nusselt = lyon(lambda e: 1 - e**3)
    wall = 293.15 + 1000 * math.pi * 0.02 * 20 / 20 + 1000 * 0.02 / (0.5 * nusselt)
    assert with_its_steps(tube).results["Ts_max"] == pytest.approx(wall)
    assert solved(tube, p="?", Ts_max=f"{wall!r} K").results["p"] == pytest.approx(3)
    [table] = tubesym.sweep(tubesym.Problem(**tube, sweep={"p": [2, -1]}), results=["Nu"])
    assert table.values["Nu"][0] == pytest.approx(48 / 11) and np.isnan(table.values["Nu"][1])


def test_a_source_that_varies_with_r():
    solution = with_its_steps(ROD)
    wall = 573.15 + 2e8 * 1.25 * 0.005 / 2 / 3e4
    assert solution.results["Tsolid"] == pytest.approx(wall + 2e8 * 0.005**2 / 3 * (1 / 4 + 0.5 / 16))
    assert solution.T(0.005) == pytest.approx(wall)


def test_a_heated_wall_whose_source_decays():
    lines = {"D": 0.02, "layers": [{"thickness": 0.005, "k": 15}], "Tm": "300 K", "h": 3000}
    solution = with_its_steps(lines, generation="g0*exp(-r/a)", g0="10 MW/m³", a="1 cm")

    def outside(r):
        return quad(lambda s: 1e7 * math.exp(-s / 0.01) * s, r, 0.015)[0]

    rise = outside(0.01) / 0.01 / 3000 + quad(lambda r: outside(r) / (15 * r), 0.01, 0.015)[0]
    assert solution.results["Tsolid"] == pytest.approx(300 + rise)


def test_the_cladding_has_a_logarithmic_profile():
    lines = entries(ROD, generation=None, g0=None, b=None, qprime="20 kW/m", t_clad="1 mm", k_clad=17)
    solution = with_its_steps(lines, find=["T(r)", "Ts"])
    assert solution.T(0.0045) - solution.results["Ts"] == pytest.approx(2e4 * math.log(5 / 4.5) / (2 * math.pi * 17))


@pytest.mark.parametrize(
    ("base", "changes", "words"),
    [
        (SECTION, {"velocity_profile": "1 - 2*(r/R)^2"}, "no net flow"),
        (SECTION, {"velocity_profile": "1 - c*(r/R)^2", "c": 2}, "no net flow"),
        (SECTION, {"velocity_profile": "R/r"}, "on the axis"),
        (SECTION, {"velocity_profile": "3*um*(1 - (r/R)^2)", "um": 1}, "the problem's own um"),
        (SECTION, {"velocity_profile": "1 - 1.5*(r/R)^2", **HELD}, "backward"),
        (SECTION, {"velocity_profile": "(1 - r/R)^(1/7)", **OIL}, "infinite"),
        (SECTION, {"velocity_profile": "slug", "find": ["dpdx"]}, "friction"),
        (SECTION, {"velocity_profile": "power law"}, "could be"),
        (SECTION, {"D": None, "width": 0.1, "height": 0.1}, "round tube or between plates"),
        (PLATES, {"velocity_profile": "1 + y/plate_spacing"}, "not symmetric"),
        (PLATES, {"velocity_profile": "1 - (y/H)^2"}, "no value"),
        (MEASURED, {"Ts": "400 K"}, "the problem's own Ts"),
        (MEASURED, {"find": ["T(11 mm)"]}, "outside the section"),
        (ROD, {"generation": "g0*(1 + r*x/R/L)"}, "one shape in r"),
    ],
)
def test_what_cannot_be_solved_is_refused_with_its_cause(base, changes, words):
    assert words in refusal(base, **changes).cause


def test_slip_is_noted_and_turbulence_is_warned_of():
    fast = solved(SECTION, velocity_profile="slug", um=1, nu=1e-6)
    assert "slips" in fast.to_dict()["parts"]["main"]["notes"][0] and "correlation-range" in codes(fast)
    assert "notes" not in solved(SECTION).to_dict()["parts"]["main"]


@pytest.mark.parametrize(
    ("module", "name", "base"),
    [(developed, "mean", SECTION), (given_profile, "mean", MEASURED), (solid, "running_outward", ROD)],
)
def test_a_fault_in_a_derivation_fails_the_check(monkeypatch, module, name, base):
    right = getattr(module, name)
    monkeypatch.setattr(module, name, lambda *arguments: right(*arguments) * 1001 / 1000)
    with pytest.warns(RuntimeWarning, match="Check failed: Across"):
        assert not tubesym.solve(tubesym.Problem(**base)).passed


def test_a_false_step_fails_the_check_of_the_steps(monkeypatch):
    monkeypatch.setattr(developed, "_CARRIED_OFF", 2 * developed._CARRIED_OFF)
    with pytest.warns(RuntimeWarning, match="Printed steps"):
        tubesym.solve(tubesym.Problem(**SECTION)).html()


def test_answers_may_be_profiles():
    right, slug = "Ts - 4*flux*R/k*(3/16 + (r/R)^4/16 - (r/R)^2/4)", "Ts - flux*R/k*(1 - (r/R)^2)/2"
    answers = {"T(r)": [right, slug], "dT/dr": ["flux/k*(2*r/R - (r/R)^3)", "flux*r/(k*R)"], "T(5 mm)": "48.9 °C"}
    verdicts = tubesym.verify(tubesym.Problem(**SECTION), answers)
    assert [each.verdict for each in verdicts] == ["correct", "wrong", "correct", "wrong", "correct"]


def test_a_working_across_the_section():
    lines = {
        "(1/r) d/dr(r dT/dr) = 4*flux/(k*R)*(1 - (r/R)^2)": "correct",
        "r dT/dr = 4*flux/(k*R)*(r^2/2 - r^4/(4*R^2)) + C1": "correct",
        "T(r) = 4*flux/(k*R)*(r^2/4 - r^4/(16*R^2)) + C1*ln(r) + C2": "correct",
        "flux = k*dT/dr": "correct",
        "T(r) = Ts - 4*flux*R/k*(1/8 + (r/R)^4/8 - (r/R)^2/4)": "wrong",
        "T(0) = Ts - flux*R/(2*k)": "follows",
    }
    found = tubesym.verify_working(tubesym.Problem(**SECTION), "\n".join(lines))
    assert [line.verdict for line in found] == list(lines.values())


CLAD = {**entries(ROD, Di=None, k_rod=None), "k_fuel": 3, "t_clad": "0.6 mm", "k_clad": 17}


@pytest.mark.parametrize("letter", ["R", "ro", "r_fuel"])
def test_the_radius_in_a_source_is_that_of_the_core(letter):
    found = solved(CLAD, D_fuel="10 mm", generation=f"g0*(1 + b*(r/{letter})^2)")
    assert found.results["qprime"] == pytest.approx(math.pi * 0.005**2 * 200e6 * 1.25)


def test_the_first_radius_that_is_offered_is_that_of_the_core():
    [fault] = refusal(CLAD, Di="11.2 mm").faults
    assert [fix.splitlines()[-1] for fix in fault.fixes] == ['R = "Di/2 - thickness_1"', 'R = "Di/2"']
    assert solved(CLAD, Di="11.2 mm", R="Di/2 - thickness_1").results["qprime"] == pytest.approx(
        math.pi * 0.005**2 * 250e6
    )


def test_an_answer_may_use_the_keys_of_the_problem():
    answers = {"dT/dr": "-(g0/k_fuel)*(r/2 + b*r^3/(4*R^2))"}
    assert tubesym.verify(tubesym.Problem(**CLAD, D_fuel="10 mm", h_gap=6000), answers)[0].verdict == "correct"


def test_a_flux_and_a_wall_temperature_do_not_say_which_is_uniform():
    both = entries(SECTION, Tm=None, Ts="60 °C")
    assert 'wall = "constant heat flux"' in refusal(both).faults[0].fixes[0]
    assert solved(both, wall="constant heat flux").results["Tm"] == pytest.approx(333.15 - 40 * 11 / 48)
    assert solved(both, wall="constant temperature").results["Tm"] == pytest.approx(333.15 - 40 / 3.6567935)


def test_a_profile_that_could_be_read_as_units_is_a_formula():
    found = solved(SECTION, velocity_profile=None, **{"u(r)": "1 - (r/R)^3"})
    assert found.results["Nu"] == pytest.approx(lyon(lambda eta: 1 - eta**3))
