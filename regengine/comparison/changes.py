"""What differs between two rule sets, in the law's own terms."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, fields
from difflib import SequenceMatcher
from itertools import groupby

from regengine.formula.tree import Node
from regengine.formula.units import Level
from regengine.rulefile.parameters import table_keys
from regengine.rulefile.ruleset import (
    OTHERWISE,
    Account,
    Clause,
    Formula,
    Input,
    LineClass,
    NamedValue,
    Parameter,
    RuleSet,
    Setting,
    Step,
    Test,
    Window,
)
from regengine.words import listed

Aspects = dict[str, object]
_WORDING = ("cite", "description", "reading", "unverified")


@dataclass(frozen=True, slots=True)
class Change:
    """`part` is the kind of provision, and `aspect` what of it changed.

    `aspect` is 'added', 'removed' or 'order', or names a formula, a key or a stretch of years.
    """

    part: str
    name: str
    aspect: str
    old: str
    new: str
    cite: str = ""
    is_wording: bool = False  # a citation or a note, which changes no figure


@dataclass(frozen=True, slots=True)
class Law:
    """A rule set with all its dates, or as of one year."""

    rules: RuleSet
    as_of: int | None = None

    @property
    def name(self) -> str:
        return f"{self.rules.id}@{self.as_of}" if self.as_of else self.rules.id

    def parts(self) -> dict[str, Mapping[str, Clause]]:
        rules = self.rules
        classes = {
            n: c for n, c in rules.classes.items() if (c.first_year or 0) <= (self.as_of or 9999)
        }
        return {
            "class": classes | ({"outside": rules.outside} if rules.outside else {}),
            "input": {
                name: each for name, each in rules.inputs.items() if name in rules.file.inputs
            },
            "parameter": rules.parameters,
            "window": rules.windows,
            "value": rules.values,
            "account": rules.accounts,
            "step": {step.name: step for step in rules.steps},
            "invariant": _by_name(rules.invariants),
            "requirement": _by_name(rules.requirements),
            "caution": _by_name(rules.cautions),
        }

    def setting(self, name: str, key: str, year: int) -> Setting | None:
        parameter, year = self.rules.parameters[name], self.as_of or year
        group = self.rules.classes.get(key) if parameter.by == "class" else None
        if group and year < (group.first_year or 0):
            return None
        table = parameter.table(year)
        return table.get(key) or table.get(OTHERWISE)


def changes(old: Law, new: Law) -> Iterator[Change]:
    yield from _compared("rule set", "", _whole(old.rules), _whole(new.rules), "")
    for (part, before), after in zip(old.parts().items(), new.parts().values(), strict=True):
        for name in [*(name for name in before if name not in after), *after]:
            if name not in after:
                yield Change(
                    part, name, "removed", _summary(old, before[name]), "", before[name].cite
                )
            elif name not in before:
                yield Change(part, name, "added", "", _summary(new, after[name]), after[name].cite)
            else:
                was, now = before[name], after[name]
                if part == "parameter":
                    yield from _settings(old, new, name)
                yield from _compared(part, name, _aspects(old, was), _aspects(new, now), now.cite)
                for note in _WORDING:
                    if getattr(was, note) != getattr(now, note):
                        yield Change(
                            part,
                            name,
                            note,
                            getattr(was, note),
                            getattr(now, note),
                            is_wording=True,
                        )
        if part in ("step", "class"):
            yield from _order(part, old, new, list(before), list(after))


def _by_name(tests: tuple[Test, ...]) -> dict[str, Clause]:
    """One without an id goes by its formula."""
    return {
        each.name if each.formula.owner.endswith("'") else str(each.formula): each for each in tests
    }


def _whole(rules: RuleSet) -> Aspects:
    period = rules.file.in_force
    return {
        "in force": f"{period.first or ''} to {period.last or 'today'}".strip(),
        "currency": rules.file.currency,
        "rounding": f"{rules.rounding.step:f}, {rules.file.rounding.mode}",
        "start needs": listed(map(str, rules.start_needs)),
    }


def _aspects(law: Law, clause: Clause) -> Aspects:
    match clause:
        case LineClass():
            return {
                "kinds": listed(clause.kinds, 99),
                "from": None if law.as_of else clause.first_year,
            }
        case Input(column=column):
            shape = {"unit": column.unit, "per": column.level, "range": str(column.range)}
            return {
                **shape,
                "default": clause.default,
                "needed if": clause.needed_if,
                "optional": clause.is_optional,
            }
        case Parameter():
            return {
                "unit": clause.unit.name,
                "choices": listed(clause.unit.words, 99),
                "range": str(clause.range),
                "may choose": listed(clause.may_choose, 99),
            }
        case Window():
            return {
                "years": clause.years,
                "at least": clause.at_least,
                "includes this year": clause.includes_this_year,
                "where": clause.where,
                "if too few": clause.if_too_few,
            }
        case NamedValue():
            return {"formula": clause.formula, "needs": clause.needs}
        case Account():
            flags = {
                "shared": clause.maximum_is_shared,
                "layered": clause.is_layered,
                "memo": clause.is_memo,
            }
            return {
                "per": clause.level,
                "unit": clause.unit,
                "maximum": clause.maximum,
                **flags,
            }
        case Step():
            limits: Aspects = {}
            for limit in clause.limits:
                label = f"limit {limit.name}" if limit.name else "amount"
                limits |= {label: limit.amount, f"{label} when": limit.when}
            target = {
                "action": clause.action,
                "account": clause.account.name,
                "to": clause.to and clause.to.name,
            }
            return {
                **target,
                "per": clause.level,
                "when": clause.when,
                "elective": bool(clause.election),
                **limits,
            }
    assert isinstance(clause, Test)
    return {"that": clause.formula}


def _compared(part: str, name: str, old: Aspects, new: Aspects, cite: str) -> Iterator[Change]:
    for aspect in {**old, **new}:
        if _meaning(old.get(aspect)) != _meaning(new.get(aspect)):
            yield Change(part, name, aspect, _text(old.get(aspect)), _text(new.get(aspect)), cite)


def _meaning(value: object) -> object:
    """A formula's tree, so that spaces, spare brackets and 0.5 for 50% make no difference."""
    if isinstance(value, Formula):
        return _meaning(value.tree)
    if isinstance(value, Node):
        return type(value), *(
            _meaning(getattr(value, f.name)) for f in fields(value)[len(fields(Node)) :]
        )
    return tuple(map(_meaning, value)) if isinstance(value, tuple) else value


