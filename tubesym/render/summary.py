"""What `solve` and `verify` print: a short summary for people, and JSON for programs."""

import re
import textwrap
from collections.abc import Iterable, Iterator
from typing import Any

from ..maths.evaluate import to_float
from ..maths.symbols import Expr, Symbol, names_in, substitute
from ..maths.text import formula_text
from ..problem.display import amount_text, fill, with_uncertainty
from ..result.part import Part, Solved
from ..result.verdict import Verdict
from ..result.working import LineVerdict, first_error
from . import margins
from .proofread.lines import Proofreader
from .report.checks import NO_CHECKS, proof_statuses
from .report.page import Page
from .typeset.layout import Layout
from .writers.characters import visible
from .writers.latex_math import latex
from .writers.terminal import columns

JSON_FORMAT = 1
_ONLY_IN_JSON = ("perimeter", "area", "Dh", "Pe", "Gz", "x_entry", "D_outer", "Teff", "nu", "Vdot")
_AT_THE_INLET = ("um_in", "Vdot_in", "rho_in")
_MEANS_ALONG_A_TUBE = ("flux", "qprime", "dTdx")
_RATES = ("flux", "qprime", "dTdx", "dpdx", "u_max", "x_entry_flow")
_WHEN_ASKED = ("tau_wall",)
_FEW = 5  # other results, which take a line each in any case
_LONGEST_FORMULA = 400
_LINE_FIELDS = ("line", "text", "verdict", "cause", "rests_on", "mend", "hints", "says_nothing")
_VERDICT_FIELDS = ("verdict", "cause", "claimed", "exact", "difference", "basis", "follows")


def as_json(solved: Solved[Part], with_answers: bool = False) -> dict[str, Any]:
    parts = {part.case.name: _part(part) for part in solved.parts}
    if with_answers:
        for part in solved.parts:
            answers = {v.name: {key: getattr(v, key) for key in _VERDICT_FIELDS} for v in part.verdicts}
            parts[part.case.name]["answers"] = answers
            if part.working is not None:
                parts[part.case.name] |= working_as_json(part.working)
    return {"format": JSON_FORMAT, "title": solved.problem.title, "parts": parts}


def _part(part: Part) -> dict[str, Any]:
    case, layout = part.case, Layout(part.case)
    found = {
        "results": {
            name: {"value": to_float(part.values[name]), "unit": case.kind(name).ascii_unit()}
            | ({"uncertainty": part.uncertainties[name]} if name in part.uncertainties else {})
            for name in part.results
            if part.has(name)
        },
        "formulas": {name: {"text": formula_text(f), "latex": latex(layout(f))} for name, f in part.formulas.items()},
        "checks": [{"name": check.name, "passed": check.passed, "error": check.error} for check in part.checks],
        "warnings": [{"code": caution.code, "message": caution.message} for caution in part.cautions],
        "maximum": "proved" if part.is_proved else "searched",
    }
    found |= margins.as_json(part)
    if case.solid and case.is_along_tube:
        found["solid_maximum"] = "proved" if part.solid_is_proved else "searched"
    if case.notes:
        return {**found, "notes": _notes(part)}
    return found


def _notes(part: Part) -> list[str]:
    return [fill(note, part.case, part.values) for note in part.case.notes]


def _wrapped(text: str) -> str:
    return textwrap.fill(visible(text), 110, initial_indent="  ", subsequent_indent="    ", break_long_words=False)


def _text(part: Part, formula: Expr) -> str:
    return formula_text(substitute(formula, {name: Symbol(part.case.as_typed(name)) for name in names_in(formula)}))


def _profile_formula(part: Part, name: str) -> Expr | None:
    return part.formulas.get("T" if name == "T_across" else name)


def _formulas(part: Part) -> Iterator[str]:
    profiles = part.wanted_profiles
    if part.case.is_along_tube:
        profiles = ("Tm", "Ts", *profiles)
        if part.case.solid:
            profiles += ("Tsolid",)
        if part.case.has_second_stream:
            profiles += ("outer_Tm",)
    for name in dict.fromkeys(profiles):
        formula = _profile_formula(part, name)
        text = "found numerically"
        if formula is not None:
            text = "a closed form between each two points; see --json" if part.case.points else _text(part, formula)
        if name == "T_across" and part.case.is_along_tube:
            text = "in the report, in terms of Ts and the flux at each x"
        if len(text) >= _LONGEST_FORMULA:
            text = "a long closed form; see --json or the report"
        yield _wrapped(f"{part.case.profile_text(name)} = {text}")
    for name in dict.fromkeys((*part.wanted, "Ts_max", "x_max", *filter(part.has, ("Tsolid_max", "x_solid")))):
        if part.has(name) or name not in _asked(part):  # or else it stands among the answers
            yield from _formula_line(part, name)
    if part.coldest_is_only_tested and {"Ts_min", "x_min"} & set(part.wanted):
        yield _wrapped("The coldest point was tested at random positive values of the missing inputs, not proved.")


