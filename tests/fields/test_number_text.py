"""The numbers that users bring, as text and as other libraries' objects."""

import math
from decimal import Decimal
from fractions import Fraction

import flint
import gmpy2
import mpmath
import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import exactpolya as ep
from exactpolya.fields import text, values


@pytest.mark.parametrize(
    ("written", "value"),
    [
        ("0.1", Fraction(1, 10)), (" −1 / 3 ", Fraction(-1, 3)), ("1e-08", Fraction(1, 10**8)),
        ("1D+3", 1000), (".5", 0.5), ("5.", 5), ("007", 7), ("0x0b1", 177), ("-0x1.8p-1", -0.75),
        ("1.5/0.5", 3), ("∞", math.inf), ("-Inf", -math.inf),
    ],
)  # fmt: skip
def test_spellings(written, value):
    assert text.parse(written) == value
    assert text.looks_like_number(written)


@pytest.mark.parametrize(
    ("written", "cause"),
    [
        ("", "not a number"), (".", "not a number"), ("1,5", "not a number"), ("1/2/3", "not a number"),
        ("nan", "NaN"), ("1/0", "divides by zero"), ("1e999999999", "exponent"),
        pytest.param("1" * 100_001, "characters", id="long"),
    ],
)  # fmt: skip
def test_bad_spellings(written, cause):
    with pytest.raises(ep.Error, match=cause):
        text.parse(written)


@settings(max_examples=200)
@given(st.text("0123456789+-−./eEdxpinf∞ _٣", max_size=7))
def test_any_text_gives_a_number_or_an_error(written):
    try:
        value = text.parse(written)
    except ep.Error as error:
        assert "the value" in str(error)
    else:
        assert isinstance(value, Fraction) or math.isinf(value)


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_a_float_is_written_without_loss(x):
    exact = Fraction(x)
    assert text.parse(text.hex_text(exact)) == text.parse(text.decimal_text(exact)) == exact
    assert float(values.to_json(x)).hex() == x.hex()


@given(st.fractions().filter(bool), st.integers(-400, 400))
def test_a_bound_stays_a_bound_when_it_is_shortened(x, exponent):
    x *= Fraction(10) ** exponent
    assert 0 <= Fraction(text.rounded_text(x, upward=True)) - x <= abs(x) / 100


def test_a_short_bound_is_shown_as_it_is():
    assert text.rounded_text(Fraction(1, 10), upward=True) == "0.1"


@pytest.mark.parametrize(
    "value",
    [3, "3", Decimal(3), np.int8(3), np.array(3), gmpy2.mpz(3), gmpy2.mpq(3), flint.fmpz(3), flint.fmpq(3)],
)
def test_exact_kinds_become_fractions(value):
    checked = values.checked(value, "t")
    assert type(checked) is Fraction and type(checked.numerator) is int and checked == 3


def test_a_numpy_integer_does_not_wrap_around():
    assert ep.Power([0, 4])(np.int64(2**62)) == 2**64


@pytest.mark.parametrize("kind", [float, np.float16, np.longdouble, mpmath.mpf, gmpy2.mpfr, sympy.Float])
def test_floats_of_every_library(kind):
    assert values.exact(values.checked(kind(-0.375), "t")) == Fraction(-3, 8)
    assert values.checked(kind(math.inf), "knot", infinite=True) == math.inf
    with pytest.raises(ep.InputError, match="t is NaN"):
        values.checked(kind(math.nan), "t")
    with pytest.raises(ep.InputError, match="t is infinite"):
        values.checked(kind(-math.inf), "t")


@pytest.mark.parametrize("value", [None, True, 1j, b"1", mpmath.mpc(1, 1), sympy.ImmutableMatrix([1, 2])])
def test_what_is_no_real_number(value):
    with pytest.raises(ep.InputError, match="not a real number"):
        values.checked(value, "t")
