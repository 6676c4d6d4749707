"""S = Σ|c_j·φ_j(t)|, the size against which errors are measured."""

from collections.abc import Sequence
from typing import Any

from exactpolya.algorithms import INFINITY, Row, Scalar
from exactpolya.algorithms.bspline import bspline_basis
from exactpolya.algorithms.ladder import ladder


class _Distance:
    """A knot whose factor is |knot − t|."""

    def __init__(self, knot: Any) -> None:
        self.knot = knot

    def __sub__(self, t: Scalar) -> Scalar:
        return abs(self.knot - t)


def magnitude(basis: str, prepared: Sequence[Row], t: Scalar) -> Scalar:
    """From the knots and coefficients that the default method of the basis has prepared."""
    knots, c = prepared
    if basis == "segment":
        return sum(abs(value * b) for value, b in zip(c, bspline_basis(knots, t), strict=True))
    return ladder([knot if knot is INFINITY else _Distance(knot) for knot in knots], list(map(abs, c)), t)
