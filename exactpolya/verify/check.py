"""Checking an identity that is typed as text."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import Any

from exactpolya.verify.decision import DEFAULT_TIMEOUT, checked_degrees, decide
from exactpolya.verify.language import Interpreter
from exactpolya.verify.statement import Symbols
from exactpolya.verify.syntax import Identity, too_deep
from exactpolya.verify.verdict import Verdict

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
    try:
        return decide(statement, wanted or [None], timeout, rerun=False)
    except RecursionError:
        raise too_deep() from None
