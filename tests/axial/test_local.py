"""Properties taken at each x, and viscous heating, beside integrations by SciPy."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import quad, solve_ivp
from scipy.optimize import brentq
from support import codes, entries, refusal, solved

import tubesym
from tubesym.axial.local import local_tube
from tubesym.solver.verification import local_checks

D, L, MDOT, INLET, RHO, K = 0.02, 5.0, 0.15, 290.0, 950.0, 0.5
PERIMETER = math.pi * D
FLUID = {
    "D": D,
    "L": L,
    "mdot": MDOT,
    "Tmi": "290 K",
    "rho": RHO,
    "k": K,
    "cp": "c0 + c1*(Tm - Tmi)",
    "c0": "3000 J/kg·K",
    "c1": "6 J/kg·K²",
    "mu": "mu0*exp(-b*(Tm - Tmi))",
    "mu0": "0.0008 Pa·s",
    "b": "0.02 1/K",
    "correlation": "colburn",
    "friction": "blasius",
    "properties": "local",
}
WATER = {"fluid": "water", "D": "20 mm", "L": "6 m", "Tmi": "15 °C", "mdot": 0.028, "properties": "local"}
OIL = {"D": 0.01, "L": 40, "mdot": 0.1, "Tmi": "300 K", "cp": 2000, "rho": 900, "mu": 0.5, "h": 60}
OIL["viscous_heating"] = "included"
FRICTION_HEAT = 128 * 0.5 * (0.1 / 900) ** 2 / (math.pi * 0.01**4)  # W/m, by Hagen and Poiseuille


def section(mean, growth=6, thinning=0.02):
    """(cp, h, loss of pressure per metre)."""
    cp, mu = 3000 + growth * (mean - INLET), 0.0008 * math.exp(-thinning * (mean - INLET))
    reynolds, speed = 4 * MDOT / (math.pi * D * mu), 4 * MDOT / (RHO * math.pi * D**2)
    h = 0.023 * reynolds**0.8 * (cp * mu / K) ** (1 / 3) * K / D
    return cp, h, 0.3164 * reynolds**-0.25 / D * RHO * speed**2 / 2


def marched(flux, length=L, **fluid):
    """Tm and the pressure lost, as functions of x, for flux(x, Tm, h)."""

    def slopes(x, state):
        cp, h, loss = section(state[0], **fluid)
        return [PERIMETER * flux(x, state[0], h) / (MDOT * cp), loss]

    return solve_ivp(slopes, (0, length), [INLET, 0], rtol=1e-10, atol=1e-10, dense_output=True).sol


def radiated(x, mean, h):
    wall = brentq(lambda t: 30 * (600 - t) + 0.8 * 5.670374419e-8 * (900**4 - t**4) - h * (t - mean), 200, 900)
    return h * (wall - mean)


WALLS = {
    "held": ({"Ts": "360 K"}, lambda x, mean, h: h * (360 - mean)),
    "cooled": ({"Ts": "270 K"}, lambda x, mean, h: h * (270 - mean)),
    "sine": ({"flux": "q0*sin(pi*x/L)", "q0": "90 kW/m²"}, lambda x, mean, h: 9e4 * math.sin(math.pi * x / L)),
    "outside": ({"Tinf": "400 K", "ho": 1500}, lambda x, mean, h: (400 - mean) / (1 / h + 1 / 1500)),
    "furnace": ({"Tinf": "600 K", "ho": 30, "Tsur": "900 K", "emissivity": 0.8}, radiated),
}


@pytest.mark.parametrize("wall", WALLS)
def test_each_wall_condition(wall):
    lines, flux = WALLS[wall]
    solution, expected = solved(FLUID, **lines), marched(flux)
    places = np.linspace(0, L, 2001)
    means = expected(places)[0]
    films = [section(mean)[1] for mean in means]
    walls = [mean + flux(x, mean, h) / h for x, mean, h in zip(places, means, films, strict=True)]
    assert [solution.results["Tmo"], solution.results["dp"]] == pytest.approx(expected(L), rel=1e-6)
    assert solution.results["Ts_max"] == pytest.approx(max(walls), abs=1e-3)
    assert "FAILED" not in solution.html()


@pytest.mark.parametrize("arrangement", ["parallel", "counter"])
def test_a_second_stream(arrangement):
    def with_outer_start(start):
        def flux(x, mean, h):
            gained = MDOT * (3000 * (mean - INLET) + 3 * (mean - INLET) ** 2)
            return (start + (gained if arrangement == "counter" else -gained) / 800 - mean) / (1 / h + 1 / 3000)

        outlet = marched(flux)(L)[0]
        return outlet, start + MDOT * (3000 * (outlet - INLET) + 3 * (outlet - INLET) ** 2) / 800

    start = 370 if arrangement == "parallel" else brentq(lambda t: with_outer_start(t)[1] - 370, 300, 370)
    solution = solved(FLUID, outer_Tmi="370 K", outer_mdot=0.2, outer_cp=4000, ho=3000, arrangement=arrangement)
    assert solution.results["Tmo"] == pytest.approx(with_outer_start(start)[0], abs=1e-4)
    assert "FAILED" not in solution.html()


def test_the_length_of_a_counterflow():
    lines = {
        "mdot": 0.3,
        "outer_Tmi": "95 °C",
        "outer_mdot": 0.25,
        "outer_cp": 4200,
        "U": 2000,
        "arrangement": "counter",
    }
    heat = 0.3 * 4181 * 45
    ends = (95 - heat / 1050 - 15, 95 - 60)
    length = heat / (2000 * math.pi * 0.02 * (ends[0] - ends[1]) / math.log(ends[0] / ends[1]))
    assert solved(WATER, **lines, L="?", Tmo="60 °C").results["L"] == pytest.approx(length, rel=2e-3)


@pytest.mark.parametrize("length", [15, 40])
def test_a_long_counterflow_with_the_weaker_stream_outside(length):
    lines = {"L": length, "mdot": 0.3, "outer_Tmi": "95 °C", "outer_mdot": 0.25, "outer_cp": 4200, "U": 2000}
    units, ratio = 2000 * math.pi * 0.02 * length / 1050, 1050 / (0.3 * 4181)  # water's cp is within 0.2 % of this
    effectiveness = (1 - math.exp(-units * (1 - ratio))) / (1 - ratio * math.exp(-units * (1 - ratio)))
    assert solved(WATER, **lines, arrangement="counter").results["q"] == pytest.approx(
        effectiveness * 1050 * 80, rel=1e-3
    )


@settings(max_examples=8, deadline=None, derandomize=True)
@given(st.floats(-4, 10), st.floats(0, 0.03), st.floats(250, 380))
def test_any_such_fluid(growth, thinning, wall):
    growth, thinning, wall = round(growth, 2), round(thinning, 4), round(wall, 1)
    solution = solved(FLUID, c1=f"{growth} J/kg·K²", b=f"{thinning} 1/K", Ts=f"{wall} K")
    expected = marched(lambda x, mean, h: h * (wall - mean), growth=growth, thinning=thinning)(L)
    assert [solution.results["Tmo"], solution.results["dp"]] == pytest.approx(expected, rel=1e-6)


def test_an_unknown_and_a_sweep():
    expected = marched(WALLS["held"][1], length=9)
    assert solved(FLUID, Ts="360 K", L="?", Tmo=f"{expected(3)[0]:.8f} K").results["L"] == pytest.approx(3, rel=1e-5)
    [swept] = tubesym.sweep(tubesym.Problem(**FLUID, Ts="360 K", sweep={"L": [1, 4, 9]}))
    assert swept.values["Tmo"] == pytest.approx(expected([1, 4, 9])[0], abs=1e-4)


def test_the_closed_forms():
    outlet = solved(FLUID, flux="50 kW/m²").formulas["Tmo"]
    heat = 5e4 * PERIMETER * L / MDOT
    at = {"Tmi": INLET, "c0": 3000, "c1": 6, "D": D, "L": L, "mdot": MDOT, "flux": 5e4}
    assert float(outlet.subs(at)) == pytest.approx(INLET + (math.sqrt(3000**2 + 12 * heat) - 3000) / 6)
    laminar = entries(FLUID, cp=2000, c0=None, c1=None, correlation=None, friction=None, h=300, k=None)
    solution = solved(laminar, mu0="0.6 Pa·s", flux="50 kW/m²")
    rate = 0.02 * 5e4 * PERIMETER / (MDOT * 2000)
    loss = quad(lambda x: 128 * 0.6 * math.exp(-rate * x) * MDOT / (RHO * math.pi * D**4), 0, L)[0]
    assert solution.results["dp"] == pytest.approx(loss, rel=1e-7) and "dp" in solution.formulas


def test_formulas_with_no_numbers():
    solution = solved({"D": D, "Tmi": "290 K", "flux": "q0", "h": 100, "cp": "a + b*Tm", "properties": "local"})
    assert {"a", "b", "q0"} <= {str(symbol) for symbol in solution.formulas["Tmo"].free_symbols}


def test_a_change_of_regime_is_placed():
    # Re = 2300 where mu has fallen to 4 mdot/(2300 π D); cp is constant, so Tm is linear in x.
    lines = entries(FLUID, cp=3000, c0=None, c1=None, correlation=None, friction=None, mu0="0.006 Pa·s")
    rise = math.log(0.006 * 2300 * math.pi * D / (4 * MDOT)) / 0.02
    place = rise * MDOT * 3000 / (4e4 * PERIMETER)
    [warning] = [each for each in solved(lines, flux="40 kW/m²").warnings if each.code == "transition"]
    assert f"turns turbulent at x = {place:.3g} m" in warning.message


def test_boiling_stops_the_solve():
    # The steam tables give 356.1 kJ/kg from 15 °C to saturation at one atmosphere.
    error = refusal(WATER, flux="40 kW/m²")
    assert error.code == "leaves-its-range" and f"x = {0.028 * 356.1e3 / (4e4 * math.pi * 0.02):.3g} m" in error.cause


def test_the_textbook_method_shows_the_local_figures_where_it_is_far_off():
    lines = entries(FLUID, mu="mu0*exp(-b*(Tm_mean - Tmi))", cp=3000, c0=None, c1=None, properties=None, b="0.04 1/K")
    solution = solved(lines, flux="q0*exp(-2*x/L)", q0="200 kW/m²")
    assert "property-variation" in codes(solution)
    assert solution.results["Ts_max_local"] == pytest.approx(INLET + 2e5 / section(INLET)[1], abs=1e-3)
    assert "Ts_max_local" not in solved(lines, flux="2 kW/m²").results


def test_a_fault_in_the_local_relations_fails_a_check(monkeypatch):
    right = local_tube.value_of
    monkeypatch.setattr(
        local_tube, "value_of", lambda relation, at: right(relation, at) * (1 + (relation.name == "h") / 100)
    )
    with pytest.warns(RuntimeWarning, match="Check failed"):
        assert not tubesym.solve(tubesym.Problem(**FLUID, Ts="360 K")).passed


@pytest.mark.parametrize("lines", [{"correlation": "graetz"}, {"Tprops": "300 K"}, {"Tmi": None, "Tm": "20 °C"}])
def test_what_is_not_solved_is_refused(lines):
    assert refusal(WATER, Ts="50 °C", **lines).key in ("properties", "Tprops")


def test_viscous_heating_under_a_flux():
    solution = solved(OIL, flux="q0*sin(pi*x/L)", q0="1 kW/m²")
    assert solution.results["q"] == pytest.approx(1000 * 0.01 * 2 * 40)
    assert solution.results["Tmo"] == pytest.approx(300 + (800 + 40 * FRICTION_HEAT) / 200)
    assert "viscous-heating" not in codes(solution)
    assert "FAILED" not in solution.html()


@settings(max_examples=8, deadline=None, derandomize=True)
@given(st.integers(250, 400), st.integers(5, 500))
def test_viscous_heating_at_a_held_wall(wall, h):
    conductance = h * math.pi * 0.01
    far = wall + FRICTION_HEAT / conductance
    outlet = far + (300 - far) * math.exp(-conductance * 40 / 200)
    results = solved(OIL, Ts=f"{wall} K", h=h).results
    assert (results["Tmo"], results["q"]) == pytest.approx((outlet, 200 * (outlet - 300) - 40 * FRICTION_HEAT))


def test_a_wrong_mean_wall_temperature_fails_a_check():
    worked = solved(FLUID, flux="50 kW/m²")._one
    worked.values["Ts_mean"] += 0.1
    assert [check.name for check in local_checks(worked) if not check.passed] == ["Mean wall temperature"]


def test_the_circuits_mean_wall_is_not_taken_for_an_integral():
    furnace = {"D": 0.063, "L": 2.5, "Tmi": "18 °C", "mdot": 0.042, "fluid": "water", "Tinf": "870 K", "ho": 28}
    assert "property-variation" in codes(solved(furnace, emissivity=0.77, radiation="linearized"))
