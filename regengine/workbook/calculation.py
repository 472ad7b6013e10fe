"""One company's years as terms: the engine's walk, gone through again with cells for figures."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, cast

from regengine.errors import InputError, refusal
from regengine.formula.numbers import NIL
from regengine.formula.units import MONEY, YES_NO
from regengine.ledger.balances import CarriedBalance, Key, RunningBalance, State
from regengine.ledger.case import Case
from regengine.ledger.decisions import is_nil
from regengine.ledger.inference.accounts import GroupAccounts
from regengine.ledger.name_evaluator import NotComputableError
from regengine.ledger.scope import Scope
from regengine.ledger.walk import Walk
from regengine.ledger.year import ClosedYear, untested_year
from regengine.messages import mention
from regengine.rulefile.ruleset import Account
from regengine.workbook.evaluator import SheetEvaluator, elected_in_cells
from regengine.workbook.postings import Posted, StepNamer, layer_table
from regengine.workbook.sources import OpeningCell, Sources
from regengine.workbook.terms import Section, Source, Term, alike, value_of
from regengine.workbook.vocabulary import Vocabulary


@dataclass(frozen=True, slots=True)
class AccountYear:
    """The cells of one reserve's year."""

    company: str
    year: int
    account: Account
    holder: Scope
    opening: Term
    additions: Term
    releases: Term
    closing: Term
    maximum: Term | None
    postings: Sequence[Posted]


@dataclass(slots=True)
class Calculation:
    """A company's reserves, and all the terms that its paper must show."""

    company: str
    scope: Scope
    years: list[AccountYear] = field(default_factory=list)
    shown: list[Term] = field(default_factory=list)
    partial_years: set[int] = field(default_factory=set)  # in which a line was not computed
    holders: set[Scope] = field(default_factory=set)


def calculation_of(
    case: Case, company: str, first_year: int, sources: Sources, vocabulary: Vocabulary
) -> Calculation:
    """Returns the years that the engine closes for a company, from `first_year` on."""
    walk = Walk(case, company)
    years = [each for each in walk.with_openings() if each[2].year >= first_year]
    builder = _Builder(case, company, sources, vocabulary)
    oldest_layers = _oldest_layers(walk, years)
    for (group, opening, exact), oldest_layer in zip(years, oldest_layers, strict=True):
        try:
            builder.add_year(group, opening, exact, oldest_layer)
        except NotComputableError as error:
            raise _no_formulas(f"{error.reason}, in {error.year}") from None
    return builder.calculation


def _no_formulas(why: str) -> InputError:
    message = f"the rule set cannot be written as formulas for this table: {why}"
    hint = "write the result in another format, such as a page"
    return refusal(message, mention("output"), hint, code="not_computable")


def _oldest_layers(walk: Walk, years: Sequence[tuple[Scope, State, ClosedYear]]) -> list[int]:
    """For each year, the last layer that the law treats like all older ones from then on."""
    oldest: dict[Scope, int] = {}
    accounts = {group.scope: GroupAccounts(walk.case.rules, group.scope) for group in walk.groups}
    found = []
    for group, _, closed in reversed(years):
        cutoffs = [oldest[group]] if group in oldest else []
        for key in accounts[group].layered:
            if (key[0], accounts[group].holders[key]) in closed.balances:
                cutoffs += accounts[group].cutoff_years(walk.evaluator, key, closed.year)
        if cutoffs:
            oldest[group] = min(cutoffs)
        found.append(oldest.get(group, 0))
    return found[::-1]


