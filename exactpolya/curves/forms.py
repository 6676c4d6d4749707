"""The six polynomial forms."""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from itertools import count, pairwise
from typing import Any, Self

from exactpolya.algorithms import Row
from exactpolya.algorithms.bernstein import bernstein_elevate
from exactpolya.algorithms.de_boor import segment_derivative
from exactpolya.algorithms.de_casteljau import subdivide
from exactpolya.algorithms.differences import bernstein_to_power, gap_free_step, power_to_bernstein
from exactpolya.algorithms.from_power import power_to_newton, power_to_polya
from exactpolya.algorithms.functionals import de_boor_fix
from exactpolya.algorithms.horner import horner
from exactpolya.algorithms.ladder_forms import lagrange_knots
from exactpolya.algorithms.polya import polya_elevate, zeta
from exactpolya.algorithms.reparametrization import change_interval
from exactpolya.curves import knots as checks
from exactpolya.curves.base import FieldName
from exactpolya.curves.coefficients import Coefficients
from exactpolya.curves.polynomial import PolynomialCurve
from exactpolya.curves.workspace import Columns, Workspace, check_size
from exactpolya.errors import DomainError, InputError, excerpt
from exactpolya.fields import values as kinds

_ZERO, _ONE = Fraction(0), Fraction(1)


class Power(PolynomialCurve):
    """Σ c_k·t^k.

    >>> Power(["1/3", "1/3"])("1/3")
    Fraction(4, 9)
    """

    basis = "power"

    def __init__(self, c: Any, *, weights: Any = None, homogeneous: bool = False) -> None:
        self._knots = ()
        self._data = Coefficients.checked(c, weights, homogeneous)

    @property
    def knots(self) -> tuple[Any, ...]:
        return (_ZERO,) * self.degree + (math.inf,) * self.degree

    def _arguments(self) -> dict[str, Any]:
        return {"c": self.coefficients}

    def _like(self, knots: Sequence[Any], data: Coefficients) -> Self:
        return type(self)(data)

    def _to_power(self, c: Row, knots: Row) -> Row:
        return c

    def _from_power(self, p: Row, knots: Row) -> Row:
        return p

    def _dropped_shape(self, space: Workspace) -> Row:
        return [0] * self.degree + [1]


class Bernstein(PolynomialCurve):
    """Σ c_k·C(n, k)·r^k·(1 − r)^{n−k}, where r runs from 0 to 1 over the interval.

    >>> Bernstein([1, 3, 4, 6, 8]).to_power()
    Power(c=[1, 8, -6, 8, -3])
    """

    basis = "bernstein"

    def __init__(self, c: Any, interval: Any = (0, 1), *, weights: Any = None, homogeneous: bool = False) -> None:
        self._knots = checks.checked_interval(interval)
        self._data = Coefficients.checked(c, weights, homogeneous)

    @property
    def interval(self) -> tuple[Any, ...]:
        return self._knots

    @property
    def knots(self) -> tuple[Any, ...]:
        return self._knots[:1] * self.degree + self._knots[1:] * self.degree

    @property
    def _working_knots(self) -> tuple[Any, ...]:
        return () if tuple(map(kinds.identity, self._knots)) == (0, 1) else self._knots

    def _check_knots(self, knots: Sequence[Any]) -> None:
        if knots:
            checks.check_ends(knots)

    def _arguments(self) -> dict[str, Any]:
        return {"c": self.coefficients, "interval": self._knots}

    def _like(self, knots: Sequence[Any], data: Coefficients) -> Self:
        return type(self)(data, knots)

    def _to_power(self, c: Row, knots: Row) -> Row:
        p = bernstein_to_power(c)
        return change_interval(p, (0, 1), knots) if knots else p

    def _from_power(self, p: Row, knots: Row) -> Row:
        return power_to_bernstein(change_interval(p, knots, (0, 1)) if knots else p)

    def _differentiated(self, space: Workspace, lower: Self) -> Columns:
        return [segment_derivative(space.numbers(self.knots), column) for column in space.columns]

    def _elevated(self, space: Workspace, higher: Self) -> Columns:
        return [bernstein_elevate(column) for column in space.columns]

    def split(self, t: Any, field: FieldName = None) -> tuple[Self, Self]:
        """The same function on [a, t] and on [t, b]."""
        (a, b), t = self._knots, kinds.checked(t, "t")
        if kinds.same(t, a) or kinds.same(t, b):
            raise DomainError(f"t is {kinds.show(t)}, an end of the interval; split at another point")
        check_size(self.degree)
        space = self._workspace([t], field)
        cut, *ends = space.numbers([t, *self._working_knots])
        left, right = zip(*(subdivide(column, cut, ends) for column in space.columns), strict=True)
        return self._like((a, t), space.finish(left)), self._like((t, b), space.finish(right))

    def pixel_step(self) -> Fraction:
        """A step in t, dividing the interval, that moves no coordinate by more than 1."""
        if self.weights:
            raise DomainError("the gap-free step holds for polynomial curves; this one has weights")
        gaps = (abs(kinds.exact(b) - kinds.exact(a)) for c in self._data.columns for a, b in pairwise(c))
        d = Fraction(max(math.ceil(max(gaps, default=1)), 1))
        a, b = map(kinds.exact, self._knots)
        return Fraction((b - a) * gap_free_step(max(self.degree, 1), d))


