"""Any input ends in a result or a refusal. The readers run under a memory cap, and a hang stops the run."""

import faulthandler
import json
import sys

import pytest
import tomli_w
from hypothesis import given, settings
from hypothesis import strategies as st
from support import SINE

import tubesym
from tubesym.quantities.table import NAMES, OPTIONS, TABLES
from tubesym.reader.notation.amounts import wider_value
from tubesym.reader.notation.expressions import FUNCTIONS, WRITTEN_OUT, read_formula
from tubesym.reader.notation.numbers import read_value

MANY = settings(max_examples=20 * settings().max_examples)
SOME = settings(max_examples=5 * settings().max_examples)


@pytest.fixture(autouse=True)
def capped():
    if sys.platform != "linux":
        yield
        return
    import resource

    before = resource.getrlimit(resource.RLIMIT_AS)
    with open("/proc/self/statm") as status:
        used = int(status.read().split()[0]) * resource.getpagesize()
    resource.setrlimit(resource.RLIMIT_AS, (used + 2**30, before[1]))
    yield
    resource.setrlimit(resource.RLIMIT_AS, before)


def ends_well(work):
    faulthandler.dump_traceback_later(120, exit=True, file=sys.__stderr__)
    try:
        return work() is not None
    except tubesym.ProblemError as error:
        return bool(error.cause and error.remedy and len(str(error)) < 1000)
    finally:
        faulthandler.cancel_dump_traceback_later()


def soup(words):
    return st.lists(st.sampled_from([*words.split(), " "]), max_size=12).map("".join)


values = soup("1 0 25 999 , . - − e E ^ ** / ( ) x10 ×10⁻⁶ ½ m kg W K °C °F Δ in ² · % ? 1e99 nan") | st.text(
    max_size=12
)
numbers = st.sampled_from(["0", "1", "2", "9", "0.5", "1e-30", "1e30", "999", "x/L", "(1 - x/L)", "pi", "n"])
functions = st.sampled_from(
    ["-", *WRITTEN_OUT, *(name for name in FUNCTIONS if name not in ("min", "max", "piecewise"))]
)
fields = st.sampled_from(["until", "value", "thickness", "k", "from", "to", "steps", "step", "a", "h", "L", "parts"])
trees = st.recursive(
    numbers,
    lambda inner: (
        st.builds("({}{}{})".format, inner, st.sampled_from("+-*/^"), inner)
        | st.builds("{}({})".format, functions, inner)
        | st.builds("{}({}, {})".format, st.sampled_from(["min", "max"]), inner, inner)
    ),
    max_leaves=6,
)
formulas = soup("x L q0 pi 2 9 0 1e9 .5 + - * / ^ ( ) , sin( exp( ln( sqrt( abs( min( Ts π √ ²") | trees
amounts = soup("2 0 9 .5 1e99 1/2 10-3 mm ft in ' kW /m² °C K Δ + - * × / ^ ( ) ± % psig DN50 sch 40 pi exp( x L q0")
notations = soup(r"x L q_0 2 { } ^ _ - ( ) , | = $ \ \frac \sqrt [ ] \sin \left( \right) \text PI() LOG( POWER( sech(")
with_units = st.builds("{} {}".format, trees | notations, st.sampled_from(["kW/m²", "°C", "mm", "Btu/h·ft²"]))
anything = st.recursive(
    values | formulas | st.integers() | st.floats() | st.booleans() | st.sampled_from(["?", "water", "300 K", 1, 0.5]),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(fields, inner, max_size=3),
    max_leaves=5,
)
keys = st.sampled_from([*NAMES, *OPTIONS, *TABLES, "title", "q0", "flux_1", "Ts(1 m)", "", "x", "a b"])


def outcome(entries):
    solution = tubesym.solve(tubesym.Problem(**entries))
    assert solution.passed
    return json.dumps(solution.to_dict(), allow_nan=False)


@MANY
@given(values)
def test_values(text):
    assert ends_well(lambda: read_value(text))


@MANY
@given(formulas | notations | st.text(max_size=20))
def test_formulas(text):
    assert ends_well(lambda: read_formula(text, {"x", "L", "q0"}))


@MANY
@given(amounts | with_units, st.sampled_from(["D", "Tmi", "pressure"]))
def test_wider_values(text, name):
    assert ends_well(lambda: [wider_value(text, "group", name, NAMES[name].kind)])


@MANY
@given(amounts | with_units, st.sampled_from(["D", "Tmi", "flux", "q0", "Tmo"]))
def test_entries_with_units_are_read_or_refused(text, key):
    assert ends_well(lambda: tubesym.Problem(**{**SINE, key: text}))


@SOME
@given(trees)
def test_any_flux_is_solved_or_refused(tree):
    assert ends_well(lambda: outcome({**SINE, "flux": f"q0*{tree}", **({"n": 1.5} if "n)" in tree else {})}))


@MANY
@given(st.dictionaries(keys, anything, min_size=1, max_size=2))
def test_any_entries_are_solved_or_refused(changes):
    assert ends_well(lambda: outcome({**SINE, **changes}))


@MANY
@given(st.integers(0, 150), st.integers(0, 5), st.binary(max_size=6))
def test_damaged_files(tmp_path, start, length, damage):
    whole = tomli_w.dumps(SINE).encode()
    (tmp_path / "p.toml").write_bytes(whole[:start] + damage + whole[start + length :])
    assert ends_well(lambda: tubesym.load(tmp_path / "p.toml"))


def test_a_function_of_no_number_is_refused():
    with pytest.raises(tubesym.ProblemError):
        tubesym.Problem(**{**SINE, "D": "exp(0/0) m"})
