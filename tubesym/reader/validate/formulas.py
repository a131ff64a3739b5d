"""Each formula uses only names that are known by the time it is needed, and stays of a workable size."""

from graphlib import CycleError, TopologicalSorter

import sympy as sp

from ... import limits
from ...errors import ProblemError
from ...maths.symbols import Expr, names_in
from ...quantities.suggestions import suggestion
from ...quantities.table import NAMES, PROFILES, TABULATED, numbered
from ..contents import Contents
from .goals import is_a_result

_LOCAL_NAMES = {"flux": {"x", "Ts", "Tm"}, "qprime": {"x", "Ts", "Tm"}, "Ts": {"x", "Tm"}}  # that each may use
_LOCAL_NAMES |= {"generation": {"x"}, "temperature_profile": {"Ts", "Tm", "flux"}}


def check_formula(contents: Contents, key: str, names: set[str]) -> None:
    """`names` are those in the formulas of the entry `key`."""
    is_own_result = key in contents.own_results
    if any(names_in(segment.until) & {"x", "Ts", "Tm"} for segment in contents.profiles.get(key, ())):
        raise ProblemError("the end of a segment cannot depend on x", 'Give a length, like "1 m" or "L/2"')
    local = _LOCAL_NAMES.get(key, {"x"} if key in contents.profiles else set())
    plain = {name for name in PROFILES if name in contents.typed or name in contents.unknowns}
    if contents.draft.has("Tm"):  # at one cross-section, each of these has one value
        plain |= {"Tm", "Ts", "flux", "qprime"} if is_own_result else {"Tm"}
    if (
        contents.options.get("properties") == "local"
        and (key in TABULATED or not contents.standard(key))
        and not is_own_result
    ):
        plain.add("Tm")
    varying = {"x", "Tm", "Ts", "flux", "qprime", *contents.profiles}
    for name in sorted(names & varying - local - (plain - {key})):
        remedy = "Only flux, qprime, generation, Ts and h may vary with x. "
        remedy += "A property may be a formula in Tm_mean, or with properties = local in Tm"
        if is_own_result and name != "x":
            remedy = f"It varies along the tube. Name a point, as in {name}(L/2)"
        raise ProblemError(f"its formula cannot use {name}", remedy)
    for name in sorted(names):
        is_known = name in contents.given or name in contents.probes or name in NAMES or numbered(name)
        if is_own_result and not is_known:
            remedy = suggestion(name, [*contents.given, *NAMES]) + "Define it, or correct its spelling"
            raise ProblemError(f"{name} is not defined", remedy, key=f"results.{key}", code="undefined-name")
        if (
            not is_own_result
            and name not in ("Re", "f")
            and (name in contents.own_results or is_a_result(contents, name))
        ):
            raise ProblemError(f"its formula uses {name}, which is a result", "Give the parameter another name")
    if "h" in names and not contents.has_inside_film:
        raise ProblemError("its formula uses h, which is infinite", "Give h a value")


def _size(expr: Expr, sizes: dict[str, int]) -> int:
    return sum(sizes.get(node.name, 1) if node.is_Symbol else 1 for node in sp.preorder_traversal(expr))


def check_nesting(contents: Contents) -> None:
    """No formula may rest on itself, or grow too long when those that it rests on are written out in it."""
    formulas = contents.definitions | contents.own_results
    graph = {key: names_in(expr) & formulas.keys() for key, expr in formulas.items()}
    depths, sizes = dict[str, int](), dict[str, int]()
    try:
        for key in TopologicalSorter(graph).static_order():
            depths[key], sizes[key] = (
                1 + max((depths[name] for name in graph[key]), default=0),
                _size(formulas[key], sizes),
            )
            if depths[key] > limits.FORMULA_DEPTH or (graph[key] and sizes[key] > limits.WRITTEN_OUT_SIZE):
                remedy = f"Keep a chain to {limits.FORMULA_DEPTH} formulas and {limits.WRITTEN_OUT_SIZE:,} terms"
                raise ProblemError("formulas are nested too deeply", remedy, key=key, code="over-limit")
    except CycleError as circle:
        names = circle.args[1]
        remedy = "Give one of them a value" if len(names) > 2 else "To keep it as a symbol, leave the line out"
        raise ProblemError(f"{' needs '.join(names[:12])}: a circle", remedy, key=names[0], code="circle") from None
