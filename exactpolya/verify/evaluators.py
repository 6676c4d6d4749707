"""Deciding whether a plain Python function computes a polynomial in a given basis."""

from __future__ import annotations

import inspect
import math
import sys
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any

from exactpolya.algorithms.bspline import bspline_basis
from exactpolya.algorithms.polya import blending_functions
from exactpolya.curves.methods import checked_basis, knot_names
from exactpolya.errors import InputError, excerpt
from exactpolya.fields import values
from exactpolya.fields.budget import Budget, OverBudget
from exactpolya.fields.rational import Absorbing
from exactpolya.verify import definitions, sampling
from exactpolya.verify.branches import Fork, Region, Run
from exactpolya.verify.collection import where_raised
from exactpolya.verify.decision import Clock, Outcome, in_name_order
from exactpolya.verify.verdict import Counterexample
from exactpolya.verify.zero_test import ZeroTest

_PACKAGE = str(Path(__file__).parents[1])
_TYPE_TESTS, _FLOAT_TYPES = {"isinstance", "type"}, {"float", "floating", "float64", "Real", "Number"}
_BASES: dict[str, Callable[..., Sequence[Any]]] = {
    "power": lambda n, knots, t: definitions.powers(n, t),
    "bernstein": lambda n, knots, t: definitions.bernsteins(n, t),
    "lagrange": lambda n, knots, t: definitions.cardinals(knots, t),
    "newton": definitions.newtons,
    "polya": lambda n, knots, t: definitions.polyas(knots, t),
    "normalized_polya": lambda n, knots, t: blending_functions(knots, t),
    "segment": lambda n, knots, t: bspline_basis(knots, t),
}


class _OutOfTime(BaseException):
    pass


@dataclass
class Branch:
    """A finished run: its graph, and the node that it returned."""

    run: Run
    output: int


