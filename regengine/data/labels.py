"""What the words of a header, a row's label or a heading say, besides the column that they name."""

import re
from functools import lru_cache
from typing import Literal, get_args

from regengine.data.decimal_mark import number_or_none
from regengine.data.grid import Exact, Unreadable
from regengine.data.periods import period_in
from regengine.vocabulary import folded, is_total, scale_named, split_basis, words_for, words_of

GROSS, CEDED, NET = "gross", "ceded", "net"

# The roles of a column beside the figures, other than those that name a company, line or year.
Role = Literal["item", "value", "unit", "basis", "mark", "month", "quarter", "development"]
ROLES: tuple[Role, ...] = get_args(Role)

NOTHING = frozenset({"..", "...", "…"})  # as statistical offices write a figure that is lacking

_LIKE_A_FIGURE = re.compile(r"\W*[0-9][\W0-9]*")


def role_named(header: str) -> Role | None:
    """Returns the role that a header stands for, such as item for 'Position', or None."""
    words = [word for word in words_of(header) if word not in words_for("filler", "currency")]
    without_scale = "".join(word for word in words if not scale_named(word))
    for role in ROLES:
        if folded(header) in words_for(role) or without_scale in words_for(role):
            return role
    return "unit" if folded(header) in words_for("scale") else None


@lru_cache(maxsize=4096)
def basis_named(text: str) -> str | None:
    """Returns gross, ceded or net if a text says no more than that."""
    rest, basis = split_basis(text)
    ignored = words_for("filler", "currency", "value", "business")
    if basis and all(word in ignored or scale_named(word) for word in words_of(rest)):
        return basis
    if folded(text) in words_for("direct"):
        return GROSS
    return CEDED if folded(text) in words_for("reinsurance") else None


def basis_of_block(text: str) -> str | None:
    """Returns the basis that a heading names. As a row's label, 'retention' is an item."""
    return NET if folded(text) in words_for("retained") else basis_named(text)


@lru_cache(maxsize=4096)
def is_in_percent(text: str) -> bool:
    """Returns whether a header or a unit says that its figures are percentages."""
    return "%" in text or any(word in words_for("percent") for word in words_of(text))


@lru_cache(maxsize=4096)
def is_a_unit(text: str) -> bool:
    """Returns whether a text is only a unit, such as 'EUR', 'in TEUR', '000 or '%'."""
    if is_a_number(text):
        return False
    ignored = words_for("filler", "currency", "percent")
    words = words_of(text)
    rest = [word for word in words if word not in ignored]
    if scale_named(text):
        return len(rest) <= 2
    if is_in_percent(text) and words and words[0] in ("in", "en", "as"):
        rest = [word for word in rest if word not in words_for("of_premium")]
    return not rest and (is_in_percent(text) or names_whole_units(text))


def names_whole_units(text: str) -> bool:
    """Returns whether a text names a currency, and no scale."""
    has_currency = re.search("[€$£]", text) or words_for("currency") & set(words_of(text))
    return bool(has_currency) and not scale_named(text)


@lru_cache(maxsize=4096)
def is_a_part(name: str) -> bool:
    """Returns whether a name says that its figures are within those of another row."""
    words = words_of(name)
    return any("".join(words[:count]) in words_for("of_which") for count in (1, 2, 3))


def is_of_reinsurance(label: str) -> bool:
    """Returns whether a label names what is ceded, or anything else of the reinsurers."""
    if basis := split_basis(label)[1]:
        return basis == CEDED
    # Seven letters match a word whatever its ending. An abbreviation of two must match whole.
    stems = words_for("reinsurance")
    return any(
        word == stem or (len(stem) > 2 and word.startswith(stem[:7]))
        for word in words_of(label)
        for stem in stems
    )


def may_be_a_part_of_an_item(header: str) -> bool:
    """Returns whether an unknown header sounds like premium, claims or expenses."""
    letters = " ".join(words_of(header))
    is_related = any(stem in letters for stem in words_for("related"))
    return is_related and not any(stem in letters for stem in words_for("unrelated"))


def is_derived(label: str) -> bool:
    """Returns whether a row's label says that it follows from other rows."""
    words = words_of(label)
    has_a_word = any(word.endswith(end) for word in words for end in words_for("derived"))
    return has_a_word or is_total(label) or is_in_percent(label) or is_a_part(label)


def is_a_number(cell: str) -> bool:
    """Returns whether a cell holds a number. The '000 in a row of units is none."""
    if not cell or cell.lstrip("'") == "000":
        return False
    if isinstance(cell, Exact):
        return cell[-1].isdigit() and cell[4:5] != "-"
    return number_or_none(cell) is not None


def is_a_figure(cell: str) -> bool:
    """Returns whether a cell holds a number that is no period, or one that cannot be read."""
    return isinstance(cell, Unreadable) or (is_a_number(cell) and not period_in(cell))


def is_like_a_figure(cell: str) -> bool:
    """Returns whether a cell is meant as a figure, even if it is a faulty one."""
    if cell.lstrip("'") == "000":
        return False
    return isinstance(cell, Unreadable) or bool(_LIKE_A_FIGURE.fullmatch(cell)) or is_a_number(cell)
