"""Builds the steps of a rule file: what each posts, to which account, and within which limits."""

from collections.abc import Set

from regengine.data.cells import Column
from regengine.errors import suggest
from regengine.formula.numbers import NIL, Range
from regengine.formula.units import ANY, LINE_NAME, MONEY, NUMBER, RATIO, YES_NO, Level, Unit, fits
from regengine.rulefile import model
from regengine.rulefile.definitions import Definitions
from regengine.rulefile.demands import Demand
from regengine.rulefile.ruleset import FLOOR, Account, Formula, Input, Limit, Step, clause_fields
from regengine.words import listed
from regengine.yamlfile.text import Text

# The journal's names for the two limits that the engine applies by itself.
ENGINE_LIMITS = ("balance", "election")

# The actions that each further key of a step goes with.
_POSTINGS = ("add", "release", "move", "set_to")
_ACTIONS_FOR = {
    "when": _POSTINGS,
    "per": _POSTINGS,
    "elective": _POSTINGS,
    "at_least": _POSTINGS,
    "next_year_if": _POSTINGS,
    "spread_over": ("release",),
    "keep_years": ("move",),
    "partner": model.TRANSFERS,
}


def build_steps(definitions: Definitions) -> tuple[Step, ...]:
    """Returns the file's steps in their order. The faults go to `definitions.names.problems`.

    A step that has no action, or no known account, is left out.
    """
    names = definitions.names
    steps: list[Step] = []
    earlier: set[str] = set()
    for entry in names.file.steps:
        if entry.before or entry.after:
            message = "'before' and 'after' are for a file that extends another"
            names.fault(message, entry.id, "write the steps in their order", code="bad_rule")
        if entry.id in earlier:
            message = f"there are two steps '{entry.id}'"
            names.fault(message, entry.id, "rename one", code="given_twice")
        actions = [action for action in model.ACTIONS if getattr(entry, action) is not None]
        if len(actions) != 1:
            fault = f"has {' and '.join(actions)}" if actions else "does nothing"
            hint = f"give it one of {listed(model.ACTIONS, 20)}"
            names.fault(f"step '{entry.id}' {fault}", entry.id, hint, code="bad_rule")
        account = _account(definitions, entry.account)
        is_transfer = bool(actions) and actions[0] in model.TRANSFERS
        if is_transfer and steps and steps[-1].action not in model.TRANSFERS:
            message = f"step '{entry.id}' changes the opening balances, so it must come first"
            hint = f"put it before '{steps[0].name}'"
            names.fault(message, entry.id, hint, code="bad_rule")
        if actions and account:
            steps.append(_StepBuilder(definitions, entry, actions[0], account, earlier).build())
        earlier.add(entry.id)
    return tuple(steps)


def _account(definitions: Definitions, name: Text | None) -> Account | None:
    """The account of this name, or the main account if no name is given."""
    names = definitions.names
    account = definitions.accounts.get(name or names.main_account)
    if name and account is None and name not in names.dropped:
        hint = suggest(name, definitions.accounts)
        names.fault(f"unknown account '{name}'", name, hint, code="unknown_name")
    return account


