"""Speed, as ratios measured side by side in one run: python benchmarks/speed.py [PROBLEM_FOLDER ...]"""

import compileall
import math
import random
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np
import tomli_w
from problems import generated

import tubesym
from tubesym.explain.finish import explained
from tubesym.solver.solve import solve_case
from tubesym.studies.sweep import sweeps

HERE = Path(__file__).resolve().parent
SINE = HERE.parent / "derivations" / "sinusoidal.toml"
WORK = Path(tempfile.mkdtemp(prefix="tubesym-bench-"))
TUBE = {"D": 0.04, "L": 4, "mdot": 0.025, "cp": 4180, "h": 1000, "Tmi": "25 °C"}
BESIDE_SOLVE = "the sinusoidal `solve`"
GENERATED = 300  # problems
SHORTLIST = 3  # of many commands, this many of the slowest are timed again
DERIVED = (
    *("uniform", "linear", "sinusoidal", "q0*x*(L - x)/L^2", "q0*exp(-beta*x)", "q0 + q1*sin(pi*x/L)"),
    *("q0*sin(pi*x/L + phi)", "q0*sin(pi*x/L)^2", "q0*exp(-beta*x)*sin(pi*x/L)", "q0*cos(pi*(x - L/2)/Le)"),
)
Work = Callable[[], Any]
Row = tuple[str, str, str, str]  # work, beside, goal, measured


def python(*arguments: object) -> Work:
    command = [sys.executable, *map(str, arguments)]

    def work() -> str:
        done = subprocess.run(command, cwd=WORK, capture_output=True, text=True, encoding="utf-8")
        if "Traceback" in done.stderr:
            sys.exit(done.stderr)
        return done.stdout

    return work


def command(*arguments: object) -> Work:
    return python("-m", "tubesym", *arguments)


def seconds(*works: Work, repeats: int = 5) -> list[float]:
    """The best time of each, taken in turn so that they share the machine's mood."""
    best = [math.inf] * len(works)
    for _ in range(repeats):
        for index, work in enumerate(works):
            start = time.perf_counter()
            work()
            best[index] = min(best[index], time.perf_counter() - start)
    return best


def ratio(work: Work, beside: Work, repeats: int = 5) -> str:
    ours, theirs = seconds(work, beside, repeats=repeats)
    return f"{ours / theirs:.2g}×"


def shortlist(works: dict[str, Work]) -> list[str]:
    """The names of the slowest few, after one run of each."""
    times = dict(zip(works, seconds(*works.values(), repeats=1), strict=True))
    return sorted(works, key=times.__getitem__)[-SHORTLIST:]


def slowest(commands: dict[str, Work]) -> str:
    """The slowest command beside the sinusoidal solve, and its name."""
    names = list(commands)
    if len(names) > SHORTLIST:
        names = shortlist(commands)
    *times, base = seconds(*(commands[name] for name in names), command("solve", SINE), repeats=3)
    worst, name = max(zip(times, names, strict=True))
    return f"{worst / base:.2g}× ({name})"


def peak_megabytes(*arguments: object) -> float:
    """Of a command's process, or of the largest of its workers."""
    script = "import resource as r, subprocess as s, sys; s.run(sys.argv[1:], capture_output=True, check=True)"
    script += "; print(r.getrusage(r.RUSAGE_CHILDREN).ru_maxrss)"
    return int(python("-c", script, sys.executable, *arguments)()) / (2**20 if sys.platform == "darwin" else 2**10)


def saved(name: str, entries: dict[str, Any]) -> Path:
    (WORK / name).parent.mkdir(exist_ok=True)
    (WORK / name).write_text(tomli_w.dumps(entries), encoding="utf-8")
    return WORK / name


