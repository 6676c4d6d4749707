"""Limits on input. Each is far above real use, and is checked before the work starts."""

from exactpolya.errors import InputError, LimitError, excerpt

DEGREE = 100_000
QUADRATIC_DEGREE = 2_000  # conversions, and methods that fill a triangle
PROOF_DEGREE = 1_000
PRECISION = 1_000_000  # bits
DIGITS = 100_000  # characters in one written number
EXPONENT = 100_000  # of a written number
FILE_BYTES = 50_000_000
IDENTITY_LENGTH = 20_000  # characters
IDENTITY_NESTING = 100
POWER = 10_000  # exponent, factorial or binomial argument in an identity
CONSTANT_BITS = 10_000_000  # of a constant that an identity computes


def within(value: int, limit: int, what: str) -> int:
    """Return `value`, or refuse it if its size is past `limit`."""
    if abs(value) > limit:
        raise LimitError(f"{what} is {excerpt(value)}, past the limit of {limit:,}; use a smaller one")
    return value


def count(value: object, what: str, limit: int = DEGREE, least: int = 0) -> int:
    """Check a whole-number argument such as a degree."""
    if isinstance(value, bool) or not hasattr(value, "__index__") or value.__index__() < least:
        raise InputError(f"{what} is {excerpt(value)}; give a whole number of at least {least}")
    return within(value.__index__(), limit, what)
