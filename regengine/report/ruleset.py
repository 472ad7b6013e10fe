"""Rule sets for reading: the list, and one in full."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass

from regengine.report.text import section, table, wrapped
from regengine.rulefile.ruleset import (
    OTHERWISE,
    Input,
    Parameter,
    Provision,
    RuleSet,
    Setting,
)
from regengine.words import listed, printable


@dataclass(frozen=True, slots=True)
class RuleSetListed:
    """`text_of` is the date of the first source, the one that the file chiefly follows."""

    id: str
    title: str
    in_force: str
    text_of: str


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


def in_force(rules: RuleSet) -> str:
    period = rules.file.in_force
    return " ".join(
        f"{word} {year}" for word, year in (("from", period.first), ("to", period.last)) if year
    )


def listing(rule_sets: Sequence[RuleSet]) -> list[RuleSetListed]:
    return [
        RuleSetListed(
            each.id,
            each.title,
            in_force(each),
            next((source.dated for source in each.file.sources), ""),
        )
        for each in rule_sets
    ]


def list_lines(rule_sets: Sequence[RuleSet]) -> list[str]:
    rows = [[each.id, each.in_force, each.text_of, each.title] for each in listing(rule_sets)]
    lines = table(["id", "in force", "text of", "title"], rows)
    return [*lines, "", "'regengine rules ID' shows one in full."]


def rule_set_document(rules: RuleSet) -> RuleSetShown:
    file = rules.file
    sources = [
        ". ".join(filter(None, [listed(filter(None, [s.title, s.dated])), s.note]))
        for s in file.sources
    ]
    outside = [f"outside: {listed(rules.outside.kinds)}"] if rules.outside else []
    return RuleSetShown(
        id=rules.id,
        title=rules.title,
        description=file.description,
        in_force=". ".join(filter(None, [in_force(rules), file.in_force.note])),
        currency=file.currency,
        sources=sources,
        classes=[
            _cited(
                f"{name}: {listed(each.kinds, 40)}"
                + (f", from {each.first_year}" if each.first_year else ""),
                each,
            )
            for name, each in rules.classes.items()
        ]
        + outside,
        inputs=[_input(each) for each in rules.inputs.values()],
        parameters=[_parameter(each) for each in rules.parameters.values()],
        values=[_cited(f"{name} = {each.formula}", each) for name, each in rules.values.items()],
        accounts=[
            _cited(
                f"{name}: per {each.level.word}"
                + (", layered by year" if each.is_layered else "")
                + (", memo" if each.is_memo else "")
                + (
                    f"; {'shared ' * each.maximum_is_shared}maximum {each.maximum}"
                    if each.maximum
                    else ""
                ),
                each,
            )
            for name, each in rules.accounts.items()
        ],
        steps=[_cited(f"{each.name}: {each}", each) for each in rules.steps],
        requirements=[_cited(f"{each.name}: {each.formula}", each) for each in rules.requirements],
        readings=[f"{each.name}: {each.reading}" for each in rules.provisions() if each.reading],
        not_verified=list(dict.fromkeys(_unverified(rules))),
    )


def rule_set_lines(rules: RuleSet) -> list[str]:
    document = asdict(rule_set_document(rules))
    lines = [printable(f"{rules.id}  {rules.title}"), "", *wrapped(rules.file.description), ""]
    for key, value in document.items():
        title = key.replace("_", " ").capitalize()
        if isinstance(value, list):
            lines += section(title, value)
        elif value and key in ("in_force", "currency"):
            lines += wrapped(f"{title}: {value}", hanging="  ")
    return lines


def table_text(settings: dict[str, Setting]) -> str:
    if list(settings) == [OTHERWISE]:
        return settings[OTHERWISE].text
    return ", ".join(f"{key} {setting.text}" for key, setting in settings.items())


def _cited(text: str, provision: Provision) -> str:
    return f"{text} [{provision.cite}]" if provision.cite else text


def need_of(entry: Input) -> str:
    if entry.default:
        return f"default {entry.default}"
    return (
        "optional"
        if entry.is_optional
        else f"needed if {entry.needed_if}"
        if entry.needed_if
        else "needed"
    )


def _input(entry: Input) -> str:
    facts = [
        str(entry.column.unit),
        f"per {entry.column.level.word}",
        str(entry.column.range),
        need_of(entry),
    ]
    return f"{entry.name} ({'; '.join(filter(None, facts))}): {entry.description}"


def _parameter(parameter: Parameter) -> str:
    periods = []
    for year, settings in parameter.periods:
        own = {key: setting for key, setting in settings.items() if setting.first_year == year}
        periods.append((f"from {year}: " if year else "") + table_text(own or dict(settings)))
    allowed = str(parameter.range) or " or ".join(parameter.unit.words)
    text = f"{parameter.name} = {'; '.join(periods) or 'to be set'}" + (
        f" ({allowed})" if allowed else ""
    )
    return _cited(text + (f": {parameter.description}" if parameter.description else ""), parameter)


def _unverified(rules: RuleSet) -> Iterator[str]:
    for provision in rules.provisions():
        settings = (
            [s for _, t in provision.periods for s in t.values()]
            if isinstance(provision, Parameter)
            else []
        )
        for text in (provision.unverified, *(setting.unverified for setting in settings)):
            if text:
                yield f"{provision.name}: {text}"