class _StepBuilder:
    def __init__(
        self,
        definitions: Definitions,
        entry: model.Step,
        action_key: str,
        account: Account,
        earlier_steps: Set[str],
    ) -> None:
        self.definitions = definitions
        self.names = definitions.names
        self.entry = entry
        self.amounts: Text | list[model.Limit] = getattr(entry, action_key)
        self.action = action_key.removesuffix("_least_of")
        self.account = account
        self.earlier_steps = earlier_steps
        self.level = self.checked_level()

    def build(self) -> Step:
        entry = self.entry
        self.check_keys()
        limits = self.limits()
        return Step(
            **clause_fields(entry.id, entry),
            action=self.action,
            account=self.account,
            to=self.receiving_account(),
            level=self.level,
            when=self.condition(entry.when, entry.cite),
            limits=limits,
            election=self.election() if entry.elective else None,
            at_least=self.floor(),
            spread_over=self.years_of_instalments(),
            schedule=self.schedule() if entry.spread_over else None,
            next_year_if=self.condition(entry.next_year_if, entry.cite),
            keeps_years=entry.keep_years or self.action in model.TRANSFERS,
            partner=self.partner() if self.action in model.TRANSFERS else None,
        )

    def fault(self, message: str, hint: str) -> None:
        self.names.fault(
            f"{message} (step '{self.entry.id}')", self.entry.id, hint, code="bad_rule"
        )

    def check_keys(self) -> None:
        for key, actions in _ACTIONS_FOR.items():
            if getattr(self.entry, key) and self.action not in actions:
                self.fault(f"'{key}' does not go with '{self.action}'", f"remove or unset '{key}'")

    def floor(self) -> Formula | None:
        entry = self.entry
        if entry.at_least is None:
            return None
        if not entry.elective:
            self.fault("'at_least' is the floor of an election", "add 'elective: yes'")
        return self.formula(entry.at_least, self.account.unit, entry.cite)

    def years_of_instalments(self) -> Formula | None:
        entry = self.entry
        if entry.spread_over is None:
            return None
        years = self.definitions.number_of_years(
            entry.spread_over, f"step '{entry.id}'", entry.cite
        )
        if years.tree.level > self.level:
            message = f"'spread_over' differs between the lines of one account (step '{entry.id}')"
            self.names.fault(message, entry.spread_over, "use one value", code="wrong_level")
        return years

    def schedule(self) -> Account:
        """The memo that holds the instalments which are not yet due."""
        account, entry = self.account, self.entry
        if account.is_memo or account.maximum_is_shared or self.level != account.level:
            hint = "use it on a reserve with a maximum of its own, and without 'per'"
            self.fault("this release cannot be spread", hint)
        if entry.elective:
            self.fault("a release that is spread cannot be elective", "remove 'elective'")
        return self.definitions.new_memo(
            f"{entry.id}_schedule",
            entry.id,
            cite=entry.cite,
            description=f"what the step '{entry.id}' has still to release, by the year it is due",
            level=account.level,
            unit=MONEY,
            schedule_of=account.name,
        )

    def partner(self) -> Input | None:
        """The column in which a line names the other line of a transfer."""
        if self.account.level != Level.LINE or self.account.unit != MONEY:
            self.fault("a transfer is between lines", "use an account of money that is 'per: line'")
        name = self.entry.partner
        partner = self.definitions.inputs.get(name or "")
        if (partner is None or partner.column.unit != LINE_NAME) and name not in self.names.dropped:
            hint = "declare an input with 'unit: line', and give its name as 'partner'"
            self.fault("a transfer needs a column that names the other line", hint)
        return partner

    def checked_level(self) -> Level:
        """A step may run for each part of its account's holder, unless it sets the balance."""
        entry = self.entry
        of_account = self.account.level
        level = self.names.level(entry.per, entry.id) if entry.per else of_account
        if level == of_account or (level > of_account and self.action != "set_to"):
            return level
        message = f"step '{entry.id}' is per {level.word}, but its account is per {of_account.word}"
        self.names.fault(message, entry.id, "remove 'per'", code="wrong_level")
        return of_account

    def formula(self, text: Text, unit: Unit, cite: str) -> Formula:
        owner = f"step '{self.entry.id}'"
        demand = Demand(unit, self.level, "step", account=self.account.name)
        formula = self.names.formula(text, owner, demand, cite)
        for read in sorted(formula.tree.reads):
            if read.what == "posted" and read.name not in self.earlier_steps:
                message = f"{owner} reads posted({read.name}) before that step has run"
                hint = "check the order of the steps"
                self.names.fault(message, text, hint, code="not_known_yet")
        return formula

    def condition(self, text: Text | None, cite: str) -> Formula | None:
        return None if text is None else self.formula(text, YES_NO, cite)

    def limits(self) -> tuple[Limit, ...]:
        step = self.entry
        if isinstance(self.amounts, Text) and self.action in model.TRANSFERS:
            return (Limit(name="", amount=self.weight_or_share(self.amounts)),)
        if isinstance(self.amounts, Text):
            amount = self.formula(self.amounts, self.account.unit, step.cite)
            return (Limit(name="", amount=amount),)
        limits = []
        taken = {*ENGINE_LIMITS, FLOOR} if step.at_least else set(ENGINE_LIMITS)
        for entry in self.amounts:
            amount = self.formula(entry.amount, self.account.unit, entry.cite or step.cite)
            if entry.name in taken:
                message = f"the name '{entry.name}' is taken"
                self.names.fault(message, entry.name, "choose another", code="bad_name")
            taken.add(entry.name)
            when = self.condition(entry.when, entry.cite)
            limits.append(Limit(**clause_fields(entry.name, entry), amount=amount, when=when))
        if all(limit.when for limit in limits):
            message = f"every limit of step '{step.id}' has a 'when'"
            self.names.fault(message, step.id, "at least one must always apply", code="bad_rule")
        return tuple(limits)

    def weight_or_share(self, text: Text) -> Formula:
        """Both are settled before the year opens, and so cannot read the accounts."""
        demand = Demand(RATIO if self.action == "hand_over" else ANY, moment="data")
        formula = self.names.formula(text, f"step '{self.entry.id}'", demand, self.entry.cite)
        if not (formula.tree.unit.money_power or fits(formula.tree.unit, NUMBER)):
            self.fault("a weight must be a number", "use an amount, such as the target")
        return formula

    def receiving_account(self) -> Account | None:
        name = self.entry.to
        if (self.action == "move") != (name is not None):
            message = "'move' and 'to' go together"
            hint = "a move names the receiving account with 'to'"
            self.names.fault(message, name or self.entry.id, hint, code="bad_rule")
        if name is None:
            return None
        giver = self.account
        receiver = _account(self.definitions, name)
        if receiver is None:
            return None
        if receiver is giver or receiver.unit != giver.unit or receiver.level > giver.level:
            message = f"cannot move from '{giver.name}' to '{name}'"
            hint = "move to another account of the same unit, and of the same or a coarser level"
            self.names.fault(message, name, hint, code="bad_rule")
        elif giver.name == receiver.part_of or giver.part_of == receiver.name:
            self.fault("a part is held within its whole", "add to the part, or release from it")
        elif self.entry.keep_years and not (giver.is_layered and receiver.is_layered):
            self.fault("'keep_years' needs two layered accounts", "add 'layered_by_year: yes'")
        return receiver

    def election(self) -> Input:
        """The column in which a company says that it posted less than it could have."""
        step_id = self.entry.id
        name = f"elected_{step_id}"
        if self.action == "set_to":
            message = "a 'set_to' step cannot be elective"
            self.names.fault(message, step_id, "use 'add' or 'release'", code="bad_rule")
        if self.names.defines(name):
            message = f"'{name}' is this step's own column"
            self.names.fault(message, step_id, "rename the other", code="bad_name")
        # A table has rows for lines and for the company, but none for classes.
        level = Level.COMPANY if self.level == Level.COMPANY else Level.LINE
        column = Column(name, self.account.unit, level, Range(least=NIL))
        description = f"what the company chose to post in step '{step_id}', if less than the limit"
        return Input(
            name=name,
            cite=self.entry.cite,
            description=description,
            column=column,
            assumed=self.definitions.assumption_for(column),
            is_optional=True,
        )