def _constants(part: Part, lines: list[str]) -> Iterator[str]:
    """The values that were typed within formulas, under the names that these lines give them."""
    printed = dict.fromkeys(re.findall(r"\bC\d+\b", " ".join(lines)))
    named = [f"{name} = {part.case.typed[name].text}" for name in sorted(printed) if name in part.case.typed]
    if named:
        yield _wrapped(f"where {', '.join(named)}")


def _with_constants(part: Part) -> list[str]:
    lines = list(_formulas(part))
    return [*lines, *_constants(part, [*_answers(part), *lines])]


def _formula_line(part: Part, name: str) -> Iterator[str]:
    formula = part.formula_for(name)
    if formula is None or (name == "Ts" and part.case.is_along_tube):
        return
    if formula.args or not part.has(name):
        text = _text(part, formula)
        if len(text) < _LONGEST_FORMULA:
            yield _wrapped(f"{name} = {text}")


def _is_heated_uniformly(part: Part) -> bool:
    flux = part.formulas.get("flux")
    return flux is not None and "x" not in names_in(flux)


def _rows(part: Part, names: Iterable[str], with_spread: bool = True) -> list[list[str]]:
    """The name, value and meaning of each that has a number."""
    case, page, rows = part.case, Page(part), []
    for name in filter(part.has, names):
        value, kind = part.values[name], case.kind(name)
        amount = amount_text(case, value, kind, page.digits_of(name), trim=not kind.unit() and value % 1 == 0)
        if with_spread and part.uncertainties.get(name):
            amount = with_uncertainty(case, value, part.uncertainties[name], kind)
        meaning = case.entry(name).meaning
        if name in _MEANS_ALONG_A_TUBE and case.is_along_tube and not _is_heated_uniformly(part):
            meaning += ", as a mean over the length"
        if name == "Nu" and part.correlation:
            meaning += f", by {part.correlation}"
        rows.append([name, amount, meaning])
    return rows


def read_back(solved: Solved[Part]) -> Solved[Part]:
    """The problem, with one more check for each part whose numbers are printed wrongly."""
    reader, parts = Proofreader(), []
    for part in solved.parts:
        for name, amount, _ in _rows(part, dict.fromkeys((*part.wanted, *part.results)), with_spread=False):
            reader.read_text(part, name, amount, Page(part).digits_of(name))
        check = reader.proofs[part.case.name].check()
        parts.append(part if check.passed else part.with_check(check))
    return Solved(solved.problem, tuple(parts))


def _asked(part: Part) -> list[str]:
    """A uniform flux that was only taken for granted is no answer, if the problem says what to find."""
    case = part.case
    if case.is_inferred("flux") and "flux" in case.unknowns and case.find and "flux" not in case.find:
        return [name for name in part.wanted if name != "flux"]
    return list(part.wanted)


def answer_rows(part: Part) -> Iterator[list[str]]:
    """The name of each thing that is asked, its value or else its formula, and its meaning."""

    def in_symbols(formula: Expr | None, otherwise: str) -> str:
        text = otherwise if formula is None else _text(part, formula)
        return text if len(text) < _LONGEST_FORMULA else "a long formula, in the solution"

    for name in _asked(part):
        if part.has(name):
            yield from _rows(part, [name])
        else:
            yield [name, in_symbols(part.formula_for(name), "no value yet"), part.case.entry(name).meaning]
    if part.allowed:
        yield from ([f"{part.allowed.name} allowed", words, ""] for words, _ in margins.allowed_ranges(part))
    yield from ([each.text, margins.standing(part, each), ""] for each in part.requirements)
    for name in (name for name in part.case.profiles_sought if name in part.wanted_profiles):
        formula = in_symbols(_profile_formula(part, name), "found numerically")
        yield [part.case.profile_text(name), formula, part.case.entry(name).meaning]


def _answers(part: Part) -> Iterator[str]:
    yield from columns(_rows(part, _asked(part)))
    for name in _asked(part):
        if not part.has(name):
            yield from [*_formula_line(part, name)] or _without_an_answer(part, name)


def _without_an_answer(part: Part, name: str) -> Iterator[str]:
    """What the problem asks for by name is never passed over."""
    if name not in (*part.case.find, *part.case.unknowns) or (name == "Ts" and part.case.is_along_tube):
        return
    if part.formula_for(name) is None:
        yield _wrapped(f"{name} has no value, since it rests on an input that is not given.")
    else:
        yield _wrapped(f"{name} = a long closed form; see --json or the report")


