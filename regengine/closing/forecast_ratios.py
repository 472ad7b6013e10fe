"""The loss ratios that a user asks for, and the scenarios that they make."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import product

from regengine.data.experience import Line
from regengine.errors import InputError, Notice, refusal, suggest
from regengine.formula.numbers import EXACT
from regengine.messages import Message, mention
from regengine.options.declaration import number_of
from regengine.options.simulation import MOST_CASES
from regengine.vocabulary import OwnKind, common_kind, folded, whole_kind_named
from regengine.words import listed, quoted

HIGHEST_RATIO = Decimal(100)
OTHER_LINES = ""  # stands for the name of a ratio that is given for no line in particular

# Without a percent sign, a ratio from the first of these is doubted, and from the second refused.
_DOUBTFUL, _UNCLEAR = 2, 10
_PLACE = mention("loss_ratio")
_LIKE_A_NUMBER = re.compile(r"[-+\d.\s%]*")
_LIKE_A_DECIMAL_COMMA = re.compile(r"(.*=)?\s*\d+,\d+\s*%?\s*")

Choice = Mapping[str, Decimal]  # one ratio for each name that was given


@dataclass(slots=True)
class AskedRatios:
    """The ratios to try, by the name of a line or kind as it was given, or by OTHER_LINES."""

    by_name: dict[str, list[Decimal]] = field(default_factory=dict)
    notices: list[Notice] = field(default_factory=list)

    def choices(self) -> list[Choice]:
        """Returns every combination of one ratio for each name. Each is a scenario."""
        count = math.prod(map(len, self.by_name.values()))
        if count > MOST_CASES:
            message = f"these ratios make {count:,} scenarios"
            hint = f"give fewer: the limit is {MOST_CASES}"
            raise refusal(message, _PLACE, hint, code="limit_exceeded")
        names = sorted(self.by_name, key=lambda name: name != OTHER_LINES)
        combinations = product(*(self.by_name[name] for name in names))
        return [dict(zip(names, ratios, strict=True)) for ratios in combinations]


def read_ratios(given: object) -> AskedRatios:
    """Reads a ratio, a text such as 'hail=80%,120%', a mapping by line, or a list of these.

    None gives no ratio. Raises InputError for anything that is not a clear loss ratio.
    """
    asked = AskedRatios()
    if given is not None:
        _read(asked, OTHER_LINES, given)
    return asked


def as_percent(ratio: Decimal) -> str:
    """Returns a ratio as a percentage, with all its digits."""
    return f"{ratio.scaleb(2, EXACT).normalize(EXACT):zf}%"


def name_of(choice: Choice, last_year: int) -> str:
    """Returns what a scenario is called, such as '60%' or '60%, hail=120%'."""
    parts = []
    for name, ratio in choice.items():
        parts.append(f"{name}={as_percent(ratio)}" if name else as_percent(ratio))
    return ", ".join(parts) or f"as in {last_year}"


def names_by_line(
    asked: AskedRatios, lines: Sequence[Line], own_kinds: Sequence[OwnKind], last_year: int
) -> dict[str, str]:
    """Returns the name under which each line has ratios of its own. `lines` have a premium.

    A name means the line that is called so, or else every line of that kind.
    """
    names: dict[str, str] = {}
    for name in asked.by_name:
        if name == OTHER_LINES:
            continue
        meant = _lines_meant(name, lines, own_kinds)
        if not meant:
            known = sorted({line.name for line in lines})
            message = f"the table has no line {quoted(name)} with a premium in {last_year}"
            hint = suggest(name, known, f"name one of {listed(known, 12)}")
            raise refusal(message, _PLACE, hint, code="unknown_name")
        for line in meant:
            if names.setdefault(line, name) != name:
                message = f"{quoted(names[line])} and {quoted(name)} both mean {quoted(line)}"
                raise refusal(message, _PLACE, "name each line once", code="given_twice")
    return names


def _lines_meant(name: str, lines: Sequence[Line], own_kinds: Sequence[OwnKind]) -> list[str]:
    if any(line.name == name for line in lines):
        return [name]
    alike = [line.name for line in lines if folded(line.name) == folded(name)]
    if alike:
        return alike
    kind = whole_kind_named(name, own_kinds)
    return [line.name for line in lines if kind in (line.kind, common_kind(line.kind))]


def _read(asked: AskedRatios, name: str, given: object) -> None:
    if isinstance(given, str):
        _read_text(asked, name, given)
        return
    if isinstance(given, Mapping):
        entries = [(str(line).strip(), ratios) for line, ratios in given.items()]
    elif isinstance(given, Iterable):
        entries = [(name, each) for each in given]
    else:
        entries = [(name, str(given))]
    if not entries:
        raise refusal("the list is empty", _PLACE, "give at least one ratio", code="bad_option")
    for line, ratios in entries:
        _read(asked, line, ratios)


def _read_text(asked: AskedRatios, name: str, text: str) -> None:
    """A line's name holds for the ratios after it, up to the next name."""
    rest = text
    while True:
        part, comma, after = rest.partition(",")
        if "=" in part or ("=" in rest and not _LIKE_A_NUMBER.fullmatch(part)):
            name, _, rest = rest.partition("=")  # the name may have commas of its own
            name = name.strip()
            if not name:
                raise _not_a_ratio(text)
            part, comma, after = rest.partition(",")
        if not part.strip():
            raise _not_a_ratio(text)
        ratio = _ratio(asked, part.strip())
        if ratio not in asked.by_name.setdefault(name, []):
            asked.by_name[name].append(ratio)
        if not comma:
            break
        rest = after
    if _LIKE_A_DECIMAL_COMMA.fullmatch(text):
        doubt = " is read as two loss ratios. For one with decimals, write a point."
        asked.notices.append(Notice(mention("loss_ratio", text), doubt, code="doubtful_list"))


def _not_a_ratio(text: str) -> InputError:
    hint = Message("write it as in ", mention("loss_ratio", "60%,95%"), ", or as in hail=120%")
    return refusal(f"{quoted(text)} lacks a ratio or a name", _PLACE, hint, code="bad_option")


def _ratio(asked: AskedRatios, text: str) -> Decimal:
    ratio = number_of(text, _PLACE)
    if not text.endswith("%"):
        if ratio >= _UNCLEAR:
            message = f"{text} has no percent sign, and would mean {as_percent(ratio)}"
            hint = f"write {text}%, with a point before any decimals"
            raise refusal(message, _PLACE, hint, code="unclear_scale")
        if ratio >= _DOUBTFUL:
            doubt = f" is taken as {as_percent(ratio)}. Did you mean {text}%?"
            notice = Notice(mention("loss_ratio", text), doubt, code="doubtful_percentage")
            asked.notices.append(notice)
    if not 0 <= ratio <= HIGHEST_RATIO:
        message = f"{text} is outside its range, from 0% to {as_percent(HIGHEST_RATIO)}"
        hint = Message("write it as in ", mention("loss_ratio", "95%"))
        raise refusal(message, _PLACE, hint, code="out_of_range")
    return ratio
