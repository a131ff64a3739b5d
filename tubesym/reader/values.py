"""Read the value of each entry of a part, now that its name says what to expect."""

import re
from collections.abc import Collection, Mapping
from dataclasses import replace
from functools import cached_property

import sympy as sp

from .. import limits
from ..errors import ProblemError, listing, shorten
from ..maths.symbols import Expr, L, Symbol, names_in, substitute
from ..problem.case import Segment
from ..problem.value import Value
from ..quantities.kinds import Kind
from ..quantities.spelling import ascii_name, with_names
from ..quantities.suggestions import near_names, suggestion
from ..quantities.table import ACROSS, DESCRIPTIONS, NAMES, OPTIONS, TABLES, TABULATED, TEXTS, numbered
from .contents import Contents, GivenFormula
from .draft import Draft
from .lists import layer_fields, property_table, segment_fields
from .notation.backslashes import restore_backslashes
from .notation.evaluated import worked_out
from .notation.expressions import FUNCTIONS, formula_among
from .notation.formula_units import Constants
from .notation.numbers import as_text
from .notation.points import POINT_IN_A_FORMULA, read_probe
from .notation.value_or_formula import Expected, Formula, value_or_formula
from .parse import is_a_value
from .points import is_at_points, read_points
from .validate.goals import wall_results

_INFINITE = re.compile(r"\s*\+?(inf|infinity|infinite|∞)(\s.*)?", re.IGNORECASE)  # with or without a unit
_X, _Z = (re.compile(rf"(?<![A-Za-z_.]){letter}(?!\w)(?! ?10)") for letter in "xz")
_FIRST_NUMBERED = re.compile(r"(thickness|k|until|h_until|flux|qprime|Ts|h|[DRT]_layer|x_piece|Tm_piece)_\d{1,4}")
_FOULED_OUTSIDE = re.compile(r"(outer_fouling\*D|D\*outer_fouling)/D_outer")
_MANY_NAMES = 100  # with more, a formula is read against only those that its words could mean, to keep time linear
_DEEPEST_CHAIN = 4  # of the formulas behind a given result; each multiplies the size of the whole