def _other_results(part: Part, is_compact: bool) -> Iterator[str]:
    left_out = {*_ONLY_IN_JSON, *_AT_THE_INLET, *_WHEN_ASKED}
    if not part.case.gives("pressure"):  # it would rest on an assumed atmosphere
        left_out.add("pressure_out")
    if part.case.is_along_tube:
        left_out.update(set(_RATES) - set(part.wanted))
        # These belong to the circuit at the mean temperature, and would seem to contradict Ts_mean.
        left_out.update(name for name in part.results if name == "Touter_mean" or name.startswith("T_layer_"))
    elif not part.case.is_heated:
        left_out.discard("x_entry")
    left_out.update(_asked(part), part.case.values)
    others = (name for name in part.results if name not in left_out and not name.startswith("D_layer"))
    rows = _rows(part, others)
    if not is_compact or len(rows) <= _FEW:
        yield from columns(rows)
        return
    packed = ", ".join(f"{name} = {amount}".replace(" ", "\0") for name, amount, _ in rows)  # so that none is split
    lines = textwrap.wrap(packed, 110, initial_indent="  ", subsequent_indent="  ")
    yield from (line.replace("\0", " ") for line in lines)
    yield "  (--all says what each is)"


def _limits(part: Part) -> Iterator[str]:
    name = part.allowed.name if part.allowed else ""
    for words, ends in margins.allowed_ranges(part):
        yield _wrapped(f"Allowed: {name} {words}")
        for value, end in ends:
            why = f"{value} {margins.cause_of(end)} {end.limit.text if end.limit else ''}".rstrip()
            where = "" if end.formula is None else f", where {name} = {_text(part, end.formula)}"
            yield from ("  " + line for line in _wrapped(why + where).splitlines())
    yield from (_wrapped(f"{each.text}: {margins.standing(part, each)}") for each in part.requirements)


def notices(part: Part) -> Iterator[str]:
    for check in part.checks:
        if not check.passed:
            yield _wrapped(
                f"CHECK FAILED: {check.name} is off by {check.error:.1e} (limit {check.limit:.0e}). "
                "Do not trust this solution."
            )
    yield from (_wrapped(f"note: {note}") for note in _notes(part))
    if not part.case.is_heated and "Dittus-Boelter" in (part.correlation or "") and {"h", "Nu"} & {*part.wanted}:
        yield _wrapped("note: The direction of the heat is not given, so the exponent of Pr is 0.4, as for heating.")
    yield from (_wrapped(f"warning [{caution.code}]: {caution.message}") for caution in part.cautions)


def solution_text(solved: Solved[Part], is_compact: bool = False) -> str:
    lines = [visible(solved.problem.title)]
    for part in solved.parts:
        if part.case.name != "main":
            lines += ["", f"Part {visible(part.case.name)}"]
        others = _other_results(part, is_compact)
        sections = {
            "Answers": _answers(part),
            "Limits": _limits(part),
            "Formulas": _with_constants(part),
            "Other results": others,
        }
        for heading, section in sections.items():
            if found := list(section):
                lines += ["", heading, *found]
        passed = sum(check.passed for check in part.checks)
        outcome = f"  {passed} of {len(part.checks)} passed. " + "\n  ".join(proof_statuses(part))
        if not part.checks:
            outcome = f"  {NO_CHECKS}"
        lines += ["", "Checks", outcome.rstrip(), *notices(part)]
    return "\n".join(lines)


def _verdict_lines(verdict: Verdict) -> Iterator[str]:
    word, beside = verdict.verdict, verdict.basis
    if verdict.verdict == "wrong":
        word, beside = "WRONG", f"exact {verdict.exact}"
    if verdict.difference:
        beside = f"exact {verdict.exact}, off by {verdict.difference}"
    yield _wrapped(f"{word}: {verdict.name} = {verdict.claimed} ({beside})")
    yield from ("    " + line for line in _wrapped(verdict.cause).splitlines())


def working_as_json(lines: tuple[LineVerdict, ...]) -> dict[str, Any]:
    first = first_error(lines)
    listed = [{key: getattr(line, key) for key in _LINE_FIELDS} for line in lines]
    return {"working": listed, "first_error": first and first.line}


def _working_lines(line: LineVerdict) -> Iterator[str]:
    yield _wrapped(f"line {line.line}, {line.verdict.upper() if line._is_at_fault else line.verdict}: {line.text}")
    for remark in (line.cause, f"Mended: {line.mend}" if line.mend else ""):
        yield from ("    " + row for row in _wrapped(remark).splitlines())


def verdicts_text(title: str, solved: Solved[Part]) -> str:
    lines = [visible(title)]
    for part in solved.parts:
        if part.passed and not part.verdicts and not part.working:
            continue
        if part.case.name != "main":
            lines.append(f" Part {visible(part.case.name)}")
        lines += [line for verdict in part.verdicts for line in _verdict_lines(verdict)]
        lines += [row for line in part.working or () for row in _working_lines(line)]
        lines += notices(part)
    if not solved.verdicts and not solved.working:
        lines.append("  no answers to check")
    return "\n".join(lines)
