"""A problem as it was understood: a problem file in standard names, with what was inferred marked in comments.

It is written from the cases alone, and so shows what the solver is given. Reading it again changes nothing.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from ..errors import as_key, quoted
from ..maths.symbols import Expr, L, Symbol, names_in
from ..maths.text import formula_text
from ..quantities.spelling import letters_of
from ..quantities.table import NAMES, OPTIONS
from .axis import Axis
from .case import Case, Segment
from .display import PLACEHOLDER, in_unit, number_text, unit_for
from .limit import Limit
from .points import SCALE
from .reading import Reading


class _Row(NamedTuple):
    name: str
    value: str  # as TOML
    comment: str = ""
    is_shared: bool = False

    def __str__(self) -> str:
        return "  # ".join(filter(None, [f"{as_key(self.name)} = {self.value}", self.comment]))


def as_toml(raw: object) -> str:
    if isinstance(raw, Mapping):
        return "{ " + ", ".join(f"{as_key(key)} = {as_toml(item)}" for key, item in raw.items()) + " }"
    if isinstance(raw, list | tuple):
        return f"[{', '.join(map(as_toml, raw))}]"
    if isinstance(raw, int) and not isinstance(raw, bool):
        return str(raw)
    return quoted(str(raw))


def _on_one_line(text: str) -> str:
    return "".join(character if character.isprintable() else " " for character in text)


class _Part:
    def __init__(self, case: Case) -> None:
        self.case = case
        self._in_lists: set[str] = set()  # the names whose values stand in a list

    def _text(self, name: str) -> str:
        """Of an input or a given result that is one value or one formula."""
        case = self.case
        if name in case.typed:
            return case.typed[name].text
        if name in case.unknowns:
            return "?"
        text = formula_text(case.definitions[name])
        return f"({text})" if case.definitions[name].is_Number else text

    def _field(self, expr: Expr, name: str) -> str:
        if expr != Symbol(name):
            return formula_text(expr)
        self._in_lists.add(name)
        return self._text(name)

    def _profile(self, name: str, segments: Sequence[Segment]) -> object:
        if points := self.case.points.get(name):
            self._in_lists |= {SCALE} if points.are_factors else set()
            return [
                {"x": row.typed[0], "factor" if points.are_factors else "value": row.typed[1]} for row in points.rows
            ]
        if len(segments) == 1 and segments[0].until == L and segments[0].value != Symbol(f"{name}_1"):
            is_plain = segments[0].value == Symbol(name) and (name in self.case.typed or name in self.case.unknowns)
            return self._text(name) if is_plain else formula_text(segments[0].value)
        until = "h_until" if name == "h" else "until"
        return [
            {"until": self._field(segment.until, f"{until}_{n}"), "value": self._field(segment.value, f"{name}_{n}")}
            for n, segment in enumerate(segments, 1)
        ]

    def _layers(self) -> Iterator[dict[str, str]]:
        for n in range(1, self.case.layers + 1):
            names = (
                {"R": f"R_wall_{n}"}
                if n in self.case.resistance_layers
                else {"thickness": f"thickness_{n}", "k": f"k_{n}"}
            )
            if layer := {
                field: self._field(Symbol(name), name) for field, name in names.items() if self.case.gives(name)
            }:
                yield layer

    def _limit(self, limit: Limit) -> str:
        kind = self.case.kind(limit.name)
        unit, sign = unit_for(self.case, kind), "><"[limit.is_upper] + "=" * (not limit.is_strict)
        if not limit.bound and not kind.absolute:
            return f"{limit.name} {sign} 0"
        return f"{limit.name} {sign} {in_unit(limit.bound, kind, unit):.12g} {unit}".strip()

    def _entries(self) -> dict[str, object]:
        case = self.case
        profiles = dict(case.profiles)
        if case.held_wall:
            profiles["Ts"] = case.held_wall
            del profiles["flux"]
        found: dict[str, object] = {
            name: value for name, value in case.options.items() if name in OPTIONS and name in case.origins
        }
        found |= {name: self._profile(name, segments) for name, segments in profiles.items()}
        found |= {name: formula_text(formula) for name, formula in case.across.items()}
        for name, rows in case.tables.items():
            found[name] = [{"T": row.typed_temperature.text, "value": row.typed_value.text} for row in rows]
        if layers := list(self._layers()):
            found["layers"] = layers
        if not case.has_inside_film:
            found["h"] = "inf"
        formulas = [
            *case.definitions.values(),
            *case.own_results.values(),
            *case.across.values(),
            *(probe.position for probe in case.probes.values()),
        ]
        formulas += (
            expr for segments in profiles.values() for segment in segments for expr in (segment.until, segment.value)
        )
        used = set().union(*map(names_in, formulas))
        for name in dict.fromkeys((*case.typed, *case.unknowns, *case.definitions)):
            if name not in found and name not in self._in_lists and (name in case.origins or name in used):
                found[name] = self._text(name)
        if case.assumptions:
            found["assume"] = list(map(formula_text, case.assumptions))
        if case.limits:
            found["require"] = list(map(self._limit, case.limits))
        if asked := [*case.find, *map(case.profile_text, case.profiles_sought)]:
            found["find"] = asked
        return found

    def _row(self, name: str, raw: object, place: str) -> _Row:
        origin, value, remarks = self.case.origins.get(place), self.case.typed.get(place), []
        if origin is None and name in self.case.parameters:
            remarks.append("inferred: a value from a formula")
        elif origin and origin.reason:
            remarks.append(f"inferred: {_in_words(origin.reason)}")
        elif origin and origin.key != name:
            remarks.append(f"typed as {origin.key}")
        if value and value.origin and not value.rests_on & self.case.references.keys():
            remarks.append(f"that is {number_text(float(value.number), 6, trim=True)} {value.unit_text}".strip())
        kept = origin.line.comment if origin and origin.line and not origin.reason else ""
        comment = "; ".join(filter(None, [*(remark for remark in remarks if remark not in kept), kept]))
        return _Row(name, as_toml(raw), _on_one_line(comment), bool(origin and origin.is_shared))

    def rows(self) -> list[_Row]:
        """In the order of the file, with values from formulas and then `find` last."""
        order = {name: index for index, name in enumerate(self.case.origins)} | {"find": len(self.case.origins) + 1}
        entries = sorted(self._entries().items(), key=lambda item: order.get(item[0], len(self.case.origins)))
        return [self._row(name, raw, name) for name, raw in entries]

    def tables(self, prefix: str) -> Iterator[str]:
        case = self.case
        results = [
            self._row(name, formula_text(formula), f"results.{name}") for name, formula in case.own_results.items()
        ]
        answers = [_Row(self._answered(key), as_toml(raw)) for key, raw in case.answers.items()]
        sweep = [_Row(name, as_toml(raw)) for name, raw in case.sweep.items()]
        for table, rows in (("results", results), ("answers", answers), ("sweep", sweep)):
            if rows:
                yield from ("", f"[{prefix}{table}]", *map(str, rows))

    def _answered(self, key: str) -> str:
        """The key of an answer, unless that has its meaning only from a line that is now spelled otherwise."""
        name = self.case.spellings.get(letters_of(key), key)
        return key if key in NAMES or key in self.case.parameters or name in self.case.answers else name


def _in_words(note: str) -> str:
    return re.sub(PLACEHOLDER, r"\2", note)


def _remarks(case: Case) -> Iterator[str]:
    """The notes that belong to no one line, and the reader's warnings."""
    reasons = {origin.reason for origin in case.origins.values()}
    prefix = "" if case.name == "main" else f"Part {case.name}: "
    yield from (f"# {prefix}{_in_words(note)}" for note in case.notes if note not in reasons)
    yield from (f"# {prefix}{caution.message}" for caution in case.cautions)


