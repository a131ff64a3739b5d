"""The rules that need only the names of a part's entries, in the order in which they are applied."""

from ..draft import Draft
from ..points import peaking_factors
from ..require import comparisons
from ..resolve.neighbours import Neighbours
from . import materials, measures, profiles, walls, words
from .asked import read_find
from .products import products

_BEFORE_PRODUCTS = (
    materials.conductivities,
    profiles.named_profiles,
    words.regime,
    words.still_fluid,
    words.sides_of_streams,
    words.fanning_formula,
    words.reynolds_analogy,
    words.shape,
    measures.differences,
    measures.efficiency,
    measures.on_the_outer_area,
    walls.numbered_layers,
)
_AFTER_PRODUCTS = (
    measures.by_the_table,
    measures.hydraulic_diameter,
    walls.pipe_wall,
    walls.rod,
    walls.layer_fields,
    profiles.radius_in_a_source,
    profiles.radius_in_a_profile,
    walls.outer_fouling,
    walls.outer_face,
    profiles.one_section_with_both,
    peaking_factors,
    words.kind_of_wall,
    measures.defined_results,
)


def derive(draft: Draft, part: Neighbours, commas: str) -> None:
    """Each rule runs once. One that refuses leaves its fault in the draft, and the others go on."""
    with draft.recording("find"):
        read_find(draft, part)
    with draft.recording("require"):
        comparisons(draft, part, commas)
    for rule in _BEFORE_PRODUCTS:
        with draft.recording():
            rule(draft)
    with draft.recording():
        products(draft, part)
    for rule in _AFTER_PRODUCTS:
        with draft.recording():
            rule(draft)
