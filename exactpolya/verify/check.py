"""Checking an identity that is typed as text."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import Any

from exactpolya.verify.decision import DEFAULT_TIMEOUT, Attempt, Clock, Outcome, checked_degrees, combine
from exactpolya.verify.language import Interpreter
from exactpolya.verify.statement import Symbols
from exactpolya.verify.syntax import Identity, too_deep
from exactpolya.verify.verdict import Verdict, amended

DEFAULT_DEGREES = range(1, 5)


def check(identity: str, degrees: int | Iterable[int] | None = None, timeout: float = DEFAULT_TIMEOUT) -> Verdict:
    """Decide an identity exactly, for each of the degrees n (1 to 4 unless given).

    >>> print(check("(b - a)/(b - a) == 1"))
    proved
      assuming b - a != 0
    """
    parsed = Identity(identity)
    has_degree = parsed.mentions("n")

    def statement(n: int, symbols: Symbols) -> Iterator[tuple[Any, Any]]:
        interpreter = Interpreter(parsed, symbols.number(0).graph)
        return interpreter.equations(parsed.tree, {"n": Fraction(n)} if has_degree else {})

    wanted = (
        None if degrees is None and not has_degree else checked_degrees(DEFAULT_DEGREES if degrees is None else degrees)
    )
    clock, claims = Clock(timeout), 0

    def outcomes() -> Iterator[tuple[int | None, Outcome]]:
        nonlocal claims
        for n in [None] if wanted is None else wanted:
            attempt = Attempt(statement, n, clock, rerun=False)
            yield n, attempt.outcome()
            claims += len(attempt.claims)

    try:
        verdict = combine(outcomes(), clock)
    except RecursionError:
        raise too_deep() from None
    if verdict and not claims:
        return amended(verdict, status="undecided", detail="every range is empty, so the identity claims nothing")
    return verdict
