"""Runs of an evaluator on ordinary numbers. They can withdraw a proof, and never give one.

A proof on indeterminates says nothing about code that does something else on floats: by testing a
type, by catching a division by zero, or by making an array of integers.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction

from exactpolya.fields.budget import Budget, OverBudget
from exactpolya.verify import sampling
from exactpolya.verify.branches import Run
from exactpolya.verify.collection import where_raised
from exactpolya.verify.decision import Outcome, in_name_order
from exactpolya.verify.evaluators import Evaluator
from exactpolya.verify.verdict import Counterexample

_DIFFERS = "the code behaves differently on floats and on indeterminates"
_TAME_DEGREE = 12  # up to here, rounding cannot pass for a different result


def _floats(point: sampling.Point) -> dict[str, float]:
    return {name: float(x) for name, x in point.items()}


def on_a_branch(
    evaluator: Evaluator, n: int, run: Run, output: int, points: Iterable[sampling.Point]
) -> Outcome | None:
    """Why the proof of this branch does not carry over to floats; None if nothing says so."""
    if evaluator.type_test:
        return Outcome("undecided", detail=f"{evaluator.type_test}the code tests whether a value is a float")
    for point in points:
        exact = sampling.values_at(run, point.__getitem__, run.budget)
        if exact is None or max(map(abs, exact)) > 1e300 or _floats(point) != point:
            continue
        try:
            value = evaluator.on_floats(n, _floats(point), run.budget)
        except OverBudget:
            raise
        except (TypeError, AttributeError, OverflowError):  # written for exact numbers alone
            return None
        except Exception as error:
            raised = f"on floats the code raised {type(error).__name__}: {error}"
            return Outcome("undecided", detail=where_raised(error, evaluator.filename) + raised)
        if value is not None and abs(value - float(exact[output])) > 1e-6 * float(max(map(abs, exact))):
            return Outcome("undecided", detail=_DIFFERS)
    return None


def _special_points(evaluator: Evaluator, n: int, names: Sequence[str]) -> Iterator[tuple[sampling.Point, Fraction]]:
    """Points with t at 0, 1/2, 1 and each knot, and the right value there."""
    knots = [name for name in names if "[" in name and not name.startswith("c[")]
    base = {name: Fraction(2 * k - len(knots)) for k, name in enumerate(knots)}
    base |= {f"c[{k}]": Fraction((-1) ** k * (k * k + 2)) for k in range(n + 1)}
    for t in (Fraction(0), Fraction(1, 2), Fraction(1), *(base[knot] for knot in knots)):
        yield base | {"t": t}, Fraction(evaluator.reference(n, base | {"t": t}))


def at_special_points(evaluator: Evaluator, n: int, names: Sequence[str], budget: Budget) -> Outcome:
    """ "Proved" here adds nothing but, perhaps, an assumption."""
    assumptions = []
    for point, right in _special_points(evaluator, n, names) if n <= _TAME_DEGREE else ():
        budget.tick()
        with suppress(Exception):  # an error is no wrong value; a zero denominator is among the assumptions
            if (value := evaluator.on_fractions(n, point, budget)) != right:
                return Outcome("refuted", counterexample=Counterexample(n, in_name_order(point), value, right))
        integers = {name: int(x) for name, x in point.items() if name.startswith("c[")}
        if _is_wrong(evaluator, n, _floats(point), right, budget):
            return Outcome("undecided", detail=f"{_DIFFERS}, at t = {point['t']}")
        if _is_wrong(evaluator, n, _floats(point) | integers, right, budget):
            assumptions = ["that the coefficients are not given as integers: on those the code returns a wrong value"]
    return Outcome("proved", assumptions)


def _is_wrong(evaluator: Evaluator, n: int, point: dict[str, float], right: Fraction, budget: Budget) -> bool:
    with suppress(Exception):
        value = evaluator.on_floats(n, point, budget)
        return value is not None and math.isfinite(value) and abs(value - right) > 1e-4 * (1 + abs(right))
    return False