def whole_commands(folders: list[Path]) -> Iterator[Row]:
    sympy, solve = python("-c", "import sympy"), command("solve", SINE)
    by_hand = (
        ratio(command("report", SINE), python(HERE / "by_hand.py")) if shutil.which("pdflatex") else "needs pdflatex"
    )
    yield "`report`, sinusoidal problem", "`benchmarks/by_hand.py`", "≤ 0.35×", by_hand
    yield "`solve`, sinusoidal problem", "`import sympy`", "≤ 1.5×", ratio(solve, sympy)
    yield "`--help`", "`import sympy`", "≤ 0.4×", ratio(command("--help"), sympy)
    files = [path for folder in folders for path in sorted(folder.resolve().rglob("*.toml"))]
    for name, goal in (("solve", "≤ 3×"), ("verify", "≤ 4×")):
        commands = {path.stem: command(name, path) for path in files}
        yield f"`{name}`, slowest of {len(files)} problems", BESIDE_SOLVE, goal, slowest(commands)
    commands = {f"`{flux}`": command("derive", flux) for flux in DERIVED}
    yield f"`derive`, slowest of {len(DERIVED)} fluxes", BESIDE_SOLVE, "≤ 3×", slowest(commands)
    laminar = {"D": 0.01, "L": 1, "mdot": 0.01, "cp": 4180, "k": 0.6, "mu": 9e-4, "Tmi": "20 °C"}
    walls = {"sinusoidal flux": {"flux": "q0*sin(pi*x/L)", "q0": "20 kW/m²"}, "uniform Ts": {"Ts": "80 °C"}}
    commands = {
        name: command("solve", saved(f"{name}.toml", {**laminar, **wall, "correlation": "graetz"}))
        for name, wall in walls.items()
    }
    yield "`solve` by the Graetz solution, slower of two", BESIDE_SOLVE, "≤ 2×", slowest(commands)
    water = {"fluid": "water", "D": "20 mm", "L": "6 m", "Tmi": "15 °C", "properties": "local"}
    walls = {
        "uniform Ts": {"Ts": "90 °C", "mdot": 0.2},
        "sinusoidal flux": {"flux": "q0*sin(pi*x/L)", "q0": "100 kW/m²", "mdot": 0.2},
        "a change of regime": {"flux": "20 kW/m²", "mdot": 0.028},
    }
    commands = {name: command("solve", saved(f"{name}.toml", water | wall)) for name, wall in walls.items()}
    yield "`solve` with local properties, slowest of three", BESIDE_SOLVE, "≤ 2×", slowest(commands)
    steps = ["q = 2*D*L*q0 = 3.2 kW", "mdot*cp*dTm/dx = pi*D*flux(x)", "Ts(x) = Tm(x) + flux(x)/h", "Tmo = 55.6 °C"]
    script = WORK / "working.txt"
    script.write_text(
        "\n".join([*steps * 9, "q = D*L*q0", "Tmo = 40.3 °C", "x_max = L/2", "Ts_max = 50.3 °C"]), encoding="utf-8"
    )
    marking = ratio(command("verify", SINE, "--working", script), command("verify", SINE))
    yield "`verify`, a working of 40 lines with two errors", "that problem's `verify`", "≤ 2×", marking


def profiles() -> Iterator[Row]:
    solve, wave = command("solve", SINE), np.linspace(0, 4, 1000)
    points = [{"x": f"{x:.4f} m", "value": f"{2 + 9 * np.sin(0.75 * x):.3f} kW/m²"} for x in wave]
    measured = command("solve", saved("measured.toml", {**TUBE, "flux": points}))
    yield "`solve`, a flux at 1,000 points", BESIDE_SOLVE, "≤ 3×", ratio(measured, solve, 2)
    names = ("parabolic-profile", "measured-profiles", "self-shielded-rod")
    across = slowest({name: command("solve", SINE.with_stem(name)) for name in names})
    yield "`solve` across the tube, slowest of three", BESIDE_SOLVE, "≤ 2×", across


def long_files() -> Iterator[Row]:
    """Files of nearly 2,000 lines, which are solved or refused."""
    sine, many = {**TUBE, "flux": "q0*a0*sin(pi*x/L)", "q0": "10 kW/m²"}, range(1980)
    kinds = {
        "unused names": {**sine, "a0": 1, **{f"zz{n}": f"{n} m" for n in many}},
        "misspelled names": {**sine, "a0": 1, **{f"Tmi{n}x": f"{n} K" for n in many}},
        "unknown units": {**sine, "a0": 1, **{f"zz{n}": f"{n} metrs" for n in many}},
        "a chain of parameters": {**sine, **{f"a{n}": f"a{n + 1}" for n in many}, f"a{len(many)}": 1},
        "each used twice": {**sine, **{f"a{n}": f"sin(a{n + 1}) + cos(a{n + 1})" for n in many}, f"a{len(many)}": 1},
        "the longest such chain that is solved": {
            **sine,
            **{f"a{n}": f"sin(a{n + 1}) + cos(a{n + 1})" for n in range(8)},
            "a8": 1,
        },
    }
    commands = {name: command("solve", saved(f"{name}.toml", entries)) for name, entries in kinds.items()}
    yield f"`solve`, slowest of {len(kinds)} files of up to 2,000 names", BESIDE_SOLVE, "≤ 2×", slowest(commands)


