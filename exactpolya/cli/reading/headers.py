"""Telling a header from a title and from data, and what the name of a column means."""

import re

from exactpolya.cli.reading import cells
from exactpolya.errors import InputError
from exactpolya.fields.text import looks_like_number

# What t, x, y and z hold depends on the form of the curve.
_ROLES = {
    "coefficients": r"coef(f?s?|ficients?)|c[kij]?|values?|[fp]\([tx]\)|control ?points?",
    "nodes": r"nodes?|abscissa[es]?|u",
    "knots": r"knots?",
    "weights": r"weights?|w",
    "index": r"index|[kij]",
    **{letter: letter for letter in "txyz"},
}
_UNIT = re.compile(r" [(\[][^][()]*[)\]]$")
_SPOILED_NUMBER = re.compile(r"(?i)[^\w]*\d|[^\w]*$|[#=]|[^\w]?(pi|π|e)\b(?![- ]\w)|[^\w]?(sqrt\(|√)")


def role_of(name: str) -> str | None:
    """
    >>> role_of("Node (s)"), role_of("c_k"), role_of("remark")
    ('nodes', 'coefficients', None)
    """
    tidy = _UNIT.sub("", name[:100]).lower().replace("_", "").rstrip(":")
    return next((role for role, pattern in _ROLES.items() if re.fullmatch(pattern, tidy)), None)


def _words(line: str) -> list[str]:
    return re.findall(r'[^,;\s"]+', line)


def _own_cells(line: str) -> tuple[list[str], str]:
    separator = cells.separator_of([line])
    if separator == cells.SPACES and role_of(line.strip()):
        return [line.strip()], separator
    try:
        return cells.split(line, separator, ""), separator
    except InputError:  # a title may use quotes as it likes
        return [line], separator


def column_names(line: str) -> list[str]:
    """The names in a header; none if the line is something else, such as "Table of values"."""
    names, separator = _own_cells(line)
    enough = all if separator == cells.SPACES else any
    return names if enough(map(role_of, names)) and not any(map(looks_like_number, names)) else []


def is_numbers(line: str) -> bool:
    return all(map(looks_like_number, _words(line)))


def is_labelled_row(line: str) -> bool:
    """Such as "knots, 0, 0, 1, 1"."""
    label, *rest = _words(line) or [""]
    return len(label) > 1 and role_of(label) not in (None, "index") and any(map(looks_like_number, rest[:1]))


def may_be_data(line: str) -> bool:
    """Whether the line could be a row with a slip in it, and so cannot be passed over as a title."""
    words = _words(line)
    if not words or _SPOILED_NUMBER.match(words[0]) or cells.is_missing(words[0]):
        return True
    numbers = sum(map(looks_like_number, words))
    return numbers >= max(len(words) - 1, 1) or any(map(looks_like_number, _own_cells(line)[0]))
