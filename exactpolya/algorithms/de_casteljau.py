"""De Casteljau's triangle: evaluation and subdivision in Bernstein form."""

from collections.abc import Iterator

from exactpolya.algorithms import Position, Row, Scalar
from exactpolya.algorithms.triangle import last, narrowing


def coordinates(t: Scalar, interval: Row = ()) -> tuple[Scalar, Scalar]:
    """The weights (s, r) of the ends of the interval that give t; on [0, 1] they are (1 − t, t)."""
    if not interval:
        return 1 - t, t
    a, b = interval
    return (b - t) / (b - a), (t - a) / (b - a)


def de_casteljau_step(b: Row, s: Scalar, r: Scalar, j: Position) -> Scalar:
    return s * b[j] + r * b[j + 1]


def de_casteljau_rows(c: Row, t: Scalar, interval: Row = ()) -> Iterator[Row]:
    s, r = coordinates(t, interval)
    return narrowing(c, lambda row, m, j: de_casteljau_step(row, s, r, j))


def de_casteljau(c: Row, t: Scalar, interval: Row = ()) -> Scalar:
    """Σ c_k·C(n, k)·t^k·(1 − t)^{n−k} by b_j^{m+1} = (1 − t)·b_j^m + t·b_{j+1}^m.

    Needs a ring on [0, 1]. Takes n(n + 1) multiplications.

    >>> de_casteljau([1, 3, 4, 6, 8], 2)
    9
    """
    return last(de_casteljau_rows(c, t, interval))[0]


def subdivide(c: Row, t: Scalar, interval: Row = ()) -> tuple[list[Scalar], list[Scalar]]:
    """The coefficients to the left and to the right of t: the two slanted sides of the triangle.

    >>> subdivide([0, 4, 0], 0.5)
    ([0, 2.0, 2.0], [2.0, 2.0, 0])
    """
    sides = [(row[0], row[-1]) for row in de_casteljau_rows(c, t, interval)]
    return [left for left, _ in sides], [right for _, right in reversed(sides)]
