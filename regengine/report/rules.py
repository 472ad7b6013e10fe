"""The documents of `rules`: the list of rule sets, and one rule set in full."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from regengine.render.document import Block, Document, Points, Row, Section, Table
from regengine.rulefile.ruleset import (
    OTHERWISE,
    Account,
    Clause,
    Input,
    Kind,
    LineClass,
    NamedValue,
    Parameter,
    RuleSet,
    Setting,
    Window,
)
from regengine.words import listed

_PARTS = (
    *("sources", "kinds", "classes", "inputs", "parameters", "windows", "values", "accounts"),
    *("steps", "requirements", "readings", "not_verified"),
)
HEADINGS = {
    "in_force": "Laws in force",
    "past": "Past laws, and laws that are not known to be in force",
    "model": "Models, which are no country's law",
}


@dataclass(frozen=True, slots=True)
class RuleSetListed:
    """`text_of` is the date of the first source, the one that the file chiefly follows."""

    id: str
    title: str
    in_force: str
    text_of: str
    status: str


@dataclass(frozen=True, slots=True)
class RuleSetShown:
    """Each part of a rule set as a list of sentences, in the order of its file."""

    id: str
    title: str
    description: str
    in_force: str
    currency: str
    sources: Sequence[str]
    classes: Sequence[str]
    inputs: Sequence[str]
    parameters: Sequence[str]
    values: Sequence[str]
    accounts: Sequence[str]
    steps: Sequence[str]
    requirements: Sequence[str]
    readings: Sequence[str]
    not_verified: Sequence[str]
    kinds: Sequence[str]
    windows: Sequence[str]
    status: str


def listing(rule_sets: Sequence[RuleSet]) -> list[RuleSetListed]:
    """Returns one row for each rule set, as CSV and JSON have it."""
    rows = []
    for rules in rule_sets:
        text_of = rules.file.sources[0].dated if rules.file.sources else ""
        rows.append(RuleSetListed(rules.id, rules.title, _in_force(rules), text_of, rules.status))
    return rows


def listing_document(rule_sets: Sequence[RuleSet]) -> Document:
    """Returns the list of the rule sets."""
    rows: dict[str, list[Row]] = {}
    for each in listing(rule_sets):
        rows.setdefault(each.status, []).append([each.id, each.in_force, each.text_of, each.title])
    header = ["id", "in force", "text of", "title"]
    return Document(
        title="Rule sets",
        sections=[Section(HEADINGS[status], [Table(header, rows[status])]) for status in rows],
        tip="'regengine rules ID' shows one in full.",
    )


def in_sentences(rules: RuleSet) -> RuleSetShown:
    """Returns every part of a rule set in words, as JSON has it."""
    file = rules.file
    classes = [_class(each) for each in rules.classes.values()]
    if rules.outside:
        classes.append(f"outside: {listed(rules.outside.kinds)}")
    sources = []
    for source in file.sources:
        name = listed(filter(None, [source.title, source.dated]))
        sources.append(f"{name}. {source.note}" if source.note else name)
    return RuleSetShown(
        id=rules.id,
        title=rules.title,
        description=file.description,
        in_force=". ".join(filter(None, [_in_force(rules), file.in_force.note])),
        currency=file.currency,
        sources=sources,
        classes=classes,
        inputs=[_input(each) for each in rules.inputs.values()],
        parameters=[_parameter(each) for each in rules.parameters.values()],
        values=[_value(each) for each in rules.values.values()],
        accounts=[_account(each) for each in rules.accounts.values()],
        steps=[_cited(f"{each.name}: {each}", each) for each in rules.steps],
        requirements=[_cited(f"{each.name}: {each.formula}", each) for each in rules.requirements],
        readings=[f"{each.name}: {each.reading}" for each in rules.clauses() if each.reading],
        not_verified=_not_verified(rules),
        kinds=[_kind(each) for each in rules.own_kinds.values()],
        windows=[_window(each) for each in rules.windows.values()],
        status=rules.status,
    )


def rule_set_document(rules: RuleSet) -> Document:
    """Returns one rule set in full."""
    shown = in_sentences(rules)
    facts: list[Block] = [shown.description]
    if shown.in_force:
        facts.append(f"In force: {shown.in_force}")
    if shown.currency:
        facts.append(f"Currency: {shown.currency}")
    sections = [Section("", facts)]
    for key in _PARTS:
        sections.append(Section(key.replace("_", " ").capitalize(), [Points(getattr(shown, key))]))
    return Document(title=rules.id, subject=rules.title, sections=sections)


def need_of(entry: Input) -> str:
    """Returns in a few words whether a table must have a column."""
    if entry.default:
        return f"default {entry.default}"
    if entry.is_optional:
        return "optional"
    return f"needed if {entry.needed_if}" if entry.needed_if else "needed"


def _in_force(rules: RuleSet) -> str:
    period, words = rules.file.in_force, []
    if period.first:
        words.append(f"from {period.first}")
    if period.last:
        words.append(f"to {period.last}")
    return " ".join(words)


def _cited(text: str, clause: Clause) -> str:
    return f"{text} [{clause.cite}]" if clause.cite else text


def _class(line_class: LineClass) -> str:
    text = f"{line_class.name}: {listed(line_class.kinds, 40)}"
    if line_class.first_year:
        text += f", from {line_class.first_year}"
    if line_class.counts_only:
        text += ", counts only in totals"
    if line_class.joins:
        text += f", part of {line_class.joins} if {line_class.joins_if}"
    return _cited(text, line_class)


def _kind(kind: Kind) -> str:
    text = f"{kind.name}: under {kind.under}"
    if kind.aliases:
        text += f", also named {listed(kind.aliases, 20)}"
    return _cited(text, kind)


def _window(window: Window) -> str:
    end = "this year" if window.includes_this_year else "last year"
    text = f"{window.name}: {window.years} years up to {end}"
    if window.at_least:
        text += f", at least {window.at_least}"
    if window.where:
        text += f", where {window.where}"
    if window.if_too_few:
        text += f"; if too few, also where {window.if_too_few}"
    if window.filled_up_from:
        text += f"; filled up from the years where {window.filled_up_from}"
    return _cited(text, window)


def _value(value: NamedValue) -> str:
    text = f"{value.name} = {value.formula}"
    if value.fixed_for:
        text += f", fixed for {value.fixed_for} years"
    return _cited(text, value)


def _account(account: Account) -> str:
    text = f"{account.name}: per {account.level.word}"
    if account.is_layered:
        text += ", layered by year"
    if account.is_memo:
        text += ", memo"
    if account.part_of:
        text += f", part of {account.part_of}"
    if account.maximum:
        what = "shared maximum" if account.maximum_is_shared else "maximum"
        text += f"; {what} {account.maximum}"
    if account.next_year_if:
        text += f", with next year's figures if {account.next_year_if}"
    return _cited(text, account)


def _input(entry: Input) -> str:
    column = entry.column
    facts = [str(column.unit), f"per {column.level.word}", str(column.range), need_of(entry)]
    return f"{entry.name} ({'; '.join(filter(None, facts))}): {entry.description}"


def _parameter(parameter: Parameter) -> str:
    periods = []
    for year, table in parameter.periods:
        changed = {key: setting for key, setting in table.items() if setting.first_year == year}
        values = _table_text(changed or table)
        periods.append(f"from {year}: {values}" if year else values)
    text = f"{parameter.name} = {'; '.join(periods) or 'to be set'}"
    if parameter.figure:
        text += f", {'interpolated' if parameter.is_interpolated else 'by band'} for {parameter.by}"
    if allowed := str(parameter.range) or " or ".join(parameter.unit.words):
        text += f" ({allowed})"
    if parameter.description:
        text += f": {parameter.description}"
    return _cited(text, parameter)


def _table_text(table: Mapping[str, Setting]) -> str:
    if list(table) == [OTHERWISE]:
        return table[OTHERWISE].text
    return ", ".join(f"{key} {setting.text}" for key, setting in table.items())


def _not_verified(rules: RuleSet) -> list[str]:
    sentences = []
    for clause in rules.clauses():
        notes = [clause.unverified]
        if isinstance(clause, Parameter):
            for _, table in clause.periods:
                notes += [setting.unverified for setting in table.values()]
        sentences += [f"{clause.name}: {note}" for note in notes if note]
    return list(dict.fromkeys(sentences))
