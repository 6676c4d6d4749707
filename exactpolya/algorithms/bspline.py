"""The B-spline basis of one segment, by the recurrence of Cox and de Boor."""

from collections.abc import Iterator

from exactpolya.algorithms import Position, Row, Scalar
from exactpolya.algorithms.triangle import last, widening


def bspline_step(knots: Row, b: Row, x: Scalar, n: Position, m: Position, j: Position) -> tuple[Scalar, Scalar]:
    """What b[j] of degree m gives to entries j and j + 1 of degree m + 1."""
    lo, hi = knots[n - m + j - 1], knots[n + j]
    return (hi - x) / (hi - lo) * b[j], (x - lo) / (hi - lo) * b[j]


def bspline_rows(knots: Row, points: Row) -> Iterator[Row]:
    """The bases of degrees 0 to n, where the step from degree m takes `points[m]` for x."""
    n = len(points)
    return widening(n, lambda row, m, j: bspline_step(knots, row, points[m], n, m, j))


def bspline_basis(knots: Row, x: Scalar) -> Row:
    """b_0(x)..b_n(x), the polynomials that the B-splines are between t_n and t_{n+1}.

        b_i^0 = δ_in
        b_i^m = (x − t_i)/(t_{i+m} − t_i)·b_i^{m−1} + (t_{i+m+1} − x)/(t_{i+m+1} − t_{i+1})·b_{i+1}^{m−1}

    Needs t_i ≠ t_j for i ≤ n < j ≤ i + n; the order of the knots is free. O(n²).

    >>> bspline_basis([0, 1, 2, 3], 1.5)
    [0.125, 0.75, 0.125]
    """
    return last(bspline_rows(knots, [x] * (len(knots) // 2)))


def oslo(knots: Row, new_knots: Row, from_the_right: bool = False) -> list[Row]:
    """The matrix B with b_j = Σ_i B[i][j]·b̂_i, by either Oslo recurrence.

    Row i is the B-spline recurrence with x replaced, level by level, by t̂_{i+1}..t̂_{i+n}, or by
    the same knots from the right. Its transpose takes Pólya bases the other way:
    d̂_i = Σ_j B[i][j]·d_j. O(n³).

    >>> oslo([0, 1], [0.5, 1.0])
    [[0.5, 0.5], [0.0, 1.0]]
    """
    n = len(knots) // 2
    windows = [new_knots[i : i + n] for i in range(n + 1)]
    return [last(bspline_rows(knots, w[::-1] if from_the_right else w)) for w in windows]
