"""From a rule file's validated shape to a checked rule set."""

from collections.abc import Iterable, Mapping
from decimal import Decimal

from regengine.errors import InputError, Problem, suggest
from regengine.formula.numbers import Rounding
from regengine.formula.units import YES_NO, Level
from regengine.rulefile import model
from regengine.rulefile.definitions import Definitions
from regengine.rulefile.demands import Demand
from regengine.rulefile.names import Names
from regengine.rulefile.ruleset import (
    OTHERWISE,
    Account,
    LineClass,
    RuleSet,
    Step,
    Test,
    clause_fields,
)
from regengine.rulefile.steps import build_steps
from regengine.vocabulary import kinds
from regengine.yamlfile.text import Text
from regengine.yamlfile.validation import in_file_order

_OUTSIDE = "the kinds outside"  # has spaces, so no class can have this name

# What an amount may be rounded to, by the way a file writes it: 0.01, 1 or 1000.
_POWERS_OF_TEN = {f"{Decimal(10) ** power:f}": Decimal(f"1e{power}") for power in range(-12, 7)}


def build(
    file: model.RuleFile,
    assumptions: Mapping[str, Text] | None = None,
    problems: list[Problem] | None = None,
    dropped: set[str] | None = None,
) -> RuleSet:
    """Returns the rule set of a file, with a run's `assumptions` for its columns.

    Raises InputError with every fault, those already in `problems` among them. `dropped` holds the
    names of the entries that were lost to those earlier faults.
    """
    names = Names(file, problems or [], dropped or set())
    definitions = Definitions(names, assumptions or {})
    definitions.build_all()
    _check_heading(names)
    classes = _classes(names)
    outside = classes.pop(_OUTSIDE, None)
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
    tests = invariants + requirements + cautions
    return RuleSet(
        id=str(file.id),
        title=file.title,
        file=file,
        rounding=rounding,
        outside=outside,
        classes=classes,
        inputs=inputs | elections,
        parameters={str(name): definitions.parameters[name] for name in file.parameters},
        windows={str(name): definitions.windows[name] for name in file.windows},
        values={str(name): definitions.values[name] for name in file.values},
        accounts=accounts,
        start_needs=start_needs,
        steps=steps,
        invariants=invariants,
        requirements=requirements,
        cautions=cautions,
        grouping_level=_grouping_level(accounts.values(), steps, tests),
    )


def _check_heading(names: Names) -> None:
    file = names.file
    if not file.accounts and not names.dropped:
        hint = "add one, such as 'equalisation: {per: line}'"
        names.fault("there are no accounts", file.id, hint, code="missing_key")
    in_force = file.in_force
    if in_force.first and in_force.last and in_force.first > in_force.last:
        message = "'in_force' ends before it begins"
        names.fault(message, file.id, "check 'from' and 'to'", code="bad_dates")


def _grouping_level(
    accounts: Iterable[Account], steps: Iterable[Step], tests: Iterable[Test]
) -> Level:
    """The finest level at which no account and no formula ties two balances together."""
    levels = []
    formulas = [test.formula for test in tests]
    for step in steps:
        formulas += step.formulas()
    for account in accounts:
        levels.append(Level.COMPANY if account.maximum_is_shared else account.level)
        if account.maximum:
            formulas.append(account.maximum)
    for formula in formulas:
        levels += [Level[read.name.upper()] for read in formula.tree.reads if read.what == "joins"]
    return min(levels)


def _rounding(names: Names) -> Rounding:
    entry = names.file.rounding
    mode = f"ROUND_{entry.mode.upper()}"
    if entry.to is None:
        return Rounding(mode=mode)
    if entry.to not in _POWERS_OF_TEN:
        hint = "write a power of ten: 0.01, 1 or 1000"
        names.fault(f"cannot round to {entry.to}", entry.to, hint, code="out_of_range")
        return Rounding(mode=mode)
    return Rounding(_POWERS_OF_TEN[entry.to], mode)


def _classes(names: Names) -> dict[str, LineClass]:
    """The classes by name. The kinds that take no part are among them, under _OUTSIDE."""
    file = names.file
    entries: dict[str, model.Class | model.Outside] = {
        str(name): entry for name, entry in file.classes.items()
    }
    if file.outside:
        entries[_OUTSIDE] = file.outside
    class_of = _class_of_each_kind(names, entries)
    classes = {}
    for name, entry in entries.items():
        members = tuple(kind for kind in kinds() if class_of.get(kind) == name)
        if isinstance(entry, model.Outside):
            classes[name] = LineClass(**clause_fields(name, entry), kinds=members)
        else:
            classes[name] = LineClass(
                **clause_fields(name, entry),
                kinds=members,
                first_year=entry.first,
                counts_only=entry.counts_only,
            )
    return classes


def _class_of_each_kind(
    names: Names, entries: Mapping[str, model.Class | model.Outside]
) -> dict[str, str]:
    class_of: dict[str, str] = {}
    for name, entry in entries.items():
        for kind in entry.kinds:
            if kind not in (*kinds(), OTHERWISE):
                hint = suggest(kind, kinds(), f"choose from {', '.join(kinds())}")
                names.fault(f"'{kind}' is not a kind of line", kind, hint, code="unknown_kind")
            elif kind not in class_of:
                class_of[kind] = name
            elif class_of[kind] != name:
                message = f"'{kind}' is already in {class_of[kind]}"
                names.fault(message, kind, "keep it in one place", code="given_twice")
    if OTHERWISE in class_of:
        for other_kind in kinds():
            class_of.setdefault(other_kind, class_of[OTHERWISE])
    return class_of


def _tests(names: Names, what: str, entries: list[model.Test]) -> tuple[Test, ...]:
    """`what` is 'invariant', 'requirement' or 'caution'. A test without an id gets a number."""
    tests = []
    for number, entry in enumerate(entries, 1):
        name = entry.id or f"{what}_{number}"
        owner = f"{what} '{entry.id}'" if entry.id else what
        formula = names.formula(entry.that, owner, Demand(YES_NO), entry.cite)
        tests.append(Test(**clause_fields(name, entry), formula=formula, otherwise=entry.otherwise))
    return tuple(tests)
