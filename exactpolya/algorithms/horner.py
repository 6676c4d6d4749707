"""Nested multiplication, in the power and Newton forms."""

from exactpolya.algorithms import Position, Row, Scalar


def horner_step(c: Row, t: Scalar, n: Position, i: Position, h: Scalar) -> Scalar:
    return t * h + c[n - i - 1]


def horner(c: Row, t: Scalar) -> Scalar:
    """Σ c_k·t^k by h_0 = c_n, h_{i+1} = t·h_i + c_{n−i−1}. Needs a ring; n additions, n multiplications.

    >>> horner([1, 8, -6, 8, -3], 2)
    9
    """
    n = len(c) - 1
    h = c[n]
    for i in range(n):
        h = horner_step(c, t, n, i, h)
    return h


def newton_horner(nodes: Row, c: Row, t: Scalar) -> Scalar:
    """Σ c_k·(t − u_0)···(t − u_{k−1}): Horner's step with t − u_{n−i−1} for t.

    >>> newton_horner([1, 2], [1, 3, 1], 5)
    25
    """
    n = len(c) - 1
    h = c[n]
    for i in range(n):
        h = horner_step(c, t - nodes[n - i - 1], n, i, h)
    return h
