"""Exit statuses."""

from collections.abc import Iterable
from enum import IntEnum
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from exactpolya.verify.verdict import Verdict


class Status(IntEnum):
    AS_EXPECTED = 0
    REFUTED = 1
    BAD_INPUT = 2
    NOT_DECIDED = 3
    INTERNAL_ERROR = 70
    INTERRUPTED = 130
    CLOSED_PIPE = 141


def status_of(verdicts: Iterable["Verdict"]) -> Status:
    """A decision against what was expected outweighs a claim that was not decided."""
    surprises = {verdict.status for verdict in verdicts if not verdict.as_expected}
    if surprises & {"proved", "refuted"}:
        return Status.REFUTED
    return Status.NOT_DECIDED if surprises else Status.AS_EXPECTED
