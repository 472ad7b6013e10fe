"""Runs the worked examples of a rule file, and compares the results with what they expect."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal, localcontext
from typing import NamedTuple

from regengine.checking.example_case import ExampleCase, require_known, years_of
from regengine.errors import InputError, Problem, refusal
from regengine.formula.numbers import EXACT, NIL, BadValueError, parse_value, shown
from regengine.formula.units import Unit, Value
from regengine.ledger.case import Case
from regengine.ledger.decisions import Decision
from regengine.ledger.name_evaluator import NotComputableError
from regengine.ledger.scope import Scope
from regengine.ledger.walk import Walk
from regengine.ledger.year import ClosedYear
from regengine.messages import Message
from regengine.rulefile.example_model import Example, Expectation
from regengine.rulefile.ruleset import RuleSet
from regengine.words import listed
from regengine.yamlfile.text import Text


class ExampleOutcome(NamedTuple):
    """Where an example is not met, and every decision that the steps took on it."""

    problems: list[Problem]
    decisions: list[Decision]


@dataclass(frozen=True, slots=True, eq=False)
class _ExpectedBalance:
    """One year of an expectation, with the account and the line, class or company it is for."""

    expectation: Expectation
    year: int
    account: str
    holder: Scope


def run_example(rules: RuleSet, example: Example) -> ExampleOutcome:
    """Returns the outcome of one example. A fault in the example itself is among its problems."""
    example_case = ExampleCase(rules, example)
    outcome = ExampleOutcome(problems=[], decisions=[])
    try:
        with localcontext(EXACT):
            _run(example_case.prepared(), example, outcome)
    except InputError as error:
        outcome.problems.extend(map(example_case.placed, error.problems))
    title = f" (example '{example.title}')"
    problems = [replace(each, message=Message(each.message, title)) for each in outcome.problems]
    return ExampleOutcome(problems, outcome.decisions)


def _run(case: Case, example: Example, outcome: ExampleOutcome) -> None:
    """Adds to the outcome as it goes, so that a later refusal loses nothing that was found."""
    waiting = []
    for expectation in example.expect:
        waiting += _expected_balances(case, expectation)
    walk = Walk(case, "")
    for closed in walk:
        outcome.decisions.extend(closed.decisions)
        for expected in [each for each in waiting if each.year == closed.year]:
            if (expected.account, expected.holder) in closed.balances:
                waiting.remove(expected)
                _Comparison(walk, closed, expected, outcome.problems).compare()
    outcome.problems.extend(_not_computed(walk, waiting))


def _expected_balances(case: Case, expectation: Expectation) -> list[_ExpectedBalance]:
    years = years_of(expectation.year)
    account = case.rules.main_account
    if expectation.account:
        require_known(expectation.account, case.rules.accounts, "account")
        account = case.rules.accounts[expectation.account]
    holders = {scope.segment: scope for scope in case.companies[""].within(account.level)}
    if expectation.segment:
        require_known(expectation.segment, holders, "segment")
        holder = holders[expectation.segment]
    elif len(holders) == 1:
        (holder,) = holders.values()
    else:
        message = "it is not clear which line or class this is for"
        hint = f"add 'segment': {listed(holders) or 'there is none'}"
        raise refusal(message, expectation.year.place, hint, code="bad_example")
    return [_ExpectedBalance(expectation, year, account.name, holder) for year in years]


def _not_computed(walk: Walk, missing: list[_ExpectedBalance]) -> Iterator[Problem]:
    """A problem for each balance that was not computed, unless its example expects just that."""
    failures, late_starts = walk.gaps()
    for expected in missing:
        segment = walk.case.companies[""].group_of(expected.holder).segment
        reason = ""
        for gap in failures + late_starts:
            if expected.year in gap.years and gap.segment == segment:
                reason = f"{gap.reason}: {gap.detail}"
                break
        expected_words = expected.expectation.not_computed
        if expected_words and expected_words in reason:
            continue
        message = f"{expected.year} is not computed"
        hint = reason or "the rows do not reach this year"
        yield Problem(message, expected.expectation.year.place, hint, code="failed_example")


class _Comparison:
    """Compares one closed balance with what is expected of it, and adds to `problems`."""

    def __init__(
        self, walk: Walk, closed: ClosedYear, expected: _ExpectedBalance, problems: list[Problem]
    ) -> None:
        self.rules = walk.case.rules
        self.evaluator = walk.evaluator
        self.closed = closed
        self.expectation = expected.expectation
        self.account = self.rules.accounts[expected.account]
        self.holder = expected.holder
        self.problems = problems

    def compare(self) -> None:
        self.compare_balance()
        self.compare_steps()
        for name, text in self.expectation.values.items():
            self.compare_value(name, text)
        self.compare_findings()

    def compare_balance(self) -> None:
        expectation = self.expectation
        if expectation.not_computed:
            self.compare_words("the year", "computed", "refused", expectation.year)
        key = (self.account.name, self.holder)
        running = self.closed.balances[key]
        figures = [
            ("the closing balance", running.balance, expectation.closing),
            ("the change", running.balance - running.opening, expectation.change),
            ("the maximum", self.closed.maximums[key], expectation.maximum),
        ]
        for what, found, wanted in figures:
            if wanted is not None:
                self.compare_figures(what, found, wanted, self.account.unit, expectation.year)

    def compare_steps(self) -> None:
        for step, amount in self.expectation.posted.items():
            posted = sum((decision.amount for decision in self.decisions_of(step)), NIL)
            what = f"the posting of '{step}'"
            self.compare_figures(what, posted, amount, self.account.unit, step)
        for step, limit in self.expectation.limits.items():
            binding = [decision.bound for decision in self.decisions_of(step) if decision.amount]
            found = listed(dict.fromkeys(binding)) or "none"
            self.compare_words(f"the limit of '{step}'", found, limit, step)

    def decisions_of(self, step: Text) -> list[Decision]:
        """A step's decisions for the holder, for a part of it, or for what it is a part of."""
        require_known(step, [each.name for each in self.rules.steps], "step")
        decisions = []
        for decision in self.closed.decisions:
            concerns_holder = self.holder in decision.scope.up or decision.scope in self.holder.up
            if decision.step.name == step and concerns_holder:
                decisions.append(decision)
        return decisions

    def compare_value(self, name: Text, text: Text) -> None:
        require_known(name, self.rules.values, "value")
        value = self.rules.values[name]
        level = value.fixed_in.level if value.fixed_in else value.formula.tree.level
        if level > self.holder.level:
            message = f"'{name}' has a value for each {level.word}"
            raise refusal(message, name.place, "expect a posting instead", code="wrong_level")
        try:
            evaluate = self.evaluator.fixed_value if value.fixed_in else self.evaluator.value
            found = evaluate(value, self.holder.up[level], self.closed.year)
            wanted = parse_value(text, value.unit)
        except BadValueError as error:
            raise refusal(str(error), text.place, error.hint, code=error.code) from None
        except NotComputableError as error:
            message = f"'{name}' is not computed"
            raise refusal(message, name.place, error.reason, code="failed_example") from None
        self.compare_figures(name, found, wanted, value.unit, name)

    def compare_findings(self) -> None:
        if self.expectation.findings is None:
            return
        found = listed(sorted({test.name for test, _ in self.closed.findings})) or "none"
        wanted = listed(sorted(self.expectation.findings)) or "none"
        self.compare_words("the findings", found, wanted, self.expectation.year)

    def compare_figures(
        self, what: str, found: Value | None, wanted: Value, unit: Unit, at: Text
    ) -> None:
        found_text = "none" if found is None else shown(found, unit)
        wanted_text = shown(wanted, unit)
        if isinstance(found, Decimal) and isinstance(wanted, Decimal):
            if abs(found - wanted) <= (self.expectation.within or NIL):
                return
            if found_text == wanted_text:  # they differ only in decimals that are not shown
                found_text = f"{found:f}"
                wanted_text = f"{wanted:f}"
        self.compare_words(what, found_text, wanted_text, at)

    def compare_words(self, what: str, found: str, wanted: str, at: Text) -> None:
        if found != wanted:
            message = f"in {self.closed.year}, {what} is {found}, not {wanted}"
            hint = "correct the rule, or the example if the law has changed"
            self.problems.append(Problem(message, at.place, hint, code="failed_example"))
