"""Small inputs that other tools get wrong, and the worked examples of the sources."""

from fractions import Fraction as F
from itertools import pairwise
from math import comb

import mpmath
import numpy as np
import pytest
import sympy

import exactpolya as ep
from exactpolya.algorithms.differences import columns, difference_table, left_column
from exactpolya.algorithms.pascal import backward_sums, forward_sums, pascal_row, trailing_sums
from exactpolya.algorithms.reparametrization import bezier_to_power, change_interval

HALF = F(1, 2)
KINKED = [0, 0, 0, HALF, 1, 1, 1]


def gamma(k):
    return F(k, 2**53 - k)


def test_insert_then_remove():
    spline = ep.Spline([0, 0, 0, 1, 1, 1], [0, 4, 0], 2)
    assert spline.insert_knot(HALF).coefficients == (0, 2, 2, 0)
    assert spline.insert_knot(HALF).remove_knot(HALF) == spline


@pytest.mark.parametrize("scale", [1, F(1, 10**6), 1e-6])
def test_a_knot_that_cannot_go(scale):
    spline = ep.Spline(KINKED, [0, 4 * scale, 0, 4 * scale], 2)
    with pytest.raises(ep.DomainError, match="cannot remove the knot 1/2 exactly"):
        spline.remove_knot(HALF)
    assert spline("1/4", field="rational") == F(5, 2) * F(scale)


def test_a_knot_very_near_another():
    spline = ep.Spline(KINKED, [0, 4, 0, 4], 2)
    assert spline.insert_knot(HALF - F(1, 10**8))("1/4") == F(5, 2)
    assert abs(F(spline.insert_knot(0.5 - 1e-8)(0.25)) - F(5, 2)) <= gamma(11) * F(5, 2)


def test_elevation_of_a_spline():
    higher = ep.Spline([0, 0, HALF, 1, 1], [0, 2, 0], 1).elevate()
    assert higher == ep.Spline([0, 0, 0, HALF, HALF, 1, 1, 1], [0, 1, 2, 1, 0], 2)


def test_reduction():
    assert ep.Bernstein(range(6)).reduce().coefficients == (0, F(5, 4), F(5, 2), F(15, 4), 5)


def test_unclamped_knots():
    assert ep.Spline(range(7), [0, 2, 6, 4], 2).insert_knot(4).coefficients == (0, 2, 6, 5, 4)


def test_the_right_end():
    spline = ep.Spline([0, 0, 0, 1, 1, 1], [0, 0, 1], 2)
    assert (spline(1), spline.derivative()(1)) == (1, 2)


def test_a_jump():
    assert ep.Spline([0, 0, 1, 1, 2, 2], [1, 1, 1, 1], 1)(1) == 1
    steps = ep.Spline([0, 0, 1, 1, 2, 2], [1, 2, 3, 4], 1)
    assert steps([0, 1, 2]) == list(steps(np.array([0.0, 1.0, 2.0]))) == [1, 3, 4]


def test_symbolic_knots():
    a, b, c, x = sympy.symbols("a b c x")
    hat = ep.Spline([a, a, b, c, c], [0, 1, 0], 1)
    (rising, before), (falling, _) = hat(x).args
    assert before.canonical == (x < b).canonical
    assert sympy.cancel(rising - (x - a) / (b - a)) == sympy.cancel(falling - (c - x) / (c - b)) == 0
    assert hat([a, b, c]) == [0, 1, 0]


def test_decreasing_spline_knots():
    with pytest.raises(ep.InputError, match=r"knots\[1\] is 2 and knots\[2\] is 1"):
        ep.Spline([2, 2, 1, 0, 0], [0, 1, 0], 1)


def test_nodes_far_from_zero():
    curve = ep.Lagrange(np.arange(2000.0, 2006.0), [0.0, 1.0] * 3)
    for t, true in ((2001.0, 1), (2000.5, F(7, 4))):
        size = sum(abs(ep.Lagrange(range(2000, 2006), np.eye(6, dtype=int)[k])(F(t))) for k in (1, 3, 5))
        assert abs(F(curve(t)) - true) <= gamma(25) * size
    assert curve.to_power("rational")("2000.5") == F(7, 4)


def test_the_exact_value_of_ill_conditioned_float_data():
    assert ep.Lagrange(np.arange(60.0), np.arange(60.0))(0.5, field="rational") == HALF
    assert ep.Bernstein([(-2.0) ** k for k in range(8)])(0.333, field="rational") == (1 - 3 * F(0.333)) ** 7


def test_high_degree():
    assert abs(F(ep.Bernstein([1.0] * 1101)(0.5)) - 1) <= gamma(2 * 1100 + 3)


def test_conversion_of_floats_is_exact():
    c = ep.Bernstein([1.0] * 41).to_power().coefficients
    assert c == (1, *[0] * 40) and {type(x) for x in c} == {float}


def test_exact_stays_exact():
    assert ep.Power(["1/3", "1/3"])("1/3") == F(4, 9)
    assert ep.Lagrange([0, 1, 2], [0, F(1, 3), F(4, 3)]).to_power().coefficients == (0, 0, F(1, 3))