class Evaluator:
    """A user's `f(c, t)` or `f(knots, c, t)`. It gets lists, or NumPy object arrays if lists fail."""

    def __init__(self, function: Callable[..., Any], basis: str) -> None:
        self.function, self.basis = function, checked_basis(basis)
        self.has_knots = basis not in ("power", "bernstein")
        if not callable(function):
            raise InputError(f"function is {excerpt(function)}; give a function")
        code = getattr(inspect.unwrap(getattr(function, "func", function)), "__code__", None)
        self.filename = code.co_filename if code else ""
        self.arrays = False
        self._type_test = ""
        try:
            with suppress(ValueError):  # some callables have no signature
                inspect.signature(function).bind(*range(2 + self.has_knots))
        except TypeError:
            shape = {"lagrange": "f(nodes, values, t)", "newton": "f(nodes, c, t)"}.get(basis, "f(knots, c, t)")
            raise InputError(f"a function for the {basis} basis is {shape if self.has_knots else 'f(c, t)'}") from None

    def __call__(self, knots: Sequence[Any], c: Sequence[Any], t: Any) -> Any:
        rows: list[Any] = [list(knots), list(c)] if self.has_knots else [list(c)]
        if self.arrays:
            import numpy as np

            rows = [np.array(row, dtype=float if isinstance(t, float) else object) for row in rows]
        result = self.function(*rows, t)
        return result.item() if values.is_array(result) and result.size == 1 else result

    def _arranged(self, n: int, point: Mapping[str, Any]) -> tuple[list[Any], list[Any], Any]:
        return (
            [point[name] for name in knot_names(self.basis, n)],
            [point[f"c[{k}]"] for k in range(n + 1)],
            point["t"],
        )

    def _reference(self, n: int, point: Mapping[str, Any]) -> Any:
        knots, c, t = self._arranged(n, point)
        return definitions.dot(c, _BASES[self.basis](n, knots, t))

    @contextmanager
    def watched(self, budget: Budget) -> Iterator[None]:
        """Stop the user's code when time is up, even in a loop that computes nothing."""

        def trace(frame: Any, event: str, argument: Any) -> Any:
            code = frame.f_code
            if code.co_filename.startswith(_PACKAGE):
                return None
            names = set(code.co_names) if event == "call" and code.co_filename == self.filename else set()
            if names & _TYPE_TESTS and names & _FLOAT_TYPES:
                self._type_test = f"{Path(code.co_filename).name}, line {code.co_firstlineno}: "
            if budget.expired():
                raise _OutOfTime
            return trace

        previous = sys.gettrace()
        sys.settrace(trace)
        try:
            yield
        except _OutOfTime:
            raise OverBudget("the time budget ran out") from None
        finally:
            sys.settrace(previous)

    def decide(self, n: int, clock: Clock) -> tuple[Outcome, list[Branch]]:
        names = [*knot_names(self.basis, n), *(f"c[{k}]" for k in range(n + 1)), "t"]
        regions, outcomes, branches = [Region()], [Outcome("proved")], []
        try:
            while regions and outcomes[-1].status != "refuted":
                region, budget = regions.pop(), clock.budget()
                if self._has_reference(n, Run(region, names, budget, self.filename)):
                    run, result = self._run(n, region, names, budget)
                    if run.fork is not None and not run.refusal:
                        regions += run.fork
                    else:
                        outcomes.append(self._judge(n, run, result))
                        branches += [Branch(run, result)] if isinstance(result, int) else []
        except OverBudget as reason:
            outcomes.append(Outcome("undecided", detail=str(reason)))
        return Outcome.of_all(outcomes), branches

    def _has_reference(self, n: int, run: Run) -> bool:
        """False where the branch makes the basis itself undefined, as two equal nodes do."""
        if not run.region.solved:
            return True
        self._reference(n, run.arguments)
        return _divides_somewhere(run)

    def _run(self, n: int, region: Region, names: list[str], budget: Budget) -> tuple[Run, int | BaseException]:
        run = Run(region, names, budget, self.filename)
        try:
            with self.watched(budget):
                return run, run.number(self(*self._arranged(n, run.arguments))).index
        except OverBudget:
            raise
        except (Fork, Exception, SystemExit) as error:
            if isinstance(error, TypeError | AttributeError) and not (self.arrays or run.refusal):
                self.arrays = True
                again = self._run(n, region, names, budget)
                if again[0].refusal or isinstance(again[1], int | Fork):
                    return again
                self.arrays = False
            return run, error

    def _judge(self, n: int, run: Run, result: int | BaseException) -> Outcome:
        if run.refusal:
            return Outcome("undecided", detail=run.refusal)
        if not isinstance(result, int | ZeroDivisionError):
            place = where_raised(result, self.filename)
            return Outcome(
                "undecided", detail=f"{place}at degree {n} the code raised {type(result).__name__}: {result}"
            )
        with suppress(ZeroDivisionError):
            if isinstance(result, int):
                reference = run.number(self._reference(n, run.arguments)).index
                if not sampling.Probe(run).differ(result, reference):
                    test = ZeroTest(run, run.budget.fresh())
                    assumptions = test.denominators()
                    if test.difference(result, reference).is_zero:
                        return self._doubt(n, run, result) or Outcome("proved", assumptions)
        return self._refutation(n, run)

    def _points(self, run: Run, count: int = 60) -> Iterator[sampling.Point]:
        return map(run.region.point_near, sampling.small_points(list(run.arguments), count=count))

    def _doubt(self, n: int, run: Run, output: int) -> Outcome | None:
        """A proof on indeterminates says nothing about code that does something else on floats."""
        if self._type_test:
            return Outcome("undecided", detail=f"{self._type_test}the code tests whether a value is a float")
        for point in self._points(run, 3):
            exact = sampling.values_at(run, point.__getitem__, run.budget)
            if exact is None or any(float(x) != x for x in point.values()):
                continue
            with (
                suppress(ArithmeticError),
                self.watched(run.budget),
                warnings.catch_warnings(action="ignore"),
            ):
                try:
                    value = float(self(*self._arranged(n, {name: float(x) for name, x in point.items()})))
                except (TypeError, AttributeError, ValueError):  # written for exact numbers alone
                    return None
                if abs(value - float(exact[output])) > 1e-9 * float(max(map(abs, exact))):
                    return Outcome("undecided", detail="the code behaves differently on floats and on indeterminates")
        return None

    def _refutation(self, n: int, run: Run) -> Outcome:
        field = Absorbing()
        for point in self._points(run):
            try:
                rhs = Fraction(self._reference(n, point))
            except ZeroDivisionError:
                continue
            lhs: Fraction | float = math.nan
            try:
                with self.watched(run.budget):
                    lhs = field.export(self(*self._arranged(n, {k: field.number(x) for k, x in point.items()})))
            except ZeroDivisionError:
                if _divides_somewhere(run):
                    continue
            except (OverBudget, KeyboardInterrupt):
                raise
            except Exception:  # the point left the branch, for one that fails in its own way
                continue
            if lhs != rhs:
                return Outcome("refuted", (), Counterexample(n, in_name_order(point), lhs, rhs), _hint(lhs, rhs))
        return Outcome(
            "undecided", detail="one branch could not be proved, and no input that takes it was found to fail"
        )


def _divides_somewhere(run: Run) -> bool:
    """Whether the branch is defined at any point, so that a zero denominator is only bad luck."""
    try:
        ZeroTest(run, run.budget.fresh()).denominators()
    except ZeroDivisionError:
        return False
    return True


def _hint(lhs: Any, rhs: Fraction) -> str:
    if lhs != lhs:
        return "the code divides by zero on this branch"
    if abs(lhs - rhs) < abs(rhs) / 10**12:
        return "the difference is tiny: the code may hold a rounded constant, such as 1/3 or 0.1 as a float"
    return ""
