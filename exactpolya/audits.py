"""Auditing a user's evaluator: is it right, what does it cost, and how accurate is it?"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from exactpolya.stability.counting import count_roundings
from exactpolya.stability.domains import Domain
from exactpolya.stability.roundings import on_widest_domain
from exactpolya.stability.worst import worst_of_function
from exactpolya.verify.auditing import Branch, Examination
from exactpolya.verify.decision import DEFAULT_TIMEOUT, Clock, Outcome, checked_degrees, combine
from exactpolya.verify.evaluators import Evaluator
from exactpolya.verify.verdict import Audit, AuditedDegree, Verdict, with_measurements

__all__ = ["Audit", "audit"]
DEFAULT_DEGREES = range(1, 5)


def _count(branches: Sequence[Branch], basis: str, n: int) -> tuple[int | None, str, str]:
    def on(domain: Domain) -> int:
        return max(count_roundings(b.run, b.output, domain, b.run.comparisons) for b in branches)

    return on_widest_domain(on, basis, n)


def _worst(evaluator: Evaluator, n: int, clock: Clock) -> float | None:
    """None if the code does not run on floats, or time is up."""
    budget = clock.budget()

    def evaluate(knots: Any, c: Any, t: float) -> float:
        with evaluator.watched(budget):
            return float(evaluator([*knots, *[1.0] * evaluator.spare_node], c, t))

    try:
        worst = worst_of_function(evaluate, evaluator.basis, n)
    except Exception:  # the user's code may raise anything
        return None
    return round(worst, 2) if worst < float("inf") else None


def _measured(evaluator: Evaluator, n: int, branches: Sequence[Branch], clock: Clock) -> AuditedDegree:
    costliest = max((b.run.operations(b.output) for b in branches), key=lambda counts: sum(counts.values()))
    k, domain, reason = _count(branches, evaluator.basis, n)
    worst = _worst(evaluator, n, clock)
    if k is not None and worst is not None and worst > k + 0.01:
        k, reason = None, "on floats the code is less accurate than its operations allow; it may use a shorter format"
    return AuditedDegree(n, costliest, k, worst, domain, reason)


def _examined(evaluator: Evaluator, degrees: Sequence[int], clock: Clock) -> tuple[Verdict, dict[int, list[Branch]]]:
    """The verdict, and the branches at each degree that was proved."""
    proved: dict[int, list[Branch]] = {}

    def outcomes() -> Iterator[tuple[int, Outcome]]:
        for n in degrees:
            examination = Examination(evaluator, n, clock)
            outcome = examination.outcome()
            if outcome.status == "proved":
                proved[n] = examination.branches
            if evaluator.spare_node and not outcome.detail:
                outcome.detail = "called with n + 1 nodes"
            yield n, outcome

    return combine(outcomes(), clock), proved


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
    wanted = checked_degrees(DEFAULT_DEGREES if degrees is None else degrees)
    verdict, proved = _examined(evaluator, wanted, clock)
    if basis == "newton" and not verdict:  # many evaluators take the degree from n + 1 nodes
        other = Evaluator(function, basis)
        other.spare_node = True
        if (second := _examined(other, wanted, clock))[0]:
            evaluator, (verdict, proved) = other, second
    return with_measurements(verdict, [_measured(evaluator, n, branches, clock) for n, branches in proved.items()])
