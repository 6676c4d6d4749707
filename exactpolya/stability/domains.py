"""Where a bound is meant to hold: an order among the inputs, which fixes the signs of their differences."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from exactpolya.curves.methods import knot_names

Linear = dict[str, Fraction]  # name: coefficient; the name "" is the constant


@dataclass(frozen=True)
class Domain:
    """The names in `chain` do not decrease; with `unit`, they lie in [0, 1]."""

    description: str
    chain: Sequence[str] = ()
    unit: bool = False

    @cached_property
    def _rank(self) -> dict[str, int]:
        return {name: k for k, name in enumerate(self.chain)}

    def sign(self, form: Linear) -> int | None:
        """1 if the form is never negative on the domain, −1 if never positive, else None."""
        names = sorted(form.keys() - {""}, key=lambda name: -self._rank.get(name, -1))
        if any(name not in self._rank for name in names):
            return None
        # The domain is spanned by points that step from 0 to 1 somewhere along the chain.
        steps = [Fraction(sum(form[name] for name in names[:k])) for k in range(len(names) + 1)]
        constant = form.get("", Fraction(0))
        extremes = [constant + step for step in steps] if self.unit else [constant, *steps, -steps[-1]]
        return 1 if min(extremes) >= 0 else -1 if max(extremes) <= 0 else None


ANYWHERE = Domain("any inputs")


def usual_domain(basis: str, n: int) -> Domain:
    if basis == "bernstein":
        return Domain("0 <= t <= 1", ["t"], unit=True)
    if basis in ("segment", "normalized_polya") and n:
        knots = knot_names(basis, n)
        return Domain("nondecreasing knots, with t between the middle two", [*knots[:n], "t", *knots[n:]])
    return ANYWHERE
