"""Telling a header from a title and from data, and what the name of a column means."""

import re
from collections.abc import Sequence

from exactpolya.cli.reading import cells
from exactpolya.errors import InputError
from exactpolya.fields.text import looks_like_number

# What t, x, y and z hold depends on the form of the curve.
_ROLES = {
    "coefficients": r"coef(f?s?|ficients?)|c[kij]?|values?|[fp]\([tx]\)|control ?points?",
    "nodes": r"nodes?|abscissa[es]?|u",
    "knots": r"knots?",
    "weights": r"weights?|w",
    "index": r"index|[kij]|power|exponent|degree",
    **{letter: letter for letter in "txyz"},
}
_DEGREE = re.compile(r"(?i)(degree[:,;]?|(degree|n) ?=)\s*[0-9]+")
_LABEL = re.compile(r'\s*"?(\w{1,20})"?(?: *[:=,;\t] *| +)')
_UNIT = re.compile(r" [(\[][^][()]*[)\]]$")
_SPOILED_NUMBER = re.compile(r"(?i)[^\w]*\d|[^\w]*$|#|\w?\.\d|[^\w]?(pi|π|e)\b(?![- ]\w)|[^\w]?(sqrt\(|√)")


def role_of(name: str) -> str | None:
    """
    >>> role_of("Node (s)"), role_of("c_k"), role_of("remark")
    ('nodes', 'coefficients', None)
    """
    tidy = _UNIT.sub("", name[:100]).lower().replace("_", "").rstrip(":")
    return next((role for role, pattern in _ROLES.items() if re.fullmatch(pattern, tidy)), None)


def _words(line: str) -> list[str]:
    return re.findall(r'[^,;=\s"]+', line)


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
    roles = [role_of(name) for name in names]
    return names if enough(roles) and roles != ["index"] and not any(map(looks_like_number, names)) else []


def is_data(line: str) -> bool:
    """Whether the line is a row for certain, so that no header can follow it."""
    words = _words(line)
    return bool(labelled(line) or (words and all(map(looks_like_number, words))))


def labelled(line: str) -> tuple[str, str] | None:
    """A row that starts with its name, as the name and the rest.

    >>> labelled("knots: 0, 0, 1, 1"), labelled("Rows, 4")
    (('knots', '0, 0, 1, 1'), None)
    """
    match = _LABEL.match(line)
    if not match or role_of(match[1]) in (None, "index"):
        return None
    rest = line[match.end() :]
    return (match[1], rest) if any(map(looks_like_number, _words(rest)[:1])) else None


def heads_several_columns(line: str, rows: Sequence[str]) -> bool:
    """Whether a plural such as "Control points" stands over several columns, which makes it a title."""
    names = column_names(line)
    plural = len(names) == 1 and names[0].lower().rstrip(":").endswith("s")
    return plural and len(rows) > 1 and all(len(_words(row)) > 1 for row in rows)


def may_be_data(line: str) -> bool:
    """Whether the line could be a row with a slip in it, and so cannot be passed over as a title."""
    words = _words(line)
    if not words or _SPOILED_NUMBER.match(words[0]) or labelled(line) or cells.is_missing(words[0]):
        return True
    if _DEGREE.fullmatch(line.strip()):
        return False
    own, separator = _own_cells(line)
    numeric_cell = separator != cells.SPACES and any(map(looks_like_number, own))
    return numeric_cell or 2 * sum(map(looks_like_number, words)) >= len(words)
