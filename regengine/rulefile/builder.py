"""From a rule file's validated shape to a checked rule set."""

import decimal
from collections.abc import Mapping

from regengine.data.cells import Column
from regengine.errors import InputError, Problem, suggest
from regengine.formula.numbers import NIL, Range, Rounding
from regengine.formula.units import YES_NO, Level
from regengine.rulefile import model
from regengine.rulefile.names import Names
from regengine.rulefile.parameters import sourced
from regengine.rulefile.ruleset import (
    OTHERWISE,
    Account,
    Formula,
    Input,
    Limit,
    LineClass,
    RuleSet,
    Step,
    Test,
)
from regengine.vocabulary import kinds
from regengine.words import listed
from regengine.yamlfile.text import Text
from regengine.yamlfile.validation import in_file_order

ACTIONS = ("add", "add_least_of", "release", "release_least_of", "move", "move_least_of", "set_to")
ENGINE_LIMITS = ("balance", "election")

_STEPS = {
    f"{decimal.Decimal(10) ** power:f}": decimal.Decimal(f"1e{power}") for power in range(-12, 7)
}


def build(
    file: model.RuleFile,
    assumptions: Mapping[str, Text] | None = None,
    problems: list[Problem] | None = None,
    dropped: set[str] | None = None,
) -> RuleSet:
    """Raises InputError with every fault, those already in `problems` among them."""
    names = Names(file, assumptions or {}, problems or [], dropped or set())
    names.check_all()
    if not file.accounts and not names.dropped:
        names.fault(
            "there are no accounts", file.id, "add one, such as 'equalisation: {per: line}'"
        )
    if (file.in_force.first or 0) > (file.in_force.last or 9999):
        names.fault("'in_force' ends before it begins", file.id, "check 'from' and 'to'")
    outside, classes = _classes(names)
    start_needs = [
        names.formula(text, "start_needs", None, moment="data") for text in file.start_needs
    ]
    steps = [step for index in range(len(file.steps)) if (step := _step(names, index))]
    invariants = _tests(names, "invariant", file.invariants)
    requirements = _tests(names, "requirement", file.requirements)
    cautions = _tests(names, "caution", file.cautions)
    rounding = _rounding(names)
    if names.problems:
        raise InputError(*in_file_order(names.problems))
    formulas = [test.formula for test in (*invariants, *requirements, *cautions)]
    formulas += [formula for step in steps for formula in step.formulas()]
    formulas += [account.maximum for account in names.accounts.values() if account.maximum]
    elections = {step.election.name: step.election for step in steps if step.election}
    return RuleSet(
        id=str(file.id),
        title=file.title,
        file=file,
        rounding=rounding,
        outside=outside,
        classes=classes,
        inputs={str(name): names.inputs[name] for name in file.inputs} | elections,
        parameters={str(name): names.parameters[name] for name in file.parameters},
        windows={str(name): names.windows[name] for name in file.windows},
        values={str(name): names.values[name] for name in file.values},
        accounts={str(name): names.accounts[name] for name in file.accounts},
        start_needs=tuple(start_needs),
        steps=tuple(steps),
        invariants=invariants,
        requirements=requirements,
        cautions=cautions,
        grouping_level=_book_level(list(names.accounts.values()), formulas),
    )


def _book_level(accounts: list[Account], formulas: list[Formula]) -> Level:
    levels = [Level.COMPANY if each.maximum_is_shared else each.level for each in accounts]
    joins = {read.name for each in formulas for read in each.tree.reads if read.what == "joins"}
    return min([*levels, *(Level[word.upper()] for word in joins)])


def _rounding(names: Names) -> Rounding:
    entry = names.file.rounding
    if entry.to and entry.to not in _STEPS:
        names.fault(
            f"cannot round to {entry.to}", entry.to, "write a power of ten: 0.01, 1 or 1000"
        )
    return Rounding(_STEPS.get(entry.to or "", Rounding().step), f"ROUND_{entry.mode.upper()}")


def _classes(names: Names) -> tuple[LineClass | None, dict[str, LineClass]]:
    file = names.file
    groups: dict[str, model.Class | model.Outside] = {str(k): v for k, v in file.classes.items()}
    if file.outside:
        groups["the kinds outside"] = file.outside
    home: dict[str, str] = {}
    for name, entry in groups.items():
        for kind in entry.kinds:
            if kind not in (*kinds(), OTHERWISE):
                hint = suggest(kind, kinds(), f"choose from {', '.join(kinds())}")
                names.fault(f"'{kind}' is not a kind of line", kind, hint)
            elif home.setdefault(kind, name) != name:
                names.fault(f"'{kind}' is already in {home[kind]}", kind, "keep it in one place")
    built = {
        name: LineClass(
            **sourced(name, entry),
            kinds=tuple(kind for kind in kinds() if home.get(kind, home.get(OTHERWISE)) == name),
            first_year=entry.first if isinstance(entry, model.Class) else None,
            counts_only=isinstance(entry, model.Class) and entry.counts_only,
        )
        for name, entry in groups.items()
    }
    return built.pop("the kinds outside", None), built