class ValueReader:
    """Fills `contents` from the draft. An entry that cannot be read leaves its fault there, and the rest go on."""

    def __init__(self, draft: Draft, commas: str) -> None:
        self.draft, self.contents = draft, Contents(draft, commas)
        self._renamed = {word: name for word, name in draft.renamed.items() if word not in draft.entries}
        self._constants = 0  # how many have been named

    def read_all(self) -> Contents:
        draft, contents = self.draft, self.contents
        contents.given = {name for name in draft.entries if not self._is_no_quantity(name)} | draft.results.keys()
        contents.wall_results = wall_results(draft)
        contents.has_outer_diameter = draft.has("D_outer") and not self._is_a_parameter("D_outer")
        for name in sorted(draft.entries, key=lambda name: not isinstance(draft.entries[name].raw, list | Mapping)):
            self._recording(name)
        for name, entry in draft.results.items():
            contents.unreadable.add(name)
            with draft.recording(f"results.{name}", entry.given):
                self._own_result(name, as_text(entry.raw))
                contents.unreadable.discard(name)
        for name, formula in contents.given_formulas.items():
            with draft.recording(name):
                contents.typed[name] = self._worked_out(formula)
        return contents

    def put(self, name: str, raw: object, source: str, reason: str) -> None:
        """Add or replace an entry, and read it."""
        self.contents.forget({name})
        self.draft.put(name, raw, source, reason)
        if not self._is_no_quantity(name):
            self.contents.given.add(name)
        self._recording(name)

    def remove(self, name: str) -> None:
        self.contents.forget({name})
        del self.draft.entries[name]

    def _is_no_quantity(self, name: str) -> bool:
        return self.draft.has(name) and any(name in rows for rows in (TEXTS, OPTIONS, TABLES, DESCRIPTIONS))

    def _is_a_parameter(self, name: str) -> bool:
        """Does a formula of the file's use it? Those that refer a resistance to the other area do not count."""
        entries = (
            *self.draft.entries.values(),
            *(self.draft.results[key] for key in self.draft.results if key != "U_outer"),
        )
        users = (entry for entry in entries if name in entry.given.words)
        return any(name in _FOULED_OUTSIDE.sub("", repr(entry.raw)) for entry in users)

    def _recording(self, name: str) -> None:
        given = self.draft.entries[name].given
        if len(self.draft.faults) >= limits.FAULTS:  # no more would be listed
            self.contents.unreadable.add(name)
            return
        try:
            self._entry(name, given.raw)
        except ProblemError as error:
            self.contents.unreadable.add(name)
            self.draft.refuse(error.at(key=name), self.draft.finding(error).given or given)

    def _entry(self, name: str, raw: object) -> None:
        contents = self.contents
        if name == "layers":
            self._layers(raw)
        elif self._is_no_quantity(name):
            self._words(name, raw)
        elif name in contents.owner:  # it stands in for a field of a list
            return
        elif isinstance(raw, Mapping):
            remedy = suggestion(name, TABLES) + "The tables are answers, sweep, vary, results and parts.NAME"
            raise ProblemError("this is not a known table", remedy, code="unknown-name")
        elif isinstance(raw, list) and name in TABULATED and any(isinstance(row, Mapping) for row in raw):
            contents.tables[name] = property_table(name, raw, contents.commas)
        elif isinstance(raw, list):
            self._segments(name, raw)
        elif name == "h" and _INFINITE.fullmatch(as_text(raw)) and as_text(raw).split()[0] not in contents.given:
            contents.has_inside_film = False
        else:
            self._single_or_misspelled(name, as_text(raw))

    def _words(self, name: str, raw: object) -> None:
        if name in ("results", "answers", "sweep", "vary", "parts"):
            raise ProblemError("this must be a table", f"Write [{name}] on a line of its own, then its entries")
        if name in TEXTS:
            self.contents.texts[name] = restore_backslashes(as_words(raw))
        elif name in OPTIONS:
            self.contents.options[name] = as_words(raw)

    def _single_or_misspelled(self, name: str, text: str) -> None:
        """Words that are no value, under a name like that of a text or an option, were meant for that."""
        try:
            self._single(name, text)
        except ProblemError:
            is_prose = self.draft.entries[name].is_own and text[:1].isalpha() and name not in self._words_in_use
            if not is_prose or not (near := near_names(name, (*TEXTS, *sorted(OPTIONS)))):
                raise
            remedy = f"{suggestion(name, near)}Correct it, or remove it"
            raise ProblemError("this is not a known name", remedy, code="unknown-name").meaning(near) from None

    @cached_property
    def _words_in_use(self) -> set[str]:
        entries = (*self.draft.entries.values(), *self.draft.results.values())
        return {word for entry in entries for word in entry.given.words}

    def _single(self, name: str, text: str) -> None:
        """Read an entry that is one value, one formula or a question mark."""
        contents, kind, is_result = self.contents, None, False
        if "(" in name and (probe := read_probe(name, contents.given, contents.commas)):
            contents.probes[name] = probe
            kind, is_result = NAMES[probe.profile].kind, True
        else:
            _check_name(name)
            if row := contents.standard(name):
                kind, is_result = row.kind, row.role == "result"
        if text.strip() == "?" and (is_result or name in contents.wall_results or name in self.draft.results):
            self.draft.find.append(name)
            return
        if name in ACROSS and contents.standard(name):
            contents.across[name] = self._across(name, text, kind)
            return
        expr = self._quantity(name, text, kind, not is_result or name in ("Re", "f"), contents.may_vary(name))
        if name == "generation" and contents.may_vary(name) and "r" in names_in(expr) - contents.given:
            contents.across[name] = expr
        elif contents.may_vary(name) and (name != "h" or expr.has(Symbol("x"))):
            contents.profiles[name] = (Segment(L, expr),)
        elif name not in contents.typed and name not in contents.unknowns and name not in contents.given_formulas:
            contents.definitions[name] = expr

    def _across(self, name: str, text: str, kind: Kind | None) -> Expr:
        """A formula in r or y. A velocity may be a pure number, and is then a shape."""
        text = self._in_standard_names(text)
        given = {*self._names_for(text), "r", "y"}
        expected = Expected(name, kind, given, self.contents.commas, self._new_constants, is_across=True)
        expected = replace(expected, may_vary=True, is_open=True)
        found = None if text.strip() == "?" else value_or_formula(text, expected)
        if isinstance(found, Formula):
            return self._with_its_constants(name, found)
        if found is not None and name == "velocity_profile" and not found.unit_text and found.number > 0:
            return sp.S.One
        remedy = "Write velocity_profile = slug, and give um" if name == "velocity_profile" else "Give it as Tm"
        raise ProblemError("this must be a formula in r, or in y between plates", f"For one value: {remedy}")

    def _quantity(self, name: str, text: str, kind: Kind | None, is_input: bool, may_vary: bool) -> Expr:
        """Record an unknown or a value under `name` and return its symbol, or else return the formula."""
        contents = self.contents
        if text.strip() == "?":
            contents.unknowns.append(name)
            return Symbol(name)
        if is_input and text.strip() != name and text.strip().casefold() == name.casefold():  # as in D = d
            return Symbol(text.strip())
        text = self._in_standard_names(text)
        if may_vary and "z" not in contents.given and text.strip() != "z" and not _X.search(text):
            text = _Z.sub("x", text)
        is_open = may_vary or name == "Nu"
        given = self._names_for(text)
        found = value_or_formula(
            text, Expected(name, kind, given, contents.commas, self._new_constants, is_input, may_vary, is_open)
        )
        if isinstance(found, Value):
            contents.typed[name] = found
            return Symbol(name)
        expr = self._with_its_constants(name, found)
        if is_input:
            return expr
        contents.given_formulas[name] = GivenFormula(text, expr, kind)
        return Symbol(name)

    def _in_standard_names(self, text: str) -> str:
        if self._renamed and not is_a_value(text):
            return with_names(text, self._renamed)
        return text

    def _with_its_constants(self, name: str, formula: Formula) -> Expr:
        contents, owner = self.contents, self.contents.owner.get(name, name)
        if formula.takes_metres:
            contents.in_metres.append(owner)
        contents.typed |= formula.constants
        contents.owner |= dict.fromkeys(formula.constants, owner)
        self._constants = max([self._constants, *(int(constant[1:]) for constant in formula.constants)])
        left = names_in(formula.expr) & self._renamed.keys()  # as from LaTeX
        return substitute(formula.expr, {word: Symbol(self._renamed[word]) for word in left})

    @cached_property
    def _taken(self) -> set[str]:
        return {word.replace("_", "").casefold() for word in (*self.contents.given, *self._words_in_use)}

    def _new_constants(self) -> Constants:
        return Constants(self.contents.commas, lambda name: name.casefold() in self._taken, self._constants + 1)

    @cached_property
    def _by_folded_name(self) -> dict[str, list[str]]:
        found: dict[str, list[str]] = {}
        for name in self.contents.given:
            found.setdefault(name.casefold(), []).append(name)
        return found

    def _names_for(self, text: str) -> Collection[str]:
        """The given names that the text could hold, whole or run together with another."""
        if len(self.contents.given) <= _MANY_NAMES:
            return self.contents.given
        words = {word[:80].casefold() for word in re.findall(r"\w+", ascii_name(text[: limits.FORMULA_LENGTH]))}
        pieces = {piece for word in words for cut in range(len(word)) for piece in (word[:cut], word[cut:])}
        return {name for piece in pieces for name in self._by_folded_name.get(piece, ())}

    def _field(self, owner: str, name: str, text: str, may_vary: bool = False) -> Expr:
        """A list's field gets a name such as `thickness_1`. An entry of that name takes its place."""
        row, entries = numbered(name), self.draft.entries
        assert row is not None
        if name in entries and (text.strip() == name or name not in self._words_in_inputs):
            text = as_text(entries[name].raw)
        self.contents.owner[name] = owner
        try:
            expr = self._quantity(name, text, row.kind, True, may_vary)
        except ProblemError as error:
            is_its_own_line = name in self.draft.merged or name in entries
            raise error.at(key=name if is_its_own_line else f"{owner} ({row.meaning})") from None
        if expr != Symbol(name):
            del self.contents.owner[name]
        elif name in entries and text != as_text(entries[name].raw):
            raise ProblemError(f"this name belongs to the {row.meaning}", "Rename the parameter", key=name)
        return expr

    @cached_property
    def _words_in_inputs(self) -> set[str]:
        return {word for entry in self.draft.entries.values() for word in entry.given.words}

    def _segments(self, name: str, raw: object) -> None:
        if not self.contents.may_vary(name):
            raise ProblemError("a list is not a value", "Give one value; to try several, put the list under [sweep]")
        if is_at_points(raw):
            points = self.contents.points[name] = read_points(name, raw, self.contents.commas)
            self.contents.profiles[name] = tuple(Segment(end, line) for end, line in points.stretches())
            return
        until = "h_until" if name == "h" else "until"
        self.contents.profiles[name] = tuple(
            Segment(self._field(name, f"{until}_{n}", end), self._field(name, f"{name}_{n}", value, may_vary=True))
            for n, (end, value) in enumerate(segment_fields(name, raw), 1)
        )
        if name == "generation" and "r" in self.draft.entries[name].given.words - self.contents.given:
            raise ProblemError("a source that varies with r must be one formula", "Write its steps in x with where()")

    def _layers(self, raw: object) -> None:
        contents, layers = self.contents, layer_fields(raw, self.draft.has("D_outer"))
        contents.layers = len(layers)
        for index, layer in enumerate(layers, 1):
            if "R_wall" in layer:
                contents.resistance_layers.add(index)
            elif "thickness" not in layer:
                contents.has_outer_diameter = True  # which gives its thickness
            for field, text in layer.items():
                name = f"{field}_{index}"
                if (expr := self._field("layers", name, text)) != Symbol(name):
                    contents.definitions[name], contents.owner[name] = expr, "layers"

    def _own_result(self, name: str, text: str) -> None:
        contents, points = self.contents, dict[str, Expr]()
        _check_name(name)
        if contents.standard(name) or name in contents.owner or _FIRST_NUMBERED.fullmatch(name):
            raise ProblemError("this name already has a meaning", "Give your result another name")

        def stand_in(point: re.Match[str]) -> str:
            if not self._is_a_point(point[0]) or not (probe := read_probe(point[0], contents.given, contents.commas)):
                return point[0]
            contents.probes[point[0]] = probe
            points[placeholder := f"point_of_a_profile_{len(points)}"] = Symbol(point[0])
            return f" {placeholder} "

        text = POINT_IN_A_FORMULA.sub(stand_in, self._in_standard_names(text))
        expr = formula_among(text, {*self._names_for(text), *points})
        contents.own_results[name] = substitute(self._with_its_constants(name, Formula(expr)), points)

    def _is_a_point(self, text: str) -> bool:
        """Where the profile has one value, `Ts(1 - c)` is a product. `Ts(L/2)` and `Ts(2 m)` never are."""
        profile, _, place = text.removesuffix(")").partition("(")
        has_one_value = profile in (*self.contents.typed, *self.contents.unknowns, "Nu") or self.draft.has("Tm")
        return not has_one_value or bool(re.fullmatch(r"[\d.]*\*?L(/[\d.]+)?|[\d.]+ ?(m|cm|mm|ft|in)", place.strip()))

    def _worked_out(self, formula: GivenFormula) -> Value:
        expr, typed = formula.expr, self.contents.typed
        for _ in range(_DEEPEST_CHAIN):
            expr = substitute(
                expr,
                {name: self.contents.definitions[name] for name in names_in(expr) & self.contents.definitions.keys()},
            )
        if lacking := sorted(names_in(expr) - typed.keys()):
            cause = f"a given result needs a number, and there is no value for {shorten(listing(lacking))}"
            remedy = "Use only inputs that have values, or define a result of your own under [results]"
            raise ProblemError(cause, remedy, code="lacks")
        absolute = [name for name in names_in(expr) if name in NAMES and NAMES[name].kind.absolute]
        absolute += [name for name, kind in self.draft.referred.items() if kind.absolute]
        return replace(worked_out(formula.text, expr, typed, formula.kind, absolute), formula=expr)


def as_words(raw: object) -> str:
    """The value of a text or an option."""
    if not isinstance(raw, str):
        raise ProblemError("this must be text", "Put it in quotes")
    if len(raw) > limits.TEXT_LENGTH:
        raise ProblemError("the text is too long", f"Keep it to {limits.TEXT_LENGTH:,} characters", code="over-limit")
    return raw.strip()


def _check_name(name: str) -> None:
    if not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]{0,39}", name):
        raise ProblemError(
            "this is not a known name", "Correct it. A name of your own has letters, digits and _", code="unknown-name"
        )
    if name in ("x", "pi") or name in FUNCTIONS:
        raise ProblemError(f"{name} has a fixed meaning in formulas", "Use another name")
