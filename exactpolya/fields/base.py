"""What a field is: a way into its numbers, and a way back out."""

from __future__ import annotations

import numbers
import operator
from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any, Self

from exactpolya.errors import DomainError
from exactpolya.fields import values
from exactpolya.fields.number import Number


class DivisionByZero(DomainError, ZeroDivisionError):
    """Raised with the name of a float field that has no infinity, where rounding can make a divisor zero."""

    def __str__(self) -> str:
        return f"a denominator is zero in {self.args[0]}; use a finer field, or field='rational'"


class Field:
    """A kind of number that the algorithms run on.

    Its numbers need `+ - * /` and negation, with each other and with Python integers.
    """

    name: str
    ordered = True  # whether its numbers may be compared

    def number(self, value: Any) -> Any:
        """A checked value as a number of this field, rounded at most once."""
        raise NotImplementedError

    def export(self, x: Any) -> Any:
        """A number of this field as the kind that users get back."""
        return x

    def convert(self, value: Any) -> Any:
        return self.export(self.number(value))

    def __repr__(self) -> str:
        return f"<field {self.name}>"


class FloatField(Field):
    """A field that rounds to nearest: |fl(x) − x| ≤ u·|fl(x)| + tiny, barring overflow."""

    precision: int
    tiny = Fraction(0)

    @property
    def unit_roundoff(self) -> Fraction:
        return Fraction(1, 1 << self.precision)

    def exact(self, x: Any) -> Fraction | float:
        """The value of one of its numbers; a float only for infinity and NaN."""
        return values.exact_or_special(self.export(x))

    def unbounded(self) -> FloatField:
        """The same precision with no overflow or underflow."""
        return self


class Library(Field):
    """A field whose arithmetic is a library's set of functions on raw values."""

    operations: Mapping[str, Callable[..., Any]]  # "add", "sub", "mul", "div" and "neg"

    def raw(self, value: Any) -> Any:
        raise NotImplementedError

    def comparable(self, raw: Any) -> Any:
        return raw

    def number(self, value: Any) -> Element:
        return Element(self, self.raw(value))


class Element(Number):
    """A raw value of a `Library` field, with operators."""

    __slots__ = ("field", "raw")

    def __init__(self, field: Library, raw: Any) -> None:
        self.field = field
        self.raw = raw

    def lift(self, other: Any) -> Self | None:
        if isinstance(other, type(self)):
            return other
        if not isinstance(other, int) and not isinstance(other, numbers.Real):
            return None
        return type(self)(self.field, self.field.raw(other))

    def apply(self, op: str, other: Self) -> Self:
        return type(self)(self.field, self.field.operations[op](self.raw, other.raw))

    def compare(self, relation: str, other: Self) -> bool:
        key = self.field.comparable
        return bool(getattr(operator, relation)(key(self.raw), key(other.raw)))

    def __neg__(self) -> Self:
        return type(self)(self.field, self.field.operations["neg"](self.raw))

    def __repr__(self) -> str:
        return f"{self.field.name}({values.show(self.field.export(self))})"
