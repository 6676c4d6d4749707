"""Auditing a user's evaluator: is it right, what does it cost, and how accurate is it?"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from exactpolya.fields.budget import OverBudget
from exactpolya.stability.counting import NoCount, count_roundings
from exactpolya.stability.domains import usual_domain
from exactpolya.stability.worst import worst_of_function
from exactpolya.verify.decision import DEFAULT_TIMEOUT, Clock, Outcome, checked_degrees, combine
from exactpolya.verify.evaluators import Branch, Evaluator
from exactpolya.verify.verdict import Audit, AuditedDegree, with_measurements

__all__ = ["Audit", "audit"]
DEFAULT_DEGREES = range(1, 5)


def _count(branches: Sequence[Branch], basis: str, n: int) -> tuple[int | None, str]:
    domain = usual_domain(basis, n)
    try:
        return max(count_roundings(b.run, b.output, domain, b.run.comparisons) for b in branches), ""
    except NoCount as failure:
        return None, str(failure)


def _worst(evaluator: Evaluator, n: int, clock: Clock) -> float | None:
    """None if the code does not run on floats, or time is up."""
    budget = clock.budget()

    def evaluate(*arguments: Any) -> float:
        with evaluator.watched(budget):
            return float(evaluator(*arguments))

    try:
        worst = worst_of_function(evaluate, evaluator.basis, n)
    except (OverBudget, ArithmeticError, TypeError, AttributeError, ValueError):
        return None
    return round(worst, 2) if worst < float("inf") else None


def audit(
    function: Callable[..., Any],
    basis: str = "bernstein",
    degrees: int | Iterable[int] | None = None,
    timeout: float = DEFAULT_TIMEOUT,
) -> Audit:
    """Decide whether `function` computes the polynomial, on every branch, at each degree (1 to 4 unless given).

    It is `f(c, t)`; for Lagrange and Newton forms `f(nodes, c, t)`; for the rest `f(knots, c, t)`.

    >>> result = audit(lambda c, t: (1.0 - t) * c[0] + t * c[1], "bernstein", degrees=1)
    >>> result.status, result.by_degree[0].operations, result.by_degree[0].k
    ('proved', {'add': 2, 'mul': 2, 'div': 0}, 3)
    """
    evaluator, clock = Evaluator(function, basis), Clock(timeout)
    proved: dict[int, tuple[dict[str, int], int | None, str]] = {}

    def outcomes() -> Iterator[tuple[int, Outcome]]:
        for n in checked_degrees(DEFAULT_DEGREES if degrees is None else degrees):
            outcome, branches = evaluator.decide(n, clock)
            if outcome.status == "proved":
                costliest = max((b.run.operations(b.output) for b in branches), key=lambda ops: sum(ops.values()))
                proved[n] = (costliest, *_count(branches, basis, n))
            yield n, outcome

    verdict = combine(outcomes(), clock)
    rows = [AuditedDegree(n, ops, k, _worst(evaluator, n, clock), reason) for n, (ops, k, reason) in proved.items()]
    return with_measurements(verdict, rows)