def generated_problems() -> Iterator[Row]:
    """All are timed in this process, which picks out the few that are then timed as whole commands."""

    def solving(entries: dict[str, Any]) -> Work:
        problem = tubesym.Problem(**entries)

        def work() -> None:
            with suppress(tubesym.ProblemError):  # the time taken to refuse counts as well
                tubesym.solve(problem)

        return work

    problems = dict(generated(GENERATED))
    names = shortlist({name: solving(entries) for name, entries in problems.items()})
    commands = {name: command("solve", saved(f"{name}.toml", problems[name])) for name in names}
    yield f"`solve`, slowest of {GENERATED} generated problems", BESIDE_SOLVE, "≤ 3×", slowest(commands)


def warm_solve() -> Iterator[Row]:
    problem, flows = tubesym.load(SINE), iter(np.linspace(0.02, 0.03, 10).tolist())

    def edit() -> None:
        explained(solve_case(problem.replace(mdot=next(flows))._cases["main"]))

    yield (
        "a new number, solved and explained in a running process",
        BESIDE_SOLVE,
        "",
        ratio(edit, command("solve", SINE)),
    )


def million_points() -> Iterator[Row]:
    def by_hand() -> tuple[Any, Any]:
        capacity = np.linspace(0.01, 0.05, 10**6) * 4180
        r = capacity / (0.04 * 4 * 1000)
        return 4 * (1 - np.arctan(r) / np.pi), 298.15 + 0.04 * 4 * 1e4 / capacity * (1 + np.sqrt(1 + r**2))

    problem = tubesym.load(SINE).replace(sweep={"mdot": {"from": 0.01, "to": 0.05, "steps": 10**6}})
    worked, names = solve_case(problem._cases["main"]), ["x_max", "Ts_max"]
    np.testing.assert_allclose([sweeps(worked, False, names)[0].values[name] for name in names], by_hand())
    what, beside = "million-point sweep", "the formulas in NumPy"
    yield f"{what}, arrays only", beside, "≤ 2×", ratio(lambda: sweeps(worked, False, names), by_hand, 15)
    yield (
        f"{what}, with its solve and checks",
        beside,
        "≤ 2×",
        ratio(lambda: tubesym.sweep(problem, results=names), by_hand, 15),
    )
    script = f"import tubesym as t; t.sweep(t.{problem!r}, results={names})"
    yield f"{what}, peak memory", "", "< 500 MB", f"{peak_megabytes('-c', script):.0f} MB"


def iterated_points() -> Iterator[Row]:
    import ht
    from CoolProp.CoolProp import PropsSI

    def outlet(mdot: float) -> float:
        before, after = 0.0, 293.15
        while abs(after - before) > 1e-6:
            cp, mu, k = (PropsSI(code, "T", (293.15 + after) / 2, "P", 101325, "Air") for code in "CVL")
            h = ht.turbulent_Dittus_Boelter(4 * mdot / (math.pi * 0.05 * mu), cp * mu / k) * k / 0.05
            before, after = after, 373.15 - 80 * math.exp(-h * math.pi * 0.25 / (mdot * cp))
        return after

    entries = {"fluid": "air", "D": 0.05, "L": 5, "Tmi": "20 °C", "Ts": "100 °C", "mdot": 0.01}
    problem = tubesym.Problem(**entries, sweep={"mdot": {"from": 0.01, "to": 0.05, "steps": 10_000}})
    assert abs(tubesym.sweep(problem)[0].values["Tmo"][-1] - outlet(0.05)) < 0.01
    ours, loop = seconds(
        lambda: tubesym.sweep(problem), lambda: list(map(outlet, np.linspace(0.01, 0.05, 10_000))), repeats=2
    )
    yield (
        "10,000 points with property iteration",
        "a loop over `ht` and CoolProp",
        "≥ 20× faster",
        f"{loop / ours:.0f}× faster",
    )


