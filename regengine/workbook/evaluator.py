"""The arithmetic of the ledger on terms. With it, the year loop writes formulas."""

from decimal import Decimal
from functools import partial
from statistics import NormalDist
from typing import Any

from regengine.formula.decimals import UndefinedError
from regengine.formula.evaluator import Prepared
from regengine.formula.functions import FUNCTIONS, OPERATORS, Function
from regengine.formula.numbers import NIL
from regengine.formula.tree import Among, Call
from regengine.formula.units import COUNT, MONEY, NUMBER, Unit
from regengine.ledger.balances import RunningBalance
from regengine.ledger.decisions import is_nil
from regengine.ledger.evaluator import LedgerEvaluator
from regengine.ledger.scope import Scope
from regengine.rulefile.ruleset import Step
from regengine.workbook.aggregates import AggregatingEvaluator
from regengine.workbook.terms import (
    NoValue,
    Term,
    alike,
    applied,
    chosen,
    computed,
    failure,
    has_failed,
    is_test,
    value_of,
)

_NAMES = {id(function): name for name, function in (OPERATORS | FUNCTIONS).items()}


class SheetBalance(RunningBalance):
    """A running balance whose amounts are terms."""

    __slots__ = ()

    def release(self, amount: Any) -> dict[int, Any]:
        taken = {}
        remaining = amount
        for year, layer in self.held_layers().items():
            if not is_nil(layer):
                taken[year] = applied("min", [layer, remaining])
                remaining -= taken[year]
        self.release_layers(amount, taken)
        return {year: -part for year, part in taken.items()}


class SheetEvaluator(AggregatingEvaluator):
    """Evaluates one company's formulas as terms over the cells of its paper."""

    balance_type = SheetBalance

    def varies(self, figure: Any) -> bool:
        return isinstance(figure, Term)

    def apply(self, function: Function, values: list[Any]) -> Any:
        return applied(_NAMES[id(function)], values)

    def pick(self, test: Any, then: Any, otherwise: Any) -> Any:
        return chosen(test, then, otherwise)

    def faulty(self, value: Any, where: Any, reason: str, is_too_short: bool = False) -> Any:
        if where is False:
            return value
        why = NoValue.TOO_SHORT if is_too_short else NoValue.UNDEFINED
        return chosen(self._not(where), value, failure(why, is_test(value)))

    def _either(self, first: Any, second: Any) -> Any:
        return chosen(first, True, second)

    def rounded(self, amount: Any, unit: Unit) -> Any:
        if not isinstance(amount, Term):
            return super().rounded(amount, unit)
        if unit.money_power != 1 or amount.operator == "failure":
            return amount
        value = amount.value
        return alike("posted", amount, value if has_failed(value) else super().rounded(value, unit))

    def share(self, total: Any, weights: list[Any]) -> list[Any]:
        """Each share is rounded by itself, so it may differ from the engine's by one step."""
        if not any(isinstance(each, Term) for each in (total, *weights)):
            return super().share(total, weights)
        if not weights:
            return []
        total = self.rounded(total, MONEY)
        whole = sum(weights, NIL)
        is_sound = applied(">=", [applied("min", weights), NIL])
        is_zero = applied("==", [total, NIL])
        shares = []
        for weight, value in zip(weights, self._exact_shares(total, weights), strict=True):
            part = failure(NoValue.UNDEFINED)
            if not is_nil(whole):
                part = alike("posted", applied("/", [total * weight, whole]), value)
            shares.append(chosen(is_sound, chosen(is_zero, NIL, part), failure(NoValue.UNDEFINED)))
        return shares

    def _exact_shares(self, total: Any, weights: list[Any]) -> list[Any]:
        values = [value_of(each) for each in (total, *weights)]
        if not any(map(has_failed, values)):
            try:
                return super().share(values[0], values[1:])
            except UndefinedError:
                pass
        return [NoValue.UNDEFINED] * len(weights)

    def _prepare_among(self, node: Among) -> Prepared[Scope]:
        return partial(self._among, node)

    def _among(self, node: Among, scope: Scope, year: int) -> Any:
        subject = self.evaluate(node.subject, scope, year)
        is_among: Any = False
        for word in node.words:
            is_among = self._either(is_among, applied("==", [subject, word.name]))
        return self._not(is_among) if node.negated else is_among

    def _prepare_call(self, node: Call) -> Prepared[Scope]:
        if node.function == "poisson_quantile":
            return partial(self._poisson_quantile, node)
        return super()._prepare_call(node)

    def _poisson_quantile(self, node: Call, scope: Scope, year: int) -> Any:
        """A spreadsheet has no such function, so it tries the counts near a normal estimate."""
        arguments: list[Any] = [self.evaluate(each, scope, year) for each in node.arguments]
        if not any(isinstance(each, Term) for each in arguments):
            return applied(node.function, arguments)
        say, section = self.vocabulary.say, self.section_of(node)

        def name(figure: Any, label: str, unit: Unit) -> Term:
            return self.named(figure, label, unit, scope, section, year, column=(node, label))

        mean, probability = name(arguments[0], say("Poisson mean"), NUMBER), arguments[1]
        quantile = start = computed(node.function, arguments)
        if not has_failed(quantile):
            start = _first_count_to_try(mean.value, value_of(probability))
        first = Term("poisson_start", (mean, probability), start)
        first.may_fail = True
        first = name(first, say("first count to try"), COUNT)
        found = Term("poisson_search", (first, mean, probability), quantile)
        found = name(found, say("count found"), COUNT)
        tested = Term("poisson_test", (found, mean, probability), quantile)
        return name(tested, say("Poisson quantile"), COUNT)


def _first_count_to_try(mean: Decimal, probability: Decimal) -> Decimal:
    """Two below the Cornish-Fisher estimate of the quantile."""
    normal = NormalDist().inv_cdf(float(probability))
    estimate = float(mean) + normal * float(mean) ** 0.5 + (normal**2 - 1) / 6
    return Decimal(max(0, int(estimate) - 2))


def elected_in_cells(evaluator: LedgerEvaluator, step: Step, scope: Scope, most: Decimal) -> Any:
    """Returns what the cells elect for a step, or what it posts while they are all empty."""
    entry, year = step.election, evaluator.year
    assert entry
    total: Any = NIL
    is_elected: Any = False
    for member in evaluator.members(scope, entry.column.level, year):
        is_given: Any = evaluator.is_given(entry, member, year)
        if is_given is not False:
            total += chosen(is_given, evaluator.input(entry, member, year), NIL)
            is_elected = chosen(is_elected, True, is_given)
    if is_elected is False:
        return None
    return chosen(is_elected, total, NIL if step.at_least else most)
