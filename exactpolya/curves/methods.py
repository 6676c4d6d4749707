"""The evaluation methods by name, and the bases that each applies to."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

from exactpolya.algorithms import Row, Scalar
from exactpolya.algorithms.bernstein import bernstein_horner, scaled, volk_schumaker
from exactpolya.algorithms.de_boor import de_boor
from exactpolya.algorithms.de_casteljau import coordinates, de_casteljau
from exactpolya.algorithms.deletion import knot_deletion
from exactpolya.algorithms.horner import horner, newton_horner
from exactpolya.algorithms.ladder import ladder
from exactpolya.algorithms.ladder_forms import (
    bernstein_form,
    lagrange_form,
    newton_form,
    node_products,
    power_form,
)
from exactpolya.algorithms.lagrange import barycentric1, barycentric2, neville
from exactpolya.algorithms.polya import unnormalized
from exactpolya.errors import InputError, excerpt

Prepared = tuple[Row, ...]
Case = tuple[Any, Callable[[Scalar], Scalar]]  # a condition on t, and what to run where it holds


@dataclass(frozen=True)
class Method:
    """A method in two stages: `prepare(knots, c, alpha)` once, then `general(*prepared, t)` for each t.

    `knots` are the nodes of a Lagrange or Newton form, and the interval of a Bernstein form
    (empty for [0, 1]). The algorithms never branch, so a method that does lists its `cases` here.
    """

    name: str
    basis: str
    prepare: Callable[[Row, Row, Row], Prepared]
    general: Callable[..., Scalar]
    cases: Callable[..., Iterator[Case]] | None = None
    quadratic: bool = False  # in the degree, for each t
    weighted: bool = False  # whether `prepare` needs alpha, the products of node differences

    def run(self, prepared: Prepared, t: Scalar, branch: bool = True) -> Scalar:
        for condition, special in self.cases(*prepared, t) if self.cases and branch else ():
            if _holds(condition):
                return special(t)
        return self.general(*prepared, t)

    def stage(self, knots: Row, c: Row) -> Prepared:
        return self.prepare(knots, c, node_products(knots) if self.weighted else ())

    def __call__(self, knots: Row, c: Row, t: Scalar, branch: bool = True) -> Scalar:
        return self.run(self.stage(knots, c), t, branch)


def _holds(condition: Any) -> bool:
    try:
        return bool(condition)
    except TypeError:  # an inequality between SymPy symbols: either side gives the same formula
        return False


def _as_given(knots: Row, c: Row, alpha: Row) -> Prepared:
    return knots, c


def _scaled(interval: Row, c: Row, alpha: Row) -> Prepared:
    return interval, scaled(c)


def _unnormalized(knots: Row, c: Row, alpha: Row) -> Prepared:
    return knots, unnormalized(knots, c)


def _past_the_middle(interval: Row, a: Row, t: Scalar) -> Iterator[Case]:
    s, r = coordinates(t, interval)
    yield r > s, lambda t: volk_schumaker(a[::-1], *coordinates(t, interval)[::-1])


def _at_a_node(nodes: Row, weights: Row, values: Row, t: Scalar) -> Iterator[Case]:
    for node, value in zip(nodes, values, strict=True):
        yield t == node, partial(lambda value, t: value, value)


def _at_a_right_knot(knots: Row, P: Row, t: Scalar) -> Iterator[Case]:
    """Deletion would divide by zero there, so the ladder takes over."""
    for knot in knots[len(P) - 1 :]:
        yield t == knot, partial(ladder, knots, P)


# The first method of each basis is its default.
METHODS = (
    Method("ladder", "power", lambda _, c, __: power_form(c), ladder),
    Method("horner", "power", lambda _, c, __: (c,), horner),
    Method("ladder", "bernstein", lambda interval, c, _: bernstein_form(c, interval), ladder),
    Method("de_casteljau", "bernstein", _as_given, lambda ends, c, t: de_casteljau(c, t, ends), quadratic=True),
    Method(
        "bernstein_horner",
        "bernstein",
        _scaled,
        lambda ends, a, t: bernstein_horner(a, *coordinates(t, ends)),
    ),
    Method(
        "volk_schumaker",
        "bernstein",
        _scaled,
        lambda ends, a, t: volk_schumaker(a, *coordinates(t, ends)),
        _past_the_middle,
    ),
    Method("ladder", "lagrange", lagrange_form, ladder, weighted=True),
    Method("neville", "lagrange", _as_given, neville, quadratic=True),
    Method(
        "barycentric1",
        "lagrange",
        lambda nodes, y, alpha: (nodes, lagrange_form(nodes, y, alpha)[1], y),
        lambda nodes, P, y, t: barycentric1(nodes, P, t),
        _at_a_node,
        weighted=True,
    ),
    Method("barycentric2", "lagrange", lambda u, y, alpha: (u, alpha, y), barycentric2, _at_a_node, weighted=True),
    Method("ladder", "newton", lambda nodes, c, _: newton_form(nodes, c), ladder),
    Method("horner", "newton", _as_given, newton_horner),
    Method("ladder", "polya", _as_given, ladder),
    Method("knot_deletion", "polya", _as_given, knot_deletion, _at_a_right_knot, quadratic=True),
    Method("ladder", "normalized_polya", _unnormalized, ladder),
    Method("knot_deletion", "normalized_polya", _unnormalized, knot_deletion, _at_a_right_knot, quadratic=True),
    Method("de_boor", "segment", _as_given, de_boor, quadratic=True),
)
BASES = tuple(dict.fromkeys(method.basis for method in METHODS))
NAMES = tuple(dict.fromkeys(method.name for method in METHODS))


def checked_basis(basis: str) -> str:
    if basis not in BASES:
        raise InputError(f"basis is {excerpt(basis)}; choose one of {', '.join(BASES)}")
    return basis


def methods_for(basis: str) -> list[Method]:
    return [method for method in METHODS if method.basis == checked_basis(basis)]


def method_named(name: str | None, basis: str | None = None) -> Method:
    """The named method for a basis. Without a name, its default; without a basis, the method's own."""
    name = name.replace("-", "_") if isinstance(name, str) else name  # theorems spell them with hyphens
    if basis is None:
        basis = "polya" if name == "ladder" else next((m.basis for m in METHODS if m.name == name), None)
        if basis is None:
            raise InputError(f"method is {excerpt(name)}; choose one of {', '.join(NAMES)}")
    fitting = methods_for(basis)
    for method in fitting:
        if name in (None, method.name):
            return method
    names = ", ".join(method.name for method in fitting)
    raise InputError(f"method is {excerpt(name)}, which the {basis} form does not have; choose one of {names}")


def knot_names(basis: str, n: int) -> list[str]:
    """The symbolic knots of a basis: nodes u[0..n], knots t[1..2n], or none."""
    if basis in ("lagrange", "newton"):
        return [f"u[{k}]" for k in range(n + (basis == "lagrange"))]
    return [] if basis in ("power", "bernstein") else [f"t[{i}]" for i in range(1, 2 * n + 1)]