_SET = (
    {"flux": "5 kW/m²"},
    {"flux": "8 sin(pi x/L) kW/m²"},
    {"Ts": "90 °C"},
    {"Tinf": "5 °C", "ho": 40},
    {"qprime": "600 W/m", "find": ["Tmo", "Ts_max"]},
)


def classroom() -> Iterator[Row]:
    together, single = seconds(command("assign", SINE, "-n", 30, "-o", "set"), command("report", SINE), repeats=2)
    yield "`assign`, 30 versions", "30 `report` runs", "≤ 0.33×", f"{together / (30 * single):.2g}×"
    five = [
        saved(f"set-{n}.toml", {**TUBE, **wall, "vary": {"L": {"from": 2, "to": 8, "step": 0.02}}})
        for n, wall in enumerate(_SET)
    ]
    start = time.perf_counter()
    large = peak_megabytes("-m", "tubesym", "assign", *five, "-n", 200, "-o", "five-200")
    each, small = (
        (time.perf_counter() - start) / 200,
        peak_megabytes("-m", "tubesym", "assign", *five, "-n", 20, "-o", "five-20"),
    )
    yield "`assign`, five problems for 200: each student", "one `report`", "", f"{each / single:.2g}×"
    yield "the same set: peak memory", "that for 20 students", "≤ 1.5×", f"{large / small:.2g}×"
    draw = random.Random(1)
    rows = [f"S{n},{draw.gauss(55.6, 1):.1f},{draw.gauss(3200, 200):.0f},{draw.gauss(57, 3):.1f}" for n in range(1000)]
    (WORK / "class.csv").write_text("\n".join(["name,Tmo [C],q [W],Ts_max [C]", *rows]))
    one = command("verify", SINE, "--answer", "Tmo=55.6 C")
    yield "`grade`, 1000 students", "one `verify`", "≤ 5×", ratio(command("grade", SINE, "class.csv"), one, 3)


def growth() -> Iterator[Row]:
    def segments(n: int) -> list[object]:
        flux = [{"until": f"{k}*L/{n}", "value": f"{k % 7} kW/m²"} for k in range(1, n + 1)]
        return ["solve", saved(f"segments-{n}.toml", {**TUBE, "flux": flux})]

    def parts(n: int) -> list[object]:
        return ["solve", saved(f"parts-{n}.toml", {**TUBE, "parts": {f"p{k}": {"flux": 100 + k} for k in range(n)}})]

    def files(n: int) -> list[object]:
        return ["verify", *(saved(f"{n}/{k}.toml", {**TUBE, "flux": 100 + k, "answers": {"q": 50}}) for k in range(n))]

    def points(n: int) -> list[object]:
        sweep = {"mdot": {"from": 0.01, "to": 0.05, "steps": n}}
        return ["sweep", saved(f"points-{n}.toml", {**TUBE, "flux": 100, "sweep": sweep}), "-o", "sweep.csv"]

    for make, usual in ((segments, 20), (parts, 10), (files, 10), (points, 30_000)):
        many, few = make(10 * usual), make(usual)
        memory = peak_megabytes("-m", "tubesym", *many) / peak_megabytes("-m", "tubesym", *few)
        measured = f"{ratio(command(*many), command(*few), 2)} time, {memory:.2g}× memory"
        yield f"{10 * usual:,} {make.__name__}", f"{usual:,}", "≤ 10×", measured


def main() -> None:
    compileall.compile_dir(Path(tubesym.__file__).parent, quiet=1)  # as pip does when it installs
    folders = [Path(name) for name in sys.argv[1:]] or [SINE.parent]
    print("| work | beside | goal | measured |\n|---|---|---|---|")
    try:
        solves = (whole_commands(folders), profiles(), long_files(), generated_problems(), warm_solve())
        for rows in (*solves, million_points(), iterated_points(), classroom(), growth()):
            for row in rows:
                print(f"| {' | '.join(row)} |", flush=True)
    finally:
        shutil.rmtree(WORK)


if __name__ == "__main__":
    main()
