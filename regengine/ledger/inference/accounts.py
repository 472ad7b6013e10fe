"""The accounts of one group, sorted by what the books can be expected to show of them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal

from regengine.formula.tree import Call, Node, parts_of
from regengine.formula.units import MONEY
from regengine.ledger.balances import CarriedBalance, Key, State
from regengine.ledger.evaluator import LedgerEvaluator
from regengine.ledger.inference.ages import LayerAges
from regengine.ledger.scope import Scope
from regengine.rulefile.ruleset import RuleSet


class GroupAccounts:
    """The keys of one group's reserves, layered accounts, memos of money and other memos."""

    def __init__(self, rules: RuleSet, scope: Scope) -> None:
        self.rules = rules
        self.scope = scope
        self.holders: dict[Key, Scope] = {}
        for account in rules.accounts.values():
            for holder in scope.within(account.level):
                self.holders[account.name, holder.segment] = holder
        accounts = {key: rules.accounts[key[0]] for key in self.holders}
        self.reserves = [key for key, account in accounts.items() if not account.is_memo]
        self.layered = [key for key, account in accounts.items() if account.is_layered]
        self.memos = [key for key, account in accounts.items() if account.is_memo]
        self.money_memos = [key for key in self.memos if accounts[key].unit == MONEY]
        self.schedules = [key for key in self.memos if accounts[key].schedule_of]
        self.counters = [key for key in self.memos if key not in self.money_memos]
        lengths = {
            each.fixed_in: each.fixed_for for each in rules.values.values() if each.fixed_for
        }
        # For each memo of the year in which a value was fixed: for how long a fixing holds.
        self.fixings = {
            key: lengths[accounts[key]] for key in self.memos if accounts[key] in lengths
        }
        self._age_tests = list(_age_tests(rules)) if self.layered else []

    def lacks_detail(self, booked: State) -> bool:
        """Returns whether booked balances leave out a memo, or the layers of a balance."""
        if any(key not in booked for key in self.memos):
            return True
        return any(key in booked and lacks_layers(booked[key]) for key in self.layered)

    def instalments_in(self, state: State) -> dict[Key, CarriedBalance]:
        """Returns those of a state's balances that are schedules."""
        return {key: state[key] for key in self.schedules if key in state}

    def whole_of(self, key: Key) -> Key:
        """Returns the reserve that a part or a schedule belongs to."""
        account = self.rules.accounts[key[0]]
        whole = self.rules.accounts[account.part_of or account.schedule_of]
        return whole.name, self.holders[key].up[whole.level].segment

    def due_years(self, evaluators: Sequence[LedgerEvaluator], key: Key, year: int) -> range:
        """Returns the years in which what a schedule holds at the end of `year` may fall due.

        It may have been set up under any variant of the law, and before any change of it.
        """
        (step,) = [
            each for each in self.rules.steps if each.schedule and each.schedule.name == key[0]
        ]
        assert step.spread_over
        last = year
        earlier_laws = [change - 1 for change in self.rules.law_changes if change <= year]
        for evaluator in evaluators:
            for set_up in (*earlier_laws, year):
                evaluator.begin(set_up)
                last = max(
                    last, set_up + evaluator.years_of(step.spread_over, self.holders[key]) - 1
                )
        first = year if step.when else year + 1  # an instalment waits while its step does not run
        return range(first, last + 1)

    def cutoff_years(self, evaluator: LedgerEvaluator, key: Key, year: int) -> list[int]:
        """Returns each year at which the formulas of `year` part old layers from young ones.

        The layer of that year itself is among the old ones.
        """
        evaluator.begin(year)
        cutoffs = set()
        for call in self._age_tests:
            if call.target == key[0]:
                age = call.arguments[0]
                for scope in evaluator.members(self.holders[key], age.level, year):
                    cutoffs.add(year - int(evaluator.evaluate(age, scope, year)) - 1)
        return sorted(cutoffs)


@dataclass(frozen=True, slots=True)
class Possibility:
    """One way in which a group's accounts may stand: all its balances, and the ages of the layers.

    `origins` numbers the possible openings from which the books lead here. `instalments` has the
    schedules whole, with the years in which they are due.
    """

    balances: Mapping[Key, Decimal]
    ages: Mapping[Key, LayerAges]
    origins: frozenset[int] = frozenset({0})
    instalments: State = field(default_factory=dict)

    def youngest(self) -> dict[Key, CarriedBalance]:
        """Returns the state in which every layered balance is as young as it can be."""
        state = self._without_ages()
        for key, ages in self.ages.items():
            state[key] = ages.youngest(self.balances[key])
        return state

    def oldest(self) -> dict[Key, CarriedBalance]:
        """Returns the state in which every layered balance is as old as it can be."""
        state = self._without_ages()
        for key, ages in self.ages.items():
            state[key] = ages.oldest(self.balances[key])
        return state

    def with_all_due(self, amounts: Mapping[Key, Decimal], year: int) -> "Possibility":
        """Returns the state in which each of these schedules has that amount, all due in `year`.

        No schedule with as much or less takes more from its reserve in that year.
        """
        due = {
            key: CarriedBalance(each, {year: each} if each else {}) for key, each in amounts.items()
        }
        return replace(
            self, balances={**self.balances, **amounts}, instalments={**self.instalments, **due}
        )

    def _without_ages(self) -> dict[Key, CarriedBalance]:
        state = {key: CarriedBalance(balance) for key, balance in self.balances.items()}
        return state | dict(self.instalments)


def lacks_layers(carried: CarriedBalance) -> bool:
    """Returns whether a balance of a layered account is given without its layers."""
    return bool(carried.balance) and not carried.layers


def _age_tests(rules: RuleSet) -> Iterator[Call]:
    """Each call of `older_than` in the rule set."""
    waiting: list[Node] = [formula.tree for formula in rules.formulas()]
    for value in rules.values.values():
        waiting += [formula.tree for formula in (value.formula, value.needs) if formula]
    while waiting:
        node = waiting.pop()
        if isinstance(node, Call) and node.function == "older_than":
            yield node
        waiting += parts_of(node)