class _Builder:
    def __init__(self, case: Case, company: str, sources: Sources, vocabulary: Vocabulary) -> None:
        self.rules = case.rules
        self.vocabulary = vocabulary
        self.say = vocabulary.say
        self.evaluator = SheetEvaluator(vocabulary, case.options.as_of, sources, company)
        self.calculation = Calculation(company, case.companies[company])
        self._fixings = {value.fixed_in for value in self.rules.values.values()}
        self._carried: dict[Key, CarriedBalance] = {}
        self._oldest_layer = 0

    def add_year(self, group: Scope, opening: State, exact: ClosedYear, oldest_layer: int) -> None:
        """Adds the terms of a year that the engine has closed, and tests that they agree."""
        self.evaluator.begin(exact.year)
        self._oldest_layer = oldest_layer
        state = {}
        for name, holder in exact.balances:
            key, account = (name, holder.segment), self.rules.accounts[name]
            given = opening.get(key, CarriedBalance())
            if account in self._fixings:
                state[key] = given
                continue
            if key not in opening or key not in self._carried:
                self._carried[key] = self._as_sources(account, holder, given)
            state[key] = self._opened(account, holder, self._carried[key])
        closed = untested_year(self.evaluator, group, exact.year, state, elected_in_cells)
        namer = StepNamer(self.evaluator, oldest_layer)
        postings = namer.name_all(closed)
        self.calculation.shown += namer.layer_cells
        for (name, holder), running in closed.balances.items():
            account, booked = self.rules.accounts[name], exact.balances[name, holder]
            self.calculation.holders.add(holder)
            if account in self._fixings:
                self._show_fixing(account, holder, booked.balance)
                continue
            if value_of(running.balance) != booked.balance:
                raise _no_formulas(f"'{name}' would close {exact.year} at another amount")
            if account.is_memo:
                self._close(account, holder, running)
            else:
                maximum, own = closed.maximums[name, holder], postings.get((name, holder), [])
                self._add_reserve(account, holder, running, maximum, own)
        self._add_requirements(group)

    def _as_sources(self, account: Account, holder: Scope, given: CarriedBalance) -> CarriedBalance:
        """Returns a balance that the paper starts from, as cells that the reader can change."""

        def source(amount: Decimal, layer: int | None) -> Any:
            origin = self.say("from the opening balances")
            cell = Source(origin, amount, account.unit, origin)
            company, year = self.calculation.company, self.evaluator.year - 1
            opening = OpeningCell(company, account, holder.segment, year, layer, cell)
            self.evaluator.sources.openings.append(opening)
            return cell

        if not (account.is_layered or account.schedule_of):
            return CarriedBalance(source(given.balance, None))
        return CarriedBalance(
            NIL, {year: source(each, year) for year, each in given.layers.items()}
        )

    def _opened(self, account: Account, holder: Scope, carried: CarriedBalance) -> CarriedBalance:
        """Returns last year's balance in this year's cells. Old layers share one."""
        table = layer_table(self.vocabulary, account, self._oldest_layer)
        first_row = self.evaluator.year if account.schedule_of else self._oldest_layer
        merged: dict[int, Any] = {}
        for year, layer in carried.layers.items():
            merged[max(year, first_row)] = merged.get(max(year, first_row), NIL) + layer
        layers: dict[int, Any] = {}
        for year, layer in merged.items():
            fields: dict[str, Any] = {
                "table": table,
                "row": year,
                "column": "opening",
                "cite": account.cite,
            }
            label, fields["rule"] = self.say("opening"), self.say("as at the end of last year")
            layers[year] = self.evaluator.named(
                layer, label, MONEY, holder, Section.STEPS, **fields
            )
        balance = sum(layers.values(), NIL) if is_nil(carried.balance) else carried.balance
        label = self.vocabulary.of_account(account, self.say("opening balance"))
        opening: Any = self.evaluator.named(balance, label, account.unit, holder, Section.GIVEN)
        return CarriedBalance(opening, layers)

    def _result(self, figure: Any, account: Account, holder: Scope, what: str, **more: Any) -> Term:
        label = self.vocabulary.of_account(account, what)
        more["order"] = len(self.calculation.shown)
        term = self.evaluator.named(figure, label, account.unit, holder, Section.RESULT, **more)
        self.calculation.shown.append(term)
        return term

    def _close(self, account: Account, holder: Scope, running: RunningBalance) -> Term:
        """Rounds off what floating point adds, so that an empty account is exactly zero."""
        table = layer_table(self.vocabulary, account, self._oldest_layer)
        layers: dict[int, Any] = {}
        for year, layer in running.held_layers().items():
            if not is_nil(layer):
                fields: dict[str, Any] = {
                    "table": table,
                    "row": year,
                    "column": "closing",
                    "is_strong": True,
                }
                fields["rule"] = self.say("the opening, with the movements in its row")
                layers[year] = self.evaluator.named(
                    alike("tidy", layer),
                    self.say("closing"),
                    MONEY,
                    holder,
                    Section.STEPS,
                    **fields,
                )
        self.calculation.shown += layers.values()
        balance: Any = running.balance
        if account.unit == MONEY:
            balance = alike("tidy", balance)
        what = self.say("closing balance")
        closing = self._result(balance, account, holder, what, cite=account.cite, is_strong=True)
        self._carried[account.name, holder.segment] = CarriedBalance(cast(Decimal, closing), layers)
        return closing

    def _add_reserve(
        self,
        account: Account,
        holder: Scope,
        running: RunningBalance,
        maximum: Any,
        postings: Sequence[Posted],
    ) -> None:
        opening: Any = running.opening
        additions = self._result(running.additions, account, holder, self.say("additions"))
        releases = self._result(running.releases, account, holder, self.say("releases"))
        closing = self._close(account, holder, running)
        if maximum is not None and not (isinstance(maximum, Term) and maximum.figure):
            maximum = self._result(maximum, account, holder, self.say("maximum"), cite=account.cite)
        self.calculation.shown += [opening, *(each.term for each in postings)]
        if maximum is not None:
            self.calculation.shown.append(maximum)
        company, year = self.calculation.company, self.evaluator.year
        figures = (opening, additions, releases, closing, maximum)
        self.calculation.years.append(
            AccountYear(company, year, account, holder, *figures, postings)
        )

    def _show_fixing(self, account: Account, holder: Scope, year: Decimal) -> None:
        label, note = self.vocabulary.label(account.name), self.say("not live")
        term = self.evaluator.named(year, label, account.unit, holder, Section.GIVEN, note=note)
        self.calculation.shown.append(term)

    def _add_requirements(self, group: Scope) -> None:
        evaluator = self.evaluator
        for test in self.rules.requirements:
            for scope in evaluator.members(group, test.formula.tree.level, evaluator.year):
                if test.formula.tree.reads_ledger and not scope.keeps_reserves(evaluator.year):
                    continue
                holds = evaluator.compute(test.formula, scope, evaluator.year)
                if holds is not True:
                    label = self.vocabulary.label(test.name)
                    self.calculation.shown.append(
                        evaluator.named(
                            holds, label, YES_NO, scope, Section.REQUIREMENTS, cite=test.cite
                        )
                    )
