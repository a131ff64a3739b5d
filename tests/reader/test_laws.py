"""The laws of reading, on generated files with parts, mixed spellings and changes."""

import pytest
from generated_files import KINDS, choices, files_with_parts, meaning, meanings, overrides, read, spelled
from hypothesis import given, settings
from hypothesis import strategies as st
from support import DERIVATIONS

import tubesym
from tubesym.reader.source import read_toml

many = settings(max_examples=5 * settings.default.max_examples)  # reading alone is quick


@many
@given(files_with_parts(), st.data())
def test_a_part_reads_as_it_would_alone(file, data):
    text, parts = file
    for name, case in read(text)._cases.items():
        assert meaning(case) == meanings(read(data.draw(spelled(parts[name]))))["main"]


@many
@given(st.sampled_from(KINDS), st.data())
def test_a_change_reads_as_the_line_would(kind, data):
    top, changed = data.draw(choices(kind)), data.draw(overrides(kind))
    text, changes = data.draw(spelled(top)), read_toml(data.draw(spelled(changed)))
    expected = meanings(read(data.draw(spelled(top | changed))))
    assert meanings(read(text, changes)) == meanings(read(text).replace(**changes)) == expected


@many
@given(files_with_parts(), st.data())
def test_no_line_is_lost(file, data):
    """Without any one of its shared lines, a file is refused or says something else."""
    lines = file[0].split("\n")
    del lines[data.draw(st.integers(0, lines.index("[parts.a]") - 1))]
    try:
        without = meanings(read("\n".join(lines)))
    except tubesym.ProblemError:
        return
    assert without["a"] != meanings(read(file[0]))["a"]


@many
@given(st.sampled_from(KINDS), st.data())
def test_order_spelling_and_units_change_nothing(kind, data):
    chosen = data.draw(choices(kind))
    assert meanings(read(data.draw(spelled(chosen)))) == meanings(read(data.draw(spelled(chosen))))


def assert_is_its_own_standard_form(problem):
    text = tubesym.read(problem)
    assert meanings(read(text)) == meanings(problem)
    assert tubesym.read(read(text)) == text


@many
@given(files_with_parts())
def test_the_standard_form_says_the_same_and_stays(file):
    problem = read(file[0])
    assert_is_its_own_standard_form(problem)
    assert meanings(read(tubesym.read(problem, "b"))) == {"main": meanings(problem)["b"]}


@pytest.mark.parametrize("path", sorted(DERIVATIONS.glob("*.toml")), ids=lambda path: path.stem)
def test_the_standard_form_of_each_bundled_problem(path):
    assert_is_its_own_standard_form(tubesym.load(path))


DAMAGES = [
    ("L = 5 m", ["Lenght = 5 m", "L = 16 ft - 5 in", "L = 5 metrs", "L = 5*10-1 m"]),
    ("D = 25 mm", ["tube = 25 x 2 mm", "D = 25 x 2 mm", "diamter = 25 mm", "side = 25 mm"]),
    ("mdot = 0.3 kg/s", ["mdot = 0.3 L/s", "mdto = 0.3 kg/s", "flow_rate = 0.3", "V = 2"]),
    ("Tmi = 20 °C", ["Tmi = 20", "Tim = 20 °C", "T = 20 °C"]),
    ("Ts = 90 °C", ["To = 90 °C", "dT = 30 K", "Ts = 90", "wall = hot"]),
    ("fluid = water", ["flud = water"]),
    ("find = [Tmo]", ["find = [Tom]", "condensat = 1 g/s"]),
]


@pytest.mark.parametrize(("sound", "damaged"), [(sound, each) for sound, damaged in DAMAGES for each in damaged])
@settings(max_examples=max(settings.default.max_examples // 6, 1))
@given(order=st.permutations([sound for sound, _ in DAMAGES]), has_parts=st.booleans())
def test_an_offered_line_mends_its_fault_and_changes_no_other(sound, damaged, order, has_parts):
    text = "\n".join(order) + "\n[parts.a]\n[parts.b]\nh = 900 W/m²·K" * has_parts
    with pytest.raises(tubesym.ProblemError) as caught:
        read(text.replace(sound, damaged))
    [fault] = caught.value.faults
    assert fault.text == damaged and (fault.fixes or damaged.startswith("condensat"))
    others = {key for line in order if line != sound for key in read_toml(line)} - {"find", "fluid"}
    for fix in fault.fixes:
        for name, case in read(text.replace(sound, fix))._cases.items():
            assert {key: (case.values | case.targets)[key] for key in others} == {
                key: read(text)._cases[name].values[key] for key in others
            }
        assert "condensate" not in fix


def test_a_result_that_is_asked_for_is_not_the_input_that_borrows_its_letter():
    assert 'find = ["q"]' in tubesym.read(read("D = 25 mm\nq = 5 kW/m²\nfind = [q]"))


def test_a_change_of_sides_holds_for_the_other_changes_too():
    text = "T_hot_in = 90 °C\nT_cold_in = 20 °C\ntube side = hot\narrangement = counter\n"
    changed = read(text, {"T_hot_in": "80 °C", "tube side": "cold"})
    assert meanings(changed) == meanings(read(text.replace("= hot", "= cold").replace("90", "80")))
