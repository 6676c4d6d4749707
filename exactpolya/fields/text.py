"""Numbers to and from text. Reading is exact: "0.1" is 1/10."""

import math
import re
from fractions import Fraction

import gmpy2

from exactpolya import limits
from exactpolya.errors import InputError, excerpt

_DECIMAL = re.compile(r"([+-]?)(?=\.?[0-9])([0-9]*)(?:\.([0-9]*))?(?:[ed]([+-]?[0-9]+))?")
_HEX = re.compile(r"([+-]?)0x(?=\.?[0-9a-f])([0-9a-f]*)(?:\.([0-9a-f]*))?(?:p([+-]?[0-9]+))?")
_INFINITE = re.compile(r"[+-]?(inf|infinity|∞)")
_PLAIN_SIGNS = str.maketrans({"−": "-", "–": "-", "﹣": "-", "－": "-", "⁄": "/", "∕": "/"})


def _tidy(text: str) -> str:
    return text.strip().translate(_PLAIN_SIGNS).lower()


def looks_like_number(text: str) -> bool:
    """Whether `text` is spelled as a number, be it NaN or out of range."""
    parts = [part.strip() for part in _tidy(text).split("/", 1)]
    return all(
        _DECIMAL.fullmatch(p) or _HEX.fullmatch(p) or _INFINITE.fullmatch(p) or p.lstrip("+-") == "nan" for p in parts
    )


def parse(text: str, what: str = "the value", digits: int = limits.DIGITS) -> Fraction | float:
    """Read a decimal, a fraction or a hex float exactly. Only infinity comes back as a float.

    >>> [parse(s) for s in ("−1/3", "1D-3", "0x1.8p1", "∞")]
    [Fraction(-1, 3), Fraction(1, 1000), Fraction(3, 1), inf]
    """
    limits.within(len(text), digits, f"the number of characters in {what}")
    tidy = _tidy(text)
    if _INFINITE.fullmatch(tidy):
        return -math.inf if tidy.startswith("-") else math.inf
    if tidy.lstrip("+-") == "nan":
        raise InputError(f"{what} is NaN; give a number")
    parts = [_positional(part.strip(), text, what) for part in tidy.split("/", 1)]
    if parts[1:] == [0]:
        raise InputError(f"{what} is {excerpt(text)}, which divides by zero; correct the denominator")
    return parts[0] / parts[1] if parts[1:] else parts[0]


def _positional(part: str, text: str, what: str) -> Fraction:
    match = _DECIMAL.fullmatch(part) or _HEX.fullmatch(part)
    if not match:
        raise InputError(f"{what} is {excerpt(text)}, not a number; write it like 2, -0.5, 1/3 or 1e-3")
    sign, whole, decimals, power = match.groups("")
    exponent = limits.within(int(gmpy2.mpz(power or 0)), limits.EXPONENT, f"the exponent of {what}")
    radix, scale = (16, 2) if match.re is _HEX else (10, 10)
    digits = int(gmpy2.mpz(whole + decimals, radix))
    value = Fraction(digits, radix ** len(decimals)) * Fraction(scale) ** exponent
    return -value if sign == "-" else value


def fraction_text(value: Fraction) -> str:
    """ "p/q" at any length; `str` refuses more than 4,300 digits."""
    return str(gmpy2.mpq(value.numerator, value.denominator))


def decimal_text(value: Fraction) -> str:
    """Every decimal digit of a binary float.

    >>> decimal_text(Fraction(-3, 64))
    '-0.046875'
    """
    places = value.denominator.bit_length() - 1
    digits = str(gmpy2.mpz(abs(value.numerator)) * gmpy2.mpz(5) ** places).rjust(places + 1, "0")
    whole, decimals = digits[: len(digits) - places], digits[len(digits) - places :]
    return ("-" if value < 0 else "") + whole + ("." + decimals if places else "")


def hex_text(value: Fraction) -> str:
    """A binary float of any precision or exponent, as a hex float.

    >>> hex_text(Fraction(-3, 64))
    '-0x3p-6'
    """
    zeros = max((value.numerator & -value.numerator).bit_length() - 1, 0)
    return f"{value.numerator >> zeros:#x}p{zeros + 1 - value.denominator.bit_length()}"


def rounded_text(value: Fraction | float, digits: int = 3, upward: bool = False) -> str:
    """A few digits of a number of any size. With `upward`, a bound stays a bound.

    >>> rounded_text(Fraction(1, 3)), rounded_text(Fraction(1, 3 * 10**400), upward=True)
    ('0.333', '3.34e-401')
    """
    if isinstance(value, float) and not math.isfinite(value):
        return str(value)
    exact = Fraction(value)
    if upward and exact and Fraction(nearest := rounded_text(exact, digits)) >= exact:
        return nearest
    context = gmpy2.context(precision=4 * digits + 64, round=gmpy2.RoundUp)
    close = gmpy2.mpfr(gmpy2.mpq(exact.numerator, exact.denominator), 0, context)
    text = format(close, f".{digits}{'U' if upward else 'N'}g")
    return text.removesuffix(".0")
