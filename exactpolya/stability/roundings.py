"""Error bounds derived from the code of a method."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from typing import Any

from exactpolya import limits
from exactpolya.curves.methods import Method, knot_names, method_named
from exactpolya.errors import LimitError
from exactpolya.fields.recording import Graph
from exactpolya.stability.counting import NoCount, count_roundings
from exactpolya.stability.domains import ANYWHERE, usual_domain

ASSUMPTIONS = (
    "rounding to nearest, with at least 8 bits and k*u < 1",
    "no overflow or underflow",
    "the inputs are floats of the format",
)
_MOST_OPERATIONS = 4_000_000


@dataclass(frozen=True)
class Bound:
    """|error| ≤ γ_k·Σ|c_j·φ_j(t)| on `domain`, where γ_k = ku/(1 − ku). Without a k, `reason` says why."""

    method: str
    basis: str
    degree: int
    k: int | None
    domain: str
    reason: str = ""

    def to_dict(self) -> dict[str, Any]:
        return vars(self) | {"assumptions": list(ASSUMPTIONS)}

    def __str__(self) -> str:
        title = f"{self.method}, {self.basis} form, degree {self.degree}"
        if self.k is None:
            return f"{title}: no k, since {self.reason}\n  certify gives a running bound at any point"
        lines = [
            f"{title}: k = {self.k}",
            f"|error| <= gamma_{self.k} * sum |c_j phi_j(t)|, for {self.domain}",
        ]
        return "\n  ".join([*lines, *(f"assuming {assumption}" for assumption in ASSUMPTIONS)])


def gamma(k: int, u: Fraction) -> Fraction | float:
    return k * u / (1 - k * u) if k * u < 1 else float("inf")


class _Unasked(Graph):
    """Lets a method list its special cases, whose conditions are not needed."""

    def branch(self, relation: str, a: int, b: int) -> bool:
        return False


def _derived(
    name: str, basis: str, n: int, run: Callable[..., Iterator[Any]], branching: bool = False
) -> Bound:
    """The largest count over the results that `run(knots, c, t)` yields, on the widest domain that gives one."""
    graph = _Unasked() if branching else Graph()
    knots = [graph.input(knot) for knot in knot_names(basis, n)]
    outputs = [
        graph.number(result).index for result in run(knots, graph.inputs("c", n + 1), graph.input("t"))
    ]
    usual = usual_domain(basis, n)
    for domain in (ANYWHERE,) if usual is ANYWHERE else (ANYWHERE, usual):
        try:
            k = max(count_roundings(graph, output, domain) for output in outputs)
            return Bound(name, basis, n, k, domain.description)
        except NoCount as failure:
            reason = str(failure)
    return Bound(name, basis, n, None, usual.description, reason)


def roundings_of(evaluate: Callable[..., Any], basis: str, n: int) -> Bound:
    """The count for a function `evaluate(knots, c, t)` that does not branch."""
    return _derived(evaluate.__name__, basis, n, lambda *inputs: iter([evaluate(*inputs)]))


def _every_formula(method: Method, knots: Any, c: Any, t: Any) -> Iterator[Any]:
    """The general formula and each special one. Each is right wherever floats would choose it."""
    prepared = method.stage(knots, c)
    yield method.general(*prepared, t)
    for _, special in method.cases(*prepared, t) if method.cases else ():
        yield special(t)


@cache
def bound_for(method: Method, n: int) -> Bound:
    quadratic = method.quadratic or method.weighted or method.basis == "normalized_polya"
    if (8 if method.quadratic else 2) * n * n * quadratic > _MOST_OPERATIONS:
        raise LimitError(
            f"degree is {n}; {method.name} would take over {_MOST_OPERATIONS:,} operations to record"
        )
    return _derived(
        method.name, method.basis, n, lambda *inputs: _every_formula(method, *inputs), branching=True
    )


def bound(method: str, basis: str | None = None, degree: int = 3) -> Bound:
    """Derive k from a recorded run of the method. Bernstein forms are on [0, 1].

    >>> bound("ladder", "polya", 10).k, bound("neville", "lagrange", 10).k
    (30, None)
    """
    return bound_for(method_named(method, basis), limits.count(degree, "degree"))