class _OnNodes(PolynomialCurve):
    @property
    def nodes(self) -> tuple[Any, ...]:
        return self._knots

    def _like(self, knots: Sequence[Any], data: Coefficients) -> Self:
        return type(self)(knots, data)  # type: ignore[call-arg]

    def _lowered_knots(self) -> tuple[Any, ...]:
        return self._knots[:-1]

    def _raised_knots(self) -> tuple[Any, ...]:
        """One more node: the middle of the span if it is free, else the first free whole step past it."""
        a, b = map(kinds.exact, self._span())
        taken = set(map(kinds.identity, self._knots))
        candidates = (b + k if k else (a + b) / 2 for k in count())
        return (*self._knots, next(node for node in candidates if node not in taken))


class Lagrange(_OnNodes):
    """The polynomial through the points (nodes[k], values[k]).

    >>> Lagrange([0, 1, 2], [0, 1, 4])(3)
    Fraction(9, 1)
    """

    basis = "lagrange"

    def __init__(self, nodes: Any, values: Any, *, weights: Any = None, homogeneous: bool = False) -> None:
        self._data = Coefficients.checked(values, weights, homogeneous, "values")
        self._knots = kinds.checked_list(nodes, "nodes")
        checks.check_count("nodes", self._knots, len(self._data), len(self._data))
        self._check_knots(self._knots)

    @property
    def knots(self) -> tuple[Any, ...]:
        return tuple(lagrange_knots(self._knots))

    def _check_knots(self, knots: Sequence[Any]) -> None:
        checks.check_distinct(knots)

    def _arguments(self) -> dict[str, Any]:
        return {"nodes": self._knots, "values": self.coefficients}

    def _from_power(self, p: Row, knots: Row) -> Row:
        return [horner(p, node) for node in knots]


class Newton(_OnNodes):
    """Σ c_k·(t − u_0)···(t − u_{k−1}). Nodes may repeat, and the last of n + 1 may be left out.

    >>> Newton([1, 2], [1, 3, 1])(5)
    Fraction(25, 1)
    """

    basis = "newton"

    def __init__(self, nodes: Any, c: Any, *, weights: Any = None, homogeneous: bool = False) -> None:
        self._data = Coefficients.checked(c, weights, homogeneous)
        self._knots = kinds.checked_list(nodes, "nodes")
        if len(self._knots) != len(self._data):
            checks.check_count("nodes", self._knots, self.degree, len(self._data))

    @property
    def knots(self) -> tuple[Any, ...]:
        return (math.inf,) * self.degree + self._knots[: self.degree]

    def _arguments(self) -> dict[str, Any]:
        return {"nodes": self._knots, "c": self.coefficients}

    def _from_power(self, p: Row, knots: Row) -> Row:
        return power_to_newton(p, knots)

    def _dropped_shape(self, space: Workspace) -> Row:
        return self._to_power(space.lifted([0] * self.degree + [1]), space.numbers(self._knots))


class _OnKnots(PolynomialCurve):
    def _take(self, knots: Any, data: Coefficients, infinite: bool) -> None:
        self._data = data
        self._knots = kinds.checked_list(knots, "knots", infinite)
        checks.check_count("knots", self._knots, 2 * self.degree, len(data))
        self._check_knots(self._knots)

    def _lowered_knots(self) -> tuple[Any, ...]:
        return self._knots[1:-1]

    def _raised_knots(self) -> tuple[Any, ...]:
        """One more knot at each end; where that makes a denominator zero, t_n and t_{n+1} once more."""
        knots, n = self._knots, self.degree
        if n == 0:
            return _ZERO, _ONE

        def outer(preferred: Any, opposite: Any) -> Any:
            return next(x for x in (preferred, _ZERO, _ONE) if not kinds.same(x, opposite))

        raised = outer(knots[0], knots[n]), *knots, outer(knots[-1], knots[n - 1])
        return (*knots[:n], *knots[n - 1 : n + 1], *knots[n:]) if checks.clash(raised) else raised

    def split(self, t: Any, field: FieldName = None) -> tuple[Self, Self]:
        """The same function twice, with the knots mapped affinely so that [t_n, t_{n+1}] is cut at t."""
        return self._split_centre(t, field)


