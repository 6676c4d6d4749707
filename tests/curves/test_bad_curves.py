"""Each bad input gives an `ep.Error` that names the cause."""

from math import inf, nan

import numpy as np
import pytest
import sympy
from matplotlib.figure import Figure

import exactpolya as ep

x = sympy.Symbol("x")
LINE = ep.Power([1, 2])
HAT = ep.Spline([0, 0, 1, 2, 2], [0, 1, 0], 1)
POLE = ep.Bernstein([1, 2], weights=[1, -1])
CLOSE = ep.Lagrange([1, "1.00000000000000000000000000000000000000001"], [0, 1])

CASES = [
    ("c is empty", lambda: ep.Power([])),
    ("values is empty", lambda: ep.Lagrange([], [])),
    ("give a list", lambda: ep.Power("12")),
    (r"c\[1\] is NaN", lambda: ep.Bernstein([1, nan])),
    (r"c\[0\] is infinite", lambda: ep.Power([inf])),
    (r"c\[1\] has 1 coordinates", lambda: ep.Power([(1, 2), (3,)])),
    ("no coordinates", lambda: ep.Power([()])),
    ("weights has 1 entries", lambda: ep.Power([1, 2], weights=[1])),
    ("weights are all zero", lambda: ep.Power([1, 2], weights=[0, 0.0])),
    (r"nodes\[0\] and nodes\[2\] are both", lambda: ep.Lagrange([0.5, 1, "1/2"], [1, 2, 3])),
    (r"nodes\[0\] and nodes\[1\]", lambda: ep.Lagrange([(x + 1) ** 2, x**2 + 2 * x + 1], [1, 2])),
    ("nodes has 1 entries", lambda: ep.Lagrange([0], [1, 2])),
    ("nodes has 0 entries", lambda: ep.Newton([], [1, 2])),
    ("2 coefficients need 2 knots", lambda: ep.Polya([0, 1, 2], [1, 2])),
    (r"knots\[1\] is NaN", lambda: ep.Polya([0, nan], [1, 2])),
    ("needs finite knots", lambda: ep.Polya([0, inf], [1, 2], normalized=True)),
    ("normalized is 'no'", lambda: ep.Polya([0, 1], [1, 2], "no")),
    (r"knots\[0\] and knots\[2\] are both 0", lambda: ep.Segment([0, 1, 0, 2], [1, 2, 3])),
    ("both ends at 1", lambda: ep.Bernstein([1, 2], (1, 1.0))),
    ("interval has 3 entries", lambda: ep.Bernstein([1, 2], (0, 1, 2))),
    ("need 4 knots", lambda: ep.Spline([0, 1], [1, 2], 1)),
    ("degree 2 needs at least 3", lambda: ep.Spline(range(5), [1, 2], 2)),
    ("degree is 1.5", lambda: ep.Spline(range(4), [1, 2], 1.5)),
    ("no domain", lambda: ep.Spline([0, 1, 1, 2], [1, 2], 1)),
    ("knots decrease", lambda: ep.Spline([x, 1, x], [1, 2], 0)),
    ("t is NaN", lambda: LINE(nan)),
    (r"t\[1\] is NaN", lambda: HAT(np.array([0, nan]))),
    ("masked", lambda: LINE(np.ma.array([1.0], mask=[True]))),
    ("choose one of ladder, horner", lambda: LINE(0, "neville")),
    ("use the symbolic field", lambda: LINE(x, field="binary64")),
    ("use the symbolic field", lambda: HAT(x, field="rational")),
    ("needs finite knots", lambda: ep.Polya([0, inf], [1, 2])(0, "knot_deletion")),
    ("pole", lambda: POLE("1/2")),
    ("pole", lambda: POLE(0.5, field="mp:60")),
    ("denominator is zero", lambda: POLE("1/2", field="symbolic")),
    ("once rounded to binary64", lambda: CLOSE(0.5)),
    ("denominator is zero in mp:20", lambda: CLOSE.to_power("mp:20")),
    ("denominator is zero in pair", lambda: ep.Lagrange([0, "1e-400"], [0, 1]).to_power("pair")),
    ("divides by zero in binary32", lambda: CLOSE.to_power("binary32")),
    ("overflows", lambda: ep.Bernstein([1e308, -1e308]).to_power()),
    ("overflows", lambda: ep.Bernstein([6e4, -6e4, 6e4]).reduce(field="binary16")),
    ("too low", lambda: LINE.to_lagrange([0])),
    ("both inf", lambda: LINE.to_polya([inf, inf])),
    ("degree is 0", lambda: ep.Power([1]).reduce()),
    ("would change by 2", LINE.reduce),
    ("would change by x", ep.Power([1, x]).reduce),
    ("tolerance is -1", lambda: LINE.reduce(-1)),
    ("no interval to split", lambda: LINE.split(0)),
    ("an end of the interval", lambda: POLE.split(1)),
    ("split inside the domain", lambda: HAT.split(2)),
    ("outside the domain", lambda: HAT.insert_knot(3)),
    ("already a knot 2 times", lambda: HAT.insert_knot(1, 2)),
    ("which is no knot", lambda: HAT.remove_knot("1/2")),
    ("would change the domain", lambda: HAT.remove_knot(0)),
    ("alpha is 0", lambda: LINE.moebius(0)),
    ("takes 1", lambda: LINE.blossom(1, 2)),
    ("one None", lambda: ep.fill_missing([1, None, None])),
    ("limit of 100,000", lambda: ep.Power(range(100_002))),
    ("limit of 2,000", lambda: ep.Bernstein(range(2_002))(0, "de_casteljau")),
    ("limit of 2,000", lambda: ep.Bernstein(range(2_002)).to_power()),
    ("exponent of t", lambda: LINE("1e999999999")),
    ("no rational curves", POLE.to_scipy),
    ("choose BSpline", lambda: LINE.to_scipy("Akima")),
    ("too large for a double", ep.Power([10**400]).to_numpy),
    ("is no Poly", lambda: HAT.to_sympy(poly=True)),
    ("give a SciPy", lambda: ep.from_scipy([1, 2])),
    ("give a numpy.polynomial", lambda: ep.from_numpy([1, 2])),
    ("not a polynomial", lambda: ep.from_sympy(sympy.sin(x))),
    ("which symbol", lambda: ep.from_sympy(x * sympy.Symbol("y"))),
    ("too large for a double", lambda: ep.Bernstein([10**400, 1]).plot(Figure().add_subplot())),
    ("holds symbols", ep.Power([x]).plot),
    ("path is None", lambda: ep.load(None)),
]


@pytest.mark.parametrize(("cause", "call"), CASES, ids=[cause for cause, _ in CASES])
def test_the_error_names_the_cause(cause, call):
    with pytest.raises(ep.Error, match=cause):
        call()
