"""From a rule file's validated shape to a checked rule set."""

import re
from collections.abc import Mapping
from dataclasses import replace
from decimal import Decimal

from regengine.errors import InputError, Problem, suggest
from regengine.formula.numbers import NO_ROUNDING, Rounding
from regengine.formula.units import YES_NO, Level
from regengine.rulefile import model
from regengine.rulefile.classes import build_classes, build_kinds, joined_classes
from regengine.rulefile.definitions import Definitions
from regengine.rulefile.demands import Demand
from regengine.rulefile.grouping import grouping_level
from regengine.rulefile.names import Names
from regengine.rulefile.ruleset import (
    RuleSet,
    Test,
    clause_fields,
)
from regengine.rulefile.steps import build_steps
from regengine.yamlfile.text import Text
from regengine.yamlfile.validation import in_file_order

_STEP = re.compile(r"[0-9]{1,7}(\.[0-9]{1,12})?")  # what an amount may be rounded to


def build(
    file: model.RuleFile,
    assumptions: Mapping[str, Text] | None = None,
    problems: list[Problem] | None = None,
    dropped: set[str] | None = None,
    levels: Mapping[str, Level] | None = None,
) -> RuleSet:
    """Returns the rule set of a file, with a run's `assumptions` for its columns.

    Raises InputError with every fault, those already in `problems` among them. `dropped` holds the
    names of the entries that were lost to those earlier faults. `levels` names the parameters that
    a run sets for single lines or classes.
    """
    names = Names(file, problems or [], dropped or set())
    definitions = Definitions(names, assumptions or {}, levels or {})
    definitions.build_all()
    _check_heading(names)
    _check_unset(names)
    own_kinds = build_kinds(names)
    classes, outside = build_classes(names, definitions.parameters)
    start_needs = tuple(
        names.formula(text, "start_needs", Demand(moment="data")) for text in file.start_needs
    )
    steps = build_steps(definitions)
    invariants = _tests(names, "invariant", file.invariants)
    requirements = _tests(names, "requirement", file.requirements)
    cautions = _tests(names, "caution", file.cautions)
    rounding = _rounding(names)
    if names.problems:
        raise InputError(*in_file_order(names.problems))

    # The definitions were built in the order of their first use, and are kept in the file's.
    inputs = {str(name): definitions.inputs[name] for name in file.inputs}
    accounts = {str(name): definitions.accounts[name] for name in file.accounts}
    elections = {step.election.name: step.election for step in steps if step.election}
    values = {str(name): definitions.values[name] for name in file.values}
    memos = [*(step.schedule for step in steps), *(value.fixed_in for value in values.values())]
    accounts |= {memo.name: memo for memo in memos if memo}
    rules = RuleSet(
        id=str(file.id),
        title=file.title,
        file=file,
        rounding=rounding,
        own_kinds=own_kinds,
        outside=outside,
        classes=classes,
        inputs=inputs | elections,
        parameters={str(name): definitions.parameters[name] for name in file.parameters},
        windows={str(name): definitions.windows[name] for name in file.windows},
        values=values,
        accounts=accounts,
        start_needs=start_needs,
        steps=steps,
        invariants=invariants,
        requirements=requirements,
        cautions=cautions,
        grouping_level=Level.COMPANY,
    )
    rules = replace(rules, _labels=_labels(rules))
    return with_switches_applied(rules)


def with_switches_applied(rules: RuleSet) -> RuleSet:
    """Returns the rule set with the classes and the grouping that its parameters' values give."""
    classes = joined_classes(rules.classes, rules.parameters)
    return replace(rules, classes=classes, grouping_level=grouping_level(rules))


def _labels(rules: RuleSet) -> dict[tuple[str, str], str]:
    """An inherited label may be of a name that has been removed. A file's own must fit a name."""
    known = {"title", *rules.kinds, *(clause.name for clause in rules.clauses())}
    for parameter in rules.parameters.values():
        known.update(parameter.unit.words)
    labels = {}
    problems = []
    for language, entries in rules.file.labels.items():
        for name, label in entries.items():
            labels[str(language), str(name)] = label
            if name not in known and name.document is rules.file.id.document:
                hint = suggest(name, known, "use a name of the file, or remove the label")
                problems.append(
                    Problem(f"unknown name '{name}'", name.place, hint, code="unknown_name")
                )
    if problems:
        raise InputError(*problems)
    return labels


def _check_unset(names: Names) -> None:
    """Merging takes each 'unset' that has something to work on, so any that is left has nothing."""
    file = names.file
    entries: list[model.Sourced | None] = [file.outside, *file.steps]
    for section in (file.kinds, file.classes, file.inputs, file.parameters, file.windows):
        entries += section.values()
    entries += [*file.values.values(), *file.accounts.values()]
    entries += [*file.invariants, *file.requirements, *file.cautions]
    for step in file.steps:
        entries += step.add_least_of or step.release_least_of or step.move_least_of or []
    for entry in entries:
        if entry and entry.unset:
            message = "'unset' is for an entry that is inherited through 'extends'"
            hint = "check the entry's name, or remove 'unset'"
            names.fault(message, entry.unset[0], hint, code="bad_amendment")


def _check_heading(names: Names) -> None:
    file = names.file
    if not file.accounts and not names.dropped:
        hint = "add one, such as 'equalisation: {per: line}'"
        names.fault("there are no accounts", file.id, hint, code="missing_key")
    in_force = file.in_force
    if in_force.first and in_force.last and in_force.first > in_force.last:
        message = "'in_force' ends before it begins"
        names.fault(message, file.id, "check 'from' and 'to'", code="bad_dates")


def _rounding(names: Names) -> Rounding:
    entry = names.file.rounding
    mode = f"ROUND_{entry.mode.upper()}"
    if entry.to is None:
        return Rounding(mode=mode)
    if entry.to == "none":
        return NO_ROUNDING
    if not (_STEP.fullmatch(entry.to) and Decimal(entry.to)):
        hint = "write a step such as 0.01, 0.05, 1 or 1000, or none"
        names.fault(f"cannot round to {entry.to}", entry.to, hint, code="out_of_range")
        return Rounding(mode=mode)
    return Rounding(Decimal(entry.to).normalize(), mode)


def _tests(names: Names, what: str, entries: list[model.Test]) -> tuple[Test, ...]:
    """`what` is 'invariant', 'requirement' or 'caution'. A test without an id gets a number."""
    tests = []
    for number, entry in enumerate(entries, 1):
        name = entry.id or f"{what}_{number}"
        owner = f"{what} '{entry.id}'" if entry.id else what
        formula = names.formula(entry.that, owner, Demand(YES_NO), entry.cite)
        tests.append(Test(**clause_fields(name, entry), formula=formula, otherwise=entry.otherwise))
    return tuple(tests)
