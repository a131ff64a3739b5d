"""The modes of 2 (1 - s) dT/dx* = 16 d/ds (s dT/ds), with s = (r/R)² and x* = x/(D Re Pr), by Galerkin's method.

The slow modes are those of the exact series. The fast ones are not, but together they stand in for its long tail.
"""

from dataclasses import dataclass
from functools import cache, lru_cache

import numpy as np
from numpy.polynomial import legendre

from ...maths.evaluate import Array

COUNT = 64  # polynomials in s; they resolve the layer that has grown at x* = 1e-8 past a step


@dataclass(frozen=True)
class Modes:
    """After a step at the wall, mode n decays as exp(-rates[n] x*). The slowest comes first.

    The weights of a step in flux add up to (Ts - Tm) k/(flux D) far downstream, which is 11/48. Those of a step in
    temperature are shares of the difference that Tm has to make up, and add up to 1.
    """

    rates: Array
    weights: Array


@cache
def conducting_shapes(power: int) -> Array:
    """Polynomials on 0 ≤ s ≤ 1 that vanish at the wall, s = 1. Each column is the Legendre series of one, in 2s - 1.

    They are orthonormal in their conduction, the integral of s^power (dT/ds)².
    """
    nodes, weights = legendre.leggauss(COUNT + 2)
    series = np.eye(COUNT + 1, COUNT) - np.eye(COUNT + 1, COUNT, -1)  # each Legendre polynomial less the next
    slopes = 2 * legendre.legvander(nodes, COUNT - 1) @ legendre.legder(series)
    triangle = np.linalg.qr(np.sqrt(((nodes + 1) / 2) ** power * weights / 2)[:, None] * slopes)[1]
    return np.linalg.solve(triangle.T, series.T).T


@cache
def _basis() -> tuple[Array, Array]:
    """(shapes, flow) at the nodes of a Gauss rule, both weighted by the root of the share of the flow at each node.

    The shapes are orthonormal in the integral of 16 s (dT/ds)².
    """
    nodes, weights = legendre.leggauss(COUNT + 2)
    flow = np.sqrt((1 - nodes) * weights / 2)
    return flow[:, None] * (legendre.legvander(nodes, COUNT) @ conducting_shapes(1)) / 4, flow


@cache
def flux_modes() -> Modes:
    """For a wall whose heat flux is prescribed. Each mode has a mean temperature of zero."""
    shapes, flow = _basis()
    means = flow @ shapes
    _, sizes, mixtures = np.linalg.svd(shapes - np.outer(flow, means), full_matrices=False)
    return Modes(sizes**-2, 4 * (mixtures @ means) ** 2)


@lru_cache(maxsize=256)
def temperature_modes(resistance: float) -> Modes:
    """For a wall that a temperature drives through `resistance`, which is R'' k/D and may be zero."""
    shapes, flow = _basis()
    if resistance == 0:
        profiles, sizes, _ = np.linalg.svd(shapes, full_matrices=False)
        weights = (flow @ profiles) ** 2
        weights[-1] += 1 - weights.sum()  # shapes that vanish at the wall miss a sliver of the uniform inlet
        return Modes(sizes**-2, weights)
    uniform = flow * np.sqrt(resistance / 4)  # its conduction is that through the resistance
    _, sizes, mixtures = np.linalg.svd(np.column_stack([uniform, shapes]), full_matrices=False)
    return Modes(sizes**-2, 4 / resistance * (sizes * mixtures[:, 0]) ** 2)