def _texts(texts: Mapping[str, str], authored: Mapping[str, object]) -> list[str]:
    return [str(_Row(key, as_toml(raw))) for key, raw in {**texts, **authored}.items()]


def _range_of(axis: Axis, reading: Reading) -> object:
    kind = next(kind for each, kind in reading.varied if each is axis)
    if axis.listed or axis.count == 1:
        return [axis.typed(index, kind) for index in range(axis.count)]
    return {"from": axis.typed(0, kind), "to": axis.typed(axis.count - 1, kind), "steps": axis.count}


def standard_form(reading: Reading, part: Case | None = None) -> str:
    """The whole problem, or else this one part as a problem of its own."""
    cases = [part] if part else list(reading.cases.values())
    remarks = (_on_one_line(remark) for case in cases for remark in _remarks(case))
    heading = reading.heading + tuple(
        remark for remark in dict.fromkeys(remarks) if not _is_said(remark, reading.heading)
    )
    authored = {} if part else reading.authored.typed  # points and plots may speak of the other parts
    lines = [*heading, *[""] * bool(heading), *_texts({**reading.texts, **(part.texts if part else {})}, authored)]
    parts = {case.name: _Part(case) for case in cases}
    rows = {name: each.rows() for name, each in parts.items()}
    if part or not reading.has_parts:
        lines += [*map(str, rows[cases[0].name]), *parts[cases[0].name].tables("")]
    else:
        shared = _shared(rows, {axis.name for axis, _ in reading.varied})
        lines += map(str, shared)
        for name, each in parts.items():
            own = [row for row in rows[name] if row not in shared]
            lines += ["", f"[parts.{as_key(name)}]", *_texts(each.case.texts, each.case.authored.typed), *map(str, own)]
            lines += each.tables(f"parts.{as_key(name)}.")
    varied = [
        _Row(axis.name, as_toml(_range_of(axis, reading)))
        for axis, _ in reading.varied
        if axis.name in cases[0].typed or not part
    ]
    if varied:
        lines += ["", "[vary]", *map(str, varied)]
    return "\n".join(lines).strip("\n") + "\n"


def _is_said(remark: str, heading: Sequence[str]) -> bool:
    return any(line.endswith(remark.removeprefix("# ")) for line in heading)


def _shared(rows: Mapping[str, list[_Row]], varied: set[str]) -> dict[_Row, None]:
    """The lines from above the parts that all of them have. A varied one stays there if any part has it."""
    in_all = set.intersection(*map(set, rows.values()))
    return {
        row: None for each in rows.values() for row in each if row.is_shared and (row in in_all or row.name in varied)
    }