def _text(value: object) -> str:
    if isinstance(value, Level):
        return value.word
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "" if value is None else str(value)


def _summary(law: Law, clause: Clause) -> str:
    if isinstance(clause, Parameter):
        periods = [(None, clause.table(law.as_of))] if law.as_of else clause.periods
        return "; ".join(
            (f"from {first}: " if first else "")
            + listed(
                (
                    s.text if list(table) == [OTHERWISE] else f"{key} {s.text}"
                    for key, s in table.items()
                ),
                99,
            )
            for first, table in periods
        )
    if isinstance(clause, Step):
        return f"{clause}; {_position([step.name for step in law.rules.steps], clause.name)}"
    aspects = {
        key: text
        for key, value in _aspects(law, clause).items()
        if (text := _text(value)) and value is not False
    }
    text = "; ".join(
        value if len(aspects) == 1 else f"{key}: {value}" for key, value in aspects.items()
    )
    return text


def _position(names: list[str], name: str) -> str:
    return f"after {names[names.index(name) - 1]}" if names.index(name) else "first"


def _order(part: str, old: Law, new: Law, before: list[str], after: list[str]) -> Iterator[Change]:
    """The order of classes matters only where they take turns on an account."""
    if part == "class" and all(step.level == step.account.level for step in new.rules.steps):
        return
    was, now = (
        [name for name in before if name in after],
        [name for name in after if name in before],
    )
    blocks = SequenceMatcher(None, was, now, autojunk=False).get_matching_blocks()
    unmoved = {name for block in blocks for name in was[block.a : block.a + block.size]}
    for name in now:
        if name not in unmoved:
            yield Change(part, name, "order", _position(before, name), _position(after, name))


def _settings(old: Law, new: Law, name: str) -> Iterator[Change]:
    """One change for each stretch of years and each group of keys that change alike."""
    versions = [(law, law.rules.parameters[name]) for law in (old, new)]
    dates = {first for law, each in versions if not law.as_of for first, _ in each.periods}
    dates |= {
        c.first_year
        for law, each in versions
        if each.by == "class" and not law.as_of
        for c in law.rules.classes.values()
    }
    starts = [0, *sorted(filter(None, dates))]
    keys = {key: None for _, each in versions for _, table in each.periods for key in table}
    for law, each in versions:
        if each.by not in ("", "kind"):
            keys |= dict.fromkeys(table_keys(law.rules.file, each.by))
    if any(each.by for _, each in versions) and all(each.by != "kind" for _, each in versions):
        keys.pop(OTHERWISE, None)
    alike: dict[tuple[str, str, str, str], list[str]] = {}
    for key in keys:
        pairs = [
            (start, old.setting(name, key, start), new.setting(name, key, start))
            for start in starts
        ]
        for (was, now), group in groupby(
            pairs, lambda p: tuple(each and each.value for each in p[1:])
        ):
            stretch = list(group)
            if was != now:
                first, before, after = stretch[0]
                following = next((start for start in starts if start > stretch[-1][0]), None)
                ends = (("from", first), ("until", following and following - 1))
                years = " ".join(f"{word} {year}" for word, year in ends if year)
                texts = (str(before.text) if before else "", str(after.text) if after else "")
                alike.setdefault((years, *texts, after.cite if after else ""), []).append(key)
    for (years, before_text, after_text, cite), group_keys in alike.items():
        whose = "" if len(group_keys) == len(keys) else listed(group_keys, 99)
        yield Change(
            "parameter",
            name,
            ", ".join(filter(None, [whose, years])) or "value",
            before_text,
            after_text,
            cite,
        )
