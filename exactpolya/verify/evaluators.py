"""Calling a user's evaluator: its arguments, what it should return, and a limit on its time."""

from __future__ import annotations

import inspect
import sys
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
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
from exactpolya.verify import definitions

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
        self.spare_node = False  # whether a Newton form gets n + 1 nodes
        self.type_test = ""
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

            rows = [np.array(row, dtype=None if isinstance(t, float) else object) for row in rows]
        result = self.function(*rows, t)
        return result.item() if values.is_array(result) and result.size == 1 else result

    def knot_names(self, n: int) -> list[str]:
        return knot_names("lagrange" if self.spare_node else self.basis, n)

    def arranged(self, n: int, point: Mapping[str, Any]) -> tuple[list[Any], list[Any], Any]:
        return (
            [point[name] for name in self.knot_names(n)],
            [point[f"c[{k}]"] for k in range(n + 1)],
            point["t"],
        )

    def reference(self, n: int, point: Mapping[str, Any]) -> Any:
        knots, c, t = self.arranged(n, point)
        return definitions.dot(c, _BASES[self.basis](n, knots, t))

    @contextmanager
    def watched(self, budget: Budget) -> Iterator[None]:
        """Stop the user's code when time is up, even in a loop that computes nothing."""

        def trace(frame: Any, event: str, argument: Any) -> Any:
            code = frame.f_code
            if code.co_filename.startswith(_PACKAGE):
                return None
            names = set(code.co_names) if event == "call" and code.co_filename == self.filename else set()
            if "isscalar" in names or (names & _TYPE_TESTS and names & _FLOAT_TYPES):
                self.type_test = f"{Path(code.co_filename).name}, line {code.co_firstlineno}: "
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

    def on_floats(self, n: int, point: Mapping[str, Any], budget: Budget) -> float | None:
        """The result on Python floats, or on whatever the point holds; None if it divides by zero."""
        with suppress(ZeroDivisionError), self.watched(budget), warnings.catch_warnings(action="ignore"):
            return float(self(*self.arranged(n, point)))
        return None

    def on_fractions(self, n: int, point: Mapping[str, Fraction], budget: Budget) -> Fraction:
        field = Absorbing()
        with self.watched(budget):
            return field.export(self(*self.arranged(n, {name: field.number(x) for name, x in point.items()})))
