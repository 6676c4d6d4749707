"""The recurrences, each written once with `+ - * /` alone.

They check nothing and compare nothing, so they run on any field. Give them field numbers: two
plain integers divide to a float. Lists count from 0, so `knots[i]` is the knot t_{i+1} of the
formulas, and a curve of degree n has 2n knots and n + 1 coefficients.
"""

from collections.abc import Sequence
from typing import Any

Scalar = Any  # a number of any field
Row = Sequence[Any]
Position = Any  # an int, or a symbolic index when a step runs in a proof for every degree


class _Infinity:
    """A knot at infinity. Its factor (knot − t) is 1."""

    def __sub__(self, t: Scalar) -> int:
        return 1

    def __repr__(self) -> str:
        return "INFINITY"

    def __reduce__(self) -> str:
        return "INFINITY"


INFINITY = _Infinity()