class Polya(_OnKnots):
    """Σ c_k·d_k(t), where d_k(t) = (t_{k+1} − t)···(t_{k+n} − t); with `normalized`, Σ c_k·ζ_k·d_k(t).

    The 2n knots are in any order. Unless normalized, `math.inf` is a knot, with the factor 1.

    >>> Polya([0, 1, 2, 3], [1, 2, 3])(5)
    Fraction(62, 1)
    """

    basis = "polya"

    def __init__(
        self, knots: Any, c: Any, normalized: bool = False, *, weights: Any = None, homogeneous: bool = False
    ) -> None:
        if normalized not in (True, False):
            raise InputError(f"normalized is {excerpt(normalized)}; give True or False")
        self._normalized = bool(normalized)
        self._take(knots, Coefficients.checked(c, weights, homogeneous), infinite=True)

    @property
    def normalized(self) -> bool:
        return self._normalized

    @property
    def _basis_name(self) -> str:
        return "normalized_polya" if self.normalized else "polya"

    def _check_knots(self, knots: Sequence[Any]) -> None:
        if self.normalized:
            if any(map(kinds.is_infinite, knots)):
                raise InputError("knots holds inf, and a normalized Pólya curve needs finite knots")
            checks.check_separated(knots)

    def _arguments(self) -> dict[str, Any]:
        return {"knots": self._knots, "c": self.coefficients, "normalized": self.normalized}

    def _like(self, knots: Sequence[Any], data: Coefficients) -> Self:
        return type(self)(knots, data, self.normalized)

    def _columns_from(self, space: Workspace, powers: Columns) -> list[Row]:
        checks.check_separated(self._knots)
        columns = super()._columns_from(space, powers)
        if not self.normalized:
            return columns
        constants = space.lifted(zeta(space.numbers(self._knots)))
        for k, z in enumerate(constants):
            if space.is_zero(z):
                raise DomainError(f"ζ_{k} is 0 on these knots, so they give no normalized basis; use normalized=False")
        return [[x / z for x, z in zip(column, constants, strict=True)] for column in columns]

    def _from_power(self, p: Row, knots: Row) -> Row:
        return power_to_polya(p, knots)

    def _elevated(self, space: Workspace, higher: Self) -> Columns:
        checks.check_separated(self._knots)
        inner_kept = all(map(kinds.same, self._knots, higher._knots[1:-1]))
        if self.normalized or not inner_kept or any(map(kinds.is_infinite, self._knots)):
            return super()._elevated(space, higher)
        return [polya_elevate(space.numbers(higher._knots), column) for column in space.columns]


class Segment(_OnKnots):
    """Σ c_k·b_k(t): the polynomial that a B-spline curve is between t_n and t_{n+1}. Knots in any order.

    >>> Segment([0, 1, 2, 3], [0, 4, 0])("3/2")
    Fraction(3, 1)
    """

    basis = "segment"

    def __init__(self, knots: Any, c: Any, *, weights: Any = None, homogeneous: bool = False) -> None:
        self._take(knots, Coefficients.checked(c, weights, homogeneous), infinite=False)

    def _check_knots(self, knots: Sequence[Any]) -> None:
        checks.check_separated(knots)

    def _arguments(self) -> dict[str, Any]:
        return {"knots": self._knots, "c": self.coefficients}

    def _like(self, knots: Sequence[Any], data: Coefficients) -> Self:
        return type(self)(knots, data)

    def _span(self) -> tuple[Any, Any]:
        n = self.degree
        return (self._knots[n - 1], self._knots[n]) if n else (0, 1)

    def _from_power(self, p: Row, knots: Row) -> Row:
        return de_boor_fix(knots, partial(horner, p), 0 * p[0])

    def _differentiated(self, space: Workspace, lower: Self) -> Columns:
        return [segment_derivative(space.numbers(self._knots), column) for column in space.columns]


def curve_in(basis: str, knots: Sequence[Any], c: Any, **rational: Any) -> PolynomialCurve:
    """A curve from the name of its basis, and knots as `Method` takes them."""
    if basis == "power":
        return Power(c, **rational)
    if basis == "bernstein":
        return Bernstein(c, knots or (0, 1), **rational)
    if basis in ("polya", "normalized_polya"):
        return Polya(knots, c, basis != "polya", **rational)
    classes: dict[str, Any] = {"lagrange": Lagrange, "newton": Newton, "segment": Segment}
    curve: PolynomialCurve = classes[basis](knots, c, **rational)
    return curve
