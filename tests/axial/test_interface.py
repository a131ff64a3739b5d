"""The solution along the tube is reached only through its interface, and a further profile needs nothing else."""

import math
import re
from dataclasses import replace

import numpy as np
import pytest
from support import CAPACITY, PERIMETER, Q0, ROOT, SINE, TMI, H, L, entries

import tubesym
from tubesym.maths.notation import At
from tubesym.maths.symbols import Symbol, Ts, x
from tubesym.physics import walls

BEHIND = 2e-3  # m²·K/W, from the wetted surface to the further profile


def test_only_the_derivations_and_physics_read_a_wall_law():
    reading = (
        path for path in ROOT.glob("tubesym/**/*.py") if re.search(r"\blaw\.\w|\.law\b", path.read_text("utf-8"))
    )
    packages = {path.relative_to(ROOT).parts[1] for path in reading}
    assert "axial" in packages and packages <= {"axial", "radial", "physics"}


@pytest.fixture
def with_a_further_profile(monkeypatch):
    formula = At(Ts, x) + At(Symbol("flux"), x) / round(1 / BEHIND)
    profile = walls.FurtherProfile("Tback", formula, "Behind the wall,", ("Tback_max", "x_back"))
    monkeypatch.setitem(walls.WALLS, "flux", replace(walls.WALLS["flux"], further=lambda case: (profile,)))


@pytest.mark.parametrize("flux", ["q0*sin(pi*x/L)", "q0*sin(pi*x/L)*(1 + 1e-12*(Tm/Tmi)^2)"], ids=["closed", "marched"])
def test_a_further_profile_has_its_maximum_steps_and_sweeps(with_a_further_profile, tmp_path, flux):
    def peak(h):
        swing, lift = Q0 * PERIMETER * L / (math.pi * CAPACITY), Q0 * (1 / h + BEHIND)
        return TMI + swing + math.hypot(swing, lift), L * (1 - math.atan2(lift, swing) / math.pi)

    problem = tubesym.Problem(**entries(SINE, flux=flux, sweep={"h": [500, 2000]}))
    solution = tubesym.solve(problem)
    assert (solution.results["Tback_max"], solution.results["x_back"]) == pytest.approx(peak(H))
    [table] = tubesym.sweep(problem, results=["Tback_max", "x_back"])
    assert (
        pytest.approx(np.array([peak(500), peak(2000)]))
        == np.array([table.values["Tback_max"], table.values["x_back"]]).T
    )
    solution.report(tmp_path / "p.md")
    assert "Behind the wall," in (tmp_path / "p.md").read_text("utf-8") and solution._explained.passed