def test_mixed_types():
    curve, t = ep.Power([F(1, 3), F(1, 10)]), sympy.Symbol("t")
    assert isinstance(curve(mpmath.mpf(2)), mpmath.mpf)
    assert curve(t) == sympy.Rational(1, 3) + t / 10


def test_chapter_3_bernstein_to_power():
    c, p = [1, 3, 4, 6, 8], [1, 8, -6, 8, -3]
    assert difference_table(c) == [c, [2, 1, 2, 2], [-1, 1, 0], [2, -1], [-3]]
    assert ep.Bernstein(c).to_power() == ep.Power(p)
    assert ep.Power(p).to_bernstein() == ep.Bernstein(c)
    assert bezier_to_power(c) == p


def test_chapter_3_rational_curve():
    top, weights = [(1, 2), (24, 30), (-39, -57), (20, 27)], [1, 6, -12, 7]
    homogeneous = ep.Power(top, weights=weights, homogeneous=True).to_bernstein()
    rows = [(*point, w) for point, w in zip(homogeneous.coefficients, homogeneous.weights, strict=True)]
    assert [[tuple(point) for point in row] for row in difference_table(np.array(rows))] == [
        [(1, 2, 1), (9, 12, 3), (4, 3, 1), (6, 2, 2)],
        [(8, 10, 2), (-5, -9, -2), (2, -1, 1)],
        [(-13, -19, -4), (7, 8, 3)],
        [(20, 27, 7)],
    ]
    points = [(F(x, w), F(y, w)) for (x, y), w in zip(top, weights, strict=True)]
    bezier = ep.Bernstein([(1, 2), (3, 4), (4, 3), (3, 1)], weights=[1, 3, 1, 2])
    assert ep.Power(points, weights=weights).to_bernstein() == bezier


def test_chapter_4_table():
    samples = [1, 3, 2, 5, 4, -24, -117, -328]
    assert ep.Lagrange(range(5), samples[:5]).samples(0, 1, 8) == samples
    rows = list(zip(*columns(left_column(samples[:5]), 8), strict=True))
    assert [list(row[: 8 - m]) for m, row in enumerate(rows)] == [
        samples,
        [2, -1, 3, -1, -28, -93, -211],
        [-3, 4, -4, -27, -65, -118],
        [7, -8, -23, -38, -53],
        [-15] * 4,
    ]


def test_chapter_4_missing_sample():
    x = sympy.Symbol("x")
    assert difference_table([1, 2, 4, x, 15])[1:] == [
        [1, 2, x - 4, 15 - x], [1, x - 6, 19 - 2 * x], [x - 7, 25 - 3 * x], [32 - 4 * x],
    ]  # fmt: skip
    samples = [1, 2, 4, 8, 15]
    assert [ep.fill_missing([*samples[:k], None, *samples[k + 1 :]]) for k in range(5)] == samples


def test_chapter_4_starting_values_of_a_cubic():
    (a0, a1, a2, a3), d = sympy.symbols("a0:4"), sympy.Symbol("delta")
    column = left_column(ep.Power([a0, a1, a2, a3]).samples(0, d, 4))
    assert column == [a0, a1 * d + a2 * d**2 + a3 * d**3, 2 * a2 * d**2 + 6 * a3 * d**3, 6 * a3 * d**3]


def test_chapter_4_step_leaves_no_gap():
    curve = ep.Bernstein([(20, 9), (0, 10), (1, 3), (2, 0)])
    assert curve.pixel_step() == F(1, 60)
    points = curve.samples(0, curve.pixel_step(), 61)
    assert max(abs(a - b) for p, q in pairwise(points) for a, b in zip(p, q, strict=True)) <= 1


def test_binomial_sums_of_degree_3():
    a = a0, a1, a2, a3 = sympy.symbols("a0:4")
    assert [pascal_row(n) for n in range(4)] == [[1], [1, 1], [1, 2, 1], [1, 3, 3, 1]]
    assert forward_sums(a) == [a0, a1 + a0, a2 + 2 * a1 + a0, a3 + 3 * a2 + 3 * a1 + a0]
    assert backward_sums(a) == [a0 + a1 + a2 + a3, a1 + 2 * a2 + 3 * a3, a2 + 3 * a3, a3]
    assert trailing_sums(a) == [a0, 3 * a0 + a1, 3 * a0 + 2 * a1 + a2, a0 + a1 + a2 + a3]


def test_binomial_sums_move_a_polynomial_to_the_unit_interval():
    a, alpha, beta = [1, -2, 3, 5], 2, 2  # on [2, 6]
    b = [sum(comb(i, k) * a[i] * alpha**i * beta ** (i - k) for i in range(k, 4)) for k in range(4)]
    assert change_interval(a, (F(2), F(6)), (-1, 1)) == b
    assert ep.Power(a).reparametrize(2, 4) == ep.Power(b)


def test_binomial_sums_reparametrize_a_rational_curve():
    curve, alpha = ep.Bernstein([(1, 2), (3, 4), (4, 3), (3, 1)], weights=[1, 3, 1, 2]), F(5, 2)
    moved = curve.moebius(alpha)
    assert moved.degree == 3 and moved([0, 1]) == curve([0, 1])
    assert moved(HALF) == curve(alpha * HALF / ((alpha - 1) * HALF + 1))
    assert moved.derivative()(0) == tuple(alpha * x for x in curve.derivative()(0))