def _account(names: Names, name: Text | None) -> Account | None:
    account = names.accounts.get(name or names.main_account)
    if name and account is None and name not in names.dropped:
        names.fault(f"unknown account '{name}'", name, suggest(name, names.accounts))
    return account


def _step(names: Names, index: int) -> Step | None:
    entry = names.file.steps[index]
    earlier = {step.id for step in names.file.steps[:index]}
    if entry.before or entry.after:
        hint = "write the steps in their order"
        names.fault("'before' and 'after' are for a file that extends another", entry.id, hint)
    if entry.id in earlier:
        names.fault(f"there are two steps '{entry.id}'", entry.id, "rename one")
    actions = [action for action in ACTIONS if getattr(entry, action) is not None]
    if len(actions) != 1:
        has = f"has {' and '.join(actions)}" if actions else "does nothing"
        names.fault(f"step '{entry.id}' {has}", entry.id, f"give it one of {listed(ACTIONS)}")
    account = _account(names, entry.account)
    if not actions or account is None:
        return None
    action = actions[0].removesuffix("_least_of")
    level = names.level(entry.per, entry.id) if entry.per else account.level
    if level < account.level or (action == "set_to" and level != account.level):
        message = (
            f"step '{entry.id}' is per {level.word}, but its account is per {account.level.word}"
        )
        names.fault(message, entry.id, "remove 'per'")
        level = account.level

    def checked(text: Text | None, cited: model.Sourced, is_test: bool = False) -> Formula | None:
        if text is None:
            return None
        unit = YES_NO if is_test else account.unit
        formula = names.formula(
            text, f"step '{entry.id}'", cited, unit, level, "step", account.name
        )
        for read in sorted(formula.tree.reads):
            if read.what == "posted" and read.name not in earlier:
                message = f"step '{entry.id}' reads posted({read.name}) before that step has run"
                names.fault(message, text, "check the order of the steps")
        return formula

    given = getattr(entry, actions[0])
    limits = []
    for limit in given if isinstance(given, list) else [None]:
        amount = checked(limit.amount if limit else given, limit if limit and limit.cite else entry)
        assert amount
        if limit is None:
            limits.append(Limit(name="", amount=amount))
            continue
        if limit.name in (*ENGINE_LIMITS, *(each.name for each in limits)):
            names.fault(f"the name '{limit.name}' is taken", limit.name, "choose another")
        when = checked(limit.when, limit, is_test=True)
        limits.append(Limit(**sourced(limit.name, limit), amount=amount, when=when))
    if all(limit.when for limit in limits):
        message = f"every limit of step '{entry.id}' has a 'when'"
        names.fault(message, entry.id, "at least one must always apply")
    return Step(
        **sourced(entry.id, entry),
        action=action,
        account=account,
        to=_receiver(names, entry, action, account),
        level=level,
        when=checked(entry.when, entry, is_test=True),
        limits=tuple(limits),
        election=_election(names, entry, action, account, level) if entry.elective else None,
    )


def _receiver(names: Names, entry: model.Step, action: str, account: Account) -> Account | None:
    if (action == "move") != bool(entry.to):
        hint = "a move names the receiving account with 'to'"
        names.fault("'move' and 'to' go together", entry.to or entry.id, hint)
    receiver = _account(names, entry.to) if entry.to else None
    if entry.to and receiver:
        is_unlike = receiver.unit != account.unit or receiver.level > account.level
        if is_unlike or receiver is account:
            hint = "move to another account of the same unit, and of the same or a coarser level"
            names.fault(f"cannot move from '{account.name}' to '{entry.to}'", entry.to, hint)
    return receiver


def _election(
    names: Names, entry: model.Step, action: str, account: Account, level: Level
) -> Input:
    name = f"elected_{entry.id}"
    if action == "set_to":
        names.fault("a 'set_to' step cannot be elective", entry.id, "use 'add' or 'release'")
    if names.defines(name):
        names.fault(f"'{name}' is this step's own column", entry.id, "rename the other")
    column = Column(name, account.unit, Level.LINE if level else Level.COMPANY, Range(least=NIL))
    assumed = None
    if text := names.assumptions.get(name):
        owner = f"the assumption for '{name}'"
        assumed = names.formula(
            text, owner, None, column.unit, column.level, "data", is_assumed=True
        )
    return Input(
        name=name,
        cite=entry.cite,
        description=f"what the company chose to post in step '{entry.id}', if less than the limit",
        column=column,
        assumed=assumed,
        is_optional=True,
    )


def _tests(names: Names, what: str, entries: list[model.Test]) -> tuple[Test, ...]:
    tests = []
    for number, entry in enumerate(entries, 1):
        name = entry.id or f"{what}_{number}"
        formula = names.formula(
            entry.that, f"{what} '{entry.id}'" if entry.id else what, entry, YES_NO
        )
        tests.append(Test(**sourced(name, entry), formula=formula, otherwise=entry.otherwise))
    return tuple(tests)
